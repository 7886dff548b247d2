/* The results as one JSON object for scripts. */
#include "numbers.h"
#include "results.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

typedef struct json {
    int depth;
    bool has_member; /* the innermost object or array */
} json;

/* The bytes of the UTF-8 character at `text`; 0 if it is ill-formed. */
static int character_length(const unsigned char *text)
{
    if (text[0] < 0x80)
        return 1;
    const int length = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
    uint32_t code = text[0] & (0xffU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return text[0] >= 0xc0 && code >= smallest[length] && code <= 0x10ffff && !surrogate ? length
                                                                                         : 0;
}

/* A file name may hold any bytes. Those that are not UTF-8 become the replacement character. */
static void print_string(const char *text)
{
    putchar('"');
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const int length = character_length(at);
        if (length == 0 || *at < 0x20)
            printf("\\u%04x", length ? *at : 0xfffd);
        else
            printf("%s%.*s", *at == '"' || *at == '\\' ? "\\" : "", length, (const char *)at);
        at += length ? length : 1;
    }
    putchar('"');
}

/* Starts a member; an element of an array has no key. */
static void start(json *out, const char *key)
{
    if (out->depth > 0)
        printf("%s\n%*s", out->has_member ? "," : "", 2 * out->depth, "");
    if (key)
        printf("\"%s\": ", key);
    out->has_member = true;
}

static void begin(json *out, const char *key, char bracket)
{
    start(out, key);
    putchar(bracket);
    *out = (json){.depth = out->depth + 1};
}

static void end(json *out, char bracket)
{
    *out = (json){.depth = out->depth - 1, .has_member = true};
    printf("\n%*s%c", 2 * out->depth, "", bracket);
}

static void literal(json *out, const char *key, const char *text)
{
    start(out, key);
    fputs(text, stdout);
}

static void real(json *out, const char *key, double value)
{
    literal(out, key, isfinite(value) ? exact_label(value).text : "null");
}

static void integer(json *out, const char *key, int64_t value)
{
    literal(out, key, make_label("%" PRId64, value).text);
}

static void boolean(json *out, const char *key, bool value)
{
    literal(out, key, value ? "true" : "false");
}

static void string(json *out, const char *key, const char *text)
{
    literal(out, key, text ? "" : "null");
    if (text)
        print_string(text);
}

static void print_parameters(json *out, const simulation *run)
{
    const options *given = &run->given;
    const bmc_toy_options *model = &given->model;
    const bool custom = model->region == BMC_TOY_REGION_CUSTOM;
    begin(out, "parameters", '{');
    real(out, "t", model->t);
    real(out, "d", model->d);
    real(out, "volume", model->volume);
    real(out, "alpha", model->alpha);
    integer(out, "flavours", model->flavours);
    string(out, "moves", move_names[model->moves]);
    string(out, "region", custom ? "custom" : region_names[model->region]);
    real(out, "rmin", custom ? model->min_radius : run->info.min_radius);
    real(out, "rmax", custom ? model->max_radius : run->info.max_radius);
    real(out, "r0", run->info.r0);
    real(out, "cutoff", run->info.cutoff);
    string(out, "start", start_names[given->start]);
    integer(out, "warmup", given->warmup);
    literal(out, "seed", make_label("%" PRIu64, model->seed).text);
    string(out, "seed_hex", make_label("0x%" PRIx64, model->seed).text);
    integer(out, "chains", given->chains);
    end(out, '}');
}

static void print_files(json *out, const simulation *run)
{
    begin(out, "files", '{');
    string(out, "start", run->given.start_file);
    string(out, "checkpoint", run->given.checkpoint);
    string(out, "histograms", run->given.histograms);
    for (int kind = 0; kind < RECORDS; kind++) {
        begin(out, record_names[kind], '[');
        for (int64_t i = 0; i < run->given.chains && run->chains[i].paths[kind]; i++)
            string(out, NULL, run->chains[i].paths[kind]);
        end(out, ']');
    }
    end(out, '}');
}

static void print_quantities(json *out, const char *key, const results *found, int first, int last)
{
    begin(out, key, '{');
    for (const quantity *row = &found->quantities[first]; row <= &found->quantities[last]; row++) {
        begin(out, row->key, '{');
        real(out, "mean", row->estimate.mean);
        real(out, "error", row->estimate.error);
        real(out, "tau", row->estimate.tau);
        real(out, "tau_error", row->estimate.tau_error);
        real(out, "r_hat", row->r_hat);
        boolean(out, "reliable", row->estimate.reliable);
        real(out, "dilute_limit", row->dilute);
        end(out, '}');
    }
    end(out, '}');
}

static void print_paper(json *out, const results *found)
{
    if (!found->paper) {
        literal(out, "paper", "null");
        return;
    }
    begin(out, "paper", '{');
    string(out, "source", found->paper->source);
    for (int i = 0; i < QUANTITIES; i++) {
        const published_value *value = &found->paper->values[i];
        if (!value->text)
            continue;
        begin(out, found->quantities[i].key, '{');
        real(out, "mean", value->mean);
        real(out, "error", value->error);
        real(out, "tau", value->tau);
        end(out, '}');
    }
    end(out, '}');
}

static void print_counts(json *out, acceptance counts)
{
    string(out, "name", counts.name);
    integer(out, "trials", counts.trials);
    integer(out, "accepted", counts.accepted);
    integer(out, "empty", counts.empty);
}

static void print_moves(json *out, const simulation *run)
{
    begin(out, "acceptance", '[');
    for (int32_t move = 0; move < move_count(run); move++) {
        const acceptance whole = count_acceptance(run, move, BMC_ALL);
        begin(out, NULL, '{');
        print_counts(out, whole);
        boolean(out, "lifted", whole.lifted);
        begin(out, "routes", '[');
        for (int32_t route = 0; route < whole.routes; route++) {
            begin(out, NULL, '{');
            print_counts(out, count_acceptance(run, move, route));
            end(out, '}');
        }
        end(out, ']');
        end(out, '}');
    }
    end(out, ']');
}

void print_json(const simulation *run, const results *found)
{
    json out = {0};
    begin(&out, NULL, '{');
    string(&out, "version", bmc_version());
    string(&out, "kernel", bmc_kernel());
    print_parameters(&out, run);
    print_files(&out, run);
    boolean(&out, "complete", is_complete(run));
    integer(&out, "warmup_trials", found->warmup);
    integer(&out, "trials", found->trials);
    real(&out, "seconds", run->seconds);
    real(&out, "trials_per_second", run->timed_trials / run->seconds);
    print_quantities(&out, "observables", found, BMC_OBSERVABLE_N, BMC_OBSERVABLE_ACTION);
    print_quantities(&out, "derived", found, ACTION_PER_PARTICLE, SUSCEPTIBILITY);
    print_paper(&out, found);
    print_moves(&out, run);
    end(&out, '}');
    putchar('\n');
}
