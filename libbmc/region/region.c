#include "region/region.h"

/* Derives the radius from the reach, or the reach from the radius. */
static bmc_status complete_extent(bmc_region_vtable *own, bmc_error *error)
{
    BMCI_REQUIRE(own->max_radius >= 0 && isfinite(own->max_radius), error,
                 "a region's max_radius must not be %g", own->max_radius);
    double corner2 = 0;
    for (int32_t axis = 0; axis < own->dimension; axis++) {
        double *reach = &own->reach[axis];
        if (*reach == 0 || (own->max_radius > 0 && *reach > own->max_radius))
            *reach = own->max_radius;
        BMCI_REQUIRE(bmci_is_positive(*reach), error,
                     "a region needs a max_radius, or a positive reach along axis %d, not %g", axis,
                     *reach);
        BMCI_REQUIRE(own->contains || *reach == own->max_radius, error,
                     "a region that is not a whole shell needs its contains callback");
        corner2 += *reach * *reach;
    }
    if (own->max_radius == 0)
        own->max_radius = sqrt(corner2) * (1 + 1e-12);
    BMCI_REQUIRE(own->min_radius >= 0 && own->min_radius < own->max_radius, error,
                 "a region's min_radius must be from 0 to below its max_radius %g, not %g",
                 own->max_radius, own->min_radius);
    return BMC_OK;
}

static bmc_status create_region(bmc_region_vtable *own, void *data, bmc_region **region,
                                bmc_error *error)
{
    BMCI_ENTER_CREATE(region, error);
    BMCI_REQUIRE(own->sample, error, "a region needs its sample callback");
    BMCI_REQUIRE(own->dimension >= 1 && own->dimension <= BMC_MAX_DIMENSION, error,
                 "a region's dimension must be from 1 to 4, not %d", own->dimension);
    BMCI_REQUIRE(own->density || bmci_is_positive(own->volume), error,
                 "a region needs its density callback or a positive volume, not %g", own->volume);
    BMCI_TRY(complete_extent(own, error));
    bmc_region fresh = {.vtable = *own, .data = data};
    BMCI_TRY(bmci_copy_name(own->name, &fresh.name, error));
    fresh.vtable.name = fresh.name;
    *region = bmci_duplicate(&fresh, sizeof fresh);
    if (*region)
        return BMC_OK;
    free(fresh.name);
    return bmci_out_of_memory(error, "a region");
}

bmc_status bmc_region_create(const bmc_region_vtable *vtable, void *data, bmc_region **region,
                             bmc_error *error)
{
    bmc_region_vtable own;
    if (region)
        *region = NULL;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = create_region(&own, data, region, error);
    return bmci_adopted(status, own.destroy, data);
}

void bmc_region_destroy(bmc_region *region)
{
    if (!region || !bmci_release(&region->references))
        return;
    if (region->vtable.destroy)
        region->vtable.destroy(region->data);
    free(region->name);
    free(region);
}

bmc_status bmc_region_describe(const bmc_region *region, bmc_region_info *info, bmc_error *error)
{
    BMCI_ENTER(region, error);
    const bmc_region_vtable *own = &region->vtable;
    const bmc_region_info whole = {0,
                                   region->name,
                                   own->dimension,
                                   own->draws_attributes != 0,
                                   own->min_radius,
                                   own->max_radius};
    return BMCI_COPY_OUT(info, &whole, error);
}
