#ifndef BMCI_POTENTIAL_H
#define BMCI_POTENTIAL_H

#include "core/base.h"

#include <bmc/potential.h>

struct bmc_potential {
    bmc_potential_vtable vtable; /* with a cutoff of infinity for none */
    double longest_cutoff;       /* the largest finite one, also of summands; 0 for none */
    void *data;
    char *name;
    bmci_references references;
};

/* As bmc_potential_evaluate(), for a potential of either form. */
bmc_status bmci_potential_evaluate_general(const bmc_potential *potential,
                                           const bmc_particle *particle, int64_t count,
                                           const bmc_particle *const *others,
                                           const double *separations, double *actions,
                                           bmc_error *error);

/* Summand `index` of a sum; NULL past the last, and for any other potential. */
const bmc_potential *bmci_potential_summand(const bmc_potential *potential, int32_t index);

/* Reports the first action that is NaN or -infinity, if there is one. */
bmc_status bmci_potential_check(const bmc_potential *potential, int64_t count, const double *r2,
                                const double *actions, bmc_error *error);

/* Pairs per call where a batch has to fit on the stack. */
enum {
    BMCI_BATCH = 128
};

#endif
