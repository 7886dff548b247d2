/* The life of a term. */
#include "action/action.h"

static bmc_status add_term(bmc_action *action, const bmc_term_vtable *own, void *data,
                           bmc_error *error)
{
    BMCI_ENTER(action, error);
    BMCI_REQUIRE(own->total && own->propose, error, "a term needs its total and propose callbacks");
    BMCI_TRY(bmci_store_require_idle(action->store, error));
    BMCI_TRY(BMCI_RESIZE(action->terms, action->term_count + 1, error));
    bmci_term *term = &action->terms[action->term_count];
    *term = (bmci_term){.vtable = *own, .data = data};
    BMCI_TRY(bmci_copy_name(own->name, &term->name, error));
    term->vtable.name = term->name;
    return bmc_action_refresh(action, action->term_count++, error);
}

bmc_status bmc_action_add_term(bmc_action *action, const bmc_term_vtable *vtable, void *data,
                               int32_t *term, bmc_error *error)
{
    bmc_term_vtable own;
    bmc_status status = BMCI_COPY_IN(&own, vtable, error);
    if (status == BMC_OK)
        status = add_term(action, &own, data, error);
    if (status == BMC_OK && term)
        *term = action->term_count - 1;
    return bmci_adopted(status, own.destroy, data);
}

bmc_status bmc_action_refresh(bmc_action *action, int32_t term, bmc_error *error)
{
    BMCI_ENTER(action, error);
    BMCI_REQUIRE(term >= BMC_ALL && term < action->term_count, error,
                 "there is no term %d: the action has %d", term, action->term_count);
    BMCI_TRY(bmci_store_require_idle(action->store, error));
    if (term == BMC_ALL)
        action->terms_stale = true;
    else
        action->some_stale = action->terms[term].stale = true;
    action->store->version++;
    return BMC_OK;
}

static bmc_status blame_term(const bmci_term *term, bmc_status status, bmc_error *error)
{
    return bmci_blame(error, status, term->field ? "field" : "term", term->name);
}

static bmc_status refuse_value(const bmci_term *term, const char *what, double value,
                               bmc_error *error)
{
    return bmci_fail(error, BMC_ERROR_CALLBACK, "%s '%s' gave %s as its %s",
                     term->field ? "field" : "term", term->name, isnan(value) ? "NaN" : "-inf",
                     what);
}

bmc_status bmci_term_total(const bmc_action *action, const bmci_term *term, double *total,
                           bmc_error *error)
{
    double value = NAN;
    const bool was_busy = action->store->busy;
    action->store->busy = true;
    const bmc_status status = term->vtable.total(term->data, action->store, &value, error);
    action->store->busy = was_busy;
    if (status != BMC_OK)
        return blame_term(term, status, error);
    if (!(value > -INFINITY))
        return refuse_value(term, "total", value, error);
    *total = value;
    return BMC_OK;
}

static bmc_status reset_term(bmc_action *action, bmci_term *term, bmc_error *error)
{
    action->store->busy = true;
    const bmc_status status =
        term->vtable.reset ? term->vtable.reset(term->data, action->store, error) : BMC_OK;
    action->store->busy = false;
    if (status != BMC_OK)
        return blame_term(term, status, error);
    BMCI_TRY(bmci_term_total(action, term, &term->running, error));
    term->stale = false;
    return BMC_OK;
}

bmc_status bmci_terms_reset(bmc_action *action, bool all, bmc_error *error)
{
    for (int32_t i = 0; i < action->term_count; i++)
        if (all || action->terms[i].stale)
            BMCI_TRY(reset_term(action, &action->terms[i], error));
    action->terms_stale = action->some_stale = false;
    return BMC_OK;
}

bmc_status bmci_terms_verify(const bmc_action *action, double tolerance, bmc_error *error)
{
    for (int32_t i = 0; i < action->term_count; i++) {
        const bmci_term *term = &action->terms[i];
        double total = 0;
        BMCI_TRY(bmci_term_total(action, term, &total, error));
        if (bmci_has_drifted(term->running, total) &&
            !(fabs(term->running - total) < tolerance * (1 + fabs(total))))
            return bmci_fail(
                error, BMC_ERROR_CHECK,
                "the changes of term '%s' add up to %.12g, but its total is %.12g: "
                "is its propose wrong, or has it changed without bmc_action_refresh()?",
                term->name, term->running, total);
    }
    return BMC_OK;
}

/* A change of -infinity is right only on the way out of a forbidden state. */
static bmc_status check_change(const bmc_action *action, const bmci_term *term, bmc_error *error)
{
    double now = term->running;
    if (term->change == -INFINITY && isnan(now))
        BMCI_TRY(bmci_term_total(action, term, &now, error));
    if (isnan(term->change) || (term->change == -INFINITY && now < INFINITY))
        return refuse_value(term, "change", term->change, error);
    return BMC_OK;
}

bmc_status bmci_terms_propose(bmc_action *action, double *change, bmc_error *error)
{
    const bmc_trial *trial = &action->store->pending.trials[BMCI_NOW];
    while (action->proposed < action->term_count && *change < INFINITY) {
        bmci_term *term = &action->terms[action->proposed];
        term->change = NAN;
        const bmc_status status = term->vtable.propose(term->data, trial, &term->change, error);
        if (status != BMC_OK)
            return blame_term(term, status, error);
        action->proposed++;
        BMCI_TRY(check_change(action, term, error));
        *change = term->change == INFINITY ? term->change : *change + term->change;
    }
    return BMC_OK;
}

bmc_status bmci_terms_settle(bmc_action *action, bool accepted, bmc_error *error)
{
    const bmc_trial *trial = &action->store->pending.trials[BMCI_NOW];
    bmc_status result = BMC_OK;
    for (int32_t i = 0; i < action->proposed; i++) {
        bmci_term *term = &action->terms[i];
        if (accepted)
            term->running =
                term->change > -BMCI_HUGE_ACTION ? term->running + term->change : (double)NAN;
        bmc_status (*settle)(void *, const bmc_trial *, bmc_error *) =
            accepted ? term->vtable.accept : term->vtable.reject;
        bmc_error *first_error = result == BMC_OK ? error : NULL;
        const bmc_status status = settle ? settle(term->data, trial, first_error) : BMC_OK;
        action->terms_stale |= status != BMC_OK && status != BMC_STOP;
        if (status != BMC_OK && result == BMC_OK)
            result = blame_term(term, status, error);
    }
    action->proposed = 0;
    return result;
}
