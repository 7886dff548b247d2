#ifndef BMCI_CHAINS_H
#define BMCI_CHAINS_H

#include "sampler/ensemble.h"

/* A chain's place in the queue for threads. */
typedef struct bmci_turn {
    struct bmci_turn *next;
    bmci_pace pace;
} bmci_turn;

struct bmc_chains {
    int32_t count;
    int32_t first;   /* the number of chain 0 in messages */
    int32_t threads; /* from 1 to `count` */
    int32_t ended_by;
    bool busy; /* in a call that reaches the chains' callbacks */
    bmc_sampler **samplers;
    bmci_turn *turns; /* by chain */
};

/* Opens a public function that callbacks may not call. */
#define BMCI_ENTER_CHAINS(chains, error)                                                           \
    do {                                                                                           \
        BMCI_ENTER(chains, error);                                                                 \
        if ((chains)->busy)                                                                        \
            return bmci_fail(error, BMC_ERROR_STATE,                                               \
                             "%s: the chains' own callbacks cannot use it", __func__);             \
    } while (0)

/* The number of processors that this process may run on. */
int32_t bmci_processors(void);

#endif
