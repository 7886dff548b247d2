/* Writing frames, and reading them back. */
#include "stores.h"

#include <float.h>
#include <sys/stat.h>

static bmc_store *make_named(int32_t dimension, int count, const char *const *species,
                             const char *const *attributes)
{
    bmc_store *store = make_box(dimension, (double[]){M_PI, 1e-7 / 3, 25670.9953, 1e20 / 7}, 0, 1);
    for (int i = 0; i < count; i++) {
        ASSERT_OK(bmc_store_add_species(store, species[i], 0, 1, NULL, &error));
        if (attributes)
            add_uniform_attribute(store, attributes[i]);
    }
    return store;
}

START_TEST(frame_is_as_documented)
{
    bmc_store *store = make_box(4, (double[]){10, 10, 10.1, 5.5}, 2, 1);
    add_uniform_attribute(store, "rho");
    ASSERT_OK(bmc_store_set_particles(store, 2, (int32_t[]){0, 1},
                                      (double[]){1, 2, 3, 4, 2.5, 3, 4, 5}, (double[]){1. / 3, 0.5},
                                      &error));
    ASSERT_OK(bmc_xyz_write(store, "one.xyz", NULL, &error));
    ASSERT_FILE_IS("one.xyz", "2\nLattice=\"10 0 0 0 10 0 0 0 10.1\" " COLUMNS
                              ":x4:R:1:rho:R:1:label:S:1:kind:I:1 pbc=\"T T T\" dim=4 "
                              "box=\"10 10 10.1 5.5\"\n"
                              "H 1 2 3 4 0.33333333333333331 a 0\n"
                              "He 2.5 3 4 5 0.5 b 1\n");
    bmc_store_destroy(store);
}
END_TEST

START_TEST(round_trip_keeps_bits_order_and_box)
{
    const char *const species[] = {"I", "A"}, *const attributes[] = {"rho", "phase"};
    bmc_store *store = make_named(_i, 2, species, attributes);
    bmc_store *copy = make_named(_i, 2, species, attributes);
    bmc_rng *rng = make_rng(0);
    for (int round = 0; round < 4; round++) { /* so that slots, species and ids differ in order */
        scatter(store, rng, round % 2, 400);
        for (int i = 0; i < 100; i++)
            ASSERT_OK(bmc_store_remove(store, bmc_store_particle(store, BMC_ALL, i)->id, &error));
    }
    const double edge[] = {nextafter(M_PI, 0), DBL_TRUE_MIN, 0, 1e15};
    ASSERT_OK(bmc_store_insert(store, 0, edge, (double[]){-0.0, DBL_MAX}, NULL, &error));
    ASSERT_OK(bmc_store_insert(store, 1, edge, (double[]){-DBL_MIN, 1e15 - 1}, NULL, &error));

    ASSERT_OK(bmc_xyz_write(store, "all.xyz", NULL, &error));
    ASSERT_OK(bmc_xyz_read(copy, "all.xyz", BMC_XYZ_LAST, NULL, &error));
    expect_same_particles(store, copy);
    bmc_xyz_info info = {.size = sizeof info};
    ASSERT_OK(bmc_xyz_describe("all.xyz", 0, &info, &error));
    ck_assert(info.frames == 1 && info.particles == 1202 && info.dimension == _i);
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++)
        ck_assert(info.sides[axis] == (axis < _i ? bmc_store_side(store, axis) : 0));
    bmc_rng_destroy(rng);
    bmc_store_destroy(store);
    bmc_store_destroy(copy);
}
END_TEST

START_TEST(any_name_reads_back)
{
    const char *const names[] = {
        "two words", "a\nb",          "\"q\"",    "a:R:1",  "k=v",     "50%", "%41",  "A",  "a",
        "pos",       "Label",         "x4",       "kind",   "species", "Z",   "pos0", "12", "α",
        "−1",        "no\u00a0break", "\xff\xfe", "\ufffd", "\\",      "#",   "[",    "a,b"};
    bmc_store *store = make_named(3, LENGTH(names), names, names);
    bmc_store *copy = make_named(3, LENGTH(names), names, names);
    double values[LENGTH(names)];
    for (int i = 0; i < LENGTH(names); i++)
        values[i] = 100 + i;
    for (int32_t species = 0; species < LENGTH(names); species++)
        ASSERT_OK(bmc_store_insert(store, species, values, values, NULL, &error));
    char *text = text_of(store, NULL);
    ck_assert(strstr(text, " two%20words 0\n") && strstr(text, " α 17\n"));
    ASSERT_OK(read_text(copy, text, NULL));
    expect_same_particles(store, copy);
    free(text);
    bmc_store_destroy(store);
    bmc_store_destroy(copy);
}
END_TEST

START_TEST(frame_cut_anywhere_is_refused)
{
    bmc_store *store = make_occupied_cube(2, "rho"), *copy = make_occupied_cube(2, "rho");
    put(store, 0, 1.25, 2.125);
    char *text = text_of(store, NULL);
    for (int64_t length = 0; text[length + 1]; length++)
        EXPECT_EQUAL(bmc_xyz_read_memory(copy, length, text, 0, NULL, NULL), BMC_ERROR_FORMAT);
    ck_assert_int_eq(bmc_store_count(copy, BMC_ALL), 1);
    free(text);
    bmc_store_destroy(store);
    bmc_store_destroy(copy);
}
END_TEST

START_TEST(elements_are_the_callers_or_stand_ins)
{
    bmc_store *store = make_named(1, 2, (const char *[]){"O", "H"}, NULL);
    put(store, 0, 1, 0);
    put(store, 1, 2, 0);
    char *text = text_of(store, NULL), *chosen = text_of(store, "o H,D");
    ck_assert_msg(strstr(text, "\nHe 1 0 0 O 0\nLi 2 0 0 H 1\n"), "H must not stand for O");
    ck_assert(strstr(chosen, "\nO 1 0 0 O 0\nH 2 0 0 H 1\n"));
    const char *const wrong[][2] = {
        {"O Qq", "'Qq' is not the symbol"}, {"O", "is for 1 species"}, {"O, H", "stray comma"}};
    for (int i = 0; i < LENGTH(wrong); i++) {
        const bmc_xyz_options options = {.size = sizeof options, .elements = wrong[i][0]};
        ASSERT_REFUSED(bmc_xyz_write(store, "no.xyz", &options, &error), wrong[i][1]);
    }
    ck_assert_int_eq(sweep_scratch(0), 0);
    free(text);
    free(chosen);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(small_buffer_is_left_alone)
{
    bmc_store *store = make_occupied_cube(3, NULL);
    char text[256] = "old";
    int64_t length = 0;
    ASSERT_FAILS(bmc_xyz_write_memory(store, NULL, 4, text, &length, &error), BMC_ERROR_ARGUMENT,
                 "the capacity is 4");
    ASSERT_FAILS(bmc_xyz_write_memory(store, NULL, length, text, NULL, &error), BMC_ERROR_ARGUMENT,
                 "needs");
    ck_assert_str_eq(text, "old");
    ASSERT_OK(bmc_xyz_write_memory(store, NULL, length + 1, text, NULL, &error));
    ck_assert_int_eq(strlen(text), length);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(failed_write_keeps_the_old_file)
{
    bmc_store *store = make_occupied_cube(3, NULL);
    ASSERT_FAILS(bmc_xyz_write(store, "none/a.xyz", NULL, &error), BMC_ERROR_IO, "'none/a.xyz'");
    ASSERT_FAILS(bmc_xyz_write(store, ".", NULL, &error), BMC_ERROR_IO, "Is a directory");
    write_file("a.xyz", "w", "old");
    const rlim_t before = limit_file_size(20);
    const bmc_status status = bmc_xyz_write(store, "a.xyz", NULL, &error);
    limit_file_size(before);
    ASSERT_FAILS(status, BMC_ERROR_IO, "cannot write 'a.xyz'");
    ASSERT_FILE_IS("a.xyz", "old");
    ck_assert_int_eq(sweep_scratch(0), 1);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(write_follows_links_and_keeps_permissions)
{
    bmc_store *store = make_occupied_cube(3, NULL);
    char *text = text_of(store, NULL);
    struct stat found;
    write_file("real.xyz", "w", "old");
    ck_assert(chmod("real.xyz", 0640) == 0 && symlink("real.xyz", "link.xyz") == 0);
    ASSERT_OK(bmc_xyz_write(store, "link.xyz", NULL, &error));
    ASSERT_FILE_IS("real.xyz", text);
    ck_assert(stat("real.xyz", &found) == 0 && (found.st_mode & 0777) == 0640);
    free(text);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(frame_passes_through_a_pipe)
{
    bmc_store *store = make_occupied_cube(3, NULL), *copy = make_cube(3, 10, 2, 1);
    int ends[2];
    char path[32];
    ck_assert_int_eq(pipe(ends), 0);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    ASSERT_OK(bmc_xyz_write(store, path, NULL, &error));
    close(ends[1]);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    ASSERT_OK(bmc_xyz_read(copy, path, BMC_XYZ_LAST, NULL, &error));
    expect_same_particles(store, copy);
    bmc_store_destroy(store);
    bmc_store_destroy(copy);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_test(cases, frame_is_as_documented);
    tcase_add_loop_test(cases, round_trip_keeps_bits_order_and_box, 1, BMC_MAX_DIMENSION + 1);
    tcase_add_test(cases, any_name_reads_back);
    tcase_add_test(cases, frame_cut_anywhere_is_refused);
    tcase_add_test(cases, elements_are_the_callers_or_stand_ins);
    tcase_add_test(cases, small_buffer_is_left_alone);
    tcase_add_test(cases, failed_write_keeps_the_old_file);
    tcase_add_test(cases, write_follows_links_and_keeps_permissions);
    tcase_add_test(cases, frame_passes_through_a_pipe);
}
