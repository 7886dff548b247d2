/* A series' bookkeeping: sums, batches, refusals and archives. */
#include "signals.h"

enum {
    ROWS = 40001, /* enough to merge the bins three times */
    /* Words of a saved series of two columns. */
    COUNT_WORD = 2,
    ORIGIN_WORD = 3,
    PRODUCTS_WORD = 5,
    BINS_WORD = 11
};

static double *table_of(int32_t columns, int64_t rows)
{
    process source = decaying(3);
    double *table = draw_values(&source, rows * columns);
    for (int64_t i = 0; i < rows * columns; i++)
        table[i] += 5 + (double)(i % columns);
    return table;
}

static bmc_archive saved_copy(bmc_series *series)
{
    bmc_archive archive = {0};
    ASSERT_OK(bmc_series_persist(series, &archive, &error));
    return archive;
}

/* Destroys both. */
static void assert_identical(bmc_series *a, bmc_series *b)
{
    bmc_archive first = saved_copy(a), second = saved_copy(b);
    assert_same_bytes(&first, &second);
    const bmc_estimate one = column_estimate(a, 0), other = column_estimate(b, 0);
    ck_assert(one.mean == other.mean && one.error == other.error);
    free(first.output);
    free(second.output);
    bmc_series_destroy(a);
    bmc_series_destroy(b);
}

START_TEST(moments_equal_two_pass_sums)
{
    const int32_t columns = _i;
    double *table = table_of(columns, ROWS);
    bmc_series *series = series_of(columns, ROWS, table);
    ck_assert_int_eq(bmc_series_column_count(series), columns);
    ck_assert_int_eq(bmc_series_row_count(series), ROWS);
    double means[16] = {0};
    for (int64_t i = 0; i < (int64_t)ROWS * columns; i++)
        means[i % columns] += table[i] / ROWS;
    for (int32_t a = 0; a < columns; a++) {
        ck_assert_double_eq_tol(column_estimate(series, a).mean, means[a], 1e-11);
        for (int32_t b = 0; b < a; b++) {
            double squares = 0;
            for (const double *row = table; row < table + (int64_t)ROWS * columns; row += columns)
                squares += pow((row[a] - means[a] / means[b] * row[b]) / means[b], 2);
            bmc_estimate ratio = {.size = sizeof ratio};
            ASSERT_OK(bmc_series_ratio(series, a, b, &ratio, &error));
            ck_assert_double_eq_tol(ratio.mean, means[a] / means[b], 1e-11);
            ck_assert_double_eq_tol(ratio.variance, squares / (ROWS - 1), 1e-11);
        }
    }
    bmc_series_destroy(series);
    free(table);
}
END_TEST

START_TEST(batches_and_kernels_change_no_bit)
{
    const int32_t columns = _i;
    double *table = table_of(columns, ROWS);
    bmc_series *whole = series_of(columns, ROWS, table);
    setenv("BMC_KERNEL", "portable", 1);
    bmc_series *pieces = series_of(columns, 0, NULL);
    for (int64_t done = 0, rows = 0; done < ROWS; done += rows) {
        rows = bmc_rng_index(test_rng(), done % 2 ? 4 : 300);
        rows = BMCI_MIN(rows, ROWS - done);
        ASSERT_OK(bmc_series_add(pieces, rows, table + done * columns, &error));
    }
    assert_identical(whole, pieces);
    free(table);
}
END_TEST

START_TEST(a_cleared_series_is_as_new)
{
    double *table = table_of(5, ROWS);
    bmc_series *used = series_of(5, ROWS, table);
    bmc_series_clear(used);
    bmc_series_clear(NULL);
    ASSERT_OK(bmc_series_add(used, 9000, table + 50, &error));
    assert_identical(used, series_of(5, 9000, table + 50));
    free(table);
}
END_TEST

START_TEST(a_bad_value_refuses_the_whole_batch)
{
    const double bad[] = {NAN, -NAN, INFINITY, -INFINITY, 1.1e140, -1e300};
    double *table = table_of(4, 300);
    bmc_series *series = series_of(4, 100, table);
    for (int place = 0; place < 4 * 67; place++) {
        const double good = table[place];
        table[place] = bad[place % 6];
        ASSERT_FAILS(bmc_series_add(series, 67, table, &error), BMC_ERROR_ARGUMENT,
                     place == 9 ? "column 1 of row 102 is -inf" : "finite");
        table[place] = good;
    }
    assert_identical(series, series_of(4, 100, table));
    free(table);
}
END_TEST

START_TEST(bad_arguments_are_named)
{
    const double row[] = {1, 2};
    bmc_series *series = NULL;
    bmc_estimate estimate = {.size = sizeof estimate}, unsized = {0};
    ASSERT_FAILS(bmc_series_create(0, &series, &error), BMC_ERROR_ARGUMENT, "not 0");
    ASSERT_FAILS(bmc_series_create(1025, &series, &error), BMC_ERROR_ARGUMENT, "not 1025");
    series = series_of(2, 1, row);
    ASSERT_FAILS(bmc_series_add(series, -1, row, &error), BMC_ERROR_ARGUMENT, "-1 rows");
    ASSERT_FAILS(bmc_series_add(series, 1, NULL, &error), BMC_ERROR_ARGUMENT, "values is NULL");
    ASSERT_FAILS(bmc_series_estimate(series, 2, &estimate, &error), BMC_ERROR_ARGUMENT, "column 2");
    ASSERT_FAILS(bmc_series_ratio(series, 0, -1, &estimate, &error), BMC_ERROR_ARGUMENT,
                 "column -1");
    ASSERT_FAILS(bmc_series_estimate(series, 0, &unsized, &error), BMC_ERROR_ARGUMENT, "size 0");
    ASSERT_FAILS(bmc_series_estimate(NULL, 0, &estimate, &error), BMC_ERROR_ARGUMENT, "NULL");
    ASSERT_FAILS(bmc_series_persist(series, NULL, &error), BMC_ERROR_ARGUMENT, "archive is NULL");
    bmc_series_destroy(series);
    bmc_series_destroy(NULL);
}
END_TEST

static const int64_t splits[] = {0, 1, 8191, 8192, 8193, 16384, 33333};

START_TEST(a_split_series_equals_an_unbroken_one)
{
    const int64_t split = splits[_i];
    double *table = table_of(5, ROWS);
    bmc_series *first = series_of(5, split, table), *second = series_of(5, 20000, table + 5);
    bmc_archive saved = saved_copy(first), reader = reader_of(&saved);
    ASSERT_OK(bmc_series_persist(second, &reader, &error));
    ck_assert_int_eq(reader.position, reader.end);
    ASSERT_OK(bmc_series_add(second, ROWS - split, table + 5 * split, &error));
    assert_identical(second, series_of(5, ROWS, table));
    bmc_series_destroy(first);
    free(saved.output);
    free(table);
}
END_TEST

static const double scales[] = {1e-300, 1e-162, 1e-100, 1e138};

START_TEST(extreme_values_load_again)
{
    double *table = table_of(2, 9001);
    for (int64_t i = 0; i < 9001; i++)
        table[2 * i + 1] *= scales[_i];
    bmc_series *series = series_of(2, 9001, table);
    bmc_archive saved = saved_copy(series), reader = reader_of(&saved);
    ASSERT_OK(bmc_series_persist(series, &reader, &error));
    assert_identical(series, series_of(2, 9001, table));
    free(saved.output);
    free(table);
}
END_TEST

static const struct {
    int64_t word;
    double value;
} damages[] = {{COUNT_WORD, -1},         {COUNT_WORD, 1e300},      {ORIGIN_WORD, NAN},
               {PRODUCTS_WORD, -1},      {PRODUCTS_WORD, 0},       {PRODUCTS_WORD, INFINITY},
               {PRODUCTS_WORD + 1, 1e9}, {PRODUCTS_WORD + 4, NAN}, {BINS_WORD + 7, NAN},
               {BINS_WORD + 8, 1e6}};

START_TEST(impossible_sums_are_refused)
{
    double *table = table_of(2, 500);
    bmc_series *source = series_of(2, 500, table), *target = series_of(2, 200, table);
    bmc_archive saved = saved_copy(source), reader = reader_of(&saved);
    overwrite_real(&saved, damages[_i].word, damages[_i].value);
    ASSERT_FAILS(bmc_series_persist(target, &reader, &error), BMC_ERROR_CORRUPT, "saved series");
    assert_identical(target, series_of(2, 200, table));
    bmc_series_destroy(source);
    free(saved.output);
    free(table);
}
END_TEST

START_TEST(other_columns_and_short_archives_are_refused)
{
    double *table = table_of(3, 500);
    bmc_series *source = series_of(2, 500, table), *wider = series_of(3, 0, NULL);
    bmc_archive saved = saved_copy(source), reader = reader_of(&saved);
    ASSERT_FAILS(bmc_series_persist(wider, &reader, &error), BMC_ERROR_MISMATCH, "columns");
    reader = reader_of(&saved);
    reader.end -= 8;
    ASSERT_FAILS(bmc_series_persist(source, &reader, &error), BMC_ERROR_MISMATCH, "saved");
    assert_identical(source, series_of(2, 500, table));
    bmc_series_destroy(wider);
    free(saved.output);
    free(table);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, moments_equal_two_pass_sums, 1, 10);
    tcase_add_loop_test(cases, batches_and_kernels_change_no_bit, 1, 10);
    tcase_add_test(cases, a_cleared_series_is_as_new);
    tcase_add_test(cases, a_bad_value_refuses_the_whole_batch);
    tcase_add_test(cases, bad_arguments_are_named);
    tcase_add_loop_test(cases, a_split_series_equals_an_unbroken_one, 0, LENGTH(splits));
    tcase_add_loop_test(cases, extreme_values_load_again, 0, LENGTH(scales));
    tcase_add_loop_test(cases, impossible_sums_are_refused, 0, LENGTH(damages));
    tcase_add_test(cases, other_columns_and_short_archives_are_refused);
}
