/* Trajectories and CSV: their contents, and what becomes of them in a restart or on a full disk. */
#include "core/archive.h"
#include "sampler/sampler.h"
#include "stores.h"

enum {
    TRAJECTORY,
    SERIES,
    WRITERS,
    TRIALS = 3000
};

static const char *const paths[WRITERS] = {"run.xyz", "run.csv"};

typedef struct {
    fixture system;
    bmc_writer *writers[WRITERS];
} job;

static fixture make_gas(void)
{
    bmc_store *store = make_cube(2, 10, 2, 0.02);
    add_uniform_attribute(store, "rho");
    fixture f = make_fixture(store);
    add_plain_exchanges(&f, 1);
    create_sampler(&f, FREEZE_ALL, 0);
    return f;
}

/* The chain is the same each time, so running its first `trials` again restores its state. */
static job start_job(int64_t trials, int64_t every)
{
    job run = {.system = make_gas()};
    bmc_sampler *sampler = run.system.sampler;
    if (trials > 0)
        ASSERT_OK(bmc_sampler_run(sampler, trials, &error));
    ASSERT_OK(bmc_writer_create_trajectory(sampler, paths[TRAJECTORY], every, NULL,
                                           &run.writers[TRAJECTORY], &error));
    ASSERT_OK(bmc_writer_create_csv(sampler, paths[SERIES], every, &run.writers[SERIES], &error));
    return run;
}

static void advance(job *run, int64_t trials)
{
    ASSERT_OK(bmc_sampler_run(run->system.sampler, trials, &error));
}

static void drop_job(job *run)
{
    for (int i = 0; i < WRITERS; i++)
        bmc_writer_destroy(run->writers[i]);
    destroy_fixture(&run->system);
}

static void finish_job(job *run)
{
    advance(run, TRIALS - bmc_sampler_trials(run->system.sampler));
    for (int i = 0; i < WRITERS; i++)
        ASSERT_OK(bmc_writer_flush(run->writers[i], &error));
    drop_job(run);
}

/* The writers' part of a checkpoint. */
static bmc_status persist(const job *run, bmc_archive *archive)
{
    const bmci_observer *observers = run->system.sampler->observers;
    for (int i = 0; i < WRITERS; i++)
        BMCI_TRY(observers[i].vtable.persist(observers[i].data, archive, &error));
    return BMC_OK;
}

static bmc_status load(const job *run, const bmc_archive *saved)
{
    return persist(run, &(bmc_archive){.input = saved->output, .end = saved->position});
}

/* What the files held at one time. */
typedef struct {
    char *texts[WRITERS];
} files;

static files read_files(void)
{
    return (files){{read_file(paths[TRAJECTORY], NULL), read_file(paths[SERIES], NULL)}};
}

/* Frees `expected`. */
static void expect_files(files expected)
{
    for (int i = 0; i < WRITERS; i++) {
        ASSERT_FILE_IS(paths[i], expected.texts[i]);
        free(expected.texts[i]);
    }
}

static files run_unbroken(void)
{
    job run = start_job(0, 7);
    finish_job(&run);
    return read_files();
}

/* Saves after `trials`, and goes on for a while until it is killed in the middle of a line. */
static bmc_archive run_and_die(int64_t trials)
{
    bmc_archive saved = {0};
    job run = start_job(0, 7);
    advance(&run, trials);
    ASSERT_OK(persist(&run, &saved));
    advance(&run, 500);
    drop_job(&run);
    for (int i = 0; i < WRITERS; i++)
        write_file(paths[i], "a", "12");
    return saved;
}

START_TEST(records_are_the_states_of_the_chain)
{
    job run = start_job(0, 100);
    finish_job(&run);
    char *table = read_file(paths[SERIES], NULL), *rest = table;
    ck_assert_str_eq(strsep(&rest, "\n"), "trial,N,Q2,pairs,action");
    fixture twin = make_gas(), copy = make_gas();
    for (int frame = 0; frame < TRIALS / 100; frame++) {
        ASSERT_OK(bmc_sampler_run(twin.sampler, 100, &error));
        ASSERT_OK(bmc_xyz_read(copy.store, paths[TRAJECTORY], frame, NULL, &error));
        expect_same_particles(twin.store, copy.store);
        const int a = (int)bmc_store_count(twin.store, 0), b = (int)bmc_store_count(twin.store, 1);
        char row[64];
        snprintf(row, sizeof row, "%d,%d,%d,0,0", 100 * (frame + 1), a + b, (a - b) * (a - b));
        ck_assert_str_eq(strsep(&rest, "\n"), row);
    }
    ck_assert_str_eq(rest, "");
    free(table);
    destroy_fixture(&twin);
    destroy_fixture(&copy);
}
END_TEST

static const int64_t splits[] = {0, 6, 7, 8, 1499, TRIALS};

START_TEST(resumed_run_gives_the_same_bytes)
{
    const files unbroken = run_unbroken();
    bmc_archive first = run_and_die(splits[_i]), second = {0};

    /* This one is stopped before it writes. Neither its save nor its end may touch the files. */
    const files killed = read_files();
    job run = start_job(splits[_i], 7);
    ASSERT_OK(load(&run, &first));
    ASSERT_OK(persist(&run, &second));
    drop_job(&run);
    expect_files(killed);

    run = start_job(splits[_i], 7);
    ASSERT_OK(load(&run, &second));
    finish_job(&run);
    expect_files(unbroken);
    free(first.output);
    free(second.output);
}
END_TEST

START_TEST(checksum_carries_over_many_restarts)
{
    const files unbroken = run_unbroken();
    bmc_archive saved = {0};
    for (int64_t done = 0; done < TRIALS; done += 500) {
        job run = start_job(done, 7);
        if (done > 0)
            ASSERT_OK(load(&run, &saved));
        advance(&run, 500);
        saved.position = 0;
        ASSERT_OK(persist(&run, &saved));
        drop_job(&run);
    }
    expect_files(unbroken);
    free(saved.output);
}
END_TEST

START_TEST(load_can_be_undone)
{
    const files unbroken = run_unbroken();
    bmc_archive early = {0}, present = {0};
    job run = start_job(0, 7);
    advance(&run, 100);
    ASSERT_OK(persist(&run, &early));
    advance(&run, 100);
    ASSERT_OK(persist(&run, &present));
    ASSERT_OK(load(&run, &early));
    ASSERT_OK(load(&run, &present));
    finish_job(&run);
    expect_files(unbroken);
    free(early.output);
    free(present.output);
}
END_TEST

static void expect_refusal(const bmc_archive *saved, int64_t every, const char *message)
{
    const files before = read_files();
    job run = start_job(1000, every);
    ASSERT_FAILS(load(&run, saved), BMC_ERROR_MISMATCH, message);
    drop_job(&run);
    expect_files(before);
}

START_TEST(refused_resume_touches_nothing)
{
    bmc_archive saved = run_and_die(1000);
    expect_refusal(&saved, 8, "every was saved as 7");
    write_file(paths[SERIES], "r+", "T");
    expect_refusal(&saved, 7, "'run.csv' does not begin with");
    ck_assert_int_eq(truncate(paths[SERIES], 100), 0);
    expect_refusal(&saved, 7, "'run.csv' has only 100 bytes");

    ck_assert_int_eq(unlink(paths[SERIES]), 0);
    job run = start_job(1000, 7);
    ASSERT_FAILS(load(&run, &saved), BMC_ERROR_MISMATCH, "'run.csv' is missing");
    drop_job(&run);
    ck_assert_int_eq(sweep_scratch(0), 1);
    free(saved.output);
}
END_TEST

START_TEST(old_files_last_until_the_first_write)
{
    const files old = run_unbroken();
    bmc_archive saved = {0};
    job run = start_job(0, 7);
    ASSERT_OK(bmc_sampler_warm_up(run.system.sampler, 100, &error));
    advance(&run, 6);
    ASSERT_OK(persist(&run, &saved));
    expect_files(old);
    for (int i = 0; i < WRITERS; i++)
        ASSERT_OK(bmc_writer_flush(run.writers[i], &error));
    drop_job(&run);
    ASSERT_FILE_IS(paths[TRAJECTORY], "");
    ASSERT_FILE_IS(paths[SERIES], "trial,N,Q2,pairs,action\n");
    free(saved.output);
}
END_TEST

START_TEST(bad_paths_are_found_at_creation)
{
    job run = start_job(0, 7);
    bmc_sampler *sampler = run.system.sampler;
    bmc_writer *writer = NULL;
    const char *const wrong[][2] = {{"none/a.csv", "'none/a.csv': No such file"},
                                    {".", "Is a directory"},
                                    {"./run.xyz", "another writer has it"}};
    for (int i = 0; i < LENGTH(wrong); i++)
        ASSERT_FAILS(bmc_writer_create_csv(sampler, wrong[i][0], 1, &writer, &error), BMC_ERROR_IO,
                     wrong[i][1]);
    ASSERT_REFUSED(bmc_writer_create_csv(sampler, "a.csv", -1, &writer, &error), "negative: -1");
    ASSERT_REFUSED(bmc_writer_create_csv(sampler, NULL, 1, &writer, &error), "path is NULL");
    ck_assert_ptr_null(writer);
    finish_job(&run);
    ck_assert_int_eq(sweep_scratch(0), WRITERS);
}
END_TEST

START_TEST(full_disk_is_reported_and_loses_nothing)
{
    const files unbroken = run_unbroken();
    bmc_archive saved = {0};
    bmc_error in_run = {0}, in_flush = {0};
    job run = start_job(0, 7);
    const rlim_t before = limit_file_size(1000);
    bmc_sampler_run(run.system.sampler, TRIALS, &in_run);
    bmc_writer_flush(run.writers[TRAJECTORY], &in_flush);
    const bmc_status in_save = persist(&run, &saved);
    limit_file_size(before);
    ASSERT_FAILS(in_save, BMC_ERROR_IO, "cannot write 'run.xyz'");
    ck_assert(in_run.status == BMC_ERROR_IO && strstr(in_run.message, "cannot write 'run.xyz'"));
    ck_assert_int_eq(in_flush.status, BMC_ERROR_IO);
    finish_job(&run);
    expect_files(unbroken);
    free(saved.output);
}
END_TEST

START_TEST(pipe_is_written_to)
{
    int ends[2];
    char path[32], text[64] = "";
    bmc_writer *writer = NULL;
    fixture f = make_gas();
    ck_assert_int_eq(pipe(ends), 0);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    ASSERT_OK(bmc_writer_create_csv(f.sampler, path, 5, &writer, &error));
    ASSERT_OK(bmc_sampler_run(f.sampler, 5, &error));
    destroy_fixture(&f);
    ASSERT_OK(bmc_writer_flush(writer, &error));
    ck_assert(read(ends[0], text, sizeof text - 1) > 0 && strstr(text, "action\n5,"));
    bmc_writer_destroy(writer);
}
END_TEST

static double minus_a_third(void *data, const bmc_view *view)
{
    (void)data;
    (void)view;
    return -1. / 3;
}

START_TEST(names_stay_text_and_columns_stay_fixed)
{
    const char *const names[] = {"=1+1", " @cmd", "-x", "a,\"b\"", "two\nlines", "α"};
    bmc_writer *writer = NULL;
    fixture f = make_gas();
    ASSERT_OK(bmc_writer_create_csv(f.sampler, "names.csv", 0, &writer, &error));
    bmc_writer_destroy(writer);
    for (int i = 0; i < LENGTH(names); i++)
        add_observable(&f, names[i], minus_a_third, NULL);
    ASSERT_OK(bmc_sampler_run(f.sampler, 2, &error));
    ASSERT_OK(bmc_sampler_clear(f.sampler, &error));
    add_observable(&f, "late", minus_a_third, NULL);
    ASSERT_FAILS(bmc_sampler_run(f.sampler, 1, &error), BMC_ERROR_STATE, "now there are 11");
    destroy_fixture(&f);

    char *text = read_file("names.csv", NULL);
    ck_assert_ptr_eq(strstr(text, "trial,N,Q2,pairs,action,\"'=1+1\",\"' @cmd\",\"'-x\","
                                  "\"a,\"\"b\"\"\",\"two\nlines\",α\n1,"),
                     text);
    ck_assert_ptr_nonnull(strstr(text, ",-0.33333333333333331\n2,"));
    free(text);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_test(cases, records_are_the_states_of_the_chain);
    tcase_add_loop_test(cases, resumed_run_gives_the_same_bytes, 0, LENGTH(splits));
    tcase_add_test(cases, checksum_carries_over_many_restarts);
    tcase_add_test(cases, load_can_be_undone);
    tcase_add_test(cases, refused_resume_touches_nothing);
    tcase_add_test(cases, old_files_last_until_the_first_write);
    tcase_add_test(cases, bad_paths_are_found_at_creation);
    tcase_add_test(cases, full_disk_is_reported_and_loses_nothing);
    tcase_add_test(cases, pipe_is_written_to);
    tcase_add_test(cases, names_stay_text_and_columns_stay_fixed);
}
