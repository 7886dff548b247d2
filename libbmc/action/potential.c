#include "action/potential.h"

static bmc_status create_potential(const bmc_potential_vtable *own, void *data,
                                   bmc_potential **potential, bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_REQUIRE(own->radial || own->general, error,
                 "a potential needs its radial or its general callback");
    BMCI_REQUIRE(own->cutoff >= 0, error, "a potential's cutoff must not be %g", own->cutoff);
    bmc_potential fresh = {.vtable = *own, .data = data};
    BMCI_TRY(bmci_copy_name(own->name, &fresh.name, error));
    fresh.vtable.name = fresh.name;
    fresh.vtable.cutoff = own->cutoff > 0 ? own->cutoff : (double)INFINITY;
    fresh.longest_cutoff = isfinite(own->cutoff) ? own->cutoff : 0;
    *potential = bmci_duplicate(&fresh, sizeof fresh);
    if (*potential)
        return BMC_OK;
    free(fresh.name);
    return bmci_out_of_memory(error, "a potential");
}

bmc_status bmc_potential_create(const bmc_potential_vtable *vtable, void *data,
                                bmc_potential **potential, bmc_error *error)
{
    bmc_potential_vtable own;
    if (potential)
        *potential = NULL;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = create_potential(&own, data, potential, error);
    return bmci_adopted(status, own.destroy, data);
}

void bmc_potential_destroy(bmc_potential *potential)
{
    if (!potential || !bmci_release(&potential->references))
        return;
    if (potential->vtable.destroy)
        potential->vtable.destroy(potential->data);
    free(potential->name);
    free(potential);
}

double bmc_potential_cutoff(const bmc_potential *potential)
{
    return potential ? potential->vtable.cutoff : NAN;
}

double bmc_potential_tail(const bmc_potential *potential, int32_t dimension)
{
    if (!potential)
        return NAN;
    if (dimension < 1 || dimension > BMC_MAX_DIMENSION)
        return NAN;
    return potential->vtable.tail ? potential->vtable.tail(potential->data, dimension) : 0;
}

bmc_status bmci_potential_check(const bmc_potential *potential, int64_t count, const double *r2,
                                const double *actions, bmc_error *error)
{
    for (int64_t i = 0; i < count; i++)
        if (!(actions[i] > -INFINITY))
            return bmci_fail(error, BMC_ERROR_CALLBACK,
                             "potential '%s' gave %s at a distance of %g", potential->name,
                             isnan(actions[i]) ? "NaN" : "-inf", sqrt(r2[i]));
    return BMC_OK;
}

static bmc_status finish_batch(const bmc_potential *potential, bmc_status status, int64_t count,
                               const double *r2, double *actions, bmc_error *error)
{
    if (status != BMC_OK)
        return bmci_blame(error, status, "potential", potential->name);
    const double cutoff2 = potential->vtable.cutoff * potential->vtable.cutoff;
    for (int64_t i = 0; i < count; i++)
        actions[i] = r2[i] >= cutoff2 ? 0 : actions[i];
    return bmci_potential_check(potential, count, r2, actions, error);
}

bmc_status bmc_potential_evaluate(const bmc_potential *potential, int64_t count, const double *r2,
                                  double *actions, bmc_error *error)
{
    BMCI_ENTER(potential, error);
    BMCI_REQUIRE(potential->vtable.radial, error, "potential '%s' is not radial", potential->name);
    BMCI_REQUIRE(count == 0 || (count > 0 && r2 && actions && r2 != actions), error,
                 "a count of %" PRId64 " needs two separate arrays, r2 and actions", count);
    if (count == 0)
        return BMC_OK;
    const bmc_status status = potential->vtable.radial(potential->data, count, r2, actions, error);
    return finish_batch(potential, status, count, r2, actions, error);
}

bmc_status bmci_potential_evaluate_general(const bmc_potential *potential,
                                           const bmc_particle *particle, int64_t count,
                                           const bmc_particle *const *others,
                                           const double *separations, double *actions,
                                           bmc_error *error)
{
    for (int64_t first = 0; first < count; first += BMCI_BATCH) {
        const int64_t batch = BMCI_MIN(count - first, BMCI_BATCH);
        const double *s = separations + BMC_MAX_DIMENSION * first;
        double r2[BMCI_BATCH];
        for (int64_t i = 0; i < batch; i++, s += BMC_MAX_DIMENSION)
            r2[i] = s[0] * s[0] + s[1] * s[1] + s[2] * s[2] + s[3] * s[3];
        const bmc_potential_vtable *own = &potential->vtable;
        const bmc_status status =
            own->radial
                ? own->radial(potential->data, batch, r2, actions + first, error)
                : own->general(potential->data, particle, batch, others + first,
                               separations + BMC_MAX_DIMENSION * first, actions + first, error);
        BMCI_TRY(finish_batch(potential, status, batch, r2, actions + first, error));
    }
    return BMC_OK;
}
