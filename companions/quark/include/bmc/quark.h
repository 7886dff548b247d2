/** @file
 *  @defgroup quark Quark determinant
 *  The action -sum over flavours of ln det(1 + T T^+ / m^2), as a term. It is in a library of its
 *  own, with the pkg-config name `bmc-quark`.
 *
 *  T has a row for each instanton and a column for each anti-instanton, in any numbers. A trial
 *  costs O(N^2) for each particle that it touches and each distinct mass, where N counts both
 *  species. Other species are ignored. A step gives ::BMC_ERROR_LIMIT past N = 20000.
 */
#ifndef BMC_QUARK_H
#define BMC_QUARK_H

#include <bmc/action.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup quark
 *  @{ */

/** The quark determinant in one action. It belongs to the same thread as that action. */
typedef struct bmc_quark bmc_quark;

/** The overlaps of zero modes: the entries of T. */
typedef struct bmc_overlap_vtable {
    uint64_t size;      /**< `sizeof(bmc_overlap_vtable)`. */
    const char *name;   /**< For messages. */
    int64_t is_complex; /**< Nonzero if an overlap is two reals: real part, then imaginary part. */
    /** Required: fills in the finite `overlaps` of `count` pairs, in the unit of the masses. Pair i
     *  is `instantons[i]` and `anti_instantons[i]`. Its separation points from the former to the
     *  latter at the nearest image, and starts at `separations[4 * i]`. An overlap depends on its
     *  pair alone; after changing a parameter of it, call bmc_action_refresh() with ::BMC_ALL. */
    bmc_status (*evaluate)(void *data, int64_t count, const bmc_particle *const *instantons,
                           const bmc_particle *const *anti_instantons, const double *separations,
                           double *overlaps, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_overlap_vtable;

/** How the determinant has fared since it was created, warm-up included. */
typedef struct bmc_quark_info {
    uint64_t size; /**< `sizeof(bmc_quark_info)`. */
    double action; /**< Its running value: that of the last rebuild, plus all changes since. */
    /** The largest gap that a rebuild has found in the running value, over max(1, |action|). */
    double drift;
    int64_t trials;   /**< Trials that touched either species. */
    int64_t checked;  /**< Those whose change was held against T itself. */
    int64_t afresh;   /**< Those whose change had to be worked out afresh, in O(N^3). */
    int64_t rebuilds; /**< Times that the running state was built from the store, in O(N^3). */
} bmc_quark_info;

/** Adds the determinant to an action. `instanton` and `anti_instanton` are two different species;
 *  if the store lacks one, the first use of the action says so. There is one mass, from 1e-100 to
 *  1e100, for each of the `flavours`, and equal masses share their work. With no flavours the
 *  action gains nothing, and the singular values are those of a quenched ensemble.
 *
 *  The running state takes about 13 N^2 bytes for each distinct mass, twice that if complex. A step
 *  gives ::BMC_ERROR_CHECK if the overlaps turn out to have changed without notice. */
BMC_API bmc_status bmc_quark_create(bmc_action *action, int32_t instanton, int32_t anti_instanton,
                                    int32_t flavours, const double *masses,
                                    const bmc_overlap_vtable *vtable, void *data, bmc_quark **quark,
                                    bmc_error *error);

/** Gives up the caller's reference. The determinant stays in its action. */
BMC_API void bmc_quark_destroy(bmc_quark *quark);

/** Gives the `count` of singular values of T for the particles in `store`, the smaller of N_I and
 *  N_A. Unless `values` is NULL, it has room for `capacity` of them, and gets them in descending
 *  order, in the unit of the masses. They are worked out afresh, in O(N^3), and no chain is
 *  disturbed. The Dirac operator has eigenvalues plus and minus each, and |N_I - N_A| zero
 *  modes. */
BMC_API bmc_status bmc_quark_singular_values(const bmc_quark *quark, const bmc_store *store,
                                             int64_t capacity, double *values, int64_t *count,
                                             bmc_error *error);

/** Describes the running state. */
BMC_API bmc_status bmc_quark_describe(const bmc_quark *quark, bmc_quark_info *info,
                                      bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
