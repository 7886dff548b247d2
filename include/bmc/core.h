/** @file
 *  @defgroup core Conventions and errors
 *  The rules that every other header follows.
 *
 *  - **Arguments** come in one order: the handle, inputs, outputs, then the error. An output that
 *    is an index or an id may be NULL. Indices start at 0.
 *  - **Errors.** A fallible call returns a ::bmc_status and fills in its ::bmc_error, which may be
 *    NULL. A call that is handed an error that is already set does nothing and returns that
 *    status, so a run of calls needs one check at its end; with NULL for the error, check each. Any
 *    fallible call can give ::BMC_ERROR_ARGUMENT or ::BMC_ERROR_MEMORY; a declaration names its
 *    other errors. A failed call leaves every handle usable, and a failed `create` leaves NULL in
 *    its output.
 *  - **Ownership.** Destroy what you create, once, in any order; `destroy` takes NULL. The library
 *    copies arrays, strings, options and vtables, and keeps its own reference to handles. A pointer
 *    that a function *returns* is borrowed from its argument. User `data` passes to the library
 *    with its vtable, whose `destroy` is called exactly once, even if the call fails.
 *  - **Structs** that begin with `size` need it set to their `sizeof`, as inputs and as outputs.
 *    They grow only at the end, and members left at zero take their defaults. Only
 *    ::bmc_toy_options has a call for that instead.
 *  - **Callbacks** that compute one number return it, and fail by returning NaN. The others return
 *    a status. Either way the call in progress ends with ::BMC_ERROR_CALLBACK and the callback's
 *    name, and the state stays whole. A callback that fills in its `error`, by bmc_error_set() or
 *    by handing it on, passes up that status and message instead.
 *  - **Queries** that return a value take constant time unless they say otherwise. A NULL handle
 *    or an index out of range gives 0, NULL or NaN, or -1 for an index, so they too may follow a
 *    failed call. Only draws, and calls that take a particle, view, trial or archive, need theirs.
 *  - **Buffers** come with a `capacity`. Too little gives ::BMC_ERROR_ARGUMENT, and an output for
 *    the count or length that is needed is set all the same.
 *  - **Names** in vtables may be NULL unless they say otherwise. Messages use them, and a
 *    checkpoint loads only where they match.
 *  - **Units.** Lengths are in any one unit. An action is an energy over kT, without dimension.
 *  - **Threads.** There is no global state. A store and all that is built on it belong to one
 *    thread at a time. Potentials, regions and priors never change, so threads may share them.
 */
#ifndef BMC_CORE_H
#define BMC_CORE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup core
 *  @{ */

#ifndef BMC_API
#if defined(__GNUC__)
/** Marks an exported function. */
#define BMC_API __attribute__((visibility("default")))
#else
#define BMC_API
#endif
#endif

/** The outcome of a fallible call: one of the numbers below, which never change. */
typedef int32_t bmc_status;

/** Values of ::bmc_status. */
enum {
    BMC_OK = 0,              /**< Success. */
    BMC_STOP = 1,            /**< A callback asked to stop. No failure: the error stays clear. */
    BMC_ERROR_ARGUMENT = 2,  /**< An argument is NULL, out of range or does not fit the others. */
    BMC_ERROR_MEMORY = 3,    /**< An allocation failed. */
    BMC_ERROR_STALE = 4,     /**< The id is of a particle that no longer exists. */
    BMC_ERROR_LIMIT = 5,     /**< A stated limit was reached. */
    BMC_ERROR_CALLBACK = 6,  /**< A callback failed, or gave a value that cannot be right. */
    BMC_ERROR_STATE = 7,     /**< The call is not possible at this point. */
    BMC_ERROR_IO = 8,        /**< The operating system refused a read or a write. */
    BMC_ERROR_FORMAT = 9,    /**< A file is not of the expected format, or is ambiguous. */
    BMC_ERROR_CORRUPT = 10,  /**< Stored data is truncated or damaged. */
    BMC_ERROR_VERSION = 11,  /**< Stored data or a struct comes from a newer release. */
    BMC_ERROR_MISMATCH = 12, /**< Stored data belongs to a different system or other parameters. */
    BMC_ERROR_CHECK = 13     /**< A consistency check found a fault. */
};

/** Limits that are part of the binary interface. */
enum {
    BMC_MAX_DIMENSION = 4, /**< Length of every position and separation; unused axes hold 0. */
    BMC_MESSAGE_SIZE = 508 /**< Bytes in an error's message, the final NUL included. */
};

/** The first failure of a run of calls. Start it as `bmc_error error = {0};`.
 *  Its layout is fixed. */
typedef struct bmc_error {
    bmc_status status;              /**< ::BMC_OK until a call fails. */
    char message[BMC_MESSAGE_SIZE]; /**< The cause and the offending value, ended by NUL. */
} bmc_error;

/** Records a failure, unless `error` is NULL or already holds one. For use in callbacks.
 *  @return `status`. */
BMC_API bmc_status bmc_error_set(bmc_error *error, bmc_status status, const char *message);

/** Forgets a failure, so that calls given `error` work again. Takes NULL. */
BMC_API void bmc_error_clear(bmc_error *error);

/** The name of a status, such as "BMC_ERROR_LIMIT". The string is static. */
BMC_API const char *bmc_status_name(bmc_status status);

/** The library's version, as "major.minor.patch". The string is static. */
BMC_API const char *bmc_version(void);

/** The vector kernels that new handles will use: "avx2" or "portable". The environment variable
 *  `BMC_KERNEL=portable` forces the latter. The string is static. */
BMC_API const char *bmc_kernel(void);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
