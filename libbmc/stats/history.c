/* The analysis of stored series. */
#include "stats/gamma.h"
#include "stats/series.h"

#include <bmc/history.h>

enum {
    WARM_UP_BATCHES = 512
};

typedef struct {
    const double *values;
    int64_t count, stride;
    /* The mean, in two parts so that deviations from it keep their digits. */
    double origin, excess;
} history;

static bmc_status open_history(int64_t count, const double *values, int64_t stride,
                               const char *name, history *rows, bmc_error *error)
{
    BMCI_TRY(bmci_status(error));
    BMCI_REQUIRE(count >= 0 && stride >= 1 && count <= INT64_MAX / 16 / stride, error,
                 "a history cannot have %" PRId64 " rows at a stride of %" PRId64, count, stride);
    BMCI_REQUIRE(values || count == 0, error, "the %s of a history are NULL", name);
    *rows = (history){values, count, stride, count ? values[(count - 1) * stride] : NAN, 0};
    for (int64_t i = 0; i < count; i++) {
        const double value = values[i * stride];
        BMCI_REQUIRE(fabs(value) <= BMCI_LARGEST_VALUE, error,
                     "row %" PRId64 " of the %s is %g: a history takes finite values up to %g", i,
                     name, value, BMCI_LARGEST_VALUE);
        rows->excess += value - rows->origin;
    }
    rows->excess /= (double)BMCI_MAX(count, 1);
    return BMC_OK;
}

static double mean_of(const history *rows)
{
    return rows->origin + rows->excess;
}

static double deviation(const history *rows, int64_t i)
{
    return (rows->values[i * rows->stride] - rows->origin) - rows->excess;
}

/* Fills in all but the mean, for the deviations of two histories summed with weights. */
static bmc_status estimate_spread(const history *a, double weight_a, const history *b,
                                  double weight_b, bmc_estimate *estimate, bmc_error *error)
{
    const int64_t count = a->count;
    *estimate = bmci_unknown_estimate(count);
    if (count < 2)
        return BMC_OK;
    double *values = malloc((count + 1) * sizeof *values);
    if (!values)
        return bmci_out_of_memory(error, "the analysis of a history");
    double squares = 0, own = 0;
    for (int64_t i = 0; i < count; i++) {
        const double x = weight_a * deviation(a, i), y = weight_b * deviation(b, i);
        values[i] = x + y;
        squares += values[i] * values[i];
        own += x * x + y * y;
    }
    estimate->variance = bmci_beyond_rounding(squares, own) / (double)(count - 1);
    if (bmci_is_positive(estimate->variance))
        bmci_gamma_method(&(bmci_deviations){values, &count, 1, 1}, estimate);
    free(values);
    return BMC_OK;
}

static bmc_status estimate_mean(const history *rows, bmc_estimate *estimate, bmc_error *error)
{
    BMCI_TRY(estimate_spread(rows, 1, rows, 0, estimate, error));
    estimate->mean = mean_of(rows);
    return BMC_OK;
}

bmc_status bmc_history_estimate(int64_t count, const double *values, int64_t stride,
                                bmc_estimate *estimate, bmc_error *error)
{
    history rows;
    bmc_estimate result;
    BMCI_TRY(open_history(count, values, stride, "values", &rows, error));
    BMCI_TRY(estimate_mean(&rows, &result, error));
    return BMCI_COPY_OUT(estimate, &result, error);
}

bmc_status bmc_history_ratio(int64_t count, const double *numerators, const double *denominators,
                             int64_t stride, bmc_estimate *estimate, bmc_error *error)
{
    history above, below;
    bmc_estimate divisor, result = bmci_unknown_estimate(count);
    BMCI_TRY(open_history(count, numerators, stride, "numerators", &above, error));
    BMCI_TRY(open_history(count, denominators, stride, "denominators", &below, error));
    BMCI_TRY(estimate_mean(&below, &divisor, error));
    const double ratio = mean_of(&above) / divisor.mean;
    if (isfinite(ratio)) {
        BMCI_TRY(estimate_spread(&above, 1 / divisor.mean, &below, -ratio / divisor.mean, &result,
                                 error));
        result.mean = ratio;
        result.reliable = result.reliable && bmci_can_divide_by(&divisor);
    }
    return BMCI_COPY_OUT(estimate, &result, error);
}

/* The marginal standard error rule: the cut in the first half that leaves the smallest naive error.
 * It works on the means of batches, in which a faint, slow transient stands out from fast noise. */
static int64_t best_cut(const history *rows)
{
    const int64_t batch = BMCI_MAX(1, rows->count / WARM_UP_BATCHES);
    double mean = 0, squares = 0, batches = 0, least = INFINITY;
    int64_t cut = 0;
    for (int64_t start = (rows->count / batch - 1) * batch; start >= 0; start -= batch) {
        double value = 0;
        for (int64_t i = start; i < start + batch; i++)
            value += rows->values[i * rows->stride] - rows->origin;
        value /= (double)batch;
        const double step = value - mean;
        mean += step / ++batches;
        squares += step * (value - mean);
        if (start <= rows->count / 2 && squares / (batches * batches) <= least) {
            least = squares / (batches * batches);
            cut = start;
        }
    }
    return cut;
}

/* That rule stops where the transient sinks into the noise of one batch. A slow one can still bias
 * the mean from there, so the cut grows by half for as long as the next stretch stands out. */
static int64_t extend_cut(const history *rows, int64_t cut, const bmc_estimate *late)
{
    for (int64_t stretch = cut / 2; stretch > 0 && cut + stretch <= rows->count / 2;
         stretch = cut / 2) {
        double sum = 0;
        for (int64_t i = cut; i < cut + stretch; i++)
            sum += rows->values[i * rows->stride] - late->mean;
        if (!(fabs(sum) > 1.5 * late->error * sqrt((double)late->count * (double)stretch)))
            break;
        cut += stretch;
    }
    return cut;
}

static bmc_status estimate_from(const history *rows, int64_t first, bmc_estimate *estimate,
                                bmc_error *error)
{
    *estimate = bmci_unknown_estimate(0);
    if (first == rows->count)
        return BMC_OK;
    return bmc_history_estimate(rows->count - first, rows->values + first * rows->stride,
                                rows->stride, estimate, error);
}

bmc_status bmc_history_warm_up_rows(int64_t count, const double *values, int64_t stride,
                                    int64_t *rows, bmc_error *error)
{
    history whole;
    bmc_estimate late, rest;
    BMCI_ENTER(rows, error);
    BMCI_TRY(open_history(count, values, stride, "values", &whole, error));
    BMCI_TRY(estimate_from(&whole, count / 2, &late, error));
    const int64_t cut = extend_cut(&whole, best_cut(&whole), &late);
    BMCI_TRY(estimate_from(&whole, cut, &rest, error));
    const bool frozen = rest.variance == 0 && rest.count >= BMCI_MIN_ROWS;
    *rows = rest.reliable || frozen ? cut : count;
    return BMC_OK;
}
