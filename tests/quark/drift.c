/* A million trials. The changes are added up here, so that no repair can hide their errors. */
#include "gas.h"

#include <stdio.h>

static const gas_model MODELS[] = {
    {.side = 8, .masses = {0.05}},                             /* seldom checked */
    {.side = 20, .masses = {0.02}, .is_complex = 1},           /* at the edge of being checked */
    {.side = 20, .masses = {1e-4}},                            /* pairs and small clusters */
    {.side = 6, .masses = {1e-4}},                             /* singular values of all sizes */
    {.side = 3, .masses = {1e-4}, .is_complex = 1, .rough = 1} /* a dense random matrix */
};

START_TEST(drift_stays_small_over_a_million_trials)
{
    gas_model model = MODELS[_i];
    model.flavours = 1;
    model.max_edits = 2;
    model.population = 30;
    gas *self = gas_create(model);
    gas_fill(self, 30, 30);
    double drift = 0, worst_change = 0;
    long double running = gas_exact_action(self);
    for (int stretch = 0; stretch < 100; stretch++) {
        for (int trial = 0; trial < 10000; trial++) {
            const double change = gas_trial(self, trial % 2);
            running += trial % 2 * change;
        }
        const double exact = gas_exact_action(self);
        drift = fmax(drift, fabs((double)running / exact - 1));
        worst_change = fmax(worst_change, gas_worst_change(self, 10));
        running += gas_exact_action(self) - exact;
    }
    const bmc_quark_info info = gas_info(self);
    printf("# T/m = %g: drift %.2g, own estimate %.2g, worst change %.2g, %lld checked, %lld "
           "rebuilds\n",
           1 / model.masses[0], drift, info.drift, worst_change, (long long)info.checked,
           (long long)info.rebuilds);
    fflush(stdout);
    ck_assert(isfinite((double)running));
    ck_assert_double_le(drift, 1e-8);
    ck_assert_double_le(worst_change, 1e-10);
    ck_assert(info.drift > 0 && info.drift <= 1e-8);
    ck_assert_int_eq(info.afresh, 0);
    ck_assert_int_le(info.rebuilds, 200);
    gas_destroy(self);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, drift_stays_small_over_a_million_trials, 0,
                        sizeof MODELS / sizeof *MODELS);
}
