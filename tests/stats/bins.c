#include "bins.h"

bmc_estimate bin_estimate(const bmc_histogram *histogram, int64_t bin)
{
    bmc_estimate estimate = {.size = sizeof estimate};
    ASSERT_OK(bmc_histogram_estimate(histogram, bin, &estimate, &error));
    return estimate;
}

bmc_histogram_info described(const bmc_histogram *histogram)
{
    bmc_histogram_info info = {.size = sizeof info};
    ASSERT_OK(bmc_histogram_describe(histogram, &info, &error));
    return info;
}

bmc_archive saved_histogram(bmc_histogram *histogram)
{
    bmc_archive archive = {0};
    ASSERT_OK(bmc_histogram_persist(histogram, &archive, &error));
    return archive;
}

void assert_same_histograms(bmc_histogram *a, bmc_histogram *b)
{
    bmc_archive first = saved_histogram(a), second = saved_histogram(b);
    assert_same_bytes(&first, &second);
    ck_assert_int_eq(described(a).first_bin, described(b).first_bin);
    ck_assert_int_eq(described(a).end_bin, described(b).end_bin);
    free(first.output);
    free(second.output);
}
