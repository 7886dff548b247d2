#include "fixture.h"

enum {
    WIDEST_ATTRIBUTES = 8
};

void fail_expectation(const char *text, const char *file, int line)
{
    ck_abort_msg("%s:%d: %s does not hold", file, line, text);
    abort();
}

void expect_near_at(double value, double expected, double tolerance, const char *text,
                    const char *file, int line)
{
    if (value != expected && !(isfinite(expected) && fabs(value - expected) <= tolerance))
        ck_abort_msg("%s:%d: %s is %.17g, not %.17g", file, line, text, value, expected);
}

uint64_t test_seed(void)
{
    const char *seed = getenv("BMC_TEST_SEED");
    return seed ? strtoull(seed, NULL, 0) : 1;
}

bmc_rng *make_rng(uint64_t stream)
{
    bmc_rng *rng;
    ASSERT_OK(bmc_rng_create(test_seed(), stream, &rng, &error));
    return rng;
}

bmc_store *make_box(int32_t dimension, const double *sides, int32_t species, double activity)
{
    bmc_store *store;
    ASSERT_OK(bmc_store_create(dimension, sides, &store, &error));
    for (int32_t i = 0; i < species; i++) {
        const char name[] = {(char)('a' + i), '\0'};
        ASSERT_OK(bmc_store_add_species(store, name, i % 2 ? -1 : 1, activity, NULL, &error));
    }
    return store;
}

bmc_store *make_cube(int32_t dimension, double side, int32_t species, double activity)
{
    return make_box(dimension, (double[]){side, side, side, side}, species, activity);
}

bmc_prior *make_power_prior(double power)
{
    bmc_prior *prior;
    ASSERT_OK(bmc_prior_create_size(0, 1, power, &prior, &error));
    return prior;
}

void add_uniform_attribute(bmc_store *store, const char *name)
{
    bmc_prior *prior = make_power_prior(0);
    ASSERT_OK(bmc_store_add_attribute(store, name, prior, NULL, &error));
    bmc_prior_destroy(prior);
}

fixture make_fixture(bmc_store *store)
{
    fixture f = {.store = store, .rng = make_rng(0)};
    ASSERT_OK(bmc_action_create(store, &f.action, &error));
    ASSERT_OK(bmc_registry_create(store, &f.registry, &error));
    return f;
}

void destroy_fixture(fixture *f)
{
    bmc_sampler_destroy(f->sampler);
    bmc_registry_destroy(f->registry);
    bmc_bonds_destroy(f->bonds);
    bmc_action_destroy(f->action);
    bmc_rng_destroy(f->rng);
    bmc_store_destroy(f->store);
}

bmc_potential *make_well(double core, double range, double depth)
{
    bmc_potential *well;
    ASSERT_OK(bmc_potential_create_square_well(core, range, depth, &well, &error));
    return well;
}

bmc_potential *make_lennard_jones(double epsilon, double cutoff, uint32_t flags)
{
    bmc_potential *whole, *cut;
    ASSERT_OK(bmc_potential_create_lennard_jones(epsilon, 1, &whole, &error));
    ASSERT_OK(bmc_potential_create_cut(whole, cutoff, flags, &cut, &error));
    bmc_potential_destroy(whole);
    return cut;
}

bmc_region *make_shell(int32_t dimension, double min_radius, double max_radius)
{
    bmc_region *shell;
    ASSERT_OK(bmc_region_create_shell(dimension, min_radius, max_radius, &shell, &error));
    return shell;
}

void add_potential(fixture *f, int32_t first, int32_t second, bmc_potential *potential)
{
    ASSERT_OK(bmc_action_add_potential(f->action, first, second, potential, &error));
    bmc_potential_destroy(potential);
}

void add_bonds(fixture *f, int32_t first, int32_t second, bmc_region *region)
{
    bmc_bonds_destroy(f->bonds);
    ASSERT_OK(bmc_bonds_create(f->store, first, second, region, &f->bonds, &error));
    bmc_region_destroy(region);
}

int32_t add_move(fixture *f, const char *name, double weight)
{
    int32_t move;
    ASSERT_OK(bmc_registry_add_move(f->registry, name, weight, &move, &error));
    return move;
}

void add_plain_exchanges(fixture *f, double weight)
{
    const int32_t count = bmc_store_species_count(f->store);
    for (int32_t species = 0; species < count; species++)
        ASSERT_OK(
            bmc_registry_add_exchange(f->registry, weight / count, species, NULL, 0, NULL, &error));
}

void add_paper_moves(fixture *f, double step)
{
    bmc_registry_add_shift(f->registry, 1, BMC_ALL, step, NULL, &error);
    for (int32_t end = 0; end < 2; end++) {
        const int32_t species = bmc_bonds_species(f->bonds, end);
        bmc_registry_add_ub(f->registry, 0.5, species, f->bonds, NULL, &error);
        bmc_registry_add_exchange(f->registry, 0.5, species, f->bonds, 0.5, NULL, &error);
    }
    bmc_registry_add_pair_shift(f->registry, 1, f->bonds, step, NULL, &error);
    bmc_registry_add_internal_shift(f->registry, 1, f->bonds, step, NULL, &error);
    ASSERT_OK(bmc_registry_add_pair_exchange(f->registry, 1, f->bonds, 0.5, NULL, &error));
}

void create_sampler(fixture *f, uint64_t freeze, int64_t measure_every)
{
    const bmc_sampler_options options = {
        .size = sizeof options, .freeze = freeze, .measure_every = measure_every};
    ASSERT_OK(bmc_sampler_create(f->action, f->registry, f->rng, &options, &f->sampler, &error));
}

int32_t add_observable(fixture *f, const char *name, double (*measure)(void *, const bmc_view *),
                       void *data)
{
    const bmc_observable_vtable vtable = {.size = sizeof vtable, .name = name, .measure = measure};
    int32_t observable;
    ASSERT_OK(bmc_sampler_add_observable(f->sampler, &vtable, data, &observable, &error));
    return observable;
}

void simulate(bmc_sampler *sampler, double trials)
{
    ASSERT_OK(bmc_sampler_warm_up(sampler, (int64_t)(trials / 10), &error));
    ASSERT_OK(bmc_sampler_run(sampler, (int64_t)trials, &error));
    ASSERT_OK(bmc_sampler_verify(sampler, &error));
}

bmc_id put(bmc_store *store, int32_t species, double x, double y)
{
    const double position[BMC_MAX_DIMENSION] = {x, y};
    const double attributes[WIDEST_ATTRIBUTES] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
    bmc_id id;
    ASSERT_OK(bmc_store_insert(store, species, position, attributes, &id, &error));
    return id;
}

void scatter(bmc_store *store, bmc_rng *rng, int32_t species, int count)
{
    for (int i = 0; i < count; i++) {
        double position[BMC_MAX_DIMENSION], attributes[WIDEST_ATTRIBUTES];
        for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++)
            position[axis] = bmc_store_side(store, axis) * bmc_rng_uniform(rng);
        for (int32_t k = 0; k < bmc_store_attribute_width(store); k++)
            attributes[k] = bmc_rng_uniform(rng);
        ASSERT_OK(bmc_store_insert(store, species, position, attributes, NULL, &error));
    }
}

bmc_action_sum sum_of(bmc_action *action)
{
    bmc_action_sum sum = {.size = sizeof sum};
    ASSERT_OK(bmc_action_compute(action, &sum, &error));
    return sum;
}

int64_t pairs_of(bmc_bonds *bonds)
{
    int64_t count;
    ASSERT_OK(bmc_bonds_get_pairs(bonds, 0, NULL, &count, &error));
    return count;
}

double value_of(bmc_sampler *sampler, int32_t observable)
{
    double value;
    ASSERT_OK(bmc_sampler_measure(sampler, observable, &value, &error));
    return value;
}

bmc_estimate estimate_of(bmc_sampler *sampler, int32_t observable)
{
    bmc_estimate estimate = {.size = sizeof estimate};
    ASSERT_OK(bmc_sampler_estimate(sampler, observable, &estimate, &error));
    return estimate;
}

bmc_counts counts_of(const bmc_sampler *sampler, int32_t move, int32_t route)
{
    bmc_counts counts = {.size = sizeof counts};
    ASSERT_OK(bmc_sampler_counts(sampler, move, route, &counts, &error));
    return counts;
}

bmc_move_info move_info_of(const bmc_registry *registry, int32_t move)
{
    bmc_move_info info = {.size = sizeof info};
    ASSERT_OK(bmc_registry_describe_move(registry, move, &info, &error));
    return info;
}

bmc_route_info route_info_of(const bmc_registry *registry, int32_t move, int32_t route)
{
    bmc_route_info info = {.size = sizeof info};
    ASSERT_OK(bmc_registry_describe_route(registry, move, route, &info, &error));
    return info;
}

bmc_step propose(bmc_sampler *sampler, int32_t move, int32_t route)
{
    bmc_step step = {.size = sizeof step};
    ASSERT_OK(bmc_sampler_propose(sampler, move, route, &step, &error));
    return step;
}

void count_call(void *data)
{
    ++*(int *)data;
}

double ball_volume(int32_t dimension, double radius)
{
    return pow(sqrt(M_PI) * radius, dimension) / tgamma(dimension / 2.0 + 1);
}
