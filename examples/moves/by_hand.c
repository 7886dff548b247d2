/* The unbonding-bonding move, written by hand: first with a slip that the checker finds, then
 * mended. */
#include "fluid.h"

#include <stdio.h>
#include <stdlib.h>

static bmc_status propose_bond(void *bonds, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                               bmc_error *error)
{
    const bmc_particle *particle = bmc_view_pick(view, A, rng);
    const bmc_particle *target = bmc_view_pick(view, B, rng);
    if (!particle || !target)
        return BMC_OK;
    return bmc_bonds_sample(bonds, target, rng, bmc_trial_change(trial, particle), error);
}

static double slipped_bond_density(void *bonds, const bmc_view *view, const bmc_trial *trial)
{
    const bmc_particle *after = bmc_trial_after(trial, 0);
    const bmc_particle *target = bmc_view_partner(bmc_trial_outcome(trial), bonds, after, 0);
    if (after->species != A || !target)
        return 0;
    const double picks = (double)(bmc_view_count(view, A) * bmc_view_count(view, B));
    return bmc_bonds_density(bonds, target, after) / picks;
}

/* Any of the particle's new partners could have been the target. */
static double bond_density(void *bonds, const bmc_view *view, const bmc_trial *trial)
{
    const bmc_particle *after = bmc_trial_after(trial, 0);
    const double picks = (double)(bmc_view_count(view, A) * bmc_view_count(view, B));
    if (after->species != A || picks == 0)
        return 0;
    return bmc_view_partner_density(bmc_trial_outcome(trial), bonds, after) / picks;
}

static bmc_status propose_unbond(void *bonds, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                                 bmc_error *error)
{
    const bmc_store *store = bmc_view_store(view);
    const bmc_particle *particle = bmc_view_pick_bonded(view, bonds, A, rng);
    (void)error;
    for (int32_t axis = 0; particle && axis < bmc_store_dimension(store); axis++)
        bmc_trial_change(trial, particle)->position[axis] =
            bmc_store_side(store, axis) * bmc_rng_uniform(rng);
    return BMC_OK;
}

static double unbond_density(void *bonds, const bmc_view *view, const bmc_trial *trial)
{
    const bmc_particle *before = bmc_trial_before(trial, 0);
    if (before->species != A || bmc_view_partner_count(view, bonds, before) == 0)
        return 0;
    return 1 /
           ((double)bmc_view_bonded_count(view, bonds, A) * bmc_store_volume(bmc_view_store(view)));
}

static int count_faults(double (*density)(void *, const bmc_view *, const bmc_trial *))
{
    const bmc_route_vtable bond = {.size = sizeof bond,
                                   .name = "bond",
                                   .changes = 1,
                                   .propose = propose_bond,
                                   .density = density};
    const bmc_route_vtable unbond = {.size = sizeof unbond,
                                     .name = "unbond",
                                     .changes = 1,
                                     .propose = propose_unbond,
                                     .density = unbond_density};
    bmc_error error = {0};
    int32_t move = 0;
    fluid model = fluid_create(&error);
    bmc_registry_add_move(model.registry, "UB", 1, &move, &error);
    bmc_registry_add_route(model.registry, move, 1, &bond, model.bonds, &error);
    bmc_registry_add_route(model.registry, move, 1, &unbond, model.bonds, &error);
    return fluid_check(&model, &error);
}

int main(void)
{
    puts("With the slip:");
    const int before = count_faults(slipped_bond_density);
    puts("\nMended:");
    const int after = count_faults(bond_density);
    return before == 1 && after == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
