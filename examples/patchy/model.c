#include "model.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#define PI 3.14159265358979323846

/* A sphere's attribute is the unit quaternion (w, x, y, z) that turns its own frame into the box's.
 * In its own frame the patches point along (1, 1, 1), (1, -1, -1), (-1, 1, -1) and (-1, -1, 1). */
typedef struct {
    double range, cos_width;
    double depth; /* over kT */
} patches;

patchy_parameters patchy_defaults(void)
{
    return (patchy_parameters){.count = 1000,
                               .density = 0.2,
                               .temperature = 0.2,
                               .range = 1.119,
                               .cos_width = 0.92,
                               .shift = 0.05,
                               .turn = 0.1};
}

static inline double dot(const double *a, const double *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void cross(const double *a, const double *b, double *product)
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* Turns `vector` by the quaternion (w, axis). Changing the sign of w turns it back. */
static inline void rotate(double w, const double *axis, const double *vector, double *turned)
{
    double once[3], twice[3];
    cross(axis, vector, once);
    cross(axis, once, twice);
    for (int i = 0; i < 3; i++)
        turned[i] = vector[i] + 2 * (w * once[i] + twice[i]);
}

/* Whether `sign` times `separation` passes through a patch. It needs no square root or loop. */
static inline bool faces(const patches *model, const double *orientation, const double *separation,
                         double sign, double r2)
{
    double own[3];
    rotate(-orientation[0], orientation + 1, separation, own);
    const double a = fabs(own[1] + own[2]) + sign * own[0];
    const double b = fabs(own[1] - own[2]) - sign * own[0];
    const double best = a > b ? a : b;
    return best * best > 3 * model->cos_width * model->cos_width * r2;
}

static inline bool face_each_other(const patches *model, const bmc_particle *first,
                                   const bmc_particle *second, const double *separation, double r2)
{
    return faces(model, first->attributes, separation, 1, r2) &&
           faces(model, second->attributes, separation, -1, r2);
}

static bmc_status pair_actions(void *data, const bmc_particle *particle, int64_t count,
                               const bmc_particle *const *others, const double *separations,
                               double *actions, bmc_error *error)
{
    const patches *model = data;
    (void)error;
    for (int64_t i = 0; i < count; i++) {
        const double *separation = &separations[4 * i];
        const double r2 = dot(separation, separation);
        if (r2 < 1)
            actions[i] = INFINITY;
        else if (r2 < model->range * model->range &&
                 face_each_other(model, particle, others[i], separation, r2))
            actions[i] = -model->depth;
        else
            actions[i] = 0;
    }
    return BMC_OK;
}

/* A uniform unit vector through any patch, in the sphere's own frame. */
static void sample_patch(const patches *model, bmc_rng *rng, double *direction)
{
    static const double signs[4][3] = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
    double around[2];
    bmc_rng_direction(rng, 2, around);
    const double cosine = 1 - (1 - model->cos_width) * bmc_rng_uniform(rng);
    const double sine = sqrt(1 - cosine * cosine);
    /* Components along (1, 1, 1), (1, -1, 0) and (1, 1, -2). */
    const double a = cosine / sqrt(3), b = sine * around[0] / sqrt(2),
                 c = sine * around[1] / sqrt(6);
    const double *sign = signs[bmc_rng_index(rng, 4)];
    direction[0] = sign[0] * (a + b + c);
    direction[1] = sign[1] * (a - b + c);
    direction[2] = sign[2] * (a - 2 * c);
}

/* Follows `orientation` with the shortest turn from the unit vector `from` to the one `to`. */
static void turn_towards(const double *from, const double *to, double *orientation)
{
    double axis[3], product[3];
    cross(from, to, axis);
    cross(axis, orientation + 1, product);
    const double w = 1 + dot(from, to);
    double turned[4] = {w * orientation[0] - dot(axis, orientation + 1)};
    for (int i = 0; i < 3; i++)
        turned[i + 1] = w * orientation[i + 1] + orientation[0] * axis[i] + product[i];
    const double scale = 1 / sqrt(turned[0] * turned[0] + dot(turned + 1, turned + 1));
    for (int i = 0; i < 4; i++)
        orientation[i] = scale * turned[i];
}

static int32_t bonded(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                      const double *separation)
{
    return face_each_other(data, anchor, particle, separation, dot(separation, separation));
}

/* The particle comes with a uniform orientation, so its twist about the bond stays uniform. */
static bmc_status sample_bond(void *data, const bmc_particle *anchor, bmc_rng *rng,
                              bmc_particle *particle, double *separation, bmc_error *error)
{
    const patches *model = data;
    double own[3], outwards[3], inwards[3], patch[3];
    (void)error;
    sample_patch(model, rng, own);
    rotate(anchor->attributes[0], anchor->attributes + 1, own, outwards);
    const double cube = model->range * model->range * model->range;
    const double r = cbrt(1 + (cube - 1) * bmc_rng_uniform(rng));
    for (int i = 0; i < 3; i++) {
        separation[i] = r * outwards[i];
        inwards[i] = -outwards[i];
    }
    sample_patch(model, rng, own);
    rotate(particle->attributes[0], particle->attributes + 1, own, patch);
    turn_towards(patch, inwards, particle->attributes);
    return BMC_OK;
}

/* A copy of the model for a handle to own. */
static patches *copy_patches(const patchy_parameters *parameters, bmc_error *error)
{
    patches *model = malloc(sizeof *model);
    if (model)
        *model = (patches){parameters->range, parameters->cos_width, 1 / parameters->temperature};
    else
        bmc_error_set(error, BMC_ERROR_MEMORY, "out of memory for the patches");
    return model;
}

static bmc_store *create_store(const patchy_parameters *parameters, bmc_error *error)
{
    const double side = cbrt((double)parameters->count / parameters->density);
    bmc_store *store;
    bmc_prior *orientation;
    bmc_store_create(3, (double[]){side, side, side}, &store, error);
    bmc_store_add_species(store, "P", 0, parameters->density, NULL, error);
    bmc_prior_create_quaternion(&orientation, error);
    bmc_store_add_attribute(store, "orientation", orientation, NULL, error);
    bmc_prior_destroy(orientation);
    return store;
}

static bmc_action *create_action(const patchy_parameters *parameters, bmc_store *store,
                                 bmc_error *error)
{
    const bmc_potential_vtable vtable = {.size = sizeof vtable,
                                         .name = "Kern-Frenkel",
                                         .cutoff = parameters->range,
                                         .general = pair_actions,
                                         .destroy = free};
    bmc_potential *potential;
    bmc_action *action;
    bmc_potential_create(&vtable, copy_patches(parameters, error), &potential, error);
    bmc_action_create(store, &action, error);
    bmc_action_add_potential(action, 0, 0, potential, error);
    bmc_potential_destroy(potential);
    return action;
}

static bmc_bonds *create_bonds(const patchy_parameters *parameters, bmc_store *store,
                               bmc_error *error)
{
    /* The volume is relative to the prior: the patches cover this share of each sphere. */
    const double coverage = 2 * (1 - parameters->cos_width);
    const double shell = 4 * PI / 3 * (pow(parameters->range, 3) - 1);
    const bmc_region_vtable vtable = {.size = sizeof vtable,
                                      .name = "facing patches",
                                      .dimension = 3,
                                      .draws_attributes = 1,
                                      .min_radius = 1,
                                      .max_radius = parameters->range,
                                      .volume = shell * coverage * coverage,
                                      .contains = bonded,
                                      .sample = sample_bond,
                                      .destroy = free};
    bmc_region *region;
    bmc_bonds *bonds;
    bmc_region_create(&vtable, copy_patches(parameters, error), &region, error);
    bmc_bonds_create(store, 0, 0, region, &bonds, error);
    bmc_region_destroy(region);
    return bonds;
}

static bmc_registry *create_moves(const patchy_parameters *parameters, bmc_store *store,
                                  bmc_error *error)
{
    const bmc_parts shift_and_turn = {.size = sizeof shift_and_turn,
                                      .pick = bmc_pick_any(),
                                      .place = bmc_place_perturb(),
                                      .step = parameters->shift,
                                      .attribute_step = parameters->turn / (2 * PI)};
    bmc_bonds *bonds = create_bonds(parameters, store, error);
    bmc_registry *registry;
    int32_t move = 0;
    bmc_registry_create(store, &registry, error);
    bmc_registry_add_avb(registry, 1, 0, bonds, NULL, error);
    bmc_registry_add_move(registry, "shift and turn", 1, &move, error);
    bmc_registry_add_parts(registry, move, 1, &shift_and_turn, error);
    bmc_bonds_destroy(bonds);
    return registry;
}

bmc_status patchy_create_sampler(const patchy_parameters *parameters, uint64_t seed,
                                 const bmc_sampler_options *options, bmc_sampler **sampler,
                                 bmc_error *error)
{
    bmc_store *store = create_store(parameters, error);
    bmc_action *action = create_action(parameters, store, error);
    bmc_registry *registry = create_moves(parameters, store, error);
    bmc_rng *rng;
    bmc_rng_create(seed, 0, &rng, error);
    bmc_sampler_create(action, registry, rng, options, sampler, error);
    const bmc_status status = bmc_sampler_start_hot(*sampler, &parameters->count, error);
    if (status != BMC_OK) {
        bmc_sampler_destroy(*sampler);
        *sampler = NULL;
    }
    bmc_rng_destroy(rng);
    bmc_registry_destroy(registry);
    bmc_action_destroy(action);
    bmc_store_destroy(store);
    return status;
}

bmc_status patchy_measure_energy(bmc_sampler *sampler, const patchy_parameters *parameters,
                                 int64_t trials, bmc_estimate *energy, bmc_error *error)
{
    const double scale = parameters->temperature / (double)parameters->count;
    *energy = (bmc_estimate){.size = sizeof *energy};
    bmc_sampler_warm_up(sampler, trials / 4, error);
    bmc_sampler_run(sampler, trials, error);
    const bmc_status status = bmc_sampler_estimate(sampler, BMC_OBSERVABLE_ACTION, energy, error);
    energy->mean *= scale;
    energy->error *= scale;
    energy->variance *= scale * scale;
    return status;
}
