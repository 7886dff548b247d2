/* Saving and resuming. All chains share one file. */
#include "messages.h"
#include "simulation.h"

#include <inttypes.h>
#include <sys/stat.h>

/* The start and the planned warm-up are taken from the file. The library checks the rest. */
static bmc_status persist_plan(void *data, bmc_archive *archive, bmc_error *error)
{
    options *given = data;
    int64_t plan[] = {given->start, given->warmup};
    const bmc_status status = bmc_archive_integers(archive, 2, plan, error);
    if (status != BMC_OK)
        return status;
    if (plan[0] < 0 || plan[0] > START_FILE || plan[1] < 0 || plan[1] > MAX_COUNT)
        return bmc_error_set(error, BMC_ERROR_CORRUPT, "the start or the warm-up is out of range");
    given->start = (int32_t)plan[0];
    given->warmup = plan[1];
    return BMC_OK;
}

bool save_checkpoint(const simulation *run, uint32_t flags)
{
    bmc_error error = {0};
    if (run->given.checkpoint)
        bmc_chains_save(run->set, run->given.checkpoint, flags, &error);
    return succeeded("checkpoint", &error);
}

/* The warm-up may be made longer or shorter for as long as it lasts. */
static bool change_warm_up(simulation *run, int64_t warmup)
{
    const int64_t done = bmc_chains_warm_up_trials(run->set);
    run->given.warmup = warmup;
    return warmup == done || (warmup > done && bmc_chains_trials(run->set) == 0) ||
           complain("--warmup is %" PRId64 ", but the checkpoint has %s %" PRId64, warmup,
                    warmup < done ? "already made" : "ended its warm-up after", done);
}

static bool resume(simulation *run)
{
    bmc_error error = {0};
    const int64_t warmup = run->given.warmup;
    if (bmc_chains_load(run->set, run->given.checkpoint, 0, &error) == BMC_ERROR_MISMATCH)
        return complain(
            "--resume: %s\n  Give the same model, moves, seed, chains and output files as before.",
            error.message);
    if (!succeeded("resume", &error) || (run->given.has_warmup && !change_warm_up(run, warmup)))
        return false;
    if (bmc_chains_trials(run->set) > run->given.trials)
        warn("the checkpoint has %" PRId64 " trials, which is more than --trials.",
             bmc_chains_trials(run->set));
    return is_complete(run) || save_checkpoint(run, 0);
}

bool open_checkpoint(simulation *run)
{
    const char *path = run->given.checkpoint;
    const bmc_state_vtable plan = {.size = sizeof plan, .name = "bmc-toy", .persist = persist_plan};
    bmc_error error = {0};
    struct stat status;
    if (!path)
        return true;
    bmc_sampler_add_state(run->chains[0].sampler, &plan, &run->given, &error);
    if (!succeeded("checkpoint", &error))
        return false;
    if (run->given.resume)
        return resume(run);
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
        return complain("--checkpoint: '%s' exists. Add --resume to go on from it, or remove it",
                        path);
    return save_checkpoint(run, BMC_SAVE_NO_OVERWRITE);
}
