/* Making a set of chains across ranks, and what all its collective calls share. */
#include "spread.h"

/* Tells the few functions' names apart. */
static int64_t hash_of(const char *name)
{
    int64_t hash = 0;
    while (*name)
        hash = (31 * hash + *name++) % INT32_MAX;
    return hash;
}

/* An agreement. The least of a value's complement is the complement of its greatest. */
static bmc_status require_same_call(bmci_team *team, const bmci_call *call, bmc_error *own)
{
    BMCI_TRY(bmci_team_agree(team, own));
    int64_t least[2 * (1 + BMCI_MPI_ARGUMENTS)];
    for (int64_t i = 0; i <= BMCI_MPI_ARGUMENTS; i++) {
        least[2 * i] = i == 0 ? hash_of(call->function) : call->arguments[i - 1].value;
        least[2 * i + 1] = ~least[2 * i];
    }
    BMCI_TRY(bmci_team_least(team, sizeof least / sizeof *least, least, NULL, NULL, own));
    BMCI_REQUIRE(least[0] == ~least[1], own, "the ranks make different calls at the same point");
    for (int64_t i = 1; i <= BMCI_MPI_ARGUMENTS; i++)
        BMCI_REQUIRE(least[2 * i] == ~least[2 * i + 1], own,
                     "%s: %s differs between the ranks, from %" PRId64 " to %" PRId64,
                     call->function, call->arguments[i - 1].name, least[2 * i], ~least[2 * i + 1]);
    return BMC_OK;
}

static bmc_status count_trials(bmc_mpi *chains, bmc_error *own)
{
    const bmc_chains *local = chains->local;
    int64_t least[] = {local ? bmc_chains_warm_up_trials(local) : INT64_MAX,
                       local ? bmc_chains_trials(local) : INT64_MAX};
    BMCI_TRY(bmci_team_least(&chains->team, 2, least, NULL, NULL, own));
    chains->warm_up_trials = least[0];
    chains->trials = least[1];
    return BMC_OK;
}

/* A failure that the caller had before the call stays the one that it sees. */
static bmc_status deliver(bmc_status status, const bmc_error *own, bmc_error *error)
{
    BMCI_TRY(bmci_status(error));
    return own->status != BMC_OK ? bmc_error_set(error, own->status, own->message) : status;
}

static bmc_error inherit(const bmc_error *error)
{
    return bmci_status(error) != BMC_OK ? *error : (bmc_error){0};
}

bmc_status bmci_mpi_call(bmc_mpi *chains, bmci_call call, bmci_collective *body, void *data,
                         bmc_error *error)
{
    bmc_error own = inherit(error);
    if (!chains)
        bmci_record(&own, BMC_ERROR_ARGUMENT, "%s: chains is NULL", call.function);
    else if (chains->busy)
        bmci_record(&own, BMC_ERROR_STATE, "%s: the chains' own callbacks cannot use it",
                    call.function);
    if (!chains || chains->busy || bmci_require_mpi(&own) != BMC_OK)
        return deliver(own.status, &own, error);
    chains->busy = true;
    bmc_status status = require_same_call(&chains->team, &call, &own);
    /* Before, since the caller may have run or cleared its samplers. */
    if (status == BMC_OK && count_trials(chains, &own) == BMC_OK) {
        status = body(chains, data, &own);
        count_trials(chains, &own);
    }
    chains->busy = false;
    return deliver(status, &own, error);
}

/* The ranks read the core's structs. */
static bmc_status require_fit(const bmc_chains_options *options, int32_t count, bmc_error *own)
{
    if (strcmp(bmc_version(), BMC_VERSION) != 0)
        return bmci_fail(own, BMC_ERROR_VERSION,
                         "libbmc-mpi " BMC_VERSION " cannot work with libbmc %s", bmc_version());
    BMCI_TRY(bmci_require_set(count, options, own));
    int level = MPI_THREAD_SINGLE;
    MPI_Query_thread(&level);
    if (level == MPI_THREAD_SINGLE && options->threads != 0 && options->threads != 1)
        return bmci_fail(own, BMC_ERROR_STATE,
                         "threads = %d needs MPI_Init_thread with MPI_THREAD_FUNNELED",
                         options->threads);
    return BMC_OK;
}

static bmc_status compare_streams(const bmc_archive *gathered, bmc_error *own)
{
    return bmci_require_distinct(gathered->position / (int64_t)sizeof(bmci_claim),
                                 (bmci_claim *)(void *)gathered->output, own);
}

/* An agreement. All else that chains could share lies within a rank. */
static bmc_status require_own_streams(bmc_mpi *chains, bmc_error *own)
{
    bmci_team *team = &chains->team;
    const int32_t start = bmci_mpi_start(chains, team->rank);
    bmci_claim *claims = NULL;
    int64_t count = 0;
    if (chains->local && BMCI_RESIZE(claims, bmc_chains_count(chains->local), own) == BMC_OK)
        for (int32_t i = 0; i < bmc_chains_count(chains->local); i++) {
            claims[count] = bmci_claim_generator(bmc_chains_sampler(chains->local, i),
                                                 chains->first + start + i);
            count += claims[count].kind == BMCI_CLAIM_STREAM;
        }
    bmc_archive all;
    const bmci_span part = {(const unsigned char *)claims, count * (int64_t)sizeof *claims};
    if (bmci_team_gather(team, part, &all, own) == BMC_OK) {
        compare_streams(&all, own);
        bmci_team_agree(team, own);
    }
    free(all.output);
    free(claims);
    return own->status;
}

static bmc_status build(bmc_mpi *chains, bmc_chain_builder builder, void *data,
                        const bmc_chains_options *options, bmc_error *own)
{
    bmc_chains_options local = {0};
    if (options)
        BMCI_COPY_IN(&local, options, own);
    if (!builder)
        bmci_record(own, BMC_ERROR_ARGUMENT, "bmc_mpi_create: builder is NULL");
    require_fit(&local, chains->count, own);
    const bmci_call call = {"bmc_mpi_create", {{"count", chains->count}, {"first", local.first}}};
    BMCI_TRY(require_same_call(&chains->team, &call, own));
    chains->first = local.first;
    local.size = sizeof local;
    local.first += bmci_mpi_start(chains, chains->team.rank);
    const int32_t share = bmci_mpi_share(chains, chains->team.rank);
    if (share > 0)
        bmc_chains_build(share, builder, data, &local, &chains->local, own);
    BMCI_TRY(require_own_streams(chains, own));
    return count_trials(chains, own);
}

static void release(bmc_mpi *chains)
{
    bmc_chains_destroy(chains->local);
    bmci_team_leave(&chains->team);
}

bmc_status bmc_mpi_create(MPI_Comm communicator, int32_t count, bmc_chain_builder builder,
                          void *data, const bmc_chains_options *options, bmc_mpi **chains,
                          bmc_error *error)
{
    bmc_error own = inherit(error);
    /* It is built on the stack, so that a rank with no memory can still say so. */
    bmc_mpi fresh = {.count = count, .ended_by = -1}, *home = malloc(sizeof *home);
    if (!chains)
        bmci_record(&own, BMC_ERROR_ARGUMENT, "bmc_mpi_create: chains is NULL");
    if (!home)
        bmci_record(&own, BMC_ERROR_MEMORY, "out of memory for a set of chains");
    if (bmci_team_join(&fresh.team, communicator, &own) == BMC_OK &&
        build(&fresh, builder, data, options, &own) == BMC_OK && chains && home) {
        *home = fresh;
        *chains = home;
        return BMC_OK;
    }
    release(&fresh);
    free(home);
    if (chains)
        *chains = NULL;
    return deliver(own.status, &own, error);
}

bmc_status bmc_mpi_create_fortran(int32_t communicator, int32_t count, bmc_chain_builder builder,
                                  void *data, const bmc_chains_options *options, bmc_mpi **chains,
                                  bmc_error *error)
{
    const bool running = bmci_require_mpi(NULL) == BMC_OK;
    return bmc_mpi_create(running ? MPI_Comm_f2c((MPI_Fint)communicator) : MPI_COMM_NULL, count,
                          builder, data, options, chains, error);
}

void bmc_mpi_destroy(bmc_mpi *chains)
{
    if (chains)
        release(chains);
    free(chains);
}

int32_t bmc_mpi_count(const bmc_mpi *chains)
{
    return chains ? chains->count : 0;
}

bmc_sampler *bmc_mpi_sampler(const bmc_mpi *chains, int32_t chain)
{
    if (!chains)
        return NULL;
    if (!chains->local || chain < 0)
        return NULL;
    return bmc_chains_sampler(chains->local, chain - bmci_mpi_start(chains, chains->team.rank));
}

int32_t bmc_mpi_ended_by(const bmc_mpi *chains)
{
    return chains ? chains->ended_by : -1;
}

int64_t bmc_mpi_warm_up_trials(const bmc_mpi *chains)
{
    return chains ? chains->warm_up_trials : 0;
}

int64_t bmc_mpi_trials(const bmc_mpi *chains)
{
    return chains ? chains->trials : 0;
}
