/* Chains on MPI, held against the same chains in one process. It runs on 2 ranks or more. Check
 * forks, which MPI does not allow, so this program writes TAP itself. */
#include "chains/wells.h"
#include "support/refusals.h"

#include <bmc/mpi.h>
#include <stdio.h>
#include <unistd.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define EXPECT_FAILS(call, status, text) expect_failure(call, status, text, __LINE__)
#define OPTIONS(...) WELLS_VTABLE(bmc_chains_options, __VA_ARGS__)

/* More than any test could wait for. */
static const int64_t endless = INT64_C(1) << 60;

static bmc_error error;
static int rank, ranks, last, failures;
static char path[64], other_path[64];

/* Allocations until one fails; 0 for never. Only the main thread counts down. */
static _Thread_local int64_t fuse;

bool refuses(void)
{
    return fuse > 0 && --fuse == 0;
}

static void expect(bool condition, const char *text, int line)
{
    if (!condition)
        fprintf(stderr, "rank %d, line %d: %s; the error is '%s'\n", rank, line, text,
                error.message);
    failures += !condition;
}

/* Waits without spinning, since the ranks may outnumber the processors. */
static void combine(void *values, int count, MPI_Datatype type, MPI_Op operation)
{
    MPI_Request request;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): MPI_IN_PLACE */
    MPI_Iallreduce(MPI_IN_PLACE, values, count, type, operation, MPI_COMM_WORLD, &request);
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;)
        usleep(20);
}

static int sum_of(int value)
{
    combine(&value, 1, MPI_INT, MPI_SUM);
    return value;
}

static bool is_same_everywhere(const char *message)
{
    char all[BMC_MESSAGE_SIZE] = "";
    snprintf(all, sizeof all, "%s", message);
    combine(all, sizeof all, MPI_BYTE, MPI_BOR);
    return strcmp(all, message) == 0;
}

static void expect_failure(bmc_status status, bmc_status expected, const char *text, int line)
{
    expect(status == expected && error.status == expected && strstr(error.message, text), text,
           line);
    expect(is_same_everywhere(error.message), "one message on all ranks", line);
    bmc_error_clear(&error);
}

static bmc_status create(int32_t count, wells *plan, bmc_mpi **chains)
{
    return bmc_mpi_create(MPI_COMM_WORLD, count, build_wells, plan,
                          OPTIONS(.threads = 1 + rank % 2), chains, &error);
}

/* These two warm up and run, unless `trials` is 0. */
static bmc_mpi *spread(int32_t count, wells *plan, int64_t trials)
{
    bmc_mpi *chains = NULL;
    create(count, plan, &chains);
    bmc_mpi_warm_up(chains, trials ? 500 : 0, &error);
    EXPECT(bmc_mpi_run(chains, trials, &error) == BMC_OK);
    return chains;
}

static bmc_chains *threaded(int32_t count, wells *plan, int64_t trials)
{
    bmc_chains *chains = NULL;
    bmc_chains_build(count, build_wells, plan, OPTIONS(.threads = 2), &chains, &error);
    bmc_chains_warm_up(chains, trials ? 500 : 0, &error);
    EXPECT(bmc_chains_run(chains, trials, &error) == BMC_OK);
    return chains;
}

/* Destroys `expected`. */
static void expect_same(const bmc_mpi *chains, bmc_chains *expected)
{
    int own = 0;
    for (int32_t i = -1; i <= bmc_mpi_count(chains); i++) {
        bmc_sampler *sampler = bmc_mpi_sampler(chains, i);
        EXPECT(!sampler || are_twins(sampler, bmc_chains_sampler(expected, i)));
        own += sampler != NULL;
    }
    EXPECT(own <= (bmc_chains_count(expected) + ranks - 1) / ranks);
    EXPECT(sum_of(own) == bmc_chains_count(expected));
    EXPECT(bmc_mpi_trials(chains) == bmc_chains_trials(expected));
    EXPECT(bmc_mpi_warm_up_trials(chains) == bmc_chains_warm_up_trials(expected));
    bmc_chains_destroy(expected);
}

static void the_numbers_are_those_of_threads(void)
{
    const int32_t counts[] = {1, 2, 5};
    for (int i = 0; i < 3; i++) {
        const int32_t count = counts[i];
        bmc_mpi *chains = spread(count, NULL, 20000);
        bmc_chains *expected = threaded(count, NULL, 20000);
        bmc_estimate a = {.size = sizeof a}, b = a;
        bmc_mpi_estimate(chains, 0, BMC_ALL, 4, &a, &error);
        bmc_chains_estimate(expected, 4, &b, &error);
        EXPECT(are_equal(&a, &b) && a.error > 0);
        bmc_mpi_ratio(chains, 0, count, 3, 0, &a, &error);
        bmc_chains_ratio(expected, 3, 0, &b, &error);
        EXPECT(are_equal(&a, &b) && a.mean < 0);
        bmc_mpi_r_hat(chains, 0, BMC_ALL, 0, &a.mean, &error);
        bmc_chains_r_hat(expected, 0, &b.mean, &error);
        EXPECT(a.mean == b.mean && a.mean > 0.9);
        expect_same(chains, expected);
        bmc_mpi_destroy(chains);
    }
}

static void a_scan_pools_each_point(void)
{
    wells scan = {NO_FAULT, -1, 0.05};
    bmc_mpi *chains = spread(6, &scan, 5000);
    for (int32_t first = 0; first < 6; first += 2) {
        bmc_chains *point = NULL;
        bmc_estimate a = {.size = sizeof a}, b = a;
        bmc_chains_build(2, build_wells, &scan, OPTIONS(.first = first), &point, &error);
        bmc_chains_warm_up(point, 500, &error);
        bmc_chains_run(point, 5000, &error);
        bmc_chains_estimate(point, 0, &b, &error);
        bmc_mpi_estimate(chains, first, 2, 0, &a, &error);
        EXPECT(are_equal(&a, &b) && a.count == 1000);
        bmc_chains_destroy(point);
    }
    bmc_mpi_destroy(chains);
}

/* All ranks, then the last alone through a Fortran handle, then threads, then all again. */
static void a_run_resumes_on_other_ranks_and_on_threads(void)
{
    for (int32_t count = 1; count <= 5; count += 4) {
        bmc_mpi *chains = spread(count, NULL, 1111), *alone = NULL;
        bmc_mpi_save(chains, rank == 0 ? path : NULL, 0, &error);
        if (rank == last) {
            bmc_mpi_create_fortran(MPI_Comm_c2f(MPI_COMM_SELF), count, build_wells, NULL, NULL,
                                   &alone, &error);
            bmc_mpi_load(alone, path, 0, &error);
            bmc_mpi_run(alone, 1111, &error);
            bmc_mpi_save(alone, path, 0, &error);
            bmc_mpi_destroy(alone);
            bmc_chains *threads = threaded(count, NULL, 0);
            bmc_chains_load(threads, path, 0, &error);
            bmc_chains_run(threads, 1111, &error);
            bmc_chains_save(threads, path, 0, &error);
            bmc_chains_destroy(threads);
        }
        bmc_mpi_load(chains, rank == 0 ? path : NULL, 0, &error);
        bmc_mpi_run(chains, 1111, &error);
        expect_same(chains, threaded(count, NULL, 4444));
        bmc_mpi_destroy(chains);
    }
}

static void a_failed_build_ends_all_ranks(void)
{
    bmc_mpi *chains = NULL;
    EXPECT_FAILS(create(2, &(wells){BUILDER_FAILS, 1, 0}, &chains), BMC_ERROR_IO,
                 "chain 1: the input is missing");
    EXPECT_FAILS(create(2, &(wells){STREAM_OF_CHAIN_0, 1, 0}, &chains), BMC_ERROR_ARGUMENT,
                 "chains 0 and 1 both draw from seed 5, stream 0");
    EXPECT_FAILS(create(2 + (rank == last), NULL, &chains), BMC_ERROR_ARGUMENT,
                 "count differs between the ranks, from 2 to 3");
    EXPECT_FAILS(create(rank == last ? 0 : 2, NULL, &chains), BMC_ERROR_ARGUMENT, "not 0");
    EXPECT_FAILS(create(2, NULL, rank == last ? NULL : &chains), BMC_ERROR_ARGUMENT,
                 "chains is NULL");
    EXPECT_FAILS(
        bmc_mpi_create(MPI_COMM_WORLD, 2, rank ? NULL : build_wells, NULL, NULL, &chains, &error),
        BMC_ERROR_ARGUMENT, "rank 1: bmc_mpi_create: builder is NULL");
    EXPECT_FAILS(bmc_mpi_create(MPI_COMM_NULL, 2, build_wells, NULL, NULL, &chains, &error),
                 BMC_ERROR_ARGUMENT, "MPI_COMM_NULL");
    EXPECT(!chains);
}

static void a_callback_ends_all_ranks(void)
{
    wells plan = {OBSERVER_FAILS, 1, 0};
    bmc_mpi *chains = spread(2, &plan, 1);
    EXPECT_FAILS(bmc_mpi_run(chains, endless, &error), BMC_ERROR_IO,
                 "chain 1: observer 'meddler': the tape is full");
    EXPECT(bmc_mpi_ended_by(chains) == 1 && bmc_mpi_trials(chains) <= FAULT_TRIAL);
    bmc_mpi_destroy(chains);
}

static void a_stop_ends_all_ranks_and_the_next_call_evens_them_out(void)
{
    wells plan = {OBSERVER_STOPS, 1, 0};
    bmc_mpi *chains = spread(2, &plan, 1);
    EXPECT(bmc_mpi_run(chains, 49999, &error) == BMC_STOP && bmc_mpi_ended_by(chains) == 1);
    EXPECT(bmc_mpi_run(chains, 50000 - bmc_mpi_trials(chains), &error) == BMC_OK);
    EXPECT(bmc_mpi_ended_by(chains) == -1);
    expect_same(chains, threaded(2, NULL, 50000));
    bmc_mpi_destroy(chains);
}

static bmc_status use_the_set(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    (void)sampler;
    return bmc_mpi_save(data, path, 0, failure);
}

static void a_bad_argument_ends_all_ranks(void)
{
    wells plan = {MEASURES_LESS_OFTEN, 1, 0};
    bmc_mpi *chains = spread(2, &plan, 100);
    bmc_estimate n = {.size = sizeof n};
    const bool odd = rank == last;
    const bmc_status refused = BMC_ERROR_ARGUMENT;
    EXPECT_FAILS(bmc_mpi_run(chains, odd ? -1 : endless, &error), refused, "trials differs");
    EXPECT_FAILS(bmc_mpi_run(chains, -1, &error), refused, "-1 more trials");
    EXPECT_FAILS(bmc_mpi_run(NULL, 1, &error), refused, "chains is NULL");
    EXPECT_FAILS(odd ? bmc_mpi_save(chains, path, 0, &error) : bmc_mpi_run(chains, 0, &error),
                 refused, "different calls");
    EXPECT_FAILS(bmc_mpi_estimate(chains, 0, 1, 0, odd ? NULL : &n, &error), refused, "is NULL");
    EXPECT_FAILS(bmc_mpi_r_hat(chains, 0, 1, 0, odd ? NULL : &n.mean, &error), refused, "is NULL");
    EXPECT_FAILS(bmc_mpi_estimate(chains, 0, 1, 9, &n, &error), refused, "no observable 9");
    EXPECT_FAILS(bmc_mpi_estimate(chains, 2, 1, 0, &n, &error), refused, "no chain 2");
    EXPECT_FAILS(bmc_mpi_estimate(chains, 1, 2, 0, &n, &error), refused, "cannot pool 2 chains");
    EXPECT_FAILS(bmc_mpi_estimate(chains, 0, 2, 0, &n, &error), refused, "every 11 trials");
    EXPECT_FAILS(bmc_mpi_save(chains, NULL, 0, &error), refused, "path is NULL");
    EXPECT_FAILS(bmc_mpi_load(chains, NULL, 0, &error), refused, "path is NULL");

    if (odd)
        bmc_error_set(&error, BMC_ERROR_FORMAT, "the host's own trouble");
    EXPECT(bmc_mpi_run(chains, endless, &error) == BMC_ERROR_FORMAT);
    EXPECT(bmc_mpi_run(chains, endless, &error) == BMC_ERROR_FORMAT);
    EXPECT(strstr(error.message, "own trouble") && bmc_mpi_trials(chains) == 100);
    bmc_error_clear(&error);

    if (bmc_mpi_sampler(chains, 1))
        bmc_sampler_add_observer(bmc_mpi_sampler(chains, 1),
                                 WELLS_VTABLE(bmc_observer_vtable, .observe = use_the_set), chains,
                                 &error);
    EXPECT_FAILS(bmc_mpi_run(chains, 10, &error), BMC_ERROR_STATE, "own callbacks");
    bmc_mpi_destroy(chains);
}

static void a_failed_checkpoint_ends_all_ranks_and_changes_nothing(void)
{
    wells plan = {NO_FAULT, 2, 0};
    bmc_mpi *chains = spread(3, &plan, 300), *fewer = spread(2, NULL, 0);
    bmc_mpi_save(chains, path, 0, &error);
    bmc_mpi_run(chains, 300, &error);
    EXPECT_FAILS(bmc_mpi_save(chains, path, BMC_SAVE_NO_OVERWRITE, &error), BMC_ERROR_IO, "exists");
    EXPECT_FAILS(bmc_mpi_save(chains, "no-such-folder/run", 0, &error), BMC_ERROR_IO,
                 "rank 0: cannot write");
    EXPECT_FAILS(bmc_mpi_load(chains, other_path, 0, &error), BMC_ERROR_IO, "rank 0: cannot read");
    EXPECT_FAILS(bmc_mpi_load(fewer, path, 0, &error), BMC_ERROR_MISMATCH, "saved as 3");
    plan.fault = SAVING_FAILS;
    EXPECT_FAILS(bmc_mpi_save(chains, path, 0, &error), BMC_ERROR_IO, "chain 2: state 'tape'");
    plan.fault = LOADING_FAILS;
    EXPECT_FAILS(bmc_mpi_load(chains, path, 0, &error), BMC_ERROR_IO, "chain 2: state 'tape'");
    plan.fault = NO_FAULT;
    bmc_mpi_run(chains, 300, &error);
    expect_same(chains, threaded(3, NULL, 900));

    bmc_mpi_load(chains, path, 0, &error);
    expect_same(chains, threaded(3, NULL, 300));
    EXPECT(rank != 0 || truncate(path, 1000) == 0);
    EXPECT_FAILS(bmc_mpi_load(chains, path, 0, &error), BMC_ERROR_CORRUPT, "truncated");
    bmc_mpi_destroy(chains);
    bmc_mpi_destroy(fewer);
}

/* The samplers' own allocations fail in other tests. */
static bmc_status build_safely(void *data, int32_t chain, bmc_sampler **sampler, bmc_error *failure)
{
    const int64_t before = fuse;
    fuse = 0;
    build_wells(data, chain, sampler, failure);
    fuse = before;
    return failure->status;
}

typedef enum {
    CREATE,
    RUN,
    ESTIMATE,
    SAVE,
    LOAD
} call;

static bmc_status make_call(call which, bmc_mpi **chains)
{
    bmc_estimate n = {.size = sizeof n};
    switch (which) {
    case CREATE:
        return bmc_mpi_create(MPI_COMM_WORLD, 3, build_safely, NULL, NULL, chains, &error);
    case RUN:
        return bmc_mpi_run(*chains, 200 - bmc_mpi_trials(*chains), &error);
    case ESTIMATE:
        return bmc_mpi_estimate(*chains, 0, BMC_ALL, 0, &n, &error);
    case SAVE:
        return bmc_mpi_save(*chains, path, 0, &error);
    default:
        return bmc_mpi_load(*chains, path, 0, &error);
    }
}

/* Repeats a call, with each allocation of one rank failing in turn, until it succeeds. */
static void starve(int victim, call which, bmc_mpi **chains)
{
    const int64_t trials = *chains ? bmc_mpi_trials(*chains) : 0;
    for (int64_t count = 1;; count++) {
        fuse = rank == victim ? count : 0;
        const bmc_status status = make_call(which, chains);
        const bool struck = rank == victim && fuse == 0;
        fuse = 0;
        if (sum_of(struck) == 0) {
            EXPECT(status == BMC_OK && count > 1);
            return;
        }
        EXPECT_FAILS(status, BMC_ERROR_MEMORY, "out of memory");
        for (int32_t i = 0; which > RUN && i < 3; i++)
            if (bmc_mpi_sampler(*chains, i))
                EXPECT(bmc_sampler_trials(bmc_mpi_sampler(*chains, i)) == trials);
    }
}

static void each_allocation_that_fails_ends_all_ranks(void)
{
    for (int victim = 0; victim < ranks; victim++) {
        bmc_mpi *chains = NULL;
        starve(victim, CREATE, &chains);
        starve(victim, RUN, &chains);
        bmc_mpi_destroy(chains);

        /* A trial that finds no memory is dropped, so those chains have no twins. */
        chains = spread(3, NULL, 200);
        starve(victim, ESTIMATE, &chains);
        starve(victim, SAVE, &chains);
        bmc_mpi_run(chains, 100, &error);
        starve(victim, LOAD, &chains);
        expect_same(chains, threaded(3, NULL, 200));
        bmc_mpi_destroy(chains);
    }
}

static int tests_run;

static bool passes(void (*test)(void), const char *name)
{
    test();
    EXPECT(error.status == BMC_OK);
    const bool passed = sum_of(failures) == 0;
    if (rank == 0)
        printf("%sok %d - %s\n", passed ? "" : "not ", ++tests_run, name);
    fflush(stdout);
    return passed;
}

#define PASSES(test) passes(test, #test)

static bmc_status before_init;

static void it_needs_mpi_and_several_ranks(void)
{
    EXPECT(before_init == BMC_ERROR_STATE);
    /* The launcher of another MPI starts each process on its own. */
    EXPECT(ranks > 1);
}

int main(int argc, char **argv)
{
    bmc_mpi *survivor = NULL;
    before_init = bmc_mpi_create_fortran(0, 1, build_wells, NULL, NULL, &survivor, NULL);
    int level = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    last = ranks - 1;
    snprintf(path, sizeof path, "mpi-%d.checkpoint", sum_of(rank == 0 ? getpid() : 0));
    snprintf(other_path, sizeof other_path, "%.40s.missing", path);

    /* After a failure the ranks may be out of step, so the rest is left out. */
    const bool passed =
        PASSES(it_needs_mpi_and_several_ranks) && PASSES(the_numbers_are_those_of_threads) &&
        PASSES(a_scan_pools_each_point) && PASSES(a_run_resumes_on_other_ranks_and_on_threads) &&
        PASSES(a_failed_build_ends_all_ranks) && PASSES(a_callback_ends_all_ranks) &&
        PASSES(a_stop_ends_all_ranks_and_the_next_call_evens_them_out) &&
        PASSES(a_bad_argument_ends_all_ranks) &&
        PASSES(a_failed_checkpoint_ends_all_ranks_and_changes_nothing) &&
        (ranks > 2 || PASSES(each_allocation_that_fails_ends_all_ranks));
    if (rank == 0) {
        remove(path);
        printf("1..%d\n", tests_run);
    }
    create(1, NULL, &survivor);
    MPI_Finalize();
    const bool refused = bmc_mpi_run(survivor, 1, NULL) == BMC_ERROR_STATE;
    bmc_mpi_destroy(survivor);
    return passed && refused ? EXIT_SUCCESS : EXIT_FAILURE;
}
