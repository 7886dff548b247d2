/** @file
 *  @defgroup writer Trajectories and series files
 *  Observers that write a file as a sampler runs, and that a checkpoint can resume.
 *
 *  A fresh run and a resumed one create their writers in the same way and order, and the resumed
 *  one then loads its checkpoint. The files come out the same, byte for byte, wherever a run is
 *  split. An observer that saves checkpoints has to be added after the writers.
 *
 *  - **Creating** a writer opens and locks its file, and changes nothing in it. ::BMC_ERROR_IO if
 *    the path cannot be written, or if another writer has it.
 *  - **Saving** a checkpoint puts the records on disk, and notes their length and checksum.
 *  - **Loading** one reads the file, and changes nothing in it. ::BMC_ERROR_MISMATCH unless it
 *    begins with just what was noted.
 *  - **The first record**, or bmc_writer_flush(), drops what the file held: all of it in a fresh
 *    run, and what came after the checkpoint in a resumed one.
 *
 *  Records are buffered. A write that fails ends the run, or the save, with ::BMC_ERROR_IO, and is
 *  tried again with the next one. A pipe or a device is written to, but not checked or cut.
 */
#ifndef BMC_WRITER_H
#define BMC_WRITER_H

#include <bmc/sampler.h>
#include <bmc/xyz.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup writer
 *  @{ */

/** A file that a sampler writes to. It belongs to the sampler's thread. */
typedef struct bmc_writer bmc_writer;

/** Adds an observer to `sampler` that writes a frame of extended XYZ, in O(N), after `every`
 *  production trials; 0 for 1. `options` may be NULL. */
BMC_API bmc_status bmc_writer_create_trajectory(bmc_sampler *sampler, const char *path,
                                                int64_t every, const bmc_xyz_options *options,
                                                bmc_writer **writer, bmc_error *error);

/** Adds an observer to `sampler` that writes a row of CSV after `every` production trials; 0 for 1.
 *  The columns are "trial" and all observables. The first row fixes them: an observable that is
 *  added later ends the run with ::BMC_ERROR_STATE. */
BMC_API bmc_status bmc_writer_create_csv(bmc_sampler *sampler, const char *path, int64_t every,
                                         bmc_writer **writer, bmc_error *error);

/** Makes the file hold this run's records and nothing else, and waits until they are on disk.
 *  ::BMC_ERROR_IO if that fails, as on a full disk. Call it at the end of a run, but not after a
 *  checkpoint has failed to load: the run would count as fresh, and empty the file. */
BMC_API bmc_status bmc_writer_flush(bmc_writer *writer, bmc_error *error);

/** Gives up the caller's reference; the sampler keeps its own. The last one to go writes what is
 *  buffered, with no way to report a failure. A writer that never wrote or flushed leaves its path
 *  as it found it. */
BMC_API void bmc_writer_destroy(bmc_writer *writer);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
