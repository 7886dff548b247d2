/* A term's changes add up to its total, also after rejections. A field gives valid numbers. */
#include "check/reference.h"
#include "check/states.h"

enum {
    FIELD_DRAWS = 50000,
    EPISODES = 300, /* each starts from a fresh state */
    EPISODES_PER_CROWD = 100,
    TRIALS_PER_EPISODE = 24,
    LARGEST_STATE = 512, /* since a total may cost O(N^3) */
    ENOUGH_TRIALS = 20
};

/* A larger rise is rejected. No chain would go there, and a term may lose its precision. */
static const double LARGEST_RISE = 30;

typedef struct {
    bmci_check *check;
    const bmci_term *term;
    bmci_subject subject;
    double total;   /* in the present state */
    double largest; /* magnitude of a total in this episode */
    int64_t accepted, rejected;
    bool after_rejection; /* there has been one in this episode */
} term_test;

static bmc_status test_field(bmci_check *check, const bmci_term *term, bmci_subject *subject,
                             bmc_error *error)
{
    const int64_t draws = bmci_check_draws(check, FIELD_DRAWS);
    double last = 0;
    for (int64_t draw = 0; draw < draws && !subject->faulty; draw++) {
        bmc_particle *particle = &check->particles[draw % 2];
        const int32_t species = (int32_t)bmc_rng_index(check->rng, check->store->species_count);
        BMCI_TRY(bmci_states_particle(check, species, INFINITY, particle, error));
        const double value = term->field->action(term->field_data, particle);
        const double again =
            draw > 0 ? term->field->action(term->field_data, &check->particles[1 - draw % 2])
                     : last;
        if (!(value > -INFINITY))
            bmci_report_fault(subject, BMC_PROPERTY_CALLBACK,
                              "its action is %g for a particle of species %d at (%g, %g, %g, %g)",
                              value, species, particle->position[0], particle->position[1],
                              particle->position[2], particle->position[3]);
        if (!bmci_check_agree(last, again, 1e-9 * (1 + fabs(last))))
            bmci_report_fault(subject, BMC_PROPERTY_CALLBACK,
                              "its action for one and the same particle is first %.9g, then %.9g",
                              last, again);
        last = value;
    }
    bmci_report_add(subject, BMC_VERDICT_PASSED, BMC_PROPERTY_CALLBACK,
                    "its action is valid, and depends on the particle alone");
    return BMC_OK;
}

/* Inserts, removes or moves one or two particles, for a term that comes with no sound routes. */
static bmc_status propose_anything(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                                   bmc_error *error)
{
    bmci_check *check = data;
    for (int64_t edits = 1 + bmc_rng_index(rng, 2); edits > 0; edits--) {
        const bmc_particle *particle = bmc_view_pick(view, BMC_ALL, rng);
        const int64_t way =
            particle && bmc_trial_find(trial, particle) < 0 ? bmc_rng_index(rng, 3) : 0;
        if (way == 2) {
            bmc_trial_remove(trial, particle);
            continue;
        }
        bmc_particle *draft =
            way == 1
                ? bmc_trial_change(trial, particle)
                : bmc_trial_insert(trial, (int32_t)bmc_rng_index(rng, check->store->species_count));
        BMCI_TRY(bmci_states_particle(check, draft->species, INFINITY, draft, error));
    }
    return BMC_OK;
}

static bmc_route_vtable anything(void)
{
    bmc_route_vtable vtable = bmci_reference_route;
    vtable.propose = propose_anything;
    return vtable;
}

static bmc_status draw_trial(bmci_check *check, bmc_error *error)
{
    if (!check->routes_sound) {
        const bmc_route_vtable vtable = anything();
        return bmci_stage_propose(&check->stage, &vtable, check, error);
    }
    const bmci_move *move =
        &check->registry->moves[bmc_rng_index(check->rng, check->registry->move_count)];
    const bmci_route *route = &move->routes[bmc_rng_index(check->rng, move->route_count)];
    return bmci_stage_propose(&check->stage, &route->vtable, route->data, error);
}

static bmc_status find_total(term_test *test, bmc_error *error)
{
    BMCI_TRY(bmci_term_total(test->check->action, test->term, &test->total, error));
    test->largest = fmax(test->largest, fabs(test->total));
    return BMC_OK;
}

static bmc_status reset_term(term_test *test, bmc_error *error)
{
    const bmci_term *term = test->term;
    if (term->vtable.reset)
        BMCI_TRY(term->vtable.reset(term->data, test->check->store, error));
    return find_total(test, error);
}

static void require_total(term_test *test, double expected, const char *when)
{
    if (!bmci_check_agree(expected, test->total, 1e-6 * (1 + test->largest)))
        bmci_report_fault(
            &test->subject, test->after_rejection ? BMC_PROPERTY_ROLLBACK : BMC_PROPERTY_TOTAL,
            "%s, with %" PRId64 " particles, its changes add up to %.9g but its total "
            "is %.9g%s",
            when, bmc_store_count(test->check->store, BMC_ALL), expected, test->total,
            test->after_rejection
                ? "; they agree as long as nothing is rejected, so a rejected trial "
                  "leaves a trace"
                : "");
}

/* Shows the pending trial to the term. Says in `rejected` how it ended. */
static bmc_status try_trial(term_test *test, bool *rejected, bmc_error *error)
{
    const bmci_term *term = test->term;
    const bmc_trial *trial = bmci_stage_trial(&test->check->stage, BMCI_NOW);
    double change = NAN;
    BMCI_TRY(term->vtable.propose(term->data, trial, &change, error));
    if (!(change > -INFINITY))
        bmci_report_fault(&test->subject, BMC_PROPERTY_CALLBACK,
                          "from a total of %g, it gives a change of %g", test->total, change);
    *rejected |= !(change < LARGEST_RISE);
    if (*rejected) {
        test->rejected++;
        return term->vtable.reject ? term->vtable.reject(term->data, trial, error) : BMC_OK;
    }
    if (term->vtable.accept)
        BMCI_TRY(term->vtable.accept(term->data, trial, error));
    test->accepted++;
    const double expected = test->total + change;
    BMCI_TRY(bmci_stage_apply(&test->check->stage, error));
    BMCI_TRY(find_total(test, error));
    require_total(test, expected, "after an accepted trial");
    return BMC_OK;
}

static bmc_status load_state(bmci_check *check, int64_t episode, bmc_error *error)
{
    bmci_clumps clumps;
    if (episode % EPISODES_PER_CROWD == EPISODES_PER_CROWD - 1 && check->own.count <= LARGEST_STATE)
        return bmci_states_load_crowd(check, NAN, error);
    return bmci_states_load_small(check, NAN, &clumps, error);
}

/* Without `rejections` an episode ends at the first, so that its faults have another cause. */
static bmc_status run_episode(term_test *test, bool rejections, bmc_error *error)
{
    bmci_check *check = test->check;
    test->largest = 0;
    test->after_rejection = false;
    BMCI_TRY(reset_term(test, error));
    for (int trials = 0; trials < TRIALS_PER_EPISODE; trials++) {
        if (test->subject.faulty || test->total == INFINITY)
            return BMC_OK;
        BMCI_TRY(draw_trial(check, error));
        if (bmc_trial_count(bmci_stage_trial(&check->stage, BMCI_NOW)) == 0)
            continue;
        bool rejected = rejections && bmc_rng_index(check->rng, 2);
        BMCI_TRY(try_trial(test, &rejected, error));
        if (rejected && !rejections)
            return BMC_OK;
        test->after_rejection |= rejected;
    }
    /* This shows a total that comes from the running state, and not from the store. */
    const double expected = test->total;
    bmci_stage_drop(&check->stage);
    BMCI_TRY(reset_term(test, error));
    require_total(test, expected, "after a reset");
    return BMC_OK;
}

static bmc_status test_term(term_test *test, bmc_error *error)
{
    bmci_check *check = test->check;
    const int64_t episodes = bmci_check_draws(check, EPISODES);
    for (int64_t episode = 0; episode < 2 * episodes && !test->subject.faulty; episode++) {
        BMCI_TRY(load_state(check, episode, error));
        BMCI_TRY(run_episode(test, episode >= episodes, error));
    }
    /* A term with a window in N may allow none of the checker's states. */
    for (int pass = 0; pass < 8 && test->accepted < episodes && check->own.count > 0; pass++) {
        BMCI_TRY(bmci_stage_load(&check->stage, &check->own, error));
        BMCI_TRY(run_episode(test, pass >= 2, error));
    }
    const bool enough = BMCI_MIN(test->accepted, test->rejected) >= ENOUGH_TRIALS;
    const bmc_term_vtable *own = &test->term->vtable;
    bmci_report_add(&test->subject, enough ? BMC_VERDICT_PASSED : BMC_VERDICT_UNCHECKED,
                    enough ? BMC_PROPERTY_TOTAL : BMC_PROPERTY_COVERAGE,
                    "its changes add up to its total, over %s%" PRId64 " accepted and %" PRId64
                    " rejected trials%s",
                    enough ? "" : "only ", test->accepted, test->rejected,
                    (own->accept || own->reject) && !own->persist
                        ? "; with no persist slot, it keeps whatever of them reset does not clear"
                        : "");
    return BMC_OK;
}

static bmc_status prepare_stage(bmci_check *check, bmc_error *error)
{
    const bmc_route_vtable vtable = anything();
    bmc_registry *registry;
    BMCI_TRY(bmc_registry_create(check->store, &registry, error));
    bmc_status status = bmc_registry_add_move(registry, vtable.name, 1, NULL, error);
    if (status == BMC_OK)
        status = bmc_registry_add_route(registry, 0, 1, &vtable, check, error);
    if (status == BMC_OK)
        status = bmci_stage_use(&check->stage, registry, check->rng, error);
    bmc_registry_destroy(registry);
    return status;
}

bmc_status bmci_check_terms(bmci_check *check, bmc_error *error)
{
    BMCI_TRY(prepare_stage(check, error));
    for (int32_t i = 0; i < check->action->term_count; i++) {
        const bmci_term *term = &check->action->terms[i];
        const int32_t kind = term->field ? BMC_SUBJECT_FIELD : BMC_SUBJECT_TERM;
        term_test test = {.check = check,
                          .term = term,
                          .subject = bmci_report_subject(check->report, kind, term->name)};
        bmc_error failure = {0};
        const bmc_status status = term->field ? test_field(check, term, &test.subject, &failure)
                                              : test_term(&test, &failure);
        BMCI_TRY(bmci_report_failure(&test.subject, status, &failure, error));
    }
    return BMC_OK;
}
