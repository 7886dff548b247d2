/* The ranks of a communicator, and the few ways in which they talk.
 *
 * No rank may leave a call early, or the others would wait for ever. So each function here is
 * called by all ranks, also by one that has failed. `own` is a rank's error, which is never NULL.
 * Only an agreement gives the same status on all ranks, and only after one may they turn back. */
#ifndef BMCI_MPI_TEAM_H
#define BMCI_MPI_TEAM_H

#include "io/bundle.h"

#include <bmc/mpi.h>

typedef struct {
    MPI_Comm communicator;
    int rank, size;
    bmc_error broken; /* a failure of MPI itself, after which nothing more is sent */
    int64_t *lengths; /* on rank 0: the bytes that come from or go to each rank */
} bmci_team;

/* Gives a failure only if the other ranks cannot be reached; any other is left in `own`. */
bmc_status bmci_team_join(bmci_team *team, MPI_Comm communicator, bmc_error *own);
void bmci_team_leave(bmci_team *team);

bmc_status bmci_require_mpi(bmc_error *error);

/* An agreement: the failure of the first rank that has one becomes that of all. */
bmc_status bmci_team_agree(bmci_team *team, bmc_error *own);

/* Replaces each value by its least on any rank. Meanwhile it calls `work`, unless that is NULL, for
 * as long as that finds something to do. It fails only if MPI does. */
bmc_status bmci_team_least(bmci_team *team, int count, int64_t *values, bool (*work)(void *data),
                           void *data, bmc_error *own);

/* Copies bytes from rank `from` to all. It fails only if MPI does. */
bmc_status bmci_team_broadcast(bmci_team *team, int from, void *bytes, int length, bmc_error *own);

/* An agreement, which gives rank 0 the parts of all ranks in order, and their `lengths`. The caller
 * frees the output of `whole`, also on failure. */
bmc_status bmci_team_gather(bmci_team *team, bmci_span part, bmc_archive *whole, bmc_error *own);

/* The reverse, by the `lengths` that rank 0 has set. */
bmc_status bmci_team_scatter(bmci_team *team, bmci_span whole, bmc_archive *part, bmc_error *own);

#endif
