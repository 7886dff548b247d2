/* Short ways to make and compare sets of chains. */
#ifndef TESTS_SETS_H
#define TESTS_SETS_H

#include "chains/wells.h"
#include "support/fixture.h"

#define CHAINS_OPTIONS(...) WELLS_VTABLE(bmc_chains_options, __VA_ARGS__)

/* Warms them up and runs them, unless `trials` is 0. */
static inline bmc_chains *make_chains(int32_t count, int32_t threads, wells *plan, int64_t trials)
{
    bmc_chains *chains = NULL;
    bmc_chains_build(count, build_wells, plan, CHAINS_OPTIONS(.threads = threads), &chains, &error);
    bmc_chains_warm_up(chains, trials ? 2000 : 0, &error);
    ASSERT_OK(bmc_chains_run(chains, trials, &error));
    return chains;
}

static inline void expect_same_chains(const bmc_chains *a, const bmc_chains *b)
{
    EXPECT_EQUAL(bmc_chains_count(a), bmc_chains_count(b));
    for (int32_t i = 0; i < bmc_chains_count(a); i++)
        EXPECT(are_twins(bmc_chains_sampler(a, i), bmc_chains_sampler(b, i)));
}

#endif
