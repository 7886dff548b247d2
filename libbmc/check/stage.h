/* The caller's store as a stage for the checker's states and trials. Routes point to the store's
 * own graphs, so a copy of the store would not do: its contents are set aside, and put back whole.
 * Trials are drawn and weighed by a sampler of the stage's own, which has no action. */
#ifndef BMCI_STAGE_H
#define BMCI_STAGE_H

#include "sampler/sampler.h"

/* Particles in the layout of bmc_store_set_particles(). */
typedef struct {
    int64_t count;
    int32_t *species;
    double *positions, *attributes;
} bmci_state;

typedef struct {
    bmc_store *store;
    bmc_sampler *sampler;
    /* What has been set aside */
    bmci_population population;
    bmc_bonds **graphs;
    uint64_t births;
    int64_t revision, version, max_particles;
    const void *driver;
} bmci_stage;

/* Sets the particles and bonds aside. Unless it fails, bmci_stage_close() has to follow. */
bmc_status bmci_stage_open(bmc_store *store, bmci_stage *stage, bmc_error *error);
void bmci_stage_close(bmci_stage *stage);

/* Makes the sampler for a registry of the checker's own. A load has to follow. */
bmc_status bmci_stage_use(bmci_stage *stage, bmc_registry *registry, bmc_rng *rng,
                          bmc_error *error);

/* These two first drop the pending trial. The second leaves its odds in the sampler. */
bmc_status bmci_stage_load(bmci_stage *stage, const bmci_state *state, bmc_error *error);
bmc_status bmci_stage_weigh(bmci_stage *stage, const bmci_route *route, bmc_error *error);

/* As bmci_stage_weigh(), for any `propose` slot and with no densities. */
bmc_status bmci_stage_propose(bmci_stage *stage, const bmc_route_vtable *vtable, void *data,
                              bmc_error *error);

bmc_status bmci_stage_apply(bmci_stage *stage, bmc_error *error);
void bmci_stage_drop(bmci_stage *stage);

/* The pending trial for BMCI_NOW, and its inverse for BMCI_NEXT. */
static inline const bmc_trial *bmci_stage_trial(const bmci_stage *stage, int32_t way)
{
    return &stage->store->pending.trials[way];
}

#endif
