/** @file
 *  @defgroup archive Archives
 *  How a caller's state gets into a checkpoint and out again.
 *
 *  A vtable's optional `persist` slot hands each of its variables to the archive, which copies it
 *  out when saving and overwrites it when loading. One function serves both ways, so the two cannot
 *  disagree. The bytes do not depend on the machine's byte order.
 */
#ifndef BMC_ARCHIVE_H
#define BMC_ARCHIVE_H

#include <bmc/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup archive
 *  @{ */

/** A checkpoint being saved or loaded. Lent to `persist` callbacks for the length of the call. */
typedef struct bmc_archive bmc_archive;

/** 1 if values flow from the archive to the caller, 0 if they flow into the archive. */
BMC_API int32_t bmc_archive_is_loading(const bmc_archive *archive);

/** Saves or loads `count` integers. ::BMC_ERROR_MISMATCH if fewer were saved. */
BMC_API bmc_status bmc_archive_integers(bmc_archive *archive, int64_t count, int64_t *values,
                                        bmc_error *error);

/** Saves or loads `count` reals, bit for bit. ::BMC_ERROR_MISMATCH if fewer were saved. */
BMC_API bmc_status bmc_archive_reals(bmc_archive *archive, int64_t count, double *values,
                                     bmc_error *error);

/** Saves a parameter; when loading, gives ::BMC_ERROR_MISMATCH with `name` and both values unless
 *  the saved one equals `value`. */
BMC_API bmc_status bmc_archive_parameter(bmc_archive *archive, const char *name, double value,
                                         bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
