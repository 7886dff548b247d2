/* Regions, the flat shell, and the graphs that they induce. */
#include "support/regions.h"

enum {
    DRAWS = 40000
};

/* A flat box of half-widths 1 and 0.25. */
static bmc_status sample_box(void *data, const bmc_particle *anchor, bmc_rng *rng,
                             bmc_particle *particle, double *separation, bmc_error *unused)
{
    (void)data, (void)anchor, (void)particle, (void)unused;
    separation[0] = 2 * bmc_rng_uniform(rng) - 1;
    separation[1] = 0.5 * bmc_rng_uniform(rng) - 0.25;
    return BMC_OK;
}

static int32_t in_box(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                      const double *separation)
{
    (void)data, (void)anchor, (void)particle;
    return fabs(separation[0]) <= 1 && fabs(separation[1]) <= 0.25;
}

static const bmc_region_vtable BOX = {.size = sizeof BOX,
                                      .name = "box",
                                      .dimension = 2,
                                      .reach = {1, 0.25},
                                      .volume = 1,
                                      .contains = in_box,
                                      .sample = sample_box};

static bmc_region *make_region(const bmc_region_vtable *vtable)
{
    bmc_region *region;
    ASSERT_OK(bmc_region_create(vtable, NULL, &region, &error));
    return region;
}

START_TEST(a_region_describes_itself)
{
    bmc_region *box = make_region(&BOX), *spins = make_test_region(SPIN_PAIRING, 3, 0.5, 2);
    bmc_region_info info = {.size = sizeof info};
    ASSERT_OK(bmc_region_describe(box, &info, &error));
    EXPECT(!strcmp(info.name, "box") && info.dimension == 2 && !info.draws_attributes);
    EXPECT_NEAR(info.max_radius, hypot(1, 0.25), 1e-9);
    ASSERT_OK(bmc_region_describe(spins, &info, &error));
    EXPECT(info.draws_attributes == 1 && info.min_radius == 0.5 && info.max_radius == 2);
    bmc_region_destroy(box);
    bmc_region_destroy(spins);
}
END_TEST

START_TEST(bad_regions_are_refused)
{
    bmc_region *region;
    ASSERT_REFUSED(bmc_region_create_shell(5, 0, 1, &region, &error), "5");
    ASSERT_REFUSED(bmc_region_create_shell(2, -1, 1, &region, &error), "-1");
    ASSERT_REFUSED(bmc_region_create_shell(2, 3, 3, &region, &error), "3");
    ASSERT_REFUSED(bmc_region_create_shell(2, 0, INFINITY, &region, &error), "inf");
    ASSERT_REFUSED(bmc_region_create_shell(2, 0, NAN, &region, &error), "nan");
    bmc_region_vtable bad[] = {BOX, BOX, BOX, BOX, BOX, BOX};
    const char *const words[] = {"sample", "volume", "7", "-2", "reach", "4"};
    bad[0].sample = NULL;
    bad[1].volume = 0;
    bad[2].dimension = 7;
    bad[3].reach[1] = -2;
    bad[4].reach[0] = bad[4].reach[1] = 0;
    bad[5].min_radius = 4;
    for (int i = 0; i < LENGTH(bad); i++)
        ASSERT_REFUSED(bmc_region_create(&bad[i], NULL, &region, &error), words[i]);
}
END_TEST

START_TEST(a_shell_draws_uniformly_in_volume)
{
    fixture f = make_fixture(make_cube(_i, 4, 1, 1));
    add_bonds(&f, 0, 0, make_shell(_i, 0.5, 1.5));
    const bmc_particle *anchor = bmc_store_find(f.store, put(f.store, 0, 0.25, 3.5));
    const double inner = ball_volume(_i, 0.5), volume = ball_volume(_i, 1.5) - inner;
    int quarters[4] = {0}, forward = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
        bmc_particle draft = {0};
        double separation[4];
        ASSERT_OK(bmc_bonds_sample(f.bonds, anchor, f.rng, &draft, &error));
        EXPECT_NEAR(bmc_bonds_density(f.bonds, anchor, &draft) * volume, 1, 1e-13);
        const double r = sqrt(bmc_store_separation(f.store, anchor, &draft, separation));
        EXPECT(r >= 0.5 && r < 1.5);
        quarters[(int)(4 * (ball_volume(_i, r) - inner) / volume)]++;
        forward += separation[_i - 1] > 0;
    }
    for (int i = 0; i < 4; i++)
        EXPECT_NEAR(quarters[i], DRAWS / 4.0, 4 * sqrt(DRAWS * 3 / 16.0));
    EXPECT_NEAR(forward, DRAWS / 2.0, 4 * sqrt(DRAWS / 4.0));
    EXPECT_EQUAL(bmc_bonds_density(f.bonds, anchor, anchor), 0);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_shell_holds_its_inner_edge_and_not_its_outer)
{
    fixture f = make_fixture(make_cube(2, 8, 2, 1));
    add_bonds(&f, 1, 0, make_shell(2, 0.5, 1.5));
    const bmc_id centre = put(f.store, 1, 0, 0), edge = put(f.store, 0, 7.5, 0);
    put(f.store, 0, 0, 1.5);
    put(f.store, 0, 0.25, 0);
    put(f.store, 1, 0, 7);
    bmc_id ids[4];
    int64_t count;
    ASSERT_REFUSED(bmc_bonds_get_pairs(f.bonds, 2, ids, &count, &error), "3");
    ASSERT_OK(bmc_store_remove(f.store, bmc_store_particle(f.store, 1, 1)->id, &error));
    ASSERT_OK(bmc_bonds_get_pairs(f.bonds, 2, ids, &count, &error));
    EXPECT(count == 1 && ids[0] == centre && ids[1] == edge);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_graph_stays_with_its_store)
{
    fixture f = make_fixture(make_box(2, (double[]){2, 0.5}, 2, 1));
    bmc_region *region = make_region(&BOX);
    add_bonds(&f, 1, 0, region);
    bmc_bonds *first = f.bonds;
    add_bonds(&f, 1, 1, make_shell(2, 0, 0.2));
    EXPECT(bmc_store_graph_count(f.store) == 2 && !bmc_store_graph(f.store, 2));
    EXPECT(bmc_store_graph(f.store, 0) == first && !bmc_store_graph(f.store, -1));
    EXPECT(bmc_bonds_store(first) == f.store && bmc_bonds_region(first) == region);
    EXPECT(bmc_bonds_species(first, 0) == 1 && bmc_bonds_species(first, 1) == 0);
    EXPECT_EQUAL(bmc_bonds_species(first, 2), -1);
    scatter(f.store, f.rng, 0, 5);
    scatter(f.store, f.rng, 1, 7);
    EXPECT_EQUAL(pairs_of(first), 35);
    destroy_fixture(&f);
}
END_TEST

static bmc_status refuse_store(void *data, const bmc_store *store, bmc_error *failure)
{
    (void)data, (void)store;
    return bmc_error_set(failure, BMC_ERROR_ARGUMENT, "needs a size");
}

START_TEST(a_graph_that_does_not_suit_is_refused)
{
    bmc_store *store = make_cube(2, 10, 2, 1);
    bmc_region_vtable choosy = BOX;
    choosy.validate = refuse_store;
    bmc_region *regions[] = {make_shell(2, 0, 1), make_shell(3, 0, 1), make_region(&choosy)};
    bmc_bonds *bonds;
    ASSERT_REFUSED(bmc_bonds_create(store, 0, 2, regions[0], &bonds, &error), "2");
    ASSERT_REFUSED(bmc_bonds_create(store, BMC_ALL, 0, regions[0], &bonds, &error), "-1");
    ASSERT_REFUSED(bmc_bonds_create(store, 0, 1, NULL, &bonds, &error), "NULL");
    ASSERT_REFUSED(bmc_bonds_create(store, 0, 1, regions[1], &bonds, &error), "3");
    ASSERT_REFUSED(bmc_bonds_create(store, 0, 1, regions[2], &bonds, &error), "needs a size");
    EXPECT(!bonds && bmc_store_graph_count(store) == 0);
    for (int i = 0; i < 3; i++)
        bmc_region_destroy(regions[i]);
    bmc_store_destroy(store);
}
END_TEST

/* A star of three pairs and a lone pair: picks go by particle or by pair, not by cluster. */
static double tally_picks(void *data, const bmc_view *view)
{
    const fixture *f = data;
    int centre = 0, lone_pair = 0, lone_first = 0;
    const bool alike = bmc_bonds_species(f->bonds, 1) == 0;
    for (int draw = 0; draw < DRAWS; draw++) {
        const bmc_particle *pair[2];
        EXPECT(bmc_view_pick_pair(view, f->bonds, f->rng, pair));
        lone_pair += pair[0]->position[0] > 6;
        lone_first += pair[0]->position[0] == 7;
        centre += bmc_view_pick_bonded(view, f->bonds, 0, f->rng)->slot == 0;
    }
    const double chance = alike ? 1 / 6.0 : 1 / 2.0;
    EXPECT_NEAR(centre, DRAWS * chance, 4 * sqrt(DRAWS * chance * (1 - chance)));
    EXPECT_NEAR(lone_pair, DRAWS / 4.0, 4 * sqrt(DRAWS * 3 / 16.0));
    EXPECT(alike || lone_first == lone_pair);
    EXPECT(!bmc_view_pick_bonded(view, f->bonds, 2, f->rng));
    return (double)bmc_view_pair_count(view, f->bonds);
}

START_TEST(bonded_particles_and_pairs_are_picked_uniformly)
{
    fixture f = make_fixture(make_cube(2, 10, 3, 1));
    add_bonds(&f, 0, _i, make_shell(2, 0, 1));
    ASSERT_OK(bmc_store_set_particles(f.store, 7, (int32_t[]){0, _i, _i, _i, 0, _i, 0},
                                      (double[]){2, 2, 2.9, 2, 1.1, 2, 2, 2.9, 7, 7, 7.5, 7, 5, 5},
                                      NULL, &error));
    add_plain_exchanges(&f, 1);
    create_sampler(&f, 0, 0);
    EXPECT_EQUAL(value_of(f.sampler, add_observable(&f, "picks", tally_picks, &f)), 4);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_region_describes_itself);
    tcase_add_test(cases, bad_regions_are_refused);
    tcase_add_loop_test(cases, a_shell_draws_uniformly_in_volume, 1, 5);
    tcase_add_test(cases, a_shell_holds_its_inner_edge_and_not_its_outer);
    tcase_add_test(cases, a_graph_stays_with_its_store);
    tcase_add_test(cases, a_graph_that_does_not_suit_is_refused);
    tcase_add_loop_test(cases, bonded_particles_and_pairs_are_picked_uniformly, 0, 2);
}
