/* Text that is the same in every locale: a growing buffer, numbers, and Unicode. */
#ifndef BMCI_TEXT_H
#define BMCI_TEXT_H

#include "core/base.h"

#include <locale.h>

enum {
    BMCI_REPLACEMENT = 0xFFFD /* stands for bytes that are not Unicode */
};

/* Gives this thread alone the "C" locale until bmci_locale_leave(). Whatever prints or parses a
 * real, or ignores letter case, runs between the two. */
bmc_status bmci_locale_enter(locale_t *previous, bmc_error *error);
void bmci_locale_leave(locale_t previous);

/* Zeroed, it is empty; the owner frees `bytes`. Once an addition has failed, later ones do nothing,
 * so that a run of them needs one bmci_text_check() at its end. */
typedef struct {
    char *bytes; /* ended by NUL after any addition */
    int64_t length;
    int64_t capacity;
    bool failed;
} bmci_text;

void bmci_text_add_bytes(bmci_text *text, const void *bytes, int64_t length);
void bmci_text_add(bmci_text *text, const char *string);
void bmci_text_add_integer(bmci_text *text, int64_t value);
/* With the 17 digits that read back as the same bits. */
void bmci_text_add_real(bmci_text *text, double value);
void bmci_text_add_code(bmci_text *text, uint32_t code);
bmc_status bmci_text_check(const bmci_text *text, bmc_error *error);

/* A short string by value, to be used within one expression. */
typedef struct {
    char text[64];
} bmci_phrase;

/* A real in few digits, which still read back as the same bits. */
bmci_phrase bmci_short_real(double value);

/* The start of a string from a file, made fit for a message. */
bmci_phrase bmci_excerpt(const char *string);

/* Reads a word as a finite real, in C's or Fortran's notation. Gives NULL, or else what is wrong
 * with the word, as the predicate of a sentence. */
const char *bmci_parse_real(const char *word, double *value);

/* Reads a word of digits alone, which saturates at INT64_MAX. Gives -1 for any other word. */
int64_t bmci_parse_count(const char *word);

/* Cuts the next word out of `*cursor`, and moves on. Gives NULL when none is left. */
char *bmci_next_word(char **cursor, const char *separators);

/* Decodes a character from at most `available` bytes. Gives its length, or 0 if it is not UTF-8. */
int bmci_decode_utf8(const unsigned char *bytes, int64_t available, uint32_t *code);

/* The ASCII character that a typographic space, minus or quote stands for, and 0 for a mark that
 * stands for nothing. Any other character stands for itself. */
uint32_t bmci_plain_form(uint32_t code);

#endif
