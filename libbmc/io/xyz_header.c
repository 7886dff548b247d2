/* The comment line of extended XYZ: the cell and the columns. */
#include "io/xyz_frame.h"
#include "io/xyz_names.h"

#include <strings.h>

#define LIST_SEPARATORS " ,[]"
#define FAIL(line, ...) bmci_fail_at(error, BMC_ERROR_FORMAT, line, __VA_ARGS__)

/* Relative to a cell vector's length. Rounding in cos(90 degrees) stays far below it. */
static const double largest_skew = 1e-9;

enum {
    LATTICE,
    PROPERTIES,
    PBC,
    DIM,
    BOX,
    KEYS
};

static const char key_names[KEYS][12] = {"Lattice", "Properties", "pbc", "dim", "box"};

bool bmci_xyz_is_extended(const char *comment)
{
    for (const char *sign = strchr(comment, '='); sign; sign = strchr(sign + 1, '=')) {
        const char *end = sign;
        while (end > comment && strchr(" \"", end[-1]))
            end--;
        for (int key = LATTICE; key <= PROPERTIES; key++) {
            const int64_t length = (int64_t)strlen(key_names[key]), start = end - comment - length;
            if (start >= 0 && strncasecmp(comment + start, key_names[key], length) == 0 &&
                (start == 0 || strchr(" \"#,;", comment[start - 1])))
                return true;
        }
    }
    return false;
}

/* The quote or bracket that closes the one at `open`, or NULL. */
static char *find_close(char *open)
{
    const int close = *open == '[' ? ']' : *open == '{' ? '}' : *open;
    int64_t depth = 1;
    for (char *at = open + 1; *at; at++) {
        if (*at == '\\' && at[1])
            at++;
        else if (*at == close && --depth == 0)
            return at;
        else if (*at == *open)
            depth++;
    }
    return NULL;
}

/* A key or a value: the characters from `start` up to `end`. */
typedef struct {
    char *start, *end;
} item;

/* Takes a quoted item, or a bare one up to one of `stops`. Its `end` is NULL if a quote is open. */
static item take_item(char **cursor, const char *stops)
{
    char *start = *cursor;
    const bool quoted = *start && strchr("\"'[{", *start);
    char *end = quoted ? find_close(start) : start + strcspn(start, stops);
    if (end)
        *cursor = end + quoted;
    return (item){start + quoted, end};
}

static int find_key(item key)
{
    for (int i = 0; i < KEYS; i++)
        if (key.end - key.start == (int64_t)strlen(key_names[i]) &&
            strncasecmp(key.start, key_names[i], key.end - key.start) == 0)
            return i;
    return -1;
}

/* Cuts the values of the keys that we know out of `text`. */
static bmc_status split_keys(char *text, char **values, int64_t line, bmc_error *error)
{
    while (*(text += strspn(text, " #,;"))) {
        const item key = take_item(&text, " =");
        item value = key;
        text += strspn(text, " ");
        const bool has_value = key.end && *text == '=';
        if (has_value) {
            text += 1 + strspn(text + 1, " ");
            value = take_item(&text, " ");
        }
        if (!value.end)
            return FAIL(line, "the quote or bracket at %s is not closed",
                        bmci_excerpt(value.start - 1).text);
        const int known = has_value ? find_key(key) : -1;
        if (known < 0)
            continue;
        if (values[known])
            return FAIL(line, "%s is given twice", key_names[known]);
        values[known] = value.start;
        text += text == value.end && *text;
        *value.end = '\0';
    }
    return BMC_OK;
}

/* Lists may be written with commas, so a decimal comma shows as a wrong count. */
static bmc_status parse_reals(char *text, const char *what, int count, double *values, int64_t line,
                              bmc_error *error)
{
    const bool has_comma = strchr(text, ',');
    int found = 0;
    for (const char *word; (word = bmci_next_word(&text, LIST_SEPARATORS)); found++) {
        double value = 0;
        const char *fault = bmci_parse_real(word, &value);
        if (fault)
            return FAIL(line, "'%s' in %s %s", bmci_excerpt(word).text, what, fault);
        if (found < count)
            values[found] = value;
    }
    if (found != count)
        return FAIL(line, "%s needs %d numbers, but has %d%s", what, count, found,
                    has_comma ? " (a decimal comma? write decimals with a point)" : "");
    return BMC_OK;
}

/* A side of 0 is one that is not given. */
static bmc_status take_side(bmci_xyz_header *header, int axis, double side, int64_t line,
                            bmc_error *error)
{
    const double earlier = header->sides[axis];
    if (side < 0)
        return FAIL(line, "side %d of the cell is negative: %g", axis + 1, side);
    if (side > 0 && earlier > 0 && !bmci_xyz_same_side(side, earlier))
        return FAIL(line, "side %d of the cell is given both as %s and as %s", axis + 1,
                    bmci_short_real(earlier).text, bmci_short_real(side).text);
    header->sides[axis] = side > 0 ? side : earlier;
    return BMC_OK;
}

static bmc_status take_vector(bmci_xyz_header *header, int axis, const double *vector, int64_t line,
                              bmc_error *error)
{
    for (int other = 0; other < 3; other++)
        if (other != axis && fabs(vector[other]) > largest_skew * fabs(vector[axis]))
            return FAIL(line,
                        "the cell is skewed or rotated: vector %d is (%g, %g, %g), and only boxes "
                        "along the axes are supported",
                        axis + 1, vector[0], vector[1], vector[2]);
    return take_side(header, axis, vector[axis], line, error);
}

bmc_status bmci_xyz_parse_vector(bmci_xyz_header *header, int axis, char *text, int64_t line,
                                 bmc_error *error)
{
    double vector[3] = {0};
    BMCI_TRY(parse_reals(text, "a cell vector", 3, vector, line, error));
    header->periodic_axes = BMCI_MAX(header->periodic_axes, axis + 1);
    return take_vector(header, axis, vector, line, error);
}

static bmc_status parse_lattice(bmci_xyz_header *header, char *text, bmc_error *error)
{
    double vectors[9] = {0};
    BMCI_TRY(parse_reals(text, "Lattice", 9, vectors, header->line, error));
    for (int axis = 0; axis < 3; axis++)
        BMCI_TRY(take_vector(header, axis, &vectors[(size_t)3 * axis], header->line, error));
    return BMC_OK;
}

static bmc_status parse_box(bmci_xyz_header *header, char *text, bmc_error *error)
{
    double sides[BMC_MAX_DIMENSION] = {0};
    BMCI_TRY(parse_reals(text, "box", header->dimension, sides, header->line, error));
    for (int axis = 0; axis < header->dimension; axis++)
        BMCI_TRY(take_side(header, axis, sides[axis], header->line, error));
    return BMC_OK;
}

static bmc_status parse_pbc(bmci_xyz_header *header, char *text, bmc_error *error)
{
    int count = 0;
    header->periodic_axes = 0;
    for (const char *word; (word = bmci_next_word(&text, LIST_SEPARATORS));) {
        const char initial = word[word[0] == '.']; /* of T, True, .true., 1 and their opposites */
        if (!initial || !strchr("Tt1Ff0", initial))
            return FAIL(header->line, "'%s' in pbc is neither T nor F", bmci_excerpt(word).text);
        count++;
        if (strchr("Tt1", initial))
            header->periodic_axes = BMCI_MIN(count, 3);
    }
    if (count == 1) /* one flag stands for all */
        header->periodic_axes *= 3;
    return BMC_OK;
}

static bmc_status parse_dim(bmci_xyz_header *header, const char *text, bmc_error *error)
{
    double dimension = 0;
    if (bmci_parse_real(text, &dimension) || dimension < 1 || dimension > BMC_MAX_DIMENSION ||
        dimension != floor(dimension))
        return FAIL(header->line, "dim is '%s', and not 1, 2, 3 or 4", bmci_excerpt(text).text);
    if (header->fourth.width && dimension != 4)
        return FAIL(header->line, "dim is %g, but there is a column x4", dimension);
    header->dimension = (int32_t)dimension;
    return BMC_OK;
}

/* Files the column under the part it plays, or among the others. */
static bmc_status take_column(bmci_xyz_header *header, char *name, int32_t width,
                              bmci_column *atomic_number, bmc_error *error)
{
    const bmci_column column = {name, header->width, width};
    bmci_column *role = strcasecmp(name, "species") == 0 ? &header->element
                        : strcasecmp(name, "label") == 0 ? &header->label
                        : strcasecmp(name, "pos") == 0   ? &header->position
                        : strcasecmp(name, "x4") == 0    ? &header->fourth
                                                         : NULL;
    header->width += width;
    if (!role) {
        if (strcasecmp(name, "Z") == 0 && width == 1)
            *atomic_number = column;
        /* An attribute of either name is written with an escape. */
        if (strcmp(name, "Z") == 0 || strcasecmp(name, "kind") == 0)
            return BMC_OK;
        bmci_xyz_unescape(name);
        header->others[header->other_count++] = column;
        return BMC_OK;
    }
    if (role->width)
        return FAIL(header->line, "Properties has the column %s twice", name);
    if (width > (role == &header->position ? BMC_MAX_DIMENSION : 1))
        return FAIL(header->line, "the column %s cannot be %d words wide", name, width);
    *role = column;
    return BMC_OK;
}

static bmc_status parse_properties(bmci_xyz_header *header, char *text, bmc_error *error)
{
    bmci_column atomic_number = {0};
    header->element = header->position = (bmci_column){0};
    BMCI_TRY(bmci_require_unicode(text, header->line, error));
    BMCI_TRY(BMCI_RESIZE(header->others, (int64_t)(strlen(text) / strlen("a:R:1") + 1), error));
    for (char *name; (name = bmci_next_word(&text, ": ,;"));) {
        const char *type = bmci_next_word(&text, ": ,;");
        const char *size = bmci_next_word(&text, ": ,;");
        const int64_t width = size ? bmci_parse_count(size) : 0;
        if (!type || type[1] || !strchr("SRILsril", type[0]) || width < 1)
            return FAIL(header->line,
                        "'%s' in Properties is not followed by a type and a width, "
                        "as in pos:R:3",
                        bmci_excerpt(name).text);
        if (width > BMCI_LONGEST_LINE / 2 - header->width)
            return bmci_fail_at(error, BMC_ERROR_LIMIT, header->line,
                                "with %s words for '%s', Properties has more than fit in a line",
                                bmci_excerpt(size).text, bmci_excerpt(name).text);
        BMCI_TRY(take_column(header, name, (int32_t)width, &atomic_number, error));
    }
    if (!header->element.width)
        header->element = atomic_number;
    if (!header->position.width)
        return FAIL(header->line, "%s", "Properties has no column pos");
    if (header->fourth.width && header->position.width != 3)
        return FAIL(header->line, "pos has %d coordinates, but needs 3 beside x4",
                    header->position.width);
    if (header->position.width + header->fourth.width == 4)
        header->dimension = 4;
    return BMC_OK;
}

bmc_status bmci_xyz_parse_header(bmci_xyz_header *header, char *comment, int64_t line,
                                 bmc_error *error)
{
    char *values[KEYS] = {0};
    *header = (bmci_xyz_header){
        .line = line, .periodic_axes = -1, .element = {"species", 0, 1}, .position = {"pos", 1, 3}};
    if (!bmci_xyz_is_extended(comment))
        return BMC_OK;
    BMCI_TRY(split_keys(comment, values, line, error));
    if (!values[LATTICE] && !values[PROPERTIES])
        return FAIL(line, "%s", "Lattice and Properties must not be inside quotes");
    if (values[PROPERTIES])
        BMCI_TRY(parse_properties(header, values[PROPERTIES], error));
    if (values[LATTICE])
        BMCI_TRY(parse_lattice(header, values[LATTICE], error));
    if (values[PBC])
        BMCI_TRY(parse_pbc(header, values[PBC], error));
    if (values[DIM])
        BMCI_TRY(parse_dim(header, values[DIM], error));
    /* Without a dimension, `box` may be another program's key and mean anything. */
    if (values[BOX] && header->dimension)
        BMCI_TRY(parse_box(header, values[BOX], error));
    return BMC_OK;
}
