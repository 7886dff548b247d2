/* What the tests of the toy model's states share. */
#ifndef TESTS_TOY_STATES_H
#define TESTS_TOY_STATES_H

#include "support/compare.h"

static const char *const toy_move_names[] = {"fast", "paper", "unbiased"};

/* Radii are in units of R0. */
typedef struct {
    double t, d, volume, min_radius, max_radius;
} toy_state;

/* Runs the toy model from a hot start. A `max_radius` of 0 leaves the region to the library. */
static inline bmc_sampler *run_toy(toy_state state, int32_t moves, double trials)
{
    bmc_toy_options options = {.size = sizeof options};
    ASSERT_OK(bmc_toy_defaults(&options, &error));
    options.t = state.t;
    options.d = state.d;
    options.volume = state.volume;
    options.moves = moves;
    options.region = state.max_radius > 0 ? BMC_TOY_REGION_CUSTOM : BMC_TOY_REGION_AUTO;
    options.min_radius = state.min_radius;
    options.max_radius = state.max_radius;
    options.seed = test_seed();
    options.stream = (uint64_t)moves;
    name_case("t = %g, d = %g, region (%g, %g), %s", state.t, state.d, state.min_radius,
              state.max_radius, toy_move_names[moves]);
    bmc_sampler *sampler;
    ASSERT_OK(bmc_toy_create(&options, &sampler, &error));
    ASSERT_OK(bmc_sampler_warm_up(sampler, (int64_t)fmin(trials / 5, 1e6), &error));
    ASSERT_OK(bmc_sampler_run(sampler, (int64_t)trials, &error));
    ASSERT_OK(bmc_sampler_verify(sampler, &error));
    return sampler;
}

#endif
