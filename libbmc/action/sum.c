/* The sum of several potentials. */
#include "action/potential.h"

#include <stdio.h>

typedef struct {
    double cutoff; /* the largest */
    int32_t count;
    bmc_potential *summands[];
} potential_sum;

static bmc_status evaluate_summand(const potential_sum *sum, int32_t index, int64_t count,
                                   const double *r2, double *actions, bmc_error *error)
{
    const bmc_potential *summand = sum->summands[index];
    if (BMCI_UNLIKELY(summand->vtable.cutoff < sum->cutoff))
        return bmc_potential_evaluate(summand, count, r2, actions, error);
    const bmc_status status = summand->vtable.radial(summand->data, count, r2, actions, error);
    return status == BMC_OK ? BMC_OK : bmci_blame(error, status, "summand", summand->name);
}

static bmc_status sum_radial(void *data, int64_t count, const double *r2, double *actions,
                             bmc_error *error)
{
    const potential_sum *sum = data;
    BMCI_TRY(evaluate_summand(sum, 0, count, r2, actions, error));
    for (int32_t index = 1; index < sum->count; index++)
        for (int64_t first = 0; first < count; first += BMCI_BATCH) {
            const int64_t batch = BMCI_MIN(count - first, BMCI_BATCH);
            double more[BMCI_BATCH];
            BMCI_TRY(evaluate_summand(sum, index, batch, r2 + first, more, error));
            for (int64_t i = 0; i < batch; i++)
                actions[first + i] += more[i];
        }
    return BMC_OK;
}

static bmc_status sum_general(void *data, const bmc_particle *particle, int64_t count,
                              const bmc_particle *const *others, const double *separations,
                              double *actions, bmc_error *error)
{
    const potential_sum *sum = data;
    memset(actions, 0, count * sizeof *actions);
    for (int32_t index = 0; index < sum->count; index++)
        for (int64_t first = 0; first < count; first += BMCI_BATCH) {
            const int64_t batch = BMCI_MIN(count - first, BMCI_BATCH);
            double more[BMCI_BATCH];
            BMCI_TRY(bmci_potential_evaluate_general(
                sum->summands[index], particle, batch, others + first,
                separations + BMC_MAX_DIMENSION * first, more, error));
            for (int64_t i = 0; i < batch; i++)
                actions[first + i] += more[i];
        }
    return BMC_OK;
}

static double sum_tail(void *data, int32_t dimension)
{
    const potential_sum *sum = data;
    double tail = 0;
    for (int32_t index = 0; index < sum->count; index++)
        tail += bmc_potential_tail(sum->summands[index], dimension);
    return tail;
}

static void sum_destroy(void *data)
{
    potential_sum *sum = data;
    for (int32_t index = 0; index < sum->count; index++)
        bmc_potential_destroy(sum->summands[index]);
    free(sum);
}

const bmc_potential *bmci_potential_summand(const bmc_potential *potential, int32_t index)
{
    const potential_sum *sum = potential->data;
    return potential->vtable.destroy == sum_destroy && index < sum->count ? sum->summands[index]
                                                                          : NULL;
}

bmc_status bmc_potential_create_sum(int32_t count, bmc_potential *const *summands,
                                    bmc_potential **potential, bmc_error *error)
{
    BMCI_ENTER_CREATE(potential, error);
    BMCI_REQUIRE(count >= 1 && summands, error, "a sum needs summands, and has a count of %d",
                 count);
    for (int32_t index = 0; index < count; index++)
        BMCI_REQUIRE(summands[index], error, "summand %d is NULL", index);
    potential_sum *sum = bmci_calloc(1, sizeof *sum + count * sizeof(bmc_potential *));
    if (!sum)
        return bmci_out_of_memory(error, "a sum of potentials");
    char name[200] = "";
    bmc_potential_vtable vtable = {.size = sizeof vtable,
                                   .name = name,
                                   .radial = sum_radial,
                                   .general = sum_general,
                                   .tail = sum_tail,
                                   .destroy = sum_destroy};
    for (; sum->count < count; sum->count++) {
        bmc_potential *summand = sum->summands[sum->count] = summands[sum->count];
        bmci_retain(&summand->references);
        sum->cutoff = vtable.cutoff = fmax(sum->cutoff, summand->vtable.cutoff);
        vtable.radial = summand->vtable.radial ? vtable.radial : NULL;
        vtable.truncated |= summand->vtable.truncated;
        const size_t used = strlen(name);
        snprintf(name + used, sizeof name - used, "%s%s", used ? " + " : "", summand->name);
    }
    BMCI_TRY(bmc_potential_create(&vtable, sum, potential, error));
    for (int32_t index = 0; index < count; index++)
        (*potential)->longest_cutoff =
            fmax((*potential)->longest_cutoff, summands[index]->longest_cutoff);
    return BMC_OK;
}
