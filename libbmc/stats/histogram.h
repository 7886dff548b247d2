/* Counts in bins, kept over blocks of measurements so that each bin has an error. */
#ifndef BMCI_HISTOGRAM_H
#define BMCI_HISTOGRAM_H

#include "core/base.h"

#include <bmc/histogram.h>

enum {
    BMCI_BLOCKS = 256, /* when this many are full, neighbours merge */
    BMCI_MAX_BINS = 1 << 24
};

/* Up to here, a double tells each bin from the next. */
#define BMCI_FARTHEST_BIN (INT64_C(1) << 52)

/* These numbers are in checkpoints. */
typedef enum {
    BMCI_OWN_VALUES = 0,
    BMCI_NUMBER = 1,
    BMCI_CHARGE = 2,
    BMCI_CLUSTERS = 3,
    BMCI_PAIR_CORRELATION = 4
} bmci_histogram_kind;

/* What a histogram measures, and into which bins. */
typedef struct {
    bmci_histogram_kind kind;
    int32_t bins; /* of a pair correlation; else 0, for a range that grows */
    int32_t species[2];
    double origin, width;
    bmc_store *store;
    bmc_bonds *bonds; /* lives as long as the store */
    /* Calls bmci_histogram_hit() for all that the store holds. */
    bmc_status (*measure)(bmc_histogram *histogram, bmc_error *error);
} bmci_recipe;

/* Sums over the measurements of one whole number. */
typedef struct {
    double pending; /* its value in the measurement under way */
    double squares;
    double products[2]; /* with the two `numbers` */
    double blocks[BMCI_BLOCKS];
} bmci_tally;

/* The bins from `first` to `end` - 1. */
typedef struct {
    int64_t first, end;
} bmci_span;

/* All that has been measured. Zeroed, it is empty. */
typedef struct {
    int64_t count;
    int32_t level;         /* a block has 2^level measurements */
    bmci_span hit;         /* from the lowest bin with a tally to the highest */
    bmci_span room;        /* of `tallies` */
    bmci_tally **tallies;  /* NULL for a bin that was never hit */
    bmci_tally numbers[2]; /* of the particles of a pair correlation's two species */
} bmci_tallies;

struct bmc_histogram {
    bmci_recipe recipe;
    bmci_tallies sums;
    int64_t *touched; /* the bins of the measurement under way */
    int64_t touched_count, touched_capacity;
    bmci_references references;
};

/* Retains the recipe's store. */
bmc_status bmci_histogram_create(const bmci_recipe *recipe, bmc_histogram **histogram,
                                 bmc_error *error);

/* Adds a positive whole `amount` to a bin, in the measurement under way. */
bmc_status bmci_histogram_hit(bmc_histogram *histogram, int64_t bin, double amount,
                              bmc_error *error);

/* Adds 1 to the bin that holds `value`. */
bmc_status bmci_histogram_hit_value(bmc_histogram *histogram, double value, bmc_error *error);

/* A bin's tally, or NULL. */
static inline bmci_tally *bmci_tallies_find(const bmci_tallies *sums, int64_t bin)
{
    const bool inside = bin >= sums->hit.first && bin < sums->hit.end;
    return inside ? sums->tallies[bin - sums->room.first] : NULL;
}

/* Gives an empty `tally` to a bin that has none. */
bmc_status bmci_tallies_open(bmci_tallies *sums, int64_t bin, bmci_tally **tally, bmc_error *error);

/* Frees the tallies, and leaves `sums` empty. */
void bmci_tallies_clear(bmci_tallies *sums);

static inline double bmci_tally_sum(const bmci_tally *tally)
{
    double sum = 0;
    for (int32_t block = 0; block < BMCI_BLOCKS; block++)
        sum += tally->blocks[block];
    return sum;
}

#endif
