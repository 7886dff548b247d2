/* The automatic cutoff biases N by less than 1e-4. Comparing two runs would take 1e11 trials, so
 * the bias is found directly: by quadrature where the gas is dilute, and otherwise as -cov(N, dS),
 * with dS the action over all pairs less the action as cut. */
#include "models/formulas.h"

#include <stdio.h>

/* In the dilute limit, N = 2 d V (1 + d (K_like + K_unlike)) with K the integral of exp(-u) - 1.
 * Past the cutoff, the tail correction puts -u in place of that integrand. */
START_TEST(dilute_bias_by_quadrature)
{
    const double states[][2] = {{500, 1e-7}, {100, 1e-4}, {1e4, 1e-12}, {10, 1e-3}, {1.5, 1e-2}};
    const bmc_toy_options options = state(states[_i][0], states[_i][1], 100 / states[_i][1]);
    const bmc_toy_info info = describe(&options);
    const double step = 1e-3;
    double missing = 0;
    for (int i = 0; i < 5000; i++) {
        const double r = info.cutoff * exp((i + 0.5) * step);
        const double u = like(&options, r), v = unlike(&options, r);
        missing += 2 * M_PI * r * r * step * (expm1(-u) + u + expm1(-v) + v);
    }
    /* A bound pair interacts as two particles, which is a factor of at most 2^3. */
    const double bound = 8 * info.dilute_n / options.volume * missing;
    printf("# t = %g, d = %g: bias below %.2g\n", options.t, options.d, bound);
    fflush(stdout);
    ck_assert_double_lt(bound, 1e-4);
    ck_assert_double_lt(info.cutoff, 4 * fmax(info.r0, 1));
}
END_TEST

static double action_of(bmc_sampler *sampler)
{
    bmc_action_sum sum = {.size = sizeof sum};
    ASSERT_OK(bmc_action_compute(bmc_sampler_action(sampler), &sum, &error));
    return sum.total;
}

static void copy_particles(const bmc_sampler *from, const bmc_sampler *to)
{
    static int32_t species[1000];
    static double positions[2000];
    const bmc_store *store = bmc_sampler_store(from);
    ASSERT_OK(bmc_store_get_particles(store, 1000, species, positions, NULL, NULL, &error));
    ASSERT_OK(bmc_store_set_particles(bmc_sampler_store(to), bmc_store_count(store, BMC_ALL),
                                      species, positions, NULL, &error));
}

/* The estimate of cov(N, dS) / <N>, from `samples` configurations that are `gap` trials apart. */
static bmc_estimate relative_bias(bmc_toy_options options, int samples, int gap)
{
    bmc_sampler *cut, *uncut;
    ASSERT_OK(bmc_toy_create(&options, &cut, &error));
    options.cutoff = INFINITY;
    ASSERT_OK(bmc_toy_create(&options, &uncut, &error));
    ASSERT_OK(bmc_sampler_warm_up(cut, 200000, &error));
    double(*rows)[2] = malloc(samples * sizeof *rows), mean_n = 0, mean_change = 0;
    for (int i = 0; i < samples; i++) {
        ASSERT_OK(bmc_sampler_run(cut, gap, &error));
        copy_particles(cut, uncut);
        rows[i][0] = (double)bmc_store_count(bmc_sampler_store(cut), BMC_ALL);
        rows[i][1] = action_of(uncut) - action_of(cut);
        mean_n += rows[i][0] / samples;
        mean_change += rows[i][1] / samples;
    }
    bmc_series *series;
    bmc_estimate bias = {.size = sizeof bias};
    ASSERT_OK(bmc_series_create(1, &series, &error));
    for (int i = 0; i < samples; i++) {
        const double product = (rows[i][0] - mean_n) * (rows[i][1] - mean_change) / mean_n;
        ASSERT_OK(bmc_series_add(series, 1, &product, &error));
    }
    ASSERT_OK(bmc_series_estimate(series, 0, &bias, &error));
    printf("# t = %g, d = %g: bias %.2g +- %.2g\n", options.t, options.d, bias.mean, bias.error);
    fflush(stdout);
    bmc_series_destroy(series);
    free(rows);
    bmc_sampler_destroy(cut);
    bmc_sampler_destroy(uncut);
    return bias;
}

START_TEST(bias_in_table_1_by_covariance)
{
    const int samples[] = {1000, 30000, 3000}, gaps[] = {1000, 120, 200};
    const bmc_estimate bias = relative_bias(table_1(_i), samples[_i], gaps[_i]);
    ck_assert_double_lt(fabs(bias.mean), 1e-4);
    ck_assert_double_lt(4 * bias.error, 1e-4);
}
END_TEST

START_TEST(covariance_exposes_a_cutoff_that_is_too_short)
{
    bmc_toy_options options = table_1(0);
    options.cutoff = 5.5;
    const bmc_estimate bias = relative_bias(options, 3000, 500);
    ck_assert_double_gt(fabs(bias.mean) - 4 * bias.error, 1e-4);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, dilute_bias_by_quadrature, 0, 5);
    tcase_add_loop_test(cases, bias_in_table_1_by_covariance, 0, 3);
    tcase_add_test(cases, covariance_exposes_a_cutoff_that_is_too_short);
}
