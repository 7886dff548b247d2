/* Histograms of a caller's own values: bins, errors, refusals and archives. */
#include "bins.h"

static bmc_histogram *unit_histogram(void)
{
    bmc_histogram *histogram = NULL;
    ASSERT_OK(bmc_histogram_create(0, 1, &histogram, &error));
    return histogram;
}

/* Adds measurements `first` to `end` - 1 of a fixed sequence, with 0 to 3 values in each. */
static bmc_histogram *fill(bmc_histogram *histogram, int first, int end)
{
    for (int i = first; i < end; i++) {
        const double values[] = {3 * sin(i), 0.1 * i * cos(i), 3 * sin(i)};
        ASSERT_OK(bmc_histogram_add(histogram, (i + 1) % 4, values, &error));
    }
    return histogram;
}

/* Destroys both. */
static void assert_identical(bmc_histogram *a, bmc_histogram *b)
{
    assert_same_histograms(a, b);
    bmc_histogram_destroy(a);
    bmc_histogram_destroy(b);
}

START_TEST(a_bin_holds_its_lower_edge)
{
    bmc_histogram *histogram = NULL;
    ASSERT_OK(bmc_histogram_create(1, 0.25, &histogram, &error));
    ck_assert(isnan(bin_estimate(histogram, 0).mean));
    ASSERT_OK(bmc_histogram_add(histogram, 5, (double[]){1, 1.24, 1.25, 0.99, -100}, &error));
    ASSERT_OK(bmc_histogram_add(histogram, 0, NULL, &error));
    const bmc_histogram_info info = described(histogram);
    ck_assert(info.origin == 1 && info.width == 0.25 && info.count == 2);
    ck_assert(info.first_bin == -404 && info.end_bin == 2);
    ck_assert(bin_estimate(histogram, 0).mean == 1 && bin_estimate(histogram, 0).variance == 2);
    ck_assert(bin_estimate(histogram, 1).mean == 0.5 && bin_estimate(histogram, -1).mean == 0.5);
    const int64_t empty[] = {-2, 2, INT64_MIN, INT64_MAX};
    for (int i = 0; i < LENGTH(empty); i++) {
        const bmc_estimate nothing = bin_estimate(histogram, empty[i]);
        ck_assert(nothing.mean == 0 && isnan(nothing.error) && !nothing.reliable);
    }
    bmc_histogram_destroy(histogram);
}
END_TEST

/* By symmetry, half of the values are positive. */
START_TEST(errors_allow_for_autocorrelation)
{
    enum {
        RUNS = 600
    };
    const int lengths[] = {3000, 1000};
    bmc_histogram *chains[2] = {NULL};
    for (int chain = 0; chain < 2; chain++)
        ASSERT_OK(bmc_histogram_create(0, 100, &chains[chain], &error));
    int hits = 0, pooled_hits = 0;
    for (int run = 0; run < RUNS; run++) {
        for (int chain = 0; chain < 2; chain++) {
            process source = decaying(8);
            bmc_histogram_clear(chains[chain]);
            for (int i = 0; i < lengths[chain]; i++)
                bmc_histogram_add(chains[chain], 1, (double[]){next_value(&source)}, &error);
        }
        bmc_estimate p = bin_estimate(chains[0], 0);
        hits += p.reliable && fabs(p.mean - 0.5) < p.error;
        ASSERT_OK(bmc_histogram_pooled_estimate(2, (const bmc_histogram *[]){chains[0], chains[1]},
                                                0, &p, &error));
        pooled_hits += p.reliable && fabs(p.mean - 0.5) < p.error;
    }
    assert_one_sigma_coverage(hits, RUNS);
    assert_one_sigma_coverage(pooled_hits, RUNS);
    ASSERT_OK(bmc_histogram_add(chains[0], 1, (double[]){500}, &error));
    ck_assert(!bin_estimate(chains[0], 5).reliable && bin_estimate(chains[0], 5).error > 0);
    bmc_histogram_destroy(chains[0]);
    bmc_histogram_destroy(chains[1]);
}
END_TEST

START_TEST(pooled_histograms_count_as_one)
{
    bmc_histogram *parts[] = {fill(unit_histogram(), 0, 700), unit_histogram(),
                              fill(unit_histogram(), 700, 5000), NULL};
    const bmc_histogram *const *views = (const bmc_histogram *const *)parts;
    bmc_histogram *whole = fill(unit_histogram(), 0, 5000);
    bmc_estimate pooled = {.size = sizeof pooled};
    for (int bin = -400; bin < 400; bin += 25) {
        ASSERT_OK(bmc_histogram_pooled_estimate(3, views, bin, &pooled, &error));
        const bmc_estimate single = bin_estimate(whole, bin);
        EXPECT(pooled.count == 5000 && pooled.mean == single.mean);
        EXPECT_NEAR(pooled.variance, single.variance, 1e-12);
    }
    ASSERT_REFUSED(bmc_histogram_pooled_estimate(0, views, 0, &pooled, &error), "not 0");
    ASSERT_REFUSED(bmc_histogram_pooled_estimate(4, views, 0, &pooled, &error), "3 is NULL");
    parts[3] = parts[1];
    ASSERT_REFUSED(bmc_histogram_pooled_estimate(4, views, 0, &pooled, &error), "1 and 3");
    ASSERT_OK(bmc_histogram_create(0, 2, &parts[3], &error));
    ASSERT_REFUSED(bmc_histogram_pooled_estimate(4, views, 0, &pooled, &error), "3 differs");
    for (int i = 0; i < 4; i++)
        bmc_histogram_destroy(parts[i]);
    bmc_histogram_destroy(whole);
}
END_TEST

START_TEST(a_failed_measurement_adds_nothing)
{
    bmc_histogram *histogram = fill(unit_histogram(), 0, 300);
    ASSERT_FAILS(bmc_histogram_add(histogram, 3, (double[]){0, -999, NAN}, &error),
                 BMC_ERROR_ARGUMENT, "nan");
    ASSERT_FAILS(bmc_histogram_add(histogram, 3, (double[]){0, 999, 2e7}, &error), BMC_ERROR_LIMIT,
                 "to 20000000");
    ASSERT_FAILS(bmc_histogram_add(histogram, 1, (double[]){-1e300}, &error), BMC_ERROR_LIMIT,
                 "-1e+300");
    assert_identical(fill(histogram, 300, 400), fill(unit_histogram(), 0, 400));
}
END_TEST

START_TEST(bad_arguments_are_named)
{
    bmc_histogram *histogram = NULL;
    ASSERT_FAILS(bmc_histogram_create(0, 0, &histogram, &error), BMC_ERROR_ARGUMENT, "bins is 0");
    ASSERT_FAILS(bmc_histogram_create(NAN, 1, &histogram, &error), BMC_ERROR_ARGUMENT, "origin");
    histogram = unit_histogram();
    ASSERT_FAILS(bmc_histogram_add(histogram, -1, NULL, &error), BMC_ERROR_ARGUMENT, "-1 values");
    ASSERT_FAILS(bmc_histogram_add(histogram, 1, NULL, &error), BMC_ERROR_ARGUMENT, "NULL");
    ASSERT_FAILS(bmc_histogram_measure(histogram, &error), BMC_ERROR_STATE, "no store");
    bmc_histogram_destroy(histogram);
    bmc_histogram_destroy(NULL);
    bmc_histogram_clear(NULL);
}
END_TEST

static const int splits[] = {0, 1, 255, 256, 257, 1023, 1500};

START_TEST(a_split_histogram_equals_an_unbroken_one)
{
    bmc_histogram *first = fill(unit_histogram(), 0, splits[_i]);
    bmc_histogram *second = fill(unit_histogram(), 5000, 5600);
    bmc_archive saved = saved_histogram(first), reader = reader_of(&saved);
    ASSERT_OK(bmc_histogram_persist(second, &reader, &error));
    ck_assert_int_eq(reader.position, reader.end);
    assert_identical(fill(second, splits[_i], 2000), fill(unit_histogram(), 0, 2000));
    bmc_histogram_destroy(first);
    free(saved.output);
}
END_TEST

/* Words of a histogram of two measurements, whose tallies take six words each. */
enum {
    WIDTH = 4,
    COUNT = 7,
    BINS = 8,
    NUMBERS = 9,
    FIRST_BIN = 21,
    SECOND_BIN = 28
};

static const struct {
    int64_t word;
    double value;
    bool whole;
} damages[] = {{COUNT, -1, true},
               {BINS, 1e12, true},
               {NUMBERS, 5, false},
               {FIRST_BIN, 1e18, true},
               {SECOND_BIN, 0, true},
               {SECOND_BIN, 1e9, true},
               {FIRST_BIN + 1, NAN, false},
               {FIRST_BIN + 1, 9, false},
               {FIRST_BIN + 2, 1, false},
               {FIRST_BIN + 4, -1, false},
               {FIRST_BIN + 4, 0.5, false},
               {FIRST_BIN + 5, 7, false},
               {WIDTH, 2, false}};

START_TEST(a_damaged_archive_changes_nothing)
{
    bmc_histogram *source = unit_histogram(), *target = fill(unit_histogram(), 0, 300);
    ASSERT_OK(bmc_histogram_add(source, 1, (double[]){0}, &error));
    ASSERT_OK(bmc_histogram_add(source, 1, (double[]){5}, &error));
    bmc_archive saved = saved_histogram(source), reader = reader_of(&saved);
    if (damages[_i].whole)
        overwrite_integer(&saved, damages[_i].word, (int64_t)damages[_i].value);
    else
        overwrite_real(&saved, damages[_i].word, damages[_i].value);
    ASSERT_FAILS(bmc_histogram_persist(target, &reader, &error),
                 damages[_i].word == WIDTH ? BMC_ERROR_MISMATCH : BMC_ERROR_CORRUPT, "histogram");
    assert_identical(target, fill(unit_histogram(), 0, 300));
    bmc_histogram_destroy(source);
    free(saved.output);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_bin_holds_its_lower_edge);
    tcase_add_test(cases, errors_allow_for_autocorrelation);
    tcase_add_test(cases, pooled_histograms_count_as_one);
    tcase_add_test(cases, a_failed_measurement_adds_nothing);
    tcase_add_test(cases, bad_arguments_are_named);
    tcase_add_loop_test(cases, a_split_histogram_equals_an_unbroken_one, 0, LENGTH(splits));
    tcase_add_loop_test(cases, a_damaged_archive_changes_nothing, 0, LENGTH(damages));
}
