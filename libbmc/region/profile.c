#include "region/profile.h"

#include "region/draw.h"

enum {
    BATCH = 256,
    FEWEST_INTERVALS = 1024,
    MOST_POINTS = 1 << 19 /* ends the refinement of a potential that is rough everywhere */
};

#define SPACING 1e-3          /* of the first points, in ln r */
#define LARGEST_JUMP 0.05     /* of the action between neighbours that carry weight */
#define WEIGHTLESS 40         /* an action this far above the deepest carries none */
#define FAINTEST_WELL (-1e-9) /* a weaker attraction may be rounding error */
#define WELL_WINDOW 1e5       /* a well lies within this factor of its heaviest radius */

static bmc_status append(bmci_profile *profile, bmci_profile_point point, bmc_error *error)
{
    BMCI_TRY(BMCI_RESERVE(profile->points, profile->capacity, profile->count + 1, error));
    profile->points[profile->count++] = point;
    profile->deepest = BMCI_MIN(profile->deepest, point.action);
    return BMC_OK;
}

/* Fills in the actions of at most BATCH points. */
static bmc_status evaluate(const bmci_profile *profile, int64_t count, bmci_profile_point *points,
                           bmc_error *error)
{
    double r2[BATCH], actions[BATCH];
    int64_t filled = 0;
    do
        r2[filled] = points[filled].radius * points[filled].radius;
    while (++filled < count);
    const bmc_status status = bmc_potential_evaluate(profile->potential, count, r2, actions,
                                                     profile->forgiving ? NULL : error);
    for (int64_t i = 0; i < count; i++)
        points[i].action = status == BMC_OK ? actions[i] : INFINITY;
    return profile->forgiving ? BMC_OK : status;
}

/* Appends points from `inner` to `outer`, both included, evenly spaced in ln r. */
static bmc_status scan(bmci_profile *profile, double inner, double outer, bmc_error *error)
{
    const double span = log(outer / inner);
    const int64_t intervals = BMCI_MAX((int64_t)ceil(span / SPACING), FEWEST_INTERVALS);
    const double growth = expm1(span / (double)intervals);
    BMCI_TRY(BMCI_RESIZE(profile->points, profile->count + intervals + 1, error));
    bmci_profile_point *points = profile->points + profile->count;
    profile->capacity = profile->count += intervals + 1;
    points[0].radius = inner;
    for (int64_t i = 1; i < intervals; i++)
        points[i].radius = BMCI_MIN(points[i - 1].radius + points[i - 1].radius * growth, outer);
    points[intervals].radius = outer;
    for (int64_t first = 0; first <= intervals; first += BATCH)
        BMCI_TRY(evaluate(profile, BMCI_MIN(BATCH, intervals + 1 - first), points + first, error));
    for (int64_t i = 0; i <= intervals; i++)
        profile->deepest = BMCI_MIN(profile->deepest, points[i].action);
    return BMC_OK;
}

/* Appends `next`, after as many points as it takes to get there in small jumps. */
static bmc_status approach(bmci_profile *profile, bmci_profile_point next, bmc_error *error)
{
    while (profile->count < MOST_POINTS) {
        const bmci_profile_point last = profile->points[profile->count - 1];
        bmci_profile_point middle = {.radius = (last.radius + next.radius) / 2};
        const bool jumps = BMCI_MIN(last.action, next.action) < profile->deepest + WEIGHTLESS &&
                           fabs(next.action - last.action) > LARGEST_JUMP;
        if (!jumps || middle.radius <= last.radius || middle.radius >= next.radius)
            break;
        BMCI_TRY(evaluate(profile, 1, &middle, error));
        BMCI_TRY(approach(profile, middle, error));
    }
    return append(profile, next, error);
}

bmc_status bmci_profile_survey(bmci_profile *profile, double inner, double outer, bmc_error *error)
{
    bmci_profile coarse = {
        .potential = profile->potential, .forgiving = profile->forgiving, .deepest = INFINITY};
    /* A point just inside the cutoff finds a well that ends there, however narrow. */
    const double cutoff = bmc_potential_cutoff(profile->potential);
    const bool is_cut = cutoff > inner && cutoff <= outer;
    bmc_status status = scan(&coarse, inner, is_cut ? nextafter(cutoff, 0) : outer, error);
    if (status == BMC_OK && is_cut)
        status = scan(&coarse, cutoff, outer, error);
    profile->count = 0;
    profile->deepest = coarse.deepest;
    if (status == BMC_OK)
        status = append(profile, coarse.points[0], error);
    for (int64_t i = 1; status == BMC_OK && i < coarse.count; i++)
        status = approach(profile, coarse.points[i], error);
    free(coarse.points);
    return status;
}

/* The radius with the most excess weight per unit of ln r; `otherwise` if none has any. */
static double heaviest_radius(const bmci_profile *profile, int32_t dimension, double otherwise)
{
    double radius = otherwise, heaviest = -INFINITY;
    for (int64_t i = 0; i < profile->count; i++) {
        const bmci_profile_point point = profile->points[i];
        if (point.action >= FAINTEST_WELL)
            continue;
        const double log_weight =
            dimension * log(point.radius) - point.action + log(-expm1(point.action));
        if (log_weight > heaviest) {
            heaviest = log_weight;
            radius = point.radius;
        }
    }
    return radius;
}

/* The excess weight, exp(-action) - 1, of the shell around point `i`, over the deepest weight. */
static double excess_at(const bmci_profile *profile, int32_t dimension, int64_t i)
{
    const bmci_profile_point *points = profile->points;
    if (points[i].action >= 0)
        return 0;
    const double volume = bmci_shell_volume(dimension, points[BMCI_MAX(i - 1, 0)].radius,
                                            points[BMCI_MIN(i + 1, profile->count - 1)].radius);
    return volume / 2 * exp(profile->deepest - points[i].action) * -expm1(points[i].action);
}

static double excess_between(const bmci_profile *profile, int32_t dimension, double inner,
                             double outer)
{
    double sum = 0;
    for (int64_t i = 0; i < profile->count; i++)
        if (profile->points[i].radius >= inner && profile->points[i].radius <= outer)
            sum += excess_at(profile, dimension, i);
    return sum;
}

/* What it costs to leave out a unit of excess weight, against a budget of the whole excess. A pair
 * outside the region waits for an unbiased deletion, for a time that goes with its weight. So the
 * share left out runs from 5% for a faint well down to 1e-8 for a deep one. */
static double cost_of_leaving_out(double action)
{
    return BMCI_MIN(20 + 100 * expm1(-action), 1e8);
}

/* The action at the edges of the well: trims the shallower end for as long as `budget` lasts. */
static double edge_action(const bmci_profile *profile, int32_t dimension, double budget)
{
    const bmci_profile_point *points = profile->points;
    int64_t first = 0, last = profile->count - 1;
    for (;;) {
        const int64_t end = points[first].action > points[last].action ? first++ : last--;
        if (points[end].action < 0)
            budget -= excess_at(profile, dimension, end) * cost_of_leaving_out(points[end].action);
        if (budget < 0 || first > last)
            return points[end].action;
    }
}

static bmc_status find_well(bmci_profile *profile, int32_t dimension, double *inner, double *outer,
                            bmc_error *error)
{
    /* The first survey only finds the length scale. Most of its radii are absurd for any one
     * potential, whose formula may well overflow there. */
    const double cutoff = bmc_potential_cutoff(profile->potential);
    const double longest = BMCI_MIN(cutoff, BMCI_LONGEST_RADIUS);
    profile->forgiving = true;
    BMCI_TRY(bmci_profile_survey(
        profile, cutoff < BMCI_LONGEST_RADIUS ? 1e-9 * cutoff : BMCI_SHORTEST_RADIUS, longest,
        error));
    const double centre = heaviest_radius(profile, dimension, isinf(cutoff) ? 1 : longest);
    const double from = centre / WELL_WINDOW, to = BMCI_MIN(centre * WELL_WINDOW, cutoff);
    profile->forgiving = false;
    BMCI_TRY(bmci_profile_survey(profile, from, to, error));
    BMCI_REQUIRE(profile->deepest < FAINTEST_WELL, error,
                 "the potential has no well to choose a region's radii by (its lowest action is "
                 "%g): give the radii",
                 profile->deepest);

    const double excess = excess_between(profile, dimension, from, to);
    BMCI_REQUIRE(excess_between(profile, dimension, from, 10 * from) < 0.01 * excess, error,
                 "the potential's well has no bottom (action %g at r = %g): give it a core",
                 profile->points[0].action, from);
    BMCI_REQUIRE(to == cutoff || excess_between(profile, dimension, to / 10, to) < 0.01 * excess,
                 error,
                 "the potential's attraction falls too slowly for a region to hold it (action %g "
                 "at r = %g): give the radii, or a cutoff",
                 profile->points[profile->count - 1].action, to);

    const double edge = edge_action(profile, dimension, excess);
    int64_t first = 0, last = profile->count - 1;
    while (profile->points[first].action > edge)
        first++;
    while (profile->points[last].action > edge)
        last--;
    *inner = first > 0 ? profile->points[first].radius : 0;
    *outer = profile->points[BMCI_MIN(last + 1, profile->count - 1)].radius;
    return BMC_OK;
}

bmc_status bmci_find_well(const bmc_potential *potential, int32_t dimension, double *inner,
                          double *outer, bmc_error *error)
{
    bmci_profile profile = {.potential = potential};
    const bmc_status status = find_well(&profile, dimension, inner, outer, error);
    free(profile.points);
    return status;
}
