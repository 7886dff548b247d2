/* The names of a run's files, and checks that they are distinct and can be written. */
#include "messages.h"
#include "simulation.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *const record_names[RECORDS] = {"series", "trajectory"};

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* With several chains, a.csv becomes a.0.csv, a.1.csv and so on. */
static char *chain_path(const char *path, int64_t index, int64_t chains)
{
    if (chains == 1)
        return strdup(path);
    const char *base = base_name(path), *dot = strrchr(base, '.');
    const char *ending = dot && dot != base ? dot : base + strlen(base);
    const size_t size = strlen(path) + 24;
    char *numbered = malloc(size);
    if (numbered)
        snprintf(numbered, size, "%.*s.%" PRId64 "%s", (int)(ending - path), path, index, ending);
    return numbered;
}

bool name_files(simulation *run)
{
    const char *const paths[RECORDS] = {run->given.series, run->given.trajectory};
    for (int64_t i = 0; i < run->given.chains; i++)
        for (int kind = 0; kind < RECORDS; kind++)
            if (paths[kind] &&
                !(run->chains[i].paths[kind] = chain_path(paths[kind], i, run->given.chains)))
                return complain("out of memory for the names of files");
    return true;
}

/* A file that exists is known by its inode, and any other by its folder's inode and its name. */
typedef struct named_file {
    const char *option, *path, *name;
    dev_t device;
    ino_t inode;
} named_file;

static bool stat_folder(const char *path, struct stat *status)
{
    char folder[PATH_MAX];
    const int length =
        snprintf(folder, sizeof folder, "%.*s.", (int)(base_name(path) - path), path);
    return length < (int)sizeof folder && stat(folder, status) == 0;
}

static void note_file(named_file *files, size_t *count, const char *option, const char *path)
{
    struct stat status;
    if (!path)
        return;
    const bool exists = stat(path, &status) == 0;
    if (exists ? !S_ISCHR(status.st_mode) : stat_folder(path, &status))
        files[(*count)++] =
            (named_file){option, path, exists ? "" : base_name(path), status.st_dev, status.st_ino};
}

static int compare_files(const void *first, const void *second)
{
    const named_file *a = first, *b = second;
    if (a->device != b->device)
        return a->device < b->device ? -1 : 1;
    if (a->inode != b->inode)
        return a->inode < b->inode ? -1 : 1;
    return strcmp(a->name, b->name);
}

static bool check_distinct(const simulation *run)
{
    named_file *files = calloc((size_t)(3 + RECORDS * run->given.chains), sizeof *files);
    size_t count = 0;
    bool distinct = true;
    if (!files)
        return complain("out of memory for the names of files");
    note_file(files, &count, "start", run->given.start_file);
    note_file(files, &count, "checkpoint", run->given.checkpoint);
    note_file(files, &count, "histograms", run->given.histograms);
    for (int64_t i = 0; i < run->given.chains; i++)
        for (int kind = 0; kind < RECORDS; kind++)
            note_file(files, &count, record_names[kind], run->chains[i].paths[kind]);
    qsort(files, count, sizeof *files, compare_files);
    for (size_t i = 1; i < count && distinct; i++)
        if (compare_files(&files[i - 1], &files[i]) == 0)
            distinct = complain("--%s and --%s name the same file, '%s'", files[i - 1].option,
                                files[i].option, files[i].path);
    free(files);
    return distinct;
}

/* Leaves the path as it finds it. */
static bool can_write(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0) {
        errno = EISDIR;
        return !S_ISDIR(status.st_mode) && access(path, W_OK) == 0;
    }
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, 0666);
    return descriptor >= 0 && close(descriptor) == 0 && unlink(path) == 0;
}

bool check_files(const simulation *run)
{
    const char *histograms = run->given.histograms;
    return check_distinct(run) &&
           (!histograms || can_write(histograms) ||
            complain("--histograms: cannot write '%s': %s", histograms, strerror(errno)));
}
