/* A potential of your own: a spring between two particles. Its mean action is 3/2. */
#include "report.h"

static bmc_status spring(void *data, int64_t count, const double *r2, double *actions,
                         bmc_error *error)
{
    (void)error;
    const double stiffness = *(const double *)data;
    for (int64_t i = 0; i < count; i++)
        actions[i] = stiffness * r2[i] / 2;
    return BMC_OK;
}

int main(void)
{
    bmc_error error = {0};
    bmc_store *store;
    bmc_action *action;
    bmc_registry *registry;
    bmc_store_create(3, (double[]){20, 20, 20}, &store, &error);
    bmc_store_add_species(store, "X", 0, 1, NULL, &error);
    bmc_action_create(store, &action, &error);
    bmc_registry_create(store, &registry, &error);

    double stiffness = 4;
    const bmc_potential_vtable vtable = {.size = sizeof vtable, .name = "spring", .radial = spring};
    bmc_potential *potential;
    bmc_potential_create(&vtable, &stiffness, &potential, &error);
    bmc_action_add_potential(action, 0, 0, potential, &error);
    bmc_potential_destroy(potential);

    /* With no exchange, N stays at what the store is given. */
    bmc_store_set_particles(store, 2, NULL, (double[]){0, 0, 0, 1, 0, 0}, NULL, &error);
    bmc_registry_add_shift(registry, 1, 0, 1, NULL, &error);
    return run_and_report(assemble(store, action, registry, &error), 1000000, &error);
}
