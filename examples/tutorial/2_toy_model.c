/* The paper's toy model, at the state of its Table 2. */
#include <bmc/bmc.h>
#include <stdio.h>

int main(void)
{
    bmc_error error = {0};
    bmc_sampler *sampler;
    bmc_estimate n = {.size = sizeof n};
    bmc_toy_create(NULL, &sampler, &error);
    bmc_sampler_warm_up(sampler, 1000000, &error);
    bmc_sampler_run(sampler, 5000000, &error);
    if (bmc_sampler_estimate(sampler, BMC_OBSERVABLE_N, &n, &error) == BMC_OK)
        printf("N = %.2f +- %.2f, tau = %.0f\n", n.mean, n.error, n.tau);
    else
        fprintf(stderr, "%s\n", error.message);
    bmc_sampler_destroy(sampler);
    return error.status != BMC_OK;
}
