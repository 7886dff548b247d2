/* A caller from before the optional members existed. Each of its structs ends early, in a block of
 * just that size, so that the sanitizers would see the library read or write past it. */
#include "support/support.h"

#include <stddef.h>

static void *blocks[32];
static int block_count;

__attribute__((noinline)) static void *cut_short(const void *whole, uint64_t size)
{
    void *block = blocks[block_count++] = malloc(size);
    ck_assert_ptr_nonnull(block);
    memcpy(block, whole, size);
    memcpy(block, &size, sizeof size);
    return block;
}

/* A `type` as it would be without `first_missing` and all that follows it. */
#define OLDER(type, first_missing, ...)                                                            \
    ((type *)cut_short(&(type){__VA_ARGS__}, offsetof(type, first_missing)))

static double uniform(void *data)
{
    return bmc_rng_uniform(data);
}

static bmc_status draw_size(void *data, bmc_rng *rng, double *value, bmc_error *failure)
{
    (void)data, (void)failure;
    *value = bmc_rng_uniform(rng);
    return BMC_OK;
}

static bmc_status no_action(void *data, int64_t count, const double *r2, double *actions,
                            bmc_error *failure)
{
    (void)data, (void)r2, (void)failure;
    memset(actions, 0, count * sizeof *actions);
    return BMC_OK;
}

static double halve_activity(void *data, const bmc_particle *particle)
{
    (void)data, (void)particle;
    return log(2);
}

static bmc_status term_total(void *data, const bmc_store *store, double *total, bmc_error *failure)
{
    (void)data, (void)failure;
    *total = -log(3) * (double)bmc_store_count(store, 0);
    return BMC_OK;
}

static bmc_status term_change(void *data, const bmc_trial *trial, double *change,
                              bmc_error *failure)
{
    (void)data, (void)failure;
    *change = -log(3) * (double)(bmc_view_count(bmc_trial_outcome(trial), 0) -
                                 bmc_view_count(bmc_trial_origin(trial), 0));
    return BMC_OK;
}

static bmc_status sample_near(void *data, const bmc_particle *anchor, bmc_rng *rng,
                              bmc_particle *particle, double *separation, bmc_error *failure)
{
    (void)data, (void)anchor, (void)particle, (void)failure;
    separation[0] = 2 * bmc_rng_uniform(rng) - 1;
    return BMC_OK;
}

static bmc_status insert(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                         bmc_error *failure)
{
    (void)data, (void)view, (void)failure;
    bmc_trial_insert(trial, 0)->position[0] = 10 * bmc_rng_uniform(rng);
    return BMC_OK;
}

static double insert_density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data, (void)view, (void)trial;
    return 0.1;
}

static double half_count(void *data, const bmc_view *view)
{
    (void)data;
    return (double)bmc_view_count(view, 0) / 2;
}

static bmc_status observe(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    (void)sampler, (void)failure;
    ++*(int *)data;
    return BMC_OK;
}

static bmc_action *older_action(bmc_store *store)
{
    bmc_action *action;
    bmc_potential *potential;
    bmc_action_create(store, &action, &error);
    bmc_potential_create(OLDER(bmc_potential_vtable, general, .cutoff = 1, .radial = no_action),
                         NULL, &potential, &error);
    bmc_action_add_potential(action, 0, 0, potential, &error);
    bmc_potential_destroy(potential);
    bmc_action_add_field(action, OLDER(bmc_field_vtable, destroy, .action = halve_activity), NULL,
                         NULL, &error);
    bmc_action_add_term(action,
                        OLDER(bmc_term_vtable, accept, .total = term_total, .propose = term_change),
                        NULL, NULL, &error);
    return action;
}

static bmc_registry *older_registry(bmc_store *store)
{
    bmc_region *region;
    bmc_bonds *bonds;
    bmc_registry *registry;
    bmc_region_create(OLDER(bmc_region_vtable, density, .dimension = 1, .max_radius = 1,
                            .volume = 2, .sample = sample_near),
                      NULL, &region, &error);
    bmc_bonds_create(store, 0, 0, region, &bonds, &error);
    bmc_registry_create(store, &registry, &error);
    bmc_registry_add_move(registry, "exchange", 1, NULL, &error);
    bmc_registry_add_route(registry, 0, 1,
                           OLDER(bmc_route_vtable, set_scale, .inserts = 1, .propose = insert,
                                 .density = insert_density),
                           NULL, &error);
    const bmc_pick_vtable *pick = cut_short(bmc_pick_any(), offsetof(bmc_pick_vtable, validate));
    const bmc_place_vtable *place =
        cut_short(bmc_place_nowhere(), offsetof(bmc_place_vtable, validate));
    bmc_registry_add_parts(registry, 0, 1, OLDER(bmc_parts, bonds, .pick = pick, .place = place),
                           &error);
    bmc_registry_add_ub(registry, 1, 0, bonds, NULL, &error);
    bmc_bonds_destroy(bonds);
    bmc_region_destroy(region);
    return registry;
}

static bmc_sampler *older_sampler(bmc_rng *source)
{
    bmc_store *store;
    bmc_prior *prior;
    bmc_rng *rng;
    bmc_sampler *sampler;
    bmc_store_create(1, (double[]){10}, &store, &error);
    bmc_store_add_species(store, "X", 0, 0.4, NULL, &error);
    bmc_prior_create(OLDER(bmc_prior_vtable, perturb, .width = 1, .sample = draw_size), NULL,
                     &prior, &error);
    bmc_store_add_attribute(store, "size", prior, NULL, &error);
    bmc_action *action = older_action(store);
    bmc_registry *registry = older_registry(store);
    bmc_rng_create_custom(OLDER(bmc_rng_vtable, persist, .uniform = uniform), source, &rng, &error);
    ASSERT_OK(bmc_sampler_create(action, registry, rng,
                                 OLDER(bmc_sampler_options, measure_every, 0), &sampler, &error));
    bmc_rng_destroy(rng);
    bmc_registry_destroy(registry);
    bmc_action_destroy(action);
    bmc_prior_destroy(prior);
    bmc_store_destroy(store);
    return sampler;
}

static void free_blocks(void)
{
    while (block_count > 0)
        free(blocks[--block_count]);
}

/* An ideal gas whose activity the field halves and the term triples: N = 0.4 * 10 * 3/2. */
START_TEST(shorter_structs_and_vtables_give_the_right_physics)
{
    bmc_rng *source;
    int observed = 0;
    ASSERT_OK(bmc_rng_create(1, 0, &source, &error));
    bmc_sampler *sampler = older_sampler(source);
    bmc_sampler_add_observable(
        sampler, OLDER(bmc_observable_vtable, destroy, .name = "half", .measure = half_count), NULL,
        NULL, &error);
    bmc_sampler_add_observer(sampler,
                             OLDER(bmc_observer_vtable, persist, .every = 1000, .observe = observe),
                             &observed, &error);
    bmc_sampler_warm_up(sampler, 20000, &error);
    ASSERT_OK(bmc_sampler_run(sampler, 300000, &error));
    bmc_estimate *half = OLDER(bmc_estimate, tau, 0);
    ASSERT_OK(bmc_sampler_estimate(sampler, 4, half, &error));
    ck_assert(half->error < 0.03 && fabs(half->mean - 3) < 4 * half->error);
    ck_assert_int_eq(observed, 300);
    bmc_sampler_destroy(sampler);
    bmc_rng_destroy(source);
    free_blocks();
}
END_TEST

START_TEST(shorter_toy_options_take_the_defaults_of_the_rest)
{
    bmc_toy_options *options = OLDER(bmc_toy_options, flavours, 0);
    bmc_toy_info *info = OLDER(bmc_toy_info, dilute_q2, 0);
    ASSERT_OK(bmc_toy_defaults(options, &error));
    ASSERT_OK(bmc_toy_describe(options, info, &error));
    ck_assert_double_eq_tol(info->dilute_n, 195.264, 1e-3);
    free_blocks();
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, shorter_structs_and_vtables_give_the_right_physics);
    tcase_add_test(cases, shorter_toy_options_take_the_defaults_of_the_rest);
}
