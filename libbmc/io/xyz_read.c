/* A frame of XYZ into a store. */
#include "io/xyz_frame.h"
#include "io/xyz_names.h"
#include "store/store.h"

#include <strings.h>

#define MISMATCH(line, ...) bmci_fail_at(error, BMC_ERROR_MISMATCH, line, __VA_ARGS__)

enum {
    LARGEST_CAP = 1000000000 /* of bmc_store_set_max_particles() */
};

typedef struct {
    const char *name;
    const char *label, *element; /* of its first particle in the frame */
    int64_t line;
} species_seen;

typedef struct {
    bmc_store *store;
    bmci_xyz_options options;
    bmci_xyz_frame frame;
    species_seen *seen;
    bmci_column *columns; /* one per attribute */
    int32_t *species;
    double *positions, *attributes;
} reader;

static bmc_status check_box(const bmci_xyz_header *header, const bmc_store *store, bmc_error *error)
{
    const int32_t dimension = bmc_store_dimension(store);
    if (header->dimension && header->dimension != dimension)
        return MISMATCH(header->line, "the frame has %d dimensions, but the store has %d",
                        header->dimension, dimension);
    for (int32_t axis = 0; axis < dimension; axis++) {
        const double side = header->sides[axis], wanted = bmc_store_side(store, axis);
        if (side > 0 && !bmci_xyz_same_side(side, wanted))
            return MISMATCH(header->line,
                            "the cell differs from the store's box: side %d is %s in the file, and "
                            "%s in the store",
                            axis + 1, bmci_short_real(side).text, bmci_short_real(wanted).text);
    }
    return BMC_OK;
}

/* The best of several candidates, of which rank 0 is no match. */
typedef struct {
    int rank;
    int64_t index, rival; /* the rival is another of the same rank, or -1 */
} match;

static void consider(match *best, int rank, int64_t index)
{
    if (rank > best->rank)
        *best = (match){rank, index, -1};
    else if (rank == best->rank && index != best->index)
        best->rival = index;
}

enum {
    ANY_CASE = 1,
    ALIAS_OF_LABEL,
    EXACT,
    ALIAS_OF_ELEMENT
};

static int name_rank(const char *word, const char *name)
{
    return strcasecmp(word, name) != 0 ? 0 : strcmp(word, name) == 0 ? EXACT : ANY_CASE;
}

static bool is_an_attribute(const bmc_store *store, const char *name)
{
    for (int32_t i = 0; i < bmc_store_attribute_count(store); i++)
        if (strcmp(name, store->attributes[i].name) == 0)
            return true;
    return false;
}

static bmc_status find_attribute(reader *in, int32_t index, bmc_error *error)
{
    const bmci_xyz_header *header = &in->frame.header;
    const bmci_attribute attribute = in->store->attributes[index];
    const bmci_phrase name = bmci_excerpt(attribute.name);
    match best = {0};
    for (int64_t i = 0; i < header->other_count; i++) {
        const int rank = name_rank(header->others[i].name, attribute.name);
        if (rank == EXACT || (rank && !is_an_attribute(in->store, header->others[i].name)))
            consider(&best, rank, i);
    }
    in->columns[index] = best.rank ? header->others[best.index] : (bmci_column){0};
    if (!best.rank && !in->options.rng)
        return MISMATCH(header->line, "there is no column for the attribute '%s'", name.text);
    if (best.rank && best.rival >= 0)
        return bmci_fail_at(error, BMC_ERROR_FORMAT, header->line,
                            "two columns could be the attribute '%s'", name.text);
    if (best.rank && in->columns[index].width != attribute.width)
        return MISMATCH(header->line,
                        "the attribute '%s' has width %d in the file, and %d in the "
                        "store",
                        name.text, in->columns[index].width, attribute.width);
    return BMC_OK;
}

static bmc_status find_species(const reader *in, const char *word, int alias_rank, int32_t *species,
                               bmc_error *error)
{
    const int64_t number = alias_rank == ALIAS_OF_ELEMENT ? bmci_parse_count(word) : -1;
    const char *symbol = number > 0 && number <= BMCI_ELEMENTS ? bmci_element_symbol(number) : word;
    match best = {0};
    for (int32_t i = 0; i < bmc_store_species_count(in->store); i++)
        consider(&best, name_rank(word, in->seen[i].name), i);
    for (int64_t i = 0; i < in->options.alias_count; i++) {
        const bmci_alias alias = in->options.aliases[i];
        if (strcasecmp(word, alias.word) == 0 || strcasecmp(symbol, alias.word) == 0)
            consider(&best, alias_rank, alias.species);
    }
    if (!best.rank)
        return MISMATCH(in->frame.line,
                        "unknown species '%s': it is not the name of a species, such as '%s', nor "
                        "an element that was given for one",
                        bmci_excerpt(word).text, bmci_excerpt(in->seen[0].name).text);
    if (best.rival >= 0)
        return bmci_fail_at(error, BMC_ERROR_FORMAT, in->frame.line,
                            "'%s' could be the species '%s' or '%s'", bmci_excerpt(word).text,
                            bmci_excerpt(in->seen[best.index].name).text,
                            bmci_excerpt(in->seen[best.rival].name).text);
    *species = (int32_t)best.index;
    return BMC_OK;
}

/* The label decides. So an element that was edited without it would be lost in silence. */
static bmc_status check_element(reader *in, int32_t species, const char *label, const char *element,
                                bmc_error *error)
{
    species_seen *seen = &in->seen[species];
    if (!seen->label)
        *seen = (species_seen){seen->name, label, element, in->frame.line};
    if (strcmp(label, seen->label) == 0 && strcasecmp(element, seen->element) != 0)
        return bmci_fail_at(error, BMC_ERROR_FORMAT, in->frame.line,
                            "the label '%s' has the element %s, but %s on line %" PRId64
                            ": change labels and elements together",
                            bmci_excerpt(label).text, bmci_excerpt(element).text,
                            bmci_excerpt(seen->element).text, seen->line);
    return BMC_OK;
}

static bmc_status read_species(reader *in, int32_t *species, bmc_error *error)
{
    const bmci_xyz_header *header = &in->frame.header;
    const char *element = header->element.width ? in->frame.words[header->element.start] : NULL;
    *species = 0;
    if (header->label.width) {
        char *label = in->frame.words[header->label.start];
        BMCI_TRY(bmci_require_unicode(label, in->frame.line, error));
        bmci_xyz_unescape(label);
        BMCI_TRY(find_species(in, label, ALIAS_OF_LABEL, species, error));
        return element ? check_element(in, *species, label, element, error) : BMC_OK;
    }
    if (element) {
        BMCI_TRY(bmci_require_unicode(element, in->frame.line, error));
        return find_species(in, element, ALIAS_OF_ELEMENT, species, error);
    }
    if (bmc_store_species_count(in->store) > 1)
        return MISMATCH(header->line, "there is no column species, but the store has %d species",
                        bmc_store_species_count(in->store));
    return BMC_OK;
}

static bmc_status read_position(const reader *in, double *position, bmc_error *error)
{
    const bmci_xyz_frame *frame = &in->frame;
    const int32_t dimension = bmc_store_dimension(in->store);
    const int32_t given = frame->header.position.width + frame->header.fourth.width;
    double coordinates[BMC_MAX_DIMENSION];
    BMCI_TRY(bmci_xyz_position(frame, coordinates, error));
    if (given < dimension)
        return MISMATCH(frame->line, "%d coordinates, but the store has %d dimensions", given,
                        dimension);
    if (!frame->header.width && dimension == 4 && frame->word_count > 5)
        return bmci_fail_at(error, BMC_ERROR_FORMAT, frame->line, "%s",
                            "any column could be the fourth coordinate: name it x4 in Properties");
    for (int32_t axis = dimension; axis < BMC_MAX_DIMENSION; axis++)
        if (coordinates[axis] != 0)
            return MISMATCH(frame->line,
                            "coordinate %d is %g, and not 0, but the store has %d "
                            "dimensions",
                            axis + 1, coordinates[axis], dimension);
    memcpy(position, coordinates, dimension * sizeof *position);
    return BMC_OK;
}

static bmc_status read_particle(reader *in, int64_t index, bmc_error *error)
{
    const int64_t width = bmc_store_attribute_width(in->store);
    BMCI_TRY(bmci_xyz_next_particle(&in->frame, error));
    BMCI_TRY(read_position(in, in->positions + index * bmc_store_dimension(in->store), error));
    BMCI_TRY(read_species(in, &in->species[index], error));
    for (int32_t i = 0; i < bmc_store_attribute_count(in->store); i++) {
        double *values = in->attributes + index * width + in->store->attributes[i].offset;
        BMCI_TRY(bmci_xyz_column_values(&in->frame, in->columns[i], values, error));
    }
    return BMC_OK;
}

static bmc_status draw_missing_attributes(reader *in, bmc_error *error)
{
    const int64_t width = bmc_store_attribute_width(in->store);
    for (int32_t attribute = 0; attribute < bmc_store_attribute_count(in->store); attribute++)
        for (int64_t i = 0; i < in->frame.count && !in->columns[attribute].width; i++) {
            bmc_particle draft = {.species = in->species[i],
                                  .attributes = in->attributes + i * width};
            BMCI_TRY(
                bmc_store_sample_attribute(in->store, attribute, in->options.rng, &draft, error));
        }
    return BMC_OK;
}

static bmc_status prepare(reader *in, bmc_error *error)
{
    const bmc_store *store = in->store;
    const int64_t count = in->frame.count;
    BMCI_REQUIRE(bmc_store_species_count(store) > 0, error, "the store has no species yet");
    BMCI_TRY(BMCI_RESIZE(in->seen, bmc_store_species_count(store), error));
    for (int32_t i = 0; i < bmc_store_species_count(store); i++)
        in->seen[i] = (species_seen){.name = store->species[i].name};
    BMCI_TRY(BMCI_RESIZE(in->columns, bmc_store_attribute_count(store), error));
    for (int32_t i = 0; i < bmc_store_attribute_count(store); i++)
        BMCI_TRY(find_attribute(in, i, error));
    if (!in->frame.header.width && bmc_store_dimension(store) == 4)
        in->frame.header.position.width = 4;
    BMCI_TRY(BMCI_RESIZE(in->species, count, error));
    BMCI_TRY(BMCI_RESIZE(in->positions, count * bmc_store_dimension(store), error));
    return BMCI_RESIZE(in->attributes, count * bmc_store_attribute_width(store), error);
}

static bmc_status fill_store(reader *in, bmci_lines *lines, int64_t wanted, bmc_error *error)
{
    BMCI_TRY(
        bmci_xyz_find_frame(&in->frame, lines, wanted, false, in->store->max_particles, error));
    BMCI_TRY(check_box(&in->frame.header, in->store, error));
    if (in->frame.count > 0) { /* ASE leaves the columns out of an empty frame */
        BMCI_TRY(prepare(in, error));
        for (int64_t i = 0; i < in->frame.count; i++)
            BMCI_TRY(read_particle(in, i, error));
        BMCI_TRY(draw_missing_attributes(in, error));
    }
    return bmc_store_set_particles(in->store, in->frame.count, in->species, in->positions,
                                   in->attributes, error);
}

static bmc_status read_store(bmc_store *store, bmci_lines *lines, int64_t wanted,
                             const bmc_xyz_options *options, bmc_error *error)
{
    reader in = {.store = store};
    locale_t locale;
    BMCI_TRY(bmci_locale_enter(&locale, error));
    bmc_status status = bmci_xyz_options_take(&in.options, store, options, error);
    if (status == BMC_OK)
        status = fill_store(&in, lines, wanted, error);
    bmci_locale_leave(locale);
    bmci_xyz_options_free(&in.options);
    bmci_xyz_frame_free(&in.frame);
    free(in.seen);
    free(in.columns);
    free(in.species);
    free(in.positions);
    free(in.attributes);
    return status;
}

/* Closes `lines`, and puts the file's name in front of a failure that lacks it. */
static bmc_status finish(bmci_lines *lines, bmc_status status, bmc_error *error)
{
    bmci_lines_close(lines);
    if (status == BMC_OK || status == BMC_ERROR_IO || !error || !lines->path)
        return status;
    const bmc_error cause = *error;
    const size_t length = strlen(lines->path), shown = 200; /* leaves room for the cause */
    const char *end = lines->path + (length > shown ? length - shown : 0);
    while (((unsigned char)*end & 0xC0) == 0x80 && length > shown) /* inside a character */
        end++;
    bmc_error_clear(error);
    return bmci_fail(error, status, "%s%s: %s", length > shown ? "..." : "", end, cause.message);
}

static bmc_status check_frame(int64_t frame, bmc_error *error)
{
    BMCI_REQUIRE(frame >= BMC_XYZ_LAST, error,
                 "frame is %" PRId64 ", but must be 0 or more, or BMC_XYZ_LAST", frame);
    return BMC_OK;
}

bmc_status bmc_xyz_read(bmc_store *store, const char *path, int64_t frame,
                        const bmc_xyz_options *options, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_NOT_NULL(path, error);
    BMCI_TRY(check_frame(frame, error));
    bmci_lines lines;
    bmc_status status = bmci_lines_open(&lines, path, error);
    if (status == BMC_OK)
        status = read_store(store, &lines, frame, options, error);
    return finish(&lines, status, error);
}

bmc_status bmc_xyz_read_memory(bmc_store *store, int64_t length, const char *text, int64_t frame,
                               const bmc_xyz_options *options, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_NOT_NULL(text, error);
    BMCI_REQUIRE(length >= 0, error, "length is negative: %" PRId64, length);
    BMCI_TRY(check_frame(frame, error));
    bmci_lines lines;
    bmc_status status = bmci_lines_open_memory(&lines, text, length, error);
    if (status == BMC_OK)
        status = read_store(store, &lines, frame, options, error);
    return finish(&lines, status, error);
}

/* For a frame with a cell but no `dim`: up to the last axis that is periodic or in use. */
static int32_t infer_dimension(const bmci_xyz_header *header, int32_t axes_in_use)
{
    int32_t axes_with_side = 0;
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++)
        if (header->sides[axis] > 0)
            axes_with_side = axis + 1;
    if (axes_with_side == 0)
        return 0;
    const int32_t periodic = header->periodic_axes > 0 ? header->periodic_axes : axes_with_side;
    return BMCI_MAX(BMCI_MIN(periodic, axes_with_side), axes_in_use);
}

static bmc_status describe(bmci_xyz_frame *frame, bmci_lines *lines, int64_t wanted,
                           bmc_xyz_info *info, bmc_error *error)
{
    BMCI_TRY(bmci_xyz_find_frame(frame, lines, wanted, true, LARGEST_CAP, error));
    int32_t axes_in_use = 0;
    for (int64_t i = 0; i < frame->count; i++) {
        double position[BMC_MAX_DIMENSION];
        BMCI_TRY(bmci_xyz_next_particle(frame, error));
        BMCI_TRY(bmci_xyz_position(frame, position, error));
        for (int32_t axis = axes_in_use; axis < BMC_MAX_DIMENSION; axis++)
            if (position[axis] != 0)
                axes_in_use = axis + 1;
    }
    const bmci_xyz_header *header = &frame->header;
    bmc_xyz_info found = {.frames = frame->frames, .particles = frame->count};
    found.dimension = header->dimension ? header->dimension : infer_dimension(header, axes_in_use);
    memcpy(found.sides, header->sides, found.dimension * sizeof *found.sides);
    return BMCI_COPY_OUT(info, &found, error);
}

bmc_status bmc_xyz_describe(const char *path, int64_t frame, bmc_xyz_info *info, bmc_error *error)
{
    BMCI_ENTER(path, error);
    BMCI_NOT_NULL(info, error);
    BMCI_TRY(check_frame(frame, error));
    locale_t locale;
    BMCI_TRY(bmci_locale_enter(&locale, error));
    bmci_lines lines;
    bmci_xyz_frame found = {0};
    bmc_status status = bmci_lines_open(&lines, path, error);
    if (status == BMC_OK)
        status = describe(&found, &lines, frame, info, error);
    bmci_xyz_frame_free(&found);
    bmci_locale_leave(locale);
    return finish(&lines, status, error);
}
