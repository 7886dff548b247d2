#ifndef BMCI_RNG_H
#define BMCI_RNG_H

#include "core/base.h"
#include "core/bits.h"

#include <bmc/rng.h>

/* Blocks are made several at a time, so that their rounds overlap in the processor. */
enum {
    BMCI_RNG_BLOCKS = 32,
    BMCI_RNG_BUFFER = 4 * BMCI_RNG_BLOCKS
};

struct bmc_rng {
    int64_t next;                   /* into `buffer`; always at its end for a host's generator */
    double buffer[BMCI_RNG_BUFFER]; /* each in [1, 2), with 52 random bits */
    uint64_t seed, stream;
    uint64_t block; /* the counter of the first block after those in `buffer` */
    bool avx2;
    bool failed; /* a host's generator gave `bad_value` */
    double bad_value;
    bmc_rng_vtable custom;
    void *data;
    bmci_references references;
};

/* Fills `buffer` with the blocks from `block` on, and advances `block`. */
void bmci_rng_refill(bmc_rng *rng);

/* Half a step up keeps the result off both 0 and 1. */
BMCI_INLINE double bmci_rng_buffered(const bmc_rng *rng, int64_t index)
{
    return rng->buffer[index] - (1 - 0x1p-53);
}

/* The same number, in units of 2^-64. */
BMCI_INLINE uint64_t bmci_rng_fraction(const bmc_rng *rng, int64_t index)
{
    return (uint64_t)bmci_bits_of(rng->buffer[index]) << 12;
}

BMCI_INLINE int64_t bmci_scale_fraction(uint64_t fraction, int64_t count)
{
    return (int64_t)(__extension__(unsigned __int128) fraction * (uint64_t)count >> 64);
}

/* A guess at the next uniform number, which is right unless the buffer has run out. */
BMCI_INLINE double bmci_rng_peek(const bmc_rng *rng)
{
    return bmci_rng_buffered(rng, rng->next & (BMCI_RNG_BUFFER - 1));
}

/* Reports, once, that a host's generator has given a number outside [0, 1). */
bmc_status bmci_rng_check(bmc_rng *rng, bmc_error *error);

#endif
