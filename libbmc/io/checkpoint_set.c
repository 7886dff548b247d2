/* Saving a set of chains, and loading all of them or none. */
#include "io/bundle.h"
#include "io/checkpoint.h"
#include "sampler/chains.h"

/* The caller frees the output of `bundle`, also on failure. */
static bmc_status save(bmc_chains *chains, bmc_archive *bundle, bmc_error *error)
{
    bmci_span *members = calloc(chains->count, sizeof *members);
    if (!members)
        return bmci_out_of_memory(error, "saving chains");
    bmc_status status = BMC_OK;
    chains->busy = true;
    for (int32_t i = 0; i < chains->count && status == BMC_OK; i++) {
        bmc_error cause = {0};
        bmc_archive own;
        status = bmci_checkpoint_write(chains->samplers[i], &own, &cause);
        members[i] = bmci_span_of(&own);
        bmci_blame_chain(status, &cause, chains->first + i, error);
    }
    chains->busy = false;
    if (status == BMC_OK)
        status = bmci_bundle_join(chains->count, members, bundle, error);
    for (int32_t i = 0; i < chains->count; i++)
        free((void *)members[i].bytes);
    free(members);
    return status;
}

bmc_status bmc_chains_save(bmc_chains *chains, const char *path, uint32_t flags, bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    BMCI_TRY(bmci_require_savable(path, flags, error));
    bmc_archive bundle = {0};
    bmc_status status = save(chains, &bundle, error);
    if (status == BMC_OK)
        status = bmci_frame_write(&bundle, path, flags, error);
    free(bundle.output);
    return status;
}

bmc_status bmc_chains_save_memory(bmc_chains *chains, int64_t capacity, void *bytes,
                                  int64_t *length, bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    BMCI_NOT_NULL(length, error);
    bmc_archive bundle = {0};
    *length = 0;
    bmc_status status = save(chains, &bundle, error);
    if (status == BMC_OK)
        status = bmci_frame_copy(&bundle, capacity, bytes, length, error);
    free(bundle.output);
    return status;
}

/* Every chain keeps its old state aside until all have their new one. */
static bmc_status load_members(bmc_chains *chains, const bmci_span *members, bmci_load **loads,
                               uint32_t flags, bmc_error *error)
{
    bmc_error cause = {0};
    int32_t begun = 0;
    while (begun < chains->count && cause.status == BMC_OK) {
        bmci_load_begin(chains->samplers[begun], members[begun].length, members[begun].bytes, flags,
                        &loads[begun], &cause);
        begun++;
    }
    /* Backwards, in case the chains' callbacks keep a variable in common. */
    for (int32_t i = begun - 1; i >= 0; i--)
        bmci_load_end(loads[i]);
    return bmci_blame_chain(cause.status, &cause, chains->first + begun - 1, error);
}

bmc_status bmc_chains_load_memory(bmc_chains *chains, int64_t length, const void *bytes,
                                  uint32_t flags, bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    BMCI_REQUIRE(length == 0 || (length > 0 && bytes), error,
                 "cannot load %" PRId64 " bytes from %p", length, bytes);
    bmci_span *members = calloc(chains->count, sizeof *members);
    bmci_load **loads = calloc(chains->count, sizeof(bmci_load *));
    bmc_status status = members && loads ? bmci_bundle_split((bmci_span){bytes, length},
                                                             chains->count, members, error)
                                         : bmci_out_of_memory(error, "loading chains");
    chains->busy = true;
    if (status == BMC_OK)
        status = load_members(chains, members, loads, flags, error);
    chains->busy = false;
    free(members);
    free(loads);
    return status;
}

bmc_status bmc_chains_load(bmc_chains *chains, const char *path, uint32_t flags, bmc_error *error)
{
    BMCI_ENTER_CHAINS(chains, error);
    BMCI_NOT_NULL(path, error);
    unsigned char *bytes = NULL;
    int64_t length = 0;
    bmc_error cause = {0};
    bmc_status status = bmci_frame_read(path, &bytes, &length, error);
    if (status == BMC_OK && bmc_chains_load_memory(chains, length, bytes, flags, &cause))
        status = bmci_fail(error, cause.status, "cannot load '%.150s': %s", path, cause.message);
    free(bytes);
    return status;
}
