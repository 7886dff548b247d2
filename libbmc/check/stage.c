#include "check/stage.h"

static void free_graphs(bmci_stage *stage)
{
    for (int32_t i = 0; stage->graphs[i]; i++)
        stage->store->free_bonds(stage->graphs[i]);
    free(stage->graphs);
}

/* Makes an empty twin of each of the store's graphs, and takes it off the store again. */
static bmc_status create_graphs(bmci_stage *stage, bmc_error *error)
{
    bmc_store *store = stage->store;
    for (int32_t i = 0; i < store->bonds_count; i++) {
        const bmc_bonds *own = store->bonds[i];
        BMCI_TRY(bmc_bonds_create(store, own->species[0], own->species[1], own->region,
                                  &stage->graphs[i], error));
        store->bonds_count--;
        bmc_bonds_destroy(stage->graphs[i]);
    }
    return BMC_OK;
}

static void swap_graphs(const bmci_stage *stage)
{
    for (int32_t i = 0; i < stage->store->bonds_count; i++) {
        const bmc_bonds kept = *stage->graphs[i];
        *stage->graphs[i] = *stage->store->bonds[i];
        *stage->store->bonds[i] = kept;
    }
}

/* With its counters back, no action or sampler sees that the store has changed. */
static void restore_counters(const bmci_stage *stage)
{
    bmc_store *store = stage->store;
    store->births = stage->births;
    store->revision = stage->revision;
    store->version = stage->version;
    store->max_particles = stage->max_particles;
    store->driver = stage->driver;
}

bmc_status bmci_stage_open(bmc_store *store, bmci_stage *stage, bmc_error *error)
{
    *stage = (bmci_stage){.store = store,
                          .graphs = calloc(store->bonds_count + 1, sizeof(bmc_bonds *)),
                          .births = store->births,
                          .revision = store->revision,
                          .version = store->version,
                          .max_particles = store->max_particles,
                          .driver = store->driver};
    if (!stage->graphs)
        return bmci_out_of_memory(error, "the bond graphs");
    bmc_status status = create_graphs(stage, error);
    if (status == BMC_OK)
        status = bmci_population_set_aside(store, 0, &stage->population, error);
    if (status != BMC_OK) {
        free_graphs(stage);
        restore_counters(stage);
        return status;
    }
    swap_graphs(stage);
    store->max_particles = INT32_MAX;
    return BMC_OK;
}

void bmci_stage_drop(bmci_stage *stage)
{
    if (stage->sampler)
        bmci_sampler_settle(stage->sampler, false, NULL);
}

static void drop_sampler(bmci_stage *stage)
{
    bmci_stage_drop(stage);
    bmc_sampler_destroy(stage->sampler);
    stage->sampler = NULL;
    stage->store->busy = false;
}

void bmci_stage_close(bmci_stage *stage)
{
    drop_sampler(stage);
    swap_graphs(stage);
    free_graphs(stage);
    bmci_population_settle(stage->store, &stage->population, BMC_STOP);
    restore_counters(stage);
}

bmc_status bmci_stage_use(bmci_stage *stage, bmc_registry *registry, bmc_rng *rng, bmc_error *error)
{
    bmc_action *none;
    drop_sampler(stage);
    BMCI_TRY(bmc_action_create(stage->store, &none, error));
    const bmc_status status = bmc_sampler_create(none, registry, rng, NULL, &stage->sampler, error);
    bmc_action_destroy(none);
    return status;
}

bmc_status bmci_stage_load(bmci_stage *stage, const bmci_state *state, bmc_error *error)
{
    bmci_stage_drop(stage);
    stage->store->busy = false;
    BMCI_TRY(bmc_store_set_particles(stage->store, state->count, state->species, state->positions,
                                     state->attributes, error));
    BMCI_TRY(bmci_sampler_sync(stage->sampler, error));
    stage->store->busy = true;
    return BMC_OK;
}

bmc_status bmci_stage_weigh(bmci_stage *stage, const bmci_route *route, bmc_error *error)
{
    bmci_stage_drop(stage);
    stage->sampler->waiting = true;
    const bmc_status status = bmci_sampler_weigh(stage->sampler, route, error);
    stage->sampler->waiting = false;
    return status;
}

static double no_density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data, (void)view, (void)trial;
    return 0;
}

bmc_status bmci_stage_propose(bmci_stage *stage, const bmc_route_vtable *vtable, void *data,
                              bmc_error *error)
{
    /* Every route needs a peer. With this one the trial is lost as soon as it has been drawn. */
    const bmci_route nobody = {.vtable.density = no_density};
    const bmci_route *peers[] = {&nobody};
    const bmci_route lone = {.vtable = *vtable,
                             .data = data,
                             .peers = {peers, peers},
                             .peer_count = {1, 1},
                             .name = (char *)vtable->name};
    const bmc_status status = bmci_stage_weigh(stage, &lone, error);
    stage->sampler->route = NULL;
    return status;
}

bmc_status bmci_stage_apply(bmci_stage *stage, bmc_error *error)
{
    return bmci_sampler_settle(stage->sampler, true, error);
}
