/* A many-body term: an umbrella that holds N near 30 in a gas that would have 10. */
#include "report.h"

static double umbrella(int64_t count)
{
    return 0.1 * (double)((count - 30) * (count - 30));
}

static bmc_status total(void *data, const bmc_store *store, double *value, bmc_error *error)
{
    (void)data, (void)error;
    *value = umbrella(bmc_store_count(store, BMC_ALL));
    return BMC_OK;
}

static bmc_status propose(void *data, const bmc_trial *trial, double *change, bmc_error *error)
{
    (void)data, (void)error;
    *change = umbrella(bmc_view_count(bmc_trial_outcome(trial), BMC_ALL)) -
              umbrella(bmc_view_count(bmc_trial_origin(trial), BMC_ALL));
    return BMC_OK;
}

int main(void)
{
    bmc_error error = {0};
    bmc_store *store;
    bmc_action *action;
    bmc_registry *registry;
    bmc_store_create(1, (double[]){10}, &store, &error);
    bmc_store_add_species(store, "X", 0, 1, NULL, &error);
    bmc_action_create(store, &action, &error);
    bmc_registry_create(store, &registry, &error);

    const bmc_term_vtable term = {
        .size = sizeof term, .name = "umbrella", .total = total, .propose = propose};
    bmc_action_add_term(action, &term, NULL, NULL, &error);
    bmc_registry_add_exchange(registry, 1, 0, NULL, 0, NULL, &error);
    return run_and_report(assemble(store, action, registry, &error), 1000000, &error);
}
