#ifndef BMCI_PRIOR_H
#define BMCI_PRIOR_H

#include "core/base.h"

#include <bmc/prior.h>

struct bmc_prior {
    bmc_prior_vtable vtable;
    void *data;
    char *name;
    bmci_references references;
};

#endif
