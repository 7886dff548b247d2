/* The results of a run, over all of its chains, and the ways to print them. */
#ifndef TOY_RESULTS_H
#define TOY_RESULTS_H

#include "simulation.h"

/* The sampler's four observables come first. */
enum {
    ACTION_PER_PARTICLE = BMC_OBSERVABLE_ACTION + 1,
    SUSCEPTIBILITY,
    QUANTITIES
};

/* A value as the paper prints it; NULL and 0 for what it does not give. */
typedef struct published_value {
    const char *text;
    double mean, error, tau;
} published_value;

typedef struct published_row {
    const char *source;
    published_value values[QUANTITIES];
} published_row;

typedef struct quantity {
    const char *key, *title; /* in JSON, and in the table */
    bmc_estimate estimate;
    double r_hat;  /* NaN for a derived quantity */
    double dilute; /* its dilute limit; NaN where the state is far from dilute */
} quantity;

typedef struct results {
    quantity quantities[QUANTITIES];
    const published_row *paper; /* NULL unless the state is one of the paper's */
    int64_t warmup, trials;     /* made so far, per chain */
} results;

/* How one route, or with BMC_ALL a whole move, has fared in all chains together. */
typedef struct acceptance {
    const char *name;
    int32_t routes; /* of the move */
    bool lifted;
    int64_t trials, accepted, empty;
} acceptance;

static inline bool condenses(const bmc_toy_info *info)
{
    return info->cluster_odds >= 0.5;
}

bool gather_results(const simulation *run, results *found);
int32_t move_count(const simulation *run);
acceptance count_acceptance(const simulation *run, int32_t move, int32_t route);

const published_row *find_published(const bmc_toy_options *model, const bmc_toy_info *info);

void print_table(const simulation *run, const results *found);
void print_json(const simulation *run, const results *found);

/* Warns of what the parameters alone show. */
void warn_before(const simulation *run);

/* Warns of results that are not to be trusted. */
void warn_after(const simulation *run, const results *found);

#endif
