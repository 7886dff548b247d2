/* What bmc_toy_create() builds, and what bmc_toy_describe() works out. */
#include "models/formulas.h"

#include <float.h>

static bmc_sampler *create(const bmc_toy_options *options)
{
    bmc_sampler *sampler;
    ASSERT_OK(bmc_toy_create(options, &sampler, &error));
    return sampler;
}

static double measure(bmc_sampler *sampler, int32_t observable)
{
    double value;
    ASSERT_OK(bmc_sampler_measure(sampler, observable, &value, &error));
    return value;
}

static bmc_move_info move_info(const bmc_sampler *sampler, int32_t move)
{
    bmc_move_info info = {.size = sizeof info};
    ASSERT_OK(bmc_registry_describe_move(bmc_sampler_registry(sampler), move, &info, &error));
    return info;
}

/* The values are from an independent quadrature. */
START_TEST(dilute_limit_of_table_2)
{
    bmc_toy_options options = {.size = sizeof options};
    ASSERT_OK(bmc_toy_defaults(&options, &error));
    options.region = BMC_TOY_REGION_CUSTOM;
    options.min_radius = 0.0457066;
    options.max_radius = 1;
    const bmc_toy_info info = describe(&options);
    ck_assert_double_eq_tol(info.binding, 4815183, 1);
    ck_assert_double_eq_tol(info.dilute_n, 195.264, 0.001);
    ck_assert_double_eq_tol(info.dilute_q2, 131.8, 1e-9);
    ck_assert_double_eq_tol(info.dilute_action, -457.17, 0.01);
    ck_assert_double_eq_tol(info.dilute_pairs, 31.73, 0.01);
    ck_assert_double_eq_tol(info.estimated_n, 195.264, 0.01);
    ck_assert_double_eq(describe(NULL).dilute_n, info.dilute_n);
}
END_TEST

START_TEST(estimate_of_n_is_a_little_high_in_table_1)
{
    const double simulated[] = {201.70, 199.21, 199.45};
    const bmc_toy_options options = table_1(_i);
    const double ratio = describe(&options).estimated_n / simulated[_i];
    ck_assert_msg(ratio > 1 && ratio < 1.2, "ratio %g", ratio);
}
END_TEST

START_TEST(regions_follow_the_paper)
{
    bmc_toy_options options = table_1(0);
    options.moves = BMC_TOY_MOVES_PAPER;
    bmc_toy_info info = describe(&options);
    ck_assert_double_eq_tol(info.min_radius, 0.0459, 0.00005);
    ck_assert_double_eq_tol(info.max_radius, 1, 1e-14);

    options.region = BMC_TOY_REGION_LARGE;
    info = describe(&options);
    const double lower = exp(-unlike(&options, 2 * info.r0) / 6 - 2 * log(options.t) / 3);
    ck_assert_double_eq_tol(info.min_radius * info.r0, lower, 1e-14);
    ck_assert_double_eq_tol(info.max_radius, 2, 1e-14);

    options.region = BMC_TOY_REGION_SMALL;
    info = describe(&options);
    double bottom = 0;
    for (int i = 1; i < 10000; i++)
        bottom = fmin(bottom, unlike(&options, i * 1e-4));
    ck_assert_double_eq_tol(unlike(&options, info.min_radius * info.r0), bottom / 3, 1e-6);
    ck_assert_double_eq_tol(unlike(&options, info.max_radius * info.r0), bottom / 3, 1e-6);
    ck_assert_double_lt(info.min_radius, info.max_radius / 10);
}
END_TEST

START_TEST(criterion_tells_where_pairs_matter)
{
    const bmc_toy_options hard = table_2(), no_well = state(2, 1e-2, 1e4);
    const bmc_toy_options no_pairs = state(500, 1e-11, 1e13);
    ck_assert_double_gt(describe(&hard).criterion, 5);
    ck_assert_double_gt(describe(&hard).pair_lifetime, 1e8);
    ck_assert_double_lt(describe(&no_pairs).criterion, 0.01);
    ck_assert_double_eq(describe(&no_well).criterion, 0);
}
END_TEST

START_TEST(action_is_the_sum_over_nearest_images)
{
    bmc_toy_options options = state(100, 1e-2, 900);
    options.cutoff = INFINITY;
    options.alpha = 1.7;
    options.flavours = 3;
    bmc_sampler *sampler = create(&options);
    ASSERT_OK(bmc_sampler_warm_up(sampler, 2000, &error));
    const bmc_store *store = bmc_sampler_store(sampler);
    double sum = 0, separation[4];
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++)
        for (int64_t j = 0; j < i; j++) {
            const bmc_particle *a = bmc_store_particle(store, BMC_ALL, i);
            const bmc_particle *b = bmc_store_particle(store, BMC_ALL, j);
            const double r = sqrt(bmc_store_separation(store, a, b, separation));
            sum += a->species == b->species ? like(&options, r) : unlike(&options, r);
        }
    ck_assert_double_lt(sum, -100);
    ck_assert_double_eq_tol(measure(sampler, BMC_OBSERVABLE_ACTION), sum, 1e-7);
    bmc_sampler_destroy(sampler);
}
END_TEST

/* Against a sum over a fine grid on the box, outside the cutoff. */
START_TEST(tail_covers_just_the_box)
{
    enum {
        CELLS = 200
    };
    bmc_toy_options options = state(100, 1e-2, 144);
    options.cutoff = 4;
    options.start = BMC_TOY_START_EMPTY;
    bmc_sampler *sampler = create(&options);
    for (int32_t species = 0; species < 2; species++)
        ASSERT_OK(bmc_store_insert(bmc_sampler_store(sampler), species, (double[]){6 * species, 0},
                                   NULL, NULL, &error));
    double mean = 0;
    for (int i = 0; i < CELLS; i++)
        for (int j = 0; j < CELLS; j++) {
            const double r = 6 * hypot(i + 0.5, j + 0.5) / CELLS;
            mean += r < 4 ? 0 : (like(&options, r) + unlike(&options, r)) / (CELLS * CELLS);
        }
    ck_assert_double_eq_tol(measure(sampler, BMC_OBSERVABLE_ACTION), mean, 0.003 * mean);
    bmc_sampler_destroy(sampler);
}
END_TEST

START_TEST(papers_moves_stay_equally_likely)
{
    const double twelfths[] = {2, 1, 1, 1, 1, 2, 2, 2};
    const int32_t routes[] = {1, 2, 2, 4, 4, 1, 1, 4};
    bmc_toy_options options = table_2();
    options.moves = BMC_TOY_MOVES_PAPER;
    bmc_sampler *sampler = create(&options);
    const bmc_registry *registry = bmc_sampler_registry(sampler);
    ASSERT_OK(bmc_sampler_warm_up(sampler, 50000, &error));
    ck_assert_int_eq(bmc_registry_move_count(registry), 8);
    for (int32_t move = 0; move < 8; move++) {
        const bmc_move_info info = move_info(sampler, move);
        ck_assert_double_eq_tol(info.share, twelfths[move] / 12, 1e-12);
        ck_assert_int_eq(info.route_count, routes[move]);
        ck_assert_int_eq(info.lifted, 0);
        for (int32_t route = 0; route < info.route_count; route++) {
            bmc_route_info way = {.size = sizeof way};
            ASSERT_OK(bmc_registry_describe_route(registry, move, route, &way, &error));
            ck_assert_double_eq_tol(way.share, 1.0 / routes[move], 1e-12);
        }
    }
    bmc_sampler_destroy(sampler);
}
END_TEST

START_TEST(default_moves_lift_three_exchanges)
{
    bmc_sampler *sampler = create(NULL);
    int lifted = 0;
    for (int32_t move = 0; move < bmc_registry_move_count(bmc_sampler_registry(sampler)); move++)
        lifted += move_info(sampler, move).lifted;
    ck_assert_int_eq(lifted, 3);
    bmc_sampler_destroy(sampler);
}
END_TEST

START_TEST(starts_hold_what_they_say)
{
    const double n[] = {132, 400, 0}, pairs[] = {0, 200, 0};
    bmc_toy_options options = table_2();
    options.moves = BMC_TOY_MOVES_UNBIASED;
    options.start = _i;
    bmc_sampler *sampler = create(&options);
    ck_assert_double_eq(measure(sampler, BMC_OBSERVABLE_N), n[_i]);
    ck_assert_double_eq(measure(sampler, BMC_OBSERVABLE_Q2), 0);
    ck_assert_double_eq(measure(sampler, BMC_OBSERVABLE_PAIRS), pairs[_i]);
    bmc_sampler_destroy(sampler);
}
END_TEST

/* From no well, through shallow ones, to a Boltzmann factor that overflows; and boxes that are
 * narrower than the region. */
START_TEST(every_state_runs)
{
    const double states[][3] = {
        {1 + DBL_EPSILON, 1e-2, 1e3},
        {2, 1e-2, 1e3},
        {3.5, 1, 100},
        {6.4, 1e-2, 1e3},
        {6.5, 1e-2, 1e3},
        {7, 1e-2, 1e3},
        {10, 1e-2, 1e3},
        {1e4, 1e-2, 1e3},
        {1e30, 1e-7, 1e5},
        {DBL_MAX, 1, 1e7},
        {100, 1e-2, 4},
        {100, 1e-100, 1e-6},
    };
    for (int32_t moves = 0; moves < 3; moves++) {
        bmc_toy_options options = state(states[_i][0], states[_i][1], states[_i][2]);
        options.moves = moves;
        options.start = (moves + _i) % 2;
        options.verify_every = 500;
        bmc_sampler *sampler = create(&options);
        ASSERT_OK(bmc_sampler_warm_up(sampler, 1000, &error));
        ASSERT_OK(bmc_sampler_run(sampler, 1000, &error));
        ck_assert_double_finite(measure(sampler, BMC_OBSERVABLE_ACTION));
        bmc_sampler_destroy(sampler);
    }
}
END_TEST

START_TEST(cutoff_gives_way_where_none_is_safe)
{
    bmc_toy_options small = state(100, 1e-2, 300), condensing = state(100, 1e-3, 1e4);
    ck_assert_double_infinite(describe(&small).cutoff);
    ck_assert_double_lt(describe(&condensing).cutoff, 10);
    condensing.alpha = 1;
    ck_assert_double_infinite(describe(&condensing).cutoff);
    bmc_toy_options collapsing = table_2();
    collapsing.alpha = 0;
    ck_assert_double_infinite(describe(&collapsing).cutoff);
    small.cutoff = 5;
    ck_assert_double_eq(describe(&small).cutoff, 5);
}
END_TEST

static void assert_refused(const bmc_toy_options *options, const char *member)
{
    bmc_sampler *sampler;
    bmc_toy_info info = {.size = sizeof info};
    ck_assert_int_eq(bmc_toy_create(options, &sampler, NULL), BMC_ERROR_ARGUMENT);
    ck_assert_ptr_null(sampler);
    ck_assert_int_eq(bmc_toy_describe(options, &info, &error), BMC_ERROR_ARGUMENT);
    ck_assert_msg(strstr(error.message, member) == error.message, "%s", error.message);
    bmc_error_clear(&error);
}

#define ASSERT_REFUSED(member, value)                                                              \
    do {                                                                                           \
        bmc_toy_options options = table_2();                                                       \
        options.member = value;                                                                    \
        assert_refused(&options, #member " ");                                                     \
    } while (0)

START_TEST(messages_start_with_the_member_at_fault)
{
    ASSERT_REFUSED(t, 1);
    ASSERT_REFUSED(t, INFINITY);
    ASSERT_REFUSED(d, 0);
    ASSERT_REFUSED(d, NAN);
    ASSERT_REFUSED(volume, -1);
    ASSERT_REFUSED(volume, 1e20);
    ASSERT_REFUSED(alpha, -1);
    ASSERT_REFUSED(flavours, -1);
    ASSERT_REFUSED(moves, 3);
    ASSERT_REFUSED(region, 5);
    ASSERT_REFUSED(region, BMC_TOY_REGION_CUSTOM);
    ASSERT_REFUSED(start, -1);
    ASSERT_REFUSED(cutoff, NAN);
    ASSERT_REFUSED(cutoff, 13000);
    ASSERT_REFUSED(verify_every, -1);

    bmc_toy_options options = state(100, 1e-2, 30);
    options.region = BMC_TOY_REGION_LARGE;
    assert_refused(&options, "region reaches");
    options.region = BMC_TOY_REGION_CUSTOM;
    options.max_radius = 1e-20;
    assert_refused(&options, "region is");
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, dilute_limit_of_table_2);
    tcase_add_loop_test(cases, estimate_of_n_is_a_little_high_in_table_1, 0, 3);
    tcase_add_test(cases, regions_follow_the_paper);
    tcase_add_test(cases, criterion_tells_where_pairs_matter);
    tcase_add_test(cases, action_is_the_sum_over_nearest_images);
    tcase_add_test(cases, tail_covers_just_the_box);
    tcase_add_test(cases, papers_moves_stay_equally_likely);
    tcase_add_test(cases, default_moves_lift_three_exchanges);
    tcase_add_loop_test(cases, starts_hold_what_they_say, 0, 3);
    tcase_add_loop_test(cases, every_state_runs, 0, 12);
    tcase_add_test(cases, cutoff_gives_way_where_none_is_safe);
    tcase_add_test(cases, messages_start_with_the_member_at_fault);
}
