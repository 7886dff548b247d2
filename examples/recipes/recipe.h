/* What the recipes share, beside the tutorial's helpers: checking and printing. */
#ifndef RECIPE_H
#define RECIPE_H

#include "../tutorial/report.h"

#include <bmc/bmc.h>
#include <stdio.h>

/* A model of your own deserves the default effort, or more. */
static inline void check_sampler(const bmc_sampler *sampler, bmc_error *error)
{
    const bmc_check_options options = {.size = sizeof options, .effort = 0.1};
    bmc_report *report;
    if (bmc_check(bmc_sampler_action(sampler), bmc_sampler_registry(sampler), &options, &report,
                  error) != BMC_OK)
        return;
    puts(bmc_report_text(report));
    if (bmc_report_count(report, BMC_VERDICT_FAULT) > 0)
        bmc_error_set(error, BMC_ERROR_CHECK, "the checker found a fault");
    bmc_report_destroy(report);
}

static inline void print_observables(bmc_sampler *sampler, bmc_error *error)
{
    for (int32_t i = 0; error->status == BMC_OK && i < bmc_sampler_observable_count(sampler); i++) {
        bmc_estimate value = {.size = sizeof value};
        if (bmc_sampler_estimate(sampler, i, &value, error) == BMC_OK && value.reliable)
            printf("%s = %.5f +- %.5f\n", bmc_sampler_observable_name(sampler, i), value.mean,
                   value.error);
    }
}

#endif
