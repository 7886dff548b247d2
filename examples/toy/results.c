#include "results.h"

#include "messages.h"

#include <math.h>
#include <stddef.h>

static void name_quantities(quantity *quantities)
{
    static const char *const names[QUANTITIES][2] = {{"N", "N"},
                                                     {"Q2", "Q^2"},
                                                     {"pairs", "pairs"},
                                                     {"action", "S"},
                                                     {"action_per_particle", "S/N"},
                                                     {"susceptibility", "Q^2/V"}};
    for (int i = 0; i < QUANTITIES; i++)
        quantities[i] = (quantity){.key = names[i][0],
                                   .title = names[i][1],
                                   .estimate.size = sizeof(bmc_estimate),
                                   .r_hat = NAN,
                                   .dilute = NAN};
}

static void add_dilute_limit(const simulation *run, quantity *quantities)
{
    const bmc_toy_info *info = &run->info;
    /* Repulsion lowers the density by about four times the packing. */
    if (info->packing > 0.02 || condenses(info))
        return;
    quantities[BMC_OBSERVABLE_N].dilute = info->dilute_n;
    quantities[BMC_OBSERVABLE_Q2].dilute = info->dilute_q2;
    quantities[BMC_OBSERVABLE_PAIRS].dilute = info->dilute_pairs;
    quantities[BMC_OBSERVABLE_ACTION].dilute = info->dilute_action;
    quantities[ACTION_PER_PARTICLE].dilute = info->dilute_action / info->dilute_n;
    quantities[SUSCEPTIBILITY].dilute = info->dilute_q2 / run->given.model.volume;
}

static void add_estimates(const simulation *run, quantity *quantities, bmc_error *error)
{
    for (int32_t i = 0; i <= BMC_OBSERVABLE_ACTION; i++) {
        bmc_chains_estimate(run->set, i, &quantities[i].estimate, error);
        bmc_chains_r_hat(run->set, i, &quantities[i].r_hat, error);
    }
    bmc_chains_ratio(run->set, BMC_OBSERVABLE_ACTION, BMC_OBSERVABLE_N,
                     &quantities[ACTION_PER_PARTICLE].estimate, error);
    bmc_estimate *susceptibility = &quantities[SUSCEPTIBILITY].estimate;
    *susceptibility = quantities[BMC_OBSERVABLE_Q2].estimate;
    susceptibility->mean /= run->given.model.volume;
    susceptibility->error /= run->given.model.volume;
}

bool gather_results(const simulation *run, results *found)
{
    bmc_error error = {0};
    found->paper = find_published(&run->given.model, &run->info);
    found->warmup = bmc_chains_warm_up_trials(run->set);
    found->trials = bmc_chains_trials(run->set);
    name_quantities(found->quantities);
    add_dilute_limit(run, found->quantities);
    add_estimates(run, found->quantities, &error);
    return error.status == BMC_OK || complain("%s", error.message);
}

int32_t move_count(const simulation *run)
{
    return bmc_registry_move_count(bmc_sampler_registry(run->chains[0].sampler));
}

acceptance count_acceptance(const simulation *run, int32_t move, int32_t route)
{
    const bmc_registry *registry = bmc_sampler_registry(run->chains[0].sampler);
    bmc_move_info move_info = {.size = sizeof move_info};
    bmc_route_info route_info = {.size = sizeof route_info};
    bmc_registry_describe_move(registry, move, &move_info, NULL);
    if (route != BMC_ALL)
        bmc_registry_describe_route(registry, move, route, &route_info, NULL);
    acceptance sum = {.name = route == BMC_ALL ? move_info.name : route_info.name,
                      .routes = move_info.route_count,
                      .lifted = move_info.lifted};
    for (int64_t i = 0; i < run->given.chains; i++) {
        bmc_counts counts = {.size = sizeof counts};
        bmc_sampler_counts(run->chains[i].sampler, move, route, &counts, NULL);
        sum.trials += counts.trials;
        sum.accepted += counts.accepted;
        sum.empty += counts.empty;
    }
    return sum;
}
