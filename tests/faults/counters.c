/* Counters past 32 bits. They are set just short of a power of two, rather than run up to it. */
#include "sampler/sampler.h"
#include "support/rods.h"

enum {
    EVERY = 7,
    TRIALS = 7000
};

static bmc_status count_turns(void *data, bmc_sampler *sampler, bmc_error *unused)
{
    (void)unused;
    EXPECT(bmc_sampler_trials(sampler) % EVERY == 0);
    count_call(data);
    return BMC_OK;
}

static fixture make_chain(int64_t measure_every)
{
    fixture f = make_rods(&WIDE_WELL, RODS_PLAIN, 60);
    add_paper_moves(&f, 0.5);
    create_sampler(&f, 0, measure_every);
    return f;
}

START_TEST(production_crosses_a_power_of_two)
{
    const int64_t start = (INT64_C(1) << _i) - 100;
    int turns = 0;
    fixture f = make_chain(EVERY);
    const bmc_observer_vtable observer = {
        .size = sizeof observer, .every = EVERY, .observe = count_turns};
    ASSERT_OK(bmc_sampler_add_observer(f.sampler, &observer, &turns, &error));
    ASSERT_OK(bmc_sampler_run(f.sampler, 1, &error));
    f.sampler->trials = start;
    f.sampler->counts[0].trials += start - 1;
    f.sampler->counts[0].accepted += start - 1;
    ASSERT_OK(bmc_sampler_run(f.sampler, TRIALS, &error));
    EXPECT_EQUAL(bmc_sampler_trials(f.sampler), start + TRIALS);
    EXPECT_EQUAL(counts_of(f.sampler, BMC_ALL, BMC_ALL).trials, start + TRIALS);
    EXPECT(counts_of(f.sampler, 0, 0).accepted > INT64_C(1) << _i);
    EXPECT_EQUAL(turns * EVERY, TRIALS);
    EXPECT_EQUAL(estimate_of(f.sampler, BMC_OBSERVABLE_N).count * EVERY, TRIALS);
    destroy_fixture(&f);
}
END_TEST

START_TEST(warm_up_crosses_a_power_of_two)
{
    const int64_t start = (INT64_C(1) << _i) - 100;
    fixture f = make_chain(0);
    f.sampler->warm_up_trials = start;
    simulate(f.sampler, 10 * TRIALS);
    EXPECT_EQUAL(bmc_sampler_warm_up_trials(f.sampler), start + TRIALS);
    destroy_fixture(&f);
}
END_TEST

static bmc_status stop(void *data, bmc_sampler *sampler, bmc_error *unused)
{
    (void)data, (void)sampler, (void)unused;
    return BMC_STOP;
}

START_TEST(a_run_can_be_asked_for_more_than_32_bits_of_trials)
{
    fixture f = make_chain(0);
    const bmc_observer_vtable observer = {
        .size = sizeof observer, .every = TRIALS, .observe = stop};
    ASSERT_OK(bmc_sampler_add_observer(f.sampler, &observer, NULL, &error));
    EXPECT_EQUAL(bmc_sampler_run(f.sampler, (INT64_C(1) << _i) + 5, &error), BMC_STOP);
    EXPECT_EQUAL(bmc_sampler_run(f.sampler, INT64_MAX - TRIALS, &error), BMC_STOP);
    EXPECT_EQUAL(bmc_sampler_trials(f.sampler), 2 * TRIALS);
    destroy_fixture(&f);
}
END_TEST

/* A counter that wrapped would start the stream again. */
START_TEST(the_generator_crosses_a_power_of_two)
{
    bmc_rng *early = make_rng(0), *late = make_rng(0);
    late->block = (UINT64_C(1) << _i) - BMCI_RNG_BLOCKS;
    const double first = bmc_rng_uniform(early);
    for (int i = 0; i < 3 * BMCI_RNG_BUFFER; i++)
        EXPECT(bmc_rng_uniform(late) != first);
    EXPECT(late->block > UINT64_C(1) << _i);
    bmc_rng_destroy(early);
    bmc_rng_destroy(late);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, production_crosses_a_power_of_two, 31, 33);
    tcase_add_loop_test(cases, warm_up_crosses_a_power_of_two, 31, 33);
    tcase_add_loop_test(cases, a_run_can_be_asked_for_more_than_32_bits_of_trials, 31, 33);
    tcase_add_loop_test(cases, the_generator_crosses_a_power_of_two, 31, 33);
}
