/* The parameters that a checkpoint holds. One walk over them serves to save and to compare. */
#include "io/checkpoint.h"

#include "action/weigh.h"
#include "io/parameters.h"

#include <float.h>
#include <stdio.h>

enum {
    EVEN_RADII = 192,
    SMALL_RADII = 64,
    GENERAL_PROBES = 64
};

typedef enum {
    NO_POTENTIAL,
    RADIAL,
    GENERAL,
    SAME_RADIAL /* as the last pair of species */
} potential_form;

static const bmci_leeway given = {1e-12, 0};     /* by the caller, perhaps through another libm */
static const bmci_leeway derived = {1e-6, 0};    /* by a search or a quadrature */
static const bmci_leeway sampled = {1e-6, 1e-6}; /* an action, perhaps through a table */

/* Irrational, to keep probes off the steps of a potential. */
static const double golden = 0.6180339887498949;

static bmc_status finish(const bmci_cursor *cursor)
{
    return bmci_is_loading(cursor) ? bmci_section_end(cursor) : cursor->error->status;
}

static const bmc_prior *prior_of(const bmc_store *store, int32_t species, int32_t attribute)
{
    const bmc_prior *own = store->species[species].priors[attribute];
    return own ? own : store->attributes[attribute].prior;
}

static void match_store(bmci_cursor *cursor, const bmc_store *store)
{
    bmci_match_integer(cursor, store->box.dimension, "the box's dimension");
    for (int32_t axis = 0; axis < store->box.dimension; axis++)
        bmci_match_real(cursor, store->box.side[axis], given, "the box's side along axis %d", axis);
    bmci_match_integer(cursor, store->species_count, "the number of species");
    for (int32_t i = 0; i < store->species_count; i++) {
        const bmci_species *species = &store->species[i];
        bmci_match_text(cursor, species->name, "the name of species %d", i);
        bmci_match_real(cursor, species->charge, given, "the charge of species '%s'",
                        species->name);
    }
    bmci_match_integer(cursor, store->attribute_count, "the number of attributes");
    for (int32_t i = 0; i < store->attribute_count; i++) {
        const bmci_attribute *attribute = &store->attributes[i];
        bmci_match_text(cursor, attribute->name, "the name of attribute %d", i);
        bmci_match_integer(cursor, attribute->width, "the width of attribute '%s'",
                           attribute->name);
        for (int32_t species = 0; species < store->species_count; species++)
            bmci_match_text(cursor, prior_of(store, species, i)->name,
                            "the prior of attribute '%s' for species '%s'", attribute->name,
                            store->species[species].name);
    }
}

/* A potential between two species, on its way through the walk. */
typedef struct {
    const bmc_store *store;
    const bmci_pairing *pairing;
    int32_t species[2];
    char name[BMC_MESSAGE_SIZE / 2];
    double *attributes; /* room for two particles' */
} potential_probe;

/* A callback may fail where no run would ask it. Past a high wall, kernels overflow differently. */
static void match_action(bmci_cursor *cursor, const potential_probe *probe, double radius,
                         bmc_status status, double action)
{
    bmci_match_real(cursor, status == BMC_OK ? fmin(action, BMCI_HUGE_ACTION) : (double)NAN,
                    sampled, "%s at a distance of %g", probe->name, radius);
}

static void match_radial(bmci_cursor *cursor, const potential_probe *probe, double range)
{
    for (int32_t i = 0; i < EVEN_RADII + SMALL_RADII && bmci_is_sound(cursor); i++) {
        const double radius = range * (i < EVEN_RADII ? (i + golden) / EVEN_RADII
                                                      : exp2(-(i - EVEN_RADII + golden) / 3));
        double action = 0;
        const bmc_status status = bmc_potential_evaluate(probe->pairing->potential, 1,
                                                         &(double){radius * radius}, &action, NULL);
        match_action(cursor, probe, radius, status, action);
    }
}

/* Takes the attributes of a living particle: drawing them could disturb a host's generator. */
static bmc_particle carry_particle(bmci_cursor *cursor, const potential_probe *probe, int32_t end,
                                   int64_t index)
{
    const int64_t width = probe->store->attribute_width;
    const int32_t species = probe->species[end];
    const bmc_particle *living = bmc_store_particle(
        probe->store, species, (index + end) % BMCI_MAX(bmc_store_count(probe->store, species), 1));
    double *attributes = width ? probe->attributes + end * width : NULL;
    for (int64_t i = 0; i < width; i++)
        attributes[i] = bmci_carry_real(cursor, living ? living->attributes[i] : 0, "an attribute");
    return (bmc_particle){.attributes = attributes, .id = 1 + end, .species = species, .slot = end};
}

static void match_general(bmci_cursor *cursor, const potential_probe *probe, double range)
{
    const bmc_store *store = probe->store;
    const bool possible = !store->attribute_width || (bmc_store_count(store, probe->species[0]) &&
                                                      bmc_store_count(store, probe->species[1]));
    const int64_t count = bmci_carry_integer(cursor, possible ? GENERAL_PROBES : 0, GENERAL_PROBES,
                                             "a count of probes");
    for (int64_t i = 0; i < count && bmci_is_sound(cursor); i++) {
        const bmc_particle first = carry_particle(cursor, probe, 0, i);
        bmc_particle second = carry_particle(cursor, probe, 1, i);
        const double radius = range * ((double)i + golden) / GENERAL_PROBES;
        double separation[BMC_MAX_DIMENSION] = {0}, norm = 0, action = 0;
        for (int32_t axis = 0; axis < store->box.dimension; axis++) {
            separation[axis] = sin((double)((i + 1) * (axis + 1)));
            norm = hypot(norm, separation[axis]);
        }
        for (int32_t axis = 0; axis < store->box.dimension; axis++)
            second.position[axis] = separation[axis] *= radius / norm;
        bmci_wrap(&store->box, store->box.dimension, second.position);
        if (!bmci_is_sound(cursor))
            return;
        const bmc_status status = bmci_potential_evaluate_general(
            probe->pairing->potential, &first, 1, &(const bmc_particle *){&second}, separation,
            &action, NULL);
        match_action(cursor, probe, radius, status, action);
    }
}

static potential_form form_of(const bmci_pairing *pairing)
{
    return !pairing->potential ? NO_POTENTIAL : pairing->radial ? RADIAL : GENERAL;
}

static void match_potential(bmci_cursor *cursor, const potential_probe *probe, potential_form form)
{
    static const char forms[][8] = {"absent", "radial", "general"};
    const bmc_potential *potential = probe->pairing->potential;
    const bmci_box *box = &probe->store->box;
    if (form != form_of(probe->pairing))
        bmci_mismatch(cursor, forms[form], forms[form_of(probe->pairing)], probe->name);
    if (!potential || !bmci_is_sound(cursor))
        return;
    bmci_match_text(cursor, potential->name, "%s", probe->name);
    double range =
        bmci_match_real(cursor, potential->vtable.cutoff, derived, "the cutoff of %s", probe->name);
    bmci_match_real(cursor, probe->pairing->tail * box->volume, derived, "the tail of %s",
                    probe->name);
    for (int32_t axis = 0; axis < box->dimension; axis++)
        range = fmin(range, box->side[axis] / 2);
    (form == RADIAL ? match_radial : match_general)(cursor, probe, range);
}

static void match_potentials(bmci_cursor *cursor, const bmc_action *action)
{
    const bmc_store *store = action->store;
    potential_probe probe = {.store = store};
    BMCI_RESIZE(probe.attributes, 2 * store->attribute_width + 1, cursor->error);
    const bmc_potential *last = NULL;
    bmci_cursor described = {.tag = cursor->tag, .error = cursor->error};
    for (int32_t a = 0; a < store->species_count; a++)
        for (int32_t b = a; b < store->species_count && bmci_is_sound(cursor); b++) {
            probe.pairing = &bmci_pairings(action, a)[b];
            probe.species[0] = a;
            probe.species[1] = b;
            snprintf(probe.name, sizeof probe.name, "the potential between '%.60s' and '%.60s'",
                     store->species[a].name, store->species[b].name);
            const bool repeats = probe.pairing->radial && probe.pairing->potential == last;
            const potential_form form = (potential_form)bmci_carry_integer(
                cursor, repeats ? SAME_RADIAL : form_of(probe.pairing),
                last ? SAME_RADIAL : GENERAL, "a potential's form");
            if (form != SAME_RADIAL) {
                described = *cursor;
                match_potential(cursor, &probe, form);
            } else if (!repeats) {
                bmci_cursor again = described;
                match_potential(&again, &probe, RADIAL);
            }
            last = probe.pairing->radial ? probe.pairing->potential : NULL;
        }
    free(probe.attributes);
}

static void match_regions(bmci_cursor *cursor, const bmc_store *store)
{
    bmci_match_integer(cursor, store->bonds_count, "the number of bond graphs");
    for (int32_t i = 0; i < store->bonds_count; i++) {
        const bmc_bonds *bonds = store->bonds[i];
        const bmc_region_vtable *region = &bonds->region->vtable;
        const char *name = bonds->region->name;
        bmci_match_text(cursor, name, "the region of bond graph %d", i);
        for (int32_t end = 0; end < 2; end++)
            bmci_match_integer(cursor, bonds->species[end], "a species of bond graph %d", i);
        bmci_match_real(cursor, region->min_radius, derived, "the inner radius of region '%s'",
                        name);
        bmci_match_real(cursor, region->max_radius, derived, "the outer radius of region '%s'",
                        name);
        for (int32_t axis = 0; axis < store->box.dimension; axis++)
            bmci_match_real(cursor, region->reach[axis], derived, "the reach of region '%s'", name);
    }
}

static void match_route(bmci_cursor *cursor, const bmci_move *move, const bmci_route *route)
{
    const char *name = route->name;
    bmci_match_text(cursor, name, "route %d of move '%s'", (int)(route - move->routes), move->name);
    bmci_match_integer(cursor, route->vtable.removes, "how many route '%s' removes", name);
    bmci_match_integer(cursor, route->vtable.inserts, "how many route '%s' inserts", name);
    bmci_match_integer(cursor, route->vtable.changes, "how many route '%s' changes", name);
    bmci_match_integer(cursor, route->vtable.kind, "the kind of route '%s'", name);
    bmci_match_real(cursor, route->first_share, derived,
                    "the share given to route '%s' of move '%s'", name, move->name);
}

static void match_moves(bmci_cursor *cursor, const bmc_registry *registry)
{
    bmci_match_integer(cursor, registry->move_count, "the number of moves");
    for (int32_t i = 0; i < registry->move_count; i++) {
        const bmci_move *move = &registry->moves[i];
        bmci_match_text(cursor, move->name, "the name of move %d", i);
        bmci_match_integer(cursor, move->lifted, "the lifting of move '%s'", move->name);
        bmci_match_real(cursor, move->first_share, derived, "the share given to move '%s'",
                        move->name);
        bmci_match_integer(cursor, move->route_count, "the number of routes of move '%s'",
                           move->name);
        for (int32_t j = 0; j < move->route_count; j++)
            match_route(cursor, move, &move->routes[j]);
    }
}

/* Those that keep something in the checkpoint: either the states or the true observers. */
static void match_observers(bmci_cursor *cursor, const bmc_sampler *sampler, bool states)
{
    const bmci_observer *observers = sampler->observers;
    int32_t count = 0;
    for (int32_t i = 0; i < sampler->observer_count; i++)
        count += bmci_observer_persists(&observers[i], states);
    bmci_match_integer(cursor, count, "the number of %s",
                       states ? "states" : "observers with persist");
    for (int32_t i = 0; i < sampler->observer_count; i++) {
        if (!bmci_observer_persists(&observers[i], states))
            continue;
        bmci_match_text(cursor, observers[i].name, "the name of %s",
                        states ? "a state" : "an observer");
        if (!states)
            bmci_match_integer(cursor, observers[i].vtable.every, "the interval of observer '%s'",
                               observers[i].name);
    }
}

static void match_sampler(bmci_cursor *cursor, const bmc_sampler *sampler)
{
    bmci_match_integer(cursor, (int64_t)sampler->options.freeze, "the option freeze");
    bmci_match_integer(cursor, sampler->options.measure_every, "the option measure_every");
    bmci_match_text(cursor, sampler->rng->custom.uniform ? "host" : "Philox4x64-10",
                    "the generator");
    bmci_match_integer(cursor, (int64_t)sampler->rng->seed, "the generator's seed");
    bmci_match_integer(cursor, (int64_t)sampler->rng->stream, "the generator's stream");
    bmci_match_integer(cursor, bmc_sampler_observable_count(sampler), "the number of observables");
    for (int32_t i = 0; i < bmc_sampler_observable_count(sampler); i++)
        bmci_match_text(cursor, bmc_sampler_observable_name(sampler, i),
                        "the name of observable %d", i);
    match_observers(cursor, sampler, true);
    match_observers(cursor, sampler, false);
}

bmc_status bmci_match_system(bmci_cursor *cursor, bmc_sampler *sampler)
{
    const bmc_action *action = sampler->action;
    match_store(cursor, sampler->store);
    match_potentials(cursor, action);
    bmci_match_integer(cursor, action->term_count, "the number of fields and terms");
    for (int32_t i = 0; i < action->term_count; i++)
        bmci_match_text(cursor, action->terms[i].name, "the name of field or term %d", i);
    match_regions(cursor, sampler->store);
    match_moves(cursor, sampler->registry);
    match_sampler(cursor, sampler);
    return finish(cursor);
}

bmc_status bmci_match_states(bmci_cursor *cursor, bmc_sampler *sampler)
{
    match_observers(cursor, sampler, true);
    return finish(cursor);
}

bmc_status bmci_match_activities(bmci_cursor *cursor, bmc_sampler *sampler)
{
    for (int32_t i = 0; i < sampler->store->species_count; i++)
        bmci_match_real(cursor, sampler->store->species[i].activity, given,
                        "the activity of species '%s'", sampler->store->species[i].name);
    return finish(cursor);
}

bmc_status bmci_load_activities(bmci_cursor *in, bmc_store *store)
{
    for (int32_t i = 0; i < store->species_count; i++)
        store->species[i].activity = bmci_get_real(in, DBL_TRUE_MIN, DBL_MAX, "an activity");
    return bmci_section_end(in);
}

/* A sum over the first values that a prior draws from a fixed stream. */
static double sum_draws(const bmc_prior *prior, double *value, bmc_error *error)
{
    bmc_rng *rng = NULL;
    double sum = 0;
    bmc_status status = bmc_rng_create(0, 0, &rng, error);
    for (int32_t draw = 0; draw < 16 && status == BMC_OK; draw++) {
        status = prior->vtable.sample(prior->data, rng, value, NULL);
        for (int64_t i = 0; i < prior->vtable.width && status == BMC_OK; i++)
            sum += fabs(value[i]) / (double)(1 + i + draw);
    }
    bmc_rng_destroy(rng);
    return status == BMC_OK ? sum : (double)NAN;
}

/* A prior that draws from a generator of its own cannot be compared. Beside a host's generator that
 * is likely, and asking would disturb the chain. */
bmc_status bmci_match_draws(bmci_cursor *cursor, bmc_sampler *sampler)
{
    const bmc_store *store = sampler->store;
    double *value = NULL;
    if (sampler->rng->custom.uniform)
        return finish(cursor);
    BMCI_TRY(BMCI_RESIZE(value, store->attribute_width + 1, cursor->error));
    for (int32_t i = 0; i < store->attribute_count; i++)
        for (int32_t species = 0; species < store->species_count; species++) {
            const bmc_prior *prior = prior_of(store, species, i);
            const double sum = sum_draws(prior, value, cursor->error);
            const bool repeats = sum == sum_draws(prior, value, cursor->error);
            bmci_match_real(cursor, repeats ? sum : (double)NAN, derived,
                            "a sum of draws from the prior of attribute '%s' for species '%s'",
                            store->attributes[i].name, store->species[species].name);
        }
    free(value);
    return finish(cursor);
}

bmc_status bmci_match_pairs(bmci_cursor *cursor, bmc_sampler *sampler)
{
    const bmc_store *store = sampler->store;
    double sum = 0;
    BMCI_TRY(bmci_action_sum_pairs(sampler->action, NULL, &sum, cursor->error));
    const bmci_leeway per_particle = {sampled.relative,
                                      sampled.absolute * (double)bmc_store_count(store, BMC_ALL)};
    bmci_match_real(cursor, sum, per_particle, "the pair action of these particles");
    /* The leeway of a region's radii can move a few of very many pairs across its edge. */
    for (int32_t i = 0; i < store->bonds_count; i++)
        bmci_match_real(
            cursor, (double)store->bonds[i]->pair_count[BMCI_NOW], (bmci_leeway){1e-4, 0},
            "the number of these particles' bonds in region '%s'", store->bonds[i]->region->name);
    return finish(cursor);
}

/* Running sums may have drifted, so fresh totals are compared. They become the running sums. */
bmc_status bmci_match_terms(bmci_cursor *cursor, bmc_sampler *sampler)
{
    for (int32_t i = 0; i < sampler->action->term_count && bmci_is_sound(cursor); i++) {
        bmci_term *term = &sampler->action->terms[i];
        double total = 0;
        BMCI_TRY(bmci_term_total(sampler->action, term, &total, cursor->error));
        bmci_match_real(cursor, total, sampled, "the total of %s '%s' for these particles",
                        term->field ? "field" : "term", term->name);
        if (bmci_is_loading(cursor))
            term->running = total;
    }
    return finish(cursor);
}
