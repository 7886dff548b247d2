/** @file
 *  @defgroup registry Routes, moves and the registry
 *  How changes are proposed. The library derives the probability of accepting them.
 *
 *  A *route* is one way to propose a trial. A *move* is a set of weighted routes whose densities
 *  are summed, and holds the way back for each of them. The *registry* is a set of weighted moves.
 *  A trial from x to y is accepted with probability
 *
 *      min(1, weight(y) / weight(x) * sum_r w_r q_r(y -> x) / sum_r w_r q_r(x -> y))
 *
 *  where r runs over the routes of its move. Moves, and the routes of a move, are numbered from 0
 *  in the order they are added. A registry is fixed once a sampler uses it (::BMC_ERROR_STATE).
 */
#ifndef BMC_REGISTRY_H
#define BMC_REGISTRY_H

#include <bmc/trial.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup registry
 *  @{ */

/** The weighted moves of one store. */
typedef struct bmc_registry bmc_registry;

/** Flags that make up a route's kind: the degrees of freedom that its density is measured over.
 *  Densities are summed only within a kind. Kind 0 draws each new position on its own, draws the
 *  attributes of inserted particles, and keeps those of changed ones. */
enum {
    BMC_KIND_KEEPS_POSITIONS = 1,  /**< No position is drawn. */
    BMC_KIND_DRAWS_ATTRIBUTES = 2, /**< All attributes of changed particles are drawn as well. */
    BMC_KIND_RIGID = 4,            /**< All changed particles share one displacement. */
    /** The route is its own way back and is summed with no other, so its density may leave out any
     *  factor that is the same both ways, such as that of a perturbation of attributes. */
    BMC_KIND_ALONE = 8,
    BMC_KIND_CUSTOM = 65536 /**< This flag and those above it are free for callers' own kinds. */
};

/** A route written by hand. */
typedef struct bmc_route_vtable {
    uint64_t size;    /**< `sizeof(bmc_route_vtable)`. */
    const char *name; /**< For messages and acceptance counts. */
    int32_t removes;  /**< Particles that each trial removes, or ::BMC_ALL for any number. */
    int32_t inserts;  /**< Particles that each trial inserts, or ::BMC_ALL for any number. */
    int32_t changes;  /**< Particles that each trial changes, or ::BMC_ALL for any number. */
    uint32_t kind;    /**< 0, or a sum of `BMC_KIND_` flags. */
    /** Required: draws a trial from the state `view`. With nothing to pick it leaves the trial
     *  empty, and never draws again. */
    bmc_status (*propose)(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                          bmc_error *error);
    /** Required: how likely `propose` is to draw `trial` from the state `view`; 0 if it cannot.
     *  That is a probability for each pick, per unit volume for each new position, and relative to
     *  the prior for new attributes. Orderings of identical inserted particles are summed. It is
     *  asked about any trial of its kind and counts, whatever the species and the order of the
     *  edits. A density that is not 0 must lie between 1e-300 and 1e300. */
    double (*density)(void *data, const bmc_view *view, const bmc_trial *trial);
    /** Optional: lets warm-up tune the route. Sets its step to `scale` times the one that it
     *  began with. */
    void (*set_scale)(void *data, double scale);
    double max_scale; /**< The largest scale of any use; 0 for 1000. The smallest is 1e-9 of it. */
    /** Optional: saves or loads the route's own state. The library keeps the scale. */
    bmc_status (*persist)(void *data, bmc_archive *archive, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_route_vtable;

/** Describes a move. */
typedef struct bmc_move_info {
    uint64_t size;       /**< `sizeof(bmc_move_info)`. */
    const char *name;    /**< Borrowed from the registry. */
    double share;        /**< The fraction of all trials that it makes, after any tuning. */
    int32_t route_count; /**< How many routes it has. */
    int32_t lifted;      /**< 1 if it is lifted, else 0. */
} bmc_move_info;

/** Describes a route. */
typedef struct bmc_route_info {
    uint64_t size;    /**< `sizeof(bmc_route_info)`. */
    const char *name; /**< Borrowed from the registry. */
    /** The fraction of its move's trials that it makes; in a lifted move, of those in its
     *  direction. */
    double share;
    double scale; /**< Its step after tuning, over the one it began with. */
} bmc_route_info;

/** Creates a registry with no moves for `store`. */
BMC_API bmc_status bmc_registry_create(bmc_store *store, bmc_registry **registry, bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_registry_destroy(bmc_registry *registry);

/** Adds a move with no routes yet. Weights are positive, and only their ratios matter. */
BMC_API bmc_status bmc_registry_add_move(bmc_registry *registry, const char *name, double weight,
                                         int32_t *move, bmc_error *error);

/** Adds a route, with a positive weight, to a move. */
BMC_API bmc_status bmc_registry_add_route(bmc_registry *registry, int32_t move, double weight,
                                          const bmc_route_vtable *vtable, void *data,
                                          bmc_error *error);

/** Lifts a move whose routes each raise or lower N. The move then keeps a direction, proposes only
 *  that way, and turns round on a rejection. That keeps global balance, and N travels instead of
 *  diffusing. */
BMC_API bmc_status bmc_registry_lift(bmc_registry *registry, int32_t move, bmc_error *error);

/** The store that a registry belongs to. */
BMC_API bmc_store *bmc_registry_store(const bmc_registry *registry);

/** The number of moves. */
BMC_API int32_t bmc_registry_move_count(const bmc_registry *registry);

/** Describes a move. */
BMC_API bmc_status bmc_registry_describe_move(const bmc_registry *registry, int32_t move,
                                              bmc_move_info *info, bmc_error *error);

/** Describes a route of a move. */
BMC_API bmc_status bmc_registry_describe_route(const bmc_registry *registry, int32_t move,
                                               int32_t route, bmc_route_info *info,
                                               bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
