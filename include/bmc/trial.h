/** @file
 *  @defgroup trial Trials and views
 *  A proposed edit of the store, and read-only views of the states on either side of it.
 *
 *  A trial is a list of edits, in no meaningful order. Each has a particle before and a particle
 *  after: an insertion has no before, and a removal has no after. The inverse trial swaps the two.
 *  The store does not change until a trial is accepted. Trials, views and their particles are lent
 *  to a callback for the length of the call.
 */
#ifndef BMC_TRIAL_H
#define BMC_TRIAL_H

#include <bmc/store.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup trial
 *  @{ */

/** Particles to be removed, inserted and changed, any number of each. */
typedef struct bmc_trial bmc_trial;

/** A state: the store as it is, or as it would be after a trial. */
typedef struct bmc_view bmc_view;

/** Inserts a particle, with attributes drawn from its prior.
 *  @return A draft, whose position and attributes the route fills in; the library wraps the
 *  position into the box. Never NULL: a mistake or a lack of memory fails the step afterwards. */
BMC_API bmc_particle *bmc_trial_insert(bmc_trial *trial, int32_t species);

/** Changes a particle of the store. To change its species, remove it and insert another.
 *  @return A draft that starts as a copy; the same one if asked again. Never NULL. */
BMC_API bmc_particle *bmc_trial_change(bmc_trial *trial, const bmc_particle *particle);

/** Removes a particle of the store, also if the trial was going to change it. */
BMC_API void bmc_trial_remove(bmc_trial *trial, const bmc_particle *particle);

/** Drops all edits. A trial with none counts as rejected. */
BMC_API void bmc_trial_cancel(bmc_trial *trial);

/** The draft of an edit, to fill in while proposing; NULL for a removal. */
BMC_API bmc_particle *bmc_trial_draft(bmc_trial *trial, int32_t edit);

/** The number of edits. */
BMC_API int32_t bmc_trial_count(const bmc_trial *trial);

/** The particle before an edit; NULL for an insertion. */
BMC_API const bmc_particle *bmc_trial_before(const bmc_trial *trial, int32_t edit);

/** The particle after an edit; NULL for a removal. Once the route has proposed, an inserted
 *  particle has the id and slot that it keeps if the trial is accepted. */
BMC_API const bmc_particle *bmc_trial_after(const bmc_trial *trial, int32_t edit);

/** The index of the edit that touches `particle`, before or after, or -1. */
BMC_API int32_t bmc_trial_find(const bmc_trial *trial, const bmc_particle *particle);

/** The state that the trial starts from. */
BMC_API const bmc_view *bmc_trial_origin(const bmc_trial *trial);

/** The state that the trial leads to. It is ready once the route has proposed. */
BMC_API const bmc_view *bmc_trial_outcome(const bmc_trial *trial);

/** The store behind a view, for its box and species. It holds the *present* particles, so a density
 *  must take its counts from the view. */
BMC_API const bmc_store *bmc_view_store(const bmc_view *view);

/** The number of particles of a species, or of ::BMC_ALL. */
BMC_API int64_t bmc_view_count(const bmc_view *view, int32_t species);

/** A uniform pick among the particles of a species, or of ::BMC_ALL; NULL if there is none. Picks
 *  are for proposing: the view of a state that is not the present one gives NULL. */
BMC_API const bmc_particle *bmc_view_pick(const bmc_view *view, int32_t species, bmc_rng *rng);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
