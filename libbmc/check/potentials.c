/* A potential is symmetric, ends at its cutoff, and gives the same in a batch as pair by pair. */
#include "action/action.h"
#include "check/states.h"

enum {
    PAIRS = 40000,
    LARGEST_BATCH = BMCI_MAX_CROWD - 1,
    USUAL_BATCH = 20
};

/* Stands behind the end of a batch, to show a write that runs over. */
static const double GUARD = -12345.678;

typedef struct {
    bmci_check *check;
    const bmc_potential *potential;
    bmci_subject subject;
    bool needs_positions;
    int64_t count;
    bmc_particle *centre;
    const bmc_particle *others[LARGEST_BATCH];
    double separations[LARGEST_BATCH * BMC_MAX_DIMENSION];
    double r2[LARGEST_BATCH], actions[LARGEST_BATCH + 1];
} potential_test;

/* Spread over many scales below the cutoff, with a fifth of the draws past it. */
static double draw_distance(potential_test *test)
{
    const double cutoff = test->potential->vtable.cutoff;
    const double way = bmc_rng_uniform(test->check->rng), u = bmc_rng_uniform(test->check->rng);
    if (isinf(cutoff))
        return bmc_store_side(test->check->store, 0) * pow(1e-6, u);
    if (way < 0.2)
        return cutoff * (1 + pow(1e-6, u));
    return cutoff * (way < 0.4 ? pow(1e-3, u) : 0.001 + 0.999 * u);
}

static bmc_status draw_batch(potential_test *test, int32_t first, int32_t second, bmc_error *error)
{
    bmci_check *check = test->check;
    const bmci_tether tether = bmci_states_tether(check, NAN);
    const bool large = bmc_rng_index(check->rng, 32) == 0;
    test->count = 1 + bmc_rng_index(check->rng, large ? LARGEST_BATCH : USUAL_BATCH);
    test->centre = &check->particles[0];
    BMCI_TRY(bmci_states_particle(check, first, draw_distance(test), test->centre, error));
    for (int64_t i = 0; i < test->count; i++) {
        bmc_particle *other = &check->particles[i + 1];
        double *separation = &test->separations[BMC_MAX_DIMENSION * i];
        BMCI_TRY(bmci_states_particle(check, second, INFINITY, other, error));
        memset(separation, 0, BMC_MAX_DIMENSION * sizeof *separation);
        bmc_rng_direction(check->rng, check->store->box.dimension, separation);
        const double distance = draw_distance(test);
        for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++)
            separation[axis] *= distance;
        /* An oriented potential may act only where a region would put the pair. */
        if (bmc_rng_index(check->rng, 4) == 0) {
            BMCI_TRY(bmci_tether_sample(&tether, test->centre, true, check->rng, other, error));
            bmc_store_separation(check->store, test->centre, other, separation);
        }
        bmci_states_offset(check->store, test->centre, separation, other);
        test->r2[i] = bmc_store_separation(check->store, test->centre, other, separation);
        test->others[i] = other;
    }
    return BMC_OK;
}

static bmc_status evaluate(const bmc_potential *potential, const bmc_particle *centre,
                           int64_t count, const bmc_particle *const *others,
                           const double *separations, const double *r2, double *actions,
                           bmc_error *error)
{
    for (int64_t i = 0; i < count; i++)
        actions[i] = NAN;
    if (potential->vtable.radial)
        return potential->vtable.radial(potential->data, count, r2, actions, error);
    return potential->vtable.general(potential->data, centre, count, others, separations, actions,
                                     error);
}

static bool same_action(double a, double b)
{
    return bmci_check_agree(a, b, 1e-8 * (1 + fabs(a)));
}

/* The tests that only a potential of the general form can fail. */
static bmc_status test_swap(potential_test *test, int64_t i, bmc_error *error)
{
    const bmc_store *store = test->check->store;
    const double *separation = &test->separations[BMC_MAX_DIMENSION * i];
    double opposite[BMC_MAX_DIMENSION], half_box[BMC_MAX_DIMENSION], swapped, moved;
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++) {
        opposite[axis] = -separation[axis];
        half_box[axis] = store->box.side[axis] / 2;
    }
    BMCI_TRY(evaluate(test->potential, test->others[i], 1, (const bmc_particle *[]){test->centre},
                      opposite, &test->r2[i], &swapped, error));
    if (!same_action(test->actions[i], swapped))
        bmci_report_fault(&test->subject, BMC_PROPERTY_SYMMETRY,
                          "a pair at a distance of %g has an action of %.9g, but of %.9g with the "
                          "two particles swapped",
                          sqrt(test->r2[i]), test->actions[i], swapped);
    bmc_particle pair[2] = {*test->centre, *test->others[i]};
    bmci_states_offset(store, test->centre, half_box, &pair[0]);
    bmci_states_offset(store, test->others[i], half_box, &pair[1]);
    BMCI_TRY(evaluate(test->potential, &pair[0], 1, (const bmc_particle *[]){&pair[1]}, separation,
                      &test->r2[i], &moved, error));
    test->needs_positions |= !same_action(test->actions[i], moved);
    return BMC_OK;
}

static bmc_status test_pair(potential_test *test, int64_t i, bmc_error *error)
{
    const bmc_potential_vtable *own = &test->potential->vtable;
    const double distance = sqrt(test->r2[i]), action = test->actions[i];
    const bool past = test->r2[i] >= own->cutoff * own->cutoff;
    double alone[2] = {0, GUARD};
    if (past && own->truncated)
        return BMC_OK;
    BMCI_TRY(evaluate(test->potential, test->centre, 1, &test->others[i],
                      &test->separations[BMC_MAX_DIMENSION * i], &test->r2[i], alone, error));
    if (!(alone[0] > -INFINITY))
        bmci_report_fault(&test->subject, BMC_PROPERTY_CALLBACK,
                          "at a distance of %g its action is %s", distance,
                          isnan(alone[0]) ? "NaN, or is not filled in" : "-inf");
    if (!same_action(alone[0], action))
        bmci_report_fault(&test->subject, BMC_PROPERTY_BATCH,
                          "a pair at a distance of %g has an action of %.9g alone, but of %.9g at "
                          "index %" PRId64 " of a batch of %" PRId64,
                          distance, alone[0], action, i, test->count);
    if (past && fabs(action) > 1e-12)
        bmci_report_fault(&test->subject, BMC_PROPERTY_RANGE,
                          "its action is %g at a distance of %.9g, past its cutoff of %g; if the "
                          "cut is intended, set `truncated`",
                          action, distance, own->cutoff);
    return own->radial || past ? BMC_OK : test_swap(test, i, error);
}

static bmc_status test_batches(potential_test *test, int32_t first, int32_t second, int64_t pairs,
                               bmc_error *error)
{
    for (int64_t done = 0; done < pairs && !test->subject.faulty; done += test->count) {
        BMCI_TRY(draw_batch(test, first, second, error));
        test->actions[test->count] = GUARD;
        BMCI_TRY(evaluate(test->potential, test->centre, test->count, test->others,
                          test->separations, test->r2, test->actions, error));
        if (test->actions[test->count] != GUARD)
            bmci_report_fault(&test->subject, BMC_PROPERTY_BATCH,
                              "it writes past the end of a batch of %" PRId64, test->count);
        for (int64_t i = 0; i < test->count; i++)
            BMCI_TRY(test_pair(test, i, error));
    }
    return BMC_OK;
}

/* Where the callback goes on past the cutoff, the tail should be its integral. */
static bmc_status test_tail(potential_test *test, bmc_error *error)
{
    const bmc_potential *potential = test->potential;
    const int32_t dimension = test->check->store->box.dimension;
    const double declared = bmc_potential_tail(potential, dimension);
    if (declared == 0 || !potential->vtable.radial || isinf(potential->vtable.cutoff))
        return BMC_OK;
    const bmc_potential_vtable uncut = {.size = sizeof uncut, .radial = potential->vtable.radial};
    bmc_potential *whole, *cut;
    bmc_potential_create(&uncut, potential->data, &whole, error);
    const bmc_status status =
        bmc_potential_create_cut(whole, potential->vtable.cutoff, BMC_CUT_TAIL, &cut, error);
    const double integral = status == BMC_OK ? bmc_potential_tail(cut, dimension) : 0;
    if (integral != 0 && fabs(declared / integral - 1) > 1e-3)
        bmci_report_add(&test->subject, BMC_VERDICT_NOTE, BMC_PROPERTY_TOTAL,
                        "its tail is %g, but its action past the cutoff integrates to %g", declared,
                        integral);
    bmc_potential_destroy(cut);
    bmc_potential_destroy(whole);
    return status;
}

static bool has_part(const bmc_potential *whole, const bmc_potential *part)
{
    for (int32_t i = 0; whole && bmci_potential_summand(whole, i); i++)
        if (has_part(bmci_potential_summand(whole, i), part))
            return true;
    return whole == part;
}

/* The number of pairings before `end` that have the potential. */
static int64_t count_uses(const bmc_action *action, const bmc_potential *potential, int64_t end)
{
    int64_t uses = 0;
    for (int64_t i = 0; i < end; i++)
        uses += has_part(action->pairings[i].potential, potential);
    return uses;
}

static bmc_status test_potential(potential_test *test, bmc_error *error)
{
    const bmc_action *action = test->check->action;
    const int64_t count = action->store->species_count;
    const int64_t uses = count_uses(action, test->potential, count * count);
    const int64_t pairs = 1 + bmci_check_draws(test->check, PAIRS) / BMCI_MAX(uses, 1);
    for (int64_t i = 0; i < count * count; i++)
        if (has_part(action->pairings[i].potential, test->potential))
            BMCI_TRY(test_batches(test, (int32_t)(i / count), (int32_t)(i % count), pairs, error));
    BMCI_TRY(test_tail(test, error));
    if (test->needs_positions)
        bmci_report_add(&test->subject, BMC_VERDICT_NOTE, BMC_PROPERTY_SYMMETRY,
                        "its action changes when a pair is moved as a whole; if it works out a "
                        "separation from the positions, it misses the nearest image");
    bmci_report_add(&test->subject, BMC_VERDICT_PASSED, BMC_PROPERTY_BATCH,
                    "it is symmetric, keeps to its cutoff, and gives the same in any batch");
    return BMC_OK;
}

/* Checks the summands of a pairing's potential that no earlier pairing has. */
static bmc_status check_parts(bmci_check *check, const bmc_potential *potential, int64_t pairing,
                              bmc_error *error)
{
    for (int32_t i = 0; bmci_potential_summand(potential, i); i++)
        BMCI_TRY(check_parts(check, bmci_potential_summand(potential, i), pairing, error));
    if (bmci_potential_summand(potential, 0) || count_uses(check->action, potential, pairing) > 0)
        return BMC_OK;
    potential_test test = {
        .check = check,
        .potential = potential,
        .subject = bmci_report_subject(check->report, BMC_SUBJECT_POTENTIAL, potential->name)};
    bmc_error failure = {0};
    return bmci_report_failure(&test.subject, test_potential(&test, &failure), &failure, error);
}

bmc_status bmci_check_potentials(bmci_check *check, bmc_error *error)
{
    const int64_t count = check->store->species_count;
    for (int64_t i = 0; check->action && i < count * count; i++)
        if (check->action->pairings[i].potential)
            BMCI_TRY(check_parts(check, check->action->pairings[i].potential, i, error));
    return BMC_OK;
}
