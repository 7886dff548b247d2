#include "verdicts.h"

#include <stdio.h>

bmc_report *run_check(bmc_action *action, bmc_registry *registry, double effort, uint64_t seed)
{
    const bmc_check_options options = {
        .size = sizeof options, .seed = (test_seed() << 32) + seed, .effort = effort};
    bmc_report *report;
    ASSERT_OK(bmc_check(action, registry, &options, &report, &error));
    if (getenv("BMC_TEST_VERBOSE"))
        fputs(bmc_report_text(report), stderr);
    return report;
}

bmc_finding finding_of(const bmc_report *report, int32_t index)
{
    bmc_finding finding = {.size = sizeof finding};
    ASSERT_OK(bmc_report_describe_finding(report, index, &finding, &error));
    return finding;
}

bool has_finding(const bmc_report *report, int32_t verdict, const char *text)
{
    for (int32_t i = 0; i < bmc_report_count(report, BMC_ALL); i++)
        if (finding_of(report, i).verdict == verdict && strstr(finding_of(report, i).message, text))
            return true;
    return false;
}

void expect_pass(const fixture *f, double effort)
{
    bmc_report *report = run_check(f->action, f->registry, effort, 0);
    if (finding_of(report, 0).verdict == BMC_VERDICT_UNCHECKED && effort < 1) {
        bmc_report_destroy(report);
        report = run_check(f->action, f->registry, 1, 0);
    }
    ck_assert_msg(finding_of(report, 0).verdict > BMC_VERDICT_UNCHECKED, "%.1500s",
                  bmc_report_text(report));
    bmc_report_destroy(report);
}

void expect_culprit(bmc_report *report, int32_t subject, const char *culprit, int32_t property)
{
    const bmc_finding fault = finding_of(report, 0);
    ck_assert_msg(bmc_report_count(report, BMC_VERDICT_FAULT) == 1 && fault.subject == subject &&
                      strcmp(fault.culprit, culprit) == 0 && fault.property == property,
                  "expected property %d of '%s' to be the one fault, but: %.1500s", property,
                  culprit, bmc_report_text(report));
    bmc_report_destroy(report);
}
