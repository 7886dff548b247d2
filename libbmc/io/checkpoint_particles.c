/* The particles in a checkpoint, and the order of the lists that they stand in. */
#include "io/checkpoint.h"

#include "store/population.h"

#include <float.h>

static const uint64_t slot_mask = (UINT64_C(1) << BMCI_SLOT_BITS) - 1;

bmc_status bmci_save_particles(bmci_cursor *out, bmc_sampler *sampler)
{
    const bmc_store *store = sampler->store;
    const bmci_population *population = &store->population;
    bmci_put_integer(out, population->count[BMCI_NOW]);
    bmci_put_integer(out, population->used);
    bmci_put_integer(out, (int64_t)store->births);
    for (int64_t slot = 0; slot < population->used; slot++) {
        bmc_particle *particle = &population->records[slot].particle;
        bmci_put_integer(out, particle->species);
        if (particle->species == BMCI_NONE)
            continue;
        bmci_put_integer(out, (int64_t)particle->id);
        bmc_archive_reals(&out->archive, store->box.dimension, particle->position, out->error);
        bmc_archive_reals(&out->archive, store->attribute_width, particle->attributes, out->error);
    }
    return BMC_OK;
}

int64_t bmci_count_particles(bmci_cursor in)
{
    return bmci_get_integer(&in, 0, bmci_words_left(&in) / 3, "a count of particles");
}

/* Reads into the slot's own record, which may move as room is made. */
static bmc_status load_particle(bmci_cursor *in, bmc_store *store, int32_t species, int64_t slot)
{
    bmci_population *population = &store->population;
    BMCI_TRY(bmci_population_reserve(store, species, 1, in->error));
    bmc_particle particle = population->records[slot].particle;
    particle.species = species;
    particle.id = (bmc_id)bmci_get_word(in);
    if (particle.id == 0 || (particle.id & slot_mask) != (uint64_t)slot)
        return bmci_damaged(in, "an id that does not fit its slot");
    /* The sides need only match to a few roundings. */
    for (int32_t axis = 0; axis < store->box.dimension; axis++)
        particle.position[axis] =
            bmci_get_real(in, 0, store->box.side[axis] * (1 + 1e-11), "a coordinate");
    bmci_wrap(&store->box, store->box.dimension, particle.position);
    for (int32_t i = 0; i < store->attribute_width; i++)
        particle.attributes[i] = bmci_get_real(in, -DBL_MAX, DBL_MAX, "an attribute");
    BMCI_TRY(in->error->status);
    BMCI_TRY(bmci_grid_reserve(store, &population->grid, &particle, 1, in->error));
    bmci_population_add(store, store->box.dimension, &particle);
    return BMC_OK;
}

bmc_status bmci_load_particles(bmci_cursor *in, bmc_store *store)
{
    bmci_population *population = &store->population;
    const int64_t count = bmci_get_word(in);
    const int64_t slots = bmci_get_integer(
        in, count, BMCI_MIN(bmci_words_left(in), 1 << BMCI_SLOT_BITS), "a count of slots");
    store->births = (uint64_t)bmci_get_word(in);
    BMCI_TRY(in->error->status);
    BMCI_TRY(bmci_population_reserve(store, 0, slots, in->error));
    for (; population->used < slots && bmci_is_sound(in); population->used++) {
        const int32_t species =
            (int32_t)bmci_get_integer(in, BMCI_NONE, store->species_count - 1, "a species");
        if (species == BMCI_NONE)
            population->free_slots[population->free_count++] = (int32_t)population->used;
        else
            BMCI_TRY(load_particle(in, store, species, population->used));
    }
    if (population->count[BMCI_NOW] != count)
        return bmci_damaged(in, "a wrong count of particles");
    BMCI_TRY(bmci_section_end(in));
    return bmci_grid_plan(store, count, in->error);
}

static void put_slots(bmci_cursor *out, const int32_t *slots, int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        bmci_put_integer(out, slots[i]);
}

bmc_status bmci_save_order(bmci_cursor *out, bmc_sampler *sampler)
{
    const bmci_population *population = &sampler->store->population;
    put_slots(out, population->free_slots, population->free_count);
    for (int32_t i = 0; i < sampler->store->species_count; i++)
        put_slots(out, population->members[i].slots, population->members[i].count[BMCI_NOW]);
    return BMC_OK;
}

/* Reads `count` slots that are not yet `seen`. */
static bmc_status get_slots(bmci_cursor *in, const bmci_population *population, bool *seen,
                            int32_t *slots, int64_t count)
{
    for (int64_t i = 0; i < count && bmci_is_sound(in); i++) {
        slots[i] = (int32_t)bmci_get_integer(in, 0, population->used - 1, "a slot");
        if (seen[slots[i]])
            return bmci_damaged(in, "a slot twice");
        seen[slots[i]] = true;
    }
    return in->error->status;
}

static bmc_status get_list(bmci_cursor *in, bmci_population *population, bool *seen,
                           int32_t species, int32_t *slots, int64_t count)
{
    BMCI_TRY(get_slots(in, population, seen, slots, count));
    for (int32_t rank = 0; rank < count; rank++) {
        if (population->records[slots[rank]].particle.species != species)
            return bmci_damaged(in, "a slot in the wrong list");
        population->ranks[slots[rank]] = rank;
    }
    return BMC_OK;
}

bmc_status bmci_load_order(bmci_cursor *in, bmc_store *store)
{
    bmci_population *population = &store->population;
    bool *seen = calloc(population->used + 1, sizeof *seen);
    if (!seen)
        return bmci_out_of_memory(in->error, "loading a checkpoint");
    get_list(in, population, seen, BMCI_NONE, population->free_slots, population->free_count);
    for (int32_t i = 0; i < store->species_count; i++)
        get_list(in, population, seen, i, population->members[i].slots,
                 population->members[i].count[BMCI_NOW]);
    free(seen);
    return bmci_section_end(in);
}

enum {
    LAYOUT_WORDS = sizeof(bmci_layout) / sizeof(int64_t)
};

/* The layout, then the particles of each list from its start. */
bmc_status bmci_save_grid(bmci_cursor *out, bmc_sampler *sampler)
{
    const bmci_population *population = &sampler->store->population;
    const bmci_grid *grid = &population->grid;
    int64_t layout[LAYOUT_WORDS];
    memcpy(layout, &grid->layout, sizeof layout);
    bmc_archive_integers(&out->archive, LAYOUT_WORDS, layout, out->error);
    for (int64_t list = 0; list < grid->list_count; list++) {
        if (grid->bins)
            for (int32_t i = 0; i < grid->bins[list].count; i++)
                bmci_put_integer(
                    out, *bmci_bin_slot(&grid->bins[list], sampler->store->box.dimension, i));
        else
            for (int32_t slot = grid->heads[list]; slot != BMCI_NONE;
                 slot = population->records[slot].link)
                bmci_put_integer(out, slot);
    }
    return BMC_OK;
}

static bmc_status enter_in_order(bmci_cursor *in, bmc_store *store, const bmci_layout *layout,
                                 bool *seen, int32_t *slots)
{
    bmci_population *population = &store->population;
    const int64_t count = population->count[BMCI_NOW];
    BMCI_TRY(get_slots(in, population, seen, slots, count));
    bmci_grid_free(&population->grid);
    BMCI_TRY(bmci_grid_create(store, layout, &population->grid, in->error));
    for (int64_t i = 0; i < count; i++) {
        /* A bin grows at its end, and a linked list at its start. */
        bmci_particle_record *record =
            &population->records[slots[layout->dense ? i : count - 1 - i]];
        if (record->particle.species == BMCI_NONE)
            return bmci_damaged(in, "a free slot in a cell");
        BMCI_TRY(bmci_grid_reserve(store, &population->grid, &record->particle, 1, in->error));
        bmci_grid_enter(store, store->box.dimension, record);
    }
    return BMC_OK;
}

bmc_status bmci_load_grid(bmci_cursor *in, bmc_store *store)
{
    const bmci_population *population = &store->population;
    int64_t words[LAYOUT_WORDS];
    bmci_layout layout;
    for (int i = 0; i < LAYOUT_WORDS; i++)
        words[i] = bmci_get_word(in);
    memcpy(&layout, words, sizeof layout);
    /* The reach may have grown, by another action or a histogram of the same store. */
    if (!bmci_is_sound(in) || !bmci_layout_suits(store, &layout))
        return in->error->status;
    bool *seen = calloc(population->used + 1, sizeof *seen);
    int32_t *slots = calloc(population->count[BMCI_NOW] + 1, sizeof *slots);
    const bmc_status status = seen && slots ? enter_in_order(in, store, &layout, seen, slots)
                                            : bmci_out_of_memory(in->error, "loading a checkpoint");
    free(seen);
    free(slots);
    return status == BMC_OK ? bmci_section_end(in) : status;
}
