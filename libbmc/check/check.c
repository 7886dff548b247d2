/* The order of the tests, and how the caller's state is kept through them. */
#include "check/check.h"

#include "core/archive.h"

/* The chance of any false alarm in a run. It is shared equally among the statistical tests. */
static const double RISK = 1e-3;

/* So that the checker's numbers are unrelated to those of a caller's chain with the same seed. */
static const uint64_t STREAM = UINT64_C(0x636865636b6572);

static bmc_status create_state(const bmc_store *store, int64_t count, bmci_state *state,
                               bmc_error *error)
{
    state->count = count;
    BMCI_TRY(BMCI_RESIZE(state->species, count, error));
    BMCI_TRY(BMCI_RESIZE(state->positions, count * store->box.dimension, error));
    return BMCI_RESIZE(state->attributes, count * store->attribute_width, error);
}

static void free_state(bmci_state *state)
{
    free(state->species);
    free(state->positions);
    free(state->attributes);
}

static bmc_status prepare(bmci_check *check, uint64_t seed, bmc_error *error)
{
    const bmc_store *store = check->store;
    const bmc_registry *registry = check->registry;
    const int64_t count = bmc_store_count(store, BMC_ALL);
    const int32_t of_moves = registry ? registry->move_count + 2 * registry->route_count : 0;
    check->risk =
        RISK / BMCI_MAX(1, bmci_check_count_priors(store) + store->bonds_count + of_moves);
    BMCI_TRY(bmci_report_create(&check->report, error));
    BMCI_TRY(bmc_rng_create(seed, STREAM, &check->rng, error));
    BMCI_TRY(create_state(store, BMCI_MAX_CROWD, &check->drawn, error));
    for (int64_t i = 0; i < BMCI_MAX_CROWD; i++)
        check->particles[i] =
            (bmc_particle){.attributes = store->attribute_width
                                             ? check->drawn.attributes + i * store->attribute_width
                                             : NULL,
                           .id = (bmc_id)i + 1};
    if (count > BMCI_MAX_OWN_STATE) {
        bmci_subject moves = bmci_report_subject(check->report, BMC_SUBJECT_REGISTRY, "the moves");
        if (registry)
            bmci_report_add(&moves, BMC_VERDICT_NOTE, BMC_PROPERTY_COVERAGE,
                            "they are not tried among the store's own %" PRId64
                            " particles, which are more than %d",
                            count, BMCI_MAX_OWN_STATE);
        return BMC_OK;
    }
    bmci_state *own = &check->own;
    BMCI_TRY(create_state(store, count, own, error));
    return bmc_store_get_particles(store, count, own->species, own->positions, own->attributes,
                                   NULL, error);
}

static bmc_status reset_terms(const bmci_check *check, bmc_error *error)
{
    for (int32_t i = 0; check->action && i < check->action->term_count; i++) {
        const bmci_term *term = &check->action->terms[i];
        const bmc_status status =
            term->vtable.reset ? term->vtable.reset(term->data, check->store, error) : BMC_OK;
        if (status != BMC_OK)
            return bmci_blame(error, status, "term", term->name);
    }
    return BMC_OK;
}

/* Saves or loads the state of all terms and routes. */
static bmc_status persist(const bmci_check *check, bmc_archive *archive, bmc_error *error)
{
    for (int32_t i = 0; check->action && i < check->action->term_count; i++) {
        const bmci_term *term = &check->action->terms[i];
        const bmc_status status =
            term->vtable.persist ? term->vtable.persist(term->data, archive, error) : BMC_OK;
        if (status != BMC_OK)
            return bmci_blame(error, status, "term", term->name);
    }
    for (int32_t i = 0; check->registry && i < check->registry->move_count; i++)
        for (int32_t k = 0; k < check->registry->moves[i].route_count; k++) {
            const bmci_route *route = &check->registry->moves[i].routes[k];
            const bmc_status status =
                route->vtable.persist ? route->vtable.persist(route->data, archive, error) : BMC_OK;
            if (status != BMC_OK)
                return bmci_blame(error, status, "route", route->name);
        }
    return BMC_OK;
}

static bmc_status save(const bmci_check *check, bmc_archive *archive, bmc_error *error)
{
    const bmc_action *action = check->action;
    const bool current = action && !action->terms_stale && !action->some_stale &&
                         check->store->driver == action &&
                         action->revision == check->store->revision;
    check->store->busy = true;
    bmc_status status = current ? BMC_OK : reset_terms(check, error);
    if (status == BMC_OK)
        status = persist(check, archive, error);
    check->store->busy = false;
    return status;
}

static bmc_status restore(const bmci_check *check, const bmc_archive *saved, bmc_error *error)
{
    bmc_archive archive = {.input = saved->output ? saved->output : (const unsigned char *)"",
                           .end = saved->position};
    check->store->busy = true;
    bmc_status status = reset_terms(check, error);
    if (status == BMC_OK)
        status = persist(check, &archive, error);
    check->store->busy = false;
    if (status != BMC_OK && check->action)
        bmc_action_refresh(check->action, BMC_ALL, NULL);
    return status;
}

static bmc_status skip_rest(const bmci_check *check, const char *cause)
{
    bmci_subject rest = bmci_report_subject(check->report, BMC_SUBJECT_REGISTRY, "the rest");
    bmci_report_add(&rest, BMC_VERDICT_UNCHECKED, BMC_PROPERTY_COVERAGE,
                    "the later tests draw their states with the %s, which has to be mended first",
                    cause);
    return BMC_OK;
}

/* Each test relies only on what those before it have passed, so that no fault is passed on. */
static bmc_status run_tests(bmci_check *check, bmc_error *error)
{
    BMCI_TRY(bmci_check_priors(check, error));
    if (!check->priors_sound)
        return skip_rest(check, "prior");
    BMCI_TRY(bmci_check_regions(check, error));
    BMCI_TRY(bmci_check_potentials(check, error));
    if (!check->regions_sound)
        return skip_rest(check, "region");
    if (check->registry && check->registry->move_count > 0)
        BMCI_TRY(bmci_check_moves(check, error));
    return check->action && check->action->term_count > 0 ? bmci_check_terms(check, error) : BMC_OK;
}

static bmc_status run_on_stage(bmci_check *check, bmc_error *error)
{
    bmc_archive saved = {0};
    bmc_status status = save(check, &saved, error);
    if (status == BMC_OK)
        status = bmci_stage_open(check->store, &check->stage, error);
    if (status == BMC_OK) {
        status = run_tests(check, error);
        bmci_stage_close(&check->stage);
        const bmc_status restored = restore(check, &saved, status == BMC_OK ? error : NULL);
        status = status == BMC_OK ? restored : status;
    }
    free(saved.output);
    return status;
}

bmc_status bmc_check(bmc_action *action, bmc_registry *registry, const bmc_check_options *options,
                     bmc_report **report, bmc_error *error)
{
    BMCI_ENTER_CREATE(report, error);
    BMCI_REQUIRE(action || registry, error, "%s: action and registry are both NULL", __func__);
    BMCI_REQUIRE(!action || !registry || action->store == registry->store, error,
                 "the action and the registry belong to different stores");
    bmc_check_options own = {0};
    if (options)
        BMCI_TRY(BMCI_COPY_IN(&own, options, error));
    BMCI_REQUIRE(own.effort == 0 || (own.effort >= 0.01 && own.effort <= 1e4), error,
                 "a check's effort must be from 0.01 to 1e4, not %g", own.effort);
    bmci_check check = {.store = action ? action->store : registry->store,
                        .action = action,
                        .registry = registry,
                        .effort = own.effort > 0 ? own.effort : 1};
    BMCI_TRY(bmci_store_require_idle(check.store, error));
    bmc_status status = prepare(&check, own.seed, error);
    if (status == BMC_OK)
        status = run_on_stage(&check, error);
    if (status == BMC_OK)
        status = bmci_report_finish(check.report, error);
    if (status == BMC_OK)
        *report = check.report;
    else
        bmc_report_destroy(check.report);
    bmc_rng_destroy(check.rng);
    free_state(&check.own);
    free_state(&check.drawn);
    return status;
}
