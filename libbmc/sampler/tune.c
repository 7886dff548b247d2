#include "sampler/tune.h"

#include "action/action.h"
#include "region/bonds.h"

#include <bmc/sampler.h>

enum {
    TRIALS_PER_STEP_UPDATE = 64,
    HELD_PER_STEP_UPDATE = 16,
    MOST_TRIALS_PER_STEP_UPDATE = 1024,
    ACCEPTED_PER_ROUTE_UPDATE = 64,
    FIRST_WEIGHING = 8192
};

static const double wanted_acceptance = 0.35;

/* No route falls below this part of the share that the caller gave it. */
static const double route_floor = 0.04;

/* What is left of the sums after each weighing of the moves. */
static const double fading = 0.75;

bmc_status bmci_tuner_create(const bmc_registry *registry, uint64_t freeze, bmci_tuner *tuner,
                             bmc_error *error)
{
    const size_t bytes = sizeof *tuner->chain + registry->move_count * sizeof *tuner->moves +
                         registry->route_count * sizeof *tuner->routes;
    void *state = bmci_calloc(1, bytes);
    if (!state)
        return bmci_out_of_memory(error, "tuning");
    *tuner = (bmci_tuner){.state = state,
                          .state_size = (int64_t)(bytes / sizeof(double)),
                          .chain = state,
                          .freeze = freeze};
    tuner->moves = (bmci_move_tuning *)(tuner->chain + 1);
    tuner->routes = (bmci_route_tuning *)(tuner->moves + registry->move_count);
    bmci_tuner_clear(tuner);
    return BMC_OK;
}

void bmci_tuner_clear(bmci_tuner *tuner)
{
    memset(tuner->state, 0, tuner->state_size * sizeof *tuner->state);
    tuner->chain->next_weighing = FIRST_WEIGHING;
}

/* The flow through a trial is the smaller of its two sides, so only the routes on that side can
 * raise it. Crediting them by their part in it gives the gradient of the move's acceptance. */
static void credit_routes(bmci_tuner *tuner, const bmc_store *store, const bmci_route *route,
                          const bmci_odds *odds)
{
    const int32_t way =
        bmci_accepts(store, bmci_any_outline(store), odds, 1) ? BMCI_NOW : BMCI_NEXT;
    for (int32_t i = 0; i < route->peer_count[way]; i++) {
        const bmci_route *peer = route->peers[way][i];
        double density = 0;
        if (bmci_peer_density(store, bmci_any_outline(store), peer, way, &density, NULL) == BMC_OK)
            tuner->routes[peer->index].credit += density / odds->density[way];
    }
    tuner->moves[route->move].accepted++;
}

static void measure_jump(const bmc_store *store, const bmci_odds *odds, double *jump)
{
    const bmci_pending *pending = &store->pending;
    jump[0] = pending->inserts - pending->removes;
    jump[1] = jump[2] = 0;
    for (int32_t i = 0; i < pending->count; i++)
        for (int32_t when = BMCI_NOW; when <= BMCI_NEXT; when++)
            if (!pending->edits[i].at[!when])
                jump[1] +=
                    (2 * when - 1) * store->species[pending->edits[i].at[when]->species].charge;
    for (int32_t i = 0; i < store->bonds_count; i++)
        jump[2] += (double)(store->bonds[i]->pair_count[BMCI_NEXT] -
                            store->bonds[i]->pair_count[BMCI_NOW]);
    /* The relief of an overlap says nothing about equilibrium, and would swamp the sums. */
    jump[3] = fabs(odds->change) < 1e3 ? odds->change : 0;
}

static void add_square(bmci_matrix sum, const double *a, const double *b, double factor)
{
    for (int i = 0; i < BMCI_COORDINATES; i++)
        for (int j = 0; j < BMCI_COORDINATES; j++)
            sum[i][j] += factor * a[i] * b[j];
}

/* A lifted move diffuses by whole runs. Their lengths are near to exponential, so the variance of a
 * run is half its mean square. */
static void follow_move(bmci_tuner *tuner, const bmc_registry *registry, int32_t move,
                        const bmci_odds *odds, bool accepted)
{
    bmci_move_tuning *own = &tuner->moves[move];
    const bool lifted = registry->moves[move].lifted;
    own->trials++;
    if (accepted) {
        double jump[BMCI_COORDINATES];
        measure_jump(registry->store, odds, jump);
        for (int i = 0; i < BMCI_COORDINATES; i++) {
            tuner->chain->position[i] += jump[i];
            own->travel[i] += jump[i];
        }
    }
    if (accepted != lifted) {
        add_square(own->spread, own->travel, own->travel, lifted ? 0.5 : 1);
        memset(own->travel, 0, sizeof own->travel);
    }
}

void bmci_tuner_note(bmci_tuner *tuner, const bmc_registry *registry, const bmci_route *route,
                     const bmci_odds *odds, bool held, bool accepted)
{
    const bmci_pending *pending = &registry->store->pending;
    bmci_route_tuning *own = &tuner->routes[route->index];
    for (int i = 0; i <= held; i++) {
        own->trials[i] += pending->count || !pending->vacant;
        own->accepted[i] += accepted;
    }
    if (accepted && !(tuner->freeze & BMC_FREEZE_ROUTE_WEIGHTS) &&
        registry->moves[route->move].route_count > 1)
        credit_routes(tuner, registry->store, route, odds);
    if (!(tuner->freeze & BMC_FREEZE_MOVE_WEIGHTS))
        follow_move(tuner, registry, route->move, odds, accepted);
}

/* Free particles accept any step, and would drive it up until no bound one could move within its
 * well. So the lower of the two rates counts. Updates shrink, so that a step settles. */
static void adjust_step(bmci_route_tuning *own, bmci_route *route)
{
    const double *trials = own->trials;
    const bool waits = trials[1] > 0 && trials[1] < HELD_PER_STEP_UPDATE &&
                       trials[0] < MOST_TRIALS_PER_STEP_UPDATE;
    if (!route->vtable.set_scale || trials[0] < TRIALS_PER_STEP_UPDATE || waits)
        return;
    double acceptance = own->accepted[0] / trials[0];
    if (trials[1] > 0)
        acceptance = fmin(acceptance, own->accepted[1] / trials[1]);
    const double gain = 2 / sqrt(1 + own->updates++ / 4);
    bmci_route_set_scale(route, route->scale * exp(gain * (acceptance - wanted_acceptance)));
    memset(own->trials, 0, sizeof own->trials);
    memset(own->accepted, 0, sizeof own->accepted);
}

static bool adjust_routes(bmci_tuner *tuner, bmci_move_tuning *own, bmci_move *move)
{
    if (own->accepted < ACCEPTED_PER_ROUTE_UPDATE)
        return false;
    const double gain = 1 / sqrt(4 + own->updates++);
    /* Each direction of a lifted move keeps its total, however the credit falls between the two. */
    double credits[2] = {0, 0};
    for (int32_t i = 0; i < move->route_count; i++)
        credits[move->routes[i].direction] += tuner->routes[move->routes[i].index].credit;
    for (bmci_route *route = move->routes; route < move->routes + move->route_count; route++) {
        double *credit = &tuner->routes[route->index].credit;
        const double pull = (*credit - route->share * credits[route->direction]) / own->accepted;
        route->weight = fmax(route->share + gain * pull, route_floor * route->first_share);
        *credit = 0;
    }
    own->accepted = 0;
    return true;
}

static void sample_position(bmci_chain_tuning *chain)
{
    double before[BMCI_COORDINATES], after[BMCI_COORDINATES];
    chain->samples++;
    for (int i = 0; i < BMCI_COORDINATES; i++) {
        before[i] = chain->position[i] - chain->mean[i];
        chain->mean[i] += before[i] / chain->samples;
        after[i] = chain->position[i] - chain->mean[i];
    }
    add_square(chain->scatter, before, after, 1);
}

static void fade(bmci_matrix sums, double *count)
{
    *count *= fading;
    for (int i = 0; i < BMCI_COORDINATES; i++)
        for (int j = 0; j < BMCI_COORDINATES; j++)
            sums[i][j] *= fading;
}

static bool adjust_moves(bmci_tuner *tuner, bmc_registry *registry, double trials)
{
    sample_position(tuner->chain);
    if (trials < tuner->chain->next_weighing)
        return false;
    tuner->chain->next_weighing = trials + fmax(FIRST_WEIGHING, trials / 8);
    bmci_tuner_weigh_moves(tuner, registry);
    fade(tuner->chain->scatter, &tuner->chain->samples);
    for (int32_t move = 0; move < registry->move_count; move++)
        fade(tuner->moves[move].spread, &tuner->moves[move].trials);
    return true;
}

void bmci_tuner_adjust(bmci_tuner *tuner, bmc_registry *registry, int64_t trials)
{
    bool reweighted = false;
    for (int32_t i = 0; i < registry->move_count; i++) {
        bmci_move *move = &registry->moves[i];
        for (int32_t j = 0; j < move->route_count && !(tuner->freeze & BMC_FREEZE_STEPS); j++)
            adjust_step(&tuner->routes[move->routes[j].index], &move->routes[j]);
        reweighted |= adjust_routes(tuner, &tuner->moves[i], move);
    }
    if (!(tuner->freeze & BMC_FREEZE_MOVE_WEIGHTS))
        reweighted |= adjust_moves(tuner, registry, (double)trials);
    if (reweighted)
        bmci_registry_plan(registry);
}
