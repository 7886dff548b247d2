/* A region of your own: a square. In an ideal gas the mean number of pairs is z_A z_B V times its
 * area, here 0.2 * 0.3 * 100 * 4 = 24, whichever moves are used. */
#include "report.h"

#include <math.h>

static int32_t in_square(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                         const double *separation)
{
    (void)data, (void)anchor, (void)particle;
    return fabs(separation[0]) < 1 && fabs(separation[1]) < 1;
}

static bmc_status sample_square(void *data, const bmc_particle *anchor, bmc_rng *rng,
                                bmc_particle *particle, double *separation, bmc_error *error)
{
    (void)data, (void)anchor, (void)particle, (void)error;
    separation[0] = 2 * bmc_rng_uniform(rng) - 1;
    separation[1] = 2 * bmc_rng_uniform(rng) - 1;
    return BMC_OK;
}

static const bmc_region_vtable square = {.size = sizeof square,
                                         .name = "square",
                                         .dimension = 2,
                                         .reach = {1, 1},
                                         .volume = 4,
                                         .contains = in_square,
                                         .sample = sample_square};

int main(void)
{
    bmc_error error = {0};
    bmc_store *store;
    bmc_action *action;
    bmc_registry *registry;
    bmc_store_create(2, (double[]){10, 10}, &store, &error);
    bmc_store_add_species(store, "A", 0, 0.2, NULL, &error);
    bmc_store_add_species(store, "B", 0, 0.3, NULL, &error);
    bmc_action_create(store, &action, &error);
    bmc_registry_create(store, &registry, &error);

    bmc_region *region;
    bmc_bonds *bonds;
    bmc_region_create(&square, NULL, &region, &error);
    bmc_bonds_create(store, 0, 1, region, &bonds, &error);
    for (int32_t species = 0; species < 2; species++) {
        bmc_registry_add_ub(registry, 1, species, bonds, NULL, &error);
        bmc_registry_add_exchange(registry, 1, species, bonds, 0.5, NULL, &error);
    }
    bmc_bonds_destroy(bonds);
    bmc_region_destroy(region);
    return run_and_report(assemble(store, action, registry, &error), 2000000, &error);
}
