/* The overlaps T, with a copy of the particle behind each row and column.
 *
 * A particle has a *place* on the side of its species. A vector has a number for every place: first
 * the instantons', then the anti-instantons'. A place that is given up stays as a hole, which a
 * mask hides, so that a trial is taken back by flipping a few entries of the mask. */
#ifndef BMCI_QUARK_TABLE_H
#define BMCI_QUARK_TABLE_H

#include "kernels.h"

enum {
    NO_SLOT = -1,
    MAX_PARTICLES = 20000
};

/* What the caller has said about T. */
typedef struct {
    int32_t species[SIDES];
    bmc_overlap_vtable vtable;
    void *data;
    bmci_kernels kernels;
} bmci_overlap;

typedef struct {
    const bmci_overlap *overlap;
    double box[BMC_MAX_DIMENSION];
    int32_t attribute_width;
    int64_t capacity[SIDES]; /* in places, a multiple of GRAIN */
    int64_t span[SIDES];     /* all places from here on are free; a multiple of GRAIN */
    int64_t count[SIDES];    /* particles that the mask shows */

    bmc_particle *particles; /* a vector; a free place has NO_SLOT */
    double *attributes;
    double *mask;     /* a vector, with 1 in each real of a particle and 0 in each of a hole */
    double *values;   /* T, by columns */
    int64_t stride;   /* of T */
    double *coupling; /* the column of T, or of T^+, for the latest newcomer */

    const bmc_particle **batch[SIDES];
    double *separations, *results;
} bmci_table;

/* Where a particle is. */
typedef struct {
    int32_t side;
    int64_t index;
} bmci_place;

/* The side of a particle's species, or -1 for NULL and for other species. */
static inline int32_t side_of(const bmci_overlap *overlap, const bmc_particle *particle)
{
    for (int32_t side = 0; particle && side < SIDES; side++)
        if (particle->species == overlap->species[side])
            return side;
    return -1;
}

/* Where a place's number is in a vector, in numbers. */
static inline int64_t position_of(const bmci_table *table, bmci_place place)
{
    return (place.side == INSTANTONS ? 0 : table->capacity[INSTANTONS]) + place.index;
}

/* Where a side starts in a vector, in reals. */
static inline int64_t side_start(const bmci_table *table, int32_t side)
{
    return position_of(table, (bmci_place){side, 0}) * table->overlap->kernels.width;
}

/* The reals in use on a side of a vector. */
static inline int64_t side_length(const bmci_table *table, int32_t side)
{
    return table->span[side] * table->overlap->kernels.width;
}

static inline bool is_shown(const bmci_table *table, bmci_place place)
{
    return table->mask[position_of(table, place) * table->overlap->kernels.width] != 0;
}

/* Counts the particles of both species. Refuses a store that lacks a species. */
bmc_status bmci_table_census(const bmci_overlap *overlap, const bmc_store *store, int64_t *counts,
                             bmc_error *error);

/* Sets up an empty table with at least `room` places on each side. To be freed even on failure. */
bmc_status bmci_table_create(bmci_table *table, const bmci_overlap *overlap, const bmc_store *store,
                             const int64_t *room, bmc_error *error);

void bmci_table_free(bmci_table *table);

/* The first place on a side with this slot, which may be NO_SLOT. Its index is -1 if none has. */
bmci_place bmci_table_find(const bmci_table *table, int32_t side, int32_t slot);

/* Gives a free place to a particle, still hidden, with its overlaps with all that are shown. */
bmc_status bmci_table_enter(bmci_table *table, bmci_place place, const bmc_particle *particle,
                            bmc_error *error);

/* Shows a hidden particle, or hides one that is shown. */
void bmci_table_flip(bmci_table *table, bmci_place place);

/* Frees a place, unless its particle is shown. */
void bmci_table_sweep(bmci_table *table, bmci_place place);

/* The least span that a side could have between trials. */
int64_t bmci_table_least_span(const bmci_table *table, int32_t side);

#endif
