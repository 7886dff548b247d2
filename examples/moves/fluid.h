/* The fluid that both examples of moves work on: two species in a plane that stick to
 * each other. */
#ifndef FLUID_H
#define FLUID_H

#include <bmc/bmc.h>

enum {
    A,
    B
};

typedef struct {
    bmc_store *store;
    bmc_action *action;
    bmc_bonds *bonds;
    bmc_registry *registry; /* with no moves yet */
} fluid;

fluid fluid_create(bmc_error *error);

/* Checks the fluid, prints the report and destroys the fluid. Gives the number of faults, or -1
 * after an error. */
int fluid_check(fluid *model, bmc_error *error);

#endif
