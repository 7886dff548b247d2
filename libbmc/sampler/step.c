/* One trial, from the draw of a route to its acceptance. What follows the proposal is compiled
 * once for each common outline. */
#include "action/weigh.h"
#include "region/links.h"
#include "sampler/prefetch.h"
#include "store/pending.h"

static BMCI_NOINLINE bmc_status blame_route(bmc_sampler *sampler, bmc_status status,
                                            bmc_error *error)
{
    bmci_pending *pending = &sampler->store->pending;
    const bmci_route *route = sampler->route;
    /* Whatever else the route reports came after the mistake, and most likely of it. */
    if (pending->mistake.status == BMC_ERROR_MEMORY)
        bmc_error_clear(error);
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
    return bmci_blame(error, status, "route", route->name);
}

/* Rounding can put a draw just outside its own region, once in billions. More is a
 * wrong density. */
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

BMCI_INLINE bmc_status propose_trial(bmc_sampler *sampler, const bmci_route *route,
                                     bmc_error *error)
{
    bmci_pending *pending = &sampler->store->pending;
    sampler->route = route;
    sampler->odds = (bmci_odds){0};
    pending->open = pending->vacant = true;
    const bmc_status status = route->vtable.propose(
        route->data, &pending->views[BMCI_NOW], sampler->rng, &pending->trials[BMCI_NOW], error);
    pending->open = false;
    if (BMCI_UNLIKELY(status | pending->mistake.status | sampler->rng->failed))
        return blame_route(sampler, status, error);
    return BMC_OK;
}

BMCI_INLINE bool has_outline(const bmc_sampler *sampler, bmci_outline outline)
{
    const bmci_pending *pending = &sampler->store->pending;
    if (!outline.count)
        return bmci_route_fits(sampler->route, pending, BMCI_NOW);
    return pending->count == outline.count &&
           pending->inserts == bmci_insert_count(outline, pending) &&
           pending->removes == bmci_remove_count(outline, pending);
}

/* Checks a trial that has edits, and finds its neighbours. */
BMCI_INLINE bmc_status survey_trial(bmc_sampler *sampler, bmci_outline outline, bmc_error *error)
{
    bmc_store *store = sampler->store;
    if (BMCI_UNLIKELY(!has_outline(sampler, outline)))
        return blame_route(sampler, BMC_OK, error);
    bool cramped = false;
    const bmc_status unsound = bmci_trial_check(store, outline, &cramped, error);
    if (BMCI_UNLIKELY(unsound))
        return blame_route(sampler, unsound, error);
    if (BMCI_UNLIKELY(cramped))
        BMCI_TRY(reserve_slots(sampler, error));
    if (BMCI_UNLIKELY(bmci_outgrows_cache(store)))
        bmci_prefetch_trial(sampler, outline);
    bmci_trial_close(store, outline);
    return bmci_trial_search(store, outline, error);
}

/* Fills in the odds. It stops as soon as the trial is lost, and says in `possible` if it is not. */
BMCI_INLINE bmc_status weigh_trial(bmc_sampler *sampler, bmci_outline outline, bool lonely,
                                   bool *possible, bmc_error *error)
{
    bmc_store *store = sampler->store;
    bmci_odds *odds = &sampler->odds;
    BMCI_TRY(bmci_action_weigh(sampler->action, outline, lonely, &odds->change, error));
    if (!lonely) {
        if (odds->change == INFINITY && !sampler->waiting)
            return BMC_OK;
        for (int32_t i = 0; i < store->bonds_count; i++)
            BMCI_TRY(bmci_bonds_weigh(store->bonds[i], outline, error));
        if (!outline.count && odds->change == INFINITY)
            return BMC_OK;
    }
    BMCI_TRY(bmci_sum_densities(store, outline, sampler->route, BMCI_NOW, odds, error));
    BMCI_TRY(bmci_sum_densities(store, outline, sampler->route, BMCI_NEXT, odds, error));
    if (BMCI_UNLIKELY(odds->density[BMCI_NOW] == 0))
        return note_impossible(sampler, error);
    *possible = odds->density[BMCI_NEXT] > 0;
    if (BMCI_UNLIKELY(sampler->action->term_count) && *possible) {
        BMCI_TRY(bmci_terms_propose(sampler->action, &odds->change, error));
        *possible = odds->change < INFINITY;
    }
    return BMC_OK;
}

/* Gives `status`, or else that of the terms. */
BMCI_INLINE bmc_status drop_trial(bmc_sampler *sampler, bmci_outline outline, bool lonely,
                                  bmc_status status, bmc_error *error)
{
    bmc_store *store = sampler->store;
    if (BMCI_UNLIKELY(sampler->action->proposed)) {
        const bmc_status told = bmci_terms_settle(sampler->action, false, status ? NULL : error);
        status = status ? status : told;
    }
    for (int32_t i = 0; !lonely && i < store->bonds_count; i++)
        bmci_bonds_discard(store->bonds[i]);
    bmci_trial_discard(store, outline);
    return status;
}

static BMCI_NOINLINE bmc_status drop_any_trial(bmc_sampler *sampler, bmc_status status,
                                               bmc_error *error)
{
    return drop_trial(sampler, bmci_any_outline(sampler->store), false, status, error);
}

BMCI_INLINE bmc_status prepare_trial(bmc_sampler *sampler, bmci_outline outline, bool lonely,
                                     bmc_error *error)
{
    bmc_store *store = sampler->store;
    BMCI_TRY(bmci_trial_prepare(store, outline, error));
    if (lonely)
        return BMC_OK;
    BMCI_TRY(bmci_action_prepare(sampler->action, outline, error));
    for (int32_t i = 0; (outline.has_after || !outline.count) && i < store->bonds_count; i++)
        BMCI_TRY(bmci_bonds_prepare(store->bonds[i], error));
    return BMC_OK;
}

/* Applies a prepared trial, whatever the terms say. */
BMCI_INLINE bmc_status apply_trial(bmc_sampler *sampler, bmci_outline outline, bool lonely,
                                   bmc_error *error)
{
    bmc_store *store = sampler->store;
    const bmc_status status = BMCI_UNLIKELY(sampler->action->proposed)
                                  ? bmci_terms_settle(sampler->action, true, error)
                                  : BMC_OK;
    bmci_action_commit(sampler->action, outline, lonely);
    for (int32_t i = 0; !lonely && i < store->bonds_count; i++)
        bmci_bonds_commit(store->bonds[i]);
    bmci_trial_commit(store, outline);
    return status;
}

/* A particle with a lower pair action than this counts as held in a well. */
static const double holding_action = -2;

/* Lets those who watch each trial see it, before it is settled. */
static BMCI_NOINLINE void show_trial(bmc_sampler *sampler, bool accepted)
{
    if (sampler->step) {
        bmci_sampler_describe(sampler, sampler->step);
        sampler->step->accepted = accepted;
    } else {
        const bmci_pending *pending = &sampler->store->pending;
        const bool held = pending->count > 0 &&
                          sampler->action->tallies[pending->edits[0].slot].action < holding_action;
        bmci_tuner_note(&sampler->tuner, sampler->registry, sampler->route, &sampler->odds, held,
                        accepted);
    }
}

/* Counts a trial that has been decided. A lifted move turns round on a rejection. */
BMCI_INLINE void count_trial(bmc_sampler *sampler, bool accepted)
{
    const bmci_route *route = sampler->route;
    if (BMCI_UNLIKELY(sampler->watched))
        show_trial(sampler, accepted);
    sampler->made++;
    sampler->counts[route->index].trials++;
    if (accepted)
        sampler->counts[route->index].accepted++;
    else
        sampler->directions[route->move] ^= sampler->registry->moves[route->move].lifted;
}

/* Keeps the built-in observables up with an accepted trial. */
BMCI_INLINE void update_row(bmc_sampler *sampler, bmci_outline outline, bool lonely)
{
    if (!outline.count || outline.has_before != outline.has_after)
        bmci_measure_particles(sampler->store, sampler->latest);
    if (!lonely)
        bmci_measure_pairs(sampler->store, sampler->latest);
    sampler->latest[BMC_OBSERVABLE_ACTION] = sampler->action->running;
}

BMCI_INLINE bmc_status decide_trial(bmc_sampler *sampler, bmci_outline outline, bool lonely,
                                    double uniform, bmc_error *error)
{
    bool possible = false;
    bmc_status status = weigh_trial(sampler, outline, lonely, &possible, error);
    if (BMCI_UNLIKELY(status != BMC_OK))
        return drop_any_trial(sampler, status, error);
    if (!possible || !bmci_accepts(sampler->store, outline, &sampler->odds, uniform)) {
        count_trial(sampler, false);
        return drop_trial(sampler, outline, lonely, BMC_OK, error);
    }
    status = prepare_trial(sampler, outline, lonely, error);
    if (BMCI_UNLIKELY(status != BMC_OK))
        return drop_any_trial(sampler, status, error);
    count_trial(sampler, true);
    status = apply_trial(sampler, outline, lonely, error);
    update_row(sampler, outline, lonely);
    return status;
}

/* Takes a proposed trial to its end. One that fails before it is decided does not count. */
BMCI_INLINE bmc_status finish_trial(bmc_sampler *sampler, bmci_outline outline, double uniform,
                                    bmc_error *error)
{
    const bmc_status status = survey_trial(sampler, outline, error);
    if (BMCI_UNLIKELY(status != BMC_OK))
        return drop_any_trial(sampler, status, error);
    if (outline.count && (outline.count == 1 || outline.has_before != outline.has_after) &&
        bmci_trial_is_lonely(sampler->action, outline))
        return decide_trial(sampler, outline, true, uniform, error);
    return decide_trial(sampler, outline, false, uniform, error);
}

typedef bmc_status trial_finisher(bmc_sampler *sampler, double uniform, bmc_error *error);

#define DEFINE_FINISHER(name, ...)                                                                 \
    static bmc_status name(bmc_sampler *sampler, double uniform, bmc_error *error)                 \
    {                                                                                              \
        return finish_trial(sampler, __VA_ARGS__, uniform, error);                                 \
    }

#define DEFINE_FINISHERS(dimension)                                                                \
    DEFINE_FINISHER(change_one_##dimension, (bmci_outline){dimension, 1, true, true})              \
    DEFINE_FINISHER(change_two_##dimension, (bmci_outline){dimension, 2, true, true})              \
    DEFINE_FINISHER(insert_one_##dimension, (bmci_outline){dimension, 1, false, true})             \
    DEFINE_FINISHER(insert_two_##dimension, (bmci_outline){dimension, 2, false, true})             \
    DEFINE_FINISHER(remove_one_##dimension, (bmci_outline){dimension, 1, true, false})             \
    DEFINE_FINISHER(remove_two_##dimension, (bmci_outline){dimension, 2, true, false})

#define FINISHERS(dimension)                                                                       \
    {                                                                                              \
        finish_any, change_one_##dimension, change_two_##dimension, insert_one_##dimension,        \
            insert_two_##dimension, remove_one_##dimension, remove_two_##dimension                 \
    }

DEFINE_FINISHER(finish_any, bmci_any_outline(sampler->store))
DEFINE_FINISHERS(1)
DEFINE_FINISHERS(2)
DEFINE_FINISHERS(3)
DEFINE_FINISHERS(4)

static trial_finisher *const finishers[BMC_MAX_DIMENSION][BMCI_FORMS] = {
    FINISHERS(1), FINISHERS(2), FINISHERS(3), FINISHERS(4)};

/* The draw of a move, made early on a guess at its number, so that it overlaps the trial before. */
typedef struct {
    double uniform;
    const bmci_slice *slice;
} early_draw;

BMCI_INLINE early_draw draw_with(const bmc_sampler *sampler, double uniform)
{
    return (early_draw){uniform, bmci_registry_draw(sampler->registry, uniform)};
}

BMCI_INLINE bmc_status make_trial(bmc_sampler *sampler, trial_finisher *const *finish,
                                  early_draw *draw, bmc_error *error)
{
    const double choice = bmc_rng_uniform(sampler->rng);
    if (BMCI_UNLIKELY(choice != draw->uniform))
        *draw = draw_with(sampler, choice);
    const bmci_route *route = bmci_slice_route(sampler->directions, draw->slice);
    const double uniform = bmc_rng_uniform(sampler->rng);
    const int64_t start = sampler->rng->next;
    const bmc_status status = propose_trial(sampler, route, error);
    if (BMCI_UNLIKELY(status != BMC_OK))
        return drop_any_trial(sampler, status, error);
    *draw = draw_with(sampler, bmci_rng_peek(sampler->rng));
    if (BMCI_UNLIKELY(bmci_outgrows_cache(sampler->store)))
        bmci_prefetch_next(sampler, start, bmci_slice_route(sampler->directions, draw->slice));
    if (sampler->store->pending.count > 0)
        return finish[route->form](sampler, uniform, error);
    sampler->counts[route->index].empty += sampler->store->pending.vacant;
    count_trial(sampler, false);
    return BMC_OK;
}

static BMCI_NOINLINE bmc_status record_whole_row(bmc_sampler *sampler, bmc_error *error)
{
    BMCI_TRY(bmci_sampler_measure(sampler, error));
    const int64_t columns = BMCI_BUILT_IN_OBSERVABLES + sampler->observable_count;
    memcpy(sampler->rows + columns * sampler->row_count++, sampler->values,
           columns * sizeof(double));
    sampler->latest[BMC_OBSERVABLE_ACTION] = sampler->action->running;
    return BMC_OK;
}

BMCI_INLINE bmc_status record_row(bmc_sampler *sampler, bool built_in, bmc_error *error)
{
    if (!built_in || BMCI_UNLIKELY(isnan(sampler->latest[BMC_OBSERVABLE_ACTION])))
        return record_whole_row(sampler, error);
    /* Value by value: a wider load would have to wait for the stores that it spans. */
    const volatile double *latest = sampler->latest;
    double *row = sampler->rows + BMCI_BUILT_IN_OBSERVABLES * sampler->row_count++;
    for (int i = 0; i < BMCI_BUILT_IN_OBSERVABLES; i++)
        row[i] = latest[i];
    return BMC_OK;
}

bmc_status bmci_sampler_advance(bmc_sampler *sampler, bmci_mode mode, int64_t trials, int64_t *made,
                                bmc_error *error)
{
    trial_finisher *const *finish = finishers[sampler->store->box.dimension - 1];
    const bool built_in = !sampler->observable_count && !sampler->action->term_count;
    sampler->store->pending.rng = sampler->rng;
    sampler->watched = sampler->step || mode == BMCI_TUNING;
    sampler->made = 0;
    update_row(sampler, bmci_any_outline(sampler->store), false);
    early_draw draw = draw_with(sampler, 0);
    bmc_status status = BMC_OK;
    while (sampler->made < trials && status == BMC_OK) {
        status = make_trial(sampler, finish, &draw, error);
        /* A term that asks to stop may do so once its trial has counted. */
        if (mode == BMCI_MEASURING &&
            (status == BMC_OK || (status == BMC_STOP && sampler->row_count < sampler->made))) {
            const bmc_status recorded = record_row(sampler, built_in, error);
            status = recorded ? recorded : status;
        }
    }
    *made = sampler->made;
    return status;
}

bmc_status bmci_sampler_weigh(bmc_sampler *sampler, const bmci_route *route, bmc_error *error)
{
    const bmci_outline outline = bmci_any_outline(sampler->store);
    sampler->store->pending.rng = sampler->rng;
    BMCI_TRY(propose_trial(sampler, route, error));
    if (sampler->store->pending.count == 0)
        return BMC_OK;
    BMCI_TRY(survey_trial(sampler, outline, error));
    return weigh_trial(sampler, outline, false, &(bool){false}, error);
}

bmc_status bmci_sampler_settle(bmc_sampler *sampler, bool accept, bmc_error *error)
{
    const bmci_outline outline = bmci_any_outline(sampler->store);
    const bmc_status status = accept ? prepare_trial(sampler, outline, false, error) : BMC_OK;
    if (!accept || status != BMC_OK)
        return drop_any_trial(sampler, status, error);
    return apply_trial(sampler, outline, false, error);
}
