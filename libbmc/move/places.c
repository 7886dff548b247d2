/* The built-in ways to place. */
#include "move/parts.h"

static bmc_status needs_picks(const bmc_parts *parts, int32_t count, bmc_error *error)
{
    BMCI_REQUIRE(parts->pick->count == count, error, "it takes %d particle%s at a time", count,
                 count > 1 ? "s" : "");
    return BMC_OK;
}

static bmc_status needs_existing(const bmc_parts *parts, BMCI_UNUSED const bmc_store *store,
                                 bmc_error *error)
{
    BMCI_REQUIRE(!parts->pick->is_new, error, "it needs particles that exist, not new ones");
    return BMC_OK;
}

static uint32_t kind_of_region(const bmc_parts *parts)
{
    bmc_region_info info = {.size = sizeof info};
    if (parts->bonds)
        bmc_region_describe(bmc_bonds_region(parts->bonds), &info, NULL);
    return info.draws_attributes ? BMC_KIND_DRAWS_ATTRIBUTES : 0;
}

static bmc_status scatter(const bmc_parts *parts, const bmc_store *store, bmc_rng *rng,
                          bmc_trial *trial, int32_t edit, bmc_error *error)
{
    bmc_particle *draft = bmc_trial_draft(trial, edit);
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++)
        draft->position[axis] = bmc_store_side(store, axis) * bmc_rng_uniform(rng);
    if (draft->attributes && bmc_trial_before(trial, edit) && kind_of_region(parts))
        return bmc_store_sample_attribute(store, BMC_ALL, rng, draft, error);
    return BMC_OK;
}

BMCI_PROPOSE(propose_anywhere)
{
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        BMCI_TRY(scatter(parts, bmc_view_store(view), rng, trial, edit, error));
    return BMC_OK;
}

BMCI_DENSITY(density_anywhere)
{
    const double each = 1 / bmc_store_volume(bmc_view_store(view));
    double density = each;
    for (int32_t edit = 1; edit < bmc_trial_count(trial); edit++)
        density *= each;
    /* An underflow must show as a density out of range, and not as an impossible trial. */
    return density > 0x1p-1020 ? density : 0x1p-1020;
}

static bmc_status validate_in_region(const bmc_parts *parts, const bmc_store *store,
                                     bmc_error *error)
{
    BMCI_TRY(bmci_require_bonds(parts->bonds, store, "it", error));
    BMCI_REQUIRE(parts->species == BMC_ALL ||
                     bmci_partner_species(parts->bonds, parts->species) >= 0,
                 error, "species %d is not in the bond graph", parts->species);
    return needs_picks(parts, 1, error);
}

BMCI_PROPOSE(propose_in_region)
{
    bmc_particle *draft = bmc_trial_draft(trial, 0);
    const int32_t species = bmci_partner_species(parts->bonds, draft->species);
    const bmc_particle *target =
        species < 0 ? NULL : bmci_pick_other(view, species, bmc_trial_before(trial, 0), rng);
    if (target)
        return bmc_bonds_sample(parts->bonds, target, rng, draft, error);
    bmc_trial_cancel(trial);
    return BMC_OK;
}

BMCI_DENSITY(density_in_region)
{
    const bmc_particle *after = bmc_trial_after(trial, 0);
    const int32_t species = bmci_partner_species(parts->bonds, after->species);
    const int64_t targets =
        bmc_view_count(view, species) - (species == after->species && bmc_trial_before(trial, 0));
    return bmc_view_partner_density(bmc_trial_outcome(trial), parts->bonds, after) /
           (double)BMCI_MAX(targets, 1);
}

static bmc_status validate_as_pair(const bmc_parts *parts, const bmc_store *store, bmc_error *error)
{
    BMCI_TRY(bmci_require_bonds(parts->bonds, store, "it", error));
    return needs_picks(parts, 2, error);
}

BMCI_PROPOSE(propose_as_pair)
{
    const int32_t first = bmc_rng_uniform(rng) < 0.5;
    BMCI_TRY(scatter(parts, bmc_view_store(view), rng, trial, first, error));
    return bmc_bonds_sample(parts->bonds, bmc_trial_draft(trial, first), rng,
                            bmc_trial_draft(trial, !first), error);
}

BMCI_DENSITY(density_as_pair)
{
    const bmc_particle *a = bmc_trial_after(trial, 0), *b = bmc_trial_after(trial, 1);
    if (!bmc_view_are_bonded(bmc_trial_outcome(trial), parts->bonds, a, b))
        return 0;
    return (bmc_bonds_density(parts->bonds, a, b) + bmc_bonds_density(parts->bonds, b, a)) /
           (2 * bmc_store_volume(bmc_view_store(view)));
}

static bmc_status validate_step(const bmc_parts *parts, const bmc_store *store, bmc_error *error)
{
    BMCI_TRY(needs_existing(parts, store, error));
    return bmci_require_step(parts->step, error);
}

BMCI_PROPOSE(propose_step)
{
    bmci_shift_drafts(bmc_view_store(view), parts->step, rng, trial);
    return BMC_OK;
}

BMCI_DENSITY(density_step)
{
    return bmci_shift_density(bmc_view_store(view), parts->step, trial);
}

static bmc_status validate_redraw(const bmc_parts *parts, const bmc_store *store, bmc_error *error)
{
    const int32_t count = bmc_store_attribute_count(store);
    BMCI_REQUIRE(count > 0, error, "the store has no attributes");
    BMCI_REQUIRE(parts->attributes >> 1 >> (count - 1) == 0, error,
                 "attributes %#" PRIx64 " names more than the store's %d", parts->attributes,
                 count);
    return needs_existing(parts, store, error);
}

/* Perturbs the chosen attributes of all drafts, or redraws them if `step` is 0. */
static bmc_status vary_attributes(const bmc_parts *parts, const bmc_store *store, double step,
                                  bmc_rng *rng, bmc_trial *trial, bmc_error *error)
{
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        for (int32_t i = 0; i < bmc_store_attribute_count(store); i++) {
            bmc_particle *draft = bmc_trial_draft(trial, edit);
            if (!parts->attributes || (parts->attributes >> i & 1))
                BMCI_TRY(step > 0 ? bmc_store_perturb_attribute(store, i, step, rng, draft, error)
                                  : bmc_store_sample_attribute(store, i, rng, draft, error));
        }
    return BMC_OK;
}

BMCI_PROPOSE(propose_redraw)
{
    return vary_attributes(parts, bmc_view_store(view), 0, rng, trial, error);
}

/* Redrawing some of the attributes is on other degrees of freedom than redrawing all. */
static uint32_t kind_of_redraw(const bmc_parts *parts)
{
    return parts->attributes ? BMC_KIND_ALONE : 0;
}

/* For what is certain, or is drawn from the prior, or is as likely either way in a route alone. */
BMCI_DENSITY(density_one)
{
    return 1;
}

static bmc_status validate_perturb(const bmc_parts *parts, const bmc_store *store, bmc_error *error)
{
    BMCI_REQUIRE(parts->attribute_step > 0 && parts->attribute_step <= 1, error,
                 "attribute_step must be above 0 and at most 1, not %g", parts->attribute_step);
    return validate_redraw(parts, store, error);
}

BMCI_PROPOSE(propose_perturb)
{
    if (parts->step > 0)
        bmci_shift_drafts(bmc_view_store(view), parts->step, rng, trial);
    return vary_attributes(parts, bmc_view_store(view), parts->attribute_step, rng, trial, error);
}

static bmc_status validate_swap(const bmc_parts *parts, const bmc_store *store, bmc_error *error)
{
    BMCI_TRY(bmci_require_species(store, parts->other_species, error));
    BMCI_TRY(needs_existing(parts, store, error));
    return needs_picks(parts, 1, error);
}

BMCI_PROPOSE(propose_swap)
{
    const bmc_particle *old = bmc_trial_before(trial, 0);
    bmc_trial_remove(trial, old);
    memcpy(bmc_trial_insert(trial, parts->other_species)->position, old->position,
           sizeof old->position);
    return BMC_OK;
}

BMCI_DENSITY(density_swap)
{
    const bmc_particle *after = bmc_trial_after(trial, bmc_trial_after(trial, 0) == NULL);
    return after->species == parts->other_species;
}

BMCI_PROPOSE(propose_nowhere)
{
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        bmc_trial_remove(trial, bmc_trial_before(trial, edit));
    return BMC_OK;
}

#define DEFINE_PLACE(function, ...)                                                                \
    const bmc_place_vtable *bmc_place_##function(void)                                             \
    {                                                                                              \
        static const bmc_place_vtable vtable = {                                                   \
            .size = sizeof vtable, .propose = propose_##function, __VA_ARGS__};                    \
        return &vtable;                                                                            \
    }

DEFINE_PLACE(anywhere, .name = "anywhere", .density = density_anywhere,
             .extra_kind = kind_of_region)
DEFINE_PLACE(in_region, .name = "in a region", .density = density_in_region,
             .validate = validate_in_region, .extra_kind = kind_of_region)
DEFINE_PLACE(as_pair, .name = "as a pair", .density = density_as_pair, .validate = validate_as_pair,
             .extra_kind = kind_of_region)
DEFINE_PLACE(step, .name = "a step away", .kind = BMC_KIND_RIGID, .density = density_step,
             .validate = validate_step)
DEFINE_PLACE(redraw, .name = "redrawn",
             .kind = BMC_KIND_KEEPS_POSITIONS | BMC_KIND_DRAWS_ATTRIBUTES, .density = density_one,
             .validate = validate_redraw, .extra_kind = kind_of_redraw)
DEFINE_PLACE(perturb, .name = "perturbed", .kind = BMC_KIND_ALONE, .density = density_one,
             .validate = validate_perturb)
DEFINE_PLACE(swap, .name = "swapped", .effect = BMC_PLACE_REPLACES,
             .kind = BMC_KIND_KEEPS_POSITIONS, .density = density_swap, .validate = validate_swap)
DEFINE_PLACE(nowhere, .name = "nowhere", .effect = BMC_PLACE_REMOVES, .density = density_one,
             .validate = needs_existing)
