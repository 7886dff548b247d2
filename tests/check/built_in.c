/* Everything built in passes the checker in 1 to 4 dimensions, between two species and
 * within one. */
#include "support/catalogue.h"
#include "support/regions.h"
#include "verdicts.h"

/* A system's number holds its dimension and whether its graph is within one species. */
enum {
    SYSTEMS = 8
};

static int32_t dimension_of(int system)
{
    return 1 + system % 4;
}

static int32_t partner_of(int system)
{
    return system % SYSTEMS / 4;
}

static void add_attribute(bmc_store *store, const char *name, bmc_prior *prior)
{
    ASSERT_OK(bmc_store_add_attribute(store, name, prior, NULL, &error));
    bmc_prior_destroy(prior);
}

/* A box with unequal sides and a size for each particle. It is tight or huge. */
static fixture make_system(int system, bool dilute)
{
    const double side = dilute ? DILUTE_SIDE : 6;
    bmc_store *store =
        make_box(dimension_of(system), (double[]){side, 1.2 * side, side, 0.9 * side},
                 1 + partner_of(system), 1);
    add_uniform_attribute(store, "size");
    return make_fixture(store);
}

START_TEST(move_passes)
{
    const int index = _i / SYSTEMS;
    fixture f = make_system(_i, (index + _i + partner_of(_i)) % 2);
    add_bonds(&f, 0, partner_of(_i), make_shell(dimension_of(_i), 0.3, 2));
    if (move_case_suits(index, f.bonds)) {
        add_move_case(&f, index, 1);
        expect_pass(&f, 0.12);
    }
    destroy_fixture(&f);
}
END_TEST

enum {
    BOLTZMANN,
    BOLTZMANN_WITH_LIMITS,
    SLAB,
    SCALED,
    BUILT_IN_REGIONS = SCALED + 3
};

static bmc_region *make_region(int which, const bmc_store *store)
{
    const int32_t dimension = bmc_store_dimension(store);
    bmc_region *region;
    if (which <= BOLTZMANN_WITH_LIMITS) {
        bmc_potential *potential = make_lennard_jones(8, 2.5, 0);
        bmc_region_create_boltzmann(dimension, potential, 0.8 * which, 2.0 * which, &region,
                                    &error);
        bmc_potential_destroy(potential);
    } else {
        const bmc_shell_options options = {.size = sizeof options,
                                           .min_radius = 0.5,
                                           .max_radius = 2,
                                           .spanned_axes = which <= SCALED && dimension > 1 ? 2 : 0,
                                           .scale = which - SLAB,
                                           .max_size = which > SLAB};
        bmc_region_create_general_shell(store, &options, &region, &error);
    }
    ASSERT_OK(error.status);
    return region;
}

START_TEST(region_passes_with_a_move)
{
    fixture f = make_system(_i, (_i / SYSTEMS + _i + partner_of(_i)) % 2);
    add_bonds(&f, 0, partner_of(_i), make_region(_i / SYSTEMS, f.store));
    ASSERT_OK(bmc_registry_add_exchange(f.registry, 1, 0, f.bonds, 1, NULL, &error));
    expect_pass(&f, 0.2);
    destroy_fixture(&f);
}
END_TEST

/* These regions are lopsided, depend on attributes, or draw them. */
START_TEST(moves_pass_with_an_awkward_region)
{
    const int system = 3 * _i;
    fixture f = make_system(system, _i % 2);
    add_bonds(&f, 0, partner_of(system), make_test_region(_i % 3, dimension_of(system), 0.3, 2));
    bmc_registry_add_ub(f.registry, 1, 0, f.bonds, NULL, &error);
    bmc_registry_add_avb(f.registry, 1, 0, f.bonds, NULL, &error);
    ASSERT_OK(bmc_registry_add_pair_exchange(f.registry, 1, f.bonds, 1, NULL, &error));
    expect_pass(&f, 0.3);
    destroy_fixture(&f);
}
END_TEST

START_TEST(priors_pass)
{
    bmc_store *store = make_cube(dimension_of(_i), 6, 2, 1);
    bmc_prior *prior;
    bmc_prior_create_quaternion(&prior, &error);
    add_attribute(store, "rotation", prior);
    bmc_prior_create_unit_vector(_i < 3 ? 2 + _i : 18, &prior, &error);
    add_attribute(store, "axis", prior);
    bmc_prior_create_size(0.1, 3, _i * 2 - 3, &prior, &error);
    add_attribute(store, "size", prior);
    prior = make_power_prior(6);
    ASSERT_OK(bmc_store_set_prior(store, 1, 2, prior, &error));
    bmc_prior_destroy(prior);
    fixture f = make_fixture(store);
    ASSERT_OK(bmc_registry_add_perturbation(f.registry, 1, BMC_ALL, 0.3, NULL, &error));
    expect_pass(&f, 0.5);
    destroy_fixture(&f);
}
END_TEST

START_TEST(potentials_pass)
{
    fixture f = make_system(_i, _i % 2);
    bmc_potential *all[10] = {make_well(1, 1.5, 2), make_well(1, 1, 0),
                              make_lennard_jones(1, 2.5, BMC_CUT_TAIL),
                              make_lennard_jones(1, 2.5, BMC_CUT_SHIFT | BMC_CUT_TAIL)};
    bmc_potential_create_lennard_jones(1, 1, &all[4], &error);
    bmc_potential_create_toy_gauge(&all[5], &error);
    bmc_potential_create_toy_quark(500, 2, &all[6], &error);
    bmc_potential_create_toy_entropic(2, &all[7], &error);
    bmc_potential_create_tabulated(all[2], 0, 0, 0, &all[8], &error);
    ASSERT_OK(bmc_potential_create_from_points(4, (double[]){1, 1.2, 2, 2.5},
                                               (double[]){3, -1, -0.5, 0.1}, &all[9], &error));
    const int count = sizeof all / sizeof(bmc_potential *);
    for (int i = 0; i < count; i++)
        add_potential(&f, 0, partner_of(_i), all[i]);
    bmc_report *report = run_check(f.action, NULL, 0.5, _i);
    ck_assert_msg(bmc_report_count(report, BMC_VERDICT_PASSED) == 1 + count &&
                      bmc_report_count(report, BMC_ALL) == 1 + count,
                  "%.1500s", bmc_report_text(report));
    bmc_report_destroy(report);
    destroy_fixture(&f);
}
END_TEST

START_TEST(toy_model_passes)
{
    bmc_toy_options options = {.size = sizeof options};
    bmc_toy_defaults(&options, &error);
    options.moves = _i;
    fixture f = {0};
    bmc_toy_create(&options, &f.sampler, &error);
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 200000, &error));
    expect_pass(&(fixture){.action = bmc_sampler_action(f.sampler),
                           .registry = bmc_sampler_registry(f.sampler)},
                0.5);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, move_passes, 0, SYSTEMS * move_case_count());
    tcase_add_loop_test(cases, region_passes_with_a_move, 0, SYSTEMS * BUILT_IN_REGIONS);
    tcase_add_loop_test(cases, moves_pass_with_an_awkward_region, 0, 6);
    tcase_add_loop_test(cases, priors_pass, 0, 4);
    tcase_add_loop_test(cases, potentials_pass, 0, SYSTEMS);
    tcase_add_loop_test(cases, toy_model_passes, BMC_TOY_MOVES_FAST, BMC_TOY_MOVES_UNBIASED + 1);
}
