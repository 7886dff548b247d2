/* Chains on threads. `./dev test` also runs this under ThreadSanitizer. */
#include "chains/sets.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

/* More than any test could wait for. */
static const int64_t endless = INT64_C(1) << 60;

static int threads_allowed = 1000, threads_started;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names. */
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *data)
{
    if (threads_started == threads_allowed)
        return EAGAIN;
    threads_started++;
    return __real_pthread_create(thread, attributes, start, data);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void add_observer(bmc_chains *chains, int32_t chain,
                         bmc_status (*observe)(void *, bmc_sampler *, bmc_error *), void *data)
{
    ASSERT_OK(bmc_sampler_add_observer(
        bmc_chains_sampler(chains, chain),
        WELLS_VTABLE(bmc_observer_vtable, .name = "probe", .observe = observe), data, &error));
}

static const int32_t thread_counts[] = {0, 2, 3, 64, BMC_ALL};

START_TEST(each_chain_runs_as_it_would_alone)
{
    bmc_chains *chains = make_chains(5, thread_counts[_i], NULL, 1);
    for (int64_t trials = 9; trials < 10000; trials *= 10)
        ASSERT_OK(bmc_chains_run(chains, trials, &error));
    EXPECT_EQUAL(bmc_chains_warm_up_trials(chains), 2000);
    EXPECT_EQUAL(bmc_chains_trials(chains), 10000);
    EXPECT_EQUAL(bmc_chains_ended_by(chains), -1);
    for (int32_t i = 0; i < 5; i++) {
        bmc_sampler *alone = NULL;
        build_wells(NULL, i, &alone, &error);
        bmc_sampler_warm_up(alone, 2000, &error);
        ASSERT_OK(bmc_sampler_run(alone, 10000, &error));
        EXPECT(are_twins(alone, bmc_chains_sampler(chains, i)));
        bmc_sampler_destroy(alone);
    }
    EXPECT(!are_twins(bmc_chains_sampler(chains, 0), bmc_chains_sampler(chains, 1)));
    bmc_chains_destroy(chains);
}
END_TEST

static bmc_status build_toy(void *data, int32_t chain, bmc_sampler **sampler, bmc_error *failure)
{
    (void)data;
    bmc_toy_options options = {.size = sizeof options};
    bmc_toy_defaults(&options, failure);
    options.stream = (uint64_t)chain;
    options.moves = chain % 2 ? BMC_TOY_MOVES_PAPER : BMC_TOY_MOVES_FAST;
    bmc_toy_create(&options, sampler, failure);
    return failure->status;
}

/* With bonds, tables and lifted moves, and one potential that all chains share. */
START_TEST(the_toy_model_does_not_depend_on_the_threads)
{
    bmc_chains *sets[2] = {NULL};
    bmc_potential *shared = make_well(0, 0.01, 0.1);
    for (int i = 0; i < 2; i++) {
        ASSERT_OK(bmc_chains_build(3, build_toy, NULL, CHAINS_OPTIONS(.threads = 1 + i), &sets[i],
                                   &error));
        for (int32_t chain = 0; chain < 3; chain++)
            bmc_action_add_potential(bmc_sampler_action(bmc_chains_sampler(sets[i], chain)), 0, 1,
                                     shared, &error);
        bmc_chains_warm_up(sets[i], 5000, &error);
        ASSERT_OK(bmc_chains_run(sets[i], 5000, &error));
    }
    expect_same_chains(sets[0], sets[1]);
    bmc_potential_destroy(shared);
    bmc_chains_destroy(sets[0]);
    bmc_chains_destroy(sets[1]);
}
END_TEST

/* Returns only once three chains are here together. */
static bmc_status meet(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    (void)sampler;
    atomic_int *present = data;
    ++*present;
    for (int waits = 0; *present < 3; waits++)
        if (usleep(1000) != 0 || waits == 60000)
            return bmc_error_set(failure, BMC_ERROR_CHECK, "the others never came");
    return BMC_OK;
}

START_TEST(the_threads_run_at_the_same_time)
{
    atomic_int present = 0;
    bmc_chains *chains = make_chains(3, 64, NULL, 0);
    for (int32_t i = 0; i < 3; i++)
        add_observer(chains, i, meet, &present);
    threads_started = 0;
    ASSERT_OK(bmc_chains_run(chains, 1, &error));
    EXPECT_EQUAL(threads_started, 2);
    bmc_chains_destroy(chains);
}
END_TEST

START_TEST(refused_threads_change_nothing)
{
    threads_allowed = _i;
    bmc_chains *chains = make_chains(4, 4, NULL, 3000), *serial = make_chains(4, 1, NULL, 3000);
    EXPECT_EQUAL(threads_started, _i);
    expect_same_chains(chains, serial);
    bmc_chains_destroy(chains);
    bmc_chains_destroy(serial);
}
END_TEST

/* The culprit is the last in the queue, so the others have to make way for it. */
START_TEST(one_chain_ends_all_and_the_next_call_evens_them_out)
{
    const bool fails = _i % 2;
    wells plan = {fails ? OBSERVER_FAILS : OBSERVER_STOPS, 3, 0};
    bmc_chains *chains = make_chains(4, 1 + _i / 2, &plan, 1);
    if (fails)
        ASSERT_FAILS(bmc_chains_run(chains, endless, &error), BMC_ERROR_IO,
                     "chain 3: observer 'meddler': the tape is full");
    else
        EXPECT(bmc_chains_run(chains, endless, &error) == BMC_STOP && error.status == BMC_OK);
    EXPECT_EQUAL(bmc_chains_ended_by(chains), 3);
    EXPECT_EQUAL(bmc_sampler_trials(bmc_chains_sampler(chains, 3)), FAULT_TRIAL);

    int64_t total = 2000;
    for (int32_t i = 0; i < 4; i++)
        while (total < bmc_sampler_trials(bmc_chains_sampler(chains, i)))
            total += 1000;
    ASSERT_OK(bmc_chains_run(chains, total - bmc_chains_trials(chains), &error));
    EXPECT_EQUAL(bmc_chains_ended_by(chains), -1);
    bmc_chains *unbroken = make_chains(4, 1, NULL, total);
    expect_same_chains(chains, unbroken);
    bmc_chains_destroy(chains);
    bmc_chains_destroy(unbroken);
}
END_TEST

static bmc_status meet_and_stop(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    return meet(data, sampler, failure) == BMC_OK ? BMC_STOP : BMC_ERROR_CHECK;
}

static bmc_status meet_and_fail(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    meet(data, sampler, failure);
    return BMC_ERROR_CALLBACK;
}

START_TEST(the_first_failure_counts_before_a_stop)
{
    atomic_int present = 0;
    bmc_chains *chains = make_chains(3, 3, NULL, 0);
    for (int32_t i = 0; i < 3; i++)
        add_observer(chains, i, i == _i ? meet_and_stop : meet_and_fail, &present);
    ASSERT_FAILS(bmc_chains_run(chains, endless, &error), BMC_ERROR_CALLBACK,
                 _i == 0 ? "chain 1: observer" : "chain 0: observer");
    EXPECT_EQUAL(bmc_chains_ended_by(chains), _i == 0);
    bmc_chains_destroy(chains);
}
END_TEST

static bmc_status use_the_set(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    (void)sampler;
    bmc_estimate estimate = {.size = sizeof estimate};
    int64_t length = 0;
    const bool refused = bmc_chains_run(data, 1, NULL) == BMC_ERROR_STATE &&
                         bmc_chains_estimate(data, 0, &estimate, NULL) == BMC_ERROR_STATE &&
                         bmc_chains_load_memory(data, 0, NULL, 0, NULL) == BMC_ERROR_STATE;
    return refused ? bmc_chains_save_memory(data, 0, NULL, &length, failure) : BMC_OK;
}

START_TEST(callbacks_cannot_use_the_set)
{
    bmc_chains *chains = make_chains(2, 2, NULL, 0);
    add_observer(chains, 1, use_the_set, chains);
    ASSERT_FAILS(bmc_chains_run(chains, 10, &error), BMC_ERROR_STATE, "own callbacks");
    bmc_chains_destroy(chains);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, each_chain_runs_as_it_would_alone, 0, LENGTH(thread_counts));
    tcase_add_test(cases, the_toy_model_does_not_depend_on_the_threads);
    tcase_add_test(cases, the_threads_run_at_the_same_time);
    tcase_add_loop_test(cases, refused_threads_change_nothing, 0, 2);
    tcase_add_loop_test(cases, one_chain_ends_all_and_the_next_call_evens_them_out, 0, 8);
    tcase_add_loop_test(cases, the_first_failure_counts_before_a_stop, 0, 3);
    tcase_add_test(cases, callbacks_cannot_use_the_set);
}
