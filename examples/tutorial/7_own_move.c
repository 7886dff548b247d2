/* A route of your own, checked: insertions that favour the right of a line. The gas must not
 * notice: N stays at 20, and half of the particles stay on the left. */
#include "report.h"

#include <math.h>

static bmc_status propose(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                          bmc_error *error)
{
    (void)data, (void)error;
    const double side = bmc_store_side(bmc_view_store(view), 0);
    bmc_trial_insert(trial, 0)->position[0] = side * pow(bmc_rng_uniform(rng), 1 / 1.5);
    return BMC_OK;
}

static double density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data;
    const double side = bmc_store_side(bmc_view_store(view), 0);
    return 1.5 * sqrt(bmc_trial_after(trial, 0)->position[0] / side) / side;
}

static void add_lopsided_exchange(bmc_registry *registry, bmc_error *error)
{
    const bmc_route_vtable insert = {.size = sizeof insert,
                                     .name = "insert to the right",
                                     .inserts = 1,
                                     .propose = propose,
                                     .density = density};
    const bmc_parts back = {
        .size = sizeof back, .pick = bmc_pick_any(), .place = bmc_place_nowhere()};
    int32_t move;
    bmc_registry_add_move(registry, "lopsided exchange", 1, &move, error);
    bmc_registry_add_route(registry, move, 1, &insert, NULL, error);
    bmc_registry_add_parts(registry, move, 1, &back, error);
}

static void check_model(bmc_action *action, bmc_registry *registry, bmc_error *error)
{
    bmc_report *report;
    if (bmc_check(action, registry, NULL, &report, error) != BMC_OK)
        return;
    puts(bmc_report_text(report));
    if (bmc_report_count(report, BMC_VERDICT_FAULT) > 0)
        bmc_error_set(error, BMC_ERROR_CHECK, "the checker found a fault");
    bmc_report_destroy(report);
}

static double count_left(void *data, const bmc_view *view)
{
    (void)data;
    const bmc_store *store = bmc_view_store(view);
    double count = 0;
    for (int64_t i = 0; i < bmc_store_count(store, 0); i++)
        count += bmc_store_particle(store, 0, i)->position[0] < bmc_store_side(store, 0) / 2;
    return count;
}

int main(void)
{
    bmc_error error = {0};
    bmc_store *store;
    bmc_action *action;
    bmc_registry *registry;
    bmc_store_create(1, (double[]){10}, &store, &error);
    bmc_store_add_species(store, "X", 0, 2, NULL, &error);
    bmc_action_create(store, &action, &error);
    bmc_registry_create(store, &registry, &error);
    add_lopsided_exchange(registry, &error);
    check_model(action, registry, &error);

    bmc_sampler *sampler = assemble(store, action, registry, &error);
    const bmc_observable_vtable left = {.size = sizeof left, .name = "left", .measure = count_left};
    bmc_sampler_add_observable(sampler, &left, NULL, NULL, &error);
    return run_and_report(sampler, 2000000, &error);
}
