/** @file
 *  @defgroup checkpoint Checkpoints
 *  Saving a sampler, and going on from there in another process.
 *
 *  A checkpoint holds a chain's state, and no code. To resume, build the same sampler again, with
 *  its observables, observers and states, and load into it. The chain then goes on bit for bit as
 *  if it had not stopped; with another release or kernel, with the same distribution.
 *
 *  Loading is whole or not at all. A failure leaves the sampler as it was, and says which it is:
 *
 *  - ::BMC_ERROR_FORMAT: it is not a checkpoint.
 *  - ::BMC_ERROR_CORRUPT: it is truncated or damaged.
 *  - ::BMC_ERROR_VERSION: it needs a newer release.
 *  - ::BMC_ERROR_MISMATCH: a parameter differs. The message has its name and both values.
 *  - ::BMC_ERROR_LIMIT: it has more particles than the cap on N.
 *
 *  The caps, `verify_every` and observers without `persist` may differ. A host's generator without
 *  `persist` is the host's to restore. Saving and loading cost about as much as
 *  bmc_sampler_verify(), and give ::BMC_ERROR_STATE inside a trial.
 */
#ifndef BMC_CHECKPOINT_H
#define BMC_CHECKPOINT_H

#include <bmc/sampler.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup checkpoint
 *  @{ */

/** Flags for saving and loading. */
enum {
    /** Saving: gives ::BMC_ERROR_IO if the path exists, and leaves it alone. */
    BMC_SAVE_NO_OVERWRITE = 1,
    /** Loading: sets the activities to the saved ones, where otherwise they have to match. For a
     *  host that changes them between steps. */
    BMC_LOAD_ACTIVITIES = 2
};

/** A caller's own state and parameters, kept in a sampler's checkpoints. */
typedef struct bmc_state_vtable {
    uint64_t size;    /**< `sizeof(bmc_state_vtable)`. */
    const char *name; /**< Required: names it in checkpoints and messages. */
    /** Required: saves or loads it. Parameters that come before its first variable are checked
     *  before anything is loaded. As for every `persist`, a load begins by saving, and a load that
     *  fails ends by loading that back. */
    bmc_status (*persist)(void *data, bmc_archive *archive, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_state_vtable;

/** Adds a state to a sampler's checkpoints, at no cost to its trials. States are loaded in the
 *  order they are added, after the particles and before the terms are reset. */
BMC_API bmc_status bmc_sampler_add_state(bmc_sampler *sampler, const bmc_state_vtable *vtable,
                                         void *data, bmc_error *error);

/** Saves a checkpoint to a file, and waits until it is on disk. Whatever happens, the path holds
 *  either the old file or the new one. `flags` is 0 or ::BMC_SAVE_NO_OVERWRITE. ::BMC_ERROR_IO if
 *  it cannot be written. Saving does not disturb the chain. An observer may save, if no observer
 *  with `persist` comes after it (::BMC_ERROR_STATE). */
BMC_API bmc_status bmc_sampler_save(bmc_sampler *sampler, const char *path, uint32_t flags,
                                    bmc_error *error);

/** Loads a checkpoint from a file. `flags` is 0 or ::BMC_LOAD_ACTIVITIES. ::BMC_ERROR_IO if it
 *  cannot be read, and ::BMC_ERROR_STATE from the sampler's own callbacks. */
BMC_API bmc_status bmc_sampler_load(bmc_sampler *sampler, const char *path, uint32_t flags,
                                    bmc_error *error);

/** Saves the bytes that the file would have to `bytes`, which has room for `capacity` of them, and
 *  sets `length` to their number. With `bytes` NULL, or too little room (::BMC_ERROR_ARGUMENT), it
 *  sets only `length`, which is a multiple of 8. */
BMC_API bmc_status bmc_sampler_save_memory(bmc_sampler *sampler, int64_t capacity, void *bytes,
                                           int64_t *length, bmc_error *error);

/** As bmc_sampler_load(), from just `length` bytes of any alignment. */
BMC_API bmc_status bmc_sampler_load_memory(bmc_sampler *sampler, int64_t length, const void *bytes,
                                           uint32_t flags, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
