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
    /** The largest separation along each axis, at most half the box's side. 0 takes `max_radius`.
     */
    double reach[BMC_MAX_DIMENSION];
    double volume; /**< Needed without `density`: draws are then flat, with density 1 / volume. */
    /** Optional: 1 if a pair between the two radii is bonded, 0 if not, and negative to fail.
     *  Swapping the particles must not change the answer. Without it all such pairs are bonded. */
    int32_t (*contains)(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                        const double *separation);
    /** Required: draws a `separation` inside the region. With `draws_attributes`, the particle
     * comes with a fresh draw from its prior, any of which may be overwritten. */
    bmc_status (*sample)(void *data, const bmc_particle *anchor, bmc_rng *rng,
                         bmc_particle *particle, double *separation, bmc_error *error);
    /** Optional: the density of `sample` at a point inside the region, per unit volume, and
     * relative to the prior for attributes that it draws. */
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

/** Creates a region from callbacks. */
BMC_API bmc_status bmc_region_create(const bmc_region_vtable *vtable, void *data,
                                     bmc_region **region, bmc_error *error);

/** Creates the flat shell `min_radius` <= r < `max_radius`: in two dimensions, the paper's annulus.
 */
BMC_API bmc_status bmc_region_create_shell(int32_t dimension, double min_radius, double max_radius,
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
