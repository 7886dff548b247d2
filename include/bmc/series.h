/** @file
 *  @defgroup series Streaming statistics
 *  Means, errors and autocorrelation times of a chain's measurements, in bounded memory.
 */
#ifndef BMC_SERIES_H
#define BMC_SERIES_H

#include <bmc/archive.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup series
 *  @{ */

/** Streaming statistics of a few columns that are measured together. */
typedef struct bmc_series bmc_series;

/** A mean with its error. */
typedef struct bmc_estimate {
    uint64_t size; /**< `sizeof(bmc_estimate)`. */
    double mean;   /**< The estimate. */
    double error; /**< One standard error, allowing for autocorrelation; NaN if unknown, never 0. */
    double tau;   /**< 1/2 plus the sum of the normalised autocorrelation, in rows. */
    double tau_error; /**< One standard error of `tau`. */
    double variance;  /**< The variance of a single row. */
    int64_t count;    /**< The number of rows. */
    int64_t reliable; /**< 0 if the series is too short or too constant to trust `error`, else 1. */
} bmc_estimate;

/** Creates a series of `columns` columns with no rows. */
BMC_API bmc_status bmc_series_create(int32_t columns, bmc_series **series, bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_series_destroy(bmc_series *series);

/** Adds `rows` rows, one after another in `values`, in O(rows) and with no allocation. The results
 *  do not depend on how the rows are split between calls. */
BMC_API bmc_status bmc_series_add(bmc_series *series, int64_t rows, const double *values,
                                  bmc_error *error);

/** Forgets all rows. */
BMC_API void bmc_series_clear(bmc_series *series);

/** Estimates the mean of a column. */
BMC_API bmc_status bmc_series_estimate(const bmc_series *series, int32_t column,
                                       bmc_estimate *estimate, bmc_error *error);

/** Estimates the ratio of the means of two columns, allowing for their correlation. */
BMC_API bmc_status bmc_series_ratio(const bmc_series *series, int32_t numerator,
                                    int32_t denominator, bmc_estimate *estimate, bmc_error *error);

/** Saves or loads a series, for use in a `persist` callback. */
BMC_API bmc_status bmc_series_persist(bmc_series *series, bmc_archive *archive, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
