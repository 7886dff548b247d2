/* Assembling a registry. */
#include "move/registry.h"

enum {
    KNOWN_KINDS = 15
};

bmc_status bmc_registry_create(bmc_store *store, bmc_registry **registry, bmc_error *error)
{
    BMCI_ENTER_CREATE(registry, error);
    BMCI_NOT_NULL(store, error);
    BMCI_TRY(bmci_store_seal(store, error));
    *registry = bmci_duplicate(&(bmc_registry){.store = store}, sizeof(bmc_registry));
    if (!*registry)
        return bmci_out_of_memory(error, "a registry");
    bmci_retain(&store->references);
    return BMC_OK;
}

static void drop_last_move(bmc_registry *registry)
{
    bmci_move *move = &registry->moves[--registry->move_count];
    for (int32_t i = 0; i < move->route_count; i++) {
        if (move->routes[i].vtable.destroy)
            move->routes[i].vtable.destroy(move->routes[i].data);
        free(move->routes[i].name);
    }
    registry->route_count -= move->route_count;
    free(move->routes);
    free(move->name);
}

bmc_status bmci_registry_keep_move(bmc_registry *registry, bmc_status status)
{
    if (status != BMC_OK)
        drop_last_move(registry);
    return status;
}

void bmc_registry_destroy(bmc_registry *registry)
{
    if (!registry || !bmci_release(&registry->references))
        return;
    while (registry->move_count > 0)
        drop_last_move(registry);
    free(registry->moves);
    free(registry->columns);
    free(registry->peers);
    bmc_store_destroy(registry->store);
    free(registry);
}

static bmc_status require_open(const bmc_registry *registry, bmc_error *error)
{
    if (registry->columns)
        return bmci_fail(error, BMC_ERROR_STATE, "a registry is fixed once a sampler uses it");
    return BMC_OK;
}

static bmc_status require_weight(double weight, bmc_error *error)
{
    BMCI_REQUIRE(weight >= 1e-100 && weight <= 1e100, error,
                 "a weight must be positive, from 1e-100 to 1e100, not %g", weight);
    return BMC_OK;
}

bmc_status bmci_registry_require_route(const bmc_registry *registry, int32_t move, int32_t route,
                                       bmc_error *error)
{
    BMCI_REQUIRE(move >= 0 && move < registry->move_count, error,
                 "there is no move %d: the registry has %d", move, registry->move_count);
    const bmci_move *own = &registry->moves[move];
    BMCI_REQUIRE(route >= BMC_ALL && route < own->route_count, error,
                 "there is no route %d: move '%s' has %d", route, own->name, own->route_count);
    return BMC_OK;
}

bmc_status bmc_registry_add_move(bmc_registry *registry, const char *name, double weight,
                                 int32_t *move, bmc_error *error)
{
    if (move)
        *move = BMCI_NONE;
    BMCI_ENTER(registry, error);
    BMCI_TRY(require_open(registry, error));
    BMCI_TRY(require_weight(weight, error));
    BMCI_TRY(BMCI_RESIZE(registry->moves, registry->move_count + 1, error));
    bmci_move *fresh = &registry->moves[registry->move_count];
    *fresh = (bmci_move){.weight = weight};
    BMCI_TRY(bmci_copy_name(name, &fresh->name, error));
    if (move)
        *move = registry->move_count;
    registry->move_count++;
    return BMC_OK;
}

static bmc_status require_direction(const bmc_route_vtable *route, bmc_error *error)
{
    BMCI_REQUIRE(route->removes >= 0 && route->inserts >= 0 && route->removes != route->inserts,
                 error, "each route of a lifted move must raise or lower N, and '%s' does not",
                 route->name ? route->name : "unnamed");
    return BMC_OK;
}

static bmc_status require_route_vtable(const bmc_route_vtable *own, bmc_error *error)
{
    BMCI_REQUIRE(own->propose && own->density, error,
                 "a route needs its propose and density callbacks");
    BMCI_REQUIRE(own->removes >= BMC_ALL && own->inserts >= BMC_ALL && own->changes >= BMC_ALL &&
                     (own->removes || own->inserts || own->changes),
                 error,
                 "a route must say how many particles it removes, inserts and changes: not %d, %d "
                 "and %d",
                 own->removes, own->inserts, own->changes);
    BMCI_REQUIRE(own->kind % BMC_KIND_CUSTOM <= KNOWN_KINDS, error, "a route's kind %#x is unknown",
                 own->kind);
    BMCI_REQUIRE(own->max_scale >= 0 && isfinite(own->max_scale), error,
                 "a route's max_scale must not be %g", own->max_scale);
    return BMC_OK;
}

static bmc_status add_route(bmc_registry *registry, int32_t move, double weight,
                            const bmc_route_vtable *own, void *data, bmc_error *error)
{
    BMCI_ENTER(registry, error);
    BMCI_TRY(require_open(registry, error));
    BMCI_TRY(bmci_registry_require_route(registry, move, BMC_ALL, error));
    BMCI_TRY(require_weight(weight, error));
    BMCI_TRY(require_route_vtable(own, error));
    bmci_move *owner = &registry->moves[move];
    if (owner->lifted)
        BMCI_TRY(require_direction(own, error));
    BMCI_TRY(BMCI_RESIZE(owner->routes, owner->route_count + 1, error));
    bmci_route *route = &owner->routes[owner->route_count];
    *route = (bmci_route){.vtable = *own, .data = data, .move = move, .weight = weight, .scale = 1};
    BMCI_TRY(bmci_copy_name(own->name, &route->name, error));
    route->vtable.name = route->name;
    route->vtable.max_scale = own->max_scale > 0 ? own->max_scale : 1000;
    owner->route_count++;
    registry->route_count++;
    return BMC_OK;
}

bmc_status bmc_registry_add_route(bmc_registry *registry, int32_t move, double weight,
                                  const bmc_route_vtable *vtable, void *data, bmc_error *error)
{
    bmc_route_vtable own;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = add_route(registry, move, weight, &own, data, error);
    return bmci_adopted(status, own.destroy, data);
}

bmc_status bmc_registry_lift(bmc_registry *registry, int32_t move, bmc_error *error)
{
    BMCI_ENTER(registry, error);
    BMCI_TRY(require_open(registry, error));
    BMCI_TRY(bmci_registry_require_route(registry, move, BMC_ALL, error));
    bmci_move *own = &registry->moves[move];
    for (int32_t i = 0; i < own->route_count; i++)
        BMCI_TRY(require_direction(&own->routes[i].vtable, error));
    own->lifted = true;
    return BMC_OK;
}

void bmci_route_set_scale(bmci_route *route, double scale)
{
    const double largest = route->vtable.max_scale;
    route->scale = fmin(fmax(scale, fmin(1, 1e-9 * largest)), fmax(1, largest));
    route->vtable.set_scale(route->data, route->scale);
}

bmc_store *bmc_registry_store(const bmc_registry *registry)
{
    return registry ? registry->store : NULL;
}

int32_t bmc_registry_move_count(const bmc_registry *registry)
{
    return registry ? registry->move_count : 0;
}

bmc_status bmc_registry_describe_move(const bmc_registry *registry, int32_t move,
                                      bmc_move_info *info, bmc_error *error)
{
    BMCI_ENTER(registry, error);
    BMCI_TRY(bmci_registry_require_route(registry, move, BMC_ALL, error));
    const bmci_move *own = &registry->moves[move];
    const bmc_move_info whole = {0, own->name, bmci_move_share(registry, own), own->route_count,
                                 own->lifted};
    return BMCI_COPY_OUT(info, &whole, error);
}

bmc_status bmc_registry_describe_route(const bmc_registry *registry, int32_t move, int32_t route,
                                       bmc_route_info *info, bmc_error *error)
{
    BMCI_ENTER(registry, error);
    BMCI_REQUIRE(route >= 0, error, "there is no route %d", route);
    BMCI_TRY(bmci_registry_require_route(registry, move, route, error));
    const bmci_move *owner = &registry->moves[move];
    const bmci_route *own = &owner->routes[route];
    const bmc_route_info whole = {0, own->name, bmci_route_share(owner, own), own->scale};
    return BMCI_COPY_OUT(info, &whole, error);
}
