/* A region's sample, contains, density and extent agree. Its draws are compared with the checker's
 * own, which cover all of its extent. */
#include "check/states.h"
#include "check/traits.h"
#include "region/bonds.h"

enum {
    FEWEST_DRAWS = 100000,
    MOST_DRAWS = 1500000, /* for a region that fills little of its extent */
    DRAWS_PER_LOOK = 4096
};

static const double WANTED_RESOLUTION = 0.01;

enum {
    DISTANCE,
    DIRECTION,
    FIRST_VALUE = DIRECTION + BMCI_DIRECTION_TRAITS,
    LAST_VALUE,
    ANCHOR_VALUE,
    OVERLAP,
    ANCHOR_SPECIES,
    TRAITS
};

static const char *const trait_names[TRAITS] = {
    "the distance",
    "the direction on axis 0",
    "the direction on axis 1",
    "the direction on axis 2",
    "the direction on axis 3",
    "the alignment with the axes",
    "the particle's first attribute value",
    "the particle's last attribute value",
    "the anchor's first attribute value",
    "the dot product of the two particles' attributes",
    "the anchor's species",
};

typedef struct {
    bmci_check *check;
    const bmc_bonds *graph;
    const bmc_region_vtable *own;
    void *data;
    bmci_subject subject;
    bmc_particle *anchor, *particle;
    double separation[BMC_MAX_DIMENSION], distance;
    double smallest; /* the least distance that is drawn on a logarithmic scale */
    int64_t strays, lopsided, overreaching;
} region_test;

/* The checker draws from an equal mix of the box of the reach, the flat shell, and a shell that is
 * uniform in the logarithm of the distance. */
static void sample_reference(region_test *test)
{
    const bmc_region_vtable *own = test->own;
    bmc_rng *rng = test->check->rng;
    const int64_t way = bmc_rng_index(rng, 3);
    if (way == 0) {
        for (int32_t axis = 0; axis < own->dimension; axis++)
            test->separation[axis] = own->reach[axis] * (2 * bmc_rng_uniform(rng) - 1);
        return;
    }
    const double u = bmc_rng_uniform(rng);
    const double hole = pow(own->min_radius / own->max_radius, own->dimension);
    const double r = own->max_radius * (way == 1 ? pow(hole + (1 - hole) * u, 1.0 / own->dimension)
                                                 : pow(test->smallest / own->max_radius, u));
    bmc_rng_direction(rng, own->dimension, test->separation);
    for (int32_t axis = 0; axis < own->dimension; axis++)
        test->separation[axis] *= r;
}

static bool is_within(const region_test *test, const double *reach, double scale)
{
    for (int32_t axis = 0; axis < test->own->dimension; axis++)
        if (!(fabs(test->separation[axis]) <= scale * reach[axis]))
            return false;
    return true;
}

/* At a point between the radii and within the reach. */
static double reference_density(const region_test *test)
{
    const bmc_region_vtable *own = test->own;
    double box = 1, outer = bmci_unit_ball(own->dimension), inner = outer, here = outer;
    for (int32_t axis = 0; axis < own->dimension; axis++) {
        box *= 2 * own->reach[axis];
        outer *= own->max_radius;
        inner *= own->min_radius;
        here *= test->distance;
    }
    const double decades = own->dimension * log(own->max_radius / test->smallest);
    const double logarithmic = test->distance >= test->smallest ? 1 / (here * decades) : 0;
    return (1 / box + 1 / (outer - inner) + logarithmic) / 3;
}

/* Completes the pair from its separation. True if it is between the radii, at its nearest image. */
static bool settle_pair(region_test *test)
{
    const bmc_store *store = test->check->store;
    double r2 = 0;
    for (int32_t axis = 0; axis < store->box.dimension; axis++)
        r2 += test->separation[axis] * test->separation[axis];
    test->distance = sqrt(r2);
    if (!(r2 >= test->graph->min_r2 && r2 < test->graph->max_r2) ||
        !is_within(test, store->box.side, 0.5))
        return false;
    bmci_states_offset(store, test->anchor, test->separation, test->particle);
    return true;
}

static bool contains_pair(region_test *test)
{
    if (!test->own->contains)
        return true;
    double opposite[BMC_MAX_DIMENSION];
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++)
        opposite[axis] = -test->separation[axis];
    const int32_t there =
        test->own->contains(test->data, test->anchor, test->particle, test->separation);
    const int32_t back = test->own->contains(test->data, test->particle, test->anchor, opposite);
    if (there < 0 || back < 0)
        bmci_report_fault(&test->subject, BMC_PROPERTY_CALLBACK,
                          "contains fails at a distance of %g", test->distance);
    if ((there > 0) != (back > 0) && ++test->lopsided == BMCI_RARE)
        bmci_report_fault(&test->subject, BMC_PROPERTY_SYMMETRY,
                          "at a distance of %g, contains gives %d, but %d with the two particles "
                          "swapped",
                          test->distance, there, back);
    if (there > 0 && !is_within(test, test->own->reach, 1) && ++test->overreaching == BMCI_RARE)
        bmci_report_fault(&test->subject, BMC_PROPERTY_RANGE,
                          "it contains the separation (%g, %g, %g, %g), which is past its reach",
                          test->separation[0], test->separation[1], test->separation[2],
                          test->separation[3]);
    return there > 0;
}

/* Measures a pair that the region contains, and gives the region's density there. */
static double measure_pair(region_test *test, float *traits)
{
    const int32_t width = test->check->store->attribute_width;
    const double *values = test->particle->attributes, *anchors = test->anchor->attributes;
    double overlap = 0;
    for (int32_t i = 0; i < width; i++)
        overlap += values[i] * anchors[i];
    traits[DISTANCE] = (float)test->distance;
    bmci_traits_direction(test->own->dimension, test->separation, &traits[DIRECTION]);
    traits[FIRST_VALUE] = width ? (float)values[0] : NAN;
    traits[LAST_VALUE] = width > 1 ? (float)values[width - 1] : NAN;
    traits[ANCHOR_VALUE] = width ? (float)anchors[0] : NAN;
    traits[OVERLAP] = width ? bmci_trait_change(0, overlap, 1) : NAN;
    traits[ANCHOR_SPECIES] = (float)test->anchor->species;
    const double density = test->own->density ? test->own->density(test->data, test->anchor,
                                                                   test->particle, test->separation)
                                              : 1 / test->own->volume;
    if (density >= 0 && density < INFINITY)
        return density;
    bmci_report_fault(&test->subject, BMC_PROPERTY_CALLBACK,
                      "its density is %g at a distance of %g", density, test->distance);
    return 0;
}

static bmc_status draw_from_region(region_test *test, bmci_point *point, bmc_error *error)
{
    const bmc_region_vtable *own = test->own;
    memset(test->separation, 0, sizeof test->separation);
    BMCI_TRY(own->sample(test->data, test->anchor, test->check->rng, test->particle,
                         test->separation, error));
    point->weight = 0;
    if (!settle_pair(test) || !is_within(test, own->reach, 1)) {
        if (++test->strays == BMCI_RARE)
            bmci_report_fault(&test->subject, BMC_PROPERTY_RANGE,
                              "sample draws (%g, %g, %g, %g), at a distance of %g: outside its "
                              "reach or its radii of %g and %g",
                              test->separation[0], test->separation[1], test->separation[2],
                              test->separation[3], test->distance, own->min_radius,
                              own->max_radius);
        return BMC_OK;
    }
    const bool inside = contains_pair(test);
    const double density = inside ? measure_pair(test, point->traits) : 0;
    if (density > 0)
        point->weight = bmci_bridge(density, reference_density(test));
    else if (++test->strays == BMCI_RARE)
        bmci_report_fault(&test->subject, BMC_PROPERTY_DENSITY,
                          "sample draws a pair, at a distance of %g, for which %s gives 0",
                          test->distance, inside ? "density" : "contains");
    return BMC_OK;
}

/* A region that does not say that it draws attributes has to leave them alone. */
static void require_same_attributes(region_test *test, const bmc_particle *copy)
{
    const int32_t width = test->check->store->attribute_width;
    if (copy->attributes && !test->own->draws_attributes &&
        memcmp(copy->attributes, test->particle->attributes, width * sizeof(double)) != 0)
        bmci_report_fault(&test->subject, BMC_PROPERTY_KIND,
                          "sample changes the particle's attributes, but draws_attributes is 0");
}

static bmc_status compare_once(region_test *test, bmci_contrast *contrast, bmc_error *error)
{
    bmci_check *check = test->check;
    const int32_t *species = test->graph->species, end = (int32_t)bmc_rng_index(check->rng, 2);
    bmc_particle *copy = &check->particles[2];
    BMCI_TRY(bmci_states_particle(check, species[end], test->own->max_radius, test->anchor, error));
    BMCI_TRY(bmci_states_particle(check, species[!end], INFINITY, test->particle, error));
    if (copy->attributes)
        memcpy(copy->attributes, test->particle->attributes,
               check->store->attribute_width * sizeof(double));
    bmci_point drawn, expected;
    expected.weight = 0;
    sample_reference(test);
    if (settle_pair(test) && contains_pair(test) && is_within(test, test->own->reach, 1))
        expected.weight = bmci_bridge(reference_density(test), measure_pair(test, expected.traits));
    BMCI_TRY(draw_from_region(test, &drawn, error));
    require_same_attributes(test, copy);
    bmci_contrast_add(contrast, &drawn, &expected);
    return BMC_OK;
}

static bmc_status test_region(region_test *test, bmci_contrast *contrast, bmc_error *error)
{
    const int64_t fewest = bmci_check_draws(test->check, FEWEST_DRAWS);
    const int64_t most = bmci_check_draws(test->check, MOST_DRAWS);
    for (int64_t draw = 0; draw < most && !test->subject.faulty; draw++) {
        if (draw >= fewest && draw % DRAWS_PER_LOOK == 0 &&
            bmci_contrast_resolution(contrast) < WANTED_RESOLUTION / sqrt(test->check->effort))
            break;
        BMCI_TRY(compare_once(test, contrast, error));
    }
    bmci_difference difference;
    if (bmci_contrast_differs(contrast, &difference))
        bmci_report_fault(&test->subject, BMC_PROPERTY_DENSITY,
                          "its draws are %.3g times as frequent as its %s says%s", difference.ratio,
                          test->own->density ? "density" : "volume", difference.where);
    bmci_report_resolution(&test->subject, BMC_PROPERTY_DENSITY,
                           "sample, contains, density and reach agree",
                           bmci_contrast_resolution(contrast));
    return BMC_OK;
}

bmc_status bmci_check_regions(bmci_check *check, bmc_error *error)
{
    check->regions_sound = true;
    for (int32_t i = 0; i < check->store->bonds_count; i++) {
        const bmc_region *region = check->store->bonds[i]->region;
        region_test test = {
            .check = check,
            .graph = check->store->bonds[i],
            .own = &region->vtable,
            .data = region->data,
            .subject = bmci_report_subject(check->report, BMC_SUBJECT_REGION, region->name),
            .anchor = &check->particles[0],
            .particle = &check->particles[1],
            .smallest = fmax(region->vtable.min_radius, 1e-4 * region->vtable.max_radius)};
        bmci_contrast *contrast;
        bmc_error failure = {0};
        BMCI_TRY(bmci_contrast_create(TRAITS, trait_names, check->risk, &contrast, error));
        const bmc_status status = test_region(&test, contrast, &failure);
        bmci_contrast_destroy(contrast);
        BMCI_TRY(bmci_report_failure(&test.subject, status, &failure, error));
        check->regions_sound &= !test.subject.faulty;
    }
    return BMC_OK;
}
