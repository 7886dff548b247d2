#include "churn.h"

const double churn_sides[CHURN_BOXES][BMC_MAX_DIMENSION] = {
    {2, 2, 2, 2},     {2.6, 2.9, 2.1, 2.5}, {3, 3.3, 3.9, 3.01},  {4, 4.2, 4.9, 4.5},
    {7.5, 2, 5.2, 3}, {11, 9, 6.5, 6},      {300, 40, 2.2, 1000}, {1e6, 3e5, 1e6, 2e5}};

static void place(const churn *settings, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                  bmc_particle *draft)
{
    EXPECT(draft);
    const bmc_store *store = bmc_view_store(view);
    const double choice = bmc_rng_uniform(rng);
    const bmc_particle *near = choice < 0.4    ? bmc_view_pick(view, BMC_ALL, rng)
                               : choice < 0.55 ? bmc_trial_draft(trial, 0)
                               : choice < 0.65 ? draft
                                               : NULL;
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++) {
        const double offset = settings->range * (2 * bmc_rng_uniform(rng) - 1);
        if (near)
            draft->position[axis] = near->position[axis] + 0.8 * offset;
        else if (choice < 0.75) /* round the corner of the box */
            draft->position[axis] = offset;
        else
            draft->position[axis] = bmc_store_side(store, axis) * (3 * bmc_rng_uniform(rng) - 1);
    }
}

static void add_edit(const churn *settings, const bmc_view *view, bmc_rng *rng, bmc_trial *trial)
{
    const bmc_store *store = bmc_view_store(view);
    const bmc_particle *old = bmc_view_pick(view, BMC_ALL, rng);
    const bool growing = bmc_view_count(view, BMC_ALL) < settings->target;
    const double choice = bmc_rng_uniform(rng);
    if (!old || choice < (growing ? 0.55 : 0.1)) {
        const int32_t species = (int32_t)bmc_rng_index(rng, bmc_store_species_count(store));
        place(settings, view, rng, trial, bmc_trial_insert(trial, species));
        return;
    }
    const int32_t edit = bmc_trial_find(trial, old);
    if (choice < 0.65) {
        if (edit < 0 || bmc_trial_draft(trial, edit))
            bmc_trial_remove(trial, old);
    } else if (edit < 0 || bmc_trial_draft(trial, edit)) {
        bmc_particle *draft = bmc_trial_change(trial, old);
        if (choice < 0.92)
            place(settings, view, rng, trial, draft);
        if (choice > 0.85 && draft->attributes)
            draft->attributes[0] = bmc_rng_uniform(rng);
    }
}

static bmc_status propose_edits(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                                bmc_error *unused)
{
    (void)unused;
    static const int edits[] = {1, 1, 1, 1, 2, 2, 2, 3, 5, 9, 40};
    for (int left = edits[bmc_rng_index(rng, LENGTH(edits))]; left > 0; left--)
        add_edit(data, view, rng, trial);
    return BMC_OK;
}

static double unit_density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data, (void)view, (void)trial;
    return 1;
}

void add_churn(fixture *f, churn *settings)
{
    const bmc_route_vtable route = {.size = sizeof route,
                                    .name = "churn",
                                    .removes = BMC_ALL,
                                    .inserts = BMC_ALL,
                                    .changes = BMC_ALL,
                                    .propose = propose_edits,
                                    .density = unit_density};
    const int32_t move = add_move(f, "churn", 1);
    ASSERT_OK(bmc_registry_add_route(f->registry, move, 1, &route, settings, &error));
}

/* Removes a particle, and puts another in its place. Neither can make an overlap. */
static void edit_as_host(fixture *f)
{
    const int64_t count = bmc_store_count(f->store, BMC_ALL);
    if (count < 2)
        return;
    const point gone =
        point_of(bmc_store_particle(f->store, BMC_ALL, bmc_rng_index(f->rng, count)), 0);
    ASSERT_OK(bmc_store_remove(f->store, gone.id, &error));
    const bmc_id moved = bmc_store_particle(f->store, BMC_ALL, 0)->id;
    ASSERT_OK(bmc_store_change(f->store, moved, gone.position, NULL, &error));
}

void run_churn(fixture *f, churn *settings, int peak,
               void (*check)(fixture *f, const bmc_step *step, const snapshot *origin,
                             const snapshot *outcome))
{
    static snapshot origin, outcome;
    const int targets[] = {3, peak / 4, peak, 0};
    for (int phase = 0; phase < LENGTH(targets); phase++) {
        settings->target = targets[phase];
        for (int trial = 0; trial < 30 + peak / 2; trial++) {
            if (bmc_rng_index(f->rng, 30) == 0)
                edit_as_host(f);
            take_snapshot(f->store, &origin);
            const bmc_step step = propose(f->sampler, 0, 0);
            apply_trial(&origin, bmc_sampler_trial(f->sampler), &outcome);
            check(f, &step, &origin, &outcome);
            const bool accept = bmc_rng_uniform(f->rng) < 0.85;
            ASSERT_OK(bmc_sampler_settle(f->sampler, accept, &error));
            expect_store_holds(f->store, accept && step.log_ratio > -INFINITY ? &outcome : &origin);
        }
        ASSERT_OK(bmc_sampler_verify(f->sampler, &error));
    }
}
