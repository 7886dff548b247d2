/* The observers that write trajectories and CSV. */
#include "io/journal.h"
#include "io/xyz_write.h"

#include <bmc/writer.h>

struct bmc_writer {
    bmci_references references;
    bmci_journal *journal;
    int64_t every;
    bmci_text record;
    bmci_xyz_layout *layout; /* NULL for CSV */
    /* The first line of CSV, and the observables in it. A flush before the first row has no sampler
     * to ask, and writes the line as it stood at creation. */
    bmci_text heading;
    int64_t columns;
};

/* Quoted as in RFC 4180, with an apostrophe before what a spreadsheet would run as a formula. */
static void add_csv_name(bmci_text *text, const char *name)
{
    const char first = name[strspn(name, " \t\r\n")];
    const bool formula = first && strchr("=+-@", first);
    const bool quoted = formula || strpbrk(name, "\",; \t\r\n#");
    bmci_text_add(text, quoted ? ",\"" : ",");
    bmci_text_add(text, formula ? "'" : "");
    for (; *name; name++)
        bmci_text_add_bytes(text, *name == '"' ? "\"\"" : name, *name == '"' ? 2 : 1);
    bmci_text_add(text, quoted ? "\"" : "");
}

static bmc_status make_heading(bmc_writer *writer, const bmc_sampler *sampler, bmc_error *error)
{
    bmci_text heading = {0};
    bmci_text_add(&heading, "trial");
    for (int32_t i = 0; i < bmc_sampler_observable_count(sampler); i++)
        add_csv_name(&heading, bmc_sampler_observable_name(sampler, i));
    bmci_text_add(&heading, "\n");
    if (heading.failed) {
        free(heading.bytes);
        return bmci_out_of_memory(error, "the names of the columns");
    }
    free(writer->heading.bytes);
    writer->heading = heading;
    writer->columns = bmc_sampler_observable_count(sampler);
    return BMC_OK;
}

static bmc_status add_row(bmc_writer *writer, bmc_sampler *sampler, bmc_error *error)
{
    bmci_text *row = &writer->record;
    if (bmci_journal_is_empty(writer->journal)) {
        BMCI_TRY(make_heading(writer, sampler, error));
        bmci_text_add(row, writer->heading.bytes);
    }
    if (writer->columns != bmc_sampler_observable_count(sampler))
        return bmci_fail(error, BMC_ERROR_STATE,
                         "the file has columns for %" PRId64 " observables, but now there are %d",
                         writer->columns, bmc_sampler_observable_count(sampler));
    bmci_text_add_integer(row, bmc_sampler_trials(sampler));
    for (int32_t i = 0; i < writer->columns; i++) {
        /* A caller's observable runs in the caller's locale. */
        double value = 0;
        locale_t locale;
        BMCI_TRY(bmc_sampler_measure(sampler, i, &value, error));
        BMCI_TRY(bmci_locale_enter(&locale, error));
        bmci_text_add(row, ",");
        bmci_text_add_real(row, value);
        bmci_locale_leave(locale);
    }
    bmci_text_add(row, "\n");
    return bmci_text_check(row, error);
}

static bmc_status add_frame(bmc_writer *writer, const bmc_sampler *sampler, bmc_error *error)
{
    locale_t locale;
    BMCI_TRY(bmci_locale_enter(&locale, error));
    const bmc_status status =
        bmci_xyz_add_frame(&writer->record, writer->layout, bmc_sampler_store(sampler),
                           bmc_sampler_trials(sampler), error);
    bmci_locale_leave(locale);
    return status;
}

static bmc_status observe(void *data, bmc_sampler *sampler, bmc_error *error)
{
    bmc_writer *writer = data;
    writer->record.length = 0;
    writer->record.failed = false;
    BMCI_TRY(writer->layout ? add_frame(writer, sampler, error) : add_row(writer, sampler, error));
    return bmci_journal_add(writer->journal, &writer->record, error);
}

static bmc_status persist(void *data, bmc_archive *archive, bmc_error *error)
{
    bmc_writer *writer = data;
    int64_t columns = writer->columns;
    BMCI_TRY(bmc_archive_parameter(archive, "every", (double)writer->every, error));
    BMCI_TRY(bmc_archive_integers(archive, 1, &columns, error));
    BMCI_TRY(bmci_journal_persist(writer->journal, archive, error));
    if (!bmci_journal_is_empty(writer->journal))
        writer->columns = columns;
    return BMC_OK;
}

static void release(void *data)
{
    bmc_writer_destroy(data);
}

static bmc_status make_layout(bmc_writer *writer, const bmc_sampler *sampler,
                              const bmc_xyz_options *options, bmc_error *error)
{
    locale_t locale;
    BMCI_TRY(bmci_locale_enter(&locale, error));
    const bmc_status status =
        bmci_xyz_layout_create(bmc_sampler_store(sampler), options, &writer->layout, error);
    bmci_locale_leave(locale);
    return status;
}

static bmc_status attach(bmc_writer *writer, bmc_sampler *sampler, const char *path,
                         bmc_error *error)
{
    const bmc_observer_vtable vtable = {.size = sizeof vtable,
                                        .name = writer->layout ? "trajectory" : "series",
                                        .every = writer->every,
                                        .observe = observe,
                                        .persist = persist,
                                        .destroy = release};
    BMCI_TRY(bmci_journal_open(path, &writer->journal, error));
    bmci_retain(&writer->references);
    return bmc_sampler_add_observer(sampler, &vtable, writer, error);
}

static bmc_status create(bmc_sampler *sampler, const char *path, int64_t every, bool trajectory,
                         const bmc_xyz_options *options, bmc_writer **writer, bmc_error *error)
{
    BMCI_REQUIRE(sampler && path, error, "a writer's %s is NULL", sampler ? "path" : "sampler");
    BMCI_REQUIRE(every >= 0, error, "every is negative: %" PRId64, every);
    bmc_writer *created = calloc(1, sizeof *created);
    if (!created)
        return bmci_out_of_memory(error, "a writer");
    created->every = BMCI_MAX(every, 1);
    bmc_status status = trajectory ? make_layout(created, sampler, options, error)
                                   : make_heading(created, sampler, error);
    if (status == BMC_OK)
        status = attach(created, sampler, path, error);
    if (status == BMC_OK)
        *writer = created;
    else
        bmc_writer_destroy(created);
    return status;
}

bmc_status bmc_writer_create_trajectory(bmc_sampler *sampler, const char *path, int64_t every,
                                        const bmc_xyz_options *options, bmc_writer **writer,
                                        bmc_error *error)
{
    BMCI_ENTER_CREATE(writer, error);
    return create(sampler, path, every, true, options, writer, error);
}

bmc_status bmc_writer_create_csv(bmc_sampler *sampler, const char *path, int64_t every,
                                 bmc_writer **writer, bmc_error *error)
{
    BMCI_ENTER_CREATE(writer, error);
    return create(sampler, path, every, false, NULL, writer, error);
}

bmc_status bmc_writer_flush(bmc_writer *writer, bmc_error *error)
{
    BMCI_ENTER(writer, error);
    if (!writer->layout && bmci_journal_is_empty(writer->journal))
        BMCI_TRY(bmci_journal_add(writer->journal, &writer->heading, error));
    return bmci_journal_flush(writer->journal, error);
}

void bmc_writer_destroy(bmc_writer *writer)
{
    if (!writer || !bmci_release(&writer->references))
        return;
    bmci_journal_close(writer->journal);
    bmci_xyz_layout_destroy(writer->layout);
    free(writer->heading.bytes);
    free(writer->record.bytes);
    free(writer);
}
