/* Chains spread across ranks. The rules of team.h hold throughout. */
#ifndef BMCI_MPI_SPREAD_H
#define BMCI_MPI_SPREAD_H

#include "sampler/ensemble.h"
#include "team.h"

struct bmc_mpi {
    bmci_team team;
    int32_t count;
    int32_t first;     /* the number of chain 0 for the builder, and in messages */
    bmc_chains *local; /* NULL on a rank with no chain */
    bool busy;         /* in a collective call */
    /* The same on all ranks */
    int32_t ended_by;
    int64_t warm_up_trials, trials;
};

/* A rank has the chains from its start up to that of the next. Rank 0 always has one. */
static inline int32_t bmci_mpi_start(const bmc_mpi *chains, int64_t rank)
{
    return (int32_t)((rank * chains->count + chains->team.size - 1) / chains->team.size);
}

static inline int32_t bmci_mpi_share(const bmc_mpi *chains, int64_t rank)
{
    return bmci_mpi_start(chains, rank + 1) - bmci_mpi_start(chains, rank);
}

enum {
    BMCI_MPI_ARGUMENTS = 4
};

/* What all ranks must have asked for. Unused arguments have no name. */
typedef struct {
    const char *function;
    struct {
        const char *name;
        int64_t value;
    } arguments[BMCI_MPI_ARGUMENTS];
} bmci_call;

/* The part of a collective call that runs once all ranks are known to make it. It leaves in `own`
 * what the last agreement gave, and gives that status or BMC_STOP. */
typedef bmc_status bmci_collective(bmc_mpi *chains, void *data, bmc_error *own);

/* Makes a collective call for the caller, whose `chains` and `error` may be NULL. */
bmc_status bmci_mpi_call(bmc_mpi *chains, bmci_call call, bmci_collective *body, void *data,
                         bmc_error *error);

#endif
