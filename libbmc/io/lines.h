/* The lines of a text file, however it was saved. This is the one place that knows of encodings,
 * byte-order marks, line ends and kinds of space. */
#ifndef BMCI_LINES_H
#define BMCI_LINES_H

#include "io/text.h"

enum {
    BMCI_LONGEST_LINE = 1 << 20
};

typedef struct {
    /* The present line in UTF-8, with plain spaces and none at its ends; NULL past the last. */
    const char *line;
    int64_t number; /* of that line, from 1 */

    const char *path; /* NULL for memory */
    int file;         /* -1 once there is no more to read */
    unsigned char *chunk;
    const unsigned char *next, *end;
    int unit; /* bytes in a code unit: 1, 2 or 4 */
    bool big_endian;
    bool after_return;
    bmci_text text;
} bmci_lines;

/* Call bmci_lines_close() after either, even if it fails. */
bmc_status bmci_lines_open(bmci_lines *lines, const char *path, bmc_error *error);
bmc_status bmci_lines_open_memory(bmci_lines *lines, const char *bytes, int64_t length,
                                  bmc_error *error);
void bmci_lines_close(bmci_lines *lines);

bmc_status bmci_lines_next(bmci_lines *lines, bmc_error *error);
bmc_status bmci_lines_next_filled(bmci_lines *lines, bmc_error *error);

/* Fails if a word from `line` held bytes that were not Unicode. Comments may, but names may not. */
bmc_status bmci_require_unicode(const char *word, int64_t line, bmc_error *error);

/* Fails with a message that starts with the number of a line. */
#define bmci_fail_at(error, status, line, format, ...)                                             \
    bmci_fail(error, status, "line %" PRId64 ": " format, line, __VA_ARGS__)

#endif
