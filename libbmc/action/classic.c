/* Lennard-Jones and the square well. */
#include "core/base.h"

#include <bmc/potential.h>

typedef struct {
    double four_epsilon, sigma2;
} lennard_jones;

BMCI_INLINE bmc_status lennard_jones_loop(const lennard_jones *own, int64_t count,
                                          const double *restrict r2, double *restrict actions)
{
    const double four_epsilon = own->four_epsilon, sigma2 = own->sigma2;
    for (int64_t i = 0; i < count; i++) {
        const double x = sigma2 / r2[i];
        const double x3 = x * x * x;
        actions[i] = four_epsilon * x3 * (x3 - 1);
    }
    return BMC_OK;
}

static bmc_status lennard_jones_portable(void *data, int64_t count, const double *r2,
                                         double *actions, bmc_error *error)
{
    (void)error;
    return lennard_jones_loop(data, count, r2, actions);
}

#if BMCI_HAVE_AVX2
__attribute__((target("avx2,fma"))) static bmc_status
lennard_jones_avx2(void *data, int64_t count, const double *r2, double *actions, bmc_error *error)
{
    (void)error;
    return lennard_jones_loop(data, count, r2, actions);
}
#endif

static bmc_status create_with_copy(bmc_potential_vtable *vtable, const void *parameters,
                                   size_t size, bmc_potential **potential, bmc_error *error)
{
    void *data = bmci_duplicate(parameters, size);
    if (!data)
        return bmci_out_of_memory(error, "a potential");
    vtable->size = sizeof *vtable;
    vtable->destroy = free;
    return bmc_potential_create(vtable, data, potential, error);
}

bmc_status bmc_potential_create_lennard_jones(double epsilon, double sigma,
                                              bmc_potential **potential, bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_REQUIRE(bmci_is_positive(epsilon), error, "epsilon must be positive, not %g", epsilon);
    BMCI_REQUIRE(bmci_is_positive(sigma), error, "sigma must be positive, not %g", sigma);
    bmc_potential_vtable vtable = {.name = "Lennard-Jones", .radial = lennard_jones_portable};
#if BMCI_HAVE_AVX2
    if (bmci_use_avx2())
        vtable.radial = lennard_jones_avx2;
#endif
    const lennard_jones own = {4 * epsilon, sigma * sigma};
    return create_with_copy(&vtable, &own, sizeof own, potential, error);
}

typedef struct {
    double core2, range2, depth;
} square_well;

static bmc_status square_well_radial(void *data, int64_t count, const double *r2, double *actions,
                                     bmc_error *error)
{
    (void)error;
    const square_well *well = data;
    const double levels[3] = {0, -well->depth, INFINITY};
    for (int64_t i = 0; i < count; i++)
        actions[i] = levels[(r2[i] < well->range2) + (r2[i] < well->core2)];
    return BMC_OK;
}

bmc_status bmc_potential_create_square_well(double core, double range, double depth,
                                            bmc_potential **potential, bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_REQUIRE(core >= 0 && range >= core && bmci_is_positive(range), error,
                 "a square well needs 0 <= core <= range, and a positive range: not %g and %g",
                 core, range);
    BMCI_REQUIRE(isfinite(depth), error, "a square well's depth must be finite, not %g", depth);
    bmc_potential_vtable vtable = {
        .name = "square well", .cutoff = range, .radial = square_well_radial};
    const square_well own = {core * core, range * range, depth};
    return create_with_copy(&vtable, &own, sizeof own, potential, error);
}
