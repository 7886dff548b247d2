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
        total += bmci_sum_of(hits->action + run->begin, count);
    }
    *sum = total;
    return BMCI_UNLIKELY(!(total > -INFINITY)) ? bmci_action_blame(action, hits, error) : BMC_OK;
}

/* Takes the befores' action from their tallies, where those tell all. */
BMCI_INLINE bool bmci_recall_befores(bmc_action *action)
{
    const bmci_pending *pending = &action->store->pending;
    double removed = 0;
    if (pending->count == 1 && pending->inserts == 0) {
        removed = action->tallies[pending->edits[0].slot].action;
    } else if (pending->count == 2 && pending->inserts == 0) {
        const bmci_tally *first = &action->tallies[pending->edits[0].slot];
        const bmci_tally *second = &action->tallies[pending->edits[1].slot];
        if (first->count > 1 || !(fabs(first->action) < BMCI_HUGE_ACTION))
            return false;
        const bool counted = (first->count == 1) & (first->slots == pending->edits[1].slot);
        removed = second->action + first->action * !counted;
    } else if (pending->count != pending->inserts) {
        return false;
    }
    action->removed = removed;
    return fabs(removed) < BMCI_HUGE_ACTION;
}

/* N_a N_b is bilinear, so each particle that comes or goes meets the mean of the two states. */
BMCI_INLINE double bmci_tail_change(const bmc_action *action)
{
    const bmc_store *store = action->store;
    double change = 0;
    for (int32_t i = 0; i < store->pending.count; i++) {
        const bmci_edit *edit = &store->pending.edits[i];
        const int sign = !edit->at[BMCI_NOW] - !edit->at[BMCI_NEXT];
        const bmci_pairing *pairings = bmci_pairings(action, bmci_edit_species(edit));
        double field = 0;
        for (int32_t species = 0; species < store->species_count; species++) {
            const int64_t *count = store->population.members[species].count;
            field += pairings[species].tail * (double)(count[BMCI_NOW] + count[BMCI_NEXT]);
        }
        change += 0.5 * sign * field;
    }
    return change;
}

/* The `change` of the pairs and tails in the pending trial, whose hits have been found. */
BMCI_INLINE bmc_status bmci_action_weigh(bmc_action *action, double *change, bmc_error *error)
{
    bmci_pending *pending = &action->store->pending;
    action->added = action->tail_change = 0;
    action->searched_old = false;
    BMCI_TRY(bmci_evaluate_hits(action, &pending->hits, 0, &action->added, error));
    if (action->added == INFINITY) {
        *change = INFINITY;
        return BMC_OK;
    }
    if (!bmci_recall_befores(action))
        BMCI_TRY(bmci_action_weigh_befores(action, error));
    if (pending->closed && action->has_tail)
        action->tail_change = bmci_tail_change(action);
    *change = action->added - action->removed + action->tail_change;
    return BMC_OK;
}

/* Does all that could fail in applying the pending trial: it finds the befores' neighbours. */
BMCI_INLINE bmc_status bmci_action_prepare(bmc_action *action, bmc_error *error)
{
    const bmci_pending *pending = &action->store->pending;
    if (BMCI_UNLIKELY(pending->hits.count > action->max_neighbours))
        BMCI_TRY(bmci_action_check_crowding(action, error));
    if (action->searched_old)
        return BMC_OK;
    action->old_hits.count = action->old_hits.run_count = 0;
    for (int32_t i = 0; i < pending->count; i++) {
        const bmci_edit *edit = &pending->edits[i];
        if (action->tallies[edit->slot].count > 1)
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

BMCI_INLINE void bmci_untally_old_hits(bmc_action *action)
{
    const bmci_hits *hits = &action->old_hits;
    bmci_tally *tallies = action->tallies;
    for (int32_t i = 0; i < hits->run_count; i++) {
        const bmci_run run = hits->runs[i];
        const int32_t slot = run.centre->slot;
        for (int32_t hit = run.begin; hit < run.end; hit++)
            bmci_tally_subtract(&tallies[hits->slot[hit]], slot, hits->action[hit]);
    }
    for (int32_t hit = 0; action->searched_old && hit < hits->count; hit++)
        if (fabs(hits->action[hit]) >= BMCI_HUGE_ACTION && tallies[hits->slot[hit]].count)
            tallies[hits->slot[hit]].action = NAN;
}

BMCI_INLINE void bmci_action_commit(bmc_action *action)
{
    const bmc_store *store = action->store;
    bmci_tally *tallies = action->tallies;
    for (int32_t i = 0; i < store->pending.count; i++) {
        const int32_t slot = store->pending.edits[i].slot;
        const bmci_tally old = tallies[slot];
        if (old.count == 1 && !action->searched_old &&
            store->population.records[old.slots].edit == BMCI_NONE)
            bmci_tally_subtract(&tallies[old.slots], slot, old.action);
        tallies[slot] = (bmci_tally){0};
    }
    bmci_untally_old_hits(action);
    bmci_tally_hits(tallies, &store->pending.hits);
    action->running += action->added - action->removed + action->tail_change;
    if (BMCI_UNLIKELY(!(fabs(action->removed) < BMCI_HUGE_ACTION)))
        action->running = NAN;
}

#endif
