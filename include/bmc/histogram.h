/** @file
 *  @defgroup histogram Histograms
 *  The distributions of N and Q, cluster sizes and the pair correlation function, with errors.
 *
 *  A histogram counts values into bins, one measurement at a time. Bin k runs from
 *  `origin + k * width` up to the next, and k may be negative. The range grows to hold the values,
 *  up to 2^24 bins (::BMC_ERROR_LIMIT), and each bin that has been hit takes 2 kB. A measurement
 *  that fails adds nothing. bmc_sampler_add_histogram() has a sampler do the measuring.
 */
#ifndef BMC_HISTOGRAM_H
#define BMC_HISTOGRAM_H

#include <bmc/sampler.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup histogram
 *  @{ */

/** Counts in bins over the measurements of a chain. */
typedef struct bmc_histogram bmc_histogram;

/** Describes a histogram. */
typedef struct bmc_histogram_info {
    uint64_t size;     /**< `sizeof(bmc_histogram_info)`. */
    double origin;     /**< The lower edge of bin 0. */
    double width;      /**< The width of every bin. */
    int64_t first_bin; /**< The lowest bin that has been hit; 0 for a pair correlation. */
    int64_t end_bin;   /**< One past the highest; the number of bins for a pair correlation. */
    int64_t count;     /**< The number of measurements. */
} bmc_histogram_info;

/** Creates a histogram of a caller's own values, which come by bmc_histogram_add(). */
BMC_API bmc_status bmc_histogram_create(double origin, double width, bmc_histogram **histogram,
                                        bmc_error *error);

/** Creates the distribution of the number of particles of a species, or of ::BMC_ALL. Bin k holds
 *  the probability of k particles. A measurement takes constant time. */
BMC_API bmc_status bmc_histogram_create_number(bmc_store *store, int32_t species,
                                               bmc_histogram **histogram, bmc_error *error);

/** Creates the distribution of the total charge. Bin k holds the probability that Q rounds to k
 *  times `width`. A measurement costs O(species). */
BMC_API bmc_status bmc_histogram_create_charge(bmc_store *store, double width,
                                               bmc_histogram **histogram, bmc_error *error);

/** Creates the distribution of cluster sizes in a graph. Bin k holds the mean number of clusters of
 *  k particles; an unbonded particle of the graph's species is a cluster of one. A measurement
 *  costs O(N + bonds). */
BMC_API bmc_status bmc_histogram_create_clusters(bmc_bonds *bonds, bmc_histogram **histogram,
                                                 bmc_error *error);

/** Creates the pair correlation function of two species, either of which may be ::BMC_ALL, in
 *  `bins` equal bins out to `max_radius`, at most half the shortest side. Bin k holds g: the mean
 *  density of pairs in its shell, over the product of the two mean densities. An ideal gas gives 1,
 *  or 1 - 1/N within one species of fixed N. A measurement costs O(N + pairs in range). */
BMC_API bmc_status bmc_histogram_create_pair_correlation(bmc_store *store, int32_t first,
                                                         int32_t second, double max_radius,
                                                         int32_t bins, bmc_histogram **histogram,
                                                         bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_histogram_destroy(bmc_histogram *histogram);

/** Adds one measurement of `count` finite values, 0 or more, in O(count). ::BMC_ERROR_STATE for a
 *  histogram that measures a store. */
BMC_API bmc_status bmc_histogram_add(bmc_histogram *histogram, int64_t count, const double *values,
                                     bmc_error *error);

/** Adds one measurement of the store as it is now. ::BMC_ERROR_STATE for a histogram of a caller's
 *  own values. */
BMC_API bmc_status bmc_histogram_measure(bmc_histogram *histogram, bmc_error *error);

/** Has a sampler measure a histogram of its store after `every` trials of production; 0 for 1. The
 *  histogram goes into the sampler's checkpoints. It is cleared by the first measurement of each
 *  production, and so follows bmc_sampler_clear(). */
BMC_API bmc_status bmc_sampler_add_histogram(bmc_sampler *sampler, bmc_histogram *histogram,
                                             int64_t every, bmc_error *error);

/** Forgets all measurements. */
BMC_API void bmc_histogram_clear(bmc_histogram *histogram);

/** Describes a histogram. */
BMC_API bmc_status bmc_histogram_describe(const bmc_histogram *histogram, bmc_histogram_info *info,
                                          bmc_error *error);

/** Estimates what a bin holds: unless its constructor says otherwise, the mean number of values in
 *  it per measurement. `tau` is in measurements. A bin that was never hit gives 0, with an unknown
 *  error, and one that was seldom hit is unreliable. */
BMC_API bmc_status bmc_histogram_estimate(const bmc_histogram *histogram, int64_t bin,
                                          bmc_estimate *estimate, bmc_error *error);

/** As bmc_histogram_estimate(), over the measurements of `count` independent histograms with the
 *  same kind, species, bins and box. Ones that disagree widen the error, and make it unreliable. */
BMC_API bmc_status bmc_histogram_pooled_estimate(int32_t count,
                                                 const bmc_histogram *const *histograms,
                                                 int64_t bin, bmc_estimate *estimate,
                                                 bmc_error *error);

/** Saves or loads a histogram exactly, for use in a `persist` callback. ::BMC_ERROR_MISMATCH for
 *  another kind or other bins, and ::BMC_ERROR_CORRUPT for impossible counts. A failed load changes
 *  nothing. */
BMC_API bmc_status bmc_histogram_persist(bmc_histogram *histogram, bmc_archive *archive,
                                         bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
