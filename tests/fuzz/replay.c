/* Runs a fuzz target without libFuzzer: on each file of $FUZZ_CORPUS, cut short and with bytes
 * changed. Check reports a crash as a failure. */
#include "fuzz.h"
#include "support/files.h"

#include <glob.h>

enum {
    VARIANTS = 60
};

/* An exact fit, so that the sanitizer sees a read past the end. */
static void run_variant(const char *bytes, size_t size, size_t place, int change)
{
    uint8_t *copy = malloc(size ? size : 1);
    FUZZ_ASSERT(copy);
    memcpy(copy, bytes, size);
    if (place < size)
        copy[place] ^= (uint8_t)change;
    LLVMFuzzerTestOneInput(copy, size);
    free(copy);
}

START_TEST(corpus_and_its_neighbours_keep_the_promises)
{
    char pattern[4096];
    glob_t found;
    bmc_rng *rng;
    ck_assert_ptr_nonnull(getenv("FUZZ_CORPUS"));
    snprintf(pattern, sizeof pattern, "%s/*", getenv("FUZZ_CORPUS"));
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    ASSERT_OK(bmc_rng_create(1, 0, &rng, &error));
    for (size_t i = 0; i < found.gl_pathc; i++) {
        size_t size = 0;
        char *bytes = read_file(found.gl_pathv[i], &size);
        run_variant(bytes, size, 0, 0);
        for (int variant = 0; variant < VARIANTS; variant++) {
            const size_t place = (size_t)(bmc_rng_uniform(rng) * (double)size);
            run_variant(bytes, place, 0, 0);
            run_variant(bytes, size, place, 1 << variant % 8);
        }
        free(bytes);
    }
    bmc_rng_destroy(rng);
    globfree(&found);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, corpus_and_its_neighbours_keep_the_promises);
}
