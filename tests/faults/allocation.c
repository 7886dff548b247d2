/* Each allocation fails in turn: an error, no leak, and handles that are still usable. Linked with
 * --wrap for each function below. */
#include "allocation.h"

#include "support/files.h"

#include <execinfo.h>

enum {
    /* In a scenario with more allocations, only the first with each call stack fails. */
    FEW = 400,
    MAX_STACKS = 4096
};

bmc_error *failure;
bmc_sampler *watched;

static const char *playing;
static int64_t victim; /* the number of the allocation that fails; 0 for none */
static int64_t asked;  /* allocations inside RETRY so far */
static int64_t live;   /* blocks that are not yet freed */
static bool armed, struck;
static bool exhausted; /* the rest of the call's allocations fail as well */

/* From a run without failures: each call stack, and the first allocation that had it. */
static uintptr_t stacks[MAX_STACKS];
static int64_t firsts[MAX_STACKS];
static int stack_count;

static void note_stack(void)
{
    void *frames[32];
    uintptr_t hash = 0;
    for (int depth = backtrace(frames, LENGTH(frames)); depth-- > 0;)
        hash = 1000003 * hash + (uintptr_t)frames[depth];
    for (int i = 0; i < stack_count; i++)
        if (stacks[i] == hash)
            return;
    if (stack_count == MAX_STACKS)
        abort();
    stacks[stack_count] = hash;
    firsts[stack_count++] = asked;
}

static int64_t next_victim(int64_t count)
{
    if (count <= FEW)
        return victim + 1;
    for (int i = 0; i < stack_count; i++)
        if (firsts[i] > victim)
            return firsts[i];
    return INT64_MAX;
}

static bool refuses(void)
{
    if (!armed)
        return false;
    const bool fails = ++asked == victim || (struck && exhausted);
    if (victim == 0)
        note_stack();
    struck |= fails;
    return fails;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *block);

void *__wrap_malloc(size_t size)
{
    return refuses() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return refuses() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    if (refuses())
        return NULL;
    return block ? __real_realloc(block, size) : counted(__real_realloc(NULL, size));
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return refuses() ? NULL : counted(__real_aligned_alloc(alignment, size));
}

void __wrap_free(void *block)
{
    live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

void arm(void)
{
    armed = true;
    struck = false;
}

bool was_struck(bmc_status status, const char *call)
{
    armed = false;
    const bmc_status expected = struck ? BMC_ERROR_MEMORY : BMC_OK;
    if (status != expected ||
        (failure && (error.status != expected || (struck && !strstr(error.message, "memory")))))
        ck_abort_msg("%s, allocation %ld of which %s: %.150s gave %s: %s", playing, (long)victim,
                     struck ? "failed" : "did not fail", call, bmc_status_name(status),
                     error.message);
    bmc_error_clear(&error);
    if (struck && watched)
        ASSERT_OK(bmc_sampler_verify(watched, &error));
    return struck;
}

static double play(const scenario *one)
{
    const int64_t before = live;
    asked = 0;
    watched = NULL;
    const double digest = one->play();
    if (live != before)
        ck_abort_msg("%s leaks %ld blocks when allocation %ld fails", playing,
                     (long)(live - before), (long)victim);
    return digest;
}

/* The second round is harsher: memory stays short, and the caller passes no error. */
START_TEST(each_allocation_fails_in_turn)
{
    const scenario *one = &scenarios[_i / 2];
    playing = one->name;
    exhausted = _i % 2;
    failure = exhausted ? NULL : &error;
    const double expected = play(one);
    const int64_t count = asked;
    int turn = _i;
    for (victim = 1; victim <= count; victim = next_victim(count))
        if ((!one->slow || turn++ % 2) && play(one) != expected)
            ck_abort_msg("%s ends differently when allocation %ld fails", playing, (long)victim);
    ck_assert_int_ge(count, 10);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_loop_test(cases, each_allocation_fails_in_turn, 0, 2 * SCENARIOS);
}
