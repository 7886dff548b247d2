/* The sample Lennard-Jones configurations of NIST's Standard Reference Simulation Website, cut at 3
 * and not shifted. NIST publishes five digits; the others were recomputed. */
#include "support/fixture.h"

#include <stdio.h>
#include <unistd.h>

static const struct {
    const char *name;
    double side;
    int64_t count;
    double energy, tail;
} samples[] = {
    {"nist-lj-1.xyz", 10, 800, -4351.540195, -198.488884},
    {"nist-lj-2.xyz", 8, 200, -690.004045, -24.229600},
};

static char paths[LENGTH(samples)][4096];

START_TEST(energy_and_tail_are_nists)
{
    const bmc_xyz_options options = {.size = sizeof options, .elements = "H"};
    fixture f = make_fixture(make_cube(3, samples[_i].side, 1, 1));
    add_potential(&f, 0, 0, make_lennard_jones(1, 3, BMC_CUT_TAIL));
    ASSERT_OK(bmc_xyz_read(f.store, paths[_i], BMC_XYZ_LAST, &options, &error));
    EXPECT_EQUAL(bmc_store_count(f.store, BMC_ALL), samples[_i].count);
    EXPECT_NEAR(sum_of(f.action).pair, samples[_i].energy, 1e-6);
    EXPECT_NEAR(sum_of(f.action).tail, samples[_i].tail, 1e-6);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    const char *folder = getenv("BMC_TEST_DATA");
    folder = folder ? folder : getenv("BMC_DEFAULT_TEST_DATA");
    for (int i = 0; i < LENGTH(samples); i++) {
        snprintf(paths[i], sizeof paths[i], "%s/%s", folder ? folder : ".", samples[i].name);
        if (access(paths[i], F_OK) != 0) {
            /* Check cannot skip, so this speaks TAP itself. */
            printf("1..1\nok 1 # SKIP %s is absent; BMC_TEST_DATA names its folder\n", paths[i]);
            fflush(stdout);
            _exit(EXIT_SUCCESS);
        }
    }
    tcase_add_loop_test(cases, energy_and_tail_are_nists, 0, LENGTH(samples));
}
