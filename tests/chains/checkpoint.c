/* All chains in one checkpoint, laid out as docs/parallel.md describes. */
#include "chains/sets.h"
#include "io/words.h"
#include "support/files.h"

enum {
    ROOM = 1 << 18,
    FIRST_MEMBER = 6 /* the word that holds its tag */
};

static unsigned char bytes[ROOM];
static int64_t length;

static void save_bytes(bmc_chains *chains)
{
    ASSERT_OK(bmc_chains_save_memory(chains, ROOM, bytes, &length, &error));
}

static bmc_status load_bytes(bmc_chains *chains)
{
    return bmc_chains_load_memory(chains, length, bytes, 0, &error);
}

static int64_t next_section(int64_t place)
{
    return place + 2 + (int64_t)get_word(bytes, place + 1);
}

/* Puts an empty section before the checksum. */
static void append_section(const char tag[8])
{
    memcpy(bytes + length - 8, tag, 8);
    set_word(bytes, length / 8, 0);
    reseal(bytes, length += 16);
}

START_TEST(a_split_run_equals_an_unbroken_one)
{
    const int32_t count = _i ? 3 : 1;
    bmc_chains *chains = make_chains(count, 2, NULL, 0);
    bmc_chains_warm_up(chains, 700, &error);
    for (int32_t threads = 1; threads <= 2; threads++) {
        ASSERT_OK(bmc_chains_save(chains, "run", 0, &error));
        bmc_chains_destroy(chains);
        chains = make_chains(count, threads, NULL, 0);
        bmc_chains_load(chains, "run", 0, &error);
        bmc_chains_warm_up(chains, 2000 - bmc_chains_warm_up_trials(chains), &error);
        ASSERT_OK(bmc_chains_run(chains, 1555, &error));
    }
    bmc_chains *unbroken = make_chains(count, 1, NULL, 3110);
    expect_same_chains(chains, unbroken);
    EXPECT_EQUAL(sweep_scratch(0), 1);
    bmc_chains_destroy(chains);
    bmc_chains_destroy(unbroken);
}
END_TEST

START_TEST(each_member_is_a_whole_checkpoint)
{
    bmc_chains *chains = make_chains(3, 1, NULL, 500), *other = make_chains(3, 1, NULL, 0);
    save_bytes(chains);
    EXPECT(get_word(bytes, 1) == 1 && memcmp(bytes + 24, "CHAINS\0", 8) == 0);
    EXPECT(get_word(bytes, 4) == 1 && get_word(bytes, 5) == 3);
    int64_t place = FIRST_MEMBER;
    for (int32_t i = 0; i < 3; i++, place = next_section(place)) {
        EXPECT(memcmp(bytes + 8 * place, "MEMBER\0", 8) == 0);
        ASSERT_OK(bmc_sampler_load_memory(bmc_chains_sampler(other, i),
                                          8 * (int64_t)get_word(bytes, place + 1),
                                          bytes + 8 * (place + 2), 0, &error));
    }
    EXPECT_EQUAL(8 * (place + 1), length);
    expect_same_chains(chains, other);
    bmc_chains_destroy(chains);
    bmc_chains_destroy(other);
}
END_TEST

START_TEST(the_number_of_chains_has_to_match)
{
    bmc_chains *one = make_chains(1, 1, NULL, 100), *two = make_chains(2, 1, NULL, 0);
    bmc_sampler *sampler = bmc_chains_sampler(two, 0);
    save_bytes(two);
    ASSERT_FAILS(load_bytes(one), BMC_ERROR_MISMATCH, "chains was saved as 2, and is now 1");
    ASSERT_FAILS(bmc_sampler_load_memory(sampler, length, bytes, 0, &error), BMC_ERROR_MISMATCH,
                 "several chains");
    save_bytes(one);
    ASSERT_FAILS(load_bytes(two), BMC_ERROR_MISMATCH, "chains was saved as 1, and is now 2");
    ASSERT_OK(bmc_sampler_load_memory(sampler, length, bytes, 0, &error));
    EXPECT(are_twins(sampler, bmc_chains_sampler(one, 0)));
    bmc_chains_destroy(one);
    bmc_chains_destroy(two);
}
END_TEST

static void spoil_and_load(bmc_chains *chains, int way, wells *plan)
{
    const int64_t last = next_section(next_section(FIRST_MEMBER));
    switch (way) {
    case 0:
        plan->fault = LOADING_FAILS;
        ASSERT_FAILS(load_bytes(chains), BMC_ERROR_IO, "chain 2: state 'tape': the tape is torn");
        break;
    case 1:
        bytes[8 * last + 200] ^= 1;
        ASSERT_FAILS(load_bytes(chains), BMC_ERROR_CORRUPT, "checksum");
        reseal(bytes, length);
        ASSERT_FAILS(load_bytes(chains), BMC_ERROR_CORRUPT, "chain 2: the checkpoint is corrupt");
        break;
    case 2:
        for (length--; length > 0; length -= 37)
            ASSERT_FAILS(load_bytes(chains), BMC_ERROR_CORRUPT, "truncated");
        break;
    case 3:
        set_word(bytes, 1, 2);
        ASSERT_FAILS(load_bytes(chains), BMC_ERROR_VERSION, "format version 2");
        break;
    case 4:
        append_section("FUTURE\0");
        ASSERT_FAILS(load_bytes(chains), BMC_ERROR_VERSION, "section 'FUTURE'");
        break;
    case 5:
        append_section("MEMBER\0");
        ASSERT_FAILS(load_bytes(chains), BMC_ERROR_CORRUPT, "too many chains");
        break;
    case 6:
        reseal(bytes, length = 8 * (last + 1));
        ASSERT_FAILS(load_bytes(chains), BMC_ERROR_CORRUPT, "too few chains");
        break;
    default: /* Each word of the outer frame, made huge. */
        for (int64_t place = 4; place <= FIRST_MEMBER + 1; place += 1 + (place == 5)) {
            const uint64_t word = get_word(bytes, place);
            set_word(bytes, place, UINT64_C(1) << 62);
            reseal(bytes, length);
            ASSERT_FAILS(load_bytes(chains), BMC_ERROR_CORRUPT, "4611686018427387904");
            set_word(bytes, place, word);
        }
    }
}

START_TEST(a_failed_load_changes_no_chain)
{
    wells plan = {NO_FAULT, 2, 0};
    bmc_chains *saved = make_chains(3, 1, NULL, 300), *chains = make_chains(3, 1, &plan, 700);
    save_bytes(saved);
    spoil_and_load(chains, _i, &plan);
    bmc_chains_run(saved, 1400, &error);
    ASSERT_OK(bmc_chains_run(chains, 1000, &error));
    expect_same_chains(chains, saved);
    bmc_chains_destroy(saved);
    bmc_chains_destroy(chains);
}
END_TEST

START_TEST(other_parameters_name_the_chain_and_can_be_taken_over)
{
    wells scan = {NO_FAULT, -1, 0.1};
    bmc_chains *saved = make_chains(2, 1, &scan, 300), *chains = make_chains(2, 1, NULL, 0);
    ASSERT_OK(bmc_chains_save(saved, "scan", 0, &error));
    ASSERT_FAILS(bmc_chains_load(chains, "scan", 0, &error), BMC_ERROR_MISMATCH,
                 "cannot load 'scan': chain 1: different parameters");
    EXPECT_EQUAL(bmc_sampler_trials(bmc_chains_sampler(chains, 0)), 0);
    save_bytes(saved);
    append_section("future\0");
    ASSERT_OK(bmc_chains_load_memory(chains, length, bytes, BMC_LOAD_ACTIVITIES, &error));
    expect_same_chains(chains, saved);
    bmc_chains_destroy(saved);
    bmc_chains_destroy(chains);
}
END_TEST

START_TEST(a_failed_save_keeps_the_old_file)
{
    wells plan = {SAVING_FAILS, 1, 0};
    bmc_chains *chains = make_chains(2, 1, &plan, 300);
    write_file("run", "w", "old");
    ASSERT_FAILS(bmc_chains_save(chains, "run", 0, &error), BMC_ERROR_IO, "chain 1: state 'tape'");
    ASSERT_FAILS(bmc_chains_save(chains, "run", BMC_SAVE_NO_OVERWRITE, &error), BMC_ERROR_IO,
                 "exists");
    const rlim_t limit = limit_file_size(1000);
    const bmc_status status = bmc_chains_save(chains, "run", 0, &error);
    limit_file_size(limit);
    ASSERT_FAILS(status, BMC_ERROR_IO, "cannot write 'run'");
    ASSERT_REFUSED(bmc_chains_save(chains, "run", 8, &error), "flags");
    ASSERT_REFUSED(bmc_chains_save(chains, NULL, 0, &error), "path is NULL");
    ASSERT_REFUSED(bmc_chains_save_memory(chains, 8, bytes, &length, &error), "too small");
    EXPECT(length > 1000 && sweep_scratch(0) == 1);
    ASSERT_FILE_IS("run", "old");
    ASSERT_FAILS(bmc_chains_load(chains, "run", 0, &error), BMC_ERROR_FORMAT, "not a checkpoint");
    ASSERT_FAILS(bmc_chains_load(chains, "none", 0, &error), BMC_ERROR_IO, "cannot read 'none'");
    ASSERT_REFUSED(bmc_chains_load_memory(chains, -1, bytes, 0, &error), "-1 bytes");
    bmc_chains_destroy(chains);
}
END_TEST

/* Every later release has to load it. */
START_TEST(the_file_of_version_1_loads)
{
    static const struct {
        int64_t particles;
        double mean;
    } known[] = {{10, 7.45}, {13, 12.95}};
    bmc_chains *chains = make_chains(2, 1, NULL, 0);
    ASSERT_OK(bmc_chains_load(chains, getenv("BMC_CHAINS_FIXTURE"), 0, &error));
    EXPECT(bmc_chains_warm_up_trials(chains) == 2000 && bmc_chains_trials(chains) == 200);
    for (int32_t i = 0; i < 2; i++) {
        bmc_sampler *sampler = bmc_chains_sampler(chains, i);
        EXPECT_EQUAL(value_of(sampler, BMC_OBSERVABLE_N), known[i].particles);
        EXPECT_NEAR(estimate_of(sampler, BMC_OBSERVABLE_N).mean, known[i].mean, 1e-12);
        bmc_sampler_run(sampler, 1000, &error);
        ASSERT_OK(bmc_sampler_verify(sampler, &error));
    }
    bmc_chains_destroy(chains);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_loop_test(cases, a_split_run_equals_an_unbroken_one, 0, 2);
    tcase_add_test(cases, each_member_is_a_whole_checkpoint);
    tcase_add_test(cases, the_number_of_chains_has_to_match);
    tcase_add_loop_test(cases, a_failed_load_changes_no_chain, 0, 8);
    tcase_add_test(cases, other_parameters_name_the_chain_and_can_be_taken_over);
    tcase_add_test(cases, a_failed_save_keeps_the_old_file);
    tcase_add_test(cases, the_file_of_version_1_loads);
}
