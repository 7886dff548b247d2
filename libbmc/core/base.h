/* What every handle needs: reference counts, growing arrays, and structs that carry their size. */
#ifndef BMCI_BASE_H
#define BMCI_BASE_H

#include "core/error.h"

#include <inttypes.h>
#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Forced inlining makes instrumented builds take minutes, and gains them nothing. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || !defined(__OPTIMIZE__)
#define BMCI_INSTRUMENTED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define BMCI_INSTRUMENTED
#endif
#endif

#ifdef BMCI_INSTRUMENTED
#define BMCI_INLINE static inline
#define BMCI_FLATTEN
#else
#define BMCI_INLINE static inline __attribute__((always_inline))
#define BMCI_FLATTEN __attribute__((flatten))
#endif
#define BMCI_NOINLINE __attribute__((noinline))
#define BMCI_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define BMCI_MIN(a, b) ((a) < (b) ? (a) : (b))
#define BMCI_MAX(a, b) ((a) > (b) ? (a) : (b))

#if defined(__x86_64__)
#define BMCI_HAVE_AVX2 1
#else
#define BMCI_HAVE_AVX2 0
#endif

/* Whether new handles should take the AVX2 kernels. */
bool bmci_use_avx2(void);

/* References beyond the first, so that a zeroed handle has one owner. */
typedef atomic_int bmci_references;

static inline void bmci_retain(bmci_references *references)
{
    atomic_fetch_add(references, 1);
}

/* True when the last reference has gone. */
static inline bool bmci_release(bmci_references *references)
{
    return atomic_fetch_sub(references, 1) == 0;
}

/* As calloc(). This, bmci_resize() and bmci_duplicate() leave a gap after each block, so that
 * chains on different threads share no cache line. Whatever a trial touches has to come from one of
 * them, or from bmci_extend_table(). */
void *bmci_calloc(size_t count, size_t item_size);

/* Reallocates the array that `array` points to, which is left as it was on failure. */
bmc_status bmci_resize(void *array, int64_t count, size_t item_size, bmc_error *error);
#define BMCI_RESIZE(array, count, error)                                                           \
    bmci_resize(&(array), count, sizeof(__typeof__(*(array))), error)

/* Makes room for `count` items, at least doubling `capacity` if it has to grow. */
bmc_status bmci_grow(void *array, int64_t *capacity, int64_t count, size_t item_size,
                     bmc_error *error);
#define BMCI_RESERVE(array, capacity, count, error)                                                \
    (BMCI_UNLIKELY((count) > (capacity))                                                           \
         ? bmci_grow(&(array), &(capacity), count, sizeof(__typeof__(*(array))), error)            \
         : BMC_OK)

/* Moves a table of `kept` items to room for `count`, aligned to a cache line, and zeroes the rest.
 * Large tables ask for huge pages, since they are read at random. */
bmc_status bmci_extend_table(void *array, int64_t kept, int64_t count, size_t item_size,
                             bmc_error *error);

/* Copies a name to the heap; NULL becomes "unnamed". */
bmc_status bmci_copy_name(const char *name, char **copy, bmc_error *error);

/* Copies a caller's struct of any release into ours, and zeroes what it lacks. It copies even when
 * `error` is already set, so that a vtable's destructor can still be called. */
bmc_status bmci_copy_in(void *ours, size_t size, const void *theirs, const char *what,
                        bmc_error *error);
#define BMCI_COPY_IN(ours, theirs, error) bmci_copy_in(ours, sizeof *(ours), theirs, #theirs, error)

/* Fills in as much of a caller's struct as it has room for, and keeps its `size`. */
bmc_status bmci_copy_out(void *theirs, const void *ours, size_t size, const char *what,
                         bmc_error *error);
#define BMCI_COPY_OUT(theirs, ours, error)                                                         \
    bmci_copy_out(theirs, ours, sizeof *(ours), #theirs, error)

/* Frees a caller's data if the call that was to take it over has failed. Gives `status`. */
static inline bmc_status bmci_adopted(bmc_status status, void (*destroy)(void *), void *data)
{
    if (status != BMC_OK && destroy)
        destroy(data);
    return status;
}

/* A copy of a small struct on the heap, or NULL. */
void *bmci_duplicate(const void *value, size_t size);

static inline bool bmci_is_positive(double value)
{
    return value > 0 && value < INFINITY;
}

/* The volume of the unit ball in 1 to 4 dimensions. */
static inline double bmci_unit_ball(int32_t dimension)
{
    const double volumes[] = {2, M_PI, 4 * M_PI / 3, M_PI * M_PI / 2};
    return volumes[dimension - 1];
}

#endif
