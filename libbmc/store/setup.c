/* A store's box, species and attributes. */
#include "store/store.h"

enum {
    DEFAULT_MAX_PARTICLES = 10000000,
    MAX_PARTICLES = 1000000000,
    MAX_ATTRIBUTES = 64
};

bmc_status bmc_store_create(int32_t dimension, const double *sides, bmc_store **store,
                            bmc_error *error)
{
    BMCI_ENTER_CREATE(store, error);
    BMCI_NOT_NULL(sides, error);
    BMCI_REQUIRE(dimension >= 1 && dimension <= BMC_MAX_DIMENSION, error,
                 "the dimension must be from 1 to 4, not %d", dimension);
    bmci_box box = {.dimension = dimension, .volume = 1};
    for (int32_t axis = 0; axis < dimension; axis++) {
        BMCI_REQUIRE(sides[axis] >= 1e-30 && sides[axis] <= 1e30, error,
                     "side %d of the box must be from 1e-30 to 1e30, not %g", axis, sides[axis]);
        box.side[axis] = sides[axis];
        box.inverse_side[axis] = 1 / sides[axis];
        box.volume *= sides[axis];
    }
    bmc_store *fresh = bmci_calloc(1, sizeof *fresh);
    if (!fresh)
        return bmci_out_of_memory(error, "a store");
    fresh->box = box;
    fresh->sift = bmci_choose_sift(dimension);
    fresh->max_particles = DEFAULT_MAX_PARTICLES;
    for (int64_t when = BMCI_NOW; when <= BMCI_NEXT; when++) {
        fresh->pending.views[when] = (bmc_view){fresh, when};
        fresh->pending.trials[when] = (bmc_trial){fresh, when};
    }
    *store = fresh;
    return BMC_OK;
}

void bmc_store_destroy(bmc_store *store)
{
    if (!store || !bmci_release(&store->references))
        return;
    for (int32_t i = 0; i < store->bonds_count; i++)
        store->free_bonds(store->bonds[i]);
    bmci_population_free(store, &store->population);
    bmci_trial_free(&store->pending);
    for (int32_t species = 0; species < store->species_count; species++) {
        for (int32_t i = 0; i < store->attribute_count; i++)
            bmc_prior_destroy(store->species[species].priors[i]);
        free(store->species[species].priors);
        free(store->species[species].name);
    }
    for (int32_t i = 0; i < store->attribute_count; i++) {
        bmc_prior_destroy(store->attributes[i].prior);
        free(store->attributes[i].name);
    }
    free(store->bonds);
    free(store->species);
    free(store->attributes);
    free(store->reach2);
    free(store);
}

static bmc_status require_unsealed(const bmc_store *store, bmc_error *error)
{
    if (store->reach2)
        return bmci_fail(error, BMC_ERROR_STATE,
                         "species, attributes and priors are fixed once the store has particles, "
                         "an action, bonds or a registry");
    return BMC_OK;
}

static bmc_status require_activity(double activity, bmc_error *error)
{
    BMCI_REQUIRE(bmci_is_positive(activity), error,
                 "an activity must be positive and finite, not %g", activity);
    return BMC_OK;
}

bmc_status bmc_store_add_species(bmc_store *store, const char *name, double charge, double activity,
                                 int32_t *species, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_REQUIRE(name && *name, error, "a species needs a name");
    BMCI_REQUIRE(isfinite(charge), error, "a charge must be finite, not %g", charge);
    BMCI_TRY(require_activity(activity, error));
    BMCI_TRY(require_unsealed(store, error));
    const int32_t index = store->species_count;
    if (index == BMCI_MAX_SPECIES)
        return bmci_fail(error, BMC_ERROR_LIMIT, "a store has at most %d species", index);
    for (int32_t i = 0; i < index; i++)
        BMCI_REQUIRE(strcmp(store->species[i].name, name) != 0, error,
                     "there is a species named '%s' already", name);
    BMCI_TRY(BMCI_RESIZE(store->species, index + 1, error));
    BMCI_TRY(BMCI_RESIZE(store->population.members, index + 1, error));
    bmci_species *fresh = &store->species[index];
    *fresh = (bmci_species){.activity = activity, .charge = charge};
    BMCI_TRY(bmci_copy_name(name, &fresh->name, error));
    fresh->priors = bmci_calloc(MAX_ATTRIBUTES, sizeof(bmc_prior *));
    if (!fresh->priors) {
        free(fresh->name);
        return bmci_out_of_memory(error, "a species");
    }
    store->population.members[index] = (bmci_members){0};
    store->species_count++;
    if (species)
        *species = index;
    return BMC_OK;
}

bmc_status bmc_store_add_attribute(bmc_store *store, const char *name, bmc_prior *prior,
                                   int32_t *attribute, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_NOT_NULL(prior, error);
    BMCI_REQUIRE(name && *name, error, "an attribute needs a name");
    BMCI_TRY(require_unsealed(store, error));
    const int32_t index = store->attribute_count;
    if (index == MAX_ATTRIBUTES)
        return bmci_fail(error, BMC_ERROR_LIMIT, "a store has at most %d attributes", index);
    for (int32_t i = 0; i < index; i++)
        BMCI_REQUIRE(strcmp(store->attributes[i].name, name) != 0, error,
                     "there is an attribute named '%s' already", name);
    BMCI_TRY(BMCI_RESIZE(store->attributes, index + 1, error));
    bmci_attribute *fresh = &store->attributes[index];
    *fresh = (bmci_attribute){
        .prior = prior, .offset = store->attribute_width, .width = (int32_t)prior->vtable.width};
    BMCI_TRY(bmci_copy_name(name, &fresh->name, error));
    bmci_retain(&prior->references);
    store->attribute_count++;
    store->attribute_width += fresh->width;
    if (attribute)
        *attribute = index;
    return BMC_OK;
}

bmc_status bmc_store_set_prior(bmc_store *store, int32_t species, int32_t attribute,
                               bmc_prior *prior, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_NOT_NULL(prior, error);
    BMCI_TRY(bmci_store_require_species(store, species, error));
    BMCI_TRY(bmci_store_require_attribute(store, attribute, error));
    BMCI_TRY(require_unsealed(store, error));
    const bmci_attribute *shared = &store->attributes[attribute];
    BMCI_REQUIRE(prior->vtable.width == shared->width, error,
                 "prior '%s' has width %" PRId64 ", but attribute '%s' has width %d", prior->name,
                 prior->vtable.width, shared->name, shared->width);
    bmci_retain(&prior->references);
    bmc_prior_destroy(store->species[species].priors[attribute]);
    store->species[species].priors[attribute] = prior;
    return BMC_OK;
}

bmc_status bmc_store_set_activity(bmc_store *store, int32_t species, double activity,
                                  bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_TRY(bmci_store_require_species(store, species, error));
    BMCI_TRY(require_activity(activity, error));
    BMCI_TRY(bmci_store_require_idle(store, error));
    store->species[species].activity = activity;
    store->version++;
    return BMC_OK;
}

bmc_status bmc_store_set_max_particles(bmc_store *store, int64_t count, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_REQUIRE(count >= store->population.count[BMCI_NOW] && count <= MAX_PARTICLES, error,
                 "the cap on N must be from the present %" PRId64 " to 1e9, not %" PRId64,
                 store->population.count[BMCI_NOW], count);
    store->max_particles = count;
    return BMC_OK;
}

bmc_status bmc_store_describe_species(const bmc_store *store, int32_t species,
                                      bmc_species_info *info, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_TRY(bmci_store_require_species(store, species, error));
    const bmci_species *own = &store->species[species];
    const bmc_species_info whole = {0, own->name, own->charge, own->activity};
    return BMCI_COPY_OUT(info, &whole, error);
}

bmc_status bmc_store_describe_attribute(const bmc_store *store, int32_t attribute,
                                        bmc_attribute_info *info, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_TRY(bmci_store_require_attribute(store, attribute, error));
    const bmci_attribute *own = &store->attributes[attribute];
    const bmc_attribute_info whole = {0, own->name, own->offset, own->width};
    return BMCI_COPY_OUT(info, &whole, error);
}

bmc_status bmci_store_seal(bmc_store *store, bmc_error *error)
{
    if (store->reach2)
        return BMC_OK;
    if (store->species_count == 0)
        return bmci_fail(error, BMC_ERROR_STATE, "the store has no species yet");
    BMCI_TRY(bmci_trial_create(store, error));
    BMCI_TRY(bmci_grid_plan(store, 0, error));
    store->reach2 =
        bmci_calloc((size_t)store->species_count * store->species_count, sizeof(double));
    return store->reach2 ? BMC_OK : bmci_out_of_memory(error, "a store");
}

bmc_status bmci_store_extend_reach(bmc_store *store, int32_t first, int32_t second, double reach,
                                   bmc_error *error)
{
    for (int32_t axis = 0; axis < store->box.dimension; axis++)
        BMCI_REQUIRE(reach >= 1e-13 * store->box.side[axis], error,
                     "a range of %g is below 1e-13 of the box's side %g, where positions are too "
                     "coarse to resolve it",
                     reach, store->box.side[axis]);
    if (reach > store->reach) {
        const double old = store->reach;
        store->reach = reach;
        const bmc_status status = bmci_grid_plan(store, store->population.count[BMCI_NOW], error);
        if (status != BMC_OK) {
            store->reach = old;
            return status;
        }
    }
    double *reach2 = &store->reach2[first * store->species_count + second];
    *reach2 = fmax(*reach2, reach * reach);
    store->reach2[second * store->species_count + first] = *reach2;
    bmci_store_revise(store);
    return BMC_OK;
}
