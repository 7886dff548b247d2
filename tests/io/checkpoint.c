/* What a checkpoint refuses, and what its format promises. Split runs are in faults/restart.c. */
#include "io/checkpoints.h"

static const char *const complaints[TWEAKS] = {
    [OTHER_SIDE] = "the box's side along axis 1 was saved as 4, and is now 4.04",
    [OTHER_SPECIES_NAME] = "the name of species 1 was saved as 'b', and is now 'beta'",
    [OTHER_CHARGE] = "the charge of species 'b' was saved as -1, and is now -1.01",
    [OTHER_ACTIVITY] = "the activity of species 'b' was saved as 0.25, and is now 0.2525",
    [OTHER_ATTRIBUTE_NAME] = "the name of attribute 0",
    [OTHER_PRIOR] = "draws from the prior of attribute 'size'",
    [OTHER_DEPTH] = "the potential between 'a' and 'b'",
    [OTHER_CUTOFF] =
        "the cutoff of the potential between 'a' and 'b' was saved as 1, and is now 1.",
    [OTHER_TAIL] = "the tail of the potential between 'a' and 'b'",
    [OTHER_COUPLING] = "the potential between 'a' and 'a' at a distance of",
    [NO_COUPLING] = "between 'a' and 'a' was saved as general, and is now absent",
    [OTHER_LAST_POTENTIAL] = "the potential between 'c' and 'c'",
    [OTHER_FIELD] = "the total of field 'ripple'",
    [NO_FIELD] = "the number of fields and terms was saved as 2, and is now 1",
    [OTHER_TERM_PARAMETER] = "term 'moment': different parameters: stiffness",
    [OTHER_REGION] = "the outer radius of region",
    [OTHER_STEP] = "step was saved as 0.2, and is now 0.202",
    [OTHER_WEIGHT] = "the share given to move",
    [OTHER_BIAS] = "the share given to route",
    [NOT_LIFTED] = "the lifting of move",
    [EXTRA_MOVE] = "the number of moves was saved as 9, and is now 10",
    [OTHER_OBSERVABLE] = "the name of observable 4 was saved as 'moment', and is now 'm'",
    [OTHER_INTERVAL] = "the interval of observer 'histogram' was saved as 100, and is now 101",
    [OTHER_BINS] = "a histogram's width",
    [OTHER_STATE_NAME] = "the name of a state was saved as 'diary', and is now 'log'",
    [OTHER_STATE_PARAMETER] = "state 'diary': different parameters: temperature was saved as 2,",
    [OTHER_LATE_PARAMETER] = "pressure was saved as 3,",
    [SHORTER_STATE] = "state 'diary' saved 3 more values than it loads",
    [LONGER_STATE] = "state 'diary': 3 values are wanted, but only 2 more were saved",
    [OTHER_FREEZE] = "the option freeze",
    [OTHER_MEASURE_EVERY] = "measure_every was saved as 50, and is now 55",
    [OTHER_SEED] = "seed was saved as 18446744073709551615, and is now 18446744073709551614",
    [OTHER_STREAM] = "stream was saved as 7, and is now 8",
    [HOST_GENERATOR] = "the generator was saved as 'Philox4x64-10', and is now 'host'",
};

/* A checkpoint of the usual mixture, in which no species is absent. */
static image usual_image(void)
{
    mixture m;
    start_small(&m, AS_USUAL, 700);
    for (int32_t species = 0; species < 3; species++)
        put(m.store, species, 1.3 * species, 3.9);
    const image saved = image_of(m.sampler);
    destroy_mixture(&m);
    return saved;
}

static void assert_as_if_untouched(mixture *m, int64_t trials)
{
    mixture twin;
    start_small(&twin, m->recipe.tweak, trials);
    ASSERT_OK(bmc_sampler_run(m->sampler, 300, &error));
    ASSERT_OK(bmc_sampler_run(twin.sampler, 300, &error));
    assert_same_samplers(m->sampler, twin.sampler);
    destroy_mixture(&twin);
}

START_TEST(a_different_parameter_is_named_and_nothing_changes)
{
    const image saved = usual_image();
    mixture m;
    start_small(&m, _i, 200);
    ASSERT_FAILS(load_image(m.sampler, saved), BMC_ERROR_MISMATCH, complaints[_i]);
    const bool found_late = _i == OTHER_FIELD || _i == OTHER_TERM_PARAMETER ||
                            _i == OTHER_LATE_PARAMETER || _i == SHORTER_STATE || _i == LONGER_STATE;
    ck_assert_int_eq(m.loads, found_late ? 2 : 0);
    assert_as_if_untouched(&m, 200);
    destroy_mixture(&m);
    free(saved.bytes);
}
END_TEST

static bmc_status do_nothing(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    (void)data, (void)sampler, (void)failure;
    return BMC_OK;
}

START_TEST(what_does_not_shape_the_chain_may_differ)
{
    const image saved = usual_image();
    mixture m;
    ASSERT_OK(build_mixture(&m, small_mixture(PARANOID), &error));
    ASSERT_OK(bmc_sampler_add_observer(
        m.sampler, MIXTURE_VTABLE(bmc_observer_vtable, .observe = do_nothing), NULL, &error));
    ASSERT_OK(bmc_store_set_max_particles(m.store, 2, &error));
    ASSERT_FAILS(load_image(m.sampler, saved), BMC_ERROR_LIMIT, "cap on N of 2");
    ASSERT_OK(bmc_store_set_max_particles(m.store, 1000, &error));
    ASSERT_OK(load_image(m.sampler, saved));
    ck_assert_int_eq(m.diary[0], 700);
    destroy_mixture(&m);
    free(saved.bytes);
}
END_TEST

static double activity_of(const bmc_store *store, int32_t species)
{
    bmc_species_info info = {.size = sizeof info};
    ASSERT_OK(bmc_store_describe_species(store, species, &info, &error));
    return info.activity;
}

START_TEST(activities_are_loaded_on_request)
{
    const image saved = usual_image();
    for (int fails = 0; fails < 2; fails++) {
        mixture m;
        start_small(&m, fails ? OTHER_FIELD : AS_USUAL, 0);
        ASSERT_OK(bmc_store_set_activity(m.store, 1, 3, &error));
        ck_assert_int_eq(bmc_sampler_load_memory(m.sampler, saved.length, saved.bytes,
                                                 BMC_LOAD_ACTIVITIES, NULL),
                         fails ? BMC_ERROR_MISMATCH : BMC_OK);
        EXPECT_EQUAL(activity_of(m.store, 1), fails ? 3 : 0.25);
        destroy_mixture(&m);
    }
    free(saved.bytes);
}
END_TEST

/* The action is `scale` times a smooth well, plus a bump within a thousandth of r = 0.5. */
static bmc_status bumpy(void *data, int64_t count, const double *r2, double *actions,
                        bmc_error *failure)
{
    const double *shape = data;
    (void)failure;
    for (int64_t i = 0; i < count; i++)
        actions[i] = r2[i] < 1e-4
                         ? (double)NAN
                         : shape[0] * (1 / r2[i] - 2) + shape[1] * (fabs(r2[i] - 0.25) < 1e-4);
    return BMC_OK;
}

static fixture make_pair(double *shape)
{
    fixture f = make_fixture(make_cube(3, 5, 1, 1));
    bmc_potential *potential;
    ASSERT_OK(bmc_potential_create(
        MIXTURE_VTABLE(bmc_potential_vtable, .name = "bumpy", .cutoff = 1, .radial = bumpy), shape,
        &potential, &error));
    add_potential(&f, 0, 0, potential);
    add_plain_exchanges(&f, 1);
    create_sampler(&f, 0, 1);
    put(f.store, 0, 1, 1);
    put(f.store, 0, 1, 1.5);
    return f;
}

START_TEST(a_potential_may_differ_by_the_error_of_a_table_and_no_more)
{
    double shapes[][2] = {{1, 0}, {1 + 1e-7, 0}, {1 + 1e-5, 0}, {1, 0.1}};
    fixture f[4];
    for (int i = 0; i < 4; i++)
        f[i] = make_pair(shapes[i]);
    const image saved = image_of(f[0].sampler);
    ASSERT_OK(load_image(f[1].sampler, saved));
    ASSERT_OK(bmc_sampler_verify(f[1].sampler, &error));
    ASSERT_FAILS(load_image(f[2].sampler, saved), BMC_ERROR_MISMATCH, "at a distance of");
    ASSERT_FAILS(load_image(f[3].sampler, saved), BMC_ERROR_MISMATCH, "the pair action of these");
    for (int i = 0; i < 4; i++)
        destroy_fixture(&f[i]);
    free(saved.bytes);
}
END_TEST

/* Its tables, its region and its steps all come out of kernels. */
START_TEST(the_toy_model_resumes_with_another_kernel)
{
    bmc_toy_options options = {.size = sizeof options};
    bmc_sampler *samplers[2];
    ASSERT_OK(bmc_toy_defaults(&options, &error));
    options.moves = _i;
    for (int i = 0; i < 2; i++) {
        ck_assert_int_eq(i ? setenv("BMC_KERNEL", "portable", 1) : unsetenv("BMC_KERNEL"), 0);
        ASSERT_OK(bmc_toy_create(&options, &samplers[i], &error));
    }
    for (int i = 0; i < 2; i++) {
        ASSERT_OK(bmc_sampler_run(samplers[i], 20000, &error));
        const image saved = image_of(samplers[i]);
        ASSERT_OK(load_image(samplers[!i], saved));
        ASSERT_OK(bmc_sampler_verify(samplers[!i], &error));
        free(saved.bytes);
    }
    ck_assert_int_eq(bmc_sampler_trials(samplers[0]), 40000);
    bmc_sampler_destroy(samplers[0]);
    bmc_sampler_destroy(samplers[1]);
}
END_TEST

START_TEST(any_truncation_or_flipped_bit_is_noticed)
{
    const image saved = usual_image();
    mixture m;
    start_small(&m, AS_USUAL, 200);
    for (int64_t place = 0; place < saved.length; place++) {
        EXPECT(load_image(m.sampler, (image){saved.bytes, place}) == BMC_ERROR_CORRUPT);
        EXPECT(strstr(error.message, "truncated"));
        bmc_error_clear(&error);
        saved.bytes[place] ^= 1 << place % 8;
        EXPECT_EQUAL(load_image(m.sampler, saved), place < 8                 ? BMC_ERROR_FORMAT
                                                   : place > 8 && place < 16 ? BMC_ERROR_VERSION
                                                                             : BMC_ERROR_CORRUPT);
        bmc_error_clear(&error);
        saved.bytes[place] ^= 1 << place % 8;
    }
    ASSERT_FAILS(load_image(m.sampler, (image){saved.bytes, saved.length + 8}), BMC_ERROR_CORRUPT,
                 "goes on past its length");
    set_word(saved.bytes, 1, 2);
    reseal(saved.bytes, saved.length);
    ASSERT_FAILS(load_image(m.sampler, saved), BMC_ERROR_VERSION, "newer format version 2");
    assert_as_if_untouched(&m, 200);
    destroy_mixture(&m);
    free(saved.bytes);
}
END_TEST

/* A word counts from the first of its section, or back from the last if it is negative. */
static const struct {
    const char *tag;
    int64_t word, value;
    const char *complaint;
} forgeries[] = {
    {"PARTICLE", 0, INT64_C(1) << 40, "a count of particles of 1099511627776"},
    {"PARTICLE", 0, 1, "a wrong count of particles"},
    {"PARTICLE", 1, 1 << 29, "a count of slots"},
    {"PARTICLE", 3, 3, "a species of 3"},
    {"ACTIVITY", 0, 0, "an activity of 0"},
    {"CHAIN", 1, -1, "a count of trials of -1"},
    {"CHAIN", 1, 5, "a count of trials"},
    {"CHAIN", 3, 4, "a generator's place"},
    {"CHAIN", 4, -1, "a weight of"},
    {"CHAIN", 5, 1, "a direction of 1"},
    {"SERIES", 2, -1, "impossible sums"},
    {"CALLERS", 0, 1 << 20, "a length of"},
    {"ORDER", -1, 1 << 20, "a slot of"},
    {"grid1", -1, -1, "a slot of -1"},
    {"bonds1", 0, 1 << 20, "a length of"},
    {"tuner1", 1, -1, "a sum of"},
};

START_TEST(a_right_checksum_earns_no_trust)
{
    const image saved = usual_image();
    const int64_t start = find_section(saved, forgeries[_i].tag) + 2;
    const int64_t word = forgeries[_i].word;
    set_word(saved.bytes, start + word + (word < 0 ? get_word(saved.bytes, start - 1) : 0),
             forgeries[_i].value);
    reseal(saved.bytes, saved.length);
    mixture m;
    start_small(&m, AS_USUAL, 200);
    ASSERT_FAILS(
        bmc_sampler_load_memory(m.sampler, saved.length, saved.bytes, BMC_LOAD_ACTIVITIES, &error),
        BMC_ERROR_CORRUPT, forgeries[_i].complaint);
    assert_as_if_untouched(&m, 200);
    destroy_mixture(&m);
    free(saved.bytes);
}
END_TEST

static void rename_section(image saved, const char *tag, const char *name)
{
    strncpy((char *)saved.bytes + 8 * find_section(saved, tag), name, 8);
    reseal(saved.bytes, saved.length);
}

START_TEST(an_unknown_or_missing_section_that_matters_is_refused)
{
    const image saved = usual_image();
    mixture m;
    start_small(&m, AS_USUAL, 0);
    rename_section(saved, "CHAIN", "CHAIN\033");
    ASSERT_FAILS(load_image(m.sampler, saved), BMC_ERROR_VERSION, "section 'CHAIN?'");
    rename_section(saved, "CHAIN\033", "chain");
    ASSERT_FAILS(load_image(m.sampler, saved), BMC_ERROR_CORRUPT, "no section CHAIN");
    rename_section(saved, "chain", "SERIES");
    ASSERT_FAILS(load_image(m.sampler, saved), BMC_ERROR_CORRUPT, "a tag twice");
    destroy_mixture(&m);
    free(saved.bytes);
}
END_TEST

static const char *kept(const char *name)
{
    static char path[4096];
    ck_assert_ptr_nonnull(getenv("BMC_TESTS"));
    snprintf(path, sizeof path, "%s/%s", getenv("BMC_TESTS"), name);
    return path;
}

/* Round 0 takes the file as it is. Round k hides its k-th optional section, and the last hides all,
 * as they would be from a release with other insides. */
START_TEST(the_file_of_version_1_keeps_its_meaning)
{
    size_t size = 0;
    image saved = {(unsigned char *)read_file(kept("io/version-1.checkpoint"), &size), 0};
    saved.length = (int64_t)size;
    int optional = 0;
    for (int64_t place = 3; place + 1 < saved.length / 8;
         place += 2 + (int64_t)get_word(saved.bytes, place + 1))
        if (saved.bytes[8 * place] >= 'a' && (++optional == _i || _i == 7))
            saved.bytes[8 * place] = 'z';
    ck_assert_int_ge(optional, 6);
    if (_i)
        reseal(saved.bytes, saved.length);

    mixture m;
    start_small(&m, AS_USUAL, 100);
    ASSERT_OK(load_image(m.sampler, saved));
    FILE *file = fopen("description", "w");
    ck_assert_ptr_nonnull(file);
    describe_mixture(&m, file, &error);
    ck_assert_int_eq(fclose(file), 0);
    char *expected = read_file(kept("io/version-1.txt"), NULL);
    ASSERT_FILE_IS("description", expected);
    ASSERT_OK(bmc_sampler_verify(m.sampler, &error));
    ASSERT_OK(bmc_sampler_run(m.sampler, 997, &error));
    ck_assert_int_eq(estimate_of(m.sampler, BMC_OBSERVABLE_N).count, 120);
    ASSERT_OK(bmc_sampler_clear(m.sampler, &error));
    simulate(m.sampler, 5000);
    destroy_mixture(&m);
    free(expected);
    free(saved.bytes);
}
END_TEST

/* Seeds that no longer load would leave the fuzzer at the door. */
START_TEST(the_seeds_of_the_fuzzer_load)
{
    const char *const names[] = {"empty", "warm-up", "production", "folded"};
    char name[64];
    mixture m;
    snprintf(name, sizeof name, "fuzz/checkpoint-corpus/%s", names[_i]);
    ASSERT_OK(build_mixture(&m, _i == 3 ? wide_mixture() : small_mixture(AS_USUAL), &error));
    ASSERT_OK(bmc_sampler_load(m.sampler, kept(name), 0, &error));
    destroy_mixture(&m);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_loop_test(cases, a_different_parameter_is_named_and_nothing_changes, 1, TWEAKS);
    tcase_add_test(cases, what_does_not_shape_the_chain_may_differ);
    tcase_add_test(cases, activities_are_loaded_on_request);
    tcase_add_test(cases, a_potential_may_differ_by_the_error_of_a_table_and_no_more);
    tcase_add_loop_test(cases, the_toy_model_resumes_with_another_kernel, 0, 3);
    tcase_add_test(cases, any_truncation_or_flipped_bit_is_noticed);
    tcase_add_loop_test(cases, a_right_checksum_earns_no_trust, 0, LENGTH(forgeries));
    tcase_add_test(cases, an_unknown_or_missing_section_that_matters_is_refused);
    tcase_add_loop_test(cases, the_file_of_version_1_keeps_its_meaning, 0, 8);
    tcase_add_loop_test(cases, the_seeds_of_the_fuzzer_load, 0, 4);
}
