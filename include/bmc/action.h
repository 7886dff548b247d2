/** @file
 *  @defgroup action Action and terms
 *  What a configuration weighs: the product of the activities, times exp(-action).
 *
 *  The action is the sum of pair potentials, their tail corrections, one-body fields and terms.
 */
#ifndef BMC_ACTION_H
#define BMC_ACTION_H

#include <bmc/potential.h>
#include <bmc/trial.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup action
 *  @{ */

/** The action of the particles in one store. It starts at zero: an ideal gas. */
typedef struct bmc_action bmc_action;

/** Any part of the action that is not a pair potential: a bias in N, a host's determinant.
 *
 *  Each successful `propose` is followed by one `accept` or `reject`, while the store still holds
 *  the old state. A trial that is lost beforehand, say to an overlap, is not shown to the term.
 *  Every change of the store reaches the term, through `accept` or through `reset`. */
typedef struct bmc_term_vtable {
    uint64_t size;    /**< `sizeof(bmc_term_vtable)`. */
    const char *name; /**< For messages. */
    /** Required: the term's value, worked out afresh from the store. It must not disturb the term's
     *  running state. */
    bmc_status (*total)(void *data, const bmc_store *store, double *total, bmc_error *error);
    /** Required: the `change` of the term's value that `trial` would make; +infinity forbids
     *  it, and -infinity leaves a forbidden state. Mind that infinity minus infinity is NaN. */
    bmc_status (*propose)(void *data, const bmc_trial *trial, double *change, bmc_error *error);
    /** Optional: the trial is about to be applied. If this fails the trial is applied all the same,
     *  the step gives an error, and `reset` comes before the next one. */
    bmc_status (*accept)(void *data, const bmc_trial *trial, bmc_error *error);
    /** Optional: the trial is dropped. */
    bmc_status (*reject)(void *data, const bmc_trial *trial, bmc_error *error);
    /** Optional: rebuilds the running state from the store. It comes before the first trial, and
     *  after any edit that was not a trial. */
    bmc_status (*reset)(void *data, const bmc_store *store, bmc_error *error);
    /** Optional: saves or loads the running state. Loading comes after `reset`. */
    bmc_status (*persist)(void *data, bmc_archive *archive, bmc_error *error);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_term_vtable;

/** A one-body field: a wall, gravity, a weight on sizes. */
typedef struct bmc_field_vtable {
    uint64_t size;    /**< `sizeof(bmc_field_vtable)`. */
    const char *name; /**< For messages. */
    /** Required: the action of one particle; +infinity where it may not be. */
    double (*action)(void *data, const bmc_particle *particle);
    /** Optional: frees `data`. */
    void (*destroy)(void *data);
} bmc_field_vtable;

/** The action, part by part. */
typedef struct bmc_action_sum {
    uint64_t size; /**< `sizeof(bmc_action_sum)`. */
    double total;  /**< The sum of the three below. */
    double pair;   /**< Pair potentials, inside their cutoffs. */
    double tail;   /**< Tail corrections. */
    double terms;  /**< Fields and terms. */
} bmc_action_sum;

/** Creates an action of zero for `store`. */
BMC_API bmc_status bmc_action_create(bmc_store *store, bmc_action **action, bmc_error *error);

/** Gives up the caller's reference. */
BMC_API void bmc_action_destroy(bmc_action *action);

/** Adds a potential between two species to what they have already. It acts both ways, so naming the
 *  same two in the other order later is refused, as a loop over all pairs would count it twice.
 *  ::BMC_ALL stands for every species, with each pair of species counted once. A cutoff above half
 *  a side of the box is refused; with no cutoff every pair counts once, at its nearest image, and a
 *  trial costs O(N). */
BMC_API bmc_status bmc_action_add_potential(bmc_action *action, int32_t first, int32_t second,
                                            bmc_potential *potential, bmc_error *error);

/** Adds a one-body field, which acts on all species, and gives its index among the terms. The box
 *  stays periodic, so a wall has to be as thick as the cutoff, and a tail correction still takes
 *  the whole box to be filled evenly. */
BMC_API bmc_status bmc_action_add_field(bmc_action *action, const bmc_field_vtable *vtable,
                                        void *data, int32_t *term, bmc_error *error);

/** Adds a term, and gives its index. Terms and fields are numbered together, from 0, in the order
 *  they are added. */
BMC_API bmc_status bmc_action_add_term(bmc_action *action, const bmc_term_vtable *vtable,
                                       void *data, int32_t *term, bmc_error *error);

/** Says that a term or field, or ::BMC_ALL of them, has changed its parameters between steps, as a
 *  flat-histogram bias does. It is reset before the next step, and the rest is left alone. */
BMC_API bmc_status bmc_action_refresh(bmc_action *action, int32_t term, bmc_error *error);

/** Sets the cap on the particles in range of any one particle, past which a step gives
 *  ::BMC_ERROR_LIMIT. It ends a collapse within seconds, and starts at 20000. */
BMC_API bmc_status bmc_action_set_max_neighbours(bmc_action *action, int64_t count,
                                                 bmc_error *error);

/** Works the action out afresh, in O(N) with a cutoff, and disturbs no chain. */
BMC_API bmc_status bmc_action_compute(bmc_action *action, bmc_action_sum *sum, bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
