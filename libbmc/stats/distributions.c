/* The distributions of N, of Q and of cluster sizes. Whole numbers lie at the centres of bins. */
#include "stats/histogram.h"
#include "store/store.h"

static bmc_status measure_number(bmc_histogram *histogram, bmc_error *error)
{
    const bmci_recipe *recipe = &histogram->recipe;
    return bmci_histogram_hit(histogram, bmc_store_count(recipe->store, recipe->species[0]), 1,
                              error);
}

bmc_status bmc_histogram_create_number(bmc_store *store, int32_t species, bmc_histogram **histogram,
                                       bmc_error *error)
{
    BMCI_ENTER_CREATE(histogram, error);
    BMCI_NOT_NULL(store, error);
    if (species != BMC_ALL)
        BMCI_TRY(bmci_store_require_species(store, species, error));
    const bmci_recipe recipe = {.kind = BMCI_NUMBER,
                                .species = {species},
                                .origin = -0.5,
                                .width = 1,
                                .store = store,
                                .measure = measure_number};
    return bmci_histogram_create(&recipe, histogram, error);
}

static bmc_status measure_charge(bmc_histogram *histogram, bmc_error *error)
{
    const bmc_store *store = histogram->recipe.store;
    double charge = 0;
    for (int32_t species = 0; species < store->species_count; species++)
        charge += store->species[species].charge * (double)bmc_store_count(store, species);
    return bmci_histogram_hit_value(histogram, charge, error);
}

bmc_status bmc_histogram_create_charge(bmc_store *store, double width, bmc_histogram **histogram,
                                       bmc_error *error)
{
    BMCI_ENTER_CREATE(histogram, error);
    BMCI_NOT_NULL(store, error);
    const bmci_recipe recipe = {.kind = BMCI_CHARGE,
                                .origin = -width / 2,
                                .width = width,
                                .store = store,
                                .measure = measure_charge};
    return bmci_histogram_create(&recipe, histogram, error);
}

/* Clusters are trees over the slots. A link is a slot's parent, or minus the size for a root. */
static int32_t find_root(int32_t *links, int32_t slot)
{
    while (links[slot] >= 0) {
        const int32_t parent = links[slot];
        if (links[parent] >= 0)
            links[slot] = links[parent];
        slot = parent;
    }
    return slot;
}

static void join(int32_t *links, int32_t first, int32_t second)
{
    const int32_t a = find_root(links, first), b = find_root(links, second);
    if (a == b)
        return;
    const int32_t larger = links[a] <= links[b] ? a : b, smaller = a + b - larger;
    links[larger] += links[smaller];
    links[smaller] = larger;
}

static bmc_status count_clusters(bmc_histogram *histogram, int64_t pairs, bmc_id *ids,
                                 int32_t *links, bmc_error *error)
{
    const bmci_recipe *recipe = &histogram->recipe;
    const bmc_store *store = recipe->store;
    BMCI_TRY(bmc_bonds_get_pairs(recipe->bonds, pairs, ids, &pairs, error));
    for (int64_t i = 0; i < pairs; i++)
        join(links, bmc_store_find(store, ids[2 * i])->slot,
             bmc_store_find(store, ids[2 * i + 1])->slot);
    const int ends = recipe->species[0] == recipe->species[1] ? 1 : 2;
    for (int end = 0; end < ends; end++)
        for (int64_t i = 0; i < bmc_store_count(store, recipe->species[end]); i++) {
            const int32_t link = links[bmc_store_particle(store, recipe->species[end], i)->slot];
            if (link < 0)
                BMCI_TRY(bmci_histogram_hit(histogram, -link, 1, error));
        }
    return BMC_OK;
}

static bmc_status measure_clusters(bmc_histogram *histogram, bmc_error *error)
{
    int64_t pairs = 0;
    BMCI_TRY(bmc_bonds_get_pairs(histogram->recipe.bonds, 0, NULL, &pairs, error));
    const int64_t slots = histogram->recipe.store->population.used;
    bmc_id *ids = malloc((2 * pairs + 1) * sizeof *ids);
    int32_t *links = malloc((slots + 1) * sizeof *links);
    for (int64_t slot = 0; links && slot < slots; slot++)
        links[slot] = -1;
    const bmc_status status = ids && links ? count_clusters(histogram, pairs, ids, links, error)
                                           : bmci_out_of_memory(error, "clusters");
    free(ids);
    free(links);
    return status;
}

bmc_status bmc_histogram_create_clusters(bmc_bonds *bonds, bmc_histogram **histogram,
                                         bmc_error *error)
{
    BMCI_ENTER_CREATE(histogram, error);
    BMCI_NOT_NULL(bonds, error);
    const bmci_recipe recipe = {
        .kind = BMCI_CLUSTERS,
        .species = {bmc_bonds_species(bonds, 0), bmc_bonds_species(bonds, 1)},
        .origin = -0.5,
        .width = 1,
        .store = bmc_bonds_store(bonds),
        .bonds = bonds,
        .measure = measure_clusters};
    return bmci_histogram_create(&recipe, histogram, error);
}
