/* Scenarios in which each allocation fails in turn. */
#ifndef TESTS_ALLOCATION_H
#define TESTS_ALLOCATION_H

#include "support/fixture.h"

/* Makes a call with `failure` as its error. If an allocation fails in it, it has to give
 * BMC_ERROR_MEMORY and leave `watched` sound, and then has to succeed when it is made again. */
#define RETRY(call)                                                                                \
    do {                                                                                           \
        arm();                                                                                     \
        if (was_struck(call, #call))                                                               \
            ASSERT_OK(call);                                                                       \
    } while (0)

extern bmc_error *failure; /* NULL in some rounds */
extern bmc_sampler *watched;

void arm(void);
bool was_struck(bmc_status status, const char *call);

typedef struct {
    const char *name;
    /* Gives a digest of its results, which a failure must not change. */
    double (*play)(void);
    bool slow; /* each allocation then fails in only one of the two rounds */
} scenario;

enum {
    SCENARIOS = 13
};

extern const scenario scenarios[SCENARIOS];

#endif
