/* Writing files so that a crash or a full disk loses nothing. */
#ifndef BMCI_FILE_H
#define BMCI_FILE_H

#include "core/base.h"

/* Records "cannot `verb` 'path': ..." with the cause that errno holds. */
__attribute__((cold)) void bmci_record_io(bmc_error *error, const char *verb, const char *path);
#define bmci_fail_io(error, verb, path) (bmci_record_io(error, verb, path), BMC_ERROR_IO)

/* Writes until all is written or the system refuses, which sets errno. Gives the bytes written. */
int64_t bmci_file_write(int file, const void *bytes, int64_t length);

/* Reads until `capacity` bytes or the end. Gives their number, or -1 with errno set. */
int64_t bmci_file_read(int file, void *bytes, int64_t capacity);

/* Puts the folder that holds `path` on disk, so that a new name in it survives a power cut. */
bmc_status bmci_file_sync_folder(const char *path, bmc_error *error);

/* Gives the file at `path` new contents, whole or not at all, and waits until they are on disk. It
 * follows links and keeps permissions. A pipe or a device is simply written to. */
bmc_status bmci_file_replace(const char *path, const void *bytes, int64_t length, bmc_error *error);

/* As bmci_file_replace(), but refuses a path that exists. */
bmc_status bmci_file_create(const char *path, const void *bytes, int64_t length, bmc_error *error);

#endif
