/* The toy model's three pair potentials. */
#include "models/toy.h"

static const bmci_toy_kernels *kernels(void)
{
#if BMCI_HAVE_AVX2
    if (bmci_use_avx2())
        return &bmci_toy_avx2;
#endif
    return &bmci_toy_portable;
}

bmci_quark bmci_quark_make(double t, int32_t flavours)
{
    bmci_quark quark = {.flavours = flavours, .log_t2 = 2 * log(t), .t2 = INFINITY};
    if (t < 1e100)
        quark.t2 = t * t;
    if (flavours == 0)
        return quark;
    /* Solves flavours t^2 R^2 exp(-2 pi R) = 1e-17 from above, so that no more is dropped. */
    const double exponent = fmax(quark.log_t2, 0) + log(1e17 * flavours);
    double far = exponent;
    for (int round = 0; round < 8; round++)
        far = (exponent + 2 * log(far)) / (2 * M_PI);
    quark.far_r2 = far * far;
    return quark;
}

double bmci_quark_by_logarithms(const bmci_quark *quark, double r2)
{
    const double log_overlap = quark->log_t2 + log(r2) - 2 * M_PI * sqrt(r2);
    return -quark->flavours * (fmax(log_overlap, 0) + log1p(exp(-fabs(log_overlap))));
}

static bmc_status create(bmc_potential_vtable vtable, const void *parameters, size_t size,
                         bmc_potential **potential, bmc_error *error)
{
    void *data = bmci_duplicate(parameters, size);
    if (!data)
        return bmci_out_of_memory(error, "a potential");
    vtable.size = sizeof vtable;
    vtable.destroy = free;
    return bmc_potential_create(&vtable, data, potential, error);
}

static double given_tail(void *data, int32_t dimension)
{
    (void)dimension;
    return *(const double *)data;
}

bmc_status bmci_toy_create_gauge(double tail, bmc_potential **potential, bmc_error *error)
{
    BMCI_TRY(bmci_status(error));
    const bmc_potential_vtable vtable = {.name = "gauge repulsion",
                                         .radial = kernels()->gauge,
                                         .tail = tail != 0 ? given_tail : NULL};
    return create(vtable, &tail, sizeof tail, potential, error);
}

bmc_status bmc_potential_create_toy_gauge(bmc_potential **potential, bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    return bmci_toy_create_gauge(0, potential, error);
}

bmc_status bmc_potential_create_toy_quark(double t, int32_t flavours, bmc_potential **potential,
                                          bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_REQUIRE(bmci_is_positive(t), error, "t must be positive and finite, not %g", t);
    BMCI_REQUIRE(flavours >= 0, error, "flavours must be 0 or more, not %" PRId32, flavours);
    const bmci_quark quark = bmci_quark_make(t, flavours);
    const bmc_potential_vtable vtable = {.name = "quark attraction", .radial = kernels()->quark};
    return create(vtable, &quark, sizeof quark, potential, error);
}

bmc_status bmc_potential_create_toy_entropic(double range, bmc_potential **potential,
                                             bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_REQUIRE(range >= 0 && range <= 1e100, error, "range must be from 0 to 1e100, not %g",
                 range);
    const double range2 = range * range;
    const bmc_potential_vtable vtable = {.name = "entropic repulsion",
                                         .radial = kernels()->entropic};
    return create(vtable, &range2, sizeof range2, potential, error);
}
