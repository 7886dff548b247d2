/* With no action, every move must leave the species Poisson and the particles independent. The
 * regions fill 28% of the box, so that most particles have several bonds. */
#include "support/catalogue.h"
#include "support/compare.h"
#include "support/regions.h"

typedef enum {
    FLAT_UNLIKE,
    TILTED_LIKE,
    SIZED_UNLIKE, /* the second species has a prior of its own */
    SPINS_UNLIKE,
    FORMS
} form;

static const char *const form_names[] = {"flat", "tilted, one species", "sized", "spins"};
static const double SIDES[] = {2.0, 2.05, 2.1, 2.02}, FILLING = 0.28;

typedef struct {
    fixture f;
    form form;
    double means[2];    /* of the count of each species */
    double bond_chance; /* of two given particles */
} gas;

static void make_gas(gas *g, form chosen, int32_t dimension)
{
    const int32_t species = chosen == TILTED_LIKE ? 1 : 2;
    *g = (gas){.form = chosen, .means = {9, species == 2 ? 7 : 0}, .bond_chance = FILLING};
    bmc_store *store = make_box(dimension, SIDES, species, 1);
    const double volume = bmc_store_volume(store);
    for (int32_t i = 0; i < species; i++)
        ASSERT_OK(bmc_store_set_activity(store, i, g->means[i] / volume, &error));
    if (chosen >= SIZED_UNLIKE)
        add_uniform_attribute(store, "u");
    if (chosen == SIZED_UNLIKE) {
        bmc_prior *rising = make_power_prior(1);
        ASSERT_OK(bmc_store_set_prior(store, 1, 0, rising, &error));
        bmc_prior_destroy(rising);
        g->bond_chance *= (1 + 1 / 2.0 + 2 / 3.0) / 3;
    }
    if (chosen == SPINS_UNLIKE)
        g->bond_chance /= 2;
    g->f = make_fixture(store);
    const double unit = ball_volume(dimension, 1), inner = 0.2;
    const double outer = pow(FILLING * volume / unit + pow(inner, dimension), 1.0 / dimension);
    const region_shape shapes[] = {TILTED, TILTED, SIZED, SPIN_PAIRING};
    add_bonds(&g->f, 0, species - 1,
              chosen == FLAT_UNLIKE ? make_shell(dimension, inner, outer)
                                    : make_test_region(shapes[chosen], dimension, inner, outer));
}

/* Pairs beyond those expected of the present counts: far less noisy than the pairs themselves. */
static double excess_pairs(void *data, const bmc_view *view)
{
    const gas *g = data;
    const double n = (double)bmc_view_count(view, 0);
    const double possible = g->form == TILTED_LIKE ? n * (n - 1) / 2 : n * bmc_view_count(view, 1);
    return (double)bmc_view_pair_count(view, g->f.bonds) - g->bond_chance * possible;
}

/* The same for bonded particles. */
static double excess_bonded(void *data, const bmc_view *view)
{
    const gas *g = data;
    const double n = (double)bmc_view_count(view, 0);
    const double others = g->form == TILTED_LIKE ? n - 1 : (double)bmc_view_count(view, 1);
    return (double)bmc_view_bonded_count(view, g->f.bonds, 0) -
           n * (1 - pow(1 - g->bond_chance, others));
}

/* Bonds that point along +x, less those along -x. The regions' draws favour the former. */
static double skew(void *data, const bmc_view *view)
{
    const gas *g = data;
    double sum = 0, separation[BMC_MAX_DIMENSION];
    for (int64_t i = 0; i < bmc_view_count(view, 0); i++) {
        const bmc_particle *particle = bmc_store_particle(g->f.store, 0, i);
        for (int64_t k = bmc_view_partner_count(view, g->f.bonds, particle); k-- > 0;) {
            bmc_store_separation(g->f.store, bmc_view_partner(view, g->f.bonds, particle, k),
                                 particle, separation);
            sum += copysign(1, separation[0]);
        }
    }
    return sum;
}

static double excess_attribute(void *data, const bmc_view *view)
{
    const gas *g = data;
    double sum = 0;
    for (int64_t i = 0; i < bmc_view_count(view, BMC_ALL); i++) {
        const bmc_particle *particle = bmc_store_particle(g->f.store, BMC_ALL, i);
        const bool rising = g->form == SIZED_UNLIKE && particle->species == 1;
        sum += particle->attributes[0] - (rising ? 2 / 3.0 : 0.5);
    }
    return sum;
}

/* Runs the gas, and holds it to the exact results. The limits on errors suit 400000 trials. */
static void check_gas(gas *g, double trials, bool counts_matter)
{
    const double scale = sqrt(4e5 / trials);
    fixture *f = &g->f;
    const bool attributes = g->form >= SIZED_UNLIKE;
    const int32_t pairs = add_observable(f, "excess pairs", excess_pairs, g);
    const int32_t second = attributes ? add_observable(f, "skew", skew, g)
                                      : add_observable(f, "excess bonded", excess_bonded, g);
    const int32_t third = attributes ? add_observable(f, "excess u", excess_attribute, g) : 0;
    simulate(f->sampler, trials);
    expect_swept_mean(f->sampler, pairs, 0, 0.1 * scale);
    expect_swept_mean(f->sampler, second, 0, (attributes ? 0.15 : 0.04) * scale);
    if (attributes)
        expect_swept_mean(f->sampler, third, 0, 0.05 * scale);
    if (counts_matter) {
        const double n = g->means[0] + g->means[1], q = g->means[0] - g->means[1];
        expect_swept_mean(f->sampler, BMC_OBSERVABLE_N, n, 0.2 * scale);
        expect_swept_mean(f->sampler, BMC_OBSERVABLE_Q2, n + q * q, 0.06 * (n + q * q) * scale);
    }
}

/* The move under test makes most trials. Plain exchanges let the chain reach every state. */
START_TEST(each_move_keeps_the_ideal_gas)
{
    for (form chosen = 0; chosen < FORMS; chosen++) {
        const int32_t dimension = 1 + (_i + chosen) % 4;
        gas g;
        make_gas(&g, chosen, dimension);
        if (move_case_suits(_i, g.f.bonds)) {
            name_case("%s; %s in %dD", move_case_name(_i), form_names[chosen], dimension);
            const int32_t move = add_move_case(&g.f, _i, 0.4);
            add_plain_exchanges(&g.f, 0.4);
            create_sampler(&g.f, FREEZE_ALL, 10);
            check_gas(&g, 4e5, !move_case_is_canonical(_i));
            expect_routes_accepted(&g.f, move, 10);
        }
        destroy_fixture(&g.f);
    }
}
END_TEST

START_TEST(all_moves_keep_it_together_after_tuning)
{
    const int32_t dimension = 4 - _i;
    gas g;
    make_gas(&g, _i, dimension);
    name_case("all moves, tuned; %s in %dD", form_names[_i], dimension);
    for (int index = 0; index < move_case_count(); index++)
        if (move_case_suits(index, g.f.bonds))
            add_move_case(&g.f, index, 0.4);
    add_plain_exchanges(&g.f, 2);
    create_sampler(&g.f, 0, 10);
    check_gas(&g, 2e6, true);
    const double possible = g.means[0] * (g.form == TILTED_LIKE ? g.means[0] / 2 : g.means[1]);
    expect_swept_mean(g.f.sampler, BMC_OBSERVABLE_PAIRS, g.bond_chance * possible, 0.2);
    destroy_fixture(&g.f);
}
END_TEST

/* With Q fixed at 2, n particles of the second species weigh (63^n) / (n! (n + 2)!). */
START_TEST(pair_exchange_alone_fixes_the_charge)
{
    gas g;
    make_gas(&g, FLAT_UNLIKE, 2);
    name_case("fixed charge%s", _i ? ", lifted" : "");
    ASSERT_OK(bmc_registry_add_pair_exchange(g.f.registry, 1, g.f.bonds, 0.5, NULL, &error));
    if (_i)
        ASSERT_OK(bmc_registry_lift(g.f.registry, 0, &error));
    create_sampler(&g.f, FREEZE_ALL, 0);
    ASSERT_OK(bmc_sampler_start_hot(g.f.sampler, (int64_t[]){2, 0}, &error));
    simulate(g.f.sampler, 1e6);
    double sum = 0, moment = 0, weight = 1;
    for (int n = 0; n < 60; n++) {
        sum += weight;
        moment += (2 * n + 2) * weight;
        weight *= g.means[0] * g.means[1] / ((n + 1) * (n + 3));
    }
    expect_mean(g.f.sampler, BMC_OBSERVABLE_N, (reference){moment / sum, 0}, 0.03);
    EXPECT_NEAR(estimate_of(g.f.sampler, BMC_OBSERVABLE_Q2).mean, 4, 1e-12);
    destroy_fixture(&g.f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, each_move_keeps_the_ideal_gas, 0, move_case_count());
    tcase_add_loop_test(cases, all_moves_keep_it_together_after_tuning, 0, FORMS);
    tcase_add_loop_test(cases, pair_exchange_alone_fixes_the_charge, 0, 2);
}
