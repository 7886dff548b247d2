/* The running state is saved whole. Rebuilding it on loading would change its rounding, and
 * rebuilding it on saving too would make a run depend on when it was saved. */
#include "term.h"

/* Saved and fresh overlaps may differ by this much, relative to their size or to the mass. */
static const double OVERLAP_TOLERANCE = 1e-6;

static bmc_status persist_parameters(const bmc_quark *quark, bmc_archive *archive, bmc_error *error)
{
    const bmci_overlap *overlap = &quark->overlap;
    BMCI_TRY(bmc_archive_parameter(archive, "the instantons' species", overlap->species[0], error));
    BMCI_TRY(
        bmc_archive_parameter(archive, "the anti-instantons' species", overlap->species[1], error));
    BMCI_TRY(bmc_archive_parameter(archive, "is_complex", overlap->kernels.width - 1, error));
    BMCI_TRY(bmc_archive_parameter(archive, "the number of masses", quark->mass_count, error));
    for (int32_t i = 0; i < quark->mass_count; i++) {
        const bmci_inverse *inverse = &quark->inverses[i];
        BMCI_TRY(bmc_archive_parameter(archive, "a quark mass", inverse->mass, error));
        BMCI_TRY(
            bmc_archive_parameter(archive, "the flavours of a mass", inverse->flavours, error));
    }
    return BMC_OK;
}

static bmc_status persist_counters(bmc_quark *quark, bmc_archive *archive, bmc_error *error)
{
    bmc_quark_info *info = &quark->info;
    int64_t *const counters[] = {&quark->age, &info->trials, &info->checked, &info->afresh,
                                 &info->rebuilds};
    for (size_t i = 0; i < sizeof counters / sizeof *counters; i++)
        BMCI_TRY(bmc_archive_integers(archive, 1, counters[i], error));
    BMCI_TRY(bmc_archive_reals(archive, 1, &info->action, error));
    return bmc_archive_reals(archive, 1, &info->drift, error);
}

static bmc_status refuse_layout(bmc_error *error)
{
    return bmci_fail(error, BMC_ERROR_CORRUPT,
                     "the saved rows and columns of T are not those of the store's particles");
}

/* Sizes the table as it was saved, within what the store's particles can have called for. */
static bmc_status persist_layout(bmc_quark *quark, bmc_archive *archive, bmc_error *error)
{
    int64_t capacity[SIDES], span[SIDES];
    memcpy(capacity, quark->table.capacity, sizeof capacity);
    memcpy(span, quark->table.span, sizeof span);
    BMCI_TRY(bmc_archive_integers(archive, SIDES, capacity, error));
    BMCI_TRY(bmc_archive_integers(archive, SIDES, span, error));
    if (!bmc_archive_is_loading(archive))
        return BMC_OK;
    for (int32_t side = 0; side < SIDES; side++)
        if (span[side] < 0 || span[side] > capacity[side] || span[side] % GRAIN != 0 ||
            capacity[side] > room_for(2 * (int64_t)MAX_PARTICLES))
            return refuse_layout(error);
    BMCI_TRY(bmci_quark_clear(quark, capacity, error));
    memcpy(quark->table.span, span, sizeof span);
    return BMC_OK;
}

/* Each of the store's particles goes back to its place, with fresh overlaps. */
static bmc_status persist_places(bmc_quark *quark, int32_t side, bmc_archive *archive,
                                 bmc_error *error)
{
    bmci_table *table = &quark->table;
    const int32_t species = quark->overlap.species[side];
    const int64_t count = bmc_store_count(quark->store, species);
    BMCI_TRY(bmc_archive_parameter(archive, "a number of particles", (double)count, error));
    for (int64_t i = 0; i < count; i++) {
        const bmc_particle *particle = bmc_store_particle(quark->store, species, i);
        bmci_place place = bmci_table_find(table, side, particle->slot);
        BMCI_TRY(bmc_archive_integers(archive, 1, &place.index, error));
        if (!bmc_archive_is_loading(archive))
            continue;
        if (place.index < 0 || place.index >= table->span[side] || is_shown(table, place))
            return refuse_layout(error);
        BMCI_TRY(bmci_table_enter(table, place, particle, error));
        bmci_table_flip(table, place);
    }
    return BMC_OK;
}

/* A callback's last bits may depend on its batches, so the saved overlaps replace the fresh ones.
 * Comparing the two shows whether the callback is still the same. */
static bmc_status persist_column(bmc_quark *quark, int64_t column, bmc_archive *archive,
                                 bmc_error *error)
{
    bmci_table *table = &quark->table;
    const int64_t length = side_length(table, INSTANTONS);
    double *values = table->values + column * table->stride, *saved = table->coupling;
    quark->overlap.kernels.filter(length, 1, values, table->mask, saved);
    BMCI_TRY(bmc_archive_reals(archive, length, saved, error));
    if (!bmc_archive_is_loading(archive))
        return BMC_OK;
    for (int64_t i = 0; i < length; i++) {
        const double size = fabs(saved[i]) + quark->inverses[0].mass;
        if (!(fabs(saved[i] - values[i]) <= OVERLAP_TOLERANCE * size))
            return bmci_fail(error, BMC_ERROR_MISMATCH,
                             "different parameters: overlap '%s' was saved as %.16g for a pair, "
                             "and is now %.16g",
                             quark->overlap.vtable.name, saved[i], values[i]);
        values[i] = saved[i];
    }
    return BMC_OK;
}

static bmc_status persist_matrices(bmc_quark *quark, bmc_archive *archive, bmc_error *error)
{
    BMCI_TRY(persist_layout(quark, archive, error));
    for (int32_t side = 0; side < SIDES; side++)
        BMCI_TRY(persist_places(quark, side, archive, error));
    for (int64_t column = 0; column < quark->table.span[ANTI_INSTANTONS]; column++)
        if (is_shown(&quark->table, (bmci_place){ANTI_INSTANTONS, column}))
            BMCI_TRY(persist_column(quark, column, archive, error));
    for (int32_t i = 0; i < quark->mass_count; i++)
        BMCI_TRY(bmci_inverse_persist(&quark->inverses[i], archive, error));
    return BMC_OK;
}

bmc_status bmci_quark_persist(void *data, bmc_archive *archive, bmc_error *error)
{
    bmc_quark *quark = data;
    int64_t flags[] = {quark->ready, quark->exact};
    BMCI_TRY(persist_parameters(quark, archive, error));
    BMCI_TRY(bmc_archive_integers(archive, 2, flags, error));
    /* If loading fails half-way, the next trial rebuilds everything. */
    if (bmc_archive_is_loading(archive))
        quark->ready = false;
    BMCI_TRY(persist_counters(quark, archive, error));
    if (flags[0])
        BMCI_TRY(persist_matrices(quark, archive, error));
    quark->ready = flags[0] != 0;
    quark->exact = flags[1] != 0;
    return BMC_OK;
}
