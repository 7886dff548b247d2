/* Each allocation of the statistics fails in turn: an error, and nothing changes. */
#include "bins.h"

#include "support/refusals.h"

/* Allocations left before one fails; negative for none to fail. */
static int countdown = -1;

bool refuses(void)
{
    return countdown-- == 0;
}

/* Whether the call that gave `status` met the failure, as it must have if it failed. */
static bool was_starved(bmc_status status)
{
    const bool starved = countdown < 0;
    countdown = -1;
    EXPECT(status == (starved ? BMC_ERROR_MEMORY : BMC_OK));
    bmc_error_clear(&error);
    return starved;
}

/* Repeats a call with its first, second and later allocation failing, until none is left. */
#define STARVE(call)                                                                               \
    for (int allowed = 0;                                                                          \
         (countdown = allowed, was_starved(call)) || (EXPECT(allowed > 0), false);)                \
    allowed++

START_TEST(series_and_histories)
{
    process source = decaying(2);
    double *values = draw_values(&source, 2000);
    bmc_series *original = series_of(2, 1000, values), *copy = NULL;
    bmc_archive saved = {0}, reader;
    bmc_estimate estimate = {.size = sizeof estimate};
    int64_t rows = 0;
    ASSERT_OK(bmc_series_persist(original, &saved, &error));
    STARVE(bmc_series_create(2, &copy, &error));
    STARVE((reader = reader_of(&saved), bmc_series_persist(copy, &reader, &error)));
    STARVE(bmc_series_ratio(copy, 0, 1, &estimate, &error));
    STARVE(bmc_history_ratio(1000, values, values + 1, 2, &estimate, &error));
    STARVE(bmc_history_warm_up_rows(1000, values, 2, &rows, &error));
    ck_assert_double_eq(column_estimate(copy, 1).error, column_estimate(original, 1).error);
    bmc_series_destroy(original);
    bmc_series_destroy(copy);
    free(saved.output);
    free(values);
}
END_TEST

static bmc_status create(int kind, const fixture *f, bmc_histogram **histogram)
{
    return kind ? bmc_histogram_create_pair_correlation(f->store, 0, 0, 3, 40, histogram, &error)
                : bmc_histogram_create_clusters(f->bonds, histogram, &error);
}

START_TEST(histograms)
{
    fixture f = make_fixture(make_cube(2, 10, 1, 1));
    add_bonds(&f, 0, 0, make_shell(2, 0, 1));
    add_plain_exchanges(&f, 1);
    create_sampler(&f, FREEZE_ALL, 1);
    bmc_histogram *starved = NULL, *fed = NULL;
    STARVE(create(_i, &f, &starved));
    ASSERT_OK(create(_i, &f, &fed));
    for (int round = 0; round < 5; round++) {
        scatter(f.store, f.rng, 0, 30);
        ASSERT_OK(bmc_histogram_measure(fed, &error));
        STARVE(bmc_histogram_measure(starved, &error));
    }
    assert_same_histograms(starved, fed);
    bmc_archive saved = saved_histogram(fed), reader;
    bmc_estimate estimate = {.size = sizeof estimate};
    STARVE((reader = reader_of(&saved), bmc_histogram_persist(starved, &reader, &error)));
    STARVE(bmc_histogram_estimate(starved, described(fed).end_bin - 1, &estimate, &error));
    STARVE(bmc_sampler_add_histogram(f.sampler, starved, 1, &error));
    assert_same_histograms(starved, fed);
    bmc_histogram_destroy(starved);
    bmc_histogram_destroy(fed);
    destroy_fixture(&f);
    free(saved.output);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, series_and_histories);
    tcase_add_loop_test(cases, histograms, 0, 2);
}
