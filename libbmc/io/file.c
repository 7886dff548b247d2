#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LARGEST_TRANSFER = 1 << 30,
    DRAFT_NAMES = 1000
};

void bmci_record_io(bmc_error *error, const char *verb, const char *path)
{
    const int code = errno;
    char cause[128];
    if (strerror_r(code, cause, sizeof cause) != 0)
        snprintf(cause, sizeof cause, "error %d", code);
    bmci_record(error, BMC_ERROR_IO, "cannot %s '%.300s': %s", verb, path, cause);
}

int64_t bmci_file_write(int file, const void *bytes, int64_t length)
{
    int64_t done = 0;
    while (done < length) {
        const ssize_t count =
            write(file, (const char *)bytes + done, BMCI_MIN(length - done, LARGEST_TRANSFER));
        if (count > 0)
            done += count;
        else if (count == 0)
            errno = ENOSPC;
        if (count <= 0 && errno != EINTR)
            break;
    }
    return done;
}

int64_t bmci_file_read(int file, void *bytes, int64_t capacity)
{
    int64_t done = 0;
    while (done < capacity) {
        const ssize_t count =
            read(file, (char *)bytes + done, BMCI_MIN(capacity - done, LARGEST_TRANSFER));
        if (count == 0)
            break;
        if (count > 0)
            done += count;
        else if (errno != EINTR)
            return -1;
    }
    return done;
}

bmc_status bmci_file_sync_folder(const char *path, bmc_error *error)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    const int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    /* Some folders cannot be read, and some file systems cannot sync one. Neither is a failure. */
    if (folder < 0)
        return BMC_OK;
    const bmc_status status = fsync(folder) == 0 || errno == EINVAL
                                  ? BMC_OK
                                  : bmci_fail_io(error, "sync the folder of", path);
    close(folder);
    return status;
}

/* Closes `file` whatever happens. */
static bmc_status fill_and_close(int file, bool sync, const char *path, const void *bytes,
                                 int64_t length, bmc_error *error)
{
    bmc_status status = BMC_OK;
    if (bmci_file_write(file, bytes, length) < length || (sync && fsync(file) != 0))
        status = bmci_fail_io(error, "write", path);
    if (close(file) != 0 && status == BMC_OK)
        status = bmci_fail_io(error, "write", path);
    return status;
}

/* Creates a file of a new name beside `target`. Unlike mkstemp(), it obeys the umask. */
static int create_draft(const char *target, char *draft)
{
    for (int attempt = 0; attempt < DRAFT_NAMES; attempt++) {
        if (snprintf(draft, PATH_MAX, "%s.%ld-%d.tmp", target, (long)getpid(), attempt) >=
            PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        const int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 || errno != EEXIST)
            return file;
    }
    return -1;
}

bmc_status bmci_file_replace(const char *path, const void *bytes, int64_t length, bmc_error *error)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        const int device = open(path, O_WRONLY | O_CLOEXEC);
        return device < 0 ? bmci_fail_io(error, "write", path)
                          : fill_and_close(device, false, path, bytes, length, error);
    }

    char resolved[PATH_MAX], draft[PATH_MAX];
    const char *target = exists ? realpath(path, resolved) : path;
    if (!target || (exists && access(target, W_OK) != 0))
        return bmci_fail_io(error, "write", path);
    const int file = create_draft(target, draft);
    if (file < 0)
        return bmci_fail_io(error, "write", path);
    if (exists) /* A file system that has no permissions refuses this, at no loss. */
        (void)fchmod(file, old.st_mode & 0777);

    bmc_status status = fill_and_close(file, true, path, bytes, length, error);
    if (status == BMC_OK && rename(draft, target) != 0)
        status = bmci_fail_io(error, "replace", path);
    if (status != BMC_OK)
        unlink(draft);
    return status == BMC_OK ? bmci_file_sync_folder(target, error) : status;
}

/* Unlike rename(), link() cannot overwrite. A file system without links leaves only a last look. */
static bool name_draft(const char *draft, const char *path)
{
    struct stat old;
    if (link(draft, path) == 0)
        return true;
    if (lstat(path, &old) != 0)
        return rename(draft, path) == 0;
    errno = EEXIST;
    return false;
}

bmc_status bmci_file_create(const char *path, const void *bytes, int64_t length, bmc_error *error)
{
    char draft[PATH_MAX];
    const int file = create_draft(path, draft);
    if (file < 0)
        return bmci_fail_io(error, "create", path);
    bmc_status status = fill_and_close(file, true, path, bytes, length, error);
    if (status == BMC_OK && !name_draft(draft, path))
        status = bmci_fail_io(error, "create", path);
    unlink(draft);
    return status == BMC_OK ? bmci_file_sync_folder(path, error) : status;
}
