/* Three species with two bond graphs: hard rods on a ring, of which B sticks to both A and C. */
#include "recipe.h"

enum {
    A,
    B,
    C,
    SPECIES
};

static double count_species(void *data, const bmc_view *view)
{
    return (double)bmc_view_count(view, *(const int32_t *)data);
}

/* The built-in observable "pairs" adds up all graphs. This one counts a single graph. */
static double count_pairs(void *data, const bmc_view *view)
{
    return (double)bmc_view_pair_count(view, data);
}

/* Potentials add up, so a well goes on top of the hard core that all rods have. */
static void add_well(bmc_action *action, int32_t first, int32_t second, double range, double depth,
                     bmc_error *error)
{
    bmc_potential *well;
    bmc_potential_create_square_well(1, range, depth, &well, error);
    bmc_action_add_potential(action, first, second, well, error);
    bmc_potential_destroy(well);
}

/* Makes a graph of the pairs within `range`, and the moves that form and break them. */
static bmc_bonds *add_graph(bmc_store *store, bmc_registry *registry, int32_t first, int32_t second,
                            double range, bmc_error *error)
{
    bmc_region *shell;
    bmc_bonds *bonds;
    bmc_region_create_shell(1, 1, range, &shell, error);
    bmc_bonds_create(store, first, second, shell, &bonds, error);
    bmc_region_destroy(shell);
    bmc_registry_add_exchange(registry, 1, first, bonds, 0.5, NULL, error);
    bmc_registry_add_exchange(registry, 1, second, bonds, 0.5, NULL, error);
    bmc_registry_add_ub(registry, 1, second, bonds, NULL, error);
    bmc_registry_add_pair_exchange(registry, 1, bonds, 0.5, NULL, error);
    return bonds;
}

static void add_observable(bmc_sampler *sampler, const char *name,
                           double (*measure)(void *, const bmc_view *), void *data,
                           bmc_error *error)
{
    const bmc_observable_vtable vtable = {.size = sizeof vtable, .name = name, .measure = measure};
    bmc_sampler_add_observable(sampler, &vtable, data, NULL, error);
}

int main(void)
{
    const char *names[SPECIES] = {"A", "B", "C"};
    const double activities[SPECIES] = {0.03, 0.02, 0.05};
    int32_t species[SPECIES];

    bmc_error error = {0};
    bmc_store *store;
    bmc_store_create(1, (double[]){100}, &store, &error);
    for (int i = 0; i < SPECIES; i++)
        bmc_store_add_species(store, names[i], 0, activities[i], &species[i], &error);

    bmc_action *action;
    bmc_action_create(store, &action, &error);
    add_well(action, BMC_ALL, BMC_ALL, 1, 0, &error);
    add_well(action, A, B, 1.1, 5, &error);
    add_well(action, B, C, 1.3, 3, &error);

    bmc_registry *registry;
    bmc_registry_create(store, &registry, &error);
    bmc_bonds *ab = add_graph(store, registry, A, B, 1.1, &error);
    bmc_bonds *bc = add_graph(store, registry, B, C, 1.3, &error);
    bmc_registry_add_shift(registry, 1, BMC_ALL, 0.3, NULL, &error);
    bmc_registry_add_swap(registry, 1, A, C, NULL, &error);

    bmc_sampler *sampler = assemble(store, action, registry, &error);
    for (int i = 0; i < SPECIES; i++)
        add_observable(sampler, names[i], count_species, &species[i], &error);
    add_observable(sampler, "AB", count_pairs, ab, &error);
    add_observable(sampler, "BC", count_pairs, bc, &error);

    check_sampler(sampler, &error);
    bmc_sampler_warm_up(sampler, 200000, &error);
    bmc_sampler_run(sampler, 3000000, &error);
    print_observables(sampler, &error);

    bmc_sampler_destroy(sampler);
    bmc_bonds_destroy(ab);
    bmc_bonds_destroy(bc);
    return exit_status(&error);
}
