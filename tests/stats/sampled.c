/* Histograms that a sampler measures, against exact distributions. */
#include "bins.h"
#include "support/compare.h"

static double poisson(double mean, int count)
{
    return count < 0 ? 0 : exp(count * log(mean) - mean - lgamma(count + 1));
}

/* Many bins are compared at once, so each gets five standard errors, and their scatter a bound. */
typedef struct {
    double squares;
    int count;
} tally;

static void compare(tally *all, bmc_estimate estimate, double expected, double max_error)
{
    const double sigmas = (estimate.mean - expected) / estimate.error;
    ck_assert_msg(estimate.error <= max_error && fabs(sigmas) < 5,
                  "comparison %d: %g +- %g (at most %g) against %g", all->count, estimate.mean,
                  estimate.error, max_error, expected);
    all->squares += sigmas * sigmas;
    all->count++;
}

static void assert_no_common_bias(const tally *all)
{
    ck_assert_double_lt(all->squares / all->count, 5);
}

/* It takes over the store, and the potential between species 0 and 1, which may be NULL. */
static fixture exchanger(bmc_store *store, bmc_potential *potential)
{
    fixture f = make_fixture(store);
    if (potential)
        add_potential(&f, 0, 1, potential);
    add_plain_exchanges(&f, 1);
    create_sampler(&f, FREEZE_ALL, 1);
    return f;
}

START_TEST(an_ideal_gas_is_poisson)
{
    const double mean = 3;
    bmc_store *store = make_box(2, (double[]){2, 3}, 2, mean / 6);
    fixture f = exchanger(store, NULL);
    bmc_sampler *sampler = f.sampler;
    bmc_histogram *h[3] = {NULL};
    bmc_histogram_create_number(store, BMC_ALL, &h[0], &error);
    bmc_histogram_create_number(store, 1, &h[1], &error);
    bmc_histogram_create_charge(store, 1, &h[2], &error);
    for (int i = 0; i < 3; i++)
        bmc_sampler_add_histogram(sampler, h[i], 5, &error);
    bmc_sampler_warm_up(sampler, 1000, &error);
    ASSERT_OK(bmc_sampler_run(sampler, 2000000, &error));
    tally all = {0};
    for (int n = 0; n < 10; n++) {
        double charged = 0;
        for (int negative = 0; negative < 40; negative++)
            charged += poisson(mean, negative) * poisson(mean, negative + n - 5);
        compare(&all, bin_estimate(h[0], n), poisson(2 * mean, n), 0.002);
        compare(&all, bin_estimate(h[1], n), poisson(mean, n), 0.002);
        compare(&all, bin_estimate(h[2], n - 5), charged, 0.002);
    }
    assert_no_common_bias(&all);
    for (int i = 0; i < 3; i++)
        bmc_histogram_destroy(h[i]);
    destroy_fixture(&f);
}
END_TEST

/* Unlike particles have a core of 0.25 and a well out to 0.75, and like ones do not interact. With
 * one particle of each species in the box on average, a normalisation frame by frame would be far
 * out. A third particle changes g by about the density times the well's volume: under 1%. */
START_TEST(g_of_a_dilute_gas_is_the_boltzmann_factor)
{
    const double depth = 0.5;
    const double sides[][BMC_MAX_DIMENSION] = {{150}, {14, 11}, {6, 5, 5}, {4, 4, 4, 2}};
    bmc_store *store = make_box(_i, sides[_i - 1], 2, 1);
    for (int32_t species = 0; species < 2; species++)
        bmc_store_set_activity(store, species, 1 / bmc_store_volume(store), &error);
    fixture f = exchanger(store, make_well(0.25, 0.75, depth));
    bmc_sampler *sampler = f.sampler;
    bmc_histogram *unlike = NULL, *like = NULL;
    bmc_histogram_create_pair_correlation(store, 0, 1, 1, 4, &unlike, &error);
    bmc_histogram_create_pair_correlation(store, 1, 1, 1, 1, &like, &error);
    bmc_sampler_add_histogram(sampler, unlike, 8, &error);
    bmc_sampler_add_histogram(sampler, like, 8, &error);
    ASSERT_OK(bmc_sampler_run(sampler, 5000000, &error));
    ck_assert_double_eq(bin_estimate(unlike, 0).mean, 0);
    name_case("dimension %d", _i);
    expect_estimate("inner well", bin_estimate(unlike, 1), (reference){exp(depth), 0.004}, 0.06);
    expect_estimate("outer well", bin_estimate(unlike, 2), (reference){exp(depth), 0.004}, 0.04);
    expect_estimate("outside", bin_estimate(unlike, 3), (reference){1, 0.002}, 0.035);
    expect_estimate("like", bin_estimate(like, 0), (reference){1, 0.002}, 0.045);
    bmc_histogram_destroy(unlike);
    bmc_histogram_destroy(like);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_histogram_follows_its_sampler)
{
    bmc_store *store = make_box(1, (double[]){10}, 1, 1),
              *other = make_box(1, (double[]){10}, 1, 1);
    fixture f = exchanger(store, NULL);
    bmc_sampler *sampler = f.sampler;
    bmc_histogram *number = NULL, *foreign = NULL, *orphan = NULL;
    bmc_histogram_create_number(store, 0, &number, &error);
    bmc_histogram_create_number(other, 0, &foreign, &error);
    bmc_histogram_create_pair_correlation(store, 0, 0, 5, 10, &orphan, &error);
    ASSERT_FAILS(bmc_sampler_add_histogram(sampler, foreign, 1, &error), BMC_ERROR_ARGUMENT,
                 "store");
    ASSERT_FAILS(bmc_sampler_add_histogram(sampler, number, -1, &error), BMC_ERROR_ARGUMENT, "-1");
    bmc_sampler_add_histogram(sampler, number, 0, &error);
    bmc_sampler_add_histogram(sampler, orphan, 7, &error);
    bmc_histogram_destroy(orphan);
    bmc_histogram_destroy(foreign);
    bmc_store_destroy(other);
    for (int64_t trials = 1000; trials <= 2000; trials += 1000) {
        bmc_estimate n = {.size = sizeof n};
        bmc_sampler_clear(sampler, &error);
        bmc_sampler_warm_up(sampler, 100, &error);
        bmc_sampler_run(sampler, trials, &error);
        ASSERT_OK(bmc_sampler_estimate(sampler, BMC_OBSERVABLE_N, &n, &error));
        const bmc_histogram_info info = described(number);
        double mean = 0;
        for (int64_t bin = info.first_bin; bin < info.end_bin; bin++)
            mean += (double)bin * bin_estimate(number, bin).mean;
        ck_assert_int_eq(info.count, trials);
        ck_assert_double_eq_tol(mean, n.mean, 1e-12);
    }
    destroy_fixture(&f);
    bmc_histogram_destroy(number);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, an_ideal_gas_is_poisson);
    tcase_add_loop_test(cases, g_of_a_dilute_gas_is_the_boltzmann_factor, 1, BMC_MAX_DIMENSION + 1);
    tcase_add_test(cases, a_histogram_follows_its_sampler);
}
