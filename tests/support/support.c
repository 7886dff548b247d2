#include "support.h"

bmc_error error;

void assert_ok_at(bmc_status status, const char *call, const char *file, int line)
{
    /* Check reports each passing assertion through a file, which is too slow inside loops. */
    if (status != BMC_OK || error.status != BMC_OK)
        ck_abort_msg("%s:%d: %s gave %s: %s", file, line, call, bmc_status_name(status),
                     error.message);
}

void assert_fails_at(bmc_status status, bmc_status expected, const char *text, const char *file,
                     int line)
{
    ck_assert_msg(status == expected && error.status == expected && strstr(error.message, text),
                  "%s:%d: expected %s with \"%s\", but got %s with \"%s\"", file, line,
                  bmc_status_name(expected), text, bmc_status_name(status), error.message);
    bmc_error_clear(&error);
}

void assert_estimate_at(bmc_estimate estimate, double expected, double expected_error,
                        double max_error, const char *file, int line)
{
    const double sigmas = (estimate.mean - expected) / hypot(estimate.error, expected_error);
    ck_assert_msg(estimate.reliable && estimate.error <= max_error && fabs(sigmas) <= 4,
                  "%s:%d: %.8g +- %.2g (%sreliable, error at most %.2g) is %.1f sigma from %.8g",
                  file, line, estimate.mean, estimate.error, estimate.reliable ? "" : "un",
                  max_error, sigmas, expected);
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 0 ? argv[0] : "test");
    TCase *cases = tcase_create("all");
    tcase_set_timeout(cases, 0);
    test_cases(cases);
    suite_add_tcase(suite, cases);
    SRunner *runner = srunner_create(suite);
    srunner_set_tap(runner, "-");
    srunner_run_all(runner, CK_SILENT);
    /* With no test run, Meson would report a skip. */
    const int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
