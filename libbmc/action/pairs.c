/* Sums of pair potentials, beyond the short cuts that weigh.h takes. */
#include "action/weigh.h"

static bmc_status evaluate_general(const bmc_store *store, const bmc_potential *potential,
                                   bmci_hits *hits, const bmci_run *run, bmc_error *error)
{
    for (int32_t first = run->begin; first < run->end; first += BMCI_BATCH) {
        const int32_t count = BMCI_MIN(run->end - first, BMCI_BATCH);
        const bmc_particle *others[BMCI_BATCH];
        double separations[BMCI_BATCH][BMC_MAX_DIMENSION];
        for (int32_t i = 0; i < count; i++) {
            others[i] = bmci_hit_particle(store, run, hits->slot[first + i]);
            bmc_store_separation(store, run->centre, others[i], separations[i]);
        }
        const bmc_status status =
            potential->vtable.general(potential->data, run->centre, count, others, separations[0],
                                      hits->action + first, error);
        if (status != BMC_OK)
            return bmci_blame(error, status, "potential", potential->name);
    }
    return BMC_OK;
}

BMCI_NOINLINE bmc_status bmci_action_evaluate_run(const bmc_action *action, bmci_hits *hits,
                                                  const bmci_run *run, bmc_error *error)
{
    const bmci_pairing *pairing = &bmci_pairings(action, run->centre->species)[run->species];
    if (pairing->radial)
        return bmc_potential_evaluate(pairing->potential, run->end - run->begin,
                                      hits->r2 + run->begin, hits->action + run->begin, error);
    if (pairing->potential)
        BMCI_TRY(evaluate_general(action->store, pairing->potential, hits, run, error));
    if (pairing->cutoff2 < bmci_reach2(action->store, run->centre->species)[run->species])
        for (int32_t hit = run->begin; hit < run->end; hit++)
            hits->action[hit] = hits->r2[hit] < pairing->cutoff2 ? hits->action[hit] : 0;
    return BMC_OK;
}

BMCI_NOINLINE bmc_status bmci_action_blame(const bmc_action *action, const bmci_hits *hits,
                                           bmc_error *error)
{
    for (int32_t i = 0; i < hits->run_count; i++) {
        const bmci_run *run = &hits->runs[i];
        const bmci_pairing *pairing = &bmci_pairings(action, run->centre->species)[run->species];
        BMCI_TRY(bmci_potential_check(pairing->potential, run->end - run->begin,
                                      hits->r2 + run->begin, hits->action + run->begin, error));
    }
    return bmci_fail(error, BMC_ERROR_CALLBACK, "the pair potentials add up to -inf");
}

BMCI_NOINLINE bmc_status bmci_action_evaluate(const bmc_action *action, bmci_hits *hits,
                                              int32_t first, double *sum, bmc_error *error)
{
    return bmci_evaluate_hits(action, hits, first, sum, error);
}

BMCI_NOINLINE bmc_status bmci_action_search_old(bmc_action *action, const bmc_particle *before,
                                                double *sum, bmc_error *error)
{
    const int32_t first = action->old_hits.run_count;
    BMCI_TRY(bmci_search_cells(action->store, before, true, &action->old_hits, error));
    return bmci_action_evaluate(action, &action->old_hits, first, sum, error);
}

/* The action of the pairs among the befores. */
static bmc_status weigh_among_befores(bmc_action *action, double *sum, bmc_error *error)
{
    const bmc_store *store = action->store;
    bmci_hits *hits = &action->old_hits;
    hits->count = hits->run_count = 0;
    for (int32_t i = 1; i < store->pending.count; i++) {
        const bmc_particle *first = store->pending.edits[i].at[BMCI_NOW];
        for (int32_t j = 0; first && j < i; j++) {
            const bmc_particle *second = store->pending.edits[j].at[BMCI_NOW];
            if (!second)
                continue;
            const double r2 = bmci_distance2(&store->box, store->box.dimension, first->position,
                                             second->position);
            if (r2 < bmci_reach2(store, first->species)[second->species])
                BMCI_TRY(bmci_hits_add(hits, first, second, r2, false, true, error));
        }
    }
    return bmci_action_evaluate(action, hits, 0, sum, error);
}

/* Adds the action of the befores with all other particles, from a search. */
static bmc_status search_all_old(bmc_action *action, double *sum, bmc_error *error)
{
    const bmci_pending *pending = &action->store->pending;
    action->searched_old = true;
    action->old_hits.count = action->old_hits.run_count = 0;
    for (int32_t i = 0; i < pending->count; i++)
        if (pending->edits[i].at[BMCI_NOW])
            BMCI_TRY(bmci_action_search_old(action, pending->edits[i].at[BMCI_NOW], sum, error));
    return BMC_OK;
}

/* The sum of the befores' tallies; NaN if one is too large to trust. */
static double sum_tallies(const bmc_action *action)
{
    const bmci_pending *pending = &action->store->pending;
    double sum = 0;
    for (int32_t i = 0; i < pending->count; i++) {
        const double own = action->tallies[pending->edits[i].slot].action;
        sum += fabs(own) < BMCI_HUGE_ACTION ? own : (double)NAN;
    }
    return sum;
}

BMCI_NOINLINE bmc_status bmci_action_weigh_befores(bmc_action *action, bmc_error *error)
{
    const double tallied = sum_tallies(action);
    action->removed = 0;
    BMCI_TRY(weigh_among_befores(action, &action->removed, error));
    if (isnan(tallied))
        return search_all_old(action, &action->removed, error);
    action->removed = tallied - action->removed;
    return BMC_OK;
}

static int64_t count_overlaps(const bmci_hits *hits)
{
    int64_t count = 0;
    for (int32_t hit = 0; hit < hits->count; hit++)
        count += hits->action[hit] == INFINITY;
    return count;
}

/* Among states of weight zero any rule is right. Never adding an overlap lets a start
 * work loose. */
BMCI_NOINLINE bmc_status bmci_action_weigh_overlap(bmc_action *action, double *change,
                                                   bmc_error *error)
{
    *change = INFINITY;
    if (!isnan(sum_tallies(action)))
        return BMC_OK;
    action->removed = 0;
    BMCI_TRY(weigh_among_befores(action, &action->removed, error));
    int64_t relief =
        count_overlaps(&action->old_hits) - count_overlaps(&action->store->pending.hits);
    BMCI_TRY(search_all_old(action, &action->removed, error));
    relief += count_overlaps(&action->old_hits);
    if (relief >= 0)
        *change = relief > 0 ? -(double)INFINITY : 0;
    return BMC_OK;
}

BMCI_NOINLINE void bmci_action_untally_old(bmc_action *action)
{
    const bmci_hits *hits = &action->old_hits;
    bmci_tally *tallies = action->tallies;
    for (int32_t i = 0; i < hits->run_count; i++) {
        const bmci_run run = hits->runs[i];
        const int32_t slot = run.centre->slot;
        for (int32_t hit = run.begin; hit < run.end; hit++)
            bmci_tally_subtract(&tallies[hits->slot[hit]], slot, hits->action[hit]);
    }
    if (!action->searched_old)
        return;
    for (int32_t hit = 0; hit < hits->count; hit++)
        if (fabs(hits->action[hit]) >= BMCI_HUGE_ACTION && tallies[hits->slot[hit]].count)
            tallies[hits->slot[hit]].action = NAN;
    if (!(fabs(action->removed) < BMCI_HUGE_ACTION))
        action->running = NAN;
}

BMCI_NOINLINE bmc_status bmci_action_check_crowding(const bmc_action *action, bmc_error *error)
{
    const bmci_hits *hits = &action->store->pending.hits;
    int64_t count = 0;
    for (int32_t i = 0; i < hits->run_count; i++) {
        const bmci_run *run = &hits->runs[i];
        count = (i && run[-1].centre == run->centre ? count : 0) + run->end - run->begin;
        if (count > action->max_neighbours)
            return bmci_fail(error, BMC_ERROR_LIMIT,
                             "a particle has more than the cap of %" PRId64
                             " others in range: is the action bounded below? "
                             "bmc_action_set_max_neighbours() raises the cap",
                             action->max_neighbours);
    }
    return BMC_OK;
}

static bmc_status sum_pairs_with(bmc_action *action, bmci_hits *hits, bmci_tally *tallies,
                                 double *sum, bmc_error *error)
{
    const bmc_store *store = action->store;
    for (int32_t slot = 0; slot < store->population.used; slot++) {
        const bmc_particle *particle = &store->population.records[slot].particle;
        if (particle->species == BMCI_NONE)
            continue;
        BMCI_TRY(bmci_search_store(store, particle, slot, hits, error));
        BMCI_TRY(bmci_action_evaluate(action, hits, 0, sum, error));
        if (tallies)
            bmci_tally_hits(tallies, hits);
    }
    return BMC_OK;
}

bmc_status bmci_action_sum_pairs(bmc_action *action, bmci_tally *tallies, double *sum,
                                 bmc_error *error)
{
    bmci_hits hits = {0};
    *sum = 0;
    const bmc_status status = sum_pairs_with(action, &hits, tallies, sum, error);
    bmci_hits_free(&hits);
    return status;
}
