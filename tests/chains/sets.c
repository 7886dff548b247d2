/* Making sets of chains, and their pooled statistics. */
#include "chains/sets.h"

static bmc_sampler *make_sampler(bmc_rng *rng)
{
    bmc_sampler *sampler = NULL;
    create_wells(0.3, rng, 1, &sampler, &error);
    ASSERT_OK(error.status);
    bmc_rng_destroy(rng);
    return sampler;
}

static double host_uniform(void *data)
{
    return bmc_rng_uniform(data);
}

static bmc_rng *wrap(bmc_rng *inner)
{
    bmc_rng *rng = NULL;
    ASSERT_OK(bmc_rng_create_custom(WELLS_VTABLE(bmc_rng_vtable, .uniform = host_uniform), inner,
                                    &rng, &error));
    return rng;
}

/* Gives up the caller's references. */
static bmc_status join(bmc_sampler *first, bmc_sampler *last, bmc_chains **chains)
{
    bmc_sampler *samplers[] = {first, make_sampler(make_rng(99)), last};
    const bmc_status status = bmc_chains_create(3, samplers, NULL, chains, &error);
    for (int i = 0; i < 3; i++)
        bmc_sampler_destroy(samplers[i]);
    return status;
}

START_TEST(a_set_keeps_its_samplers)
{
    bmc_rng *hosts[] = {make_rng(0), make_rng(1)};
    bmc_sampler *first = make_sampler(wrap(hosts[0]));
    bmc_chains *chains = NULL;
    ASSERT_OK(join(first, make_sampler(wrap(hosts[1])), &chains));
    ASSERT_OK(bmc_chains_run(chains, 100, &error));
    EXPECT(bmc_chains_count(chains) == 3 && bmc_chains_sampler(chains, 0) == first);
    EXPECT(!bmc_chains_sampler(chains, -1) && !bmc_chains_sampler(chains, 3));
    EXPECT_EQUAL(bmc_sampler_trials(first), 100);
    bmc_chains_destroy(chains);
    bmc_chains_destroy(NULL);
    bmc_rng_destroy(hosts[0]);
    bmc_rng_destroy(hosts[1]);
}
END_TEST

START_TEST(chains_that_are_not_independent_are_refused)
{
    bmc_chains *chains = NULL;
    bmc_rng *rng = make_rng(4);
    ASSERT_REFUSED(join(make_sampler(make_rng(7)), make_sampler(make_rng(7)), &chains),
                   ", stream 7");
    ASSERT_REFUSED(join(make_sampler(wrap(rng)), make_sampler(wrap(rng)), &chains),
                   "chains 0 and 2 share a host's generator");

    bmc_sampler *first = make_sampler(make_rng(0)), *second = NULL;
    bmc_registry *registry;
    bmc_registry_create(bmc_sampler_store(first), &registry, &error);
    bmc_registry_add_shift(registry, 1, 0, 1, NULL, &error);
    ASSERT_OK(bmc_sampler_create(bmc_sampler_action(first), registry, rng, NULL, &second, &error));
    bmc_registry_destroy(registry);
    ASSERT_REFUSED(join(first, second, &chains), "chains 0 and 2 share a store");

    create_wells(0.3, rng, 1, &first, &error);
    ASSERT_REFUSED(join(first, make_sampler(rng), &chains), "chains 0 and 2 both draw from seed");
    EXPECT(!chains);
}
END_TEST

static bmc_status build_nothing(void *data, int32_t chain, bmc_sampler **sampler,
                                bmc_error *failure)
{
    (void)chain, (void)sampler, (void)failure;
    return *(bmc_status *)data;
}

START_TEST(a_builder_that_fails_is_named)
{
    bmc_chains *chains = NULL;
    ASSERT_FAILS(bmc_chains_build(4, build_wells, &(wells){BUILDER_FAILS, 12, 0},
                                  CHAINS_OPTIONS(.first = 10), &chains, &error),
                 BMC_ERROR_IO, "chain 12: the input is missing");
    ASSERT_FAILS(bmc_chains_build(2, build_nothing, &(bmc_status){BMC_OK}, NULL, &chains, &error),
                 BMC_ERROR_CALLBACK, "chain 0: its builder gave no sampler");
    ASSERT_FAILS(bmc_chains_build(2, build_nothing, &(bmc_status){BMC_STOP}, NULL, &chains, &error),
                 BMC_ERROR_CALLBACK, "chain 0: its builder failed with status 1");
    EXPECT(!chains);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    bmc_chains *chains = NULL;
    ASSERT_REFUSED(bmc_chains_build(0, build_wells, NULL, NULL, &chains, &error), "not 0");
    ASSERT_REFUSED(bmc_chains_build(1000001, build_wells, NULL, NULL, &chains, &error), "1000001");
    ASSERT_REFUSED(bmc_chains_build(1, NULL, NULL, NULL, &chains, &error), "builder is NULL");
    ASSERT_REFUSED(bmc_chains_build(1, build_wells, NULL, NULL, NULL, &error), "chains is NULL");
    ASSERT_REFUSED(
        bmc_chains_build(1, build_wells, NULL, CHAINS_OPTIONS(.threads = -2), &chains, &error),
        "-2 threads");
    ASSERT_REFUSED(
        bmc_chains_build(2, build_wells, NULL, CHAINS_OPTIONS(.first = INT32_MAX), &chains, &error),
        "numbered from");
    ASSERT_REFUSED(bmc_chains_create(1, NULL, NULL, &chains, &error), "samplers is NULL");
    ASSERT_REFUSED(join(make_sampler(make_rng(0)), NULL, &chains), "chain 2 is NULL");

    chains = make_chains(2, 1, NULL, 100);
    bmc_estimate estimate = {.size = sizeof estimate};
    ASSERT_REFUSED(bmc_chains_run(NULL, 1, &error), "chains is NULL");
    ASSERT_REFUSED(bmc_chains_run(chains, -1, &error), "-1 more trials");
    ASSERT_REFUSED(bmc_chains_run(chains, INT64_MAX, &error), "more trials");
    ASSERT_FAILS(bmc_chains_warm_up(chains, 1, &error), BMC_ERROR_STATE, "chain 0: tuning");
    ASSERT_REFUSED(bmc_chains_estimate(chains, 5, &estimate, &error), "no observable 5");
    ASSERT_REFUSED(bmc_chains_estimate(chains, 0, NULL, &error), "estimate is NULL");
    ASSERT_REFUSED(bmc_chains_ratio(chains, 0, -1, &estimate, &error), "no observable -1");
    ASSERT_REFUSED(bmc_chains_r_hat(chains, 0, NULL, &error), "r_hat is NULL");
    EXPECT_EQUAL(bmc_chains_trials(chains), 100);
    bmc_chains_destroy(chains);
}
END_TEST

START_TEST(unlike_chains_are_not_pooled)
{
    wells plan = {_i ? MEASURES_LESS_OFTEN : MEASURES_OTHERWISE, 2, 0};
    bmc_chains *chains = make_chains(3, 1, &plan, 100);
    bmc_estimate estimate = {.size = sizeof estimate};
    ASSERT_REFUSED(bmc_chains_estimate(chains, 0, &estimate, &error),
                   _i ? "every 10 and every 11 trials" : "0 and 2 cannot be pooled");
    bmc_chains_destroy(chains);
}
END_TEST

/* Four chains halve the error, and leave tau as it is. */
START_TEST(pooled_estimates_agree_with_the_chains_own)
{
    bmc_chains *chains = make_chains(4, 1, NULL, 200000);
    double n = 0, action = 0, variance = 0, tau = 0, r_hat = 0;
    for (int32_t i = 0; i < 4; i++) {
        const bmc_estimate own = estimate_of(bmc_chains_sampler(chains, i), BMC_OBSERVABLE_N);
        n += own.mean / 4;
        action += estimate_of(bmc_chains_sampler(chains, i), BMC_OBSERVABLE_ACTION).mean / 4;
        variance += own.error * own.error / 16;
        tau += own.tau / 4;
    }
    bmc_estimate mean = {.size = sizeof mean}, ratio = mean;
    bmc_chains_estimate(chains, BMC_OBSERVABLE_N, &mean, &error);
    bmc_chains_ratio(chains, BMC_OBSERVABLE_ACTION, BMC_OBSERVABLE_N, &ratio, &error);
    ASSERT_OK(bmc_chains_r_hat(chains, BMC_OBSERVABLE_N, &r_hat, &error));
    EXPECT(mean.reliable && mean.count == 4 * 200000 / WELLS_MEASURE_EVERY);
    EXPECT_NEAR(mean.mean, n, 1e-12);
    EXPECT_NEAR(mean.error / sqrt(variance), 1, 0.2);
    EXPECT_NEAR(mean.tau / tau, 1, 0.3);
    EXPECT(mean.tau_error > 0.01 * tau && ratio.tau >= 0.4 * WELLS_MEASURE_EVERY);
    EXPECT_NEAR(ratio.mean, action / n, 1e-12);
    EXPECT_NEAR(r_hat, 1, 0.01);
    bmc_chains_destroy(chains);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_set_keeps_its_samplers);
    tcase_add_test(cases, chains_that_are_not_independent_are_refused);
    tcase_add_test(cases, a_builder_that_fails_is_named);
    tcase_add_test(cases, bad_arguments_are_refused);
    tcase_add_loop_test(cases, unlike_chains_are_not_pooled, 0, 2);
    tcase_add_test(cases, pooled_estimates_agree_with_the_chains_own);
}
