#include "fluid.h"

#include <stdio.h>

fluid fluid_create(bmc_error *error)
{
    fluid model;
    bmc_potential *well;
    bmc_region *shell;
    bmc_store_create(2, (double[]){10000, 10000}, &model.store, error);
    bmc_store_add_species(model.store, "A", 1, 1e-6, NULL, error);
    bmc_store_add_species(model.store, "B", -1, 1e-6, NULL, error);
    bmc_action_create(model.store, &model.action, error);
    bmc_potential_create_square_well(1, 1.5, 8, &well, error);
    bmc_action_add_potential(model.action, A, B, well, error);
    bmc_region_create_shell(2, 1, 1.5, &shell, error);
    bmc_bonds_create(model.store, A, B, shell, &model.bonds, error);
    bmc_registry_create(model.store, &model.registry, error);
    bmc_potential_destroy(well);
    bmc_region_destroy(shell);
    return model;
}

int fluid_check(fluid *model, bmc_error *error)
{
    int faults = -1;
    bmc_report *report;
    if (bmc_check(model->action, model->registry, NULL, &report, error) == BMC_OK) {
        fputs(bmc_report_text(report), stdout);
        faults = bmc_report_count(report, BMC_VERDICT_FAULT);
    } else {
        fprintf(stderr, "%s\n", error->message);
    }
    bmc_report_destroy(report);
    bmc_registry_destroy(model->registry);
    bmc_bonds_destroy(model->bonds);
    bmc_action_destroy(model->action);
    bmc_store_destroy(model->store);
    return faults;
}
