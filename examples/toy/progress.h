/* A progress bar with the time left, on standard error if that is a terminal. */
#ifndef TOY_PROGRESS_H
#define TOY_PROGRESS_H

#include <stdbool.h>

typedef struct progress {
    bool on_terminal;
    int drawn;         /* characters now on the line */
    double first_done; /* the work that was done before `began` */
    double total;
    double began, last_drawn;
} progress;

/* Seconds on a clock that never jumps. */
double now(void);

progress start_progress(double done, double total);

/* Redraws the bar, at most ten times a second. */
void show_progress(progress *bar, const char *phase, double done);

void erase_progress(progress *bar);

#endif
