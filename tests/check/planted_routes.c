/* The checker finds each fault that is planted in a route, and blames that route and no other. */
#include "by_hand.h"
#include "verdicts.h"

enum {
    ONE_SPECIES = 1, /* the graph joins species 0 to itself */
    DENSE_ONLY = 2,  /* the fault has no effect to speak of in a dilute box */
    NO_GRAPH = 4
};

static const struct {
    route_slip slip;
    int32_t property;
    void (*add)(fixture *f);
    const char *culprit;
    int flags;
} faults[] = {
    {N_FOR_N_PLUS_1, BMC_PROPERTY_VIEW, add_exchange_by_hand, "delete", 0},
    {N_FOR_N_PLUS_1, BMC_PROPERTY_VIEW, add_lifted_exchange_by_hand, "delete", 0},
    {N_PLUS_1_FOR_N, BMC_PROPERTY_DENSITY, add_exchange_by_hand, "delete", 0},
    {N_PLUS_1_FOR_N, BMC_PROPERTY_DENSITY, add_lifted_exchange_by_hand, "delete", 0},
    {REDRAWS_UNTIL_IT_FITS, BMC_PROPERTY_DENSITY, add_exchange_by_hand, "insert", DENSE_ONLY},
    {FIRST_SIDE_FOR_ALL, BMC_PROPERTY_DENSITY, add_exchange_by_hand, "insert", 0},
    {NEVER_PICKS_THE_LAST, BMC_PROPERTY_DENSITY, add_exchange_by_hand, "delete", 0},
    {NO_DELETION, BMC_PROPERTY_WAY_BACK, add_exchange_by_hand, "insert", 0},
    {WRONG_COUNTS, BMC_PROPERTY_KIND, add_exchange_by_hand, "insert", 0},
    {ONLY_THE_CHOSEN_PARTNER, BMC_PROPERTY_DENSITY, add_ub_by_hand, "bond", 0},
    {AT_MOST_SIX_PARTNERS, BMC_PROPERTY_DENSITY, add_ub_by_hand, "bond", 0},
    {BONDED_FROM_THE_WRONG_STATE, BMC_PROPERTY_DENSITY, add_ub_by_hand, "unbond", 0},
    {REDRAWS_UNTIL_BONDED, BMC_PROPERTY_DENSITY, add_ub_by_hand, "unbond", 0},
    {NO_PAIR_COUNT, BMC_PROPERTY_DENSITY, add_pair_shift_by_hand, "shift pair", 0},
    {NO_PAIR_COUNT_ALONE, BMC_PROPERTY_BALANCE, add_pair_shift_by_hand, "shift pair", 0},
    {DRIFTS, BMC_PROPERTY_BALANCE, add_pair_shift_by_hand, "shift pair", 0},
    {NOT_RIGID, BMC_PROPERTY_KIND, add_pair_shift_by_hand, "shift pair", 0},
    {NO_FACTOR_2, BMC_PROPERTY_DENSITY, add_pair_exchange_by_hand, "insert pair", ONE_SPECIES},
    {TRUSTS_THE_ORDER, BMC_PROPERTY_VIEW, add_pair_exchange_by_hand, "insert pair", 0},
    {NEAR_BY_A_CUBE, BMC_PROPERTY_DENSITY, add_near_exchange_by_hand, "insert near", NO_GRAPH},
};

/* 200 particles, in the paper's huge box or in one where most of them have several bonds. */
static fixture make_system(bool dense, int flags)
{
    const double side = dense ? 28 : DILUTE_SIDE;
    fixture f = make_fixture(make_box(2, (double[]){side, 1.2 * side}, 2, 1));
    if (!(flags & NO_GRAPH))
        add_bonds(&f, 0, flags & ONE_SPECIES ? 0 : 1, make_shell(2, 0.2, 2));
    scatter(f.store, f.rng, 0, 100);
    scatter(f.store, f.rng, 1, 100);
    return f;
}

START_TEST(planted_fault_is_found)
{
    const int index = _i / 2;
    fixture f = make_system(_i % 2 || faults[index].flags & DENSE_ONLY, faults[index].flags);
    slip = faults[index].slip;
    faults[index].add(&f);
    expect_culprit(run_check(f.action, f.registry, 1, _i), BMC_SUBJECT_ROUTE, faults[index].culprit,
                   faults[index].property);
    destroy_fixture(&f);
}
END_TEST

START_TEST(the_same_moves_pass_without_their_faults)
{
    fixture f = make_system(_i % 2, _i / 2 ? ONE_SPECIES : 0);
    add_pair_shift_by_hand(&f);
    add_pair_exchange_by_hand(&f);
    if (_i / 2 == 0) {
        add_exchange_by_hand(&f);
        add_lifted_exchange_by_hand(&f);
        add_ub_by_hand(&f);
        add_near_exchange_by_hand(&f);
    }
    expect_pass(&f, 0.5);
    destroy_fixture(&f);
}
END_TEST

/* A sampler takes this move, since the counts of its routes match. */
START_TEST(routes_of_different_species_have_no_way_back)
{
    fixture f = make_system(false, 0);
    slip = DELETES_ANOTHER_SPECIES;
    ASSERT_OK(bmc_registry_add_shift(f.registry, 1, BMC_ALL, 1, NULL, &error));
    add_exchange_by_hand(&f);
    bmc_report *report = run_check(f.action, f.registry, 0.2, 0);
    ck_assert_int_eq(bmc_report_count(report, BMC_VERDICT_FAULT), 2);
    for (int32_t route = 0; route < 2; route++) {
        const bmc_finding fault = finding_of(report, route);
        ck_assert(fault.property == BMC_PROPERTY_WAY_BACK && fault.move == 1 &&
                  fault.route == route);
    }
    bmc_report_destroy(report);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, planted_fault_is_found, 0, 2 * LENGTH(faults));
    tcase_add_loop_test(cases, the_same_moves_pass_without_their_faults, 0, 4);
    tcase_add_test(cases, routes_of_different_species_have_no_way_back);
}
