/** @file
 *  @defgroup bonds Bond graphs
 *  The graph that a region induces between two species, or within one.
 *
 *  A store can have any number of graphs. It keeps each up to date for as long as the store itself
 *  lives, so a callback's `data` may point to one without owning it. A particle given with a view
 *  must belong to that view's state: a trial's befores go with its origin, its afters with its
 *  outcome.
 */
#ifndef BMC_BONDS_H
#define BMC_BONDS_H

#include <bmc/region.h>
#include <bmc/trial.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup bonds
 *  @{ */

/** Which particles of a store are bonded to which. */
typedef struct bmc_bonds bmc_bonds;

/** Adds a graph between species `first` and `second`, which may be the same, to a store. A region
 *  that reaches past half a side of the box is refused. */
BMC_API bmc_status bmc_bonds_create(bmc_store *store, int32_t first, int32_t second,
                                    bmc_region *region, bmc_bonds **bonds, bmc_error *error);

/** Gives up the caller's reference. The graph stays with its store. */
BMC_API void bmc_bonds_destroy(bmc_bonds *bonds);

/** The number of graphs that a store has. */
BMC_API int32_t bmc_store_graph_count(const bmc_store *store);

/** A store's graph, by order of creation. */
BMC_API bmc_bonds *bmc_store_graph(const bmc_store *store, int32_t index);

/** Gives a `view` of the store as it is, for asking about bonds outside a trial's callbacks. It is
 *  borrowed, and lasts until a host next edits the store. The first call after that costs O(N). */
BMC_API bmc_status bmc_store_view(const bmc_store *store, const bmc_view **view, bmc_error *error);

/** The store that a graph belongs to. */
BMC_API bmc_store *bmc_bonds_store(const bmc_bonds *bonds);

/** The region that induces a graph. */
BMC_API bmc_region *bmc_bonds_region(const bmc_bonds *bonds);

/** The species at `end` 0 or 1 of every bond; -1 for another `end`. */
BMC_API int32_t bmc_bonds_species(const bmc_bonds *bonds, int32_t end);

/** Gives the present `count` of bonded pairs. Unless `ids` is NULL, it has room for `capacity`
 *  pairs, and gets two ids for each, in O(count). The first call after a host's edit costs O(N). */
BMC_API bmc_status bmc_bonds_get_pairs(bmc_bonds *bonds, int64_t capacity, bmc_id *ids,
                                       int64_t *count, bmc_error *error);

/** Places a draft in the region of `anchor`. A region that draws attributes draws them all. */
BMC_API bmc_status bmc_bonds_sample(const bmc_bonds *bonds, const bmc_particle *anchor,
                                    bmc_rng *rng, bmc_particle *particle, bmc_error *error);

/** The density with which bmc_bonds_sample() gives `particle`; 0 outside the region. */
BMC_API double bmc_bonds_density(const bmc_bonds *bonds, const bmc_particle *anchor,
                                 const bmc_particle *particle);

/** The number of bonded pairs: the paper's N_P. */
BMC_API int64_t bmc_view_pair_count(const bmc_view *view, const bmc_bonds *bonds);

/** The number of particles of a species, or of ::BMC_ALL, that have a bond: the paper's N^B. */
BMC_API int64_t bmc_view_bonded_count(const bmc_view *view, const bmc_bonds *bonds,
                                      int32_t species);

/** The number of particles that `particle` is bonded to. */
BMC_API int64_t bmc_view_partner_count(const bmc_view *view, const bmc_bonds *bonds,
                                       const bmc_particle *particle);

/** 1 if two particles are bonded, else 0, at a cost that goes with their partners. */
BMC_API int32_t bmc_view_are_bonded(const bmc_view *view, const bmc_bonds *bonds,
                                    const bmc_particle *first, const bmc_particle *second);

/** Partner `index` of `particle`, at a cost that goes with its number of partners. */
BMC_API const bmc_particle *bmc_view_partner(const bmc_view *view, const bmc_bonds *bonds,
                                             const bmc_particle *particle, int64_t index);

/** The sum of bmc_bonds_density() over all partners of `particle` as anchors: every way to have
 *  placed it where it is. The cost goes with its number of partners. */
BMC_API double bmc_view_partner_density(const bmc_view *view, const bmc_bonds *bonds,
                                        const bmc_particle *particle);

/** A uniform pick among the bonded particles of a species; NULL as for bmc_view_pick(). */
BMC_API const bmc_particle *bmc_view_pick_bonded(const bmc_view *view, const bmc_bonds *bonds,
                                                 int32_t species, bmc_rng *rng);

/** Fills `pair`, two pointers, with a uniform pick among the bonded pairs, in the order of the
 *  graph's species. @return 1, or 0 where bmc_view_pick() would give NULL. */
BMC_API int32_t bmc_view_pick_pair(const bmc_view *view, const bmc_bonds *bonds, bmc_rng *rng,
                                   const bmc_particle **pair);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
