#include "move/acceptance.h"

#include "region/bonds.h"

#include <stdio.h>

double bmci_log_ratio(const bmc_store *store, const bmci_odds *odds)
{
    if (odds->change == INFINITY || !(odds->density[BMCI_NOW] > 0 && odds->density[BMCI_NEXT] > 0))
        return -INFINITY;
    double log_ratio = log(odds->density[BMCI_NEXT]) - log(odds->density[BMCI_NOW]) - odds->change;
    for (int32_t i = 0; i < store->pending.count; i++) {
        bmc_particle *const *at = store->pending.edits[i].at;
        if (!at[BMCI_NOW])
            log_ratio += log(store->species[at[BMCI_NEXT]->species].activity);
        if (!at[BMCI_NEXT])
            log_ratio -= log(store->species[at[BMCI_NOW]->species].activity);
    }
    return log_ratio;
}

/* A route passes on what its region gives, so the regions with callbacks are suspects too. */
bmc_status bmci_refuse_density(const bmc_store *store, const bmci_route *route, double density,
                               bmc_error *error)
{
    char regions[BMC_MESSAGE_SIZE / 2] = "";
    for (int32_t i = 0; i < store->bonds_count; i++) {
        const bmc_region *region = store->bonds[i]->region;
        const size_t used = strlen(regions);
        if (region->vtable.density || region->vtable.contains)
            snprintf(regions + used, sizeof regions - used, ", or region '%s' did", region->name);
    }
    if (isnan(density))
        return bmci_fail(error, BMC_ERROR_CALLBACK, "route '%s' gave a density of NaN%s",
                         route->name, regions);
    return bmci_fail(
        error, BMC_ERROR_CALLBACK,
        "route '%s' gave a density of %g, which is neither 0 nor from 1e-300 to 1e300%s",
        route->name, density, regions);
}
