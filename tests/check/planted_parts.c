/* The checker finds each fault that is planted in a region, a prior, a potential, a term, a field
 * or a pick. One model has them all, and passes when none is switched on. */
#include "verdicts.h"

#define UNUSED __attribute__((unused))

static enum {
    NO_SLIP,
    UNIFORM_RADIUS,
    VOLUME_OFF,
    DIRECTION_FROM_A_CUBE,
    DRAWS_TOO_FAR,
    CONTAINS_ONE_WAY,
    CONTAINS_BY_POSITIONS,
    REACH_TOO_SHORT,
    DRAWS_SIZES_UNDECLARED,
    CLAMPS_AT_THE_EDGE,
    NO_JACOBIAN,
    PRIOR_LEFT_BLANK,
    ONE_SIZE_ONLY,
    CUTOFF_TOO_SHORT,
    SUM_CARRIES_OVER,
    WRITES_IN_FOURS,
    NAN_IN_THE_CORE,
    NO_ROLLBACK,
    COUNTS_ONE_EDIT,
    TOTAL_FROM_THE_CACHE,
    LOG_OF_A_NEGATIVE,
    FIELD_WITH_MEMORY,
    PICK_FORGETS_ITS_BIAS,
    PICK_TURNS_UNDECLARED,
    PICK_FAILS
} slip;

static const double INNER = 0.5, OUTER = 2;

/* A size from 1 to 2. */
static bmc_status sample_size(UNUSED void *data, bmc_rng *rng, double *value,
                              UNUSED bmc_error *failure)
{
    if (slip != PRIOR_LEFT_BLANK)
        *value = 1 + bmc_rng_uniform(rng);
    return BMC_OK;
}

static bmc_status perturb_size(UNUSED void *data, double step, bmc_rng *rng, double *value,
                               UNUSED bmc_error *failure)
{
    const double change = step * (2 * bmc_rng_uniform(rng) - 1);
    const double size = slip == NO_JACOBIAN ? *value * exp(change) : *value + change;
    if (slip == CLAMPS_AT_THE_EDGE)
        *value = fmin(2, fmax(1, size));
    else if (size >= 1 && size < 2)
        *value = size;
    return BMC_OK;
}

static bmc_status sample_ring(UNUSED void *data, const bmc_particle *anchor, bmc_rng *rng,
                              bmc_particle *particle, double *separation, UNUSED bmc_error *failure)
{
    const double u = bmc_rng_uniform(rng);
    double r = sqrt(INNER * INNER + u * (OUTER * OUTER - INNER * INNER));
    if (slip == UNIFORM_RADIUS)
        r = INNER + u * (OUTER - INNER);
    if (slip == CONTAINS_ONE_WAY)
        r = INNER + u * (anchor->attributes[0] - INNER);
    if (slip == DRAWS_TOO_FAR)
        r = INNER + sqrt(u) * OUTER;
    if (slip == DRAWS_SIZES_UNDECLARED)
        particle->attributes[0] = 1 + bmc_rng_uniform(rng);
    bmc_rng_direction(rng, 2, separation);
    for (int axis = 0; slip == DIRECTION_FROM_A_CUBE && axis < 2; axis++)
        separation[axis] = 2 * bmc_rng_uniform(rng) - 1;
    const double scale = r / hypot(separation[0], separation[1]);
    separation[0] *= scale;
    separation[1] *= scale;
    return BMC_OK;
}

static int32_t ring_contains(UNUSED void *data, const bmc_particle *anchor,
                             const bmc_particle *particle, const double *separation)
{
    if (slip == CONTAINS_BY_POSITIONS)
        return fabs(particle->position[0] - anchor->position[0]) < OUTER;
    if (slip == CONTAINS_ONE_WAY)
        return hypot(separation[0], separation[1]) < anchor->attributes[0];
    return 1;
}

static bmc_status size_attraction(UNUSED void *data, const bmc_particle *particle, int64_t count,
                                  const bmc_particle *const *others, const double *separations,
                                  double *actions, UNUSED bmc_error *failure)
{
    for (int64_t i = 0; i < count; i++) {
        const double other = (slip == ONE_SIZE_ONLY ? particle : others[i])->attributes[0];
        const double r = hypot(separations[4 * i], separations[4 * i + 1]);
        actions[i] = r < particle->attributes[0] + other ? -1 : 0;
    }
    return BMC_OK;
}

static bmc_status soft_core(UNUSED void *data, int64_t count, const double *r2, double *actions,
                            UNUSED bmc_error *failure)
{
    double action = 0;
    for (int64_t i = 0; i < count; i++) {
        if (slip != SUM_CARRIES_OVER)
            action = 0;
        action += r2[i] < 1 ? slip == NAN_IN_THE_CORE ? -log(r2[i] - 0.01) : 1 - r2[i] : 0;
        actions[i] = action;
    }
    if (slip == WRITES_IN_FOURS && count % 4 > 1)
        actions[count] = 0;
    return BMC_OK;
}

static double gravity(UNUSED void *data, const bmc_particle *particle)
{
    static double last;
    if (slip == LOG_OF_A_NEGATIVE)
        return log(particle->attributes[0] - 1.01);
    last = (slip == FIELD_WITH_MEMORY ? last / 2 : 0) + 1e-4 * particle->position[1];
    return last;
}

/* The term is the square of the sum of all sizes, which it keeps as it goes. */
static double kept_sum, old_sum;

static double sum_sizes(const bmc_store *store)
{
    double sum = 0;
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++)
        sum += bmc_store_particle(store, BMC_ALL, i)->attributes[0];
    return sum;
}

static bmc_status term_total(UNUSED void *data, const bmc_store *store, double *total,
                             UNUSED bmc_error *failure)
{
    *total = 0.01 * pow(slip == TOTAL_FROM_THE_CACHE ? kept_sum : sum_sizes(store), 2);
    return BMC_OK;
}

static bmc_status term_propose(UNUSED void *data, const bmc_trial *trial, double *change,
                               UNUSED bmc_error *failure)
{
    const bool one_edit = slip == COUNTS_ONE_EDIT || slip == TOTAL_FROM_THE_CACHE;
    old_sum = kept_sum;
    for (int32_t edit = 0; edit < (one_edit ? 1 : bmc_trial_count(trial)); edit++) {
        const bmc_particle *before = bmc_trial_before(trial, edit),
                           *after = bmc_trial_after(trial, edit);
        kept_sum += (after ? after->attributes[0] : 0) - (before ? before->attributes[0] : 0);
    }
    *change = 0.01 * (kept_sum * kept_sum - old_sum * old_sum);
    return BMC_OK;
}

static bmc_status term_reject(UNUSED void *data, UNUSED const bmc_trial *trial,
                              UNUSED bmc_error *failure)
{
    if (slip != NO_ROLLBACK)
        kept_sum = old_sum;
    return BMC_OK;
}

static bmc_status term_reset(UNUSED void *data, const bmc_store *store, UNUSED bmc_error *failure)
{
    kept_sum = sum_sizes(store);
    return BMC_OK;
}

/* Picks any particle, and keeps it with a chance of half its size. */
static bmc_status pick_large(UNUSED const bmc_parts *parts, const bmc_view *view, bmc_rng *rng,
                             bmc_trial *trial, bmc_error *failure)
{
    const bmc_particle *particle = bmc_view_pick(view, BMC_ALL, rng);
    if (!particle && slip == PICK_FAILS)
        return bmc_error_set(failure, BMC_ERROR_STATE, "the box is empty");
    if (particle && 2 * bmc_rng_uniform(rng) < particle->attributes[0]) {
        bmc_particle *draft = bmc_trial_change(trial, particle);
        if (slip == PICK_TURNS_UNDECLARED)
            draft->attributes[0] = 3 - draft->attributes[0];
    }
    return BMC_OK;
}

static double density_of_large(UNUSED const bmc_parts *parts, const bmc_view *view,
                               const bmc_trial *trial)
{
    const double size =
        slip == PICK_FORGETS_ITS_BIAS ? 1.5 : bmc_trial_before(trial, 0)->attributes[0];
    return size / 2 / bmc_view_count(view, BMC_ALL);
}

static bmc_store *make_store(void)
{
    const bmc_prior_vtable vtable = {.size = sizeof vtable,
                                     .name = "size",
                                     .width = 1,
                                     .sample = sample_size,
                                     .perturb = perturb_size};
    bmc_store *store = make_cube(2, DILUTE_SIDE, 2, 1);
    bmc_prior *prior;
    bmc_prior_create(&vtable, NULL, &prior, &error);
    ASSERT_OK(bmc_store_add_attribute(store, "rho", prior, NULL, &error));
    bmc_prior_destroy(prior);
    return store;
}

static void add_action(fixture *f)
{
    const bmc_potential_vtable potentials[] = {
        {.size = sizeof *potentials,
         .name = "attraction",
         .cutoff = slip == CUTOFF_TOO_SHORT ? 3.5 : 4,
         .general = size_attraction},
        {.size = sizeof *potentials, .name = "core", .cutoff = 1, .radial = soft_core}};
    for (int i = 0; i < LENGTH(potentials); i++) {
        bmc_potential *potential;
        ASSERT_OK(bmc_potential_create(&potentials[i], NULL, &potential, &error));
        add_potential(f, i ? BMC_ALL : 0, i ? BMC_ALL : 1, potential);
    }
    const bmc_field_vtable field = {.size = sizeof field, .name = "gravity", .action = gravity};
    const bmc_term_vtable term = {.size = sizeof term,
                                  .name = "bulk",
                                  .total = term_total,
                                  .propose = term_propose,
                                  .reject = term_reject,
                                  .reset = term_reset};
    bmc_action_add_field(f->action, &field, NULL, NULL, &error);
    ASSERT_OK(bmc_action_add_term(f->action, &term, NULL, NULL, &error));
}

static fixture make_model(void)
{
    fixture f = make_fixture(make_store());
    const double area = M_PI * (OUTER * OUTER - INNER * INNER);
    const bmc_region_vtable ring = {.size = sizeof ring,
                                    .name = "ring",
                                    .dimension = 2,
                                    .min_radius = INNER,
                                    .max_radius = OUTER,
                                    .reach = {0, slip == REACH_TOO_SHORT ? 1.5 : 0},
                                    .volume = slip == VOLUME_OFF ? 1.05 * area : area,
                                    .contains = ring_contains,
                                    .sample = sample_ring};
    bmc_region *region;
    ASSERT_OK(bmc_region_create(&ring, NULL, &region, &error));
    add_bonds(&f, 0, 1, region);
    add_action(&f);
    const bmc_pick_vtable pick = {.size = sizeof pick,
                                  .name = "large",
                                  .count = 1,
                                  .propose = pick_large,
                                  .density = density_of_large};
    const bmc_parts parts = {
        .size = sizeof parts, .pick = &pick, .place = bmc_place_step(), .step = 1};
    bmc_registry_add_parts(f.registry, add_move(&f, "shift", 1), 1, &parts, &error);
    ASSERT_OK(bmc_registry_add_pair_exchange(f.registry, 1, f.bonds, 1, NULL, &error));
    return f;
}

static const struct {
    int slip;
    int32_t subject;
    const char *culprit;
    int32_t property;
} faults[] = {
    {UNIFORM_RADIUS, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_DENSITY},
    {VOLUME_OFF, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_DENSITY},
    {DIRECTION_FROM_A_CUBE, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_DENSITY},
    {DRAWS_TOO_FAR, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_RANGE},
    {CONTAINS_ONE_WAY, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_SYMMETRY},
    {CONTAINS_BY_POSITIONS, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_DENSITY},
    {REACH_TOO_SHORT, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_RANGE},
    {DRAWS_SIZES_UNDECLARED, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_KIND},
    {CLAMPS_AT_THE_EDGE, BMC_SUBJECT_PRIOR, "size", BMC_PROPERTY_BALANCE},
    {NO_JACOBIAN, BMC_SUBJECT_PRIOR, "size", BMC_PROPERTY_BALANCE},
    {PRIOR_LEFT_BLANK, BMC_SUBJECT_PRIOR, "size", BMC_PROPERTY_CALLBACK},
    {ONE_SIZE_ONLY, BMC_SUBJECT_POTENTIAL, "attraction", BMC_PROPERTY_SYMMETRY},
    {CUTOFF_TOO_SHORT, BMC_SUBJECT_POTENTIAL, "attraction", BMC_PROPERTY_RANGE},
    {SUM_CARRIES_OVER, BMC_SUBJECT_POTENTIAL, "core", BMC_PROPERTY_BATCH},
    {WRITES_IN_FOURS, BMC_SUBJECT_POTENTIAL, "core", BMC_PROPERTY_BATCH},
    {NAN_IN_THE_CORE, BMC_SUBJECT_POTENTIAL, "core", BMC_PROPERTY_CALLBACK},
    {NO_ROLLBACK, BMC_SUBJECT_TERM, "bulk", BMC_PROPERTY_ROLLBACK},
    {COUNTS_ONE_EDIT, BMC_SUBJECT_TERM, "bulk", BMC_PROPERTY_TOTAL},
    {TOTAL_FROM_THE_CACHE, BMC_SUBJECT_TERM, "bulk", BMC_PROPERTY_TOTAL},
    {LOG_OF_A_NEGATIVE, BMC_SUBJECT_FIELD, "gravity", BMC_PROPERTY_CALLBACK},
    {FIELD_WITH_MEMORY, BMC_SUBJECT_FIELD, "gravity", BMC_PROPERTY_CALLBACK},
    {PICK_FORGETS_ITS_BIAS, BMC_SUBJECT_ROUTE, "large, a step away", BMC_PROPERTY_DENSITY},
    {PICK_TURNS_UNDECLARED, BMC_SUBJECT_ROUTE, "large, a step away", BMC_PROPERTY_KIND},
    {PICK_FAILS, BMC_SUBJECT_ROUTE, "large, a step away", BMC_PROPERTY_CALLBACK},
};

/* A quarter of the usual effort is enough for these. */
START_TEST(planted_fault_is_found)
{
    slip = faults[_i].slip;
    fixture f = make_model();
    expect_culprit(run_check(f.action, f.registry, 0.25, _i), faults[_i].subject,
                   faults[_i].culprit, faults[_i].property);
    destroy_fixture(&f);
}
END_TEST

START_TEST(the_model_passes_without_its_faults)
{
    fixture f = make_model();
    expect_pass(&f, 1);
    destroy_fixture(&f);
}
END_TEST

START_TEST(an_action_is_checked_with_no_moves)
{
    slip = NO_ROLLBACK;
    fixture f = make_model();
    expect_culprit(run_check(f.action, NULL, 0.25, 0), BMC_SUBJECT_TERM, "bulk",
                   BMC_PROPERTY_ROLLBACK);
    destroy_fixture(&f);
}
END_TEST

START_TEST(moves_are_not_blamed_for_a_wrong_region)
{
    slip = VOLUME_OFF;
    fixture f = make_model();
    bmc_report *report = run_check(NULL, f.registry, 1, 0);
    const char *ratio = strstr(finding_of(report, 0).message, "draws are ");
    ck_assert_ptr_nonnull(ratio);
    ck_assert_double_eq_tol(strtod(ratio + strlen("draws are "), NULL), 1.05, 0.02);
    ck_assert(has_finding(report, BMC_VERDICT_UNCHECKED, "region, which has to be mended first"));
    expect_culprit(report, BMC_SUBJECT_REGION, "ring", BMC_PROPERTY_DENSITY);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, planted_fault_is_found, 0, LENGTH(faults));
    tcase_add_test(cases, the_model_passes_without_its_faults);
    tcase_add_test(cases, an_action_is_checked_with_no_moves);
    tcase_add_test(cases, moves_are_not_blamed_for_a_wrong_region);
}
