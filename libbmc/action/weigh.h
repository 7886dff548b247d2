/* The pair action's part in a trial. */
#ifndef BMCI_WEIGH_H
#define BMCI_WEIGH_H

#include "action/action.h"
#include "store/near.h"

BMCI_INLINE const bmci_pairing *bmci_pairings(const bmc_action *action, int32_t species)
{
    return action->pairings + (int64_t)species * action->store->species_count;
}

BMCI_INLINE double bmci_sum_of(const double *values, int32_t count)
{
    double sum = 0;
    int32_t i = 0;
    if (count >= 8) {
        double parts[8] = {0};
        for (; i + 8 <= count; i += 8)
            for (int lane = 0; lane < 8; lane++)
                parts[lane] += values[i + lane];
        sum = ((parts[0] + parts[2]) + (parts[4] + parts[6])) +
              ((parts[1] + parts[3]) + (parts[5] + parts[7]));
    }
    for (; i < count; i++)
        sum += values[i];
    return sum;
}

BMCI_INLINE bmc_status bmci_evaluate_hits(const bmc_action *action, bmci_hits *hits, int32_t first,
                                          double *sum, bmc_error *error)
{
    double total = *sum;
    for (int32_t i = first; i < hits->run_count; i++) {
        const bmci_run *run = &hits->runs[i];
        const bmci_pairing *pairing = &bmci_pairings(action, run->centre->species)[run->species];
        const int32_t count = run->end - run->begin;
        if (pairing->radial &&
            pairing->cutoff2 == bmci_reach2(action->store, run->centre->species)[run->species]) {
            const bmc_status status = pairing->radial(pairing->data, count, hits->r2 + run->begin,
                                                      hits->action + run->begin, error);
            if (BMCI_UNLIKELY(status != BMC_OK))
                return bmci_blame(error, status, "potential", pairing->potential->name);
        } else {
            BMCI_TRY(bmci_action_evaluate_run(action, hits, run, error));
        }
        total +=
            count == 1 ? hits->action[run->begin] : bmci_sum_of(hits->action + run->begin, count);
    }
    *sum = total;
    return BMCI_UNLIKELY(!(total > -INFINITY)) ? bmci_action_blame(action, hits, error) : BMC_OK;
}

/* Takes the befores' action from their tallies, where those tell all. */
BMCI_INLINE bool bmci_recall_befores(bmc_action *action, bmci_outline outline)
{
    const bmci_pending *pending = &action->store->pending;
    const int32_t count = bmci_edit_count(outline, pending),
                  inserts = bmci_insert_count(outline, pending);
    double removed = 0;
    if (count == 1 && inserts == 0) {
        removed = action->tallies[pending->edits[0].slot].action;
    } else if (count == 2 && inserts == 0) {
        const bmci_tally *first = &action->tallies[pending->edits[0].slot];
        const bmci_tally *second = &action->tallies[pending->edits[1].slot];
        if (first->count > 1 || !(fabs(first->action) < BMCI_HUGE_ACTION))
            return false;
        const bool counted = (first->count == 1) & (first->slots == pending->edits[1].slot);
        removed = second->action + first->action * !counted;
    } else if (count != inserts) {
        return false;
    }
    action->removed = removed;
    return fabs(removed) < BMCI_HUGE_ACTION;
}

/* N_a N_b is bilinear, so each particle that comes or goes meets the mean of the two states. */
BMCI_INLINE double bmci_tail_change(const bmc_action *action, bmci_outline outline)
{
    const bmc_store *store = action->store;
    if (!bmci_exchanges(outline, &store->pending) || !action->has_tail)
        return 0;
    double change = 0;
    for (int32_t species = 0; species < store->species_count; species++) {
        const int64_t *count = store->population.members[species].count;
        double tail = 0;
        for (int32_t i = 0; i < bmci_edit_count(outline, &store->pending); i++) {
            const bmci_edit *edit = &store->pending.edits[i];
            tail += bmci_edit_sign(outline, edit) *
                    bmci_pairings(action, bmci_edit_species(outline, edit))[species].tail;
        }
        change += tail * (double)(count[BMCI_NOW] + count[BMCI_NEXT]);
    }
    return change / 2;
}

/* Whether no particle of the pending trial has a neighbour, before it or after it. Such a trial
 * changes neither the tallies nor any bond. */
BMCI_INLINE bool bmci_trial_is_lonely(const bmc_action *action, bmci_outline outline)
{
    const bmci_pending *pending = &action->store->pending;
    int32_t neighbours = pending->hits.count;
    for (int32_t i = 0; i < bmci_edit_count(outline, pending); i++)
        if (bmci_has_before(outline, &pending->edits[i]))
            neighbours |= action->tallies[pending->edits[i].slot].count;
    return neighbours == 0;
}

/* The `change` of the pairs and tails in the pending trial, whose hits have been found. */
BMCI_INLINE bmc_status bmci_action_weigh(bmc_action *action, bmci_outline outline, bool lonely,
                                         double *change, bmc_error *error)
{
    action->change = bmci_tail_change(action, outline);
    if (!lonely) {
        double added = 0;
        action->searched_old = false;
        if (outline.has_after || !outline.count)
            BMCI_TRY(bmci_evaluate_hits(action, &action->store->pending.hits, 0, &added, error));
        if (added == INFINITY)
            return bmci_action_weigh_overlap(action, change, error);
        if (!bmci_recall_befores(action, outline))
            BMCI_TRY(bmci_action_weigh_befores(action, error));
        action->change += added - action->removed;
    }
    *change = action->change;
    return BMC_OK;
}

/* Does all that could fail in applying the pending trial: it finds the befores' neighbours. */
BMCI_INLINE bmc_status bmci_action_prepare(bmc_action *action, bmci_outline outline,
                                           bmc_error *error)
{
    const bmci_pending *pending = &action->store->pending;
    if (BMCI_UNLIKELY(pending->hits.count > action->max_neighbours))
        BMCI_TRY(bmci_action_check_crowding(action, error));
    if (BMCI_UNLIKELY(action->searched_old))
        return BMC_OK;
    action->old_hits.count = action->old_hits.run_count = 0;
    for (int32_t i = 0; i < bmci_edit_count(outline, pending); i++) {
        const bmci_edit *edit = &pending->edits[i];
        if (bmci_has_before(outline, edit) && action->tallies[edit->slot].count > 1)
            BMCI_TRY(bmci_action_search_old(action, edit->at[BMCI_NOW], &(double){0}, error));
    }
    return BMC_OK;
}

BMCI_INLINE void bmci_tally_add(bmci_tally *tally, int32_t slot, double action)
{
    tally->action += action;
    tally->count++;
    tally->slots ^= slot;
}

BMCI_INLINE void bmci_tally_subtract(bmci_tally *tally, int32_t slot, double action)
{
    tally->action -= action;
    tally->slots ^= slot;
    if (--tally->count == 0)
        tally->action = 0;
}

/* Enters each hit in the tallies of both its particles. */
BMCI_INLINE void bmci_tally_hits(bmci_tally *tallies, const bmci_hits *hits)
{
    for (int32_t i = 0; i < hits->run_count; i++) {
        const bmci_run run = hits->runs[i];
        const int32_t slot = run.centre->slot;
        bmci_tally own = tallies[slot];
        for (int32_t hit = run.begin; hit < run.end; hit++) {
            bmci_tally_add(&tallies[hits->slot[hit]], slot, hits->action[hit]);
            bmci_tally_add(&own, hits->slot[hit], hits->action[hit]);
        }
        tallies[slot] = own;
    }
}

BMCI_INLINE void bmci_action_commit(bmc_action *action, bmci_outline outline, bool lonely)
{
    const bmc_store *store = action->store;
    bmci_tally *tallies = action->tallies;
    action->running += action->change;
    if (lonely)
        return;
    for (int32_t i = 0; i < bmci_edit_count(outline, &store->pending); i++) {
        const bmci_edit *edit = &store->pending.edits[i];
        if (!bmci_has_before(outline, edit))
            continue;
        const bmci_tally old = tallies[edit->slot];
        if (old.count == 1 && !action->searched_old &&
            (outline.count == 1 || store->population.records[old.slots].edit == BMCI_NONE))
            bmci_tally_subtract(&tallies[old.slots], edit->slot, old.action);
        tallies[edit->slot] = (bmci_tally){0};
    }
    if (action->old_hits.count | action->searched_old)
        bmci_action_untally_old(action);
    if (outline.has_after || !outline.count)
        bmci_tally_hits(tallies, &store->pending.hits);
}

#endif
