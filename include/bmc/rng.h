/** @file
 *  @defgroup rng Random numbers
 *  The library's counter-based generator, or a host's own.
 */
#ifndef BMC_RNG_H
#define BMC_RNG_H

#include <bmc/archive.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup rng
 *  @{ */

/** A stream of random numbers. */
typedef struct bmc_rng bmc_rng;

/** A host's generator. The library takes one number at a time and never reads ahead. */
typedef struct bmc_rng_vtable {
    uint64_t size; /**< `sizeof(bmc_rng_vtable)`. */
    /** Required: a uniform number in [0, 1), with at least 48 random bits. */
    double (*uniform)(void *data);
    /** Optional: saves or loads the generator's state. */
    bmc_status (*persist)(void *data, bmc_archive *archive, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_rng_vtable;

/** Creates a Philox4x64-10 generator. Each pair of `seed` and `stream` gives a sequence that is
 *  unrelated to the others. */
BMC_API bmc_status bmc_rng_create(uint64_t seed, uint64_t stream, bmc_rng **rng, bmc_error *error);

/** Wraps a host's generator. A number outside [0, 1) stops a sampler with ::BMC_ERROR_CALLBACK. */
BMC_API bmc_status bmc_rng_create_custom(const bmc_rng_vtable *vtable, void *data, bmc_rng **rng,
                                         bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_rng_destroy(bmc_rng *rng);

/** A uniform number in (0, 1), never 0 or 1. */
BMC_API double bmc_rng_uniform(bmc_rng *rng);

/** A uniform integer from 0 to `count` - 1, to within a relative bias of `count` / 2^52. */
BMC_API int64_t bmc_rng_index(bmc_rng *rng, int64_t count);

/** A normal number with mean 0 and variance 1. */
BMC_API double bmc_rng_normal(bmc_rng *rng);

/** Fills `vector` with a uniform point on the unit sphere in `dimension` dimensions, 1 or more. */
BMC_API void bmc_rng_direction(bmc_rng *rng, int32_t dimension, double *vector);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
