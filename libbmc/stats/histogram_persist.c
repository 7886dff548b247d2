/* Saving and loading a histogram: its recipe, its count, the two numbers, then each bin that was
 * hit, in rising order. */
#include "stats/histogram.h"
#include "stats/series.h"

static bmc_status match_recipe(const bmci_recipe *recipe, bmc_archive *archive, bmc_error *error)
{
    const struct {
        const char *name;
        double value;
    } parameters[] = {{"a histogram's kind", recipe->kind},
                      {"a histogram's first species", recipe->species[0]},
                      {"a histogram's second species", recipe->species[1]},
                      {"a histogram's number of bins", recipe->bins},
                      {"a histogram's width", recipe->width},
                      {"a histogram's origin", recipe->origin},
                      {"a histogram's number of blocks", BMCI_BLOCKS}};
    for (size_t i = 0; i < sizeof parameters / sizeof *parameters; i++)
        BMCI_TRY(bmc_archive_parameter(archive, parameters[i].name, parameters[i].value, error));
    return BMC_OK;
}

static bmc_status transfer_tally(const bmci_tallies *sums, bmci_tally *tally, bmc_archive *archive,
                                 bmc_error *error)
{
    BMCI_TRY(bmc_archive_reals(archive, 1, &tally->squares, error));
    BMCI_TRY(bmc_archive_reals(archive, 2, tally->products, error));
    return bmc_archive_reals(archive, (sums->count >> sums->level) + 1, tally->blocks, error);
}

static bmc_status save(bmci_tallies *sums, bmc_archive *archive, bmc_error *error)
{
    int64_t counts[] = {sums->count, 0};
    for (int64_t bin = sums->hit.first; bin < sums->hit.end; bin++)
        counts[1] += bmci_tallies_find(sums, bin) != NULL;
    BMCI_TRY(bmc_archive_integers(archive, 2, counts, error));
    for (int i = 0; i < 2; i++)
        BMCI_TRY(transfer_tally(sums, &sums->numbers[i], archive, error));
    for (int64_t bin = sums->hit.first; bin < sums->hit.end; bin++) {
        bmci_tally *tally = bmci_tallies_find(sums, bin);
        if (tally) {
            BMCI_TRY(bmc_archive_integers(archive, 1, &bin, error));
            BMCI_TRY(transfer_tally(sums, tally, archive, error));
        }
    }
    return BMC_OK;
}

/* Whether whole numbers, none negative, can have given these sums. */
static bool is_possible(const bmci_tallies *sums, const bmci_tally *tally)
{
    const double rounding = 1.01, sum = bmci_tally_sum(tally);
    for (int32_t block = 0; block < BMCI_BLOCKS; block++)
        if (tally->blocks[block] < 0 || tally->blocks[block] != floor(tally->blocks[block]))
            return false;
    for (int i = 0; i < 2; i++)
        if (!(tally->products[i] >= 0 &&
              tally->products[i] <= rounding * sqrt(tally->squares * sums->numbers[i].squares)))
            return false;
    return sum <= (double)sums->count * 0x1p63 && tally->squares <= rounding * sum * sum &&
           sum * sum <= rounding * tally->squares * (double)sums->count;
}

static bmc_status corrupt(const char *what, int64_t value, bmc_error *error)
{
    return bmci_fail(error, BMC_ERROR_CORRUPT, "a saved histogram has %s %" PRId64, what, value);
}

static bmc_status load_bin(const bmci_recipe *recipe, bmci_tallies *sums, bmc_archive *archive,
                           bmc_error *error)
{
    int64_t bin = 0;
    bmci_tally *tally = NULL;
    bmci_span allowed = {-BMCI_FARTHEST_BIN, BMCI_FARTHEST_BIN + 1};
    if (recipe->bins)
        allowed = (bmci_span){0, recipe->bins};
    if (sums->tallies)
        allowed =
            (bmci_span){sums->hit.end, BMCI_MIN(allowed.end, sums->hit.first + BMCI_MAX_BINS)};
    BMCI_TRY(bmc_archive_integers(archive, 1, &bin, error));
    if (bin < allowed.first || bin >= allowed.end)
        return corrupt("a misplaced bin", bin, error);
    BMCI_TRY(bmci_tallies_open(sums, bin, &tally, error));
    BMCI_TRY(transfer_tally(sums, tally, archive, error));
    if (tally->squares == 0 || !is_possible(sums, tally))
        return corrupt("impossible counts in bin", bin, error);
    return BMC_OK;
}

static bmc_status load(const bmci_recipe *recipe, bmci_tallies *sums, bmc_archive *archive,
                       bmc_error *error)
{
    int64_t counts[2] = {0};
    BMCI_TRY(bmc_archive_integers(archive, 2, counts, error));
    if (counts[0] < 0 || counts[0] > BMCI_MAX_ROWS)
        return corrupt("a count of measurements of", counts[0], error);
    if (counts[1] < 0 || counts[1] > BMCI_MAX_BINS)
        return corrupt("a count of bins of", counts[1], error);
    sums->count = counts[0];
    while (sums->count >> sums->level >= BMCI_BLOCKS)
        sums->level++;
    for (int i = 0; i < 2; i++)
        BMCI_TRY(transfer_tally(sums, &sums->numbers[i], archive, error));
    for (int i = 0; i < 2; i++)
        if (!is_possible(sums, &sums->numbers[i]))
            return corrupt("impossible numbers of particles for species", recipe->species[i],
                           error);
    for (int64_t i = 0; i < counts[1]; i++)
        BMCI_TRY(load_bin(recipe, sums, archive, error));
    return BMC_OK;
}

bmc_status bmc_histogram_persist(bmc_histogram *histogram, bmc_archive *archive, bmc_error *error)
{
    BMCI_ENTER(histogram, error);
    BMCI_NOT_NULL(archive, error);
    BMCI_TRY(match_recipe(&histogram->recipe, archive, error));
    if (!bmc_archive_is_loading(archive))
        return save(&histogram->sums, archive, error);
    bmci_tallies fresh = {0};
    const bmc_status status = load(&histogram->recipe, &fresh, archive, error);
    bmci_tallies_clear(status == BMC_OK ? &histogram->sums : &fresh);
    if (status == BMC_OK)
        histogram->sums = fresh;
    return status;
}
