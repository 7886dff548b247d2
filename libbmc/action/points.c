/* A potential through a caller's points, by the monotone cubics of M. Steffen,
 * Astron. Astrophys. 239, 443 (1990). A spline would ring beside a steep core or a step. */
#include "action/table.h"

#define POINTS_TOLERANCE 1e-6

typedef struct knot {
    double radius, action, slope;
} knot;

typedef struct curve {
    int64_t count;
    knot knots[];
} curve;

static double curve_at(const curve *self, double r2)
{
    /* Radii are compared by their squares, so that a step lies where a caller's r² puts it. */
    const knot *knots = self->knots;
    int64_t low = -1, high = self->count;
    while (high - low > 1) {
        const int64_t middle = (low + high) / 2;
        if (knots[middle].radius * knots[middle].radius <= r2)
            low = middle;
        else
            high = middle;
    }
    if (low < 0 || high == self->count)
        return low < 0 ? INFINITY : 0;
    const knot a = knots[low], b = knots[high];
    const double width = b.radius - a.radius, rise = b.action - a.action;
    const double t = (sqrt(r2) - a.radius) / width;
    const double bend = (1 - t) * (a.slope * width - rise) - t * (b.slope * width - rise);
    return a.action + t * (rise + (1 - t) * bend);
}

static bmc_status radial(void *data, int64_t count, const double *r2, double *actions,
                         bmc_error *error)
{
    (void)error;
    for (int64_t i = 0; i < count; i++)
        actions[i] = curve_at(data, r2[i]);
    return BMC_OK;
}

static double chord(const knot *from, const knot *to)
{
    return (to->action - from->action) / (to->radius - from->radius);
}

/* The slope at `at` of the parabola through three knots. */
static double parabola_slope(const knot *at, const knot *a, const knot *b)
{
    return chord(at, a) + chord(at, b) - chord(a, b);
}

/* Keeps a slope between 0 and twice a chord's, which makes the cubic over that chord monotone. */
static double limit_slope(double slope, double chord_slope)
{
    return fmin(fmax(slope, fmin(0, 2 * chord_slope)), fmax(0, 2 * chord_slope));
}

/* Sets the slopes of `count` knots that have no step between them. */
static void set_slopes(knot *knots, int64_t count)
{
    if (count == 2)
        knots[0].slope = knots[1].slope = chord(knots, knots + 1);
    for (int64_t i = 0; count > 2 && i < count; i++) {
        knot *at = &knots[i];
        const knot *before = i > 0 ? at - 1 : at + 2, *after = i + 1 < count ? at + 1 : at - 2;
        at->slope = parabola_slope(at, before, after);
        if (i > 0)
            at->slope = limit_slope(at->slope, chord(before, at));
        if (i + 1 < count)
            at->slope = limit_slope(at->slope, chord(at, after));
    }
}

/* Gives the number of points in the hard core. */
static bmc_status check_points(int64_t count, const double *radii, const double *actions,
                               int64_t *core, bmc_error *error)
{
    *core = 0;
    while (*core < count && actions[*core] == INFINITY)
        ++*core;
    for (int64_t i = 0; i < count; i++) {
        BMCI_REQUIRE(radii[i] >= 0 && radii[i] <= 1e100, error,
                     "radii[%" PRId64 "] is %g, and not from 0 to 1e100", i, radii[i]);
        BMCI_REQUIRE(i < 1 || radii[i] >= radii[i - 1], error,
                     "radii[%" PRId64 "] is %g, and below the one before it", i, radii[i]);
        BMCI_REQUIRE(i < 2 || radii[i] > radii[i - 2], error,
                     "radii[%" PRId64 "] is %g for the third time", i, radii[i]);
        BMCI_REQUIRE(i < *core || isfinite(actions[i]), error,
                     "actions[%" PRId64 "] is %g; only the first ones may be +infinity", i,
                     actions[i]);
    }
    BMCI_REQUIRE(*core < count && radii[*core] < radii[count - 1] && radii[count - 1] >= 1e-100,
                 error, "a potential needs finite actions at two different radii, up to %g",
                 radii[count - 1]);
    return BMC_OK;
}

static bmc_status create_curve(int64_t count, const double *radii, const double *actions,
                               bmc_potential **potential, bmc_error *error)
{
    curve *self = bmci_calloc(1, sizeof *self + (size_t)count * sizeof *self->knots);
    if (!self)
        return bmci_out_of_memory(error, "a potential's points");
    self->count = count;
    for (int64_t i = 0, first = 0; i < count; i++) {
        self->knots[i] = (knot){.radius = radii[i], .action = actions[i]};
        if (i + 1 == count || radii[i + 1] == radii[i]) {
            set_slopes(&self->knots[first], i + 1 - first);
            first = i + 1;
        }
    }
    const bmc_potential_vtable vtable = {.size = sizeof vtable,
                                         .name = "curve through points",
                                         .cutoff = radii[count - 1],
                                         .radial = radial,
                                         .destroy = free};
    return bmc_potential_create(&vtable, self, potential, error);
}

bmc_status bmc_potential_create_from_points(int64_t count, const double *radii,
                                            const double *actions, bmc_potential **potential,
                                            bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_NOT_NULL(radii, error);
    BMCI_NOT_NULL(actions, error);
    BMCI_REQUIRE(count >= 2, error, "a potential needs 2 or more points, not %" PRId64, count);
    int64_t core = 0;
    BMCI_TRY(check_points(count, radii, actions, &core, error));
    bmc_potential *exact = NULL;
    BMCI_TRY(create_curve(count - core, radii + core, actions + core, &exact, error));
    const bmc_status status =
        bmci_tabulate_where_smooth(exact, "points", POINTS_TOLERANCE, potential, error);
    bmc_potential_destroy(exact);
    return status;
}
