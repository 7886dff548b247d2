/* What routes and terms do with a trial. */
#include "store/population.h"

static double *draft_attributes(const bmc_store *store, bmc_particle *draft)
{
    return store->attribute_width ? (double *)(draft + 1) : NULL;
}

static bmc_particle *create_draft(const bmc_store *store)
{
    bmc_particle *draft = bmci_calloc(1, sizeof *draft + store->attribute_width * sizeof(double));
    if (draft)
        draft->attributes = draft_attributes(store, draft);
    return draft;
}

bmc_status bmci_trial_create(bmc_store *store, bmc_error *error)
{
    bmci_pending *pending = &store->pending;
    free(pending->spare);
    pending->spare = create_draft(store);
    return pending->spare ? BMC_OK : bmci_out_of_memory(error, "a trial");
}

void bmci_trial_free(bmci_pending *pending)
{
    for (int64_t edit = 0; edit < pending->capacity; edit++)
        free(pending->edits[edit].draft);
    free(pending->edits);
    free(pending->spare);
    bmci_hits_free(&pending->hits);
}

static BMCI_NOINLINE bmc_status grow_edits(bmc_store *store, bmc_error *error)
{
    bmci_pending *pending = &store->pending;
    const int64_t capacity = 2 * pending->capacity + 2;
    BMCI_TRY(BMCI_RESIZE(pending->edits, capacity, error));
    for (; pending->capacity < capacity; pending->capacity++)
        if (!(pending->edits[pending->capacity].draft = create_draft(store)))
            return bmci_out_of_memory(error, "a trial");
    return BMC_OK;
}

/* NULL after a mistake, which is noted. */
BMCI_INLINE bmci_edit *append_edit(bmc_store *store)
{
    bmci_pending *pending = &store->pending;
    if (BMCI_UNLIKELY(pending->count == pending->capacity) &&
        grow_edits(store, &pending->mistake) != BMC_OK)
        return NULL;
    return &pending->edits[pending->count++];
}

static BMCI_NOINLINE bmc_particle *note_mistake(bmc_store *store, const char *what)
{
    bmci_pending *pending = &store->pending;
    if (pending->open)
        bmc_error_set(&pending->mistake, BMC_ERROR_CALLBACK, what);
    *pending->spare = (bmc_particle){.attributes = draft_attributes(store, pending->spare)};
    return pending->spare;
}

bmc_particle *bmc_trial_insert(bmc_trial *trial, int32_t species)
{
    bmc_store *store = trial->store;
    bmci_pending *pending = &store->pending;
    bmci_edit *edit = NULL;
    if (BMCI_UNLIKELY(!pending->open || (uint32_t)species >= (uint32_t)store->species_count ||
                      !(edit = append_edit(store))))
        return note_mistake(store, "it inserted a particle of a species that does not exist");
    bmc_particle *draft = edit->draft;
    edit->at[BMCI_NOW] = NULL;
    edit->at[BMCI_NEXT] = draft;
    edit->slot = BMCI_NONE;
    *draft = (bmc_particle){
        .attributes = draft_attributes(store, draft), .species = species, .slot = BMCI_NONE};
    pending->inserts++;
    if (BMCI_UNLIKELY(store->attribute_width))
        pending->mistake.status =
            bmc_store_sample_attribute(store, BMC_ALL, pending->rng, draft, &pending->mistake);
    return draft;
}

/* The edit of a particle of the store, which is new if its after is its before. NULL after a
 * mistake. */
BMCI_INLINE bmci_edit *edit_of(bmc_store *store, const bmc_particle *particle)
{
    if (BMCI_UNLIKELY(!store->pending.open || !particle ||
                      (uint64_t)particle->slot >= (uint64_t)store->population.used))
        return NULL;
    bmci_particle_record *record = &store->population.records[particle->slot];
    if (BMCI_UNLIKELY(record->particle.id != particle->id || record->particle.species == BMCI_NONE))
        return NULL;
    if (record->edit != BMCI_NONE)
        return &store->pending.edits[record->edit];
    bmci_edit *edit = append_edit(store);
    if (edit) {
        record->edit = store->pending.count - 1;
        edit->at[BMCI_NOW] = edit->at[BMCI_NEXT] = &record->particle;
        edit->slot = particle->slot;
    }
    return edit;
}

bmc_particle *bmc_trial_change(bmc_trial *trial, const bmc_particle *particle)
{
    bmc_store *store = trial->store;
    bmci_edit *edit = edit_of(store, particle);
    if (BMCI_UNLIKELY(!edit || !edit->at[BMCI_NEXT]))
        return note_mistake(store,
                            "it changed a particle that is NULL, removed or not in the store");
    bmc_particle *draft = edit->draft;
    if (edit->at[BMCI_NEXT] != draft) {
        *draft = *edit->at[BMCI_NOW];
        if (BMCI_UNLIKELY(store->attribute_width))
            draft->attributes = memcpy(draft_attributes(store, draft), draft->attributes,
                                       store->attribute_width * sizeof(double));
        edit->at[BMCI_NEXT] = draft;
    }
    return draft;
}

void bmc_trial_remove(bmc_trial *trial, const bmc_particle *particle)
{
    bmci_edit *edit = edit_of(trial->store, particle);
    if (BMCI_UNLIKELY(!edit)) {
        note_mistake(trial->store, "it removed a particle that is NULL or not in the store");
        return;
    }
    trial->store->pending.removes += edit->at[BMCI_NEXT] != NULL;
    edit->at[BMCI_NEXT] = NULL;
}

void bmc_trial_cancel(bmc_trial *trial)
{
    bmci_pending *pending = &trial->store->pending;
    if (!pending->open)
        return;
    pending->vacant &= pending->count == 0;
    for (int32_t edit = 0; edit < pending->count; edit++)
        if (pending->edits[edit].slot != BMCI_NONE)
            trial->store->population.records[pending->edits[edit].slot].edit = BMCI_NONE;
    pending->count = pending->removes = pending->inserts = 0;
}

BMCI_INLINE bmc_particle *particle_at(const bmc_trial *trial, int32_t edit, int64_t when)
{
    const bmci_pending *pending = &trial->store->pending;
    return (uint32_t)edit < (uint32_t)pending->count ? pending->edits[edit].at[when] : NULL;
}

bmc_particle *bmc_trial_draft(bmc_trial *trial, int32_t edit)
{
    return particle_at(trial, edit, BMCI_NEXT);
}

int32_t bmc_trial_count(const bmc_trial *trial)
{
    return trial->store->pending.count;
}

const bmc_particle *bmc_trial_before(const bmc_trial *trial, int32_t edit)
{
    return particle_at(trial, edit, trial->from);
}

const bmc_particle *bmc_trial_after(const bmc_trial *trial, int32_t edit)
{
    return particle_at(trial, edit, trial->from ^ 1);
}

int32_t bmc_trial_find(const bmc_trial *trial, const bmc_particle *particle)
{
    const bmc_store *store = trial->store;
    if (particle && (uint64_t)particle->slot < (uint64_t)store->population.capacity)
        return store->population.records[particle->slot].edit;
    for (int32_t edit = 0; edit < store->pending.count; edit++)
        if (store->pending.edits[edit].draft == particle)
            return edit;
    return BMCI_NONE;
}

const bmc_view *bmc_trial_origin(const bmc_trial *trial)
{
    return &trial->store->pending.views[trial->from];
}

const bmc_view *bmc_trial_outcome(const bmc_trial *trial)
{
    return &trial->store->pending.views[trial->from ^ 1];
}

BMCI_NOINLINE bmc_status bmci_trial_reserve(bmc_store *store, bmc_error *error)
{
    bmci_pending *pending = &store->pending;
    bmc_status status = BMC_OK;
    for (int32_t i = 0; i < pending->count && status == BMC_OK; i++)
        if (!pending->edits[i].at[BMCI_NOW])
            status = bmci_population_reserve(store, pending->edits[i].draft->species,
                                             pending->inserts, error);
    for (int32_t i = 0; i < pending->count; i++)
        if (pending->edits[i].at[BMCI_NOW])
            pending->edits[i].at[BMCI_NOW] =
                &store->population.records[pending->edits[i].slot].particle;
    return status;
}

BMCI_NOINLINE bmc_status bmci_trial_refuse(const bmc_store *store, const bmci_edit *edit,
                                           bmc_error *error)
{
    const double *position = edit->draft->position;
    for (int32_t axis = 0; axis < store->box.dimension; axis++)
        if (!isfinite(position[axis]))
            return bmci_fail(error, BMC_ERROR_CALLBACK, "it put a particle at %g along axis %d",
                             position[axis], axis);
    const double *attributes = draft_attributes(store, edit->draft);
    for (int32_t i = 0; i < store->attribute_width; i++)
        if (!isfinite(attributes[i]))
            return bmci_fail(error, BMC_ERROR_CALLBACK,
                             "it, or a prior, gave a particle the attribute value %g",
                             attributes[i]);
    return bmci_fail(error, BMC_ERROR_CALLBACK,
                     "it overwrote more of a draft than its position and the values of its "
                     "attributes; to change a species, remove the particle and insert another");
}
