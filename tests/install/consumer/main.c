/* A program outside libbmc: the toy model's mean number of particles. */
#include <bmc/bmc.h>
#include <stdio.h>

int main(void)
{
    bmc_error error = {0};
    bmc_toy_options options = {.size = sizeof options};
    bmc_estimate n = {.size = sizeof n};
    bmc_sampler *sampler = NULL;

    bmc_toy_defaults(&options, &error);
    bmc_toy_create(&options, &sampler, &error);
    bmc_sampler_warm_up(sampler, 10000, &error);
    bmc_sampler_run(sampler, 10000, &error);
    bmc_sampler_estimate(sampler, BMC_OBSERVABLE_N, &n, &error);
    bmc_sampler_destroy(sampler);
    if (error.status != BMC_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("libbmc %s: N = %.1f\n", bmc_version(), n.mean);
    return 0;
}
