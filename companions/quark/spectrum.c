#include "spectrum.h"

#include <lapacke.h>

/* Copies T without its holes. */
static void gather(const bmci_table *table, double *matrix)
{
    const int64_t width = table->overlap->kernels.width, length = side_length(table, INSTANTONS);
    for (int64_t column = 0; column < table->span[ANTI_INSTANTONS]; column++) {
        if (!is_shown(table, (bmci_place){ANTI_INSTANTONS, column}))
            continue;
        for (int64_t i = 0; i < length; i += width)
            if (table->mask[i] != 0) {
                memcpy(matrix, table->values + column * table->stride + i, width * sizeof(double));
                matrix += width;
            }
    }
}

/* The workspace is ours, since LAPACKE prints when it cannot allocate its own. */
static bmc_status decompose(const bmci_table *table, double *values, bmc_error *error)
{
    enum {
        BLOCK = 64 /* no smaller than LAPACK's own blocks */
    };
    const int64_t width = table->overlap->kernels.width;
    const lapack_int rows = (lapack_int)table->count[INSTANTONS];
    const lapack_int columns = (lapack_int)table->count[ANTI_INSTANTONS];
    const lapack_int work_count = 2 * BLOCK * (rows + columns);
    const int64_t entries = round_to_grain((int64_t)rows * columns * width);
    double *matrix = bmci_quark_allocate(entries + work_count * (width + 1), sizeof(double));
    if (!matrix)
        return bmci_out_of_memory(error, "the singular values of T");
    gather(table, matrix);

    double *work = matrix + entries, *real_work = work + work_count * width;
    const lapack_int info =
        width == 1
            ? LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'N', 'N', rows, columns, matrix, rows, values,
                                  NULL, 1, NULL, 1, work, work_count)
            : LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'N', 'N', rows, columns,
                                  (lapack_complex_double *)matrix, rows, values, NULL, 1, NULL, 1,
                                  (lapack_complex_double *)work, work_count, real_work);
    free(matrix);
    if (info != 0 || !isfinite(values[0]))
        return bmci_fail(error, BMC_ERROR_CHECK,
                         "LAPACK found no singular values for %d by %d overlaps (info %d)",
                         (int)rows, (int)columns, (int)info);
    return BMC_OK;
}

bmc_status bmci_spectrum_of_table(const bmci_table *table, bmci_spectrum *spectrum,
                                  bmc_error *error)
{
    spectrum->count = BMCI_MIN(table->count[INSTANTONS], table->count[ANTI_INSTANTONS]);
    spectrum->values = bmci_quark_allocate(spectrum->count, sizeof(double));
    if (!spectrum->values)
        return bmci_out_of_memory(error, "the singular values of T");
    return spectrum->count > 0 ? decompose(table, spectrum->values, error) : BMC_OK;
}

static bmc_status fill(bmci_table *table, const bmc_store *store, const int64_t *counts,
                       bmc_error *error)
{
    for (int32_t side = 0; side < SIDES; side++)
        for (int64_t index = 0; index < counts[side]; index++) {
            const bmci_place place = {side, index};
            const bmc_particle *particle =
                bmc_store_particle(store, table->overlap->species[side], index);
            BMCI_TRY(bmci_table_enter(table, place, particle, error));
            bmci_table_flip(table, place);
        }
    return BMC_OK;
}

bmc_status bmci_spectrum_of_store(const bmci_overlap *overlap, const bmc_store *store,
                                  bmci_spectrum *spectrum, bmc_error *error)
{
    int64_t counts[SIDES];
    BMCI_TRY(bmci_table_census(overlap, store, counts, error));
    bmci_table table;
    bmc_status status = bmci_table_create(&table, overlap, store, counts, error);
    if (status == BMC_OK)
        status = fill(&table, store, counts, error);
    if (status == BMC_OK)
        status = bmci_spectrum_of_table(&table, spectrum, error);
    bmci_table_free(&table);
    return status;
}

double bmci_spectrum_log_determinant(const bmci_spectrum *spectrum, double mass)
{
    double sum = 0;
    for (int64_t i = spectrum->count - 1; i >= 0; i--) {
        const double value = spectrum->values[i], x = value / mass;
        /* The second form cannot overflow. */
        sum += x < 1e100 ? log1p(x * x) : 2 * (log(value) - log(mass));
    }
    return sum;
}
