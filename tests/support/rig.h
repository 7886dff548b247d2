/* A system with one of every kind of callback. Any of them can be made to misbehave. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include "fixture.h"

/* Callbacks that return a status come first, then those that give a number. */
typedef enum {
    PRIOR_SAMPLE,
    PRIOR_PERTURB,
    POTENTIAL_RADIAL,
    POTENTIAL_GENERAL,
    TERM_TOTAL,
    TERM_PROPOSE,
    TERM_ACCEPT,
    TERM_REJECT,
    TERM_RESET,
    REGION_SAMPLE,
    ROUTE_PROPOSE,
    PART_PROPOSE,
    OBSERVER_OBSERVE,
    STATUS_CALLBACKS,
    RADIAL_VALUE = STATUS_CALLBACKS,
    GENERAL_VALUE,
    TERM_TOTAL_VALUE,
    TERM_CHANGE_VALUE,
    FIELD_VALUE,
    REGION_CONTAINS,
    REGION_DENSITY,
    ROUTE_DENSITY,
    PART_DENSITY,
    OBSERVABLE_VALUE,
    GENERATOR_VALUE,
    CALLBACKS
} callback;

/* What owns `data`, and so has a destructor. */
typedef enum {
    OF_GENERATOR,
    OF_PRIOR,
    OF_RADIAL,
    OF_GENERAL,
    OF_FIELD,
    OF_TERM,
    OF_REGION,
    OF_ROUTE,
    OF_PARTS,
    OF_OBSERVABLE,
    OF_OBSERVER,
    OWNERS
} owner;

typedef struct {
    fixture f;
    bmc_prior *prior;
    bmc_potential *radial, *general;
    bmc_region *region;
    int destroyed[OWNERS];
    bool region_is_empty;

    /* The callback `victim` misbehaves once, at its call number `countdown` from now. It gives
     * `status` and any `message`, or else `value`. */
    callback victim;
    int countdown;
    bmc_status status;
    const char *message;
    double value;
} test_rig;

extern test_rig rig;

/* The name that a failure of each callback should be reported under. */
extern const char *const callback_owners[CALLBACKS];

/* Makes every call of the set-up, whether or not the error is set. Before call number `spoiled`, it
 * sets the error. Gives the number of calls. */
int build_rig(int spoiled);

enum {
    RIG_HANDLES = 10
};

void destroy_rig_handle(int index);
void destroy_rig(void);

#endif
