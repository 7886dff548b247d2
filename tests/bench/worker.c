/* Keeps one workload warm, so that bench.py can time several by turns. It answers each line of
 * input with a line of JSON:
 *
 *   run SECONDS   the nanoseconds of CPU time per trial
 *   positions     all coordinates, and the action
 *   report        the estimates, and the peak memory
 *
 * Beside the names in workloads.c it takes "floor", and "scalar" for the plain loop at Table 1's
 * densest state. */
#include "workload.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    bmc_sampler *sampler; /* NULL for the floor */
    scalar_toy *scalar;
    bmc_series *series; /* of the scalar loop */
    double sink;
    bmc_error error;
} worker;

static void run(worker *self, double seconds)
{
    const clock_t start = clock();
    int64_t trials = 0;
    for (int64_t batch = 1024; clock() - start < seconds * CLOCKS_PER_SEC && !self->error.status;
         batch = 1024 + trials / 8) {
        if (self->scalar)
            scalar_toy_run(self->scalar, batch, bmc_sampler_rng(self->sampler), self->series,
                           &self->error);
        else if (self->sampler)
            bmc_sampler_run(self->sampler, batch, &self->error);
        else
            self->sink += spend_floors(batch);
        trials += batch;
    }
    printf("%g\n", 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / (double)trials);
}

static void print_positions(worker *self)
{
    const bmc_store *store = bmc_sampler_store(self->sampler);
    double action = NAN;
    bmc_sampler_measure(self->sampler, BMC_OBSERVABLE_ACTION, &action, &self->error);
    printf("{\"action\": %.17g, \"side\": %.17g, \"positions\": [", action,
           bmc_store_side(store, 0));
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++) {
        const double *at = bmc_store_particle(store, BMC_ALL, i)->position;
        printf("%s[%.17g, %.17g, %.17g]", i ? ", " : "", at[0], at[1], at[2]);
    }
    printf("]}\n");
}

/* getrusage() would count the memory of the process that started this one. */
static double peak_bytes(void)
{
    double kilobytes = NAN;
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status))
        sscanf(line, "VmHWM: %lf", &kilobytes);
    if (status)
        fclose(status);
    return 1024 * kilobytes;
}

static void print_report(worker *self)
{
    const bmc_series *series = self->scalar ? self->series : bmc_sampler_series(self->sampler);
    printf("{\"bytes\": %.0f", peak_bytes());
    for (int32_t i = 0; i < bmc_sampler_observable_count(self->sampler); i++) {
        bmc_estimate estimate = {.size = sizeof estimate};
        bmc_series_estimate(series, i, &estimate, &self->error);
        printf(", \"%s\": {\"mean\": %.10g, \"error\": %g, \"tau\": %g, \"tau_error\": %g}",
               bmc_sampler_observable_name(self->sampler, i), estimate.mean,
               fmax(estimate.error, 0), fmax(estimate.tau, 0), fmax(estimate.tau_error, 0));
    }
    printf("}\n");
}

int main(int argc, char **argv)
{
    worker self = {0};
    const char *name = argc == 2 ? argv[1] : "";
    if (strcmp(name, "scalar") == 0) {
        if (create_workload("toy:fast:100:1e-2:2460", &self.sampler, &self.error) == BMC_OK)
            self.scalar = scalar_toy_create(bmc_sampler_store(self.sampler), 100, 1e-2);
        if (!self.scalar)
            bmc_error_set(&self.error, BMC_ERROR_MEMORY, NULL);
        bmc_series_create(4, &self.series, &self.error);
    } else if (strcmp(name, "floor") != 0) {
        create_workload(name, &self.sampler, &self.error);
    }
    char line[64];
    while (!self.error.status && fgets(line, sizeof line, stdin)) {
        if (strncmp(line, "run ", 4) == 0)
            run(&self, strtod(line + 4, NULL));
        else if (self.sampler)
            (strcmp(line, "positions\n") == 0 ? print_positions : print_report)(&self);
        fflush(stdout);
    }
    if (self.error.status)
        fprintf(stderr, "%s: %s\n", name, self.error.message);
    free(self.scalar);
    bmc_series_destroy(self.series);
    bmc_sampler_destroy(self.sampler);
    return self.error.status ? EXIT_FAILURE : EXIT_SUCCESS;
}
