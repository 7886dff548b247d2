#include "workload.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROOM = 1000
};

typedef struct {
    double x, y;
    int charge;
} point;

struct scalar_toy {
    point points[ROOM];
    int count, charge;
    double t, d, side, action;
};

static double pair_action(const scalar_toy *toy, double range2, const point *a, const point *b)
{
    const double dx = fabs(a->x - b->x), dy = fabs(a->y - b->y);
    const double x = dx < toy->side - dx ? dx : toy->side - dx;
    const double y = dy < toy->side - dy ? dy : toy->side - dy;
    const double r2 = x * x + y * y;
    const double gauge = log(1 + 1 / r2) - 1 / (1 + r2);
    const double ratio4 = range2 * range2 / (r2 * r2);
    if (a->charge == b->charge)
        return gauge + ratio4 * ratio4;
    return gauge - 2 * log(1 + exp(-2 * M_PI * sqrt(r2)) * r2 * toy->t * toy->t);
}

static double action_with_others(const scalar_toy *toy, const point *particle, int skipped)
{
    const double range = 2 * log(toy->t) / M_PI;
    double sum = 0;
    for (int i = 0; i < toy->count; i++)
        if (i != skipped)
            sum += pair_action(toy, range * range, particle, &toy->points[i]);
    return sum;
}

scalar_toy *scalar_toy_create(const bmc_store *store, double t, double d)
{
    scalar_toy *toy = malloc(sizeof *toy);
    if (!toy)
        return NULL;
    *toy = (scalar_toy){.t = t, .d = d, .side = bmc_store_side(store, 0)};
    for (; toy->count < bmc_store_count(store, BMC_ALL) && toy->count < ROOM; toy->count++) {
        const bmc_particle *particle = bmc_store_particle(store, BMC_ALL, toy->count);
        const point fresh = {particle->position[0], particle->position[1],
                             1 - 2 * particle->species};
        toy->action += action_with_others(toy, &fresh, -1);
        toy->charge += fresh.charge;
        toy->points[toy->count] = fresh;
    }
    return toy;
}

static int accept(scalar_toy *toy, double odds, double change, bmc_rng *rng)
{
    if (!(bmc_rng_uniform(rng) < odds * exp(-change)))
        return 0;
    toy->action += change;
    return 1;
}

/* A particle's charge is drawn with it, so the two species act as one of twice the activity. */
static void make_trial(scalar_toy *toy, bmc_rng *rng)
{
    const double choice = bmc_rng_uniform(rng), ideal = 2 * toy->d * toy->side * toy->side;
    const int index = (int)bmc_rng_index(rng, toy->count);
    point *old = &toy->points[index];
    const double u = bmc_rng_uniform(rng), v = bmc_rng_uniform(rng);
    if (choice < 0.25 && toy->count < ROOM) {
        const point fresh = {u * toy->side, v * toy->side, choice < 0.125 ? 1 : -1};
        if (accept(toy, ideal / (toy->count + 1), action_with_others(toy, &fresh, -1), rng)) {
            toy->charge += fresh.charge;
            toy->points[toy->count++] = fresh;
        }
    } else if (choice < 0.5 && toy->count > 0) {
        if (accept(toy, toy->count / ideal, -action_with_others(toy, old, index), rng)) {
            toy->charge -= old->charge;
            *old = toy->points[--toy->count];
        }
    } else if (toy->count > 0) {
        const point moved = {fmod(old->x + u - 0.5 + toy->side, toy->side),
                             fmod(old->y + v - 0.5 + toy->side, toy->side), old->charge};
        if (accept(toy, 1,
                   action_with_others(toy, &moved, index) - action_with_others(toy, old, index),
                   rng))
            *old = moved;
    }
}

bmc_status scalar_toy_run(scalar_toy *toy, int64_t trials, bmc_rng *rng, bmc_series *series,
                          bmc_error *error)
{
    for (int64_t i = 0; i < trials; i++) {
        make_trial(toy, rng);
        bmc_series_add(series, 1, (double[]){toy->count, toy->charge * toy->charge, 0, toy->action},
                       error);
    }
    return error->status;
}
