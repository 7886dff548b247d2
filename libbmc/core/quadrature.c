/* Adaptive Simpson quadrature, whose end points let it see a step anywhere in an interval. */
#include "core/quadrature.h"

#include <math.h>

enum {
    DEEPEST = 44,
    MOST_SPLITS = 20000
};

typedef struct {
    bmci_integrand *integrand;
    const void *data;
    double tolerance;
    int splits; /* bounds the work on an integrand that is all noise */
} quadrature;

/* `f` holds the integrand at the start, the middle and the end. */
static double refine(quadrature *job, double from, double to, const double *f, int depth)
{
    const double width = to - from;
    const double left[3] = {f[0], job->integrand(job->data, from + width / 4), f[1]};
    const double right[3] = {f[1], job->integrand(job->data, to - width / 4), f[2]};
    const double coarse = width / 6 * (f[0] + 4 * f[1] + f[2]);
    const double fine = width / 12 * (f[0] + 4 * left[1] + 2 * f[1] + 4 * right[1] + f[2]);
    job->tolerance = fmax(job->tolerance, 1e-12 * fabs(fine));
    if (!(fabs(fine - coarse) > job->tolerance) || depth == DEEPEST || job->splits++ > MOST_SPLITS)
        return fine + (fine - coarse) / 15;
    const double first = refine(job, from, from + width / 2, left, depth + 1);
    return first + refine(job, from + width / 2, to, right, depth + 1);
}

double bmci_integrate(bmci_integrand *integrand, const void *data, double from, double to,
                      double tolerance)
{
    quadrature job = {integrand, data, tolerance, 0};
    const double f[3] = {integrand(data, from), integrand(data, (from + to) / 2),
                         integrand(data, to)};
    return refine(&job, from, to, f, 0);
}
