/* A mixture in two dimensions, with one of every kind of state that a checkpoint has to hold. It
 * uses the public interface alone, for tests and for the fuzz target. The checkpoint in
 * tests/io/version-1.checkpoint is of this system, which therefore must not change. */
#ifndef TESTS_MIXTURE_H
#define TESTS_MIXTURE_H

#include <bmc/bmc.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each is a parameter that can be made to differ. */
typedef enum {
    AS_USUAL,
    OTHER_SIDE,
    OTHER_SPECIES_NAME,
    OTHER_CHARGE,
    OTHER_ACTIVITY,
    OTHER_ATTRIBUTE_NAME,
    OTHER_PRIOR,
    OTHER_DEPTH,
    OTHER_CUTOFF,
    OTHER_TAIL,
    OTHER_COUPLING,
    NO_COUPLING,
    OTHER_LAST_POTENTIAL,
    OTHER_FIELD,
    NO_FIELD,
    OTHER_TERM_PARAMETER,
    OTHER_REGION,
    OTHER_STEP,
    OTHER_WEIGHT,
    OTHER_BIAS,
    NOT_LIFTED,
    EXTRA_MOVE,
    OTHER_OBSERVABLE,
    OTHER_INTERVAL,
    OTHER_BINS,
    OTHER_STATE_NAME,
    OTHER_STATE_PARAMETER,
    OTHER_LATE_PARAMETER,
    SHORTER_STATE,
    LONGER_STATE,
    OTHER_FREEZE,
    OTHER_MEASURE_EVERY,
    OTHER_SEED,
    OTHER_STREAM,
    HOST_GENERATOR,
    TWEAKS,
    /* This one is the same system. */
    PARANOID = TWEAKS
} tweak;

typedef struct {
    double side;
    double activity; /* 0 for no exchanges */
    int64_t measure_every;
    tweak tweak;
} recipe;

/* Callbacks point into it, so it stays where it is built. */
typedef struct {
    recipe recipe;
    bmc_sampler *sampler;
    bmc_store *store; /* borrowed from the sampler */
    bmc_bonds *bonds;
    bmc_histogram *histogram;
    uint64_t generator;
    double moment, next_moment; /* the term's running sum of sin(x) */
    int64_t jumps;              /* proposals of the route, which steer its next ones */
    int64_t diary[3];           /* the host's state */
    int loads;                  /* times that the host's state has got as far as loading */
} mixture;

#define MIXTURE_VTABLE(type, ...) (&(type){.size = sizeof(type), __VA_ARGS__})

static inline double tweaked(const mixture *m, tweak which, double usual)
{
    return m->recipe.tweak == which ? 1.01 * usual : usual;
}

static inline double host_uniform(void *data)
{
    mixture *m = data;
    m->generator = m->generator * 6364136223846793005U + 1442695040888963407U;
    return (double)(m->generator >> 11) * 0x1p-53;
}

static inline bmc_status host_persist(void *data, bmc_archive *archive, bmc_error *failure)
{
    return bmc_archive_integers(archive, 1, (int64_t *)&((mixture *)data)->generator, failure);
}

static inline bmc_status couple_sizes(void *data, const bmc_particle *particle, int64_t count,
                                      const bmc_particle *const *others, const double *separations,
                                      double *actions, bmc_error *failure)
{
    (void)failure;
    for (int64_t i = 0; i < count; i++)
        actions[i] = tweaked(data, OTHER_COUPLING, -0.1) * sin(particle->attributes[0]) *
                     sin(others[i]->attributes[0]) *
                     (1 - hypot(separations[4 * i], separations[4 * i + 1]));
    return BMC_OK;
}

static inline double ripple(void *data, const bmc_particle *particle)
{
    return tweaked(data, OTHER_FIELD, 0.1) * (1 + cos(particle->position[1]));
}

static inline double moment_of(const bmc_store *store)
{
    double sum = 0;
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++)
        sum += sin(bmc_store_particle(store, BMC_ALL, i)->position[0]);
    return sum;
}

static inline bmc_status moment_total(void *data, const bmc_store *store, double *total,
                                      bmc_error *failure)
{
    (void)data, (void)failure;
    *total = 0.01 * moment_of(store) * moment_of(store);
    return BMC_OK;
}

static inline bmc_status moment_propose(void *data, const bmc_trial *trial, double *change,
                                        bmc_error *failure)
{
    (void)failure;
    mixture *m = data;
    m->next_moment = m->moment;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++) {
        const bmc_particle *before = bmc_trial_before(trial, edit);
        const bmc_particle *after = bmc_trial_after(trial, edit);
        m->next_moment +=
            (after ? sin(after->position[0]) : 0) - (before ? sin(before->position[0]) : 0);
    }
    *change = 0.01 * (m->next_moment * m->next_moment - m->moment * m->moment);
    return BMC_OK;
}

static inline bmc_status moment_accept(void *data, const bmc_trial *trial, bmc_error *failure)
{
    (void)trial, (void)failure;
    ((mixture *)data)->moment = ((mixture *)data)->next_moment;
    return BMC_OK;
}

static inline bmc_status moment_reset(void *data, const bmc_store *store, bmc_error *failure)
{
    (void)failure;
    ((mixture *)data)->moment = moment_of(store);
    return BMC_OK;
}

/* Its parameter comes late, and so is found to differ only once all else has been loaded. */
static inline bmc_status moment_persist(void *data, bmc_archive *archive, bmc_error *failure)
{
    mixture *m = data;
    double moment = m->moment;
    bmc_archive_reals(archive, 1, &moment, failure);
    if (fabs(moment - m->moment) < 1e-9)
        m->moment = moment;
    return bmc_archive_parameter(archive, "stiffness", tweaked(m, OTHER_TERM_PARAMETER, 1),
                                 failure);
}

static const bmc_term_vtable moment_term = {.size = sizeof moment_term,
                                            .name = "moment",
                                            .total = moment_total,
                                            .propose = moment_propose,
                                            .accept = moment_accept,
                                            .reset = moment_reset,
                                            .persist = moment_persist};

/* Hops along each axis in turn, both ways alike. */
static inline bmc_status hop(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                             bmc_error *failure)
{
    (void)failure;
    mixture *m = data;
    m->jumps = (m->jumps & 0xffffff) + 1;
    const bmc_particle *particle = bmc_view_pick(view, BMC_ALL, rng);
    if (particle)
        bmc_trial_change(trial, particle)->position[m->jumps % 2] += bmc_rng_uniform(rng) - 0.5;
    return BMC_OK;
}

static inline double hop_density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data, (void)view, (void)trial;
    return 1;
}

static inline bmc_status hop_persist(void *data, bmc_archive *archive, bmc_error *failure)
{
    return bmc_archive_integers(archive, 1, &((mixture *)data)->jumps, failure);
}

static inline double measure_moment(void *data, const bmc_view *view)
{
    (void)view;
    return ((const mixture *)data)->moment;
}

static inline bmc_status diary_persist(void *data, bmc_archive *archive, bmc_error *failure)
{
    mixture *m = data;
    const int64_t length =
        2 + (m->recipe.tweak == LONGER_STATE) - (m->recipe.tweak == SHORTER_STATE);
    m->loads += bmc_archive_is_loading(archive);
    bmc_archive_parameter(archive, "temperature", tweaked(m, OTHER_STATE_PARAMETER, 2), failure);
    bmc_archive_integers(archive, length - 1, m->diary, failure);
    if (m->recipe.tweak != SHORTER_STATE && m->recipe.tweak != LONGER_STATE)
        bmc_archive_parameter(archive, "pressure", tweaked(m, OTHER_LATE_PARAMETER, 3), failure);
    return bmc_archive_integers(archive, length, m->diary, failure);
}

static inline bmc_store *build_mixture_store(const mixture *m, bmc_error *failure)
{
    const tweak other = m->recipe.tweak;
    const double activity = m->recipe.activity ? m->recipe.activity : 1;
    bmc_store *store = NULL;
    bmc_prior *prior = NULL;
    bmc_store_create(2, (double[]){m->recipe.side, tweaked(m, OTHER_SIDE, m->recipe.side)}, &store,
                     failure);
    bmc_store_add_species(store, "a", 1, activity, NULL, failure);
    bmc_store_add_species(store, other == OTHER_SPECIES_NAME ? "beta" : "b",
                          tweaked(m, OTHER_CHARGE, -1), tweaked(m, OTHER_ACTIVITY, activity), NULL,
                          failure);
    bmc_store_add_species(store, "c", 0, activity, NULL, failure);
    bmc_prior_create_size(0.5, tweaked(m, OTHER_PRIOR, 1.5), 1, &prior, failure);
    bmc_store_add_attribute(store, other == OTHER_ATTRIBUTE_NAME ? "rho" : "size", prior, NULL,
                            failure);
    bmc_prior_destroy(prior);
    return store;
}

static inline void build_mixture_action(mixture *m, bmc_action *action, bmc_error *failure)
{
    const tweak other = m->recipe.tweak;
    bmc_potential *whole = NULL, *cut = NULL, *coupling = NULL, *last = NULL;
    const double depth = tweaked(m, OTHER_DEPTH, 0.8) / tweaked(m, OTHER_STATE_PARAMETER, 1);
    bmc_potential_create_lennard_jones(depth, 0.3, &whole, failure);
    bmc_potential_create_cut(whole, tweaked(m, OTHER_CUTOFF, 1),
                             other == OTHER_TAIL ? 0 : BMC_CUT_TAIL, &cut, failure);
    bmc_potential_create(MIXTURE_VTABLE(bmc_potential_vtable, .name = "coupling", .cutoff = 1,
                                        .general = couple_sizes),
                         m, &coupling, failure);
    bmc_potential_create_square_well(0.2, 1, 1, &last, failure);
    if (other != NO_COUPLING)
        bmc_action_add_potential(action, 0, 0, coupling, failure);
    bmc_action_add_potential(action, 0, 1, cut, failure);
    bmc_action_add_potential(action, 1, 1, cut, failure);
    bmc_action_add_potential(action, 1, 2, cut, failure);
    bmc_action_add_potential(action, 2, 2, other == OTHER_LAST_POTENTIAL ? last : cut, failure);
    bmc_potential *const all[] = {whole, cut, coupling, last};
    for (int i = 0; i < 4; i++)
        bmc_potential_destroy(all[i]);
    if (other != NO_FIELD)
        bmc_action_add_field(action,
                             MIXTURE_VTABLE(bmc_field_vtable, .name = "ripple", .action = ripple),
                             m, NULL, failure);
    bmc_action_add_term(action, &moment_term, m, NULL, failure);
}

static inline void build_mixture_moves(mixture *m, bmc_registry *registry, bmc_error *failure)
{
    bmc_region *region = NULL;
    bmc_bonds *alike = NULL;
    int32_t move = 0;
    bmc_region_create_shell(2, 0.1, tweaked(m, OTHER_REGION, 0.7), &region, failure);
    bmc_bonds_create(m->store, 0, 1, region, &m->bonds, failure);
    bmc_bonds_create(m->store, 2, 2, region, &alike, failure);
    bmc_region_destroy(region);
    bmc_registry_add_shift(registry, tweaked(m, OTHER_WEIGHT, 1), BMC_ALL,
                           tweaked(m, OTHER_STEP, 0.2), NULL, failure);
    bmc_registry_add_perturbation(registry, 0.3, BMC_ALL, 0.3, NULL, failure);
    bmc_registry_add_internal_shift(registry, 0.5, m->bonds, 0.1, NULL, failure);
    bmc_registry_add_cluster_shift(registry, 0.1, alike, 0.1, NULL, failure);
    bmc_registry_add_avb_transfer(registry, 0.5, 2, alike, NULL, failure);
    bmc_registry_add_move(registry, "hop", 0.3, &move, failure);
    bmc_registry_add_route(registry, move, 1,
                           MIXTURE_VTABLE(bmc_route_vtable, .name = "hop", .changes = 1,
                                          .kind = BMC_KIND_ALONE, .propose = hop,
                                          .density = hop_density, .persist = hop_persist),
                           m, failure);
    if (m->recipe.activity) {
        bmc_registry_add_exchange(registry, 1, 0, m->bonds, tweaked(m, OTHER_BIAS, 0.5), NULL,
                                  failure);
        bmc_registry_add_exchange(registry, 1, 2, alike, 0.5, NULL, failure);
        bmc_registry_add_pair_exchange(registry, 1, m->bonds, 0.5, &move, failure);
        if (m->recipe.tweak != NOT_LIFTED)
            bmc_registry_lift(registry, move, failure);
    }
    if (m->recipe.tweak == EXTRA_MOVE)
        bmc_registry_add_swap(registry, 1, 0, 1, NULL, failure);
    bmc_bonds_destroy(alike);
}

static inline void build_mixture_sampler(mixture *m, bmc_action *action, bmc_registry *registry,
                                         bmc_error *failure)
{
    const tweak other = m->recipe.tweak;
    const bmc_sampler_options options = {.size = sizeof options,
                                         .freeze = other == OTHER_FREEZE ? BMC_FREEZE_STEPS : 0,
                                         .measure_every = m->recipe.measure_every +
                                                          (other == OTHER_MEASURE_EVERY ? 5 : 0),
                                         .verify_every = other == PARANOID ? 7 : 0};
    bmc_rng *rng = NULL;
    if (other == HOST_GENERATOR)
        bmc_rng_create_custom(
            MIXTURE_VTABLE(bmc_rng_vtable, .uniform = host_uniform, .persist = host_persist), m,
            &rng, failure);
    else
        bmc_rng_create(UINT64_MAX - (other == OTHER_SEED), 7 + (other == OTHER_STREAM), &rng,
                       failure);
    bmc_sampler_create(action, registry, rng, &options, &m->sampler, failure);
    bmc_rng_destroy(rng);
    bmc_sampler_add_observable(m->sampler,
                               MIXTURE_VTABLE(bmc_observable_vtable,
                                              .name = other == OTHER_OBSERVABLE ? "m" : "moment",
                                              .measure = measure_moment),
                               m, NULL, failure);
    bmc_histogram_create_charge(m->store, other == OTHER_BINS ? 2 : 1, &m->histogram, failure);
    bmc_sampler_add_histogram(m->sampler, m->histogram, 100 + (other == OTHER_INTERVAL), failure);
    bmc_sampler_add_state(m->sampler,
                          MIXTURE_VTABLE(bmc_state_vtable,
                                         .name = other == OTHER_STATE_NAME ? "log" : "diary",
                                         .persist = diary_persist),
                          m, failure);
}

/* Builds it with an empty box. It has to be destroyed, also after a failure. */
static inline bmc_status build_mixture(mixture *m, recipe wanted, bmc_error *failure)
{
    *m = (mixture){.recipe = wanted, .generator = 1};
    bmc_action *action = NULL;
    bmc_registry *registry = NULL;
    m->store = build_mixture_store(m, failure);
    bmc_action_create(m->store, &action, failure);
    build_mixture_action(m, action, failure);
    bmc_registry_create(m->store, &registry, failure);
    build_mixture_moves(m, registry, failure);
    build_mixture_sampler(m, action, registry, failure);
    bmc_registry_destroy(registry);
    bmc_action_destroy(action);
    bmc_store_destroy(m->store);
    return failure->status;
}

static inline void destroy_mixture(mixture *m)
{
    bmc_histogram_destroy(m->histogram);
    bmc_bonds_destroy(m->bonds);
    bmc_sampler_destroy(m->sampler);
}

/* Puts particles of each species in turn on a square lattice near the origin. */
static inline bmc_status add_droplet(mixture *m, int count, bmc_error *failure)
{
    const int across = (int)ceil(sqrt(count));
    for (int i = 0; i < count; i++) {
        const int row = i / across;
        bmc_store_insert(m->store, i % 3, (double[]){0.4 * (i % across), 0.4 * row}, &(double){1},
                         NULL, failure);
    }
    return failure->status;
}

/* The small system of the fixture and of the fuzz target. */
static inline recipe small_mixture(tweak other)
{
    return (recipe){.side = 4, .activity = 0.25, .measure_every = 50, .tweak = other};
}

/* A box in which a droplet gets a folded grid. */
static inline recipe wide_mixture(void)
{
    return (recipe){.side = 2000, .measure_every = 50};
}

/* Writes all that a checkpoint has to keep exactly in any release. */
static inline void describe_mixture(const mixture *m, FILE *file, bmc_error *failure)
{
    const bmc_registry *registry = bmc_sampler_registry(m->sampler);
    fprintf(file, "trials %" PRId64 " after %" PRId64 "\n", bmc_sampler_trials(m->sampler),
            bmc_sampler_warm_up_trials(m->sampler));
    fprintf(file, "diary %" PRId64 ", jumps %" PRId64 "\n", m->diary[0], m->jumps);
    enum {
        ROOM = 100
    };
    bmc_id ids[ROOM];
    bmc_store_get_particles(m->store, ROOM, NULL, NULL, NULL, ids, failure);
    for (int64_t i = 0; i < bmc_store_count(m->store, BMC_ALL) && !failure->status; i++) {
        const bmc_particle *p = bmc_store_find(m->store, ids[i]);
        fprintf(file, "particle %#" PRIx64 ": %d %a %a %a\n", p->id, p->species, p->position[0],
                p->position[1], p->attributes[0]);
    }
    for (int32_t move = 0; move < bmc_registry_move_count(registry); move++) {
        bmc_move_info info = {.size = sizeof info};
        bmc_registry_describe_move(registry, move, &info, failure);
        for (int32_t i = 0; i < info.route_count; i++) {
            bmc_route_info route = {.size = sizeof route};
            bmc_counts counts = {.size = sizeof counts};
            bmc_registry_describe_route(registry, move, i, &route, failure);
            bmc_sampler_counts(m->sampler, move, i, &counts, failure);
            fprintf(file, "route %d.%d: %.10g %.10g %a %" PRId64 " %" PRId64 " %" PRId64 "\n", move,
                    i, info.share, route.share, route.scale, counts.trials, counts.accepted,
                    counts.empty);
        }
    }
    bmc_estimate estimate = {.size = sizeof estimate};
    for (int32_t i = 0; i < bmc_sampler_observable_count(m->sampler); i++) {
        bmc_sampler_estimate(m->sampler, i, &estimate, failure);
        fprintf(file, "observable %d: %" PRId64 " %.10g %.10g\n", i, estimate.count, estimate.mean,
                estimate.variance);
    }
    for (int64_t bin = -2; bin <= 2; bin++) {
        bmc_histogram_estimate(m->histogram, bin, &estimate, failure);
        fprintf(file, "bin %" PRId64 ": %.10g\n", bin, estimate.mean);
    }
    fprintf(file, "next number %a\n", bmc_rng_uniform(bmc_sampler_rng(m->sampler)));
}

#endif
