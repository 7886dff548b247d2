/* Putting an action together, and what fields and terms are told. */
#include "support/fixture.h"

/* A term of `strength` times N, which counts its calls. */
typedef struct {
    double strength;
    int64_t n; /* its own running count */
    int proposed, accepted, rejected, resets;
    bool fail_accept;
} bias;

static bmc_status bias_total(void *data, const bmc_store *store, double *total, bmc_error *unused)
{
    (void)unused;
    *total = ((bias *)data)->strength * bmc_store_count(store, BMC_ALL);
    return BMC_OK;
}

static int64_t n_after(const bmc_trial *trial)
{
    return bmc_view_count(bmc_trial_outcome(trial), BMC_ALL);
}

static void expect_old_state(const bias *b, const bmc_trial *trial)
{
    EXPECT_EQUAL(bmc_store_count(bmc_view_store(bmc_trial_origin(trial)), BMC_ALL), b->n);
}

static bmc_status bias_propose(void *data, const bmc_trial *trial, double *change,
                               bmc_error *unused)
{
    (void)unused;
    bias *b = data;
    expect_old_state(b, trial);
    EXPECT(b->resets > 0 && b->proposed++ == b->accepted + b->rejected);
    *change = b->strength * (n_after(trial) - b->n);
    return BMC_OK;
}

static bmc_status bias_accept(void *data, const bmc_trial *trial, bmc_error *failure)
{
    bias *b = data;
    expect_old_state(b, trial);
    b->accepted++;
    if (b->fail_accept)
        return bmc_error_set(failure, BMC_ERROR_MEMORY, "no room");
    b->n = n_after(trial);
    return BMC_OK;
}

static bmc_status bias_reject(void *data, const bmc_trial *trial, bmc_error *unused)
{
    (void)unused;
    expect_old_state(data, trial);
    ((bias *)data)->rejected++;
    return BMC_OK;
}

static bmc_status bias_reset(void *data, const bmc_store *store, bmc_error *unused)
{
    (void)unused;
    bias *b = data;
    b->n = bmc_store_count(store, BMC_ALL);
    b->resets++;
    return BMC_OK;
}

static const bmc_term_vtable BIAS = {.size = sizeof BIAS,
                                     .name = "bias",
                                     .total = bias_total,
                                     .propose = bias_propose,
                                     .accept = bias_accept,
                                     .reject = bias_reject,
                                     .reset = bias_reset};

/* Gravity along x, and a wall at 3. */
static double gravity(void *data, const bmc_particle *particle)
{
    (void)data;
    return particle->position[0] < 3 ? particle->position[0] : INFINITY;
}

static const bmc_field_vtable GRAVITY = {.size = sizeof GRAVITY, .action = gravity};

static fixture make_biased_gas(bias *b)
{
    fixture f = make_fixture(make_cube(1, 10, 1, 0.5));
    ASSERT_OK(bmc_action_add_term(f.action, &BIAS, b, NULL, &error));
    add_plain_exchanges(&f, 1);
    create_sampler(&f, 0, 0);
    return f;
}

START_TEST(the_parts_add_up)
{
    bias b = {.strength = 10};
    fixture f = make_fixture(make_cube(1, 10, 2, 1));
    put(f.store, 0, 0.5, 0);
    put(f.store, 0, 1.5, 0);
    put(f.store, 1, 2.25, 0);
    EXPECT_EQUAL(sum_of(f.action).total, 0);
    add_potential(&f, 1, 0, make_well(0, 1, 3));
    EXPECT_EQUAL(sum_of(f.action).total, -3);
    add_potential(&f, 1, 0, make_well(0, 2, 0.25));
    bmc_potential *cut = make_lennard_jones(1, 1.25, BMC_CUT_TAIL);
    const double tail = bmc_potential_tail(cut, 1) * 2 * 2 / (2 * 10);
    add_potential(&f, 0, 0, cut);
    bmc_action_add_field(f.action, &GRAVITY, NULL, NULL, &error);
    ASSERT_OK(bmc_action_add_term(f.action, &BIAS, &b, NULL, &error));
    const bmc_action_sum sum = sum_of(f.action);
    EXPECT_NEAR(sum.pair, -3.5, 1e-14);
    EXPECT_NEAR(sum.tail, tail, 1e-14);
    EXPECT_NEAR(sum.terms, 34.25, 1e-14);
    EXPECT_NEAR(sum.total, 30.75 + tail, 1e-13);
    put(f.store, 1, 7, 0);
    EXPECT_EQUAL(sum_of(f.action).total, INFINITY);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_field_and_a_term_weigh_the_gas)
{
    bias b = {.strength = -1.5};
    fixture f = make_biased_gas(&b);
    ASSERT_OK(bmc_action_add_field(f.action, &GRAVITY, NULL, NULL, &error));
    simulate(f.sampler, 3e5);
    const double n = 0.5 * exp(1.5) * (1 - exp(-3)), height = (1 - 4 * exp(-3)) / (1 - exp(-3));
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_N), n, 0, 0.04);
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_ACTION), n * (height - 1.5), 0, 0.04);
    EXPECT(b.resets == 1 && b.rejected > 0 && b.proposed == b.accepted + b.rejected);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_term_is_not_shown_a_trial_that_is_lost)
{
    bias b = {0};
    fixture f = make_biased_gas(&b);
    add_potential(&f, 0, 0, make_well(5, 5, 0));
    put(f.store, 0, 1, 0);
    const bmc_step step = propose(f.sampler, 0, 0);
    EXPECT(step.action_change == INFINITY && step.log_ratio == -INFINITY && step.forward == 0);
    ASSERT_OK(bmc_sampler_settle(f.sampler, 1, &error));
    EXPECT(b.proposed + b.accepted + b.rejected == 0 && bmc_store_count(f.store, 0) == 1);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_term_is_reset_once_after_edits_or_a_refresh)
{
    bias b = {0};
    fixture f = make_biased_gas(&b);
    ASSERT_OK(bmc_sampler_run(f.sampler, 100, &error));
    sum_of(f.action);
    ASSERT_OK(bmc_sampler_verify(f.sampler, &error));
    ASSERT_OK(bmc_store_set_activity(f.store, 0, 2, &error));
    ASSERT_OK(bmc_sampler_run(f.sampler, 100, &error));
    EXPECT_EQUAL(b.resets, 1);
    put(f.store, 0, 1, 0);
    put(f.store, 0, 2, 0);
    sum_of(f.action);
    ASSERT_OK(bmc_sampler_run(f.sampler, 100, &error));
    EXPECT_EQUAL(b.resets, 2);
    b.strength = 0.5;
    ASSERT_FAILS(bmc_sampler_verify(f.sampler, &error), BMC_ERROR_CHECK, "");
    ASSERT_OK(bmc_action_refresh(f.action, BMC_ALL, &error));
    ASSERT_OK(bmc_sampler_run(f.sampler, 100, &error));
    EXPECT_EQUAL(b.resets, 3);
    EXPECT_NEAR(value_of(f.sampler, BMC_OBSERVABLE_ACTION), 0.5 * bmc_store_count(f.store, 0),
                1e-12);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_failed_accept_applies_the_trial_and_then_resets)
{
    bias failing = {.fail_accept = true}, other = {0};
    fixture f = make_biased_gas(&failing);
    ASSERT_OK(bmc_action_add_term(f.action, &BIAS, &other, NULL, &error));
    ASSERT_FAILS(bmc_sampler_run(f.sampler, 1000, &error), BMC_ERROR_MEMORY, "no room");
    EXPECT(bmc_store_count(f.store, 0) == 1 && other.accepted == 1);
    failing.fail_accept = false;
    ASSERT_OK(bmc_sampler_run(f.sampler, 100, &error));
    EXPECT_EQUAL(failing.resets, 2);
    ASSERT_OK(bmc_sampler_verify(f.sampler, &error));
    destroy_fixture(&f);
}
END_TEST

/* Whether the later term forbids the trial or fails, the earlier one is owed its verdict. */
START_TEST(a_term_is_rejected_when_a_later_one_ends_the_trial)
{
    bias first = {0}, second = {0};
    fixture f = make_biased_gas(&first);
    ASSERT_OK(bmc_action_add_term(f.action, &BIAS, &second, NULL, &error));
    EXPECT_EQUAL(value_of(f.sampler, BMC_OBSERVABLE_ACTION), 0);
    second.strength = _i ? NAN : INFINITY;
    if (_i)
        ASSERT_FAILS(bmc_sampler_run(f.sampler, 100, &error), BMC_ERROR_CALLBACK, "bias");
    else
        ASSERT_OK(bmc_sampler_run(f.sampler, 100, &error));
    EXPECT(first.proposed > 0 && first.rejected == first.proposed);
    EXPECT(second.rejected == second.proposed && bmc_store_count(f.store, 0) == 0);
    destroy_fixture(&f);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    fixture f = make_fixture(make_cube(2, 10, 2, 1));
    bmc_potential *well = make_well(1, 2, 1);
    ASSERT_REFUSED(bmc_action_add_potential(f.action, 0, 2, well, &error), "2");
    ASSERT_REFUSED(bmc_action_add_potential(f.action, -3, 0, well, &error), "-3");
    ASSERT_REFUSED(bmc_action_add_potential(f.action, 0, 0, NULL, &error), "NULL");
    ASSERT_REFUSED(bmc_action_add_field(f.action, &(bmc_field_vtable){.size = sizeof GRAVITY}, NULL,
                                        NULL, &error),
                   "action");
    bmc_term_vtable term = BIAS;
    term.total = NULL;
    ASSERT_REFUSED(bmc_action_add_term(f.action, &term, NULL, NULL, &error), "total");
    term = BIAS;
    term.propose = NULL;
    ASSERT_REFUSED(bmc_action_add_term(f.action, &term, NULL, NULL, &error), "propose");
    ASSERT_REFUSED(bmc_action_set_max_neighbours(f.action, -8, &error), "-8");
    ASSERT_REFUSED(bmc_action_compute(f.action, NULL, &error), "NULL");
    bmc_potential_destroy(well);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, the_parts_add_up);
    tcase_add_test(cases, a_field_and_a_term_weigh_the_gas);
    tcase_add_test(cases, a_term_is_not_shown_a_trial_that_is_lost);
    tcase_add_test(cases, a_term_is_reset_once_after_edits_or_a_refresh);
    tcase_add_test(cases, a_failed_accept_applies_the_trial_and_then_resets);
    tcase_add_loop_test(cases, a_term_is_rejected_when_a_later_one_ends_the_trial, 0, 2);
    tcase_add_test(cases, bad_arguments_are_refused);
}
