/* Faults of tuning and of random streams that other Monte Carlo codes have shipped. */
#include "support/rods.h"

/* A route on one particle, accepted with the probability exp(-scale * stiffness). Its density
 * is rigged to give that ratio. */
typedef struct {
    double stiffness, scale, smallest, largest;
    int64_t calls;
} knob;

static bmc_status nudge(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                        bmc_error *unused)
{
    (void)data, (void)unused;
    bmc_trial_change(trial, bmc_view_pick(view, 0, rng))->position[0] = bmc_rng_uniform(rng);
    return BMC_OK;
}

static double rigged_density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    const knob *k = data;
    const bmc_particle *present = bmc_store_particle(bmc_view_store(view), 0, 0);
    const bool forward = bmc_trial_before(trial, 0)->position[0] == present->position[0];
    return forward ? 1 : exp(-fmin(600, k->scale * k->stiffness));
}

static void set_scale(void *data, double scale)
{
    knob *k = data;
    k->scale = scale;
    k->smallest = fmin(k->smallest, scale);
    k->largest = fmax(k->largest, scale);
    k->calls++;
}

static fixture make_knob(knob *k, double stiffness, double max_scale)
{
    *k = (knob){stiffness, 1, 1, 1, 0};
    const bmc_route_vtable route = {.size = sizeof route,
                                    .changes = 1,
                                    .propose = nudge,
                                    .density = rigged_density,
                                    .set_scale = set_scale,
                                    .max_scale = max_scale};
    fixture f = make_fixture(make_cube(1, 1, 1, 1));
    put(f.store, 0, 0.5, 0);
    ASSERT_OK(bmc_registry_add_route(f.registry, add_move(&f, "nudge", 1), 1, &route, k, &error));
    create_sampler(&f, 0, 0);
    return f;
}

START_TEST(a_step_stays_bounded_when_all_or_no_trials_are_accepted)
{
    const bool none = _i % 2;
    const double max_scale = _i < 2 ? 1000 : 8;
    knob k;
    fixture f = make_knob(&k, none ? 1e30 : 0, _i < 2 ? 0 : max_scale);
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 300000, &error));
    EXPECT(k.largest <= max_scale && k.smallest >= 0.999e-9 * max_scale);
    EXPECT(none ? k.scale < 1e-3 && k.largest == 1 : k.scale == max_scale && k.smallest == 1);
    EXPECT_EQUAL(route_info_of(f.registry, 0, 0).scale, k.scale);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_step_settles_and_is_frozen_in_production)
{
    knob k;
    fixture f = make_knob(&k, _i ? 300 : 0.01, 0);
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 100000, &error));
    k.smallest = k.largest = k.scale;
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 100000, &error));
    EXPECT(k.largest < 1.25 * k.smallest);
    const int64_t calls = k.calls;
    ASSERT_OK(bmc_sampler_run(f.sampler, 100000, &error));
    EXPECT_EQUAL(k.calls, calls);
    EXPECT_NEAR(counts_of(f.sampler, 0, 0).accepted, 40000, 20000);
    destroy_fixture(&f);
}
END_TEST

/* Two thirds of the particles are free here, and would accept a step as large as the box. */
START_TEST(free_particles_do_not_drive_a_step_out_of_the_well)
{
    bmc_sampler *sampler;
    ASSERT_OK(bmc_toy_create(NULL, &sampler, &error));
    ASSERT_OK(bmc_sampler_warm_up(sampler, 500000, &error));
    const bmc_route_info shift = route_info_of(bmc_sampler_registry(sampler), 0, 0);
    ck_assert_str_eq(shift.name, "shift");
    EXPECT(shift.scale != 1 && shift.scale > 0.3 && shift.scale < 10);
    bmc_sampler_destroy(sampler);
}
END_TEST

/* Sums that change when any step, route weight or move weight does. */
static void fingerprint(const bmc_registry *registry, double *sums)
{
    sums[0] = sums[1] = sums[2] = 0;
    for (int32_t move = 0; move < bmc_registry_move_count(registry); move++) {
        const bmc_move_info info = move_info_of(registry, move);
        EXPECT(info.share > 0);
        sums[2] += log(info.share);
        for (int32_t route = 0; route < info.route_count; route++) {
            const bmc_route_info tuned = route_info_of(registry, move, route);
            EXPECT(tuned.share > 0);
            sums[0] += log(tuned.scale);
            sums[1] += log(tuned.share);
        }
    }
}

START_TEST(warm_up_tunes_what_is_not_frozen_and_production_nothing)
{
    fixture f = make_rods(&NARROW_WELL, RODS_PLAIN, 200);
    add_paper_moves(&f, 0.5);
    create_sampler(&f, _i, 0);
    double first[3], tuned[3], last[3];
    fingerprint(f.registry, first);
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 100000, &error));
    fingerprint(f.registry, tuned);
    ASSERT_OK(bmc_sampler_run(f.sampler, 30000, &error));
    fingerprint(f.registry, last);
    for (int bit = 0; bit < 3; bit++) {
        EXPECT_EQUAL(fabs(tuned[bit] - first[bit]) < 1e-12, _i >> bit & 1);
        EXPECT_EQUAL(last[bit], tuned[bit]);
    }
    destroy_fixture(&f);
}
END_TEST

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* They must be uncorrelated, and share no number, as they would if one were a shift of
 * the other. */
START_TEST(neighbouring_seeds_and_streams_are_unrelated)
{
    enum {
        DRAWS = 50000
    };
    static double numbers[2 * DRAWS];
    const uint64_t s = test_seed(), high = UINT64_C(1) << 32;
    const uint64_t keys[][4] = {
        {s, 1, s + 1, 0}, {s, 0, s, 1}, {s, s + 1, s + 1, s}, {s, 0, s + high, 0}, {s, 0, s, high}};
    bmc_rng *first, *second;
    bmc_rng_create(keys[_i][0], keys[_i][1], &first, &error);
    ASSERT_OK(bmc_rng_create(keys[_i][2], keys[_i][3], &second, &error));
    double correlation = 0;
    for (int i = 0; i < DRAWS; i++) {
        numbers[i] = bmc_rng_uniform(first);
        numbers[DRAWS + i] = bmc_rng_uniform(second);
        correlation += 12 * (numbers[i] - 0.5) * (numbers[DRAWS + i] - 0.5) / DRAWS;
    }
    EXPECT_NEAR(correlation, 0, 4 / sqrt(DRAWS));
    qsort(numbers, LENGTH(numbers), sizeof *numbers, by_value);
    for (int i = 1; i < LENGTH(numbers); i++)
        EXPECT(numbers[i] != numbers[i - 1]);
    bmc_rng_destroy(first);
    bmc_rng_destroy(second);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, free_particles_do_not_drive_a_step_out_of_the_well);
    tcase_add_loop_test(cases, a_step_stays_bounded_when_all_or_no_trials_are_accepted, 0, 4);
    tcase_add_loop_test(cases, a_step_settles_and_is_frozen_in_production, 0, 2);
    tcase_add_loop_test(cases, warm_up_tunes_what_is_not_frozen_and_production_nothing, 0,
                        FREEZE_ALL + 1);
    tcase_add_loop_test(cases, neighbouring_seeds_and_streams_are_unrelated, 0, 5);
}
