/* Routes from parts, and the built-in moves. Suite `exact` tests the distributions that
 * they give. */
#include "support/regions.h"

/* Three species with two attributes, and a graph between the first two. */
static fixture make_gas(void)
{
    bmc_store *store = make_cube(2, 5, 3, 0.2);
    add_uniform_attribute(store, "u");
    add_uniform_attribute(store, "v");
    fixture f = make_fixture(store);
    add_bonds(&f, 0, 1, make_shell(2, 0, 1));
    return f;
}

static bmc_status add_parts(fixture *f, bmc_parts parts)
{
    parts.size = sizeof parts;
    if (bmc_registry_move_count(f->registry) == 0)
        add_move(f, "move", 1);
    return bmc_registry_add_parts(f->registry, 0, 1, &parts, &error);
}

START_TEST(a_route_is_named_after_its_parts)
{
    fixture f = make_gas();
    ASSERT_OK(add_parts(&f, (bmc_parts){.pick = bmc_pick_any(), .place = bmc_place_anywhere()}));
    ASSERT_OK(add_parts(
        &f, (bmc_parts){.name = "own", .pick = bmc_pick_any(), .place = bmc_place_redraw()}));
    const char *joined = route_info_of(f.registry, 0, 0).name;
    EXPECT(strstr(joined, bmc_pick_any()->name) && strstr(joined, bmc_place_anywhere()->name));
    ck_assert_str_eq(route_info_of(f.registry, 0, 1).name, "own");
    destroy_fixture(&f);
}
END_TEST

START_TEST(settings_that_do_not_suit_are_refused)
{
    fixture f = make_gas(), other = make_gas();
    const bmc_pick_vtable *any = bmc_pick_any(), *fresh = bmc_pick_new();
    const bmc_place_vtable *anywhere = bmc_place_anywhere();
    const struct {
        bmc_parts parts;
        const char *word;
    } bad[] = {
        {{.place = anywhere}, "pick"},
        {{.pick = any}, "place"},
        {{.pick = any, .place = anywhere, .species = 7}, "7"},
        {{.pick = fresh, .place = anywhere, .species = BMC_ALL}, "-1"},
        {{.pick = bmc_pick_bonded(), .place = anywhere}, "bonds"},
        {{.pick = bmc_pick_cluster(), .place = anywhere}, "bonds"},
        {{.pick = bmc_pick_new_pair(), .place = anywhere}, "bonds"},
        {{.pick = any, .place = bmc_place_in_region()}, "bonds"},
        {{.pick = bmc_pick_bonded(), .place = anywhere, .bonds = other.bonds}, "store"},
        {{.pick = bmc_pick_partner(), .place = anywhere, .bonds = f.bonds, .species = 2}, "2"},
        {{.pick = any, .place = bmc_place_in_region(), .bonds = f.bonds, .species = 2}, "2"},
        {{.pick = bmc_pick_any_pair(), .place = bmc_place_in_region(), .bonds = f.bonds}, ""},
        {{.pick = any, .place = bmc_place_as_pair(), .bonds = f.bonds}, ""},
        {{.pick = any, .place = bmc_place_step(), .step = -3}, "-3"},
        {{.pick = any, .place = bmc_place_step()}, "step"},
        {{.pick = fresh, .place = bmc_place_step(), .step = 1}, ""},
        {{.pick = fresh, .place = bmc_place_nowhere()}, ""},
        {{.pick = fresh, .place = bmc_place_redraw()}, ""},
        {{.pick = fresh, .place = bmc_place_swap(), .other_species = 1}, ""},
        {{.pick = any, .place = bmc_place_perturb(), .attribute_step = 1.5}, "1.5"},
        {{.pick = any, .place = bmc_place_redraw(), .attributes = 4}, "attribute"},
        {{.pick = any, .place = bmc_place_swap(), .other_species = 9}, "9"},
        {{.pick = bmc_pick_any_pair(),
          .place = bmc_place_swap(),
          .bonds = f.bonds,
          .other_species = 1},
         ""},
    };
    for (int i = 0; i < LENGTH(bad); i++)
        ASSERT_REFUSED(add_parts(&f, bad[i].parts), bad[i].word);
    EXPECT_EQUAL(move_info_of(f.registry, 0).route_count, 0);
    destroy_fixture(&f);
    destroy_fixture(&other);
}
END_TEST

START_TEST(a_refused_move_leaves_nothing_behind)
{
    fixture f = make_gas();
    bmc_registry *r = f.registry;
    ASSERT_REFUSED(bmc_registry_add_shift(r, -1, 0, 1, NULL, &error), "-1");
    ASSERT_REFUSED(bmc_registry_add_shift(r, 1, 0, NAN, NULL, &error), "nan");
    ASSERT_REFUSED(bmc_registry_add_perturbation(r, 1, 0, 2.5, NULL, &error), "2.5");
    ASSERT_REFUSED(bmc_registry_add_exchange(r, 1, 0, f.bonds, 1.5, NULL, &error), "1.5");
    ASSERT_REFUSED(bmc_registry_add_exchange(r, 1, 0, NULL, 0.5, NULL, &error), "bonds");
    ASSERT_REFUSED(bmc_registry_add_exchange(r, 1, 2, f.bonds, 0.5, NULL, &error), "2");
    ASSERT_REFUSED(bmc_registry_add_ub(r, 1, 2, f.bonds, NULL, &error), "2");
    ASSERT_REFUSED(bmc_registry_add_avb(r, 1, 0, NULL, NULL, &error), "bonds");
    ASSERT_REFUSED(bmc_registry_add_avb_transfer(r, 1, 5, f.bonds, NULL, &error), "5");
    ASSERT_REFUSED(bmc_registry_add_pair_shift(r, 1, f.bonds, -2, NULL, &error), "-2");
    ASSERT_REFUSED(bmc_registry_add_internal_shift(r, 1, NULL, 1, NULL, &error), "bonds");
    ASSERT_REFUSED(bmc_registry_add_internal_shift(r, 1, f.bonds, -4, NULL, &error), "-4");
    ASSERT_REFUSED(bmc_registry_add_pair_exchange(r, 1, f.bonds, -0.5, NULL, &error), "-0.5");
    ASSERT_REFUSED(bmc_registry_add_pair_exchange(r, 1, NULL, 0, NULL, &error), "bonds");
    ASSERT_REFUSED(bmc_registry_add_cluster_shift(r, 1, NULL, 1, NULL, &error), "bonds");
    ASSERT_REFUSED(bmc_registry_add_swap(r, 1, 0, 6, NULL, &error), "6");
    EXPECT_EQUAL(bmc_registry_move_count(r), 0);
    destroy_fixture(&f);
}
END_TEST

START_TEST(an_exchange_has_only_the_routes_with_a_share)
{
    fixture f = make_gas();
    const double biases[] = {0, 0.2, 1};
    for (int i = 0; i < 3; i++) {
        int32_t move;
        ASSERT_OK(bmc_registry_add_exchange(f.registry, 1, 1, f.bonds, biases[i], &move, &error));
        EXPECT(move == i && move_info_of(f.registry, move).route_count == (i == 1 ? 4 : 2));
    }
    for (int32_t route = 0; route < 4; route++)
        EXPECT_NEAR(route_info_of(f.registry, 1, route).share, route < 2 ? 0.4 : 0.1, 1e-15);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_place_changes_only_what_it_names)
{
    const struct {
        bmc_parts parts;
        double shift, change[2]; /* the largest of each */
    } places[] = {
        {{.place = bmc_place_step(), .step = 0.3}, 0.3, {0, 0}},
        {{.place = bmc_place_anywhere()}, 2.5, {0, 0}},
        {{.place = bmc_place_redraw(), .attributes = 2}, 0, {0, 0.5}},
        {{.place = bmc_place_perturb(), .attribute_step = 0.1}, 0, {0.1, 0.1}},
        {{.place = bmc_place_perturb(), .step = 0.2, .attribute_step = 0.1, .attributes = 1},
         0.2,
         {0.1, 0}},
        {{.place = bmc_place_swap(), .other_species = 2}, 0, {0.5, 0.5}}};
    fixture f = make_gas();
    bmc_parts parts = places[_i].parts;
    parts.pick = bmc_pick_any();
    ASSERT_OK(add_parts(&f, parts));
    create_sampler(&f, 0, 0);
    const bmc_id id = put(f.store, 0, 0.1, 4.9);
    double shift = 0, change[2] = {0}, separation[4];
    for (int draw = 0; draw < 500; draw++) {
        const bmc_step step = propose(f.sampler, 0, 0);
        const bmc_trial *trial = bmc_sampler_trial(f.sampler);
        const bmc_particle *after = bmc_trial_after(trial, !bmc_trial_after(trial, 0));
        EXPECT(step.edits == (parts.other_species ? 2 : 1) &&
               after->species == parts.other_species);
        bmc_store_separation(f.store, bmc_store_find(f.store, id), after, separation);
        shift = fmax(shift, fmax(fabs(separation[0]), fabs(separation[1])));
        for (int k = 0; k < 2; k++)
            change[k] = fmax(change[k], fabs(after->attributes[k] - 0.5));
        ASSERT_OK(bmc_sampler_settle(f.sampler, 0, &error));
    }
    EXPECT_NEAR(shift, 0.97 * places[_i].shift, 0.03 * places[_i].shift);
    for (int k = 0; k < 2; k++)
        EXPECT_NEAR(change[k], 0.97 * places[_i].change[k], 0.03 * places[_i].change[k]);
    destroy_fixture(&f);
}
END_TEST

/* A caller's pick, in proportion to the first attribute. */
static double total_u(const bmc_store *store)
{
    double total = 0;
    for (int64_t i = 0; i < bmc_store_count(store, 0); i++)
        total += bmc_store_particle(store, 0, i)->attributes[0];
    return total;
}

static bmc_status pick_by_u(const bmc_parts *parts, const bmc_view *view, bmc_rng *rng,
                            bmc_trial *trial, bmc_error *unused)
{
    (void)unused;
    const bmc_store *store = bmc_view_store(view);
    double left = bmc_rng_uniform(rng) * total_u(store);
    int64_t i = 0;
    while ((left -= bmc_store_particle(store, parts->species, i)->attributes[0]) > 0)
        i++;
    bmc_trial_change(trial, bmc_store_particle(store, parts->species, i));
    return BMC_OK;
}

static double chance_by_u(const bmc_parts *parts, const bmc_view *view, const bmc_trial *trial)
{
    (void)parts;
    return bmc_trial_before(trial, 0)->attributes[0] / total_u(bmc_view_store(view));
}

/* A caller's place, anywhere with a density that rises along x. */
static bmc_status place_rising(const bmc_parts *parts, const bmc_view *view, bmc_rng *rng,
                               bmc_trial *trial, bmc_error *unused)
{
    (void)view, (void)unused;
    const double side = *(double *)parts->data;
    bmc_trial_draft(trial, 0)->position[0] = side * sqrt(bmc_rng_uniform(rng));
    bmc_trial_draft(trial, 0)->position[1] = side * bmc_rng_uniform(rng);
    return BMC_OK;
}

static double density_rising(const bmc_parts *parts, const bmc_view *view, const bmc_trial *trial)
{
    (void)view;
    return 2 * bmc_trial_after(trial, 0)->position[0] / pow(*(double *)parts->data, 3);
}

static bmc_status needs_data(const bmc_parts *parts, const bmc_store *store, bmc_error *failure)
{
    (void)store;
    return parts->data ? BMC_OK : bmc_error_set(failure, BMC_ERROR_ARGUMENT, "needs the side");
}

START_TEST(a_callers_parts_multiply_their_densities)
{
    bmc_pick_vtable pick = {.size = sizeof pick,
                            .name = "by u",
                            .count = 1,
                            .propose = pick_by_u,
                            .density = chance_by_u};
    bmc_place_vtable place = {.size = sizeof place,
                              .name = "rising",
                              .propose = place_rising,
                              .density = density_rising,
                              .validate = needs_data};
    double side = 5;
    fixture f = make_gas();
    ASSERT_REFUSED(add_parts(&f, (bmc_parts){.pick = &pick, .place = &place}), "needs the side");
    ASSERT_OK(add_parts(&f, (bmc_parts){.pick = &pick, .place = &place, .data = &side}));
    pick.density = NULL; /* the route has a copy */
    ASSERT_REFUSED(add_parts(&f, (bmc_parts){.pick = &pick, .place = &place, .data = &side}),
                   "density");
    place.propose = NULL;
    scatter(f.store, f.rng, 0, 4);
    create_sampler(&f, 0, 0);
    const bmc_step step = propose(f.sampler, 0, 0);
    const bmc_particle *before = bmc_trial_before(bmc_sampler_trial(f.sampler), 0);
    const double from = before->position[0];
    const double to = bmc_trial_after(bmc_sampler_trial(f.sampler), 0)->position[0];
    EXPECT_NEAR(step.forward, before->attributes[0] / total_u(f.store) * 2 * to / 125, 1e-15);
    EXPECT_NEAR(step.log_ratio, log(from / to), 1e-13);
    destroy_fixture(&f);
}
END_TEST

/* The chain is longer than half the box, and a bystander of a third species lies on it. */
START_TEST(a_cluster_moves_as_one)
{
    const int size = _i ? 1100 : 80;
    fixture f = make_fixture(make_cube(2, 1.25 * size, 3, 1));
    add_bonds(&f, 0, 1, make_shell(2, 0, 1));
    for (int i = 0; i < size; i++)
        put(f.store, i % 2, 60 + 0.9 * i, 0);
    const bmc_id bystander = put(f.store, 2, 61, 0);
    ASSERT_OK(bmc_registry_add_cluster_shift(f.registry, 1, f.bonds, 30, NULL, &error));
    create_sampler(&f, 0, 0);
    for (int trial = 0; trial < (_i ? 4 : 20); trial++) {
        bmc_step step = {.size = sizeof step};
        ASSERT_OK(bmc_sampler_step(f.sampler, &step, &error));
        EXPECT(step.edits == size && step.accepted && pairs_of(f.bonds) == size - 1);
    }
    EXPECT_EQUAL(bmc_store_find(f.store, bystander)->position[0], 61);
    destroy_fixture(&f);
}
END_TEST

/* A region that reaches to 2 along a line, but draws only up to 1. */
static bmc_status draw_near(void *data, const bmc_particle *anchor, bmc_rng *rng,
                            bmc_particle *particle, double *separation, bmc_error *unused)
{
    (void)data, (void)anchor, (void)particle, (void)unused;
    separation[0] = 2 * bmc_rng_uniform(rng) - 1;
    return BMC_OK;
}

static double density_near(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                           const double *separation)
{
    (void)data, (void)anchor, (void)particle;
    return fabs(separation[0]) < 1 ? 0.5 : 0;
}

START_TEST(an_internal_shift_is_balanced_where_a_region_never_draws)
{
    const bmc_region_vtable vtable = {.size = sizeof vtable,
                                      .dimension = 1,
                                      .max_radius = 2,
                                      .sample = draw_near,
                                      .density = density_near};
    bmc_region *region;
    ASSERT_OK(bmc_region_create(&vtable, NULL, &region, &error));
    fixture f = make_fixture(make_cube(1, 8, 1, 1));
    add_bonds(&f, 0, 0, region);
    scatter(f.store, f.rng, 0, 2);
    bmc_registry_add_shift(f.registry, 1, 0, 1, NULL, &error);
    ASSERT_OK(bmc_registry_add_internal_shift(f.registry, 1, f.bonds, 1, NULL, &error));
    create_sampler(&f, FREEZE_ALL, 0);
    simulate(f.sampler, 2e5);
    /* The region is half the box. */
    const bmc_estimate pairs = estimate_of(f.sampler, BMC_OBSERVABLE_PAIRS);
    EXPECT(pairs.error < 0.01);
    EXPECT_NEAR(pairs.mean, 0.5, 4 * pairs.error);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_route_is_named_after_its_parts);
    tcase_add_test(cases, settings_that_do_not_suit_are_refused);
    tcase_add_test(cases, a_refused_move_leaves_nothing_behind);
    tcase_add_test(cases, an_exchange_has_only_the_routes_with_a_share);
    tcase_add_loop_test(cases, a_place_changes_only_what_it_names, 0, 6);
    tcase_add_test(cases, a_callers_parts_multiply_their_densities);
    tcase_add_loop_test(cases, a_cluster_moves_as_one, 0, 2);
    tcase_add_test(cases, an_internal_shift_is_balanced_where_a_region_never_draws);
}
