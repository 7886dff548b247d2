/* What the built-in parts share. Like them, it uses the public interface alone. */
#ifndef BMCI_PARTS_H
#define BMCI_PARTS_H

#include "core/base.h"

#include <bmc/parts.h>

/* A callback on the hot path, with the accessors that it calls inlined. */
#define BMCI_CALLBACK static BMCI_FLATTEN

/* Lets a callback leave the arguments of its slot unused. */
#define BMCI_UNUSED __attribute__((unused))

#define BMCI_PROPOSE(name)                                                                         \
    BMCI_CALLBACK bmc_status name(BMCI_UNUSED const bmc_parts *parts,                              \
                                  BMCI_UNUSED const bmc_view *view, BMCI_UNUSED bmc_rng *rng,      \
                                  bmc_trial *trial, BMCI_UNUSED bmc_error *error)

#define BMCI_DENSITY(name)                                                                         \
    BMCI_CALLBACK double name(BMCI_UNUSED const bmc_parts *parts,                                  \
                              BMCI_UNUSED const bmc_view *view,                                    \
                              BMCI_UNUSED const bmc_trial *trial)

/* The species that `species` bonds to in a graph, or -1. */
static inline int32_t bmci_partner_species(const bmc_bonds *bonds, int32_t species)
{
    const int32_t first = bmc_bonds_species(bonds, 0), second = bmc_bonds_species(bonds, 1);
    return species == first ? second : species == second ? first : -1;
}

/* Whether two particles are one of each species of a graph. */
static inline bool bmci_suits_graph(const bmc_bonds *bonds, const bmc_particle *a,
                                    const bmc_particle *b)
{
    return bmci_partner_species(bonds, a->species) == b->species;
}

/* A uniform pick among the particles of a species but `excluded`, which may be NULL. */
static inline const bmc_particle *bmci_pick_other(const bmc_view *view, int32_t species,
                                                  const bmc_particle *excluded, bmc_rng *rng)
{
    const bmc_particle *pick = bmc_view_pick(view, species, rng);
    if (!pick || pick != excluded)
        return pick;
    const bmc_store *store = bmc_view_store(view);
    const int64_t others = bmc_view_count(view, species) - 1;
    pick = bmc_store_particle(store, species, bmc_rng_index(rng, others));
    return pick != excluded ? pick : others ? bmc_store_particle(store, species, others) : NULL;
}

/* Shifts all drafts by one vector in a cube, which is clipped to the box. */
static inline void bmci_shift_drafts(const bmc_store *store, double step, bmc_rng *rng,
                                     bmc_trial *trial)
{
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++) {
        const double width = BMCI_MIN(2 * step, bmc_store_side(store, axis));
        const double shift = width * (bmc_rng_uniform(rng) - 0.5);
        for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
            bmc_trial_draft(trial, edit)->position[axis] += shift;
    }
}

/* The density with which bmci_shift_drafts() gives the trial's shift. */
static inline double bmci_shift_density(const bmc_store *store, double step, const bmc_trial *trial)
{
    const double *from = bmc_trial_before(trial, 0)->position;
    const double *to = bmc_trial_after(trial, 0)->position;
    double volume = 1;
    bool inside = true;
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++) {
        const double side = bmc_store_side(store, axis);
        const double direct = fabs(to[axis] - from[axis]);
        /* The margin covers the rounding of positions, and is the same both ways. */
        inside &= BMCI_MIN(direct, side - direct) <= step + 0x1p-51 * side;
        volume *= BMCI_MIN(2 * step, side);
    }
    return inside ? 1 / volume : 0;
}

/* The scale at which a step covers the whole box. */
double bmci_largest_scale(const bmc_store *store, double step);

bmc_status bmci_require_bonds(const bmc_bonds *bonds, const bmc_store *store, const char *who,
                              bmc_error *error);
bmc_status bmci_require_species(const bmc_store *store, int32_t species, bmc_error *error);
bmc_status bmci_require_step(double step, bmc_error *error);

/* Adds the route of the paper's internal shift. */
bmc_status bmci_add_internal_shift(bmc_registry *registry, int32_t move, const bmc_bonds *bonds,
                                   double step, bmc_error *error);

#endif
