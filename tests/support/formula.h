/* A caller's scalar potential, from a function of r. */
#ifndef TESTS_FORMULA_H
#define TESTS_FORMULA_H

#include "support.h"

typedef struct formula {
    double (*action)(double r);
    double cutoff; /* in units of `unit`; 0 for none */
    double unit;   /* of length; 0 for 1 */
    int64_t evaluations;
} formula;

static inline double formula_unit(const formula *self)
{
    return self->unit > 0 ? self->unit : 1;
}

static inline bmc_status formula_radial(void *data, int64_t count, const double *r2,
                                        double *actions, bmc_error *failure)
{
    (void)failure;
    formula *self = data;
    for (int64_t i = 0; i < count; i++)
        actions[i] = self->action(sqrt(r2[i]) / formula_unit(self));
    self->evaluations += count;
    return BMC_OK;
}

/* `self` has to outlive the potential. */
static inline bmc_potential *create_formula(formula *self)
{
    const bmc_potential_vtable vtable = {.size = sizeof vtable,
                                         .name = "formula",
                                         .cutoff = self->cutoff * formula_unit(self),
                                         .radial = formula_radial,
                                         .truncated = 1};
    bmc_potential *potential = NULL;
    ASSERT_OK(bmc_potential_create(&vtable, self, &potential, &error));
    return potential;
}

static inline double action_at(const bmc_potential *potential, double r)
{
    double action = NAN;
    ASSERT_OK(bmc_potential_evaluate(potential, 1, (double[]){r * r}, &action, &error));
    return action;
}

static inline double lennard_jones_formula(double r)
{
    const double inverse6 = 1 / (r * r * r * r * r * r);
    return 4 * inverse6 * (inverse6 - 1);
}

/* The toy model's unlike pair at t = 500, as naively as a caller might write it. */
static inline double instanton_formula(double r)
{
    return log(1 + 1 / (r * r)) - 1 / (1 + r * r) - 2 * log(1 + exp(-2 * M_PI * r) * r * r * 25e4);
}

#endif
