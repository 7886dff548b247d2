#include "check/report.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    VERDICTS = BMC_VERDICT_PASSED + 1,
    LABEL_SIZE = 256,
    FINDING_SIZE = 2 * BMC_MESSAGE_SIZE,
    LINE_SIZE = LABEL_SIZE + FINDING_SIZE + 32
};

typedef struct {
    bmc_finding finding; /* without its strings */
    char *culprit;
    char label[LABEL_SIZE];
    char message[FINDING_SIZE];
} entry;

struct bmc_report {
    entry *entries; /* sorted by verdict */
    int64_t count, capacity;
    char *text;
    bool incomplete;
};

bmc_status bmci_report_create(bmc_report **report, bmc_error *error)
{
    *report = calloc(1, sizeof **report);
    return *report ? BMC_OK : bmci_out_of_memory(error, "a report");
}

void bmc_report_destroy(bmc_report *report)
{
    if (!report)
        return;
    for (int64_t i = 0; i < report->count; i++)
        free(report->entries[i].culprit);
    free(report->entries);
    free(report->text);
    free(report);
}

bmci_subject bmci_report_subject(bmc_report *report, int32_t kind, const char *name)
{
    return (bmci_subject){.report = report, .kind = kind, .name = name, .move = -1, .route = -1};
}

static void write_label(const bmci_subject *subject, char *label)
{
    static const char *const nouns[] = {"prior", "region", "potential", "field",
                                        "term",  "route",  "move"};
    if (subject->kind == BMC_SUBJECT_REGISTRY)
        snprintf(label, LABEL_SIZE, "%s", subject->name);
    else if (subject->kind == BMC_SUBJECT_ROUTE)
        snprintf(label, LABEL_SIZE, "route '%.100s' of move '%.100s'", subject->name,
                 subject->move_name);
    else
        snprintf(label, LABEL_SIZE, "%s '%.100s'", nouns[subject->kind], subject->name);
}

/* The place for a new finding, with all but its message filled in; NULL if it is dropped. */
static entry *insert_entry(bmci_subject *subject, int32_t verdict, int32_t property)
{
    bmc_report *report = subject->report;
    if (subject->faulty)
        return NULL;
    subject->faulty = verdict == BMC_VERDICT_FAULT;
    char *culprit = NULL;
    if (BMCI_RESERVE(report->entries, report->capacity, report->count + 1, NULL) != BMC_OK ||
        bmci_copy_name(subject->name, &culprit, NULL) != BMC_OK) {
        report->incomplete = true;
        return NULL;
    }
    entry *place = &report->entries[report->count++];
    for (; place > report->entries && place[-1].finding.verdict > verdict; place--)
        place[0] = place[-1];
    *place = (entry){.finding = {.verdict = verdict,
                                 .subject = subject->kind,
                                 .property = property,
                                 .move = subject->move,
                                 .route = subject->route},
                     .culprit = culprit};
    write_label(subject, place->label);
    return place;
}

void bmci_report_add(bmci_subject *subject, int32_t verdict, int32_t property, const char *format,
                     ...)
{
    entry *added = insert_entry(subject, verdict, property);
    if (!added)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(added->message, FINDING_SIZE, format, arguments);
    va_end(arguments);
}

void bmci_report_resolution(bmci_subject *subject, int32_t property, const char *claim,
                            double resolution)
{
    const bool passed = resolution <= BMCI_COARSEST_RESOLUTION;
    entry *added =
        insert_entry(subject, passed ? BMC_VERDICT_PASSED : BMC_VERDICT_UNCHECKED, property);
    if (!added)
        return;
    added->finding.resolution = resolution;
    if (passed)
        snprintf(added->message, FINDING_SIZE, "%s, to %.2g%%", claim, 100 * resolution);
    else
        snprintf(added->message, FINDING_SIZE,
                 "too few telling draws to show that %s: an error of %.0f%% could hide; more "
                 "effort may help",
                 claim, 100 * fmin(resolution, 1));
}

bmc_status bmci_report_failure(bmci_subject *subject, bmc_status status, const bmc_error *failure,
                               bmc_error *error)
{
    if (status == BMC_ERROR_MEMORY)
        return bmc_error_set(error, status, failure->message);
    if (status != BMC_OK)
        bmci_report_fault(subject, BMC_PROPERTY_CALLBACK, "a callback ended with %s%s%s",
                          bmc_status_name(status), failure->message[0] ? ": " : "",
                          failure->message);
    return BMC_OK;
}

bmc_status bmci_report_finish(bmc_report *report, bmc_error *error)
{
    static const char *const verdicts[VERDICTS] = {"FAULT", "UNCHECKED", "note", "passed"};
    if (report->incomplete)
        return bmci_out_of_memory(error, "a finding");
    BMCI_TRY(BMCI_RESIZE(report->text, (report->count + 1) * LINE_SIZE, error));
    char *end = report->text;
    end += snprintf(end, LINE_SIZE, "faults: %d, unchecked: %d, notes: %d, passed: %d\n",
                    bmc_report_count(report, BMC_VERDICT_FAULT),
                    bmc_report_count(report, BMC_VERDICT_UNCHECKED),
                    bmc_report_count(report, BMC_VERDICT_NOTE),
                    bmc_report_count(report, BMC_VERDICT_PASSED));
    for (int64_t i = 0; i < report->count; i++) {
        const entry *line = &report->entries[i];
        end += snprintf(end, LINE_SIZE, "%-9s  %s: %s\n", verdicts[line->finding.verdict],
                        line->label, line->message);
    }
    return BMC_OK;
}

int32_t bmc_report_count(const bmc_report *report, int32_t verdict)
{
    if (!report)
        return 0;
    int32_t count = 0;
    for (int64_t i = 0; i < report->count; i++)
        count += verdict == BMC_ALL || report->entries[i].finding.verdict == verdict;
    return count;
}

bmc_status bmc_report_describe_finding(const bmc_report *report, int32_t index,
                                       bmc_finding *finding, bmc_error *error)
{
    BMCI_ENTER(report, error);
    BMCI_REQUIRE(index >= 0 && index < report->count, error,
                 "there is no finding %d: the report has %" PRId64, index, report->count);
    bmc_finding own = report->entries[index].finding;
    own.culprit = report->entries[index].culprit;
    own.message = report->entries[index].message;
    return BMCI_COPY_OUT(finding, &own, error);
}

const char *bmc_report_text(const bmc_report *report)
{
    return report ? report->text : "";
}
