/* Files for tests that write and read them. */
#ifndef TESTS_FILES_H
#define TESTS_FILES_H

#include "support/support.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

/* With leave_scratch(), a checked fixture: each test runs in an empty folder of its own. */
static inline void enter_scratch(void)
{
    char name[] = "scratch-XXXXXX";
    ck_assert(mkdtemp(name) && chdir(name) == 0);
}

/* Counts the files in the working folder, and removes them if asked. */
static inline int sweep_scratch(int remove_them)
{
    int count = 0;
    DIR *folder = opendir(".");
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (entry->d_name[0] == '.')
            continue;
        count++;
        if (remove_them)
            remove(entry->d_name);
    }
    ck_assert(folder && closedir(folder) == 0);
    return count;
}

static inline void leave_scratch(void)
{
    char path[4096];
    ck_assert(getcwd(path, sizeof path) && strstr(path, "/scratch-"));
    sweep_scratch(1);
    ck_assert(chdir("..") == 0 && rmdir(path) == 0);
}

/* A file's bytes and a NUL, for the caller to free. `size` may be NULL. */
static inline char *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    const long length = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    char *bytes = length >= 0 ? calloc(length + 1, 1) : NULL;
    if (!bytes || fseek(file, 0, SEEK_SET) != 0 ||
        fread(bytes, 1, length, file) != (size_t)length) {
        ck_abort_msg("cannot read %s", path);
        abort();
    }
    fclose(file);
    if (size)
        *size = length;
    return bytes;
}

/* `mode` is that of fopen(). */
static inline void write_file(const char *path, const char *mode, const char *text)
{
    FILE *file = fopen(path, mode);
    ck_assert_msg(file && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write %s", path);
}

/* Stands in for a full disk, and gives the old limit. Check reports through a file, so assert
 * nothing until that is back. */
static inline rlim_t limit_file_size(rlim_t bytes)
{
    struct rlimit limit = {0};
    getrlimit(RLIMIT_FSIZE, &limit);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, limit.rlim_max});
    return limit.rlim_cur;
}

#define ASSERT_FILE_IS(path, expected)                                                             \
    do {                                                                                           \
        char *contents = read_file(path, NULL);                                                    \
        ck_assert_msg(strcmp(contents, expected) == 0, "%s holds:\n%.1000s", path, contents);      \
        free(contents);                                                                            \
    } while (0)

#endif
