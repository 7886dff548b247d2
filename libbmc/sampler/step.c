/* One trial, from the draw of a route to its acceptance. The loop is compiled once per dimension.
 */
#include "action/weigh.h"
#include "region/links.h"
#include "sampler/sampler.h"
#include "store/pending.h"

static BMCI_NOINLINE bmc_status blame_route(bmc_sampler *sampler, bmc_status status,
                                            bmc_error *error)
{
    bmci_pending *pending = &sampler->store->pending;
    const bmci_route *route = sampler->route;
    const bmc_status generator = bmci_rng_check(sampler->rng, error);
    if (pending->mistake.status != BMC_OK)
        status = bmc_error_set(error, pending->mistake.status, pending->mistake.message);
    bmc_error_clear(&pending->mistake);
    BMCI_TRY(generator);
    if (status == BMC_OK)
        status = bmci_fail(error, BMC_ERROR_CALLBACK,
                           "it removed %d, inserted %d and changed %d particles, but declares %d, "
                           "%d and %d",
                           pending->removes, pending->inserts,
                           pending->count - pending->removes - pending->inserts,
                           route->vtable.removes, route->vtable.inserts, route->vtable.changes);
    const bmc_status blamed = bmci_blame(error, status, "route", route->name);
    return error || status != BMC_ERROR_MEMORY ? blamed : status;
}

/* Rounding can put a draw just outside its own region, once in billions. More is a wrong density.
 */
static BMCI_NOINLINE bmc_status note_impossible(bmc_sampler *sampler, bmc_error *error)
{
    bmci_route_counts *counts = &sampler->counts[sampler->route->index];
    if (sampler->waiting || ++counts->impossible <= 8 + counts->trials / 10000)
        return BMC_OK;
    return bmci_fail(error, BMC_ERROR_CALLBACK,
                     "route '%s' keeps proposing trials to which it gives a density of 0",
                     sampler->route->name);
}

static BMCI_NOINLINE bmc_status reserve_slots(bmc_sampler *sampler, bmc_error *error)
{
    bmc_store *store = sampler->store;
    BMCI_TRY(bmci_trial_reserve(store, error));
    bmc_status status =
        bmci_population_extend(store, &sampler->action->tallies, &sampler->action->tally_capacity,
                               sizeof(bmci_tally), error);
    for (int32_t i = 0; i < store->bonds_count && status == BMC_OK; i++)
        status = bmci_population_extend(store, &store->bonds[i]->nodes,
                                        &store->bonds[i]->node_capacity, sizeof(bmci_node), error);
    /* A rebuild brings all tables to one size again. */
    if (status != BMC_OK)
        bmci_store_revise(store);
    return status;
}

BMCI_INLINE bmc_status draw_trial(bmc_sampler *sampler, int32_t dimension, bmc_error *error)
{
    bmc_store *store = sampler->store;
    bmci_pending *pending = &store->pending;
    const bmci_route *route = sampler->route;
    pending->open = true;
    pending->vacant = true;
    const bmc_status status = route->vtable.propose(
        route->data, &pending->views[BMCI_NOW], sampler->rng, &pending->trials[BMCI_NOW], error);
    pending->open = false;
    if (BMCI_UNLIKELY(status | pending->mistake.status | sampler->rng->failed))
        return blame_route(sampler, status, error);
    if (pending->count == 0)
        return BMC_OK;
    pending->vacant = false;
    if (BMCI_UNLIKELY(!bmci_route_fits(route, pending, BMCI_NOW)))
        return blame_route(sampler, BMC_OK, error);
    bool cramped = false;
    const bmc_status unsound = bmci_trial_check(store, dimension, &cramped, error);
    if (BMCI_UNLIKELY(unsound))
        return blame_route(sampler, unsound, error);
    if (BMCI_UNLIKELY(cramped))
        BMCI_TRY(reserve_slots(sampler, error));
    bmci_trial_close(store);
    return BMC_OK;
}

/* Fills in the odds. It stops as soon as the trial is lost, and says in `possible` if it is not. */
BMCI_INLINE bmc_status weigh_trial(bmc_sampler *sampler, int32_t dimension, bool *possible,
                                   bmc_error *error)
{
    bmc_store *store = sampler->store;
    bmci_odds *odds = &sampler->odds;
    *odds = (bmci_odds){0};
    BMCI_TRY(draw_trial(sampler, dimension, error));
    if (store->pending.count == 0)
        return BMC_OK;
    BMCI_TRY(bmci_trial_search(store, dimension, error));
    BMCI_TRY(bmci_action_weigh(sampler->action, &odds->change, error));
    if (odds->change == INFINITY && !sampler->waiting)
        return BMC_OK;
    for (int32_t i = 0; i < store->bonds_count; i++)
        BMCI_TRY(bmci_bonds_weigh(store->bonds[i], error));
    if (odds->change == INFINITY)
        return BMC_OK;
    BMCI_TRY(bmci_sum_densities(store, sampler->route, odds, error));
    if (BMCI_UNLIKELY(odds->density[BMCI_NOW] == 0))
        return note_impossible(sampler, error);
    if (odds->density[BMCI_NEXT] == 0)
        return BMC_OK;
    if (sampler->action->term_count)
        BMCI_TRY(bmci_terms_propose(sampler->action, &odds->change, error));
    *possible = odds->change < INFINITY;
    return BMC_OK;
}

/* Gives `status`, or else that of the terms. */
BMCI_INLINE bmc_status drop_trial(bmc_sampler *sampler, bmc_status status, bmc_error *error)
{
    bmc_store *store = sampler->store;
    if (sampler->action->proposed) {
        const bmc_status told = bmci_terms_settle(sampler->action, false, status ? NULL : error);
        status = status ? status : told;
    }
    for (int32_t i = 0; i < store->bonds_count; i++)
        bmci_bonds_discard(store->bonds[i]);
    bmci_trial_discard(store);
    return status;
}

BMCI_INLINE bmc_status prepare_trial(bmc_sampler *sampler, bmc_error *error)
{
    bmc_store *store = sampler->store;
    BMCI_TRY(bmci_trial_prepare(store, error));
    BMCI_TRY(bmci_action_prepare(sampler->action, error));
    for (int32_t i = 0; i < store->bonds_count; i++)
        BMCI_TRY(bmci_bonds_prepare(store->bonds[i], error));
    return BMC_OK;
}

/* Applies a prepared trial, whatever the terms say. */
BMCI_INLINE bmc_status apply_trial(bmc_sampler *sampler, int32_t dimension, bmc_error *error)
{
    bmc_store *store = sampler->store;
    const bmc_status status =
        sampler->action->proposed ? bmci_terms_settle(sampler->action, true, error) : BMC_OK;
    bmci_action_commit(sampler->action);
    for (int32_t i = 0; i < store->bonds_count; i++)
        bmci_bonds_commit(store->bonds[i]);
    bmci_trial_commit(store, dimension);
    return status;
}

BMCI_INLINE bmc_status record_row(bmc_sampler *sampler, bool accepted, bmc_error *error)
{
    const bmc_action *action = sampler->action;
    if (sampler->observable_count || action->term_count || BMCI_UNLIKELY(isnan(action->running))) {
        BMCI_TRY(bmci_sampler_measure(sampler, error));
        const int64_t columns = BMCI_BUILT_IN_OBSERVABLES + sampler->observable_count;
        memcpy(sampler->rows + columns * sampler->row_count++, sampler->values,
               columns * sizeof(double));
        return BMC_OK;
    }
    double *row = sampler->rows + BMCI_BUILT_IN_OBSERVABLES * sampler->row_count++;
    if (accepted || row == sampler->rows) {
        bmci_measure_counts(sampler->store, row);
        row[BMC_OBSERVABLE_ACTION] = action->running;
    } else {
        for (int i = 0; i < BMCI_BUILT_IN_OBSERVABLES; i++)
            row[i] = row[i - BMCI_BUILT_IN_OBSERVABLES];
    }
    return BMC_OK;
}

/* A trial that fails before it is settled is dropped, and does not count. */
BMCI_INLINE bmc_status make_trial(bmc_sampler *sampler, int32_t dimension, bmci_mode mode,
                                  int64_t *made, bmc_error *error)
{
    bmc_store *store = sampler->store;
    const bmci_route *route = sampler->route =
        bmci_registry_draw(sampler->registry, sampler->directions, bmc_rng_uniform(sampler->rng));
    const double uniform = bmc_rng_uniform(sampler->rng);
    bool possible = false;
    bmc_status status = weigh_trial(sampler, dimension, &possible, error);
    const bool accepted = possible && bmci_accepts(store, &sampler->odds, uniform);
    if (accepted)
        status = prepare_trial(sampler, error);
    if (BMCI_UNLIKELY(status != BMC_OK))
        return drop_trial(sampler, status, error);
    if (BMCI_UNLIKELY(sampler->step != NULL)) {
        bmci_sampler_describe(sampler, sampler->step);
        sampler->step->accepted = accepted;
    }
    if (mode == BMCI_TUNING)
        bmci_tuner_note(&sampler->tuner, sampler->registry, route, &sampler->odds, accepted);
    bmci_route_counts *counts = &sampler->counts[route->index];
    counts->trials++;
    ++*made;
    if (accepted) {
        counts->accepted++;
        status = apply_trial(sampler, dimension, error);
    } else {
        counts->empty += store->pending.vacant;
        sampler->directions[route->move] ^= sampler->registry->moves[route->move].lifted;
        status = drop_trial(sampler, BMC_OK, error);
    }
    if (mode == BMCI_MEASURING && (status == BMC_OK || status == BMC_STOP))
        BMCI_TRY(record_row(sampler, accepted, error));
    return status;
}

BMCI_INLINE bmc_status make_trials(bmc_sampler *sampler, int32_t dimension, bmci_mode mode,
                                   int64_t trials, int64_t *made, bmc_error *error)
{
    int64_t count = 0;
    bmc_status status = BMC_OK;
    while (count < trials && status == BMC_OK)
        status = make_trial(sampler, dimension, mode, &count, error);
    *made = count;
    return status;
}

bmc_status bmci_sampler_advance(bmc_sampler *sampler, bmci_mode mode, int64_t trials, int64_t *made,
                                bmc_error *error)
{
    sampler->store->pending.rng = sampler->rng;
    switch (sampler->store->box.dimension) {
    case 1:
        return make_trials(sampler, 1, mode, trials, made, error);
    case 2:
        return make_trials(sampler, 2, mode, trials, made, error);
    case 3:
        return make_trials(sampler, 3, mode, trials, made, error);
    default:
        return make_trials(sampler, 4, mode, trials, made, error);
    }
}

bmc_status bmci_sampler_weigh(bmc_sampler *sampler, const bmci_route *route, bmc_error *error)
{
    sampler->route = route;
    sampler->store->pending.rng = sampler->rng;
    return weigh_trial(sampler, sampler->store->box.dimension, &(bool){false}, error);
}

bmc_status bmci_sampler_settle(bmc_sampler *sampler, bool accept, bmc_error *error)
{
    const bmc_status status = accept ? prepare_trial(sampler, error) : BMC_OK;
    if (!accept || status != BMC_OK)
        return drop_trial(sampler, status, error);
    return apply_trial(sampler, sampler->store->box.dimension, error);
}
