/* What all parts of the determinant share. */
#ifndef BMCI_QUARK_COMMON_H
#define BMCI_QUARK_COMMON_H

/* The core's macros are used here, but its internal functions are hidden. The name differs so that
 * both libraries can be linked statically. */
#define bmci_record bmci_quark_record
#include "core/base.h"

#include <bmc/quark.h>

enum {
    INSTANTONS = 0,
    ANTI_INSTANTONS = 1,
    SIDES = 2,
    GRAIN = 8 /* The kernels take rows in multiples of this. */
};

static inline int64_t round_to_grain(int64_t count)
{
    return (count + GRAIN - 1) / GRAIN * GRAIN;
}

/* Zeroed memory on a cache line of its own, or NULL. To be given to free(). */
void *bmci_quark_allocate(int64_t count, size_t item_size);

#endif
