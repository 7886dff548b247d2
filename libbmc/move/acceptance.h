/* The one acceptance formula:
 *
 *     min(1, weight(y) / weight(x) * sum_r w_r q_r(y -> x) / sum_r w_r q_r(x -> y))
 *
 * In a lifted move the two sums run over opposite directions, as the routes' counts see to. */
#ifndef BMCI_ACCEPTANCE_H
#define BMCI_ACCEPTANCE_H

#include "core/bits.h"
#include "move/registry.h"

/* All that enters the formula for the pending trial, but for the activities. */
typedef struct {
    double change;     /* of the action */
    double density[2]; /* of the trial, [BMCI_NOW], and of its inverse, [BMCI_NEXT] */
} bmci_odds;

#define BMCI_SMALLEST_DENSITY 1e-300
#define BMCI_LARGEST_DENSITY 1e300

/* The logarithm of the ratio, which cannot overflow. */
double bmci_log_ratio(const bmc_store *store, const bmci_odds *odds);

bmc_status bmci_refuse_density(const bmc_store *store, const bmci_route *route, double density,
                               bmc_error *error);

BMCI_INLINE bool bmci_count_fits(int32_t declared, int32_t count)
{
    return (declared == count) | (declared == BMC_ALL);
}

/* Whether the pending trial, or its inverse, has the counts that a route declares. */
BMCI_INLINE bool bmci_route_fits(const bmci_route *route, const bmci_pending *pending, int32_t way)
{
    const int32_t counts[2] = {pending->removes, pending->inserts};
    return bmci_count_fits(route->vtable.removes, counts[way]) &&
           bmci_count_fits(route->vtable.inserts, counts[!way]) &&
           bmci_count_fits(route->vtable.changes, pending->count - counts[0] - counts[1]);
}

/* The density with which `peer` proposes the pending trial, or its inverse, times its share. */
BMCI_INLINE bmc_status bmci_peer_density(const bmc_store *store, bmci_outline outline,
                                         const bmci_route *peer, int32_t way, double *density,
                                         bmc_error *error)
{
    const bmci_pending *pending = &store->pending;
    *density = 0;
    if (!outline.count && !bmci_route_fits(peer, pending, way))
        return BMC_OK;
    const double own =
        peer->vtable.density(peer->data, &pending->views[way], &pending->trials[way]);
    if (BMCI_UNLIKELY(!(own >= 0 && own <= BMCI_LARGEST_DENSITY)))
        return bmci_refuse_density(store, peer, own, error);
    *density = peer->share * own;
    return BMC_OK;
}

BMCI_INLINE bmc_status bmci_sum_densities(const bmc_store *store, bmci_outline outline,
                                          const bmci_route *route, int32_t way, bmci_odds *odds,
                                          bmc_error *error)
{
    double sum;
    BMCI_TRY(bmci_peer_density(store, outline, route->peers[way][0], way, &sum, error));
    for (int32_t i = 1; i < route->peer_count[way]; i++) {
        double density;
        BMCI_TRY(bmci_peer_density(store, outline, route->peers[way][i], way, &density, error));
        sum += density;
    }
    if (BMCI_UNLIKELY(sum < BMCI_SMALLEST_DENSITY) && sum > 0)
        return bmci_refuse_density(store, route, sum, error);
    odds->density[way] = sum;
    return BMC_OK;
}

/* Whether a trial with positive densities is accepted, given a uniform number. */
BMCI_INLINE bool bmci_accepts(const bmc_store *store, bmci_outline outline, const bmci_odds *odds,
                              double uniform)
{
    const bmci_pending *pending = &store->pending;
    double flow[2] = {uniform * odds->density[BMCI_NOW], odds->density[BMCI_NEXT]};
    for (int32_t i = 0; i < bmci_edit_count(outline, pending); i++) {
        const int32_t sign = bmci_edit_sign(outline, &pending->edits[i]);
        if (sign)
            flow[sign > 0] *=
                store->species[bmci_edit_species(outline, &pending->edits[i])].activity;
    }
    /* Products serve wherever they are far from the ends of the range of doubles. */
    if (BMCI_UNLIKELY(bmci_edit_count(outline, pending) > 2 ||
                      !(bmci_smaller(flow[0], flow[1]) > 1e-100) || !(flow[0] + flow[1] < 1e100)))
        return log(uniform) < bmci_log_ratio(store, odds);
    /* exp(-x) >= 1 - x settles most trials that change the action little. The bits of a double are
     * its logarithm to within 0.06, which settles most others. */
    const double margin =
        (double)(bmci_bits_of(flow[BMCI_NEXT]) - bmci_bits_of(flow[BMCI_NOW])) * (M_LN2 * 0x1p-52) -
        odds->change;
    const double surplus = flow[BMCI_NEXT] * (1 - odds->change) - flow[BMCI_NOW];
    /* One test, since its outcome cannot be predicted. */
    if (bmci_smaller(0.06 - margin, -surplus) < 0)
        return true;
    return BMCI_UNLIKELY(margin > -0.06) && flow[BMCI_NOW] < flow[BMCI_NEXT] * exp(-odds->change);
}

#endif
