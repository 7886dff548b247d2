/* The built-in priors: a size, a unit vector and a quaternion. */
#include "core/base.h"

#include <bmc/prior.h>
#include <float.h>

enum {
    WIDEST_VECTOR = 64
};

/* With a minimum of 0, a lower power would put a share of the sizes below the smallest double. */
#define LOWEST_POWER_FROM_ZERO (-0.9)

/* Quantiles count from `heavy`, the end where size^exponent is larger, so that none overflows. */
typedef struct size_law {
    double min, max;
    double exponent; /* power + 1 */
    double heavy;
    double span; /* size_coordinate() of the other end */
} size_law;

/* The function of the size that is uniform under the prior, and 0 at the heavy end. */
static double size_coordinate(const size_law *law, double size)
{
    if (law->exponent == 1)
        return size - law->heavy;
    const double logarithm = log(size / law->heavy);
    return law->exponent == 0 ? logarithm : expm1(law->exponent * logarithm);
}

static double size_at_quantile(const size_law *law, double quantile)
{
    const double coordinate = quantile * law->span;
    double size = law->heavy + coordinate;
    if (law->exponent != 1)
        size =
            law->heavy * exp(law->exponent == 0 ? coordinate : log1p(coordinate) / law->exponent);
    return BMCI_MIN(BMCI_MAX(size, law->min), law->max);
}

static bmc_status sample_size(void *data, bmc_rng *rng, double *value, bmc_error *error)
{
    (void)error;
    *value = size_at_quantile(data, bmc_rng_uniform(rng));
    return BMC_OK;
}

static bmc_status perturb_size(void *data, double step, bmc_rng *rng, double *value,
                               bmc_error *error)
{
    (void)error;
    const size_law *law = data;
    /* A host's size from outside the limits has no weight, so any way back in keeps balance. */
    const double size = BMCI_MIN(BMCI_MAX(*value, law->min), law->max);
    const double quantile = law->span == 0 ? 0 : size_coordinate(law, size) / law->span;
    /* Reflection at both ends keeps the step symmetric. */
    const double shifted = fabs(quantile + step * (2 * bmc_rng_uniform(rng) - 1));
    *value = size_at_quantile(law, shifted > 1 ? 2 - shifted : shifted);
    return BMC_OK;
}

bmc_status bmc_prior_create_size(double min, double max, double power, bmc_prior **prior,
                                 bmc_error *error)
{
    BMCI_ENTER_CREATE(prior, error);
    BMCI_REQUIRE((min == 0 || min >= 1e-100) && min <= max && max >= 1e-100 && max <= 1e100, error,
                 "sizes need min <= max, both from 1e-100 to 1e100 or min 0, but run from %g to %g",
                 min, max);
    BMCI_REQUIRE(isfinite(power), error, "the power of a size's prior is %g", power);
    BMCI_REQUIRE(min > 0 || power >= LOWEST_POWER_FROM_ZERO, error,
                 "sizes from 0 need a power of at least %g, not %g", LOWEST_POWER_FROM_ZERO, power);
    size_law law = {.min = BMCI_MAX(min, DBL_MIN), .max = max, .exponent = power + 1};
    law.heavy = law.exponent > 0 ? max : min;
    law.span = size_coordinate(&law, law.exponent > 0 ? min : max);
    size_law *data = bmci_duplicate(&law, sizeof law);
    if (!data)
        return bmci_out_of_memory(error, "a prior");
    const bmc_prior_vtable vtable = {.size = sizeof vtable,
                                     .name = "size",
                                     .width = 1,
                                     .sample = sample_size,
                                     .perturb = perturb_size,
                                     .destroy = free};
    return bmc_prior_create(&vtable, data, prior, error);
}

static double inner_product(int32_t width, const double *a, const double *b)
{
    double sum = 0;
    for (int32_t i = 0; i < width; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Every perturbation ends here, so that rounding errors in the length never add up. */
static bmc_status store_normalised(int32_t width, const double *vector, double *value,
                                   bmc_error *error)
{
    const double length = sqrt(inner_product(width, vector, vector));
    BMCI_REQUIRE(bmci_is_positive(length), error,
                 "an orientation needs length 1, but has length %g",
                 sqrt(inner_product(width, value, value)));
    const double inverse = 1 / length;
    for (int32_t i = 0; i < width; i++)
        value[i] = vector[i] * inverse;
    return BMC_OK;
}

static bmc_status sample_unit_vector(void *data, bmc_rng *rng, double *value, bmc_error *error)
{
    (void)error;
    bmc_rng_direction(rng, *(const int32_t *)data, value);
    return BMC_OK;
}

/* Turns along a uniformly chosen great circle: the chance depends on the angle alone. */
static bmc_status perturb_unit_vector(void *data, double step, bmc_rng *rng, double *value,
                                      bmc_error *error)
{
    const int32_t width = *(const int32_t *)data;
    double tangent[WIDEST_VECTOR];
    double tangent2;
    do {
        bmc_rng_direction(rng, width, tangent);
        const double along = inner_product(width, tangent, value);
        for (int32_t i = 0; i < width; i++)
            tangent[i] -= along * value[i];
        tangent2 = inner_product(width, tangent, tangent);
    } while (tangent2 < 1e-4); /* too short a remainder would be mostly rounding error */
    const double angle = M_PI * step * bmc_rng_uniform(rng);
    const double forward = cos(angle), sideways = sin(angle) / sqrt(tangent2);
    for (int32_t i = 0; i < width; i++)
        tangent[i] = forward * value[i] + sideways * tangent[i];
    return store_normalised(width, tangent, value, error);
}

bmc_status bmc_prior_create_unit_vector(int32_t width, bmc_prior **prior, bmc_error *error)
{
    BMCI_ENTER_CREATE(prior, error);
    BMCI_REQUIRE(width >= 2 && width <= WIDEST_VECTOR, error,
                 "a unit vector has 2 to %d components, not %d", WIDEST_VECTOR, width);
    int32_t *data = bmci_duplicate(&width, sizeof width);
    if (!data)
        return bmci_out_of_memory(error, "a prior");
    const bmc_prior_vtable vtable = {.size = sizeof vtable,
                                     .name = "unit vector",
                                     .width = width,
                                     .sample = sample_unit_vector,
                                     .perturb = perturb_unit_vector,
                                     .destroy = free};
    return bmc_prior_create(&vtable, data, prior, error);
}

static bmc_status sample_quaternion(void *data, bmc_rng *rng, double *value, bmc_error *error)
{
    (void)data;
    (void)error;
    bmc_rng_direction(rng, 4, value);
    return BMC_OK;
}

/* A rotation and its inverse, about the opposite axis, are equally likely. */
static bmc_status perturb_quaternion(void *data, double step, bmc_rng *rng, double *value,
                                     bmc_error *error)
{
    (void)data;
    double axis[3];
    bmc_rng_direction(rng, 3, axis);
    const double half_angle = M_PI * step * bmc_rng_uniform(rng);
    const double w = cos(half_angle), sine = sin(half_angle);
    const double x = sine * axis[0], y = sine * axis[1], z = sine * axis[2];
    const double product[4] = {w * value[0] - x * value[1] - y * value[2] - z * value[3],
                               w * value[1] + x * value[0] + y * value[3] - z * value[2],
                               w * value[2] - x * value[3] + y * value[0] + z * value[1],
                               w * value[3] + x * value[2] - y * value[1] + z * value[0]};
    return store_normalised(4, product, value, error);
}

bmc_status bmc_prior_create_quaternion(bmc_prior **prior, bmc_error *error)
{
    BMCI_ENTER_CREATE(prior, error);
    const bmc_prior_vtable vtable = {.size = sizeof vtable,
                                     .name = "quaternion",
                                     .width = 4,
                                     .sample = sample_quaternion,
                                     .perturb = perturb_quaternion};
    return bmc_prior_create(&vtable, NULL, prior, error);
}
