#include "support/support.h"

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

void test_cases(TCase *cases)
{
    tcase_add_test(cases, first_block_is_philox);
}
