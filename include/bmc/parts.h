/** @file
 *  @defgroup parts Routes from parts
 *  A route made of a way to pick particles and a way to place them. Each part knows its own
 *  density, so the caller writes none. The built-in parts are static, and need no destroying.
 */
#ifndef BMC_PARTS_H
#define BMC_PARTS_H

#include <bmc/bonds.h>
#include <bmc/registry.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup parts
 *  @{ */

struct bmc_parts;

/** A way to pick the particles of a trial. Its callbacks find `data` in ::bmc_parts. */
typedef struct bmc_pick_vtable {
    uint64_t size;    /**< `sizeof(bmc_pick_vtable)`. */
    const char *name; /**< For messages. */
    int32_t count;    /**< How many particles it picks, or ::BMC_ALL for any number. */
    int32_t is_new;   /**< Nonzero if they are new particles. */
    /** Required: adds its picks to the trial with bmc_trial_change() or bmc_trial_insert(). */
    bmc_status (*propose)(const struct bmc_parts *parts, const bmc_view *view, bmc_rng *rng,
                          bmc_trial *trial, bmc_error *error);
    /** Required: the probability of picking the trial's particles from the state `view`. For new
     *  particles, the number of orderings that give the same set. */
    double (*density)(const struct bmc_parts *parts, const bmc_view *view, const bmc_trial *trial);
    /** Optional: refuses settings that do not suit, when the route is added. */
    bmc_status (*validate)(const struct bmc_parts *parts, const bmc_store *store, bmc_error *error);
} bmc_pick_vtable;

/** What a way to place does with the picked particles. */
enum {
    BMC_PLACE_KEEPS = 0,   /**< Fills in their drafts. */
    BMC_PLACE_REMOVES = 1, /**< Removes them. */
    BMC_PLACE_REPLACES = 2 /**< Removes them, and inserts as many others. */
};

/** A way to place the picked particles. */
typedef struct bmc_place_vtable {
    uint64_t size;    /**< `sizeof(bmc_place_vtable)`. */
    const char *name; /**< For messages. */
    int32_t effect;   /**< One of the `BMC_PLACE_` values. */
    /** The route's kind. ::BMC_KIND_RIGID is dropped for one particle, and
     *  ::BMC_KIND_DRAWS_ATTRIBUTES for new ones. */
    uint32_t kind;
    /** Required: completes a trial that holds the picks, or cancels it. */
    bmc_status (*propose)(const struct bmc_parts *parts, const bmc_view *view, bmc_rng *rng,
                          bmc_trial *trial, bmc_error *error);
    /** Required: the density of the trial's afters, given the picks and the state `view`. */
    double (*density)(const struct bmc_parts *parts, const bmc_view *view, const bmc_trial *trial);
    /** Optional: refuses settings that do not suit, when the route is added. */
    bmc_status (*validate)(const struct bmc_parts *parts, const bmc_store *store, bmc_error *error);
    /** Optional: flags to add to `kind` that depend on the settings. */
    uint32_t (*extra_kind)(const struct bmc_parts *parts);
} bmc_place_vtable;

/** A route from parts, with the settings that they share. */
typedef struct bmc_parts {
    uint64_t size;                 /**< `sizeof(bmc_parts)`. */
    const char *name;              /**< NULL joins the names of the parts. */
    const bmc_pick_vtable *pick;   /**< Required: the way to pick. */
    const bmc_place_vtable *place; /**< Required: the way to place. */
    int32_t species;               /**< The species to pick. */
    int32_t other_species;         /**< The second species, for bmc_place_swap(). */
    /** The graph, for parts that use one. If its region draws attributes, bmc_place_anywhere()
     *  draws them too, so that each can be the other's way back. */
    const bmc_bonds *bonds;
    double step;           /**< The largest shift along an axis. Warm-up tunes it. */
    double attribute_step; /**< The size of a perturbation, from 0 to 1. Tuned along with `step`. */
    /** The attributes to redraw or perturb: bit i for attribute i, or 0 for all. */
    uint64_t attributes;
    void *data; /**< For a caller's own parts. */
    /** Optional: saves or loads the state of a caller's own parts. */
    bmc_status (*persist)(void *data, bmc_archive *archive, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_parts;

/** Adds a route from parts, with a positive weight, to a move. */
BMC_API bmc_status bmc_registry_add_parts(bmc_registry *registry, int32_t move, double weight,
                                          const bmc_parts *parts, bmc_error *error);

/** Picks a new particle of `species`. */
BMC_API const bmc_pick_vtable *bmc_pick_new(void);

/** Picks any particle of `species`, which may be ::BMC_ALL. */
BMC_API const bmc_pick_vtable *bmc_pick_any(void);

/** Picks one of the particles of `species` that have a bond in `bonds`. */
BMC_API const bmc_pick_vtable *bmc_pick_bonded(void);

/** Picks any particle that `species` can bond to, and takes one of its partners. */
BMC_API const bmc_pick_vtable *bmc_pick_partner(void);

/** Picks two new particles, one of each species of `bonds`. */
BMC_API const bmc_pick_vtable *bmc_pick_new_pair(void);

/** Picks any two particles, one of each species of `bonds`, bonded or not. */
BMC_API const bmc_pick_vtable *bmc_pick_any_pair(void);

/** Picks a bonded pair of `bonds`. */
BMC_API const bmc_pick_vtable *bmc_pick_bonded_pair(void);

/** Picks any particle of the species of `bonds`, and takes its whole cluster. A trial of n
 *  particles costs O(n^2). */
BMC_API const bmc_pick_vtable *bmc_pick_cluster(void);

/** Places each pick anywhere in the box. */
BMC_API const bmc_place_vtable *bmc_place_anywhere(void);

/** Places one pick in the region of any particle that it can bond to in `bonds`. */
BMC_API const bmc_place_vtable *bmc_place_in_region(void);

/** Places either of two picks anywhere, and the other in its region. */
BMC_API const bmc_place_vtable *bmc_place_as_pair(void);

/** Shifts all picks together, within a cube of half-width `step`. */
BMC_API const bmc_place_vtable *bmc_place_step(void);

/** Draws the picks' `attributes` afresh from their priors. */
BMC_API const bmc_place_vtable *bmc_place_redraw(void);

/** Perturbs the picks' `attributes` by `attribute_step`, and shifts them too if `step` is not 0. */
BMC_API const bmc_place_vtable *bmc_place_perturb(void);

/** Replaces one pick by a particle of `other_species` in the same place, with fresh attributes. */
BMC_API const bmc_place_vtable *bmc_place_swap(void);

/** Removes the picks. */
BMC_API const bmc_place_vtable *bmc_place_nowhere(void);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
