/* The unbonding-bonding move, made of parts. Each part knows its own density. */
#include "fluid.h"

#include <stdlib.h>

static void add_ub(bmc_registry *registry, const bmc_bonds *bonds, bmc_error *error)
{
    int32_t move = 0;
    bmc_parts parts = {.size = sizeof parts, .species = A, .bonds = bonds};
    bmc_registry_add_move(registry, "UB", 1, &move, error);
    parts.pick = bmc_pick_any();
    parts.place = bmc_place_in_region();
    bmc_registry_add_parts(registry, move, 1, &parts, error);
    parts.pick = bmc_pick_bonded();
    parts.place = bmc_place_anywhere();
    bmc_registry_add_parts(registry, move, 1, &parts, error);
}

int main(void)
{
    bmc_error error = {0};
    fluid model = fluid_create(&error);
    add_ub(model.registry, model.bonds, &error);
    return fluid_check(&model, &error) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
