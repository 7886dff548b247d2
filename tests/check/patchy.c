/* The Kern-Frenkel example gives the energy that another program does. */
#include "../../examples/patchy/model.h"
#include "support/fixture.h"

/* -0.4877(13) is from a run of L. Rovigatti's PatchyParticles. */
START_TEST(energy_matches_patchy_particles)
{
    const patchy_parameters parameters = patchy_defaults();
    const bmc_sampler_options options = {.size = sizeof options, .measure_every = 100};
    bmc_sampler *sampler;
    bmc_estimate energy;
    ASSERT_OK(patchy_create_sampler(&parameters, test_seed(), &options, &sampler, &error));
    ASSERT_OK(patchy_measure_energy(sampler, &parameters, 20000000, &energy, &error));
    ASSERT_OK(bmc_sampler_verify(sampler, &error));
    ASSERT_ESTIMATE(energy, -0.4877, 0.0013, 0.002);
    bmc_sampler_destroy(sampler);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, energy_matches_patchy_particles);
}
