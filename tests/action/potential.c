#include "support/fixture.h"

static double at(const bmc_potential *potential, double r)
{
    double action;
    ASSERT_OK(bmc_potential_evaluate(potential, 1, (double[]){r * r}, &action, &error));
    return action;
}

static double lennard_jones(double r)
{
    return 4 * (pow(r, -12) - pow(r, -6));
}

/* Gives r to the power at `data`. */
static bmc_status power_law(void *data, int64_t count, const double *r2, double *actions,
                            bmc_error *unused)
{
    (void)unused;
    for (int64_t i = 0; i < count; i++)
        actions[i] = pow(r2[i], *(double *)data / 2);
    return BMC_OK;
}

static bmc_status constant_general(void *data, const bmc_particle *particle, int64_t count,
                                   const bmc_particle *const *others, const double *separations,
                                   double *actions, bmc_error *unused)
{
    (void)data, (void)particle, (void)others, (void)separations, (void)unused;
    for (int64_t i = 0; i < count; i++)
        actions[i] = 7;
    return BMC_OK;
}

static bmc_potential *make_custom(bmc_potential_vtable vtable, double *power)
{
    bmc_potential *potential;
    vtable.size = sizeof vtable;
    ASSERT_OK(bmc_potential_create(&vtable, power, &potential, &error));
    return potential;
}

START_TEST(lennard_jones_in_batches_of_any_length)
{
    bmc_potential *potential;
    ASSERT_OK(bmc_potential_create_lennard_jones(0.7, 1.3, &potential, &error));
    EXPECT_EQUAL(bmc_potential_cutoff(potential), INFINITY);
    double r2[300], actions[301];
    for (int count = 0; count <= 300; count += count < 20 ? 1 : 70) {
        for (int i = 0; i < count; i++)
            r2[i] = 0.5 + 0.07 * i;
        actions[count] = 99;
        ASSERT_OK(bmc_potential_evaluate(potential, count, r2, actions, &error));
        for (int i = 0; i < count; i++)
            EXPECT_NEAR(actions[i], 0.7 * lennard_jones(sqrt(r2[i]) / 1.3),
                        1e-13 * (1 + fabs(actions[i])));
        EXPECT_EQUAL(actions[count], 99);
    }
    EXPECT_EQUAL(at(potential, 0), INFINITY);
    EXPECT_EQUAL(at(potential, 1e-100), INFINITY);
    ASSERT_REFUSED(bmc_potential_evaluate(potential, -1, r2, actions, &error), "-1");
    ASSERT_REFUSED(bmc_potential_evaluate(potential, 1, NULL, actions, &error), "");
    bmc_potential_destroy(potential);
}
END_TEST

START_TEST(a_square_well_holds_its_inner_edge_and_not_its_outer)
{
    bmc_potential *well = make_well(1, 1.5, 2), *sphere = make_well(1, 1, 2);
    EXPECT(at(well, 0) == INFINITY && at(well, 0.999) == INFINITY);
    EXPECT(at(well, 1) == -2 && at(well, 1.499) == -2 && at(well, 1.5) == 0);
    EXPECT(at(sphere, 0.999) == INFINITY && at(sphere, 1) == 0);
    EXPECT_EQUAL(bmc_potential_cutoff(well), 1.5);
    bmc_potential_destroy(well);
    bmc_potential_destroy(sphere);
}
END_TEST

START_TEST(a_cut_can_shift)
{
    bmc_potential *plain = make_lennard_jones(1, 2.5, 0);
    bmc_potential *shifted = make_lennard_jones(1, 2.5, BMC_CUT_SHIFT), *wider;
    EXPECT_NEAR(at(plain, 2), lennard_jones(2), 1e-15);
    EXPECT_NEAR(at(shifted, 2), lennard_jones(2) - lennard_jones(2.5), 1e-15);
    EXPECT(at(plain, 2.5) == 0 && at(shifted, 3) == 0 && bmc_potential_tail(plain, 3) == 0);
    ASSERT_OK(bmc_potential_create_cut(plain, 4, 0, &wider, &error));
    EXPECT(at(wider, 3) == 0 && at(wider, 2) == at(plain, 2));
    bmc_potential_destroy(plain);
    bmc_potential_destroy(shifted);
    bmc_potential_destroy(wider);
}
END_TEST

START_TEST(a_potential_can_be_shifted_at_its_own_cutoff)
{
    bmc_potential *plain = make_lennard_jones(1, 2.5, 0), *shifted;
    ASSERT_OK(bmc_potential_create_cut(plain, 2.5, BMC_CUT_SHIFT, &shifted, &error));
    EXPECT_NEAR(at(shifted, 2), lennard_jones(2) - lennard_jones(2.5), 1e-15);
    bmc_potential_destroy(plain);
    bmc_potential_destroy(shifted);
}
END_TEST

static double lennard_jones_tail(int d, double cutoff)
{
    return 4 * d * ball_volume(d, 1) *
           (pow(cutoff, d - 12) / (12 - d) - pow(cutoff, d - 6) / (6 - d));
}

START_TEST(the_tail_is_the_integral_past_the_cutoff)
{
    bmc_potential *cut = make_lennard_jones(1, 2.5, BMC_CUT_TAIL), *whole, *slow;
    EXPECT_NEAR(bmc_potential_tail(cut, _i) / lennard_jones_tail(_i, 2.5), 1, 1e-9);
    double power = -_i - 1;
    whole = make_custom((bmc_potential_vtable){.radial = power_law}, &power);
    ASSERT_OK(bmc_potential_create_cut(whole, 2, BMC_CUT_TAIL, &slow, &error));
    EXPECT_NEAR(bmc_potential_tail(slow, _i) / (_i * ball_volume(_i, 1) / 2), 1, 1e-6);
    bmc_potential_destroy(cut);
    bmc_potential_destroy(whole);
    bmc_potential_destroy(slow);
}
END_TEST

START_TEST(a_tail_that_does_not_converge_is_refused)
{
    double power = -3;
    bmc_potential *whole = make_custom((bmc_potential_vtable){.radial = power_law}, &power), *cut;
    ASSERT_OK(bmc_potential_create_cut(whole, 2, BMC_CUT_TAIL, &cut, &error));
    fixture f = make_fixture(make_cube(3 + _i, 10, 1, 1));
    ASSERT_REFUSED(bmc_action_add_potential(f.action, 0, 0, cut, &error), "tail");
    destroy_fixture(&f);
    bmc_potential_destroy(whole);
    bmc_potential_destroy(cut);
}
END_TEST

START_TEST(each_summand_keeps_its_cutoff_and_tail)
{
    bmc_potential *summands[] = {make_lennard_jones(1, 2, BMC_CUT_TAIL), make_well(0.5, 1.5, 2),
                                 make_lennard_jones(3, 3, BMC_CUT_TAIL)};
    bmc_potential *sum;
    ASSERT_OK(bmc_potential_create_sum(3, summands, &sum, &error));
    for (int i = 0; i < 3; i++)
        bmc_potential_destroy(summands[i]);
    EXPECT_EQUAL(bmc_potential_cutoff(sum), 3);
    double r2[700], actions[700];
    for (int i = 0; i < 700; i++)
        r2[i] = pow(0.402 + 0.005 * i, 2);
    ASSERT_OK(bmc_potential_evaluate(sum, 700, r2, actions, &error));
    for (int i = 0; i < 700; i++) {
        const double r = sqrt(r2[i]), well = r < 0.5 ? INFINITY : -2 * (r < 1.5);
        EXPECT_NEAR(actions[i], well + ((r < 2) + 3 * (r < 3)) * lennard_jones(r), 1e-9);
    }
    EXPECT_NEAR(bmc_potential_tail(sum, 3), lennard_jones_tail(3, 2) + 3 * lennard_jones_tail(3, 3),
                1e-8);
    bmc_potential_destroy(sum);
}
END_TEST

START_TEST(general_potentials_can_be_summed_and_cut)
{
    double power = 2;
    bmc_potential *summands[] = {
        make_custom((bmc_potential_vtable){.general = constant_general, .cutoff = 1}, NULL),
        make_custom((bmc_potential_vtable){.general = constant_general, .radial = power_law},
                    &power)};
    bmc_potential *sum, *cut;
    double action;
    ASSERT_REFUSED(bmc_potential_evaluate(summands[0], 1, &power, &action, &error), "radial");
    ASSERT_REFUSED(bmc_potential_create_cut(summands[0], 1, BMC_CUT_SHIFT, &cut, &error), "radial");
    bmc_potential_create_sum(2, summands, &sum, &error);
    ASSERT_OK(bmc_potential_create_cut(sum, 2, 0, &cut, &error));
    fixture f = make_fixture(make_cube(1, 10, 1, 1));
    add_potential(&f, 0, 0, cut);
    ASSERT_OK(bmc_store_set_particles(f.store, 3, NULL, (double[]){1, 1.5, 3.25}, NULL, &error));
    EXPECT_NEAR(sum_of(f.action).total, 7 + 0.5 * 0.5 + 1.75 * 1.75, 1e-14);
    destroy_fixture(&f);
    bmc_potential_destroy(sum);
    bmc_potential_destroy(summands[0]);
    bmc_potential_destroy(summands[1]);
}
END_TEST

START_TEST(evaluating_names_a_potential_that_gives_nan)
{
    double power = NAN, action;
    bmc_potential *bad = make_custom(
        (bmc_potential_vtable){.name = "faulty", .radial = power_law, .cutoff = 3}, &power);
    ASSERT_FAILS(bmc_potential_evaluate(bad, 1, (double[]){4}, &action, &error), BMC_ERROR_CALLBACK,
                 "faulty");
    EXPECT_EQUAL(at(bad, 3), 0);
    bmc_potential_destroy(bad);
}
END_TEST

START_TEST(bad_parameters_are_refused)
{
    bmc_potential *well = make_well(1, 2, 1), *made;
    bmc_potential_vtable vtable = {.size = sizeof vtable};
    ASSERT_REFUSED(bmc_potential_create(&vtable, NULL, &made, &error), "radial");
    vtable.radial = power_law;
    vtable.cutoff = -2;
    ASSERT_REFUSED(bmc_potential_create(&vtable, NULL, &made, &error), "-2");
    ASSERT_REFUSED(bmc_potential_create_lennard_jones(NAN, 1, &made, &error), "nan");
    ASSERT_REFUSED(bmc_potential_create_lennard_jones(1, -3, &made, &error), "-3");
    ASSERT_REFUSED(bmc_potential_create_square_well(-1, 1, 1, &made, &error), "-1");
    ASSERT_REFUSED(bmc_potential_create_square_well(2, 1.5, 1, &made, &error), "1.5");
    ASSERT_REFUSED(bmc_potential_create_square_well(1, 2, INFINITY, &made, &error), "inf");
    ASSERT_REFUSED(bmc_potential_create_sum(0, &well, &made, &error), "");
    ASSERT_REFUSED(bmc_potential_create_sum(2, (bmc_potential *[]){well, NULL}, &made, &error),
                   "NULL");
    ASSERT_REFUSED(bmc_potential_create_cut(well, -5, 0, &made, &error), "-5");
    ASSERT_REFUSED(bmc_potential_create_cut(well, 1.5, 64, &made, &error), "flags");
    ASSERT_REFUSED(bmc_potential_create_cut(well, 0.5, BMC_CUT_SHIFT, &made, &error), "");
    ASSERT_REFUSED(bmc_potential_create_cut(NULL, 1, 0, &made, &error), "NULL");
    EXPECT(!made);
    bmc_potential_destroy(well);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, lennard_jones_in_batches_of_any_length);
    tcase_add_test(cases, a_square_well_holds_its_inner_edge_and_not_its_outer);
    tcase_add_test(cases, a_cut_can_shift);
    tcase_add_test(cases, a_potential_can_be_shifted_at_its_own_cutoff);
    tcase_add_loop_test(cases, the_tail_is_the_integral_past_the_cutoff, 1, 5);
    tcase_add_loop_test(cases, a_tail_that_does_not_converge_is_refused, 0, 2);
    tcase_add_test(cases, each_summand_keeps_its_cutoff_and_tail);
    tcase_add_test(cases, general_potentials_can_be_summed_and_cut);
    tcase_add_test(cases, evaluating_names_a_potential_that_gives_nan);
    tcase_add_test(cases, bad_parameters_are_refused);
}
