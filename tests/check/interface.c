/* What bmc_check() keeps, what it notes, and what it refuses. */
#include "verdicts.h"

#define UNUSED __attribute__((unused))

static const double LEAST_EFFORT = 0.01;

/* A bias in N that keeps a histogram, as in flat-histogram sampling. */
typedef struct {
    double visits[64];
} counting_bias;

static double *visits_at(void *data, int64_t count)
{
    return &((counting_bias *)data)->visits[count % 64];
}

static bmc_status bias_total(UNUSED void *data, const bmc_store *store, double *total,
                             UNUSED bmc_error *failure)
{
    *total = 0.1 * bmc_store_count(store, BMC_ALL);
    return BMC_OK;
}

static bmc_status bias_propose(UNUSED void *data, const bmc_trial *trial, double *change,
                               UNUSED bmc_error *failure)
{
    *change = 0.1 * (bmc_view_count(bmc_trial_outcome(trial), BMC_ALL) -
                     bmc_view_count(bmc_trial_origin(trial), BMC_ALL));
    return BMC_OK;
}

static bmc_status bias_accept(void *data, const bmc_trial *trial, UNUSED bmc_error *failure)
{
    ++*visits_at(data, bmc_view_count(bmc_trial_outcome(trial), BMC_ALL));
    return BMC_OK;
}

static bmc_status bias_persist(void *data, bmc_archive *archive, bmc_error *failure)
{
    return bmc_archive_reals(archive, 64, visits_at(data, 0), failure);
}

static fixture make_chain(counting_bias *bias)
{
    bmc_store *store = make_cube(2, 12, 2, 0.2);
    add_uniform_attribute(store, "size");
    fixture f = make_fixture(store);
    const bmc_term_vtable term = {.size = sizeof term,
                                  .name = "bias",
                                  .total = bias_total,
                                  .propose = bias_propose,
                                  .accept = bias_accept,
                                  .persist = bias_persist};
    add_potential(&f, BMC_ALL, BMC_ALL, make_lennard_jones(1, 2.5, BMC_CUT_TAIL));
    add_bonds(&f, 0, 1, make_shell(2, 0.9, 2));
    add_paper_moves(&f, 0.5);
    bmc_registry_lift(f.registry, 2, &error);
    bmc_store_set_max_particles(f.store, 150, &error);
    ASSERT_OK(bmc_action_add_term(f.action, &term, bias, NULL, &error));
    create_sampler(&f, 0, 1);
    return f;
}

/* One twin is checked before its first trial, during warm-up and during production. */
START_TEST(a_chain_goes_on_bit_for_bit)
{
    counting_bias biases[2] = {0};
    fixture twins[2] = {make_chain(&biases[0]), make_chain(&biases[1])};
    for (int stage = 0; stage < 4; stage++) {
        bmc_report *report = run_check(twins[0].action, twins[0].registry, LEAST_EFFORT, stage);
        ck_assert_int_eq(bmc_report_count(report, BMC_VERDICT_FAULT), 0);
        bmc_report_destroy(report);
        for (int i = 0; i < 2; i++)
            ASSERT_OK((stage < 2 ? bmc_sampler_warm_up : bmc_sampler_run)(twins[i].sampler, 3000,
                                                                          &error));
    }
    const int64_t count = bmc_store_count(twins[0].store, BMC_ALL);
    ck_assert(count > 12 && count == bmc_store_count(twins[1].store, BMC_ALL));
    for (int64_t i = 0; i < count; i++) {
        const bmc_particle *a = bmc_store_particle(twins[0].store, BMC_ALL, i);
        const bmc_particle *b = bmc_store_particle(twins[1].store, BMC_ALL, i);
        EXPECT(a->id == b->id && a->position[0] == b->position[0] &&
               a->attributes[0] == b->attributes[0]);
    }
    EXPECT_EQUAL(estimate_of(twins[0].sampler, BMC_OBSERVABLE_ACTION).mean,
                 estimate_of(twins[1].sampler, BMC_OBSERVABLE_ACTION).mean);
    ck_assert_mem_eq(&biases[0], &biases[1], sizeof *biases);
    ASSERT_OK(bmc_sampler_verify(twins[0].sampler, &error));
    ASSERT_FAILS(bmc_store_set_particles(twins[0].store, 151, NULL, (double[302]){0},
                                         (double[151]){0}, &error),
                 BMC_ERROR_LIMIT, "cap on N of 150");
    destroy_fixture(&twins[0]);
    destroy_fixture(&twins[1]);
}
END_TEST

START_TEST(a_registry_stays_open)
{
    fixture f = make_fixture(make_cube(1, 10, 1, 1));
    add_plain_exchanges(&f, 1);
    bmc_report_destroy(run_check(NULL, f.registry, LEAST_EFFORT, 0));
    ASSERT_OK(bmc_registry_add_shift(f.registry, 1, 0, 1, NULL, &error));
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_seed_fixes_the_report)
{
    fixture f = make_fixture(make_cube(2, 10, 1, 1));
    add_bonds(&f, 0, 0, make_shell(2, 0, 1));
    ASSERT_OK(bmc_registry_add_ub(f.registry, 1, 0, f.bonds, NULL, &error));
    bmc_report *reports[3];
    for (int i = 0; i < 3; i++)
        reports[i] = run_check(f.action, f.registry, LEAST_EFFORT, i / 2);
    destroy_fixture(&f);
    double resolutions[3] = {0};
    for (int i = 0; i < 3; i++)
        for (int32_t k = 0; k < bmc_report_count(reports[i], BMC_ALL); k++)
            resolutions[i] += fmin(10, finding_of(reports[i], k).resolution);
    ck_assert_str_eq(bmc_report_text(reports[0]), bmc_report_text(reports[1]));
    ck_assert(resolutions[0] == resolutions[1] && resolutions[0] != resolutions[2]);
    /* So little effort shows next to nothing, and the report has to say so. */
    ck_assert(has_finding(reports[0], BMC_VERDICT_UNCHECKED, "could hide"));
    for (int i = 0; i < 3; i++)
        bmc_report_destroy(reports[i]);
}
END_TEST

static void expect_notes(fixture *f, int count, const char *const *notes)
{
    bmc_report *report = run_check(NULL, f->registry, LEAST_EFFORT, 0);
    ck_assert_msg(bmc_report_count(report, BMC_VERDICT_NOTE) == count, "%s",
                  bmc_report_text(report));
    for (int i = 0; i < count; i++)
        ck_assert_msg(has_finding(report, BMC_VERDICT_NOTE, notes[i]), "no '%s' in %s", notes[i],
                      bmc_report_text(report));
    ck_assert_int_eq(bmc_report_count(report, BMC_VERDICT_FAULT), 0);
    bmc_report_destroy(report);
}

START_TEST(it_notes_what_the_moves_conserve)
{
    bmc_store *store = make_cube(2, 10, 2, 1);
    add_uniform_attribute(store, "size");
    fixture f = make_fixture(store);
    add_bonds(&f, 0, 1, make_shell(2, 0, 1));
    ASSERT_OK(bmc_registry_add_shift(f.registry, 1, 0, 1, NULL, &error));
    expect_notes(&f, 3,
                 (const char *[]){"canonical", "never move a particle of species 'b'",
                                  "never change attribute 'size'"});
    ASSERT_OK(bmc_registry_add_pair_exchange(f.registry, 1, f.bonds, 0.5, NULL, &error));
    expect_notes(&f, 2, (const char *[]){"the parity of N", "the charge"});
    ASSERT_OK(bmc_registry_add_swap(f.registry, 1, 0, 1, NULL, &error));
    expect_notes(&f, 1, (const char *[]){"the parity of N"});
    ASSERT_OK(bmc_registry_add_exchange(f.registry, 1, 0, NULL, 0, NULL, &error));
    expect_notes(&f, 0, NULL);
    destroy_fixture(&f);
}
END_TEST

START_TEST(it_notes_conserved_sums_of_species)
{
    fixture f = make_fixture(make_cube(1, 10, 6, 1));
    ASSERT_OK(bmc_registry_add_shift(f.registry, 1, BMC_ALL, 1, NULL, &error));
    for (int32_t species = 3; species < 6; species++)
        ASSERT_OK(bmc_registry_add_exchange(f.registry, 1, species, NULL, 0, NULL, &error));
    ASSERT_OK(bmc_registry_add_swap(f.registry, 1, 0, 1, NULL, &error));
    expect_notes(&f, 2, (const char *[]){"the count of species 'c'", "N(b) + 1 N(a)"});
    destroy_fixture(&f);
}
END_TEST

static bmc_status propose_among_thousands(UNUSED void *data, const bmc_view *view, bmc_rng *rng,
                                          bmc_trial *trial, UNUSED bmc_error *failure)
{
    if (bmc_view_count(view, BMC_ALL) > 4500)
        bmc_trial_change(trial, bmc_view_pick(view, BMC_ALL, rng))->position[0] += 1;
    return BMC_OK;
}

static double density_of_one(UNUSED void *data, UNUSED const bmc_view *view,
                             UNUSED const bmc_trial *trial)
{
    return 1;
}

START_TEST(it_says_where_it_had_no_power)
{
    fixture f = make_fixture(make_cube(1, 1e5, 20, 1));
    const bmc_route_vtable shy = {.size = sizeof shy,
                                  .name = "shy",
                                  .changes = 1,
                                  .propose = propose_among_thousands,
                                  .density = density_of_one};
    for (int32_t species = 0; species < 20; species++)
        add_bonds(&f, species, species, make_shell(1, 0, 1));
    scatter(f.store, f.rng, 0, 5000);
    ASSERT_OK(bmc_registry_add_route(f.registry, add_move(&f, "rare", 1), 1, &shy, NULL, &error));
    bmc_report *report = run_check(NULL, f.registry, LEAST_EFFORT, 0);
    ck_assert_int_eq(bmc_report_count(report, BMC_VERDICT_FAULT), 0);
    ck_assert(has_finding(report, BMC_VERDICT_UNCHECKED, "it never fired"));
    ck_assert(has_finding(report, BMC_VERDICT_UNCHECKED, "multiple bonds of graph 19 in only"));
    ck_assert(has_finding(report, BMC_VERDICT_NOTE, "own 5000 particles"));
    ck_assert_ptr_nonnull(
        strstr(bmc_report_text(report), "\nUNCHECKED  route 'shy' of move 'rare': "));
    bmc_report_destroy(report);
    destroy_fixture(&f);
}
END_TEST

static bmc_status inverse_sixth(UNUSED void *data, int64_t count, const double *r2, double *actions,
                                UNUSED bmc_error *failure)
{
    for (int64_t i = 0; i < count; i++)
        actions[i] = pow(r2[i], -3);
    return BMC_OK;
}

static double half_the_tail(UNUSED void *data, UNUSED int32_t dimension)
{
    return 2 * M_PI / 3 / 8;
}

static bmc_status by_positions(UNUSED void *data, const bmc_particle *particle, int64_t count,
                               const bmc_particle *const *others, UNUSED const double *separations,
                               double *actions, UNUSED bmc_error *failure)
{
    for (int64_t i = 0; i < count; i++)
        actions[i] = exp(-fabs(others[i]->position[0] - particle->position[0]));
    return BMC_OK;
}

START_TEST(it_notes_what_is_odd_about_a_potential)
{
    fixture f = make_fixture(make_cube(3, 10, 1, 1));
    const bmc_potential_vtable odd[] = {{.size = sizeof *odd,
                                         .cutoff = 2,
                                         .truncated = 1,
                                         .radial = inverse_sixth,
                                         .tail = half_the_tail},
                                        {.size = sizeof *odd, .general = by_positions}};
    for (int i = 0; i < LENGTH(odd); i++) {
        bmc_potential *potential;
        ASSERT_OK(bmc_potential_create(&odd[i], NULL, &potential, &error));
        add_potential(&f, 0, 0, potential);
    }
    bmc_report *report = run_check(f.action, NULL, LEAST_EFFORT, 0);
    ck_assert(
        has_finding(report, BMC_VERDICT_NOTE,
                    "tail is 0.261799, but its action past the cutoff integrates to 0.523599"));
    ck_assert(has_finding(report, BMC_VERDICT_NOTE, "misses the nearest image"));
    bmc_report_destroy(report);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_move_with_no_routes_is_a_fault)
{
    fixture f = make_fixture(make_cube(1, 10, 1, 1));
    add_move(&f, "idle", 1);
    expect_culprit(run_check(f.action, f.registry, LEAST_EFFORT, 0), BMC_SUBJECT_MOVE, "idle",
                   BMC_PROPERTY_WAY_BACK);
    destroy_fixture(&f);
}
END_TEST

START_TEST(bad_calls_are_refused)
{
    fixture f = make_fixture(make_cube(1, 10, 1, 1)), other = make_fixture(make_cube(1, 10, 1, 1));
    bmc_report *report;
    bmc_finding finding = {.size = sizeof finding};
    ASSERT_REFUSED(bmc_check(NULL, NULL, NULL, &report, &error), "both NULL");
    ASSERT_REFUSED(bmc_check(f.action, NULL, NULL, NULL, &error), "report is NULL");
    ASSERT_REFUSED(bmc_check(f.action, other.registry, NULL, &report, &error), "different stores");
    const double efforts[] = {-1, 1e-3, 2e4, NAN};
    for (int i = 0; i < LENGTH(efforts); i++) {
        const bmc_check_options options = {.size = sizeof options, .effort = efforts[i]};
        ASSERT_REFUSED(bmc_check(f.action, NULL, &options, &report, &error), "effort");
    }
    ASSERT_OK(bmc_check(f.action, f.registry, NULL, &report, &error));
    ASSERT_REFUSED(bmc_report_describe_finding(report, 0, &finding, &error), "no finding 0");
    bmc_report_destroy(report);
    add_plain_exchanges(&f, 1);
    create_sampler(&f, 0, 1);
    propose(f.sampler, 0, 0);
    ASSERT_FAILS(bmc_check(f.action, f.registry, NULL, &report, &error), BMC_ERROR_STATE, "trial");
    ck_assert_ptr_null(report);
    bmc_report_destroy(NULL);
    destroy_fixture(&f);
    destroy_fixture(&other);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_chain_goes_on_bit_for_bit);
    tcase_add_test(cases, a_registry_stays_open);
    tcase_add_test(cases, a_seed_fixes_the_report);
    tcase_add_test(cases, it_notes_what_the_moves_conserve);
    tcase_add_test(cases, it_notes_conserved_sums_of_species);
    tcase_add_test(cases, it_says_where_it_had_no_power);
    tcase_add_test(cases, it_notes_what_is_odd_about_a_potential);
    tcase_add_test(cases, a_move_with_no_routes_is_a_fault);
    tcase_add_test(cases, bad_calls_are_refused);
}
