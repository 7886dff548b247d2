#include "io/sections.h"

#include "core/bits.h"
#include "io/file.h"

#include <bmc/checkpoint.h>
#include <fcntl.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    FORMAT_VERSION = 1,
    VERSION_AT = BMCI_WORD,
    LENGTH_AT = 2 * BMCI_WORD,
    HEADER_SIZE = 3 * BMCI_WORD,
    FIRST_READ = 1 << 16
};

/* As in PNG, a transfer as text changes the first byte or the line ending. */
static const char magic[] = "\211BMC\r\n\032\n";

static uint64_t word_at(const unsigned char *bytes)
{
    uint64_t word = 0;
    for (int byte = 0; byte < BMCI_WORD; byte++)
        word |= (uint64_t)bytes[byte] << (8 * byte);
    return word;
}

static void put_letters(bmci_cursor *out, const char *letters, size_t count)
{
    unsigned char padded[BMCI_WORD] = {0};
    memcpy(padded, letters, BMCI_MIN(count, sizeof padded));
    bmci_put_integer(out, (int64_t)word_at(padded));
}

static void patch(bmci_cursor *out, int64_t place, int64_t value)
{
    const int64_t position = out->archive.position;
    out->archive.position = place;
    bmci_put_integer(out, value);
    out->archive.position = position;
}

void bmci_put_integer(bmci_cursor *out, int64_t value)
{
    bmc_archive_integers(&out->archive, 1, &value, out->error);
}

void bmci_put_real(bmci_cursor *out, double value)
{
    bmci_put_integer(out, bmci_bits_of(value));
}

void bmci_put_text(bmci_cursor *out, const char *text)
{
    const size_t length = strlen(text);
    bmci_put_integer(out, (int64_t)length);
    for (size_t done = 0; done < length; done += BMCI_WORD)
        put_letters(out, text + done, length - done);
}

int64_t bmci_block_open(bmci_cursor *out)
{
    bmci_put_integer(out, 0);
    return out->archive.position;
}

void bmci_block_close(bmci_cursor *out, int64_t start)
{
    patch(out, start - BMCI_WORD, (out->archive.position - start) / BMCI_WORD);
}

int64_t bmci_section_open(bmci_cursor *out, const char *tag)
{
    put_letters(out, tag, strlen(tag));
    return bmci_block_open(out);
}

void bmci_frame_begin(bmci_cursor *out)
{
    put_letters(out, magic, BMCI_WORD);
    bmci_put_integer(out, FORMAT_VERSION);
    bmci_put_integer(out, 0);
}

void bmci_frame_end(bmci_cursor *out)
{
    patch(out, LENGTH_AT, out->archive.position + BMCI_WORD);
    if (bmci_is_sound(out))
        bmci_put_integer(out, (int64_t)XXH64(out->archive.output, out->archive.position, 0));
}

bmc_status bmci_require_savable(const char *path, uint32_t flags, bmc_error *error)
{
    BMCI_REQUIRE(path, error, "cannot save a checkpoint: path is NULL");
    BMCI_REQUIRE(!(flags & ~BMC_SAVE_NO_OVERWRITE), error, "%#x are not flags for saving", flags);
    return BMC_OK;
}

bmc_status bmci_frame_write(const bmc_archive *frame, const char *path, uint32_t flags,
                            bmc_error *error)
{
    return (flags ? bmci_file_create : bmci_file_replace)(path, frame->output, frame->position,
                                                          error);
}

bmc_status bmci_frame_copy(const bmc_archive *frame, int64_t capacity, void *bytes, int64_t *length,
                           bmc_error *error)
{
    *length = frame->position;
    BMCI_REQUIRE(!bytes || capacity >= *length, error,
                 "a capacity of %" PRId64 " is too small for a checkpoint of %" PRId64 " bytes",
                 capacity, *length);
    if (bytes && frame->output)
        memcpy(bytes, frame->output, *length);
    return BMC_OK;
}

static bmc_status check_header(const unsigned char *bytes, int64_t length, bmc_error *error)
{
    if (length > 0 && memcmp(bytes, magic, BMCI_MIN(length, BMCI_WORD)) != 0)
        return bmci_fail(error, BMC_ERROR_FORMAT,
                         "not a checkpoint: it does not begin with libbmc's signature");
    if (length < HEADER_SIZE + BMCI_WORD)
        return bmci_fail(error, BMC_ERROR_CORRUPT,
                         "the checkpoint is truncated: it has only %" PRId64 " bytes", length);
    const uint64_t version = word_at(bytes + VERSION_AT);
    if (version == 0)
        return bmci_fail(error, BMC_ERROR_CORRUPT, "the checkpoint is corrupt: its version is 0");
    if (version > FORMAT_VERSION)
        return bmci_fail(error, BMC_ERROR_VERSION,
                         "the checkpoint has the newer format version %" PRIu64
                         ", and libbmc %s reads up to version %d",
                         version, bmc_version(), FORMAT_VERSION);
    return BMC_OK;
}

/* The room doubles as bytes arrive, so a length that is claimed costs no memory. */
static bmc_status read_announced(int file, const char *path, unsigned char **bytes, int64_t *length,
                                 bmc_error *error)
{
    for (int64_t room = FIRST_READ;;) {
        BMCI_TRY(BMCI_RESIZE(*bytes, room, error));
        const int64_t count = bmci_file_read(file, *bytes + *length, room - *length);
        if (count < 0)
            return bmci_fail_io(error, "read", path);
        *length += count;
        if (*length < room || check_header(*bytes, *length, NULL) != BMC_OK)
            return BMC_OK;
        const uint64_t announced = word_at(*bytes + LENGTH_AT);
        if (announced < (uint64_t)room)
            return BMC_OK;
        /* One byte more shows whether the file ends where it should. */
        room = (int64_t)BMCI_MIN(announced, 2 * (uint64_t)room) + 1;
    }
}

bmc_status bmci_frame_read(const char *path, unsigned char **bytes, int64_t *length,
                           bmc_error *error)
{
    *bytes = NULL;
    *length = 0;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return bmci_fail_io(error, "read", path);
    const bmc_status status = read_announced(file, path, bytes, length, error);
    close(file);
    return status;
}

bmc_status bmci_frame_open(const void *bytes, int64_t length, bmci_cursor *frame, bmc_error *error)
{
    const unsigned char *start = bytes;
    BMCI_TRY(check_header(start, length, error));
    const uint64_t announced = word_at(start + LENGTH_AT);
    if (announced > (uint64_t)length)
        return bmci_fail(error, BMC_ERROR_CORRUPT,
                         "the checkpoint is truncated: it has %" PRId64 " of %" PRIu64 " bytes",
                         length, announced);
    if (announced < (uint64_t)length)
        return bmci_fail(error, BMC_ERROR_CORRUPT,
                         "the checkpoint is corrupt: it goes on past its length of %" PRIu64
                         " bytes",
                         announced);
    const int64_t end = length - BMCI_WORD;
    if (length % BMCI_WORD || XXH64(start, end, 0) != word_at(start + end))
        return bmci_fail(error, BMC_ERROR_CORRUPT,
                         "the checkpoint is corrupt: its checksum is wrong");
    *frame = (bmci_cursor){{.input = start, .position = HEADER_SIZE, .end = end}, "frame", error};
    return BMC_OK;
}

bmc_status bmci_damaged(const bmci_cursor *in, const char *what)
{
    bmci_record(in->error, BMC_ERROR_CORRUPT, "the checkpoint is corrupt: section %s has %s",
                in->tag, what);
    return in->error->status;
}

/* The next `words` words, or NULL. */
static const unsigned char *take(bmci_cursor *in, int64_t words)
{
    if (words > bmci_words_left(in))
        bmci_damaged(in, "too few words");
    if (!bmci_is_sound(in))
        return NULL;
    const unsigned char *bytes = in->archive.input + in->archive.position;
    in->archive.position += BMCI_WORD * words;
    return bytes;
}

int64_t bmci_get_word(bmci_cursor *in)
{
    const unsigned char *bytes = take(in, 1);
    return bytes ? (int64_t)word_at(bytes) : 0;
}

double bmci_get_any_real(bmci_cursor *in)
{
    return bmci_from_bits(bmci_get_word(in));
}

int64_t bmci_get_integer(bmci_cursor *in, int64_t low, int64_t high, const char *what)
{
    const int64_t value = bmci_get_word(in);
    if (value < low || value > high)
        bmci_record(in->error, BMC_ERROR_CORRUPT,
                    "the checkpoint is corrupt: section %s has %s of %" PRId64, in->tag, what,
                    value);
    return bmci_is_sound(in) ? value : low;
}

double bmci_get_real(bmci_cursor *in, double low, double high, const char *what)
{
    const double value = bmci_get_any_real(in);
    if (!(value >= low && value <= high))
        bmci_record(in->error, BMC_ERROR_CORRUPT,
                    "the checkpoint is corrupt: section %s has %s of %g", in->tag, what, value);
    return bmci_is_sound(in) ? value : low;
}

/* A file's control characters must not reach a terminal. */
static void show(const unsigned char *bytes, int64_t length, char *shown, int64_t room)
{
    const int64_t count = bytes ? BMCI_MIN(length, room - 1) : 0;
    for (int64_t i = 0; i < count; i++)
        shown[i] = (char)(bytes[i] && (bytes[i] < ' ' || bytes[i] == 127) ? '?' : bytes[i]);
    shown[count] = '\0';
}

bool bmci_get_text(bmci_cursor *in, const char *text, char *shown, int64_t room)
{
    const int64_t length = bmci_get_integer(in, 0, INT32_MAX, "a text's length");
    const unsigned char *bytes = take(in, (length + BMCI_WORD - 1) / BMCI_WORD);
    show(bytes, length, shown, room);
    return bytes && (size_t)length == strlen(text) && memcmp(bytes, text, length) == 0;
}

bmci_cursor bmci_get_block(bmci_cursor *in)
{
    const int64_t words = bmci_get_integer(in, 0, bmci_words_left(in) - 1, "a length");
    bmci_cursor block = *in;
    take(in, words);
    block.archive.end = in->archive.position;
    return block;
}

bmci_cursor bmci_get_section(bmci_cursor *frame, char tag[BMCI_WORD + 1])
{
    show(take(frame, 1), BMCI_WORD, tag, BMCI_WORD + 1);
    return bmci_get_block(frame);
}

bmc_status bmci_skip_section(const char *tag, bmc_error *error)
{
    if (bmci_is_optional(tag))
        return BMC_OK;
    return bmci_fail(error, BMC_ERROR_VERSION,
                     "the checkpoint has a section '%s', which needs a newer libbmc than %s", tag,
                     bmc_version());
}
