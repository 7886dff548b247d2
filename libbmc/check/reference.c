#include "check/reference.h"

/* An edit's code is ROLES times its species, plus its role. */
enum {
    REMOVAL,
    CHANGE,
    INSERTION,
    ROLES
};

/* False for too many edits. */
static bool find_shape(const bmc_trial *trial, bmci_shape *shape)
{
    *shape = (bmci_shape){.count = bmc_trial_count(trial)};
    if (shape->count > BMCI_MAX_SHAPE_EDITS)
        return false;
    for (int32_t edit = 0; edit < shape->count; edit++) {
        const bmc_particle *before = bmc_trial_before(trial, edit);
        const bmc_particle *after = bmc_trial_after(trial, edit);
        const int32_t code = before ? ROLES * before->species + (after ? CHANGE : REMOVAL)
                                    : ROLES * after->species + INSERTION;
        int32_t place = edit;
        for (; place > 0 && shape->codes[place - 1] > code; place--)
            shape->codes[place] = shape->codes[place - 1];
        shape->codes[place] = code;
    }
    return true;
}

static bool knows_shape(const bmci_reference *reference, const bmci_shape *shape)
{
    for (int32_t i = 0; i < reference->shape_count; i++)
        if (memcmp(&reference->shapes[i], shape, sizeof *shape) == 0)
            return true;
    return false;
}

/* Whether the kind says enough about the degrees of freedom of such trials. */
static bool can_draw(uint32_t kind, const bmci_shape *shape)
{
    int32_t counts[ROLES] = {0};
    for (int32_t i = 0; i < shape->count; i++)
        counts[shape->codes[i] % ROLES]++;
    const bool swaps = counts[REMOVAL] == 1 && counts[INSERTION] == 1 && counts[CHANGE] == 0;
    switch (kind & ~(uint32_t)BMC_KIND_DRAWS_ATTRIBUTES) {
    case 0:
        return true;
    case BMC_KIND_RIGID:
        return counts[CHANGE] == shape->count;
    case BMC_KIND_KEEPS_POSITIONS:
        return swaps || counts[REMOVAL] == shape->count ||
               (counts[INSERTION] == 0 && (kind & BMC_KIND_DRAWS_ATTRIBUTES));
    default:
        return false;
    }
}

void bmci_reference_learn(bmci_reference *reference, const bmc_trial *trial)
{
    bmci_shape shape;
    if (reference->shape_count < BMCI_MAX_SHAPES && find_shape(trial, &shape) &&
        !knows_shape(reference, &shape) && can_draw(reference->kind, &shape))
        reference->shapes[reference->shape_count++] = shape;
}

void bmci_reference_reward(bmci_reference *reference, double weight)
{
    for (int32_t i = 0; i < BMCI_MAX_SHAPE_EDITS; i++) {
        bmci_placing *placing = &reference->placings[i];
        if (placing->last >= 0) {
            placing->weights[placing->last] += weight;
            placing->tries[placing->last]++;
        }
    }
}

/* Fills in the shares of the ways to place. Each keeps some, unless it is the `barred` one. */
static void share_ways(const bmci_placing *placing, int32_t barred, double *shares)
{
    double sum = 0;
    for (int32_t way = 0; way < BMCI_WAYS; way++) {
        const double mean = (placing->weights[way] + 1) / (placing->tries[way] + 2);
        shares[way] = way == barred ? 0 : mean + 0.02;
        sum += shares[way];
    }
    for (int32_t way = 0; way < BMCI_WAYS; way++)
        shares[way] /= sum;
}

static int32_t draw_way(bmci_placing *placing, int32_t barred, bmc_rng *rng)
{
    double shares[BMCI_WAYS];
    share_ways(placing, barred, shares);
    const double near = bmc_rng_uniform(rng) - shares[BMCI_NEAR_OTHER];
    return placing->last = near < 0                          ? BMCI_NEAR_OTHER
                           : near < shares[BMCI_NEAR_ITSELF] ? BMCI_NEAR_ITSELF
                                                             : BMCI_ANYWHERE;
}

/* Adds the edits of a shape in a random order, with uniform picks. A particle that is picked twice
 * ends the trial. */
static void pick(const bmci_shape *shape, const bmc_view *view, bmc_rng *rng, bmc_trial *trial)
{
    bmci_shape left = *shape;
    while (left.count > 0) {
        int32_t *chosen = &left.codes[bmc_rng_index(rng, left.count)];
        const int32_t role = *chosen % ROLES, species = *chosen / ROLES;
        *chosen = left.codes[--left.count];
        if (role == INSERTION) {
            bmc_trial_insert(trial, species);
            continue;
        }
        const bmc_particle *particle = bmc_view_pick(view, species, rng);
        if (!particle || bmc_trial_find(trial, particle) >= 0) {
            bmc_trial_cancel(trial);
            return;
        }
        if (role == CHANGE)
            bmc_trial_change(trial, particle);
        else
            bmc_trial_remove(trial, particle);
    }
}

/* Edits with the same code can come in any order, and give the same trial. */
static double pick_density(const bmci_shape *shape, const bmc_view *view)
{
    double density = 1;
    for (int32_t i = 0, alike = 0; i < shape->count; i++) {
        alike = i > 0 && shape->codes[i] == shape->codes[i - 1] ? alike + 1 : 1;
        density *= alike;
        if (shape->codes[i] % ROLES != INSERTION)
            density /= (double)bmc_view_count(view, shape->codes[i] / ROLES);
    }
    return density;
}

static bool has_fresh_attributes(const bmci_reference *reference, const bmc_particle *before)
{
    return !before || (reference->kind & BMC_KIND_DRAWS_ATTRIBUTES) ||
           bmc_store_attribute_width(reference->tether.store) == 0;
}

/* The anchors of edit `order[done]` are the particles that the trial leaves alone, and the afters
 * that are placed already. Gives the one with this index among all N + `done`, or NULL. */
static const bmc_particle *find_anchor(const bmc_store *store, const bmc_trial *trial,
                                       const int32_t *order, int32_t done, int64_t index)
{
    if (index < done)
        return bmc_trial_after(trial, order[index]);
    const bmc_particle *particle = bmc_store_particle(store, BMC_ALL, index - done);
    return particle && bmc_trial_find(trial, particle) < 0 ? particle : NULL;
}

static bmc_status place(bmci_reference *reference, bmc_rng *rng, bmc_trial *trial,
                        const int32_t *order, int32_t done, bmc_error *error)
{
    const bmc_store *store = reference->tether.store;
    const bmc_particle *before = bmc_trial_before(trial, order[done]), *anchor = NULL;
    bmc_particle *draft = bmc_trial_draft(trial, order[done]);
    const int32_t way = draw_way(&reference->placings[done], before ? -1 : BMCI_NEAR_ITSELF, rng);
    if (way == BMCI_NEAR_OTHER)
        anchor = find_anchor(store, trial, order, done,
                             bmc_rng_index(rng, bmc_store_count(store, BMC_ALL) + done));
    if (anchor)
        return bmci_tether_sample(&reference->tether, anchor,
                                  has_fresh_attributes(reference, before), rng, draft, error);
    if (way == BMCI_NEAR_ITSELF)
        bmci_cube_sample(store, reference->step, before, rng, draft);
    else
        bmci_cube_sample(store, INFINITY, &(bmc_particle){0}, rng, draft);
    return BMC_OK;
}

static double place_density(const bmci_reference *reference, const bmc_trial *trial,
                            const int32_t *order, int32_t done)
{
    const bmc_store *store = reference->tether.store;
    const bmc_particle *before = bmc_trial_before(trial, order[done]);
    const bmc_particle *after = bmc_trial_after(trial, order[done]);
    const bool fresh = has_fresh_attributes(reference, before);
    const int64_t count = BMCI_MAX(bmc_store_count(store, BMC_ALL) + done, 1);
    const double anywhere = 1 / bmc_store_volume(store);
    double near = 0;
    for (int64_t i = 0; i < count; i++) {
        const bmc_particle *anchor = find_anchor(store, trial, order, done, i);
        near += anchor ? bmci_tether_density(&reference->tether, anchor, fresh, after) : anywhere;
    }
    double shares[BMCI_WAYS];
    share_ways(&reference->placings[done], before ? -1 : BMCI_NEAR_ITSELF, shares);
    const double stepping = before ? bmci_cube_density(store, reference->step, before, after) : 0;
    return shares[BMCI_ANYWHERE] * anywhere + shares[BMCI_NEAR_OTHER] * near / (double)count +
           shares[BMCI_NEAR_ITSELF] * stepping;
}

/* The mean, over the orders of the edits from `done` on, of the density of their places. */
static double density_of_rest(const bmci_reference *reference, const bmc_trial *trial,
                              int32_t *order, int32_t done, int32_t count)
{
    double sum = 0;
    for (int32_t i = done; i < BMCI_MIN(count, BMCI_MAX_SHAPE_EDITS); i++) {
        const int32_t first = order[done], next = order[i];
        order[done] = next;
        order[i] = first;
        sum += place_density(reference, trial, order, done) *
               density_of_rest(reference, trial, order, done + 1, count);
        order[i] = next;
        order[done] = first;
    }
    return done < count ? sum / (count - done) : 1;
}

static int32_t list_afters(const bmc_trial *trial, int32_t *order)
{
    int32_t count = 0;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        if (bmc_trial_after(trial, edit))
            order[count++] = edit;
    return count;
}

static void shift_rigidly(bmci_reference *reference, bmc_rng *rng, bmc_trial *trial)
{
    bmc_particle shift = {0};
    const bool near = draw_way(reference->placings, BMCI_NEAR_OTHER, rng) == BMCI_NEAR_ITSELF;
    const double reach = near ? reference->step : INFINITY;
    bmci_cube_sample(reference->tether.store, reach, &(bmc_particle){0}, rng, &shift);
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++)
            bmc_trial_draft(trial, edit)->position[axis] += shift.position[axis];
}

static bmc_status propose_reference(void *data, const bmc_view *view, bmc_rng *rng,
                                    bmc_trial *trial, bmc_error *error)
{
    bmci_reference *reference = data;
    int32_t order[BMCI_MAX_SHAPE_EDITS];
    for (int32_t i = 0; i < BMCI_MAX_SHAPE_EDITS; i++)
        reference->placings[i].last = -1;
    pick(&reference->shapes[bmc_rng_index(rng, reference->shape_count)], view, rng, trial);
    const int32_t count = list_afters(trial, order);
    for (int32_t i = 0; i < count; i++) {
        const bmc_particle *before = bmc_trial_before(trial, order[i]);
        bmc_particle *draft = bmc_trial_draft(trial, order[i]);
        if (before && has_fresh_attributes(reference, before))
            BMCI_TRY(
                bmc_store_sample_attribute(reference->tether.store, BMC_ALL, rng, draft, error));
        if (!(reference->kind & (BMC_KIND_KEEPS_POSITIONS | BMC_KIND_RIGID)))
            BMCI_TRY(place(reference, rng, trial, order, i, error));
        else if (!before) /* a swap, whose other edit is the removal */
            memcpy(draft->position, bmc_trial_before(trial, 1 - order[i])->position,
                   sizeof draft->position);
    }
    if (count > 0 && (reference->kind & BMC_KIND_RIGID))
        shift_rigidly(reference, rng, trial);
    return BMC_OK;
}

static double density_of_reference(void *data, const bmc_view *view, const bmc_trial *trial)
{
    const bmci_reference *reference = data;
    const bmc_store *store = reference->tether.store;
    bmci_shape shape;
    if (!find_shape(trial, &shape) || !knows_shape(reference, &shape))
        return 0;
    const double picks = pick_density(&shape, view) / reference->shape_count;
    if (reference->kind & BMC_KIND_KEEPS_POSITIONS)
        return picks;
    if (reference->kind & BMC_KIND_RIGID) {
        const double near = bmci_cube_density(store, reference->step, bmc_trial_before(trial, 0),
                                              bmc_trial_after(trial, 0));
        double shares[BMCI_WAYS];
        share_ways(reference->placings, BMCI_NEAR_OTHER, shares);
        return picks *
               (shares[BMCI_NEAR_ITSELF] * near + shares[BMCI_ANYWHERE] / bmc_store_volume(store));
    }
    int32_t order[BMCI_MAX_SHAPE_EDITS];
    const int32_t count = list_afters(trial, order);
    return picks * density_of_rest(reference, trial, order, 0, count);
}

const bmc_route_vtable bmci_reference_route = {.size = sizeof(bmc_route_vtable),
                                               .name = "the checker's own",
                                               .removes = BMC_ALL,
                                               .inserts = BMC_ALL,
                                               .changes = BMC_ALL,
                                               .propose = propose_reference,
                                               .density = density_of_reference};
