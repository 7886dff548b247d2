/* The chains of a run, with their files. */
#ifndef TOY_SIMULATION_H
#define TOY_SIMULATION_H

#include "options.h"

/* The files that each chain writes as it runs. */
enum {
    SERIES,
    TRAJECTORY,
    RECORDS
};

/* Their options, without the dashes. */
extern const char *const record_names[RECORDS];

enum {
    HISTOGRAMS = 5
};

typedef struct chain {
    bmc_sampler *sampler;
    char *paths[RECORDS]; /* NULL for a file that is not asked for */
    bmc_writer *writers[RECORDS];
    bmc_histogram *histograms[HISTOGRAMS];
} chain;

typedef struct simulation {
    options given;
    bmc_toy_info info;
    chain *chains;
    bmc_chains *set;     /* their samplers */
    double seconds;      /* of production in this process */
    double timed_trials; /* made in that time, by all chains together */
    int signal;          /* that cut the run short, or 0 */
} simulation;

/* Functions that give false have said why. */

/* Creates the chains and opens their files, but changes none that exists. */
bool set_up(simulation *run);
void tear_down(simulation *run);

/* From here on SIGINT, SIGTERM and SIGHUP end the run in good order. */
void catch_signals(void);

/* Loads the checkpoint to resume, or claims the path of a new one. Unless the run is complete, it
 * saves at once, which shows that it can. */
bool open_checkpoint(simulation *run);

/* Saves the checkpoint, if there is one, with the flags of bmc_chains_save(). */
bool save_checkpoint(const simulation *run, uint32_t flags);

/* Makes the trials that are left, and saves at intervals. */
bool simulate(simulation *run);

bool is_complete(const simulation *run);

/* Brings the series and trajectories up to date. */
bool flush_records(const simulation *run);

/* Gives each chain its paths. */
bool name_files(simulation *run);

/* Refuses options that name the same file, and files that cannot be written at the end. */
bool check_files(const simulation *run);

void add_histograms(const simulation *run, chain *member, bmc_error *error);
bool write_histograms(const simulation *run);

#endif
