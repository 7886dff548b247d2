/* A job that can be killed at any moment, and goes on from its checkpoint when it is run again. */
#include <bmc/bmc.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    BLOCK = 100000 /* trials between checkpoints */
};

static bmc_status persist_largest(void *data, bmc_archive *archive, bmc_error *error)
{
    bmc_archive_parameter(archive, "the block's length", BLOCK, error);
    return bmc_archive_integers(archive, 1, data, error);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fprintf(stderr, "Usage: resume CHECKPOINT TRIALS\n");
        return 2;
    }
    const char *path = argv[1];
    const int64_t trials = strtoll(argv[2], NULL, 10);

    bmc_error error = {0};
    bmc_sampler *sampler = NULL;
    int64_t largest = 0;
    const bmc_state_vtable state = {
        .size = sizeof state, .name = "largest N", .persist = persist_largest};
    bmc_toy_create(NULL, &sampler, &error);
    bmc_sampler_add_state(sampler, &state, &largest, &error);

    if (access(path, F_OK) == 0)
        bmc_sampler_load(sampler, path, 0, &error);
    else
        bmc_sampler_warm_up(sampler, BLOCK, &error);

    while (error.status == BMC_OK && bmc_sampler_trials(sampler) < trials) {
        bmc_sampler_run(sampler, BLOCK, &error);
        const int64_t count = bmc_store_count(bmc_sampler_store(sampler), BMC_ALL);
        largest = count > largest ? count : largest;
        bmc_sampler_save(sampler, path, 0, &error);
    }

    bmc_estimate n = {.size = sizeof n};
    if (bmc_sampler_estimate(sampler, BMC_OBSERVABLE_N, &n, &error) == BMC_OK)
        printf("N = %.2f +- %.2f; largest N at a checkpoint: %" PRId64 "\n", n.mean, n.error,
               largest);
    else
        fprintf(stderr, "%s\n", error.message);
    bmc_sampler_destroy(sampler);
    return error.status != BMC_OK;
}
