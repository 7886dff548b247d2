/* Parameters in a checkpoint. A cursor that writes saves them, and one that reads compares them. A
 * difference gives BMC_ERROR_MISMATCH, with both values and the name that `format` makes. */
#ifndef BMCI_PARAMETERS_H
#define BMCI_PARAMETERS_H

#include "io/sections.h"

/* Two values match if they differ by at most `relative` times the larger, or by `absolute`. */
typedef struct {
    double relative, absolute;
} bmci_leeway;

static inline bool bmci_is_loading(const bmci_cursor *cursor)
{
    return bmc_archive_is_loading(&cursor->archive);
}

/* Gives the saved value if it matches, and else `value`. */
BMCI_PRINTF(4)
double bmci_match_real(bmci_cursor *cursor, double value, bmci_leeway allowed, const char *format,
                       ...);
BMCI_PRINTF(3) void bmci_match_integer(bmci_cursor *cursor, int64_t value, const char *format, ...);
BMCI_PRINTF(3) void bmci_match_text(bmci_cursor *cursor, const char *text, const char *format, ...);

void bmci_mismatch(const bmci_cursor *cursor, const char *saved, const char *now, const char *what);

/* These two save a value, or give the saved one in its place. */
int64_t bmci_carry_integer(bmci_cursor *cursor, int64_t value, int64_t high, const char *what);
double bmci_carry_real(bmci_cursor *cursor, double value, const char *what);

#endif
