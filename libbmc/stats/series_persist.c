/* Saving and loading a series. */
#include "stats/series.h"

static bmc_status transfer(bmc_series *series, bmc_archive *archive, bmc_error *error)
{
    const int64_t columns = series->columns;
    BMCI_TRY(bmc_archive_parameter(archive, "the number of columns", series->columns, error));
    BMCI_TRY(bmc_archive_parameter(archive, "the number of bins", BMCI_BINS, error));
    BMCI_TRY(bmc_archive_integers(archive, 1, &series->count, error));
    if (series->count < 0 || series->count > BMCI_MAX_ROWS)
        return bmci_fail(error, BMC_ERROR_CORRUPT, "a saved series has %" PRId64 " rows",
                         series->count);
    while (bmci_full_bins(series) >= BMCI_BINS)
        series->width *= 2;
    const int64_t products = bmci_triangle(0, columns);
    BMCI_TRY(bmc_archive_reals(archive, columns, series->origin, error));
    BMCI_TRY(bmc_archive_reals(archive, products, series->products, error));
    BMCI_TRY(bmc_archive_reals(archive, products, series->open_products, error));
    return bmc_archive_reals(archive, (bmci_full_bins(series) + 1) * columns, series->bins, error);
}

/* `value` <= `bound`, give or take rounding and underflow. False for NaN. */
static bool at_most(double value, double bound)
{
    return value <= 1.01 * bound + 1e-140;
}

/* Real sums obey the Cauchy-Schwarz inequality, within each column and between any two. */
static bool is_possible(const bmc_series *series, int32_t column)
{
    const int64_t place = bmci_triangle(column, column);
    const double norm = sqrt(bmci_series_product(series, column, column));
    if (!(fabs(series->origin[column]) <= BMCI_LARGEST_VALUE) || series->products[place] < 0 ||
        series->open_products[place] < 0 ||
        !at_most(norm, 2 * BMCI_LARGEST_VALUE * sqrt((double)series->count)))
        return false;
    for (int32_t other = 0; other < column; other++)
        if (!at_most(fabs(bmci_series_product(series, other, column)),
                     (norm + 1e-140) * (sqrt(bmci_series_product(series, other, other)) + 1e-140)))
            return false;
    double squares = 0;
    for (int64_t bin = 0; bin <= bmci_full_bins(series); bin++) {
        const double sum = bmci_series_sum(series, column, bin, bin + 1);
        squares += sum / (double)series->width * sum;
    }
    return at_most(sqrt(squares), norm);
}

static bmc_status load(bmc_series *fresh, bmc_archive *archive, bmc_error *error)
{
    BMCI_TRY(transfer(fresh, archive, error));
    for (int32_t column = 0; column < fresh->columns; column++)
        if (!is_possible(fresh, column))
            return bmci_fail(error, BMC_ERROR_CORRUPT,
                             "column %d of a saved series has sums that no rows could give",
                             column);
    return BMC_OK;
}

bmc_status bmc_series_persist(bmc_series *series, bmc_archive *archive, bmc_error *error)
{
    BMCI_ENTER(series, error);
    BMCI_NOT_NULL(archive, error);
    if (!bmc_archive_is_loading(archive))
        return transfer(series, archive, error);
    bmc_series *fresh = NULL;
    BMCI_TRY(bmc_series_create(series->columns, &fresh, error));
    const bmc_status status = load(fresh, archive, error);
    if (status == BMC_OK) {
        const bmc_series old = *series;
        *series = *fresh;
        *fresh = old;
    }
    bmc_series_destroy(fresh);
    return status;
}
