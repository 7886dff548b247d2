/* The term's persist slot, called as a checkpoint calls it. */
#include "../../companions/quark/term.h"
#include "core/archive.h"
#include "gas.h"

static const gas_model MODEL = {
    .side = 5, .flavours = 2, .masses = {0.1, 0.3}, .max_edits = 3, .population = 5};

static bmc_archive save(const gas *self)
{
    bmc_archive archive = {0};
    ASSERT_OK(bmci_quark_persist(self->quark, &archive, &error));
    return archive;
}

static bmc_status load(gas *self, const bmc_archive *saved)
{
    bmc_archive archive = {.input = saved->output, .end = saved->position};
    ASSERT_OK(bmci_quark_reset(self->quark, self->f.store, &error));
    const bmc_status status = bmci_quark_persist(self->quark, &archive, &error);
    if (status == BMC_OK && archive.position != archive.end)
        ck_abort_msg("some of the saved state was not loaded");
    return status;
}

/* One gas runs undisturbed, one is saved often, and one is also reset and loaded each time. The
 * fourth is only reset, which shows that the comparison can fail. */
START_TEST(a_split_run_equals_an_unbroken_one)
{
    gas_model model = MODEL;
    model.is_complex = _i % 2;
    model.masses[0] = (const double[]){0.1, 1e-4, 1e-10}[_i / 2];
    gas *gases[4];
    for (int i = 0; i < 4; i++)
        gases[i] = gas_create(model);
    int differences[4] = {0};
    for (int trial = 0; trial < (_i < 4 ? 6000 : 100); trial++) {
        double changes[4];
        for (int i = 0; i < 4; i++) {
            changes[i] = gas_trial(gases[i], trial % 4 != 0);
            differences[i] += changes[i] != changes[0];
        }
        if (trial % 61 != 0)
            continue;
        free(save(gases[1]).output);
        const bmc_archive saved = save(gases[2]);
        ASSERT_OK(load(gases[2], &saved));
        free(saved.output);
        ASSERT_OK(bmci_quark_reset(gases[3]->quark, gases[3]->f.store, &error));
    }
    ck_assert_int_eq(differences[1], 0);
    ck_assert_int_eq(differences[2], 0);
    ck_assert(_i >= 4 || differences[3] > 0);
    const bmc_quark_info unbroken = gas_info(gases[0]), split = gas_info(gases[2]);
    ck_assert_int_ge(unbroken.rebuilds, 2);
    ck_assert_mem_eq(&unbroken, &split, sizeof split);
    for (int i = 0; i < 4; i++)
        gas_destroy(gases[i]);
}
END_TEST

/* Through a whole checkpoint, into a gas with no past, and also before the first trial. */
START_TEST(a_checkpoint_resumes_bit_for_bit)
{
    gas_model model = MODEL;
    model.masses[0] = _i ? 1e-4 : 0.1;
    model.is_complex = _i;
    gas *unbroken = gas_create(model), *split = gas_create(model);
    for (int leg = 0; leg < 6; leg++) {
        static char bytes[1 << 20];
        int64_t length = 0;
        ASSERT_OK(bmc_sampler_save_memory(split->f.sampler, sizeof bytes, bytes, &length, &error));
        gas_destroy(split);
        split = gas_create(model);
        ASSERT_OK(bmc_sampler_load_memory(split->f.sampler, length, bytes, 0, &error));
        split->model.population = unbroken->model.population = leg % 3 == 1 ? 30 : 10;
        for (int trial = 0; trial < 400; trial++)
            EXPECT_EQUAL(gas_trial(split, trial % 4), gas_trial(unbroken, trial % 4));
        EXPECT_EQUAL(value_of(split->f.sampler, BMC_OBSERVABLE_ACTION),
                     value_of(unbroken->f.sampler, BMC_OBSERVABLE_ACTION));
    }
    gas_destroy(unbroken);
    gas_destroy(split);
}
END_TEST

static gas *run_for_a_while(gas_model model, double strength)
{
    gas *self = gas_create(model);
    self->strength = strength;
    for (int trial = 0; trial < 100; trial++)
        gas_trial(self, 1);
    return self;
}

START_TEST(other_parameters_are_refused)
{
    const char *texts[] = {"a quark mass was saved as 0.3, and is now 0.4", "number of masses",
                           "flavours", "is_complex", "overlap 'wave' was saved as"};
    gas_model models[] = {MODEL, MODEL, MODEL, MODEL, MODEL};
    models[0].masses[1] = 0.4;
    models[1].flavours = 1;
    models[2].masses[models[2].flavours++] = 0.1;
    models[3].is_complex = 1;
    gas *saver = run_for_a_while(MODEL, 1), *loader = run_for_a_while(models[_i], 1.001);
    const bmc_archive saved = save(saver);
    ASSERT_FAILS(load(loader, &saved), BMC_ERROR_MISMATCH, texts[_i]);
    ck_assert_double_le(gas_worst_change(loader, 20), 1e-11);
    free(saved.output);
    gas_destroy(saver);
    gas_destroy(loader);
}
END_TEST

/* Checksums catch damage first. Whatever gets past them must not lead outside the arrays. */
START_TEST(wild_sizes_and_places_are_refused)
{
    gas *self = run_for_a_while(MODEL, 1);
    const bmc_archive saved = save(self);
    int refused = 0;
    for (int64_t word = 0; word < saved.position / 8; word++) {
        saved.output[8 * word + 5] ^= 0x10;
        refused += load(self, &saved) == BMC_ERROR_CORRUPT;
        bmc_error_clear(&error);
        saved.output[8 * word + 5] ^= 0x10;
    }
    /* Two capacities, two spans, a place for each particle, and a count for each mass. */
    ck_assert_int_eq(refused, 6 + bmc_store_count(self->f.store, INSTANTON) +
                                  bmc_store_count(self->f.store, ANTI_INSTANTON));
    ASSERT_OK(load(self, &saved));
    ck_assert_double_le(gas_worst_change(self, 20), 1e-11);
    free(saved.output);
    gas_destroy(self);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, a_split_run_equals_an_unbroken_one, 0, 6);
    tcase_add_loop_test(cases, a_checkpoint_resumes_bit_for_bit, 0, 2);
    tcase_add_loop_test(cases, other_parameters_are_refused, 0, 5);
    tcase_add_test(cases, wild_sizes_and_places_are_refused);
}
