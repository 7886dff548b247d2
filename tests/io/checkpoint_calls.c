/* Checkpoints as files and in memory, and among callbacks. */
#include "io/checkpoints.h"

/* Large enough that the file is read in several pieces. */
START_TEST(a_file_holds_the_bytes_that_memory_does)
{
    mixture m, other;
    ASSERT_OK(build_mixture(&m, wide_mixture(), &error));
    ASSERT_OK(build_mixture(&other, wide_mixture(), &error));
    ASSERT_OK(add_droplet(&m, 1500, &error));
    ASSERT_OK(bmc_sampler_save(m.sampler, "run", 0, &error));
    const image saved = image_of(m.sampler);
    size_t size = 0;
    char *file = read_file("run", &size);
    ck_assert(size > 1 << 17 && (int64_t)size == saved.length && !memcmp(file, saved.bytes, size));
    ASSERT_OK(bmc_sampler_load(other.sampler, "run", 0, &error));
    assert_same_samplers(m.sampler, other.sampler);

    memmove(saved.bytes + 1, saved.bytes, size);
    ASSERT_OK(load_image(other.sampler, (image){saved.bytes + 1, saved.length}));
    write_file("run", "a", "x");
    ASSERT_FAILS(bmc_sampler_load(other.sampler, "run", 0, &error), BMC_ERROR_CORRUPT,
                 "cannot load 'run': the checkpoint is corrupt: it goes on past");
    ck_assert_int_eq(truncate("run", 100000), 0);
    ASSERT_FAILS(bmc_sampler_load(other.sampler, "run", 0, &error), BMC_ERROR_CORRUPT,
                 "truncated: it has 100000 of");
    free(file);
    free(saved.bytes);
    destroy_mixture(&m);
    destroy_mixture(&other);
}
END_TEST

START_TEST(an_existing_file_is_kept_on_request)
{
    mixture m;
    start_small(&m, AS_USUAL, 0);
    write_file("precious", "w", "days of work");
    ck_assert_int_eq(symlink("nowhere", "link"), 0);
    ASSERT_FAILS(bmc_sampler_save(m.sampler, "precious", BMC_SAVE_NO_OVERWRITE, &error),
                 BMC_ERROR_IO, "cannot create 'precious': File exists");
    ASSERT_FAILS(bmc_sampler_save(m.sampler, "link", BMC_SAVE_NO_OVERWRITE, &error), BMC_ERROR_IO,
                 "File exists");
    ASSERT_FILE_IS("precious", "days of work");
    const rlim_t unlimited = limit_file_size(1000);
    const bmc_status status = bmc_sampler_save(m.sampler, "new", BMC_SAVE_NO_OVERWRITE, &error);
    limit_file_size(unlimited);
    ASSERT_FAILS(status, BMC_ERROR_IO, "cannot write 'new'");
    ck_assert_int_eq(sweep_scratch(0), 2);
    ASSERT_OK(bmc_sampler_save(m.sampler, "new", BMC_SAVE_NO_OVERWRITE, &error));
    ASSERT_OK(bmc_sampler_load(m.sampler, "new", 0, &error));
    ck_assert_int_eq(sweep_scratch(0), 3);
    destroy_mixture(&m);
}
END_TEST

START_TEST(bad_paths_and_arguments_are_refused)
{
    mixture m;
    start_small(&m, AS_USUAL, 0);
    bmc_sampler *s = m.sampler;
    char byte = 'x';
    int64_t length = 0;
    ASSERT_FAILS(bmc_sampler_load(s, "absent", 0, &error), BMC_ERROR_IO, "No such file");
    ASSERT_FAILS(bmc_sampler_load(s, ".", 0, &error), BMC_ERROR_IO, "Is a directory");
    for (uint32_t flags = 0; flags < 2; flags++)
        ASSERT_FAILS(bmc_sampler_save(s, "no/run", flags, &error), BMC_ERROR_IO, "'no/run'");
    write_file("empty", "w", "");
    ASSERT_FAILS(bmc_sampler_load(s, "empty", 0, &error), BMC_ERROR_CORRUPT, "only 0 bytes");
    write_file("huge", "w", "2\nan XYZ file\n");
    ck_assert_int_eq(truncate("huge", INT64_C(1) << 33), 0);
    ASSERT_FAILS(bmc_sampler_load(s, "huge", 0, &error), BMC_ERROR_FORMAT, "not a checkpoint");

    ASSERT_REFUSED(bmc_sampler_save(s, NULL, 0, &error), "path is NULL");
    ASSERT_REFUSED(bmc_sampler_load(NULL, "run", 0, &error), "sampler is NULL");
    ASSERT_REFUSED(bmc_sampler_save(s, "run", BMC_LOAD_ACTIVITIES, &error), "not flags");
    ASSERT_REFUSED(bmc_sampler_load(s, "run", BMC_SAVE_NO_OVERWRITE, &error), "not flags");
    ASSERT_REFUSED(bmc_sampler_load_memory(s, -1, &byte, 0, &error), "-1 bytes");
    ASSERT_REFUSED(bmc_sampler_load_memory(s, 8, NULL, 0, &error), "8 bytes");
    ASSERT_REFUSED(bmc_sampler_save_memory(s, 1, &byte, &length, &error), "capacity of 1");
    ck_assert(byte == 'x' && length > 1000 && length % 8 == 0);

    int destroyed = 0;
    ASSERT_REFUSED(bmc_sampler_add_state(
                       s, MIXTURE_VTABLE(bmc_state_vtable, .name = "x", .destroy = count_call),
                       &destroyed, &error),
                   "persist callback");
    ck_assert_int_eq(destroyed, 1);
    destroy_mixture(&m);
}
END_TEST

static bmc_status save_now(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    EXPECT(bmc_sampler_load(sampler, data, 0, NULL) == BMC_ERROR_STATE);
    return bmc_sampler_save(sampler, data, 0, failure);
}

START_TEST(a_checkpoint_that_would_miss_something_is_refused)
{
    mixture m;
    start_small(&m, AS_USUAL, 0);
    ASSERT_OK(bmc_sampler_add_observer(
        m.sampler, MIXTURE_VTABLE(bmc_observer_vtable, .every = 10, .observe = save_now), "run",
        &error));
    ASSERT_OK(bmc_sampler_run(m.sampler, 10, &error));
    propose(m.sampler, 0, 0);
    ASSERT_FAILS(bmc_sampler_save(m.sampler, "run", 0, &error), BMC_ERROR_STATE, "trial");
    ASSERT_FAILS(bmc_sampler_load(m.sampler, "run", 0, &error), BMC_ERROR_STATE, "trial");
    ASSERT_OK(bmc_sampler_settle(m.sampler, 0, &error));
    ASSERT_OK(bmc_sampler_add_histogram(m.sampler, m.histogram, 1000, &error));
    ASSERT_FAILS(bmc_sampler_run(m.sampler, 10, &error), BMC_ERROR_STATE,
                 "has to be added after observer 'histogram'");
    ASSERT_OK(bmc_sampler_save(m.sampler, "run", 0, &error));
    destroy_mixture(&m);
}
END_TEST

typedef struct {
    bmc_store *store;
    bmc_status on_save, on_load;
    int64_t seen; /* particles in the store, when it last loaded */
} moody;

static bmc_status persist_moody(void *data, bmc_archive *archive, bmc_error *failure)
{
    moody *self = data;
    (void)failure;
    EXPECT(bmc_store_set_particles(self->store, 0, NULL, NULL, NULL, NULL) == BMC_ERROR_STATE);
    if (!bmc_archive_is_loading(archive))
        return self->on_save;
    self->seen = bmc_store_count(self->store, BMC_ALL);
    return self->on_load;
}

START_TEST(a_failing_callback_is_named)
{
    mixture m;
    start_small(&m, AS_USUAL, 0);
    moody state = {.store = m.store, .on_save = 42};
    ASSERT_OK(bmc_sampler_add_state(
        m.sampler, MIXTURE_VTABLE(bmc_state_vtable, .name = "moody", .persist = persist_moody),
        &state, &error));
    ASSERT_FAILS(bmc_sampler_save(m.sampler, "run", 0, &error), BMC_ERROR_CALLBACK,
                 "state 'moody' failed with status 42");
    state.on_save = BMC_STOP;
    ASSERT_FAILS(bmc_sampler_save(m.sampler, "run", 0, &error), BMC_ERROR_CALLBACK, "stopped");
    ck_assert_int_eq(sweep_scratch(0), 0);
    state.on_save = BMC_OK;
    ASSERT_OK(bmc_sampler_save(m.sampler, "run", 0, &error));
    const int64_t count = bmc_store_count(m.store, BMC_ALL);
    put(m.store, 2, 0, 0);
    state.on_load = 42;
    ASSERT_FAILS(bmc_sampler_load(m.sampler, "run", 0, &error), BMC_ERROR_CALLBACK,
                 "could not be undone: state 'moody'");
    ck_assert_int_eq(state.seen, count + 1);
    ASSERT_OK(bmc_sampler_verify(m.sampler, &error));
    state.on_load = BMC_OK;
    ASSERT_OK(bmc_sampler_load(m.sampler, "run", 0, &error));
    ck_assert_int_eq(state.seen, count);
    destroy_mixture(&m);
}
END_TEST

static double own_uniform(void *data)
{
    return bmc_rng_uniform(data);
}

static bmc_status draw_from_own(void *data, bmc_rng *rng, double *value, bmc_error *failure)
{
    (void)rng, (void)failure;
    *value = bmc_rng_uniform(data);
    return BMC_OK;
}

/* An old code's prior takes no notice of the generator that it is handed. */
static fixture make_old_code(bmc_rng *own, bool wrapped)
{
    bmc_store *store = make_cube(1, 5, 1, 1);
    bmc_prior *prior;
    ASSERT_OK(
        bmc_prior_create(MIXTURE_VTABLE(bmc_prior_vtable, .width = 1, .sample = draw_from_own), own,
                         &prior, &error));
    ASSERT_OK(bmc_store_add_attribute(store, "u", prior, NULL, &error));
    bmc_prior_destroy(prior);
    fixture f = make_fixture(store);
    if (wrapped) {
        bmc_rng_destroy(f.rng);
        ASSERT_OK(bmc_rng_create_custom(MIXTURE_VTABLE(bmc_rng_vtable, .uniform = own_uniform), own,
                                        &f.rng, &error));
    }
    add_plain_exchanges(&f, 1);
    create_sampler(&f, 0, 1);
    return f;
}

START_TEST(a_generator_without_persist_is_left_to_its_host)
{
    bmc_rng *own[] = {make_rng(5), make_rng(5)};
    fixture f[] = {make_old_code(own[0], _i), make_old_code(own[1], _i)};
    for (int i = 0; i < 2; i++)
        ASSERT_OK(bmc_sampler_run(f[i].sampler, 500, &error));
    const image saved = image_of(f[0].sampler);
    ASSERT_OK(load_image(f[0].sampler, saved));
    for (int i = 0; i < 2; i++)
        ASSERT_OK(bmc_sampler_run(f[i].sampler, 500, &error));
    if (_i)
        assert_same_samplers(f[0].sampler, f[1].sampler);
    for (int i = 0; i < 2; i++) {
        destroy_fixture(&f[i]);
        bmc_rng_destroy(own[i]);
    }
    free(saved.bytes);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_test(cases, a_file_holds_the_bytes_that_memory_does);
    tcase_add_test(cases, an_existing_file_is_kept_on_request);
    tcase_add_test(cases, bad_paths_and_arguments_are_refused);
    tcase_add_test(cases, a_checkpoint_that_would_miss_something_is_refused);
    tcase_add_test(cases, a_failing_callback_is_named);
    tcase_add_loop_test(cases, a_generator_without_persist_is_left_to_its_host, 0, 2);
}
