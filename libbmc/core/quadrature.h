#ifndef BMCI_QUADRATURE_H
#define BMCI_QUADRATURE_H

typedef double bmci_integrand(const void *data, double x);

/* The integral from `from` to `to`, to about 1e-12 of itself or to `tolerance`, whichever is
 * larger. It finds steps, but can miss a spike narrower than a quarter of the interval. */
double bmci_integrate(bmci_integrand *integrand, const void *data, double from, double to,
                      double tolerance);

#endif
