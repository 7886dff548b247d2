#include "check/traits.h"

enum {
    ATTRIBUTE_TRAITS = 3
};

/* The traits of one side of a trial. Those from SPECIES on are means over its particles. */
enum {
    COUNT,
    PAIRS,
    BONDED,
    CLOSEST,
    SPECIES,
    PARTNERS,
    DIRECTION,
    POSITION = DIRECTION + BMCI_DIRECTION_TRAITS,
    ATTRIBUTE = POSITION + BMC_MAX_DIMENSION,
    SPREAD = ATTRIBUTE + ATTRIBUTE_TRAITS,
    SIDE_TRAITS
};

/* The traits of a trial. Those before BEFORE change sign with the inverse. */
enum {
    COUNT_CHANGE,
    PAIRS_CHANGE,
    BONDED_CHANGE,
    CLOSEST_CHANGE,
    ATTRIBUTE_CHANGE,
    DISPLACEMENT,
    BEFORE = DISPLACEMENT + BMC_MAX_DIMENSION,
    AFTER = BEFORE + SIDE_TRAITS,
    STEP = AFTER + SIDE_TRAITS,
    EDITS,
    RANK,
    TRAITS
};

_Static_assert((int)TRAITS == BMCI_TRIAL_TRAITS && (int)TRAITS <= BMCI_MAX_TRAITS, "trait count");

#define AXES(start, end) start " 0" end, start " 1" end, start " 2" end, start " 3" end
#define SIDE_NAMES(when)                                                                           \
    "N" when, "the number of bonded pairs" when, "the number of bonded particles" when,            \
        "the distance to the nearest neighbour" when, "the species" when,                          \
        "the number of partners" when,                                                             \
        AXES("the direction to the nearest neighbour on axis", when),                              \
        "the alignment of the nearest neighbour with the axes" when,                               \
        AXES("the position on axis", when), "the first attribute value" when,                      \
        "the second attribute value" when, "the last attribute value" when,                        \
        "the distance between the trial's particles" when

const char *const bmci_trial_trait_names[BMCI_TRIAL_TRAITS] = {
    "the change of N",
    "the change of the number of bonded pairs",
    "the change of the number of bonded particles",
    "the change of the distance to the nearest neighbour",
    "the change of the first attribute value",
    AXES("the displacement on axis", ""),
    SIDE_NAMES(" before the trial"),
    SIDE_NAMES(" after the trial"),
    "the longest displacement along an axis",
    "the number of edits",
    "the pick's place in its species (-1 for the first, 1 for the last)",
};

typedef const bmc_particle *side_of(const bmc_trial *trial, int32_t edit);

void bmci_traits_direction(int32_t dimension, const double *separation, float *traits)
{
    double r2 = 0, alignment = 0;
    for (int32_t axis = 0; axis < dimension; axis++)
        r2 += separation[axis] * separation[axis];
    const double scale = 1 / sqrt(r2);
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++) {
        const double component = separation[axis] * scale;
        traits[axis] = axis < dimension ? (float)component : NAN;
        alignment += component * component * component * component;
    }
    traits[BMC_MAX_DIMENSION] = dimension > 1 ? (float)alignment : NAN;
}

/* Gives the squared distance to the nearest particle that the trial leaves alone, or infinity. */
static double find_nearest(const bmc_store *store, const bmc_trial *trial,
                           const bmc_particle *particle, double *nearest)
{
    double least = INFINITY, separation[BMC_MAX_DIMENSION];
    for (int32_t species = 0; species < bmc_store_species_count(store); species++)
        for (int64_t i = bmc_store_count(store, species) - 1; i >= 0; i--) {
            const bmc_particle *other = bmc_store_particle(store, species, i);
            const double r2 = bmc_store_separation(store, particle, other, separation);
            if (r2 < least && bmc_trial_find(trial, other) < 0) {
                least = r2;
                memcpy(nearest, separation, sizeof separation);
            }
        }
    return least;
}

static void measure_particle(const bmc_trial *trial, const bmc_view *view,
                             const bmc_particle *particle, float *traits)
{
    const bmc_store *store = bmc_view_store(view);
    const int32_t dimension = bmc_store_dimension(store), width = bmc_store_attribute_width(store);
    double nearest[BMC_MAX_DIMENSION] = {NAN};
    const double r2 = find_nearest(store, trial, particle, nearest);
    traits[CLOSEST] = r2 < INFINITY ? (float)sqrt(r2) : NAN;
    bmci_traits_direction(dimension, nearest, &traits[DIRECTION]);
    traits[SPECIES] = (float)particle->species;
    traits[PARTNERS] = 0;
    for (int32_t i = 0; i < bmc_store_graph_count(store); i++)
        traits[PARTNERS] +=
            (float)bmc_view_partner_count(view, bmc_store_graph(store, i), particle);
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++)
        traits[POSITION + axis] = axis < dimension ? (float)particle->position[axis] : NAN;
    for (int32_t i = 0; i < ATTRIBUTE_TRAITS; i++)
        traits[ATTRIBUTE + i] =
            i < width ? (float)particle->attributes[i + 1 < ATTRIBUTE_TRAITS ? i : width - 1] : NAN;
}

static void measure_view(const bmc_view *view, float *traits)
{
    const bmc_store *store = bmc_view_store(view);
    int64_t pairs = 0, bonded = 0;
    for (int32_t i = 0; i < bmc_store_graph_count(store); i++) {
        const bmc_bonds *graph = bmc_store_graph(store, i);
        const int32_t first = bmc_bonds_species(graph, 0), second = bmc_bonds_species(graph, 1);
        pairs += bmc_view_pair_count(view, graph);
        bonded += bmc_view_bonded_count(view, graph, first);
        bonded += first == second ? 0 : bmc_view_bonded_count(view, graph, second);
    }
    traits[COUNT] = (float)bmc_view_count(view, BMC_ALL);
    traits[PAIRS] = (float)pairs;
    traits[BONDED] = (float)bonded;
}

/* The largest distance between two particles on one side. */
static float measure_spread(const bmc_store *store, const bmc_trial *trial, side_of *side)
{
    double largest = NAN, separation[BMC_MAX_DIMENSION];
    for (int32_t i = 1; i < bmc_trial_count(trial); i++)
        for (int32_t j = 0; j < i; j++)
            if (side(trial, i) && side(trial, j))
                largest = fmax(largest, bmc_store_separation(store, side(trial, i), side(trial, j),
                                                             separation));
    return (float)sqrt(largest);
}

static void measure_side(const bmc_trial *trial, const bmc_view *view, side_of *side, float *traits)
{
    double sums[SIDE_TRAITS] = {0};
    int32_t count = 0;
    traits[CLOSEST] = NAN;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++) {
        float own[SIDE_TRAITS];
        if (!side(trial, edit))
            continue;
        count++;
        measure_particle(trial, view, side(trial, edit), own);
        traits[CLOSEST] = fminf(traits[CLOSEST], own[CLOSEST]);
        for (int t = SPECIES; t < SPREAD; t++)
            sums[t] += own[t];
    }
    const double share = count > 0 ? 1.0 / count : NAN;
    for (int t = SPECIES; t < SPREAD; t++)
        traits[t] = (float)(sums[t] * share);
    traits[SPREAD] = measure_spread(bmc_view_store(view), trial, side);
    measure_view(view, traits);
}

static void measure_edits(const bmc_store *store, const bmc_trial *trial, float *traits)
{
    double sum[BMC_MAX_DIMENSION] = {0}, longest = 0;
    int32_t changed = 0;
    traits[RANK] = 0;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++) {
        const bmc_particle *before = bmc_trial_before(trial, edit);
        const bmc_particle *after = bmc_trial_after(trial, edit);
        double shift[BMC_MAX_DIMENSION];
        if (!before)
            continue;
        const int64_t last = bmc_store_count(store, before->species) - 1;
        traits[RANK] += (float)((before == bmc_store_particle(store, before->species, last)) -
                                (before == bmc_store_particle(store, before->species, 0)));
        if (!after)
            continue;
        changed++;
        bmc_store_separation(store, before, after, shift);
        for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++) {
            sum[axis] += shift[axis];
            longest = BMCI_MAX(longest, fabs(shift[axis]));
        }
    }
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++)
        traits[DISPLACEMENT + axis] =
            axis < bmc_store_dimension(store) && changed > 0
                ? bmci_trait_change(0, sum[axis] / changed, bmc_store_side(store, axis))
                : NAN;
    traits[STEP] = changed > 0 ? (float)longest : NAN;
    traits[EDITS] = (float)bmc_trial_count(trial);
}

void bmci_traits_measure(const bmc_trial *trial, bmci_point *point)
{
    static const int changing[] = {COUNT, PAIRS, BONDED, CLOSEST, ATTRIBUTE};
    float *traits = point->traits;
    measure_side(trial, bmc_trial_origin(trial), bmc_trial_before, &traits[BEFORE]);
    measure_side(trial, bmc_trial_outcome(trial), bmc_trial_after, &traits[AFTER]);
    measure_edits(bmc_view_store(bmc_trial_origin(trial)), trial, traits);
    for (int t = COUNT_CHANGE; t < DISPLACEMENT; t++)
        traits[t] = traits[AFTER + changing[t]] - traits[BEFORE + changing[t]];
}

void bmci_traits_invert(bmci_point *point, bmci_point *inverse)
{
    point->traits[RANK] = NAN;
    *inverse = *point;
    for (int t = 0; t < BEFORE; t++)
        inverse->traits[t] = -point->traits[t];
    memcpy(&inverse->traits[BEFORE], &point->traits[AFTER], SIDE_TRAITS * sizeof(float));
    memcpy(&inverse->traits[AFTER], &point->traits[BEFORE], SIDE_TRAITS * sizeof(float));
}

double bmci_traits_closest(const bmci_point *point)
{
    return fminf(point->traits[AFTER + CLOSEST], point->traits[AFTER + SPREAD]);
}

double bmci_traits_step(const bmci_point *point)
{
    return point->traits[STEP];
}
