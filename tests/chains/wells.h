/* A small fluid of square wells, built through the public interface alone, whose chains can be made
 * to misbehave. tests/chains/version-1.checkpoint is of this system, which must not change. */
#ifndef TESTS_WELLS_H
#define TESTS_WELLS_H

#include <bmc/bmc.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define WELLS_VTABLE(type, ...) (&(type){.size = sizeof(type), __VA_ARGS__})

typedef enum {
    NO_FAULT,
    BUILDER_FAILS,
    STREAM_OF_CHAIN_0,
    MEASURES_LESS_OFTEN,
    MEASURES_OTHERWISE,
    OBSERVER_STOPS,
    OBSERVER_FAILS,
    SAVING_FAILS,
    LOADING_FAILS /* once, and only after the particles have been replaced */
} fault;

enum {
    WELLS_MEASURE_EVERY = 10,
    FAULT_TRIAL = 1000
};

/* The builder's data. It outlasts the chains. */
typedef struct {
    fault fault;
    int32_t culprit;      /* the one chain that has the fault */
    double activity_step; /* from chain to chain, for a scan */
} wells;

static inline bmc_status interfere(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    const wells *plan = data;
    if (bmc_sampler_trials(sampler) == FAULT_TRIAL && plan->fault == OBSERVER_FAILS)
        return bmc_error_set(failure, BMC_ERROR_IO, "the tape is full");
    return bmc_sampler_trials(sampler) == FAULT_TRIAL && plan->fault == OBSERVER_STOPS ? BMC_STOP
                                                                                       : BMC_OK;
}

static inline bmc_status persist_badly(void *data, bmc_archive *archive, bmc_error *failure)
{
    wells *plan = data;
    if (!plan || plan->fault != (bmc_archive_is_loading(archive) ? LOADING_FAILS : SAVING_FAILS))
        return BMC_OK;
    plan->fault = NO_FAULT;
    return bmc_error_set(failure, BMC_ERROR_IO, "the tape is torn");
}

static inline double measure_volume_each(void *data, const bmc_view *view)
{
    (void)data;
    return 25 / (1 + (double)bmc_view_count(view, BMC_ALL));
}

static inline void create_wells(double activity, bmc_rng *rng, int64_t measure_every,
                                bmc_sampler **sampler, bmc_error *failure)
{
    bmc_store *store = NULL;
    bmc_action *action = NULL;
    bmc_potential *well = NULL;
    bmc_registry *registry = NULL;
    bmc_store_create(2, (double[]){5, 5}, &store, failure);
    bmc_store_add_species(store, "a", 1, activity, NULL, failure);
    bmc_action_create(store, &action, failure);
    bmc_potential_create_square_well(0.3, 0.6, 1, &well, failure);
    bmc_action_add_potential(action, 0, 0, well, failure);
    bmc_registry_create(store, &registry, failure);
    bmc_registry_add_shift(registry, 1, 0, 0.3, NULL, failure);
    bmc_registry_add_exchange(registry, 1, 0, NULL, 0, NULL, failure);
    bmc_sampler_create(action, registry, rng,
                       WELLS_VTABLE(bmc_sampler_options, .measure_every = measure_every), sampler,
                       failure);
    bmc_registry_destroy(registry);
    bmc_potential_destroy(well);
    bmc_action_destroy(action);
    bmc_store_destroy(store);
}

/* `data` is a `wells`, or NULL for no fault. */
static inline bmc_status build_wells(void *data, int32_t chain, bmc_sampler **sampler,
                                     bmc_error *failure)
{
    const wells *all = data;
    wells *plan = all && all->culprit == chain ? data : NULL;
    const fault own = plan ? plan->fault : NO_FAULT;
    bmc_rng *rng = NULL;
    bmc_rng_create(5, own == STREAM_OF_CHAIN_0 ? 0 : (uint64_t)chain, &rng, failure);
    create_wells(0.3 + (all ? chain * all->activity_step : 0), rng,
                 WELLS_MEASURE_EVERY + (own == MEASURES_LESS_OFTEN), sampler, failure);
    bmc_rng_destroy(rng);
    bmc_sampler_add_observable(*sampler,
                               WELLS_VTABLE(bmc_observable_vtable,
                                            .name = own == MEASURES_OTHERWISE ? "v" : "volume each",
                                            .measure = measure_volume_each),
                               NULL, NULL, failure);
    bmc_sampler_add_state(*sampler,
                          WELLS_VTABLE(bmc_state_vtable, .name = "tape", .persist = persist_badly),
                          plan, failure);
    if (plan)
        bmc_sampler_add_observer(*sampler,
                                 WELLS_VTABLE(bmc_observer_vtable, .name = "meddler",
                                              .every = FAULT_TRIAL, .observe = interfere),
                                 plan, failure);
    if (own == BUILDER_FAILS)
        bmc_error_set(failure, BMC_ERROR_IO, "the input is missing");
    return failure->status;
}

/* Whether two samplers have the same checkpoint, and so the same state in every bit. */
static inline bool are_twins(bmc_sampler *a, bmc_sampler *b)
{
    enum {
        ROOM = 1 << 20
    };
    char *bytes = calloc(2, ROOM);
    int64_t lengths[2] = {0};
    const bool same = bytes && !bmc_sampler_save_memory(a, ROOM, bytes, &lengths[0], NULL) &&
                      !bmc_sampler_save_memory(b, ROOM, bytes + ROOM, &lengths[1], NULL) &&
                      lengths[0] == lengths[1] && memcmp(bytes, bytes + ROOM, lengths[0]) == 0;
    free(bytes);
    return same;
}

/* Bit for bit, and so also where they hold NaN. */
static inline bool are_equal(const bmc_estimate *a, const bmc_estimate *b)
{
    const void *first = a, *second = b;
    return memcmp(first, second, sizeof *a) == 0;
}

#endif
