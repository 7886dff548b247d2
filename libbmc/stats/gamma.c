/* The Gamma method of U. Wolff (hep-lat/0306017), with a window that suits lifted chains.
 *
 * A window W weighs lags up to W fully and tapers to nothing at 2 W, which averages out whatever
 * oscillation is left at its edge. Its sum is 2 B(2 W) - B(W), where B(W) is the mean square of all
 * runs of W values, over W. Running totals give B in O(n), so no autocorrelation is tabulated. */
#include "stats/gamma.h"

enum {
    MAX_RUNGS = 128,
    /* The widest window that is tried, and the widest that is trusted, as parts of a chain. */
    WIDEST_PART = 12,
    TRUSTED_PART = 30,
    /* The fewest independent excursions that must share the variance. */
    MIN_EXCURSIONS = 10
};

/* Windows grow by rungs, two to a doubling: 1, 2, 3, 4, 6, 8, 12 and so on. */
typedef struct {
    bmci_deviations totals;    /* entry i of a chain is the sum of its first i deviations */
    double count;              /* of the deviations in all chains */
    double length;             /* of the chain that a typical deviation lies in */
    double participation;      /* how many of the deviations carry their variance */
    int32_t top;               /* the rung of the widest window */
    double blocked[MAX_RUNGS]; /* B, up to twice the widest window */
} ladder;

static int64_t window_at(int32_t rung)
{
    return rung == 0 ? 1 : (int64_t)(rung % 2 ? 2 : 3) << ((rung - 1) / 2);
}

static int32_t doubled(int32_t rung)
{
    return rung == 0 ? 1 : rung + 2;
}

/* Turns the deviations into running totals, in units of the largest so that no power overflows.
 * Gives that unit. */
static double accumulate(ladder *steps)
{
    const bmci_deviations *d = &steps->totals;
    double unit = 0, squares = 0, fourths = 0;
    double *values = d->values;
    for (int32_t chain = 0; chain < d->chains; values += d->lengths[chain++] + 1)
        for (int64_t i = 0; i < d->lengths[chain]; i++)
            unit = BMCI_MAX(unit, fabs(values[i]));
    if (unit == 0)
        return 0;
    values = d->values;
    for (int32_t chain = 0; chain < d->chains; values += d->lengths[chain++] + 1) {
        const int64_t length = d->lengths[chain];
        double total = 0;
        for (int64_t i = 0; i < length; i++) {
            const double value = values[i] / unit;
            values[i] = total;
            total += value;
            squares += value * value;
            fourths += value * value * value * value;
        }
        values[length] = total;
        steps->count += (double)length;
        steps->length += (double)length * (double)length;
    }
    steps->length /= steps->count;
    steps->participation = squares * squares / fourths;
    return unit;
}

/* The sum of (a[i + run] - a[i]) (b[i + run] - b[i]), in four parts that can be worked at once. */
static double sum_run_products(const double *a, const double *b, int64_t run, int64_t count)
{
    double parts[4] = {0};
    int64_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (int64_t j = 0; j < 4; j++)
            parts[j] += (a[i + j + run] - a[i + j]) * (b[i + j + run] - b[i + j]);
    for (; i < count; i++)
        parts[0] += (a[i + run] - a[i]) * (b[i + run] - b[i]);
    return parts[0] + parts[1] + parts[2] + parts[3];
}

static double autocovariance(const ladder *steps, int64_t lag)
{
    const bmci_deviations *d = &steps->totals;
    const double *totals = d->values;
    double sum = 0;
    for (int32_t chain = 0; chain < d->chains; totals += d->lengths[chain++] + 1)
        if (lag < d->lengths[chain])
            sum += sum_run_products(totals, totals + lag, 1, d->lengths[chain] - lag);
    return sum / steps->count;
}

static double blocked_variance(const ladder *steps, int64_t run)
{
    const bmci_deviations *d = &steps->totals;
    const double *totals = d->values;
    double sum = 0;
    for (int32_t chain = 0; chain < d->chains; totals += d->lengths[chain++] + 1) {
        const int64_t length = d->lengths[chain];
        sum += sum_run_products(totals, totals, run, length - run + 1);
        /* The runs that hang over either end. */
        for (int64_t i = 1; i < run; i++) {
            const double head = totals[BMCI_MIN(i, length)];
            const double tail = i <= length ? totals[length] - totals[length - i] : 0;
            sum += head * head + tail * tail;
        }
    }
    return sum / (steps->count * (double)run);
}

/* The autocovariance summed over a window, with what the subtraction of the mean took from it. */
static double window_sum(const ladder *steps, int32_t rung)
{
    const double lost = 3 * (double)window_at(rung) / steps->count;
    return (2 * steps->blocked[doubled(rung)] - steps->blocked[rung]) / BMCI_MAX(1 - lost, 0.5);
}

/* The relative standard error of window_sum(), from the sum of the squared weights. */
static double window_noise(const ladder *steps, int32_t rung)
{
    const double window = (double)window_at(rung);
    return sqrt(2 * (8 * window + 1 / window) / 3 / steps->count);
}

/* The first window whose truncation error, for an exponential decay, is well below its noise. The
 * decay time comes from the sum of the squared autocorrelation, in which nothing cancels. */
static int32_t first_window(const ladder *steps, double *squares)
{
    int64_t lag = 1;
    *squares = 0;
    for (int32_t rung = 0; rung <= steps->top; rung++) {
        const int64_t window = window_at(rung);
        for (; lag <= 2 * window; lag += 1 + lag / 8) {
            const int64_t stride = 1 + lag / 8;
            const double rho = autocovariance(steps, lag) / steps->blocked[0];
            *squares += (double)stride * rho * rho;
        }
        const double safety = 1.5;
        const double decays = (double)window * log1p(1 / *squares) / (2 * safety);
        if (exp(-decays) / decays < window_noise(steps, rung) / 2)
            return rung;
    }
    return steps->top + 1;
}

/* Whether no wider window finds significantly more, or less. The noise of a wide window is skewed
 * upwards, and its cube root is nearly normal. */
static bool is_plateau(const ladder *steps, int32_t rung)
{
    const double sum = window_sum(steps, rung), noise = window_noise(steps, rung);
    if (!(sum > 0))
        return false;
    for (int32_t wider = doubled(rung); wider <= steps->top; wider++) {
        const double ratio = window_sum(steps, wider) / sum;
        const double wider_noise = window_noise(steps, wider);
        const double sigma = sqrt(wider_noise * wider_noise - noise * noise);
        /* A false alarm upwards costs little while the wider window is still precise. One downwards
         * would understate the error. */
        if (3 * (cbrt(ratio) - 1) > fmin(2 + 4 * wider_noise, 3.5) * sigma || 1 - ratio > 4 * sigma)
            return false;
    }
    return true;
}

/* Widens a window past a slow tail, which can be too faint to see lag by lag and still hold most of
 * the sum. A tail has ended once neighbouring runs are nearly uncorrelated; a drift never does. */
static int32_t widen_past_tail(const ladder *steps, int32_t rung)
{
    if (rung > steps->top || is_plateau(steps, rung))
        return rung;
    while (rung <= steps->top && !is_plateau(steps, rung))
        rung++;
    rung = doubled(rung);
    while (rung <= steps->top && (steps->blocked[doubled(rung)] > 1.25 * steps->blocked[rung] ||
                                  !(window_sum(steps, rung) > 0)))
        rung++;
    return rung;
}

/* With no window to trust: the most that any gives, or that the chains' own means show. */
static double cautious_sum(const ladder *steps)
{
    const bmci_deviations *d = &steps->totals;
    const double *totals = d->values;
    double sum = 0;
    for (int32_t chain = 0; chain < d->chains && d->chains > 1; totals += d->lengths[chain++] + 1)
        if (d->lengths[chain] > 0)
            sum += pow(totals[d->lengths[chain]], 2) / (double)d->lengths[chain] / (d->chains - 1);
    for (int32_t rung = 0; rung <= steps->top; rung++)
        sum = fmax(sum, window_sum(steps, rung));
    return sum;
}

bmc_estimate bmci_unknown_estimate(int64_t count)
{
    return (bmc_estimate){.size = sizeof(bmc_estimate),
                          .mean = NAN,
                          .error = NAN,
                          .tau = NAN,
                          .tau_error = NAN,
                          .variance = NAN,
                          .count = count};
}

void bmci_gamma_method(const bmci_deviations *deviations, bmc_estimate *estimate)
{
    ladder steps = {.totals = *deviations};
    const double unit = accumulate(&steps);
    if (unit == 0)
        return;
    while ((double)window_at(steps.top + 1) * WIDEST_PART <= steps.length)
        steps.top++;
    for (int32_t rung = 0; rung <= doubled(steps.top); rung++)
        steps.blocked[rung] = blocked_variance(&steps, window_at(rung));

    double squares = 0;
    const int32_t rung = widen_past_tail(&steps, first_window(&steps, &squares));
    const bool found = rung <= steps.top;
    const double scale = unit / sqrt(estimate->variance);
    const double sum = found ? window_sum(&steps, rung) : cautious_sum(&steps);
    const double tau = sum * scale * scale * (double)deviations->width / 2;
    estimate->tau = found ? tau : fmax(tau, 0.5);
    estimate->tau_error = estimate->tau * (found ? window_noise(&steps, rung) : 1);
    estimate->error = sqrt(estimate->variance) * sqrt(2 * estimate->tau / (double)estimate->count);
    estimate->reliable = found && estimate->count >= BMCI_MIN_ROWS &&
                         (double)window_at(rung) * TRUSTED_PART <= steps.length &&
                         steps.participation >= MIN_EXCURSIONS * (1 + 2 * squares);
}

bmc_status bmci_gamma_method_on(bmci_deviation_writer *write, const void *data, int32_t chains,
                                int64_t width, bmc_estimate *estimate, bmc_error *error)
{
    if (!bmci_is_positive(estimate->variance))
        return BMC_OK;
    double *values = calloc(estimate->count / width + chains, sizeof *values);
    int64_t *lengths = calloc(chains, sizeof *lengths);
    const bool allocated = values && lengths;
    if (allocated) {
        double *next = values;
        for (int32_t i = 0; i < chains; next += lengths[i++] + 1)
            lengths[i] = write(data, i, next);
        bmci_gamma_method(&(bmci_deviations){values, lengths, chains, width}, estimate);
    }
    free(values);
    free(lengths);
    return allocated ? BMC_OK : bmci_out_of_memory(error, "an estimate");
}
