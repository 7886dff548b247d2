/* Checkpoints as bytes, for tests that compare them or take them apart as docs/checkpoints.md
 * describes. */
#ifndef TESTS_CHECKPOINTS_H
#define TESTS_CHECKPOINTS_H

#include "io/mixture.h"
#include "io/words.h"
#include "support/files.h"
#include "support/fixture.h"

typedef struct {
    unsigned char *bytes;
    int64_t length;
} image;

static inline image image_of(bmc_sampler *sampler)
{
    image saved = {0};
    ASSERT_OK(bmc_sampler_save_memory(sampler, 0, NULL, &saved.length, &error));
    saved.bytes = calloc(saved.length + 64, 1);
    EXPECT(saved.bytes);
    ASSERT_OK(bmc_sampler_save_memory(sampler, saved.length, saved.bytes, &saved.length, &error));
    return saved;
}

static inline bmc_status load_image(bmc_sampler *sampler, image saved)
{
    return bmc_sampler_load_memory(sampler, saved.length, saved.bytes, 0, &error);
}

/* Where a section's tag stands, in words. */
static inline int64_t find_section(image saved, const char *tag)
{
    int64_t place = 3;
    while (strncmp((const char *)saved.bytes + 8 * place, tag, 8) != 0) {
        place += 2 + (int64_t)get_word(saved.bytes, place + 1);
        EXPECT(8 * place + 8 < saved.length);
    }
    return place;
}

/* Compares what a user can see, and then all that a checkpoint holds. */
static inline void assert_same_samplers(bmc_sampler *a, bmc_sampler *b)
{
    const bmc_store *stores[] = {bmc_sampler_store(a), bmc_sampler_store(b)};
    EXPECT_EQUAL(bmc_store_count(stores[0], BMC_ALL), bmc_store_count(stores[1], BMC_ALL));
    for (int64_t i = 0; i < bmc_store_count(stores[0], BMC_ALL); i++) {
        const bmc_particle *p = bmc_store_particle(stores[0], BMC_ALL, i);
        const bmc_particle *q = bmc_store_particle(stores[1], BMC_ALL, i);
        EXPECT(p->id == q->id && p->species == q->species);
        for (int axis = 0; axis < BMC_MAX_DIMENSION; axis++)
            EXPECT_EQUAL(p->position[axis], q->position[axis]);
    }
    EXPECT(value_of(a, BMC_OBSERVABLE_ACTION) == value_of(b, BMC_OBSERVABLE_ACTION));
    EXPECT_EQUAL(counts_of(a, BMC_ALL, BMC_ALL).accepted, counts_of(b, BMC_ALL, BMC_ALL).accepted);
    if (bmc_series_row_count(bmc_sampler_series(a)) > 0)
        EXPECT_EQUAL(estimate_of(a, BMC_OBSERVABLE_ACTION).mean,
                     estimate_of(b, BMC_OBSERVABLE_ACTION).mean);
    const image first = image_of(a), second = image_of(b);
    EXPECT(first.length == second.length && memcmp(first.bytes, second.bytes, first.length) == 0);
    free(first.bytes);
    free(second.bytes);
}

/* Builds the small mixture, and takes it `trials` into production. */
static inline void start_small(mixture *m, tweak other, int64_t trials)
{
    ASSERT_OK(build_mixture(m, small_mixture(other), &error));
    ASSERT_OK(add_droplet(m, 30, &error));
    ASSERT_OK(bmc_sampler_warm_up(m->sampler, 300, &error));
    ASSERT_OK(bmc_sampler_run(m->sampler, trials, &error));
    m->diary[0] = trials;
}

#endif
