/* The distributions of N and Q, cluster sizes and g(r), in one CSV file. */
#include "messages.h"
#include "numbers.h"
#include "simulation.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NUMBER,
    CHARGE,
    CLUSTERS,
    UNLIKE,
    LIKE
};

static const char *const names[HISTOGRAMS] = {"N", "Q", "cluster_size", "g_IA", "g_II"};

enum {
    RADIAL_BINS = 200
};

void add_histograms(const simulation *run, chain *member, bmc_error *error)
{
    bmc_store *store = bmc_sampler_store(member->sampler);
    bmc_histogram **histograms = member->histograms;
    const double range = fmax(1, fmax(1, run->given.model.alpha) * run->info.r0);
    const double reach = fmin(4 * range, bmc_store_side(store, 0) / 2);
    /* Measurements that cost O(N) come seldom enough to add little to the cost of a trial. */
    const int64_t sweeps = 100 * (1 + (int64_t)(run->info.estimated_n / 20));
    bmc_histogram_create_number(store, BMC_ALL, &histograms[NUMBER], error);
    bmc_histogram_create_charge(store, 1, &histograms[CHARGE], error);
    bmc_histogram_create_clusters(bmc_store_graph(store, 0), &histograms[CLUSTERS], error);
    bmc_histogram_create_pair_correlation(store, 0, 1, reach, RADIAL_BINS, &histograms[UNLIKE],
                                          error);
    bmc_histogram_create_pair_correlation(store, 0, 0, reach, RADIAL_BINS, &histograms[LIKE],
                                          error);
    for (int kind = 0; kind < HISTOGRAMS; kind++)
        bmc_sampler_add_histogram(member->sampler, histograms[kind], kind < CLUSTERS ? 25 : sweeps,
                                  error);
}

/* Describes the bins that any of the chains has hit. */
static bmc_histogram_info describe_all(int32_t count, const bmc_histogram *const *histograms,
                                       bmc_error *error)
{
    bmc_histogram_info all = {.first_bin = INT64_MAX, .end_bin = INT64_MIN};
    for (int32_t i = 0; i < count; i++) {
        bmc_histogram_info one = {.size = sizeof one};
        bmc_histogram_describe(histograms[i], &one, error);
        if (one.count == 0 || one.first_bin == one.end_bin)
            continue;
        all.width = one.width;
        all.first_bin = one.first_bin < all.first_bin ? one.first_bin : all.first_bin;
        all.end_bin = one.end_bin > all.end_bin ? one.end_bin : all.end_bin;
    }
    return all;
}

static label cell(double value)
{
    return isfinite(value) ? make_label("%.10g", value) : (label){""};
}

static void write_rows(FILE *file, const simulation *run, const bmc_histogram **histograms,
                       bmc_error *error)
{
    const int32_t count = (int32_t)run->given.chains;
    fputs("histogram,x,value,error,reliable\n", file);
    for (int kind = 0; kind < HISTOGRAMS; kind++) {
        for (int32_t i = 0; i < count; i++)
            histograms[i] = run->chains[i].histograms[kind];
        const bmc_histogram_info info = describe_all(count, histograms, error);
        for (int64_t bin = info.first_bin; bin < info.end_bin; bin++) {
            bmc_estimate estimate = {.size = sizeof estimate};
            if (bmc_histogram_pooled_estimate(count, histograms, bin, &estimate, error) != BMC_OK)
                return;
            const double x = kind < UNLIKE ? (double)bin : ((double)bin + 0.5) * info.width;
            fprintf(file, "%s,%s,%s,%s,%d\n", names[kind], cell(x).text, cell(estimate.mean).text,
                    cell(estimate.error).text, (int)estimate.reliable);
        }
    }
}

bool write_histograms(const simulation *run)
{
    const char *path = run->given.histograms;
    if (!path)
        return true;
    bmc_error error = {0};
    const bmc_histogram **histograms = calloc((size_t)run->given.chains, sizeof(bmc_histogram *));
    FILE *file = histograms ? fopen(path, "w") : NULL;
    if (file)
        write_rows(file, run, histograms, &error);
    free(histograms);
    const bool failed = file && ferror(file);
    if (!file || fclose(file) != 0 || failed)
        return complain("--histograms: cannot write '%s': %s", path, strerror(errno));
    return error.status == BMC_OK || complain("--histograms: %s", error.message);
}
