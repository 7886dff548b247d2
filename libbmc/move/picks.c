/* The built-in ways to pick. */
#include "move/parts.h"

static bmc_status needs_species(const bmc_parts *parts, const bmc_store *store, bmc_error *error)
{
    if (parts->species == BMC_ALL && !parts->pick->is_new)
        return BMC_OK;
    return bmci_require_species(store, parts->species, error);
}

static bmc_status needs_graph(const bmc_parts *parts, const bmc_store *store, bmc_error *error)
{
    return bmci_require_bonds(parts->bonds, store, "it", error);
}

static bmc_status needs_species_of_graph(const bmc_parts *parts, const bmc_store *store,
                                         bmc_error *error)
{
    BMCI_TRY(needs_graph(parts, store, error));
    BMCI_REQUIRE(bmci_partner_species(parts->bonds, parts->species) >= 0, error,
                 "species %d is not in the bond graph", parts->species);
    return BMC_OK;
}

/* Pick number `index` of a trial, in which a replacement can stand before it. */
BMCI_INLINE const bmc_particle *picked(const bmc_trial *trial, int32_t index)
{
    const bmc_particle *particle = NULL;
    for (int32_t edit = 0; index >= 0; edit++) {
        particle = bmc_trial_before(trial, edit);
        index -= particle != NULL;
    }
    return particle;
}

BMCI_INLINE bmc_status take_pick(bmc_trial *trial, const bmc_particle *particle)
{
    if (particle)
        bmc_trial_change(trial, particle);
    return BMC_OK;
}

BMCI_PROPOSE(propose_new)
{
    bmc_trial_insert(trial, parts->species);
    return BMC_OK;
}

BMCI_DENSITY(density_new)
{
    return bmc_trial_after(trial, 0)->species == parts->species;
}

BMCI_PROPOSE(propose_any)
{
    return take_pick(trial, bmc_view_pick(view, parts->species, rng));
}

BMCI_DENSITY(density_any)
{
    if (parts->species != BMC_ALL && picked(trial, 0)->species != parts->species)
        return 0;
    return 1 / (double)bmc_view_count(view, parts->species);
}

BMCI_PROPOSE(propose_bonded)
{
    return take_pick(trial, bmc_view_pick_bonded(view, parts->bonds, parts->species, rng));
}

BMCI_DENSITY(density_bonded)
{
    const bmc_particle *particle = picked(trial, 0);
    const bool possible = (particle->species == parts->species) &
                          (bmc_view_partner_count(view, parts->bonds, particle) > 0);
    /* Whether a particle is bonded is hard to predict, so this has no branch. */
    const int64_t count = bmc_view_bonded_count(view, parts->bonds, parts->species);
    return possible / (double)(count + !possible);
}

BMCI_PROPOSE(propose_partner)
{
    const bmc_particle *target =
        bmc_view_pick(view, bmci_partner_species(parts->bonds, parts->species), rng);
    const int64_t index = bmc_rng_index(rng, bmc_view_partner_count(view, parts->bonds, target));
    return take_pick(trial, bmc_view_partner(view, parts->bonds, target, index));
}

BMCI_DENSITY(density_partner)
{
    const bmc_particle *particle = picked(trial, 0);
    const int64_t count = bmc_view_partner_count(view, parts->bonds, particle);
    if (particle->species != parts->species || count == 0)
        return 0;
    double sum = 0;
    for (int64_t i = 0; i < count; i++) {
        const bmc_particle *target = bmc_view_partner(view, parts->bonds, particle, i);
        sum += 1 / (double)bmc_view_partner_count(view, parts->bonds, target);
    }
    return sum / (double)bmc_view_count(view, bmci_partner_species(parts->bonds, parts->species));
}

BMCI_PROPOSE(propose_new_pair)
{
    bmc_trial_insert(trial, bmc_bonds_species(parts->bonds, 0));
    bmc_trial_insert(trial, bmc_bonds_species(parts->bonds, 1));
    return BMC_OK;
}

BMCI_DENSITY(density_new_pair)
{
    const bmc_particle *a = bmc_trial_after(trial, 0), *b = bmc_trial_after(trial, 1);
    if (!bmci_suits_graph(parts->bonds, a, b))
        return 0;
    return a->species == b->species ? 2 : 1;
}

BMCI_PROPOSE(propose_any_pair)
{
    const bmc_particle *a = bmc_view_pick(view, bmc_bonds_species(parts->bonds, 0), rng);
    const bmc_particle *b = bmci_pick_other(view, bmc_bonds_species(parts->bonds, 1), a, rng);
    if (a && b) {
        bmc_trial_change(trial, a);
        bmc_trial_change(trial, b);
    }
    return BMC_OK;
}

BMCI_DENSITY(density_any_pair)
{
    const bmc_particle *a = picked(trial, 0), *b = picked(trial, 1);
    if (!bmci_suits_graph(parts->bonds, a, b))
        return 0;
    const double count = (double)bmc_view_count(view, a->species);
    if (a->species == b->species)
        return 2 / (count * (count - 1));
    return 1 / (count * (double)bmc_view_count(view, b->species));
}

BMCI_PROPOSE(propose_bonded_pair)
{
    const bmc_particle *pair[2];
    if (bmc_view_pick_pair(view, parts->bonds, rng, pair)) {
        bmc_trial_change(trial, pair[0]);
        bmc_trial_change(trial, pair[1]);
    }
    return BMC_OK;
}

BMCI_DENSITY(density_bonded_pair)
{
    if (!bmc_view_are_bonded(view, parts->bonds, picked(trial, 0), picked(trial, 1)))
        return 0;
    return 1 / (double)bmc_view_pair_count(view, parts->bonds);
}

static int64_t graph_population(const bmc_view *view, const bmc_bonds *bonds)
{
    const int32_t first = bmc_bonds_species(bonds, 0), second = bmc_bonds_species(bonds, 1);
    return bmc_view_count(view, first) + (first == second ? 0 : bmc_view_count(view, second));
}

BMCI_PROPOSE(propose_cluster)
{
    const bmc_bonds *bonds = parts->bonds;
    const int64_t index = bmc_rng_index(rng, graph_population(view, bonds));
    const int64_t firsts = bmc_view_count(view, bmc_bonds_species(bonds, 0));
    const int32_t end = index >= firsts;
    take_pick(trial, bmc_store_particle(bmc_view_store(view), bmc_bonds_species(bonds, end),
                                        index - end * firsts));
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++) {
        const bmc_particle *member = bmc_trial_before(trial, edit);
        for (int64_t i = 0; i < bmc_view_partner_count(view, bonds, member); i++)
            bmc_trial_change(trial, bmc_view_partner(view, bonds, member, i));
    }
    return BMC_OK;
}

/* The size of the cluster around the first pick, or 0 if it reaches out of the trial. `queue` and
 * `seen` have an entry per edit, and start as zero. */
static int32_t measure_cluster(const bmc_view *view, const bmc_bonds *bonds, const bmc_trial *trial,
                               int32_t *queue, int32_t *seen)
{
    int32_t size = 1;
    queue[0] = bmc_trial_find(trial, picked(trial, 0));
    seen[queue[0]] = 1;
    for (int32_t next = 0; next < size; next++) {
        const bmc_particle *member = bmc_trial_before(trial, queue[next]);
        for (int64_t i = 0; i < bmc_view_partner_count(view, bonds, member); i++) {
            const int32_t edit = bmc_trial_find(trial, bmc_view_partner(view, bonds, member, i));
            if (edit < 0)
                return 0;
            if (!seen[edit]++)
                queue[size++] = edit;
        }
    }
    return size;
}

BMCI_DENSITY(density_cluster)
{
    enum {
        ON_STACK = 1024
    };
    const int32_t edits = bmc_trial_count(trial);
    int32_t picks = 0;
    for (int32_t edit = 0; edit < edits; edit++)
        picks += bmc_trial_before(trial, edit) != NULL;
    if (picks == 0 || bmci_partner_species(parts->bonds, picked(trial, 0)->species) < 0)
        return 0;
    int32_t small[2 * ON_STACK];
    int32_t *scratch = edits <= ON_STACK ? small : malloc(sizeof *scratch * 2 * edits);
    if (!scratch)
        return NAN;
    memset(scratch, 0, sizeof *scratch * 2 * edits);
    const int32_t size = measure_cluster(view, parts->bonds, trial, scratch, scratch + edits);
    if (scratch != small)
        free(scratch);
    return size == picks ? size / (double)graph_population(view, parts->bonds) : 0;
}

#define DEFINE_PICK(function, label, how_many, is_new, check)                                      \
    const bmc_pick_vtable *bmc_pick_##function(void)                                               \
    {                                                                                              \
        static const bmc_pick_vtable vtable = {sizeof vtable,                                      \
                                               label,                                              \
                                               how_many,                                           \
                                               is_new,                                             \
                                               propose_##function,                                 \
                                               density_##function,                                 \
                                               check};                                             \
        return &vtable;                                                                            \
    }

DEFINE_PICK(new, "new", 1, 1, needs_species)
DEFINE_PICK(any, "any", 1, 0, needs_species)
DEFINE_PICK(bonded, "bonded", 1, 0, needs_species_of_graph)
DEFINE_PICK(partner, "partner", 1, 0, needs_species_of_graph)
DEFINE_PICK(new_pair, "new pair", 2, 1, needs_graph)
DEFINE_PICK(any_pair, "any pair", 2, 0, needs_graph)
DEFINE_PICK(bonded_pair, "bonded pair", 2, 0, needs_graph)
DEFINE_PICK(cluster, "cluster", BMC_ALL, 0, needs_graph)
