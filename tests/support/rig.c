#include "rig.h"

test_rig rig;

const char *const callback_owners[CALLBACKS] = {
    "my prior",    "my prior",  "my radial",  "my general", "my term",       "my term",
    "my term",     "my term",   "my term",    "my region",  "my route",      "my part",
    "my observer", "my radial", "my general", "my term",    "my term",       "my field",
    "my region",   "my region", "my route",   "my part",    "my observable", "generator"};

static const double SIDE = 4;
static uint64_t random_state;

static bool strikes(callback which)
{
    return rig.victim == which && rig.countdown > 0 && --rig.countdown == 0;
}

static bmc_status status_of(callback which, bmc_error *failure)
{
    if (!strikes(which))
        return BMC_OK;
    return rig.message ? bmc_error_set(failure, rig.status, rig.message) : rig.status;
}

static double number_of(callback which, double good)
{
    return strikes(which) ? rig.value : good;
}

static double uniform(void *data)
{
    (void)data;
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return number_of(GENERATOR_VALUE, (double)(random_state >> 11) * 0x1p-53);
}

static bmc_status prior_sample(void *data, bmc_rng *rng, double *value, bmc_error *failure)
{
    (void)data;
    *value = bmc_rng_uniform(rng);
    return status_of(PRIOR_SAMPLE, failure);
}

static bmc_status prior_perturb(void *data, double step, bmc_rng *rng, double *value,
                                bmc_error *failure)
{
    (void)data;
    *value = fmod(*value + 1 + step * (bmc_rng_uniform(rng) - 0.5), 1);
    return status_of(PRIOR_PERTURB, failure);
}

/* A bad value goes to a pair inside the cutoff, since others are ignored. */
static bmc_status radial(void *data, int64_t count, const double *r2, double *actions,
                         bmc_error *failure)
{
    (void)data;
    for (int64_t i = 0; i < count; i++)
        actions[i] = r2[i] < 1 ? number_of(RADIAL_VALUE, 1 - r2[i]) : 0;
    return status_of(POTENTIAL_RADIAL, failure);
}

static bmc_status general(void *data, const bmc_particle *particle, int64_t count,
                          const bmc_particle *const *others, const double *separations,
                          double *actions, bmc_error *failure)
{
    (void)data;
    for (int64_t i = 0; i < count; i++)
        actions[i] =
            hypot(separations[4 * i], separations[4 * i + 1]) < 1
                ? number_of(GENERAL_VALUE, -particle->attributes[0] * others[i]->attributes[0])
                : 0;
    return status_of(POTENTIAL_GENERAL, failure);
}

static double field(void *data, const bmc_particle *particle)
{
    (void)data;
    return number_of(FIELD_VALUE, particle->attributes[0]);
}

static bmc_status term_total(void *data, const bmc_store *store, double *total, bmc_error *failure)
{
    (void)data;
    *total = number_of(TERM_TOTAL_VALUE, 0.1 * bmc_store_count(store, BMC_ALL));
    return status_of(TERM_TOTAL, failure);
}

static bmc_status term_propose(void *data, const bmc_trial *trial, double *change,
                               bmc_error *failure)
{
    (void)data;
    const int64_t gained = bmc_view_count(bmc_trial_outcome(trial), BMC_ALL) -
                           bmc_view_count(bmc_trial_origin(trial), BMC_ALL);
    *change = number_of(TERM_CHANGE_VALUE, 0.1 * gained);
    return status_of(TERM_PROPOSE, failure);
}

static bmc_status term_accept(void *data, const bmc_trial *trial, bmc_error *failure)
{
    (void)data, (void)trial;
    return status_of(TERM_ACCEPT, failure);
}

static bmc_status term_reject(void *data, const bmc_trial *trial, bmc_error *failure)
{
    (void)data, (void)trial;
    return status_of(TERM_REJECT, failure);
}

static bmc_status term_reset(void *data, const bmc_store *store, bmc_error *failure)
{
    (void)data, (void)store;
    return status_of(TERM_RESET, failure);
}

/* The region is a square of side 1. */
static int32_t contains(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                        const double *separation)
{
    (void)data, (void)anchor, (void)particle;
    if (strikes(REGION_CONTAINS))
        return -1;
    return !rig.region_is_empty && fabs(separation[0]) <= 0.5 && fabs(separation[1]) <= 0.5;
}

static bmc_status region_sample(void *data, const bmc_particle *anchor, bmc_rng *rng,
                                bmc_particle *particle, double *separation, bmc_error *failure)
{
    (void)data, (void)anchor, (void)particle;
    separation[0] = bmc_rng_uniform(rng) - 0.5;
    separation[1] = bmc_rng_uniform(rng) - 0.5;
    return status_of(REGION_SAMPLE, failure);
}

static double region_density(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                             const double *separation)
{
    (void)data, (void)anchor, (void)particle, (void)separation;
    return number_of(REGION_DENSITY, 1);
}

static void jump(bmc_particle *draft, bmc_rng *rng)
{
    draft->position[0] = SIDE * bmc_rng_uniform(rng);
    draft->position[1] = SIDE * bmc_rng_uniform(rng);
}

static bmc_status route_propose(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                                bmc_error *failure)
{
    (void)data;
    const bmc_particle *particle = bmc_view_pick(view, BMC_ALL, rng);
    if (particle)
        jump(bmc_trial_change(trial, particle), rng);
    return status_of(ROUTE_PROPOSE, failure);
}

static double route_density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data, (void)trial;
    return number_of(ROUTE_DENSITY, 1 / (SIDE * SIDE * bmc_view_count(view, BMC_ALL)));
}

static bmc_status part_propose(const bmc_parts *parts, const bmc_view *view, bmc_rng *rng,
                               bmc_trial *trial, bmc_error *failure)
{
    (void)parts, (void)view;
    jump(bmc_trial_draft(trial, 0), rng);
    return status_of(PART_PROPOSE, failure);
}

static double part_density(const bmc_parts *parts, const bmc_view *view, const bmc_trial *trial)
{
    (void)parts, (void)view, (void)trial;
    return number_of(PART_DENSITY, 1 / (SIDE * SIDE));
}

static double measure(void *data, const bmc_view *view)
{
    (void)data;
    return number_of(OBSERVABLE_VALUE, (double)bmc_view_count(view, 0));
}

static bmc_status observe(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    (void)data, (void)sampler;
    return status_of(OBSERVER_OBSERVE, failure);
}

#define VTABLE(type, ...) (&(type){.size = sizeof(type), .destroy = count_call, __VA_ARGS__})

static int calls, spoiled_call;

/* The error to hand to the next call. */
static bmc_error *next(void)
{
    if (calls++ == spoiled_call)
        bmc_error_set(&error, BMC_ERROR_IO, "an earlier failure");
    return &error;
}

static void build_action(fixture *f, int *data)
{
    bmc_action_create(f->store, &f->action, next());
    bmc_potential_create(
        VTABLE(bmc_potential_vtable, .name = "my radial", .cutoff = 1, .radial = radial),
        &data[OF_RADIAL], &rig.radial, next());
    bmc_potential_create(
        VTABLE(bmc_potential_vtable, .name = "my general", .cutoff = 1, .general = general),
        &data[OF_GENERAL], &rig.general, next());
    bmc_action_add_potential(f->action, BMC_ALL, BMC_ALL, rig.radial, next());
    bmc_action_add_potential(f->action, 0, 1, rig.general, next());
    bmc_action_add_field(f->action, VTABLE(bmc_field_vtable, .name = "my field", .action = field),
                         &data[OF_FIELD], NULL, next());
    bmc_action_add_term(f->action,
                        VTABLE(bmc_term_vtable, .name = "my term", .total = term_total,
                               .propose = term_propose, .accept = term_accept,
                               .reject = term_reject, .reset = term_reset),
                        &data[OF_TERM], NULL, next());
}

static void build_moves(fixture *f, int *data)
{
    const bmc_place_vtable place = {
        .size = sizeof place, .name = "my part", .propose = part_propose, .density = part_density};
    bmc_region_create(VTABLE(bmc_region_vtable, .name = "my region", .dimension = 2,
                             .reach = {0.5, 0.5}, .contains = contains, .sample = region_sample,
                             .density = region_density),
                      &data[OF_REGION], &rig.region, next());
    bmc_bonds_create(f->store, 0, 1, rig.region, &f->bonds, next());
    bmc_registry_create(f->store, &f->registry, next());
    bmc_registry_add_move(f->registry, "jump", 1, NULL, next());
    bmc_registry_add_route(f->registry, 0, 1,
                           VTABLE(bmc_route_vtable, .name = "my route", .changes = 1,
                                  .propose = route_propose, .density = route_density),
                           &data[OF_ROUTE], next());
    bmc_registry_add_parts(
        f->registry, 0, 1,
        VTABLE(bmc_parts, .pick = bmc_pick_any(), .place = &place, .data = &data[OF_PARTS]),
        next());
    bmc_registry_add_exchange(f->registry, 1, 0, f->bonds, 0.5, NULL, next());
    bmc_registry_add_pair_exchange(f->registry, 1, f->bonds, 0.5, NULL, next());
    bmc_registry_add_perturbation(f->registry, 1, BMC_ALL, 0.3, NULL, next());
    bmc_registry_add_avb(f->registry, 0.5, 1, f->bonds, NULL, next());
    bmc_registry_add_internal_shift(f->registry, 0.5, f->bonds, 0.2, NULL, next());
    bmc_registry_add_cluster_shift(f->registry, 0.5, f->bonds, 0.2, NULL, next());
    bmc_registry_add_swap(f->registry, 0.5, 0, 1, NULL, next());
}

int build_rig(int spoiled)
{
    rig = (test_rig){0};
    random_state = test_seed();
    calls = 0;
    spoiled_call = spoiled;
    fixture *f = &rig.f;
    int *data = rig.destroyed;
    bmc_rng_create_custom(VTABLE(bmc_rng_vtable, .uniform = uniform), &data[OF_GENERATOR], &f->rng,
                          next());
    bmc_prior_create(VTABLE(bmc_prior_vtable, .name = "my prior", .width = 1,
                            .sample = prior_sample, .perturb = prior_perturb),
                     &data[OF_PRIOR], &rig.prior, next());
    bmc_store_create(2, (double[]){SIDE, SIDE}, &f->store, next());
    bmc_store_add_species(f->store, "a", 1, 1, NULL, next());
    bmc_store_add_species(f->store, "b", -1, 1, NULL, next());
    bmc_store_add_attribute(f->store, "u", rig.prior, NULL, next());
    build_action(f, data);
    build_moves(f, data);
    bmc_sampler_create(f->action, f->registry, f->rng, NULL, &f->sampler, next());
    bmc_sampler_add_observable(
        f->sampler, VTABLE(bmc_observable_vtable, .name = "my observable", .measure = measure),
        &data[OF_OBSERVABLE], NULL, next());
    bmc_sampler_add_observer(
        f->sampler,
        VTABLE(bmc_observer_vtable, .name = "my observer", .every = 5, .observe = observe),
        &data[OF_OBSERVER], next());
    bmc_sampler_start_cold(f->sampler, f->bonds, 6, next());
    return calls;
}

void destroy_rig_handle(int index)
{
    fixture one = {.sampler = index == 0 ? rig.f.sampler : NULL,
                   .registry = index == 1 ? rig.f.registry : NULL,
                   .bonds = index == 2 ? rig.f.bonds : NULL,
                   .action = index == 3 ? rig.f.action : NULL,
                   .rng = index == 4 ? rig.f.rng : NULL,
                   .store = index == 5 ? rig.f.store : NULL};
    destroy_fixture(&one);
    bmc_prior_destroy(index == 6 ? rig.prior : NULL);
    bmc_potential_destroy(index == 7 ? rig.radial : index == 8 ? rig.general : NULL);
    bmc_region_destroy(index == 9 ? rig.region : NULL);
}

void destroy_rig(void)
{
    for (int index = 0; index < RIG_HANDLES; index++)
        destroy_rig_handle(index);
}
