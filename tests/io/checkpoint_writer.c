/* Writes the checkpoints that tests keep, into the folder of tests that it is given: the fuzzer's
 * seeds, and the fixture if it is missing. `meson compile -C build write-checkpoints` runs it. */
#include "mixture.h"

#include <unistd.h>

static void write_checkpoint(const char *path, const char *description, recipe wanted, int droplet,
                             int64_t warm_up, int64_t trials, bmc_error *error)
{
    mixture m;
    build_mixture(&m, wanted, error);
    add_droplet(&m, droplet, error);
    bmc_sampler_warm_up(m.sampler, warm_up, error);
    bmc_sampler_run(m.sampler, trials, error);
    m.diary[0] = -trials;
    bmc_sampler_save(m.sampler, path, 0, error);
    if (description && error->status == BMC_OK) {
        FILE *file = fopen(description, "w");
        if (file)
            describe_mixture(&m, file, error);
        if (!file || fclose(file) != 0)
            bmc_error_set(error, BMC_ERROR_IO, "cannot write the fixture's description");
    }
    destroy_mixture(&m);
}

int main(int argc, char **argv)
{
    bmc_error error = {0};
    const recipe small = small_mixture(AS_USUAL);
    if (argc != 2 || chdir(argv[1]) != 0)
        bmc_error_set(&error, BMC_ERROR_ARGUMENT, "usage: checkpoint-writer FOLDER_OF_TESTS");
    if (access("io/version-1.checkpoint", F_OK) != 0)
        write_checkpoint("io/version-1.checkpoint", "io/version-1.txt", small, 30, 20000, 5003,
                         &error);
    write_checkpoint("fuzz/checkpoint-corpus/empty", NULL, small, 0, 0, 0, &error);
    write_checkpoint("fuzz/checkpoint-corpus/warm-up", NULL, small, 30, 250, 0, &error);
    write_checkpoint("fuzz/checkpoint-corpus/production", NULL, small, 30, 2000, 300, &error);
    write_checkpoint("fuzz/checkpoint-corpus/folded", NULL, wide_mixture(), 24, 100, 100, &error);
    if (error.status != BMC_OK)
        fprintf(stderr, "%s\n", error.message);
    return error.status != BMC_OK;
}
