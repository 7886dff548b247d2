/* Prints the toy model's pair correlation between instantons and anti-instantons. */
#include <bmc/bmc.h>
#include <stdio.h>

int main(void)
{
    bmc_error error = {0};
    bmc_sampler *sampler = NULL;
    if (bmc_toy_create(NULL, &sampler, &error) != BMC_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    const int32_t bins = 10;
    const double max_radius = 2;
    bmc_histogram *g = NULL;
    bmc_histogram_create_pair_correlation(bmc_sampler_store(sampler), 0, 1, max_radius, bins, &g,
                                          &error);
    bmc_sampler_add_histogram(sampler, g, 500, &error);
    bmc_sampler_warm_up(sampler, 100000, &error);
    bmc_sampler_run(sampler, 1000000, &error);
    for (int32_t bin = 0; bin < bins; bin++) {
        bmc_estimate value = {.size = sizeof value};
        if (bmc_histogram_estimate(g, bin, &value, &error) == BMC_OK)
            printf("g(%.1f) = %.4g +- %.2g%s\n", (bin + 0.5) * max_radius / bins, value.mean,
                   value.error, value.reliable ? "" : " (unreliable)");
    }
    bmc_histogram_destroy(g);

    bmc_sampler_destroy(sampler);
    if (error.status != BMC_OK)
        fprintf(stderr, "%s\n", error.message);
    return error.status != BMC_OK;
}
