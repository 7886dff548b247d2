/* A potential that looks another one up in a table, and asks it wherever the table falls short. */
#include "action/table.h"

enum {
    COARSEST_SHIFT = BMCI_MANTISSA_BITS - 5, /* 32 cells as r² doubles */
    CHECK_SHIFT = BMCI_MANTISSA_BITS - 12,   /* checks are at most this far apart in the bits */
    FEWEST_CHECKS = 16,                      /* intervals between checks in a cell */
    MOST_CHECKS = 1 << (COARSEST_SHIFT - CHECK_SHIFT),
    NODES = BMCI_TABLE_TERMS,
    MOST_CELLS = 1 << 16,
    MISSES_PER_CALL = 64
};

#define DEFAULT_TOLERANCE 1e-8
#define DEFAULT_RANGE 64 /* max_radius over min_radius */
/* Shares of the range of r that may be left to the original: aimed for, and put up with. */
#define WANTED_GAPS 0.002
#define ALLOWED_GAPS 0.05

typedef struct tabulated {
    bmci_table table;
    void *storage; /* holds the table's cells, which are aligned within it */
} tabulated;

typedef struct table_request {
    const char *name;
    double min_radius, max_radius, tolerance;
    double allowed_gaps;
} table_request;

bmc_status bmci_table_fill_misses(const bmci_table *table, int64_t count, const double *r2,
                                  double *actions, bmc_error *error)
{
    for (int64_t next = 0; next < count;) {
        int64_t places[MISSES_PER_CALL], misses = 0;
        double missed_r2[MISSES_PER_CALL], answers[MISSES_PER_CALL];
        for (; next < count && misses < MISSES_PER_CALL; next++)
            if (isnan(actions[next])) {
                places[misses] = next;
                missed_r2[misses++] = r2[next];
            }
        if (misses > 0)
            BMCI_TRY(bmc_potential_evaluate(table->original, misses, missed_r2, answers, error));
        for (int64_t i = 0; i < misses; i++)
            actions[places[i]] = answers[i];
    }
    return BMC_OK;
}

static double tail(void *data, int32_t dimension)
{
    return bmc_potential_tail(((const tabulated *)data)->table.original, dimension);
}

static void destroy(void *data)
{
    tabulated *self = data;
    bmc_potential_destroy(self->table.original);
    free(self->storage);
    free(self);
}

/* The polynomial through the nodes, by divided differences. */
static bmci_polynomial interpolate(const double *places, const double *actions)
{
    if (actions[0] == INFINITY)
        return (bmci_polynomial){{INFINITY}};
    bmci_polynomial polynomial;
    memcpy(polynomial.terms, actions, sizeof polynomial.terms);
    for (int order = 1; order < NODES; order++)
        for (int i = NODES - 1; i >= order; i--)
            polynomial.terms[i] =
                (polynomial.terms[i] - polynomial.terms[i - 1]) / (places[i] - places[i - order]);
    for (int node = NODES - 2; node >= 0; node--)
        for (int i = node; i < NODES - 1; i++)
            polynomial.terms[i] -= places[node] * polynomial.terms[i + 1];
    return polynomial;
}

/* Half the tolerance is kept for what lies between the checks. */
static bool passes_check(double fitted, double action, double tolerance)
{
    if (action == INFINITY)
        return fitted == INFINITY;
    return fabs(fitted - action) <= tolerance / 2 * BMCI_MAX(1, fabs(action));
}

/* Fits the cell whose r² runs from the bits `low` to `high`, and marks it if the fit is no good. */
static bmc_status fit_cell(const tabulated *self, int64_t low, int64_t high, double tolerance,
                           bmci_polynomial *cell, bmc_error *error)
{
    static const double chebyshev[NODES] = {0.00961, 0.08427, 0.22221, 0.40245,
                                            0.59755, 0.77779, 0.91573, 0.99039};
    const int32_t shift = self->table.shift;
    const int checks = BMCI_MAX(FEWEST_CHECKS, 1 << BMCI_MAX(shift - CHECK_SHIFT, 0));
    const int count = NODES + checks + 1;
    double r2[NODES + MOST_CHECKS + 1], actions[NODES + MOST_CHECKS + 1], places[NODES];
    for (int i = 0; i < NODES; i++) {
        r2[i] = bmci_from_bits(low + (int64_t)(chebyshev[i] * (double)(high - low)));
        places[i] = bmci_table_place(shift, r2[i]);
    }
    for (int i = 0; i <= checks; i++)
        r2[NODES + i] = bmci_from_bits(low + (high - low) * i / checks);
    BMCI_TRY(bmc_potential_evaluate(self->table.original, count, r2, actions, error));
    *cell = interpolate(places, actions);
    for (int i = 0; i < count; i++)
        if (!passes_check(bmci_polynomial_at(cell, bmci_table_place(shift, r2[i])), actions[i],
                          tolerance))
            *cell = (bmci_polynomial){{NAN}};
    return BMC_OK;
}

/* Takes the cells that lie wholly between the radii, and one that the cutoff ends early. */
static void lay_out(bmci_table *table, const table_request *request, int32_t shift)
{
    const double max2 = request->max_radius * request->max_radius;
    const int64_t round_up = (INT64_C(1) << shift) - 1;
    const int64_t first =
        (bmci_bits_of(request->min_radius * request->min_radius) + round_up) >> shift;
    const int64_t end = (bmci_bits_of(max2) + (max2 == table->cutoff2 ? round_up : 0)) >> shift;
    table->shift = shift;
    table->first = (uint64_t)first;
    table->count = (uint64_t)BMCI_MAX(end - first, 0);
}

/* Fits all cells. Gives the share of the range that they leave as `gaps`, and the last gap. */
static bmc_status fit_cells(tabulated *self, const table_request *request, double *gaps,
                            double *last_gap, bmc_error *error)
{
    bmci_table *table = &self->table;
    BMCI_TRY(
        bmci_resize(&self->storage, (int64_t)table->count + 2, sizeof(bmci_polynomial), error));
    table->cells = (bmci_polynomial *)((char *)self->storage + (-(uintptr_t)self->storage &
                                                                (_Alignof(bmci_polynomial) - 1)));
    table->cells[table->count] = (bmci_polynomial){{NAN}};
    double covered = 0;
    for (uint64_t cell = 0; cell < table->count; cell++) {
        const int64_t low = (int64_t)((table->first + cell) << table->shift);
        const int64_t end =
            BMCI_MIN(low + (INT64_C(1) << table->shift), bmci_bits_of(table->cutoff2));
        BMCI_TRY(fit_cell(self, low, end - 1, request->tolerance, &table->cells[cell], error));
        if (isnan(table->cells[cell].terms[0]))
            *last_gap = sqrt(bmci_from_bits(low));
        else
            covered += sqrt(bmci_from_bits(end)) - sqrt(bmci_from_bits(low));
    }
    *gaps = 1 - covered / (request->max_radius - request->min_radius);
    return BMC_OK;
}

/* Halves the cells until the gaps are few: those at steps shrink, and the others close. */
static bmc_status build(tabulated *self, const table_request *request, bmc_error *error)
{
    double gaps = 1, last_gap = request->max_radius;
    for (int32_t shift = COARSEST_SHIFT; gaps > WANTED_GAPS; shift--) {
        bmci_table finer = self->table;
        lay_out(&finer, request, shift);
        if (finer.count > MOST_CELLS)
            break;
        self->table = finer;
        BMCI_TRY(fit_cells(self, request, &gaps, &last_gap, error));
    }
    if (gaps > request->allowed_gaps)
        return bmci_fail(error, BMC_ERROR_LIMIT,
                         "the largest table misses a tolerance of %g on %.0f%% of the range from "
                         "%g to %g, as at r = %g: raise the tolerance, or narrow the range",
                         request->tolerance, 100 * gaps, request->min_radius, request->max_radius,
                         last_gap);
    return BMC_OK;
}

static bmc_status tabulate(bmc_potential *original, const table_request *request,
                           bmc_potential **potential, bmc_error *error)
{
    const double cutoff = bmc_potential_cutoff(original);
    const tabulated empty = {.table.cutoff2 = cutoff * cutoff};
    tabulated *self = bmci_duplicate(&empty, sizeof empty);
    if (!self)
        return bmci_out_of_memory(error, "a tabulated potential");
    /* A sum of one is the public way to keep a reference. */
    bmc_status status = bmc_potential_create_sum(1, &original, &self->table.original, error);
    if (status == BMC_OK)
        status = build(self, request, error);
    BMCI_TRY(bmci_adopted(status, destroy, self));
    const bmc_potential_vtable vtable = {.size = sizeof vtable,
                                         .name = request->name,
                                         .cutoff = cutoff,
                                         .radial = bmci_choose_table_kernel(),
                                         .tail = tail,
                                         .destroy = destroy};
    return bmc_potential_create(&vtable, self, potential, error);
}

bmc_status bmci_tabulate_where_smooth(bmc_potential *original, const char *name, double tolerance,
                                      bmc_potential **potential, bmc_error *error)
{
    const double cutoff = bmc_potential_cutoff(original);
    const table_request request = {name, cutoff / DEFAULT_RANGE, cutoff, tolerance, INFINITY};
    return tabulate(original, &request, potential, error);
}

bmc_status bmc_potential_create_tabulated(bmc_potential *original, double min_radius,
                                          double max_radius, double tolerance,
                                          bmc_potential **potential, bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_NOT_NULL(original, error);
    const double cutoff = bmc_potential_cutoff(original);
    BMCI_REQUIRE(max_radius != 0 || isfinite(cutoff), error,
                 "the potential has no cutoff, so its table needs a max_radius");
    table_request request = {.name = "tabulated", .allowed_gaps = ALLOWED_GAPS};
    request.max_radius = max_radius == 0 || max_radius > cutoff ? cutoff : max_radius;
    request.min_radius = min_radius == 0 ? request.max_radius / DEFAULT_RANGE : min_radius;
    request.tolerance = tolerance == 0 ? DEFAULT_TOLERANCE : tolerance;
    BMCI_REQUIRE(request.max_radius >= 1e-100 && request.max_radius <= 1e100, error,
                 "a table's max_radius is from 1e-100 to 1e100, not %g", request.max_radius);
    const double ratio = request.min_radius / request.max_radius;
    BMCI_REQUIRE(ratio >= 0.999e-6 && ratio <= 1 - 1e-6, error,
                 "a table that ends at %g needs a min_radius below that and at least 1e-6 of it, "
                 "not %g",
                 request.max_radius, min_radius);
    BMCI_REQUIRE(request.tolerance >= 1e-13 && request.tolerance <= 0.1, error,
                 "a table's tolerance is from 1e-13 to 0.1, not %g", tolerance);
    return tabulate(original, &request, potential, error);
}
