/** @file
 *  @defgroup chains Many chains
 *  Independent samplers that run on threads, pool their statistics and share one checkpoint.
 *
 *  A chain's trials do not depend on the other chains or on the number of threads. While a set
 *  runs, a chain's callbacks are called by one thread at a time, though not always the same one.
 *  They must leave the other chains alone, and guard whatever they share with them. The set itself
 *  gives them ::BMC_ERROR_STATE. Between calls no thread is left, and the samplers are the caller's
 *  to use.
 */
#ifndef BMC_CHAINS_H
#define BMC_CHAINS_H

#include <bmc/checkpoint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup chains
 *  @{ */

/** A set of independent Markov chains. */
typedef struct bmc_chains bmc_chains;

/** Options of a set of chains. */
typedef struct bmc_chains_options {
    uint64_t size; /**< `sizeof(bmc_chains_options)`. */
    /** The most threads to run on, the caller's included; 0 for 1, and ::BMC_ALL for one on each
     *  processor that the process may use. If the system grants fewer, the set runs on those. */
    int32_t threads;
    /** The number of the first chain, for a set that is part of a larger one; 0. */
    int32_t first;
} bmc_chains_options;

/** Creates the sampler of chain number `chain`, with a store and a stream of its own. The set takes
 *  over the reference left in `sampler`, also if the builder fails. */
typedef bmc_status (*bmc_chain_builder)(void *data, int32_t chain, bmc_sampler **sampler,
                                        bmc_error *error);

/** Creates a set of 1 to 1,000,000 samplers. `options` may be NULL. Chains that share a store, a
 *  generator, or a seed and stream are refused. */
BMC_API bmc_status bmc_chains_create(int32_t count, bmc_sampler *const *samplers,
                                     const bmc_chains_options *options, bmc_chains **chains,
                                     bmc_error *error);

/** As bmc_chains_create(), but calls `builder` for each chain in turn, on the caller's thread.
 *  `data` stays the caller's. */
BMC_API bmc_status bmc_chains_build(int32_t count, bmc_chain_builder builder, void *data,
                                    const bmc_chains_options *options, bmc_chains **chains,
                                    bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_chains_destroy(bmc_chains *chains);

/** The number of chains. */
BMC_API int32_t bmc_chains_count(const bmc_chains *chains);

/** The sampler of a chain. */
BMC_API bmc_sampler *bmc_chains_sampler(const bmc_chains *chains, int32_t chain);

/** As bmc_chains_run(), for warm-up and bmc_chains_warm_up_trials(). */
BMC_API bmc_status bmc_chains_warm_up(bmc_chains *chains, int64_t trials, bmc_error *error);

/** Runs each chain until it has bmc_chains_trials() + `trials` trials of production.
 *
 *  ::BMC_STOP or a failure in one chain ends the others within some milliseconds, or one trial.
 *  How far they have come by then depends on timing, but the next call lets those behind catch up,
 *  so the end of a run does not. The errors are those of bmc_sampler_run(), and name the chain. */
BMC_API bmc_status bmc_chains_run(bmc_chains *chains, int64_t trials, bmc_error *error);

/** The chain that stopped or failed in the last warm-up or run, or -1 if none did. Of several it is
 *  the first that failed, or else the first that stopped. */
BMC_API int32_t bmc_chains_ended_by(const bmc_chains *chains);

/** The fewest warm-up trials of any chain, in O(chains). */
BMC_API int64_t bmc_chains_warm_up_trials(const bmc_chains *chains);

/** The fewest production trials of any chain, in O(chains). */
BMC_API int64_t bmc_chains_trials(const bmc_chains *chains);

/** Estimates the mean of an observable over all chains, as bmc_series_pooled_estimate() does, with
 *  tau in trials. The chains must have the same observables and `measure_every`. */
BMC_API bmc_status bmc_chains_estimate(const bmc_chains *chains, int32_t observable,
                                       bmc_estimate *estimate, bmc_error *error);

/** As bmc_chains_estimate(), for the ratio of two means. */
BMC_API bmc_status bmc_chains_ratio(const bmc_chains *chains, int32_t numerator,
                                    int32_t denominator, bmc_estimate *estimate, bmc_error *error);

/** Gives an observable's split R-hat, as bmc_series_r_hat() does. Distrust a run above 1.01. */
BMC_API bmc_status bmc_chains_r_hat(const bmc_chains *chains, int32_t observable, double *r_hat,
                                    bmc_error *error);

/** As bmc_sampler_save(), with all chains in one file. One chain gives its sampler's file. */
BMC_API bmc_status bmc_chains_save(bmc_chains *chains, const char *path, uint32_t flags,
                                   bmc_error *error);

/** As bmc_sampler_load(), for all chains or none. The number of threads may differ from that of
 *  the saved set, and the number of chains may not (::BMC_ERROR_MISMATCH). */
BMC_API bmc_status bmc_chains_load(bmc_chains *chains, const char *path, uint32_t flags,
                                   bmc_error *error);

/** As bmc_sampler_save_memory(), for all chains. */
BMC_API bmc_status bmc_chains_save_memory(bmc_chains *chains, int64_t capacity, void *bytes,
                                          int64_t *length, bmc_error *error);

/** As bmc_chains_load(), from just `length` bytes of any alignment. */
BMC_API bmc_status bmc_chains_load_memory(bmc_chains *chains, int64_t length, const void *bytes,
                                          uint32_t flags, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
