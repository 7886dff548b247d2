/* Running chains on all ranks. They vote on whether to go on, and work while the votes travel. */
#include "spread.h"

static const double stretch_seconds = 0.05;

typedef struct {
    bool warm_up;
    int64_t trials, goal;
    bmc_chains *local;
    bmci_pace pace;
    bmc_status status;
    bmc_error *own;
} job;

static int64_t trials_left(const job *work)
{
    if (!work->local)
        return 0;
    const int64_t done =
        (work->warm_up ? bmc_chains_warm_up_trials : bmc_chains_trials)(work->local);
    return BMCI_MAX(work->goal - done, 0);
}

/* False if there was nothing to do. */
static bool run_stretch(void *data)
{
    job *work = data;
    const int64_t left = trials_left(work), trials = BMCI_MIN(left, work->pace.trials);
    if (work->status != BMC_OK || trials == 0)
        return false;
    const double start = bmci_now();
    work->status =
        (work->warm_up ? bmc_chains_warm_up : bmc_chains_run)(work->local, trials, work->own);
    bmci_pace_update(&work->pace, trials, start);
    return true;
}

/* Finds the first chain that failed, or else the first that stopped. */
static bmc_status conclude(bmc_mpi *chains, const job *work, bmc_error *own)
{
    const int32_t count = chains->count;
    int64_t ends[] = {count, count};
    if (work->status != BMC_OK && bmc_chains_ended_by(work->local) >= 0)
        ends[work->status == BMC_STOP] =
            bmci_mpi_start(chains, chains->team.rank) + bmc_chains_ended_by(work->local);
    BMCI_TRY(bmci_team_least(&chains->team, 2, ends, NULL, NULL, own));
    const int64_t chain = ends[ends[0] == count];
    chains->ended_by = chain < count ? (int32_t)chain : -1;
    BMCI_TRY(bmci_team_agree(&chains->team, own));
    return chain < count ? BMC_STOP : BMC_OK;
}

static bmc_status advance(bmc_mpi *chains, void *data, bmc_error *own)
{
    job *work = data;
    const int64_t done = work->warm_up ? chains->warm_up_trials : chains->trials;
    chains->ended_by = -1;
    BMCI_REQUIRE(work->trials >= 0 && work->trials <= INT64_MAX - done, own,
                 "cannot make %" PRId64 " more trials", work->trials);
    work->goal = done + work->trials;
    work->local = chains->local;
    work->pace = (bmci_pace){stretch_seconds, 1};
    work->own = own;
    enum {
        SOUND,
        FINISHED,
        VOTES
    };
    for (int64_t votes[VOTES] = {[SOUND] = 1}; votes[SOUND] && !votes[FINISHED];) {
        /* A vote can be complete at once, as on a single rank. */
        run_stretch(work);
        votes[SOUND] = work->status == BMC_OK;
        votes[FINISHED] = trials_left(work) == 0;
        BMCI_TRY(bmci_team_least(&chains->team, VOTES, votes, run_stretch, work, own));
    }
    return conclude(chains, work, own);
}

bmc_status bmc_mpi_warm_up(bmc_mpi *chains, int64_t trials, bmc_error *error)
{
    return bmci_mpi_call(chains, (bmci_call){__func__, {{"trials", trials}}}, advance,
                         &(job){.warm_up = true, .trials = trials}, error);
}

bmc_status bmc_mpi_run(bmc_mpi *chains, int64_t trials, bmc_error *error)
{
    return bmci_mpi_call(chains, (bmci_call){__func__, {{"trials", trials}}}, advance,
                         &(job){.trials = trials}, error);
}
