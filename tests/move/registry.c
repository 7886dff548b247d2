/* The registry, and routes written by hand. */
#include "support/fixture.h"

/* A route that shifts a particle by nothing, and declares the density at `data`. */
static bmc_status stay(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                       bmc_error *unused)
{
    (void)data, (void)unused;
    bmc_trial_change(trial, bmc_view_pick(view, BMC_ALL, rng));
    return BMC_OK;
}

static double declared(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)view, (void)trial;
    return *(double *)data;
}

static const bmc_route_vtable STAY = {
    .size = sizeof STAY, .name = "stay", .changes = 1, .propose = stay, .density = declared};

static double one = 1;

static fixture make_one_particle(void)
{
    fixture f = make_fixture(make_cube(1, 10, 2, 0.3));
    put(f.store, 0, 1, 0);
    return f;
}

static void add_route(fixture *f, int32_t move, double weight, bmc_route_vtable route,
                      double *density)
{
    ASSERT_OK(bmc_registry_add_route(f->registry, move, weight, &route, density, &error));
}

START_TEST(moves_and_routes_are_drawn_by_their_shares)
{
    fixture f = make_one_particle();
    char name[] = "first";
    EXPECT_EQUAL(add_move(&f, name, 1), 0);
    EXPECT_EQUAL(add_move(&f, "second", 3), 1);
    name[0] = 'x';
    add_route(&f, 1, 1, STAY, &one);
    add_route(&f, 0, 7, STAY, &one);
    add_route(&f, 1, 4, STAY, &one);
    EXPECT(bmc_registry_move_count(f.registry) == 2 && bmc_registry_store(f.registry) == f.store);
    const bmc_move_info move = move_info_of(f.registry, 0);
    EXPECT(!strcmp(move.name, "first") && move.route_count == 1 && !move.lifted);
    EXPECT_NEAR(move.share, 0.25, 1e-15);
    const bmc_route_info route = route_info_of(f.registry, 1, 1);
    EXPECT(!strcmp(route.name, "stay") && route.scale == 1);
    EXPECT_NEAR(route.share, 0.8, 1e-15);
    create_sampler(&f, FREEZE_ALL, 0);
    const double trials = 1e5;
    simulate(f.sampler, trials);
    EXPECT_NEAR(counts_of(f.sampler, 0, 0).trials, 0.25 * trials, 4 * sqrt(0.25 * 0.75 * trials));
    EXPECT_NEAR(counts_of(f.sampler, 1, 1).trials, 0.6 * trials, 4 * sqrt(0.6 * 0.4 * trials));
    destroy_fixture(&f);
}
END_TEST

START_TEST(densities_are_summed_within_a_kind_and_a_move)
{
    double densities[] = {2, 30, 400, 5000, 60000, 700000};
    const uint32_t kinds[] = {0, 0, BMC_KIND_CUSTOM, BMC_KIND_ALONE, BMC_KIND_ALONE, 0};
    const double sums[] = {32, 32, 400, 5000, 60000};
    fixture f = make_one_particle();
    add_move(&f, "mixed", 1);
    add_route(&f, add_move(&f, "other", 1), 1, STAY, &one);
    for (int i = 0; i < 6; i++) {
        bmc_route_vtable route = STAY;
        route.kind = kinds[i];
        route.changes = i == 1 ? BMC_ALL : i == 5 ? 2 : 1;
        add_route(&f, 0, 1, route, &densities[i]);
    }
    create_sampler(&f, 0, 0);
    for (int32_t route = 0; route < LENGTH(sums); route++) {
        const bmc_step step = propose(f.sampler, 0, route);
        EXPECT_NEAR(step.forward, sums[route] / 6, 1e-9);
        EXPECT(step.reverse == step.forward && step.log_ratio == 0);
        ASSERT_OK(bmc_sampler_settle(f.sampler, 0, &error));
    }
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_trial_must_have_the_counts_that_its_route_declares)
{
    fixture f = make_one_particle();
    bmc_route_vtable route = STAY;
    route.changes = 2;
    add_route(&f, add_move(&f, "move", 1), 1, route, &one);
    create_sampler(&f, 0, 0);
    ASSERT_FAILS(bmc_sampler_run(f.sampler, 1, &error), BMC_ERROR_CALLBACK, "stay");
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_density_that_cannot_be_right_stops_the_run)
{
    double bad[] = {NAN, -1, INFINITY, 0, 1e-305};
    fixture f = make_one_particle();
    add_route(&f, add_move(&f, "move", 1), 1, STAY, &bad[_i]);
    create_sampler(&f, 0, 0);
    /* Rounding can give a rare 0, so only a string of them is an error. */
    ASSERT_FAILS(bmc_sampler_run(f.sampler, bad[_i] == 0 ? 100 : 1, &error), BMC_ERROR_CALLBACK,
                 "stay");
    bad[_i] = 1e-300;
    ASSERT_OK(bmc_sampler_run(f.sampler, 1, &error));
    EXPECT_EQUAL(counts_of(f.sampler, 0, 0).accepted, 1);
    destroy_fixture(&f);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    fixture f = make_one_particle();
    ASSERT_REFUSED(bmc_registry_add_move(f.registry, "move", -2, NULL, &error), "-2");
    ASSERT_REFUSED(bmc_registry_add_move(f.registry, "move", INFINITY, NULL, &error), "inf");
    add_move(&f, "move", 1);
    ASSERT_REFUSED(bmc_registry_add_route(f.registry, 3, 1, &STAY, &one, &error), "3");
    ASSERT_REFUSED(bmc_registry_add_route(f.registry, 0, NAN, &STAY, &one, &error), "nan");
    ASSERT_REFUSED(bmc_registry_add_route(f.registry, 0, 1, NULL, &one, &error), "NULL");
    bmc_route_vtable bad[] = {STAY, STAY, STAY, STAY, STAY};
    const char *const words[] = {"propose", "density", "-5", "how many", "-7"};
    bad[0].propose = NULL;
    bad[1].density = NULL;
    bad[2].removes = -5;
    bad[3].changes = 0;
    bad[4].max_scale = -7;
    for (int i = 0; i < LENGTH(bad); i++)
        ASSERT_REFUSED(bmc_registry_add_route(f.registry, 0, 1, &bad[i], &one, &error), words[i]);
    bmc_move_info move = {.size = sizeof move};
    bmc_route_info route = {.size = sizeof route};
    ASSERT_REFUSED(bmc_registry_describe_move(f.registry, 4, &move, &error), "4");
    ASSERT_REFUSED(bmc_registry_describe_route(f.registry, 0, 6, &route, &error), "6");
    ASSERT_REFUSED(bmc_registry_lift(f.registry, 8, &error), "8");
    EXPECT(bmc_registry_move_count(f.registry) == 1 && !move_info_of(f.registry, 0).route_count);
    destroy_fixture(&f);
}
END_TEST

static bmc_status try_sampler(fixture *f)
{
    return bmc_sampler_create(f->action, f->registry, f->rng, NULL, &f->sampler, &error);
}

START_TEST(a_sampler_needs_a_way_back_and_then_fixes_the_registry)
{
    fixture f = make_one_particle();
    ASSERT_REFUSED(try_sampler(&f), "move");
    add_move(&f, "lonely", 1);
    ASSERT_REFUSED(try_sampler(&f), "lonely");
    bmc_route_vtable route = STAY;
    route.inserts = 2;
    add_route(&f, 0, 1, route, &one);
    ASSERT_REFUSED(try_sampler(&f), "stay");
    route.inserts = 0;
    route.removes = 2;
    route.kind = BMC_KIND_CUSTOM;
    add_route(&f, 0, 1, route, &one);
    ASSERT_REFUSED(try_sampler(&f), "stay");
    route.removes = route.inserts = BMC_ALL;
    add_route(&f, 0, 1, route, &one);
    route.kind = 0;
    add_route(&f, 0, 1, route, &one);
    ASSERT_OK(try_sampler(&f));
    ASSERT_FAILS(bmc_registry_add_move(f.registry, "late", 1, NULL, &error), BMC_ERROR_STATE, "");
    ASSERT_FAILS(bmc_registry_add_route(f.registry, 0, 1, &STAY, &one, &error), BMC_ERROR_STATE,
                 "");
    ASSERT_FAILS(bmc_registry_lift(f.registry, 0, &error), BMC_ERROR_STATE, "");
    destroy_fixture(&f);
}
END_TEST

START_TEST(only_a_move_that_changes_n_can_be_lifted)
{
    fixture f = make_one_particle();
    add_plain_exchanges(&f, 1);
    if (_i)
        ASSERT_OK(bmc_registry_lift(f.registry, 0, &error));
    if (bmc_registry_add_route(f.registry, 0, 1, &STAY, &one, &error) == BMC_OK &&
        bmc_registry_lift(f.registry, 0, &error) == BMC_OK)
        try_sampler(&f);
    ASSERT_REFUSED(error.status, "stay");
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_lifted_move_turns_round_on_each_rejection_and_only_then)
{
    fixture f = make_one_particle();
    add_plain_exchanges(&f, 1);
    ASSERT_OK(bmc_registry_lift(f.registry, 0, &error));
    ASSERT_OK(bmc_registry_lift(f.registry, 1, &error));
    EXPECT(move_info_of(f.registry, 0).lifted && route_info_of(f.registry, 0, 1).share == 1);
    create_sampler(&f, 0, 0);
    int32_t next_route[] = {-1, -1};
    for (int trial = 0; trial < 2000; trial++) {
        bmc_step step = {.size = sizeof step};
        ASSERT_OK(bmc_sampler_step(f.sampler, &step, &error));
        EXPECT(next_route[step.move] < 0 || step.route == next_route[step.move]);
        next_route[step.move] = step.accepted ? step.route : 1 - step.route;
    }
    EXPECT(counts_of(f.sampler, BMC_ALL, BMC_ALL).empty > 0);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, moves_and_routes_are_drawn_by_their_shares);
    tcase_add_test(cases, densities_are_summed_within_a_kind_and_a_move);
    tcase_add_test(cases, a_trial_must_have_the_counts_that_its_route_declares);
    tcase_add_loop_test(cases, a_density_that_cannot_be_right_stops_the_run, 0, 5);
    tcase_add_test(cases, bad_arguments_are_refused);
    tcase_add_test(cases, a_sampler_needs_a_way_back_and_then_fixes_the_registry);
    tcase_add_loop_test(cases, only_a_move_that_changes_n_can_be_lifted, 0, 2);
    tcase_add_test(cases, a_lifted_move_turns_round_on_each_rejection_and_only_then);
}
