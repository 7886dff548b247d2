/* Instantons in four dimensions, with sizes, SU(2) orientations and one flavour of quark.
 *
 * The model is an illustration, and not a fit to QCD. The box is 40^3 by a time side of 2. Both
 * species have activity d, a size from 0.5 to 1 with density proportional to its square, and a
 * uniform orientation U. The weight is d^N det(1 + T T^+ / m^2), and nothing else. A pair at a
 * distance r in space and t in time has the overlap
 *
 *     T = (u . R) / s^2 * exp(-r^2 / 2 s^2),      s^2 = the product of the sizes,
 *     R = (sin(pi t / 2) * 2 / pi, r cos(pi t / 2)),      u = the quaternion U_I^+ U_A,
 *
 * which is antiperiodic in time, as quarks are. Whatever the overlap, such a gas has Q^2 = 2dV,
 * and m V times the quark condensate is the same number.
 *
 * Usage: instantons [TRIALS] */
#include <bmc/bmc.h>
#include <bmc/quark.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    INSTANTON,
    ANTI_INSTANTON
};

/* Offsets in a particle's attributes. */
enum {
    SIZE = 0,
    ORIENTATION = 1
};

enum {
    TIME_AXIS = 3
};

static const double SIDE = 40, TIME_SIDE = 2, MAX_SIZE = 1;
static const double FREE_COUNT = 20; /* 2dV */

/* The quaternion a^+ b. */
static void relative_orientation(const double *a, const double *b, double *u)
{
    u[0] = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
    u[1] = a[0] * b[1] - a[1] * b[0] - a[2] * b[3] + a[3] * b[2];
    u[2] = a[0] * b[2] + a[1] * b[3] - a[2] * b[0] - a[3] * b[1];
    u[3] = a[0] * b[3] - a[1] * b[2] + a[2] * b[1] - a[3] * b[0];
}

static double overlap(const bmc_particle *instanton, const bmc_particle *anti, const double *r)
{
    const double s2 = instanton->attributes[SIZE] * anti->attributes[SIZE];
    const double exponent = (r[0] * r[0] + r[1] * r[1] + r[2] * r[2]) / (2 * s2);
    if (exponent > 40)
        return 0;
    /* Not the nearest image in time, which would lose the sign of an antiperiodic function. */
    const double angle =
        M_PI * (anti->position[TIME_AXIS] - instanton->position[TIME_AXIS]) / TIME_SIDE;
    double u[4];
    relative_orientation(instanton->attributes + ORIENTATION, anti->attributes + ORIENTATION, u);
    const double projection = u[0] * sin(angle) * TIME_SIDE / M_PI +
                              (u[1] * r[0] + u[2] * r[1] + u[3] * r[2]) * cos(angle);
    return projection / s2 * exp(-exponent);
}

static bmc_status overlaps(void *data, int64_t count, const bmc_particle *const *instantons,
                           const bmc_particle *const *anti_instantons, const double *separations,
                           double *results, bmc_error *error)
{
    (void)data, (void)error;
    for (int64_t i = 0; i < count; i++)
        results[i] = overlap(instantons[i], anti_instantons[i], separations + 4 * i);
    return BMC_OK;
}

static bmc_quark *add_quark(bmc_action *action, double mass, bmc_error *error)
{
    const bmc_overlap_vtable vtable = {.size = sizeof vtable, .name = "T", .evaluate = overlaps};
    bmc_quark *quark;
    bmc_quark_create(action, INSTANTON, ANTI_INSTANTON, 1, &mass, &vtable, NULL, &quark, error);
    return quark;
}

static bmc_store *create_store(bmc_error *error)
{
    const double sides[] = {SIDE, SIDE, SIDE, TIME_SIDE};
    const double activity = FREE_COUNT / (2 * SIDE * SIDE * SIDE * TIME_SIDE);
    bmc_store *store;
    bmc_prior *size, *orientation;
    bmc_store_create(4, sides, &store, error);
    bmc_store_add_species(store, "I", 1, activity, NULL, error);
    bmc_store_add_species(store, "A", -1, activity, NULL, error);
    bmc_prior_create_size(0.5, MAX_SIZE, 2, &size, error);
    bmc_prior_create_quaternion(&orientation, error);
    bmc_store_add_attribute(store, "size", size, NULL, error);
    bmc_store_add_attribute(store, "orientation", orientation, NULL, error);
    bmc_prior_destroy(size);
    bmc_prior_destroy(orientation);
    return store;
}

/* A pair is bonded if r < 2.2 s, at any distance in time. That holds most of the weight of T^2. */
static bmc_bonds *create_bonds(bmc_store *store, bmc_error *error)
{
    const bmc_shell_options shell = {.size = sizeof shell,
                                     .max_radius = 2.2,
                                     .spanned_axes = 1 << TIME_AXIS,
                                     .scale = BMC_SCALE_GEOMETRIC,
                                     .size_attribute = 0,
                                     .max_size = MAX_SIZE};
    bmc_region *region;
    bmc_bonds *bonds;
    bmc_region_create_general_shell(store, &shell, &region, error);
    bmc_bonds_create(store, INSTANTON, ANTI_INSTANTON, region, &bonds, error);
    bmc_region_destroy(region);
    return bonds;
}

static bmc_registry *create_moves(bmc_store *store, int biased, bmc_error *error)
{
    bmc_bonds *bonds = create_bonds(store, error);
    bmc_registry *registry;
    bmc_registry_create(store, &registry, error);
    bmc_registry_add_shift(registry, 1, BMC_ALL, 0.5, NULL, error);
    bmc_registry_add_perturbation(registry, 1, BMC_ALL, 0.3, NULL, error);
    for (int32_t species = INSTANTON; species <= ANTI_INSTANTON; species++) {
        bmc_registry_add_exchange(registry, 1, species, bonds, biased ? 0.5 : 0, NULL, error);
        if (biased)
            bmc_registry_add_ub(registry, 0.5, species, bonds, NULL, error);
    }
    if (biased)
        bmc_registry_add_pair_exchange(registry, 2, bonds, 0.9, NULL, error);
    bmc_bonds_destroy(bonds);
    return registry;
}

/* Measures m V times the condensate, which is m tr (m + D)^-1 for the Dirac operator D. */
typedef struct {
    bmc_quark *quark;
    double mass;
    bmc_series *series;
} condensate_meter;

static bmc_status measure_condensate(void *data, bmc_sampler *sampler, bmc_error *error)
{
    const condensate_meter *meter = data;
    const bmc_store *store = bmc_sampler_store(sampler);
    const int64_t n = bmc_store_count(store, BMC_ALL);
    double *values = malloc((n + 1) * sizeof *values);
    if (!values)
        return bmc_error_set(error, BMC_ERROR_MEMORY, "out of memory for the spectrum");
    int64_t count = 0;
    const bmc_status status =
        bmc_quark_singular_values(meter->quark, store, n, values, &count, error);
    double trace = (double)(n - 2 * count); /* the zero modes */
    for (int64_t i = 0; status == BMC_OK && i < count; i++)
        trace += 2 / (1 + pow(values[i] / meter->mass, 2));
    free(values);
    return bmc_series_add(meter->series, 1, &trace, error);
}

static void print_row(bmc_sampler *sampler, const condensate_meter *meter, int biased,
                      bmc_error *error)
{
    const int32_t observables[] = {BMC_OBSERVABLE_N, BMC_OBSERVABLE_PAIRS, BMC_OBSERVABLE_Q2};
    bmc_estimate estimates[4];
    for (int i = 0; i < 4; i++)
        estimates[i] = (bmc_estimate){.size = sizeof(bmc_estimate)};
    for (int i = 0; i < 3; i++)
        bmc_sampler_estimate(sampler, observables[i], &estimates[i], error);
    if (bmc_series_estimate(meter->series, 0, &estimates[3], error) != BMC_OK)
        return;
    printf("%5g  %-8s", meter->mass, biased ? "biased" : "unbiased");
    for (int i = 0; i < 4; i++)
        printf(" %7.3f +- %5.3f", estimates[i].mean, estimates[i].error);
    printf(" %13.0f%s\n", estimates[1].tau, estimates[1].reliable ? "" : " (run too short)");
    fflush(stdout);
}

static void simulate(double mass, int biased, int64_t trials, uint64_t stream, bmc_error *error)
{
    bmc_store *store = create_store(error);
    bmc_action *action;
    bmc_action_create(store, &action, error);
    condensate_meter meter = {add_quark(action, mass, error), mass, NULL};
    bmc_series_create(1, &meter.series, error);
    bmc_registry *registry = create_moves(store, biased, error);

    const bmc_observer_vtable observer = {
        .size = sizeof observer, .name = "condensate", .every = 200, .observe = measure_condensate};
    bmc_rng *rng;
    bmc_sampler *sampler;
    bmc_rng_create(1, stream, &rng, error);
    bmc_sampler_create(action, registry, rng, NULL, &sampler, error);
    bmc_sampler_add_observer(sampler, &observer, &meter, error);
    bmc_sampler_warm_up(sampler, trials / 5, error);
    bmc_sampler_run(sampler, trials, error);
    print_row(sampler, &meter, biased, error);

    bmc_sampler_destroy(sampler);
    bmc_rng_destroy(rng);
    bmc_registry_destroy(registry);
    bmc_series_destroy(meter.series);
    bmc_quark_destroy(meter.quark);
    bmc_action_destroy(action);
    bmc_store_destroy(store);
}

int main(int argc, char **argv)
{
    char *end = NULL;
    const double trials = argc == 2 ? strtod(argv[1], &end) : 2e6;
    if (argc > 2 || (end && *end) || !(trials >= 1e4 && trials <= 1e15)) {
        fprintf(stderr, "Usage: instantons [TRIALS], with 1e4 to 1e15 trials for each row\n");
        return 2;
    }
    printf("One flavour, 2dV = %g, %g trials for each row\n\n", FREE_COUNT, trials);
    printf("%5s  %-8s %16s %16s %16s %16s %13s\n", "mass", "moves", "N", "pairs", "Q^2",
           "m V condensate", "tau of pairs");
    const double masses[] = {0.3, 0.03, 0.01};
    bmc_error error = {0};
    for (int row = 0; row < 6; row++)
        simulate(masses[row / 2], row % 2 == 0, (int64_t)trials, row, &error);
    if (error.status != BMC_OK)
        fprintf(stderr, "instantons: %s\n", error.message);
    return error.status == BMC_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
