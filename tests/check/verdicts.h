/* Running the checker in a test, and reading its report. */
#ifndef TESTS_VERDICTS_H
#define TESTS_VERDICTS_H

#include "support/fixture.h"

/* The paper's box: 200 particles would be a thousand times their region's radius apart. */
#define DILUTE_SIDE 25700.0

/* Checks with the test's seed plus `seed`. With $BMC_TEST_VERBOSE it prints the report. */
bmc_report *run_check(bmc_action *action, bmc_registry *registry, double effort, uint64_t seed);

bmc_finding finding_of(const bmc_report *report, int32_t index);

/* Whether a finding with this verdict has `text` in its message. */
bool has_finding(const bmc_report *report, int32_t verdict, const char *text);

/* Fails the test unless the fixture has no faults and nothing unchecked. Where a low `effort`
 * leaves something unchecked, the usual effort decides. */
void expect_pass(const fixture *f, double effort);

/* Fails the test unless the report's only fault is this one. Destroys the report. */
void expect_culprit(bmc_report *report, int32_t subject, const char *culprit, int32_t property);

#endif
