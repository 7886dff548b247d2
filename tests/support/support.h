/* What every Check program shares. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <bmc/bmc.h>
#include <check.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each test program defines this, and adds its tests to `cases`. */
void test_cases(TCase *cases);

/* The error that tests hand to the library. Each test runs in a process of its own. */
extern bmc_error error;

/* Fails the test, with the library's message, unless `call` succeeds. */
#define ASSERT_OK(call) assert_ok_at(call, #call, __FILE__, __LINE__)

/* Fails the test unless `call` gives `status` and a message with `text`; then clears the error. */
#define ASSERT_FAILS(call, status, text) assert_fails_at(call, status, text, __FILE__, __LINE__)

/* Fails the test unless a reliable `estimate` lies within four standard errors of `expected`, whose
 * own error is `expected_error`, and its error is at most `max_error`. */
#define ASSERT_ESTIMATE(estimate, expected, expected_error, max_error)                             \
    assert_estimate_at(estimate, expected, expected_error, max_error, __FILE__, __LINE__)

void assert_ok_at(bmc_status status, const char *call, const char *file, int line);
void assert_fails_at(bmc_status status, bmc_status expected, const char *text, const char *file,
                     int line);
void assert_estimate_at(bmc_estimate estimate, double expected, double expected_error,
                        double max_error, const char *file, int line);

#endif
