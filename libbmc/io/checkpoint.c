/* Saving a checkpoint, and loading one whole or not at all. */
#include "io/checkpoint.h"

#include "io/bundle.h"
#include "stats/series.h"
#include "store/population.h"

static bmc_status save_series(bmci_cursor *out, bmc_sampler *sampler)
{
    return bmc_series_persist(sampler->series, &out->archive, out->error);
}

enum {
    SYSTEM,
    ACTIVITY,
    PARTICLE,
    ORDER,
    PAIRS,
    TERMS,
    CHAIN,
    SERIES,
    CALLERS,
    STATES,
    DRAWS,
    GRID,
    BONDS,
    SUMS,
    TERM_SUMS,
    TUNER,
    SECTIONS
};

static const struct {
    char tag[BMCI_WORD + 1];
    bmci_section_saver *save;
} sections[SECTIONS] = {
    [SYSTEM] = {"SYSTEM", bmci_match_system},
    [ACTIVITY] = {"ACTIVITY", bmci_match_activities},
    [PARTICLE] = {"PARTICLE", bmci_save_particles},
    [ORDER] = {"ORDER", bmci_save_order},
    [PAIRS] = {"PAIRS", bmci_match_pairs},
    [TERMS] = {"TERMS", bmci_match_terms},
    [CHAIN] = {"CHAIN", bmci_save_chain},
    [SERIES] = {"SERIES", save_series},
    [CALLERS] = {"CALLERS", bmci_save_callers},
    [STATES] = {"states1", bmci_match_states},
    [DRAWS] = {"draws1", bmci_match_draws},
    [GRID] = {"grid1", bmci_save_grid},
    [BONDS] = {"bonds1", bmci_save_bonds},
    [SUMS] = {"sums1", bmci_save_sums},
    [TERM_SUMS] = {"terms1", bmci_save_term_sums},
    [TUNER] = {"tuner1", bmci_save_tuner},
};

/* Gives the failure in `cause`, or else `status`. A stop would pass for success. */
static bmc_status conclude(bmc_status status, bmc_error *cause, bmc_error *error)
{
    if (status != BMC_OK)
        bmci_record(cause, BMC_ERROR_CALLBACK, "a callback stopped a checkpoint");
    return bmc_error_set(error, cause->status, cause->message);
}

/* An observer that is still to run at this trial would miss its turn in the resumed run. */
static bmc_status require_last_observer(const bmc_sampler *sampler, bmc_error *error)
{
    for (int32_t i = sampler->observing; i > 0 && i < sampler->observer_count; i++)
        if (bmci_observer_persists(&sampler->observers[i], false))
            return bmci_fail(error, BMC_ERROR_STATE,
                             "an observer that saves a checkpoint has to be added after observer "
                             "'%s', which keeps its state there",
                             sampler->observers[i].name);
    return BMC_OK;
}

static bmc_status write_sections(bmci_cursor *out, bmc_sampler *sampler)
{
    BMCI_TRY(require_last_observer(sampler, out->error));
    BMCI_TRY(bmci_sampler_sync(sampler, out->error));
    bmci_frame_begin(out);
    for (int i = 0; i < SECTIONS && bmci_is_sound(out); i++) {
        const int64_t start = bmci_section_open(out, sections[i].tag);
        BMCI_TRY(sections[i].save(out, sampler));
        bmci_block_close(out, start);
    }
    bmci_frame_end(out);
    return BMC_OK;
}

bmc_status bmci_checkpoint_write(bmc_sampler *sampler, bmc_archive *archive, bmc_error *error)
{
    bmc_error cause = {0};
    bmci_cursor out = {.error = &cause};
    const bmc_status status = write_sections(&out, sampler);
    *archive = out.archive;
    return conclude(status, &cause, error);
}

bmc_status bmc_sampler_save(bmc_sampler *sampler, const char *path, uint32_t flags,
                            bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_TRY(bmci_require_savable(path, flags, error));
    bmc_archive archive;
    bmc_status status = bmci_checkpoint_write(sampler, &archive, error);
    if (status == BMC_OK)
        status = bmci_frame_write(&archive, path, flags, error);
    free(archive.output);
    return status;
}

bmc_status bmc_sampler_save_memory(bmc_sampler *sampler, int64_t capacity, void *bytes,
                                   int64_t *length, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_NOT_NULL(length, error);
    bmc_archive archive;
    bmc_status status = bmci_checkpoint_write(sampler, &archive, error);
    *length = 0;
    if (status == BMC_OK)
        status = bmci_frame_copy(&archive, capacity, bytes, length, error);
    free(archive.output);
    return status;
}

/* A load in progress, with all that it takes to undo it. */
typedef struct bmci_load {
    bmc_sampler *sampler;
    bmc_error *error;
    bmci_cursor in[SECTIONS]; /* with no input where one is absent */
    bmc_series *series;       /* the new one, and in the end the old one */
    bmci_callers_load callers;

    bool is_aside; /* whether what follows holds the old state */
    bmci_population population;
    uint64_t births;
    bmc_action action;
    bmc_rng rng; /* a term's reset may draw from it */
    bmc_bonds *graphs;
    double *activities, *term_sums;
} loader;

static bool has(const loader *load, int section)
{
    return load->in[section].archive.input != NULL;
}

static bmc_status find_sections(loader *load, bmci_cursor *frame)
{
    while (bmci_words_left(frame) && bmci_is_sound(frame)) {
        char tag[BMCI_WORD + 1];
        const bmci_cursor section = bmci_get_section(frame, tag);
        int i = 0;
        while (i < SECTIONS && strcmp(sections[i].tag, tag) != 0)
            i++;
        if (i < SECTIONS && has(load, i))
            return bmci_damaged(frame, "a tag twice");
        if (i < SECTIONS)
            load->in[i] = (bmci_cursor){section.archive, sections[i].tag, load->error};
        else if (strcmp(tag, BMCI_BUNDLE_TAG) == 0)
            bmci_record(load->error, BMC_ERROR_MISMATCH,
                        "the checkpoint holds several chains, and not a single sampler");
        else
            bmci_skip_section(tag, load->error);
    }
    for (int i = 0; i < SECTIONS; i++)
        if (!has(load, i) && !bmci_is_optional(sections[i].tag))
            bmci_record(load->error, BMC_ERROR_CORRUPT,
                        "the checkpoint is corrupt: it has no section %s", sections[i].tag);
    return load->error->status;
}

static bmc_status load_series(loader *load)
{
    bmci_cursor *in = &load->in[SERIES];
    bmc_error cause = {0};
    BMCI_TRY(
        bmc_series_create(bmc_sampler_observable_count(load->sampler), &load->series, load->error));
    if (bmc_series_persist(load->series, &in->archive, &cause) == BMC_ERROR_MEMORY)
        return bmc_error_set(load->error, cause.status, cause.message);
    return cause.status == BMC_OK ? bmci_section_end(in) : bmci_damaged(in, "impossible sums");
}

/* Does all that needs no change to the sampler. */
static bmc_status check(loader *load, uint32_t flags)
{
    bmc_sampler *sampler = load->sampler;
    bmci_cursor activities = load->in[ACTIVITY];
    BMCI_TRY(bmci_sampler_sync(sampler, load->error));
    /* A state's parameters go first: they are what a user has set, and the rest follows
     * from them. */
    if (has(load, STATES)) {
        BMCI_TRY(bmci_match_states(&load->in[STATES], sampler));
        BMCI_TRY(bmci_match_state_parameters(load->in[CALLERS], sampler));
    }
    BMCI_TRY(bmci_match_system(&load->in[SYSTEM], sampler));
    if (!(flags & BMC_LOAD_ACTIVITIES))
        BMCI_TRY(bmci_match_activities(&activities, sampler));
    if (has(load, DRAWS))
        BMCI_TRY(bmci_match_draws(&load->in[DRAWS], sampler));
    BMCI_TRY(bmci_load_chain(load->in[CHAIN], sampler, false));
    BMCI_TRY(bmci_load_tuner(load->in[TUNER], sampler, false));
    BMCI_TRY(load_series(load));
    return bmci_callers_prepare(&load->callers, load->in[CALLERS]);
}

/* Leaves the sampler with no particles, and with graphs and sums that are yet to be built. */
static bmc_status set_aside(loader *load)
{
    bmc_store *store = load->sampler->store;
    bmc_action *action = load->sampler->action;
    const int64_t count = bmci_count_particles(load->in[PARTICLE]);
    BMCI_TRY(load->error->status);
    BMCI_TRY(BMCI_RESIZE(load->graphs, store->bonds_count + 1, load->error));
    BMCI_TRY(BMCI_RESIZE(load->activities, store->species_count, load->error));
    BMCI_TRY(BMCI_RESIZE(load->term_sums, action->term_count + 1, load->error));
    BMCI_TRY(bmci_population_set_aside(store, count, &load->population, load->error));
    load->births = store->births;
    for (int32_t i = 0; i < store->species_count; i++)
        load->activities[i] = store->species[i].activity;
    for (int32_t i = 0; i < store->bonds_count; i++)
        bmci_bonds_set_aside(store->bonds[i], &load->graphs[i]);
    for (int32_t i = 0; i < action->term_count; i++)
        load->term_sums[i] = action->terms[i].running;
    load->rng = *load->sampler->rng;
    load->action = *action;
    action->tallies = NULL;
    action->tally_capacity = 0;
    bmci_store_revise(store);
    return BMC_OK;
}

static bmc_status fill(loader *load)
{
    bmc_sampler *sampler = load->sampler;
    bmc_store *store = sampler->store;
    bmci_cursor *in = load->in;
    BMCI_TRY(bmci_load_activities(&in[ACTIVITY], store));
    BMCI_TRY(bmci_load_particles(&in[PARTICLE], store));
    BMCI_TRY(bmci_load_order(&in[ORDER], store));
    BMCI_TRY(has(load, GRID) ? bmci_load_grid(&in[GRID], store) : BMC_OK);
    for (int32_t i = 0; i < store->bonds_count; i++)
        BMCI_TRY(bmci_bonds_sync(store->bonds[i], load->error));
    BMCI_TRY(bmci_action_rebuild(sampler->action, load->error));
    BMCI_TRY(bmci_match_pairs(&in[PAIRS], sampler));
    BMCI_TRY(has(load, BONDS) ? bmci_load_bonds(&in[BONDS], store) : BMC_OK);
    BMCI_TRY(has(load, SUMS) ? bmci_load_sums(&in[SUMS], sampler->action) : BMC_OK);
    BMCI_TRY(bmci_callers_apply(&load->callers, in[CALLERS]));
    BMCI_TRY(bmci_match_terms(&in[TERMS], sampler));
    return has(load, TERM_SUMS) ? bmci_load_term_sums(&in[TERM_SUMS], sampler->action) : BMC_OK;
}

/* Keeps the new particles, graphs and sums if `status` is BMC_OK, and else the old ones. */
static void settle(loader *load, bmc_status status)
{
    bmc_store *store = load->sampler->store;
    bmc_action *action = load->sampler->action;
    bmci_population_settle(store, &load->population, status);
    /* What is kept is up to date, and whatever else follows the store is not. */
    bmci_store_revise(store);
    action->revision = store->revision;
    store->driver = action;
    for (int32_t i = 0; i < store->bonds_count; i++)
        bmci_bonds_settle(store->bonds[i], &load->graphs[i], status);
    free(status == BMC_OK ? load->action.tallies : action->tallies);
    if (status == BMC_OK)
        return;
    action->tallies = load->action.tallies;
    action->tally_capacity = load->action.tally_capacity;
    action->running = load->action.running;
    store->births = load->births;
    for (int32_t i = 0; i < store->species_count; i++)
        store->species[i].activity = load->activities[i];
}

static void undo_callers(loader *load)
{
    bmc_action *action = load->sampler->action;
    bmc_error second = {0};
    action->terms_stale = bmci_callers_undo(&load->callers, &second) != BMC_OK;
    for (int32_t i = 0; i < action->term_count; i++)
        action->terms[i].running = load->term_sums[i];
    bmc_rng *rng = load->sampler->rng;
    rng->next = load->rng.next;
    rng->block = load->rng.block;
    memcpy(rng->buffer, load->rng.buffer, sizeof rng->buffer);
    if (!action->terms_stale || load->error->status == BMC_OK)
        return;
    const bmc_error first = *load->error;
    bmc_error_clear(load->error);
    bmci_record(load->error, first.status,
                "%.250s; and what was loaded could not be undone: %.200s", first.message,
                second.message);
}

/* Cannot fail. */
static void commit(loader *load)
{
    bmc_sampler *sampler = load->sampler;
    bmci_load_chain(load->in[CHAIN], sampler, true);
    bmci_load_tuner(load->in[TUNER], sampler, true);
    /* A caller may hold on to the sampler's series. */
    const bmc_series old = *sampler->series;
    *sampler->series = *load->series;
    *load->series = old;
}

static bmc_status replace_state(loader *load, int64_t length, const void *bytes, uint32_t flags)
{
    bmci_cursor frame;
    BMCI_TRY(bmci_frame_open(bytes, length, &frame, load->error));
    BMCI_TRY(find_sections(load, &frame));
    BMCI_TRY(check(load, flags));
    BMCI_TRY(set_aside(load));
    load->is_aside = true;
    return fill(load);
}

static bmc_status require_loadable(const bmc_sampler *sampler, uint32_t flags, bmc_error *error)
{
    BMCI_REQUIRE(!(flags & ~BMC_LOAD_ACTIVITIES), error, "%#x are not flags for loading", flags);
    if (sampler->running)
        return bmci_fail(error, BMC_ERROR_STATE,
                         "a sampler's own callbacks cannot load a checkpoint into it");
    return bmci_store_require_idle(sampler->store, error);
}

bmc_status bmci_load_begin(bmc_sampler *sampler, int64_t length, const void *bytes, uint32_t flags,
                           bmci_load **load, bmc_error *error)
{
    *load = NULL;
    BMCI_TRY(require_loadable(sampler, flags, error));
    const loader fresh = {.sampler = sampler, .error = error, .callers = {.sampler = sampler}};
    if (!(*load = bmci_duplicate(&fresh, sizeof fresh)))
        return bmci_out_of_memory(error, "loading a checkpoint");
    sampler->running = true;
    return conclude(replace_state(*load, length, bytes, flags), error, NULL);
}

void bmci_load_end(bmci_load *load)
{
    if (!load)
        return;
    if (load->is_aside) {
        const bmc_status status = load->error->status;
        settle(load, status);
        (status == BMC_OK ? commit : undo_callers)(load);
    }
    load->sampler->running = false;
    bmc_series_destroy(load->series);
    free(load->callers.backup.archive.output);
    free(load->graphs);
    free(load->activities);
    free(load->term_sums);
    free(load);
}

bmc_status bmc_sampler_load_memory(bmc_sampler *sampler, int64_t length, const void *bytes,
                                   uint32_t flags, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_REQUIRE(length == 0 || (length > 0 && bytes), error,
                 "cannot load %" PRId64 " bytes from %p", length, bytes);
    bmc_error cause = {0};
    bmci_load *load = NULL;
    bmci_load_begin(sampler, length, bytes, flags, &load, &cause);
    bmci_load_end(load);
    return bmc_error_set(error, cause.status, cause.message);
}

bmc_status bmc_sampler_load(bmc_sampler *sampler, const char *path, uint32_t flags,
                            bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_NOT_NULL(path, error);
    BMCI_TRY(require_loadable(sampler, flags, error));
    unsigned char *bytes = NULL;
    int64_t length = 0;
    bmc_error cause = {0};
    bmc_status status = bmci_frame_read(path, &bytes, &length, error);
    if (status == BMC_OK && bmc_sampler_load_memory(sampler, length, bytes, flags, &cause))
        status = bmci_fail(error, cause.status, "cannot load '%.150s': %s", path, cause.message);
    free(bytes);
    return status;
}
