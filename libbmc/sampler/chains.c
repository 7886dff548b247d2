/* Sets of chains, and their pooled statistics. */
#include "sampler/chains.h"

#include "sampler/sampler.h"

void bmc_chains_destroy(bmc_chains *chains)
{
    if (!chains)
        return;
    for (int32_t i = 0; chains->samplers && i < chains->count; i++)
        bmc_sampler_destroy(chains->samplers[i]);
    free(chains->samplers);
    free(chains->turns);
    free(chains);
}

static bmc_status read_options(int32_t count, const bmc_chains_options *options, bmc_chains *chains,
                               bmc_error *error)
{
    bmc_chains_options own = {0};
    if (options)
        BMCI_TRY(BMCI_COPY_IN(&own, options, error));
    BMCI_TRY(bmci_require_set(count, &own, error));
    const int32_t threads = own.threads == BMC_ALL ? bmci_processors() : BMCI_MAX(own.threads, 1);
    *chains = (bmc_chains){
        .count = count, .first = own.first, .threads = BMCI_MIN(threads, count), .ended_by = -1};
    return BMC_OK;
}

/* A set whose samplers are all NULL. The caller destroys it, also on failure. */
static bmc_status create_empty(int32_t count, const bmc_chains_options *options,
                               bmc_chains **chains, bmc_error *error)
{
    bmc_chains model;
    BMCI_TRY(read_options(count, options, &model, error));
    bmc_chains *fresh = *chains = bmci_duplicate(&model, sizeof model);
    if (!fresh || !(fresh->samplers = calloc(count, sizeof(bmc_sampler *))))
        return bmci_out_of_memory(error, "a set of chains");
    return BMCI_RESIZE(fresh->turns, count, error);
}

static bmc_status require_independent(const bmc_chains *chains, bmc_error *error)
{
    bmci_claim *claims = NULL;
    const int64_t count = chains->count;
    BMCI_TRY(BMCI_RESIZE(claims, 2 * count, error));
    for (int32_t i = 0; i < count; i++) {
        const bmc_sampler *sampler = chains->samplers[i];
        claims[i] = (bmci_claim){BMCI_CLAIM_STORE, chains->first + i, {(uintptr_t)sampler->store}};
        claims[count + i] = bmci_claim_generator(sampler, chains->first + i);
    }
    const bmc_status status = bmci_require_distinct(2 * count, claims, error);
    free(claims);
    return status;
}

static bmc_status finish(bmc_status status, bmc_chains *fresh, bmc_chains **chains,
                         bmc_error *error)
{
    if (status == BMC_OK)
        status = require_independent(fresh, error);
    if (status == BMC_OK)
        *chains = fresh;
    else
        bmc_chains_destroy(fresh);
    return status;
}

static bmc_status adopt(bmc_chains *chains, bmc_sampler *const *samplers, bmc_error *error)
{
    for (int32_t i = 0; i < chains->count; i++) {
        BMCI_REQUIRE(samplers[i], error, "the sampler of chain %d is NULL", chains->first + i);
        chains->samplers[i] = samplers[i];
        bmci_retain(&samplers[i]->references);
    }
    return BMC_OK;
}

bmc_status bmc_chains_create(int32_t count, bmc_sampler *const *samplers,
                             const bmc_chains_options *options, bmc_chains **chains,
                             bmc_error *error)
{
    BMCI_ENTER_CREATE(chains, error);
    BMCI_NOT_NULL(samplers, error);
    bmc_chains *fresh = NULL;
    bmc_status status = create_empty(count, options, &fresh, error);
    if (status == BMC_OK)
        status = adopt(fresh, samplers, error);
    return finish(status, fresh, chains, error);
}

static bmc_status build_one(bmc_chain_builder builder, void *data, int32_t chain,
                            bmc_sampler **sampler, bmc_error *error)
{
    bmc_error cause = {0};
    const bmc_status status = builder(data, chain, sampler, &cause);
    if (status != BMC_OK)
        bmci_record(&cause, BMC_ERROR_CALLBACK, "its builder failed with status %d", status);
    if (!*sampler)
        bmci_record(&cause, BMC_ERROR_CALLBACK, "its builder gave no sampler");
    return bmci_blame_chain(cause.status, &cause, chain, error);
}

bmc_status bmc_chains_build(int32_t count, bmc_chain_builder builder, void *data,
                            const bmc_chains_options *options, bmc_chains **chains,
                            bmc_error *error)
{
    BMCI_ENTER_CREATE(chains, error);
    BMCI_NOT_NULL(builder, error);
    bmc_chains *fresh = NULL;
    bmc_status status = create_empty(count, options, &fresh, error);
    for (int32_t i = 0; i < count && status == BMC_OK; i++)
        status = build_one(builder, data, fresh->first + i, &fresh->samplers[i], error);
    return finish(status, fresh, chains, error);
}

int32_t bmc_chains_count(const bmc_chains *chains)
{
    return chains ? chains->count : 0;
}

bmc_sampler *bmc_chains_sampler(const bmc_chains *chains, int32_t chain)
{
    if (!chains)
        return NULL;
    return chain >= 0 && chain < chains->count ? chains->samplers[chain] : NULL;
}

static bmc_status ask(const bmc_chains *chains, bmci_question question, bmc_estimate *answer,
                      bmc_error *error)
{
    bmci_pool pool;
    bmc_status status = bmci_pool_open(&pool, chains->first, chains->count, error);
    for (int32_t i = 0; i < chains->count && status == BMC_OK; i++) {
        pool.series[i] = chains->samplers[i]->series;
        pool.measures[i] = bmci_measures_of(chains->samplers[i]);
    }
    if (status == BMC_OK)
        status = bmci_pool_answer(&pool, question, answer, error);
    bmci_pool_close(&pool);
    return status;
}

bmc_status bmc_chains_estimate(const bmc_chains *chains, int32_t observable, bmc_estimate *estimate,
                               bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    bmc_estimate answer;
    BMCI_TRY(ask(chains, (bmci_question){BMCI_ASK_MEAN, observable, 0}, &answer, error));
    return BMCI_COPY_OUT(estimate, &answer, error);
}

bmc_status bmc_chains_ratio(const bmc_chains *chains, int32_t numerator, int32_t denominator,
                            bmc_estimate *estimate, bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    bmc_estimate answer;
    BMCI_TRY(ask(chains, (bmci_question){BMCI_ASK_RATIO, numerator, denominator}, &answer, error));
    return BMCI_COPY_OUT(estimate, &answer, error);
}

bmc_status bmc_chains_r_hat(const bmc_chains *chains, int32_t observable, double *r_hat,
                            bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    BMCI_NOT_NULL(r_hat, error);
    bmc_estimate answer;
    BMCI_TRY(ask(chains, (bmci_question){BMCI_ASK_R_HAT, observable, 0}, &answer, error));
    *r_hat = answer.mean;
    return BMC_OK;
}
