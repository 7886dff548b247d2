/* Each of the determinant's allocations fails in turn. Linked with --wrap=aligned_alloc. */
#include "gas.h"

static int allocations_left;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names. */
void *__real_aligned_alloc(size_t alignment, size_t size);

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return --allocations_left == 0 ? NULL : __real_aligned_alloc(alignment, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Builds the state, grows it with large trials, and takes its spectrum. */
static bmc_status exercise(gas *self)
{
    bmc_step step = {.size = sizeof step};
    double values[200];
    for (int trial = 0; trial < 8; trial++) {
        bmc_sampler_propose(self->f.sampler, 0, 0, &step, &error);
        bmc_sampler_settle(self->f.sampler, 1, &error);
    }
    return bmc_quark_singular_values(self->quark, self->f.store, 200, values, NULL, &error);
}

START_TEST(a_failed_allocation_leaves_the_state_whole)
{
    int failing = 0;
    for (bmc_status status = BMC_ERROR_MEMORY; status != BMC_OK;) {
        gas *self = gas_create((gas_model){
            .side = 6, .flavours = 2, .masses = {0.1, 0.2}, .max_edits = 30, .population = 40});
        allocations_left = ++failing;
        status = exercise(self);
        ck_assert_int_eq(status == BMC_OK, allocations_left > 0);
        allocations_left = 0;
        if (status != BMC_OK)
            ASSERT_FAILS(status, BMC_ERROR_MEMORY, "out of memory");
        ck_assert_double_le(gas_worst_change(self, 3), 1e-10);
        gas_destroy(self);
    }
    ck_assert_int_gt(failing, 40);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_failed_allocation_leaves_the_state_whole);
}
