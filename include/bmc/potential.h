/** @file
 *  @defgroup potential Pair potentials
 *  The action of two particles, at their nearest image.
 *
 *  An action may be +infinity, for an overlap. NaN and -infinity stop a run with
 *  ::BMC_ERROR_CALLBACK. The library counts a pair only if it is closer than the cutoff.
 */
#ifndef BMC_POTENTIAL_H
#define BMC_POTENTIAL_H

#include <bmc/store.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup potential
 *  @{ */

/** The action of a pair. It never changes. */
typedef struct bmc_potential bmc_potential;

/** A caller's potential. It needs `radial` or `general`, and uses `radial` if it has both. */
typedef struct bmc_potential_vtable {
    uint64_t size;    /**< `sizeof(bmc_potential_vtable)`. */
    const char *name; /**< For messages. */
    double cutoff;    /**< Where the action ends; 0 or infinity for nowhere. */
    /** Fills in `actions` for `count` squared distances, which can lie past the cutoff. */
    bmc_status (*radial)(void *data, int64_t count, const double *r2, double *actions,
                         bmc_error *error);
    /** Fills in the `actions` of `particle` with each of `count` `others`. Separation i points from
     *  `particle` to `others[i]`, and starts at `separations[4 * i]`. Swapping the two particles
     *  must not change their action. */
    bmc_status (*general)(void *data, const bmc_particle *particle, int64_t count,
                          const bmc_particle *const *others, const double *separations,
                          double *actions, bmc_error *error);
    /** Optional: the integral, over all space past the cutoff, of the action that the cutoff leaves
     *  out. The total gains N_a N_b tail / V, or N_a^2 tail / 2V within one species. */
    double (*tail)(void *data, int32_t dimension);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
    /** Nonzero says that the callback does not vanish past the cutoff, and the cut is intended.
     *  The library cuts either way; with 0 the checker reports an action past the cutoff. */
    int64_t truncated;
} bmc_potential_vtable;

/** Flags of bmc_potential_create_cut(). */
enum {
    BMC_CUT_TAIL = 1, /**< Add the tail correction, found by quadrature. */
    BMC_CUT_SHIFT = 2 /**< Subtract the value at the cutoff, so that the action is continuous. */
};

/** Creates a potential from callbacks. */
BMC_API bmc_status bmc_potential_create(const bmc_potential_vtable *vtable, void *data,
                                        bmc_potential **potential, bmc_error *error);

/** Creates 4 `epsilon` ((`sigma`/r)^12 - (`sigma`/r)^6), with `epsilon` over kT and no cutoff. */
BMC_API bmc_status bmc_potential_create_lennard_jones(double epsilon, double sigma,
                                                      bmc_potential **potential, bmc_error *error);

/** Creates a hard core below `core`, with action -`depth` from there up to `range`. With `range`
 *  equal to `core` it is a hard sphere. */
BMC_API bmc_status bmc_potential_create_square_well(double core, double range, double depth,
                                                    bmc_potential **potential, bmc_error *error);

/** Creates the sum of `count` potentials, each with its own cutoff and tail. */
BMC_API bmc_status bmc_potential_create_sum(int32_t count, bmc_potential *const *summands,
                                            bmc_potential **potential, bmc_error *error);

/** Creates `whole` cut off at `cutoff`. `flags` is 0 or a sum of ::BMC_CUT_TAIL and
 *  ::BMC_CUT_SHIFT, which need a radial potential. The tail is that of `whole`, so what an earlier
 *  cut has dropped stays out. One that does not converge is refused when it is added to an action.
 */
BMC_API bmc_status bmc_potential_create_cut(bmc_potential *whole, double cutoff, uint32_t flags,
                                            bmc_potential **potential, bmc_error *error);

/** Creates a fast copy of the radial potential `original`, with the same cutoff and tail.
 *
 *  From `min_radius` to `max_radius` it looks the action up in a table, to within `tolerance` times
 *  the larger of 1 and the action's size. Elsewhere, and right at a step or a pole, it asks
 *  `original`. The error is checked at points under 0.02% of r apart, so a narrower spike may be
 *  missed. Building takes some 1e5 evaluations, and the table at most 4 MB.
 *  @param original   Any radial potential.
 *  @param min_radius At least 1e-6 `max_radius`; 0 for `max_radius` / 64.
 *  @param max_radius Lowered to the cutoff; 0 for the cutoff, which must then be finite.
 *  @param tolerance  From 1e-13 to 0.1; 0 for 1e-8.
 *  @param potential  The new potential.
 *  @param error      ::BMC_ERROR_LIMIT if `original` is too rough or noisy for `tolerance`, and
 *                    ::BMC_ERROR_CALLBACK if it fails between the radii. */
BMC_API bmc_status bmc_potential_create_tabulated(bmc_potential *original, double min_radius,
                                                  double max_radius, double tolerance,
                                                  bmc_potential **potential, bmc_error *error);

/** Creates a potential through `count` points, 2 or more, with `radii` in rising order.
 *
 *  It has a hard core below the first finite action, its cutoff at the last radius, and no tail.
 *  Between two points it follows a cubic that never overshoots them, tabulated to 1e-6 as by
 *  bmc_potential_create_tabulated(). A radius that is given twice makes a step. */
BMC_API bmc_status bmc_potential_create_from_points(int64_t count, const double *radii,
                                                    const double *actions,
                                                    bmc_potential **potential, bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_potential_destroy(bmc_potential *potential);

/** The cutoff; infinity if there is none. */
BMC_API double bmc_potential_cutoff(const bmc_potential *potential);

/** The tail integral of ::bmc_potential_vtable in 1 to 4 dimensions: 0 if the potential has none,
 *  and NaN if it cannot be found. It may cost a quadrature. */
BMC_API double bmc_potential_tail(const bmc_potential *potential, int32_t dimension);

/** Evaluates a radial potential at `count` squared distances, with 0 from the cutoff on.
 *  ::BMC_ERROR_CALLBACK for NaN or -infinity. */
BMC_API bmc_status bmc_potential_evaluate(const bmc_potential *potential, int64_t count,
                                          const double *r2, double *actions, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
