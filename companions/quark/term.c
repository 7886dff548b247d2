#include "term.h"

#include "spectrum.h"

enum {
    AUDIT_EVERY = 64, /* trials between checks, where not all are checked */
    /* Accepted trials per particle between rebuilds, each of which costs about one per particle. */
    LIFETIME = 200
};

/* Rounding cannot come near this, so the overlaps must have changed. */
static const double IMPOSSIBLE_DRIFT = 1e-6;

/* Frees the spectrum, and gives its action if `status` says that it was found. */
static bmc_status action_of(const bmc_quark *quark, bmc_status status, bmci_spectrum *spectrum,
                            double *action)
{
    *action = 0;
    for (int32_t i = 0; status == BMC_OK && i < quark->mass_count; i++)
        *action -= quark->inverses[i].flavours *
                   bmci_spectrum_log_determinant(spectrum, quark->inverses[i].mass);
    free(spectrum->values);
    return status;
}

bmc_status bmci_quark_total(void *data, const bmc_store *store, double *total, bmc_error *error)
{
    const bmc_quark *quark = data;
    bmci_spectrum spectrum = {0};
    const bmc_status status = bmci_spectrum_of_store(&quark->overlap, store, &spectrum, error);
    return action_of(quark, status, &spectrum, total);
}

static bmc_status action_of_table(const bmc_quark *quark, double *action, bmc_error *error)
{
    bmci_spectrum spectrum = {0};
    const bmc_status status = bmci_spectrum_of_table(&quark->table, &spectrum, error);
    return action_of(quark, status, &spectrum, action);
}

/* Trials, step by step */

static bmc_status open_trial(bmc_quark *quark, int64_t steps, bool audit, bmc_error *error)
{
    quark->step_count = 0;
    quark->change = 0;
    quark->afresh = false;
    if (steps > quark->step_room) {
        bmci_place *larger = bmci_quark_allocate(2 * steps, sizeof *larger);
        if (!larger)
            return bmci_out_of_memory(error, "the steps of a trial");
        free(quark->steps);
        quark->steps = larger;
        quark->step_room = 2 * steps;
    }
    for (int32_t i = 0; i < quark->mass_count; i++)
        BMCI_TRY(bmci_inverse_open(&quark->inverses[i], steps, audit, error));
    return BMC_OK;
}

/* Hides a particle that is shown, or shows the one that has just entered the table. */
static void take_step(bmc_quark *quark, bmci_place place, bool final)
{
    const bool leaves = is_shown(&quark->table, place);
    for (int32_t i = 0; i < quark->mass_count; i++) {
        bmci_inverse *inverse = &quark->inverses[i];
        quark->change -=
            inverse->flavours * log(leaves ? bmci_inverse_remove(inverse, place)
                                           : bmci_inverse_insert(inverse, place, final));
    }
    bmci_table_flip(&quark->table, place);
    quark->steps[quark->step_count++] = place;
}

static bmc_status insert(bmc_quark *quark, int32_t side, const bmc_particle *particle, bool final,
                         bmc_error *error)
{
    const bmci_place place = bmci_table_find(&quark->table, side, NO_SLOT);
    BMCI_TRY(bmci_table_enter(&quark->table, place, particle, error));
    take_step(quark, place, final);
    return BMC_OK;
}

/* Newcomers take the first free place, so holes gather at the end, where they can be cut off. */
static void trim(bmc_quark *quark)
{
    for (int32_t side = 0; side < SIDES; side++) {
        const int64_t span = bmci_table_least_span(&quark->table, side);
        for (int32_t i = 0; span < quark->table.span[side] && i < quark->mass_count; i++)
            bmci_inverse_trim(&quark->inverses[i], (bmci_place){side, span});
        quark->table.span[side] = span;
    }
}

static void close_trial(bmc_quark *quark, bool accepted)
{
    for (int64_t step = 0; step < quark->step_count; step++) {
        if (!accepted)
            bmci_table_flip(&quark->table, quark->steps[step]);
        bmci_table_sweep(&quark->table, quark->steps[step]);
    }
    for (int32_t i = 0; accepted && i < quark->mass_count; i++)
        bmci_inverse_accept(&quark->inverses[i]);
    if (accepted)
        quark->info.action += quark->change;
    quark->step_count = 0;
}

/* Rebuilding */

bmc_status bmci_quark_clear(bmc_quark *quark, const int64_t *room, bmc_error *error)
{
    quark->ready = false;
    quark->step_count = 0;
    bmci_table_free(&quark->table);
    BMCI_TRY(bmci_table_create(&quark->table, &quark->overlap, quark->store, room, error));
    for (int32_t i = 0; i < quark->mass_count; i++)
        BMCI_TRY(bmci_inverse_clear(&quark->inverses[i], &quark->table, error));
    return BMC_OK;
}

/* Inserts the store's particles one by one, and leaves room for `extra` more on each side. */
static bmc_status build(bmc_quark *quark, const int64_t *extra, bmc_error *error)
{
    int64_t counts[SIDES];
    quark->ready = false;
    BMCI_TRY(bmci_table_census(&quark->overlap, quark->store, counts, error));
    const int64_t room[] = {room_for(counts[0] + extra[0]), room_for(counts[1] + extra[1])};
    BMCI_TRY(bmci_quark_clear(quark, room, error));
    quark->info.action = 0;
    quark->info.rebuilds++;
    for (int64_t index = 0; index < BMCI_MAX(counts[0], counts[1]); index++)
        for (int32_t side = 0; side < SIDES; side++) {
            if (index >= counts[side])
                continue;
            const bmc_particle *particle =
                bmc_store_particle(quark->store, quark->overlap.species[side], index);
            BMCI_TRY(open_trial(quark, 1, false, error));
            BMCI_TRY(insert(quark, side, particle, false, error));
            close_trial(quark, true);
        }
    quark->exact = isfinite(quark->info.action);
    if (!quark->exact)
        BMCI_TRY(action_of_table(quark, &quark->info.action, error));
    quark->age = 0;
    quark->ready = true;
    return BMC_OK;
}

bmc_status bmci_quark_reset(void *data, const bmc_store *store, bmc_error *error)
{
    bmc_quark *quark = data;
    quark->store = store;
    return build(quark, (const int64_t[SIDES]){0}, error);
}

static bool is_rebuild_due(const bmc_quark *quark, const int64_t *insertions)
{
    const bmci_table *table = &quark->table;
    const int64_t count = table->count[INSTANTONS] + table->count[ANTI_INSTANTONS];
    bool due = !quark->ready || quark->age >= LIFETIME * (count + GRAIN);
    for (int32_t side = 0; side < SIDES; side++) {
        const int64_t needed = table->count[side] + insertions[side];
        due |= needed > table->capacity[side] || table->span[side] > room_for(needed) + GRAIN;
    }
    /* A new G may be no better a guide, so the old one serves until it has paid for itself. */
    for (int32_t i = 0; i < quark->mass_count; i++)
        due |= quark->inverses[i].worn && quark->age > count;
    return due;
}

/* Builds the running state anew, and holds the running value against the new one. */
static bmc_status rebuild(bmc_quark *quark, const int64_t *insertions, bmc_error *error)
{
    const bool comparable = quark->ready, was_exact = quark->exact;
    const double running = quark->info.action;
    BMCI_TRY(build(quark, insertions, error));
    if (!comparable)
        return BMC_OK;
    const double fresh = quark->info.action, drift = fabs(running - fresh) / fmax(1, fabs(fresh));
    quark->info.drift = fmax(quark->info.drift, drift);
    if (drift > IMPOSSIBLE_DRIFT && was_exact && quark->exact)
        return bmci_fail(error, BMC_ERROR_CHECK,
                         "the running action is %.12g, but a fresh one is %.12g: overlap '%s' has "
                         "changed without bmc_action_refresh(), or depends on more than its pair",
                         running, fresh, quark->overlap.vtable.name);
    return BMC_OK;
}

/* The sampler's trials */

/* All removals come first, and a change is a removal and an insertion. */
static bmc_status take_steps(bmc_quark *quark, const bmc_trial *trial, int64_t steps,
                             bmc_error *error)
{
    const int32_t edits = bmc_trial_count(trial);
    for (int32_t edit = 0; edit < edits; edit++) {
        const bmc_particle *before = bmc_trial_before(trial, edit);
        const int32_t side = side_of(&quark->overlap, before);
        if (side < 0)
            continue;
        const bmci_place place = bmci_table_find(&quark->table, side, before->slot);
        if (place.index < 0)
            return bmci_fail(error, BMC_ERROR_STATE,
                             "the determinant was never told of the particle in slot %d",
                             before->slot);
        take_step(quark, place, false);
    }
    for (int32_t edit = 0; edit < edits; edit++) {
        const bmc_particle *after = bmc_trial_after(trial, edit);
        const int32_t side = side_of(&quark->overlap, after);
        if (side >= 0)
            BMCI_TRY(insert(quark, side, after, quark->step_count + 1 == steps, error));
    }
    return BMC_OK;
}

/* The last resort, for overlaps so large that G is no guide. */
static bmc_status weigh_afresh(bmc_quark *quark, bmc_error *error)
{
    double before = 0, after = 0;
    BMCI_TRY(bmci_quark_total(quark, quark->store, &before, error));
    BMCI_TRY(action_of_table(quark, &after, error));
    quark->change = after - before;
    quark->afresh = true;
    quark->info.afresh++;
    return BMC_OK;
}

static bmc_status weigh(bmc_quark *quark, const bmc_trial *trial, int64_t steps, bmc_error *error)
{
    BMCI_TRY(open_trial(quark, steps, quark->info.trials % AUDIT_EVERY == 0, error));
    BMCI_TRY(take_steps(quark, trial, steps, error));
    const int64_t count = quark->table.count[INSTANTONS] + quark->table.count[ANTI_INSTANTONS];
    if (count > MAX_PARTICLES)
        return bmci_fail(error, BMC_ERROR_LIMIT,
                         "the determinant takes up to %d particles, and a trial leads to %" PRId64,
                         MAX_PARTICLES, count);
    bool checked = false;
    for (int32_t i = 0; i < quark->mass_count; i++)
        checked |= quark->inverses[i].checking;
    quark->info.trials++;
    quark->info.checked += checked;
    return isfinite(quark->change) ? BMC_OK : weigh_afresh(quark, error);
}

bmc_status bmci_quark_propose(void *data, const bmc_trial *trial, double *change, bmc_error *error)
{
    bmc_quark *quark = data;
    int64_t insertions[SIDES] = {0}, steps = 0;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++) {
        const int32_t side = side_of(&quark->overlap, bmc_trial_after(trial, edit));
        if (side >= 0)
            insertions[side]++;
        steps += (side >= 0) + (side_of(&quark->overlap, bmc_trial_before(trial, edit)) >= 0);
    }
    *change = 0;
    if (steps == 0)
        return BMC_OK;
    if (is_rebuild_due(quark, insertions))
        BMCI_TRY(rebuild(quark, insertions, error));
    const bmc_status status = weigh(quark, trial, steps, error);
    if (status == BMC_OK)
        *change = quark->change;
    else
        close_trial(quark, false);
    return status;
}

bmc_status bmci_quark_accept(void *data, const bmc_trial *trial, bmc_error *error)
{
    (void)trial, (void)error;
    bmc_quark *quark = data;
    if (quark->step_count == 0)
        return BMC_OK;
    close_trial(quark, true);
    quark->age++;
    /* All inverses take the same steps, so they empty their lists together. */
    if (quark->inverses[0].kept == 0)
        trim(quark);
    if (quark->afresh)
        quark->ready = false;
    return BMC_OK;
}

bmc_status bmci_quark_reject(void *data, const bmc_trial *trial, bmc_error *error)
{
    (void)trial, (void)error;
    close_trial(data, false);
    return BMC_OK;
}
