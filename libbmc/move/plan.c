/* What a registry works out ahead of the trials: which routes are summed, and how one is drawn. */
#include "move/registry.h"

static int32_t direction_of(const bmci_move *move, const bmci_route *route)
{
    return move->lifted && route->vtable.removes > route->vtable.inserts;
}

double bmci_move_share(const bmc_registry *registry, const bmci_move *move)
{
    double sum = 0;
    for (int32_t i = 0; i < registry->move_count; i++)
        sum += registry->moves[i].weight;
    return move->weight / sum;
}

double bmci_route_share(const bmci_move *move, const bmci_route *route)
{
    double sum = 0;
    for (int32_t i = 0; i < move->route_count; i++)
        if (direction_of(move, &move->routes[i]) == direction_of(move, route))
            sum += move->routes[i].weight;
    return route->weight / sum;
}

static bool counts_agree(int32_t a, int32_t b)
{
    return a == b || a == BMC_ALL || b == BMC_ALL;
}

static bool could_propose(const bmci_route *peer, const bmci_route *route, bool inverse)
{
    const bmc_route_vtable *a = &route->vtable, *b = &peer->vtable;
    return a->kind == b->kind && (peer == route || !(a->kind & BMC_KIND_ALONE)) &&
           counts_agree(a->changes, b->changes) &&
           counts_agree(a->removes, inverse ? b->inserts : b->removes) &&
           counts_agree(a->inserts, inverse ? b->removes : b->inserts);
}

static bmci_form form_of(const bmc_route_vtable *route)
{
    const int32_t count = route->changes + route->inserts + route->removes;
    if ((route->changes | route->inserts | route->removes) < 0 || count > 2)
        return BMCI_ANY_FORM;
    if (count == route->changes)
        return count == 1 ? BMCI_CHANGES_ONE : BMCI_CHANGES_TWO;
    if (count == route->inserts)
        return count == 1 ? BMCI_INSERTS_ONE : BMCI_INSERTS_TWO;
    if (count == route->removes)
        return count == 1 ? BMCI_REMOVES_ONE : BMCI_REMOVES_TWO;
    return BMCI_ANY_FORM;
}

/* Lists a route's peers from `memory` on, and gives where they end. */
static const bmci_route **list_peers(const bmci_move *move, bmci_route *route,
                                     const bmci_route **memory)
{
    route->form = form_of(&route->vtable);
    for (int32_t way = BMCI_NOW; way <= BMCI_NEXT; way++) {
        route->peers[way] = memory;
        for (int32_t i = 0; i < move->route_count; i++)
            if (could_propose(&move->routes[i], route, way == BMCI_NEXT)) {
                *memory++ = &move->routes[i];
                if (form_of(&move->routes[i].vtable) == BMCI_ANY_FORM)
                    route->form = BMCI_ANY_FORM;
            }
        route->peer_count[way] = (int32_t)(memory - route->peers[way]);
    }
    return memory;
}

static bmc_status find_peers(bmc_registry *registry, bmc_error *error)
{
    int64_t room = 0;
    for (int32_t i = 0; i < registry->move_count; i++)
        room += 2 * (int64_t)registry->moves[i].route_count * registry->moves[i].route_count;
    BMCI_TRY(BMCI_RESIZE(registry->peers, room, error));
    const bmci_route **memory = registry->peers;
    for (int32_t i = 0, index = 0; i < registry->move_count; i++) {
        bmci_move *move = &registry->moves[i];
        BMCI_REQUIRE(move->route_count > 0, error, "move '%s' has no routes", move->name);
        move->first_share = bmci_move_share(registry, move);
        for (bmci_route *route = move->routes; route < move->routes + move->route_count; route++) {
            route->index = index++;
            route->direction = direction_of(move, route);
            route->first_share = bmci_route_share(move, route);
            memory = list_peers(move, route, memory);
            BMCI_REQUIRE(route->peer_count[BMCI_NEXT] > 0, error,
                         "route '%s' has no way back: move '%s' needs a route of kind %#x that "
                         "removes %d, inserts %d and changes %d",
                         route->name, move->name, route->vtable.kind, route->vtable.inserts,
                         route->vtable.removes, route->vtable.changes);
        }
    }
    return BMC_OK;
}

/* The next route after `route` in one direction; in a move that is not lifted, in either. */
static const bmci_route *next_route(const bmci_move *move, const bmci_route *route,
                                    int32_t direction)
{
    for (route = route ? route + 1 : move->routes; route < move->routes + move->route_count;
         route++)
        if (!move->lifted || route->direction == direction)
            return route;
    return NULL;
}

/* Cuts a move's probability wherever the route changes in either direction, so that one draw serves
 * both. Each slice starts a column, with its probability as the threshold. */
static void slice_move(bmc_registry *registry, const bmci_move *move)
{
    bmci_slice slice = {{next_route(move, NULL, 0), next_route(move, NULL, 1)},
                        move - registry->moves};
    double used[2] = {0, 0};
    while (slice.route[0] && slice.route[1]) {
        const double left[2] = {slice.route[0]->share - used[0], slice.route[1]->share - used[1]};
        const double width = fmin(left[0], left[1]);
        registry->columns[registry->column_count++] =
            (bmci_column){width * move->share, {slice, slice}};
        for (int32_t direction = 0; direction < 2; direction++) {
            used[direction] += width;
            if (left[direction] > width)
                continue;
            slice.route[direction] = next_route(move, slice.route[direction], direction);
            used[direction] = 0;
        }
    }
}

/* Tops each short column up from the tallest, until all have a height of 1. */
static void level_columns(bmci_column *columns, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        columns[i].threshold *= count;
    for (int32_t done = 0; done + 1 < count; done++) {
        bmci_column *shortest = &columns[done], *tallest = &columns[done + 1];
        for (int32_t i = done + 1; i < count; i++) {
            if (columns[i].threshold < shortest->threshold) {
                const bmci_column shorter = columns[i];
                columns[i] = *shortest;
                *shortest = shorter;
            }
            tallest = columns[i].threshold > tallest->threshold ? &columns[i] : tallest;
        }
        shortest->slices[1] = tallest->slices[0];
        tallest->threshold -= 1 - shortest->threshold;
    }
}

void bmci_registry_plan(bmc_registry *registry)
{
    registry->column_count = 0;
    for (bmci_move *move = registry->moves; move < registry->moves + registry->move_count; move++) {
        move->share = bmci_move_share(registry, move);
        for (int32_t i = 0; i < move->route_count; i++)
            move->routes[i].share = bmci_route_share(move, &move->routes[i]);
        slice_move(registry, move);
    }
    level_columns(registry->columns, registry->column_count);
}

bmc_status bmci_registry_seal(bmc_registry *registry, bmc_error *error)
{
    if (registry->columns)
        return BMC_OK;
    BMCI_REQUIRE(registry->move_count > 0, error, "the registry has no moves");
    BMCI_TRY(find_peers(registry, error));
    BMCI_TRY(BMCI_RESIZE(registry->columns, registry->route_count, error));
    bmci_registry_plan(registry);
    return BMC_OK;
}
