#include "numbers.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Stricter than strtod, which also takes blanks, hexadecimal, "inf" and "nan". */
static bool read_real_until(const char *text, char last, double *value)
{
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && *end == last && isfinite(*value) &&
           end == text + strspn(text, "0123456789+-.eE");
}

bool read_real(const char *text, double *value)
{
    return read_real_until(text, '\0', value);
}

bool read_reals(const char *text, double *first, double *second)
{
    return read_real_until(text, ',', first) && read_real(strchr(text, ',') + 1, second);
}

static bool read_hexadecimal(const char *digits, uint64_t *value)
{
    errno = 0;
    *value = strtoull(digits, NULL, 16);
    return *digits && digits[strspn(digits, "0123456789abcdefABCDEF")] == '\0' && errno == 0;
}

static bool append_digit(uint64_t *value, int digit)
{
    return !__builtin_mul_overflow(*value, 10, value) &&
           !__builtin_add_overflow(*value, digit, value);
}

/* Goes digit by digit, since a double would round a long seed or drop a small fraction. */
bool read_whole(const char *text, uint64_t *value)
{
    double rough = 0;
    if (text[0] == '0' && tolower((unsigned char)text[1]) == 'x')
        return read_hexadecimal(text + 2, value);
    if (!read_real(text, &rough) || text[0] == '-')
        return false;
    text += text[0] == '+';
    const char *exponent = text + strcspn(text, "eE");
    const double shift = *exponent ? strtod(exponent + 1, NULL) : 0;
    long whole_digits = (long)strcspn(text, ".eE") + (long)fmax(-1e6, fmin(shift, 1e6));
    *value = 0;
    for (; text < exponent; text++) {
        if (*text == '.')
            continue;
        if (whole_digits-- > 0 ? !append_digit(value, *text - '0') : *text != '0')
            return false;
    }
    while (whole_digits-- > 0)
        if (!append_digit(value, 0))
            return false;
    return true;
}

label make_label(const char *format, ...)
{
    label made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

label exact_label(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        const label tried = make_label("%.*g", digits, value);
        if (strtod(tried.text, NULL) == value)
            return tried;
    }
    return make_label("%.17g", value);
}
