/* One file for all ranks. Each saves and loads a bundle of its own chains, and rank 0 joins those
 * into the file's bundle, or cuts them from it. */
#include "spread.h"

typedef struct {
    const char *path;
    uint32_t flags;
} request;

/* The caller frees the output, also on failure. */
static bmc_archive save_local(const bmc_mpi *chains, bmc_error *own)
{
    bmc_archive saved = {0};
    if (chains->local &&
        bmc_chains_save_memory(chains->local, 0, NULL, &saved.end, own) == BMC_OK &&
        BMCI_RESIZE(saved.output, saved.end, own) == BMC_OK)
        bmc_chains_save_memory(chains->local, saved.end, saved.output, &saved.position, own);
    return saved;
}

static bmc_status join_parts(const bmc_mpi *chains, const unsigned char *parts, bmci_span *members,
                             bmc_archive *file, bmc_error *own)
{
    for (int rank = 0; rank < chains->team.size; parts += chains->team.lengths[rank++])
        if (bmci_mpi_share(chains, rank) > 0)
            BMCI_TRY(bmci_bundle_split((bmci_span){parts, chains->team.lengths[rank]},
                                       bmci_mpi_share(chains, rank),
                                       members + bmci_mpi_start(chains, rank), own));
    return bmci_bundle_join(chains->count, members, file, own);
}

static void write_file(const bmc_mpi *chains, const request *asked, const unsigned char *parts,
                       bmc_error *own)
{
    bmci_span *members = NULL;
    bmc_archive file = {0};
    if (bmci_require_savable(asked->path, asked->flags, own) == BMC_OK &&
        BMCI_RESIZE(members, chains->count, own) == BMC_OK &&
        join_parts(chains, parts, members, &file, own) == BMC_OK)
        bmci_frame_write(&file, asked->path, asked->flags, own);
    free(file.output);
    free(members);
}

static bmc_status save(bmc_mpi *chains, void *data, bmc_error *own)
{
    bmc_archive part = save_local(chains, own), parts;
    const bmc_status gathered = bmci_team_gather(&chains->team, bmci_span_of(&part), &parts, own);
    free(part.output);
    if (gathered == BMC_OK && chains->team.rank == 0)
        write_file(chains, data, parts.output, own);
    free(parts.output);
    BMCI_TRY(gathered);
    return bmci_team_agree(&chains->team, own);
}

bmc_status bmc_mpi_save(bmc_mpi *chains, const char *path, uint32_t flags, bmc_error *error)
{
    return bmci_mpi_call(chains, (bmci_call){__func__, {{"flags", flags}}}, save,
                         &(request){path, flags}, error);
}

static bmc_status cut_parts(bmc_mpi *chains, bmci_span file, bmci_span *members, bmci_cursor *parts)
{
    BMCI_TRY(bmci_bundle_split(file, chains->count, members, parts->error));
    for (int rank = 0; rank < chains->team.size && bmci_is_sound(parts); rank++) {
        bmc_archive part = {0};
        if (bmci_mpi_share(chains, rank) > 0 &&
            bmci_bundle_join(bmci_mpi_share(chains, rank), members + bmci_mpi_start(chains, rank),
                             &part, parts->error) == BMC_OK)
            bmci_put_span(parts, bmci_span_of(&part));
        chains->team.lengths[rank] = part.position;
        free(part.output);
    }
    return parts->error->status;
}

static void read_file(bmc_mpi *chains, const char *path, bmc_archive *parts, bmc_error *own)
{
    unsigned char *bytes = NULL;
    int64_t length = 0;
    bmci_span *members = NULL;
    bmc_error cause = {0};
    bmci_cursor out = {.error = &cause};
    if (!path)
        bmci_record(own, BMC_ERROR_ARGUMENT, "bmc_mpi_load: path is NULL");
    else if (bmci_frame_read(path, &bytes, &length, own) == BMC_OK &&
             BMCI_RESIZE(members, chains->count, own) == BMC_OK &&
             cut_parts(chains, (bmci_span){bytes, length}, members, &out) != BMC_OK)
        bmci_record(own, cause.status, "cannot load '%.150s': %s", path, cause.message);
    *parts = out.archive;
    free(members);
    free(bytes);
}

static bmc_status load_or_undo(bmc_mpi *chains, bmci_span part, bmci_span backup, uint32_t flags,
                               bmc_error *own)
{
    bmc_chains *local = chains->local;
    const bool loaded =
        local && bmc_chains_load_memory(local, part.length, part.bytes, flags, own) == BMC_OK;
    if (bmci_team_agree(&chains->team, own) == BMC_OK)
        return BMC_OK;
    bmc_error second = {0};
    if (loaded)
        bmc_chains_load_memory(local, backup.length, backup.bytes, BMC_LOAD_ACTIVITIES, &second);
    if (bmci_team_agree(&chains->team, &second) == BMC_OK)
        return own->status;
    const bmc_error first = *own;
    bmc_error_clear(own);
    return bmci_fail(own, first.status, "%.250s; and what was loaded could not be undone: %.200s",
                     first.message, second.message);
}

static bmc_status load(bmc_mpi *chains, void *data, bmc_error *own)
{
    const request *asked = data;
    bmc_archive parts = {0}, part, backup = {0};
    if (chains->team.rank == 0)
        read_file(chains, asked->path, &parts, own);
    bmc_status status = bmci_team_scatter(&chains->team, bmci_span_of(&parts), &part, own);
    free(parts.output);
    if (status == BMC_OK) {
        backup = save_local(chains, own);
        status = bmci_team_agree(&chains->team, own);
    }
    if (status == BMC_OK)
        status =
            load_or_undo(chains, bmci_span_of(&part), bmci_span_of(&backup), asked->flags, own);
    free(backup.output);
    free(part.output);
    return status;
}

bmc_status bmc_mpi_load(bmc_mpi *chains, const char *path, uint32_t flags, bmc_error *error)
{
    return bmci_mpi_call(chains, (bmci_call){__func__, {{"flags", flags}}}, load,
                         &(request){path, flags}, error);
}
