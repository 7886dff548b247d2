/* Singular values of T, from LAPACK. Nothing here touches the running state. */
#ifndef BMCI_QUARK_SPECTRUM_H
#define BMCI_QUARK_SPECTRUM_H

#include "table.h"

/* The owner frees `values`, also after a failure. */
typedef struct {
    double *values;
    int64_t count;
} bmci_spectrum;

/* For the particles that a table shows. */
bmc_status bmci_spectrum_of_table(const bmci_table *table, bmci_spectrum *spectrum,
                                  bmc_error *error);

/* For the particles in a store. */
bmc_status bmci_spectrum_of_store(const bmci_overlap *overlap, const bmc_store *store,
                                  bmci_spectrum *spectrum, bmc_error *error);

/* ln det(1 + T T^+ / m^2). */
double bmci_spectrum_log_determinant(const bmci_spectrum *spectrum, double mass);

#endif
