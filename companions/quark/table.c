#include "table.h"

bmc_status bmci_table_census(const bmci_overlap *overlap, const bmc_store *store, int64_t *counts,
                             bmc_error *error)
{
    const int32_t known = bmc_store_species_count(store);
    for (int32_t side = 0; side < SIDES; side++) {
        BMCI_REQUIRE(overlap->species[side] < known, error,
                     "the determinant is for species %d, but the store has only %d species",
                     overlap->species[side], known);
        counts[side] = bmc_store_count(store, overlap->species[side]);
    }
    if (counts[INSTANTONS] + counts[ANTI_INSTANTONS] > MAX_PARTICLES)
        return bmci_fail(error, BMC_ERROR_LIMIT,
                         "the determinant takes up to %d particles, and the store has %" PRId64,
                         MAX_PARTICLES, counts[INSTANTONS] + counts[ANTI_INSTANTONS]);
    return BMC_OK;
}

bmc_status bmci_table_create(bmci_table *table, const bmci_overlap *overlap, const bmc_store *store,
                             const int64_t *room, bmc_error *error)
{
    const int64_t rows = round_to_grain(room[INSTANTONS]), width = overlap->kernels.width;
    const int64_t columns = round_to_grain(room[ANTI_INSTANTONS]);
    const int64_t places = rows + columns, longest = BMCI_MAX(rows, columns);
    *table = (bmci_table){.overlap = overlap,
                          .attribute_width = bmc_store_attribute_width(store),
                          .capacity = {rows, columns},
                          .stride = padded_stride(rows * width)};
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++)
        table->box[axis] = bmc_store_side(store, axis);

    table->particles = bmci_quark_allocate(places, sizeof(bmc_particle));
    table->attributes = bmci_quark_allocate(places * table->attribute_width, sizeof(double));
    table->mask = bmci_quark_allocate(places * width, sizeof(double));
    table->values = bmci_quark_allocate(columns * table->stride, sizeof(double));
    table->coupling = bmci_quark_allocate(longest * width, sizeof(double));
    table->separations = bmci_quark_allocate(longest * BMC_MAX_DIMENSION, sizeof(double));
    table->results = bmci_quark_allocate(longest * width, sizeof(double));
    for (int32_t side = 0; side < SIDES; side++)
        table->batch[side] = bmci_quark_allocate(longest, sizeof(void *));
    if (!table->particles || !table->attributes || !table->mask || !table->values ||
        !table->coupling || !table->separations || !table->results || !table->batch[INSTANTONS] ||
        !table->batch[ANTI_INSTANTONS])
        return bmci_fail(error, BMC_ERROR_MEMORY,
                         "out of memory for %" PRId64 " by %" PRId64 " overlaps", rows, columns);
    for (int64_t i = 0; i < places; i++)
        table->particles[i].slot = NO_SLOT;
    return BMC_OK;
}

void bmci_table_free(bmci_table *table)
{
    free(table->particles);
    free(table->attributes);
    free(table->mask);
    free(table->values);
    free(table->coupling);
    free(table->separations);
    free(table->results);
    for (int32_t side = 0; side < SIDES; side++)
        free(table->batch[side]);
    *table = (bmci_table){0};
}

bmci_place bmci_table_find(const bmci_table *table, int32_t side, int32_t slot)
{
    const bmc_particle *particles = table->particles + position_of(table, (bmci_place){side, 0});
    for (int64_t index = 0; index < table->capacity[side]; index++)
        if (particles[index].slot == slot)
            return (bmci_place){side, index};
    return (bmci_place){side, -1};
}

/* Pairs a newcomer with each particle that is shown on the other side. */
static void list_pairs(bmci_table *table, int32_t side, const bmc_particle *newcomer)
{
    const int32_t other = 1 - side;
    const int64_t width = table->overlap->kernels.width, span = table->span[other];
    const bmc_particle *particles = table->particles + position_of(table, (bmci_place){other, 0});
    const bmc_particle **same = table->batch[side], **partners = table->batch[other];
    const double *mask = table->mask + side_start(table, other);
    int64_t count = 0;
    for (int64_t index = 0; index < span; index++)
        if (mask[index * width] != 0)
            partners[count++] = particles + index;
    for (int64_t i = 0; i < count; i++)
        same[i] = newcomer;
}

static bmc_status refuse_non_finite(const bmci_table *table, int64_t count, bmc_error *error)
{
    const int64_t width = table->overlap->kernels.width;
    for (int64_t i = 0; i < count * width; i++)
        if (!isfinite(table->results[i]))
            return bmci_fail(
                error, BMC_ERROR_CALLBACK,
                "overlap '%s' gave %g, or nothing, for the particles in slots %d and %d",
                table->overlap->vtable.name, table->results[i],
                table->batch[INSTANTONS][i / width]->slot,
                table->batch[ANTI_INSTANTONS][i / width]->slot);
    return BMC_OK;
}

static bmc_status evaluate_pairs(bmci_table *table, int64_t count, bmc_error *error)
{
    const bmci_overlap *overlap = table->overlap;
    const int64_t filled = count * overlap->kernels.width, padded = round_to_grain(filled);
    double *results = table->results;
    overlap->kernels.separate(count, table->batch[INSTANTONS], table->batch[ANTI_INSTANTONS],
                              table->box, table->separations);
    /* All bits set is a NaN, which gives away a result that the callback leaves out. */
    memset(results, 0xff, filled * sizeof(double));
    memset(results + filled, 0, (padded - filled) * sizeof(double));

    bmc_error cause;
    bmc_error_clear(&cause);
    const bmc_status status = overlap->vtable.evaluate(
        overlap->data, count, table->batch[INSTANTONS], table->batch[ANTI_INSTANTONS],
        table->separations, results, &cause);
    if (cause.status != BMC_OK)
        return bmci_fail(error, cause.status, "overlap '%s': %s", overlap->vtable.name,
                         cause.message);
    if (status == BMC_STOP)
        return BMC_STOP;
    if (status != BMC_OK)
        return bmci_fail(error, BMC_ERROR_CALLBACK, "overlap '%s' failed with status %d",
                         overlap->vtable.name, status);
    return isfinite(overlap->kernels.dot(padded, results, results))
               ? BMC_OK
               : refuse_non_finite(table, count, error);
}

/* Spreads the results over the newcomer's row or column of T, and over `coupling`. */
BMCI_INLINE void keep_results(bmci_table *table, bmci_place place, int64_t width)
{
    const int32_t other = 1 - place.side;
    const bool is_row = place.side == INSTANTONS;
    const int64_t step = is_row ? table->stride : width, span = table->span[other];
    const double *mask = table->mask + side_start(table, other), *result = table->results;
    double *values = table->values + place.index * (is_row ? width : table->stride);
    double *coupling = table->coupling;
    for (int64_t index = 0; index < span; index++)
        for (int64_t part = 0; part < width; part++) {
            const double value = mask[index * width] != 0 ? *result++ : 0;
            values[index * step + part] = value;
            coupling[index * width + part] = is_row && part == 1 ? -value : value;
        }
}

bmc_status bmci_table_enter(bmci_table *table, bmci_place place, const bmc_particle *particle,
                            bmc_error *error)
{
    const int64_t position = position_of(table, place), partners = table->count[1 - place.side];
    if (partners > 0) {
        list_pairs(table, place.side, particle);
        BMCI_TRY(evaluate_pairs(table, partners, error));
    }
    if (table->overlap->kernels.width == 1)
        keep_results(table, place, 1);
    else
        keep_results(table, place, 2);

    bmc_particle *copy = table->particles + position;
    *copy = *particle;
    if (table->attribute_width > 0)
        copy->attributes = memcpy(table->attributes + position * table->attribute_width,
                                  particle->attributes, table->attribute_width * sizeof(double));
    table->span[place.side] = BMCI_MAX(table->span[place.side], round_to_grain(place.index + 1));
    return BMC_OK;
}

void bmci_table_flip(bmci_table *table, bmci_place place)
{
    const int64_t width = table->overlap->kernels.width;
    const bool shown = !is_shown(table, place);
    for (int64_t part = 0; part < width; part++)
        table->mask[position_of(table, place) * width + part] = shown;
    table->count[place.side] += shown ? 1 : -1;
}

void bmci_table_sweep(bmci_table *table, bmci_place place)
{
    if (!is_shown(table, place))
        table->particles[position_of(table, place)].slot = NO_SLOT;
}

int64_t bmci_table_least_span(const bmci_table *table, int32_t side)
{
    int64_t end = table->span[side];
    while (end > 0 && !is_shown(table, (bmci_place){side, end - 1}))
        end--;
    return round_to_grain(end);
}
