/* Names in XYZ files: elements, and the escapes that keep a user's name in one word. */
#ifndef BMCI_XYZ_NAMES_H
#define BMCI_XYZ_NAMES_H

#include "io/text.h"

#include <bmc/xyz.h>

enum {
    BMCI_ELEMENTS = 118
};

/* The symbol for an atomic number from 0, which is the dummy "X", to BMCI_ELEMENTS. */
const char *bmci_element_symbol(int64_t number);

/* The atomic number for a symbol in any letter case, or -1. */
int bmci_element_number(const char *symbol);

/* Adds a name, in which %XX stands for each byte that a reader would trip over, and for every byte
 * from index `escape_from` on. */
void bmci_xyz_add_name(bmci_text *text, const char *name, size_t escape_from);

/* Undoes those escapes in place. */
void bmci_xyz_unescape(char *word);

/* A word of bmc_xyz_options::elements. */
typedef struct {
    const char *word;
    int32_t species;
} bmci_alias;

/* A caller's options, checked against a store. */
typedef struct {
    bmc_rng *rng;
    bmci_alias *aliases; /* in the order of the species */
    int64_t alias_count;
    char *words;
} bmci_xyz_options;

/* Call bmci_xyz_options_free() afterwards, even if this fails. */
bmc_status bmci_xyz_options_take(bmci_xyz_options *options, const bmc_store *store,
                                 const bmc_xyz_options *given, bmc_error *error);
void bmci_xyz_options_free(bmci_xyz_options *options);

#endif
