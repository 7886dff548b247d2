/* Histograms of a store, against direct counts in fixed configurations. */
#include "bins.h"

/* Replaces the particles by `count` of random species, within `spread` of the box's corner. */
static void refill(bmc_store *store, int64_t count, double spread)
{
    ASSERT_OK(bmc_store_set_particles(store, 0, NULL, NULL, NULL, &error));
    for (int64_t i = 0; i < count; i++) {
        double position[BMC_MAX_DIMENSION];
        for (int axis = 0; axis < BMC_MAX_DIMENSION; axis++)
            position[axis] = spread * (2 * bmc_rng_uniform(test_rng()) - 1);
        const int64_t species = bmc_rng_index(test_rng(), bmc_store_species_count(store));
        ASSERT_OK(bmc_store_insert(store, (int32_t)species, position, NULL, NULL, &error));
    }
}

static double distance(const bmc_store *store, const bmc_particle *a, const bmc_particle *b)
{
    double r2 = 0;
    for (int axis = 0; axis < bmc_store_dimension(store); axis++)
        r2 += pow(remainder(a->position[axis] - b->position[axis], bmc_store_side(store, axis)), 2);
    return sqrt(r2);
}

static void assert_pair_counts(bmc_store *store, int32_t first, int32_t second, double reach)
{
    enum {
        BINS = 5
    };
    double counts[BINS] = {0};
    const int64_t firsts = bmc_store_count(store, first), seconds = bmc_store_count(store, second);
    for (int64_t i = 0; i < firsts; i++)
        for (int64_t j = 0; j < seconds; j++) {
            const bmc_particle *a = bmc_store_particle(store, first, i);
            const bmc_particle *b = bmc_store_particle(store, second, j);
            const double r = distance(store, a, b);
            if (a != b && r < reach)
                counts[(int)(r / reach * BINS)]++;
        }
    ck_assert_double_gt(counts[BINS - 1], 0);
    bmc_histogram *g = NULL;
    bmc_histogram_create_pair_correlation(store, first, second, reach, BINS, &g, &error);
    ASSERT_OK(bmc_histogram_measure(g, &error));
    const int32_t d = bmc_store_dimension(store);
    for (int bin = 0; bin < BINS; bin++) {
        const double shell = ball_volume(d, reach / BINS) * (pow(bin + 1, d) - pow(bin, d));
        const double ideal = (double)(firsts * seconds) * shell / bmc_store_volume(store);
        ck_assert_double_eq_tol(bin_estimate(g, bin).mean * ideal, counts[bin], 1e-8);
    }
    bmc_histogram_destroy(g);
}

/* From 2 to 5 cells along an axis, and a droplet across the corner of a huge box. */
START_TEST(pair_counts_equal_all_pairs)
{
    const double sides[][BMC_MAX_DIMENSION] = {
        {2, 3.1, 4.5, 5.2}, {3.1, 3, 2.5, 4}, {5.5, 4.1, 3.5, 2}, {1e7, 1e7, 1e7, 1e7}};
    const int32_t pairs[][2] = {{0, 0}, {2, 1}, {1, BMC_ALL}, {BMC_ALL, BMC_ALL}};
    for (int box = 0; box < LENGTH(sides); box++) {
        bmc_store *store = make_box(_i, sides[box], 3, 1);
        refill(store, 300, 2);
        for (int i = 0; i < LENGTH(pairs); i++)
            assert_pair_counts(store, pairs[i][0], pairs[i][1], 1);
        bmc_store_destroy(store);
    }
}
END_TEST

/* With N drawn afresh each time, the error has to allow for the densities that g is divided by. */
START_TEST(the_error_of_g_covers_an_ideal_gas)
{
    enum {
        RUNS = 400,
        MEASUREMENTS = 200,
        MOST = 24
    };
    bmc_store *store = make_box(1, (double[]){2}, 2, 1);
    bmc_histogram *g = NULL;
    ASSERT_OK(bmc_histogram_create_pair_correlation(store, 0, 1, 1, 2, &g, &error));
    int hits = 0;
    double tau = 0;
    for (int run = 0; run < RUNS; run++) {
        bmc_histogram_clear(g);
        for (int i = 0; i < MEASUREMENTS; i++) {
            const int64_t firsts = bmc_rng_index(test_rng(), MOST / 2);
            const int64_t count = firsts + bmc_rng_index(test_rng(), MOST / 2);
            int32_t species[MOST];
            double positions[MOST];
            for (int64_t j = 0; j < count; j++) {
                species[j] = j >= firsts;
                positions[j] = 2 * bmc_rng_uniform(test_rng());
            }
            bmc_store_set_particles(store, count, species, positions, NULL, &error);
            ASSERT_OK(bmc_histogram_measure(g, &error));
        }
        const bmc_estimate near = bin_estimate(g, 0);
        hits += near.reliable && fabs(near.mean - 1) < near.error;
        tau += near.tau / RUNS;
    }
    assert_one_sigma_coverage(hits, RUNS);
    ck_assert_double_eq_tol(tau, 0.5, 0.03);
    bmc_histogram_destroy(g);
    bmc_store_destroy(store);
}
END_TEST

enum {
    PARTICLES = 300
};

/* Marks and counts the cluster of particle `index`, by a search over all pairs. */
static int flood(const bmc_store *store, int32_t other_species, int64_t index, bool *seen)
{
    const bmc_particle *a = bmc_store_particle(store, BMC_ALL, index);
    int size = 1;
    seen[index] = true;
    for (int64_t j = 0; j < bmc_store_count(store, BMC_ALL); j++) {
        const bmc_particle *b = bmc_store_particle(store, BMC_ALL, j);
        if (!seen[j] && a->species + b->species == other_species && distance(store, a, b) < 1)
            size += flood(store, other_species, j, seen);
    }
    return size;
}

/* The graph joins species 0 to itself, or to species 1. Species 2 takes no part. */
START_TEST(cluster_sizes_equal_a_flood_fill)
{
    bmc_store *store = make_box(2, (double[]){10, 10}, 3, 1);
    bmc_region *region = NULL;
    bmc_bonds *bonds = NULL;
    bmc_histogram *sizes = NULL;
    bmc_region_create_shell(2, 0, 1, &region, &error);
    bmc_bonds_create(store, 0, _i, region, &bonds, &error);
    ASSERT_OK(bmc_histogram_create_clusters(bonds, &sizes, &error));
    bmc_region_destroy(region);
    bmc_bonds_destroy(bonds);
    double expected[PARTICLES + 1] = {0};
    for (int round = 0; round <= 10; round++) {
        refill(store, (int64_t)round * PARTICLES / 10, 5);
        for (int64_t i = 0; i < round; i++)
            bmc_store_remove(store, bmc_store_particle(store, BMC_ALL, 2 * i)->id, &error);
        ASSERT_OK(bmc_histogram_measure(sizes, &error));
        bool seen[PARTICLES] = {0};
        for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++)
            if (!seen[i] && bmc_store_particle(store, BMC_ALL, i)->species <= _i)
                expected[flood(store, _i, i, seen)]++;
    }
    bmc_store_destroy(store);
    ck_assert_int_gt(described(sizes).end_bin, 10);
    for (int size = 0; size <= PARTICLES; size++)
        ck_assert_double_eq(bin_estimate(sizes, size).mean, expected[size] / 11);
    bmc_histogram_destroy(sizes);
}
END_TEST

START_TEST(fractional_charges_round_to_their_bins)
{
    bmc_store *store = make_box(1, (double[]){1}, 0, 1);
    bmc_histogram *charge = NULL;
    bmc_store_add_species(store, "down", -1.0 / 3, 1, NULL, &error);
    bmc_histogram_create_charge(store, 1.0 / 3, &charge, &error);
    for (int i = 0; i < 50; i++) {
        bmc_histogram_measure(charge, &error);
        ASSERT_OK(bmc_store_insert(store, 0, (double[]){0.5}, NULL, NULL, &error));
    }
    for (int i = 0; i < 50; i++)
        ck_assert_double_eq(bin_estimate(charge, -i).mean, 0.02);
    bmc_store_destroy(store);
    bmc_histogram_destroy(charge);
}
END_TEST

START_TEST(bad_arguments_are_named)
{
    bmc_store *store = make_box(2, (double[]){10, 4}, 2, 1);
    bmc_histogram *h = NULL;
    bmc_estimate out = {.size = sizeof out};
    const bmc_status bad = BMC_ERROR_ARGUMENT;
    ASSERT_FAILS(bmc_histogram_create_number(store, 2, &h, &error), bad, "species 2");
    ASSERT_FAILS(bmc_histogram_create_charge(store, -1, &h, &error), bad, "bins is -1");
    ASSERT_FAILS(bmc_histogram_create_clusters(NULL, &h, &error), bad, "bonds is NULL");
    ASSERT_FAILS(bmc_histogram_create_pair_correlation(store, 0, -2, 1, 9, &h, &error), bad, "-2");
    ASSERT_FAILS(bmc_histogram_create_pair_correlation(store, 0, 1, 2.1, 9, &h, &error), bad,
                 "2.1");
    ASSERT_FAILS(bmc_histogram_create_pair_correlation(store, 0, 1, NAN, 9, &h, &error), bad,
                 "nan");
    ASSERT_FAILS(bmc_histogram_create_pair_correlation(store, 0, 1, 2, 0, &h, &error), bad,
                 "not 0");
    ASSERT_OK(bmc_histogram_create_pair_correlation(store, 0, 1, 2, 9, &h, &error));
    ASSERT_FAILS(bmc_histogram_add(h, 0, NULL, &error), BMC_ERROR_STATE, "measures a store");
    ASSERT_FAILS(bmc_histogram_estimate(h, 9, &out, &error), bad, "no bin 9");
    ASSERT_OK(bmc_histogram_measure(h, &error));
    ck_assert(described(h).end_bin == 9 && isnan(bin_estimate(h, 0).mean));
    bmc_histogram_destroy(h);
    bmc_store_destroy(store);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, pair_counts_equal_all_pairs, 1, BMC_MAX_DIMENSION + 1);
    tcase_add_test(cases, the_error_of_g_covers_an_ideal_gas);
    tcase_add_loop_test(cases, cluster_sizes_equal_a_flood_fill, 0, 2);
    tcase_add_test(cases, fractional_charges_round_to_their_bins);
    tcase_add_test(cases, bad_arguments_are_named);
}
