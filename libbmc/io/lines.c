#include "io/lines.h"

#include "io/file.h"

#include <fcntl.h>
#include <unistd.h>

enum {
    CHUNK = 1 << 16,
    LONGEST_CHARACTER = 4
};

/* Makes sure that a whole character is at hand, unless the text ends first. */
static bmc_status refill(bmci_lines *lines, bmc_error *error)
{
    const int64_t left = lines->end - lines->next;
    if (left >= LONGEST_CHARACTER || lines->file < 0)
        return BMC_OK;
    memmove(lines->chunk, lines->next, left);
    const int64_t count = bmci_file_read(lines->file, lines->chunk + left, CHUNK - left);
    if (count < 0)
        return bmci_fail_io(error, "read", lines->path);
    lines->next = lines->chunk;
    lines->end = lines->chunk + left + count;
    if (left + count < CHUNK) {
        close(lines->file);
        lines->file = -1;
    }
    return BMC_OK;
}

static uint32_t unit_at(const unsigned char *bytes, int unit, bool big_endian)
{
    uint32_t value = 0;
    for (int i = 0; i < unit; i++)
        value = value << 8 | bytes[big_endian ? i : unit - 1 - i];
    return value;
}

/* The text starts with a byte-order mark or with ASCII, and either gives the encoding away. */
static bmc_status detect_encoding(bmci_lines *lines, bmc_error *error)
{
    const int64_t available = lines->end - lines->next;
    if (available >= 2 && unit_at(lines->next, 2, true) == 0x1F8B)
        return bmci_fail(error, BMC_ERROR_FORMAT, "it is compressed with gzip: unpack it first");
    for (int unit = 4; unit >= 2; unit -= 2)
        for (int big_endian = 0; big_endian < 2 && available >= unit; big_endian++) {
            const uint32_t first = unit_at(lines->next, unit, big_endian);
            if (first == 0xFEFF || (first > 0 && first < 0x80)) {
                lines->unit = unit;
                lines->big_endian = big_endian;
                return BMC_OK;
            }
        }
    return BMC_OK;
}

bmc_status bmci_lines_open(bmci_lines *lines, const char *path, bmc_error *error)
{
    *lines = (bmci_lines){.path = path, .unit = 1, .file = open(path, O_RDONLY | O_CLOEXEC)};
    if (lines->file < 0)
        return bmci_fail_io(error, "read", path);
    BMCI_TRY(BMCI_RESIZE(lines->chunk, CHUNK, error));
    lines->next = lines->end = lines->chunk;
    BMCI_TRY(refill(lines, error));
    return detect_encoding(lines, error);
}

bmc_status bmci_lines_open_memory(bmci_lines *lines, const char *bytes, int64_t length,
                                  bmc_error *error)
{
    const unsigned char *start = (const unsigned char *)bytes;
    *lines = (bmci_lines){.unit = 1, .file = -1, .next = start, .end = start + length};
    return detect_encoding(lines, error);
}

void bmci_lines_close(bmci_lines *lines)
{
    if (lines->file >= 0)
        close(lines->file);
    free(lines->chunk);
    free(lines->text.bytes);
}

bmc_status bmci_require_unicode(const char *word, int64_t line, bmc_error *error)
{
    if (strstr(word, "\xEF\xBF\xBD")) /* BMCI_REPLACEMENT */
        return bmci_fail_at(error, BMC_ERROR_FORMAT, line,
                            "'%s' is not Unicode: save the file as UTF-8", bmci_excerpt(word).text);
    return BMC_OK;
}

static uint32_t take_utf8(bmci_lines *lines)
{
    uint32_t code = 0;
    const int length = bmci_decode_utf8(lines->next, lines->end - lines->next, &code);
    lines->next += BMCI_MAX(length, 1);
    return length ? code : BMCI_REPLACEMENT;
}

static uint32_t take_wide(bmci_lines *lines)
{
    if (lines->end - lines->next < lines->unit) {
        lines->next = lines->end;
        return BMCI_REPLACEMENT;
    }
    const uint32_t code = unit_at(lines->next, lines->unit, lines->big_endian);
    lines->next += lines->unit;
    if (code < 0xD800 || code >= 0xE000)
        return code <= 0x10FFFF ? code : BMCI_REPLACEMENT;
    if (lines->unit != 2 || code >= 0xDC00 || lines->end - lines->next < 2)
        return BMCI_REPLACEMENT;
    const uint32_t low = unit_at(lines->next, 2, lines->big_endian);
    if (low < 0xDC00 || low >= 0xE000)
        return BMCI_REPLACEMENT;
    lines->next += 2;
    return 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
}

/* Copies a run of printable ASCII, which is nearly all of a file. Gives its length. */
static int64_t copy_ascii(bmci_lines *lines)
{
    const unsigned char *start = lines->next;
    const int64_t most = lines->unit == 1 ? BMCI_MIN(lines->end - start, CHUNK) : 0;
    int64_t length = 0;
    while (length < most && start[length] >= ' ' && start[length] < 0x7F)
        length++;
    bmci_text_add_bytes(&lines->text, start, length);
    lines->next += length;
    lines->after_return = lines->after_return && length == 0;
    return length;
}

static const char *trim(bmci_text *text)
{
    while (text->length > 0 && text->bytes[text->length - 1] == ' ')
        text->bytes[--text->length] = '\0';
    return text->bytes + strspn(text->bytes, " ");
}

bmc_status bmci_lines_next(bmci_lines *lines, bmc_error *error)
{
    lines->line = NULL;
    lines->text.length = 0;
    lines->number++;
    for (int64_t length = 0;; length++) {
        length += copy_ascii(lines);
        if (length > BMCI_LONGEST_LINE)
            return bmci_fail_at(error, BMC_ERROR_LIMIT, lines->number,
                                "longer than the limit of %d characters", BMCI_LONGEST_LINE);
        BMCI_TRY(bmci_text_check(&lines->text, error));
        BMCI_TRY(refill(lines, error));
        if (lines->next == lines->end) {
            lines->line = lines->text.length > 0 ? trim(&lines->text) : NULL;
            return BMC_OK;
        }
        const uint32_t code = lines->unit == 1 ? take_utf8(lines) : take_wide(lines);
        const bool ends_pair = code == '\n' && lines->after_return;
        lines->after_return = code == '\r';
        if (code == 0)
            return bmci_fail_at(error, BMC_ERROR_FORMAT, lines->number, "%s",
                                "a NUL character: this is not text, or it is damaged");
        if (ends_pair) {
            length--;
        } else if (code == '\n' || code == '\r') {
            lines->line = trim(&lines->text);
            return BMC_OK;
        } else if (bmci_plain_form(code)) {
            bmci_text_add_code(&lines->text, bmci_plain_form(code));
        }
    }
}

bmc_status bmci_lines_next_filled(bmci_lines *lines, bmc_error *error)
{
    do
        BMCI_TRY(bmci_lines_next(lines, error));
    while (lines->line && !*lines->line);
    return BMC_OK;
}
