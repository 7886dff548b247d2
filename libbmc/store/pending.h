/* The stages of a trial in the store: open, close, search, then prepare and commit or not, and end.
 */
#ifndef BMCI_PENDING_H
#define BMCI_PENDING_H

#include "store/near.h"

BMCI_INLINE bool bmci_draft_is_sound(const bmc_store *store, int32_t dimension,
                                     const bmci_edit *edit)
{
    bmc_particle *draft = edit->draft;
    const bmc_particle *before = edit->at[BMCI_NOW];
    const bool named = before ? draft->id == before->id && draft->slot == before->slot &&
                                    draft->species == before->species
                              : (uint32_t)draft->species < (uint32_t)store->species_count;
    const double *attributes = (double *)(draft + 1);
    for (int32_t i = 0; i < store->attribute_width; i++)
        if (draft->attributes != attributes || !isfinite(attributes[i]))
            return false;
    return named && bmci_wrap(&store->box, dimension, draft->position);
}

/* Checks and wraps what a route has drafted. Says in `cramped` whether room must be reserved. */
BMCI_INLINE bmc_status bmci_trial_check(bmc_store *store, int32_t dimension, bool *cramped,
                                        bmc_error *error)
{
    const bmci_pending *pending = &store->pending;
    const bmci_population *population = &store->population;
    for (int32_t i = 0; i < pending->count; i++) {
        const bmci_edit *edit = &pending->edits[i];
        if (edit->at[BMCI_NEXT] && BMCI_UNLIKELY(!bmci_draft_is_sound(store, dimension, edit)))
            return bmci_trial_refuse(store, edit, error);
        if (!edit->at[BMCI_NOW]) {
            const bmci_members *members = &population->members[edit->draft->species];
            *cramped |= members->count[BMCI_NOW] + pending->inserts > members->capacity ||
                        population->count[BMCI_NOW] + pending->inserts > population->capacity;
        }
    }
    return BMC_OK;
}

/* Names the newborns, and sets the counts that the outcome's view gives. */
BMCI_INLINE void bmci_trial_close(bmc_store *store)
{
    bmci_pending *pending = &store->pending;
    bmci_population *population = &store->population;
    if (!(pending->inserts | pending->removes))
        return;
    pending->closed = true;
    population->count[BMCI_NEXT] += pending->inserts - pending->removes;
    for (int32_t i = 0, born = 0; i < pending->count; i++) {
        bmci_edit *edit = &pending->edits[i];
        if (!edit->at[BMCI_NOW]) {
            bmci_name_newborn(store, born++, edit->draft);
            edit->slot = edit->draft->slot;
            population->records[edit->slot].edit = i;
            population->members[edit->draft->species].count[BMCI_NEXT]++;
        } else if (!edit->at[BMCI_NEXT]) {
            population->members[edit->at[BMCI_NOW]->species].count[BMCI_NEXT]--;
        }
    }
}

/* Finds the neighbours of every after. A pair within the trial is a hit of its later edit. */
BMCI_INLINE bmc_status bmci_trial_search(bmc_store *store, int32_t dimension, bmc_error *error)
{
    bmci_pending *pending = &store->pending;
    bmci_hits *hits = &pending->hits;
    hits->count = hits->run_count = 0;
    for (int32_t i = 0; i < pending->count; i++) {
        const bmc_particle *after = pending->edits[i].at[BMCI_NEXT];
        if (!after)
            continue;
        BMCI_TRY(bmci_search_untouched(store, dimension, after, hits, error));
        for (int32_t j = 0; j < i; j++) {
            const bmc_particle *other = pending->edits[j].at[BMCI_NEXT];
            if (!other)
                continue;
            const double r2 =
                bmci_distance2(&store->box, dimension, after->position, other->position);
            if (r2 < bmci_reach2(store, after->species)[other->species])
                BMCI_TRY(bmci_hits_add(hits, after, other, r2, true, error));
        }
    }
    return BMC_OK;
}

/* Does all that could fail in applying the trial. */
BMCI_INLINE bmc_status bmci_trial_prepare(bmc_store *store, bmc_error *error)
{
    const bmci_pending *pending = &store->pending;
    if (BMCI_UNLIKELY(store->population.count[BMCI_NEXT] > store->max_particles))
        return bmci_population_require_below_cap(store, store->population.count[BMCI_NEXT], error);
    BMCI_TRY(bmci_grid_follow(store, error));
    for (int32_t i = 0; store->population.grid.bins && i < pending->count; i++)
        if (pending->edits[i].at[BMCI_NEXT])
            BMCI_TRY(bmci_grid_reserve(store, &store->population.grid, pending->edits[i].draft,
                                       pending->count, error));
    return BMC_OK;
}

BMCI_INLINE void bmci_trial_clear(bmc_store *store)
{
    bmci_pending *pending = &store->pending;
    pending->count = pending->removes = pending->inserts = 0;
    pending->closed = false;
}

BMCI_INLINE void bmci_trial_commit(bmc_store *store, int32_t dimension)
{
    const bmci_pending *pending = &store->pending;
    bmci_claim_slots(store, pending->inserts);
    for (int32_t i = 0; i < pending->count; i++) {
        const bmci_edit *edit = &pending->edits[i];
        if (!edit->at[BMCI_NOW])
            bmci_population_add(store, dimension, edit->draft);
        else if (!edit->at[BMCI_NEXT])
            bmci_population_drop(store, dimension, edit->slot);
        else
            bmci_population_update(store, dimension, edit->draft);
        store->population.records[edit->slot].edit = BMCI_NONE;
    }
    store->version++;
    bmci_trial_clear(store);
}

/* Drops the trial, at whatever stage it is. */
BMCI_INLINE void bmci_trial_discard(bmc_store *store)
{
    const bmci_pending *pending = &store->pending;
    bmci_population *population = &store->population;
    population->count[BMCI_NEXT] = population->count[BMCI_NOW];
    for (int32_t i = 0; i < pending->count; i++) {
        const bmci_edit *edit = &pending->edits[i];
        if (edit->slot != BMCI_NONE)
            population->records[edit->slot].edit = BMCI_NONE;
        if (pending->closed) {
            bmci_members *members = &population->members[bmci_edit_species(edit)];
            members->count[BMCI_NEXT] = members->count[BMCI_NOW];
        }
    }
    bmci_trial_clear(store);
}

#endif
