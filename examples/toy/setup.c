/* From the options to chains that are ready to run. */
#include "messages.h"
#include "numbers.h"
#include "simulation.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

/* The model's messages start with the parameter at fault, whose name is that of our option. */
static bool describe_model(simulation *run)
{
    bmc_error error = {0};
    run->info.size = sizeof run->info;
    if (bmc_toy_describe(&run->given.model, &run->info, &error) != BMC_OK)
        return complain("%s%s", error.status == BMC_ERROR_ARGUMENT ? "--" : "", error.message);
    return true;
}

/* A change of --d without one of --volume can ask for more than the machine has. */
static bool check_memory(const simulation *run)
{
    const double particles = run->info.estimated_n * (double)run->given.chains;
    const double needed = 250 * particles;
    const double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const label size =
        make_label("some %.2g particles in all, which need %.0f GB", particles, 1e-9 * needed);
    if (installed > 0 && needed > installed)
        return complain("--volume and --d give %s; this machine has %.0f GB", size.text,
                        1e-9 * installed);
    if (needed > 2e9)
        warn("--volume and --d give %s.", size.text);
    return true;
}

static int32_t start_of(const options *given, int64_t index)
{
    if (given->resume || given->start == START_FILE)
        return BMC_TOY_START_EMPTY;
    if (given->start == START_MIXED)
        return index % 2 ? BMC_TOY_START_COLD : BMC_TOY_START_HOT;
    return given->start;
}

static bool create_chain(simulation *run, int64_t index)
{
    bmc_error error = {0};
    chain *member = &run->chains[index];
    bmc_toy_options model = run->given.model;
    model.start = start_of(&run->given, index);
    model.stream = (uint64_t)index;
    bmc_toy_create(&model, &member->sampler, &error);
    if (error.status == BMC_OK && run->given.histograms)
        add_histograms(run, member, &error);
    return error.status == BMC_OK || complain("cannot set up the model: %s", error.message);
}

/* The file is read once, since it may be a pipe, and the other chains copy the first. */
static bool load_start(const simulation *run)
{
    bmc_error error = {0};
    const bmc_xyz_options xyz = {.size = sizeof xyz, .elements = "H He"};
    bmc_store *first = bmc_sampler_store(run->chains[0].sampler);
    if (bmc_xyz_read(first, run->given.start_file, BMC_XYZ_LAST, &xyz, &error) == BMC_ERROR_IO)
        return complain("--start needs hot, cold, empty, mixed or a file: %s", error.message);
    const int64_t count = bmc_store_count(first, BMC_ALL);
    int32_t *species = calloc((size_t)count + 1, sizeof *species);
    double *positions = calloc((size_t)count + 1, 2 * sizeof *positions);
    if (!species || !positions)
        bmc_error_set(&error, BMC_ERROR_MEMORY, "out of memory for a copy of the particles");
    bmc_store_get_particles(first, count, species, positions, NULL, NULL, &error);
    for (int64_t i = 1; i < run->given.chains; i++)
        bmc_store_set_particles(bmc_sampler_store(run->chains[i].sampler), count, species,
                                positions, NULL, &error);
    free(species);
    free(positions);
    return succeeded("start", &error);
}

static bool open_records(const options *given, chain *member)
{
    bmc_error error = {0};
    if (member->paths[SERIES])
        bmc_writer_create_csv(member->sampler, member->paths[SERIES], given->every,
                              &member->writers[SERIES], &error);
    if (!succeeded("series", &error))
        return false;
    if (member->paths[TRAJECTORY])
        bmc_writer_create_trajectory(member->sampler, member->paths[TRAJECTORY], given->frame_every,
                                     NULL, &member->writers[TRAJECTORY], &error);
    return succeeded("trajectory", &error);
}

static bool join_chains(simulation *run)
{
    bmc_error error = {0};
    const bmc_chains_options set = {.size = sizeof set, .threads = (int32_t)run->given.threads};
    bmc_sampler **samplers = calloc((size_t)run->given.chains, sizeof(bmc_sampler *));
    if (!samplers)
        return complain("--chains: out of memory");
    for (int64_t i = 0; i < run->given.chains; i++)
        samplers[i] = run->chains[i].sampler;
    bmc_chains_create((int32_t)run->given.chains, samplers, &set, &run->set, &error);
    free(samplers);
    return succeeded("chains", &error);
}

bool set_up(simulation *run)
{
    options *given = &run->given;
    if (!describe_model(run) || !check_memory(run))
        return false;
    if (!(run->chains = calloc((size_t)given->chains, sizeof *run->chains)))
        return complain("--chains: out of memory");
    if (!name_files(run) || !check_files(run))
        return false;
    for (int64_t i = 0; i < given->chains; i++)
        if (!create_chain(run, i) || !open_records(given, &run->chains[i]))
            return false;
    if (!check_files(run)) /* again, since a dangling link may have led to a new file */
        return false;
    if (given->start_file && !given->resume && !load_start(run))
        return false;
    if (!given->has_warmup)
        given->warmup = 1000000 * (int64_t)ceil(200 * fmax(run->info.estimated_n, 1) / 1e6);
    return join_chains(run);
}

void tear_down(simulation *run)
{
    for (int64_t i = 0; run->chains && i < run->given.chains; i++) {
        chain *member = &run->chains[i];
        for (int kind = 0; kind < RECORDS; kind++) {
            bmc_writer_destroy(member->writers[kind]);
            free(member->paths[kind]);
        }
        for (int kind = 0; kind < HISTOGRAMS; kind++)
            bmc_histogram_destroy(member->histograms[kind]);
        bmc_sampler_destroy(member->sampler);
    }
    free(run->chains);
    bmc_chains_destroy(run->set);
}
