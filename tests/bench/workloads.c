/* The samplers that the benchmarks time:
 *
 *   toy:MOVES:T:D:VOLUME   the toy model, with MOVES one of fast, paper and unbiased
 *   w1                     grand-canonical Lennard-Jones
 *   w2:N, w2-slow:N, w2-table:N   canonical Lennard-Jones: built in, a caller's, and that tabulated
 *   w3                     Kern-Frenkel spheres
 *   ub:T:D:VOLUME, avb:T:D:VOLUME   the toy model at fixed N, with shifts and one bonding move
 */
#include "workload.h"

#include "../../examples/patchy/model.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const bmc_sampler_options untuned = {sizeof untuned, .freeze = BMC_FREEZE_STEPS |
                                                                      BMC_FREEZE_ROUTE_WEIGHTS |
                                                                      BMC_FREEZE_MOVE_WEIGHTS};

static bmc_status create_toy(const char *moves, const double *state, bmc_sampler **sampler,
                             bmc_error *error)
{
    bmc_toy_options options = {.size = sizeof options};
    bmc_toy_defaults(&options, error);
    options.t = state[0];
    options.d = state[1];
    options.volume = state[2];
    options.moves = strcmp(moves, "fast") == 0    ? BMC_TOY_MOVES_FAST
                    : strcmp(moves, "paper") == 0 ? BMC_TOY_MOVES_PAPER
                                                  : BMC_TOY_MOVES_UNBIASED;
    bmc_toy_create(&options, sampler, error);
    /* A big box needs as many trials a particle as a small one to make its pairs. */
    return bmc_sampler_warm_up(*sampler, 2000000 + (int64_t)(60 * options.d * options.volume),
                               error);
}

static bmc_status slow_lennard_jones(void *data, int64_t count, const double *r2, double *actions,
                                     bmc_error *error)
{
    (void)error;
    for (int64_t i = 0; i < count; i++)
        actions[i] = 4 * *(double *)data * (pow(sqrt(r2[i]), -12) - pow(sqrt(r2[i]), -6));
    return BMC_OK;
}

static void add_lennard_jones(bmc_action *action, const char *form, double temperature,
                              bmc_error *error)
{
    static double epsilon;
    epsilon = 1 / temperature;
    const bmc_potential_vtable slow = {sizeof slow, "slow", .radial = slow_lennard_jones};
    bmc_potential *whole = NULL, *cut = NULL, *table = NULL;
    if (strchr(form, '-'))
        bmc_potential_create(&slow, &epsilon, &whole, error);
    else
        bmc_potential_create_lennard_jones(epsilon, 1, &whole, error);
    bmc_potential_create_cut(whole, 3, 0, &cut, error);
    if (strstr(form, "-table"))
        bmc_potential_create_tabulated(cut, 0, 0, 0, &table, error);
    bmc_action_add_potential(action, 0, 0, table ? table : cut, error);
    bmc_potential_destroy(table);
    bmc_potential_destroy(cut);
    bmc_potential_destroy(whole);
}

/* The parts of a sampler of one species in a cube. */
typedef struct {
    bmc_store *store;
    bmc_action *action;
    bmc_registry *registry;
} fluid;

static fluid begin_fluid(double side, double activity, bmc_error *error)
{
    fluid own = {0};
    bmc_store_create(3, (double[]){side, side, side}, &own.store, error);
    bmc_store_add_species(own.store, "X", 0, activity, NULL, error);
    bmc_action_create(own.store, &own.action, error);
    bmc_registry_create(own.store, &own.registry, error);
    return own;
}

/* Starts from a face-centred cubic lattice of `count` sites, and warms up. */
static bmc_status finish_fluid(fluid own, int64_t count, bmc_sampler **sampler, bmc_error *error)
{
    const int64_t cells = (int64_t)ceil(cbrt((double)count / 4) - 1e-9);
    for (int64_t i = 0; i < count && !error->status; i++) {
        const int64_t cell[3] = {i / 4 % cells, i / 4 / cells % cells, i / 4 / cells / cells};
        double position[3];
        for (int axis = 0; axis < 3; axis++)
            position[axis] = (cell[axis] + (i % 4 && i % 4 != axis + 1 ? 0.5 : 0)) *
                             bmc_store_side(own.store, axis) / cells;
        bmc_store_insert(own.store, 0, position, NULL, NULL, error);
    }
    bmc_rng *rng = NULL;
    bmc_rng_create(1, 0, &rng, error);
    bmc_sampler_create(own.action, own.registry, rng, &untuned, sampler, error);
    bmc_rng_destroy(rng);
    bmc_registry_destroy(own.registry);
    bmc_action_destroy(own.action);
    bmc_store_destroy(own.store);
    return bmc_sampler_warm_up(*sampler, 2000000 + 200 * count, error);
}

static bmc_status create_w1(bmc_sampler **sampler, bmc_error *error)
{
    const fluid own = begin_fluid(8, exp(-1.568214), error);
    add_lennard_jones(own.action, "w1", 1.5, error);
    bmc_registry_add_shift(own.registry, 1, 0, 0.2, NULL, error);
    bmc_registry_add_exchange(own.registry, 1, 0, NULL, 0, NULL, error);
    return finish_fluid(own, 256, sampler, error);
}

static bmc_status create_w2(const char *form, double count, bmc_sampler **sampler, bmc_error *error)
{
    const fluid own = begin_fluid(cbrt(count / 0.8), 1, error);
    add_lennard_jones(own.action, form, 0.9, error);
    bmc_registry_add_shift(own.registry, 1, 0, 0.1, NULL, error);
    return finish_fluid(own, (int64_t)count, sampler, error);
}

/* Both bonding moves start from the same particles, and get half of the trials. */
static bmc_status create_bonding(const char *move, const double *state, bmc_sampler **sampler,
                                 bmc_error *error)
{
    bmc_sampler *toy = NULL;
    bmc_registry *registry = NULL;
    create_toy("paper", state, &toy, error);
    const bmc_bonds *bonds = bmc_store_graph(bmc_sampler_store(toy), 0);
    bmc_registry_create(bmc_sampler_store(toy), &registry, error);
    bmc_registry_add_shift(registry, 2, BMC_ALL, 1, NULL, error);
    for (int32_t species = 0; species < 2; species++)
        (strcmp(move, "ub") == 0 ? bmc_registry_add_ub : bmc_registry_add_avb)(registry, 1, species,
                                                                               bonds, NULL, error);
    bmc_sampler_create(bmc_sampler_action(toy), registry, bmc_sampler_rng(toy), &untuned, sampler,
                       error);
    bmc_registry_destroy(registry);
    bmc_sampler_destroy(toy);
    return bmc_sampler_warm_up(*sampler, 100000, error);
}

bmc_status create_workload(const char *name, bmc_sampler **sampler, bmc_error *error)
{
    char word[16] = "";
    double values[3] = {0};
    if (sscanf(name, "toy:%15[a-z]:%lf:%lf:%lf", word, &values[0], &values[1], &values[2]) == 4)
        return create_toy(word, values, sampler, error);
    sscanf(name, "%15[^:]:%lf:%lf:%lf", word, &values[0], &values[1], &values[2]);
    if (strcmp(word, "w1") == 0)
        return create_w1(sampler, error);
    if (strncmp(word, "w2", 2) == 0)
        return create_w2(word, values[0], sampler, error);
    if (strcmp(word, "ub") == 0 || strcmp(word, "avb") == 0)
        return create_bonding(word, values, sampler, error);
    if (strcmp(word, "w3") == 0) {
        const patchy_parameters parameters = patchy_defaults();
        patchy_create_sampler(&parameters, 1, &untuned, sampler, error);
        return bmc_sampler_warm_up(*sampler, 10000000, error);
    }
    return bmc_error_set(error, BMC_ERROR_ARGUMENT, "there is no such workload");
}
