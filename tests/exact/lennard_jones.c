/* The Lennard-Jones fluid, cut at 3 with a tail correction, against NIST's Standard Reference
 * Simulation Website. An action is the energy over the temperature. */
#include "support/compare.h"

static fixture make_fluid(double side, double temperature, double activity)
{
    fixture f = make_fixture(make_cube(3, side, 1, activity));
    add_potential(&f, 0, 0, make_lennard_jones(1 / temperature, 3, BMC_CUT_TAIL));
    ASSERT_OK(bmc_registry_add_shift(f.registry, 1, 0, 0.15, NULL, &error));
    return f;
}

static bmc_estimate scaled(bmc_estimate estimate, double factor)
{
    estimate.mean *= factor;
    estimate.error *= factor;
    return estimate;
}

START_TEST(canonical_energy)
{
    const int64_t n = 500;
    const double temperature = 0.9;
    name_case("N = 500, density 0.776, T = 0.9");
    fixture f = make_fluid(cbrt(n / 0.776), temperature, 1);
    create_sampler(&f, 0, 10);
    ASSERT_OK(bmc_sampler_start_hot(f.sampler, &n, &error));
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 500000, &error));
    simulate(f.sampler, 8e6);
    expect_estimate("U/N", scaled(estimate_of(f.sampler, BMC_OBSERVABLE_ACTION), temperature / n),
                    (reference){-5.4689, 0.0004}, 0.003);
    destroy_fixture(&f);
}
END_TEST

START_TEST(grand_canonical_number_and_energy)
{
    const double temperature = 1.5;
    name_case("T = 1.5, ln z = -1.568214%s", _i ? ", lifted and tuned" : "");
    fixture f = make_fluid(8, temperature, exp(-1.568214));
    int32_t exchange;
    ASSERT_OK(bmc_registry_add_exchange(f.registry, 3, 0, NULL, 0, &exchange, &error));
    if (_i)
        ASSERT_OK(bmc_registry_lift(f.registry, exchange, &error));
    create_sampler(&f, _i ? 0 : FREEZE_ALL, 10);
    simulate(f.sampler, 1e7);
    expect_mean(f.sampler, BMC_OBSERVABLE_N, (reference){310.40, 0.03}, 1);
    expect_estimate("U", scaled(estimate_of(f.sampler, BMC_OBSERVABLE_ACTION), temperature),
                    (reference){-1241.5, 0.2}, 8);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, canonical_energy);
    tcase_add_loop_test(cases, grand_canonical_number_and_energy, 0, 2);
}
