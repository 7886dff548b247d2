/* Streamed and stored estimates against processes whose tau is known exactly. */
#include "signals.h"

/* Analyses several stretches of a `fast` process, of which a `slow` one takes a `share` of the
 * variance. Their mean tau must be right, and have the given relative `precision`. */
static void assert_tau(process fast, process slow, double share, int64_t count, double precision)
{
    enum {
        RUNS = 8
    };
    const double tau = (1 - share) * fast.tau + share * slow.tau;
    double found[WAYS] = {0}, variance[WAYS] = {0};
    for (int run = 0; run < RUNS; run++) {
        double *values = draw_values(&fast, count);
        for (int64_t i = 0; i < count && share > 0; i++)
            values[i] = sqrt(1 - share) * values[i] + sqrt(share) * next_value(&slow);
        for (int way = 0; way < WAYS; way++) {
            const bmc_estimate estimate = analyse(way, count, values);
            ck_assert(estimate.reliable && estimate.count == count);
            ck_assert_double_eq_tol(estimate.variance, 1, 0.15);
            ck_assert_double_eq_tol(pow(estimate.error, 2) * (double)count,
                                    2 * estimate.tau * estimate.variance, 1e-9);
            found[way] += estimate.tau / RUNS;
            variance[way] += pow(estimate.tau_error / RUNS, 2);
        }
        free(values);
    }
    for (int way = 0; way < WAYS; way++) {
        ck_assert_double_le(sqrt(variance[way]), precision * tau);
        ck_assert_double_eq_tol(found[way], tau, 4 * sqrt(variance[way]));
    }
}

static const double taus[] = {0.1, 0.5, 4, 60};

START_TEST(tau_of_a_decay)
{
    assert_tau(decaying(taus[_i]), (process){0}, 0, 200000, 0.06);
}
END_TEST

/* From mild overshoot to a tau of a hundredth of the decay time, and a period that divides
 * a bin. */
static const double oscillations[][2] = {{20, 100}, {40, 60}, {50, 20}, {15, 4}, {100, 128}};

START_TEST(tau_of_an_oscillation)
{
    const process source = oscillating(oscillations[_i][0], oscillations[_i][1]);
    assert_tau(source, (process){0}, 0, 200000, 0.06);
}
END_TEST

/* The tail has 1% of the variance, and over half of tau. */
START_TEST(tau_of_a_slow_tail_under_a_fast_mode)
{
    assert_tau(decaying(1), decaying(150), 0.01, 600000, 0.06);
}
END_TEST

/* The numerator follows the denominator closely, so errors added in quadrature would be 8 times too
 * large. What is left oscillates. */
START_TEST(ratios_cover_the_truth)
{
    enum {
        RUNS = 600,
        COUNT = 3000
    };
    static double table[2 * COUNT];
    int hits = 0;
    double taus_found = 0, scatter = 0, quoted = 0;
    for (int run = 0; run < RUNS; run++) {
        process common = decaying(6), own = oscillating(8, 25);
        for (int64_t i = 0; i < COUNT; i++) {
            table[2 * i + 1] = 10 + next_value(&common);
            table[2 * i] = -2 * table[2 * i + 1] + 0.5 * next_value(&own);
        }
        const bmc_estimate ratio = analyse_ratio(_i, COUNT, table);
        hits += ratio.reliable && fabs(ratio.mean + 2) < ratio.error;
        taus_found += ratio.tau / own.tau / RUNS;
        scatter += pow(ratio.tau - own.tau, 2);
        quoted += pow(ratio.tau_error, 2);
    }
    assert_one_sigma_coverage(hits, RUNS);
    ck_assert_double_eq_tol(taus_found, 1, 0.05);
    ck_assert_double_eq_tol(sqrt(scatter / quoted), 1, 0.25);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, tau_of_a_decay, 0, LENGTH(taus));
    tcase_add_loop_test(cases, tau_of_an_oscillation, 0, LENGTH(oscillations));
    tcase_add_test(cases, tau_of_a_slow_tail_under_a_fast_mode);
    tcase_add_loop_test(cases, ratios_cover_the_truth, 0, WAYS);
}
