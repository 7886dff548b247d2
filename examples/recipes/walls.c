/* A fluid between walls: hard rods of length 1 in a slit, and their density profile. */
#include "recipe.h"

#include <math.h>

/* Centres lie from 0 to SLIT. The box is periodic, so the wall has to be at least as thick as the
 * longest cutoff or region. Otherwise particles meet through it. */
#define SLIT 5.0
#define WALL 1.0
#define BIN_WIDTH 0.25

enum {
    MOST_RODS = (int)SLIT + 1,
    BINS = 20
};

static double wall(void *data, const bmc_particle *particle)
{
    (void)data;
    return particle->position[0] < SLIT ? 0 : INFINITY;
}

/* All the rods of one state go into one call, which is one measurement. */
static bmc_status measure_profile(void *data, bmc_sampler *sampler, bmc_error *error)
{
    const bmc_store *store = bmc_sampler_store(sampler);
    double positions[MOST_RODS];
    bmc_store_get_particles(store, MOST_RODS, NULL, positions, NULL, NULL, error);
    return bmc_histogram_add(data, bmc_store_count(store, BMC_ALL), positions, error);
}

static bmc_status persist_profile(void *data, bmc_archive *archive, bmc_error *error)
{
    return bmc_histogram_persist(data, archive, error);
}

static bmc_sampler *create_slit(bmc_error *error)
{
    bmc_store *store;
    bmc_store_create(1, (double[]){SLIT + WALL}, &store, error);
    bmc_store_add_species(store, "rod", 0, 3, NULL, error);

    const bmc_field_vtable field = {.size = sizeof field, .name = "wall", .action = wall};
    bmc_potential *core;
    bmc_action *action;
    bmc_potential_create_square_well(1, 1, 0, &core, error);
    bmc_action_create(store, &action, error);
    bmc_action_add_potential(action, 0, 0, core, error);
    bmc_potential_destroy(core);
    bmc_action_add_field(action, &field, NULL, NULL, error);

    bmc_registry *registry;
    bmc_registry_create(store, &registry, error);
    bmc_registry_add_exchange(registry, 1, 0, NULL, 0, NULL, error);
    bmc_registry_add_shift(registry, 1, 0, 0.3, NULL, error);
    return assemble(store, action, registry, error);
}

int main(void)
{
    const bmc_observer_vtable observer = {.size = sizeof observer,
                                          .name = "profile",
                                          .every = 10,
                                          .observe = measure_profile,
                                          .persist = persist_profile};
    bmc_error error = {0};
    bmc_sampler *sampler = create_slit(&error);
    bmc_histogram *profile;
    bmc_histogram_create(0, BIN_WIDTH, &profile, &error);
    bmc_sampler_add_observer(sampler, &observer, profile, &error);

    check_sampler(sampler, &error);
    bmc_sampler_warm_up(sampler, 100000, &error);
    bmc_sampler_run(sampler, 4000000, &error);
    print_observables(sampler, &error);
    for (int bin = 0; bin < BINS; bin++) {
        bmc_estimate rods = {.size = sizeof rods};
        if (bmc_histogram_estimate(profile, bin, &rods, &error) == BMC_OK)
            printf("density %d = %.5f +- %.5f\n", bin, rods.mean / BIN_WIDTH,
                   rods.error / BIN_WIDTH);
    }

    bmc_histogram_destroy(profile);
    bmc_sampler_destroy(sampler);
    return exit_status(&error);
}
