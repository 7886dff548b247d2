/* Holding a chain's means against known values. Each comparison leaves a comment in the log. */
#ifndef TESTS_COMPARE_H
#define TESTS_COMPARE_H

#include "fixture.h"

typedef struct {
    double value, error;
} reference;

/* Names the case for the comparisons that follow. */
__attribute__((format(printf, 1, 2))) void name_case(const char *format, ...);

/* As ASSERT_ESTIMATE, with its four standard errors. */
void expect_estimate(const char *name, bmc_estimate estimate, reference known, double max_error);

/* The same for an observable. */
void expect_mean(bmc_sampler *sampler, int32_t observable, reference known, double max_error);

/* For sweeps over all moves, which make some 1000 comparisons with exact values: 4.5 standard
 * errors keep the chance of a false alarm in any of them below 1%. */
void expect_swept_mean(bmc_sampler *sampler, int32_t observable, double exact, double max_error);

/* Fails the test unless each route of a move has had at least `count` trials accepted. */
void expect_routes_accepted(const fixture *f, int32_t move, int64_t count);

#endif
