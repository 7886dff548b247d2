/* A store as frames of extended XYZ. */
#ifndef BMCI_XYZ_WRITE_H
#define BMCI_XYZ_WRITE_H

#include "io/text.h"

#include <bmc/xyz.h>

/* What is the same in every frame of a store. */
typedef struct bmci_xyz_layout bmci_xyz_layout;

/* These two need the "C" locale. A negative `step` is left out of the frame. */
bmc_status bmci_xyz_layout_create(const bmc_store *store, const bmc_xyz_options *options,
                                  bmci_xyz_layout **layout, bmc_error *error);
bmc_status bmci_xyz_add_frame(bmci_text *text, const bmci_xyz_layout *layout,
                              const bmc_store *store, int64_t step, bmc_error *error);

void bmci_xyz_layout_destroy(bmci_xyz_layout *layout);

#endif
