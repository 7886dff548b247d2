/* The toy model's three move sets. */
#include "models/toy.h"

#include <bmc/moves.h>

/* The paper's p_b and p'_b. */
static const double even_bias = 0.5;

/* A step that reaches the part of the well that lies outside the region. */
static double first_step(const bmci_toy *toy)
{
    return fmin(toy->well_radius, toy->side / 2);
}

/* A step for what is not held by a well: a free particle, or a whole pair. */
static double free_step(const bmci_toy *toy)
{
    return fmin(0.1 / sqrt(toy->density), toy->side / 2);
}

/* Shifts and exchanges, equally likely. */
static bmc_status add_unbiased(const bmci_toy *toy, bmc_registry *registry, bmc_error *error)
{
    bmc_registry_add_shift(registry, 1, BMC_ALL, first_step(toy), NULL, error);
    for (int32_t species = 0; species < 2; species++)
        bmc_registry_add_exchange(registry, 0.5, species, NULL, 0, NULL, error);
    return error->status;
}

/* Six kinds of move, equally likely. A kind that goes by species is two moves of half
 * the weight. */
static bmc_status add_paper(const bmci_toy *toy, bmc_registry *registry, const bmc_bonds *bonds,
                            bmc_error *error)
{
    bmc_registry_add_shift(registry, 1, BMC_ALL, first_step(toy), NULL, error);
    for (int32_t species = 0; species < 2; species++)
        bmc_registry_add_ub(registry, 0.5, species, bonds, NULL, error);
    for (int32_t species = 0; species < 2; species++)
        bmc_registry_add_exchange(registry, 0.5, species, bonds, even_bias, NULL, error);
    bmc_registry_add_pair_shift(registry, 1, bonds, free_step(toy), NULL, error);
    bmc_registry_add_internal_shift(registry, 1, bonds, first_step(toy), NULL, error);
    return bmc_registry_add_pair_exchange(registry, 1, bonds, even_bias, NULL, error);
}

/* The same kinds with the exchanges lifted. The weights are only where tuning starts. */
static bmc_status add_fast(const bmci_toy *toy, bmc_registry *registry, const bmc_bonds *bonds,
                           bmc_error *error)
{
    int32_t move = 0;
    bmc_registry_add_shift(registry, 0.1, BMC_ALL, first_step(toy), NULL, error);
    for (int32_t species = 0; species < 2; species++)
        bmc_registry_add_ub(registry, 0.05, species, bonds, NULL, error);
    for (int32_t species = 0; species < 2; species++) {
        bmc_registry_add_exchange(registry, 1, species, bonds, even_bias, &move, error);
        bmc_registry_lift(registry, move, error);
    }
    bmc_registry_add_pair_shift(registry, 0.1, bonds, free_step(toy), NULL, error);
    bmc_registry_add_pair_exchange(registry, 1, bonds, 0.9, &move, error);
    return bmc_registry_lift(registry, move, error);
}

bmc_status bmci_toy_add_moves(const bmci_toy *toy, bmc_registry *registry, const bmc_bonds *bonds,
                              uint64_t *freeze, bmc_error *error)
{
    *freeze = BMC_FREEZE_ROUTE_WEIGHTS | BMC_FREEZE_MOVE_WEIGHTS;
    if (toy->options.moves == BMC_TOY_MOVES_UNBIASED)
        return add_unbiased(toy, registry, error);

    if (toy->options.moves == BMC_TOY_MOVES_PAPER)
        return add_paper(toy, registry, bonds, error);
    *freeze = 0;
    return add_fast(toy, registry, bonds, error);
}
