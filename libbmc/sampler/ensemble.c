#include "sampler/ensemble.h"

#include "sampler/sampler.h"

#include <time.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

bmc_status bmci_require_set(int32_t count, const bmc_chains_options *options, bmc_error *error)
{
    BMCI_REQUIRE(count >= 1 && count <= BMCI_MAX_CHAINS, error,
                 "a set has 1 to %d chains, and not %d", BMCI_MAX_CHAINS, count);
    BMCI_REQUIRE(options->threads >= 0 || options->threads == BMC_ALL, error,
                 "chains cannot run on %d threads", options->threads);
    BMCI_REQUIRE(options->first >= 0 && options->first <= INT32_MAX - count, error,
                 "%d chains cannot be numbered from %d", count, options->first);
    return BMC_OK;
}

bmc_status bmci_blame_chain(bmc_status status, const bmc_error *cause, int32_t chain,
                            bmc_error *error)
{
    if (status != BMC_OK && status != BMC_STOP)
        bmci_record(error, status, "chain %d: %s", chain, cause->message);
    return status;
}

bmci_claim bmci_claim_generator(const bmc_sampler *sampler, int32_t chain)
{
    const bmc_rng *rng = sampler->rng;
    if (!rng->custom.uniform)
        return (bmci_claim){BMCI_CLAIM_STREAM, chain, {rng->seed, rng->stream}};
    /* Two handles may wrap one generator. */
    return (bmci_claim){
        BMCI_CLAIM_HOST_GENERATOR, chain, {(uintptr_t)rng->custom.uniform, (uintptr_t)rng->data}};
}

static int compare_keys(const bmci_claim *a, const bmci_claim *b)
{
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : memcmp(a->key, b->key, sizeof a->key);
}

static int compare_claims(const void *first, const void *second)
{
    const bmci_claim *a = first, *b = second;
    const int order = compare_keys(a, b);
    return order ? order : a->chain - b->chain;
}

bmc_status bmci_require_distinct(int64_t count, bmci_claim *claims, bmc_error *error)
{
    qsort(claims, count, sizeof *claims, compare_claims);
    for (int64_t i = 1; i < count; i++) {
        const bmci_claim *a = &claims[i - 1], *b = &claims[i];
        if (compare_keys(a, b) != 0)
            continue;
        BMCI_REQUIRE(a->kind == BMCI_CLAIM_STREAM, error, "chains %d and %d share a %s", a->chain,
                     b->chain, a->kind == BMCI_CLAIM_STORE ? "store" : "host's generator");
        return bmci_fail(error, BMC_ERROR_ARGUMENT,
                         "chains %d and %d both draw from seed %" PRIu64 ", stream %" PRIu64
                         ": give each a generator with a stream of its own",
                         a->chain, b->chain, a->key[0], a->key[1]);
    }
    return BMC_OK;
}

bmci_measures bmci_measures_of(const bmc_sampler *sampler)
{
    const int32_t count = bmc_sampler_observable_count(sampler);
    uint64_t hash = 0;
    for (int32_t i = 0; i < count; i++) {
        const char *name = bmc_sampler_observable_name(sampler, i);
        hash = XXH64(name, strlen(name), hash);
    }
    return (bmci_measures){count, sampler->options.measure_every, (int64_t)hash};
}

bmc_status bmci_pool_open(bmci_pool *pool, int32_t first, int32_t count, bmc_error *error)
{
    *pool = (bmci_pool){.first = first,
                        .count = count,
                        .series = calloc(count, sizeof(const bmc_series *)),
                        .measures = calloc(count, sizeof *pool->measures)};
    return pool->series && pool->measures ? BMC_OK : bmci_out_of_memory(error, "pooling chains");
}

void bmci_pool_close(bmci_pool *pool)
{
    free(pool->series);
    free(pool->measures);
}

static bmc_status require_poolable(const bmci_pool *pool, bmci_question question, bmc_error *error)
{
    const bmci_measures *model = &pool->measures[0];
    for (int32_t i = 1; i < pool->count; i++) {
        BMCI_REQUIRE(pool->measures[i].names == model->names, error,
                     "chains %d and %d cannot be pooled: their observables differ", pool->first,
                     pool->first + i);
        BMCI_REQUIRE(pool->measures[i].every == model->every, error,
                     "chains %d and %d cannot be pooled: they measure every %" PRId64
                     " and every %" PRId64 " trials",
                     pool->first, pool->first + i, model->every, pool->measures[i].every);
    }
    const int32_t asked[] = {question.observable, question.denominator};
    for (int i = 0; i < 2; i++)
        BMCI_REQUIRE(asked[i] >= 0 && asked[i] < model->observables, error,
                     "there is no observable %d: the chains have %" PRId64, asked[i],
                     model->observables);
    return BMC_OK;
}

bmc_status bmci_pool_answer(const bmci_pool *pool, bmci_question question, bmc_estimate *answer,
                            bmc_error *error)
{
    *answer = (bmc_estimate){.size = sizeof *answer};
    BMCI_TRY(require_poolable(pool, question, error));
    const int32_t column = question.observable;
    if (question.kind == BMCI_ASK_R_HAT)
        return bmc_series_r_hat(pool->count, pool->series, column, &answer->mean, error);
    BMCI_TRY(question.kind == BMCI_ASK_MEAN
                 ? bmc_series_pooled_estimate(pool->count, pool->series, column, answer, error)
                 : bmc_series_pooled_ratio(pool->count, pool->series, column, question.denominator,
                                           answer, error));
    answer->tau *= (double)pool->measures[0].every;
    answer->tau_error *= (double)pool->measures[0].every;
    return BMC_OK;
}

double bmci_now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void bmci_pace_update(bmci_pace *pace, int64_t trials, double start)
{
    /* A few cheap trials say little about the rest, so it grows by steps. */
    const double growth = fmin(4, pace->seconds / (bmci_now() - start));
    pace->trials = (int64_t)fmax(1, growth * (double)trials);
}
