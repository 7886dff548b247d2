/* What callbacks ask of a store. */
#include "store/store.h"

int32_t bmc_store_dimension(const bmc_store *store)
{
    return store ? store->box.dimension : 0;
}

double bmc_store_side(const bmc_store *store, int32_t axis)
{
    if (!store)
        return NAN;
    return (uint32_t)axis < (uint32_t)store->box.dimension ? store->box.side[axis] : (double)NAN;
}

double bmc_store_volume(const bmc_store *store)
{
    return store ? store->box.volume : NAN;
}

int32_t bmc_store_species_count(const bmc_store *store)
{
    return store ? store->species_count : 0;
}

int32_t bmc_store_attribute_count(const bmc_store *store)
{
    return store ? store->attribute_count : 0;
}

int32_t bmc_store_attribute_width(const bmc_store *store)
{
    return store ? store->attribute_width : 0;
}

BMCI_INLINE int64_t count_particles(const bmc_store *store, int32_t species, int64_t when)
{
    if ((uint32_t)species < (uint32_t)store->species_count)
        return store->population.members[species].count[when];
    return species == BMC_ALL ? store->population.count[when] : 0;
}

int64_t bmc_store_count(const bmc_store *store, int32_t species)
{
    return store ? count_particles(store, species, BMCI_NOW) : 0;
}

const bmc_particle *bmc_store_particle(const bmc_store *store, int32_t species, int64_t index)
{
    if ((uint64_t)index >= (uint64_t)bmc_store_count(store, species))
        return NULL;
    return &store->population.records[bmci_member_slot(store, species, index)].particle;
}

const bmc_particle *bmc_store_find(const bmc_store *store, bmc_id id)
{
    if (!store)
        return NULL;
    const int64_t slot = (int64_t)(id & ((UINT64_C(1) << BMCI_SLOT_BITS) - 1));
    if (slot >= store->population.used)
        return NULL;
    const bmc_particle *particle = &store->population.records[slot].particle;
    return particle->species != BMCI_NONE && particle->id == id ? particle : NULL;
}

double bmc_store_separation(const bmc_store *store, const bmc_particle *from,
                            const bmc_particle *to, double *separation)
{
    const bmci_box *box = &store->box;
    double r2 = 0;
    memset(separation, 0, BMC_MAX_DIMENSION * sizeof *separation);
    for (int32_t axis = 0; axis < box->dimension && axis < BMC_MAX_DIMENSION; axis++) {
        double nearest = to->position[axis] - from->position[axis];
        /* Callers mostly ask about neighbours, which are seldom on two sides of a boundary. */
        if (fabs(nearest + nearest) > box->side[axis])
            nearest -= box->side[axis] * bmci_nearest_integer(nearest * box->inverse_side[axis]);
        separation[axis] = nearest;
        r2 += nearest * nearest;
    }
    return r2;
}

const bmc_store *bmc_view_store(const bmc_view *view)
{
    return view->store;
}

int64_t bmc_view_count(const bmc_view *view, int32_t species)
{
    return count_particles(view->store, species, view->when);
}

const bmc_particle *bmc_view_pick(const bmc_view *view, int32_t species, bmc_rng *rng)
{
    bmc_store *store = view->store;
    const int64_t count = bmc_store_count(store, species);
    if (view->when != BMCI_NOW || count == 0)
        return NULL;
    const int64_t index = bmci_draw_pick(store, NULL, species, count, rng);
    return &store->population.records[bmci_member_slot(store, species, index)].particle;
}

/* Perturbs attributes, or draws them afresh if `step` is NaN. */
static bmc_status draw_attributes(const bmc_store *store, int32_t attribute, double step,
                                  bmc_rng *rng, bmc_particle *particle, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_NOT_NULL(rng, error);
    BMCI_NOT_NULL(particle, error);
    if (attribute != BMC_ALL)
        BMCI_TRY(bmci_store_require_attribute(store, attribute, error));
    BMCI_TRY(bmci_store_require_species(store, particle->species, error));
    bmc_prior *const *own = store->species[particle->species].priors;
    const int32_t end = attribute == BMC_ALL ? store->attribute_count : attribute + 1;
    for (int32_t i = BMCI_MAX(attribute, 0); i < end; i++) {
        const bmc_prior *prior = own[i] ? own[i] : store->attributes[i].prior;
        double *value = particle->attributes + store->attributes[i].offset;
        const bmc_status status = prior->vtable.perturb && !isnan(step)
                                      ? prior->vtable.perturb(prior->data, step, rng, value, error)
                                      : prior->vtable.sample(prior->data, rng, value, error);
        if (status != BMC_OK)
            return bmci_blame(error, status, "prior", prior->name);
    }
    return BMC_OK;
}

bmc_status bmc_store_sample_attribute(const bmc_store *store, int32_t attribute, bmc_rng *rng,
                                      bmc_particle *particle, bmc_error *error)
{
    return draw_attributes(store, attribute, NAN, rng, particle, error);
}

bmc_status bmc_store_perturb_attribute(const bmc_store *store, int32_t attribute, double step,
                                       bmc_rng *rng, bmc_particle *particle, bmc_error *error)
{
    BMCI_TRY(bmci_status(error));
    BMCI_REQUIRE(step >= 0 && step <= 1, error, "a perturbation's step must be from 0 to 1, not %g",
                 step);
    return draw_attributes(store, attribute, step, rng, particle, error);
}

bmc_status bmci_store_require_species(const bmc_store *store, int32_t species, bmc_error *error)
{
    BMCI_REQUIRE(species >= 0 && species < store->species_count, error,
                 "there is no species %d: the store has %d", species, store->species_count);
    return BMC_OK;
}

bmc_status bmci_store_require_attribute(const bmc_store *store, int32_t attribute, bmc_error *error)
{
    BMCI_REQUIRE(attribute >= 0 && attribute < store->attribute_count, error,
                 "there is no attribute %d: the store has %d", attribute, store->attribute_count);
    return BMC_OK;
}

bmc_status bmci_store_require_idle(const bmc_store *store, bmc_error *error)
{
    if (store->busy)
        return bmci_fail(error, BMC_ERROR_STATE,
                         "not possible while a trial is in progress or waiting to be settled");
    return BMC_OK;
}
