/* What routes ask of a bond graph. */
#include "region/links.h"

bmc_store *bmc_bonds_store(const bmc_bonds *bonds)
{
    return bonds ? bonds->store : NULL;
}

bmc_region *bmc_bonds_region(const bmc_bonds *bonds)
{
    return bonds ? bonds->region : NULL;
}

int32_t bmc_bonds_species(const bmc_bonds *bonds, int32_t end)
{
    if (!bonds)
        return -1;
    return end == 0 || end == 1 ? bonds->species[end] : -1;
}

int32_t bmci_bonds_ask_region(const bmc_bonds *bonds, const bmc_particle *anchor,
                              const bmc_particle *particle)
{
    double separation[BMC_MAX_DIMENSION];
    bmc_store_separation(bonds->store, anchor, particle, separation);
    return bonds->region->vtable.contains(bonds->region->data, anchor, particle, separation);
}

bmc_status bmc_bonds_sample(const bmc_bonds *bonds, const bmc_particle *anchor, bmc_rng *rng,
                            bmc_particle *particle, bmc_error *error)
{
    BMCI_ENTER(bonds, error);
    BMCI_REQUIRE(anchor && rng && particle, error, "%s: anchor, rng or particle is NULL", __func__);
    const bmc_region *region = bonds->region;
    if (region->vtable.draws_attributes)
        BMCI_TRY(bmc_store_sample_attribute(bonds->store, BMC_ALL, rng, particle, error));
    double separation[BMC_MAX_DIMENSION] = {0};
    const bmc_status status =
        region->vtable.sample(region->data, anchor, rng, particle, separation, error);
    if (BMCI_UNLIKELY(status != BMC_OK))
        return bmci_blame(error, status, "region", region->name);
    for (int32_t axis = 0; axis < bonds->store->box.dimension; axis++)
        particle->position[axis] = anchor->position[axis] + separation[axis];
    return BMC_OK;
}

double bmc_bonds_density(const bmc_bonds *bonds, const bmc_particle *anchor,
                         const bmc_particle *particle)
{
    const bmc_region *region = bonds->region;
    double separation[BMC_MAX_DIMENSION];
    const double r2 = bmc_store_separation(bonds->store, anchor, particle, separation);
    if (!((r2 >= bonds->min_r2) & (r2 < bonds->max_r2)))
        return 0;
    if (region->vtable.contains) {
        const int32_t inside = region->vtable.contains(region->data, anchor, particle, separation);
        if (inside <= 0)
            return inside < 0 ? (double)NAN : 0;
    }
    return region->vtable.density
               ? region->vtable.density(region->data, anchor, particle, separation)
               : bonds->flat_density;
}

int64_t bmc_view_pair_count(const bmc_view *view, const bmc_bonds *bonds)
{
    return bonds->pair_count[view->when];
}

int64_t bmc_view_bonded_count(const bmc_view *view, const bmc_bonds *bonds, int32_t species)
{
    const int32_t end = species != bonds->species[0];
    if (species == bonds->species[end])
        return bonds->bonded_count[end][view->when];
    return species == BMC_ALL
               ? bonds->bonded_count[0][view->when] + bonds->bonded_count[1][view->when]
               : 0;
}

int64_t bmc_view_partner_count(const bmc_view *view, const bmc_bonds *bonds,
                               const bmc_particle *particle)
{
    if (!particle || (uint64_t)particle->slot >= (uint64_t)bonds->node_capacity)
        return 0;
    return bonds->nodes[particle->slot].degree[view->when];
}

BMCI_INLINE bool is_touched(const bmc_store *store, int32_t slot)
{
    return store->population.records[slot].edit != BMCI_NONE;
}

int32_t bmc_view_are_bonded(const bmc_view *view, const bmc_bonds *bonds, const bmc_particle *first,
                            const bmc_particle *second)
{
    if (!second || bmc_view_partner_count(view, bonds, first) == 0)
        return 0;
    if (view->when == BMCI_NEXT && bonds->differs &&
        (is_touched(view->store, first->slot) ||
         bmc_trial_find(&view->store->pending.trials[0], second) >= 0))
        return bmci_has_link(bonds, first->slot, second->slot);
    return bmci_find_half(bonds, first->slot, second->slot) != BMCI_NONE;
}

BMCI_INLINE const bmc_particle *particle_in(const bmc_view *view, int32_t slot)
{
    const bmci_particle_record *record = &view->store->population.records[slot];
    if (view->when == BMCI_NEXT && record->edit != BMCI_NONE)
        return view->store->pending.edits[record->edit].draft;
    return &record->particle;
}

/* After a trial, the partners are those in its links, and old ones where it touches neither end. */
static int32_t partner_after(const bmc_bonds *bonds, int32_t slot, int64_t index)
{
    for (int32_t i = 0; i < bonds->link_count; i++) {
        const int32_t *ends = bonds->links[i].slot;
        if ((ends[0] == slot) | (ends[1] == slot) && index-- == 0)
            return ends[0] ^ ends[1] ^ slot;
    }
    for (int32_t half = bonds->nodes[slot].first;; half = *bmci_next_half(bonds, half))
        if (!is_touched(bonds->store, bmci_far_slot(bonds, half)) && index-- == 0)
            return bmci_far_slot(bonds, half);
}

const bmc_particle *bmc_view_partner(const bmc_view *view, const bmc_bonds *bonds,
                                     const bmc_particle *particle, int64_t index)
{
    if ((uint64_t)index >= (uint64_t)bmc_view_partner_count(view, bonds, particle))
        return NULL;
    if (view->when == BMCI_NEXT && bonds->differs)
        return particle_in(view, partner_after(bonds, particle->slot, index));
    int32_t half = bonds->nodes[particle->slot].first;
    for (; index > 0; index--)
        half = *bmci_next_half(bonds, half);
    return particle_in(view, bmci_far_slot(bonds, half));
}

double bmc_view_partner_density(const bmc_view *view, const bmc_bonds *bonds,
                                const bmc_particle *particle)
{
    const int64_t count = bmc_view_partner_count(view, bonds, particle);
    if (bonds->flat_density > 0)
        return (double)count * bonds->flat_density;
    double sum = 0;
    for (int64_t i = 0; i < count; i++) {
        const bmc_particle *anchor = bmc_view_partner(view, bonds, particle, i);
        double separation[BMC_MAX_DIMENSION];
        bmc_store_separation(bonds->store, anchor, particle, separation);
        sum += bonds->region->vtable.density(bonds->region->data, anchor, particle, separation);
    }
    return sum;
}

const bmc_particle *bmc_view_pick_bonded(const bmc_view *view, const bmc_bonds *bonds,
                                         int32_t species, bmc_rng *rng)
{
    const int64_t count = bmc_view_bonded_count(view, bonds, species);
    if (view->when != BMCI_NOW || count == 0)
        return NULL;
    int64_t index = bmci_draw_pick(view->store, bonds, species, count, rng);
    int32_t list = species != bonds->species[0];
    if (species == BMC_ALL) {
        list = index >= bonds->bonded_count[0][BMCI_NOW];
        index -= list * bonds->bonded_count[0][BMCI_NOW];
    }
    return &view->store->population.records[bonds->bonded[list][index]].particle;
}

int32_t bmc_view_pick_pair(const bmc_view *view, const bmc_bonds *bonds, bmc_rng *rng,
                           const bmc_particle **pair)
{
    if (view->when != BMCI_NOW || bonds->pair_count[BMCI_NOW] == 0)
        return 0;
    const bmci_edge *edge =
        &bonds
             ->edges[bmci_draw_pick(view->store, bonds, BMC_ALL, bonds->pair_count[BMCI_NOW], rng)];
    for (int32_t end = 0; end < 2; end++)
        pair[end] = &view->store->population.records[edge->slot[end]].particle;
    return 1;
}
