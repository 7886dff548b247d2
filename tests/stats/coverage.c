/* How often the toy model's error bars cover the exact N. */
#include "support/fixture.h"

#include <stdio.h>

/* With 200 seeds, right errors would miss the band from 60% to 76% once in 60 tries. */
enum {
    SEEDS = 600
};

static const struct {
    const char *name;
    int32_t moves;
    int64_t warm_up, trials;
} move_sets[] = {{"paper", BMC_TOY_MOVES_PAPER, 30000, 400000},
                 {"fast", BMC_TOY_MOVES_FAST, 30000, 100000}};

static bmc_estimate estimate_n(int set, uint64_t seed)
{
    bmc_toy_options options = {.size = sizeof options};
    bmc_estimate n = {.size = sizeof n};
    bmc_sampler *sampler = NULL;
    bmc_toy_defaults(&options, &error);
    options.moves = move_sets[set].moves;
    options.seed = seed;
    options.stream = test_seed() - 1;
    bmc_toy_create(&options, &sampler, &error);
    bmc_sampler_warm_up(sampler, move_sets[set].warm_up, &error);
    bmc_sampler_run(sampler, move_sets[set].trials, &error);
    ASSERT_OK(bmc_sampler_estimate(sampler, BMC_OBSERVABLE_N, &n, &error));
    bmc_sampler_destroy(sampler);
    return n;
}

START_TEST(one_sigma_covers_the_exact_n)
{
    const double exact = 195.264;
    int covered = 0, reliable = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        const bmc_estimate n = estimate_n(_i, seed);
        covered += fabs(n.mean - exact) <= n.error;
        reliable += (int)n.reliable;
        if (seed % 200 == 0)
            printf("# %s: %d of %d seeds cover N, and %d are reliable\n", move_sets[_i].name,
                   covered, seed, reliable);
    }
    ck_assert_double_ge(covered, 0.60 * SEEDS);
    ck_assert_double_le(covered, 0.76 * SEEDS);
    ck_assert_double_ge(reliable, 0.95 * SEEDS);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, one_sigma_covers_the_exact_n, 0, 2);
}
