/* Single changes of the action, each against the difference of two fresh SVDs. */
#include "gas.h"

#include <stdio.h>

static void assert_changes(gas *self, int trials, double tolerance)
{
    const double worst = gas_worst_change(self, trials);
    printf("# worst change: off by %.2g\n", worst);
    fflush(stdout);
    ck_assert_double_le(worst, tolerance);
}

/* From isolated pairs to a box in which all overlap, real and complex, and from T/m = 3 to 1e4. */
START_TEST(changes_are_right_at_any_conditioning)
{
    const double masses[] = {0.3, 0.03, 0.01, 1e-4}, sides[] = {2, 6, 20};
    gas *self = gas_create((gas_model){.side = sides[_i / 4 % 3],
                                       .flavours = 1,
                                       .masses = {masses[_i % 4]},
                                       .is_complex = _i / 12 % 2,
                                       .rough = _i / 24,
                                       .max_edits = 2,
                                       .population = 12});
    gas_fill(self, 12, 12);
    assert_changes(self, 250, 1e-10);
    ck_assert_int_eq(gas_info(self).afresh, 0);
    gas_destroy(self);
}
END_TEST

START_TEST(flavours_add_up_in_trials_of_any_size)
{
    gas *self = gas_create((gas_model){.side = 5,
                                       .flavours = 4,
                                       .masses = {0.1, 2e-4, 1.5, 0.1},
                                       .is_complex = _i,
                                       .max_edits = 70,
                                       .population = 20});
    assert_changes(self, 100, 1e-10);
    ck_assert_int_eq(gas_info(self).afresh, 0);
    ASSERT_OK(bmc_sampler_verify(self->f.sampler, &error));
    gas_destroy(self);
}
END_TEST

START_TEST(either_species_may_be_absent)
{
    gas *self = gas_create(
        (gas_model){.side = 3, .flavours = 1, .masses = {0.01}, .max_edits = 3, .population = 1});
    int seen[2][2] = {0};
    for (int round = 0; round < 300; round++) {
        ck_assert_double_le(gas_worst_change(self, 3), 1e-11);
        seen[bmc_store_count(self->f.store, INSTANTON) > 0]
            [bmc_store_count(self->f.store, ANTI_INSTANTON) > 0] = 1;
    }
    ck_assert(seen[0][0] && seen[0][1] && seen[1][0] && seen[1][1]);
    gas_destroy(self);
}
END_TEST

START_TEST(the_matrices_grow_and_shrink_with_few_rebuilds)
{
    gas *self = gas_create(
        (gas_model){.side = 8, .flavours = 1, .masses = {0.1}, .is_complex = _i, .max_edits = 2});
    const int32_t populations[] = {120, 3};
    for (int phase = 0; phase < 2; phase++) {
        self->model.population = populations[phase];
        const int64_t rebuilds = gas_info(self).rebuilds;
        for (int trial = 0; trial < 1500; trial++)
            gas_trial(self, 1);
        ck_assert_int_eq(bmc_store_count(self->f.store, INSTANTON) > 50, phase == 0);
        ck_assert_int_le(gas_info(self).rebuilds - rebuilds, 12);
        assert_changes(self, 4, 1e-10);
    }
    ck_assert_double_le(gas_info(self).drift, 1e-12);
    gas_destroy(self);
}
END_TEST

START_TEST(unequal_numbers_and_host_edits_are_followed)
{
    gas *self = gas_create(
        (gas_model){.side = 4, .flavours = 1, .masses = {0.05}, .max_edits = 2, .population = 30});
    const int64_t counts[][2] = {{60, 2}, {2, 60}, {0, 9}, {8, 8}};
    for (int i = 0; i < 4; i++) {
        gas_fill(self, counts[i][0], counts[i][1]);
        assert_changes(self, 10, 1e-10);
        const bmc_id id = bmc_store_particle(self->f.store, ANTI_INSTANTON, 0)->id;
        ASSERT_OK(bmc_store_change(self->f.store, id, (const double[]){1, 2}, NULL, &error));
        assert_changes(self, 10, 1e-10);
        ck_assert_double_eq_tol(gas_info(self).action, gas_exact_action(self), 1e-9);
    }
    gas_destroy(self);
}
END_TEST

/* The error of any method grows as 1e-16 T/m, and so does that of the reference. */
START_TEST(changes_stay_right_where_the_propagator_is_no_guide)
{
    const double mass = _i == 0 ? 1e-6 : 1e-10;
    gas *self = gas_create(
        (gas_model){.side = 4, .flavours = 1, .masses = {mass}, .max_edits = 2, .population = 8});
    gas_fill(self, 8, 8);
    assert_changes(self, 300, 1e-14 / mass);
    ck_assert_int_eq(gas_info(self).afresh > 0, _i);
    gas_destroy(self);
}
END_TEST

/* With one pair, the action is -ln(1 + T^2/m^2). */
START_TEST(overlaps_too_large_to_square_are_weighed)
{
    gas *self = gas_create((gas_model){
        .side = 2, .flavours = 1, .masses = {1e-100}, .rough = 1, .max_edits = 1, .population = 1});
    self->strength = 1e200;
    gas_fill(self, 1, 1);
    int64_t count = 0;
    double *values = gas_singular_values(self, &count);
    gas_trial(self, 0);
    ck_assert_double_eq_tol(gas_info(self).action, -2 * log(values[0] * 1e100), 1e-9);
    free(values);
    gas_destroy(self);
}
END_TEST

START_TEST(weak_overlaps_are_only_audited)
{
    gas *self = gas_create((gas_model){
        .side = 8, .flavours = 1, .masses = {_i ? 1e-4 : 0.1}, .max_edits = 2, .population = 20});
    gas_fill(self, 20, 20);
    for (int trial = 0; trial < 2000; trial++)
        gas_trial(self, trial % 2);
    const bmc_quark_info info = gas_info(self);
    ck_assert_int_gt(info.trials, 1500);
    ck_assert_int_eq(info.checked, _i ? info.trials : (info.trials + 63) / 64);
    ck_assert_int_le(info.rebuilds, 3);
    gas_destroy(self);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, changes_are_right_at_any_conditioning, 0, 48);
    tcase_add_loop_test(cases, flavours_add_up_in_trials_of_any_size, 0, 2);
    tcase_add_test(cases, either_species_may_be_absent);
    tcase_add_loop_test(cases, the_matrices_grow_and_shrink_with_few_rebuilds, 0, 2);
    tcase_add_test(cases, unequal_numbers_and_host_edits_are_followed);
    tcase_add_loop_test(cases, changes_stay_right_where_the_propagator_is_no_guide, 0, 2);
    tcase_add_test(cases, overlaps_too_large_to_square_are_weighed);
    tcase_add_loop_test(cases, weak_overlaps_are_only_audited, 0, 2);
}
