#include "support/fixture.h"
#include "support/formula.h"
#include "support/histogram.h"

enum {
    DRAWS = 100000,
    MOST_STEPS = 300,
    QUADRATURE = 20000
};

static double sticky(double r)
{
    return r < 1 ? INFINITY : r < 1.02 ? -8 : 0;
}

static double very_sticky(double r)
{
    return r < 1 ? INFINITY : r < 1.00001 ? -20 : 0;
}

static double deep(double r)
{
    return 800 * lennard_jones_formula(r);
}

static double coreless(double r)
{
    return -5 * exp(-r * r);
}

static double two_wells(double r)
{
    return r < 1 ? INFINITY : r < 1.1 ? -10 : r < 2 ? 3 : r < 2.05 ? -9 : 0;
}

static double repulsive(double r)
{
    return 1 / r;
}

static double coulomb(double r)
{
    return r < 1 ? INFINITY : -2 / r;
}

static double bottomless(double r)
{
    return -1 / (r * r);
}

static double broken(double r)
{
    return r > 1.5 && r < 1.6 ? NAN : lennard_jones_formula(r);
}

static double overflowing(double r)
{
    return 10 * (pow(r, -48) - 2 * pow(r, -24));
}

static struct example {
    int32_t dimension;
    formula formula;
    double min_radius, max_radius;
} examples[] = {
    {2, {.action = instanton_formula}, 0, 0},
    {2, {.action = instanton_formula, .cutoff = 10}, 0.06, 4},
    {1, {.action = sticky, .cutoff = 1.02}, 0, 0},
    {3, {.action = sticky}, 0, 5},
    {3, {.action = very_sticky, .unit = 1e-10}, 0, 0},
    {3, {.action = deep, .unit = 3e20}, 0, 0},
    {4, {.action = deep, .cutoff = 2.5}, 0, 3},
    {4, {.action = lennard_jones_formula, .unit = 1e-20}, 0, 0},
    {1, {.action = coreless}, 0, 0},
    {3, {.action = coreless}, 0, 0},
    {2, {.action = two_wells}, 0, 0},
    {3, {.action = repulsive}, 0, 2},
    {3, {.action = overflowing}, 0, 0},
    {3, {.action = very_sticky}, 0.99, 1.19},
};

static bmc_potential *potential;
static bmc_region *region;
static bmc_store *store;
static bmc_bonds *bonds;
static bmc_rng *rng;
static bmc_region_info info = {.size = sizeof info};
static const bmc_particle anchor;

static void use_example(struct example *example)
{
    potential = create_formula(&example->formula);
    ASSERT_OK(bmc_region_create_boltzmann(example->dimension, potential, example->min_radius,
                                          example->max_radius, &region, &error));
    ASSERT_OK(bmc_region_describe(region, &info, &error));
    const double side = 3 * info.max_radius;
    bmc_store_create(example->dimension, (double[]){side, side, side, side}, &store, &error);
    bmc_store_add_species(store, "A", 0, 1, NULL, &error);
    ASSERT_OK(bmc_bonds_create(store, 0, 0, region, &bonds, &error));
    rng = make_rng(0);
}

static void clean_up(void)
{
    bmc_potential_destroy(potential);
    bmc_region_destroy(region);
    bmc_bonds_destroy(bonds);
    bmc_store_destroy(store);
    bmc_rng_destroy(rng);
}

static double density_at(double r)
{
    return bmc_bonds_density(bonds, &anchor, &(bmc_particle){.position = {r}});
}

static double ball(double r)
{
    return ball_volume(info.dimension, r);
}

/* The radii at which the declared density changes, found from the outside. */
static double steps[MOST_STEPS];
static int step_count;

static void find_steps(double inner, double outer)
{
    const double middle = (inner + outer) / 2;
    if (density_at(inner) == density_at(outer))
        return;
    if (middle > inner && middle < outer) {
        find_steps(inner, middle);
        find_steps(middle, outer);
    } else if (step_count + 1 < MOST_STEPS) {
        steps[++step_count] = outer;
    }
}

/* Fills in the declared probability between each step and the next. */
static void integrate_density(double *shares)
{
    const double width = (info.max_radius - info.min_radius) / 1000;
    steps[0] = info.min_radius;
    for (int i = 0; i < 1000; i++)
        find_steps(info.min_radius + i * width,
                   i < 999 ? info.min_radius + (i + 1) * width : info.max_radius);
    double total = 0, lowest = INFINITY;
    for (int i = 0; i < step_count; i++) {
        const double density = density_at((steps[i] + steps[i + 1]) / 2);
        total += shares[i] = density * (ball(steps[i + 1]) - ball(steps[i]));
        lowest = fmin(lowest, density);
    }
    ck_assert_double_gt(lowest, 0);
    ck_assert_double_eq_tol(total, 1, 1e-9);
    ck_assert_double_eq_tol(steps[step_count] / info.max_radius, 1, 1e-15);
}

START_TEST(draws_have_the_declared_density)
{
    use_example(&examples[_i]);
    double shares[MOST_STEPS] = {0}, counts[MOST_STEPS] = {0};
    integrate_density(shares);
    uniform_counts within = {0}, overall = {0}, directions = {0};
    for (int i = 0; i < DRAWS; i++) {
        bmc_particle particle = {0};
        double separation[4];
        ASSERT_OK(bmc_bonds_sample(bonds, &anchor, rng, &particle, &error));
        const double r = sqrt(bmc_store_separation(store, &anchor, &particle, separation));
        int step = 0;
        double below = 0;
        while (step + 1 < step_count && r >= steps[step + 1])
            below += shares[step++];
        const double low = pow(steps[step] / steps[step + 1], info.dimension);
        const double place = (pow(r / steps[step + 1], info.dimension) - low) / (1 - low);
        counts[step]++;
        count_uniform(&within, place);
        count_uniform(&overall, below + place * shares[step]);
        const double component = separation[i % info.dimension] / r;
        count_uniform(&directions, info.dimension > 1
                                       ? component_quantile(info.dimension, component)
                                       : ((component > 0) + place) / 2);
    }
    ck_assert_double_lt(chi_squared_sigmas(step_count, counts, shares), MOST_SIGMAS);
    ASSERT_UNIFORM(within);
    ASSERT_UNIFORM(overall);
    ASSERT_UNIFORM(directions);
}
END_TEST

/* The integral of exp(-action) - `base` where that is positive, over exp(-`deepest`). */
static double weight_between(double inner, double outer, double deepest, double base)
{
    const double width = (outer - inner) / QUADRATURE;
    double sum = 0;
    for (int i = 0; i < QUADRATURE; i++) {
        const double r = inner + (i + 0.5) * width;
        sum += fmax(exp(deepest - action_at(potential, r)) - base * exp(deepest), 0) *
               (ball(r + width / 2) - ball(r - width / 2));
    }
    return sum;
}

static double deepest_action(void)
{
    const double width = (info.max_radius - info.min_radius) / QUADRATURE;
    double deepest = 0;
    for (int i = 0; i < QUADRATURE; i++)
        deepest = fmin(deepest, action_at(potential, info.min_radius + (i + 0.5) * width));
    return deepest;
}

/* The overlap of the two distributions bounds how often a draw can be accepted. */
START_TEST(draws_follow_the_weight)
{
    use_example(&examples[_i]);
    const double deepest = deepest_action();
    const double weight = weight_between(info.min_radius, info.max_radius, deepest, 0);
    const double width = (info.max_radius - info.min_radius) / QUADRATURE;
    double overlap = 0;
    for (int i = 0; i < QUADRATURE; i++) {
        const double r = info.min_radius + (i + 0.5) * width;
        overlap += fmin(density_at(r), exp(deepest - action_at(potential, r)) / weight) *
                   (ball(r + width / 2) - ball(r - width / 2));
    }
    ck_assert_double_gt(overlap, 0.97);
}
END_TEST

START_TEST(chosen_radii_hold_the_well_and_little_else)
{
    static const struct {
        int example;
        double share, max_radius;
    } wanted[] = {
        {0, 0.999, 2}, {5, 1 - 1e-7, 1.16}, {7, 0.95, 6}, {9, 0.97, 2.2}, {12, 0.995, 1.2}};
    struct example *example = &examples[wanted[_i].example];
    use_example(example);
    const double deepest = deepest_action();
    const double inside = weight_between(info.min_radius, info.max_radius, deepest, 1);
    const double outside =
        weight_between(info.min_radius / 2, info.min_radius * 0.99999, deepest, 1) +
        weight_between(info.max_radius, 30 * info.max_radius, deepest, 1);
    ck_assert_double_gt(inside / (inside + outside), wanted[_i].share);
    ck_assert_double_lt(info.max_radius / formula_unit(&example->formula), wanted[_i].max_radius);
    ck_assert_double_lt(action_at(potential, info.min_radius), 0);
}
END_TEST

START_TEST(chosen_radii_meet_sharp_edges)
{
    static const struct {
        int example;
        double max_radius;
    } wanted[] = {{2, 1.02}, {4, 1.00001}, {10, 2.05}};
    struct example *example = &examples[wanted[_i].example];
    use_example(example);
    const double unit = formula_unit(&example->formula);
    ck_assert_double_eq_tol(info.min_radius / unit, 1, 1e-14);
    ck_assert_double_eq_tol(info.max_radius / unit, wanted[_i].max_radius, 1e-14);
}
END_TEST

START_TEST(a_well_with_no_core_starts_at_zero)
{
    use_example(&examples[8 + _i]);
    ck_assert_double_eq(info.min_radius, 0);
}
END_TEST

static bmc_status try_formula(double (*action)(double), double min_radius, double max_radius)
{
    formula own = {.action = action};
    bmc_potential *tried = create_formula(&own);
    const bmc_status status =
        bmc_region_create_boltzmann(3, tried, min_radius, max_radius, &region, &error);
    bmc_potential_destroy(tried);
    ck_assert_ptr_null(region);
    return status;
}

START_TEST(bad_input_is_refused)
{
    ASSERT_FAILS(try_formula(repulsive, 0, 0), BMC_ERROR_ARGUMENT, "no well");
    ASSERT_FAILS(try_formula(coulomb, 0, 0), BMC_ERROR_ARGUMENT, "too slowly");
    ASSERT_FAILS(try_formula(bottomless, 0, 0), BMC_ERROR_ARGUMENT, "no bottom");
    ASSERT_FAILS(try_formula(broken, 0, 0), BMC_ERROR_CALLBACK, "formula");
    ASSERT_FAILS(try_formula(broken, 1, 2), BMC_ERROR_CALLBACK, "formula");
    ASSERT_FAILS(try_formula(sticky, 0.2, 0.9), BMC_ERROR_ARGUMENT, "infinite all through");
    ASSERT_FAILS(try_formula(sticky, 2, 1), BMC_ERROR_ARGUMENT, "2 and 1");
    ASSERT_FAILS(try_formula(sticky, 1, 0), BMC_ERROR_ARGUMENT, "1 and 0");
    ASSERT_FAILS(try_formula(sticky, -1, 1), BMC_ERROR_ARGUMENT, "-1 and 1");
    ASSERT_FAILS(try_formula(sticky, 0, NAN), BMC_ERROR_ARGUMENT, "nan");
    ASSERT_FAILS(try_formula(sticky, 0, INFINITY), BMC_ERROR_ARGUMENT, "inf");
    ASSERT_FAILS(bmc_region_create_boltzmann(3, NULL, 0, 0, &region, &error), BMC_ERROR_ARGUMENT,
                 "NULL");
    ASSERT_OK(bmc_potential_create_square_well(1, 1, 0, &potential, &error));
    ASSERT_FAILS(bmc_region_create_boltzmann(3, potential, 0, 0, &region, &error),
                 BMC_ERROR_ARGUMENT, "no well");
    ASSERT_FAILS(bmc_region_create_boltzmann(5, potential, 0, 0, &region, &error),
                 BMC_ERROR_ARGUMENT, "not 5");
}
END_TEST

void test_cases(TCase *cases)
{
    const int count = sizeof examples / sizeof *examples;
    tcase_add_checked_fixture(cases, NULL, clean_up);
    tcase_add_loop_test(cases, draws_have_the_declared_density, 0, count);
    tcase_add_loop_test(cases, draws_follow_the_weight, 0, count);
    tcase_add_loop_test(cases, chosen_radii_hold_the_well_and_little_else, 0, 5);
    tcase_add_loop_test(cases, chosen_radii_meet_sharp_edges, 0, 3);
    tcase_add_loop_test(cases, a_well_with_no_core_starts_at_zero, 0, 2);
    tcase_add_test(cases, bad_input_is_refused);
}
