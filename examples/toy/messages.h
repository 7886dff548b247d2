/* What the program says on standard error, and how it ends. */
#ifndef TOY_MESSAGES_H
#define TOY_MESSAGES_H

#include <bmc/core.h>
#include <stdbool.h>

enum {
    EXIT_RUN_FAILED = 1,
    EXIT_BAD_VALUE = 2
};

#define PRINTF_LIKE __attribute__((format(printf, 1, 2)))

/* Prints an error. Gives false, for the caller to return. */
PRINTF_LIKE bool complain(const char *format, ...);

/* Whether `error` is clear. If not, prints its message as the fault of an option. */
bool succeeded(const char *option, const bmc_error *error);

PRINTF_LIKE void warn(const char *format, ...);

#endif
