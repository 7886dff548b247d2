#include "regions.h"

typedef struct {
    region_shape shape;
    int32_t dimension;
    double inner, outer; /* the volumes of the two balls */
    double unit_ball;
} shell;

static const double FORWARD_SHARE = 0.8;

int spin_of(const bmc_particle *particle)
{
    return particle->attributes[0] < 0.5 ? 1 : -1;
}

double tilt(const double *separation)
{
    return 2 * (separation[0] > 0 ? FORWARD_SHARE : 1 - FORWARD_SHARE);
}

static double volume_for(const shell *s, const bmc_particle *a, const bmc_particle *b)
{
    const double share = s->shape == SIZED ? (1 + (a->attributes[0] + b->attributes[0])) / 3 : 1;
    return share * (s->outer - s->inner);
}

static int32_t contains(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                        const double *separation)
{
    const shell *s = data;
    if (s->shape == SPIN_PAIRING)
        return spin_of(anchor) != spin_of(particle);
    double r2 = 0, volume = s->unit_ball;
    for (int32_t axis = 0; axis < s->dimension; axis++)
        r2 += separation[axis] * separation[axis];
    for (int32_t axis = 0; axis < s->dimension; axis++)
        volume *= sqrt(r2);
    return volume < s->inner + volume_for(s, anchor, particle);
}

static bmc_status sample(void *data, const bmc_particle *anchor, bmc_rng *rng,
                         bmc_particle *particle, double *separation, bmc_error *unused)
{
    (void)unused;
    const shell *s = data;
    if (s->shape == SPIN_PAIRING && spin_of(particle) == spin_of(anchor))
        particle->attributes[0] += 0.5 * spin_of(particle);
    const double volume = s->inner + bmc_rng_uniform(rng) * volume_for(s, anchor, particle);
    const double radius = pow(volume / s->unit_ball, 1.0 / s->dimension);
    bmc_rng_direction(rng, s->dimension, separation);
    for (int32_t axis = 0; axis < s->dimension; axis++)
        separation[axis] *= radius;
    separation[0] = copysign(separation[0], FORWARD_SHARE - bmc_rng_uniform(rng));
    return BMC_OK;
}

static double density(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                      const double *separation)
{
    const shell *s = data;
    return (s->shape == SPIN_PAIRING ? 2 : 1) * tilt(separation) / volume_for(s, anchor, particle);
}

bmc_region *make_test_region(region_shape shape, int32_t dimension, double min_radius,
                             double max_radius)
{
    const bmc_region_vtable vtable = {.size = sizeof vtable,
                                      .name = "test region",
                                      .dimension = dimension,
                                      .draws_attributes = shape == SPIN_PAIRING,
                                      .min_radius = min_radius,
                                      .max_radius = max_radius,
                                      .contains = shape == TILTED ? NULL : contains,
                                      .sample = sample,
                                      .density = density,
                                      .destroy = free};
    shell *s = malloc(sizeof *s);
    EXPECT(s);
    *s = (shell){shape, dimension, ball_volume(dimension, min_radius),
                 ball_volume(dimension, max_radius), ball_volume(dimension, 1)};
    bmc_region *region;
    ASSERT_OK(bmc_region_create(&vtable, s, &region, &error));
    return region;
}
