/** @file
 *  @defgroup xyz XYZ files
 *  Configurations as extended XYZ, which ASE and OVITO open.
 *
 *  A frame that libbmc wrote reads back bit for bit, with the particles in the same order. The
 *  reader also takes what ASE writes and plain XYZ, in UTF-8, UTF-16 or UTF-32. Numbers do not
 *  depend on the locale. A call that takes a path can give ::BMC_ERROR_IO.
 */
#ifndef BMC_XYZ_H
#define BMC_XYZ_H

#include <bmc/store.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup xyz
 *  @{ */

/** Frames are numbered from 0. */
enum {
    BMC_XYZ_LAST = -1 /**< The last frame of a file. */
};

/** Options for reading and writing. Wherever they are taken, NULL gives the defaults. */
typedef struct bmc_xyz_options {
    uint64_t size; /**< `sizeof(bmc_xyz_options)`. */
    /** The element that stands for each species: one word per species, in order, such as "Ar Kr".
     *  "Ar H,D" lets two elements stand for species 1, and the first is written. With NULL, H, He,
     *  Li and so on are written, and a file that is read has to name the species itself. */
    const char *elements;
    /** When reading, draws the attributes that a file lacks from their priors. With NULL a missing
     *  attribute is an error. */
    bmc_rng *rng;
} bmc_xyz_options;

/** Describes a file, and one of its frames. */
typedef struct bmc_xyz_info {
    uint64_t size;     /**< `sizeof(bmc_xyz_info)`. */
    int64_t frames;    /**< Frames in the file. */
    int64_t particles; /**< Particles in the frame. */
    int64_t dimension; /**< Axes of the frame, 1 to 4; 0 if it does not say, as in plain XYZ. */
    double sides[BMC_MAX_DIMENSION]; /**< Its box; 0 for a side that it does not give. */
} bmc_xyz_info;

/** Writes a file with the store as its one frame, in O(N). The file appears whole or not at all,
 *  and is on disk when the call returns. */
BMC_API bmc_status bmc_xyz_write(const bmc_store *store, const char *path,
                                 const bmc_xyz_options *options, bmc_error *error);

/** Writes the store as a frame into `text`, ended by NUL, in O(N). `length` gets its bytes, without
 *  the NUL; a NULL `text` asks for that alone. `capacity` has to exceed it. */
BMC_API bmc_status bmc_xyz_write_memory(const bmc_store *store, const bmc_xyz_options *options,
                                        int64_t capacity, char *text, int64_t *length,
                                        bmc_error *error);

/** Replaces the store's particles by those of a `frame`, or of ::BMC_XYZ_LAST, wrapped into the
 *  box. On failure the old particles stay. It takes one pass over the file, which may be a pipe,
 *  and memory for one frame. A file with no cell takes the store's box.
 *
 *  A message names the line and the cause:
 *  - ::BMC_ERROR_FORMAT: the text is not XYZ, or is ambiguous.
 *  - ::BMC_ERROR_MISMATCH: the cell, dimension, species or attributes are not the store's.
 *  - ::BMC_ERROR_LIMIT: a line has over 2^20 characters, or a frame passes the store's cap on N. */
BMC_API bmc_status bmc_xyz_read(bmc_store *store, const char *path, int64_t frame,
                                const bmc_xyz_options *options, bmc_error *error);

/** As bmc_xyz_read(), from the `length` bytes of a file at `text`, which need not end in NUL. */
BMC_API bmc_status bmc_xyz_read_memory(bmc_store *store, int64_t length, const char *text,
                                       int64_t frame, const bmc_xyz_options *options,
                                       bmc_error *error);

/** Counts a file's frames and describes one, or ::BMC_XYZ_LAST, so that a store can be made to fit.
 *  It reads the whole file. ::BMC_ERROR_FORMAT and ::BMC_ERROR_LIMIT as for bmc_xyz_read(). */
BMC_API bmc_status bmc_xyz_describe(const char *path, int64_t frame, bmc_xyz_info *info,
                                    bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
