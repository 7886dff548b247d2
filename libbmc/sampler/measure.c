/* Observables, observers and their statistics. */
#include "sampler/sampler.h"

#include <bmc/checkpoint.h>

static bmc_status measure_own(bmc_sampler *sampler, int32_t index, double *value, bmc_error *error)
{
    const bmci_observable *observable = &sampler->observables[index];
    bmc_store *store = sampler->store;
    const bool was_busy = store->busy;
    store->busy = true;
    *value = observable->vtable.measure(observable->data, &store->pending.views[BMCI_NOW]);
    store->busy = was_busy;
    if (!isfinite(*value))
        return bmci_fail(error, BMC_ERROR_CALLBACK, "observable '%s' gave %s", observable->name,
                         isnan(*value) ? "NaN" : "an infinite value");
    return BMC_OK;
}

bmc_status bmci_sampler_measure(bmc_sampler *sampler, bmc_error *error)
{
    if (sampler->measured == sampler->store->version)
        return BMC_OK;
    double *values = sampler->values;
    bmci_measure_particles(sampler->store, values);
    bmci_measure_pairs(sampler->store, values);
    BMCI_TRY(bmci_action_running(sampler->action, true, &values[BMC_OBSERVABLE_ACTION], error));
    if (values[BMC_OBSERVABLE_ACTION] == INFINITY)
        return bmci_fail(error, BMC_ERROR_STATE,
                         "the action is infinite: start from an allowed state, or warm up until "
                         "the overlaps are gone");
    for (int32_t i = 0; i < sampler->observable_count; i++)
        BMCI_TRY(measure_own(sampler, i, &values[BMCI_BUILT_IN_OBSERVABLES + i], error));
    sampler->measured = sampler->store->version;
    return BMC_OK;
}

int32_t bmc_sampler_observable_count(const bmc_sampler *sampler)
{
    return sampler ? BMCI_BUILT_IN_OBSERVABLES + sampler->observable_count : 0;
}

const char *bmc_sampler_observable_name(const bmc_sampler *sampler, int32_t observable)
{
    if (!sampler)
        return NULL;
    static const char built_in[BMCI_BUILT_IN_OBSERVABLES][8] = {"N", "Q2", "pairs", "action"};
    if (observable < 0 || observable >= bmc_sampler_observable_count(sampler))
        return NULL;
    return observable < BMCI_BUILT_IN_OBSERVABLES
               ? built_in[observable]
               : sampler->observables[observable - BMCI_BUILT_IN_OBSERVABLES].name;
}

static bmc_status require_observable(const bmc_sampler *sampler, int32_t observable,
                                     bmc_error *error)
{
    BMCI_REQUIRE(bmc_sampler_observable_name(sampler, observable), error,
                 "there is no observable %d: the sampler has %d", observable,
                 bmc_sampler_observable_count(sampler));
    return BMC_OK;
}

bmc_status bmc_sampler_measure(bmc_sampler *sampler, int32_t observable, double *value,
                               bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_NOT_NULL(value, error);
    BMCI_TRY(require_observable(sampler, observable, error));
    BMCI_TRY(bmci_sampler_sync(sampler, error));
    if (sampler->measured == sampler->store->version) {
        *value = sampler->values[observable];
        return BMC_OK;
    }
    if (observable >= BMCI_BUILT_IN_OBSERVABLES)
        return measure_own(sampler, observable - BMCI_BUILT_IN_OBSERVABLES, value, error);
    /* Keeping a fresh sum would let a look at the chain change its last bits. */
    if (observable == BMC_OBSERVABLE_ACTION)
        return bmci_action_running(sampler->action, false, value, error);
    double counts[BMCI_BUILT_IN_OBSERVABLES];
    bmci_measure_particles(sampler->store, counts);
    bmci_measure_pairs(sampler->store, counts);
    *value = counts[observable];
    return BMC_OK;
}

bmc_status bmci_sampler_set_columns(bmc_sampler *sampler, int32_t columns, bmc_error *error)
{
    BMCI_TRY(BMCI_RESIZE(sampler->values, columns, error));
    BMCI_TRY(BMCI_RESIZE(sampler->rows, (int64_t)columns * BMCI_CHUNK, error));
    bmc_series *series;
    BMCI_TRY(bmc_series_create(columns, &series, error));
    bmc_series_destroy(sampler->series);
    sampler->series = series;
    sampler->measured = -1;
    return BMC_OK;
}

static bmc_status add_observable(bmc_sampler *sampler, const bmc_observable_vtable *own, void *data,
                                 int32_t *observable, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_REQUIRE(own->measure && own->name && *own->name, error,
                 "an observable needs a name and its measure callback");
    if (sampler->trials > 0 || sampler->running)
        return bmci_fail(error, BMC_ERROR_STATE, "observable '%s' comes after production has begun",
                         own->name);
    const int32_t index = bmc_sampler_observable_count(sampler);
    for (int32_t i = 0; i < index; i++)
        BMCI_REQUIRE(strcmp(bmc_sampler_observable_name(sampler, i), own->name) != 0, error,
                     "there is an observable named '%s' already", own->name);
    BMCI_TRY(BMCI_RESIZE(sampler->observables, sampler->observable_count + 1, error));
    bmci_observable *fresh = &sampler->observables[sampler->observable_count];
    *fresh = (bmci_observable){.vtable = *own, .data = data};
    BMCI_TRY(bmci_copy_name(own->name, &fresh->name, error));
    BMCI_TRY(bmci_adopted(bmci_sampler_set_columns(sampler, index + 1, error), free, fresh->name));
    sampler->observable_count++;
    if (observable)
        *observable = index;
    return BMC_OK;
}

bmc_status bmc_sampler_add_observable(bmc_sampler *sampler, const bmc_observable_vtable *vtable,
                                      void *data, int32_t *observable, bmc_error *error)
{
    bmc_observable_vtable own;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = add_observable(sampler, &own, data, observable, error);
    return bmci_adopted(status, own.destroy, data);
}

static bmc_status append_observer(bmc_sampler *sampler, const bmc_observer_vtable *own, void *data,
                                  bmc_error *error)
{
    BMCI_TRY(bmci_store_require_idle(sampler->store, error));
    BMCI_TRY(BMCI_RESIZE(sampler->observers, sampler->observer_count + 1, error));
    bmci_observer *fresh = &sampler->observers[sampler->observer_count];
    *fresh = (bmci_observer){.vtable = *own, .data = data};
    BMCI_TRY(bmci_copy_name(own->name, &fresh->name, error));
    sampler->observer_count++;
    return BMC_OK;
}

static bmc_status add_observer(bmc_sampler *sampler, bmc_observer_vtable *own, void *data,
                               bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_REQUIRE(own->observe, error, "an observer needs its observe callback");
    BMCI_REQUIRE(own->every >= 0, error, "an observer cannot run every %" PRId64 " trials",
                 own->every);
    own->every = BMCI_MAX(own->every, 1);
    return append_observer(sampler, own, data, error);
}

bmc_status bmc_sampler_add_observer(bmc_sampler *sampler, const bmc_observer_vtable *vtable,
                                    void *data, bmc_error *error)
{
    bmc_observer_vtable own;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = add_observer(sampler, &own, data, error);
    return bmci_adopted(status, own.destroy, data);
}

static bmc_status add_state(bmc_sampler *sampler, const bmc_state_vtable *own, void *data,
                            bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_REQUIRE(own->persist && own->name && *own->name, error,
                 "a state needs a name and its persist callback");
    const bmc_observer_vtable idle = {
        .name = own->name, .persist = own->persist, .destroy = own->destroy};
    return append_observer(sampler, &idle, data, error);
}

bmc_status bmc_sampler_add_state(bmc_sampler *sampler, const bmc_state_vtable *vtable, void *data,
                                 bmc_error *error)
{
    bmc_state_vtable own;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = add_state(sampler, &own, data, error);
    return bmci_adopted(status, own.destroy, data);
}

static bmc_status report_in_trials(const bmc_sampler *sampler, bmc_estimate *whole,
                                   bmc_estimate *estimate, bmc_error *error)
{
    whole->tau *= (double)sampler->options.measure_every;
    whole->tau_error *= (double)sampler->options.measure_every;
    return BMCI_COPY_OUT(estimate, whole, error);
}

bmc_status bmc_sampler_estimate(bmc_sampler *sampler, int32_t observable, bmc_estimate *estimate,
                                bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_TRY(require_observable(sampler, observable, error));
    bmc_estimate whole = {.size = sizeof whole};
    BMCI_TRY(bmc_series_estimate(sampler->series, observable, &whole, error));
    return report_in_trials(sampler, &whole, estimate, error);
}

bmc_status bmc_sampler_ratio(bmc_sampler *sampler, int32_t numerator, int32_t denominator,
                             bmc_estimate *estimate, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_TRY(require_observable(sampler, numerator, error));
    BMCI_TRY(require_observable(sampler, denominator, error));
    bmc_estimate whole = {.size = sizeof whole};
    BMCI_TRY(bmc_series_ratio(sampler->series, numerator, denominator, &whole, error));
    return report_in_trials(sampler, &whole, estimate, error);
}

const bmc_series *bmc_sampler_series(const bmc_sampler *sampler)
{
    return sampler ? sampler->series : NULL;
}
