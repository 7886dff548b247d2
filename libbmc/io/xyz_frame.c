#include "io/xyz_frame.h"

#include <stdio.h>
#include <strings.h>

#define FAIL(line, ...) bmci_fail_at(error, BMC_ERROR_FORMAT, line, __VA_ARGS__)

/* A pass over the file. Between frames, `lines` rests on the first line of the next one. */
typedef struct {
    bmci_lines *lines;
    bmci_text *kept; /* NULL while a frame is passed over */
    int64_t index;
    int64_t count, count_line; /* of the latest frame */
    int64_t max_count;
} scanner;

static void keep(scanner *scan, const char *line)
{
    if (!scan->kept)
        return;
    bmci_text_add_bytes(scan->kept, &scan->lines->number, sizeof scan->lines->number);
    bmci_text_add_bytes(scan->kept, line, (int64_t)strlen(line) + 1);
}

static char *take_kept(bmci_xyz_frame *frame, int64_t *cursor, int64_t *line)
{
    char *text = frame->kept.bytes + *cursor + sizeof *line;
    memcpy(line, frame->kept.bytes + *cursor, sizeof *line);
    *cursor += (int64_t)(sizeof *line + strlen(text) + 1);
    return text;
}

static bmc_status scan_count(scanner *scan, bmc_error *error)
{
    const bmci_lines *lines = scan->lines;
    double claimed = 0;
    const bool is_count =
        !bmci_parse_real(lines->line, &claimed) && claimed >= 0 && claimed == floor(claimed);
    if (!is_count && scan->index == 0)
        return FAIL(lines->number, "an XYZ file starts with the number of particles, not with '%s'",
                    bmci_excerpt(lines->line).text);
    if (!is_count)
        return FAIL(lines->number,
                    "'%s' is not the count of a new frame; is the count of %" PRId64
                    " on line %" PRId64 " too low?",
                    bmci_excerpt(lines->line).text, scan->count, scan->count_line);
    if (claimed > (double)scan->max_count)
        return bmci_fail_at(error, BMC_ERROR_LIMIT, lines->number,
                            "a count of %s particles is above the cap of %" PRId64,
                            bmci_excerpt(lines->line).text, scan->max_count);
    scan->count = (int64_t)claimed;
    scan->count_line = lines->number;
    return BMC_OK;
}

/* A word and then a number, where the word does not announce it as in "cell: 10 10 10". */
static bool looks_like_particle(const char *line)
{
    const char *end = line + strcspn(line, " ,;");
    const char next = end[strspn(end, " ,;")];
    return next && strchr("+-.0123456789", next) && (end == line || !strchr(":=", end[-1]));
}

/* After a blank line: was that an empty comment, or does the comment come only now? */
static bool is_late_comment(const scanner *scan, const char *line)
{
    return line && (bmci_xyz_is_extended(line) ||
                    (scan->count > 0 && bmci_parse_count(line) < 0 && !looks_like_particle(line)));
}

/* Rests on the first line after the comment that is not blank. */
static bmc_status scan_comment(scanner *scan, bmc_error *error)
{
    bmci_lines *lines = scan->lines;
    BMCI_TRY(bmci_lines_next(lines, error));
    if (!lines->line || !*lines->line) {
        BMCI_TRY(bmci_lines_next_filled(lines, error));
        if (!is_late_comment(scan, lines->line)) {
            keep(scan, "");
            return BMC_OK;
        }
    }
    keep(scan, lines->line);
    return bmci_lines_next_filled(lines, error);
}

static bmc_status fail_short(const scanner *scan, int64_t found, bmc_error *error)
{
    char advice[80] = "";
    if (!scan->lines->line && scan->index > 0)
        snprintf(advice, sizeof advice, "; the last whole frame is number %" PRId64,
                 scan->index - 1);
    return FAIL(scan->count_line, "the count is %" PRId64 ", but %s after %" PRId64 " particles%s",
                scan->count, scan->lines->line ? "the next frame starts" : "the file ends", found,
                advice);
}

/* ASE can write the cell as lines VEC1 to VEC3 after the particles. Gives the axis, or -1. */
static int vector_axis(const char *line)
{
    const bool is_vector = line && strncasecmp(line, "VEC", 3) == 0 && line[3] >= '1' &&
                           line[3] <= '3' && line[4] == ' ';
    return is_vector ? line[3] - '1' : -1;
}

static bmc_status scan_frame(scanner *scan, bmc_error *error)
{
    bmci_lines *lines = scan->lines;
    BMCI_TRY(scan_count(scan, error));
    BMCI_TRY(scan_comment(scan, error));
    for (int64_t i = 0; i < scan->count; i++) {
        if (!lines->line || bmci_parse_count(lines->line) >= 0)
            return fail_short(scan, i, error);
        keep(scan, lines->line);
        BMCI_TRY(bmci_lines_next_filled(lines, error));
    }
    for (int i = 0; i < 3 && vector_axis(lines->line) >= 0; i++) {
        keep(scan, lines->line);
        BMCI_TRY(bmci_lines_next_filled(lines, error));
    }
    return scan->kept ? bmci_text_check(scan->kept, error) : BMC_OK;
}

/* Parses the comment and any cell vectors, and leaves the cursor on the first particle. */
static bmc_status parse_kept(bmci_xyz_frame *frame, bmc_error *error)
{
    int64_t line = 0;
    char *comment = take_kept(frame, &frame->cursor, &line);
    BMCI_TRY(bmci_xyz_parse_header(&frame->header, comment, line, error));
    for (int64_t i = 0, cursor = frame->cursor; cursor < frame->kept.length; i++) {
        char *text = take_kept(frame, &cursor, &line);
        if (i >= frame->count)
            BMCI_TRY(bmci_xyz_parse_vector(&frame->header, vector_axis(text), text + strlen("VEC1"),
                                           line, error));
    }
    return BMC_OK;
}

bmc_status bmci_xyz_find_frame(bmci_xyz_frame *frame, bmci_lines *lines, int64_t wanted,
                               bool count_all, int64_t max_count, bmc_error *error)
{
    scanner scan = {.lines = lines, .max_count = max_count};
    BMCI_TRY(bmci_lines_next_filled(lines, error));
    for (; lines->line; scan.index++) {
        if (wanted != BMC_XYZ_LAST && scan.index > wanted && !count_all) {
            /* Only the next count shows that the wanted frame's own was not too low. */
            scan.max_count = INT64_MAX / 2;
            BMCI_TRY(scan_count(&scan, error));
            break;
        }
        scan.kept = wanted == BMC_XYZ_LAST || scan.index == wanted ? &frame->kept : NULL;
        if (scan.kept)
            scan.kept->length = 0;
        BMCI_TRY(scan_frame(&scan, error));
        if (scan.kept)
            frame->count = scan.count;
    }
    frame->frames = scan.index;
    if (frame->frames == 0)
        return bmci_fail(error, BMC_ERROR_FORMAT, "it is empty");
    BMCI_REQUIRE(wanted < frame->frames, error,
                 "there is no frame %" PRId64 ": they are numbered from 0 to %" PRId64, wanted,
                 frame->frames - 1);
    return parse_kept(frame, error);
}

void bmci_xyz_frame_free(bmci_xyz_frame *frame)
{
    free(frame->header.others);
    free(frame->words);
    free(frame->kept.bytes);
}

bmc_status bmci_xyz_next_particle(bmci_xyz_frame *frame, bmc_error *error)
{
    const int64_t earlier_line = frame->line, earlier_count = frame->word_count;
    char *text = take_kept(frame, &frame->cursor, &frame->line);
    const char *advice = strpbrk(text, ",;") ? " (only spaces and tabs separate columns)" : "";
    frame->word_count = 0;
    for (char *word; (word = bmci_next_word(&text, " "));) {
        BMCI_TRY(BMCI_RESERVE(frame->words, frame->word_capacity, frame->word_count + 1, error));
        frame->words[frame->word_count++] = word;
    }
    bmci_xyz_header *header = &frame->header;
    if (header->width && frame->word_count != header->width)
        return FAIL(frame->line, "%" PRId64 " columns, but Properties on line %" PRId64 " has %d%s",
                    frame->word_count, header->line, header->width, advice);
    if (header->width)
        return BMC_OK;
    if (frame->word_count < 2)
        return FAIL(frame->line, "'%s' is not an element with its coordinates%s",
                    bmci_excerpt(frame->words[0]).text, advice);
    if (earlier_count && frame->word_count != earlier_count)
        return FAIL(frame->line, "%" PRId64 " columns, but line %" PRId64 " has %" PRId64 "%s",
                    frame->word_count, earlier_line, earlier_count, advice);
    header->position.width = (int32_t)BMCI_MIN(header->position.width, frame->word_count - 1);
    return BMC_OK;
}

bmc_status bmci_xyz_column_values(const bmci_xyz_frame *frame, bmci_column column, double *values,
                                  bmc_error *error)
{
    for (int32_t i = 0; i < column.width; i++) {
        const char *word = frame->words[column.start + i];
        const char *fault = bmci_parse_real(word, &values[i]);
        if (fault)
            return FAIL(frame->line, "'%s' in column %d %s", bmci_excerpt(word).text,
                        column.start + i + 1, fault);
    }
    return BMC_OK;
}

bmc_status bmci_xyz_position(const bmci_xyz_frame *frame, double *position, bmc_error *error)
{
    memset(position, 0, BMC_MAX_DIMENSION * sizeof *position);
    BMCI_TRY(bmci_xyz_column_values(frame, frame->header.position, position, error));
    return bmci_xyz_column_values(frame, frame->header.fourth, &position[3], error);
}
