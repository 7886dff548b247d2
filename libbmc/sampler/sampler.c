/* A sampler's life, and its counts. */
#include "sampler/sampler.h"

static bmc_status read_options(const bmc_sampler_options *options, bmc_sampler_options *own,
                               bmc_error *error)
{
    *own = (bmc_sampler_options){0};
    if (options)
        BMCI_TRY(BMCI_COPY_IN(own, options, error));
    BMCI_REQUIRE(own->freeze <=
                     (BMC_FREEZE_STEPS | BMC_FREEZE_ROUTE_WEIGHTS | BMC_FREEZE_MOVE_WEIGHTS),
                 error, "freeze has unknown flags: %#" PRIx64, own->freeze);
    BMCI_REQUIRE(own->measure_every >= 0, error, "measure_every must not be %" PRId64,
                 own->measure_every);
    BMCI_REQUIRE(own->verify_every >= -1, error, "verify_every must not be %" PRId64,
                 own->verify_every);
    own->measure_every = BMCI_MAX(own->measure_every, 1);
    return BMC_OK;
}

static bmc_status allocate_state(bmc_sampler *sampler, bmc_error *error)
{
    const bmc_registry *registry = sampler->registry;
    sampler->directions = bmci_calloc(registry->move_count, sizeof *sampler->directions);
    sampler->counts = bmci_calloc(registry->route_count, sizeof *sampler->counts);
    sampler->habits = bmci_calloc(registry->route_count, sizeof *sampler->habits);
    if (!sampler->habits || !sampler->directions || !sampler->counts)
        return bmci_out_of_memory(error, "a sampler");
    BMCI_TRY(bmci_tuner_create(registry, sampler->options.freeze, &sampler->tuner, error));
    return bmci_sampler_set_columns(sampler, BMCI_BUILT_IN_OBSERVABLES, error);
}

bmc_status bmc_sampler_create(bmc_action *action, bmc_registry *registry, bmc_rng *rng,
                              const bmc_sampler_options *options, bmc_sampler **sampler,
                              bmc_error *error)
{
    BMCI_ENTER_CREATE(sampler, error);
    BMCI_NOT_NULL(action, error);
    BMCI_NOT_NULL(registry, error);
    BMCI_NOT_NULL(rng, error);
    BMCI_REQUIRE(action->store == registry->store, error,
                 "the action and the registry belong to different stores");
    bmc_sampler own = {.store = action->store, .action = action, .registry = registry, .rng = rng};
    BMCI_TRY(read_options(options, &own.options, error));
    if (registry->in_use)
        return bmci_fail(
            error, BMC_ERROR_STATE,
            "the registry has a sampler already, whose production another's tuning would bias");
    BMCI_TRY(bmci_registry_seal(registry, error));
    bmc_sampler *fresh = bmci_duplicate(&own, sizeof own);
    if (!fresh)
        return bmci_out_of_memory(error, "a sampler");
    bmci_retain(&action->references);
    bmci_retain(&registry->references);
    registry->in_use = true;
    bmci_retain(&rng->references);
    const bmc_status status = allocate_state(fresh, error);
    if (status == BMC_OK)
        *sampler = fresh;
    else
        bmc_sampler_destroy(fresh);
    return status;
}

void bmc_sampler_destroy(bmc_sampler *sampler)
{
    if (!sampler || !bmci_release(&sampler->references))
        return;
    if (sampler->waiting)
        bmc_sampler_settle(sampler, 0, NULL);
    for (int32_t i = 0; i < sampler->observer_count; i++) {
        if (sampler->observers[i].vtable.destroy)
            sampler->observers[i].vtable.destroy(sampler->observers[i].data);
        free(sampler->observers[i].name);
    }
    for (int32_t i = 0; i < sampler->observable_count; i++) {
        if (sampler->observables[i].vtable.destroy)
            sampler->observables[i].vtable.destroy(sampler->observables[i].data);
        free(sampler->observables[i].name);
    }
    free(sampler->observers);
    free(sampler->observables);
    free(sampler->directions);
    free(sampler->counts);
    free(sampler->habits);
    free(sampler->tuner.state);
    free(sampler->values);
    free(sampler->rows);
    bmc_series_destroy(sampler->series);
    bmc_rng_destroy(sampler->rng);
    sampler->registry->in_use = false;
    bmc_registry_destroy(sampler->registry);
    bmc_action_destroy(sampler->action);
    free(sampler);
}

bmc_store *bmc_sampler_store(const bmc_sampler *sampler)
{
    return sampler ? sampler->store : NULL;
}

bmc_action *bmc_sampler_action(const bmc_sampler *sampler)
{
    return sampler ? sampler->action : NULL;
}

bmc_registry *bmc_sampler_registry(const bmc_sampler *sampler)
{
    return sampler ? sampler->registry : NULL;
}

bmc_rng *bmc_sampler_rng(const bmc_sampler *sampler)
{
    return sampler ? sampler->rng : NULL;
}

int64_t bmc_sampler_warm_up_trials(const bmc_sampler *sampler)
{
    return sampler ? sampler->warm_up_trials : 0;
}

int64_t bmc_sampler_trials(const bmc_sampler *sampler)
{
    return sampler ? sampler->trials : 0;
}

bmc_status bmc_sampler_counts(const bmc_sampler *sampler, int32_t move, int32_t route,
                              bmc_counts *counts, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    const bmc_registry *registry = sampler->registry;
    int32_t first = 0, count = registry->route_count;
    if (move != BMC_ALL || route != BMC_ALL) {
        BMCI_TRY(bmci_registry_require_route(registry, move, route, error));
        first = registry->moves[move].routes[BMCI_MAX(route, 0)].index;
        count = route == BMC_ALL ? registry->moves[move].route_count : 1;
    }
    bmc_counts whole = {0};
    for (int32_t i = first; i < first + count && sampler->trials > 0; i++) {
        whole.trials += sampler->counts[i].trials;
        whole.accepted += sampler->counts[i].accepted;
        whole.empty += sampler->counts[i].empty;
    }
    return BMCI_COPY_OUT(counts, &whole, error);
}

bmc_status bmc_sampler_clear(bmc_sampler *sampler, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    if (sampler->running)
        return bmci_fail(error, BMC_ERROR_STATE, "a sampler's own callbacks cannot clear it");
    sampler->trials = 0;
    bmc_series_clear(sampler->series);
    return BMC_OK;
}
