/* A file that only grows, and that a checkpoint can wind back. bmc/writer.h has its promises. */
#ifndef BMCI_JOURNAL_H
#define BMCI_JOURNAL_H

#include "io/text.h"

#include <bmc/archive.h>

typedef struct bmci_journal bmci_journal;

bmc_status bmci_journal_open(const char *path, bmci_journal **journal, bmc_error *error);
void bmci_journal_close(bmci_journal *journal);

/* Whether this run has added nothing yet, before its checkpoint or since. */
bool bmci_journal_is_empty(const bmci_journal *journal);

/* Adds a record. If that fails with BMC_ERROR_IO, the record waits for the next write. */
bmc_status bmci_journal_add(bmci_journal *journal, const bmci_text *record, bmc_error *error);

/* Drops whatever else the file holds, and puts the records on disk. */
bmc_status bmci_journal_flush(bmci_journal *journal, bmc_error *error);

/* Neither way removes anything from the file, so a load can be undone by another. */
bmc_status bmci_journal_persist(bmci_journal *journal, bmc_archive *archive, bmc_error *error);

#endif
