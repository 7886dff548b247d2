/* The states of Table 1 of O. Wantz, arXiv:0907.4133, against an independent all-pairs program with
 * no cutoff. */
#include "toy_states.h"

static const struct {
    double d, volume;
    reference values[4]; /* N, Q^2, pairs and action */
} rows[] = {{1e-2, 2460, {{201.70, 0.09}, {4.98, 0.04}, {98.11, 0.05}, {-741.9, 0.4}}},
            {1e-3, 15150, {{199.21, 0.06}, {23.2, 0.2}, {87.56, 0.03}, {-694.5, 0.3}}},
            {1e-4, 560000, {{199.45, 0.04}, {111.2, 0.5}, {44.027, 0.009}, {-351.15, 0.07}}}};

START_TEST(each_state_with_the_fast_and_the_papers_moves)
{
    const int row = _i / 2;
    const int32_t moves = _i % 2 ? BMC_TOY_MOVES_PAPER : BMC_TOY_MOVES_FAST;
    /* The largest relative errors, with the fast moves and with the paper's. */
    const double max_shares[2][4] = {{0.0015, 0.04, 0.002, 0.002}, {0.006, 0.06, 0.007, 0.007}};
    bmc_sampler *sampler = run_toy((toy_state){100, rows[row].d, rows[row].volume, 0.0459, 1},
                                   moves, _i % 2 ? 8e6 : 4e6);
    for (int32_t observable = 0; observable < 4; observable++) {
        const reference known = rows[row].values[observable];
        expect_mean(sampler, observable, known, max_shares[_i % 2][observable] * fabs(known.value));
    }
    bmc_sampler_destroy(sampler);
}
END_TEST

/* The well is shallow and the box small, so that unbiased moves converge as well. */
START_TEST(biased_and_unbiased_moves_agree)
{
    const toy_state state = {30, 5e-3, 1000, 0.1, 1};
    const double max_share = 0.025;
    bmc_sampler *unbiased = run_toy(state, BMC_TOY_MOVES_UNBIASED, 6e6);
    for (int32_t moves = BMC_TOY_MOVES_FAST; moves <= BMC_TOY_MOVES_PAPER; moves++) {
        bmc_sampler *biased = run_toy(state, moves, 3e6);
        for (int32_t observable = 0; observable < 4; observable++) {
            const bmc_estimate plain = estimate_of(unbiased, observable);
            const double max_error = max_share * fabs(plain.mean);
            EXPECT(plain.reliable && plain.error < max_error);
            expect_mean(biased, observable, (reference){plain.mean, plain.error}, max_error);
        }
        bmc_sampler_destroy(biased);
    }
    bmc_sampler_destroy(unbiased);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, each_state_with_the_fast_and_the_papers_moves, 0, 2 * LENGTH(rows));
    tcase_add_test(cases, biased_and_unbiased_moves_agree);
}
