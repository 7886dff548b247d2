/* The checkpoints of several chains in one frame. Its layout is given in docs/parallel.md. */
#ifndef BMCI_BUNDLE_H
#define BMCI_BUNDLE_H

#include "io/sections.h"

#define BMCI_BUNDLE_TAG "CHAINS"

/* Bytes that belong to something else. */
typedef struct {
    const unsigned char *bytes;
    int64_t length;
} bmci_span;

static inline bmci_span bmci_span_of(const bmc_archive *saved)
{
    return (bmci_span){saved->output, saved->position};
}

/* Writes bytes that are little-endian words already. */
void bmci_put_span(bmci_cursor *out, bmci_span words);

/* Joins the checkpoints of `count` chains; a single one stays as it is. The caller frees the
 * output of `bundle`, also on failure. */
bmc_status bmci_bundle_join(int32_t count, const bmci_span *members, bmc_archive *bundle,
                            bmc_error *error);

/* Checks a bundle, which must have `count` members, and finds them. */
bmc_status bmci_bundle_split(bmci_span bundle, int32_t count, bmci_span *members, bmc_error *error);

#endif
