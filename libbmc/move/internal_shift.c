/* The paper's internal shift. Its step depends on the pair that was picked, so it is not made of
 * parts. */
#include "move/parts.h"

typedef struct {
    const bmc_bonds *bonds;
    double step, first_step;
} internal_shift;

static BMCI_NOINLINE bmc_status blame_region(const bmc_bonds *bonds, bmc_error *error)
{
    bmc_region_info info = {.size = sizeof info};
    BMCI_TRY(bmc_region_describe(bmc_bonds_region(bonds), &info, error));
    return bmci_fail(error, BMC_ERROR_CALLBACK, "region '%s' failed", info.name);
}

BMCI_CALLBACK bmc_status propose_internal(void *data, const bmc_view *view, bmc_rng *rng,
                                          bmc_trial *trial, bmc_error *error)
{
    const internal_shift *route = data;
    const bmc_store *store = bmc_view_store(view);
    const bmc_particle *pair[2];
    if (!bmc_view_pick_pair(view, route->bonds, rng, pair))
        return BMC_OK;
    const int32_t moved = bmc_rng_uniform(rng) < 0.5;
    const bmc_particle *draft = bmc_trial_change(trial, pair[moved]);
    bmci_shift_drafts(store, route->step, rng, trial);
    const double density = bmc_bonds_density(route->bonds, pair[!moved], draft);
    if (isnan(density))
        return blame_region(route->bonds, error);
    if (density == 0)
        bmc_trial_cancel(trial);
    return BMC_OK;
}

/* Any bond that survives the shift could have been the one that was picked. Survival is judged as
 * in the proposal and not by the graph, since a region may have parts in which it never draws. */
BMCI_CALLBACK double density_internal(void *data, const bmc_view *view, const bmc_trial *trial)
{
    const internal_shift *route = data;
    const bmc_bonds *bonds = route->bonds;
    const bmc_particle *before = bmc_trial_before(trial, 0), *after = bmc_trial_after(trial, 0);
    int32_t kept = 0;
    for (int64_t i = 0; i < bmc_view_partner_count(view, bonds, before); i++) {
        const double density =
            bmc_bonds_density(bonds, bmc_view_partner(view, bonds, before, i), after);
        if (isnan(density))
            return density;
        kept += density != 0;
    }
    if (kept == 0)
        return 0;
    return kept / (2 * (double)bmc_view_pair_count(view, bonds)) *
           bmci_shift_density(bmc_view_store(view), route->step, trial);
}

static void scale_internal(void *data, double scale)
{
    internal_shift *route = data;
    route->step = scale * route->first_step;
}

static bmc_status persist_internal(void *data, bmc_archive *archive, bmc_error *error)
{
    return bmc_archive_parameter(archive, "step", ((const internal_shift *)data)->first_step,
                                 error);
}

bmc_status bmci_add_internal_shift(bmc_registry *registry, int32_t move, const bmc_bonds *bonds,
                                   double step, bmc_error *error)
{
    const bmc_store *store = bmc_registry_store(registry);
    BMCI_TRY(bmci_require_bonds(bonds, store, "an internal shift", error));
    BMCI_TRY(bmci_require_step(step, error));
    internal_shift *route = bmci_duplicate(&(internal_shift){bonds, step, step}, sizeof *route);
    if (!route)
        return bmci_out_of_memory(error, "a route");
    const bmc_route_vtable vtable = {.size = sizeof vtable,
                                     .name = "shift within pair",
                                     .changes = 1,
                                     .propose = propose_internal,
                                     .density = density_internal,
                                     .set_scale = scale_internal,
                                     .max_scale = bmci_largest_scale(store, step),
                                     .persist = persist_internal,
                                     .destroy = free};
    return bmc_registry_add_route(registry, move, 1, &vtable, route, error);
}
