#include "support/snapshot.h"

#include <stdio.h>

START_TEST(a_box_describes_itself)
{
    bmc_store *store = make_box(3, (double[]){2, 3, 5}, 2, 0.5);
    EXPECT_EQUAL(bmc_store_dimension(store), 3);
    EXPECT_EQUAL(bmc_store_side(store, 1), 3);
    EXPECT_EQUAL(bmc_store_volume(store), 30);
    EXPECT(!(bmc_store_side(store, 3) > 0) && !(bmc_store_side(store, -1) > 0));
    EXPECT(bmc_store_count(store, 2) == 0 && bmc_store_count(store, -2) == 0);
    EXPECT(!bmc_store_particle(store, BMC_ALL, 0) && !bmc_store_find(store, 0));
    bmc_store_destroy(store);
}
END_TEST

START_TEST(a_bad_box_is_refused)
{
    bmc_store *store = (bmc_store *)&store;
    ASSERT_REFUSED(bmc_store_create(0, (double[]){1}, &store, &error), "0");
    EXPECT(!store);
    ASSERT_REFUSED(bmc_store_create(5, (double[]){1, 1, 1, 1, 1}, &store, &error), "5");
    ASSERT_REFUSED(bmc_store_create(2, (double[]){1, -3}, &store, &error), "-3");
    ASSERT_REFUSED(bmc_store_create(2, (double[]){NAN, 1}, &store, &error), "nan");
    ASSERT_REFUSED(bmc_store_create(1, (double[]){2e30}, &store, &error), "2e+30");
    ASSERT_REFUSED(bmc_store_create(1, (double[]){5e-31}, &store, &error), "5e-31");
    ASSERT_REFUSED(bmc_store_create(1, NULL, &store, &error), "NULL");
    ASSERT_REFUSED(bmc_store_create(1, (double[]){1}, NULL, &error), "NULL");
}
END_TEST

START_TEST(species_have_a_name_a_charge_and_an_activity)
{
    bmc_store *store = make_cube(2, 1, 1, 0.5);
    char name[] = "second";
    int32_t species;
    ASSERT_OK(bmc_store_add_species(store, name, -0.5, 3, &species, &error));
    name[0] = 'x';
    ASSERT_REFUSED(bmc_store_add_species(store, "second", 0, 1, NULL, &error), "second");
    ASSERT_REFUSED(bmc_store_add_species(store, NULL, 0, 1, NULL, &error), "name");
    ASSERT_REFUSED(bmc_store_add_species(store, "c", NAN, 1, NULL, &error), "nan");
    ASSERT_REFUSED(bmc_store_add_species(store, "c", 0, -2, NULL, &error), "-2");
    ASSERT_OK(bmc_store_set_activity(store, 1, 4, &error));
    ASSERT_REFUSED(bmc_store_set_activity(store, 1, 0, &error), "activity");
    ASSERT_REFUSED(bmc_store_set_activity(store, 1, INFINITY, &error), "inf");
    ASSERT_REFUSED(bmc_store_set_activity(store, 7, 1, &error), "7");
    bmc_species_info info = {.size = sizeof info};
    ASSERT_OK(bmc_store_describe_species(store, 1, &info, &error));
    EXPECT(species == 1 && bmc_store_species_count(store) == 2);
    EXPECT(!strcmp(info.name, "second") && info.charge == -0.5 && info.activity == 4);
    ASSERT_REFUSED(bmc_store_describe_species(store, 2, &info, &error), "2");
    bmc_store_destroy(store);
}
END_TEST

START_TEST(there_can_be_1024_species)
{
    bmc_store *store = make_cube(1, 1, 0, 1);
    for (int i = 0; i < 1024; i++) {
        char name[16];
        snprintf(name, sizeof name, "%d", i);
        ASSERT_OK(bmc_store_add_species(store, name, 0, 1, NULL, &error));
    }
    ASSERT_FAILS(bmc_store_add_species(store, "more", 0, 1, NULL, &error), BMC_ERROR_LIMIT, "1024");
    const bmc_id id = put(store, 1023, 0.5, 0);
    EXPECT(bmc_store_particle(store, 1023, 0)->id == id);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(there_can_be_64_attributes_and_must_be_a_species)
{
    bmc_store *store = make_cube(1, 1, 0, 1);
    bmc_prior *prior = make_power_prior(0);
    for (int i = 0; i < 64; i++) {
        char name[16];
        snprintf(name, sizeof name, "%d", i);
        ASSERT_OK(bmc_store_add_attribute(store, name, prior, NULL, &error));
    }
    ASSERT_FAILS(bmc_store_add_attribute(store, "more", prior, NULL, &error), BMC_ERROR_LIMIT,
                 "64");
    bmc_action *action;
    ASSERT_FAILS(bmc_action_create(store, &action, &error), BMC_ERROR_STATE, "species");
    bmc_prior_destroy(prior);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(species_and_attributes_are_fixed_once_in_use)
{
    bmc_store *store = make_cube(2, 4, 1, 1);
    add_uniform_attribute(store, "u");
    bmc_prior *prior = make_power_prior(1);
    fixture f = {.store = store};
    if (_i == 0)
        put(store, 0, 1, 1);
    else if (_i == 1)
        ASSERT_OK(bmc_action_create(store, &f.action, &error));
    else if (_i == 2)
        add_bonds(&f, 0, 0, make_shell(2, 0, 1));
    else
        ASSERT_OK(bmc_registry_create(store, &f.registry, &error));
    ASSERT_FAILS(bmc_store_add_species(store, "b", 0, 1, NULL, &error), BMC_ERROR_STATE, "");
    ASSERT_FAILS(bmc_store_add_attribute(store, "v", prior, NULL, &error), BMC_ERROR_STATE, "");
    ASSERT_FAILS(bmc_store_set_prior(store, 0, 0, prior, &error), BMC_ERROR_STATE, "");
    bmc_prior_destroy(prior);
    destroy_fixture(&f);
}
END_TEST

/* A size in [0, 1), or in [2, 3) for species 1, and then a unit vector. */
static bmc_store *make_store_with_attributes(void)
{
    bmc_store *store = make_cube(2, 4, 2, 1);
    bmc_prior *vector, *large;
    int32_t attribute;
    add_uniform_attribute(store, "size");
    bmc_prior_create_unit_vector(3, &vector, &error);
    bmc_prior_create_size(2, 3, 0, &large, &error);
    bmc_store_add_attribute(store, "axis", vector, &attribute, &error);
    ASSERT_OK(bmc_store_set_prior(store, 1, 0, large, &error));
    ASSERT_OK(bmc_store_add_species(store, "late", 0, 1, NULL, &error));
    EXPECT_EQUAL(attribute, 1);
    ASSERT_REFUSED(bmc_store_add_attribute(store, "axis", vector, NULL, &error), "axis");
    ASSERT_REFUSED(bmc_store_add_attribute(store, "none", NULL, NULL, &error), "NULL");
    ASSERT_REFUSED(bmc_store_set_prior(store, 1, 0, vector, &error), "3");
    ASSERT_REFUSED(bmc_store_set_prior(store, 5, 0, large, &error), "5");
    ASSERT_REFUSED(bmc_store_set_prior(store, 1, 6, large, &error), "6");
    bmc_prior_destroy(vector);
    bmc_prior_destroy(large);
    return store;
}

START_TEST(attributes_follow_one_another)
{
    bmc_store *store = make_store_with_attributes();
    bmc_attribute_info info = {.size = sizeof info};
    ASSERT_OK(bmc_store_describe_attribute(store, 1, &info, &error));
    EXPECT(!strcmp(info.name, "axis") && info.offset == 1 && info.width == 3);
    EXPECT(bmc_store_attribute_count(store) == 2 && bmc_store_attribute_width(store) == 4);
    ASSERT_REFUSED(bmc_store_describe_attribute(store, 2, &info, &error), "2");
    const double place[] = {1, 1};
    ASSERT_REFUSED(bmc_store_insert(store, 0, place, NULL, NULL, &error), "attributes");
    ASSERT_REFUSED(bmc_store_insert(store, 0, place, (double[]){1, 0, NAN, 0}, NULL, &error),
                   "nan");
    bmc_store_destroy(store);
}
END_TEST

START_TEST(attributes_are_drawn_from_the_prior_of_their_species)
{
    bmc_store *store = make_store_with_attributes();
    bmc_rng *rng = make_rng(0);
    double values[4] = {-1, 9, 9, 9};
    bmc_particle particle = {.attributes = values, .species = 1};
    ASSERT_OK(bmc_store_sample_attribute(store, 0, rng, &particle, &error));
    EXPECT(values[0] >= 2 && values[0] <= 3 && values[1] == 9);
    particle.species = 2;
    ASSERT_OK(bmc_store_sample_attribute(store, BMC_ALL, rng, &particle, &error));
    EXPECT(values[0] > 0 && values[0] < 1);
    EXPECT_NEAR(hypot(values[1], hypot(values[2], values[3])), 1, 1e-14);
    const double size = values[0], x = values[1];
    ASSERT_OK(bmc_store_perturb_attribute(store, 1, 0.001, rng, &particle, &error));
    EXPECT(values[0] == size && values[1] != x && fabs(values[1] - x) < 0.004);
    ASSERT_OK(bmc_store_perturb_attribute(store, BMC_ALL, 0.001, rng, &particle, &error));
    EXPECT(values[0] != size);
    ASSERT_REFUSED(bmc_store_sample_attribute(store, 2, rng, &particle, &error), "2");
    ASSERT_REFUSED(bmc_store_perturb_attribute(store, 0, 1.5, rng, &particle, &error), "1.5");
    bmc_rng_destroy(rng);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(an_id_goes_stale_though_its_slot_is_reused)
{
    bmc_store *store = make_cube(2, 4, 2, 1);
    const bmc_id gone = put(store, 0, 1, 2);
    const int32_t slot = bmc_store_find(store, gone)->slot;
    EXPECT(!bmc_store_find(store, gone)->attributes);
    ASSERT_OK(bmc_store_remove(store, gone, &error));
    const bmc_id next = put(store, 1, 3, 3);
    EXPECT(next != gone && bmc_store_find(store, next)->slot == slot);
    EXPECT(!bmc_store_find(store, gone) && !bmc_store_find(store, UINT64_MAX));
    ASSERT_FAILS(bmc_store_remove(store, gone, &error), BMC_ERROR_STALE, "");
    ASSERT_FAILS(bmc_store_change(store, gone, (double[]){0, 0}, NULL, &error), BMC_ERROR_STALE,
                 "");
    ASSERT_OK(bmc_store_set_particles(store, 1, NULL, (double[]){1, 1}, NULL, &error));
    EXPECT(!bmc_store_find(store, next) && !bmc_store_find(store, gone));
    bmc_store_destroy(store);
}
END_TEST

START_TEST(a_bad_edit_changes_nothing)
{
    static snapshot before;
    bmc_store *store = make_cube(2, 4, 2, 1);
    add_uniform_attribute(store, "u");
    const bmc_id id = put(store, 1, 1, 2);
    const double u[] = {0.1, 0.2}, good[] = {0, 1, 2, 3}, bad[] = {0, 1, 2, INFINITY};
    take_snapshot(store, &before);
    ASSERT_REFUSED(bmc_store_insert(store, 2, good, u, NULL, &error), "2");
    ASSERT_REFUSED(bmc_store_insert(store, 0, bad + 2, u, NULL, &error), "inf");
    ASSERT_REFUSED(bmc_store_insert(store, 0, NULL, u, NULL, &error), "NULL");
    ASSERT_REFUSED(bmc_store_change(store, id, bad + 2, u, &error), "inf");
    ASSERT_REFUSED(bmc_store_change(store, id, good, (double[]){NAN}, &error), "nan");
    ASSERT_REFUSED(bmc_store_set_particles(store, 2, NULL, bad, u, &error), "inf");
    ASSERT_REFUSED(bmc_store_set_particles(store, 2, (int32_t[]){0, 9}, good, u, &error), "9");
    ASSERT_REFUSED(bmc_store_set_particles(store, 2, NULL, good, NULL, &error), "attributes");
    ASSERT_REFUSED(bmc_store_set_particles(store, -4, NULL, good, u, &error), "-4");
    ASSERT_REFUSED(bmc_store_set_max_particles(store, 1000000001, &error), "1000000001");
    ASSERT_REFUSED(bmc_store_set_max_particles(store, -1, &error), "-1");
    ASSERT_OK(bmc_store_set_max_particles(store, 1, &error));
    ASSERT_FAILS(bmc_store_insert(store, 0, good, u, NULL, &error), BMC_ERROR_LIMIT, "1");
    ASSERT_FAILS(bmc_store_set_particles(store, 2, NULL, good, u, &error), BMC_ERROR_LIMIT, "1");
    expect_store_holds(store, &before);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(loading_and_reading_go_by_slot)
{
    bmc_store *store = make_box(2, (double[]){4, 8}, 2, 1);
    add_uniform_attribute(store, "u");
    ASSERT_OK(bmc_store_remove(store, put(store, 0, 1, 1), &error));
    ASSERT_OK(bmc_store_set_particles(store, 3, (int32_t[]){1, 0, 1}, (double[]){1, 2, -1, 9, 3, 7},
                                      (double[]){0.1, 0.2, 0.3}, &error));
    int32_t species[3];
    double positions[6], attributes[3];
    bmc_id ids[3];
    ASSERT_REFUSED(bmc_store_get_particles(store, 2, species, NULL, NULL, NULL, &error), "2");
    ASSERT_OK(bmc_store_get_particles(store, 3, species, positions, attributes, ids, &error));
    const double wrapped[] = {1, 2, 3, 1, 3, 7};
    for (int i = 0; i < 6; i++)
        EXPECT_EQUAL(positions[i], wrapped[i]);
    for (int i = 0; i < 3; i++) {
        EXPECT(bmc_store_find(store, ids[i])->slot == i && species[i] == (i != 1));
        EXPECT_NEAR(attributes[i], 0.1 * (i + 1), 1e-15);
    }
    double separation[4] = {9, 9, 9, 9};
    EXPECT_EQUAL(bmc_store_separation(store, bmc_store_find(store, ids[1]),
                                      bmc_store_find(store, ids[2]), separation),
                 4);
    EXPECT(separation[0] == 0 && separation[1] == -2 && separation[2] == 0 && separation[3] == 0);
    ASSERT_OK(bmc_store_remove(store, ids[0], &error));
    ASSERT_OK(bmc_store_get_particles(store, 2, NULL, NULL, attributes, NULL, &error));
    EXPECT(attributes[0] == 0.2 && attributes[1] == 0.3);
    ASSERT_OK(bmc_store_set_particles(store, 0, NULL, NULL, NULL, &error));
    EXPECT_EQUAL(bmc_store_count(store, BMC_ALL), 0);
    bmc_store_destroy(store);
}
END_TEST

static void expect_lists_hold(const bmc_store *store, const snapshot *model)
{
    for (int32_t species = BMC_ALL; species < 3; species++) {
        const int count = count_points(model, species);
        bmc_id sum = 0;
        for (int i = 0; i < model->count; i++)
            if (species == BMC_ALL || model->points[i].species == species)
                sum += model->points[i].id * model->points[i].id;
        for (int i = 0; i < count; i++)
            sum -= bmc_store_particle(store, species, i)->id *
                   bmc_store_particle(store, species, i)->id;
        EXPECT(sum == 0 && !bmc_store_particle(store, species, count));
        EXPECT(!bmc_store_particle(store, species, -1));
    }
}

START_TEST(random_edits_match_a_plain_list)
{
    static snapshot model;
    bmc_store *store = make_cube(1 + _i, 1, 3, 1);
    add_uniform_attribute(store, "u");
    bmc_rng *rng = make_rng(0);
    take_snapshot(store, &model);
    for (int edit = 0; edit < 3000; edit++) {
        point fresh = {.species = (int32_t)bmc_rng_index(rng, 3),
                       .attributes = {bmc_rng_uniform(rng)}};
        for (int axis = 0; axis <= _i; axis++)
            fresh.position[axis] = bmc_rng_uniform(rng);
        point *old = &model.points[bmc_rng_index(rng, model.count)];
        const double choice = model.count ? bmc_rng_uniform(rng) : 0;
        if (choice < (edit < 1500 ? 0.4 : 0.2)) {
            ASSERT_OK(bmc_store_insert(store, fresh.species, fresh.position, fresh.attributes,
                                       &fresh.id, &error));
            model.points[model.count++] = fresh;
        } else if (choice < 0.6) {
            ASSERT_OK(bmc_store_remove(store, old->id, &error));
            *old = model.points[--model.count];
        } else if (choice < 0.8) {
            ASSERT_OK(bmc_store_change(store, old->id, fresh.position, NULL, &error));
            memcpy(old->position, fresh.position, sizeof old->position);
        } else {
            ASSERT_OK(bmc_store_change(store, old->id, NULL, fresh.attributes, &error));
            old->attributes[0] = fresh.attributes[0];
        }
        expect_store_holds(store, &model);
        expect_lists_hold(store, &model);
    }
    bmc_rng_destroy(rng);
    bmc_store_destroy(store);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_box_describes_itself);
    tcase_add_test(cases, a_bad_box_is_refused);
    tcase_add_test(cases, species_have_a_name_a_charge_and_an_activity);
    tcase_add_test(cases, there_can_be_1024_species);
    tcase_add_test(cases, there_can_be_64_attributes_and_must_be_a_species);
    tcase_add_loop_test(cases, species_and_attributes_are_fixed_once_in_use, 0, 4);
    tcase_add_test(cases, attributes_follow_one_another);
    tcase_add_test(cases, attributes_are_drawn_from_the_prior_of_their_species);
    tcase_add_test(cases, an_id_goes_stale_though_its_slot_is_reused);
    tcase_add_test(cases, a_bad_edit_changes_nothing);
    tcase_add_test(cases, loading_and_reading_go_by_slot);
    tcase_add_loop_test(cases, random_edits_match_a_plain_list, 0, 4);
}
