#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void bmci_record(bmc_error *error, bmc_status status, const char *format, ...)
{
    if (!error || error->status != BMC_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}

bmc_status bmci_blame(bmc_error *error, bmc_status status, const char *role, const char *name)
{
    if (bmci_status(error) != BMC_OK) {
        const bmc_error cause = *error;
        bmc_error_clear(error);
        return bmci_fail(error, cause.status, "%s '%s': %s", role, name, cause.message);
    }
    /* With no error to fill in, only the status can tell of a lack of memory. */
    if (status == BMC_STOP || (!error && status == BMC_ERROR_MEMORY))
        return status;
    return bmci_fail(error, BMC_ERROR_CALLBACK, "%s '%s' failed with status %d", role, name,
                     status);
}

bmc_status bmc_error_set(bmc_error *error, bmc_status status, const char *message)
{
    if (status != BMC_OK && status != BMC_STOP)
        bmci_record(error, status, "%s", message ? message : bmc_status_name(status));
    return status;
}

void bmc_error_clear(bmc_error *error)
{
    if (error) {
        error->status = BMC_OK;
        error->message[0] = '\0';
    }
}

const char *bmc_status_name(bmc_status status)
{
    static const char names[][20] = {"BMC_OK",
                                     "BMC_STOP",
                                     "BMC_ERROR_ARGUMENT",
                                     "BMC_ERROR_MEMORY",
                                     "BMC_ERROR_STALE",
                                     "BMC_ERROR_LIMIT",
                                     "BMC_ERROR_CALLBACK",
                                     "BMC_ERROR_STATE",
                                     "BMC_ERROR_IO",
                                     "BMC_ERROR_FORMAT",
                                     "BMC_ERROR_CORRUPT",
                                     "BMC_ERROR_VERSION",
                                     "BMC_ERROR_MISMATCH",
                                     "BMC_ERROR_CHECK"};
    return status >= 0 && (size_t)status < sizeof names / sizeof *names ? names[status]
                                                                        : "unknown status";
}
