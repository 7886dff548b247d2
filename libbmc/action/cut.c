/* A potential cut off, with its shift or its tail correction. */
#include "action/potential.h"
#include "core/quadrature.h"

typedef struct {
    bmc_potential *whole;
    double cutoff, shift;
} cut_potential;

static bmc_status cut_radial(void *data, int64_t count, const double *r2, double *actions,
                             bmc_error *error)
{
    const bmc_potential *whole = ((const cut_potential *)data)->whole;
    return whole->vtable.radial(whole->data, count, r2, actions, error);
}

static bmc_status shifted_radial(void *data, int64_t count, const double *r2, double *actions,
                                 bmc_error *error)
{
    const double shift = ((const cut_potential *)data)->shift;
    BMCI_TRY(cut_radial(data, count, r2, actions, error));
    for (int64_t i = 0; i < count; i++)
        actions[i] -= shift;
    return BMC_OK;
}

static bmc_status cut_general(void *data, const bmc_particle *particle, int64_t count,
                              const bmc_particle *const *others, const double *separations,
                              double *actions, bmc_error *error)
{
    const bmc_potential *whole = ((const cut_potential *)data)->whole;
    return whole->vtable.general(whole->data, particle, count, others, separations, actions, error);
}

typedef struct {
    const bmc_potential *whole;
    int32_t dimension;
} tail_integrand;

/* The action in the shell at r, per unit of ln r. */
static double shell_action(const void *data, double log_r)
{
    const tail_integrand *integrand = data;
    const double r2 = exp(2 * log_r);
    double action = NAN;
    if (bmc_potential_evaluate(integrand->whole, 1, &r2, &action, NULL) != BMC_OK)
        return NAN;
    return action * integrand->dimension * bmci_unit_ball(integrand->dimension) *
           exp(integrand->dimension * log_r);
}

/* NaN unless the integral has settled within 30 decades of the cutoff. */
static double cut_tail(void *data, int32_t dimension)
{
    enum {
        FEWEST_PANELS = 40,
        MOST_PANELS = 280
    };
    const double width = 0.25;
    const cut_potential *cut = data;
    const tail_integrand integrand = {cut->whole, dimension};
    const double start = log(cut->cutoff) + 1e-14;
    double tail = 0, size = 0;
    for (int panel = 0; panel < MOST_PANELS && isfinite(tail); panel++) {
        const double part = bmci_integrate(shell_action, &integrand, start + panel * width,
                                           start + (panel + 1) * width, 1e-13 * size);
        tail += part;
        size += fabs(part);
        if (panel >= FEWEST_PANELS && fabs(part) <= 1e-13 * size)
            return tail + bmc_potential_tail(cut->whole, dimension);
    }
    return NAN;
}

static void cut_destroy(void *data)
{
    bmc_potential_destroy(((cut_potential *)data)->whole);
    free(data);
}

bmc_status bmc_potential_create_cut(bmc_potential *whole, double cutoff, uint32_t flags,
                                    bmc_potential **potential, bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_NOT_NULL(whole, error);
    BMCI_REQUIRE(bmci_is_positive(cutoff), error, "a cutoff must be positive and finite, not %g",
                 cutoff);
    BMCI_REQUIRE(flags <= (BMC_CUT_TAIL | BMC_CUT_SHIFT), error, "unknown flags %#x", flags);
    BMCI_REQUIRE(!flags || whole->vtable.radial, error,
                 "a tail or a shift needs a radial potential, and '%s' is not", whole->name);
    cut_potential own = {whole, fmin(cutoff, whole->vtable.cutoff), 0};
    /* From the inside, since `whole` may itself end there. */
    const double last_r2 = nextafter(cutoff * cutoff, 0);
    if (flags & BMC_CUT_SHIFT)
        BMCI_TRY(bmc_potential_evaluate(whole, 1, &last_r2, &own.shift, error));
    BMCI_REQUIRE(isfinite(own.shift), error, "cannot shift '%s': it is infinite at the cutoff %g",
                 whole->name, cutoff);
    cut_potential *cut = bmci_duplicate(&own, sizeof own);
    if (!cut)
        return bmci_out_of_memory(error, "a potential");
    bmci_retain(&whole->references);
    bmc_potential_vtable vtable = {.size = sizeof vtable,
                                   .name = whole->name,
                                   .cutoff = own.cutoff,
                                   .destroy = cut_destroy,
                                   .truncated = 1};
    if (whole->vtable.radial)
        vtable.radial = own.shift != 0 ? shifted_radial : cut_radial;
    else
        vtable.general = cut_general;
    if (flags & BMC_CUT_TAIL)
        vtable.tail = cut_tail;
    return bmc_potential_create(&vtable, cut, potential, error);
}
