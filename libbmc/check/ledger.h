/* What a registry's trials change, and so what they conserve. */
#ifndef BMCI_LEDGER_H
#define BMCI_LEDGER_H

#include "check/report.h"

typedef struct bmci_ledger bmci_ledger;

bmc_status bmci_ledger_create(const bmc_store *store, bmci_ledger **ledger, bmc_error *error);
void bmci_ledger_destroy(bmci_ledger *ledger);

/* Takes in a trial that could be accepted. */
void bmci_ledger_add(bmci_ledger *ledger, const bmc_trial *trial);

/* Notes each thing that no trial has changed. */
void bmci_ledger_report(const bmci_ledger *ledger, bmc_report *report);

#endif
