/* Faults of geometry that other Monte Carlo codes have shipped. */
#include "support/snapshot.h"

static double in_range(const point *a, const point *b, const double *separation, double r2)
{
    (void)a, (void)b, (void)separation;
    return r2 < 1;
}

/* Each pair closer than 1 is a bond, and has an action of -1 / 64. */
static fixture make_counter(int32_t dimension, const double *sides)
{
    fixture f = make_fixture(make_box(dimension, sides, 1, 1));
    add_potential(&f, 0, 0, make_well(0, 1, 1 / 64.0));
    add_bonds(&f, 0, 0, make_shell(dimension, 0, 1));
    ASSERT_OK(bmc_registry_add_shift(f.registry, 1, 0, 0.7, NULL, &error));
    create_sampler(&f, 0, 0);
    return f;
}

static void expect_all_pairs(fixture *f)
{
    static snapshot state;
    take_snapshot(f->store, &state);
    const double pairs = sum_pairs(&state, in_range);
    EXPECT_EQUAL(value_of(f->sampler, BMC_OBSERVABLE_PAIRS), pairs);
    EXPECT_EQUAL(value_of(f->sampler, BMC_OBSERVABLE_ACTION), -pairs / 64);
    EXPECT_EQUAL(sum_of(f->action).total, -pairs / 64);
}

START_TEST(a_range_above_half_a_side_is_refused)
{
    fixture f = make_fixture(make_box(3, (double[]){20, 20, 7}, 1, 1));
    bmc_potential *well = make_well(0, 3.51, 1);
    bmc_region *shell = make_shell(3, 0, 3.51);
    ASSERT_REFUSED(bmc_action_add_potential(f.action, 0, 0, well, &error), "3.51");
    ASSERT_REFUSED(bmc_bonds_create(f.store, 0, 0, shell, &f.bonds, &error), "3.51");
    bmc_potential *summands[2] = {well}, *sum;
    bmc_potential_create_lennard_jones(1, 1, &summands[1], &error);
    ASSERT_OK(bmc_potential_create_sum(2, summands, &sum, &error));
    ASSERT_REFUSED(bmc_action_add_potential(f.action, 0, 0, sum, &error), "3.51");
    add_potential(&f, 0, 0, make_well(0, 3.5, 1));
    add_bonds(&f, 0, 0, make_shell(3, 0, 3.5));
    bmc_potential_destroy(well);
    bmc_potential_destroy(summands[1]);
    bmc_potential_destroy(sum);
    bmc_region_destroy(shell);
    destroy_fixture(&f);
}
END_TEST

static double target;

static bmc_status insert_at_target(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                                   bmc_error *unused)
{
    (void)data, (void)rng, (void)unused;
    bmc_particle *draft = bmc_trial_insert(trial, 0);
    for (int32_t axis = 0; axis < bmc_store_dimension(bmc_view_store(view)); axis++)
        draft->position[axis] = target;
    return BMC_OK;
}

static double unit_density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data, (void)view, (void)trial;
    return 1;
}

START_TEST(awkward_coordinates_land_in_the_box_with_the_right_neighbours)
{
    const int32_t dimension = 1 + _i % 4;
    const double side = _i < 4 ? 7.3 : _i < 8 ? 3 : 25671.1;
    const double awkward[] = {-5e-17, -0.0, side, nextafter(side, 0), 10 * side, -side, -1e-300};
    const bmc_route_vtable route = {.size = sizeof route,
                                    .removes = BMC_ALL,
                                    .inserts = BMC_ALL,
                                    .propose = insert_at_target,
                                    .density = unit_density};
    fixture f = make_fixture(make_cube(dimension, side, 1, 1));
    add_potential(&f, 0, 0, make_well(0, 1, 1 / 64.0));
    add_bonds(&f, 0, 0, make_shell(dimension, 0, 1));
    ASSERT_OK(
        bmc_registry_add_route(f.registry, add_move(&f, "insert", 1), 1, &route, NULL, &error));
    create_sampler(&f, 0, 0);
    scatter(f.store, f.rng, 0, _i < 8 ? 200 : 5);
    const bmc_id mover = put(f.store, 0, 0, 0);
    put(f.store, 0, 0.999, 0);
    put(f.store, 0, -0.999, 0);
    for (int i = 0; i < LENGTH(awkward); i++) {
        target = awkward[i];
        const double position[] = {target, target, target, target};
        bmc_store_insert(f.store, 0, position, NULL, NULL, &error);
        ASSERT_OK(bmc_store_change(f.store, mover, position, NULL, &error));
        const double x = bmc_store_find(f.store, mover)->position[0];
        EXPECT(!signbit(x) && fmin(x, side - x) < 1e-14 * side);
        expect_all_pairs(&f);
        propose(f.sampler, 0, 0);
        ASSERT_OK(bmc_sampler_settle(f.sampler, 1, &error));
        expect_all_pairs(&f);
    }
    ASSERT_OK(
        bmc_store_change(f.store, mover, (double[]){1e300, -1e300, 1e17, -1e17}, NULL, &error));
    expect_all_pairs(&f);
    destroy_fixture(&f);
}
END_TEST

START_TEST(few_cells_per_axis_agree_with_all_pairs)
{
    const double sides[] = {2, 2.01, 2.99, 3, 3.01, 3.99, 4, 4.5, 5, 6.1};
    const int32_t dimension = 1 + _i % 4;
    for (int i = 0; i < LENGTH(sides); i++) {
        const double other = sides[(i + 3) % LENGTH(sides)];
        fixture f = make_counter(dimension, (double[]){sides[i], other, sides[i], other});
        scatter(f.store, f.rng, 0, _i < 4 ? 8 : 40 * dimension);
        expect_all_pairs(&f);
        ASSERT_OK(bmc_sampler_run(f.sampler, 200, &error));
        expect_all_pairs(&f);
        destroy_fixture(&f);
    }
}
END_TEST

/* Many pairs lie exactly at the range, and many particles on the walls of cells. */
START_TEST(a_lattice_agrees_with_all_pairs)
{
    fixture f = make_counter(2, (double[]){8, 6});
    for (int x = 0; x < 16; x++)
        for (int y = 0; y < 12; y++)
            put(f.store, 0, x / 2.0, y / 2.0);
    EXPECT_EQUAL(pairs_of(f.bonds), 16 * 12 * 4);
    expect_all_pairs(&f);
    ASSERT_OK(bmc_sampler_run(f.sampler, 300, &error));
    expect_all_pairs(&f);
    destroy_fixture(&f);
}
END_TEST

/* Single precision cannot tell these pairs apart, least of all far from the origin. */
START_TEST(pairs_at_the_very_edge_of_the_range_are_judged_in_double_precision)
{
    const double side = _i ? 1e6 : 12;
    fixture f = make_counter(2, (double[]){side, side});
    for (int i = 0; i < 200; i++) {
        const double x = side - 12 * bmc_rng_uniform(f.rng), y = side - 12 * bmc_rng_uniform(f.rng);
        const double r = 1 + (i % 2 ? 1e-9 : -1e-9);
        put(f.store, 0, x, y);
        put(f.store, 0, x + r * cos(i), y + r * sin(i));
    }
    expect_all_pairs(&f);
    ASSERT_OK(bmc_sampler_run(f.sampler, 1000, &error));
    expect_all_pairs(&f);
    destroy_fixture(&f);
}
END_TEST

/* The box is dilute but the droplet dense, until it spreads. The run is long enough for the grid to
 * be reviewed as it does. */
START_TEST(a_droplet_in_a_large_box_agrees_with_all_pairs)
{
    const int32_t dimension = 2 + _i;
    fixture f = make_counter(dimension, (double[]){900, 1000, 1100, 800});
    for (int i = 0; i < 300; i++) {
        double position[BMC_MAX_DIMENSION];
        for (int32_t axis = 0; axis < dimension; axis++)
            position[axis] = 3 * bmc_rng_uniform(f.rng) - 1.5;
        ASSERT_OK(bmc_store_insert(f.store, 0, position, NULL, NULL, &error));
    }
    for (int64_t trials = 1; trials < 200000; trials *= 3) {
        ASSERT_OK(bmc_sampler_run(f.sampler, trials, &error));
        expect_all_pairs(&f);
    }
    destroy_fixture(&f);
}
END_TEST

START_TEST(after_a_hosts_edit_action_and_bonds_equal_a_rebuild)
{
    fixture f = make_counter(2, (double[]){9, 9});
    scatter(f.store, f.rng, 0, _i ? 300 : 20);
    for (int round = 0; round < 40; round++) {
        const bmc_id id = bmc_store_particle(f.store, 0, round % 7)->id;
        double positions[2 * 400];
        if (round % 4 == 0) {
            ASSERT_OK(bmc_store_remove(f.store, id, &error));
        } else if (round % 4 == 1) {
            scatter(f.store, f.rng, 0, 3);
        } else if (round % 4 == 2) {
            ASSERT_OK(bmc_store_change(f.store, id, (double[]){0.3 * round, 1}, NULL, &error));
        } else {
            bmc_store_get_particles(f.store, 400, NULL, positions, NULL, NULL, &error);
            ASSERT_OK(bmc_store_set_particles(f.store, bmc_store_count(f.store, 0) - 1, NULL,
                                              positions + 1, NULL, &error));
        }
        ASSERT_OK(bmc_sampler_run(f.sampler, round % 3 * 10L, &error));
        expect_all_pairs(&f);
    }
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_range_above_half_a_side_is_refused);
    tcase_add_loop_test(cases, awkward_coordinates_land_in_the_box_with_the_right_neighbours, 0,
                        12);
    tcase_add_loop_test(cases, few_cells_per_axis_agree_with_all_pairs, 0, 8);
    tcase_add_test(cases, a_lattice_agrees_with_all_pairs);
    tcase_add_loop_test(cases, a_droplet_in_a_large_box_agrees_with_all_pairs, 0, 3);
    tcase_add_loop_test(cases, pairs_at_the_very_edge_of_the_range_are_judged_in_double_precision,
                        0, 2);
    tcase_add_loop_test(cases, after_a_hosts_edit_action_and_bonds_equal_a_rebuild, 0, 2);
}
