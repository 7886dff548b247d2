/* A move keeps detailed balance: from an exactly drawn state, each change is as frequent as its
 * inverse. A lifted move starts in either direction with equal chance, and the same test is then
 * one of its skew detailed balance. */
#include "check/ledger.h"
#include "check/routes.h"
#include "check/states.h"
#include "check/traits.h"

enum {
    STATES_PER_MOVE = 60000,
    STATES_PER_ROUTE = 30000,
    MOST_ROUNDS = 4, /* of that many states, for a move that is hard to resolve */
    STATES_PER_VIEW_TEST = 8,
    /* Draws per route among many particles. They cost O(N), so a large state gets fewer. */
    MOST_CROWD_DRAWS = 5000,
    FEWEST_CROWD_DRAWS = 600,
    DRAWS_PER_CROWD = 25,
    ENOUGH_MULTIPLE_BONDS = 100 /* states */
};

typedef struct {
    bmci_check *check;
    bmci_ledger *ledger;
    int64_t *multiple_bonds; /* by graph: the states in which a particle had several */
    /* The present move */
    bmci_subject subject;
    bmc_registry *copy;
    bmci_route_test *routes;
    int32_t route_count;
    bmci_contrast *balance;
    bmci_subject *suspect; /* for the failure of a callback */
} move_test;

static double log_density(const bmci_clumps *clumps, const bmc_store *store, const bmc_trial *trial,
                          int32_t when)
{
    const bmc_particle *particles[BMCI_MAX_CLUMP];
    int32_t count = 0;
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++) {
        const bmc_particle *particle = bmc_store_particle(store, BMC_ALL, i);
        if (when == BMCI_NOW || bmc_trial_find(trial, particle) < 0)
            particles[count++] = particle;
    }
    for (int32_t edit = 0; when == BMCI_NEXT && edit < bmc_trial_count(trial); edit++)
        if (bmc_trial_after(trial, edit))
            particles[count++] = bmc_trial_after(trial, edit);
    return bmci_clumps_log_density(clumps, particles, count);
}

/* The chance that the pending trial is accepted, if states weigh what `clumps` says. */
static double acceptance(const bmci_stage *stage, const bmci_clumps *clumps)
{
    const bmc_trial *trial = bmci_stage_trial(stage, BMCI_NOW);
    const double *density = stage->sampler->odds.density;
    if (bmc_view_count(bmc_trial_outcome(trial), BMC_ALL) > clumps->max_count)
        return 0;
    const double log_ratio = log_density(clumps, stage->store, trial, BMCI_NEXT) -
                             log_density(clumps, stage->store, trial, BMCI_NOW) +
                             log(density[BMCI_NEXT]) - log(density[BMCI_NOW]);
    return log_ratio > -INFINITY ? exp(fmin(log_ratio, 0)) : 0;
}

static void count_multiple_bonds(move_test *test)
{
    const bmc_store *store = test->check->store;
    const bmc_view *view = &store->pending.views[BMCI_NOW];
    for (int32_t i = 0; i < store->bonds_count; i++) {
        const bmc_bonds *graph = store->bonds[i];
        const int64_t ends = bmc_view_bonded_count(view, graph, graph->species[0]) +
                             bmc_view_bonded_count(view, graph, graph->species[1]);
        const int64_t bonded = graph->species[0] == graph->species[1] ? ends / 2 : ends;
        test->multiple_bonds[i] += 2 * bmc_view_pair_count(view, graph) > bonded;
    }
}

/* A length that matters to some route of the move, or NaN. */
static double choose_length(const move_test *test)
{
    const int64_t draw = bmc_rng_index(test->check->rng, 2 * (int64_t)test->route_count);
    return draw % 2 ? test->routes[draw / 2].closest : test->routes[draw / 2].step;
}

/* Draws a route as a sampler would, and a trial from it. Gives the route's test if the trial could
 * be accepted, and else NULL. */
static bmc_status draw_trial(move_test *test, int32_t regime, bmci_point *point,
                             bmci_route_test **drawn, bmc_error *error)
{
    bmci_check *check = test->check;
    const uint8_t direction = test->copy->moves->lifted && bmc_rng_index(check->rng, 2);
    const bmci_route *route =
        bmci_slice_route(&direction, bmci_registry_draw(test->copy, bmc_rng_uniform(check->rng)));
    *drawn = route->data;
    test->suspect = &(*drawn)->subject;
    BMCI_TRY(bmci_route_test_draw(test->routes, test->route_count, route, regime, point, error));
    test->suspect = &test->subject;
    const double *density = check->stage.sampler->odds.density;
    if (density[BMCI_NOW] > 0 && density[BMCI_NEXT] > 0)
        bmci_ledger_add(test->ledger, bmci_stage_trial(&check->stage, BMCI_NOW));
    else
        *drawn = NULL;
    return BMC_OK;
}

static bmc_status try_small_state(move_test *test, bool test_views, bmc_error *error)
{
    bmci_clumps clumps;
    bmci_point there, back;
    bmci_route_test *route;
    BMCI_TRY(bmci_states_load_small(test->check, choose_length(test), &clumps, error));
    count_multiple_bonds(test);
    BMCI_TRY(draw_trial(test, BMCI_FEW, &there, &route, error));
    if (route) {
        /* Only in a gas is a particle's nearness to another the route's own doing. */
        if (clumps.looseness == 0 && !isnan(bmci_traits_closest(&there)))
            route->closest = bmci_traits_closest(&there);
        there.weight = acceptance(&test->check->stage, &clumps);
        route->flow += there.weight;
        bmci_traits_invert(&there, &back);
        bmci_contrast_add(test->balance, &there, &back);
    }
    return test_views ? bmci_route_test_views(test->routes, test->route_count, error) : BMC_OK;
}

static bmc_status try_crowd(move_test *test, bmc_error *error)
{
    BMCI_TRY(bmci_states_load_crowd(test->check, choose_length(test), error));
    for (int32_t draw = 0; draw < DRAWS_PER_CROWD; draw++) {
        bmci_point point;
        bmci_route_test *route;
        BMCI_TRY(draw_trial(test, BMCI_MANY, &point, &route, error));
    }
    return bmci_route_test_views(test->routes, test->route_count, error);
}

static double balance_resolution(const move_test *test)
{
    double flow = 0;
    for (int32_t i = 0; i < test->route_count; i++)
        flow += test->routes[i].flow;
    return bmci_contrast_flow_resolution(test->balance, flow);
}

static bool is_resolved(const move_test *test)
{
    const double wanted = fmin(BMCI_COARSEST_RESOLUTION, 0.15 / sqrt(test->check->effort));
    double coarsest = balance_resolution(test);
    for (int32_t i = 0; i < test->route_count; i++) {
        if (test->routes[i].subject.faulty)
            return true;
        coarsest = fmax(coarsest, bmci_route_test_resolution(&test->routes[i], test->balance));
    }
    return coarsest <= wanted;
}

static bmc_status try_states(move_test *test, bmc_error *error)
{
    bmci_check *check = test->check;
    const double routes = test->route_count;
    const double affordable = MOST_CROWD_DRAWS * BMCI_MAX_CROWD / (double)(check->own.count + 1);
    const double crowd_draws = fmax(FEWEST_CROWD_DRAWS, fmin(MOST_CROWD_DRAWS, affordable));
    const int64_t states = bmci_check_draws(check, STATES_PER_MOVE + STATES_PER_ROUTE * routes);
    const int64_t crowds = bmci_check_draws(check, crowd_draws * routes / DRAWS_PER_CROWD);
    for (int round = 0; round < MOST_ROUNDS && !is_resolved(test); round++)
        for (int64_t state = 0; state < states; state++)
            BMCI_TRY(try_small_state(test, state % STATES_PER_VIEW_TEST == 0, error));
    for (int64_t crowd = 0; crowd < crowds; crowd++)
        BMCI_TRY(try_crowd(test, error));
    return BMC_OK;
}

/* A move is blamed only if none of its routes can be. */
static void judge_move(move_test *test)
{
    bool explained = false;
    for (int32_t i = 0; i < test->route_count; i++) {
        bmci_route_test_judge(&test->routes[i]);
        explained |= test->routes[i].subject.faulty;
    }
    bmci_difference difference;
    const bool balanced = !bmci_contrast_differs(test->balance, &difference);
    if (!balanced && !explained)
        bmci_report_fault(test->route_count == 1 ? &test->routes->subject : &test->subject,
                          BMC_PROPERTY_BALANCE,
                          "detailed balance fails: accepted trials are %.3g times as frequent as "
                          "their inverses%s",
                          difference.ratio, difference.where);
    else if (!explained)
        bmci_report_resolution(&test->subject, BMC_PROPERTY_BALANCE,
                               test->copy->moves->lifted ? "it keeps skew detailed balance"
                                                         : "it keeps detailed balance",
                               balance_resolution(test));
    for (int32_t i = 0; i < test->route_count; i++)
        if (balanced || test->routes[i].reference.shape_count > 0)
            bmci_route_test_conclude(&test->routes[i], test->balance);
}

static bmc_status copy_move(move_test *test, int32_t index, bmc_error *error)
{
    bmci_check *check = test->check;
    const bmci_move *move = &check->registry->moves[index];
    test->routes = calloc(move->route_count + 1, sizeof *test->routes);
    if (!test->routes)
        return bmci_out_of_memory(error, "the tests of a move");
    test->route_count = move->route_count;
    BMCI_TRY(bmci_contrast_create(BMCI_TRIAL_TRAITS, bmci_trial_trait_names, check->risk,
                                  &test->balance, error));
    BMCI_TRY(bmc_registry_create(check->store, &test->copy, error));
    BMCI_TRY(bmc_registry_add_move(test->copy, move->name, 1, NULL, error));
    for (int32_t i = 0; i < move->route_count; i++)
        BMCI_TRY(bmci_route_test_start(check, index, i, test->copy, &test->routes[i], error));
    return move->lifted ? bmc_registry_lift(test->copy, 0, error) : BMC_OK;
}

/* A sampler refuses a move at the first route whose counts and kind leave it no way back. */
static void report_refusal(move_test *test, const bmc_error *refusal)
{
    bmci_subject *culprit = &test->subject;
    for (int32_t i = test->route_count - 1; i >= 0; i--)
        if (test->copy->moves->routes[i].peer_count[BMCI_NEXT] == 0)
            culprit = &test->routes[i].subject;
    bmci_report_fault(culprit, BMC_PROPERTY_WAY_BACK, "%s", refusal->message);
}

static bmc_status test_move(move_test *test, int32_t index, bmc_error *error)
{
    bmci_check *check = test->check;
    bmc_error failure = {0};
    BMCI_TRY(copy_move(test, index, error));
    bmc_status status = bmci_stage_use(&check->stage, test->copy, check->rng, &failure);
    if (status == BMC_ERROR_ARGUMENT) {
        report_refusal(test, &failure);
        return BMC_OK;
    }
    if (status == BMC_OK)
        status = try_states(test, &failure);
    if (status == BMC_OK)
        judge_move(test);
    return bmci_report_failure(test->suspect, status, &failure, error);
}

static bmc_status check_move(move_test *test, int32_t index, bmc_error *error)
{
    bmci_check *check = test->check;
    *test = (move_test){.check = check,
                        .ledger = test->ledger,
                        .multiple_bonds = test->multiple_bonds,
                        .subject = bmci_report_subject(check->report, BMC_SUBJECT_MOVE,
                                                       check->registry->moves[index].name),
                        .suspect = &test->subject};
    test->subject.move = index;
    const bmc_status status = test_move(test, index, error);
    for (int32_t i = 0; i < test->route_count; i++)
        bmci_route_test_free(&test->routes[i]);
    free(test->routes);
    bmci_contrast_destroy(test->balance);
    bmc_registry_destroy(test->copy);
    return status;
}

static bmc_status check_each_move(move_test *test, bmc_error *error)
{
    bmci_check *check = test->check;
    const int32_t earlier_faults = bmc_report_count(check->report, BMC_VERDICT_FAULT);
    for (int32_t i = 0; i < check->registry->move_count; i++)
        BMCI_TRY(check_move(test, i, error));
    check->routes_sound = bmc_report_count(check->report, BMC_VERDICT_FAULT) == earlier_faults;
    bmci_ledger_report(test->ledger, check->report);
    for (int32_t i = 0; check->routes_sound && i < check->store->bonds_count; i++) {
        bmci_subject region = bmci_report_subject(check->report, BMC_SUBJECT_REGION,
                                                  check->store->bonds[i]->region->name);
        if (test->multiple_bonds[i] < ENOUGH_MULTIPLE_BONDS)
            bmci_report_add(&region, BMC_VERDICT_UNCHECKED, BMC_PROPERTY_COVERAGE,
                            "the moves met multiple bonds of graph %d in only %" PRId64 " states",
                            i, test->multiple_bonds[i]);
    }
    return BMC_OK;
}

bmc_status bmci_check_moves(bmci_check *check, bmc_error *error)
{
    move_test test = {.check = check,
                      .multiple_bonds = calloc(check->store->bonds_count + 1, sizeof(int64_t))};
    bmc_status status = test.multiple_bonds ? bmci_ledger_create(check->store, &test.ledger, error)
                                            : bmci_out_of_memory(error, "the tests of the moves");
    if (status == BMC_OK)
        status = check_each_move(&test, error);
    bmci_ledger_destroy(test.ledger);
    free(test.multiple_bonds);
    return status;
}
