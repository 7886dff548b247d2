/* The automatic cutoff.
 *
 * Cutting the potentials changes the action by a small dS, and so <N> by -cov(N, dS), which is the
 * derivative of <dS> by ln(d). The tail correction removes the part of <dS> that a uniform fluid
 * has. What is left is (V/2) rho^2 times the integral of u h past the cutoff, with u the action and
 * h the pair correlation less 1. Each function below bounds what one source of correlation adds to
 * the relative bias of N. */
#include "models/toy.h"

/* Less than the promised 1e-4, since the bounds hold to leading order. */
static const double allowed_bias = 8e-5;

/* The largest jump of the action at the cutoff. It keeps first order valid, and g(r) smooth. */
static const double allowed_jump = 0.01;

/* Hard discs freeze at this packing, where their correlations stop decaying. */
static const double freezing = 0.7;

/* The size of the action, averaged over like and unlike pairs. */
static double strength(const bmci_toy *toy, double r)
{
    const double r2 = r * r;
    return bmci_gauge(r2) +
           (bmci_entropic(toy->range * toy->range, r2) - bmci_quark_at(&toy->quark, r2)) / 2;
}

/* The integral of strength() past `r`, where it falls at least as fast as 1 / r^4. */
static double tail(const bmci_toy *toy, double r)
{
    return M_PI * r * r * strength(toy, r);
}

/* Two bound pairs repel each other with four times the action of two particles, so |h| <= 4 u, and
 * the product u h falls as 1 / r^8. */
static double direct_bias(const bmci_toy *toy, double cutoff)
{
    return 2 * toy->density * 4 * strength(toy, cutoff) * tail(toy, cutoff) / 3;
}

/* In a liquid h oscillates with a period of about one diameter, so all but one half wave cancels in
 * the integral. Each layer damps it, by a factor that tends to 1 at freezing. */
static double layering_bias(const bmci_toy *toy, double cutoff)
{
    const double damping = pow(fmin(1, toy->packing / freezing), cutoff / toy->diameter);
    return toy->density * cutoff * toy->diameter * strength(toy, cutoff) * damping;
}

/* The tail correction goes with N^2, and so counts each particle, and each bound pair, as its own
 * neighbour. The third cumulant of N that this brings in is at most 4 N times the structure factor.
 */
static double finite_box_bias(const bmci_toy *toy, double cutoff)
{
    const double structure_factor = pow(1 - toy->packing, 3) / (1 + toy->packing);
    return 2 * structure_factor * tail(toy, cutoff) / toy->options.volume;
}

/* With weak entropic repulsion, bonded clusters reach past the cutoff, by links that are at most
 * about R0 long. Where they grow without end the fluid condenses, and no cutoff is safe. */
static double cluster_bias(const bmci_toy *toy, double cutoff)
{
    const double links = cutoff / fmax(toy->r0, 1), odds = toy->cluster_odds;
    return odds < 0.5 ? 4 * links * pow(odds, links) * strength(toy, cutoff) : INFINITY;
}

static bool is_safe(const bmci_toy *toy, double cutoff)
{
    const double jump =
        fmax(bmci_toy_like(toy, cutoff),
             bmci_gauge(cutoff * cutoff) - bmci_quark_at(&toy->quark, cutoff * cutoff));
    const double bias = direct_bias(toy, cutoff) + layering_bias(toy, cutoff) +
                        finite_box_bias(toy, cutoff) + cluster_bias(toy, cutoff);
    return jump <= allowed_jump && bias <= allowed_bias;
}

/* The share of the circle of radius `r` that lies outside the box. */
static double share_outside(const bmci_toy *toy, double r)
{
    return fmin(1, 4 / M_PI * acos(fmin(1, toy->side / (2 * r))));
}

static double like_outside(const bmci_toy *toy, double r)
{
    return share_outside(toy, r) * bmci_toy_like(toy, r);
}

static double unlike_outside(const bmci_toy *toy, double r)
{
    return share_outside(toy, r) * bmci_toy_unlike(toy, r);
}

double bmci_toy_beyond_box(const bmci_toy *toy, bool like)
{
    const double half = toy->side / 2, corner = M_SQRT2 * half;
    double (*const outside)(const bmci_toy *, double) = like ? like_outside : unlike_outside;
    return bmci_toy_integrate(toy, outside, (bmci_radii){half, corner}) +
           bmci_toy_integrate(toy, outside, (bmci_radii){corner, INFINITY});
}

double bmci_toy_cutoff(const bmci_toy *toy)
{
    if (toy->options.cutoff != 0)
        return toy->options.cutoff;
    /* Steps of 2 to 3%, in round numbers, so that rounding in libm hardly ever
     * changes the choice between machines. */
    double cutoff = 1;
    while (cutoff <= toy->side / 2) {
        if (is_safe(toy, cutoff))
            return cutoff;
        cutoff += ldexp(1, ilogb(cutoff) - 5);
    }
    return INFINITY;
}
