/* The determinant in a sampler's checkpoints. */
#include "gas.h"
#include "io/checkpoints.h"

static gas *start(int32_t is_complex, double mass)
{
    gas *self = gas_create((gas_model){.side = 6,
                                       .flavours = 2,
                                       .masses = {0.1, mass},
                                       .is_complex = is_complex,
                                       .max_edits = 3,
                                       .population = 20});
    gas_fill(self, 20, 18);
    return self;
}

START_TEST(a_split_run_equals_an_unbroken_one)
{
    gas *whole = start(_i, 0.2), *split = start(_i, 0.2);
    ASSERT_OK(bmc_sampler_run(whole->f.sampler, 1370, &error));
    for (int part = 0; part < 10; part++) {
        ASSERT_OK(bmc_sampler_run(split->f.sampler, 137, &error));
        const image saved = image_of(split->f.sampler);
        gas_destroy(split);
        split = start(_i, 0.2);
        ASSERT_OK(load_image(split->f.sampler, saved));
        free(saved.bytes);
    }
    ck_assert_int_gt(counts_of(whole->f.sampler, BMC_ALL, BMC_ALL).accepted, 100);
    assert_same_samplers(whole->f.sampler, split->f.sampler);
    gas_destroy(whole);
    gas_destroy(split);
}
END_TEST

/* A mass is seen to differ at once; the overlaps only when the particles are in place. */
START_TEST(another_determinant_is_refused_and_left_as_it_was)
{
    gas *saver = start(0, 0.2), *twins[2];
    ASSERT_OK(bmc_sampler_run(saver->f.sampler, 300, &error));
    const image saved = image_of(saver->f.sampler);
    for (int i = 0; i < 2; i++) {
        twins[i] = start(0, _i ? 0.2 : 0.3);
        twins[i]->strength *= _i ? 1.01 : 1;
        ASSERT_OK(bmc_sampler_run(twins[i]->f.sampler, 100, &error));
    }
    ASSERT_FAILS(load_image(twins[0]->f.sampler, saved), BMC_ERROR_MISMATCH,
                 _i ? "overlap" : "a quark mass was saved as 0.2");
    for (int i = 0; i < 2; i++)
        ASSERT_OK(bmc_sampler_run(twins[i]->f.sampler, 100, &error));
    assert_same_samplers(twins[0]->f.sampler, twins[1]->f.sampler);
    gas_destroy(twins[0]);
    gas_destroy(twins[1]);
    gas_destroy(saver);
    free(saved.bytes);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, a_split_run_equals_an_unbroken_one, 0, 2);
    tcase_add_loop_test(cases, another_determinant_is_refused_and_left_as_it_was, 0, 2);
}
