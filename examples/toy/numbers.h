/* Numbers as text. The readers take the whole of `text` or nothing. */
#ifndef TOY_NUMBERS_H
#define TOY_NUMBERS_H

#include <stdbool.h>
#include <stdint.h>

/* A finite decimal number. */
bool read_real(const char *text, double *value);

/* Two finite decimal numbers with a comma between them. */
bool read_reals(const char *text, double *first, double *second);

/* A whole number below 2^64, exactly: 1500, 1.5e3 or 0x5dc. */
bool read_whole(const char *text, uint64_t *value);

/* Short text that can be handed straight to printf. */
typedef struct label {
    char text[64];
} label;

__attribute__((format(printf, 1, 2))) label make_label(const char *format, ...);

/* Text that reads back as `value`, with no more digits than that takes. */
label exact_label(double value);

#endif
