/* Any bytes either load, and then survive a round trip, or give a message and change nothing. */
#include "fuzz.h"

#include <bmc/bmc.h>
#include <string.h>
#include <unistd.h>

static bmc_store *make_store(int32_t dimension, const double *sides, int with_attributes)
{
    bmc_error error = {0};
    bmc_store *store = NULL;
    bmc_prior *size = NULL, *direction = NULL;
    if (bmc_store_create(dimension, sides, &store, NULL) != BMC_OK)
        return NULL;
    bmc_store_add_species(store, "I", 1, 1, NULL, &error);
    bmc_store_add_species(store, "A", -1, 1, NULL, &error);
    if (with_attributes) {
        bmc_prior_create_size(0.1, 1, 0, &size, &error);
        bmc_prior_create_unit_vector(2, &direction, &error);
        bmc_store_add_attribute(store, "rho", size, NULL, &error);
        bmc_store_add_attribute(store, "u v", direction, NULL, &error);
    }
    bmc_store_insert(store, 1, (double[4]){0}, (double[]){0.5, 1, 0}, NULL, &error);
    bmc_prior_destroy(size);
    bmc_prior_destroy(direction);
    FUZZ_ASSERT(error.status == BMC_OK);
    return store;
}

static char *as_text(const bmc_store *store)
{
    /* Every particle's line here is shorter than 256 bytes. */
    const int64_t capacity = 512 + 256 * bmc_store_count(store, BMC_ALL);
    char *text = malloc(capacity);
    FUZZ_ASSERT(text && bmc_xyz_write_memory(store, NULL, capacity, text, NULL, NULL) == BMC_OK);
    return text;
}

static void try_store(bmc_store *store, const uint8_t *data, size_t size, int64_t frame,
                      const bmc_xyz_options *options)
{
    if (!store)
        return;
    bmc_error error = {0};
    char *before = as_text(store);
    const bmc_status status =
        bmc_xyz_read_memory(store, (int64_t)size, (const char *)data, frame, options, &error);
    FUZZ_ASSERT(status == error.status);
    if (status == BMC_OK) {
        free(before);
        before = as_text(store);
        bmc_xyz_read_memory(store, (int64_t)strlen(before), before, 0, NULL, &error);
        FUZZ_ASSERT(error.status == BMC_OK);
    } else {
        FUZZ_ASSERT(status != BMC_ERROR_MEMORY && *error.message && !strchr(error.message, '\n'));
    }
    char *after = as_text(store);
    FUZZ_ASSERT(strcmp(before, after) == 0);
    free(before);
    free(after);
    bmc_store_destroy(store);
}

static bmc_status describe(const uint8_t *data, size_t size, bmc_xyz_info *info)
{
    static FILE *scratch;
    char path[32];
    scratch = scratch ? scratch : tmpfile();
    FUZZ_ASSERT(scratch && pwrite(fileno(scratch), data, size, 0) == (ssize_t)size);
    FUZZ_ASSERT(ftruncate(fileno(scratch), (off_t)size) == 0);
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(scratch));
    return bmc_xyz_describe(path, BMC_XYZ_LAST, info, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bmc_xyz_options options = {.size = sizeof options, .elements = "H,D He"};
    bmc_xyz_info info = {.size = sizeof info};
    FUZZ_ASSERT(bmc_rng_create(1, 0, &options.rng, NULL) == BMC_OK);

    /* One store is made to fit the file, and the others meet it by chance. */
    if (describe(data, size, &info) == BMC_OK) {
        FUZZ_ASSERT(info.frames > 0 && info.dimension >= 0 && info.dimension <= 4);
        for (int axis = 0; axis < BMC_MAX_DIMENSION; axis++)
            info.sides[axis] = info.sides[axis] > 0 ? info.sides[axis] : 10;
        try_store(make_store(info.dimension ? (int32_t)info.dimension : 3, info.sides, 1), data,
                  size, BMC_XYZ_LAST, &options);
    }
    const double sides[] = {10, 10, 10, 5.5};
    try_store(make_store(1 + (int32_t)(size % 4), sides, 0), data, size, 0, &options);
    try_store(make_store(4, sides, 1), data, size, size % 3 ? BMC_XYZ_LAST : 1, NULL);
    bmc_rng_destroy(options.rng);
    return 0;
}
