/* Runs of trials, cut into chunks at whatever falls due between them. */
#include "sampler/sampler.h"

bmc_status bmci_sampler_sync(bmc_sampler *sampler, bmc_error *error)
{
    bmc_store *store = sampler->store;
    BMCI_TRY(bmci_store_require_idle(store, error));
    BMCI_TRY(bmci_bonds_sync_all(store, error));
    return bmci_action_sync(sampler->action, error);
}

bmc_status bmc_sampler_verify(bmc_sampler *sampler, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_TRY(bmci_sampler_sync(sampler, error));
    BMCI_TRY(bmci_action_verify(sampler->action, error));
    for (int32_t i = 0; i < sampler->store->bonds_count; i++)
        BMCI_TRY(bmci_bonds_verify(sampler->store->bonds[i], error));
    return BMC_OK;
}

/* Shortens a chunk so that it ends on the next multiple of `every`. */
static int64_t stop_at(int64_t chunk, int64_t count, int64_t every)
{
    return every > 0 ? BMCI_MIN(chunk, every - count % every) : chunk;
}

static bool is_due(int64_t count, int64_t every)
{
    return every > 0 && count % every == 0;
}

/* A wrong term has no other symptom, and a look each time the trials double costs nothing. The
 * tolerance lets a term in single precision pass. */
static bmc_status spot_check_terms(bmc_sampler *sampler, int64_t before, int64_t after,
                                   bmc_error *error)
{
    const bool doubled = (before ^ after) > before && after >= 1024;
    if (!doubled || sampler->options.verify_every < 0)
        return BMC_OK;
    return bmci_terms_verify(sampler->action, 1e-3, error);
}

/* Makes a chunk of trials, and adds them to `counter`. */
static bmc_status run_chunk(bmc_sampler *sampler, bmci_mode mode, int64_t chunk, int64_t *counter,
                            bmc_error *error)
{
    bmc_store *store = sampler->store;
    if (sampler->until_review <= 0) {
        BMCI_TRY(bmci_grid_review(store, error));
        sampler->until_review = 65536 + 32 * bmc_store_count(store, BMC_ALL);
    }
    chunk =
        stop_at(BMCI_MIN(chunk, sampler->until_review), *counter, sampler->options.verify_every);
    int64_t made = 0;
    store->busy = true;
    const bmc_status status = bmci_sampler_advance(sampler, mode, chunk, &made, error);
    store->busy = false;
    *counter += made;
    sampler->until_review -= made;
    BMCI_TRY(status);
    if (is_due(*counter, sampler->options.verify_every))
        return bmc_sampler_verify(sampler, error);
    return spot_check_terms(sampler, *counter - made, *counter, error);
}

static bmc_status warm_up_chunk(bmc_sampler *sampler, int64_t most, bmc_error *error)
{
    const int64_t before = sampler->warm_up_trials;
    const bmc_status status =
        run_chunk(sampler, BMCI_TUNING, stop_at(most, before, BMCI_TUNE_EVERY),
                  &sampler->warm_up_trials, error);
    if (sampler->warm_up_trials > before && is_due(sampler->warm_up_trials, BMCI_TUNE_EVERY))
        bmci_tuner_adjust(&sampler->tuner, sampler->registry, sampler->warm_up_trials);
    return status;
}

static bmc_status notify_observers(bmc_sampler *sampler, bmc_status result, bmc_error *error)
{
    for (int32_t i = 0; i < sampler->observer_count; i++) {
        /* A copy, since an observer may add another. */
        const bmci_observer observer = sampler->observers[i];
        if (!is_due(sampler->trials, observer.vtable.every))
            continue;
        /* After a failure the others still have their turn, or their files would miss a record. */
        const bool failed = result != BMC_OK && result != BMC_STOP;
        sampler->observing = i + 1;
        const bmc_status status =
            observer.vtable.observe(observer.data, sampler, failed ? NULL : error);
        sampler->observing = 0;
        if (status != BMC_OK && !failed)
            result = bmci_blame(error, status, "observer", observer.name);
    }
    return result;
}

static bmc_status production_chunk(bmc_sampler *sampler, int64_t most, bmc_error *error)
{
    const int64_t before = sampler->trials, every = sampler->options.measure_every;
    if (every == 1 || before == 0)
        BMCI_TRY(bmci_sampler_measure(sampler, error));
    if (before == 0)
        memset(sampler->counts, 0, sampler->registry->route_count * sizeof *sampler->counts);
    int64_t chunk = stop_at(BMCI_MIN(most, BMCI_CHUNK), before, every > 1 ? every : 0);
    for (int32_t i = 0; i < sampler->observer_count; i++)
        chunk = stop_at(chunk, before, sampler->observers[i].vtable.every);
    sampler->row_count = 0;
    const bmc_status status =
        run_chunk(sampler, every > 1 ? BMCI_PLAIN : BMCI_MEASURING, chunk, &sampler->trials, error);
    const bool failed = status != BMC_OK && status != BMC_STOP;
    const bmc_status added =
        bmc_series_add(sampler->series, sampler->row_count, sampler->rows, failed ? NULL : error);
    if (failed || sampler->trials == before)
        return status;
    BMCI_TRY(added);
    if (every > 1 && is_due(sampler->trials, every)) {
        BMCI_TRY(bmci_sampler_measure(sampler, error));
        BMCI_TRY(bmc_series_add(sampler->series, 1, sampler->values, error));
    }
    return notify_observers(sampler, status, error);
}

static bmc_status require_free(const bmc_sampler *sampler, bmc_error *error)
{
    if (sampler->running)
        return bmci_fail(error, BMC_ERROR_STATE, "a sampler's own callbacks cannot make trials");
    return bmci_store_require_idle(sampler->store, error);
}

static bmc_status run_phase(bmc_sampler *sampler, bool warm_up, int64_t trials, bmc_error *error)
{
    const int64_t *counter = warm_up ? &sampler->warm_up_trials : &sampler->trials;
    BMCI_REQUIRE(trials >= 0 && trials <= INT64_MAX - *counter, error,
                 "cannot make %" PRId64 " more trials", trials);
    bmc_status status = BMC_OK;
    sampler->running = true;
    for (const int64_t end = *counter + trials; *counter < end && status == BMC_OK;) {
        status = bmci_sampler_sync(sampler, error);
        if (status == BMC_OK)
            status = (warm_up ? warm_up_chunk : production_chunk)(sampler, end - *counter, error);
    }
    sampler->running = false;
    return status;
}

bmc_status bmc_sampler_warm_up(bmc_sampler *sampler, int64_t trials, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_TRY(require_free(sampler, error));
    if (sampler->trials > 0 && trials > 0)
        return bmci_fail(
            error, BMC_ERROR_STATE,
            "tuning would bias the production that has begun: call bmc_sampler_clear() "
            "before more warm-up");
    return run_phase(sampler, true, trials, error);
}

bmc_status bmc_sampler_run(bmc_sampler *sampler, int64_t trials, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_TRY(require_free(sampler, error));
    return run_phase(sampler, false, trials, error);
}

void bmci_sampler_describe(const bmc_sampler *sampler, bmc_step *step)
{
    const bmci_route *route = sampler->route;
    *step = (bmc_step){.move = route->move,
                       .route = (int32_t)(route - sampler->registry->moves[route->move].routes),
                       .edits = sampler->store->pending.count,
                       .action_change = sampler->odds.change,
                       .forward = sampler->odds.density[BMCI_NOW],
                       .reverse = sampler->odds.density[BMCI_NEXT],
                       .log_ratio = bmci_log_ratio(sampler->store, &sampler->odds)};
}

bmc_status bmc_sampler_step(bmc_sampler *sampler, bmc_step *step, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_TRY(require_free(sampler, error));
    bmc_step whole = {0};
    if (step)
        BMCI_TRY(BMCI_COPY_OUT(step, &whole, error));
    sampler->step = step ? &whole : NULL;
    const bmc_status status = run_phase(sampler, false, 1, error);
    sampler->step = NULL;
    if (step)
        BMCI_TRY(BMCI_COPY_OUT(step, &whole, error));
    return status;
}

static bmc_status end_waiting(bmc_sampler *sampler, bool accept, bmc_error *error)
{
    sampler->waiting = false;
    const bmc_status status = bmci_sampler_settle(sampler, accept, error);
    sampler->store->busy = false;
    return status;
}

bmc_status bmc_sampler_propose(bmc_sampler *sampler, int32_t move, int32_t route, bmc_step *step,
                               bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_REQUIRE(route >= 0, error, "there is no route %d", route);
    BMCI_TRY(bmci_registry_require_route(sampler->registry, move, route, error));
    BMCI_TRY(require_free(sampler, error));
    BMCI_TRY(bmci_sampler_sync(sampler, error));
    sampler->store->busy = sampler->waiting = sampler->running = true;
    bmc_status status =
        bmci_sampler_weigh(sampler, &sampler->registry->moves[move].routes[route], error);
    sampler->running = false;
    if (status == BMC_OK && step) {
        bmc_step whole;
        bmci_sampler_describe(sampler, &whole);
        status = BMCI_COPY_OUT(step, &whole, error);
    }
    if (status != BMC_OK)
        end_waiting(sampler, false, NULL);
    return status;
}

const bmc_trial *bmc_sampler_trial(const bmc_sampler *sampler)
{
    return sampler && sampler->waiting && !sampler->running
               ? &sampler->store->pending.trials[BMCI_NOW]
               : NULL;
}

bmc_status bmc_sampler_settle(bmc_sampler *sampler, int32_t accept, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    if (!bmc_sampler_trial(sampler))
        return bmci_fail(error, BMC_ERROR_STATE, "no trial is waiting to be settled");
    return end_waiting(sampler,
                       accept && bmci_log_ratio(sampler->store, &sampler->odds) > -INFINITY, error);
}
