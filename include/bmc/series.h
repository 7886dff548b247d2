/** @file
 *  @defgroup series Streaming statistics
 *  Means, errors and autocorrelation times of a chain's measurements, in bounded memory.
 *
 *  Too little data is no failure: an estimate then has `reliable` 0, and NaN for what is unknown.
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
    /** 1 if `error` can be trusted; 0 if a series is short or constant, drifts or rarely jumps. */
    int64_t reliable;
} bmc_estimate;

/** Creates a series with no rows and 1 to 1024 `columns`, each of which takes 64 kB. */
BMC_API bmc_status bmc_series_create(int32_t columns, bmc_series **series, bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_series_destroy(bmc_series *series);

/** Adds `rows` rows, one after another in `values`, in O(rows) and with no allocation. The results
 *  do not depend on how the rows are split between calls. A row costs O(columns^2). If any value
 *  is NaN or above 1e140 in magnitude, the call is refused and adds nothing. */
BMC_API bmc_status bmc_series_add(bmc_series *series, int64_t rows, const double *values,
                                  bmc_error *error);

/** Forgets all rows. */
BMC_API void bmc_series_clear(bmc_series *series);

/** The number of columns. */
BMC_API int32_t bmc_series_column_count(const bmc_series *series);

/** The number of rows so far. */
BMC_API int64_t bmc_series_row_count(const bmc_series *series);

/** Estimates the mean of a column, in under a millisecond however many rows there are. */
BMC_API bmc_status bmc_series_estimate(const bmc_series *series, int32_t column,
                                       bmc_estimate *estimate, bmc_error *error);

/** Estimates the ratio of the means of two columns, allowing for their correlation. `tau` and
 *  `variance` are those of the ratio linearised about the means. It is unreliable if the mean of
 *  the denominator lies within five standard errors of 0. */
BMC_API bmc_status bmc_series_ratio(const bmc_series *series, int32_t numerator,
                                    int32_t denominator, bmc_estimate *estimate, bmc_error *error);

/** As bmc_series_estimate(), over the rows of `count` independent series with the same columns.
 *  Their lengths may differ. Series that disagree widen the error, and make it unreliable. */
BMC_API bmc_status bmc_series_pooled_estimate(int32_t count, const bmc_series *const *series,
                                              int32_t column, bmc_estimate *estimate,
                                              bmc_error *error);

/** As bmc_series_ratio(), over the rows of `count` independent series with the same columns. */
BMC_API bmc_status bmc_series_pooled_ratio(int32_t count, const bmc_series *const *series,
                                           int32_t numerator, int32_t denominator,
                                           bmc_estimate *estimate, bmc_error *error);

/** Gives the split R-hat of a column over `count` independent series, one or more. It tends to 1 as
 *  their halves come to agree; distrust a run above 1.01. It is NaN if all values are the same or a
 *  series has under 4 rows, and infinite if the halves are constant and differ. */
BMC_API bmc_status bmc_series_r_hat(int32_t count, const bmc_series *const *series, int32_t column,
                                    double *r_hat, bmc_error *error);

/** Saves or loads a series exactly, for use in a `persist` callback. ::BMC_ERROR_MISMATCH for other
 *  columns, and ::BMC_ERROR_CORRUPT for sums that no rows could give. A failed load changes
 *  nothing. */
BMC_API bmc_status bmc_series_persist(bmc_series *series, bmc_archive *archive, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
