#include "support/fixture.h"
#include "support/histogram.h"

enum {
    DRAWS = 50000
};

static bmc_store *store;
static bmc_rng *rng;
static bmc_prior *prior;
static double value[64];
static bmc_particle draft = {.attributes = value};

/* Gives the one attribute of a new store the prior that was just created. */
static void use_prior(void)
{
    bmc_store_create(1, (double[]){1}, &store, &error);
    bmc_store_add_species(store, "A", 0, 1, NULL, &error);
    ASSERT_OK(bmc_store_add_attribute(store, "value", prior, NULL, &error));
    rng = make_rng(0);
}

static void clean_up(void)
{
    bmc_prior_destroy(prior);
    bmc_store_destroy(store);
    bmc_rng_destroy(rng);
}

static void draw(void)
{
    ASSERT_OK(bmc_store_sample_attribute(store, 0, rng, &draft, &error));
}

static void perturb(double step)
{
    ASSERT_OK(bmc_store_perturb_attribute(store, 0, step, rng, &draft, &error));
}

static const struct size_case {
    double min, max, power;
} size_cases[] = {{0.5, 2, 0},    {0, 3, 0},    {0, 1e-9, 6},    {0.1, 40, -1},
                  {0.2, 1.5, -5}, {0, 1, -0.9}, {1, 1.001, 2.5}, {1e20, 1e21, 40}};

static double size_quantile(const struct size_case *law, double size)
{
    const double low = law->min / law->max, x = size / law->max, a = law->power + 1;
    return a == 0 ? 1 - log(x) / log(low) : (pow(x, a) - pow(low, a)) / (1 - pow(low, a));
}

/* The flow between any two tenths of the distribution has to be the same both ways. */
START_TEST(sizes_follow_the_power_law_and_move_reversibly)
{
    const struct size_case *law = &size_cases[_i];
    ASSERT_OK(bmc_prior_create_size(law->min, law->max, law->power, &prior, &error));
    use_prior();
    uniform_counts drawn = {0}, moved = {0};
    double flows[10][10] = {0}, farthest = 0;
    for (int i = 0; i < DRAWS; i++) {
        draw();
        const double from = size_quantile(law, value[0]);
        perturb(0.35);
        const double to = size_quantile(law, value[0]);
        count_uniform(&drawn, from);
        count_uniform(&moved, to);
        flows[(int)(9.999 * from)][(int)(9.999 * to)]++;
        farthest = fmax(farthest, fabs(to - from));
    }
    ASSERT_UNIFORM(drawn);
    ASSERT_UNIFORM(moved);
    ck_assert(farthest > 0.349 && farthest < 0.35 + 1e-9);
    for (int a = 0; a < 10; a++)
        for (int b = 0; b < a; b++)
            ck_assert_double_le(fabs(flows[a][b] - flows[b][a]),
                                4.7 * sqrt(flows[a][b] + flows[b][a]));
}
END_TEST

START_TEST(equal_limits_fix_the_size)
{
    ASSERT_OK(bmc_prior_create_size(0.7, 0.7, _i - 2, &prior, &error));
    use_prior();
    draw();
    ck_assert_double_eq(value[0], 0.7);
    perturb(1);
    ck_assert_double_eq(value[0], 0.7);
}
END_TEST

START_TEST(a_stray_size_moves_inside_the_limits)
{
    ASSERT_OK(bmc_prior_create_size(1, 2, 3, &prior, &error));
    use_prior();
    value[0] = (double[]){-1, 0, 50}[_i];
    perturb(0.1);
    ck_assert(value[0] >= 1 && value[0] <= 2);
}
END_TEST

/* Cases 0 to 2 are unit vectors of 2 to 4 components, and case 3 is the quaternion. */
static int use_orientation(int index)
{
    ASSERT_OK(index < 3 ? bmc_prior_create_unit_vector(index + 2, &prior, &error)
                        : bmc_prior_create_quaternion(&prior, &error));
    use_prior();
    return index < 3 ? index + 2 : 4;
}

static double dot(int width, const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < width; i++)
        sum += a[i] * b[i];
    return sum;
}

START_TEST(orientations_are_uniform)
{
    const int width = use_orientation(_i);
    uniform_counts components[4] = {0};
    for (int i = 0; i < DRAWS; i++) {
        draw();
        for (int axis = 0; axis < width; axis++)
            count_uniform(&components[axis], component_quantile(width, value[axis]));
    }
    for (int axis = 0; axis < width; axis++)
        ASSERT_UNIFORM(components[axis]);
}
END_TEST

/* A step whose chance depends on its angle alone, wherever it starts, is its own reverse. */
START_TEST(turns_have_a_uniform_angle_and_no_favoured_direction)
{
    const int width = use_orientation(_i);
    uniform_counts angles = {0}, headings = {0};
    for (int i = 0; i < DRAWS; i++) {
        double start[4];
        draw();
        memcpy(start, value, sizeof start);
        perturb(0.4);
        const double angle = acos(fmin(dot(width, start, value), 1));
        count_uniform(&angles, angle / (0.4 * M_PI));
        const double across[4] = {-start[1], start[0]};
        const double heading = dot(width, across, value) / hypot(start[0], start[1]) / sin(angle);
        count_uniform(&headings, width > 2 ? component_quantile(width - 1, heading)
                                           : ((heading > 0) + bmc_rng_uniform(rng)) / 2);
    }
    ASSERT_UNIFORM(angles);
    ASSERT_UNIFORM(headings);
}
END_TEST

START_TEST(the_length_never_drifts)
{
    const int width = use_orientation(_i);
    value[0] = 1 + 1e-8;
    double worst = 0;
    for (int i = 0; i < DRAWS; i++) {
        perturb(i % 2 ? 1 : 1e-3);
        worst = fmax(worst, fabs(dot(width, value, value) - 1));
    }
    ck_assert_double_lt(worst, 2e-15);
}
END_TEST

/* On a sphere in n dimensions, the mean of x^4 is 3 / (n (n + 2)). */
START_TEST(the_widest_vector_stays_uniform)
{
    ASSERT_OK(bmc_prior_create_unit_vector(64, &prior, &error));
    use_prior();
    double sum = 0;
    for (int i = 0; i < 2000; i++) {
        draw();
        perturb(0.5);
        for (int axis = 0; axis < 64; axis++)
            sum += pow(value[axis], 4);
    }
    ck_assert_double_eq_tol(sum / 2000 * 66 / 3, 1, 0.02);
}
END_TEST

START_TEST(bad_input_is_refused)
{
    ASSERT_FAILS(bmc_prior_create_size(2, 1, 0, &prior, &error), BMC_ERROR_ARGUMENT, "2 to 1");
    ASSERT_FAILS(bmc_prior_create_size(-1, 1, 0, &prior, &error), BMC_ERROR_ARGUMENT, "-1 to 1");
    ASSERT_FAILS(bmc_prior_create_size(0, 0, 0, &prior, &error), BMC_ERROR_ARGUMENT, "0 to 0");
    ASSERT_FAILS(bmc_prior_create_size(1, INFINITY, -3, &prior, &error), BMC_ERROR_ARGUMENT, "inf");
    ASSERT_FAILS(bmc_prior_create_size(1, 2, NAN, &prior, &error), BMC_ERROR_ARGUMENT, "nan");
    ASSERT_FAILS(bmc_prior_create_size(0, 2, -1, &prior, &error), BMC_ERROR_ARGUMENT, "not -1");
    ASSERT_FAILS(bmc_prior_create_unit_vector(1, &prior, &error), BMC_ERROR_ARGUMENT, "not 1");
    ASSERT_FAILS(bmc_prior_create_unit_vector(65, &prior, &error), BMC_ERROR_ARGUMENT, "not 65");
    ASSERT_FAILS(bmc_prior_create_quaternion(NULL, &error), BMC_ERROR_ARGUMENT, "NULL");
    ck_assert_ptr_null(prior);
    use_orientation(3);
    ASSERT_FAILS(bmc_store_perturb_attribute(store, 0, 0.1, rng, &draft, &error),
                 BMC_ERROR_ARGUMENT, "length 0");
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, NULL, clean_up);
    tcase_add_loop_test(cases, sizes_follow_the_power_law_and_move_reversibly, 0,
                        sizeof size_cases / sizeof *size_cases);
    tcase_add_loop_test(cases, equal_limits_fix_the_size, 0, 4);
    tcase_add_loop_test(cases, a_stray_size_moves_inside_the_limits, 0, 3);
    tcase_add_loop_test(cases, orientations_are_uniform, 0, 4);
    tcase_add_loop_test(cases, turns_have_a_uniform_angle_and_no_favoured_direction, 0, 4);
    tcase_add_loop_test(cases, the_length_never_drifts, 0, 4);
    tcase_add_test(cases, the_widest_vector_stays_uniform);
    tcase_add_test(cases, bad_input_is_refused);
}
