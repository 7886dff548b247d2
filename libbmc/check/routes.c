#include "check/routes.h"

#include "check/states.h"
#include "check/traits.h"

enum {
    ENOUGH_TRIALS = 1000, /* with no way back, to say that there is none */
    MOST_EDITS = 32
};

/* The checker's crowds can make a trial so large that it is slow, or that its density underflows.
 * Dropping such trials, and their inverses with them, keeps the balance. */
static bool is_too_large(const bmc_store *store)
{
    const int32_t edits = store->pending.count;
    return edits > MOST_EDITS ||
           (edits > BMCI_MAX_SHAPE_EDITS && edits * fabs(log10(store->box.volume)) > 280);
}

static bmc_status propose_wrapped(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                                  bmc_error *error)
{
    bmci_route_test *test = data;
    const bmc_route_vtable *own = &test->own->vtable;
    const bmci_pending *pending = &test->check->store->pending;
    BMCI_TRY(own->propose(test->own->data, view, rng, trial, error));
    if (pending->count > 0 && pending->mistake.status == BMC_OK &&
        !bmci_route_fits(test->own, pending, BMCI_NOW)) {
        bmci_report_fault(&test->subject, BMC_PROPERTY_KIND,
                          "a trial removes %d, inserts %d and changes %d particles, but the route "
                          "declares %d, %d and %d",
                          pending->removes, pending->inserts,
                          pending->count - pending->removes - pending->inserts, own->removes,
                          own->inserts, own->changes);
        bmc_trial_cancel(trial);
    }
    if (is_too_large(test->check->store))
        bmc_trial_cancel(trial);
    return BMC_OK;
}

static double ask_density(bmci_route_test *test, const bmc_trial *trial)
{
    const bmc_view *view = bmc_trial_origin(trial);
    const double density = test->own->vtable.density(test->own->data, view, trial);
    if (density == 0 || (density >= BMCI_SMALLEST_DENSITY && density <= BMCI_LARGEST_DENSITY))
        return density;
    bmci_report_fault(&test->subject, BMC_PROPERTY_CALLBACK,
                      "its density is %g in a state of %" PRId64
                      " particles, which is neither 0 nor from 1e-300 to 1e300",
                      density, bmc_view_count(view, BMC_ALL));
    return 0;
}

static double density_wrapped(void *data, const bmc_view *view, const bmc_trial *trial)
{
    bmci_route_test *test = data;
    return test->densities[view->when] = ask_density(test, trial);
}

bmc_status bmci_route_test_start(bmci_check *check, int32_t move, int32_t route, bmc_registry *copy,
                                 bmci_route_test *test, bmc_error *error)
{
    const bmci_move *owner = &check->registry->moves[move];
    const bmci_route *own = &owner->routes[route];
    test->check = check;
    test->own = own;
    test->subject = bmci_report_subject(check->report, BMC_SUBJECT_ROUTE, own->name);
    test->subject.move = move;
    test->subject.route = route;
    test->subject.move_name = owner->name;
    test->reference.kind = own->vtable.kind;
    test->closest = test->step = NAN;
    for (int32_t regime = 0; regime < BMCI_REGIMES; regime++)
        BMCI_TRY(bmci_contrast_create(BMCI_TRIAL_TRAITS, bmci_trial_trait_names, check->risk,
                                      &test->contrasts[regime], error));
    const bmc_route_vtable wrapped = {.size = sizeof wrapped,
                                      .name = own->name,
                                      .removes = own->vtable.removes,
                                      .inserts = own->vtable.inserts,
                                      .changes = own->vtable.changes,
                                      .kind = own->vtable.kind,
                                      .propose = propose_wrapped,
                                      .density = density_wrapped};
    /* Balance has to hold for any weights, and equal ones try each route equally hard. */
    return bmc_registry_add_route(copy, 0, 1, &wrapped, test, error);
}

void bmci_route_test_free(bmci_route_test *test)
{
    for (int32_t regime = 0; regime < BMCI_REGIMES; regime++)
        bmci_contrast_destroy(test->contrasts[regime]);
}

/* Says how the pending trial goes against the route's kind, or gives NULL. */
static const char *find_breach(const bmc_store *store, const bmc_trial *trial, uint32_t kind)
{
    const bool keeps_attributes =
        kind < BMC_KIND_CUSTOM && !(kind & (BMC_KIND_DRAWS_ATTRIBUTES | BMC_KIND_ALONE));
    bmc_particle shifts[2] = {0}; /* of the first changed particle, and of the present one */
    for (int32_t edit = 0, changed = 0; edit < bmc_trial_count(trial); edit++) {
        const bmc_particle *before = bmc_trial_before(trial, edit);
        const bmc_particle *after = bmc_trial_after(trial, edit);
        if (!before || !after)
            continue;
        if (keeps_attributes && store->attribute_width &&
            memcmp(before->attributes, after->attributes,
                   store->attribute_width * sizeof(double)) != 0)
            return "changes a particle's attributes, which needs BMC_KIND_DRAWS_ATTRIBUTES or "
                   "BMC_KIND_ALONE";
        bmc_particle *shift = &shifts[changed++ > 0];
        if (bmc_store_separation(store, before, after, shift->position) > 0 &&
            (kind & BMC_KIND_KEEPS_POSITIONS))
            return "moves a particle, against BMC_KIND_KEEPS_POSITIONS";
        double mismatch[BMC_MAX_DIMENSION];
        bmc_store_separation(store, &shifts[0], shift, mismatch);
        for (int32_t axis = 0; (kind & BMC_KIND_RIGID) && axis < store->box.dimension; axis++)
            if (fabs(mismatch[axis]) > 1e-12 * store->box.side[axis])
                return "shifts its particles by different amounts, against BMC_KIND_RIGID";
    }
    return NULL;
}

/* Fits the reference to the lengths of the route's last trials, and draws from it. */
static bmc_status draw_reference(bmci_route_test *test, bmci_point *point, bmc_error *error)
{
    bmci_check *check = test->check;
    bmci_reference *reference = &test->reference;
    const double widening = 1 + 0.2 * bmc_rng_uniform(check->rng);
    reference->tether = bmci_states_tether(check, test->closest);
    reference->step = bmci_cube_reach(check->store, widening * test->step);
    BMCI_TRY(bmci_stage_propose(&check->stage, &bmci_reference_route, reference, error));
    const bmc_trial *trial = bmci_stage_trial(&check->stage, BMCI_NOW);
    const double claimed = bmc_trial_count(trial) > 0 ? ask_density(test, trial) : 0;
    if (claimed > 0) {
        point->weight = bmci_bridge(
            bmci_reference_route.density(reference, bmc_trial_origin(trial), trial), claimed);
        bmci_traits_measure(trial, point);
    }
    return BMC_OK;
}

static void inspect_draw(bmci_route_test *test, bmci_point *point)
{
    const bmc_trial *trial = bmci_stage_trial(&test->check->stage, BMCI_NOW);
    const bmc_view *view = bmc_trial_origin(trial);
    const double density = test->densities[BMCI_NOW];
    const char *breach = find_breach(test->check->store, trial, test->own->vtable.kind);
    test->fired++;
    if (breach)
        bmci_report_fault(&test->subject, BMC_PROPERTY_KIND, "a trial %s", breach);
    if (density == 0 && ++test->impossible == BMCI_RARE)
        bmci_report_fault(&test->subject, BMC_PROPERTY_DENSITY,
                          "it proposes trials to which it gives a density of 0, such as one in a "
                          "state of %" PRId64 " particles",
                          bmc_view_count(view, BMC_ALL));
    bmci_traits_measure(trial, point);
    if (density > 0 && test->reference.shape_count > 0)
        point->weight =
            bmci_bridge(density, bmci_reference_route.density(&test->reference, view, trial));
    test->reversible += test->check->stage.sampler->odds.density[BMCI_NEXT] > 0;
    /* The longest of its recent steps. */
    test->step = fmax(0.97 * test->step, bmci_traits_step(point));
}

bmc_status bmci_route_test_draw(bmci_route_test *tests, int32_t count, const bmci_route *wrapped,
                                int32_t regime, bmci_point *point, bmc_error *error)
{
    bmci_route_test *test = wrapped->data;
    bmci_stage *stage = &test->check->stage;
    bmci_point expected;
    point->weight = expected.weight = 0;
    const bool compared = test->reference.shape_count > 0;
    if (compared)
        BMCI_TRY(draw_reference(test, &expected, error));
    for (int32_t i = 0; i < count; i++)
        tests[i].densities[BMCI_NOW] = tests[i].densities[BMCI_NEXT] = NAN;
    test->draws++;
    BMCI_TRY(bmci_stage_weigh(stage, wrapped, error));
    if (bmc_trial_count(bmci_stage_trial(stage, BMCI_NOW)) > 0)
        inspect_draw(test, point);
    bmci_contrast_add(test->contrasts[regime], point, &expected);
    if (compared)
        bmci_reference_reward(&test->reference, expected.weight);
    /* A route is tested on the species that its move asks it about, and on no others. */
    for (int32_t i = 0; i < count; i++) {
        tests[i].reversible += tests[i].densities[BMCI_NEXT] > 0;
        for (int32_t way = BMCI_NOW; way <= BMCI_NEXT; way++)
            if (!isnan(tests[i].densities[way]))
                bmci_reference_learn(&tests[i].reference, bmci_stage_trial(stage, way));
    }
    return BMC_OK;
}

/* The way back from a trial that has been applied. */
typedef struct {
    const bmc_store *store;
    int32_t count;
    bool backwards;
    bmc_particle *befores;     /* a species of BMCI_NONE for none */
    bmc_id afters[MOST_EDITS]; /* 0 for none */
} way_back;

static void copy_particle(const bmc_store *store, const bmc_particle *from, bmc_particle *to)
{
    to->species = from->species;
    memcpy(to->position, from->position, sizeof to->position);
    if (store->attribute_width)
        memcpy(to->attributes, from->attributes, store->attribute_width * sizeof(double));
}

static bmc_status propose_way_back(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                                   bmc_error *error)
{
    const way_back *way = data;
    (void)view, (void)rng, (void)error;
    for (int32_t i = 0; i < way->count; i++) {
        const int32_t edit = way->backwards ? way->count - 1 - i : i;
        const bmc_particle *old = &way->befores[edit];
        const bmc_particle *now =
            way->afters[edit] ? bmc_store_find(way->store, way->afters[edit]) : NULL;
        if (old->species == BMCI_NONE)
            bmc_trial_remove(trial, now);
        else
            copy_particle(way->store, old,
                          now ? bmc_trial_change(trial, now)
                              : bmc_trial_insert(trial, old->species));
    }
    return BMC_OK;
}

static void compare_views(bmci_route_test *test, bool backwards)
{
    const double foreseen = test->densities[BMCI_NEXT];
    if (isnan(foreseen))
        return;
    const double actual = ask_density(test, bmci_stage_trial(&test->check->stage, BMCI_NOW));
    if (bmci_check_agree(foreseen, actual, 1e-6 * actual))
        return;
    test->densities[BMCI_NEXT] = NAN;
    if (++test->inconsistent < BMCI_RARE)
        return;
    if (backwards)
        bmci_report_fault(&test->subject, BMC_PROPERTY_VIEW,
                          "its density goes from %g to %g when a trial's edits come in the "
                          "opposite order",
                          foreseen, actual);
    else
        bmci_report_fault(&test->subject, BMC_PROPERTY_VIEW,
                          "its density for a way back is %g beforehand, but %g once the store is "
                          "in that state: it has to take all its counts from the view",
                          foreseen, actual);
}

bmc_status bmci_route_test_views(bmci_route_test *tests, int32_t count, bmc_error *error)
{
    bmci_check *check = tests->check;
    const bmc_trial *trial = bmci_stage_trial(&check->stage, BMCI_NOW);
    way_back way = {
        .store = check->store, .count = bmc_trial_count(trial), .befores = check->particles};
    if (way.count == 0)
        return BMC_OK;
    for (int32_t edit = 0; edit < way.count; edit++) {
        const bmc_particle *before = bmc_trial_before(trial, edit);
        const bmc_particle *after = bmc_trial_after(trial, edit);
        way.befores[edit].species = BMCI_NONE;
        if (before)
            copy_particle(check->store, before, &way.befores[edit]);
        way.afters[edit] = after ? after->id : 0;
    }
    BMCI_TRY(bmci_stage_apply(&check->stage, error));
    bmc_route_vtable vtable = bmci_reference_route;
    vtable.propose = propose_way_back;
    for (int32_t pass = 0; pass < BMCI_MIN(way.count, 2); pass++) {
        way.backwards = pass;
        BMCI_TRY(bmci_stage_propose(&check->stage, &vtable, &way, error));
        for (int32_t i = 0; i < count; i++)
            compare_views(&tests[i], way.backwards);
    }
    return BMC_OK;
}

void bmci_route_test_judge(bmci_route_test *test)
{
    static const char *const regimes[BMCI_REGIMES] = {"few", "many"};
    const bool lone = test->check->registry->moves[test->subject.move].route_count == 1;
    bmci_difference difference;
    for (int32_t regime = 0; regime < BMCI_REGIMES; regime++)
        if (bmci_contrast_differs(test->contrasts[regime], &difference))
            bmci_report_fault(
                &test->subject, BMC_PROPERTY_DENSITY,
                "among %s particles, its draws are %.3g times as frequent as its density says%s%s",
                regimes[regime], difference.ratio, difference.where,
                lone ? "; only with BMC_KIND_ALONE may a density leave out a factor "
                       "that is the same both ways"
                     : "");
    if (test->reversible == 0 && test->fired >= ENOUGH_TRIALS)
        bmci_report_fault(&test->subject, BMC_PROPERTY_WAY_BACK,
                          "no route of its move could propose the inverse of any of its %" PRId64
                          " trials, so all are rejected",
                          test->fired);
}

double bmci_route_test_resolution(const bmci_route_test *test, const bmci_contrast *balance)
{
    if (test->reference.shape_count == 0)
        return bmci_contrast_flow_resolution(balance, test->flow);
    return fmin(bmci_contrast_resolution(test->contrasts[BMCI_FEW]),
                bmci_contrast_resolution(test->contrasts[BMCI_MANY]));
}

void bmci_route_test_conclude(bmci_route_test *test, const bmci_contrast *balance)
{
    const double resolution = bmci_route_test_resolution(test, balance);
    if (test->fired == 0)
        bmci_report_add(&test->subject, BMC_VERDICT_UNCHECKED, BMC_PROPERTY_COVERAGE,
                        "it never fired: all of its %" PRId64 " trials were empty", test->draws);
    else if (test->reversible == 0)
        bmci_report_add(&test->subject, BMC_VERDICT_UNCHECKED, BMC_PROPERTY_WAY_BACK,
                        "it fired only %" PRId64 " times, and never had a way back", test->fired);
    else if (test->reference.shape_count == 0)
        bmci_report_resolution(&test->subject, BMC_PROPERTY_BALANCE,
                               "its trials balance their inverses (its kind or size leaves the "
                               "density itself untested)",
                               resolution);
    else
        bmci_report_resolution(&test->subject, BMC_PROPERTY_DENSITY,
                               "its draws agree with its density", resolution);
}
