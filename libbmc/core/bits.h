/* The bits of a positive double rise with it, nearly as its logarithm does, and so index tables. */
#ifndef BMCI_BITS_H
#define BMCI_BITS_H

#include <stdint.h>
#include <string.h>

enum {
    BMCI_MANTISSA_BITS = 52
};

static inline int64_t bmci_bits_of(double value)
{
    int64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double bmci_from_bits(int64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
