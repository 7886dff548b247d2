/* Unbiased moves keep whatever pairs they start with, and give a confident, wrong N. */
#include <bmc/bmc.h>
#include <stdio.h>

static void simulate(const char *label, int32_t moves, int32_t start, bmc_error *error)
{
    bmc_toy_options options = {.size = sizeof options};
    bmc_toy_defaults(&options, error);
    options.moves = moves;
    options.start = start;

    bmc_sampler *sampler;
    bmc_estimate n = {.size = sizeof n};
    bmc_toy_create(&options, &sampler, error);
    bmc_sampler_warm_up(sampler, 100000, error);
    bmc_sampler_run(sampler, 2000000, error);
    if (bmc_sampler_estimate(sampler, BMC_OBSERVABLE_N, &n, error) == BMC_OK)
        printf("%s: N = %.1f +- %.2f\n", label, n.mean, n.error);
    bmc_sampler_destroy(sampler);
}

int main(void)
{
    bmc_error error = {0};
    simulate("unbiased, hot", BMC_TOY_MOVES_UNBIASED, BMC_TOY_START_HOT, &error);
    simulate("unbiased, cold", BMC_TOY_MOVES_UNBIASED, BMC_TOY_START_COLD, &error);
    simulate("biased, hot", BMC_TOY_MOVES_PAPER, BMC_TOY_START_HOT, &error);
    simulate("biased, cold", BMC_TOY_MOVES_PAPER, BMC_TOY_START_COLD, &error);
    if (error.status)
        fprintf(stderr, "%s\n", error.message);
    return error.status != BMC_OK;
}
