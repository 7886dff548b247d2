#ifndef BMCI_STORE_H
#define BMCI_STORE_H

#include "core/rng.h"
#include "store/prior.h"
#include "store/trial.h"

enum {
    BMCI_SLOT_BITS = 30,
    BMCI_MAX_SPECIES = 1024
};

/* One cache line. A free slot has species BMCI_NONE. */
typedef struct {
    bmc_particle particle;
    int32_t link; /* sparse grid: the next slot in its list; dense: its index in its bin */
    int32_t edit; /* that touches it in the pending trial, or BMCI_NONE */
} bmci_particle_record;

/* The particles of one species. */
typedef struct {
    int32_t *slots;
    int64_t count[2];
    int64_t capacity;
} bmci_members;

/* Everything that changes with the particles, so that it can be set aside and put back whole. */
typedef struct {
    bmci_particle_record *records;
    bmci_members *members;
    int32_t *ranks;      /* where each slot stands among its species' members */
    int32_t *free_slots; /* a stack */
    double *attributes;
    int64_t count[2];
    int64_t free_count;
    int64_t used; /* slots from here on have never held a particle */
    int64_t capacity;
    bmci_grid grid;
} bmci_population;

typedef struct {
    double activity, charge;
    char *name;
    bmc_prior **priors; /* one per attribute; NULL takes the attribute's own */
} bmci_species;

typedef struct {
    char *name;
    bmc_prior *prior;
    int32_t offset, width;
} bmci_attribute;

struct bmc_store {
    bmci_box box;
    bmci_population population;
    bmci_species *species;
    int32_t species_count;
    int32_t attribute_count, attribute_width;
    int32_t bonds_count;
    bmci_attribute *attributes;
    /* Graphs belong to a later layer, and live as long as the store. */
    struct bmc_bonds **bonds;
    void (*free_bonds)(struct bmc_bonds *bonds);
    double *reach2; /* per pair of species: how far searches look, squared. NULL until sealed. */
    double reach;   /* the largest of them */
    bmci_sift *sift;
    int64_t max_particles;
    uint64_t births;    /* the upper bits of the last id */
    int64_t revision;   /* counts the changes that were not trials */
    int64_t version;    /* counts all changes */
    const void *driver; /* the action that has followed the trials since then */
    bool busy;          /* callbacks are running or a trial is waiting, so edits are refused */
    bmci_references references;
    bmci_pending pending;
};

BMCI_INLINE bmci_outline bmci_any_outline(const bmc_store *store)
{
    return (bmci_outline){.dimension = store->box.dimension};
}

/* The slot of particle `index`, which exists, of a species or of BMC_ALL. */
BMCI_INLINE int32_t bmci_member_slot(const bmc_store *store, int32_t species, int64_t index)
{
    const bmci_members *members = store->population.members;
    if (species != BMC_ALL)
        return members[species].slots[index];
    /* Without a branch, which could not be predicted. */
    for (int32_t i = 1; i < store->species_count; i++) {
        const bool later = index >= members->count[BMCI_NOW];
        index -= members->count[BMCI_NOW] & -(int64_t)later;
        members += later;
    }
    return members->slots[index];
}

/* Draws the index of a pick, as bmci_pick_note describes it, from `count`. */
BMCI_INLINE int64_t bmci_draw_pick(bmc_store *store, const struct bmc_bonds *bonds, int32_t species,
                                   int64_t count, bmc_rng *rng)
{
    bmci_pick_notes *picks = &store->pending.picks;
    if (BMCI_UNLIKELY(picks->count < 2))
        picks->notes[picks->count++] = (bmci_pick_note){bonds, species, (int32_t)rng->next};
    return bmc_rng_index(rng, count);
}

/* Fixes the species and attributes. */
bmc_status bmci_store_seal(bmc_store *store, bmc_error *error);

/* BMC_ERROR_STATE inside a trial. */
bmc_status bmci_store_require_idle(const bmc_store *store, bmc_error *error);
bmc_status bmci_store_require_attribute(const bmc_store *store, int32_t attribute,
                                        bmc_error *error);
bmc_status bmci_store_require_species(const bmc_store *store, int32_t species, bmc_error *error);

/* Makes searches between two species look at least as far as `reach`. */
bmc_status bmci_store_extend_reach(bmc_store *store, int32_t first, int32_t second, double reach,
                                   bmc_error *error);

/* Notes a change that actions and bonds have not seen. */
static inline void bmci_store_revise(bmc_store *store)
{
    store->revision++;
    store->version++;
}

/* Moves the particles to `old`, and leaves an empty population with room for `count`. */
bmc_status bmci_population_set_aside(bmc_store *store, int64_t count, bmci_population *old,
                                     bmc_error *error);

/* Ends what bmci_population_set_aside() began: keeps the new particles if `status` is BMC_OK, and
 * else puts the old ones back. Gives `status`. */
bmc_status bmci_population_settle(bmc_store *store, bmci_population *old, bmc_status status);

void bmci_population_free(const bmc_store *store, bmci_population *population);

bmc_status bmci_population_require_below_cap(const bmc_store *store, int64_t count,
                                             bmc_error *error);

/* Makes room for `extra` more particles of a species. It can move the records. */
bmc_status bmci_population_reserve(bmc_store *store, int32_t species, int64_t extra,
                                   bmc_error *error);

/* Grows a zeroed array with an item per slot to the population's capacity. */
bmc_status bmci_population_extend(const bmc_store *store, void *array, int64_t *capacity,
                                  size_t item_size, bmc_error *error);

#endif
