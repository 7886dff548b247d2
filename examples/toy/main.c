/* bmc-toy: simulates the toy model, through libbmc's public interface alone. */
#include "messages.h"
#include "results.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool finish_output(void)
{
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           complain("cannot write to standard output: %s", strerror(errno));
}

static bool report(const simulation *run)
{
    results found;
    if (!gather_results(run, &found))
        return false;
    (run->given.json ? print_json : print_table)(run, &found);
    const bool written = finish_output();
    warn_after(run, &found);
    return written;
}

static int run_all(simulation *run)
{
    if (!set_up(run))
        return EXIT_BAD_VALUE;
    catch_signals();
    if (!open_checkpoint(run))
        return EXIT_BAD_VALUE;
    warn_before(run);
    const bool saved_already = is_complete(run);
    if (!simulate(run))
        return EXIT_RUN_FAILED;
    /* Each of these is tried even if another fails, so that as little as possible is lost. */
    const bool saved = flush_records(run) && (saved_already || save_checkpoint(run, 0));
    const bool written = write_histograms(run);
    const bool reported = report(run);
    if (saved && !is_complete(run))
        warn("the run was interrupted%s.",
             run->given.checkpoint ? "; --resume goes on from here" : "");
    return saved && written && reported ? EXIT_SUCCESS : EXIT_RUN_FAILED;
}

int main(int argc, char **argv)
{
    simulation run = {0};
    if (!read_options(argc, argv, &run.given))
        return EXIT_BAD_VALUE;
    if (run.given.help || run.given.version) {
        if (run.given.help)
            print_usage();
        else
            printf("bmc-toy %s\n", bmc_version());
        return finish_output() ? EXIT_SUCCESS : EXIT_RUN_FAILED;
    }
    /* A file that hits its size limit is then an error like a full disk, with a message. */
    signal(SIGXFSZ, SIG_IGN);
    const int status = run_all(&run);
    tear_down(&run);
    if (status == EXIT_SUCCESS && run.signal) {
        /* A shell stops a loop only if its command has died of the signal. */
        signal(run.signal, SIG_DFL);
        raise(run.signal);
    }
    return status;
}
