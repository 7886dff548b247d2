/** @file
 *  @defgroup moves Built-in moves
 *  Ready moves, each made of public parts.
 *
 *  Each call adds one move with a positive `weight`, and gives its index in `move`. A `step` is the
 *  half-width of a cube, and warm-up tunes it. Leave out the exchanges for the canonical ensemble,
 *  or keep only the pair exchange to fix the charge.
 */
#ifndef BMC_MOVES_H
#define BMC_MOVES_H

#include <bmc/bonds.h>
#include <bmc/registry.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup moves
 *  @{ */

/** Shifts a particle of `species`, or of ::BMC_ALL. One route. */
BMC_API bmc_status bmc_registry_add_shift(bmc_registry *registry, double weight, int32_t species,
                                          double step, int32_t *move, bmc_error *error);

/** Perturbs all attributes of a particle of `species`, or of ::BMC_ALL, by a `step` from 0 to 1. */
BMC_API bmc_status bmc_registry_add_perturbation(bmc_registry *registry, double weight,
                                                 int32_t species, double step, int32_t *move,
                                                 bmc_error *error);

/** Inserts and deletes a particle of `species`. Routes: insert anywhere, delete any, then insert
 *  bonded, delete bonded. `bias`, from 0 to 1, is the share of the last two: the paper's p_b.
 *  Routes with no share are left out, and with no bias `bonds` may be NULL. */
BMC_API bmc_status bmc_registry_add_exchange(bmc_registry *registry, double weight, int32_t species,
                                             const bmc_bonds *bonds, double bias, int32_t *move,
                                             bmc_error *error);

/** Wierzchowski and Kofke's unbonding-bonding move of a particle of `species`.
 *  Routes: bond, unbond. */
BMC_API bmc_status bmc_registry_add_ub(bmc_registry *registry, double weight, int32_t species,
                                       const bmc_bonds *bonds, int32_t *move, bmc_error *error);

/** Chen and Siepmann's aggregation-volume-bias move of a particle of `species`, into or out of the
 *  region of a random target, summed over all targets that give the same trial. Routes: in, out. */
BMC_API bmc_status bmc_registry_add_avb(bmc_registry *registry, double weight, int32_t species,
                                        const bmc_bonds *bonds, int32_t *move, bmc_error *error);

/** Aggregation-volume bias from the region of one random target to that of another. One route. */
BMC_API bmc_status bmc_registry_add_avb_transfer(bmc_registry *registry, double weight,
                                                 int32_t species, const bmc_bonds *bonds,
                                                 int32_t *move, bmc_error *error);

/** Shifts a bonded pair rigidly. One route. */
BMC_API bmc_status bmc_registry_add_pair_shift(bmc_registry *registry, double weight,
                                               const bmc_bonds *bonds, double step, int32_t *move,
                                               bmc_error *error);

/** Shifts one member of a bonded pair, and is rejected if that pair breaks. One route. */
BMC_API bmc_status bmc_registry_add_internal_shift(bmc_registry *registry, double weight,
                                                   const bmc_bonds *bonds, double step,
                                                   int32_t *move, bmc_error *error);

/** Inserts and deletes two particles, one of each species of `bonds`. Routes and `bias`, the
 *  paper's p'_b, are as in bmc_registry_add_exchange(). */
BMC_API bmc_status bmc_registry_add_pair_exchange(bmc_registry *registry, double weight,
                                                  const bmc_bonds *bonds, double bias,
                                                  int32_t *move, bmc_error *error);

/** Shifts a whole bonded cluster rigidly, and is rejected if the cluster would grow. One route. */
BMC_API bmc_status bmc_registry_add_cluster_shift(bmc_registry *registry, double weight,
                                                  const bmc_bonds *bonds, double step,
                                                  int32_t *move, bmc_error *error);

/** Turns a particle of species `first` into one of `second`, or back. One route each way. */
BMC_API bmc_status bmc_registry_add_swap(bmc_registry *registry, double weight, int32_t first,
                                         int32_t second, int32_t *move, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
