#include "io/text.h"

#include <stdio.h>

#define DIGITS "0123456789"

enum {
    LONGEST_NUMBER = 400 /* the largest double, printed with %f */
};

bmc_status bmci_locale_enter(locale_t *previous, bmc_error *error)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return bmci_out_of_memory(error, "a locale");
    *previous = uselocale(plain);
    return BMC_OK;
}

void bmci_locale_leave(locale_t previous)
{
    freelocale(uselocale(previous));
}

void bmci_text_add_bytes(bmci_text *text, const void *bytes, int64_t length)
{
    text->failed = text->failed || BMCI_RESERVE(text->bytes, text->capacity,
                                                text->length + length + 1, NULL) != BMC_OK;
    if (text->failed)
        return;
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void bmci_text_add(bmci_text *text, const char *string)
{
    bmci_text_add_bytes(text, string, (int64_t)strlen(string));
}

void bmci_text_add_integer(bmci_text *text, int64_t value)
{
    char digits[24];
    bmci_text_add_bytes(text, digits, snprintf(digits, sizeof digits, "%" PRId64, value));
}

void bmci_text_add_real(bmci_text *text, double value)
{
    char digits[32];
    if (isnan(value)) /* printf would show its sign, which differs between processors */
        bmci_text_add(text, "nan");
    else if (!signbit(value) && value < 1e15 && value == (double)(int64_t)value)
        bmci_text_add_integer(text, (int64_t)value); /* the same digits, sooner */
    else
        bmci_text_add_bytes(text, digits, snprintf(digits, sizeof digits, "%.17g", value));
}

void bmci_text_add_code(bmci_text *text, uint32_t code)
{
    const int length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned char bytes[4];
    for (int i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = 0x80 | (code & 0x3F);
    bytes[0] = (unsigned char)(leads[length - 1] | code);
    bmci_text_add_bytes(text, bytes, length);
}

bmc_status bmci_text_check(const bmci_text *text, bmc_error *error)
{
    return text->failed ? bmci_out_of_memory(error, "text") : BMC_OK;
}

bmci_phrase bmci_short_real(double value)
{
    bmci_phrase phrase;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(phrase.text, sizeof phrase.text, "%.*g", digits, value);
        if (strtod(phrase.text, NULL) == value)
            break;
    }
    return phrase;
}

bmci_phrase bmci_excerpt(const char *string)
{
    bmci_phrase phrase = {{0}};
    const size_t room = sizeof phrase.text - 4 - sizeof "...";
    size_t used = 0;
    while (string[used] && used < room) {
        uint32_t code = 0;
        const int length = bmci_decode_utf8((const unsigned char *)string + used, 4, &code);
        const bool printable = length > 0 && code >= ' ' && (code < 0x7F || code >= 0xA0);
        memcpy(phrase.text + used, printable ? string + used : "?", printable ? length : 1);
        used += printable ? length : 1;
    }
    if (string[used])
        memcpy(phrase.text + used, "...", sizeof "...");
    return phrase;
}

/* Respells Fortran's 1.0D+00, and the 1.0-100 that it writes when three digits leave no room. */
static void respell_exponent(char *number)
{
    char *mark = number + (*number == '+' || *number == '-');
    mark += strspn(mark, DIGITS ".");
    if (*mark && strchr("dDqQ", *mark)) {
        *mark = 'e';
    } else if ((*mark == '+' || *mark == '-') && strchr(number, '.') && strlen(mark) == 4) {
        memmove(mark + 1, mark, 5);
        *mark = 'e';
    }
}

const char *bmci_parse_real(const char *word, double *value)
{
    char number[LONGEST_NUMBER + 2];
    char *end = NULL;
    const size_t length = strlen(word);
    if (length > LONGEST_NUMBER)
        return "is too long for a number";
    if (strchr(word, ','))
        return "has a comma: write decimals with a point, and put spaces between numbers";
    memcpy(number, word, length + 1);
    respell_exponent(number);
    *value = strtod(number, &end);
    if (end == number || *end || strpbrk(number, "xX"))
        return "is not a number";
    return isfinite(*value) ? NULL : "is not a finite number";
}

int64_t bmci_parse_count(const char *word)
{
    return *word && !word[strspn(word, DIGITS)] ? strtoll(word, NULL, 10) : -1;
}

char *bmci_next_word(char **cursor, const char *separators)
{
    char *word = *cursor + strspn(*cursor, separators);
    *cursor = word + strcspn(word, separators);
    if (**cursor)
        *(*cursor)++ = '\0';
    return *word ? word : NULL;
}

int bmci_decode_utf8(const unsigned char *bytes, int64_t available, uint32_t *code)
{
    const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char lead = bytes[0];
    *code = lead;
    if (lead < 0x80)
        return 1;
    const int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC0 || lead > 0xF4 || length > available)
        return 0;
    *code &= 0x7FU >> length;
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3F);
    }
    const bool surrogate = *code >= 0xD800 && *code < 0xE000;
    return *code >= least[length] && *code <= 0x10FFFF && !surrogate ? length : 0;
}

uint32_t bmci_plain_form(uint32_t code)
{
    /* The spaces are all that Python's split() knows, and so all that would cut a word in ASE. */
    static const struct {
        uint32_t first, last, plain;
    } forms[] = {
        {0x0009, 0x0009, ' '},  {0x000B, 0x000C, ' '}, {0x001A, 0x001A, 0},   {0x0085, 0x0085, ' '},
        {0x00A0, 0x00A0, ' '},  {0x1680, 0x1680, ' '}, {0x2000, 0x200A, ' '}, {0x200B, 0x200B, 0},
        {0x2018, 0x2019, '\''}, {0x201C, 0x201E, '"'}, {0x2028, 0x2029, ' '}, {0x202F, 0x202F, ' '},
        {0x205F, 0x205F, ' '},  {0x2212, 0x2212, '-'}, {0x3000, 0x3000, ' '}, {0xFEFF, 0xFEFF, 0},
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms && forms[i].first <= code; i++)
        if (code <= forms[i].last)
            return forms[i].plain;
    return code;
}
