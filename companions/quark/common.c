#include "common.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    CACHE_LINE = 64
};

void bmci_quark_record(bmc_error *error, bmc_status status, const char *format, ...)
{
    char message[BMC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bmc_error_set(error, status, message);
}

void *bmci_quark_allocate(int64_t count, size_t item_size)
{
    const size_t bytes = ((size_t)count * item_size / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
}
