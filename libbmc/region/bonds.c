/* Creating a bond graph, and building it from scratch. */
#include "region/links.h"

static void free_graph(bmc_bonds *bonds)
{
    free(bonds->nodes);
    free(bonds->edges);
    free(bonds->bonded[0]);
    free(bonds->bonded[1]);
    free(bonds->links);
    free(bonds->broken);
}

static void free_bonds(bmc_bonds *bonds)
{
    bmc_region_destroy(bonds->region);
    free_graph(bonds);
    free(bonds);
}

static bmc_status require_fit(const bmc_store *store, const bmc_region *region, bmc_error *error)
{
    const bmc_region_vtable *own = &region->vtable;
    BMCI_REQUIRE(own->dimension == store->box.dimension, error,
                 "region '%s' has dimension %d, but the store has %d", region->name, own->dimension,
                 store->box.dimension);
    const bmc_status status = own->validate ? own->validate(region->data, store, error) : BMC_OK;
    if (status != BMC_OK)
        return bmci_blame(error, status, "region", region->name);
    for (int32_t axis = 0; axis < own->dimension; axis++)
        BMCI_REQUIRE(own->reach[axis] <= store->box.side[axis] / 2, error,
                     "the reach %g of region '%s' is above half the box's side %g",
                     own->reach[axis], region->name, store->box.side[axis]);
    return BMC_OK;
}

bmc_status bmc_bonds_create(bmc_store *store, int32_t first, int32_t second, bmc_region *region,
                            bmc_bonds **bonds, bmc_error *error)
{
    BMCI_ENTER_CREATE(bonds, error);
    BMCI_NOT_NULL(store, error);
    BMCI_NOT_NULL(region, error);
    BMCI_TRY(bmci_store_require_species(store, first, error));
    BMCI_TRY(bmci_store_require_species(store, second, error));
    BMCI_TRY(bmci_store_require_idle(store, error));
    BMCI_TRY(require_fit(store, region, error));
    BMCI_TRY(bmci_store_seal(store, error));
    const bmc_region_vtable *own = &region->vtable;
    BMCI_TRY(bmci_store_extend_reach(store, first, second, own->max_radius, error));
    BMCI_TRY(BMCI_RESIZE(store->bonds, store->bonds_count + 1, error));
    const bmc_bonds fresh = {.store = store,
                             .region = region,
                             .species = {first, second},
                             .min_r2 = own->min_radius * own->min_radius,
                             .max_r2 = own->max_radius * own->max_radius,
                             .flat_density = own->density ? 0 : 1 / own->volume,
                             .revision = -1};
    *bonds = bmci_duplicate(&fresh, sizeof fresh);
    if (!*bonds)
        return bmci_out_of_memory(error, "a bond graph");
    store->bonds[store->bonds_count++] = *bonds;
    store->free_bonds = free_bonds;
    bmci_retain(&region->references);
    bmci_retain(&store->references);
    return BMC_OK;
}

void bmc_bonds_destroy(bmc_bonds *bonds)
{
    if (bonds)
        bmc_store_destroy(bonds->store);
}

int32_t bmc_store_graph_count(const bmc_store *store)
{
    return store ? store->bonds_count : 0;
}

bmc_bonds *bmc_store_graph(const bmc_store *store, int32_t index)
{
    if (!store)
        return NULL;
    return index >= 0 && index < store->bonds_count ? store->bonds[index] : NULL;
}

bmc_status bmci_bonds_blame(const bmc_bonds *bonds, bmc_error *error)
{
    return bmci_fail(error, BMC_ERROR_CALLBACK, "region '%s' failed in its contains callback",
                     bonds->region->name);
}

bmc_status bmci_bonds_grow(bmc_bonds *bonds, bmc_error *error)
{
    const int64_t capacity = bonds->pair_count[BMCI_NEXT] * 3 / 2 + 16;
    if (capacity > INT32_MAX / 2)
        return bmci_fail(error, BMC_ERROR_LIMIT, "%" PRId64 " bonds are too many for one graph",
                         bonds->pair_count[BMCI_NEXT]);
    BMCI_TRY(bmci_extend_table(&bonds->edges, bonds->pair_count[BMCI_NOW], capacity,
                               sizeof(bmci_edge), error));
    BMCI_TRY(BMCI_RESIZE(bonds->bonded[0], 2 * capacity, error));
    BMCI_TRY(BMCI_RESIZE(bonds->bonded[1], capacity, error));
    bonds->edge_capacity = capacity;
    return BMC_OK;
}

static bmc_status link_particle(bmc_bonds *bonds, const bmc_particle *particle, bmci_hits *hits,
                                bmc_error *error)
{
    BMCI_TRY(bmci_search_store(bonds->store, particle, particle->slot, hits, error));

    for (int32_t i = 0; i < hits->run_count; i++)
        BMCI_TRY(bmci_link_run(bonds, hits, &hits->runs[i], &(int32_t){0}, error));
    BMCI_TRY(bmci_bonds_prepare(bonds, error));
    bmci_bonds_commit(bonds);
    return BMC_OK;
}

static bmc_status rebuild(bmc_bonds *bonds, bmc_error *error)
{
    const bmci_population *population = &bonds->store->population;
    BMCI_TRY(bmci_population_extend(bonds->store, &bonds->nodes, &bonds->node_capacity,
                                    sizeof(bmci_node), error));
    if (!bonds->nodes)
        return BMC_OK;
    memset(bonds->nodes, 0, bonds->node_capacity * sizeof(bmci_node));
    memset(bonds->pair_count, 0, sizeof bonds->pair_count);
    memset(bonds->bonded_count, 0, sizeof bonds->bonded_count);
    bmci_hits hits = {0};
    bmc_status status = BMC_OK;
    for (int64_t slot = 0; slot < population->used && status == BMC_OK; slot++) {
        const bmc_particle *particle = &population->records[slot].particle;
        if (particle->species == bonds->species[0] || particle->species == bonds->species[1])
            status = link_particle(bonds, particle, &hits, error);
    }
    bmci_hits_free(&hits);
    bmci_bonds_discard(bonds);
    return status;
}

bmc_status bmci_bonds_sync(bmc_bonds *bonds, bmc_error *error)
{
    if (bonds->revision != bonds->store->revision)
        BMCI_TRY(rebuild(bonds, error));
    bonds->revision = bonds->store->revision;
    return BMC_OK;
}

static bmc_bonds unbuilt_copy(const bmc_bonds *bonds)
{
    return (bmc_bonds){.store = bonds->store,
                       .region = bonds->region,
                       .species = {bonds->species[0], bonds->species[1]},
                       .min_r2 = bonds->min_r2,
                       .max_r2 = bonds->max_r2,
                       .flat_density = bonds->flat_density,
                       .revision = -1};
}

void bmci_bonds_set_aside(bmc_bonds *bonds, bmc_bonds *old)
{
    *old = *bonds;
    *bonds = unbuilt_copy(old);
}

void bmci_bonds_settle(bmc_bonds *bonds, bmc_bonds *old, bmc_status status)
{
    free_graph(status == BMC_OK ? old : bonds);
    if (status != BMC_OK)
        *bonds = *old;
    bonds->revision = bonds->store->revision;
}

bmc_status bmci_bonds_sync_all(const bmc_store *store, bmc_error *error)
{
    for (int32_t i = 0; i < store->bonds_count; i++)
        BMCI_TRY(bmci_bonds_sync(store->bonds[i], error));
    return BMC_OK;
}

bmc_status bmc_store_view(const bmc_store *store, const bmc_view **view, bmc_error *error)
{
    BMCI_ENTER_CREATE(view, error);
    BMCI_NOT_NULL(store, error);
    BMCI_TRY(bmci_bonds_sync_all(store, error));
    *view = &store->pending.views[BMCI_NOW];
    return BMC_OK;
}

static bmc_status compare_graphs(const bmc_bonds *kept, const bmc_bonds *fresh, bmc_error *error)
{
    int64_t shared = 0;
    for (int64_t i = 0; i < fresh->pair_count[BMCI_NOW]; i++)
        shared +=
            bmci_find_half(kept, fresh->edges[i].slot[0], fresh->edges[i].slot[1]) != BMCI_NONE;
    if (shared == fresh->pair_count[BMCI_NOW] && shared == kept->pair_count[BMCI_NOW] &&
        memcmp(kept->bonded_count, fresh->bonded_count, sizeof kept->bonded_count) == 0)
        return BMC_OK;
    return bmci_fail(error, BMC_ERROR_CHECK,
                     "the graph of region '%s' has %" PRId64 " bonds and a rebuild has %" PRId64
                     ", with %" PRId64 " in both: is its contains callback symmetric?",
                     kept->region->name, kept->pair_count[BMCI_NOW], fresh->pair_count[BMCI_NOW],
                     shared);
}

bmc_status bmci_bonds_verify(const bmc_bonds *bonds, bmc_error *error)
{
    const bmc_bonds empty = unbuilt_copy(bonds);
    bmc_bonds *fresh = bmci_duplicate(&empty, sizeof empty);
    if (!fresh)
        return bmci_out_of_memory(error, "a check of the bonds");
    bmci_retain(&bonds->region->references);
    bmc_status status = rebuild(fresh, error);
    if (status == BMC_OK)
        status = compare_graphs(bonds, fresh, error);
    free_bonds(fresh);
    return status;
}

bmc_status bmc_bonds_get_pairs(bmc_bonds *bonds, int64_t capacity, bmc_id *ids, int64_t *count,
                               bmc_error *error)
{
    BMCI_ENTER(bonds, error);
    BMCI_NOT_NULL(count, error);
    BMCI_TRY(bmci_bonds_sync(bonds, error));
    *count = bonds->pair_count[BMCI_NOW];
    BMCI_REQUIRE(!ids || capacity >= *count, error,
                 "a capacity of %" PRId64 " is too small for %" PRId64 " pairs", capacity, *count);
    for (int64_t i = 0; ids && i < 2 * *count; i++)
        ids[i] = bonds->store->population.records[bonds->edges[i / 2].slot[i % 2]].particle.id;
    return BMC_OK;
}
