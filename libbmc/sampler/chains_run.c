/* Running a set of chains. They queue for the threads and take short turns, so that any number of
 * them keeps all threads busy, and all end soon after one does. With a thread for each, the queue
 * is empty and a chain stays where it is. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity() */
#include "sampler/chains.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

/* Long beside the time that it takes to fill a cache again. */
static const double turn_seconds = 0.005;

typedef struct {
    int64_t (*count)(const bmc_sampler *sampler);
    bmc_status (*advance)(bmc_sampler *sampler, int64_t trials, bmc_error *error);
} phase;

typedef struct {
    bmc_chains *chains;
    phase kind;
    int64_t goal;
    pthread_mutex_t lock; /* guards what follows, and `ended_by` */
    bmci_turn *head, *tail;
    bmc_status status;
    bmc_error cause;
} job;

int32_t bmci_processors(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return (int32_t)BMCI_MAX(online, 1);
}

static void enqueue(job *work, bmci_turn *turn)
{
    turn->next = NULL;
    *(work->head ? &work->tail->next : &work->head) = turn;
    work->tail = turn;
}

/* A failure counts before a stop, and then a chain before those after it. */
static void record_end(job *work, int32_t chain, bmc_status status, const bmc_error *cause)
{
    const bool failed = status != BMC_STOP, had_failed = work->status != BMC_STOP;
    if (work->status != BMC_OK &&
        (failed == had_failed ? chain > work->chains->ended_by : had_failed))
        return;
    work->chains->ended_by = chain;
    work->status = status;
    work->cause = *cause;
}

/* Is entered and left with the lock held. */
static void take_turn(job *work)
{
    bmci_turn *turn = work->head;
    work->head = turn->next;
    pthread_mutex_unlock(&work->lock);

    const int32_t chain = (int32_t)(turn - work->chains->turns);
    bmc_sampler *sampler = work->chains->samplers[chain];
    const int64_t left = work->goal - work->kind.count(sampler);
    const int64_t trials = BMCI_MIN(left, turn->pace.trials);
    const double start = bmci_now();
    bmc_error cause = {0};
    const bmc_status status = work->kind.advance(sampler, trials, &cause);
    bmci_pace_update(&turn->pace, trials, start);

    pthread_mutex_lock(&work->lock);
    if (status != BMC_OK)
        record_end(work, chain, status, &cause);
    else if (trials < left)
        enqueue(work, turn);
}

static void *serve(void *data)
{
    job *work = data;
    pthread_mutex_lock(&work->lock);
    while (work->head && work->status == BMC_OK)
        take_turn(work);
    pthread_mutex_unlock(&work->lock);
    return NULL;
}

/* A thread that the system refuses is done without: the results are the same. */
static void serve_on_threads(job *work, pthread_t *others, int32_t count)
{
    int32_t started = 0;
    while (started < count && pthread_create(&others[started], NULL, serve, work) == 0)
        started++;
    serve(work);
    while (started > 0)
        pthread_join(others[--started], NULL);
}

static int64_t fewest(const bmc_chains *chains, int64_t (*count)(const bmc_sampler *sampler))
{
    int64_t least = INT64_MAX;
    for (int32_t i = 0; i < chains->count; i++) {
        const int64_t own = count(chains->samplers[i]);
        least = BMCI_MIN(least, own);
    }
    return least;
}

static bmc_status advance_all(bmc_chains *chains, phase kind, int64_t trials, bmc_error *error)
{
    const int64_t done = fewest(chains, kind.count);
    chains->ended_by = -1;
    BMCI_REQUIRE(trials >= 0 && trials <= INT64_MAX - done, error,
                 "cannot make %" PRId64 " more trials", trials);
    pthread_t *others = NULL;
    BMCI_TRY(BMCI_RESIZE(others, chains->threads - 1, error));
    job work = {
        .chains = chains, .kind = kind, .goal = done + trials, .lock = PTHREAD_MUTEX_INITIALIZER};
    for (int32_t i = 0; i < chains->count; i++) {
        chains->turns[i].pace = (bmci_pace){turn_seconds, 1};
        if (kind.count(chains->samplers[i]) < work.goal)
            enqueue(&work, &chains->turns[i]);
    }
    chains->busy = true;
    serve_on_threads(&work, others, chains->threads - 1);
    chains->busy = false;
    pthread_mutex_destroy(&work.lock);
    free(others);
    return bmci_blame_chain(work.status, &work.cause, chains->first + chains->ended_by, error);
}

bmc_status bmc_chains_warm_up(bmc_chains *chains, int64_t trials, bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    return advance_all(chains, (phase){bmc_sampler_warm_up_trials, bmc_sampler_warm_up}, trials,
                       error);
}

bmc_status bmc_chains_run(bmc_chains *chains, int64_t trials, bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    return advance_all(chains, (phase){bmc_sampler_trials, bmc_sampler_run}, trials, error);
}

int32_t bmc_chains_ended_by(const bmc_chains *chains)
{
    return chains ? chains->ended_by : -1;
}

int64_t bmc_chains_warm_up_trials(const bmc_chains *chains)
{
    return chains ? fewest(chains, bmc_sampler_warm_up_trials) : 0;
}

int64_t bmc_chains_trials(const bmc_chains *chains)
{
    return chains ? fewest(chains, bmc_sampler_trials) : 0;
}
