/* Building the tables of a Boltzmann region. */
#include "region/boltzmann.h"

#include "core/bits.h"
#include "region/draw.h"
#include "region/profile.h"

#define FINEST_SHIFT 28   /* keeps cells far wider than the rounding error of r² */
#define FLAT_SHARE 1e-4   /* of the draws, spread over the whole shell */
#define OUTER_SHARE 1e-6  /* of the weight, left to each of the two end cells, however wide */
#define THINNEST_BIN 1e-9 /* over its radius */

/* The weight between points `i` and `i` + 1, as far as it lies from `inner` to `outer`. */
static double weight_after(const bmci_profile *profile, int32_t dimension, int64_t i, double inner,
                           double outer)
{
    const bmci_profile_point a = profile->points[i], b = profile->points[i + 1];
    const double height = (exp(profile->deepest - a.action) + exp(profile->deepest - b.action)) / 2;
    return height *
           bmci_shell_volume(dimension, BMCI_MAX(a.radius, inner), BMCI_MIN(b.radius, outer));
}

/* The radii between which all the weight lies, but for OUTER_SHARE on each side. */
static void find_bulk(const bmci_profile *profile, int32_t dimension, double *inner, double *outer)
{
    double total = 0, below = 0;
    for (int64_t i = 0; i + 1 < profile->count; i++)
        total += weight_after(profile, dimension, i, 0, INFINITY);
    *inner = *outer = profile->points[0].radius;
    for (int64_t i = 0; i + 1 < profile->count && below < (1 - OUTER_SHARE) * total; i++) {
        if (below <= OUTER_SHARE * total)
            *inner = profile->points[i].radius;
        *outer = profile->points[i + 1].radius;
        below += weight_after(profile, dimension, i, 0, INFINITY);
    }
}

/* Spends the cells on the bulk of the weight, with one more on each side for what remains. */
static void place_cells(bmci_boltzmann *region, const bmci_profile *profile, double min_radius,
                        double max_radius)
{
    double inner, outer;
    find_bulk(profile, region->dimension, &inner, &outer);
    const int64_t low = bmci_bits_of(inner * inner), high = bmci_bits_of(outer * outer);
    region->shift = FINEST_SHIFT;
    while (((high - low) >> region->shift) + 3 > BMCI_SHELL_CELLS)
        region->shift++;
    const int64_t width = INT64_C(1) << region->shift;
    region->origin = BMCI_MAX(low - width, bmci_bits_of(min_radius * min_radius));
    const int64_t end = BMCI_MIN(high + 2 * width, bmci_bits_of(max_radius * max_radius));
    region->last_cell = BMCI_MAX((end - region->origin) / width - 1, 0);
    region->edges[0] = min_radius;
    for (int64_t cell = 1; cell <= region->last_cell; cell++)
        region->edges[2 * cell] = sqrt(bmci_from_bits(region->origin + cell * width));
    region->edges[2 * region->last_cell + 2] = max_radius;
}

/* The weight from `inner` to `outer`. The search starts at point `next`, and moves it on. */
static double weight_between(const bmci_profile *profile, int32_t dimension, double inner,
                             double outer, int64_t *next)
{
    double weight = 0;
    for (; *next + 1 < profile->count; ++*next) {
        weight += weight_after(profile, dimension, *next, inner, outer);
        if (profile->points[*next + 1].radius > outer)
            break;
    }
    return weight;
}

/* The radius inside which a cell's weight differs most from an even spread. `next` as above. */
static double best_split(const bmci_profile *profile, int32_t dimension, double inner, double outer,
                         int64_t *next)
{
    const int64_t first = *next;
    const double mean = weight_between(profile, dimension, inner, outer, next) /
                        bmci_shell_volume(dimension, inner, outer);
    double split = (inner + outer) / 2, below = 0, largest = 0;
    for (int64_t i = first; i < *next; i++) {
        below += weight_after(profile, dimension, i, inner, outer);
        const double radius = profile->points[i + 1].radius;
        const double difference = fabs(below - mean * bmci_shell_volume(dimension, inner, radius));
        if (difference > largest &&
            BMCI_MIN(radius - inner, outer - radius) > THINNEST_BIN * radius) {
            largest = difference;
            split = radius;
        }
    }
    return split;
}

static void split_cells(bmci_boltzmann *region, const bmci_profile *profile)
{
    int64_t next = 0;
    for (int64_t cell = 0; cell <= region->last_cell; cell++) {
        double *edges = &region->edges[2 * cell];
        edges[1] = best_split(profile, region->dimension, edges[0], edges[2], &next);
        region->splits[cell] = edges[1] * edges[1];
    }
}

/* Shares out all tickets, at least one to each bin, and records the densities that follow. */
static void share_tickets(bmci_boltzmann *region, const bmci_profile *profile, int64_t *tickets)
{
    const int64_t count = 2 * region->last_cell + 2;
    double weights[BMCI_SHELL_BINS] = {0}, volumes[BMCI_SHELL_BINS] = {0}, weight = 0;
    for (int64_t bin = 0, next = 0; bin < count; bin++) {
        const double inner = region->edges[bin], outer = region->edges[bin + 1];
        volumes[bin] = bmci_shell_volume(region->dimension, inner, outer);
        weights[bin] = weight_between(profile, region->dimension, inner, outer, &next);
        weight += weights[bin];
    }
    const double volume =
        bmci_shell_volume(region->dimension, region->edges[0], region->edges[count]);
    int64_t left = BMCI_ALL_TICKETS, richest = 0;
    for (int64_t bin = 0; bin < count; bin++) {
        const double flat = volumes[bin] / volume;
        const double share =
            weight > 0 ? (1 - FLAT_SHARE) * weights[bin] / weight + FLAT_SHARE * flat : flat;
        tickets[bin] = 1 + (int64_t)(share * (double)BMCI_ALL_TICKETS);
        left -= tickets[bin];
        richest = tickets[bin] > tickets[richest] ? bin : richest;
    }
    tickets[richest] += left;
    for (int64_t bin = 0; bin < count; bin++)
        region->densities[bin] = (double)tickets[bin] / (double)BMCI_ALL_TICKETS / volumes[bin];
}

/* Tops up each column that is short of tickets from a bin that has too many. Uses up `tickets`. */
static void fill_columns(bmci_alias_column *columns, int64_t *tickets)
{
    for (int32_t bin = 0; bin < BMCI_SHELL_BINS; bin++)
        columns[bin] = (bmci_alias_column){.own_tickets = BMCI_COLUMN_TICKETS, .alias = bin};
    for (;;) {
        int32_t poor = 0, rich = 0;
        for (int32_t bin = 1; bin < BMCI_SHELL_BINS; bin++) {
            poor = tickets[bin] < tickets[poor] ? bin : poor;
            rich = tickets[bin] > tickets[rich] ? bin : rich;
        }
        if (tickets[poor] == BMCI_COLUMN_TICKETS)
            return;
        columns[poor] = (bmci_alias_column){.own_tickets = (int32_t)tickets[poor], .alias = rich};
        tickets[rich] -= BMCI_COLUMN_TICKETS - tickets[poor];
        tickets[poor] = BMCI_COLUMN_TICKETS;
    }
}

static bmc_status build(bmci_boltzmann *region, bmci_profile *profile, double min_radius,
                        double max_radius, bmc_error *error)
{
    BMCI_TRY(
        bmci_profile_survey(profile, BMCI_MAX(min_radius, 1e-9 * max_radius), max_radius, error));
    BMCI_REQUIRE(profile->deepest < INFINITY, error,
                 "the potential is infinite all through the region, from %g to %g", min_radius,
                 max_radius);
    int64_t tickets[BMCI_SHELL_BINS] = {0};
    place_cells(region, profile, min_radius, max_radius);
    split_cells(region, profile);
    share_tickets(region, profile, tickets);
    fill_columns(region->columns, tickets);
    return BMC_OK;
}

bmc_status bmc_region_create_boltzmann(int32_t dimension, bmc_potential *potential,
                                       double min_radius, double max_radius, bmc_region **region,
                                       bmc_error *error)
{
    BMCI_ENTER_CREATE(region, error);
    BMCI_NOT_NULL(potential, error);
    BMCI_REQUIRE(dimension >= 1 && dimension <= BMC_MAX_DIMENSION, error,
                 "a region has dimension 1 to %d, not %d", BMC_MAX_DIMENSION, dimension);
    if (min_radius == 0 && max_radius == 0)
        BMCI_TRY(bmci_find_well(potential, dimension, &min_radius, &max_radius, error));
    BMCI_REQUIRE(min_radius >= 0 && min_radius < (1 - THINNEST_BIN) * max_radius &&
                     max_radius >= BMCI_SHORTEST_RADIUS && max_radius <= BMCI_LONGEST_RADIUS,
                 error,
                 "a Boltzmann region needs 0 <= min_radius < max_radius, with max_radius from %g "
                 "to %g, or both 0; but they are %.12g and %.12g",
                 BMCI_SHORTEST_RADIUS, BMCI_LONGEST_RADIUS, min_radius, max_radius);

    bmci_boltzmann table = {.dimension = dimension};
    bmci_profile profile = {.potential = potential};
    const bmc_status status = build(&table, &profile, min_radius, max_radius, error);
    free(profile.points);
    BMCI_TRY(status);
    bmci_boltzmann *data = bmci_duplicate(&table, sizeof table);
    if (!data)
        return bmci_out_of_memory(error, "a Boltzmann region");
    const bmc_region_vtable vtable = {.size = sizeof vtable,
                                      .name = "Boltzmann shell",
                                      .dimension = dimension,
                                      .min_radius = min_radius,
                                      .max_radius = max_radius,
                                      .sample = bmci_boltzmann_sample,
                                      .density = bmci_boltzmann_density,
                                      .destroy = free};
    return bmc_region_create(&vtable, data, region, error);
}
