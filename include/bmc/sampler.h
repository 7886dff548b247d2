/** @file
 *  @defgroup sampler Sampler
 *  A Markov chain: a store, its action, a registry of moves and a generator.
 *
 *  Warm-up tunes and does not measure; production measures and does not tune. How trials are split
 *  between calls makes no difference to the chain. A call that makes trials can give
 *  ::BMC_ERROR_CALLBACK or ::BMC_ERROR_LIMIT, in which case the trial at fault is dropped, or
 *  ::BMC_STOP if a callback asks for it. ::BMC_ERROR_CHECK says that a term is wrong. After
 *  changing the action or an activity in production, call bmc_sampler_clear().
 */
#ifndef BMC_SAMPLER_H
#define BMC_SAMPLER_H

#include <bmc/action.h>
#include <bmc/bonds.h>
#include <bmc/registry.h>
#include <bmc/series.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup sampler
 *  @{ */

/** A Markov chain with its statistics. */
typedef struct bmc_sampler bmc_sampler;

/** Flags for what warm-up must leave as the caller set it. */
enum {
    BMC_FREEZE_STEPS = 1,         /**< The routes' steps. */
    BMC_FREEZE_ROUTE_WEIGHTS = 2, /**< The weights of the routes within each move. */
    BMC_FREEZE_MOVE_WEIGHTS = 4   /**< The weights of the moves. */
};

/** Options of a sampler. */
typedef struct bmc_sampler_options {
    uint64_t size;         /**< `sizeof(bmc_sampler_options)`. */
    uint64_t freeze;       /**< A sum of `BMC_FREEZE_` flags; 0 tunes everything. */
    int64_t measure_every; /**< Trials between measurements; 0 for 1. */
    /** Trials between calls of bmc_sampler_verify(). With 0, only the terms are held against their
     *  totals, to 1e-3, each time the trials double. -1 turns that off too. */
    int64_t verify_every;
} bmc_sampler_options;

/** The observables that every sampler has. A caller's own are numbered after them. */
enum {
    BMC_OBSERVABLE_N = 0,     /**< "N": the number of particles. */
    BMC_OBSERVABLE_Q2 = 1,    /**< "Q2": the square of the total charge. */
    BMC_OBSERVABLE_PAIRS = 2, /**< "pairs": bonded pairs, in all graphs together. */
    BMC_OBSERVABLE_ACTION = 3 /**< "action": the total action. */
};

/** A caller's observable: a function of the state alone, asked again only after that changes. */
typedef struct bmc_observable_vtable {
    uint64_t size;    /**< `sizeof(bmc_observable_vtable)`. */
    const char *name; /**< Required: a name of its own. */
    /** Required: its value in the present state. */
    double (*measure)(void *data, const bmc_view *view);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_observable_vtable;

/** Code that runs between trials of production, at a fixed interval. It does not run in warm-up. */
typedef struct bmc_observer_vtable {
    uint64_t size;    /**< `sizeof(bmc_observer_vtable)`. */
    const char *name; /**< For messages. */
    int64_t every;    /**< Runs whenever the count of production trials is a multiple; 0 for 1. */
    /** Required. It may read the sampler and edit the store, but make no trials. ::BMC_STOP, or a
     *  failure, ends the run once the other observers that are due have had their turn. */
    bmc_status (*observe)(void *data, bmc_sampler *sampler, bmc_error *error);
    /** Optional: saves or loads the observer's state. */
    bmc_status (*persist)(void *data, bmc_archive *archive, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_observer_vtable;

/** One trial, and how it was weighed. */
typedef struct bmc_step {
    uint64_t size;    /**< `sizeof(bmc_step)`. */
    int32_t move;     /**< The move that was drawn. */
    int32_t route;    /**< The route within that move. */
    int32_t edits;    /**< Particles touched; 0 if the route found none, or cancelled. */
    int32_t accepted; /**< 1 if the trial was applied, else 0. */
    /** The change of the action. It leaves out the terms if the trial is lost without them. */
    double action_change;
    double forward; /**< The routes' densities, summed by their shares; 0 after an overlap. */
    double reverse; /**< The same for the inverse trial. */
    /** The logarithm of the ratio in the acceptance probability; -infinity for a lost trial. */
    double log_ratio;
} bmc_step;

/** Counts of trials. */
typedef struct bmc_counts {
    uint64_t size;    /**< `sizeof(bmc_counts)`. */
    int64_t trials;   /**< All trials, empty ones included. */
    int64_t accepted; /**< Those that were applied. */
    int64_t empty;    /**< Those in which the route had nothing to pick. */
} bmc_counts;

/** Creates a sampler from an action and a registry of the same store. `options` may be NULL. A move
 *  with no routes is refused, and so is a route whose counts and kind leave it no way back.
 *  A registry serves one sampler at a time, which tunes it (::BMC_ERROR_STATE). */
BMC_API bmc_status bmc_sampler_create(bmc_action *action, bmc_registry *registry, bmc_rng *rng,
                                      const bmc_sampler_options *options, bmc_sampler **sampler,
                                      bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_sampler_destroy(bmc_sampler *sampler);

/** The sampler's store. */
BMC_API bmc_store *bmc_sampler_store(const bmc_sampler *sampler);

/** The sampler's action. */
BMC_API bmc_action *bmc_sampler_action(const bmc_sampler *sampler);

/** The sampler's registry. */
BMC_API bmc_registry *bmc_sampler_registry(const bmc_sampler *sampler);

/** The sampler's generator. */
BMC_API bmc_rng *bmc_sampler_rng(const bmc_sampler *sampler);

/** Replaces the particles by ones at random places, clear of overlaps and walls. `counts` has one
 *  entry per species; NULL takes activity times volume. ::BMC_ERROR_LIMIT if they do not fit, and
 *  the old particles are then put back. */
BMC_API bmc_status bmc_sampler_start_hot(bmc_sampler *sampler, const int64_t *counts,
                                         bmc_error *error);

/** As bmc_sampler_start_hot(), but with `pairs` bonded pairs of a graph and nothing else. */
BMC_API bmc_status bmc_sampler_start_cold(bmc_sampler *sampler, const bmc_bonds *bonds,
                                          int64_t pairs, bmc_error *error);

/** Makes `trials` more trials of warm-up. ::BMC_ERROR_STATE once production has begun, until
 *  bmc_sampler_clear(). */
BMC_API bmc_status bmc_sampler_warm_up(bmc_sampler *sampler, int64_t trials, bmc_error *error);

/** Makes `trials` more trials of production. ::BMC_ERROR_STATE if the action is infinite: warm up
 *  until the overlaps are gone. */
BMC_API bmc_status bmc_sampler_run(bmc_sampler *sampler, int64_t trials, bmc_error *error);

/** Makes one trial of production, and describes it in `step` unless that is NULL. */
BMC_API bmc_status bmc_sampler_step(bmc_sampler *sampler, bmc_step *step, bmc_error *error);

/** Draws a trial from one route and weighs it, to be looked at with bmc_sampler_trial() and ended
 *  by bmc_sampler_settle(). Nothing is counted or measured. For tests and for teaching. */
BMC_API bmc_status bmc_sampler_propose(bmc_sampler *sampler, int32_t move, int32_t route,
                                       bmc_step *step, bmc_error *error);

/** The trial that awaits bmc_sampler_settle(), or NULL. The store cannot be edited meanwhile. */
BMC_API const bmc_trial *bmc_sampler_trial(const bmc_sampler *sampler);

/** Applies the waiting trial if `accept` is nonzero, and drops it otherwise. A lost trial is always
 *  dropped. ::BMC_ERROR_STATE if none is waiting. */
BMC_API bmc_status bmc_sampler_settle(bmc_sampler *sampler, int32_t accept, bmc_error *error);

/** Holds the running action and the bonds against a rebuild, in O(N), and disturbs nothing.
 *  ::BMC_ERROR_CHECK names what differs. */
BMC_API bmc_status bmc_sampler_verify(bmc_sampler *sampler, bmc_error *error);

/** Adds an observable. ::BMC_ERROR_STATE once production has begun, until bmc_sampler_clear(). */
BMC_API bmc_status bmc_sampler_add_observable(bmc_sampler *sampler,
                                              const bmc_observable_vtable *vtable, void *data,
                                              int32_t *observable, bmc_error *error);

/** Adds an observer. Observers run in the order they are added. */
BMC_API bmc_status bmc_sampler_add_observer(bmc_sampler *sampler, const bmc_observer_vtable *vtable,
                                            void *data, bmc_error *error);

/** The number of observables, the four built-in ones included. */
BMC_API int32_t bmc_sampler_observable_count(const bmc_sampler *sampler);

/** The name of an observable. */
BMC_API const char *bmc_sampler_observable_name(const bmc_sampler *sampler, int32_t observable);

/** The `value` of an observable in the present state. */
BMC_API bmc_status bmc_sampler_measure(bmc_sampler *sampler, int32_t observable, double *value,
                                       bmc_error *error);

/** Estimates the mean of an observable over production, with tau in trials. */
BMC_API bmc_status bmc_sampler_estimate(bmc_sampler *sampler, int32_t observable,
                                        bmc_estimate *estimate, bmc_error *error);

/** Estimates the ratio of two means, such as the action per particle, with tau in trials. */
BMC_API bmc_status bmc_sampler_ratio(bmc_sampler *sampler, int32_t numerator, int32_t denominator,
                                     bmc_estimate *estimate, bmc_error *error);

/** The measurements of production, with a column per observable. It lasts until an observable is
 *  added, and is up to date whenever the caller or an observer has control. */
BMC_API const bmc_series *bmc_sampler_series(const bmc_sampler *sampler);

/** Counts the production trials of a route. `route` may be ::BMC_ALL, and then so may `move`. */
BMC_API bmc_status bmc_sampler_counts(const bmc_sampler *sampler, int32_t move, int32_t route,
                                      bmc_counts *counts, bmc_error *error);

/** The number of warm-up trials so far. */
BMC_API int64_t bmc_sampler_warm_up_trials(const bmc_sampler *sampler);

/** The number of production trials so far. */
BMC_API int64_t bmc_sampler_trials(const bmc_sampler *sampler);

/** Forgets the statistics and counts of production, and keeps the particles and the tuning. */
BMC_API bmc_status bmc_sampler_clear(bmc_sampler *sampler, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
