/* Adding measurements to a histogram. Hits stay pending until the measurement has succeeded. */
#include "stats/histogram.h"

#include "store/store.h"

bmc_status bmci_histogram_create(const bmci_recipe *recipe, bmc_histogram **histogram,
                                 bmc_error *error)
{
    BMCI_REQUIRE(bmci_is_positive(recipe->width), error,
                 "the width of a histogram's bins is %g, and must be positive and finite",
                 recipe->width);
    BMCI_REQUIRE(isfinite(recipe->origin), error,
                 "the origin of a histogram is %g, and must be finite", recipe->origin);
    *histogram = bmci_calloc(1, sizeof **histogram);
    if (!*histogram)
        return bmci_out_of_memory(error, "a histogram");
    (*histogram)->recipe = *recipe;
    if (recipe->store)
        bmci_retain(&recipe->store->references);
    return BMC_OK;
}

bmc_status bmc_histogram_create(double origin, double width, bmc_histogram **histogram,
                                bmc_error *error)
{
    BMCI_ENTER_CREATE(histogram, error);
    const bmci_recipe recipe = {.kind = BMCI_OWN_VALUES, .origin = origin, .width = width};
    return bmci_histogram_create(&recipe, histogram, error);
}

void bmci_tallies_clear(bmci_tallies *sums)
{
    for (int64_t bin = sums->hit.first; bin < sums->hit.end; bin++)
        free(bmci_tallies_find(sums, bin));
    free(sums->tallies);
    memset(sums, 0, sizeof *sums);
}

void bmc_histogram_clear(bmc_histogram *histogram)
{
    if (histogram)
        bmci_tallies_clear(&histogram->sums);
}

void bmc_histogram_destroy(bmc_histogram *histogram)
{
    if (!histogram || !bmci_release(&histogram->references))
        return;
    bmci_tallies_clear(&histogram->sums);
    bmc_store_destroy(histogram->recipe.store);
    free(histogram->touched);
    free(histogram);
}

/* Moves the tallies to a table that holds `needed`, with room to spare on both sides. */
static bmc_status widen(bmci_tallies *sums, bmci_span needed, bmc_error *error)
{
    const int64_t spare = 16 + (needed.end - needed.first) / 4;
    const bmci_span room = {needed.first - spare, needed.end + spare};
    bmci_tally **tallies = bmci_calloc(room.end - room.first, sizeof(bmci_tally *));
    if (!tallies)
        return bmci_out_of_memory(error, "the bins of a histogram");
    for (int64_t bin = sums->hit.first; bin < sums->hit.end; bin++)
        tallies[bin - room.first] = bmci_tallies_find(sums, bin);
    free(sums->tallies);
    sums->tallies = tallies;
    sums->room = room;
    return BMC_OK;
}

bmc_status bmci_tallies_open(bmci_tallies *sums, int64_t bin, bmci_tally **tally, bmc_error *error)
{
    bmci_span needed = {bin, bin + 1};
    if (sums->hit.end > sums->hit.first)
        needed = (bmci_span){BMCI_MIN(bin, sums->hit.first), BMCI_MAX(bin + 1, sums->hit.end)};
    if (needed.end - needed.first > BMCI_MAX_BINS)
        return bmci_fail(error, BMC_ERROR_LIMIT,
                         "a histogram spans at most %d bins, and this one would run from %" PRId64
                         " to %" PRId64,
                         BMCI_MAX_BINS, needed.first, needed.end - 1);
    if (bin < sums->room.first || bin >= sums->room.end)
        BMCI_TRY(widen(sums, needed, error));
    *tally = bmci_calloc(1, sizeof **tally);
    if (!*tally)
        return bmci_out_of_memory(error, "a bin of a histogram");
    sums->tallies[bin - sums->room.first] = *tally;
    sums->hit = needed;
    return BMC_OK;
}

bmc_status bmci_histogram_hit(bmc_histogram *histogram, int64_t bin, double amount,
                              bmc_error *error)
{
    bmci_tally *tally = bmci_tallies_find(&histogram->sums, bin);
    if (!tally || tally->pending == 0) {
        BMCI_TRY(BMCI_RESERVE(histogram->touched, histogram->touched_capacity,
                              histogram->touched_count + 1, error));
        if (!tally)
            BMCI_TRY(bmci_tallies_open(&histogram->sums, bin, &tally, error));
        histogram->touched[histogram->touched_count++] = bin;
    }
    tally->pending += amount;
    return BMC_OK;
}

bmc_status bmci_histogram_hit_value(bmc_histogram *histogram, double value, bmc_error *error)
{
    BMCI_REQUIRE(isfinite(value), error, "a histogram takes finite values, not %g", value);
    const double bin = floor((value - histogram->recipe.origin) / histogram->recipe.width);
    if (fabs(bin) > (double)BMCI_FARTHEST_BIN)
        return bmci_fail(error, BMC_ERROR_LIMIT,
                         "%g is over 2^52 bins from the origin of its histogram", value);
    return bmci_histogram_hit(histogram, (int64_t)bin, 1, error);
}

static void add_pending(bmci_tallies *sums, bmci_tally *tally)
{
    tally->blocks[sums->count >> sums->level] += tally->pending;
    tally->squares += tally->pending * tally->pending;
    for (int i = 0; i < 2; i++)
        tally->products[i] += tally->pending * sums->numbers[i].pending;
}

static void merge_blocks(bmci_tally *tally)
{
    double *blocks = tally->blocks;
    for (int64_t i = 0; i < BMCI_BLOCKS; i++)
        blocks[i] = 2 * i < BMCI_BLOCKS ? blocks[2 * i] + blocks[2 * i + 1] : 0;
}

static void count_measurement(bmci_tallies *sums)
{
    if (++sums->count >> sums->level < BMCI_BLOCKS)
        return;
    for (int64_t bin = sums->hit.first; bin < sums->hit.end; bin++) {
        bmci_tally *tally = bmci_tallies_find(sums, bin);
        if (tally)
            merge_blocks(tally);
    }
    merge_blocks(&sums->numbers[0]);
    merge_blocks(&sums->numbers[1]);
    sums->level++;
}

/* Keeps the pending hits if `status` is BMC_OK, and else goes back to the bins of `before`. */
static bmc_status settle(bmc_histogram *histogram, bmci_span before, bmc_status status)
{
    bmci_tallies *sums = &histogram->sums;
    for (int64_t i = 0; i < histogram->touched_count; i++) {
        bmci_tally **tally = &sums->tallies[histogram->touched[i] - sums->room.first];
        if (status == BMC_OK)
            add_pending(sums, *tally);
        (*tally)->pending = 0;
        if ((*tally)->squares == 0) {
            free(*tally);
            *tally = NULL;
        }
    }
    histogram->touched_count = 0;
    if (status != BMC_OK) {
        sums->hit = before;
        return status;
    }
    add_pending(sums, &sums->numbers[0]);
    add_pending(sums, &sums->numbers[1]);
    count_measurement(sums);
    return BMC_OK;
}

bmc_status bmc_histogram_add(bmc_histogram *histogram, int64_t count, const double *values,
                             bmc_error *error)
{
    BMCI_ENTER(histogram, error);
    BMCI_REQUIRE(count >= 0, error, "cannot add %" PRId64 " values to a histogram", count);
    BMCI_REQUIRE(values || count == 0, error, "the values for a histogram are NULL");
    if (histogram->recipe.measure)
        return bmci_fail(error, BMC_ERROR_STATE,
                         "this histogram measures a store: use bmc_histogram_measure()");
    const bmci_span before = histogram->sums.hit;
    bmc_status status = BMC_OK;
    for (int64_t i = 0; i < count && status == BMC_OK; i++)
        status = bmci_histogram_hit_value(histogram, values[i], error);
    return settle(histogram, before, status);
}

bmc_status bmc_histogram_measure(bmc_histogram *histogram, bmc_error *error)
{
    BMCI_ENTER(histogram, error);
    if (!histogram->recipe.measure)
        return bmci_fail(error, BMC_ERROR_STATE,
                         "this histogram has no store to measure: use bmc_histogram_add()");
    const bmci_span before = histogram->sums.hit;
    return settle(histogram, before, histogram->recipe.measure(histogram, error));
}

bmc_status bmc_histogram_describe(const bmc_histogram *histogram, bmc_histogram_info *info,
                                  bmc_error *error)
{
    BMCI_ENTER(histogram, error);
    const bmci_recipe *recipe = &histogram->recipe;
    const bmci_span span = recipe->bins ? (bmci_span){0, recipe->bins} : histogram->sums.hit;
    const bmc_histogram_info ours = {.origin = recipe->origin,
                                     .width = recipe->width,
                                     .first_bin = span.first,
                                     .end_bin = span.end,
                                     .count = histogram->sums.count};
    return BMCI_COPY_OUT(info, &ours, error);
}
