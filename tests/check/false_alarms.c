/* Correct moves raise at most 2 false alarms in 200 seeds. */
#include "by_hand.h"
#include "verdicts.h"

/* The checker's bound holds at any effort. $BMC_TEST_EFFORT sets another. */
START_TEST(correct_moves_raise_few_alarms)
{
    const char *effort = getenv("BMC_TEST_EFFORT");
    int alarms = 0, telling = 0;
    for (int seed = 0; seed < 200; seed++) {
        bmc_store *store = make_cube(2, seed % 2 ? DILUTE_SIDE : 8, 2, 1);
        add_uniform_attribute(store, "size");
        fixture f = make_fixture(store);
        add_bonds(&f, 0, 1, make_shell(2, 0.2, 2));
        add_ub_by_hand(&f);
        if (seed % 4 < 2)
            add_lifted_exchange_by_hand(&f);
        else
            add_pair_shift_by_hand(&f);
        bmc_report *report =
            run_check(f.action, f.registry, effort ? strtod(effort, NULL) : 0.05, seed);
        alarms += bmc_report_count(report, BMC_VERDICT_FAULT) > 0;
        telling += has_finding(report, BMC_VERDICT_PASSED, "draws agree with its density");
        bmc_report_destroy(report);
        destroy_fixture(&f);
    }
    ck_assert_int_le(alarms, 2);
    ck_assert_int_eq(telling, 200);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, correct_moves_raise_few_alarms);
}
