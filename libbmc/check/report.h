/* Collecting findings. */
#ifndef BMCI_REPORT_H
#define BMCI_REPORT_H

#include "core/base.h"

#include <bmc/check.h>

/* A test that would miss a larger relative error than this does not count as made. */
#define BMCI_COARSEST_RESOLUTION 0.3

/* What a finding is about, and the report that it goes to. */
typedef struct {
    bmc_report *report;
    int32_t kind; /* a BMC_SUBJECT_ value */
    const char *name;
    int32_t move, route;
    const char *move_name; /* of a route */
    bool faulty;           /* a fault has been reported */
} bmci_subject;

bmc_status bmci_report_create(bmc_report **report, bmc_error *error);

/* Sorts the findings and writes the text. Fails if any finding was lost for lack of memory. */
bmc_status bmci_report_finish(bmc_report *report, bmc_error *error);

bmci_subject bmci_report_subject(bmc_report *report, int32_t kind, const char *name);

/* Adds a finding, unless the subject already has a fault: the first one explains the rest. */
BMCI_PRINTF(4)
void bmci_report_add(bmci_subject *subject, int32_t verdict, int32_t property, const char *format,
                     ...);

#define bmci_report_fault(subject, property, ...)                                                  \
    bmci_report_add(subject, BMC_VERDICT_FAULT, property, __VA_ARGS__)

/* Ends a statistical test that found nothing: a pass, or unchecked if `resolution` is
 * too coarse. */
void bmci_report_resolution(bmci_subject *subject, int32_t property, const char *claim,
                            double resolution);

/* Turns the failure of a subject's callback into a fault. Only a lack of memory is passed on. */
bmc_status bmci_report_failure(bmci_subject *subject, bmc_status status, const bmc_error *failure,
                               bmc_error *error);

#endif
