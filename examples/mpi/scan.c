/* A scan of the toy model over its temperature, with a hot and a cold chain at each point.
 *
 *     mpiexec -n 4 scan [TRIALS [CHECKPOINT]]
 *
 * It makes TRIALS in each chain. With a CHECKPOINT it saves as it goes, and goes on from there when
 * it is started again. */
#include <bmc/mpi.h>
#include <bmc/toy.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    POINTS = 4,
    CHAINS_PER_POINT = 2,
    WARM_UP = 200000,
    SAVE_EVERY = 100000000
};

static const double temperatures[POINTS] = {200, 300, 400, 500};

static bmc_status build_chain(void *data, int32_t chain, bmc_sampler **sampler, bmc_error *error)
{
    (void)data;
    bmc_toy_options options = {.size = sizeof options};
    bmc_toy_defaults(&options, error);
    options.t = temperatures[chain / CHAINS_PER_POINT];
    options.start = chain % 2 ? BMC_TOY_START_COLD : BMC_TOY_START_HOT;
    options.stream = (uint64_t)chain;
    return bmc_toy_create(&options, sampler, error);
}

/* Rank 0 alone reads and writes the file, so its view counts. */
static int exists(const char *path)
{
    int found = path && access(path, F_OK) == 0;
    MPI_Bcast(&found, 1, MPI_INT, 0, MPI_COMM_WORLD);
    return found;
}

static void simulate(bmc_mpi *chains, int64_t trials, const char *checkpoint, bmc_error *error)
{
    if (exists(checkpoint))
        bmc_mpi_load(chains, checkpoint, 0, error);
    bmc_mpi_warm_up(chains, WARM_UP - bmc_mpi_warm_up_trials(chains), error);
    while (error->status == BMC_OK && bmc_mpi_trials(chains) < trials) {
        const int64_t left = trials - bmc_mpi_trials(chains);
        bmc_mpi_run(chains, left < SAVE_EVERY ? left : SAVE_EVERY, error);
        if (checkpoint)
            bmc_mpi_save(chains, checkpoint, 0, error);
    }
}

static void report(bmc_mpi *chains, int rank, bmc_error *error)
{
    for (int32_t point = 0; point < POINTS; point++) {
        const int32_t first = point * CHAINS_PER_POINT;
        bmc_estimate n = {.size = sizeof n};
        double r_hat = 0;
        bmc_mpi_estimate(chains, first, CHAINS_PER_POINT, BMC_OBSERVABLE_N, &n, error);
        bmc_mpi_r_hat(chains, first, CHAINS_PER_POINT, BMC_OBSERVABLE_N, &r_hat, error);
        if (rank == 0 && error->status == BMC_OK)
            printf("t = %g: N = %.3f +- %.3f, R-hat %.4f%s\n", temperatures[point], n.mean, n.error,
                   r_hat, n.reliable && r_hat < 1.01 ? "" : " (unreliable: run longer)");
    }
}

static int64_t read_trials(const char *text, bmc_error *error)
{
    char *end = NULL;
    const double trials = strtod(text, &end);
    if (*end == '\0' && trials >= 1 && trials <= 1e18)
        return (int64_t)trials;
    bmc_error_set(error, BMC_ERROR_ARGUMENT, "usage: scan [TRIALS [CHECKPOINT]]");
    return 0;
}

int main(int argc, char **argv)
{
    int rank = 0, ranks = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (rank == 0)
        printf("%d chains on %d rank%s\n", POINTS * CHAINS_PER_POINT, ranks, ranks > 1 ? "s" : "");

    bmc_error error = {0};
    const int64_t trials = read_trials(argc > 1 ? argv[1] : "2e6", &error);
    bmc_mpi *chains = NULL;
    if (bmc_mpi_create(MPI_COMM_WORLD, POINTS * CHAINS_PER_POINT, build_chain, NULL, NULL, &chains,
                       &error) == BMC_OK) {
        simulate(chains, trials, argc > 2 ? argv[2] : NULL, &error);
        report(chains, rank, &error);
    }
    bmc_mpi_destroy(chains);
    if (rank == 0 && error.status != BMC_OK)
        fprintf(stderr, "scan: %s\n", error.message);
    MPI_Finalize();
    return error.status == BMC_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
