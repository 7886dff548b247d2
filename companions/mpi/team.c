#include "team.h"

#include <time.h>

enum {
    LARGEST_MESSAGE = 1 << 30, /* MPI counts in int */
    LONGEST_NAP = 1000000      /* nanoseconds */
};

static bmc_status check(bmci_team *team, int code, bmc_error *own)
{
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    if (code != MPI_SUCCESS && MPI_Error_string(code, text, &length) != MPI_SUCCESS)
        text[0] = '\0';
    if (code != MPI_SUCCESS)
        bmci_record(&team->broken, BMC_ERROR_IO, "MPI failed with code %d: %s", code, text);
    return bmc_error_set(own, team->broken.status, team->broken.message);
}

/* Unlike MPI_Wait(), which spins, it leaves the processor to others. */
static bmc_status await(bmci_team *team, MPI_Request *request, bool (*work)(void *data), void *data,
                        bmc_error *own)
{
    for (long nap = 1000;; nap = BMCI_MIN(nap + nap / 8, LONGEST_NAP)) {
        int done = 0;
        BMCI_TRY(check(team, MPI_Test(request, &done, MPI_STATUS_IGNORE), own));
        if (done)
            return BMC_OK;
        if (work && work(data))
            nap = 1000;
        else
            nanosleep(&(struct timespec){.tv_nsec = nap}, NULL);
    }
}

/* Starts a request by `call`, unless MPI has failed before. */
#define START(team, call, own)                                                                     \
    BMCI_TRY(check(team, (team)->broken.status == BMC_OK ? (call) : MPI_SUCCESS, own))

bmc_status bmci_require_mpi(bmc_error *error)
{
    int started = 0, ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (started && !ended)
        return BMC_OK;
    return bmci_fail(error, BMC_ERROR_STATE, "MPI is not running: %s",
                     ended ? "MPI_Finalize has been called" : "call MPI_Init first");
}

bmc_status bmci_team_join(bmci_team *team, MPI_Comm communicator, bmc_error *own)
{
    *team = (bmci_team){.communicator = MPI_COMM_NULL};
    BMCI_TRY(bmci_require_mpi(own));
    BMCI_REQUIRE(communicator != MPI_COMM_NULL, own, "the communicator is MPI_COMM_NULL");
    int inter = 0;
    BMCI_TRY(check(team, MPI_Comm_test_inter(communicator, &inter), own));
    BMCI_REQUIRE(!inter, own, "chains cannot be spread across an intercommunicator");
    BMCI_TRY(check(team, MPI_Comm_rank(communicator, &team->rank), own));
    BMCI_TRY(check(team, MPI_Comm_size(communicator, &team->size), own));
    MPI_Comm copy = MPI_COMM_NULL;
    MPI_Request request = MPI_REQUEST_NULL;
    START(team, MPI_Comm_idup(communicator, &copy, &request), own);
    BMCI_TRY(await(team, &request, NULL, NULL, own));
    team->communicator = copy;
    if (team->rank == 0 && !(team->lengths = calloc(team->size, sizeof *team->lengths)))
        bmci_record(own, BMC_ERROR_MEMORY, "out of memory for a list of %d ranks", team->size);
    return BMC_OK;
}

void bmci_team_leave(bmci_team *team)
{
    if (team->communicator != MPI_COMM_NULL && bmci_require_mpi(NULL) == BMC_OK)
        MPI_Comm_free(&team->communicator);
    free(team->lengths);
}

bmc_status bmci_team_least(bmci_team *team, int count, int64_t *values, bool (*work)(void *data),
                           void *data, bmc_error *own)
{
    MPI_Request request = MPI_REQUEST_NULL;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): MPI_IN_PLACE */
    void *in_place = MPI_IN_PLACE;
    START(
        team,
        MPI_Iallreduce(in_place, values, count, MPI_INT64_T, MPI_MIN, team->communicator, &request),
        own);
    return await(team, &request, work, data, own);
}

bmc_status bmci_team_broadcast(bmci_team *team, int from, void *bytes, int length, bmc_error *own)
{
    MPI_Request request = MPI_REQUEST_NULL;
    START(team, MPI_Ibcast(bytes, length, MPI_BYTE, from, team->communicator, &request), own);
    return await(team, &request, NULL, NULL, own);
}

bmc_status bmci_team_agree(bmci_team *team, bmc_error *own)
{
    int64_t culprit = own->status != BMC_OK ? team->rank : team->size;
    BMCI_TRY(bmci_team_least(team, 1, &culprit, NULL, NULL, own));
    if (culprit == team->size)
        return BMC_OK;
    bmc_error cause = *own;
    BMCI_TRY(bmci_team_broadcast(team, (int)culprit, &cause, sizeof cause, own));
    bmc_error_clear(own);
    return bmci_fail(own, cause.status, "rank %d: %s", (int)culprit, cause.message);
}

/* Sends `outgoing`, or else receives `incoming`. */
static bmc_status pass(bmci_team *team, int peer, const unsigned char *outgoing,
                       unsigned char *incoming, int64_t length, bmc_error *own)
{
    for (int64_t done = 0; done < length; done += LARGEST_MESSAGE) {
        const int count = (int)BMCI_MIN(length - done, LARGEST_MESSAGE);
        MPI_Comm comm = team->communicator;
        MPI_Request request = MPI_REQUEST_NULL;
        START(team,
              outgoing ? MPI_Isend(outgoing + done, count, MPI_BYTE, peer, 0, comm, &request)
                       : MPI_Irecv(incoming + done, count, MPI_BYTE, peer, 0, comm, &request),
              own);
        BMCI_TRY(await(team, &request, NULL, NULL, own));
    }
    return BMC_OK;
}

/* An agreement, so that nothing is sent to a rank that has no room for it. */
static bmc_status make_room(bmci_team *team, bmc_archive *room, int64_t length, bmc_error *own)
{
    *room = (bmc_archive){.position = length, .end = length};
    if (own->status == BMC_OK)
        BMCI_RESIZE(room->output, length, own);
    return bmci_team_agree(team, own);
}

bmc_status bmci_team_gather(bmci_team *team, bmci_span part, bmc_archive *whole, bmc_error *own)
{
    *whole = (bmc_archive){0};
    MPI_Request request = MPI_REQUEST_NULL;
    START(team,
          MPI_Igather(&part.length, 1, MPI_INT64_T, team->lengths, 1, MPI_INT64_T, 0,
                      team->communicator, &request),
          own);
    BMCI_TRY(await(team, &request, NULL, NULL, own));
    int64_t total = 0;
    for (int rank = 0; team->rank == 0 && rank < team->size; rank++)
        total += team->lengths[rank];
    BMCI_TRY(make_room(team, whole, total, own));
    if (team->rank != 0)
        return pass(team, 0, part.bytes, NULL, part.length, own);
    if (whole->output && part.bytes)
        memcpy(whole->output, part.bytes, part.length);
    int64_t place = part.length;
    for (int rank = 1; rank < team->size; place += team->lengths[rank++])
        BMCI_TRY(pass(team, rank, NULL, whole->output + place, team->lengths[rank], own));
    return BMC_OK;
}

bmc_status bmci_team_scatter(bmci_team *team, bmci_span whole, bmc_archive *part, bmc_error *own)
{
    *part = (bmc_archive){0};
    int64_t length = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    START(team,
          MPI_Iscatter(team->lengths, 1, MPI_INT64_T, &length, 1, MPI_INT64_T, 0,
                       team->communicator, &request),
          own);
    BMCI_TRY(await(team, &request, NULL, NULL, own));
    BMCI_TRY(make_room(team, part, length, own));
    if (team->rank != 0)
        return pass(team, 0, NULL, part->output, length, own);
    if (part->output && whole.bytes)
        memcpy(part->output, whole.bytes, length);
    int64_t place = length;
    for (int rank = 1; rank < team->size; place += team->lengths[rank++])
        BMCI_TRY(pass(team, rank, whole.bytes + place, NULL, team->lengths[rank], own));
    return BMC_OK;
}
