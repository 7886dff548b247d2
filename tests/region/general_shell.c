#include "support/fixture.h"
#include "support/histogram.h"

enum {
    DRAWS = 50000
};

static const double sides[4] = {10, 9, 8, 0.7};
static bmc_store *store;
static bmc_region *region;
static bmc_bonds *bonds;
static bmc_rng *rng;

/* Two species, with a unit vector of `width` components and then a size. */
static bmc_store *create_store(int32_t dimension, const double *box, int32_t width)
{
    bmc_store *fresh = NULL;
    bmc_prior *direction = NULL, *size = NULL;
    bmc_store_create(dimension, box, &fresh, &error);
    bmc_store_add_species(fresh, "I", 1, 1, NULL, &error);
    bmc_store_add_species(fresh, "A", -1, 1, NULL, &error);
    bmc_prior_create_unit_vector(width, &direction, &error);
    bmc_prior_create_size(0.5, 2, 0, &size, &error);
    bmc_store_add_attribute(fresh, "direction", direction, NULL, &error);
    ASSERT_OK(bmc_store_add_attribute(fresh, "rho", size, NULL, &error));
    bmc_prior_destroy(direction);
    bmc_prior_destroy(size);
    return fresh;
}

static bmc_shell_options shell(uint64_t spanned_axes, int32_t scale)
{
    return (bmc_shell_options){sizeof(bmc_shell_options),      0.6, 1.5, spanned_axes, scale, 1,
                               scale == BMC_SCALE_NONE ? 0 : 2};
}

static void use_shell(int32_t dimension, bmc_shell_options options)
{
    store = create_store(dimension, sides, 2);
    bmc_region_create_general_shell(store, &options, &region, &error);
    ASSERT_OK(bmc_bonds_create(store, 0, 1, region, &bonds, &error));
    rng = make_rng(0);
}

static void clean_up(void)
{
    bmc_region_destroy(region);
    bmc_bonds_destroy(bonds);
    bmc_store_destroy(store);
    bmc_rng_destroy(rng);
}

/* With sizes 0.5 and 2: the unit of the radii, and the volume per unit^axes of a radius of 1. */
static const struct example {
    int32_t dimension;
    uint32_t spanned_axes;
    int32_t scale, axes;
    double unit, volume;
} examples[] = {
    {4, 8, BMC_SCALE_NONE, 3, 1, 0.7 * 4 * M_PI / 3},
    {4, 8, BMC_SCALE_ARITHMETIC, 3, 1.25, 0.7 * 4 * M_PI / 3},
    {4, 0xa, BMC_SCALE_QUADRATIC, 2, 1.4577379737113252, 9 * 0.7 * M_PI},
    {3, 5, BMC_SCALE_GEOMETRIC, 1, 1, 10 * 8 * 2},
    {3, 0, BMC_SCALE_ARITHMETIC, 3, 1.25, 4 * M_PI / 3},
    {1, 0, BMC_SCALE_NONE, 1, 1, 2},
};

static double radial_distance(const struct example *example, const double *separation)
{
    double r = 0;
    for (int axis = 0; axis < 4; axis++)
        if (!(example->spanned_axes >> axis & 1))
            r = hypot(r, separation[axis]);
    return r / example->unit;
}

START_TEST(draws_are_flat_with_the_declared_density)
{
    const struct example *example = &examples[_i];
    use_shell(example->dimension, shell(example->spanned_axes, example->scale));
    const bmc_particle anchor = {.position = {0.1}, .attributes = (double[]){1, 0, 0.5}};
    bmc_particle particle = {.species = 1, .attributes = (double[]){1, 0, 2}};
    const double low = pow(0.6, example->axes), high = pow(1.5, example->axes);
    const double volume = example->volume * pow(example->unit, example->axes) * (high - low);
    uniform_counts radii = {0}, axes[4] = {0};
    double worst = 0;
    for (int i = 0; i < DRAWS; i++) {
        double separation[4];
        ASSERT_OK(bmc_bonds_sample(bonds, &anchor, rng, &particle, &error));
        bmc_store_separation(store, &anchor, &particle, separation);
        const double r = radial_distance(example, separation);
        const double place = (pow(r, example->axes) - low) / (high - low);
        count_uniform(&radii, place);
        for (int axis = 0; axis < example->dimension; axis++) {
            const double component = separation[axis] / (r * example->unit);
            count_uniform(&axes[axis],
                          example->spanned_axes >> axis & 1 ? separation[axis] / sides[axis] + 0.5
                          : example->axes > 1 ? component_quantile(example->axes, component)
                                              : ((component > 0) + place) / 2);
        }
        worst = fmax(worst, fabs(bmc_bonds_density(bonds, &anchor, &particle) * volume - 1));
        worst = fmax(worst, fabs(bmc_bonds_density(bonds, &particle, &anchor) * volume - 1));
    }
    ck_assert_double_lt(worst, 1e-14);
    ASSERT_UNIFORM(radii);
    for (int axis = 0; axis < example->dimension; axis++)
        ASSERT_UNIFORM(axes[axis]);
}
END_TEST

static double unit_of(int32_t scale, double a, double b)
{
    return (double[]){1, (a + b) / 2, sqrt(a * b), hypot(a, b) / M_SQRT2}[scale];
}

START_TEST(bonds_agree_with_all_pairs)
{
    struct example example = examples[_i];
    use_shell(example.dimension, shell(example.spanned_axes, example.scale));
    for (int i = 0; i < 300; i++) {
        double position[4];
        for (int axis = 0; axis < 4; axis++)
            position[axis] = sides[axis] * bmc_rng_uniform(rng);
        const double attributes[] = {1, 0, 0.5 + 1.5 * bmc_rng_uniform(rng)};
        ASSERT_OK(bmc_store_insert(store, i % 2, position, attributes, NULL, &error));
    }
    int64_t expected = 0, count = 0;
    for (int i = 0; i < 150; i++)
        for (int j = 0; j < 150; j++) {
            const bmc_particle *a = bmc_store_particle(store, 0, i);
            const bmc_particle *b = bmc_store_particle(store, 1, j);
            double separation[4];
            bmc_store_separation(store, a, b, separation);
            example.unit = unit_of(example.scale, a->attributes[2], b->attributes[2]);
            const double r = radial_distance(&example, separation);
            expected += r >= 0.6 && r < 1.5;
        }
    ASSERT_OK(bmc_bonds_get_pairs(bonds, 0, NULL, &count, &error));
    ck_assert_int_gt(expected, 100);
    ck_assert_int_eq(count, expected);
}
END_TEST

START_TEST(half_a_side_apart_is_one_bond)
{
    use_shell(4, shell(8, BMC_SCALE_NONE));
    for (int i = 0; i < 500; i++) {
        const double time = i ? 0.35 * bmc_rng_uniform(rng) : 0;
        const double positions[] = {0, 0, 0, time, nextafter(1.5, 0), 0, 0, time + 0.35};
        const int32_t species[] = {i % 2, 1 - i % 2};
        int64_t count = 0;
        ASSERT_OK(bmc_store_set_particles(store, 2, species, positions,
                                          (double[]){1, 0, 1, 1, 0, 1}, &error));
        ASSERT_OK(bmc_bonds_get_pairs(bonds, 0, NULL, &count, &error));
        if (count != 1)
            ck_abort_msg("%d bonds at time %.17g", (int)count, time);
    }
}
END_TEST

START_TEST(a_size_past_the_bound_is_an_error)
{
    use_shell(3, shell(0, BMC_SCALE_ARITHMETIC));
    bmc_particle large = {.attributes = (double[]){1, 0, 2.5}};
    bmc_particle small = {.species = 1, .attributes = (double[]){1, 0, 1}};
    ASSERT_FAILS(bmc_bonds_sample(bonds, &large, rng, &small, &error), BMC_ERROR_CALLBACK, "2.5");
    ASSERT_FAILS(bmc_bonds_sample(bonds, &small, rng, &large, &error), BMC_ERROR_CALLBACK, "2.5");
    ASSERT_OK(bmc_store_insert(store, 0, (double[]){0, 0, 0}, large.attributes, NULL, &error));
    ASSERT_OK(bmc_store_insert(store, 1, (double[]){2, 0, 0}, small.attributes, NULL, &error));
    int64_t count = 0;
    ASSERT_FAILS(bmc_bonds_get_pairs(bonds, 0, NULL, &count, &error), BMC_ERROR_CALLBACK,
                 "max_size");
}
END_TEST

static bmc_status try_store(const double *box, int32_t width)
{
    bmc_store *other = create_store(4, box, width);
    bmc_bonds *graph = NULL;
    const bmc_status status = bmc_bonds_create(other, 0, 1, region, &graph, &error);
    bmc_bonds_destroy(graph);
    bmc_store_destroy(other);
    return status;
}

START_TEST(another_store_has_to_suit)
{
    use_shell(4, shell(8, BMC_SCALE_GEOMETRIC));
    ASSERT_OK(try_store((double[]){6, 20, 30, 0.7}, 2));
    ASSERT_FAILS(try_store((double[]){10, 9, 8, 0.75}, 2), BMC_ERROR_ARGUMENT, "0.75");
    ASSERT_FAILS(try_store((double[]){10, 9, 5.9, 0.7}, 2), BMC_ERROR_ARGUMENT, "half");
    ASSERT_FAILS(try_store(sides, 3), BMC_ERROR_ARGUMENT, "offset 2");
}
END_TEST

#define ASSERT_OPTION_REFUSED(member, value, text)                                                 \
    do {                                                                                           \
        bmc_shell_options options = shell(4, BMC_SCALE_GEOMETRIC);                                 \
        options.member = (value);                                                                  \
        ASSERT_FAILS(bmc_region_create_general_shell(store, &options, &region, &error),            \
                     BMC_ERROR_ARGUMENT, text);                                                    \
    } while (0)

START_TEST(bad_options_are_refused)
{
    store = create_store(3, sides, 2);
    ASSERT_OPTION_REFUSED(size, 0, "size 0");
    ASSERT_OPTION_REFUSED(min_radius, -1, "-1 and 1.5");
    ASSERT_OPTION_REFUSED(max_radius, 0.6, "0.6 and 0.6");
    ASSERT_OPTION_REFUSED(max_radius, INFINITY, "inf");
    ASSERT_OPTION_REFUSED(spanned_axes, 7, "0x7");
    ASSERT_OPTION_REFUSED(spanned_axes, 8, "0x8");
    ASSERT_OPTION_REFUSED(scale, 4, "is 4");
    ASSERT_OPTION_REFUSED(scale, BMC_SCALE_NONE, "max_size of 2");
    ASSERT_OPTION_REFUSED(size_attribute, 0, "'direction'");
    ASSERT_OPTION_REFUSED(size_attribute, 2, "is 2");
    ASSERT_OPTION_REFUSED(max_size, 0, "not 0");
    ASSERT_FAILS(bmc_region_create_general_shell(store, NULL, &region, &error), BMC_ERROR_ARGUMENT,
                 "NULL");
}
END_TEST

void test_cases(TCase *cases)
{
    const int count = sizeof examples / sizeof *examples;
    tcase_add_checked_fixture(cases, NULL, clean_up);
    tcase_add_loop_test(cases, draws_are_flat_with_the_declared_density, 0, count);
    tcase_add_loop_test(cases, bonds_agree_with_all_pairs, 0, count);
    tcase_add_test(cases, half_a_side_apart_is_one_bond);
    tcase_add_test(cases, a_size_past_the_bound_is_an_error);
    tcase_add_test(cases, another_store_has_to_suit);
    tcase_add_test(cases, bad_options_are_refused);
}
