/* The stages of a trial in the store: check, close, search, then prepare and commit, or discard. */
#ifndef BMCI_PENDING_H
#define BMCI_PENDING_H

#include "store/near.h"

BMCI_INLINE bool bmci_draft_is_sound(const bmc_store *store, bmci_outline outline,
                                     const bmci_edit *edit)
{
    bmc_particle *draft = edit->draft;
    const bmc_particle *before = edit->at[BMCI_NOW];
    const bool named = bmci_has_before(outline, edit)
                           ? draft->id == before->id && draft->slot == before->slot &&
                                 draft->species == before->species
                           : (uint32_t)draft->species < (uint32_t)store->species_count;
    const double *attributes = (double *)(draft + 1);
    for (int32_t i = 0; BMCI_UNLIKELY(i < store->attribute_width); i++)
        if (draft->attributes != attributes || !isfinite(attributes[i]))
            return false;
    return named && bmci_wrap(&store->box, outline.dimension, draft->position);
}

/* Checks and wraps what a route has drafted. Says in `cramped` whether room must be reserved. */
BMCI_INLINE bmc_status bmci_trial_check(bmc_store *store, bmci_outline outline, bool *cramped,
                                        bmc_error *error)
{
    const bmci_pending *pending = &store->pending;
    const bmci_population *population = &store->population;
    const int32_t inserts = bmci_insert_count(outline, pending);
    for (int32_t i = 0; i < bmci_edit_count(outline, pending); i++) {
        const bmci_edit *edit = &pending->edits[i];
        if (bmci_has_after(outline, edit) &&
            BMCI_UNLIKELY(!bmci_draft_is_sound(store, outline, edit)))
            return bmci_trial_refuse(store, edit, error);
        if (!bmci_has_before(outline, edit)) {
            const bmci_members *members = &population->members[edit->draft->species];
            *cramped |= members->count[BMCI_NOW] + inserts > members->capacity ||
                        population->count[BMCI_NOW] + inserts > population->capacity;
        }
    }
    return BMC_OK;
}

/* Names the newborns, and sets the counts that the outcome's view gives. */
BMCI_INLINE void bmci_trial_close(bmc_store *store, bmci_outline outline)
{
    bmci_pending *pending = &store->pending;
    bmci_population *population = &store->population;
    if (!bmci_exchanges(outline, pending))
        return;
    population->count[BMCI_NEXT] +=
        bmci_insert_count(outline, pending) - bmci_remove_count(outline, pending);
    for (int32_t i = 0, born = 0; i < bmci_edit_count(outline, pending); i++) {
        bmci_edit *edit = &pending->edits[i];
        population->members[bmci_edit_species(outline, edit)].count[BMCI_NEXT] +=
            bmci_edit_sign(outline, edit);
        if (!bmci_has_before(outline, edit)) {
            bmci_name_newborn(store, born++, edit->draft);
            edit->slot = edit->draft->slot;
            population->records[edit->slot].edit = i;
        }
    }
}

/* Finds the neighbours of every after. A pair within the trial is a hit of its later edit. */
BMCI_INLINE bmc_status bmci_trial_search(bmc_store *store, bmci_outline outline, bmc_error *error)
{
    bmci_pending *pending = &store->pending;
    bmci_hits *hits = &pending->hits;
    hits->count = hits->run_count = 0;
    for (int32_t i = 0; i < bmci_edit_count(outline, pending); i++) {
        if (!bmci_has_after(outline, &pending->edits[i]))
            continue;
        const bmc_particle *after = pending->edits[i].draft;
        BMCI_TRY(bmci_search_untouched(store, outline.dimension, after, hits, error));
        for (int32_t j = 0; j < i; j++) {
            if (!bmci_has_after(outline, &pending->edits[j]))
                continue;
            const bmc_particle *other = pending->edits[j].draft;
            const double r2 =
                bmci_distance2(&store->box, outline.dimension, after->position, other->position);
            if (r2 < bmci_reach2(store, after->species)[other->species])
                BMCI_TRY(bmci_hits_add(hits, after, other, r2, true, true, error));
        }
    }
    return BMC_OK;
}

/* Does all that could fail in applying the trial. */
BMCI_INLINE bmc_status bmci_trial_prepare(bmc_store *store, bmci_outline outline, bmc_error *error)
{
    const bmci_pending *pending = &store->pending;
    const int64_t count = store->population.count[BMCI_NEXT];
    if (bmci_insert_count(outline, pending) && BMCI_UNLIKELY(count > store->max_particles))
        return bmci_population_require_below_cap(store, count, error);
    if (bmci_exchanges(outline, pending))
        BMCI_TRY(bmci_grid_follow(store, error));
    for (int32_t i = 0; store->population.grid.bins && i < bmci_edit_count(outline, pending); i++)
        if (bmci_has_after(outline, &pending->edits[i]))
            BMCI_TRY(bmci_grid_reserve(store, &store->population.grid, pending->edits[i].draft,
                                       pending->count, error));
    return BMC_OK;
}

BMCI_INLINE void bmci_trial_commit(bmc_store *store, bmci_outline outline)
{
    bmci_pending *pending = &store->pending;
    if (bmci_insert_count(outline, pending))
        bmci_claim_slots(store, bmci_insert_count(outline, pending));
    for (int32_t i = 0; i < bmci_edit_count(outline, pending); i++) {
        const bmci_edit *edit = &pending->edits[i];
        store->population.records[edit->slot].edit = BMCI_NONE;
        if (!bmci_has_before(outline, edit))
            bmci_population_add(store, outline.dimension, edit->draft);
        else if (!bmci_has_after(outline, edit))
            bmci_population_drop(store, outline.dimension, edit->slot);
        else
            bmci_population_update(store, outline.dimension, edit->draft);
    }
    store->version++;
    pending->count = pending->removes = pending->inserts = 0;
}

/* Drops the trial, at whatever stage it is. */
BMCI_INLINE void bmci_trial_discard(bmc_store *store, bmci_outline outline)
{
    bmci_pending *pending = &store->pending;
    bmci_population *population = &store->population;
    if (bmci_exchanges(outline, pending))
        population->count[BMCI_NEXT] = population->count[BMCI_NOW];
    for (int32_t i = 0; i < bmci_edit_count(outline, pending); i++) {
        const bmci_edit *edit = &pending->edits[i];
        /* An insertion that was never closed has no slot, and has changed no count. */
        if (!bmci_has_before(outline, edit) && edit->slot == BMCI_NONE)
            continue;
        population->records[edit->slot].edit = BMCI_NONE;
        if (bmci_edit_sign(outline, edit)) {
            bmci_members *members = &population->members[bmci_edit_species(outline, edit)];
            members->count[BMCI_NEXT] = members->count[BMCI_NOW];
        }
    }
    pending->count = pending->removes = pending->inserts = 0;
}

#endif
