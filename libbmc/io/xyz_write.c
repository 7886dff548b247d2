#include "io/xyz_write.h"

#include "io/file.h"
#include "io/xyz_names.h"
#include "store/store.h"

#include <ctype.h>
#include <strings.h>

/* What stands before and after the numbers in a particle's line. */
typedef struct {
    const char *element;
    bmci_text ending;
} species_words;

struct bmci_xyz_layout {
    bmci_text header;
    int32_t species_count;
    species_words species[];
};

static bool is_reserved(const char *name)
{
    static const char ours[][8] = {"species", "pos", "x4", "label", "kind"};
    /* ASE renames these columns, or wants a certain type and shape of them. */
    static const char in_ase[][16] = {"Z",      "numbers", "symbols",   "positions",
                                      "charge", "charges", "move_mask", "initial_charges"};
    for (size_t i = 0; i < sizeof ours / sizeof *ours; i++)
        if (strcasecmp(name, ours[i]) == 0)
            return true;
    for (size_t i = 0; i < sizeof in_ase / sizeof *in_ase; i++)
        if (strcmp(name, in_ase[i]) == 0)
            return true;
    return false;
}

/* Whether `name` is `stem` and digits, which is how ASE names the parts of a wide column. */
static bool is_part_of(const char *name, const char *stem)
{
    const size_t length = strlen(stem);
    return strncmp(name, stem, length) == 0 && bmci_parse_count(name + length) >= 0;
}

/* Where escapes have to start for an attribute's column to be mistaken for no other. */
static size_t first_to_escape(const bmc_store *store, const char *name)
{
    size_t first = strlen(name);
    bool clashes = is_part_of(name, "pos");
    for (int32_t i = 0; i < bmc_store_attribute_count(store) && !clashes; i++) {
        const bmci_attribute other = store->attributes[i];
        clashes = other.width > 1 && is_part_of(name, other.name);
    }
    while (clashes && first > 0 && isdigit((unsigned char)name[first - 1]))
        first--;
    return is_reserved(name) ? BMCI_MIN(first, strlen(name) - 1) : first;
}

static void add_properties(bmci_text *text, const bmc_store *store)
{
    bmci_text_add(text, " Properties=species:S:1:pos:R:3");
    if (bmc_store_dimension(store) == 4)
        bmci_text_add(text, ":x4:R:1");
    for (int32_t i = 0; i < bmc_store_attribute_count(store); i++) {
        const bmci_attribute attribute = store->attributes[i];
        bmci_text_add(text, ":");
        bmci_xyz_add_name(text, attribute.name, first_to_escape(store, attribute.name));
        bmci_text_add(text, ":R:");
        bmci_text_add_integer(text, attribute.width);
    }
    /* These come last so that a line that was cut inside a number lacks a column. */
    bmci_text_add(text, ":label:S:1:kind:I:1");
}

static void add_header(bmci_text *text, const bmc_store *store)
{
    const int32_t dimension = bmc_store_dimension(store);
    for (int32_t axis = 0; axis < 3; axis++) {
        bmci_text_add(text, axis == 0 ? "Lattice=\"" : " 0 0 0 ");
        bmci_text_add(text,
                      bmci_short_real(axis < dimension ? bmc_store_side(store, axis) : 1).text);
    }
    bmci_text_add(text, "\"");
    add_properties(text, store);
    bmci_text_add(text, dimension == 1   ? " pbc=\"T F F\" dim="
                        : dimension == 2 ? " pbc=\"T T F\" dim="
                                         : " pbc=\"T T T\" dim=");
    bmci_text_add_integer(text, dimension);
    if (dimension == 4) {
        for (int32_t axis = 0; axis < 4; axis++) {
            bmci_text_add(text, axis == 0 ? " box=\"" : " ");
            bmci_text_add(text, bmci_short_real(bmc_store_side(store, axis)).text);
        }
        bmci_text_add(text, "\"");
    }
}

/* H, He, Li and so on. An element that is the name of another species is passed over: were the
 * labels lost, it would read back as that species. */
static void choose_stand_ins(bmci_xyz_layout *layout, const bmc_store *store)
{
    int32_t names[BMCI_ELEMENTS + 1] = {0};
    for (int32_t species = 0; species < layout->species_count; species++) {
        const int number = bmci_element_number(store->species[species].name);
        names[BMCI_MAX(number, 0)]++;
    }
    int number = 0;
    for (int32_t species = 0; species < layout->species_count; species++) {
        const int own = bmci_element_number(store->species[species].name);
        int tries = 0;
        do
            number = number % BMCI_ELEMENTS + 1;
        while (names[number] > (number == own) && ++tries < BMCI_ELEMENTS);
        layout->species[species].element = bmci_element_symbol(tries < BMCI_ELEMENTS ? number : 0);
    }
}

static bmc_status take_elements(bmci_xyz_layout *layout, const bmci_xyz_options *options,
                                bmc_error *error)
{
    for (int64_t i = 0; i < options->alias_count; i++) {
        const bmci_alias alias = options->aliases[i];
        if (i > 0 && options->aliases[i - 1].species == alias.species)
            continue;
        const int number = bmci_element_number(alias.word);
        BMCI_REQUIRE(number >= 0, error, "elements: '%s' is not the symbol of a chemical element",
                     bmci_excerpt(alias.word).text);
        layout->species[alias.species].element = bmci_element_symbol(number);
    }
    return BMC_OK;
}

static bmc_status fill_layout(bmci_xyz_layout *layout, const bmc_store *store,
                              const bmc_xyz_options *given, bmc_error *error)
{
    bmci_xyz_options options;
    choose_stand_ins(layout, store);
    bmc_status status = bmci_xyz_options_take(&options, store, given, error);
    if (status == BMC_OK)
        status = take_elements(layout, &options, error);
    bmci_xyz_options_free(&options);
    BMCI_TRY(status);

    for (int32_t species = 0; species < layout->species_count; species++) {
        bmci_text *ending = &layout->species[species].ending;
        bmci_text_add(ending, " ");
        bmci_xyz_add_name(ending, store->species[species].name, SIZE_MAX);
        bmci_text_add(ending, " ");
        bmci_text_add_integer(ending, species);
        bmci_text_add(ending, "\n");
        BMCI_TRY(bmci_text_check(ending, error));
    }
    add_header(&layout->header, store);
    return bmci_text_check(&layout->header, error);
}

bmc_status bmci_xyz_layout_create(const bmc_store *store, const bmc_xyz_options *options,
                                  bmci_xyz_layout **layout, bmc_error *error)
{
    const int32_t count = bmc_store_species_count(store);
    bmci_xyz_layout *created = calloc(1, sizeof *created + count * sizeof *created->species);
    if (!created)
        return bmci_out_of_memory(error, "the layout of an XYZ frame");
    created->species_count = count;
    const bmc_status status = fill_layout(created, store, options, error);
    if (status == BMC_OK)
        *layout = created;
    else
        bmci_xyz_layout_destroy(created);
    return status;
}

void bmci_xyz_layout_destroy(bmci_xyz_layout *layout)
{
    if (!layout)
        return;
    for (int32_t species = 0; species < layout->species_count; species++)
        free(layout->species[species].ending.bytes);
    free(layout->header.bytes);
    free(layout);
}

static void add_reals(bmci_text *text, const double *values, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        bmci_text_add(text, " ");
        bmci_text_add_real(text, values[i]);
    }
}

bmc_status bmci_xyz_add_frame(bmci_text *text, const bmci_xyz_layout *layout,
                              const bmc_store *store, int64_t step, bmc_error *error)
{
    const int64_t count = bmc_store_count(store, BMC_ALL);
    bmci_text_add_integer(text, count);
    bmci_text_add(text, "\n");
    bmci_text_add(text, layout->header.bytes);
    if (step >= 0) {
        bmci_text_add(text, " step=");
        bmci_text_add_integer(text, step);
    }
    bmci_text_add(text, "\n");

    bmc_id *ids = NULL;
    BMCI_TRY(BMCI_RESIZE(ids, count, error));
    const bmc_status status = bmc_store_get_particles(store, count, NULL, NULL, NULL, ids, error);
    for (int64_t i = 0; i < count && status == BMC_OK; i++) {
        const bmc_particle *particle = bmc_store_find(store, ids[i]);
        const species_words *words = &layout->species[particle->species];
        bmci_text_add(text, words->element);
        add_reals(text, particle->position, BMCI_MAX(bmc_store_dimension(store), 3));
        add_reals(text, particle->attributes, bmc_store_attribute_width(store));
        bmci_text_add(text, words->ending.bytes);
    }
    free(ids);
    return status == BMC_OK ? bmci_text_check(text, error) : status;
}

static bmc_status format_store(bmci_text *text, const bmc_store *store,
                               const bmc_xyz_options *options, bmc_error *error)
{
    locale_t locale;
    bmci_xyz_layout *layout = NULL;
    BMCI_TRY(bmci_locale_enter(&locale, error));
    bmc_status status = bmci_xyz_layout_create(store, options, &layout, error);
    if (status == BMC_OK)
        status = bmci_xyz_add_frame(text, layout, store, -1, error);
    bmci_xyz_layout_destroy(layout);
    bmci_locale_leave(locale);
    return status;
}

bmc_status bmc_xyz_write(const bmc_store *store, const char *path, const bmc_xyz_options *options,
                         bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_NOT_NULL(path, error);
    bmci_text text = {0};
    bmc_status status = format_store(&text, store, options, error);
    if (status == BMC_OK)
        status = bmci_file_replace(path, text.bytes, text.length, error);
    free(text.bytes);
    return status;
}

bmc_status bmc_xyz_write_memory(const bmc_store *store, const bmc_xyz_options *options,
                                int64_t capacity, char *text, int64_t *length, bmc_error *error)
{
    BMCI_ENTER(store, error);
    bmci_text frame = {0};
    bmc_status status = format_store(&frame, store, options, error);
    if (status == BMC_OK && length)
        *length = frame.length;
    if (status == BMC_OK && text && capacity <= frame.length)
        status = bmci_fail(error, BMC_ERROR_ARGUMENT,
                           "the frame needs %" PRId64 " bytes, but the capacity is %" PRId64,
                           frame.length + 1, capacity);
    if (status == BMC_OK && text)
        memcpy(text, frame.bytes, frame.length + 1);
    free(frame.bytes);
    return status;
}
