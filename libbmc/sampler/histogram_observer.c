/* A histogram as an observer of a sampler. */
#include "stats/histogram.h"

#include <bmc/sampler.h>

typedef struct {
    bmc_histogram *histogram;
    int64_t every;
} attachment;

static bmc_status observe_histogram(void *data, bmc_sampler *sampler, bmc_error *error)
{
    const attachment *self = data;
    /* What it holds by the first measurement of a production is from before bmc_sampler_clear(). */
    if (bmc_sampler_trials(sampler) == self->every)
        bmc_histogram_clear(self->histogram);
    return bmc_histogram_measure(self->histogram, error);
}

static bmc_status persist_histogram(void *data, bmc_archive *archive, bmc_error *error)
{
    const attachment *self = data;
    BMCI_TRY(bmc_archive_parameter(archive, "a histogram's interval", (double)self->every, error));
    return bmc_histogram_persist(self->histogram, archive, error);
}

static void detach_histogram(void *data)
{
    attachment *self = data;
    bmc_histogram_destroy(self->histogram);
    free(self);
}

bmc_status bmc_sampler_add_histogram(bmc_sampler *sampler, bmc_histogram *histogram, int64_t every,
                                     bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_NOT_NULL(histogram, error);
    BMCI_REQUIRE(every >= 0, error, "a histogram cannot be measured every %" PRId64 " trials",
                 every);
    BMCI_REQUIRE(histogram->recipe.store == bmc_sampler_store(sampler), error,
                 "the histogram does not measure the sampler's store");
    const attachment wanted = {histogram, BMCI_MAX(every, 1)};
    attachment *data = bmci_duplicate(&wanted, sizeof wanted);
    if (!data)
        return bmci_out_of_memory(error, "an observer");
    bmci_retain(&histogram->references);
    const bmc_observer_vtable vtable = {.size = sizeof vtable,
                                        .name = "histogram",
                                        .every = wanted.every,
                                        .observe = observe_histogram,
                                        .persist = persist_histogram,
                                        .destroy = detach_histogram};
    return bmc_sampler_add_observer(sampler, &vtable, data, error);
}
