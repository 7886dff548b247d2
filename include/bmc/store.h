/** @file
 *  @defgroup store Particle store
 *  Particles in a periodic box.
 *
 *  Add species and attributes first: they are fixed once the store holds a particle or has an
 *  action, bonds or a registry (::BMC_ERROR_STATE). A host may edit the particles between steps;
 *  the next step then rebuilds the action and the bonds, at a cost of O(N). Edits from inside a
 *  trial's callbacks give ::BMC_ERROR_STATE.
 */
#ifndef BMC_STORE_H
#define BMC_STORE_H

#include <bmc/prior.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup store
 *  @{ */

/** Particles in a periodic box, with a grid to find their neighbours. */
typedef struct bmc_store bmc_store;

/** Names one particle while it lives, and is recognised as stale afterwards. Never 0. */
typedef uint64_t bmc_id;

/** One particle. Its layout is fixed. A pointer to it lasts until the next edit or trial. */
typedef struct bmc_particle {
    double position[BMC_MAX_DIMENSION]; /**< Each in [0, side); 0 on unused axes. */
    double *attributes;                 /**< bmc_store_attribute_width() reals, or NULL for none. */
    bmc_id id;                          /**< Stays the same when the particle moves. */
    int32_t species;                    /**< Index of its species. */
    /** A small index for a host's own arrays: fixed while the particle lives, and reused later. */
    int32_t slot;
} bmc_particle;

/** Describes a species. */
typedef struct bmc_species_info {
    uint64_t size;    /**< `sizeof(bmc_species_info)`. */
    const char *name; /**< Borrowed from the store. */
    double charge;    /**< Contribution of one particle to Q. */
    double activity;  /**< Density of the ideal gas, per unit volume. */
} bmc_species_info;

/** Describes an attribute. */
typedef struct bmc_attribute_info {
    uint64_t size;    /**< `sizeof(bmc_attribute_info)`. */
    const char *name; /**< Borrowed from the store. */
    int32_t offset;   /**< Where it starts in bmc_particle::attributes. */
    int32_t width;    /**< How many reals it takes. */
} bmc_attribute_info;

/** Creates an empty box with `dimension` axes, 1 to 4, and one side per axis, 1e-30 to 1e30.
 *  Positions are rounded to about 1e-16 of a side, so a potential or a region whose range is below
 *  1e-13 of one is refused. */
BMC_API bmc_status bmc_store_create(int32_t dimension, const double *sides, bmc_store **store,
                                    bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_store_destroy(bmc_store *store);

/** Adds a species with a name of its own and a positive `activity`. Species are numbered from 0 in
 *  the order they are added. ::BMC_ERROR_LIMIT past 1024 of them. */
BMC_API bmc_status bmc_store_add_species(bmc_store *store, const char *name, double charge,
                                         double activity, int32_t *species, bmc_error *error);

/** Gives every particle an attribute that is drawn from `prior`. Attributes are numbered from 0,
 *  and their values follow one another in bmc_particle::attributes. ::BMC_ERROR_LIMIT past 64. */
BMC_API bmc_status bmc_store_add_attribute(bmc_store *store, const char *name, bmc_prior *prior,
                                           int32_t *attribute, bmc_error *error);

/** Gives one species its own prior, of the same width, for an attribute. */
BMC_API bmc_status bmc_store_set_prior(bmc_store *store, int32_t species, int32_t attribute,
                                       bmc_prior *prior, bmc_error *error);

/** Changes an activity. Allowed between steps, at no cost. */
BMC_API bmc_status bmc_store_set_activity(bmc_store *store, int32_t species, double activity,
                                          bmc_error *error);

/** Sets the cap on N, past which an insertion gives ::BMC_ERROR_LIMIT. It starts at 1e7, and can go
 *  up to 1e9. */
BMC_API bmc_status bmc_store_set_max_particles(bmc_store *store, int64_t count, bmc_error *error);

/** The number of axes. */
BMC_API int32_t bmc_store_dimension(const bmc_store *store);

/** The box's side along `axis`. */
BMC_API double bmc_store_side(const bmc_store *store, int32_t axis);

/** The box's volume. */
BMC_API double bmc_store_volume(const bmc_store *store);

/** The number of species. */
BMC_API int32_t bmc_store_species_count(const bmc_store *store);

/** Describes one species. */
BMC_API bmc_status bmc_store_describe_species(const bmc_store *store, int32_t species,
                                              bmc_species_info *info, bmc_error *error);

/** The number of attributes. */
BMC_API int32_t bmc_store_attribute_count(const bmc_store *store);

/** The number of reals in all the attributes of one particle. */
BMC_API int32_t bmc_store_attribute_width(const bmc_store *store);

/** Describes one attribute. */
BMC_API bmc_status bmc_store_describe_attribute(const bmc_store *store, int32_t attribute,
                                                bmc_attribute_info *info, bmc_error *error);

/** Stands for every species, or every attribute, or any count, where a declaration allows it. */
enum {
    BMC_ALL = -1 /**< All of them. */
};

/** The number of particles of a species, or of ::BMC_ALL. */
BMC_API int64_t bmc_store_count(const bmc_store *store, int32_t species);

/** Particle `index` of a species, or of ::BMC_ALL. The order changes when a particle is removed. */
BMC_API const bmc_particle *bmc_store_particle(const bmc_store *store, int32_t species,
                                               int64_t index);

/** The particle with this id, or NULL if the id is stale. */
BMC_API const bmc_particle *bmc_store_find(const bmc_store *store, bmc_id id);

/** Fills `separation`, 4 reals, with `to` - `from` at the nearest image.
 *  @return Its squared length. */
BMC_API double bmc_store_separation(const bmc_store *store, const bmc_particle *from,
                                    const bmc_particle *to, double *separation);

/** Adds a particle. `position` has one real per axis, and is wrapped into the box. `attributes` may
 *  be NULL only if the store has none. ::BMC_ERROR_LIMIT at the cap on N. */
BMC_API bmc_status bmc_store_insert(bmc_store *store, int32_t species, const double *position,
                                    const double *attributes, bmc_id *id, bmc_error *error);

/** Removes a particle. ::BMC_ERROR_STALE if it is gone already. */
BMC_API bmc_status bmc_store_remove(bmc_store *store, bmc_id id, bmc_error *error);

/** Changes a particle's position or attributes; NULL keeps either. ::BMC_ERROR_STALE if it
 *  is gone already. */
BMC_API bmc_status bmc_store_change(bmc_store *store, bmc_id id, const double *position,
                                    const double *attributes, bmc_error *error);

/** Replaces all particles by `count` new ones, in O(N); a count of 0 empties the box. Particle i
 *  gets slot i, and its values start at `positions[i * dimension]` and `attributes[i * width]`.
 *  `species` may be NULL for all of species 0. On failure the old particles stay. */
BMC_API bmc_status bmc_store_set_particles(bmc_store *store, int64_t count, const int32_t *species,
                                           const double *positions, const double *attributes,
                                           bmc_error *error);

/** Copies all particles out in the order of their slots, in the layout of
 *  bmc_store_set_particles(), in O(N). The arrays have room for `capacity` particles, at least N.
 *  Any of them may be NULL. */
BMC_API bmc_status bmc_store_get_particles(const bmc_store *store, int64_t capacity,
                                           int32_t *species, double *positions, double *attributes,
                                           bmc_id *ids, bmc_error *error);

/** Draws an attribute of `particle`, or ::BMC_ALL of them, afresh from its species' prior. For the
 *  drafts of a trial. */
BMC_API bmc_status bmc_store_sample_attribute(const bmc_store *store, int32_t attribute,
                                              bmc_rng *rng, bmc_particle *particle,
                                              bmc_error *error);

/** Perturbs an attribute of `particle`, or ::BMC_ALL of them, by a `step` from 0 to 1. For the
 *  drafts of a trial. */
BMC_API bmc_status bmc_store_perturb_attribute(const bmc_store *store, int32_t attribute,
                                               double step, bmc_rng *rng, bmc_particle *particle,
                                               bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
