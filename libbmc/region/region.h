#ifndef BMCI_REGION_H
#define BMCI_REGION_H

#include "core/base.h"

#include <bmc/region.h>

struct bmc_region {
    bmc_region_vtable vtable; /* with both `max_radius` and `reach` filled in */
    void *data;
    char *name;
    bmci_references references;
};

#endif
