#include "support/fixture.h"

#include <Random123/philox.h>

enum {
    DRAWS = 100000
};

/* Random123's known answer for Philox4x64-10 with a zero counter and a zero key. */
START_TEST(first_block_is_philox)
{
    const uint64_t words[] = {0x16554d9eca36314c, 0xdb20fe9d672d0fdc, 0xd7e772cee186176b,
                              0x7e68b68aec7ba23b};
    bmc_rng *rng;
    ASSERT_OK(bmc_rng_create(0, 0, &rng, &error));
    for (int i = 0; i < 4; i++)
        ck_assert(bmc_rng_uniform(rng) == ((double)(words[i] >> 12) + 0.5) * 0x1p-52);
    bmc_rng_destroy(rng);
}
END_TEST

START_TEST(the_key_is_seed_and_stream_and_blocks_follow_in_order)
{
    const philox4x64_key_t key = {{0xfedcba9876543210, 77}};
    bmc_rng *rng;
    ASSERT_OK(bmc_rng_create(key.v[0], key.v[1], &rng, &error));
    for (uint64_t block = 0; block < 1000; block++) {
        const philox4x64_ctr_t words = philox4x64((philox4x64_ctr_t){{block}}, key);
        for (int i = 0; i < 4; i++)
            EXPECT_EQUAL(bmc_rng_uniform(rng), ((double)(words.v[i] >> 12) + 0.5) * 0x1p-52);
    }
    bmc_rng_destroy(rng);
}
END_TEST

START_TEST(indices_are_uniform)
{
    bmc_rng *rng = make_rng(0);
    int counts[7] = {0};
    for (int i = 0; i < DRAWS; i++) {
        const int64_t index = bmc_rng_index(rng, 7);
        EXPECT(index >= 0 && index < 7);
        counts[index]++;
    }
    for (int i = 0; i < 7; i++)
        EXPECT_NEAR(counts[i], DRAWS / 7.0, 4 * sqrt(DRAWS * 6 / 49.0));
    bmc_rng_destroy(rng);
}
END_TEST

START_TEST(normal_numbers_have_the_right_moments)
{
    bmc_rng *rng = make_rng(0);
    double first = 0, second = 0, fourth = 0;
    for (int i = 0; i < DRAWS; i++) {
        const double x = bmc_rng_normal(rng);
        first += x / DRAWS;
        second += x * x / DRAWS;
        fourth += x * x * x * x / DRAWS;
    }
    EXPECT_NEAR(first, 0, 4 * sqrt(1.0 / DRAWS));
    EXPECT_NEAR(second, 1, 4 * sqrt(2.0 / DRAWS));
    EXPECT_NEAR(fourth, 3, 4 * sqrt(96.0 / DRAWS));
    bmc_rng_destroy(rng);
}
END_TEST

START_TEST(directions_are_uniform_on_the_sphere)
{
    const int d = _i;
    bmc_rng *rng = make_rng(0);
    double first[6] = {0}, fourth[6] = {0}, vector[6];
    for (int i = 0; i < DRAWS; i++) {
        bmc_rng_direction(rng, d, vector);
        double length2 = 0;
        for (int axis = 0; axis < d; axis++) {
            const double x = vector[axis];
            length2 += x * x;
            first[axis] += x / DRAWS;
            fourth[axis] += x * x * x * x / DRAWS;
        }
        EXPECT_NEAR(length2, 1, 1e-14);
    }
    const double mean4 = 3.0 / (d * (d + 2)), mean8 = mean4 * 35 / ((d + 4) * (d + 6));
    for (int axis = 0; axis < d; axis++) {
        EXPECT_NEAR(first[axis], 0, 4 * sqrt(1.0 / d / DRAWS));
        EXPECT_NEAR(fourth[axis], mean4, 1e-9 + 4 * sqrt((mean8 - mean4 * mean4) / DRAWS));
    }
    bmc_rng_destroy(rng);
}
END_TEST

static double next_in_list(void *data)
{
    return *(*(const double **)data)++;
}

START_TEST(a_hosts_numbers_are_taken_one_at_a_time)
{
    const double list[] = {0.25, 0, 1 - 0x1p-53, 0}, *next = list;
    const bmc_rng_vtable vtable = {.size = sizeof vtable, .uniform = next_in_list};
    bmc_rng *rng;
    ASSERT_OK(bmc_rng_create_custom(&vtable, &next, &rng, &error));
    EXPECT(next == list);
    EXPECT(bmc_rng_uniform(rng) == 0.25 && next == list + 1);
    EXPECT(bmc_rng_uniform(rng) > 0);
    EXPECT_EQUAL(bmc_rng_index(rng, 1000003), 1000002);
    EXPECT_EQUAL(bmc_rng_index(rng, 1000003), 0);
    bmc_rng_destroy(rng);
    ASSERT_REFUSED(
        bmc_rng_create_custom(&(bmc_rng_vtable){.size = sizeof vtable}, NULL, &rng, &error),
        "uniform");
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, first_block_is_philox);
    tcase_add_test(cases, the_key_is_seed_and_stream_and_blocks_follow_in_order);
    tcase_add_test(cases, indices_are_uniform);
    tcase_add_test(cases, normal_numbers_have_the_right_moments);
    tcase_add_loop_test(cases, directions_are_uniform_on_the_sphere, 1, 7);
    tcase_add_test(cases, a_hosts_numbers_are_taken_one_at_a_time);
}
