/* Reporting failures. */
#ifndef BMCI_ERROR_H
#define BMCI_ERROR_H

#include <bmc/core.h>
#include <stddef.h>

#define BMCI_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Fills in `error`, unless it is NULL or already set. */
__attribute__((cold))
BMCI_PRINTF(3) void bmci_record(bmc_error *error, bmc_status status, const char *format, ...);

/* Records a failure and evaluates to `status`. A macro, so that analysers see the value. */
#define bmci_fail(error, status, ...) (bmci_record(error, status, __VA_ARGS__), (status))

#define bmci_out_of_memory(error, what)                                                            \
    bmci_fail(error, BMC_ERROR_MEMORY, "out of memory for %s", what)

/* Turns the nonzero status of a callback into the library's, naming it as `role 'name'`. */
__attribute__((cold)) bmc_status bmci_blame(bmc_error *error, bmc_status status, const char *role,
                                            const char *name);

static inline bmc_status bmci_status(const bmc_error *error)
{
    return error ? error->status : BMC_OK;
}

/* Returns from the calling function unless `call` gives BMC_OK. */
#define BMCI_TRY(call)                                                                             \
    do {                                                                                           \
        const bmc_status tried = (call);                                                           \
        if (__builtin_expect(tried != BMC_OK, 0))                                                  \
            return tried;                                                                          \
    } while (0)

/* Returns BMC_ERROR_ARGUMENT from the calling function unless `condition` holds. */
#define BMCI_REQUIRE(condition, error, ...)                                                        \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return bmci_fail(error, BMC_ERROR_ARGUMENT, __VA_ARGS__);                              \
    } while (0)

#define BMCI_NOT_NULL(pointer, error)                                                              \
    BMCI_REQUIRE(pointer, error, "%s: %s is NULL", __func__, #pointer)

/* Opens a public function: passes on an earlier failure, and refuses a NULL handle. */
#define BMCI_ENTER(handle, error)                                                                  \
    do {                                                                                           \
        BMCI_TRY(bmci_status(error));                                                              \
        BMCI_NOT_NULL(handle, error);                                                              \
    } while (0)

/* Opens a public constructor, whose output is NULL until it succeeds. */
#define BMCI_ENTER_CREATE(output, error)                                                           \
    do {                                                                                           \
        if (output)                                                                                \
            *(output) = NULL;                                                                      \
        BMCI_ENTER(output, error);                                                                 \
    } while (0)

#endif
