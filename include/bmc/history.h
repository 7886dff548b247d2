/** @file
 *  @defgroup history Stored series
 *  The analysis of a chain's measurements that the caller holds in an array.
 *
 *  Row i of a history is `values[i * stride]`, so a column of a table needs no copy. NaN, and
 *  values above 1e140 in magnitude, are refused. Too little data is no failure: an estimate then
 *  has `reliable` 0, and NaN for what is unknown. An analysis takes O(`count` log `count`) time and
 *  8 bytes a row.
 */
#ifndef BMC_HISTORY_H
#define BMC_HISTORY_H

#include <bmc/series.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup history
 *  @{ */

/** Estimates the mean of `count` rows by the Gamma method, with an automatic window. */
BMC_API bmc_status bmc_history_estimate(int64_t count, const double *values, int64_t stride,
                                        bmc_estimate *estimate, bmc_error *error);

/** Estimates the ratio of the means of two histories that were measured together, with the meaning
 *  of bmc_series_ratio(). */
BMC_API bmc_status bmc_history_ratio(int64_t count, const double *numerators,
                                     const double *denominators, int64_t stride,
                                     bmc_estimate *estimate, bmc_error *error);

/** Gives the number of `rows` at the start that belong to warm-up, erring towards more. It is
 *  `count` itself if the history has not settled by its middle, or is too short to tell. */
BMC_API bmc_status bmc_history_warm_up_rows(int64_t count, const double *values, int64_t stride,
                                            int64_t *rows, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
