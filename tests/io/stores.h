/* Stores and texts for the tests of XYZ. */
#ifndef TESTS_IO_STORES_H
#define TESTS_IO_STORES_H

#include "support/files.h"
#include "support/fixture.h"

#define CUBE "Lattice=\"10 0 0 0 10 0 0 0 10\" "
#define COLUMNS "Properties=species:S:1:pos:R:3"

/* Species "a" and "b" in a cube of side 10, with one particle that a failed read has to leave. */
static inline bmc_store *make_occupied_cube(int32_t dimension, const char *attribute)
{
    bmc_store *store = make_cube(dimension, 10, 2, 1);
    if (attribute)
        add_uniform_attribute(store, attribute);
    put(store, 1, 7, 0);
    return store;
}

static inline bmc_status read_text(bmc_store *store, const char *text, const char *elements)
{
    const bmc_xyz_options options = {.size = sizeof options, .elements = elements};
    return bmc_xyz_read_memory(store, (int64_t)strlen(text), text, BMC_XYZ_LAST, &options, &error);
}

/* The store as a frame, for the caller to free. */
static inline char *text_of(const bmc_store *store, const char *elements)
{
    const bmc_xyz_options options = {.size = sizeof options, .elements = elements};
    int64_t length = 0;
    ASSERT_OK(bmc_xyz_write_memory(store, &options, 0, NULL, &length, &error));
    char *text = malloc(length + 1);
    ASSERT_OK(bmc_xyz_write_memory(store, &options, length + 1, text, NULL, &error));
    return text;
}

/* Fails the test unless two stores hold the same bits in the same order. */
static inline void expect_same_particles(const bmc_store *a, const bmc_store *b)
{
    const int64_t count = bmc_store_count(a, BMC_ALL);
    EXPECT_EQUAL(bmc_store_count(b, BMC_ALL), count);
    bmc_id *ids = calloc(2 * count + 1, sizeof *ids);
    EXPECT(ids);
    ASSERT_OK(bmc_store_get_particles(a, count, NULL, NULL, NULL, ids, &error));
    ASSERT_OK(bmc_store_get_particles(b, count, NULL, NULL, NULL, ids + count, &error));
    for (int64_t i = 0; i < count; i++) {
        const bmc_particle *p = bmc_store_find(a, ids[i]), *q = bmc_store_find(b, ids[count + i]);
        EXPECT(p->species == q->species);
        for (int32_t k = 0; k < BMC_MAX_DIMENSION + bmc_store_attribute_width(a); k++) {
            const double x = k < 4 ? p->position[k] : p->attributes[k - 4];
            const double y = k < 4 ? q->position[k] : q->attributes[k - 4];
            EXPECT(x == y && !signbit(x) == !signbit(y));
        }
    }
    free(ids);
}

#endif
