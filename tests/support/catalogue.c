#include "catalogue.h"

enum {
    EXCHANGES = 1, /* changes the number of a species */
    TWO_SPECIES = 2,
    ATTRIBUTES = 4,
    LIFTED = 8,
    SECOND_END = 16, /* works on the graph's second species */
    STAYS = 32       /* has no step */
};

typedef enum {
    FROM_PARTS,
    SHIFT,
    PERTURBATION,
    EXCHANGE,
    UB,
    AVB,
    AVB_TRANSFER,
    PAIR_SHIFT,
    INTERNAL_SHIFT,
    PAIR_EXCHANGE,
    CLUSTER_SHIFT,
    SWAP
} built_in;

typedef struct {
    const bmc_pick_vtable *(*pick)(void);
    const bmc_place_vtable *(*place)(void);
    double weight;
    int flags; /* SECOND_END and STAYS */
} route_case;

typedef struct {
    const char *name;
    int flags;
    built_in move;
    double bias;
    route_case routes[6];
} move_case;

#define ROUTE(pick, place, weight) FLAGGED(pick, place, weight, 0)
#define FLAGGED(pick, place, weight, flags)                                                        \
    {                                                                                              \
        bmc_pick_##pick, bmc_place_##place, weight, flags                                          \
    }

/* The weights are lopsided, so that one which is misplaced in a sum does not cancel. */
static const move_case cases[] = {
    {"shift", .move = SHIFT},
    {"perturbation", ATTRIBUTES, .move = PERTURBATION},
    {"exchange", EXCHANGES, .move = EXCHANGE, .bias = 0.8},
    {"exchange, all biased", EXCHANGES | SECOND_END, .move = EXCHANGE, .bias = 1},
    {"exchange, lifted", EXCHANGES | LIFTED, .move = EXCHANGE, .bias = 0.4},
    {"UB", .move = UB},
    {"UB of the second species", TWO_SPECIES | SECOND_END, .move = UB},
    {"AVB", .move = AVB},
    {"AVB of the second species", TWO_SPECIES | SECOND_END, .move = AVB},
    {"AVB transfer", .move = AVB_TRANSFER},
    {"pair shift", .move = PAIR_SHIFT},
    {"internal shift", .move = INTERNAL_SHIFT},
    {"pair exchange", EXCHANGES, .move = PAIR_EXCHANGE, .bias = 0.3},
    {"pair exchange, all biased", EXCHANGES, .move = PAIR_EXCHANGE, .bias = 1},
    {"pair exchange, lifted", EXCHANGES | LIFTED, .move = PAIR_EXCHANGE, .bias = 0.7},
    {"cluster shift", .move = CLUSTER_SHIFT},
    {"swap", EXCHANGES | TWO_SPECIES, .move = SWAP},
    {"exchange of partners", EXCHANGES,
     .routes = {ROUTE(new, in_region, 1), ROUTE(partner, nowhere, 3)}},
    {"exchange by five routes", EXCHANGES,
     .routes = {ROUTE(new, anywhere, 1), ROUTE(new, in_region, 7), ROUTE(any, nowhere, 2),
                ROUTE(bonded, nowhere, 0.5), ROUTE(partner, nowhere, 1)}},
    {"exchange of both species, lifted", EXCHANGES | LIFTED,
     .routes = {ROUTE(new, anywhere, 1), FLAGGED(new, in_region, 7, SECOND_END),
                ROUTE(any, nowhere, 0.5), FLAGGED(bonded, nowhere, 0.3, SECOND_END)}},
    {"exchange of pairs by four routes", EXCHANGES,
     .routes = {ROUTE(new_pair, anywhere, 3), ROUTE(new_pair, as_pair, 1),
                ROUTE(any_pair, nowhere, 2), ROUTE(bonded_pair, nowhere, 9)}},
    {"exchange of singles and pairs, lifted", EXCHANGES | LIFTED,
     .routes = {ROUTE(new, anywhere, 1), ROUTE(new_pair, as_pair, 2), ROUTE(any, nowhere, 5),
                ROUTE(bonded_pair, nowhere, 3)}},
    {"exchange of clusters", EXCHANGES,
     .routes = {ROUTE(new, anywhere, 1), ROUTE(new_pair, as_pair, 2), ROUTE(cluster, nowhere, 5)}},
    {"lopsided UB", .routes = {ROUTE(any, in_region, 1), ROUTE(bonded, anywhere, 6)}},
    {"any into a region or anywhere",
     .routes = {ROUTE(any, in_region, 4), ROUTE(any, anywhere, 1)}},
    {"a partner anywhere", .routes = {ROUTE(any, in_region, 1), ROUTE(partner, anywhere, 3)}},
    {"a partner into a region", .routes = {ROUTE(partner, in_region, 1)}},
    {"a bonded one into a region", .routes = {ROUTE(bonded, in_region, 1)}},
    {"steps of a bonded one or a partner",
     .routes = {ROUTE(bonded, step, 1), ROUTE(partner, step, 2)}},
    {"steps summed with jumps",
     .routes = {ROUTE(any, step, 1), ROUTE(bonded, step, 4), ROUTE(any, in_region, 2),
                FLAGGED(any, in_region, 1, SECOND_END), FLAGGED(any, anywhere, 3, SECOND_END)}},
    {"UB of pairs", .routes = {ROUTE(any_pair, as_pair, 1), ROUTE(bonded_pair, anywhere, 3)}},
    {"jumps of pairs and clusters",
     .routes = {ROUTE(bonded_pair, as_pair, 4), ROUTE(any_pair, anywhere, 1),
                ROUTE(cluster, anywhere, 2)}},
    {"rigid and free shifts of pairs",
     .routes = {ROUTE(any_pair, step, 1), ROUTE(bonded_pair, step, 3), ROUTE(cluster, step, 2),
                ROUTE(any_pair, anywhere, 1)}},
    {"swaps by three picks", EXCHANGES | TWO_SPECIES,
     .routes = {ROUTE(any, swap, 1), ROUTE(bonded, swap, 4), FLAGGED(any, swap, 2, SECOND_END),
                FLAGGED(partner, swap, 1, SECOND_END)}},
    {"redraws of one", ATTRIBUTES,
     .routes = {ROUTE(any, redraw, 1), ROUTE(bonded, redraw, 3), ROUTE(partner, redraw, 2)}},
    {"redraws of several", ATTRIBUTES,
     .routes = {ROUTE(any_pair, redraw, 1), ROUTE(bonded_pair, redraw, 3),
                ROUTE(cluster, redraw, 2)}},
    {"perturbations in place", ATTRIBUTES,
     .routes = {FLAGGED(bonded, perturb, 3, STAYS), FLAGGED(partner, perturb, 1, STAYS),
                FLAGGED(bonded_pair, perturb, 2, STAYS), ROUTE(any, redraw, 0.5)}},
    {"perturbations with a step", ATTRIBUTES,
     .routes = {ROUTE(any, perturb, 1), ROUTE(bonded, perturb, 3), ROUTE(any_pair, perturb, 1),
                ROUTE(bonded_pair, perturb, 2), ROUTE(cluster, perturb, 2)}},
};

int move_case_count(void)
{
    return LENGTH(cases);
}

const char *move_case_name(int index)
{
    return cases[index].name;
}

bool move_case_suits(int index, const bmc_bonds *bonds)
{
    return (!(cases[index].flags & TWO_SPECIES) || bmc_bonds_species(bonds, 1) == 1) &&
           (!(cases[index].flags & ATTRIBUTES) ||
            bmc_store_attribute_count(bmc_bonds_store(bonds)) > 0);
}

bool move_case_is_canonical(int index)
{
    return !(cases[index].flags & EXCHANGES);
}

static bmc_status add_routes(fixture *f, const move_case *c, double step, int32_t *move)
{
    *move = add_move(f, c->name, 1);
    for (const route_case *route = c->routes; route->pick; route++) {
        const int32_t end = route->flags & SECOND_END ? 1 : 0;
        const bmc_parts parts = {.size = sizeof parts,
                                 .pick = route->pick(),
                                 .place = route->place(),
                                 .species = bmc_bonds_species(f->bonds, end),
                                 .other_species = bmc_bonds_species(f->bonds, 1 - end),
                                 .bonds = f->bonds,
                                 .step = route->flags & STAYS ? 0 : step,
                                 .attribute_step = 0.4};
        bmc_registry_add_parts(f->registry, *move, route->weight, &parts, &error);
    }
    return error.status;
}

static bmc_status add_unlifted(fixture *f, const move_case *c, double step, int32_t *move)
{
    const int32_t species = bmc_bonds_species(f->bonds, c->flags & SECOND_END ? 1 : 0);
    switch (c->move) {
    case SHIFT:
        return bmc_registry_add_shift(f->registry, 1, BMC_ALL, step, move, &error);
    case PERTURBATION:
        return bmc_registry_add_perturbation(f->registry, 1, BMC_ALL, 0.4, move, &error);
    case EXCHANGE:
        return bmc_registry_add_exchange(f->registry, 1, species, f->bonds, c->bias, move, &error);
    case UB:
        return bmc_registry_add_ub(f->registry, 1, species, f->bonds, move, &error);
    case AVB:
        return bmc_registry_add_avb(f->registry, 1, species, f->bonds, move, &error);
    case AVB_TRANSFER:
        return bmc_registry_add_avb_transfer(f->registry, 1, species, f->bonds, move, &error);
    case PAIR_SHIFT:
        return bmc_registry_add_pair_shift(f->registry, 1, f->bonds, step, move, &error);
    case INTERNAL_SHIFT:
        return bmc_registry_add_internal_shift(f->registry, 1, f->bonds, step, move, &error);
    case PAIR_EXCHANGE:
        return bmc_registry_add_pair_exchange(f->registry, 1, f->bonds, c->bias, move, &error);
    case CLUSTER_SHIFT:
        return bmc_registry_add_cluster_shift(f->registry, 1, f->bonds, step, move, &error);
    case SWAP:
        return bmc_registry_add_swap(f->registry, 1, 0, 1, move, &error);
    default:
        return add_routes(f, c, step, move);
    }
}

int32_t add_move_case(fixture *f, int index, double step)
{
    int32_t move = 0;
    ASSERT_OK(add_unlifted(f, &cases[index], step, &move));
    if (cases[index].flags & LIFTED)
        ASSERT_OK(bmc_registry_lift(f->registry, move, &error));
    return move;
}
