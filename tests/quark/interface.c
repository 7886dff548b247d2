/* Arguments, lifetimes, singular values, and callbacks that fail. */
#include "gas.h"

static const gas_model MODEL = {
    .side = 4, .flavours = 1, .masses = {0.1}, .max_edits = 4, .population = 8};

static bmc_status constant(void *data, int64_t count, const bmc_particle *const *instantons,
                           const bmc_particle *const *anti_instantons, const double *separations,
                           double *overlaps, bmc_error *failure)
{
    (void)data, (void)instantons, (void)anti_instantons, (void)separations, (void)failure;
    for (int64_t i = 0; i < count; i++)
        overlaps[i] = 2;
    return BMC_OK;
}

static const bmc_overlap_vtable CONSTANT = {sizeof CONSTANT, NULL, 0, constant, count_call};

START_TEST(bad_arguments_are_named_and_the_data_is_destroyed)
{
    gas *self = gas_create(MODEL);
    bmc_action *action = self->f.action;
    bmc_quark *quark = self->quark;
    int destroyed = 0;
    const double mass = 1, bad_masses[][2] = {{1, 0}, {1, -2}, {1, NAN}, {1, INFINITY}};
    for (int i = 0; i < 4; i++)
        ASSERT_FAILS(
            bmc_quark_create(action, 1, 2, 2, bad_masses[i], &CONSTANT, &destroyed, &quark, &error),
            BMC_ERROR_ARGUMENT, "the mass of flavour 1");
    ck_assert_ptr_null(quark);
    ASSERT_FAILS(bmc_quark_create(action, 1, 1, 1, &mass, &CONSTANT, &destroyed, &quark, &error),
                 BMC_ERROR_ARGUMENT, "not 1 and 1");
    ASSERT_FAILS(bmc_quark_create(action, -1, 1, 1, &mass, &CONSTANT, &destroyed, &quark, &error),
                 BMC_ERROR_ARGUMENT, "not -1 and 1");
    ASSERT_FAILS(bmc_quark_create(action, 1, 2, -3, &mass, &CONSTANT, &destroyed, &quark, &error),
                 BMC_ERROR_ARGUMENT, "-3 flavours");
    ASSERT_FAILS(bmc_quark_create(action, 1, 2, 1, NULL, &CONSTANT, &destroyed, &quark, &error),
                 BMC_ERROR_ARGUMENT, "masses is NULL");
    ASSERT_FAILS(bmc_quark_create(NULL, 1, 2, 1, &mass, &CONSTANT, &destroyed, &quark, &error),
                 BMC_ERROR_ARGUMENT, "action is NULL");
    ASSERT_FAILS(bmc_quark_create(action, 1, 2, 1, &mass, &CONSTANT, &destroyed, NULL, &error),
                 BMC_ERROR_ARGUMENT, "quark is NULL");
    bmc_error_set(&error, BMC_ERROR_IO, "earlier");
    ASSERT_FAILS(bmc_quark_create(action, 1, 2, 1, &mass, &CONSTANT, &destroyed, &quark, &error),
                 BMC_ERROR_IO, "earlier");
    ck_assert_int_eq(bmc_quark_create(action, 1, 1, 1, &mass, &CONSTANT, &destroyed, &quark, NULL),
                     BMC_ERROR_ARGUMENT);
    ck_assert_int_eq(destroyed, 12);
    bmc_quark_destroy(NULL);
    gas_destroy(self);
}
END_TEST

START_TEST(structs_of_other_sizes_are_handled)
{
    gas *self = gas_create(MODEL);
    bmc_quark *quark;
    int destroyed = 0;
    struct {
        bmc_overlap_vtable known;
        int64_t newer;
    } future = {CONSTANT, 1};
    const struct {
        uint64_t size;
        bmc_status status;
        const char *text;
    } cases[] = {{0, BMC_ERROR_ARGUMENT, "vtable has size 0"},
                 {16, BMC_ERROR_ARGUMENT, "evaluate"},
                 {sizeof future, BMC_ERROR_VERSION, "does not have"}};
    for (int i = 0; i < 3; i++) {
        future.known.size = cases[i].size;
        ASSERT_FAILS(bmc_quark_create(self->f.action, 1, 2, 0, NULL, &future.known, &destroyed,
                                      &quark, &error),
                     cases[i].status, cases[i].text);
    }
    ASSERT_FAILS(bmc_quark_create(self->f.action, 1, 2, 0, NULL, NULL, NULL, &quark, &error),
                 BMC_ERROR_ARGUMENT, "vtable is NULL");

    bmc_quark_info info = {.size = 16, .action = 7, .drift = 7};
    ASSERT_OK(bmc_quark_describe(self->quark, &info, &error));
    ck_assert(info.size == 16 && info.action == 0 && info.drift == 7);
    info.size = 0;
    ASSERT_FAILS(bmc_quark_describe(self->quark, &info, &error), BMC_ERROR_ARGUMENT, "size 0");
    gas_destroy(self);
}
END_TEST

/* A constant T has one singular value, T sqrt(N_I N_A). */
START_TEST(the_term_outlives_its_handle)
{
    gas *self = gas_create((gas_model){.side = 4});
    gas_fill(self, 3, 5);
    bmc_action *action;
    bmc_quark *quark;
    int destroyed = 0;
    bmc_action_create(self->f.store, &action, &error);
    ASSERT_OK(bmc_quark_create(action, INSTANTON, ANTI_INSTANTON, 3, (const double[]){1, 2, 1},
                               &CONSTANT, &destroyed, &quark, &error));
    bmc_quark_destroy(quark);
    bmc_action_sum sum = {.size = sizeof sum};
    ASSERT_OK(bmc_action_compute(action, &sum, &error));
    ck_assert_double_eq_tol(sum.terms, -2 * log(61) - log(16), 1e-13);
    ck_assert_int_eq(destroyed, 0);
    bmc_action_destroy(action);
    gas_destroy(self);
    ck_assert_int_eq(destroyed, 1);
}
END_TEST

START_TEST(a_missing_species_and_too_many_particles_are_refused)
{
    gas *self = gas_create(MODEL);
    bmc_quark *quark;
    int destroyed = 0;
    bmc_action_sum sum = {.size = sizeof sum};
    for (int i = 0; i <= 20000; i++)
        bmc_store_insert(self->f.store, INSTANTON, (double[]){i, 0.1 * i}, (double[]){1}, NULL,
                         &error);
    ASSERT_FAILS(bmc_action_compute(self->f.action, &sum, &error), BMC_ERROR_LIMIT, "has 20001");
    ASSERT_OK(bmc_store_set_particles(self->f.store, 0, NULL, NULL, NULL, &error));
    ASSERT_OK(bmc_quark_create(self->f.action, 1, 7, 1, (const double[]){1}, &CONSTANT, &destroyed,
                               &quark, &error));
    ASSERT_FAILS(bmc_action_compute(self->f.action, &sum, &error), BMC_ERROR_ARGUMENT, "species 7");
    bmc_quark_destroy(quark);
    gas_destroy(self);
}
END_TEST

/* With no flavours, as for a quenched ensemble. */
START_TEST(singular_values_are_those_of_the_store)
{
    gas *self = gas_create((gas_model){.side = 5, .is_complex = _i});
    const int64_t counts[][2] = {{0, 0}, {4, 0}, {1, 1}, {9, 40}, {40, 9}, {70, 70}};
    for (int i = 0; i < 6; i++) {
        gas_fill(self, counts[i][0], counts[i][1]);
        int64_t expected_count = 0, count = -1;
        double values[70], *expected = gas_singular_values(self, &expected_count);
        ASSERT_OK(bmc_quark_singular_values(self->quark, self->f.store, 0, NULL, &count, &error));
        ck_assert_int_eq(count, expected_count);
        ASSERT_OK(
            bmc_quark_singular_values(self->quark, self->f.store, count, values, NULL, &error));
        for (int64_t k = 0; k < count; k++)
            ck_assert_double_eq_tol(values[k], expected[k], 1e-13 * expected[0]);
        free(expected);
    }
    double one = 0;
    ASSERT_FAILS(bmc_quark_singular_values(self->quark, self->f.store, 1, &one, NULL, &error),
                 BMC_ERROR_ARGUMENT, "70 singular values, and room for only 1");
    gas_destroy(self);
}
END_TEST

static int calls_left;

static bmc_status give_nan(double *overlaps, bmc_error *failure)
{
    (void)failure;
    overlaps[0] = --calls_left == 0 ? NAN : overlaps[0];
    return BMC_OK;
}

static bmc_status give_status(double *overlaps, bmc_error *failure)
{
    (void)overlaps, (void)failure;
    return --calls_left == 0 ? 42 : BMC_OK;
}

static bmc_status give_message(double *overlaps, bmc_error *failure)
{
    (void)overlaps;
    return --calls_left == 0 ? bmc_error_set(failure, BMC_ERROR_IO, "no table") : BMC_OK;
}

/* Failures come at any step of a trial, and while the state is rebuilt after an edit. */
START_TEST(a_failing_callback_leaves_the_state_whole)
{
    const struct {
        bmc_status (*mischief)(double *, bmc_error *);
        bmc_status status;
        const char *text;
    } cases[] = {{give_nan, BMC_ERROR_CALLBACK, "overlap 'wave' gave nan"},
                 {give_status, BMC_ERROR_CALLBACK, "overlap 'wave' failed with status 42"},
                 {give_message, BMC_ERROR_IO, "overlap 'wave': no table"}};
    gas *self = gas_create(MODEL);
    self->mischief = cases[_i].mischief;
    for (int calls = 1; calls <= 40; calls++) {
        if (calls % 4 == 1)
            gas_fill(self, 8, 8);
        calls_left = calls;
        while (bmc_sampler_propose(self->f.sampler, 0, 0, &(bmc_step){.size = sizeof(bmc_step)},
                                   &error) == BMC_OK)
            ASSERT_OK(bmc_sampler_settle(self->f.sampler, 1, &error));
        ASSERT_FAILS(error.status, cases[_i].status, cases[_i].text);
        ck_assert_double_le(gas_worst_change(self, 5), 1e-11);
    }
    gas_destroy(self);
}
END_TEST

START_TEST(overlaps_that_are_left_out_are_noticed)
{
    gas *self = gas_create(MODEL);
    gas_fill(self, 2, 2);
    bmc_overlap_vtable half_filled = CONSTANT;
    half_filled.is_complex = 1;
    bmc_quark *quark;
    int destroyed = 0;
    double values[2];
    bmc_quark_create(self->f.action, 1, 2, 0, NULL, &half_filled, &destroyed, &quark, &error);
    ASSERT_FAILS(bmc_quark_singular_values(quark, self->f.store, 2, values, NULL, &error),
                 BMC_ERROR_CALLBACK, "or nothing");
    bmc_quark_destroy(quark);
    gas_destroy(self);
}
END_TEST

START_TEST(changed_overlaps_need_a_refresh)
{
    gas *self = gas_create(MODEL);
    gas_fill(self, 8, 8);
    gas_trial(self, 1);
    self->strength = 2;
    ASSERT_OK(bmc_action_refresh(self->f.action, BMC_ALL, &error));
    ck_assert_double_le(gas_worst_change(self, 20), 1e-11);

    bmc_step step = {.size = sizeof step};
    for (int trial = 0; trial < 100000 && error.status == BMC_OK; trial++) {
        self->strength += 1e-4;
        bmc_sampler_propose(self->f.sampler, 0, 0, &step, &error);
        bmc_sampler_settle(self->f.sampler, 1, &error);
    }
    ASSERT_FAILS(error.status, BMC_ERROR_CHECK, "has changed without bmc_action_refresh");
    ck_assert_double_le(gas_worst_change(self, 20), 1e-11);
    gas_destroy(self);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, bad_arguments_are_named_and_the_data_is_destroyed);
    tcase_add_test(cases, structs_of_other_sizes_are_handled);
    tcase_add_test(cases, the_term_outlives_its_handle);
    tcase_add_test(cases, a_missing_species_and_too_many_particles_are_refused);
    tcase_add_loop_test(cases, singular_values_are_those_of_the_store, 0, 2);
    tcase_add_loop_test(cases, a_failing_callback_leaves_the_state_whole, 0, 3);
    tcase_add_test(cases, overlaps_that_are_left_out_are_noticed);
    tcase_add_test(cases, changed_overlaps_need_a_refresh);
}
