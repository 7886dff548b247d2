/* A benchmark's workload: something that makes trials, and reports what it has measured. */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include <bmc/bmc.h>

/* Creates the sampler of a workload, ready for production. The names are in workloads.c. */
bmc_status create_workload(const char *name, bmc_sampler **sampler, bmc_error *error);

/* The least that a trial can cost: a Philox4x64 block and a logarithm, `count` times. */
double spend_floors(int64_t count);

/* The toy model as a first program would have it: arrays, libm, and a loop over all pairs. */
typedef struct scalar_toy scalar_toy;

/* Starts from the particles of `store`. NULL if memory runs out. */
scalar_toy *scalar_toy_create(const bmc_store *store, double t, double d);

/* Makes plain shifts and exchanges, and adds N, Q², no pairs and the action to `series`. */
bmc_status scalar_toy_run(scalar_toy *toy, int64_t trials, bmc_rng *rng, bmc_series *series,
                          bmc_error *error);

#endif
