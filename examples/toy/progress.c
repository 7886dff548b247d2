#include "progress.h"

#include "numbers.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    WIDEST_BAR = 40,
    BESIDE_BAR = 36 /* the most characters that the rest of the line takes */
};

double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

progress start_progress(double done, double total)
{
    const double time = now();
    return (progress){.on_terminal = isatty(STDERR_FILENO),
                      .first_done = done,
                      .total = total,
                      .began = time,
                      .last_drawn = time};
}

static int terminal_columns(void)
{
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

static label duration(double seconds)
{
    if (!(seconds < 1000 * 86400.0))
        return make_label("years");
    const long whole = lround(ceil(seconds)), minutes = whole / 60, hours = minutes / 60;
    if (hours >= 24)
        return make_label("%ld d %ld h", hours / 24, hours % 24);
    if (hours > 0)
        return make_label("%ld h %ld min", hours, minutes % 60);
    return minutes ? make_label("%ld min %ld s", minutes, whole % 60) : make_label("%ld s", whole);
}

void show_progress(progress *bar, const char *phase, double done)
{
    const double time = now();
    if (!bar->on_terminal || time - bar->last_drawn < 0.1)
        return;
    bar->last_drawn = time;
    const int columns = terminal_columns() - 1; /* a full line would wrap */
    const int width = (int)fmax(0, fmin(WIDEST_BAR, columns - BESIDE_BAR));
    const double share = done / bar->total;
    const double left = (time - bar->began) * (bar->total - done) / (done - bar->first_done);
    char cells[WIDEST_BAR + 1] = {0}, line[160];
    memset(cells, '.', (size_t)width);
    memset(cells, '#', (size_t)(share * width));
    const int length = snprintf(line, sizeof line, "%-9s [%s] %3d%%  %s left", phase, cells,
                                (int)(100 * share), duration(left).text);
    bar->drawn = (int)fmin(columns, fmax(bar->drawn, length));
    fprintf(stderr, "\r%-*.*s", bar->drawn, bar->drawn, line);
}

void erase_progress(progress *bar)
{
    if (bar->drawn > 0) /* two more for the terminal's echo of ^C */
        fprintf(stderr, "\r%*s\r", (int)fmin(bar->drawn + 2, terminal_columns() - 1), "");
    bar->drawn = 0;
}
