/* What a bin holds, with its error, in one histogram or over several independent ones. */
#include "stats/gamma.h"
#include "stats/histogram.h"

/* A bin's own tally, and the two numbers of particles that it may be divided by. */
enum {
    PARTS = 3
};

/* One bin of several histograms, with its estimate linearised about the means of its parts. */
typedef struct {
    const bmc_histogram *const *histograms;
    int32_t count;
    int32_t level; /* of the longest blocks */
    int64_t bin;
    int64_t measurements;
    double means[PARTS];
    double weights[PARTS];
} pooled_bin;

static bool are_alike(const bmci_recipe *a, const bmci_recipe *b)
{
    if (a->kind != b->kind || a->bins != b->bins || a->origin != b->origin ||
        a->width != b->width || a->species[0] != b->species[0] || a->species[1] != b->species[1])
        return false;
    return !a->store || (bmc_store_dimension(a->store) == bmc_store_dimension(b->store) &&
                         bmc_store_volume(a->store) == bmc_store_volume(b->store));
}

static bmc_status open_pool(pooled_bin *all, bmc_error *error)
{
    const bmc_histogram *const *histograms = all->histograms;
    BMCI_REQUIRE(all->count >= 1, error, "at least one histogram is needed, not %d", all->count);
    for (int32_t i = 0; i < all->count; i++) {
        BMCI_REQUIRE(histograms[i], error, "histogram %d is NULL", i);
        BMCI_REQUIRE(are_alike(&histograms[i]->recipe, &histograms[0]->recipe), error,
                     "histogram %d differs from histogram 0 in its kind, species, bins or box", i);
        for (int32_t j = 0; j < i; j++)
            BMCI_REQUIRE(histograms[j] != histograms[i], error,
                         "histograms %d and %d are the same, and so not independent", j, i);
        if (__builtin_add_overflow(all->measurements, histograms[i]->sums.count,
                                   &all->measurements))
            return bmci_fail(error, BMC_ERROR_LIMIT, "the histograms have over 2^63 measurements");
        all->level = BMCI_MAX(all->level, histograms[i]->sums.level);
    }
    const int32_t bins = histograms[0]->recipe.bins;
    BMCI_REQUIRE(bins == 0 || (all->bin >= 0 && all->bin < bins), error,
                 "there is no bin %" PRId64 " in a pair correlation of %d", all->bin, bins);
    return BMC_OK;
}

static const bmci_tally *tally_of(const pooled_bin *all, int32_t index, int part)
{
    static const bmci_tally never_hit;
    const bmci_tallies *sums = &all->histograms[index]->sums;
    const bmci_tally *tally = part ? &sums->numbers[part - 1] : bmci_tallies_find(sums, all->bin);
    return tally ? tally : &never_hit;
}

/* The part of the box that lies in a bin's shell. */
static double shell_fraction(const bmci_recipe *recipe, int64_t bin)
{
    const int32_t dimension = bmc_store_dimension(recipe->store);
    const double units = pow((double)bin + 1, dimension) - pow((double)bin, dimension);
    return bmci_unit_ball(dimension) * units * pow(recipe->width, dimension) /
           bmc_store_volume(recipe->store);
}

/* Gives the estimate itself. */
static double linearise(pooled_bin *all)
{
    const bmci_recipe *recipe = &all->histograms[0]->recipe;
    for (int part = 0; part < PARTS; part++) {
        for (int32_t i = 0; i < all->count; i++)
            all->means[part] += bmci_tally_sum(tally_of(all, i, part));
        all->means[part] /= (double)all->measurements;
    }
    all->weights[0] = 1;
    if (recipe->kind != BMCI_PAIR_CORRELATION)
        return all->means[0];
    const double ideal = all->means[1] * all->means[2] * shell_fraction(recipe, all->bin);
    const double g = all->means[0] / ideal;
    all->weights[0] = 1 / ideal;
    all->weights[1] = -g / all->means[1];
    all->weights[2] = -g / all->means[2];
    return g;
}

static double variance_of(const pooled_bin *all)
{
    const double count = (double)all->measurements;
    double sum = 0, scale = 0;
    for (int a = 0; a < PARTS; a++)
        for (int b = a; b < PARTS; b++) {
            double product = 0;
            for (int32_t i = 0; i < all->count; i++)
                product +=
                    a == b ? tally_of(all, i, a)->squares : tally_of(all, i, a)->products[b - 1];
            const double weight = (a == b ? 1 : 2) * all->weights[a] * all->weights[b];
            sum += weight * (product - count * all->means[a] * all->means[b]);
            scale += fabs(weight) * product;
        }
    return bmci_beyond_rounding(sum, scale) / (count - 1);
}

static int64_t write_deviations(const void *data, int32_t index, double *values)
{
    const pooled_bin *all = data;
    const bmci_tallies *sums = &all->histograms[index]->sums;
    const int64_t length = sums->count >> all->level;
    const int32_t coarser = all->level - sums->level;
    for (int part = 0; part < PARTS; part++) {
        const double *blocks = tally_of(all, index, part)->blocks;
        for (int64_t i = 0; i < length << coarser; i++)
            values[i >> coarser] += ldexp(
                all->weights[part] * (ldexp(blocks[i], -sums->level) - all->means[part]), -coarser);
    }
    return length;
}

bmc_status bmc_histogram_pooled_estimate(int32_t count, const bmc_histogram *const *histograms,
                                         int64_t bin, bmc_estimate *estimate, bmc_error *error)
{
    BMCI_ENTER(histograms, error);
    pooled_bin all = {.histograms = histograms, .count = count, .bin = bin};
    BMCI_TRY(open_pool(&all, error));
    bmc_estimate result = bmci_unknown_estimate(all.measurements);
    if (result.count > 0)
        result.mean = linearise(&all);
    if (result.count > 1 && isfinite(result.mean))
        result.variance = variance_of(&all);
    BMCI_TRY(bmci_gamma_method_on(write_deviations, &all, count, INT64_C(1) << all.level, &result,
                                  error));
    return BMCI_COPY_OUT(estimate, &result, error);
}

bmc_status bmc_histogram_estimate(const bmc_histogram *histogram, int64_t bin,
                                  bmc_estimate *estimate, bmc_error *error)
{
    BMCI_ENTER(histogram, error);
    return bmc_histogram_pooled_estimate(1, &histogram, bin, estimate, error);
}
