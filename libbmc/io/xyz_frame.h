/* Finding one frame of an XYZ file, and making sense of it without a store. All of this needs the
 * "C" locale. */
#ifndef BMCI_XYZ_FRAME_H
#define BMCI_XYZ_FRAME_H

#include "io/lines.h"

#include <bmc/xyz.h>

/* An entry of `Properties`. */
typedef struct {
    const char *name; /* with its escapes undone */
    int32_t start;    /* index of its first word in a particle's line */
    int32_t width;    /* 0 for a column that is absent */
} bmci_column;

/* What a frame says about itself. */
typedef struct {
    int64_t line;
    int32_t dimension;               /* 0 unless it is stated */
    int32_t periodic_axes;           /* up to the last that `pbc` calls periodic; -1 without it */
    double sides[BMC_MAX_DIMENSION]; /* 0 unless they are stated */
    int32_t width;                   /* words in a particle's line; 0 without `Properties` */
    bmci_column element, label, position, fourth;
    bmci_column *others;
    int64_t other_count;
} bmci_xyz_header;

/* Zeroed, it is ready for bmci_xyz_find_frame(). */
typedef struct {
    int64_t frames; /* that were seen in the file */
    int64_t count;  /* of particles */
    bmci_xyz_header header;

    /* The particle that bmci_xyz_next_particle() came to. Its words last as long as the frame. */
    int64_t line;
    char **words;
    int64_t word_count, word_capacity;

    bmci_text kept; /* the frame's lines, each as its number, its text and a NUL */
    int64_t cursor;
} bmci_xyz_frame;

/* Keeps frame `wanted`, or BMC_XYZ_LAST, and parses its header. It reads on to the end of the file
 * only if `count_all`. No frame on the way may claim more than `max_count` particles. */
bmc_status bmci_xyz_find_frame(bmci_xyz_frame *frame, bmci_lines *lines, int64_t wanted,
                               bool count_all, int64_t max_count, bmc_error *error);
void bmci_xyz_frame_free(bmci_xyz_frame *frame);

/* Splits the next particle's line into words, of which every line must have as many. */
bmc_status bmci_xyz_next_particle(bmci_xyz_frame *frame, bmc_error *error);

/* Reads the reals of a column from the present particle. */
bmc_status bmci_xyz_column_values(const bmci_xyz_frame *frame, bmci_column column, double *values,
                                  bmc_error *error);

/* Reads its BMC_MAX_DIMENSION coordinates, with 0 for those that the frame lacks. */
bmc_status bmci_xyz_position(const bmci_xyz_frame *frame, double *position, bmc_error *error);

/* Whether a comment line is that of extended XYZ. */
bool bmci_xyz_is_extended(const char *comment);

/* Parses the comment line in place. The owner frees `header->others`, even on failure. */
bmc_status bmci_xyz_parse_header(bmci_xyz_header *header, char *comment, int64_t line,
                                 bmc_error *error);

/* Takes the side along `axis` from the three reals of a cell vector in `text`. */
bmc_status bmci_xyz_parse_vector(bmci_xyz_header *header, int axis, char *text, int64_t line,
                                 bmc_error *error);

/* Whether two sides are the same, given that files round them. */
static inline bool bmci_xyz_same_side(double a, double b)
{
    return fabs(a - b) <= 1e-6 * fmax(a, b);
}

#endif
