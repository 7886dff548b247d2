#include "compare.h"

#include <stdarg.h>
#include <stdio.h>

static char case_name[200];

void name_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(case_name, sizeof case_name, format, arguments);
    va_end(arguments);
}

static void compare(const char *name, bmc_estimate estimate, reference known, double max_error,
                    double max_sigmas)
{
    const double sigmas = (estimate.mean - known.value) / hypot(estimate.error, known.error);
    char line[400];
    snprintf(line, sizeof line, "%s: %s = %.7g +- %.2g (%s %.2g) is %+.2f sigma from %.7g",
             case_name, name, estimate.mean, estimate.error,
             estimate.reliable ? "limit" : "UNRELIABLE, limit", max_error, sigmas, known.value);
    printf("# %s\n", line);
    fflush(stdout);
    if (!(estimate.reliable && estimate.error <= max_error && fabs(sigmas) <= max_sigmas))
        ck_abort_msg("%s", line);
}

void expect_estimate(const char *name, bmc_estimate estimate, reference known, double max_error)
{
    compare(name, estimate, known, max_error, 4);
}

void expect_mean(bmc_sampler *sampler, int32_t observable, reference known, double max_error)
{
    expect_estimate(bmc_sampler_observable_name(sampler, observable),
                    estimate_of(sampler, observable), known, max_error);
}

void expect_swept_mean(bmc_sampler *sampler, int32_t observable, double exact, double max_error)
{
    compare(bmc_sampler_observable_name(sampler, observable), estimate_of(sampler, observable),
            (reference){exact, 0}, max_error, 4.5);
}

void expect_routes_accepted(const fixture *f, int32_t move, int64_t count)
{
    for (int32_t route = 0; route < move_info_of(f->registry, move).route_count; route++)
        if (counts_of(f->sampler, move, route).accepted < count)
            ck_abort_msg("%s: route '%s' is hardly ever accepted", case_name,
                         route_info_of(f->registry, move, route).name);
}
