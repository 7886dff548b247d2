/* A program outside libbmc-quark: two of each species, all overlaps 3, have a singular value 6. */
#include <bmc/quark.h>
#include <stdio.h>

static bmc_status evaluate(void *data, int64_t count, const bmc_particle *const *instantons,
                           const bmc_particle *const *anti_instantons, const double *separations,
                           double *overlaps, bmc_error *error)
{
    (void)data, (void)instantons, (void)anti_instantons, (void)separations, (void)error;
    for (int64_t i = 0; i < count; i++)
        overlaps[i] = 3;
    return BMC_OK;
}

int main(void)
{
    const bmc_overlap_vtable overlap = {.size = sizeof overlap, .evaluate = evaluate};
    const double side = 10, mass = 1;
    bmc_error error = {0};
    bmc_store *store = NULL;
    bmc_action *action = NULL;
    bmc_quark *quark = NULL;
    double values[2] = {0};
    int64_t count = 0;

    bmc_store_create(1, &side, &store, &error);
    bmc_store_add_species(store, "I", 1, 1, NULL, &error);
    bmc_store_add_species(store, "A", -1, 1, NULL, &error);
    bmc_store_set_particles(store, 4, (int32_t[]){0, 0, 1, 1}, (double[]){1, 2, 3, 4}, NULL,
                            &error);
    bmc_action_create(store, &action, &error);
    bmc_quark_create(action, 0, 1, 1, &mass, &overlap, NULL, &quark, &error);
    bmc_quark_singular_values(quark, store, 2, values, &count, &error);
    bmc_quark_destroy(quark);
    bmc_action_destroy(action);
    bmc_store_destroy(store);
    printf("%.6f%s\n", values[0], error.message);
    return error.status != BMC_OK;
}
