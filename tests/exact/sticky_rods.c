/* Sticky rods against their transfer matrix. */
#include "support/catalogue.h"
#include "support/compare.h"
#include "support/rods.h"

/* Corrections for a finite ring fall exponentially, and are below 1e-6 at this length. */
static const double SHORT_RING = 30;

START_TEST(each_move_gives_the_exact_density_and_bonds)
{
    const rod_state *state = &WIDE_WELL;
    for (rod_form form = 0; form < ROD_FORMS; form++) {
        fixture f = make_rods(state, form, SHORT_RING);
        if (move_case_suits(_i, f.bonds)) {
            name_case("%s; %s", move_case_name(_i), rod_form_names[form]);
            const int32_t move = add_move_case(&f, _i, 0.6);
            add_plain_exchanges(&f, 1);
            create_sampler(&f, FREEZE_ALL, 10);
            simulate(f.sampler, 8e5);
            expect_swept_mean(f.sampler, BMC_OBSERVABLE_N, state->n * SHORT_RING, 0.16);
            expect_swept_mean(f.sampler, BMC_OBSERVABLE_PAIRS, rod_pairs(state, form) * SHORT_RING,
                              0.12);
            expect_routes_accepted(&f, move, 10);
        }
        destroy_fixture(&f);
    }
}
END_TEST

typedef enum {
    PAPER,
    LIFTED_AND_TUNED,
    AVB_AND_CLUSTERS,
    MOVE_SETS
} move_set;

static void add_move_set(fixture *f, move_set moves, double step)
{
    if (moves == PAPER) {
        add_paper_moves(f, step);
        return;
    }
    for (int32_t species = 0; species < bmc_store_species_count(f->store); species++)
        bmc_registry_add_exchange(f->registry, 1, species, f->bonds, 0.5, NULL, &error);
    bmc_registry_add_pair_exchange(f->registry, 1, f->bonds, 0.5, NULL, &error);
    if (moves == LIFTED_AND_TUNED) {
        for (int32_t move = 0; move < bmc_registry_move_count(f->registry); move++)
            bmc_registry_lift(f->registry, move, &error);
    } else {
        bmc_registry_add_avb(f->registry, 1, 0, f->bonds, NULL, &error);
        bmc_registry_add_avb_transfer(f->registry, 1, 0, f->bonds, NULL, &error);
        bmc_registry_add_cluster_shift(f->registry, 1, f->bonds, 1, NULL, &error);
    }
    ASSERT_OK(bmc_registry_add_shift(f->registry, 0.3, BMC_ALL, step, NULL, &error));
}

static const struct {
    rod_form form;
    move_set moves;
} long_runs[] = {{RODS_PLAIN, PAPER},
                 {RODS_BOLTZMANN, LIFTED_AND_TUNED},
                 {RODS_DIMERISING, AVB_AND_CLUSTERS},
                 {RODS_SPINS, LIFTED_AND_TUNED}};

START_TEST(a_long_ring_gives_the_exact_values)
{
    const char *const move_names[] = {"paper's moves", "lifted and tuned", "AVB and clusters"};
    const rod_state *state = _i % 2 ? &NARROW_WELL : &WIDE_WELL;
    const rod_form form = long_runs[_i / 2].form;
    const move_set moves = long_runs[_i / 2].moves;
    const double length = 1000;
    name_case("well of depth %g; %s; %s", state->depth, rod_form_names[form], move_names[moves]);
    fixture f = make_rods(state, form, length);
    add_move_set(&f, moves, state->width);
    create_sampler(&f, moves == LIFTED_AND_TUNED ? 0 : FREEZE_ALL, 10);
    simulate(f.sampler, 8e6);
    const double n = state->n * length, pairs = rod_pairs(state, form) * length;
    expect_mean(f.sampler, BMC_OBSERVABLE_N, (reference){n, 0}, 0.012 * n);
    expect_mean(f.sampler, BMC_OBSERVABLE_PAIRS, (reference){pairs, 0}, 0.02 * pairs);
    if (bmc_store_species_count(f.store) == 2) {
        const double q2 = state->q2 * length;
        expect_mean(f.sampler, BMC_OBSERVABLE_Q2, (reference){q2, 0}, 0.05 * q2);
        EXPECT_NEAR(estimate_of(f.sampler, BMC_OBSERVABLE_ACTION).mean,
                    -state->depth * estimate_of(f.sampler, BMC_OBSERVABLE_PAIRS).mean, 1e-6);
    }
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, each_move_gives_the_exact_density_and_bonds, 0, move_case_count());
    tcase_add_loop_test(cases, a_long_ring_gives_the_exact_values, 0, 2 * LENGTH(long_runs));
}
