#include "spectrum.h"
#include "term.h"

enum {
    LARGEST_STRUCT = 4096
};

static const double LIGHTEST_MASS = 1e-100, HEAVIEST_MASS = 1e100;

static bmc_status check_size(uint64_t size, const char *what, bmc_error *error)
{
    BMCI_REQUIRE(size >= sizeof size && size <= LARGEST_STRUCT && size % sizeof size == 0, error,
                 "%s has size %" PRIu64 ", which must be the sizeof its struct", what, size);
    return BMC_OK;
}

/* Copies what it can even on failure, so that the caller's data can still be destroyed. */
static bmc_status read_vtable(const bmc_overlap_vtable *theirs, bmc_overlap_vtable *ours,
                              bmc_error *error)
{
    BMCI_REQUIRE(theirs, error, "bmc_quark_create: vtable is NULL");
    BMCI_TRY(check_size(theirs->size, "vtable", error));
    memcpy(ours, theirs, BMCI_MIN(sizeof *ours, theirs->size));
    for (size_t i = sizeof *ours; i < theirs->size; i++)
        if (((const char *)theirs)[i] != 0)
            return bmci_fail(error, BMC_ERROR_VERSION,
                             "vtable sets members that libbmc-quark " BMC_VERSION " does not have");
    BMCI_REQUIRE(ours->evaluate, error, "an overlap needs the callback evaluate");
    return BMC_OK;
}

static bmc_status check_model(int32_t instanton, int32_t anti_instanton, int32_t flavours,
                              const double *masses, bmc_error *error)
{
    BMCI_REQUIRE(instanton >= 0 && anti_instanton >= 0 && instanton != anti_instanton, error,
                 "the determinant needs two different species, not %d and %d", instanton,
                 anti_instanton);
    BMCI_REQUIRE(flavours >= 0, error, "there cannot be %d flavours", flavours);
    BMCI_REQUIRE(masses || flavours == 0, error, "bmc_quark_create: masses is NULL");
    for (int32_t i = 0; i < flavours; i++)
        BMCI_REQUIRE(masses[i] >= LIGHTEST_MASS && masses[i] <= HEAVIEST_MASS, error,
                     "the mass of flavour %d is %g, outside %g to %g", i, masses[i], LIGHTEST_MASS,
                     HEAVIEST_MASS);
    return BMC_OK;
}

static int by_mass(const void *first, const void *second)
{
    const double a = ((const bmci_inverse *)first)->mass, b = ((const bmci_inverse *)second)->mass;
    return (a > b) - (a < b);
}

/* One inverse for each distinct mass, the lightest first. */
static void share_masses(bmc_quark *quark, int32_t flavours, const double *masses)
{
    bmci_inverse *inverses = quark->inverses;
    for (int32_t i = 0; i < flavours; i++)
        inverses[i].mass = masses[i];
    qsort(inverses, flavours, sizeof *inverses, by_mass);
    for (int32_t i = 0; i < flavours; i++) {
        if (i == 0 || inverses[i].mass != inverses[quark->mass_count - 1].mass)
            inverses[quark->mass_count++].mass = inverses[i].mass;
        inverses[quark->mass_count - 1].flavours++;
    }
}

void bmc_quark_destroy(bmc_quark *quark)
{
    if (!quark || !bmci_release(&quark->references))
        return;
    if (quark->overlap.vtable.destroy)
        quark->overlap.vtable.destroy(quark->overlap.data);
    for (int32_t i = 0; i < quark->mass_count; i++)
        bmci_inverse_free(&quark->inverses[i]);
    bmci_table_free(&quark->table);
    free(quark->steps);
    free(quark);
}

static void release_term(void *data)
{
    bmc_quark_destroy(data);
}

static bmc_status add_term(bmc_action *action, bmc_quark *quark, bmc_error *error)
{
    const bmc_term_vtable term = {.size = sizeof term,
                                  .name = "quark determinant",
                                  .total = bmci_quark_total,
                                  .propose = bmci_quark_propose,
                                  .accept = bmci_quark_accept,
                                  .reject = bmci_quark_reject,
                                  .reset = bmci_quark_reset,
                                  .persist = bmci_quark_persist,
                                  .destroy = release_term};
    bmci_retain(&quark->references);
    return bmc_action_add_term(action, &term, quark, NULL, error);
}

/* One allocation holds the handle, its inverses and the overlap's name. */
static bmc_quark *allocate(const bmci_overlap *overlap, int32_t flavours)
{
    const char *name = overlap->vtable.name ? overlap->vtable.name : "unnamed";
    const size_t name_size = strlen(name) + 1;
    bmc_quark *quark = calloc(1, sizeof *quark + flavours * sizeof(bmci_inverse) + name_size);
    if (!quark)
        return NULL;
    quark->overlap = *overlap;
    quark->overlap.kernels = bmci_quark_kernels(overlap->vtable.is_complex != 0);
    quark->overlap.vtable.name = memcpy(quark->inverses + flavours, name, name_size);
    return quark;
}

static bmc_status check_handles(const bmc_action *action, bmc_quark **quark, bmc_error *error)
{
    BMCI_TRY(bmci_status(error));
    BMCI_REQUIRE(action && quark, error, "bmc_quark_create: %s is NULL",
                 action ? "quark" : "action");
    return BMC_OK;
}

bmc_status bmc_quark_create(bmc_action *action, int32_t instanton, int32_t anti_instanton,
                            int32_t flavours, const double *masses,
                            const bmc_overlap_vtable *vtable, void *data, bmc_quark **quark,
                            bmc_error *error)
{
    bmci_overlap overlap = {.species = {instanton, anti_instanton}, .data = data};
    if (quark)
        *quark = NULL;
    bmc_status status = check_handles(action, quark, error);
    const bmc_status vtable_status = read_vtable(vtable, &overlap.vtable, error);
    if (status == BMC_OK)
        status = vtable_status;
    if (status == BMC_OK)
        status = check_model(instanton, anti_instanton, flavours, masses, error);
    BMCI_TRY(bmci_adopted(status, overlap.vtable.destroy, data));

    bmc_quark *created = allocate(&overlap, flavours);
    if (!created)
        return bmci_adopted(bmci_out_of_memory(error, "the determinant"), overlap.vtable.destroy,
                            data);
    share_masses(created, flavours, masses);
    status = flavours > 0 ? add_term(action, created, error) : BMC_OK;
    if (status == BMC_OK)
        *quark = created;
    else
        bmc_quark_destroy(created);
    return status;
}

bmc_status bmc_quark_singular_values(const bmc_quark *quark, const bmc_store *store,
                                     int64_t capacity, double *values, int64_t *count,
                                     bmc_error *error)
{
    BMCI_ENTER(quark, error);
    BMCI_NOT_NULL(store, error);
    int64_t counts[SIDES];
    BMCI_TRY(bmci_table_census(&quark->overlap, store, counts, error));
    const int64_t needed = BMCI_MIN(counts[INSTANTONS], counts[ANTI_INSTANTONS]);
    if (count)
        *count = needed;
    if (!values)
        return BMC_OK;
    BMCI_REQUIRE(capacity >= needed, error,
                 "there are %" PRId64 " singular values, and room for only %" PRId64, needed,
                 capacity);
    bmci_spectrum spectrum = {0};
    const bmc_status status = bmci_spectrum_of_store(&quark->overlap, store, &spectrum, error);
    if (status == BMC_OK)
        memcpy(values, spectrum.values, needed * sizeof *values);
    free(spectrum.values);
    return status;
}

bmc_status bmc_quark_describe(const bmc_quark *quark, bmc_quark_info *info, bmc_error *error)
{
    BMCI_ENTER(quark, error);
    BMCI_NOT_NULL(info, error);
    const uint64_t size = info->size;
    BMCI_TRY(check_size(size, "info", error));
    memset(info, 0, size);
    memcpy(info, &quark->info, BMCI_MIN(size, sizeof *info));
    info->size = size;
    return BMC_OK;
}
