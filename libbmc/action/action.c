/* Assembling an action, and its totals. */
#include "action/weigh.h"

enum {
    DEFAULT_MAX_NEIGHBOURS = 20000
};

static int64_t pairing_count(const bmc_store *store)
{
    return (int64_t)store->species_count * store->species_count;
}

bmc_status bmc_action_create(bmc_store *store, bmc_action **action, bmc_error *error)
{
    BMCI_ENTER_CREATE(action, error);
    BMCI_NOT_NULL(store, error);
    BMCI_TRY(bmci_store_seal(store, error));
    const bmc_action fresh = {.store = store,
                              .pairings = bmci_calloc(pairing_count(store), sizeof(bmci_pairing)),
                              .max_neighbours = DEFAULT_MAX_NEIGHBOURS,
                              .revision = -1};
    *action = fresh.pairings ? bmci_duplicate(&fresh, sizeof fresh) : NULL;
    if (!*action) {
        free(fresh.pairings);
        return bmci_out_of_memory(error, "an action");
    }
    bmci_retain(&store->references);
    return BMC_OK;
}

static void free_pairings(const bmc_store *store, bmci_pairing *pairings)
{
    for (int64_t i = 0; i < pairing_count(store); i++)
        bmc_potential_destroy(pairings[i].potential);
    free(pairings);
}

void bmc_action_destroy(bmc_action *action)
{
    if (!action || !bmci_release(&action->references))
        return;
    for (int32_t i = 0; i < action->term_count; i++) {
        if (action->terms[i].vtable.destroy)
            action->terms[i].vtable.destroy(action->terms[i].data);
        free(action->terms[i].name);
    }
    free_pairings(action->store, action->pairings);
    bmci_hits_free(&action->old_hits);
    free(action->terms);
    free(action->tallies);
    bmc_store_destroy(action->store);
    free(action);
}

static bmc_status require_fit(const bmc_store *store, const bmc_potential *potential, double tail,
                              bmc_error *error)
{
    const double cutoff = potential->longest_cutoff;
    for (int32_t axis = 0; axis < store->box.dimension; axis++)
        BMCI_REQUIRE(cutoff <= store->box.side[axis] / 2, error,
                     "the cutoff %g of potential '%s' is above half the box's side %g", cutoff,
                     potential->name, store->box.side[axis]);
    BMCI_REQUIRE(isfinite(tail), error,
                 "the tail of potential '%s' does not converge in %d dimensions: it gives %g",
                 potential->name, store->box.dimension, tail);
    return BMC_OK;
}

/* Makes `fresh` from `old` with a potential more, or none. */
static bmc_status extend_pairing(const bmci_pairing *old, bmc_potential *more, double tail,
                                 bmci_pairing *fresh, bmc_error *error)
{
    bmc_potential *potential = more ? more : old->potential;
    if (more && old->potential)
        BMCI_TRY(bmc_potential_create_sum(2, (bmc_potential *[]){old->potential, more}, &potential,
                                          error));
    else if (potential)
        bmci_retain(&potential->references);
    if (potential)
        *fresh = (bmci_pairing){potential->vtable.radial,
                                potential->data,
                                potential->vtable.cutoff * potential->vtable.cutoff,
                                old->tail + (more ? tail : 0),
                                potential,
                                old->named_in_this_order};
    return BMC_OK;
}

static bool names_species(int32_t pattern, int32_t species)
{
    return pattern == BMC_ALL || pattern == species;
}

static bmc_status extend_pairings(bmc_action *action, const int32_t *between,
                                  bmc_potential *potential, double tail, bmci_pairing *fresh,
                                  bmc_error *error)
{
    bmc_store *store = action->store;
    const int32_t count = store->species_count;
    for (int32_t a = 0; a < count; a++)
        for (int32_t b = 0; b < count; b++) {
            const bool named = (names_species(between[0], a) && names_species(between[1], b)) ||
                               (names_species(between[0], b) && names_species(between[1], a));
            BMCI_TRY(extend_pairing(&action->pairings[a * count + b], named ? potential : NULL,
                                    tail / store->box.volume, &fresh[a * count + b], error));
            if (named)
                BMCI_TRY(bmci_store_extend_reach(store, a, b, potential->vtable.cutoff, error));
        }
    return BMC_OK;
}

bmc_status bmc_action_add_potential(bmc_action *action, int32_t first, int32_t second,
                                    bmc_potential *potential, bmc_error *error)
{
    BMCI_ENTER(action, error);
    BMCI_NOT_NULL(potential, error);
    bmc_store *store = action->store;
    const int32_t between[2] = {first, second};
    for (int end = 0; end < 2; end++)
        if (between[end] != BMC_ALL)
            BMCI_TRY(bmci_store_require_species(store, between[end], error));
    BMCI_TRY(bmci_store_require_idle(store, error));
    const bool unlike = first != second && first != BMC_ALL && second != BMC_ALL;
    BMCI_REQUIRE(!unlike || !bmci_pairings(action, second)[first].named_in_this_order, error,
                 "species %d and %d have a potential already, which acts both ways; to add another "
                 "to it, name them in that order",
                 second, first);
    const double tail = bmc_potential_tail(potential, store->box.dimension);
    BMCI_TRY(require_fit(store, potential, tail, error));
    bmci_pairing *fresh = bmci_calloc(pairing_count(store), sizeof *fresh);
    if (!fresh)
        return bmci_out_of_memory(error, "an action");
    const bmc_status status = extend_pairings(action, between, potential, tail, fresh, error);
    free_pairings(store, status == BMC_OK ? action->pairings : fresh);
    if (status == BMC_OK) {
        action->pairings = fresh;
        action->has_tail |= tail != 0;
        if (unlike)
            fresh[first * store->species_count + second].named_in_this_order = true;
    }
    return status;
}

bmc_status bmc_action_set_max_neighbours(bmc_action *action, int64_t count, bmc_error *error)
{
    BMCI_ENTER(action, error);
    BMCI_REQUIRE(count >= 1, error, "the cap on neighbours must be positive, not %" PRId64, count);
    action->max_neighbours = count;
    return BMC_OK;
}

static double sum_tails(const bmc_action *action)
{
    const bmc_store *store = action->store;
    double sum = 0;
    for (int32_t a = 0; a < store->species_count; a++)
        for (int32_t b = 0; b < store->species_count; b++)
            sum += bmci_pairings(action, a)[b].tail / 2 * (double)bmc_store_count(store, a) *
                   (double)bmc_store_count(store, b);
    return sum;
}

bmc_status bmci_action_rebuild(bmc_action *action, bmc_error *error)
{
    bmc_store *store = action->store;
    action->revision = -1;
    action->terms_stale = true;
    BMCI_TRY(bmci_population_extend(store, &action->tallies, &action->tally_capacity,
                                    sizeof(bmci_tally), error));
    if (action->tallies)
        memset(action->tallies, 0, action->tally_capacity * sizeof(bmci_tally));
    BMCI_TRY(bmci_action_sum_pairs(action, action->tallies, &action->running, error));
    action->running += sum_tails(action);
    action->revision = store->revision;
    store->driver = action;
    return BMC_OK;
}

bmc_status bmci_action_sync(bmc_action *action, bmc_error *error)
{
    if (action->revision != action->store->revision || action->store->driver != action)
        BMCI_TRY(bmci_action_rebuild(action, error));
    if (action->terms_stale || action->some_stale)
        return bmci_terms_reset(action, action->terms_stale, error);
    return BMC_OK;
}

bmc_status bmci_action_running(bmc_action *action, bool keep, double *total, bmc_error *error)
{
    *total = action->running;
    if (isnan(*total)) {
        BMCI_TRY(bmci_action_sum_pairs(action, NULL, total, error));
        *total += sum_tails(action);
        action->running = keep ? *total : action->running;
    }
    for (int32_t i = 0; i < action->term_count; i++) {
        bmci_term *term = &action->terms[i];
        double value = term->running;
        if (isnan(value))
            BMCI_TRY(bmci_term_total(action, term, &value, error));
        term->running = keep ? value : term->running;
        *total += value;
    }
    return BMC_OK;
}

bmc_status bmc_action_compute(bmc_action *action, bmc_action_sum *sum, bmc_error *error)
{
    BMCI_ENTER(action, error);
    bmc_action_sum whole = {.tail = sum_tails(action)};
    BMCI_TRY(bmci_action_sum_pairs(action, NULL, &whole.pair, error));
    for (int32_t i = 0; i < action->term_count; i++) {
        double total = 0;
        BMCI_TRY(bmci_term_total(action, &action->terms[i], &total, error));
        whole.terms += total;
    }
    whole.total = whole.pair + whole.tail + whole.terms;
    return BMCI_COPY_OUT(sum, &whole, error);
}

static bmc_status verify_pairs(bmc_action *action, bmci_tally *fresh, bmc_error *error)
{
    double sum = 0;
    BMCI_TRY(bmci_action_sum_pairs(action, fresh, &sum, error));
    sum += sum_tails(action);
    if (bmci_has_drifted(action->running, sum))
        return bmci_fail(error, BMC_ERROR_CHECK,
                         "the running pair action is %.12g, but a fresh sum gives %.12g: is each "
                         "potential symmetric, and free of state?",
                         action->running, sum);
    for (int64_t slot = 0; slot < action->store->population.used; slot++) {
        const bmci_tally *kept = &action->tallies[slot];
        if (kept->count != fresh[slot].count || kept->slots != fresh[slot].slots ||
            bmci_has_drifted(kept->action, fresh[slot].action))
            return bmci_fail(error, BMC_ERROR_CHECK,
                             "the particle in slot %" PRId64 " has a running pair action of %.12g "
                             "with %d others, but a fresh sum gives %.12g with %d",
                             slot, kept->action, kept->count, fresh[slot].action,
                             fresh[slot].count);
    }
    return BMC_OK;
}

bmc_status bmci_action_verify(bmc_action *action, bmc_error *error)
{
    bmci_tally *fresh = bmci_calloc(action->store->population.used + 1, sizeof *fresh);
    if (!fresh)
        return bmci_out_of_memory(error, "a check of the action");
    const bmc_status status = verify_pairs(action, fresh, error);
    free(fresh);
    BMCI_TRY(status);
    return bmci_terms_verify(action, 0, error);
}

bmc_status bmci_action_probe(bmc_action *action, const bmc_particle *particle, double *value,
                             bmc_error *error)
{
    *value = 0;
    BMCI_TRY(bmci_search_store(action->store, particle, BMCI_NONE, &action->old_hits, error));
    BMCI_TRY(bmci_action_evaluate(action, &action->old_hits, 0, value, error));
    for (int32_t i = 0; i < action->term_count; i++) {
        const bmci_term *term = &action->terms[i];
        const bmc_status status =
            term->field ? bmci_field_add(term->field, term->field_data, particle, value, error)
                        : BMC_OK;
        if (status != BMC_OK)
            return bmci_blame(error, status, "field", term->name);
    }
    return BMC_OK;
}
