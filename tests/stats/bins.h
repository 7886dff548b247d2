/* What the tests of histograms share. */
#ifndef TESTS_STATS_BINS_H
#define TESTS_STATS_BINS_H

#include "signals.h"

bmc_estimate bin_estimate(const bmc_histogram *histogram, int64_t bin);
bmc_histogram_info described(const bmc_histogram *histogram);
bmc_archive saved_histogram(bmc_histogram *histogram);
void assert_same_histograms(bmc_histogram *a, bmc_histogram *b);

#endif
