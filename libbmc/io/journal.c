#include "io/journal.h"

#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    BATCH = 1 << 16
};

struct bmci_journal {
    char *path; /* as the caller gave it, for messages */
    /* Set while the file is ours and unused. It is absolute, as the host may change folder. */
    char *created;
    int file;
    bool regular;
    bool writing;   /* the file has been cut to `length`, and is positioned there */
    int sync_fault; /* errno of a failed fsync, after which the system may have dropped data */
    int64_t length; /* of this run's bytes in the file */
    XXH64_state_t checksum;
    bmci_text waiting;
    time_t last_write;
};

static bmc_status open_file(bmci_journal *journal, bmc_error *error)
{
    const char *path = journal->path;
    struct stat found;
    const bool exists = stat(path, &found) == 0;
    journal->regular = !exists || S_ISREG(found.st_mode);
    journal->file = open(path, (journal->regular ? O_RDWR | O_CREAT : O_WRONLY) | O_CLOEXEC, 0666);
    if (journal->file < 0)
        return bmci_fail_io(error, "write", path);
    /* Many cluster file systems have no locks, so only a lock that is held is a failure. */
    if (journal->regular && flock(journal->file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return bmci_fail(error, BMC_ERROR_IO, "cannot write '%.300s': another writer has it", path);
    if (exists)
        return BMC_OK;
    char absolute[PATH_MAX];
    const char *created = realpath(path, absolute) ? absolute : path;
    const bmc_status status = bmci_copy_name(created, &journal->created, error);
    if (status != BMC_OK)
        unlink(created);
    return status;
}

bmc_status bmci_journal_open(const char *path, bmci_journal **journal, bmc_error *error)
{
    bmci_journal *opened = calloc(1, sizeof *opened);
    if (!opened)
        return bmci_out_of_memory(error, "a writer");
    opened->file = -1;
    XXH64_reset(&opened->checksum, 0);
    bmc_status status = bmci_copy_name(path, &opened->path, error);
    if (status == BMC_OK)
        status = open_file(opened, error);
    if (status == BMC_OK)
        *journal = opened;
    else
        bmci_journal_close(opened);
    return status;
}

static bmc_status start_writing(bmci_journal *journal, bmc_error *error)
{
    if (journal->regular && (ftruncate(journal->file, journal->length) != 0 ||
                             lseek(journal->file, journal->length, SEEK_SET) < 0))
        return bmci_fail_io(error, "write", journal->path);
    if (journal->created)
        BMCI_TRY(bmci_file_sync_folder(journal->created, error));
    free(journal->created);
    journal->created = NULL;
    journal->writing = true;
    return BMC_OK;
}

static bmc_status write_waiting(bmci_journal *journal, bmc_error *error)
{
    bmci_text *waiting = &journal->waiting;
    if (!journal->writing)
        BMCI_TRY(start_writing(journal, error));
    if (waiting->length == 0)
        return BMC_OK;
    const int64_t done = bmci_file_write(journal->file, waiting->bytes, waiting->length);
    const bmc_status status =
        done < waiting->length ? bmci_fail_io(error, "write", journal->path) : BMC_OK;
    XXH64_update(&journal->checksum, waiting->bytes, done);
    journal->length += done;
    waiting->length -= done;
    memmove(waiting->bytes, waiting->bytes + done, waiting->length);
    return status;
}

/* Only while it is still the empty file that we made. */
static void remove_unused(const bmci_journal *journal)
{
    struct stat ours, named;
    if (fstat(journal->file, &ours) == 0 && stat(journal->created, &named) == 0 &&
        ours.st_dev == named.st_dev && ours.st_ino == named.st_ino && ours.st_size == 0)
        unlink(journal->created);
}

void bmci_journal_close(bmci_journal *journal)
{
    if (!journal)
        return;
    if (journal->waiting.length > 0)
        write_waiting(journal, NULL);
    if (journal->created)
        remove_unused(journal);
    if (journal->file >= 0)
        close(journal->file);
    free(journal->waiting.bytes);
    free(journal->created);
    free(journal->path);
    free(journal);
}

bool bmci_journal_is_empty(const bmci_journal *journal)
{
    return journal->length + journal->waiting.length == 0;
}

bmc_status bmci_journal_add(bmci_journal *journal, const bmci_text *record, bmc_error *error)
{
    journal->waiting.failed = false;
    bmci_text_add_bytes(&journal->waiting, record->bytes, record->length);
    BMCI_TRY(bmci_text_check(&journal->waiting, error));
    /* Someone may be watching the file of a slow run. */
    const time_t now = time(NULL);
    if (journal->writing && journal->waiting.length < BATCH && now == journal->last_write)
        return BMC_OK;
    journal->last_write = now;
    return write_waiting(journal, error);
}

bmc_status bmci_journal_flush(bmci_journal *journal, bmc_error *error)
{
    BMCI_TRY(write_waiting(journal, error));
    if (!journal->regular)
        return BMC_OK;
    if (!journal->sync_fault && fsync(journal->file) != 0 && errno != EINVAL)
        journal->sync_fault = errno;
    errno = journal->sync_fault;
    return journal->sync_fault ? bmci_fail_io(error, "write", journal->path) : BMC_OK;
}

/* Hashes the first `length` bytes, and leaves the file's position alone. */
static bmc_status hash_start(const bmci_journal *journal, int64_t length, XXH64_state_t *checksum,
                             bmc_error *error)
{
    char block[1 << 14];
    for (int64_t done = 0; done < length;) {
        const ssize_t count =
            pread(journal->file, block, BMCI_MIN(length - done, (int64_t)sizeof block), done);
        if (count < 0 && errno == EINTR)
            continue;
        if (count < 0)
            return bmci_fail_io(error, "read", journal->path);
        if (count == 0)
            return bmci_fail(error, BMC_ERROR_MISMATCH,
                             "'%.300s' %s %" PRId64 " bytes, but had %" PRId64 " at the checkpoint",
                             journal->path, journal->created ? "is missing: it has" : "has only",
                             done, length);
        XXH64_update(checksum, block, count);
        done += count;
    }
    return BMC_OK;
}

static bmc_status wind_back(bmci_journal *journal, int64_t length, uint64_t digest,
                            bmc_error *error)
{
    XXH64_state_t checksum;
    XXH64_reset(&checksum, 0);
    if (length < 0)
        return bmci_fail(error, BMC_ERROR_CORRUPT, "a file's length was saved as %" PRId64, length);
    if (journal->waiting.length > 0)
        BMCI_TRY(write_waiting(journal, error));
    if (journal->regular) {
        BMCI_TRY(hash_start(journal, length, &checksum, error));
        if (XXH64_digest(&checksum) != digest)
            return bmci_fail(error, BMC_ERROR_MISMATCH,
                             "'%.300s' does not begin with the %" PRId64
                             " bytes that it had at the checkpoint: it was edited, or is another "
                             "run's",
                             journal->path, length);
    }
    journal->length = length;
    journal->checksum = checksum;
    journal->writing = false;
    return BMC_OK;
}

bmc_status bmci_journal_persist(bmci_journal *journal, bmc_archive *archive, bmc_error *error)
{
    const bool loading = bmc_archive_is_loading(archive);
    if (!loading && (journal->writing || journal->waiting.length > 0))
        BMCI_TRY(bmci_journal_flush(journal, error));
    int64_t state[] = {journal->length, (int64_t)XXH64_digest(&journal->checksum)};
    BMCI_TRY(bmc_archive_integers(archive, 2, state, error));
    return loading ? wind_back(journal, state[0], (uint64_t)state[1], error) : BMC_OK;
}
