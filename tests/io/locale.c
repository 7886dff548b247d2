/* A host that has set a decimal comma gets the same files, and keeps its locale. */
#include "stores.h"

#include <locale.h>

static const char *const paths[] = {"one.xyz", "run.xyz", "run.csv"};

/* An observable that notes at `data` whether this thread prints a decimal comma. */
static double notice_comma(void *data, const bmc_view *view)
{
    char text[8];
    (void)view;
    snprintf(text, sizeof text, "%.1f", 0.5);
    *(bool *)data = text[1] == ',';
    return 1234.5;
}

/* Gives whether a callback saw a decimal comma. */
static bool write_and_read_back(void)
{
    bool saw_comma = false;
    bmc_writer *trajectory = NULL, *series = NULL;
    fixture f = make_fixture(make_cube(3, 1234.5, 2, 1e-7));
    add_plain_exchanges(&f, 1);
    create_sampler(&f, FREEZE_ALL, 0);
    add_observable(&f, "x", notice_comma, &saw_comma);
    ASSERT_OK(bmc_writer_create_trajectory(f.sampler, paths[1], 1000, NULL, &trajectory, &error));
    ASSERT_OK(bmc_writer_create_csv(f.sampler, paths[2], 1000, &series, &error));
    ASSERT_OK(bmc_sampler_run(f.sampler, 3000, &error));
    ASSERT_OK(bmc_writer_flush(trajectory, &error));
    ASSERT_OK(bmc_writer_flush(series, &error));
    ASSERT_OK(bmc_xyz_write(f.store, paths[0], NULL, &error));

    bmc_xyz_info info = {.size = sizeof info};
    ASSERT_OK(bmc_xyz_describe(paths[1], BMC_XYZ_LAST, &info, &error));
    ck_assert(info.sides[0] == 1234.5 && info.particles > 100);
    bmc_store *copy = make_box(3, info.sides, 2, 1);
    ASSERT_OK(bmc_xyz_read(copy, paths[1], BMC_XYZ_LAST, NULL, &error));
    expect_same_particles(f.store, copy);
    ASSERT_FAILS(read_text(copy, "1\n\na 1,5 2 3\n", NULL), BMC_ERROR_FORMAT, "has a comma");
    bmc_store_destroy(copy);
    bmc_writer_destroy(trajectory);
    bmc_writer_destroy(series);
    destroy_fixture(&f);
    return saw_comma;
}

START_TEST(german_locale_changes_no_byte)
{
    char *expected[LENGTH(paths)];
    ck_assert(!write_and_read_back());
    for (int i = 0; i < LENGTH(paths); i++)
        expected[i] = read_file(paths[i], NULL);
    sweep_scratch(1);

    ck_assert_msg(setlocale(LC_ALL, "de_DE"), "LOCPATH has no de_DE");
    ck_assert(write_and_read_back());
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    for (int i = 0; i < LENGTH(paths); i++) {
        ASSERT_FILE_IS(paths[i], expected[i]);
        free(expected[i]);
    }
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_test(cases, german_locale_changes_no_byte);
}
