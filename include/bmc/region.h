/** @file
 *  @defgroup region Bonding regions
 *  When two particles count as bonded, and how to place one in the region of another.
 *
 *  A region changes how fast a chain mixes and what counts as a pair. It never changes the
 *  distribution that is sampled.
 */
#ifndef BMC_REGION_H
#define BMC_REGION_H

#include <bmc/potential.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup region
 *  @{ */

/** A set of separations, which may depend on both particles' attributes. It never changes. */
typedef struct bmc_region bmc_region;

/** A caller's region. A `separation` has 4 reals, and points from `anchor` to `particle`. Callbacks
 *  go by it and not by the particles' positions. */
typedef struct bmc_region_vtable {
    uint64_t size;     /**< `sizeof(bmc_region_vtable)`. */
    const char *name;  /**< For messages. */
    int32_t dimension; /**< The number of axes that it is made for. */
    /** Nonzero if `sample` draws the particle's attributes as well as its place. */
    int32_t draws_attributes;
    double min_radius; /**< Particles closer than this are never bonded. */
    /** Particles this far apart or more are never bonded. 0 takes the corner of `reach`. */
    double max_radius;
    /** The largest separation along each axis, at most half a side. 0 takes `max_radius`. */
    double reach[BMC_MAX_DIMENSION];
    double volume; /**< Needed without `density`: draws are then flat, with density 1 / volume. */
    /** Optional: 1 if a pair between the two radii is bonded, 0 if not, and negative to fail.
     *  Swapping the particles must not change the answer. Without it all such pairs are bonded. */
    int32_t (*contains)(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                        const double *separation);
    /** Required: draws a `separation` inside the region. With `draws_attributes`, the particle
     *  comes with a fresh draw from its prior, any of which may be overwritten. */
    bmc_status (*sample)(void *data, const bmc_particle *anchor, bmc_rng *rng,
                         bmc_particle *particle, double *separation, bmc_error *error);
    /** Optional: the density of `sample` at a point inside the region, per unit volume, and
     *  relative to the prior for attributes that it draws. */
    double (*density)(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                      const double *separation);
    /** Optional: refuses a store whose box or attributes do not suit, when bonds are created. */
    bmc_status (*validate)(void *data, const bmc_store *store, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_region_vtable;

/** Describes a region. */
typedef struct bmc_region_info {
    uint64_t size;            /**< `sizeof(bmc_region_info)`. */
    const char *name;         /**< Borrowed from the region. */
    int32_t dimension;        /**< The number of axes that it is made for. */
    int32_t draws_attributes; /**< 1 if it draws attributes, else 0. */
    double min_radius;        /**< Closer particles are never bonded. */
    double max_radius;        /**< Particles this far apart are never bonded. */
} bmc_region_info;

/** The length, made of two particles' sizes a and b, that a shell's radii are multiples of. */
enum {
    BMC_SCALE_NONE = 0,       /**< 1: the radii are lengths. */
    BMC_SCALE_ARITHMETIC = 1, /**< (a + b) / 2. */
    BMC_SCALE_GEOMETRIC = 2,  /**< sqrt(a b). */
    BMC_SCALE_QUADRATIC = 3   /**< sqrt((a^2 + b^2) / 2). */
};

/** A flat shell that may span some axes whole, and may scale with the particles' sizes. */
typedef struct bmc_shell_options {
    uint64_t size;     /**< `sizeof(bmc_shell_options)`. */
    double min_radius; /**< Closer particles are not bonded. */
    double max_radius; /**< Particles this far apart or more are not bonded. */
    /** Bit i is set if the region spans axis i whole, as for a short time axis. The radii are
     *  measured in the other axes, of which there must be at least one. */
    uint64_t spanned_axes;
    int32_t scale;          /**< A `BMC_SCALE_` value. The members below apply unless it is none. */
    int32_t size_attribute; /**< The attribute that holds a particle's size: one positive real. */
    /** A bound on all sizes, so that the region reaches to `max_radius` times this. A larger size
     *  stops a run with ::BMC_ERROR_CALLBACK. */
    double max_size;
} bmc_shell_options;

/** Creates a region from callbacks. */
BMC_API bmc_status bmc_region_create(const bmc_region_vtable *vtable, void *data,
                                     bmc_region **region, bmc_error *error);

/** Creates the flat shell `min_radius` <= r < `max_radius`: in the plane, the paper's annulus. */
BMC_API bmc_status bmc_region_create_shell(int32_t dimension, double min_radius, double max_radius,
                                           bmc_region **region, bmc_error *error);

/** Creates a shell for the box and attributes of `store`, to which it keeps no reference. It suits
 *  any store with the same sides along the spanned axes and its sizes in the same place;
 *  bmc_bonds_create() refuses others. */
BMC_API bmc_status bmc_region_create_general_shell(const bmc_store *store,
                                                   const bmc_shell_options *options,
                                                   bmc_region **region, bmc_error *error);

/** Creates the shell `min_radius` <= r < `max_radius`, with draws that follow the Boltzmann weight
 *  exp(-action) of a radial `potential`, to which it keeps no reference.
 *
 *  The draws follow the weight in up to 256 flat bins, and their density is exact for those
 *  bins. Both take constant time. Creation takes some 1e5 evaluations, and may miss a well that is
 *  narrower than 0.1% of its radius unless it ends at the cutoff or at a hard core.
 *
 *  With both radii 0 it chooses them to hold the well's excess weight, exp(-action) - 1, and little
 *  else: at least 95% of a faint well, and all but 1e-8 of a deep one. bmc_region_describe() tells
 *  the choice. The search may try any r from 1e-30 to 1e30, and ignores failures far from the well.
 *  It refuses a potential that attracts nowhere, has no bottom, or falls off too slowly.
 *  ::BMC_ERROR_CALLBACK if the potential fails in or near the region. */
BMC_API bmc_status bmc_region_create_boltzmann(int32_t dimension, bmc_potential *potential,
                                               double min_radius, double max_radius,
                                               bmc_region **region, bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_region_destroy(bmc_region *region);

/** Describes a region. */
BMC_API bmc_status bmc_region_describe(const bmc_region *region, bmc_region_info *info,
                                       bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
