/* Flat-histogram sampling in N, for hard rods on a ring. A bias is learnt by Wang and Landau's
 * method and then held fixed, which gives the probability of each N over many orders of magnitude.
 *
 *     flat_histogram CHECKPOINT BLOCKS
 *
 * makes up to BLOCKS more blocks of trials. Run it again to go on from the checkpoint. */
#include "recipe.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_N = 14,
    BLOCK = 100000,
    LEARNING_BLOCKS = 10,
    ALL_BLOCKS = 40,
    UPDATE_EVERY = 10
};

typedef struct bias {
    double actions[MAX_N + 1];
    int64_t blocks; /* Those that are done. */
} bias;

static double bias_at(const bias *self, int64_t count)
{
    return count <= MAX_N ? self->actions[count] : INFINITY;
}

static bmc_status total(void *data, const bmc_store *store, double *value, bmc_error *error)
{
    (void)error;
    *value = bias_at(data, bmc_store_count(store, BMC_ALL));
    return BMC_OK;
}

static bmc_status propose(void *data, const bmc_trial *trial, double *change, bmc_error *error)
{
    (void)error;
    const double after = bias_at(data, bmc_view_count(bmc_trial_outcome(trial), BMC_ALL));
    const double before = bias_at(data, bmc_view_count(bmc_trial_origin(trial), BMC_ALL));
    *change = isinf(after) ? INFINITY : after - before; /* Infinity less infinity would be NaN. */
    return BMC_OK;
}

/* Makes the present N less likely, by an amount that halves with each block. */
static bmc_status learn(void *data, bmc_sampler *sampler, bmc_error *error)
{
    bias *self = data;
    if (self->blocks >= LEARNING_BLOCKS)
        return BMC_OK;
    const int64_t count = bmc_store_count(bmc_sampler_store(sampler), BMC_ALL);
    self->actions[count] += ldexp(0.1, -(int)self->blocks);
    return bmc_action_refresh(bmc_sampler_action(sampler), BMC_ALL, error);
}

static bmc_status persist(void *data, bmc_archive *archive, bmc_error *error)
{
    bias *self = data;
    bmc_archive_parameter(archive, "the largest N", MAX_N, error);
    bmc_archive_reals(archive, MAX_N + 1, self->actions, error);
    return bmc_archive_integers(archive, 1, &self->blocks, error);
}

static bmc_sampler *create_rods(bmc_error *error)
{
    bmc_store *store;
    bmc_store_create(1, (double[]){20}, &store, error);
    bmc_store_add_species(store, "rod", 0, 0.2, NULL, error);

    bmc_potential *core;
    bmc_action *action;
    bmc_potential_create_square_well(1, 1, 0, &core, error);
    bmc_action_create(store, &action, error);
    bmc_action_add_potential(action, 0, 0, core, error);
    bmc_potential_destroy(core);

    bmc_registry *registry;
    bmc_registry_create(store, &registry, error);
    bmc_registry_add_exchange(registry, 3, 0, NULL, 0, NULL, error);
    bmc_registry_add_shift(registry, 1, 0, 0.5, NULL, error);
    return assemble(store, action, registry, error);
}

/* The table is a state, so that a checkpoint loads it before it resets the term. */
static void add_bias(bmc_sampler *sampler, bias *self, bmc_error *error)
{
    const bmc_term_vtable term = {
        .size = sizeof term, .name = "bias", .total = total, .propose = propose};
    const bmc_observer_vtable observer = {
        .size = sizeof observer, .name = "learn", .every = UPDATE_EVERY, .observe = learn};
    const bmc_state_vtable state = {.size = sizeof state, .name = "bias", .persist = persist};
    bmc_action_add_term(bmc_sampler_action(sampler), &term, self, NULL, error);
    bmc_sampler_add_observer(sampler, &observer, self, error);
    bmc_sampler_add_state(sampler, &state, self, error);
}

/* Takes the bias out again. The weights share one unknown factor. */
static void print_weights(const bmc_histogram *visits, const bias *self, bmc_error *error)
{
    for (int n = 0; n <= MAX_N; n++) {
        bmc_estimate share = {.size = sizeof share};
        if (bmc_histogram_estimate(visits, n, &share, error) == BMC_OK)
            printf("ln weight %d = %.5f +- %.5f\n", n,
                   log(share.mean) + self->actions[n] - self->actions[0], share.error / share.mean);
    }
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: flat_histogram CHECKPOINT BLOCKS\n", stderr);
        return 2;
    }
    const char *path = argv[1];
    bmc_error error = {0};
    bmc_sampler *sampler = create_rods(&error);

    bias self = {0};
    bmc_histogram *visits;
    add_bias(sampler, &self, &error);
    bmc_histogram_create_number(bmc_sampler_store(sampler), BMC_ALL, &visits, &error);
    bmc_sampler_add_histogram(sampler, visits, 10, &error);
    if (access(path, F_OK) == 0)
        bmc_sampler_load(sampler, path, 0, &error);
    else
        check_sampler(sampler, &error);

    /* Observers do not run in warm-up. So learning is production, and is forgotten at its end. */
    long left = strtol(argv[2], NULL, 10);
    while (left-- > 0 && self.blocks < ALL_BLOCKS &&
           bmc_sampler_run(sampler, BLOCK, &error) == BMC_OK) {
        if (++self.blocks == LEARNING_BLOCKS)
            bmc_sampler_clear(sampler, &error);
    }
    bmc_sampler_save(sampler, path, 0, &error);
    if (self.blocks == ALL_BLOCKS)
        print_weights(visits, &self, &error);

    bmc_histogram_destroy(visits);
    bmc_sampler_destroy(sampler);
    return exit_status(&error);
}
