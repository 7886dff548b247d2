/** @file
 *  @defgroup check Checker
 *  One call that tests a model's moves, regions, potentials, terms and priors, and names what is
 *  wrong with them.
 *
 *  The checker puts states of its own into the store, from an empty box to tight clumps, whatever
 *  the activities and the action. Callbacks have to cope with all of them. The chance that a run on
 *  correct code reports any fault is below 1 in 1000.
 */
#ifndef BMC_CHECK_H
#define BMC_CHECK_H

#include <bmc/action.h>
#include <bmc/registry.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup check
 *  @{ */

/** What a check has found. It is independent of the handles that were checked. */
typedef struct bmc_report bmc_report;

/** Options of a check. */
typedef struct bmc_check_options {
    uint64_t size; /**< `sizeof(bmc_check_options)`. */
    uint64_t seed; /**< Of the checker's own generator. */
    /** Scales the number of draws, from 0.01 to 1e4; 0 for 1. Four times the effort resolves an
     *  error of half the size. */
    double effort;
} bmc_check_options;

/** The verdict of a finding. */
enum {
    BMC_VERDICT_FAULT = 0,     /**< Something is wrong. */
    BMC_VERDICT_UNCHECKED = 1, /**< A test had too little power, or could not be made. */
    BMC_VERDICT_NOTE = 2,      /**< Worth knowing, and may be intended. */
    BMC_VERDICT_PASSED = 3     /**< The tests were made, and found nothing. */
};

/** What a finding is about. */
enum {
    BMC_SUBJECT_PRIOR = 0,     /**< A prior of an attribute. */
    BMC_SUBJECT_REGION = 1,    /**< The region of a bond graph. */
    BMC_SUBJECT_POTENTIAL = 2, /**< A pair potential. */
    BMC_SUBJECT_FIELD = 3,     /**< A one-body field. */
    BMC_SUBJECT_TERM = 4,      /**< A term of the action. */
    BMC_SUBJECT_ROUTE = 5,     /**< One route of a move. */
    BMC_SUBJECT_MOVE = 6,      /**< A move as a whole. */
    BMC_SUBJECT_REGISTRY = 7   /**< All moves together. */
};

/** The property that a finding is about. Later releases may add more. */
enum {
    /** A callback succeeds, gives valid numbers, and gives the same ones when asked again. */
    BMC_PROPERTY_CALLBACK = 0,
    BMC_PROPERTY_DENSITY = 1,  /**< Draws agree with the declared density or volume. */
    BMC_PROPERTY_WAY_BACK = 2, /**< The move can propose the inverse of a route's trials. */
    BMC_PROPERTY_BALANCE = 3,  /**< Each change is as frequent as its inverse. */
    /** A density depends on its view and its set of edits, and on nothing else. */
    BMC_PROPERTY_VIEW = 4,
    BMC_PROPERTY_KIND = 5,        /**< Trials have the counts and the kind that are declared. */
    BMC_PROPERTY_RANGE = 6,       /**< Nothing lies past the cutoff, the radii or the reach. */
    BMC_PROPERTY_SYMMETRY = 7,    /**< Swapping two particles changes nothing. */
    BMC_PROPERTY_BATCH = 8,       /**< An array of pairs gives what each pair gives alone. */
    BMC_PROPERTY_TOTAL = 9,       /**< A term's changes add up to its total. */
    BMC_PROPERTY_ROLLBACK = 10,   /**< A rejected trial leaves no trace in a term. */
    BMC_PROPERTY_ERGODICITY = 11, /**< The moves conserve no count, charge or parity. */
    BMC_PROPERTY_COVERAGE = 12    /**< The checker reached the states that a test needs. */
};

/** One finding. Its strings are borrowed from the report. */
typedef struct bmc_finding {
    uint64_t size;       /**< `sizeof(bmc_finding)`. */
    int32_t verdict;     /**< One of the `BMC_VERDICT_` values. */
    int32_t subject;     /**< One of the `BMC_SUBJECT_` values. */
    int64_t property;    /**< One of the `BMC_PROPERTY_` values. */
    int32_t move;        /**< The index of the move, for a move or a route; otherwise -1. */
    int32_t route;       /**< The index of the route within its move; otherwise -1. */
    const char *culprit; /**< The subject's name. */
    const char *message; /**< What is off, with the figures. */
    /** For a statistical test that found nothing, the relative error that it would have found about
     *  half of the time, had all trials shared it. Otherwise 0. */
    double resolution;
} bmc_finding;

/** Checks an action and a registry of one store, with the store's regions and priors. Either may be
 *  NULL, and so may `options`. It takes about a second for each move.
 *
 *  Faults go into the `report`, failures of callbacks included, and the call still gives ::BMC_OK.
 *  ::BMC_ERROR_CALLBACK only if a `reset` or `persist` fails on the caller's own state.
 *  ::BMC_ERROR_STATE from inside a trial, or while one awaits bmc_sampler_settle().
 *
 *  Particles, ids, activities, weights, steps and a sampler's chain stay as they were, also after a
 *  failure. Terms are reset, and then terms and routes get back what their `persist` slots saved.
 *  Any other state behind a callback's `data` has seen the checker's trials. */
BMC_API bmc_status bmc_check(bmc_action *action, bmc_registry *registry,
                             const bmc_check_options *options, bmc_report **report,
                             bmc_error *error);

/** Frees a report. */
BMC_API void bmc_report_destroy(bmc_report *report);

/** The number of findings with a `BMC_VERDICT_` value, or of ::BMC_ALL. A model has passed if it
 *  has no faults and nothing unchecked. */
BMC_API int32_t bmc_report_count(const bmc_report *report, int32_t verdict);

/** Describes finding `index`. Findings are sorted by verdict, so faults come first. */
BMC_API bmc_status bmc_report_describe_finding(const bmc_report *report, int32_t index,
                                               bmc_finding *finding, bmc_error *error);

/** The whole report, for people: a line that sums it up, then a line for each finding. The string
 *  is borrowed from the report. */
BMC_API const char *bmc_report_text(const bmc_report *report);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
