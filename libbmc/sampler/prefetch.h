/* Hides the wait for memory in a store that outgrows the caches. Nothing here changes a result. */
#ifndef BMCI_PREFETCH_H
#define BMCI_PREFETCH_H

#include "sampler/sampler.h"

/* About what fits the second-level cache. */
enum {
    BMCI_CACHED_PARTICLES = 4096
};

BMCI_INLINE bool bmci_outgrows_cache(const bmc_store *store)
{
    return store->population.used > BMCI_CACHED_PARTICLES;
}

BMCI_INLINE void bmci_prefetch_slot(const bmc_sampler *sampler, int32_t slot)
{
    const bmc_store *store = sampler->store;
    __builtin_prefetch(&store->population.records[slot]);
    __builtin_prefetch(&sampler->action->tallies[slot]);
    for (int32_t i = 0; i < store->bonds_count; i++)
        __builtin_prefetch(&store->bonds[i]->nodes[slot]);
}

/* Asks for the particles that a pick would give with the generator's number at `index`. */
BMCI_INLINE void bmci_prefetch_pick(const bmc_sampler *sampler, const bmci_pick_note *pick,
                                    int64_t index)
{
    const bmc_bonds *bonds = pick->bonds;
    const uint64_t fraction = bmci_rng_fraction(sampler->rng, index & (BMCI_RNG_BUFFER - 1));
    if (!bonds) {
        const int64_t count = bmc_store_count(sampler->store, pick->species);
        if (count > 0)
            bmci_prefetch_slot(sampler, bmci_member_slot(sampler->store, pick->species,
                                                         bmci_scale_fraction(fraction, count)));
    } else if (bonds->pair_count[BMCI_NOW] > 0 && pick->species == BMC_ALL) {
        const bmci_edge *edge =
            &bonds->edges[bmci_scale_fraction(fraction, bonds->pair_count[BMCI_NOW])];
        bmci_prefetch_slot(sampler, edge->slot[0]);
        bmci_prefetch_slot(sampler, edge->slot[1]);
    } else if (bonds->pair_count[BMCI_NOW] > 0) {
        const int32_t list = bmci_bonded_list(bonds, pick->species != bonds->species[0]);
        const int64_t rank = bmci_scale_fraction(fraction, bonds->bonded_count[list][BMCI_NOW]);
        bmci_prefetch_slot(sampler, bonds->bonded[list][rank]);
    }
}

/* A route mostly picks as it did last time, and the generator's next numbers are known. So note the
 * picks of the route that has just proposed, and foresee those of the `next`. `start` is where the
 * generator stood before the proposal. */
BMCI_INLINE void bmci_prefetch_next(bmc_sampler *sampler, int64_t start, const bmci_route *next)
{
    bmci_pick_notes *latest = &sampler->store->pending.picks;
    bmci_pick_notes *kept = &sampler->habits[sampler->route->index];
    kept->count = latest->count;
    for (int32_t i = 0; i < latest->count; i++) {
        kept->notes[i] = latest->notes[i];
        kept->notes[i].number -= (int32_t)start;
    }
    latest->count = 0;
    /* Two numbers come before a proposal: one for its route, and one for its acceptance. */
    const bmci_pick_notes *habit = &sampler->habits[next->index];
    for (int32_t i = 0; i < habit->count; i++)
        bmci_prefetch_pick(sampler, &habit->notes[i],
                           sampler->rng->next + 2 + habit->notes[i].number);
}

BMCI_INLINE void bmci_prefetch_cell(const bmc_store *store, int32_t dimension,
                                    const bmc_particle *particle)
{
    const bmci_grid *grid = &store->population.grid;
    if (grid->heads)
        __builtin_prefetch(&grid->heads[bmci_grid_cell(grid, dimension, particle->position)]);
}

/* Asks at once for all that the later stages of the pending trial would wait for in turn. */
BMCI_INLINE void bmci_prefetch_trial(const bmc_sampler *sampler, bmci_outline outline)
{
    const bmc_store *store = sampler->store;
    for (int32_t i = 0; i < outline.count; i++) {
        const bmci_edit *edit = &store->pending.edits[i];
        if (outline.has_after)
            bmci_prefetch_cell(store, outline.dimension, edit->draft);
        if (!outline.has_before)
            continue;
        bmci_prefetch_cell(store, outline.dimension, edit->at[BMCI_NOW]);
        if (!outline.has_after)
            __builtin_prefetch(&store->population.ranks[edit->slot]);
        const bmci_tally *tally = &sampler->action->tallies[edit->slot];
        if (tally->count != 1)
            continue;
        bmci_prefetch_slot(sampler, tally->slots);
        for (int32_t graph = 0; graph < store->bonds_count; graph++) {
            const bmci_node *node = &store->bonds[graph]->nodes[edit->slot];
            if (node->degree[BMCI_NOW])
                __builtin_prefetch(&store->bonds[graph]->edges[node->first >> 1]);
        }
    }
}

#endif
