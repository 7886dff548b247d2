/* Table 2 of O. Wantz, arXiv:0907.4133, where the gas is so dilute that quadrature is good
 * to 1e-4. */
#include "toy_states.h"

static const double T = 500, D = 1e-7, VOLUME = 6.59e8;

static const struct {
    double min_radius, max_radius;
    reference papers_n;
    double trials; /* of the paper's moves, for an error on N of 0.08% */
} rows[] = {{0.102328, 0.661723, {194.6, 0.4}, 4e7},
            {0.0457066, 1, {194.7, 0.4}, 4e7},
            {0.0313807, 2, {195.5, 0.3}, 9e7}};

static reference dilute(double value)
{
    return (reference){value, 1e-4 * fabs(value)};
}

/* The mean number of pairs between two radii. */
static double dilute_pairs(double from, double to)
{
    const int points = 100000;
    const double h = (to - from) / points;
    double integral = 0;
    for (int i = 0; i < points; i++) {
        const double r = from + (i + 0.5) * h, r2 = r * r;
        const double action =
            log(1 + 1 / r2) - 1 / (1 + r2) - 2 * log(1 + exp(-2 * M_PI * r) * r2 * T * T);
        integral += 2 * M_PI * r * h * exp(-action);
    }
    return D * D * VOLUME * integral;
}

static void expect_dilute_limit(bmc_sampler *sampler)
{
    bmc_estimate per_particle = {.size = sizeof per_particle};
    bmc_region_info region = {.size = sizeof region};
    const bmc_bonds *bonds = bmc_store_graph(bmc_sampler_store(sampler), 0);
    bmc_region_describe(bmc_bonds_region(bonds), &region, &error);
    ASSERT_OK(
        bmc_sampler_ratio(sampler, BMC_OBSERVABLE_ACTION, BMC_OBSERVABLE_N, &per_particle, &error));
    expect_mean(sampler, BMC_OBSERVABLE_N, dilute(195.264), 0.001 * 195.264);
    expect_mean(sampler, BMC_OBSERVABLE_Q2, dilute(131.80), 2.5);
    expect_mean(sampler, BMC_OBSERVABLE_PAIRS,
                dilute(dilute_pairs(region.min_radius, region.max_radius)), 0.08);
    expect_estimate("S/N", per_particle, dilute(-2.3413), 0.005);
}

START_TEST(the_quadrature_gives_the_known_number_of_pairs)
{
    const double r0 = log(T) / M_PI;
    EXPECT_NEAR(dilute_pairs(rows[1].min_radius * r0, r0), 31.73, 0.005);
}
END_TEST

START_TEST(the_papers_moves_in_each_region)
{
    const toy_state state = {T, D, VOLUME, rows[_i].min_radius, rows[_i].max_radius};
    bmc_sampler *sampler = run_toy(state, BMC_TOY_MOVES_PAPER, rows[_i].trials);
    expect_dilute_limit(sampler);
    expect_mean(sampler, BMC_OBSERVABLE_N, rows[_i].papers_n, 0.001 * 195.264);
    bmc_sampler_destroy(sampler);
}
END_TEST

START_TEST(the_fast_moves_in_each_region_and_their_own)
{
    toy_state state = {T, D, VOLUME, 0, 0};
    if (_i < LENGTH(rows)) {
        state.min_radius = rows[_i].min_radius;
        state.max_radius = rows[_i].max_radius;
    }
    bmc_sampler *sampler = run_toy(state, BMC_TOY_MOVES_FAST, _i < LENGTH(rows) ? 6e6 : 2e7);
    expect_dilute_limit(sampler);
    bmc_sampler_destroy(sampler);
}
END_TEST

/* They see the free particles alone, 2 d V of them. By chance a pair may form, and then stays. */
START_TEST(unbiased_moves_miss_the_pairs)
{
    bmc_sampler *sampler =
        run_toy((toy_state){T, D, VOLUME, 0.0313807, 2}, BMC_TOY_MOVES_UNBIASED, 1e6);
    const bmc_estimate n = estimate_of(sampler, BMC_OBSERVABLE_N);
    const double pairs = estimate_of(sampler, BMC_OBSERVABLE_PAIRS).mean;
    EXPECT(pairs < 5 && n.error < 1);
    EXPECT_NEAR(n.mean - 2 * pairs, 131.8, 4 * n.error);
    bmc_sampler_destroy(sampler);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, the_quadrature_gives_the_known_number_of_pairs);
    tcase_add_loop_test(cases, the_papers_moves_in_each_region, 0, LENGTH(rows));
    tcase_add_loop_test(cases, the_fast_moves_in_each_region_and_their_own, 0, LENGTH(rows) + 1);
    tcase_add_test(cases, unbiased_moves_miss_the_pairs);
}
