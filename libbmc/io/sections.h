/* The frame of a checkpoint: a header, tagged sections of words, and a checksum. Its layout is
 * given in docs/checkpoints.md. */
#ifndef BMCI_SECTIONS_H
#define BMCI_SECTIONS_H

#include "core/archive.h"

enum {
    BMCI_WORD = 8
};

/* A place to write or read words. After a failure, which `error` holds and which is never NULL,
 * writes do nothing and reads give the lowest value allowed. */
typedef struct {
    bmc_archive archive;
    const char *tag; /* of the section, for messages */
    bmc_error *error;
} bmci_cursor;

/* Writing. The caller frees `archive.output`. */

void bmci_frame_begin(bmci_cursor *out);
void bmci_frame_end(bmci_cursor *out);

/* A block is a run of words after its length. Closing takes what opening gave. */
int64_t bmci_block_open(bmci_cursor *out);
void bmci_block_close(bmci_cursor *out, int64_t start);

/* Opens a block after a tag of up to 8 letters. */
int64_t bmci_section_open(bmci_cursor *out, const char *tag);

void bmci_put_integer(bmci_cursor *out, int64_t value);
void bmci_put_real(bmci_cursor *out, double value);
void bmci_put_text(bmci_cursor *out, const char *text);

/* A finished frame goes to a file or to memory, with the arguments of bmc/checkpoint.h. */
bmc_status bmci_require_savable(const char *path, uint32_t flags, bmc_error *error);
bmc_status bmci_frame_write(const bmc_archive *frame, const char *path, uint32_t flags,
                            bmc_error *error);
bmc_status bmci_frame_copy(const bmc_archive *frame, int64_t capacity, void *bytes, int64_t *length,
                           bmc_error *error);

/* Reading. */

/* Reads no more of a file than its header announces, for bmci_frame_open() to judge. The caller
 * frees `bytes`, also on failure. */
bmc_status bmci_frame_read(const char *path, unsigned char **bytes, int64_t *length,
                           bmc_error *error);

/* Checks the header and the checksum, and sets `frame` to the sections. */
bmc_status bmci_frame_open(const void *bytes, int64_t length, bmci_cursor *frame, bmc_error *error);

/* Takes the next section of a frame, and gives its tag in `tag`. */
bmci_cursor bmci_get_section(bmci_cursor *frame, char tag[BMCI_WORD + 1]);
bmci_cursor bmci_get_block(bmci_cursor *in);

static inline bool bmci_is_optional(const char *tag)
{
    return tag[0] >= 'a' && tag[0] <= 'z';
}

/* Passes over an unknown section: BMC_ERROR_VERSION unless it is optional. */
bmc_status bmci_skip_section(const char *tag, bmc_error *error);

int64_t bmci_get_word(bmci_cursor *in);
double bmci_get_any_real(bmci_cursor *in);

/* These give BMC_ERROR_CORRUPT for a value outside [`low`, `high`], calling it `what`. */
int64_t bmci_get_integer(bmci_cursor *in, int64_t low, int64_t high, const char *what);
double bmci_get_real(bmci_cursor *in, double low, double high, const char *what);

/* Whether the next text is `text`. Its start goes to `shown`, fit for a message. */
bool bmci_get_text(bmci_cursor *in, const char *text, char *shown, int64_t room);

/* Records BMC_ERROR_CORRUPT: the section "has `what`". Gives the cursor's status. */
bmc_status bmci_damaged(const bmci_cursor *in, const char *what);

static inline int64_t bmci_words_left(const bmci_cursor *in)
{
    return (in->archive.end - in->archive.position) / BMCI_WORD;
}

static inline bool bmci_is_sound(const bmci_cursor *cursor)
{
    return cursor->error->status == BMC_OK;
}

/* Ends the reading of a section, which must have nothing left. Gives the cursor's status. */
static inline bmc_status bmci_section_end(const bmci_cursor *in)
{
    return bmci_words_left(in) ? bmci_damaged(in, "words left over") : in->error->status;
}

#endif
