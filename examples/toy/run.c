/* Runs the chains in short stretches, between which it shows progress, saves and heeds signals. */
#include "messages.h"
#include "progress.h"
#include "simulation.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

/* Seconds that a stretch should last: short enough to answer a signal at once. */
static const double stretch_seconds = 0.1;

/* Atomic, since any thread may take the signal. */
static atomic_int caught;

static void catch_signal(int number)
{
    caught = number;
}

static void catch_signals(void)
{
    struct sigaction catcher = {.sa_handler = catch_signal, .sa_flags = SA_RESTART}, hang_up;
    sigemptyset(&catcher.sa_mask);
    sigaction(SIGINT, &catcher, NULL);
    sigaction(SIGTERM, &catcher, NULL);
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN) /* not nohup */
        sigaction(SIGHUP, &catcher, NULL);
}

/* The trials of each chain so far, warm-up included. */
static int64_t trials_done(const simulation *run)
{
    const bmc_sampler *sampler = run->chains[0].sampler;
    return bmc_sampler_warm_up_trials(sampler) + bmc_sampler_trials(sampler);
}

static void advance(simulation *run, bool warming, int64_t trials, bmc_error *error)
{
    for (int64_t i = 0; i < run->given.chains; i++)
        (warming ? bmc_sampler_warm_up : bmc_sampler_run)(run->chains[i].sampler, trials, error);
}

static void make_trials(simulation *run, bmc_error *error)
{
    const int64_t total = run->given.warmup + run->given.trials;
    progress bar = start_progress((double)trials_done(run), (double)total);
    double stretch = 100;
    while (trials_done(run) < total && !caught && error->status == BMC_OK) {
        const bool warming = trials_done(run) < run->given.warmup;
        const int64_t left = (warming ? run->given.warmup : total) - trials_done(run);
        const int64_t trials = (double)left < stretch ? left : (int64_t)stretch;
        const double began = now();
        advance(run, warming, trials, error);
        const double seconds = now() - began;
        if (!warming) {
            run->seconds += seconds;
            run->timed_trials += (double)trials * (double)run->given.chains;
        }
        stretch = fmax(1, fmin(2 * stretch, (double)trials * stretch_seconds / seconds));
        show_progress(&bar, warming ? "warm-up" : "measuring", (double)trials_done(run));
    }
    erase_progress(&bar);
}

static bool flush_records(const simulation *run)
{
    bmc_error error = {0};
    for (int64_t i = 0; i < run->given.chains; i++)
        for (int kind = 0; kind < RECORDS; kind++)
            if (run->chains[i].writers[kind] &&
                bmc_writer_flush(run->chains[i].writers[kind], &error) != BMC_OK)
                return complain("--%s: %s", record_names[kind], error.message);
    return true;
}

bool simulate(simulation *run)
{
    bmc_error error = {0};
    catch_signals();
    make_trials(run, &error);
    if (error.status != BMC_OK)
        return complain("%s", error.message);
    run->signal = caught;
    return flush_records(run);
}
