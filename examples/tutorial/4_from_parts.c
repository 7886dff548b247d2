/* The paper's whole sampler at Table 2's state, assembled from parts. */
#include "report.h"

#include <math.h>

static void add_ub(bmc_registry *registry, int32_t species, const bmc_bonds *bonds,
                   bmc_error *error)
{
    int32_t move;
    bmc_registry_add_move(registry, "UB", 0.5, &move, error);
    bmc_parts route = {.size = sizeof route, .species = species, .bonds = bonds};
    route.pick = bmc_pick_any();
    route.place = bmc_place_in_region();
    bmc_registry_add_parts(registry, move, 1, &route, error);
    route.pick = bmc_pick_bonded();
    route.place = bmc_place_anywhere();
    bmc_registry_add_parts(registry, move, 1, &route, error);
}

/* Takes a potential over, cuts it off, and adds it between two species. */
static void add_cut(bmc_action *action, int32_t a, int32_t b, bmc_potential *whole,
                    bmc_error *error)
{
    bmc_potential *cut;
    bmc_potential_create_cut(whole, 10, BMC_CUT_TAIL, &cut, error);
    bmc_action_add_potential(action, a, b, cut, error);
    bmc_potential_destroy(cut);
    bmc_potential_destroy(whole);
}

int main(void)
{
    const double t = 500, d = 1e-7, side = sqrt(6.59e8), r0 = log(t) / acos(-1);
    bmc_error error = {0};
    bmc_store *store;
    bmc_store_create(2, (double[]){side, side}, &store, &error);
    bmc_store_add_species(store, "I", +1, d, NULL, &error);
    bmc_store_add_species(store, "A", -1, d, NULL, &error);

    bmc_action *action;
    bmc_potential *potential;
    bmc_action_create(store, &action, &error);
    bmc_potential_create_toy_gauge(&potential, &error);
    add_cut(action, BMC_ALL, BMC_ALL, potential, &error);
    bmc_potential_create_toy_quark(t, 2, &potential, &error);
    add_cut(action, 0, 1, potential, &error);

    bmc_region *annulus;
    bmc_bonds *bonds;
    bmc_region_create_shell(2, 0.0457066 * r0, r0, &annulus, &error);
    bmc_bonds_create(store, 0, 1, annulus, &bonds, &error);

    bmc_registry *registry;
    bmc_registry_create(store, &registry, &error);
    for (int32_t species = 0; species < 2; species++) {
        bmc_potential_create_toy_entropic(2 * r0, &potential, &error);
        add_cut(action, species, species, potential, &error);
        add_ub(registry, species, bonds, &error);
        bmc_registry_add_exchange(registry, 0.5, species, bonds, 0.5, NULL, &error);
    }
    bmc_registry_add_shift(registry, 1, BMC_ALL, r0, NULL, &error);
    bmc_registry_add_pair_shift(registry, 1, bonds, r0, NULL, &error);
    bmc_registry_add_internal_shift(registry, 1, bonds, r0, NULL, &error);
    bmc_registry_add_pair_exchange(registry, 1, bonds, 0.5, NULL, &error);
    bmc_bonds_destroy(bonds);
    bmc_region_destroy(annulus);
    return run_and_report(assemble(store, action, registry, &error), 5000000, &error);
}
