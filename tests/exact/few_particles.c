/* Two and three particles against quadrature. */
#include "support/catalogue.h"
#include "support/compare.h"

static const double MIN_RADIUS = 0.25, MAX_RADIUS = 0.75, RING = 4, ACTIVITY = 0.1;

static double like(double r)
{
    return r < 1 ? 2 * (1 - r * r) * (1 - r * r) : 0;
}

/* A soft core, and a well of depth 3.4. */
static double unlike(double r)
{
    return like(r) * (2 - 10 * r);
}

static bmc_status radial(void *data, int64_t count, const double *r2, double *actions,
                         bmc_error *unused)
{
    (void)unused;
    for (int64_t i = 0; i < count; i++)
        actions[i] = *(bool *)data ? like(sqrt(r2[i])) : unlike(sqrt(r2[i]));
    return BMC_OK;
}

static bmc_potential *make_potential(bool alike)
{
    static bool flags[] = {false, true};
    const bmc_potential_vtable vtable = {.size = sizeof vtable, .cutoff = 1, .radial = radial};
    bmc_potential *potential;
    ASSERT_OK(bmc_potential_create(&vtable, &flags[alike], &potential, &error));
    return potential;
}

static fixture make_system(int32_t dimension, double side, bool boltzmann)
{
    fixture f = make_fixture(make_cube(dimension, side, 2, ACTIVITY));
    bmc_potential *well = make_potential(false);
    bmc_region *region = NULL;
    if (boltzmann)
        ASSERT_OK(
            bmc_region_create_boltzmann(dimension, well, MIN_RADIUS, MAX_RADIUS, &region, &error));
    add_bonds(&f, 0, 1, region ? region : make_shell(dimension, MIN_RADIUS, MAX_RADIUS));
    add_potential(&f, 0, 1, well);
    add_potential(&f, 0, 0, make_potential(true));
    add_potential(&f, 1, 1, make_potential(true));
    return f;
}

/* Integrals of the Boltzmann weight, times 1 and times each observable. */
typedef struct {
    double weight, n, pairs, action;
} integrals;

static void accumulate(integrals *sum, double measure, int n, int pairs, double action)
{
    const double weight = measure * exp(-action);
    sum->weight += weight;
    sum->n += weight * n;
    sum->pairs += weight * pairs;
    sum->action += weight * action;
}

/* Adds the states of `first` and `second` particles of the two species, 1 to 3 in all, on the ring.
 * The edges of the region lie midway between points of the grid. */
static void integrate_ring(int first, int second, integrals *sum)
{
    const int points = 808, n = first + second;
    const double h = RING / points;
    const double measure =
        pow(ACTIVITY, n) * RING * pow(h, n - 1) / (tgamma(first + 1) * tgamma(second + 1));
    for (int place = 0; place < (int)pow(points, n - 1); place++) {
        const int at[] = {0, place % points, place / points};
        double action = 0;
        int pairs = 0;
        for (int i = 0; i < n; i++)
            for (int j = 0; j < i; j++) {
                const double r = h * fmin(abs(at[i] - at[j]), points - abs(at[i] - at[j]));
                const bool alike = (i < first) == (j < first);
                action += alike ? like(r) : unlike(r);
                pairs += !alike && r >= MIN_RADIUS && r < MAX_RADIUS;
            }
        accumulate(sum, measure, n, pairs, action);
    }
}

static void expect_integrals(fixture *f, const integrals *exact, double max_error)
{
    expect_swept_mean(f->sampler, BMC_OBSERVABLE_PAIRS, exact->pairs / exact->weight, max_error);
    expect_swept_mean(f->sampler, BMC_OBSERVABLE_ACTION, exact->action / exact->weight,
                      3.5 * max_error);
}

START_TEST(a_fixed_number_on_a_ring)
{
    const int64_t all_counts[][2] = {{1, 1}, {2, 1}, {1, 2}}, *counts = all_counts[_i];
    integrals exact = {0};
    integrate_ring((int)counts[0], (int)counts[1], &exact);
    for (int index = 0; index < move_case_count(); index++) {
        const bool boltzmann = (index + _i) % 2;
        fixture f = make_system(1, RING, boltzmann);
        if (move_case_suits(index, f.bonds) && move_case_is_canonical(index)) {
            name_case("%s; %d + %d%s", move_case_name(index), (int)counts[0], (int)counts[1],
                      boltzmann ? ", Boltzmann region" : "");
            add_move_case(&f, index, 0.4);
            ASSERT_OK(bmc_registry_add_shift(f.registry, 0.4, BMC_ALL, 1.5, NULL, &error));
            create_sampler(&f, FREEZE_ALL, 5);
            ASSERT_OK(bmc_sampler_start_hot(f.sampler, counts, &error));
            simulate(f.sampler, 4e5);
            expect_integrals(&f, &exact, 0.012);
        }
        destroy_fixture(&f);
    }
}
END_TEST

static bmc_status cap_total(void *data, const bmc_store *store, double *total, bmc_error *unused)
{
    (void)data, (void)unused;
    *total = bmc_store_count(store, BMC_ALL) > 3 ? INFINITY : 0;
    return BMC_OK;
}

static bmc_status cap_change(void *data, const bmc_trial *trial, double *change, bmc_error *unused)
{
    (void)data, (void)unused;
    *change = bmc_view_count(bmc_trial_outcome(trial), BMC_ALL) > 3 ? INFINITY : 0;
    return BMC_OK;
}

START_TEST(up_to_three_on_a_ring)
{
    const bmc_term_vtable cap = {.size = sizeof cap, .total = cap_total, .propose = cap_change};
    integrals exact = {.weight = 1};
    for (int n = 1; n <= 3; n++)
        for (int first = 0; first <= n; first++)
            integrate_ring(first, n - first, &exact);
    for (int index = 0; index < move_case_count(); index++) {
        if (move_case_is_canonical(index))
            continue;
        name_case("%s; up to three%s", move_case_name(index), _i ? ", Boltzmann region" : "");
        fixture f = make_system(1, RING, _i);
        ASSERT_OK(bmc_action_add_term(f.action, &cap, NULL, NULL, &error));
        add_move_case(&f, index, 0.4);
        add_plain_exchanges(&f, 0.5);
        create_sampler(&f, FREEZE_ALL, 5);
        simulate(f.sampler, 5e5);
        expect_swept_mean(f.sampler, BMC_OBSERVABLE_N, exact.n / exact.weight, 0.03);
        expect_integrals(&f, &exact, 0.02);
        destroy_fixture(&f);
    }
}
END_TEST

/* The box is such that the two are bonded about half the time. */
START_TEST(two_in_any_dimension)
{
    const int32_t dimension = 1 + _i % 4;
    const double side = pow(16, 1.0 / dimension), h = 1e-5;
    integrals exact = {.weight = pow(side, dimension) - ball_volume(dimension, 1)};
    for (int i = 0; i < 100000; i++) {
        const double r = (i + 0.5) * h;
        accumulate(&exact, ball_volume(dimension, r) * dimension / r * h, 2,
                   r >= MIN_RADIUS && r < MAX_RADIUS, unlike(r));
    }
    name_case("two in %dD%s", dimension, _i >= 4 ? ", Boltzmann region, tuned" : "");
    fixture f = make_system(dimension, side, _i >= 4);
    bmc_registry_add_ub(f.registry, 1, 0, f.bonds, NULL, &error);
    bmc_registry_add_internal_shift(f.registry, 0.3, f.bonds, 0.2, NULL, &error);
    ASSERT_OK(bmc_registry_add_shift(f.registry, 0.3, BMC_ALL, 0.5, NULL, &error));
    create_sampler(&f, _i >= 4 ? 0 : FREEZE_ALL, 0);
    ASSERT_OK(bmc_sampler_start_cold(f.sampler, f.bonds, 1, &error));
    simulate(f.sampler, 1e6);
    expect_integrals(&f, &exact, 0.002);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, a_fixed_number_on_a_ring, 0, 3);
    tcase_add_loop_test(cases, up_to_three_on_a_ring, 0, 2);
    tcase_add_loop_test(cases, two_in_any_dimension, 0, 8);
}
