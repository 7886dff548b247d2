#include "snapshot.h"

point point_of(const bmc_particle *particle, int32_t width)
{
    point copy = {.id = particle->id, .species = particle->species};
    memcpy(copy.position, particle->position, sizeof copy.position);
    for (int32_t k = 0; k < width; k++)
        copy.attributes[k] = particle->attributes[k];
    return copy;
}

static void append(snapshot *state, const bmc_particle *particle)
{
    EXPECT(state->count < SNAPSHOT_CAPACITY);
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++) {
        const double x = particle->position[axis];
        EXPECT(axis < state->dimension ? x >= 0 && x < state->sides[axis] : x == 0);
    }
    state->points[state->count++] = point_of(particle, state->width);
}

void take_snapshot(const bmc_store *store, snapshot *state)
{
    state->dimension = bmc_store_dimension(store);
    state->width = bmc_store_attribute_width(store);
    EXPECT(state->width <= SNAPSHOT_WIDTH);
    for (int32_t axis = 0; axis < state->dimension; axis++)
        state->sides[axis] = bmc_store_side(store, axis);
    state->count = 0;
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++)
        append(state, bmc_store_particle(store, BMC_ALL, i));
}

void apply_trial(const snapshot *origin, const bmc_trial *trial, snapshot *outcome)
{
    memcpy(outcome, origin, offsetof(snapshot, points) + origin->count * sizeof(point));
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++) {
        const bmc_particle *before = bmc_trial_before(trial, edit);
        const bmc_particle *after = bmc_trial_after(trial, edit);
        if (before) {
            const point *old = find_point(outcome, before->id);
            EXPECT(old);
            outcome->points[old - outcome->points] = outcome->points[--outcome->count];
        }
        if (after) {
            EXPECT(after->id != 0 && !find_point(outcome, after->id));
            EXPECT(before ? after->id == before->id : !find_point(origin, after->id));
            append(outcome, after);
        }
    }
}

void expect_store_holds(const bmc_store *store, const snapshot *state)
{
    for (int32_t species = BMC_ALL; species < bmc_store_species_count(store); species++)
        EXPECT_EQUAL(bmc_store_count(store, species), count_points(state, species));
    for (const point *p = state->points; p < state->points + state->count; p++) {
        const bmc_particle *particle = bmc_store_find(store, p->id);
        EXPECT(particle && particle->id == p->id && particle->species == p->species);
        for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++)
            EXPECT(particle->position[axis] == p->position[axis]);
        for (int32_t k = 0; k < state->width; k++)
            EXPECT(particle->attributes[k] == p->attributes[k]);
    }
}

const point *find_point(const snapshot *state, bmc_id id)
{
    for (int i = 0; i < state->count; i++)
        if (state->points[i].id == id)
            return &state->points[i];
    return NULL;
}

int count_points(const snapshot *state, int32_t species)
{
    int count = 0;
    for (int i = 0; i < state->count; i++)
        count += species == BMC_ALL || state->points[i].species == species;
    return count;
}

double of_pair(const snapshot *state, pair_function *function, const point *a, const point *b)
{
    double separation[BMC_MAX_DIMENSION] = {0}, r2 = 0;
    for (int32_t axis = 0; axis < state->dimension; axis++) {
        const double side = state->sides[axis], x = b->position[axis] - a->position[axis];
        separation[axis] = x - side * ((x > side / 2) - (x < -side / 2));
        r2 += separation[axis] * separation[axis];
    }
    return function(a, b, separation, r2);
}

double sum_around(const snapshot *state, pair_function *function, const point *particle)
{
    double sum = 0;
    for (int i = 0; i < state->count; i++)
        if (state->points[i].id != particle->id)
            sum += of_pair(state, function, particle, &state->points[i]);
    return sum;
}

double sum_pairs(const snapshot *state, pair_function *function)
{
    double sum = 0;
    for (int i = 0; i < state->count; i++)
        for (int j = 0; j < i; j++)
            sum += of_pair(state, function, &state->points[i], &state->points[j]);
    return sum;
}

int count_bonded(const snapshot *state, pair_function *bonded, int32_t species)
{
    int count = 0;
    for (const point *p = state->points; p < state->points + state->count; p++)
        count += p->species == species && sum_around(state, bonded, p) != 0;
    return count;
}
