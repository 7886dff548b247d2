/** @file
 *  @defgroup mpi Chains on MPI
 *  A set of chains, or a scan over parameters, spread across the ranks of a communicator. Link with
 *  pkg-config's `bmc-mpi`.
 *
 *  The numbers and checkpoints are those of @ref chains, bit for bit, on any number of ranks. The
 *  library works on a duplicate of the communicator, with its error handler, and never initialises,
 *  finalises or aborts MPI. If that handler lets an MPI call fail, the call and all later ones give
 *  ::BMC_ERROR_IO on that rank.
 *
 *  Every call but the queries is **collective**: all ranks make it, with the same numbers as
 *  arguments, and all get the same status, message and results. Ranks that differ in the call or in
 *  those numbers get ::BMC_ERROR_ARGUMENT. A rank whose `error` is already set still has to make
 *  the call, which then fails on all ranks: so a failure of the caller's own ends the others too.
 *  A NULL handle or communicator cannot reach the other ranks, and fails only where it is given.
 */
#ifndef BMC_MPI_H
#define BMC_MPI_H

#include <bmc/chains.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup mpi
 *  @{ */

/** A rank's handle on a set of chains that is spread across ranks. */
typedef struct bmc_mpi bmc_mpi;

/** As bmc_chains_build(), for `count` chains in all. Each rank builds a run of consecutive chains,
 *  or none if there are too few. `threads` counts for each rank, may differ between them, and needs
 *  `MPI_THREAD_FUNNELED` unless it is 0 or 1. ::BMC_ERROR_STATE if MPI is not running or lacks
 *  that, and ::BMC_ERROR_VERSION if libbmc and libbmc-mpi are of different releases. */
BMC_API bmc_status bmc_mpi_create(MPI_Comm communicator, int32_t count, bmc_chain_builder builder,
                                  void *data, const bmc_chains_options *options, bmc_mpi **chains,
                                  bmc_error *error);

/** As bmc_mpi_create(), from a Fortran handle: an `integer`, the `MPI_VAL` of a `type(MPI_Comm)`,
 *  or what mpi4py's `py2f()` gives. */
BMC_API bmc_status bmc_mpi_create_fortran(int32_t communicator, int32_t count,
                                          bmc_chain_builder builder, void *data,
                                          const bmc_chains_options *options, bmc_mpi **chains,
                                          bmc_error *error);

/** Gives up the caller's reference, before or after `MPI_Finalize`. */
BMC_API void bmc_mpi_destroy(bmc_mpi *chains);

/** A query: the number of chains on all ranks together. */
BMC_API int32_t bmc_mpi_count(const bmc_mpi *chains);

/** A query: the sampler of a chain, or NULL if it is on another rank. */
BMC_API bmc_sampler *bmc_mpi_sampler(const bmc_mpi *chains, int32_t chain);

/** As bmc_mpi_run(), for warm-up and bmc_mpi_warm_up_trials(). */
BMC_API bmc_status bmc_mpi_warm_up(bmc_mpi *chains, int64_t trials, bmc_error *error);

/** As bmc_chains_run(). Ranks do not wait for each other until the end. ::BMC_STOP or a failure in
 *  one chain ends all ranks within about a second, or a few trials. */
BMC_API bmc_status bmc_mpi_run(bmc_mpi *chains, int64_t trials, bmc_error *error);

/** A query: as bmc_chains_ended_by(). */
BMC_API int32_t bmc_mpi_ended_by(const bmc_mpi *chains);

/** A query: the fewest warm-up trials of any chain, as of the last collective call. */
BMC_API int64_t bmc_mpi_warm_up_trials(const bmc_mpi *chains);

/** A query: the fewest production trials of any chain, as of the last collective call. */
BMC_API int64_t bmc_mpi_trials(const bmc_mpi *chains);

/** As bmc_chains_estimate(), over the `count` chains from `first` on, such as those at one point of
 *  a scan. A `count` of ::BMC_ALL takes them to the last. Their series pass through rank 0. */
BMC_API bmc_status bmc_mpi_estimate(bmc_mpi *chains, int32_t first, int32_t count,
                                    int32_t observable, bmc_estimate *estimate, bmc_error *error);

/** As bmc_mpi_estimate(), for the ratio of two means. */
BMC_API bmc_status bmc_mpi_ratio(bmc_mpi *chains, int32_t first, int32_t count, int32_t numerator,
                                 int32_t denominator, bmc_estimate *estimate, bmc_error *error);

/** As bmc_mpi_estimate(), for the split R-hat. */
BMC_API bmc_status bmc_mpi_r_hat(bmc_mpi *chains, int32_t first, int32_t count, int32_t observable,
                                 double *r_hat, bmc_error *error);

/** As bmc_chains_save(). Rank 0 writes the file, and holds it twice in memory meanwhile. The other
 *  ranks' `path` is ignored. */
BMC_API bmc_status bmc_mpi_save(bmc_mpi *chains, const char *path, uint32_t flags,
                                bmc_error *error);

/** As bmc_chains_load(), from a file that any number of ranks or threads saved, and that rank 0
 *  reads. Each rank first saves its chains to memory, and loads them back if another rank fails.
 *  Should that fail too, the message says so. */
BMC_API bmc_status bmc_mpi_load(bmc_mpi *chains, const char *path, uint32_t flags,
                                bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
