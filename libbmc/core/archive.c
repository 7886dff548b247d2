#include "core/archive.h"

enum {
    WORD = 8
};

static bmc_status save_words(bmc_archive *archive, int64_t count, const unsigned char *values,
                             bmc_error *error)
{
    BMCI_TRY(BMCI_RESERVE(archive->output, archive->end, archive->position + WORD * count, error));
    for (int64_t i = 0; i < count; i++) {
        uint64_t word = 0;
        memcpy(&word, values + WORD * i, WORD);
        for (int byte = 0; byte < WORD; byte++)
            archive->output[archive->position++] = (unsigned char)(word >> (8 * byte));
    }
    return BMC_OK;
}

static bmc_status load_words(bmc_archive *archive, int64_t count, unsigned char *values,
                             bmc_error *error)
{
    const int64_t left = (archive->end - archive->position) / WORD;
    if (count > left)
        return bmci_fail(error, BMC_ERROR_MISMATCH,
                         "%" PRId64 " values are wanted, but only %" PRId64 " more were saved",
                         count, left);
    for (int64_t i = 0; i < count; i++) {
        uint64_t word = 0;
        for (int byte = 0; byte < WORD; byte++)
            word |= (uint64_t)archive->input[archive->position++] << (8 * byte);
        memcpy(values + WORD * i, &word, WORD);
    }
    return BMC_OK;
}

static bmc_status transfer_words(bmc_archive *archive, int64_t count, void *values,
                                 bmc_error *error)
{
    BMCI_ENTER(archive, error);
    BMCI_REQUIRE(count >= 0 && count < INT64_MAX / 64 && (values || count == 0), error,
                 "cannot archive %" PRId64 " values from %p", count, values);
    archive->expected = NULL;
    return archive->input ? load_words(archive, count, values, error)
                          : save_words(archive, count, values, error);
}

int32_t bmc_archive_is_loading(const bmc_archive *archive)
{
    return archive->input != NULL;
}

bmc_status bmc_archive_integers(bmc_archive *archive, int64_t count, int64_t *values,
                                bmc_error *error)
{
    return transfer_words(archive, count, values, error);
}

bmc_status bmc_archive_reals(bmc_archive *archive, int64_t count, double *values, bmc_error *error)
{
    return transfer_words(archive, count, values, error);
}

bmc_status bmc_archive_parameter(bmc_archive *archive, const char *name, double value,
                                 bmc_error *error)
{
    double saved = value;
    BMCI_ENTER(name, error);
    bmc_archive *expected = archive ? archive->expected : NULL;
    BMCI_TRY(transfer_words(archive, 1, &saved, error));
    if (expected)
        BMCI_TRY(transfer_words(expected, 1, &saved, error));
    archive->expected = expected;
    if (saved != value && !(isnan(saved) && isnan(value)))
        return bmci_fail(error, BMC_ERROR_MISMATCH,
                         "different parameters: %s was saved as %.16g, and is now %.16g", name,
                         saved, value);
    return BMC_OK;
}
