/* A route made of a pick and a place. Its density is the product of theirs. */
#include "move/parts.h"

#include <stdio.h>

typedef struct {
    bmc_parts parts; /* pointing at the two copies below */
    bmc_pick_vtable pick;
    bmc_place_vtable place;
    double first_step, first_attribute_step;
    char name[128];
} composite;

BMCI_INLINE bmc_status propose_from(const bmc_pick_vtable *pick, const bmc_place_vtable *place,
                                    const composite *route, const bmc_view *view, bmc_rng *rng,
                                    bmc_trial *trial, bmc_error *error)
{
    BMCI_TRY(pick->propose(&route->parts, view, rng, trial, error));
    const int32_t count = bmc_trial_count(trial);
    if (count == 0)
        return BMC_OK;
    if (BMCI_UNLIKELY(count != pick->count && pick->count != BMC_ALL))
        return bmci_fail(error, BMC_ERROR_CALLBACK, "it picked %d particles, but declares %d",
                         count, pick->count);
    return place->propose(&route->parts, view, rng, trial, error);
}

BMCI_INLINE double density_from(const bmc_pick_vtable *pick, const bmc_place_vtable *place,
                                const composite *route, const bmc_view *view,
                                const bmc_trial *trial)
{
    const double picking = pick->density(&route->parts, view, trial);
    return picking > 0 ? picking * place->density(&route->parts, view, trial) : picking;
}

#define DEFINE_CALLBACKS(name, pick, place)                                                        \
    BMCI_CALLBACK bmc_status propose_##name(void *data, const bmc_view *view, bmc_rng *rng,        \
                                            bmc_trial *trial, bmc_error *error)                    \
    {                                                                                              \
        return propose_from(pick, place, data, view, rng, trial, error);                           \
    }                                                                                              \
    BMCI_CALLBACK double density_##name(void *data, const bmc_view *view, const bmc_trial *trial)  \
    {                                                                                              \
        return density_from(pick, place, data, view, trial);                                       \
    }

DEFINE_CALLBACKS(composite, &((composite *)data)->pick, &((composite *)data)->place)

/* The commonest routes are compiled with their parts known, which saves the calls between them. */
#define COMMON_ROUTES(ROUTE)                                                                       \
    ROUTE(any, step)                                                                               \
    ROUTE(any, in_region)                                                                          \
    ROUTE(any, nowhere)                                                                            \
    ROUTE(bonded, anywhere)                                                                        \
    ROUTE(bonded, nowhere)                                                                         \
    ROUTE(new, anywhere)                                                                           \
    ROUTE(new, in_region)                                                                          \
    ROUTE(any_pair, nowhere)                                                                       \
    ROUTE(bonded_pair, step)                                                                       \
    ROUTE(bonded_pair, nowhere)                                                                    \
    ROUTE(new_pair, anywhere)                                                                      \
    ROUTE(new_pair, as_pair)

#define DEFINE_COMMON(how, where)                                                                  \
    DEFINE_CALLBACKS(how##_##where, bmc_pick_##how(), bmc_place_##where())
COMMON_ROUTES(DEFINE_COMMON)

static void choose_callbacks(const bmc_parts *parts, bmc_route_vtable *vtable)
{
    vtable->propose = propose_composite;
    vtable->density = density_composite;
#define CHOOSE_COMMON(how, where)                                                                  \
    if (parts->pick == bmc_pick_##how() && parts->place == bmc_place_##where()) {                  \
        vtable->propose = propose_##how##_##where;                                                 \
        vtable->density = density_##how##_##where;                                                 \
    }
    COMMON_ROUTES(CHOOSE_COMMON)
}

static void scale_composite(void *data, double scale)
{
    composite *route = data;
    route->parts.step = scale * route->first_step;
    route->parts.attribute_step = fmin(1, scale * route->first_attribute_step);
}

static bmc_status persist_composite(void *data, bmc_archive *archive, bmc_error *error)
{
    const composite *route = data;
    BMCI_TRY(bmc_archive_parameter(archive, "step", route->first_step, error));
    BMCI_TRY(bmc_archive_parameter(archive, "attribute_step", route->first_attribute_step, error));
    return route->parts.persist ? route->parts.persist(route->parts.data, archive, error) : BMC_OK;
}

static void destroy_composite(void *data)
{
    composite *route = data;
    if (route->parts.destroy)
        route->parts.destroy(route->parts.data);
    free(route);
}

double bmci_largest_scale(const bmc_store *store, double step)
{
    double side = 0;
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++)
        side = fmax(side, bmc_store_side(store, axis));
    return side / 2 / step;
}

bmc_status bmci_require_bonds(const bmc_bonds *bonds, const bmc_store *store, const char *who,
                              bmc_error *error)
{
    BMCI_REQUIRE(bonds, error, "%s needs a bond graph, but bonds is NULL", who);
    BMCI_REQUIRE(bmc_bonds_store(bonds) == store, error, "%s is given the bonds of another store",
                 who);
    return BMC_OK;
}

bmc_status bmci_require_species(const bmc_store *store, int32_t species, bmc_error *error)
{
    return bmc_store_describe_species(store, species,
                                      &(bmc_species_info){.size = sizeof(bmc_species_info)}, error);
}

bmc_status bmci_require_step(double step, bmc_error *error)
{
    BMCI_REQUIRE(step >= 1e-50 && isfinite(step), error,
                 "a step must be positive and finite, not %g", step);
    return BMC_OK;
}

static bmc_status validate_parts(const bmc_parts *parts, const bmc_store *store, bmc_error *error)
{
    const bmc_pick_vtable *pick = parts->pick;
    const bmc_place_vtable *place = parts->place;
    BMCI_REQUIRE(pick->propose && pick->density && place->propose && place->density, error,
                 "a pick and a place each need their propose and density callbacks");
    BMCI_REQUIRE(pick->count > 0 || pick->count == BMC_ALL, error, "a pick's count must not be %d",
                 pick->count);
    BMCI_REQUIRE(place->effect >= BMC_PLACE_KEEPS && place->effect <= BMC_PLACE_REPLACES, error,
                 "a place's effect %d is unknown", place->effect);
    if (parts->step != 0)
        BMCI_TRY(bmci_require_step(parts->step, error));
    if (parts->bonds)
        BMCI_TRY(bmci_require_bonds(parts->bonds, store, "a route", error));
    bmc_status status = pick->validate ? pick->validate(parts, store, error) : BMC_OK;
    if (status != BMC_OK)
        return bmci_blame(error, status, "pick", pick->name);
    status = place->validate ? place->validate(parts, store, error) : BMC_OK;
    return status == BMC_OK ? BMC_OK : bmci_blame(error, status, "place", place->name);
}

/* Fills in what follows from the two parts: the counts, the kind and the range of the steps. */
static void describe_route(const bmc_parts *parts, const bmc_store *store, bmc_route_vtable *vtable)
{
    const bmc_pick_vtable *pick = parts->pick;
    const int32_t effect = parts->place->effect;
    vtable->removes = effect == BMC_PLACE_KEEPS ? 0 : pick->count;
    vtable->inserts = pick->is_new || effect == BMC_PLACE_REPLACES ? pick->count : 0;
    vtable->changes = vtable->removes || vtable->inserts ? 0 : pick->count;
    vtable->kind = parts->place->kind;
    if (parts->place->extra_kind)
        vtable->kind |= parts->place->extra_kind(parts);
    if (pick->count == 1)
        vtable->kind &= ~(uint32_t)BMC_KIND_RIGID;
    if (vtable->changes == 0)
        vtable->kind &= ~(uint32_t)BMC_KIND_DRAWS_ATTRIBUTES;
    if (parts->step > 0)
        vtable->max_scale = bmci_largest_scale(store, parts->step);
    if (parts->attribute_step > 0)
        vtable->max_scale = fmax(vtable->max_scale, 1 / parts->attribute_step);
    vtable->set_scale = vtable->max_scale > 0 ? scale_composite : NULL;
}

static bmc_status assemble(bmc_registry *registry, composite *route, bmc_route_vtable *vtable,
                           bmc_error *error)
{
    BMCI_NOT_NULL(registry, error);
    bmc_parts *parts = &route->parts;
    choose_callbacks(parts, vtable);
    BMCI_TRY(BMCI_COPY_IN(&route->pick, parts->pick, error));
    BMCI_TRY(BMCI_COPY_IN(&route->place, parts->place, error));
    parts->pick = &route->pick;
    parts->place = &route->place;
    route->pick.name = route->pick.name ? route->pick.name : "unnamed";
    route->place.name = route->place.name ? route->place.name : "unnamed";
    route->first_step = parts->step;
    route->first_attribute_step = parts->attribute_step;
    snprintf(route->name, sizeof route->name, "%s, %s", route->pick.name, route->place.name);
    vtable->name = parts->name ? parts->name : route->name;
    BMCI_TRY(validate_parts(parts, bmc_registry_store(registry), error));
    describe_route(parts, bmc_registry_store(registry), vtable);
    /* The caller's strings may not outlast this call. */
    parts->name = route->pick.name = route->place.name = route->name;
    return BMC_OK;
}

bmc_status bmc_registry_add_parts(bmc_registry *registry, int32_t move, double weight,
                                  const bmc_parts *parts, bmc_error *error)
{
    composite own = {0};
    const bmc_status status = BMCI_COPY_IN(&own.parts, parts, error);
    composite *route = status == BMC_OK ? bmci_duplicate(&own, sizeof own) : NULL;
    if (!route)
        return bmci_adopted(status ? status : bmci_out_of_memory(error, "a route"),
                            own.parts.destroy, own.parts.data);
    bmc_route_vtable vtable = {
        .size = sizeof vtable, .persist = persist_composite, .destroy = destroy_composite};
    BMCI_TRY(bmci_adopted(assemble(registry, route, &vtable, error), destroy_composite, route));
    return bmc_registry_add_route(registry, move, weight, &vtable, route, error);
}
