#include "core/base.h"

#include <sys/mman.h>

/* Far above any real struct, so that a `size` left uninitialised is likely to be caught. */
enum {
    LARGEST_STRUCT = 4096
};

/* Processors fetch lines of 64 bytes in pairs, or have lines of 128. A gap would hide overruns from
 * AddressSanitizer. */
#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__)
static const size_t gap = 0;
#else
static const size_t gap = 128;
#endif

const char *bmc_version(void)
{
    return BMC_VERSION;
}

bool bmci_use_avx2(void)
{
#if BMCI_HAVE_AVX2
    const char *wanted = getenv("BMC_KERNEL");
    if (wanted && strcmp(wanted, "portable") == 0)
        return false;
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
           __builtin_cpu_supports("bmi2");
#else
    return false;
#endif
}

const char *bmc_kernel(void)
{
    return bmci_use_avx2() ? "avx2" : "portable";
}

/* The bytes to ask for, which are never 0; or 0 if they overflow. */
static size_t with_gap(size_t count, size_t item_size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, item_size, &bytes) ||
        __builtin_add_overflow(bytes, gap, &bytes))
        return 0;
    return BMCI_MAX(bytes, 1);
}

void *bmci_calloc(size_t count, size_t item_size)
{
    const size_t bytes = with_gap(count, item_size);
    return bytes ? calloc(1, bytes) : NULL;
}

bmc_status bmci_resize(void *array, int64_t count, size_t item_size, bmc_error *error)
{
    const size_t bytes = count < 0 ? 0 : with_gap((size_t)count, item_size);
    void *items = NULL;
    memcpy(&items, array, sizeof items);
    if (!bytes || !(items = realloc(items, bytes)))
        return bmci_fail(error, BMC_ERROR_MEMORY,
                         "out of memory for %" PRId64 " items of %zu bytes", count, item_size);
    memcpy(array, &items, sizeof items);
    return BMC_OK;
}

bmc_status bmci_grow(void *array, int64_t *capacity, int64_t count, size_t item_size,
                     bmc_error *error)
{
    const int64_t wanted = BMCI_MAX(count, 2 * *capacity);
    BMCI_TRY(bmci_resize(array, wanted, item_size, error));
    *capacity = wanted;
    return BMC_OK;
}

static void *allocate_table(size_t bytes)
{
    const size_t huge_page = (size_t)2 << 20;
    const size_t alignment = bytes >= huge_page ? huge_page : 128;
    const size_t whole = (bytes / alignment + 1) * alignment;
    void *table = aligned_alloc(alignment, whole);
#ifdef MADV_HUGEPAGE
    if (table && alignment == huge_page)
        madvise(table, whole, MADV_HUGEPAGE);
#endif
    return table;
}

bmc_status bmci_extend_table(void *array, int64_t kept, int64_t count, size_t item_size,
                             bmc_error *error)
{
    unsigned char *old = NULL, *table = allocate_table(count * item_size);
    if (!table)
        return bmci_fail(error, BMC_ERROR_MEMORY, "out of memory for a table of %zu bytes",
                         count * item_size);
    memcpy(&old, array, sizeof old);
    if (kept)
        memcpy(table, old, kept * item_size);
    free(old);
    memset(table + kept * item_size, 0, (count - kept) * item_size);
    memcpy(array, &table, sizeof table);
    return BMC_OK;
}

void *bmci_duplicate(const void *value, size_t size)
{
    void *copy = malloc(size + gap);
    return copy ? memcpy(copy, value, size) : NULL;
}

bmc_status bmci_copy_name(const char *name, char **copy, bmc_error *error)
{
    const char *text = name ? name : "unnamed";
    *copy = bmci_duplicate(text, strlen(text) + 1);
    return *copy ? BMC_OK : bmci_out_of_memory(error, "a name");
}

static bmc_status read_size(const void *theirs, const char *what, uint64_t *size, bmc_error *error)
{
    BMCI_REQUIRE(theirs, error, "%s is NULL", what);
    memcpy(size, theirs, sizeof *size);
    BMCI_REQUIRE(*size >= sizeof *size && *size <= LARGEST_STRUCT && *size % 4 == 0, error,
                 "%s has size %" PRIu64 ": set its first member to the sizeof its struct", what,
                 *size);
    return BMC_OK;
}

bmc_status bmci_copy_in(void *ours, size_t size, const void *theirs, const char *what,
                        bmc_error *error)
{
    const bmc_status earlier = bmci_status(error);
    uint64_t their_size = 0;
    memset(ours, 0, size);
    const bmc_status status = read_size(theirs, what, &their_size, error);
    if (status != BMC_OK)
        return earlier ? earlier : status;
    memcpy(ours, theirs, BMCI_MIN(size, their_size));
    BMCI_TRY(earlier);
    for (size_t i = size; i < their_size; i++)
        if (((const unsigned char *)theirs)[i] != 0)
            return bmci_fail(error, BMC_ERROR_VERSION,
                             "%s sets members that libbmc " BMC_VERSION " does not have", what);
    return BMC_OK;
}

bmc_status bmci_copy_out(void *theirs, const void *ours, size_t size, const char *what,
                         bmc_error *error)
{
    uint64_t their_size = 0;
    BMCI_TRY(read_size(theirs, what, &their_size, error));
    memset(theirs, 0, their_size);
    memcpy(theirs, ours, BMCI_MIN(size, their_size));
    memcpy(theirs, &their_size, sizeof their_size);
    return BMC_OK;
}
