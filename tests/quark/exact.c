/* The one-flavour determinant gas, with weight d^N det(1 + T T^+ / m^2) and T = f(x_I - x_A).
 * With w_p = (d/m)^2 |f(p)|^2 it has N = 2dV + 2 sum_p w_p / (1 + w_p), and Q^2 = 2dV. */
#include "support/compare.h"

#include <bmc/quark.h>

typedef struct {
    int32_t dimension;
    double side, activity, mass;
    double n, q2; /* exact, for f = exp(-r^2 / 2) at the nearest image */
    double reach; /* of a bond */
    double trials;
} state;

static const state STATES[] = {{2, 16, 0.05, 0.1, 122.8133, 25.6, 1.5, 3e6},
                               {4, 24, 1.5e-4, 0.05, 158.2684, 99.5328, 2.2, 3e6}};

static bmc_status gaussian(void *data, int64_t count, const bmc_particle *const *instantons,
                           const bmc_particle *const *anti_instantons, const double *separations,
                           double *overlaps, bmc_error *failure)
{
    (void)data, (void)instantons, (void)anti_instantons, (void)failure;
    for (int64_t i = 0; i < count; i++) {
        const double *r = separations + 4 * i;
        overlaps[i] = exp(-0.5 * (r[0] * r[0] + r[1] * r[1] + r[2] * r[2] + r[3] * r[3]));
    }
    return BMC_OK;
}

static fixture make_gas(const state *row)
{
    const bmc_overlap_vtable overlap = {.size = sizeof overlap, .evaluate = gaussian};
    fixture f = make_fixture(make_cube(row->dimension, row->side, 2, row->activity));
    bmc_quark *quark;
    ASSERT_OK(bmc_quark_create(f.action, 0, 1, 1, &row->mass, &overlap, NULL, &quark, &error));
    bmc_quark_destroy(quark);
    add_bonds(&f, 0, 1, make_shell(row->dimension, 0, row->reach));
    add_paper_moves(&f, 0.5);
    return f;
}

START_TEST(the_determinant_gas_has_its_exact_moments)
{
    const state *row = &STATES[_i];
    fixture f = make_gas(row);
    create_sampler(&f, 0, 1);
    simulate(f.sampler, row->trials);
    name_case("determinant gas in %d dimensions", row->dimension);
    expect_mean(f.sampler, BMC_OBSERVABLE_N, (reference){row->n, 0}, 0.003 * row->n);
    expect_mean(f.sampler, BMC_OBSERVABLE_Q2, (reference){row->q2, 0}, 0.05 * row->q2);
    destroy_fixture(&f);
}
END_TEST

START_TEST(the_checker_passes_the_term)
{
    const state small = {
        .dimension = 2, .side = 8, .activity = 0.05, .mass = _i ? 1e-4 : 0.1, .reach = 1.5};
    fixture f = make_gas(&small);
    bmc_report *report;
    const bmc_check_options options = {.size = sizeof options, .seed = test_seed()};
    ASSERT_OK(bmc_check(f.action, NULL, &options, &report, &error));
    const char *text = bmc_report_text(report);
    ck_assert_msg(bmc_report_count(report, BMC_VERDICT_PASSED) ==
                          bmc_report_count(report, BMC_ALL) &&
                      strstr(text, "quark determinant"),
                  "%s", text);
    bmc_report_destroy(report);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, the_checker_passes_the_term, 0, 2);
    tcase_add_loop_test(cases, the_determinant_gas_has_its_exact_moments, 0, 2);
}
