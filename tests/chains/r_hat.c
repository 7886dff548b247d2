/* Hot and cold chains at the state of Table 2 of O. Wantz, arXiv:0907.4133. */
#include "chains/sets.h"

static bmc_status build(void *data, int32_t chain, bmc_sampler **sampler, bmc_error *failure)
{
    bmc_toy_options options = {.size = sizeof options};
    bmc_toy_defaults(&options, failure);
    options.moves = *(const int32_t *)data;
    options.start = chain % 2 ? BMC_TOY_START_COLD : BMC_TOY_START_HOT;
    options.seed = test_seed();
    options.stream = (uint64_t)chain;
    return bmc_toy_create(&options, sampler, failure);
}

/* Gives the R-hat of N. */
static double run(int32_t moves, int64_t trials, bmc_estimate *n)
{
    bmc_chains *chains = NULL;
    double r_hat = 0;
    *n = (bmc_estimate){.size = sizeof *n};
    bmc_chains_build(4, build, &moves, NULL, &chains, &error);
    bmc_chains_warm_up(chains, 200000, &error);
    bmc_chains_run(chains, trials, &error);
    bmc_chains_estimate(chains, BMC_OBSERVABLE_N, n, &error);
    ASSERT_OK(bmc_chains_r_hat(chains, BMC_OBSERVABLE_N, &r_hat, &error));
    bmc_chains_destroy(chains);
    return r_hat;
}

START_TEST(unbiased_chains_are_flagged)
{
    bmc_estimate n;
    ck_assert_double_gt(run(BMC_TOY_MOVES_UNBIASED, 500000, &n), 2);
    EXPECT(!n.reliable && n.error > 20);
}
END_TEST

START_TEST(biased_chains_agree)
{
    bmc_estimate n;
    ck_assert_double_lt(
        _i ? run(BMC_TOY_MOVES_PAPER, 3000000, &n) : run(BMC_TOY_MOVES_FAST, 1000000, &n), 1.01);
    ASSERT_ESTIMATE(n, 195.264, 0.02, 0.5);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, unbiased_chains_are_flagged);
    tcase_add_loop_test(cases, biased_chains_agree, 0, 2);
}
