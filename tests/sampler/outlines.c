/* The trials that are compiled for one outline, against the general path, which is the one that the
 * checker and bmc_sampler_propose() take. */
#include "support/catalogue.h"

#include "sampler/sampler.h"

static void take_general_path(const bmc_registry *registry)
{
    for (int32_t move = 0; move < registry->move_count; move++)
        for (int32_t route = 0; route < registry->moves[move].route_count; route++)
            registry->moves[move].routes[route].form = BMCI_ANY_FORM;
}

/* A soft gas in which a particle has about `crowding` others in range, with every kind of move. */
static fixture make_gas(int32_t dimension, int32_t second, double crowding, double count)
{
    const double density = crowding / ball_volume(dimension, 1);
    bmc_store *store = make_cube(dimension, pow(count / density, 1.0 / dimension), 2, density / 2);
    add_uniform_attribute(store, "u");
    fixture f = make_fixture(store);
    add_potential(&f, 0, 0, make_well(0, 1, -0.2));
    add_potential(&f, 0, 1, make_well(0, 1, 0.3));
    add_potential(&f, 1, 1, make_lennard_jones(0.01, 1, BMC_CUT_TAIL));
    add_bonds(&f, 0, second, make_shell(dimension, 0.3, 0.8));
    add_plain_exchanges(&f, 2);
    for (int index = 0; index < move_case_count(); index++)
        if (move_case_suits(index, f.bonds))
            add_move_case(&f, index, 0.4);
    create_sampler(&f, FREEZE_ALL, 1);
    scatter(store, f.rng, 0, (int)count / 2);
    return f;
}

START_TEST(every_outline_makes_the_chain_of_the_general_path)
{
    const int32_t dimension = 1 + _i % 4, second = _i / 4 % 2;
    const double crowding = _i / 8 == 1 ? 1 : 0.1, count = _i / 8 == 2 ? 10000 : 60;
    fixture both[2];
    for (int general = 0; general < 2; general++) {
        both[general] = make_gas(dimension, second, crowding, count);
        if (general)
            take_general_path(both[general].registry);
        ASSERT_OK(bmc_sampler_warm_up(both[general].sampler, 10000, &error));
        ASSERT_OK(bmc_sampler_run(both[general].sampler, 10000, &error));
        ASSERT_OK(bmc_sampler_verify(both[general].sampler, &error));
    }
    const int64_t accepted = counts_of(both[0].sampler, BMC_ALL, BMC_ALL).accepted;
    EXPECT(accepted > 1000);
    EXPECT_EQUAL(counts_of(both[1].sampler, BMC_ALL, BMC_ALL).accepted, accepted);
    for (int32_t observable = 0; observable <= BMC_OBSERVABLE_ACTION; observable++)
        EXPECT_EQUAL(estimate_of(both[0].sampler, observable).mean,
                     estimate_of(both[1].sampler, observable).mean);
    destroy_fixture(&both[0]);
    destroy_fixture(&both[1]);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, every_outline_makes_the_chain_of_the_general_path, 0, 24);
}
