/* Pooled statistics. Rank 0 gets exact copies of the series, and pools them as threads would. */
#include "spread.h"

typedef struct {
    int32_t first, count;
    bmci_question question;
    bmc_estimate *estimate;
    double *r_hat;
} request;

static void pack(const bmc_mpi *chains, const request *asked, bmci_cursor *out)
{
    for (int32_t i = asked->first; i < asked->first + asked->count; i++) {
        const bmc_sampler *sampler = bmc_mpi_sampler(chains, i);
        if (!sampler)
            continue;
        const bmci_measures measures = bmci_measures_of(sampler);
        bmci_put_integer(out, measures.observables);
        bmci_put_integer(out, measures.every);
        bmci_put_integer(out, measures.names);
        /* Saving changes nothing. */
        bmc_series_persist((bmc_series *)bmc_sampler_series(sampler), &out->archive, out->error);
    }
}

static bmc_status unpack(bmci_cursor *in, bmci_pool *pool)
{
    for (int32_t i = 0; i < pool->count; i++) {
        bmci_measures *measures = &pool->measures[i];
        measures->observables = bmci_get_word(in);
        measures->every = bmci_get_word(in);
        measures->names = bmci_get_word(in);
        bmc_series *series = NULL;
        BMCI_TRY(bmc_series_create((int32_t)measures->observables, &series, in->error));
        pool->series[i] = series;
        BMCI_TRY(bmc_series_persist(series, &in->archive, in->error));
    }
    return BMC_OK;
}

static void answer_from(const bmc_mpi *chains, const request *asked, bmci_span packed,
                        bmc_estimate *answer, bmc_error *own)
{
    bmci_cursor in = {{.input = packed.bytes, .end = packed.length}, "series", own};
    bmci_pool pool;
    if (bmci_pool_open(&pool, chains->first + asked->first, asked->count, own) == BMC_OK &&
        unpack(&in, &pool) == BMC_OK)
        bmci_pool_answer(&pool, asked->question, answer, own);
    for (int32_t i = 0; pool.series && i < pool.count; i++)
        bmc_series_destroy((bmc_series *)pool.series[i]);
    bmci_pool_close(&pool);
}

static bmc_status hand_over(const request *asked, const bmc_estimate *answer, bmc_error *own)
{
    bmc_estimate *estimate = asked->estimate;
    if (asked->question.kind != BMCI_ASK_R_HAT)
        return BMCI_COPY_OUT(estimate, answer, own);
    BMCI_REQUIRE(asked->r_hat, own, "r_hat is NULL");
    *asked->r_hat = answer->mean;
    return BMC_OK;
}

static bmc_status ask(bmc_mpi *chains, void *data, bmc_error *own)
{
    request *asked = data;
    bmci_team *team = &chains->team;
    BMCI_REQUIRE(asked->first >= 0 && asked->first < chains->count, own,
                 "there is no chain %d: the set has %d", asked->first, chains->count);
    const int32_t rest = chains->count - asked->first;
    asked->count = asked->count == BMC_ALL ? rest : asked->count;
    BMCI_REQUIRE(asked->count >= 1 && asked->count <= rest, own,
                 "cannot pool %d chains from chain %d on: the set has %d", asked->count,
                 asked->first, chains->count);

    bmci_cursor out = {.error = own};
    bmc_archive all;
    bmc_estimate answer = {0};
    pack(chains, asked, &out);
    const bmc_status gathered = bmci_team_gather(team, bmci_span_of(&out.archive), &all, own);
    free(out.archive.output);
    if (gathered == BMC_OK && team->rank == 0)
        answer_from(chains, asked, bmci_span_of(&all), &answer, own);
    free(all.output);
    BMCI_TRY(gathered);
    BMCI_TRY(bmci_team_agree(team, own));
    BMCI_TRY(bmci_team_broadcast(team, 0, &answer, sizeof answer, own));
    hand_over(asked, &answer, own);
    return bmci_team_agree(team, own);
}

static bmc_status call(bmc_mpi *chains, const char *function, request asked, bmc_error *error)
{
    const bmci_call same = {function,
                            {{"first", asked.first},
                             {"count", asked.count},
                             {"the observable", asked.question.observable},
                             {"the denominator", asked.question.denominator}}};
    return bmci_mpi_call(chains, same, ask, &asked, error);
}

bmc_status bmc_mpi_estimate(bmc_mpi *chains, int32_t first, int32_t count, int32_t observable,
                            bmc_estimate *estimate, bmc_error *error)
{
    const bmci_question mean = {BMCI_ASK_MEAN, observable, 0};
    return call(chains, __func__, (request){first, count, mean, estimate, NULL}, error);
}

bmc_status bmc_mpi_ratio(bmc_mpi *chains, int32_t first, int32_t count, int32_t numerator,
                         int32_t denominator, bmc_estimate *estimate, bmc_error *error)
{
    const bmci_question ratio = {BMCI_ASK_RATIO, numerator, denominator};
    return call(chains, __func__, (request){first, count, ratio, estimate, NULL}, error);
}

bmc_status bmc_mpi_r_hat(bmc_mpi *chains, int32_t first, int32_t count, int32_t observable,
                         double *r_hat, bmc_error *error)
{
    const bmci_question spread = {BMCI_ASK_R_HAT, observable, 0};
    return call(chains, __func__, (request){first, count, spread, NULL, r_hat}, error);
}
