/* A run that is split, killed or out of disk space loses nothing. */
#include "io/checkpoints.h"

#include "sampler/sampler.h"

#include <sys/wait.h>

typedef enum {
    SPARSE,
    FOLDED,
    DENSE
} layout;

static const struct {
    recipe recipe;
    int droplet;
    layout layout;
} systems[] = {
    {{.side = 60, .activity = 0.005}, 60, SPARSE},
    {{.side = 2000}, 150, FOLDED},
    {{.side = 9, .activity = 0.3, .measure_every = 3}, 90, DENSE},
    {{.side = 9, .activity = 0.3, .tweak = HOST_GENERATOR}, 9, DENSE},
    {{.side = 3, .activity = 0.02}, 0, SPARSE},
};

enum {
    WARM_UP = 12000, /* past the first weighing of the moves */
    TRIALS = 20000,
    EDIT_EVERY = 5000
};

static layout layout_of(const bmc_store *store)
{
    const bmci_layout *own = &store->population.grid.layout;
    return own->dense ? DENSE : own->period[0] || own->period[1] ? FOLDED : SPARSE;
}

/* A removal; an overlap, whose end spoils the running sums; and a new activity. */
static void edit(mixture *m)
{
    const bmc_particle *first = bmc_store_particle(m->store, BMC_ALL, 0);
    if (first)
        ASSERT_OK(bmc_store_remove(m->store, first->id, &error));
    ASSERT_OK(bmc_store_insert(m->store, 1, (double[]){1, 1}, &(double){1}, NULL, &error));
    ASSERT_OK(bmc_store_insert(m->store, 1, (double[]){1.02, 1}, &(double){1}, NULL, &error));
    bmc_species_info info = {.size = sizeof info};
    ASSERT_OK(bmc_store_describe_species(m->store, 0, &info, &error));
    ASSERT_OK(bmc_store_set_activity(m->store, 0, 1.1 * info.activity, &error));
    m->diary[0]++;
}

static int64_t trials_of(const bmc_sampler *sampler)
{
    return bmc_sampler_warm_up_trials(sampler) + bmc_sampler_trials(sampler);
}

/* Goes on until `end` trials in all, warm-up included. */
static void advance(mixture *m, int64_t end)
{
    for (int64_t now; (now = trials_of(m->sampler)) < end;) {
        const int64_t next = BMCI_MIN(end, (now / EDIT_EVERY + 1) * EDIT_EVERY);
        if (now < WARM_UP)
            ASSERT_OK(bmc_sampler_warm_up(m->sampler, BMCI_MIN(next, WARM_UP) - now, &error));
        else
            ASSERT_OK(bmc_sampler_run(m->sampler, next - now, &error));
        if (trials_of(m->sampler) % EDIT_EVERY == 0)
            edit(m);
    }
}

static void resume(mixture *m)
{
    const image saved = image_of(m->sampler);
    destroy_mixture(m);
    ASSERT_OK(build_mixture(m, m->recipe, &error));
    ASSERT_OK(bmc_sampler_load_memory(m->sampler, saved.length, saved.bytes, BMC_LOAD_ACTIVITIES,
                                      &error));
    free(saved.bytes);
}

START_TEST(a_run_split_anywhere_equals_an_unbroken_one)
{
    mixture whole, split;
    ASSERT_OK(build_mixture(&whole, systems[_i].recipe, &error));
    ASSERT_OK(build_mixture(&split, systems[_i].recipe, &error));
    ASSERT_OK(add_droplet(&whole, systems[_i].droplet, &error));
    ASSERT_OK(add_droplet(&split, systems[_i].droplet, &error));
    advance(&whole, TRIALS);

    bmc_rng *rng = make_rng(1);
    int in_layout = 0, spoilt = 0;
    for (int64_t now = 0; now < TRIALS;) {
        in_layout += layout_of(split.store) == systems[_i].layout;
        resume(&split);
        /* Splits fall right on edits and on the end of warm-up, and thickly after edits. */
        const int64_t gap = 1 + bmc_rng_index(rng, now % EDIT_EVERY < 300 ? 10 : 700);
        now = BMCI_MIN(now + gap, (now / 1000 + 1) * 1000);
        advance(&split, now);
        spoilt += isnan(bmc_sampler_action(split.sampler)->running);
    }
    ck_assert_int_ge(in_layout, 10);
    ck_assert_int_ge(spoilt, 1);
    assert_same_samplers(whole.sampler, split.sampler);
    ck_assert(whole.moment == split.moment && whole.jumps == split.jumps);
    ck_assert_int_eq(split.diary[0], TRIALS / EDIT_EVERY);
    ASSERT_OK(bmc_sampler_verify(split.sampler, &error));
    bmc_rng_destroy(rng);
    destroy_mixture(&whole);
    destroy_mixture(&split);
}
END_TEST

/* Long enough for the grid to be reviewed, and the series to merge its bins. */
START_TEST(the_toy_model_resumes_bit_for_bit)
{
    bmc_toy_options options = {.size = sizeof options};
    bmc_sampler *whole, *split;
    ASSERT_OK(bmc_toy_defaults(&options, &error));
    options.moves = _i;
    options.seed = test_seed();
    ASSERT_OK(bmc_toy_create(&options, &whole, &error));
    ASSERT_OK(bmc_sampler_warm_up(whole, INT64_C(4) * 30011, &error));
    ASSERT_OK(bmc_sampler_run(whole, INT64_C(4) * 30011, &error));
    ASSERT_OK(bmc_toy_create(&options, &split, &error));
    for (int part = 0; part < 8; part++) {
        ASSERT_OK((part < 4 ? bmc_sampler_warm_up : bmc_sampler_run)(split, 30011, &error));
        ASSERT_OK(bmc_sampler_save(split, "run", 0, &error));
        bmc_sampler_destroy(split);
        ASSERT_OK(bmc_toy_create(&options, &split, &error));
        ASSERT_OK(bmc_sampler_load(split, "run", 0, &error));
    }
    assert_same_samplers(whole, split);
    bmc_sampler_destroy(whole);
    bmc_sampler_destroy(split);
}
END_TEST

START_TEST(a_sampler_goes_back_to_its_own_checkpoint)
{
    mixture m, twin;
    start_small(&m, AS_USUAL, 500);
    start_small(&twin, AS_USUAL, 500);
    const bmc_series *series = bmc_sampler_series(m.sampler);
    const image saved = image_of(m.sampler);
    ASSERT_OK(bmc_sampler_run(m.sampler, 3000, &error));
    ASSERT_OK(load_image(m.sampler, saved));
    ck_assert_int_eq(bmc_series_row_count(series), 10);
    ASSERT_OK(bmc_sampler_run(m.sampler, 1000, &error));
    ASSERT_OK(bmc_sampler_run(twin.sampler, 1000, &error));
    assert_same_samplers(m.sampler, twin.sampler);
    free(saved.bytes);
    destroy_mixture(&m);
    destroy_mixture(&twin);
}
END_TEST

static bmc_status save_now(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    return bmc_sampler_save(sampler, data, 0, failure);
}

/* A job as a queue runs it: it resumes if it can, and writes "NAME.xyz" and "NAME.csv". It runs in
 * a child too, so it asserts nothing. */
static bmc_status run_job(const char *name, int64_t save_every, int64_t trials, bmc_error *failure)
{
    char paths[2][64];
    mixture m;
    bmc_writer *writers[2] = {NULL, NULL};
    snprintf(paths[0], sizeof paths[0], "%s.xyz", name);
    snprintf(paths[1], sizeof paths[1], "%s.csv", name);
    build_mixture(&m, small_mixture(AS_USUAL), failure);
    bmc_writer_create_trajectory(m.sampler, paths[0], 100, NULL, &writers[0], failure);
    bmc_writer_create_csv(m.sampler, paths[1], 10, &writers[1], failure);
    bmc_sampler_add_observer(
        m.sampler, MIXTURE_VTABLE(bmc_observer_vtable, .every = save_every, .observe = save_now),
        (void *)name, failure);
    if (access(name, F_OK) == 0)
        bmc_sampler_load(m.sampler, name, 0, failure);
    else
        bmc_sampler_warm_up(m.sampler, 100, failure);
    if (failure->status == BMC_OK)
        bmc_sampler_run(m.sampler, trials - bmc_sampler_trials(m.sampler), failure);
    bmc_sampler_save(m.sampler, name, 0, failure);
    for (int i = 0; i < 2; i++) {
        bmc_writer_flush(writers[i], failure);
        bmc_writer_destroy(writers[i]);
    }
    destroy_mixture(&m);
    return failure->status;
}

/* The count of production trials in the file. */
static int64_t saved_trials(const char *path)
{
    size_t size = 0;
    image saved = {(unsigned char *)read_file(path, &size), 0};
    saved.length = (int64_t)size;
    const int64_t trials = (int64_t)get_word(saved.bytes, find_section(saved, "CHAIN") + 3);
    free(saved.bytes);
    return trials;
}

static void assert_job_ends_as_if_unbroken(int64_t trials)
{
    ASSERT_OK(run_job("broken", trials, trials, &error));
    ASSERT_OK(run_job("whole", trials, trials, &error));
    const char *const paths[][2] = {
        {"broken", "whole"}, {"broken.xyz", "whole.xyz"}, {"broken.csv", "whole.csv"}};
    for (int i = 0; i < LENGTH(paths); i++) {
        size_t sizes[2];
        char *broken = read_file(paths[i][0], &sizes[0]),
             *whole = read_file(paths[i][1], &sizes[1]);
        ck_assert_msg(sizes[0] > 1000 && sizes[0] == sizes[1] && !memcmp(broken, whole, sizes[0]),
                      "%s differs", paths[i][0]);
        free(broken);
        free(whole);
    }
}

/* The job saves so often that it spends most of its time doing so. */
START_TEST(a_killed_job_resumes)
{
    bmc_rng *rng = make_rng(2);
    ASSERT_OK(run_job("broken", 20, 20, &error));
    int64_t last = 0;
    for (int advances = 0, kills = 0; advances < 30; kills++) {
        const pid_t child = fork();
        if (child == 0) {
            alarm(60); /* in case the test dies first */
            _exit(run_job("broken", 20, INT32_MAX, &error));
        }
        ck_assert_int_gt(child, 0);
        /* The waits grow, for a slow disk. */
        usleep((useconds_t)bmc_rng_index(rng, 10000 + 20 * (int64_t)kills * kills));
        int status = 0;
        ck_assert(kill(child, SIGKILL) == 0 && waitpid(child, &status, 0) == child);
        ck_assert_msg(WIFSIGNALED(status), "the job failed with status %d", WEXITSTATUS(status));
        const int64_t trials = saved_trials("broken");
        ck_assert_int_ge(trials, last);
        advances += trials > last;
        last = trials;
    }
    assert_job_ends_as_if_unbroken(last + 1000);
    bmc_rng_destroy(rng);
}
END_TEST

/* The disk fills up in the checkpoint or in the trajectory, by the limit. */
START_TEST(a_job_resumes_after_a_full_disk)
{
    const rlim_t limits[] = {0, 5000, 60000};
    ASSERT_OK(run_job("broken", 200, 200, &error));
    const rlim_t unlimited = limit_file_size(limits[_i]);
    const bmc_status status = run_job("broken", 200, 10000, &error);
    limit_file_size(unlimited);
    ASSERT_FAILS(status, BMC_ERROR_IO, "cannot write 'broken");
    ck_assert_int_eq(sweep_scratch(0), 3);
    ck_assert_int_ge(saved_trials("broken"), 200);
    assert_job_ends_as_if_unbroken(10000);
}
END_TEST

START_TEST(counts_past_32_bits_survive)
{
    const int64_t start = (INT64_C(1) << (31 + _i)) - 500;
    mixture whole, split;
    mixture *both[] = {&whole, &split};
    for (int i = 0; i < 2; i++) {
        start_small(both[i], AS_USUAL, 100);
        bmc_sampler *sampler = both[i]->sampler;
        sampler->counts[0].trials += start - sampler->trials;
        sampler->counts[0].accepted += start - sampler->trials;
        sampler->trials = sampler->warm_up_trials = start;
        sampler->rng->block += (uint64_t)start / 1024 * 4096;
        sampler->store->births += (uint64_t)start;
        bmci_rng_refill(sampler->rng);
    }
    ASSERT_OK(bmc_sampler_run(whole.sampler, 2000, &error));
    for (int part = 0; part < 5; part++) {
        resume(&split);
        ASSERT_OK(bmc_sampler_run(split.sampler, 400, &error));
    }
    ck_assert_int_eq(bmc_sampler_warm_up_trials(split.sampler), start);
    ck_assert_int_eq(bmc_sampler_trials(split.sampler), start + 2000);
    ck_assert_int_eq(counts_of(split.sampler, BMC_ALL, BMC_ALL).trials, start + 2000);
    assert_same_samplers(whole.sampler, split.sampler);
    destroy_mixture(&whole);
    destroy_mixture(&split);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_loop_test(cases, a_run_split_anywhere_equals_an_unbroken_one, 0, LENGTH(systems));
    tcase_add_loop_test(cases, the_toy_model_resumes_bit_for_bit, 0, 3);
    tcase_add_test(cases, a_sampler_goes_back_to_its_own_checkpoint);
    tcase_add_test(cases, a_killed_job_resumes);
    tcase_add_loop_test(cases, a_job_resumes_after_a_full_disk, 0, 3);
    tcase_add_loop_test(cases, counts_past_32_bits_survive, 0, 3);
}
