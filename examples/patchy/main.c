/* Simulates Kern-Frenkel spheres and prints their energy. Usage: patchy [TRIALS | check] */
#include "model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int check(bmc_sampler *sampler, bmc_error *error)
{
    bmc_report *report;
    if (bmc_check(bmc_sampler_action(sampler), bmc_sampler_registry(sampler), NULL, &report, error))
        return 0;
    fputs(bmc_report_text(report), stdout);
    const int passed = bmc_report_count(report, BMC_VERDICT_FAULT) == 0 &&
                       bmc_report_count(report, BMC_VERDICT_UNCHECKED) == 0;
    bmc_report_destroy(report);
    return passed;
}

static int simulate(bmc_sampler *sampler, const patchy_parameters *parameters, int64_t trials,
                    bmc_error *error)
{
    bmc_estimate energy;
    if (patchy_measure_energy(sampler, parameters, trials, &energy, error))
        return 0;
    printf("U/N = %.4f +- %.4f%s\n", energy.mean, energy.error,
           energy.reliable ? "" : " (the run is too short to trust this error)");
    return 1;
}

int main(int argc, char **argv)
{
    const int checking = argc > 1 && strcmp(argv[1], "check") == 0;
    char *end = NULL;
    const double trials = argc > 1 && !checking ? strtod(argv[1], &end) : 2e7;
    if (argc > 2 || (end && *end) || !(trials >= 1e4 && trials <= 1e15)) {
        fprintf(stderr, "usage: %s [TRIALS | check], with 1e4 to 1e15 trials\n", argv[0]);
        return EXIT_FAILURE;
    }
    const patchy_parameters parameters = patchy_defaults();
    const bmc_sampler_options options = {.size = sizeof options, .measure_every = 100};
    bmc_error error = {0};
    bmc_sampler *sampler;
    const int done = patchy_create_sampler(&parameters, 1, &options, &sampler, &error) == BMC_OK &&
                     (checking ? check(sampler, &error)
                               : simulate(sampler, &parameters, (int64_t)trials, &error));
    if (error.status != BMC_OK)
        fprintf(stderr, "%s\n", error.message);
    bmc_sampler_destroy(sampler);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
