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

void catch_signals(void)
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
    return bmc_chains_warm_up_trials(run->set) + bmc_chains_trials(run->set);
}

bool is_complete(const simulation *run)
{
    return trials_done(run) >= run->given.warmup + run->given.trials;
}

static bool is_warming(const simulation *run)
{
    return trials_done(run) < run->given.warmup;
}

/* Makes up to `wanted` trials. Gives the number that the next stretch should have. */
static double make_stretch(simulation *run, double wanted, bmc_error *error)
{
    const bool warming = is_warming(run);
    const int64_t left = run->given.warmup + (warming ? 0 : run->given.trials) - trials_done(run);
    const int64_t trials = (double)left < wanted ? left : (int64_t)wanted;
    const double began = now();
    (warming ? bmc_chains_warm_up : bmc_chains_run)(run->set, trials, error);
    const double seconds = now() - began;
    if (!warming) {
        run->seconds += seconds;
        run->timed_trials += (double)trials * (double)run->given.chains;
    }
    const double aim = fmin(stretch_seconds, run->given.checkpoint_seconds);
    return fmax(1, fmin(2 * wanted, (double)trials * aim / seconds));
}

bool simulate(simulation *run)
{
    bmc_error error = {0};
    progress bar =
        start_progress((double)trials_done(run), (double)(run->given.warmup + run->given.trials));
    double stretch = 100, last_saved = now();
    while (!is_complete(run) && !caught && error.status == BMC_OK) {
        if (run->given.checkpoint && now() - last_saved >= run->given.checkpoint_seconds) {
            bmc_chains_save(run->set, run->given.checkpoint, 0, &error);
            last_saved = now();
        }
        stretch = make_stretch(run, stretch, &error);
        show_progress(&bar, is_warming(run) ? "warm-up" : "measuring", (double)trials_done(run));
    }
    erase_progress(&bar);
    run->signal = caught;
    return error.status == BMC_OK || complain("%s", error.message);
}

bool flush_records(const simulation *run)
{
    for (int64_t i = 0; i < run->given.chains; i++)
        for (int kind = 0; kind < RECORDS; kind++) {
            bmc_error error = {0};
            if (run->chains[i].writers[kind])
                bmc_writer_flush(run->chains[i].writers[kind], &error);
            if (!succeeded(record_names[kind], &error))
                return false;
        }
    return true;
}
