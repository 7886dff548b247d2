#include "options.h"

#include "messages.h"
#include "numbers.h"

#include <inttypes.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

const char *const move_names[] = {"fast", "paper", "unbiased", NULL};
const char *const region_names[] = {"auto", "natural", "small", "large", NULL};
const char *const start_names[] = {"hot", "cold", "empty", "mixed", "file", NULL};

/* The value of a count that has not been given. */
enum {
    NOT_GIVEN = -1
};

/* An option. Its reader puts the value of `text` into `member`, or says why it cannot. */
typedef struct option {
    const char *name;
    bool (*read)(const struct option *self, const char *text, void *member); /* NULL for a flag */
    size_t offset;
    int64_t min, max; /* of a count */
} option;

static bool refuse(const option *self, const char *wanted, const char *text)
{
    return complain("--%s needs %s, not '%s'", self->name, wanted, text);
}

static bool find_name(const char *const *names, const char *text, int32_t *index)
{
    for (*index = 0; names[*index]; ++*index)
        if (strcmp(names[*index], text) == 0)
            return true;
    return false;
}

static bool real(const option *self, const char *text, void *member)
{
    return read_real(text, member) || refuse(self, "a number", text);
}

static bool positive(const option *self, const char *text, void *member)
{
    return (read_real(text, member) && *(double *)member > 0) ||
           refuse(self, "a positive number", text);
}

static bool count(const option *self, const char *text, void *member)
{
    uint64_t value = 0;
    if (!read_whole(text, &value) || value < (uint64_t)self->min || value > (uint64_t)self->max)
        return complain("--%s needs a whole number from %" PRId64 " to %g, not '%s'", self->name,
                        self->min, (double)self->max, text);
    *(int64_t *)member = (int64_t)value;
    return true;
}

static bool flavours(const option *self, const char *text, void *member)
{
    int64_t value = 0;
    const bool read = count(self, text, &value);
    *(int32_t *)member = (int32_t)value;
    return read;
}

static bool seed(const option *self, const char *text, void *member)
{
    return read_whole(text, member) || refuse(self, "a whole number from 0 to 2^64 - 1", text);
}

static bool file(const option *self, const char *text, void *member)
{
    *(const char **)member = text;
    return *text || refuse(self, "a file name", text);
}

static bool moves(const option *self, const char *text, void *member)
{
    return find_name(move_names, text, member) || refuse(self, "fast, paper or unbiased", text);
}

static bool region(const option *self, const char *text, void *member)
{
    bmc_toy_options *model = member;
    if (find_name(region_names, text, &model->region))
        return true;
    model->region = BMC_TOY_REGION_CUSTOM;
    return read_reals(text, &model->min_radius, &model->max_radius) ||
           refuse(self, "auto, natural, small, large or RMIN,RMAX", text);
}

static bool cutoff(const option *self, const char *text, void *member)
{
    double *radius = member;
    if (strcmp(text, "auto") == 0)
        *radius = 0;
    else if (strcmp(text, "none") == 0)
        *radius = INFINITY;
    else if (!read_real(text, radius) || *radius <= 0)
        return refuse(self, "auto, none or a positive number", text);
    return true;
}

static bool start(const option *self, const char *text, void *member)
{
    options *given = member;
    given->start_file = NULL;
    if (find_name(start_names, text, &given->start) && given->start != START_FILE)
        return true;
    given->start = START_FILE;
    return file(self, text, &given->start_file);
}

#define AT(member) .offset = offsetof(options, member)

static const option known[] = {
    {"t", real, AT(model.t)},
    {"d", real, AT(model.d)},
    {"volume", real, AT(model.volume)},
    {"alpha", real, AT(model.alpha)},
    {"flavours", flavours, AT(model.flavours), .max = 1000},
    {"moves", moves, AT(model.moves)},
    {"region", region, AT(model)},
    {"cutoff", cutoff, AT(model.cutoff)},
    {"start", start, .offset = 0},
    {"warmup", count, AT(warmup), .max = MAX_COUNT},
    {"trials", count, AT(trials), .max = MAX_COUNT},
    {"seed", seed, AT(model.seed)},
    {"verify", count, AT(model.verify_every), .max = MAX_COUNT},
    {"chains", count, AT(chains), .min = 1, .max = 10000},
    {"threads", count, AT(threads), .min = 1, .max = 10000},
    {"series", file, AT(series)},
    {"trajectory", file, AT(trajectory)},
    {"histograms", file, AT(histograms)},
    {"every", count, AT(every), .min = 1, .max = MAX_COUNT},
    {"frame-every", count, AT(frame_every), .min = 1, .max = MAX_COUNT},
    {"checkpoint", file, AT(checkpoint)},
    {"checkpoint-seconds", positive, AT(checkpoint_seconds)},
    {"resume", NULL, AT(resume)},
    {"json", NULL, AT(json)},
    {"help", NULL, AT(help)},
    {"version", NULL, AT(version)},
};

/* Unlike getopt_long this takes no abbreviations, which a later option could make ambiguous. */
static const option *find_option(const char *argument)
{
    if (strcmp(argument, "-h") == 0)
        argument = "--help";
    if (strncmp(argument, "--", 2) != 0)
        return NULL;
    const size_t length = strcspn(argument + 2, "=");
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (strlen(known[i].name) == length && strncmp(known[i].name, argument + 2, length) == 0)
            return &known[i];
    return NULL;
}

/* Reads the option at `arguments[*at]`, and moves `at` past it and its value. */
static bool read_option(int total, char **arguments, int *at, options *given)
{
    const char *argument = arguments[(*at)++], *equals = strchr(argument, '=');
    const option *found = find_option(argument);
    if (!found)
        return complain("unknown option '%s'; --help lists them", argument);
    void *member = (char *)given + found->offset;
    if (!found->read) {
        *(bool *)member = true;
        return !equals || complain("--%s takes no value", found->name);
    }
    if (equals)
        return found->read(found, equals + 1, member);
    if (*at == total || strncmp(arguments[*at], "--", 2) == 0)
        return complain("--%s needs a value", found->name);
    return found->read(found, arguments[(*at)++], member);
}

static bool check_together(const options *given)
{
    if (given->resume && !given->checkpoint)
        return complain("--resume needs --checkpoint FILE");
    if (given->trials == 0 && !given->checkpoint)
        return complain("--trials needs to be 1 or more, unless a checkpoint keeps the warm-up");
    if (given->start == START_MIXED && given->chains < 2)
        return complain("--start mixed needs --chains 2 or more");
    return true;
}

bool read_options(int total, char **arguments, options *given)
{
    *given = (options){.model.size = sizeof given->model,
                       .warmup = NOT_GIVEN,
                       .trials = 10000000,
                       .chains = 1,
                       .threads = 1,
                       .every = NOT_GIVEN,
                       .frame_every = NOT_GIVEN,
                       .checkpoint_seconds = 60};
    bmc_toy_defaults(&given->model, NULL);
    for (int at = 1; at < total;)
        if (!read_option(total, arguments, &at, given))
            return false;
    given->has_warmup = given->warmup != NOT_GIVEN;
    if (given->frame_every == NOT_GIVEN)
        given->frame_every = given->every == NOT_GIVEN ? 100000 : given->every;
    if (given->every == NOT_GIVEN)
        given->every = 100;
    return given->help || given->version || check_together(given);
}
