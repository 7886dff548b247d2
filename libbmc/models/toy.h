/* What the files of the toy model share. */
#ifndef BMCI_TOY_H
#define BMCI_TOY_H

#include "models/toy_formulas.h"

#include <bmc/toy.h>

enum {
    BMCI_INSTANTON = 0,
    BMCI_ANTI_INSTANTON = 1
};

/* Checked parameters, and the shape of the potentials that follows from them. */
typedef struct bmci_toy {
    bmc_toy_options options;
    bmci_quark quark;
    double r0;
    double range;       /* of the entropic repulsion */
    double side;        /* of the box */
    double well_radius; /* where the unlike action is lowest */
    double depth;       /* minus that action; 0 if there is no well */
    double diameter;    /* of the hard disc with the second virial coefficient of like particles */
    double packing; /* the share of the area that the discs of one species are expected to fill */
    double density; /* the expected density of one species */
    double cluster_odds; /* as in bmc_toy_info */
} bmci_toy;

/* A range of distances. */
typedef struct bmci_radii {
    double min, max;
} bmci_radii;

static inline double bmci_toy_like(const bmci_toy *toy, double r)
{
    return bmci_gauge(r * r) + bmci_entropic(toy->range * toy->range, r * r);
}

static inline double bmci_toy_unlike(const bmci_toy *toy, double r)
{
    return bmci_gauge(r * r) + bmci_quark_at(&toy->quark, r * r);
}

/* The highest cap on N that a store takes. */
#define BMCI_TOY_MAX_PARTICLES 1e9

/* Checks a caller's options, NULL for the defaults, and fills in `toy`. */
bmc_status bmci_toy_read(const bmc_toy_options *options, bmci_toy *toy, bmc_error *error);

/* Fills in the rest of `toy` from its options. */
void bmci_toy_survey(bmci_toy *toy);

/* The integral of `function` over an annulus. A limit of 0 or infinity stands for one so far out
 * that the model's integrands have vanished. */
double bmci_toy_integrate(const bmci_toy *toy, double (*function)(const bmci_toy *, double),
                          bmci_radii radii);

/* The limits of a named or custom region; the natural ones for `auto`. */
bmci_radii bmci_toy_radii(const bmci_toy *toy);

/* Fills in all of `info` but the cutoff, for the region with these limits. */
void bmci_toy_predict(const bmci_toy *toy, bmci_radii region, bmc_toy_info *info);

/* The cutoff that the options ask for; infinity for none. */
double bmci_toy_cutoff(const bmci_toy *toy);

/* The integral of the like or the unlike action over all separations that are no nearest image. */
double bmci_toy_beyond_box(const bmci_toy *toy, bool like);

/* The gauge repulsion, with a `tail` that a cut adds to its own. */
bmc_status bmci_toy_create_gauge(double tail, bmc_potential **potential, bmc_error *error);

/* Adds a move set, and says in `freeze` what warm-up must leave alone. `error` is not NULL. */
bmc_status bmci_toy_add_moves(const bmci_toy *toy, bmc_registry *registry, const bmc_bonds *bonds,
                              uint64_t *freeze, bmc_error *error);

#endif
