#include "io/xyz_names.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

const char *bmci_element_symbol(int64_t number)
{
    static const char symbols[BMCI_ELEMENTS + 1][3] = {
        "X",  "H",  "He", "Li", "Be", "B",  "C",  "N",  "O",  "F",  "Ne", "Na", "Mg", "Al", "Si",
        "P",  "S",  "Cl", "Ar", "K",  "Ca", "Sc", "Ti", "V",  "Cr", "Mn", "Fe", "Co", "Ni", "Cu",
        "Zn", "Ga", "Ge", "As", "Se", "Br", "Kr", "Rb", "Sr", "Y",  "Zr", "Nb", "Mo", "Tc", "Ru",
        "Rh", "Pd", "Ag", "Cd", "In", "Sn", "Sb", "Te", "I",  "Xe", "Cs", "Ba", "La", "Ce", "Pr",
        "Nd", "Pm", "Sm", "Eu", "Gd", "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Hf", "Ta", "W",
        "Re", "Os", "Ir", "Pt", "Au", "Hg", "Tl", "Pb", "Bi", "Po", "At", "Rn", "Fr", "Ra", "Ac",
        "Th", "Pa", "U",  "Np", "Pu", "Am", "Cm", "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr", "Rf",
        "Db", "Sg", "Bh", "Hs", "Mt", "Ds", "Rg", "Cn", "Nh", "Fl", "Mc", "Lv", "Ts", "Og"};
    return symbols[number];
}

int bmci_element_number(const char *symbol)
{
    for (int number = 0; number <= BMCI_ELEMENTS; number++)
        if (strcasecmp(symbol, bmci_element_symbol(number)) == 0)
            return number;
    return -1;
}

/* The bytes of the character at `start` if it can stand as it is, and otherwise 0. */
static int safe_length(const char *start)
{
    uint32_t code = 0;
    const int length = bmci_decode_utf8((const unsigned char *)start, 4, &code);
    if (length == 1)
        return isalnum((int)code) || strchr("_+-.*()", (int)code) ? 1 : 0;
    return code > 0xA0 && code != BMCI_REPLACEMENT && bmci_plain_form(code) == code ? length : 0;
}

void bmci_xyz_add_name(bmci_text *text, const char *name, size_t escape_from)
{
    for (size_t i = 0; name[i];) {
        const int length = i < escape_from ? safe_length(name + i) : 0;
        char escape[4];
        snprintf(escape, sizeof escape, "%%%02X", (unsigned char)name[i]);
        bmci_text_add_bytes(text, length ? name + i : escape, length ? length : 3);
        i += BMCI_MAX(length, 1);
    }
}

void bmci_xyz_unescape(char *word)
{
    const char *from = word;
    for (; *from; word++) {
        if (from[0] == '%' && isxdigit((unsigned char)from[1]) &&
            isxdigit((unsigned char)from[2])) {
            const char digits[] = {from[1], from[2], '\0'};
            *word = (char)strtol(digits, NULL, 16);
            from += 3;
        } else {
            *word = *from++;
        }
    }
    *word = '\0';
}

bmc_status bmci_xyz_options_take(bmci_xyz_options *options, const bmc_store *store,
                                 const bmc_xyz_options *given, bmc_error *error)
{
    bmc_xyz_options copy = {0};
    *options = (bmci_xyz_options){0};
    if (given)
        BMCI_TRY(bmci_copy_in(&copy, sizeof copy, given, "options", error));
    options->rng = copy.rng;
    if (!copy.elements)
        return BMC_OK;

    BMCI_TRY(bmci_copy_name(copy.elements, &options->words, error));
    BMCI_TRY(BMCI_RESIZE(options->aliases, (int64_t)strlen(copy.elements) / 2 + 1, error));
    int32_t species = 0;
    for (char *rest = options->words, *group; (group = bmci_next_word(&rest, " ")); species++) {
        const size_t length = strlen(group);
        BMCI_REQUIRE(group[0] != ',' && group[length - 1] != ',', error,
                     "elements \"%s\" has a stray comma: spaces go between species, and commas "
                     "between the elements of one",
                     bmci_excerpt(copy.elements).text);
        for (const char *word; (word = bmci_next_word(&group, ","));)
            options->aliases[options->alias_count++] = (bmci_alias){word, species};
    }
    BMCI_REQUIRE(species == bmc_store_species_count(store), error,
                 "elements \"%s\" is for %d species, but the store has %d",
                 bmci_excerpt(copy.elements).text, species, bmc_store_species_count(store));
    return BMC_OK;
}

void bmci_xyz_options_free(bmci_xyz_options *options)
{
    free(options->aliases);
    free(options->words);
}
