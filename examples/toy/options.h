/* The command line. */
#ifndef TOY_OPTIONS_H
#define TOY_OPTIONS_H

#include <bmc/bmc.h>
#include <stdbool.h>

/* Starts beyond the library's: hot and cold chains by turns, and a file. */
enum {
    START_MIXED = 3,
    START_FILE = 4
};

#define MAX_COUNT INT64_C(1000000000000000000)

typedef struct options {
    bmc_toy_options model; /* its `start` and `stream` are set chain by chain */
    int32_t start;
    int64_t warmup, trials; /* per chain */
    int64_t chains, threads;
    int64_t every, frame_every;
    double checkpoint_seconds;
    const char *start_file, *series, *trajectory, *histograms, *checkpoint;
    bool has_warmup; /* otherwise `warmup` is set once the state is known */
    bool resume, json, help, version;
} options;

/* Names, in the order of their values and ended by NULL. */
extern const char *const move_names[], *const region_names[], *const start_names[];

/* Reads the command line, or says what is wrong with it. The library checks the model later. */
bool read_options(int total, char **arguments, options *given);

void print_usage(void);

#endif
