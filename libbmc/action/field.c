/* A one-body field, as a term. */
#include "action/action.h"

typedef struct {
    bmc_field_vtable vtable;
    void *data;
} field_term;

bmc_status bmci_field_add(const bmc_field_vtable *field, void *data, const bmc_particle *particle,
                          double *sum, bmc_error *error)
{
    if (!particle)
        return BMC_OK;
    const double value = field->action(data, particle);
    if (!(value > -INFINITY))
        return bmci_fail(error, BMC_ERROR_CALLBACK, "its action is %s for a particle of species %d",
                         isnan(value) ? "NaN" : "-inf", particle->species);
    *sum += value;
    return BMC_OK;
}

static bmc_status field_total(void *data, const bmc_store *store, double *total, bmc_error *error)
{
    const field_term *field = data;
    *total = 0;
    for (int32_t species = 0; species < bmc_store_species_count(store); species++)
        for (int64_t i = 0; i < bmc_store_count(store, species); i++)
            BMCI_TRY(bmci_field_add(&field->vtable, field->data,
                                    bmc_store_particle(store, species, i), total, error));
    return BMC_OK;
}

static bmc_status field_propose(void *data, const bmc_trial *trial, double *change,
                                bmc_error *error)
{
    const field_term *field = data;
    double before = 0, after = 0;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++) {
        BMCI_TRY(bmci_field_add(&field->vtable, field->data, bmc_trial_before(trial, edit), &before,
                                error));
        BMCI_TRY(bmci_field_add(&field->vtable, field->data, bmc_trial_after(trial, edit), &after,
                                error));
    }
    *change = after == INFINITY ? after : after - before;
    return BMC_OK;
}

static void field_destroy(void *data)
{
    field_term *field = data;
    if (field->vtable.destroy)
        field->vtable.destroy(field->data);
    free(field);
}

bmc_status bmc_action_add_field(bmc_action *action, const bmc_field_vtable *vtable, void *data,
                                int32_t *term, bmc_error *error)
{
    field_term own = {.data = data};
    bmc_status status = BMCI_COPY_IN(&own.vtable, vtable, error);
    if (status == BMC_OK && !own.vtable.action)
        status = bmci_fail(error, BMC_ERROR_ARGUMENT, "a field needs its action callback");
    field_term *field = status == BMC_OK ? bmci_duplicate(&own, sizeof own) : NULL;
    if (!field)
        return bmci_adopted(status ? status : bmci_out_of_memory(error, "a field"),
                            own.vtable.destroy, data);
    const bmc_term_vtable as_term = {.size = sizeof as_term,
                                     .name = own.vtable.name,
                                     .total = field_total,
                                     .propose = field_propose,
                                     .destroy = field_destroy};
    BMCI_TRY(bmc_action_add_term(action, &as_term, field, term, error));
    bmci_term *added = &action->terms[action->term_count - 1];
    field->vtable.name = added->name;
    added->field = &field->vtable;
    added->field_data = data;
    return BMC_OK;
}
