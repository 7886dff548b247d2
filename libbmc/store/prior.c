#include "store/prior.h"

enum {
    MAX_WIDTH = 1 << 16
};

static bmc_status create_prior(const bmc_prior_vtable *own, void *data, bmc_prior **prior,
                               bmc_error *error)
{
    BMCI_ENTER_CREATE(prior, error);
    BMCI_REQUIRE(own->sample, error, "a prior needs its sample callback");
    BMCI_REQUIRE(own->width >= 1 && own->width <= MAX_WIDTH, error,
                 "a prior's width must be from 1 to %d, not %" PRId64, MAX_WIDTH, own->width);
    bmc_prior fresh = {.vtable = *own, .data = data};
    BMCI_TRY(bmci_copy_name(own->name, &fresh.name, error));
    fresh.vtable.name = fresh.name;
    *prior = bmci_duplicate(&fresh, sizeof fresh);
    if (*prior)
        return BMC_OK;
    free(fresh.name);
    return bmci_out_of_memory(error, "a prior");
}

bmc_status bmc_prior_create(const bmc_prior_vtable *vtable, void *data, bmc_prior **prior,
                            bmc_error *error)
{
    bmc_prior_vtable own;
    if (prior)
        *prior = NULL;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = create_prior(&own, data, prior, error);
    return bmci_adopted(status, own.destroy, data);
}

void bmc_prior_destroy(bmc_prior *prior)
{
    if (!prior || !bmci_release(&prior->references))
        return;
    if (prior->vtable.destroy)
        prior->vtable.destroy(prior->data);
    free(prior->name);
    free(prior);
}
