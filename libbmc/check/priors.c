/* A prior's draws are valid, and its perturbation is reversible. */
#include "check/check.h"
#include "store/store.h"

enum {
    DRAWS = 100000,
    WATCHED =
        4, /* values that get traits of their own; in a wider prior, the last is one of them */
    TRAITS = 3 * WATCHED + 2
};

#define VALUES(start, end)                                                                         \
    start "the first value" end, start "the second value" end, start "the third value" end,        \
        start "the last value" end

static const char *const trait_names[TRAITS] = {
    VALUES("the change of ", ""), VALUES("", " at the start"),
    VALUES("the turn from ", " towards the next"), "the change of the sum of all values",
    "the change of the sum of their squares"};

static const bmc_prior *prior_at(const bmc_store *store, int32_t index)
{
    const int32_t attribute = index % store->attribute_count;
    const bmc_prior *own = store->species[index / store->attribute_count].priors[attribute];
    return own ? own : store->attributes[attribute].prior;
}

static bool is_first_use(const bmc_store *store, int32_t index)
{
    for (int32_t earlier = 0; earlier < index; earlier++)
        if (prior_at(store, earlier) == prior_at(store, index))
            return false;
    return true;
}

int32_t bmci_check_count_priors(const bmc_store *store)
{
    int32_t count = 0;
    for (int32_t i = 0; i < store->species_count * store->attribute_count; i++)
        count += is_first_use(store, i);
    return count;
}

static void measure(int64_t width, const double *from, const double *to, bmci_point *point)
{
    float *traits = point->traits;
    double sums[2] = {0}, squares[2] = {0};
    for (int64_t i = 0; i < width; i++) {
        sums[0] += from[i];
        sums[1] += to[i];
        squares[0] += from[i] * from[i];
        squares[1] += to[i] * to[i];
    }
    const double scale2 = squares[0] + squares[1], scale = sqrt(scale2);
    for (int64_t k = 0; k < WATCHED; k++) {
        const int64_t i = k + 1 < WATCHED ? k : BMCI_MAX(k, width - 1), next = (i + 1) % width;
        const bool exists = i < width;
        traits[k] = exists ? bmci_trait_change(from[i], to[i], scale) : NAN;
        traits[WATCHED + k] = exists ? bmci_trait_change(0, from[i], scale) : NAN;
        traits[WATCHED + WATCHED + k] =
            exists ? bmci_trait_change(from[next] * to[i], from[i] * to[next], scale2) : NAN;
    }
    traits[TRAITS - 2] = bmci_trait_change(sums[0], sums[1], scale);
    traits[TRAITS - 1] = bmci_trait_change(squares[0], squares[1], scale2);
    point->weight = 1;
}

static bool is_valid(bmci_subject *subject, const char *slot, int64_t width, const double *value)
{
    for (int64_t i = 0; i < width; i++)
        if (!isfinite(value[i]))
            bmci_report_fault(subject, BMC_PROPERTY_CALLBACK, "%s leaves value %" PRId64 " at %g",
                              slot, i, value[i]);
    return !subject->faulty;
}

static bmc_status test_prior(bmci_check *check, const bmc_prior *prior, bmci_contrast *contrast,
                             bmci_subject *subject, bmc_error *error)
{
    const int64_t width = prior->vtable.width, draws = bmci_check_draws(check, DRAWS);
    double *from = check->particles[0].attributes, *to = check->particles[1].attributes;
    double moved = 0;
    for (int64_t draw = 0; draw < draws; draw++) {
        for (int64_t i = 0; i < width; i++)
            from[i] = NAN;
        BMCI_TRY(prior->vtable.sample(prior->data, check->rng, from, error));
        if (!is_valid(subject, "sample", width, from))
            return BMC_OK;
        if (!prior->vtable.perturb)
            continue;
        const double step = fmin(1, pow(0.03, 1.1 * bmc_rng_uniform(check->rng) - 0.1));
        memcpy(to, from, width * sizeof *to);
        BMCI_TRY(prior->vtable.perturb(prior->data, step, check->rng, to, error));
        if (!is_valid(subject, "perturb", width, to))
            return BMC_OK;
        bmci_point there, back;
        measure(width, from, to, &there);
        measure(width, to, from, &back);
        bmci_contrast_add(contrast, &there, &back);
        moved += memcmp(to, from, width * sizeof *to) != 0;
    }
    bmci_difference difference;
    if (!prior->vtable.perturb)
        bmci_report_add(subject, BMC_VERDICT_PASSED, BMC_PROPERTY_CALLBACK,
                        "its draws are valid, and it has no perturbation of its own");
    else if (bmci_contrast_differs(contrast, &difference))
        bmci_report_fault(subject, BMC_PROPERTY_BALANCE,
                          "its perturbation is not reversible: changes are %.3g times as frequent "
                          "as their inverses%s",
                          difference.ratio, difference.where);
    else
        bmci_report_resolution(subject, BMC_PROPERTY_BALANCE, "its perturbation is reversible",
                               bmci_contrast_flow_resolution(contrast, moved));
    return BMC_OK;
}

bmc_status bmci_check_priors(bmci_check *check, bmc_error *error)
{
    const bmc_store *store = check->store;
    check->priors_sound = true;
    for (int32_t i = 0; i < store->species_count * store->attribute_count; i++) {
        if (!is_first_use(store, i))
            continue;
        const bmc_prior *prior = prior_at(store, i);
        bmci_subject subject = bmci_report_subject(check->report, BMC_SUBJECT_PRIOR, prior->name);
        bmci_contrast *contrast;
        bmc_error failure = {0};
        BMCI_TRY(bmci_contrast_create(TRAITS, trait_names, check->risk, &contrast, error));
        const bmc_status status = test_prior(check, prior, contrast, &subject, &failure);
        bmci_contrast_destroy(contrast);
        BMCI_TRY(bmci_report_failure(&subject, status, &failure, error));
        check->priors_sound &= !subject.faulty;
    }
    return BMC_OK;
}
