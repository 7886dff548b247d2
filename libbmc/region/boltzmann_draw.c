/* What a trial asks of a Boltzmann region. */
#include "core/bits.h"
#include "region/boltzmann.h"
#include "region/draw.h"

bmc_status bmci_boltzmann_sample(void *data, const bmc_particle *anchor, bmc_rng *rng,
                                 bmc_particle *particle, double *separation, bmc_error *error)
{
    (void)anchor;
    (void)particle;
    (void)error;
    const bmci_boltzmann *region = data;
    const int64_t ticket = (int64_t)(bmc_rng_uniform(rng) * (double)BMCI_ALL_TICKETS);
    const int64_t own = ticket >> BMCI_COLUMN_BITS;
    const bmci_alias_column column = region->columns[own];
    /* A mask, since a branch here could not be predicted. */
    const int64_t is_own = -(int64_t)((ticket & (BMCI_COLUMN_TICKETS - 1)) < column.own_tickets);
    const int64_t bin = (own & is_own) | (column.alias & ~is_own);
    memset(separation, 0, BMC_MAX_DIMENSION * sizeof *separation);
    bmci_draw_in_shell(rng, region->dimension, region->edges[bin], region->edges[bin + 1],
                       separation);
    return BMC_OK;
}

double bmci_boltzmann_density(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                              const double *separation)
{
    (void)anchor;
    (void)particle;
    const bmci_boltzmann *region = data;
    const double r2 = (separation[0] * separation[0] + separation[1] * separation[1]) +
                      (separation[2] * separation[2] + separation[3] * separation[3]);
    const int64_t above = BMCI_MAX(bmci_bits_of(r2), region->origin) - region->origin;
    const int64_t cell = BMCI_MIN(above >> region->shift, region->last_cell);
    return region->densities[2 * cell + (r2 >= region->splits[cell])];
}
