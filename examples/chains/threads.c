/* Hot and cold chains of the toy model on all processors of one machine. */
#include <bmc/bmc.h>
#include <stdio.h>

static bmc_status build_chain(void *data, int32_t chain, bmc_sampler **sampler, bmc_error *error)
{
    bmc_toy_options options = *(const bmc_toy_options *)data;
    options.start = chain % 2 ? BMC_TOY_START_COLD : BMC_TOY_START_HOT;
    options.stream = (uint64_t)chain;
    return bmc_toy_create(&options, sampler, error);
}

int main(void)
{
    bmc_error error = {0};
    bmc_toy_options model = {.size = sizeof model};
    bmc_toy_defaults(&model, &error);

    const bmc_chains_options options = {.size = sizeof options, .threads = BMC_ALL};
    bmc_chains *chains = NULL;
    bmc_estimate n = {.size = sizeof n};
    double r_hat = 0;
    bmc_chains_build(4, build_chain, &model, &options, &chains, &error);
    bmc_chains_warm_up(chains, 200000, &error);
    bmc_chains_run(chains, 1000000, &error);
    bmc_chains_estimate(chains, BMC_OBSERVABLE_N, &n, &error);
    bmc_chains_r_hat(chains, BMC_OBSERVABLE_N, &r_hat, &error);
    bmc_chains_destroy(chains);

    if (error.status != BMC_OK) {
        fprintf(stderr, "threads: %s\n", error.message);
        return 1;
    }
    printf("N = %.3f +- %.3f, R-hat %.4f\n", n.mean, n.error, r_hat);
    return 0;
}
