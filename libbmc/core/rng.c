#include "core/rng.h"

#include <Random123/philox.h>

bmc_status bmc_rng_create(uint64_t seed, uint64_t stream, bmc_rng **rng, bmc_error *error)
{
    BMCI_ENTER_CREATE(rng, error);
    bmc_rng fresh = {
        .next = BMCI_RNG_BUFFER, .seed = seed, .stream = stream, .avx2 = bmci_use_avx2()};
    fresh.buffer[0] = 1;
    *rng = bmci_duplicate(&fresh, sizeof fresh);
    return *rng ? BMC_OK : bmci_out_of_memory(error, "a generator");
}

static bmc_status wrap_generator(const bmc_rng_vtable *own, void *data, bmc_rng **rng,
                                 bmc_error *error)
{
    BMCI_ENTER_CREATE(rng, error);
    BMCI_REQUIRE(own->uniform, error, "a generator needs its uniform callback");
    BMCI_TRY(bmc_rng_create(0, 0, rng, error));
    (*rng)->custom = *own;
    (*rng)->data = data;
    return BMC_OK;
}

bmc_status bmc_rng_create_custom(const bmc_rng_vtable *vtable, void *data, bmc_rng **rng,
                                 bmc_error *error)
{
    bmc_rng_vtable own;
    if (rng)
        *rng = NULL;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = wrap_generator(&own, data, rng, error);
    return bmci_adopted(status, own.destroy, data);
}

void bmc_rng_destroy(bmc_rng *rng)
{
    if (!rng || !bmci_release(&rng->references))
        return;
    if (rng->custom.destroy)
        rng->custom.destroy(rng->data);
    free(rng);
}

BMCI_INLINE void fill_blocks(bmc_rng *rng)
{
    const philox4x64_key_t key = {{rng->seed, rng->stream}};
    const uint64_t first = rng->block;
    uint64_t words[BMCI_RNG_BUFFER];
    for (uint64_t i = 0; i < BMCI_RNG_BLOCKS; i++) {
        const philox4x64_ctr_t block = philox4x64((philox4x64_ctr_t){{first + i}}, key);
        memcpy(&words[4 * i], block.v, sizeof block.v);
    }
    for (int i = 0; i < BMCI_RNG_BUFFER; i++)
        rng->buffer[i] = bmci_from_bits((int64_t)(words[i] >> 12) | bmci_bits_of(1));
    rng->block = first + BMCI_RNG_BLOCKS;
}

#if BMCI_HAVE_AVX2
__attribute__((target("avx2,bmi2"))) static void fill_blocks_avx2(bmc_rng *rng)
{
    fill_blocks(rng);
}
#endif

void bmci_rng_refill(bmc_rng *rng)
{
#if BMCI_HAVE_AVX2
    if (rng->avx2) {
        fill_blocks_avx2(rng);
        return;
    }
#endif
    fill_blocks(rng);
}

static double ask_host(bmc_rng *rng)
{
    const double value = rng->custom.uniform(rng->data);
    if (value >= 0 && value < 1)
        return value > 0 ? value : 0x1p-54;
    /* Callers may loop until a draw suits them, so what follows a failure has to vary. */
    rng->failed = true;
    rng->bad_value = value;
    bmci_rng_refill(rng);
    return bmci_rng_buffered(rng, 0);
}

static BMCI_NOINLINE double uniform_past_buffer(bmc_rng *rng)
{
    if (rng->custom.uniform)
        return ask_host(rng);
    bmci_rng_refill(rng);
    rng->next = 1;
    return bmci_rng_buffered(rng, 0);
}

double bmc_rng_uniform(bmc_rng *rng)
{
    if (BMCI_UNLIKELY(rng->next == BMCI_RNG_BUFFER))
        return uniform_past_buffer(rng);
    return bmci_rng_buffered(rng, rng->next++);
}

int64_t bmc_rng_index(bmc_rng *rng, int64_t count)
{
    /* The product of a double below 1 and a count rounds to below that count. */
    if (BMCI_UNLIKELY(rng->next == BMCI_RNG_BUFFER))
        return (int64_t)(uniform_past_buffer(rng) * (double)BMCI_MAX(count, 0));
    return bmci_scale_fraction(bmci_rng_fraction(rng, rng->next++), BMCI_MAX(count, 0));
}

/* A uniform point in the unit disc, other than its centre. Gives its squared length. */
static double sample_disc(bmc_rng *rng, double *point)
{
    double r2;
    do {
        point[0] = 2 * bmc_rng_uniform(rng) - 1;
        point[1] = 2 * bmc_rng_uniform(rng) - 1;
        r2 = point[0] * point[0] + point[1] * point[1];
    } while (r2 >= 1 || r2 == 0);
    return r2;
}

double bmc_rng_normal(bmc_rng *rng)
{
    double point[2];
    const double r2 = sample_disc(rng, point);
    return point[0] * sqrt(-2 * log(r2) / r2);
}

static void sample_any_direction(bmc_rng *rng, int32_t dimension, double *vector)
{
    double length2 = 0;
    while (dimension > 0 && length2 == 0)
        for (int32_t axis = 0; axis < dimension; axis++) {
            vector[axis] = bmc_rng_normal(rng);
            length2 += vector[axis] * vector[axis];
        }
    for (int32_t axis = 0; axis < dimension; axis++)
        vector[axis] /= sqrt(length2);
}

/* Two to four dimensions follow von Neumann and Marsaglia, and need no logarithm or sine. */
void bmc_rng_direction(bmc_rng *rng, int32_t dimension, double *vector)
{
    if (dimension < 2 || dimension > 4) {
        sample_any_direction(rng, dimension, vector);
        return;
    }
    double a[2];
    const double a2 = sample_disc(rng, a);
    if (dimension == 2) {
        vector[0] = (a[0] * a[0] - a[1] * a[1]) / a2;
        vector[1] = 2 * a[0] * a[1] / a2;
    } else if (dimension == 3) {
        vector[0] = 2 * a[0] * sqrt(1 - a2);
        vector[1] = 2 * a[1] * sqrt(1 - a2);
        vector[2] = 1 - 2 * a2;
    } else {
        double b[2];
        const double stretch = sqrt((1 - a2) / sample_disc(rng, b));
        memcpy(vector, (double[]){a[0], a[1], stretch * b[0], stretch * b[1]}, 4 * sizeof *vector);
    }
}

bmc_status bmci_rng_check(bmc_rng *rng, bmc_error *error)
{
    if (!BMCI_UNLIKELY(rng->failed))
        return BMC_OK;
    rng->failed = false;
    return bmci_fail(error, BMC_ERROR_CALLBACK,
                     "the generator's uniform callback gave %g, which is not in [0, 1)",
                     rng->bad_value);
}
