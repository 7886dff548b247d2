/* The flat shell. */
#include "region/draw.h"

#include <bmc/region.h>

typedef struct {
    int32_t dimension;
    double inner, outer;
} flat_shell;

static bmc_status sample_shell(void *data, const bmc_particle *anchor, bmc_rng *rng,
                               bmc_particle *particle, double *separation, bmc_error *error)
{
    (void)anchor, (void)particle, (void)error;
    const flat_shell *shell = data;
    bmci_draw_in_shell(rng, shell->dimension, shell->inner, shell->outer, separation);
    return BMC_OK;
}

bmc_status bmc_region_create_shell(int32_t dimension, double min_radius, double max_radius,
                                   bmc_region **region, bmc_error *error)
{
    BMCI_ENTER_CREATE(region, error);
    BMCI_REQUIRE(dimension >= 1 && dimension <= BMC_MAX_DIMENSION, error,
                 "a shell's dimension must be from 1 to 4, not %d", dimension);
    BMCI_REQUIRE(min_radius >= 0 && min_radius < max_radius && isfinite(max_radius), error,
                 "a shell needs 0 <= min_radius < max_radius, not %g and %g", min_radius,
                 max_radius);
    const flat_shell own = {dimension, min_radius, max_radius};
    const bmc_region_vtable vtable = {.size = sizeof vtable,
                                      .name = "shell",
                                      .dimension = dimension,
                                      .min_radius = min_radius,
                                      .max_radius = max_radius,
                                      .volume =
                                          bmci_shell_volume(dimension, min_radius, max_radius),
                                      .sample = sample_shell,
                                      .destroy = free};
    flat_shell *shell = bmci_duplicate(&own, sizeof own);
    return shell ? bmc_region_create(&vtable, shell, region, error)
                 : bmci_out_of_memory(error, "a region");
}
