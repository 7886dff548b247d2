/* Counting pairs by their distance. The store's grid reaches only as far as the interactions, and
 * widening it would slow every trial, so each measurement hashes the particles into cells of its
 * own. */
#include "stats/histogram.h"
#include "store/store.h"

typedef struct {
    double position[BMC_MAX_DIMENSION];
    int64_t cell;
    int32_t next;   /* in its list, or BMCI_NONE */
    bool is_end[2]; /* whether it is of the first species, and of the second */
} entry;

typedef struct {
    const bmci_box *box;
    int64_t cells[BMC_MAX_DIMENSION]; /* along each axis: 1, or at least 3 */
    entry *entries;
    int32_t *heads;
    int32_t count;
    int32_t hash_bits;
} cell_table;

static void plan_cells(cell_table *table, double reach)
{
    const int32_t dimension = table->box->dimension;
    /* A cell's number fits 60 bits, and the margin covers the rounding of a position's cell. */
    const double most = dimension == 4 ? 0x1p15 : 0x1p20, margin = 1 + 1e-8;
    for (int32_t axis = 0; axis < dimension; axis++) {
        const int64_t cells = (int64_t)fmin(table->box->side[axis] / (reach * margin), most);
        table->cells[axis] = cells < 3 ? 1 : cells;
    }
}

static int32_t *head_of(const cell_table *table, int64_t cell)
{
    return &table
                ->heads[((uint64_t)cell * UINT64_C(0x9e3779b97f4a7c15)) >> (64 - table->hash_bits)];
}

/* Lists the cell of a position, then its neighbours. Gives their number. */
static int32_t list_cells_near(const cell_table *table, const double *position, int64_t *near)
{
    int32_t count = 1;
    int64_t stride = 1;
    near[0] = 0;
    for (int32_t axis = 0; axis < table->box->dimension; axis++) {
        const int64_t cells = table->cells[axis];
        if (cells < 3)
            continue;
        const int64_t scaled = (int64_t)(position[axis] / table->box->side[axis] * (double)cells);
        const int64_t own = BMCI_MIN(scaled, cells - 1);
        const int64_t above = (own + 1) % cells, below = (own + cells - 1) % cells;
        for (int32_t i = 0; i < count; i++) {
            near[count + i] = near[i] + above * stride;
            near[2 * count + i] = near[i] + below * stride;
            near[i] += own * stride;
        }
        count *= 3;
        stride *= cells;
    }
    return count;
}

/* Counts a particle's pairs with those that are in the table, in both orders, then enters it. */
static bmc_status enter(bmc_histogram *histogram, cell_table *table, entry *fresh, bmc_error *error)
{
    const bmci_recipe *recipe = &histogram->recipe;
    const double reach = recipe->width * recipe->bins;
    int64_t near[BMCI_MAX_CELLS_NEAR];
    const int32_t count = list_cells_near(table, fresh->position, near);
    for (int32_t i = 0; i < count; i++)
        for (int32_t j = *head_of(table, near[i]); j != BMCI_NONE; j = table->entries[j].next) {
            const entry *old = &table->entries[j];
            const int orders =
                (fresh->is_end[0] & old->is_end[1]) + (fresh->is_end[1] & old->is_end[0]);
            if (old->cell != near[i] || orders == 0)
                continue;
            const double r2 =
                bmci_distance2(table->box, table->box->dimension, fresh->position, old->position);
            if (r2 < reach * reach) {
                const int64_t bin = (int64_t)(sqrt(r2) / recipe->width);
                BMCI_TRY(
                    bmci_histogram_hit(histogram, BMCI_MIN(bin, recipe->bins - 1), orders, error));
            }
        }
    int32_t *head = head_of(table, near[0]);
    fresh->cell = near[0];
    fresh->next = *head;
    *head = table->count;
    table->entries[table->count++] = *fresh;
    return BMC_OK;
}

static bmc_status count_pairs(bmc_histogram *histogram, cell_table *table, bmc_error *error)
{
    const bmci_recipe *recipe = &histogram->recipe;
    plan_cells(table, recipe->width * recipe->bins);
    memset(table->heads, BMCI_NONE, sizeof *table->heads << table->hash_bits);
    for (int32_t species = 0; species < bmc_store_species_count(recipe->store); species++) {
        entry fresh = {.is_end = {recipe->species[0] == BMC_ALL || recipe->species[0] == species,
                                  recipe->species[1] == BMC_ALL || recipe->species[1] == species}};
        const int64_t count = bmc_store_count(recipe->store, species);
        for (int64_t i = 0; i < count && (fresh.is_end[0] || fresh.is_end[1]); i++) {
            memcpy(fresh.position, bmc_store_particle(recipe->store, species, i)->position,
                   sizeof fresh.position);
            BMCI_TRY(enter(histogram, table, &fresh, error));
        }
    }
    return BMC_OK;
}

static bmc_status measure_pairs(bmc_histogram *histogram, bmc_error *error)
{
    const bmci_recipe *recipe = &histogram->recipe;
    int64_t both = 0;
    for (int end = 0; end < 2; end++) {
        const int64_t number = bmc_store_count(recipe->store, recipe->species[end]);
        histogram->sums.numbers[end].pending = (double)number;
        both += number;
    }
    const int64_t room = BMCI_MIN(both, bmc_store_count(recipe->store, BMC_ALL)) + 1;
    cell_table table = {.box = &recipe->store->box, .hash_bits = 66 - __builtin_clzll(room)};
    table.entries = calloc(room, sizeof *table.entries);
    table.heads = malloc(sizeof *table.heads << table.hash_bits);
    const bmc_status status = table.entries && table.heads
                                  ? count_pairs(histogram, &table, error)
                                  : bmci_out_of_memory(error, "a pair correlation");
    free(table.entries);
    free(table.heads);
    return status;
}

bmc_status bmc_histogram_create_pair_correlation(bmc_store *store, int32_t first, int32_t second,
                                                 double max_radius, int32_t bins,
                                                 bmc_histogram **histogram, bmc_error *error)
{
    BMCI_ENTER_CREATE(histogram, error);
    BMCI_NOT_NULL(store, error);
    if (first != BMC_ALL)
        BMCI_TRY(bmci_store_require_species(store, first, error));
    if (second != BMC_ALL)
        BMCI_TRY(bmci_store_require_species(store, second, error));
    BMCI_REQUIRE(bins >= 1 && bins <= BMCI_MAX_BINS, error,
                 "a pair correlation has 1 to %d bins, not %d", BMCI_MAX_BINS, bins);
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++)
        BMCI_REQUIRE(max_radius > 0 && max_radius <= bmc_store_side(store, axis) / 2, error,
                     "max_radius is %g, and must be positive and at most half the side of %g",
                     max_radius, bmc_store_side(store, axis));
    const bmci_recipe recipe = {.kind = BMCI_PAIR_CORRELATION,
                                .bins = bins,
                                .species = {first, second},
                                .width = max_radius / bins,
                                .store = store,
                                .measure = measure_pairs};
    return bmci_histogram_create(&recipe, histogram, error);
}
