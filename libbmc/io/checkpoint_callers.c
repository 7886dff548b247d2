/* What `persist` callbacks keep in a checkpoint: a block for each state, route, observer and term,
 * and one for the generator. That comes last, since a term's reset may draw from it. */
#include "io/checkpoint.h"

typedef struct {
    const char *role, *name;
    bmc_status (*persist)(void *data, bmc_archive *archive, bmc_error *error); /* or NULL */
    void *data;
} caller;

/* One pass over the callers. */
typedef struct pass {
    bmc_status (*visit)(struct pass *pass, const caller *who);
    bmc_sampler *sampler;
    bmci_cursor *in, *out; /* either may be NULL */
    int32_t visited, limit;
    bool reset_terms, reached_terms;
} pass;

static bmc_status visit(pass *walk, caller who)
{
    if (walk->visited == walk->limit)
        return BMC_OK;
    walk->visited++;
    walk->sampler->store->busy = true;
    const bmc_status status = walk->visit(walk, &who);
    walk->sampler->store->busy = false;
    return status;
}

static bmc_status visit_observers(pass *walk, bool states)
{
    for (int32_t i = 0; i < walk->sampler->observer_count; i++) {
        const bmci_observer *observer = &walk->sampler->observers[i];
        if (bmci_observer_persists(observer, states))
            BMCI_TRY(visit(walk, (caller){states ? "state" : "observer", observer->name,
                                          observer->vtable.persist, observer->data}));
    }
    return BMC_OK;
}

static bmc_status visit_all(pass *walk)
{
    const bmc_sampler *sampler = walk->sampler;
    BMCI_TRY(visit_observers(walk, true));
    for (int32_t i = 0; i < sampler->registry->move_count; i++)
        for (int32_t j = 0; j < sampler->registry->moves[i].route_count; j++) {
            const bmci_route *route = &sampler->registry->moves[i].routes[j];
            BMCI_TRY(
                visit(walk, (caller){"route", route->name, route->vtable.persist, route->data}));
        }
    BMCI_TRY(visit_observers(walk, false));
    walk->reached_terms = true;
    if (walk->reset_terms)
        BMCI_TRY(bmci_terms_reset(sampler->action, true, walk->in->error));
    for (int32_t i = 0; i < sampler->action->term_count; i++) {
        const bmci_term *term = &sampler->action->terms[i];
        BMCI_TRY(visit(walk, (caller){"term", term->name, term->vtable.persist, term->data}));
    }
    return visit(walk,
                 (caller){"generator", "host", sampler->rng->custom.persist, sampler->rng->data});
}

/* A callback that drops a failure of the archive has failed all the same. */
static bmc_status call(const caller *who, bmc_archive *archive, bmc_error *error)
{
    const bmc_status status = who->persist ? who->persist(who->data, archive, error) : BMC_OK;
    if (status != BMC_OK || error->status != BMC_OK)
        return bmci_blame(error, status, who->role, who->name);
    return BMC_OK;
}

static bmc_status save_one(pass *walk, const caller *who)
{
    bmci_cursor *out = walk->out;
    bmci_cursor saved = walk->in ? bmci_get_block(walk->in) : (bmci_cursor){0};
    const int64_t start = bmci_block_open(out);
    BMCI_TRY(out->error->status);
    out->archive.expected = walk->in ? &saved.archive : NULL;
    const bmc_status status = call(who, &out->archive, out->error);
    out->archive.expected = NULL;
    bmci_block_close(out, start);
    return status;
}

static bmc_status load_one(pass *walk, const caller *who)
{
    bmci_cursor block = bmci_get_block(walk->in);
    BMCI_TRY(block.error->status);
    BMCI_TRY(call(who, &block.archive, block.error));
    if (bmci_words_left(&block))
        return bmci_fail(block.error, BMC_ERROR_MISMATCH,
                         "%s '%s' saved %" PRId64 " more values than it loads", who->role,
                         who->name, bmci_words_left(&block));
    return BMC_OK;
}

bmc_status bmci_save_callers(bmci_cursor *out, bmc_sampler *sampler)
{
    return visit_all(&(pass){.visit = save_one, .sampler = sampler, .out = out, .limit = -1});
}

bmc_status bmci_match_state_parameters(bmci_cursor in, bmc_sampler *sampler)
{
    bmci_cursor out = {.error = in.error};
    const bmc_status status = visit_observers(
        &(pass){.visit = save_one, .sampler = sampler, .in = &in, .out = &out, .limit = -1}, true);
    free(out.archive.output);
    return status;
}

bmc_status bmci_callers_prepare(bmci_callers_load *load, bmci_cursor in)
{
    load->backup = (bmci_cursor){.tag = in.tag, .error = in.error};
    BMCI_TRY(visit_all(&(pass){.visit = save_one,
                               .sampler = load->sampler,
                               .in = &in,
                               .out = &load->backup,
                               .limit = -1}));
    return bmci_section_end(&in);
}

bmc_status bmci_callers_apply(bmci_callers_load *load, bmci_cursor in)
{
    pass walk = {
        .visit = load_one, .sampler = load->sampler, .in = &in, .limit = -1, .reset_terms = true};
    const bmc_status status = visit_all(&walk);
    load->terms_reset = walk.reached_terms;
    /* A reset has touched every term, and perhaps the generator. */
    load->touched = walk.reached_terms ? -1 : walk.visited;
    return status;
}

bmc_status bmci_callers_undo(bmci_callers_load *load, bmc_error *error)
{
    const bmc_archive *saved = &load->backup.archive;
    bmci_cursor in = {{.input = saved->output, .end = saved->position}, load->backup.tag, error};
    return visit_all(&(pass){.visit = load_one,
                             .sampler = load->sampler,
                             .in = &in,
                             .limit = load->touched,
                             .reset_terms = load->terms_reset});
}
