/* The rules of core.h: errors, names, and structs that carry their size. */
#include "core/archive.h"
#include "support/fixture.h"

#include <stdio.h>

START_TEST(an_error_keeps_the_first_failure)
{
    EXPECT_EQUAL(bmc_error_set(&error, BMC_STOP, "no failure"), BMC_STOP);
    EXPECT_EQUAL(error.status, BMC_OK);
    EXPECT_EQUAL(bmc_error_set(&error, BMC_ERROR_IO, "first, 100%s"), BMC_ERROR_IO);
    EXPECT_EQUAL(bmc_error_set(&error, BMC_ERROR_LIMIT, "second"), BMC_ERROR_LIMIT);
    ASSERT_FAILS(error.status, BMC_ERROR_IO, "first, 100%s");
    EXPECT(error.status == BMC_OK && error.message[0] == '\0');
    ASSERT_FAILS(bmc_error_set(&error, BMC_ERROR_IO, NULL), BMC_ERROR_IO, "BMC_ERROR_IO");
}
END_TEST

START_TEST(a_long_message_is_cut)
{
    char message[2 * BMC_MESSAGE_SIZE] = {0};
    memset(message, 'x', sizeof message - 1);
    bmc_error_set(&error, BMC_ERROR_IO, message);
    EXPECT_EQUAL(strlen(error.message), BMC_MESSAGE_SIZE - 1);
}
END_TEST

START_TEST(the_error_may_be_null)
{
    bmc_store *store;
    EXPECT_EQUAL(bmc_error_set(NULL, BMC_ERROR_IO, "lost"), BMC_ERROR_IO);
    bmc_error_clear(NULL);
    EXPECT_EQUAL(bmc_store_create(5, (double[]){1, 1, 1, 1, 1}, &store, NULL), BMC_ERROR_ARGUMENT);
    EXPECT_EQUAL(bmc_store_create(1, (double[]){1}, &store, NULL), BMC_OK);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(statuses_and_the_build_have_names)
{
    ck_assert_str_eq(bmc_status_name(BMC_OK), "BMC_OK");
    ck_assert_str_eq(bmc_status_name(BMC_ERROR_LIMIT), "BMC_ERROR_LIMIT");
    ck_assert_str_eq(bmc_status_name(BMC_ERROR_CHECK), "BMC_ERROR_CHECK");
    EXPECT(strstr(bmc_status_name(-1), "unknown") && strstr(bmc_status_name(999), "unknown"));
    char major[8], minor[8], patch[8], rest;
    EXPECT_EQUAL(sscanf(bmc_version(), "%7[0-9].%7[0-9].%7[0-9]%c", major, minor, patch, &rest), 3);
    EXPECT(!strcmp(bmc_kernel(), "avx2") || !strcmp(bmc_kernel(), "portable"));
    setenv("BMC_KERNEL", "portable", 1);
    ck_assert_str_eq(bmc_kernel(), "portable");
}
END_TEST

START_TEST(an_output_struct_of_any_release_is_filled_as_far_as_it_goes)
{
    bmc_store *store = make_cube(1, 1, 1, 0.25);
    bmc_species_info older = {.size = offsetof(bmc_species_info, activity), .activity = -7};
    ASSERT_OK(bmc_store_describe_species(store, 0, &older, &error));
    EXPECT(older.size == offsetof(bmc_species_info, activity));
    EXPECT(older.charge == 1 && older.activity == -7);
    struct {
        bmc_species_info known;
        double later;
    } newer = {{.size = sizeof newer}, 3};
    ASSERT_OK(bmc_store_describe_species(store, 0, &newer.known, &error));
    EXPECT(newer.known.activity == 0.25 && newer.later == 0);
    ASSERT_REFUSED(bmc_store_describe_species(store, 0, &(bmc_species_info){0}, &error), "size");
    ASSERT_REFUSED(bmc_store_describe_species(store, 0, NULL, &error), "NULL");
    bmc_store_destroy(store);
}
END_TEST

static double half(void *data)
{
    (void)data;
    return 0.5;
}

START_TEST(an_input_struct_of_any_release_is_read_as_far_as_it_goes)
{
    int destroyed = 0;
    bmc_rng *rng;
    struct {
        bmc_rng_vtable known;
        int64_t later;
    } vtable = {{.size = offsetof(bmc_rng_vtable, destroy), .uniform = half, .destroy = count_call},
                0};
    ASSERT_OK(bmc_rng_create_custom(&vtable.known, &destroyed, &rng, &error));
    bmc_rng_destroy(rng);
    EXPECT_EQUAL(destroyed, 0);
    vtable.known.size = sizeof vtable;
    ASSERT_OK(bmc_rng_create_custom(&vtable.known, &destroyed, &rng, &error));
    bmc_rng_destroy(rng);
    vtable.later = 1;
    ASSERT_FAILS(bmc_rng_create_custom(&vtable.known, &destroyed, &rng, &error), BMC_ERROR_VERSION,
                 "members");
    EXPECT(destroyed == 2 && !rng);
}
END_TEST

START_TEST(an_archive_gives_back_what_it_was_given)
{
    int64_t integers[] = {0x0102030405060708, -1};
    double reals[] = {-0.0, 0x1.123456789abcdp-1030};
    bmc_archive saving = {0};
    EXPECT(!bmc_archive_is_loading(&saving));
    bmc_archive_integers(&saving, 2, integers, &error);
    bmc_archive_reals(&saving, 2, reals, &error);
    bmc_archive_reals(&saving, 0, NULL, &error);
    bmc_archive_parameter(&saving, "mass", 0.25, &error);
    ASSERT_OK(bmc_archive_parameter(&saving, "depth", 1.5, &error));
    EXPECT(saving.output[0] == 8 && saving.output[7] == 1);

    bmc_archive loading = {.input = saving.output, .end = saving.position};
    EXPECT(bmc_archive_is_loading(&loading));
    integers[0] = integers[1] = 0;
    reals[0] = reals[1] = 1;
    bmc_archive_integers(&loading, 2, integers, &error);
    bmc_archive_reals(&loading, 2, reals, &error);
    ASSERT_OK(bmc_archive_parameter(&loading, "mass", 0.25, &error));
    EXPECT(integers[0] == 0x0102030405060708 && integers[1] == -1);
    EXPECT(reals[0] == 0 && signbit(reals[0]) && reals[1] == 0x1.123456789abcdp-1030);
    ASSERT_FAILS(bmc_archive_reals(&loading, 2, reals, &error), BMC_ERROR_MISMATCH, "2");
    ASSERT_FAILS(bmc_archive_parameter(&loading, "depth", 2.5, &error), BMC_ERROR_MISMATCH,
                 "depth");
    ASSERT_REFUSED(bmc_archive_integers(&loading, -1, integers, &error), "-1");
    free(saving.output);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, an_error_keeps_the_first_failure);
    tcase_add_test(cases, a_long_message_is_cut);
    tcase_add_test(cases, the_error_may_be_null);
    tcase_add_test(cases, statuses_and_the_build_have_names);
    tcase_add_test(cases, an_output_struct_of_any_release_is_filled_as_far_as_it_goes);
    tcase_add_test(cases, an_input_struct_of_any_release_is_read_as_far_as_it_goes);
    tcase_add_test(cases, an_archive_gives_back_what_it_was_given);
}
