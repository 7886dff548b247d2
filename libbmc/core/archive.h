/* A sequence of little-endian 64-bit words, written or read by the same calls. */
#ifndef BMCI_ARCHIVE_H
#define BMCI_ARCHIVE_H

#include "core/base.h"

#include <bmc/archive.h>

/* Zeroed, it is ready to save; the owner frees `output`. To load, set `input` and `end`. */
struct bmc_archive {
    const unsigned char *input;
    unsigned char *output;
    int64_t position; /* in bytes */
    int64_t end;      /* of the input, or of the room in the output */
    /* While saving: an earlier save, to which parameters are held up to the first variable. */
    bmc_archive *expected;
};

#endif
