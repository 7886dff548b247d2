#include "io/bundle.h"

#define MEMBER_TAG "MEMBER"

void bmci_put_span(bmci_cursor *out, bmci_span words)
{
    bmc_archive *archive = &out->archive;
    const int64_t end = archive->position + words.length;
    if (!bmci_is_sound(out) || BMCI_RESERVE(archive->output, archive->end, end, out->error))
        return;
    if (archive->output)
        memcpy(archive->output + archive->position, words.bytes, words.length);
    archive->position = end;
}

static void put_frame(bmci_cursor *out, int32_t count, const bmci_span *members)
{
    bmci_frame_begin(out);
    int64_t start = bmci_section_open(out, BMCI_BUNDLE_TAG);
    bmci_put_integer(out, count);
    bmci_block_close(out, start);
    for (int32_t i = 0; i < count; i++) {
        start = bmci_section_open(out, MEMBER_TAG);
        bmci_put_span(out, members[i]);
        bmci_block_close(out, start);
    }
    bmci_frame_end(out);
}

bmc_status bmci_bundle_join(int32_t count, const bmci_span *members, bmc_archive *bundle,
                            bmc_error *error)
{
    bmc_error cause = {0};
    bmci_cursor out = {.error = &cause};
    if (count == 1)
        bmci_put_span(&out, members[0]);
    else
        put_frame(&out, count, members);
    *bundle = out.archive;
    return bmc_error_set(error, cause.status, cause.message);
}

static bmc_status find_members(bmci_cursor *frame, int32_t count, bmci_span *members)
{
    int32_t found = 0;
    while (bmci_words_left(frame)) {
        char tag[BMCI_WORD + 1];
        const bmc_archive section = bmci_get_section(frame, tag).archive;
        BMCI_TRY(frame->error->status);
        if (strcmp(tag, MEMBER_TAG) != 0)
            BMCI_TRY(bmci_skip_section(tag, frame->error));
        else if (found == count)
            return bmci_damaged(frame, "too many chains");
        else
            members[found++] =
                (bmci_span){section.input + section.position, section.end - section.position};
    }
    return found == count ? BMC_OK : bmci_damaged(frame, "too few chains");
}

static bmc_status split(bmci_span bundle, int32_t count, bmci_span *members, bmc_error *error)
{
    bmci_cursor frame;
    char tag[BMCI_WORD + 1];
    BMCI_TRY(bmci_frame_open(bundle.bytes, bundle.length, &frame, error));
    bmci_cursor head = bmci_get_section(&frame, tag);
    head.tag = BMCI_BUNDLE_TAG;
    const bool single = strcmp(tag, BMCI_BUNDLE_TAG) != 0;
    const int64_t saved = single ? 1 : bmci_get_integer(&head, 2, INT32_MAX, "a number of chains");
    BMCI_TRY(single ? error->status : bmci_section_end(&head));
    if (saved != count)
        return bmci_fail(error, BMC_ERROR_MISMATCH,
                         "different parameters: the number of chains was saved as %" PRId64
                         ", and is now %d",
                         saved, count);
    members[0] = bundle;
    return single ? BMC_OK : find_members(&frame, count, members);
}

bmc_status bmci_bundle_split(bmci_span bundle, int32_t count, bmci_span *members, bmc_error *error)
{
    bmc_error cause = {0};
    return bmc_error_set(error, split(bundle, count, members, &cause), cause.message);
}
