#ifndef BMCI_REGISTRY_H
#define BMCI_REGISTRY_H

#include "store/store.h"

#include <bmc/registry.h>

/* What all trials of a route and of its peers are known to be. */
typedef enum {
    BMCI_ANY_FORM,
    BMCI_CHANGES_ONE,
    BMCI_CHANGES_TWO,
    BMCI_INSERTS_ONE,
    BMCI_INSERTS_TWO,
    BMCI_REMOVES_ONE,
    BMCI_REMOVES_TWO,
    BMCI_FORMS
} bmci_form;

typedef struct bmci_route {
    bmc_route_vtable vtable;
    void *data;
    double share; /* of its move's trials, or of those in its direction */
    /* The routes that could propose the same trial, [BMCI_NOW], or its inverse, [BMCI_NEXT]. */
    const struct bmci_route **peers[2];
    int32_t peer_count[2];
    int32_t move;
    int32_t index;     /* among all routes of the registry */
    int32_t direction; /* 1 if its move is lifted and it lowers N, else 0 */
    int32_t form;      /* a bmci_form */
    double weight, first_share, scale;
    char *name;
} bmci_route;

typedef struct {
    bmci_route *routes;
    int32_t route_count;
    bool lifted;
    double weight, share, first_share;
    char *name;
} bmci_move;

/* A slice of the probability of one move, with the route that it means in either direction. */
typedef struct {
    const bmci_route *route[2];
    int64_t move;
} bmci_slice;

/* A column of Walker's alias table. */
typedef struct {
    double threshold;
    bmci_slice slices[2];
} bmci_column;

struct bmc_registry {
    bmci_column *columns; /* NULL until it is sealed */
    int32_t column_count;
    int32_t move_count, route_count;
    bmci_move *moves;
    const bmci_route **peers; /* the memory of all routes' peers */
    bmc_store *store;
    bool in_use; /* by a sampler */
    bmci_references references;
};

/* Checks the moves, fixes them and plans the draws. */
bmc_status bmci_registry_seal(bmc_registry *registry, bmc_error *error);

/* Works out the shares and the alias table from the weights. It allocates nothing. */
void bmci_registry_plan(bmc_registry *registry);

double bmci_move_share(const bmc_registry *registry, const bmci_move *move);
double bmci_route_share(const bmci_move *move, const bmci_route *route);

/* Sets a tunable route's scale, within its bounds. */
void bmci_route_set_scale(bmci_route *route, double scale);

bmc_status bmci_registry_require_route(const bmc_registry *registry, int32_t move, int32_t route,
                                       bmc_error *error);

/* Removes the last move, if `status` says that setting it up has failed. Gives `status`. */
bmc_status bmci_registry_keep_move(bmc_registry *registry, bmc_status status);

BMCI_INLINE const bmci_slice *bmci_registry_draw(const bmc_registry *registry, double uniform)
{
    const double scaled = uniform * registry->column_count;
    const int32_t index = (int32_t)scaled;
    const bmci_column *column = &registry->columns[index];
    return &column->slices[scaled - index >= column->threshold];
}

BMCI_INLINE const bmci_route *bmci_slice_route(const uint8_t *directions, const bmci_slice *slice)
{
    return slice->route[directions[slice->move]];
}

#endif
