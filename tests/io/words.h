/* The words of a checkpoint, written from docs/checkpoints.md and not from the library. */
#ifndef TESTS_WORDS_H
#define TESTS_WORDS_H

#include <stdint.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

static inline uint64_t get_word(const unsigned char *bytes, int64_t place)
{
    uint64_t word = 0;
    for (int byte = 7; byte >= 0; byte--)
        word = word << 8 | bytes[8 * place + byte];
    return word;
}

static inline void set_word(unsigned char *bytes, int64_t place, uint64_t word)
{
    for (int byte = 0; byte < 8; byte++, word >>= 8)
        bytes[8 * place + byte] = (unsigned char)word;
}

/* Makes the length and the checksum right, for a `length` of 4 words or more. */
static inline void reseal(unsigned char *bytes, int64_t length)
{
    set_word(bytes, 2, (uint64_t)length);
    set_word(bytes, length / 8 - 1, XXH64(bytes, length - 8, 0));
}

#endif
