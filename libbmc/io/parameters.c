#include "io/parameters.h"

#include <float.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    NAME_SHOWN = 128
};

static bool agree(double saved, double value, bmci_leeway allowed)
{
    if (!isfinite(saved) || !isfinite(value))
        return saved == value || (isnan(saved) && isnan(value));
    return fabs(saved - value) <=
           fmax(allowed.relative * fmax(fabs(saved), fabs(value)), allowed.absolute);
}

void bmci_mismatch(const bmci_cursor *cursor, const char *saved, const char *now, const char *what)
{
    bmci_record(cursor->error, BMC_ERROR_MISMATCH,
                "different parameters: %s was saved as %s, and is now %s", what, saved, now);
}

#define FORMAT_NAME(what, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(what, sizeof(what), format, arguments);                                          \
        va_end(arguments);                                                                         \
    } while (0)

double bmci_match_real(bmci_cursor *cursor, double value, bmci_leeway allowed, const char *format,
                       ...)
{
    if (!bmci_is_loading(cursor)) {
        bmci_put_real(cursor, value);
        return value;
    }
    const double saved = bmci_get_any_real(cursor);
    if (agree(saved, value, allowed))
        return saved;
    char what[BMC_MESSAGE_SIZE / 2], values[2][32];
    FORMAT_NAME(what, format);
    snprintf(values[0], sizeof values[0], "%.15g", saved);
    snprintf(values[1], sizeof values[1], "%.15g", value);
    bmci_mismatch(cursor, values[0], values[1], what);
    return value;
}

void bmci_match_integer(bmci_cursor *cursor, int64_t value, const char *format, ...)
{
    int64_t saved = value;
    if (bmci_is_loading(cursor))
        saved = bmci_get_word(cursor);
    else
        bmci_put_integer(cursor, value);
    if (saved == value)
        return;
    char what[BMC_MESSAGE_SIZE / 2], values[2][32];
    FORMAT_NAME(what, format);
    /* No count is below -1, and seeds take all 64 bits. */
    const bool large = BMCI_MIN(saved, value) < -1;
    snprintf(values[0], sizeof values[0], large ? "%" PRIu64 : "%" PRId64, saved);
    snprintf(values[1], sizeof values[1], large ? "%" PRIu64 : "%" PRId64, value);
    bmci_mismatch(cursor, values[0], values[1], what);
}

void bmci_match_text(bmci_cursor *cursor, const char *text, const char *format, ...)
{
    char saved[NAME_SHOWN];
    if (!bmci_is_loading(cursor)) {
        bmci_put_text(cursor, text);
    } else if (!bmci_get_text(cursor, text, saved, sizeof saved)) {
        char what[BMC_MESSAGE_SIZE / 2], values[2][NAME_SHOWN + 2];
        FORMAT_NAME(what, format);
        snprintf(values[0], sizeof values[0], "'%s'", saved);
        snprintf(values[1], sizeof values[1], "'%.127s'", text);
        bmci_mismatch(cursor, values[0], values[1], what);
    }
}

int64_t bmci_carry_integer(bmci_cursor *cursor, int64_t value, int64_t high, const char *what)
{
    if (bmci_is_loading(cursor))
        return bmci_get_integer(cursor, 0, high, what);
    bmci_put_integer(cursor, value);
    return value;
}

double bmci_carry_real(bmci_cursor *cursor, double value, const char *what)
{
    if (bmci_is_loading(cursor))
        return bmci_get_real(cursor, -DBL_MAX, DBL_MAX, what);
    bmci_put_real(cursor, value);
    return value;
}
