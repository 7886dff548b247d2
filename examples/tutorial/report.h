/* The end of most of the tutorial's programs. */
#ifndef TUTORIAL_REPORT_H
#define TUTORIAL_REPORT_H

#include <bmc/bmc.h>
#include <stdio.h>

static inline int exit_status(const bmc_error *error)
{
    if (error->status != BMC_OK)
        fprintf(stderr, "%s\n", error->message);
    return error->status != BMC_OK;
}

/* Warms a sampler up, runs it, prints its means and destroys it. Gives the exit status. */
static inline int run_and_report(bmc_sampler *sampler, int64_t trials, bmc_error *error)
{
    bmc_sampler_warm_up(sampler, trials / 10, error);
    bmc_sampler_run(sampler, trials, error);
    for (int32_t i = 0; !error->status && i < bmc_sampler_observable_count(sampler); i++) {
        bmc_estimate estimate = {.size = sizeof estimate};
        bmc_sampler_estimate(sampler, i, &estimate, error);
        if (estimate.variance > 0)
            printf("%s = %.4f +- %.4f, tau = %.0f%s\n", bmc_sampler_observable_name(sampler, i),
                   estimate.mean, estimate.error, estimate.tau,
                   estimate.reliable ? "" : " (too short to trust)");
    }
    bmc_sampler_destroy(sampler);
    return exit_status(error);
}

/* Makes a sampler, and gives up the three handles, which it keeps alive. */
static inline bmc_sampler *assemble(bmc_store *store, bmc_action *action, bmc_registry *registry,
                                    bmc_error *error)
{
    bmc_rng *rng;
    bmc_sampler *sampler;
    bmc_rng_create(1, 0, &rng, error);
    bmc_sampler_create(action, registry, rng, NULL, &sampler, error);
    bmc_rng_destroy(rng);
    bmc_registry_destroy(registry);
    bmc_action_destroy(action);
    bmc_store_destroy(store);
    return sampler;
}

#endif
