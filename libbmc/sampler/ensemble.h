/* What chains on threads and chains on MPI ranks have in common: they must be independent, and they
 * pool their statistics. */
#ifndef BMCI_ENSEMBLE_H
#define BMCI_ENSEMBLE_H

#include "core/base.h"

#include <bmc/chains.h>

enum {
    BMCI_MAX_CHAINS = 1000000
};

bmc_status bmci_require_set(int32_t count, const bmc_chains_options *options, bmc_error *error);

/* Puts the chain's number before the message of `cause`. Gives `status`. */
bmc_status bmci_blame_chain(bmc_status status, const bmc_error *cause, int32_t chain,
                            bmc_error *error);

/* Something that no two chains may have in common. */
typedef struct {
    enum {
        BMCI_CLAIM_STORE,
        BMCI_CLAIM_HOST_GENERATOR,
        BMCI_CLAIM_STREAM
    } kind;
    int32_t chain;
    uint64_t key[2];
} bmci_claim;

/* The source of a chain's random numbers. Only a stream means the same in another process. */
bmci_claim bmci_claim_generator(const bmc_sampler *sampler, int32_t chain);

/* Refuses two equal claims. It sorts them. */
bmc_status bmci_require_distinct(int64_t count, bmci_claim *claims, bmc_error *error);

/* What a chain measures. Chains can be pooled only if it is the same. */
typedef struct {
    int64_t observables, every;
    int64_t names; /* their hash */
} bmci_measures;

bmci_measures bmci_measures_of(const bmc_sampler *sampler);

/* Chains `first` to `first` + `count` - 1, with room for what they have measured. */
typedef struct {
    int32_t first, count;
    const bmc_series **series;
    bmci_measures *measures;
} bmci_pool;

/* The caller closes the pool, also on failure. */
bmc_status bmci_pool_open(bmci_pool *pool, int32_t first, int32_t count, bmc_error *error);
void bmci_pool_close(bmci_pool *pool);

typedef struct {
    enum {
        BMCI_ASK_MEAN,
        BMCI_ASK_RATIO,
        BMCI_ASK_R_HAT /* which comes as the `mean` of the answer */
    } kind;
    int32_t observable, denominator;
} bmci_question;

bmc_status bmci_pool_answer(const bmci_pool *pool, bmci_question question, bmc_estimate *answer,
                            bmc_error *error);

/* Cuts a run into stretches of about `seconds`, whatever a trial costs. */
typedef struct {
    double seconds;
    int64_t trials; /* of the next stretch */
} bmci_pace;

/* Seconds on a steady clock. */
double bmci_now(void);

/* Learns from a stretch of `trials` that began at `start` and has just ended. */
void bmci_pace_update(bmci_pace *pace, int64_t trials, double start);

#endif
