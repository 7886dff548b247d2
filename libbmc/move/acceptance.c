#include "move/acceptance.h"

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

bmc_status bmci_refuse_density(const bmci_route *route, double density, bmc_error *error)
{
    if (isnan(density))
        return bmci_fail(error, BMC_ERROR_CALLBACK,
                         "route '%s' gave a density of NaN, or its region did", route->name);
    return bmci_fail(error, BMC_ERROR_CALLBACK,
                     "route '%s' gave a density of %g, which is neither 0 nor from 1e-300 to 1e300",
                     route->name, density);
}
