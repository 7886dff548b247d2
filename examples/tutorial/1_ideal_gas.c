/* The smallest sampler: an ideal gas, whose mean N is the activity times the volume. */
#include <bmc/bmc.h>
#include <stdio.h>

int main(void)
{
    bmc_error error = {0};
    bmc_store *store;
    bmc_store_create(2, (double[]){10, 10}, &store, &error);
    bmc_store_add_species(store, "X", 0, 0.5, NULL, &error); /* charge 0, activity 0.5 */

    bmc_action *action;
    bmc_action_create(store, &action, &error);

    bmc_registry *registry;
    bmc_registry_create(store, &registry, &error);
    bmc_registry_add_exchange(registry, 1, 0, NULL, 0, NULL, &error); /* species 0, no bias */

    bmc_rng *rng;
    bmc_sampler *sampler;
    bmc_estimate n = {.size = sizeof n};
    bmc_rng_create(1, 0, &rng, &error);
    bmc_sampler_create(action, registry, rng, NULL, &sampler, &error);
    bmc_sampler_warm_up(sampler, 10000, &error);
    bmc_sampler_run(sampler, 2000000, &error);
    if (bmc_sampler_estimate(sampler, BMC_OBSERVABLE_N, &n, &error) == BMC_OK)
        printf("N = %.3f +- %.3f\n", n.mean, n.error);
    else
        fprintf(stderr, "%s\n", error.message);

    bmc_sampler_destroy(sampler);
    bmc_rng_destroy(rng);
    bmc_registry_destroy(registry);
    bmc_action_destroy(action);
    bmc_store_destroy(store);
    return error.status != BMC_OK;
}
