/* The sections of a checkpoint.
 *
 * What a section holds under its tag never changes. One with a lower-case tag belongs to the
 * insides, and a load has to work without it: to change it, give it a new tag. A load trusts
 * nothing that it reads. */
#ifndef BMCI_CHECKPOINT_H
#define BMCI_CHECKPOINT_H

#include "io/sections.h"
#include "sampler/sampler.h"

#include <bmc/checkpoint.h>

/* The caller frees the archive's output, also on failure. */
bmc_status bmci_checkpoint_write(bmc_sampler *sampler, bmc_archive *archive, bmc_error *error);

/* A load in two steps, so that several stand or fall together. Beginning does all that can fail.
 * Ending, which takes NULL, keeps the new state if `error` is still clear, and else puts back the
 * old one. `error` is never NULL, and lasts until then, as do the bytes. */
typedef struct bmci_load bmci_load;
bmc_status bmci_load_begin(bmc_sampler *sampler, int64_t length, const void *bytes, uint32_t flags,
                           bmci_load **load, bmc_error *error);
void bmci_load_end(bmci_load *load);

/* Saves a section of a synced sampler. A failure may be given, or only left in the cursor. */
typedef bmc_status bmci_section_saver(bmci_cursor *out, bmc_sampler *sampler);

/* checkpoint_system.c: parameters. Each function saves them or, given input, compares them. */

bmci_section_saver bmci_match_system, bmci_match_states, bmci_match_draws, bmci_match_activities;

/* What the particles amount to: the pair action and the bonds, and the terms. */
bmci_section_saver bmci_match_pairs, bmci_match_terms;

bmc_status bmci_load_activities(bmci_cursor *in, bmc_store *store);

/* checkpoint_particles.c */

bmci_section_saver bmci_save_particles, bmci_save_order, bmci_save_grid;

/* Gives the number of particles, which bmci_load_particles() then puts in an emptied store. */
int64_t bmci_count_particles(bmci_cursor in);
bmc_status bmci_load_particles(bmci_cursor *in, bmc_store *store);
bmc_status bmci_load_order(bmci_cursor *in, bmc_store *store);
bmc_status bmci_load_grid(bmci_cursor *in, bmc_store *store);

/* checkpoint_caches.c: loading takes freshly built sums and graphs, and gives them the saved last
 * digits and order where the two agree. */

bmci_section_saver bmci_save_sums, bmci_save_term_sums, bmci_save_bonds;

bmc_status bmci_load_sums(bmci_cursor *in, bmc_action *action);
bmc_status bmci_load_term_sums(bmci_cursor *in, bmc_action *action);
bmc_status bmci_load_bonds(bmci_cursor *in, bmc_store *store);

/* checkpoint_chain.c: without `apply` a section is only checked, after which applying
 * cannot fail. */

bmci_section_saver bmci_save_chain, bmci_save_tuner;

bmc_status bmci_load_chain(bmci_cursor in, bmc_sampler *sampler, bool apply);

/* With no input, tuning starts afresh. */
bmc_status bmci_load_tuner(bmci_cursor in, bmc_sampler *sampler, bool apply);

/* checkpoint_callers.c: `persist` callbacks. */

bmci_section_saver bmci_save_callers;

/* Compares the parameters that come first in each of the sampler's states, and no others. */
bmc_status bmci_match_state_parameters(bmci_cursor in, bmc_sampler *sampler);

/* Loads the callers' states and resets the terms. It can be undone from `backup`. */
typedef struct {
    bmc_sampler *sampler;
    bmci_cursor backup;
    int32_t touched;  /* callers that have been handed saved values; -1 for all */
    bool terms_reset; /* or begun to be */
} bmci_callers_load;

/* Saves the backup, and compares the parameters that come first in each block of `in`. */
bmc_status bmci_callers_prepare(bmci_callers_load *load, bmci_cursor in);
bmc_status bmci_callers_apply(bmci_callers_load *load, bmci_cursor in);
bmc_status bmci_callers_undo(bmci_callers_load *load, bmc_error *error);

#endif
