/** @file
 *  @defgroup prior Attribute priors
 *  The distribution of a size, an orientation or any other attribute in the ideal gas.
 *
 *  Proposal densities are relative to the prior, so nobody needs the density of a Haar measure. Any
 *  other weight, such as an instanton's size distribution, is a one-body field of the action.
 */
#ifndef BMC_PRIOR_H
#define BMC_PRIOR_H

#include <bmc/rng.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup prior
 *  @{ */

/** A normalised distribution over a few reals. It never changes. */
typedef struct bmc_prior bmc_prior;

/** A caller's prior. */
typedef struct bmc_prior_vtable {
    uint64_t size;    /**< `sizeof(bmc_prior_vtable)`. */
    const char *name; /**< For messages. */
    int64_t width;    /**< Reals in one value: 1 for a size, 4 for SU(2), 18 for SU(3). */
    /** Required: draws `value` from the prior. */
    bmc_status (*sample)(void *data, bmc_rng *rng, double *value, bmc_error *error);
    /** Optional: changes `value` by a random amount that grows with `step`, from 0 to 1. The change
     *  must be reversible under the prior: for a value drawn from the prior, going from a to b is
     *  as likely as going from b to a. Without this slot a perturbation is a fresh draw. */
    bmc_status (*perturb)(void *data, double step, bmc_rng *rng, double *value, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_prior_vtable;

/** Creates a prior from callbacks. */
BMC_API bmc_status bmc_prior_create(const bmc_prior_vtable *vtable, void *data, bmc_prior **prior,
                                    bmc_error *error);

/** Creates the prior of a positive size, with density proportional to size^`power` from `min` to
 *  `max`. `min` may be 0 if `power` is at least -0.9, and equal limits fix the size. A perturbation
 *  shifts the size's quantile by up to `step`, and brings a size from outside the limits in. */
BMC_API bmc_status bmc_prior_create_size(double min, double max, double power, bmc_prior **prior,
                                         bmc_error *error);

/** Creates the uniform prior of a unit vector with `width` components, from 2 to 64. A perturbation
 *  turns the vector by an angle of up to `step` * pi. */
BMC_API bmc_status bmc_prior_create_unit_vector(int32_t width, bmc_prior **prior, bmc_error *error);

/** Creates the Haar prior of a unit quaternion (w, x, y, z): an element of SU(2), or a rotation. A
 *  perturbation multiplies it by a rotation of up to `step` * 2 pi about a random axis. */
BMC_API bmc_status bmc_prior_create_quaternion(bmc_prior **prior, bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_prior_destroy(bmc_prior *prior);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
