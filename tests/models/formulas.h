/* The toy model as the paper prints it, in long double, and its states. */
#ifndef TESTS_MODELS_FORMULAS_H
#define TESTS_MODELS_FORMULAS_H

#include "support/support.h"

static const long double pi = 3.141592653589793238462643383279502884L;

static inline long double gauge(long double r2)
{
    const long double w = 1 / (1 + r2);
    if (r2 < 50)
        return log1pl(1 / r2) - w;
    long double sum = 0; /* -ln(1 - w) - w, free of cancellation */
    for (int power = 14; power >= 2; power--)
        sum = (sum + 1.0L / power) * w;
    return sum * w;
}

static inline long double quark(long double t, int flavours, long double r2)
{
    return -flavours * log1pl(expl(-2 * pi * sqrtl(r2)) * r2 * t * t);
}

static inline long double entropic(long double range, long double r2)
{
    return powl(range * range / r2, 4);
}

static inline double like(const bmc_toy_options *options, double r)
{
    return gauge(r * r) + entropic(options->alpha * logl(options->t) / pi, r * r);
}

static inline double unlike(const bmc_toy_options *options, double r)
{
    return gauge(r * r) + quark(options->t, options->flavours, r * r);
}

static inline bmc_toy_options state(double t, double d, double volume)
{
    bmc_toy_options options = {.size = sizeof options};
    ASSERT_OK(bmc_toy_defaults(&options, &error));
    options.t = t;
    options.d = d;
    options.volume = volume;
    return options;
}

static inline bmc_toy_options table_2(void)
{
    return state(500, 1e-7, 6.59e8);
}

static inline bmc_toy_options table_1(int row)
{
    const double d[] = {1e-2, 1e-3, 1e-4}, volume[] = {2460, 15150, 560000};
    return state(100, d[row], volume[row]);
}

static inline bmc_toy_info describe(const bmc_toy_options *options)
{
    bmc_toy_info info = {.size = sizeof info};
    ASSERT_OK(bmc_toy_describe(options, &info, &error));
    return info;
}

#endif
