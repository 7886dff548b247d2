/* The built-in moves, as lists of parts. */
#include "move/parts.h"
#include "move/registry.h"

#include <bmc/moves.h>
#include <stdio.h>

typedef struct {
    const char *name;
    const bmc_pick_vtable *pick;
    const bmc_place_vtable *place;
    double weight; /* 0 leaves the route out */
} route_recipe;

typedef struct {
    const char *name;
    bool per_species;   /* its name ends with that of the species */
    bmc_parts settings; /* shared by the routes */
    route_recipe routes[4];
} move_recipe;

static bmc_status add_routes(bmc_registry *registry, int32_t move, const move_recipe *recipe,
                             bmc_error *error)
{
    for (const route_recipe *route = recipe->routes; route < recipe->routes + 4; route++) {
        bmc_parts parts = recipe->settings;
        parts.size = sizeof parts;
        parts.name = route->name;
        parts.pick = route->pick;
        parts.place = route->place;
        if (route->weight > 0)
            BMCI_TRY(bmc_registry_add_parts(registry, move, route->weight, &parts, error));
    }
    return BMC_OK;
}

/* Hands out the index of a move that has all its routes, and takes back one that has not. */
static bmc_status finish_move(bmc_registry *registry, bmc_status status, int32_t *move)
{
    if (move && status == BMC_OK)
        *move = bmc_registry_move_count(registry) - 1;
    return bmci_registry_keep_move(registry, status);
}

static bmc_status add_recipe(bmc_registry *registry, double weight, const move_recipe *recipe,
                             int32_t *move, bmc_error *error)
{
    BMCI_ENTER(registry, error);
    bmc_species_info species = {.size = sizeof species};
    if (recipe->per_species && recipe->settings.species != BMC_ALL)
        BMCI_TRY(bmc_store_describe_species(bmc_registry_store(registry), recipe->settings.species,
                                            &species, error));
    char name[128];
    snprintf(name, sizeof name, "%s%s%s", recipe->name, species.name ? " " : "",
             species.name ? species.name : "");
    int32_t index = BMCI_NONE;
    BMCI_TRY(bmc_registry_add_move(registry, name, weight, &index, error));
    return finish_move(registry, add_routes(registry, index, recipe, error), move);
}

static bmc_status require_bias(double bias, bmc_error *error)
{
    BMCI_TRY(bmci_status(error));
    BMCI_REQUIRE(bias >= 0 && bias <= 1, error, "a bias must be from 0 to 1, not %g", bias);
    return BMC_OK;
}

bmc_status bmc_registry_add_shift(bmc_registry *registry, double weight, int32_t species,
                                  double step, int32_t *move, bmc_error *error)
{
    const move_recipe recipe = {"shift",
                                true,
                                {.species = species, .step = step},
                                {{"shift", bmc_pick_any(), bmc_place_step(), 1}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_perturbation(bmc_registry *registry, double weight, int32_t species,
                                         double step, int32_t *move, bmc_error *error)
{
    const move_recipe recipe = {"perturbation",
                                true,
                                {.species = species, .attribute_step = step},
                                {{"perturb", bmc_pick_any(), bmc_place_perturb(), 1}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_exchange(bmc_registry *registry, double weight, int32_t species,
                                     const bmc_bonds *bonds, double bias, int32_t *move,
                                     bmc_error *error)
{
    BMCI_TRY(require_bias(bias, error));
    const move_recipe recipe = {
        "exchange",
        true,
        {.species = species, .bonds = bonds},
        {{"insert anywhere", bmc_pick_new(), bmc_place_anywhere(), 1 - bias},
         {"delete any", bmc_pick_any(), bmc_place_nowhere(), 1 - bias},
         {"insert bonded", bmc_pick_new(), bmc_place_in_region(), bias},
         {"delete bonded", bmc_pick_bonded(), bmc_place_nowhere(), bias}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_ub(bmc_registry *registry, double weight, int32_t species,
                               const bmc_bonds *bonds, int32_t *move, bmc_error *error)
{
    const move_recipe recipe = {"UB",
                                true,
                                {.species = species, .bonds = bonds},
                                {{"bond", bmc_pick_any(), bmc_place_in_region(), 1},
                                 {"unbond", bmc_pick_bonded(), bmc_place_anywhere(), 1}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_avb(bmc_registry *registry, double weight, int32_t species,
                                const bmc_bonds *bonds, int32_t *move, bmc_error *error)
{
    const move_recipe recipe = {"AVB",
                                true,
                                {.species = species, .bonds = bonds},
                                {{"in", bmc_pick_any(), bmc_place_in_region(), 1},
                                 {"out", bmc_pick_partner(), bmc_place_anywhere(), 1}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_avb_transfer(bmc_registry *registry, double weight, int32_t species,
                                         const bmc_bonds *bonds, int32_t *move, bmc_error *error)
{
    const move_recipe recipe = {"AVB transfer",
                                true,
                                {.species = species, .bonds = bonds},
                                {{"transfer", bmc_pick_partner(), bmc_place_in_region(), 1}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_pair_shift(bmc_registry *registry, double weight,
                                       const bmc_bonds *bonds, double step, int32_t *move,
                                       bmc_error *error)
{
    const move_recipe recipe = {"pair shift",
                                false,
                                {.bonds = bonds, .step = step},
                                {{"shift pair", bmc_pick_bonded_pair(), bmc_place_step(), 1}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_internal_shift(bmc_registry *registry, double weight,
                                           const bmc_bonds *bonds, double step, int32_t *move,
                                           bmc_error *error)
{
    int32_t index = BMCI_NONE;
    BMCI_TRY(bmc_registry_add_move(registry, "internal shift", weight, &index, error));
    return finish_move(registry, bmci_add_internal_shift(registry, index, bonds, step, error),
                       move);
}

bmc_status bmc_registry_add_pair_exchange(bmc_registry *registry, double weight,
                                          const bmc_bonds *bonds, double bias, int32_t *move,
                                          bmc_error *error)
{
    BMCI_TRY(require_bias(bias, error));
    const move_recipe recipe = {
        "pair exchange",
        false,
        {.bonds = bonds},
        {{"insert two anywhere", bmc_pick_new_pair(), bmc_place_anywhere(), 1 - bias},
         {"delete any two", bmc_pick_any_pair(), bmc_place_nowhere(), 1 - bias},
         {"insert pair", bmc_pick_new_pair(), bmc_place_as_pair(), bias},
         {"delete pair", bmc_pick_bonded_pair(), bmc_place_nowhere(), bias}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_cluster_shift(bmc_registry *registry, double weight,
                                          const bmc_bonds *bonds, double step, int32_t *move,
                                          bmc_error *error)
{
    const move_recipe recipe = {"cluster shift",
                                false,
                                {.bonds = bonds, .step = step},
                                {{"shift cluster", bmc_pick_cluster(), bmc_place_step(), 1}}};
    return add_recipe(registry, weight, &recipe, move, error);
}

bmc_status bmc_registry_add_swap(bmc_registry *registry, double weight, int32_t first,
                                 int32_t second, int32_t *move, bmc_error *error)
{
    BMCI_TRY(bmci_status(error));
    BMCI_REQUIRE(first != second, error, "a swap needs two species, not %d twice", first);
    const move_recipe there = {"swap",
                               true,
                               {.species = first, .other_species = second},
                               {{"swap", bmc_pick_any(), bmc_place_swap(), 1}}};
    const move_recipe back = {.settings = {.species = second, .other_species = first},
                              .routes = {{"swap back", bmc_pick_any(), bmc_place_swap(), 1}}};
    int32_t index = BMCI_NONE;
    BMCI_TRY(add_recipe(registry, weight, &there, &index, error));
    return finish_move(registry, add_routes(registry, index, &back, error), move);
}
