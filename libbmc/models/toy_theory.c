/* What follows from the toy model's parameters without a simulation: the well, the paper's regions,
 * the dilute limit and a rough equation of state. */
#include "models/toy.h"

double bmci_toy_integrate(const bmci_toy *toy, double (*function)(const bmci_toy *, double),
                          bmci_radii radii)
{
    const double min = fmax(radii.min, 1e-7), max = fmin(radii.max, 1e5 * (1 + min + toy->range));
    if (!(min < max))
        return 0;
    /* Simpson's rule in ln(r), where the well's peak has a width of 1 / sqrt(2 flavours). */
    const double span = log(max / min), per_unit = 20 + 5 * sqrt(toy->quark.flavours);
    const int steps = 2 * (int)fmax(200, span * per_unit);
    double sum = 0;
    for (int i = 0; i <= steps; i++) {
        const double r = min * exp(span * i / steps);
        sum += (i == 0 || i == steps ? 1 : 2 + 2 * (i % 2)) * r * r * function(toy, r);
    }
    return 2 * M_PI * sum * span / (3 * steps);
}

static const bmci_radii plane = {0, INFINITY};

static double boltzmann_factor(const bmci_toy *toy, double r)
{
    return exp(-bmci_toy_unlike(toy, r));
}

static double excess_weight(const bmci_toy *toy, double r)
{
    return expm1(-bmci_toy_unlike(toy, r));
}

/* Relative to the well's bottom, so that it cannot overflow. */
static double scaled_excess_weight(const bmci_toy *toy, double r)
{
    const double action = bmci_toy_unlike(toy, r);
    return action < -40 ? exp(-action - toy->depth) : expm1(-action) * exp(-toy->depth);
}

static double excluded(const bmci_toy *toy, double r)
{
    return -expm1(-bmci_toy_like(toy, r));
}

static double weighted(double action)
{
    return action < INFINITY ? action * exp(-action) : 0;
}

static double weighted_actions(const bmci_toy *toy, double r)
{
    return weighted(bmci_toy_unlike(toy, r)) + weighted(bmci_toy_like(toy, r));
}

/* The bottom lies near R = 0.4 for a deep well, and below 1 for any. */
static void find_well(bmci_toy *toy)
{
    double low = 0.1, high = 1.2;
    for (int round = 0; round < 60; round++) {
        const double third = (high - low) / 3;
        if (bmci_toy_unlike(toy, low + third) < bmci_toy_unlike(toy, high - third))
            high -= third;
        else
            low += third;
    }
    toy->well_radius = (low + high) / 2;
    toy->depth = fmax(0, -bmci_toy_unlike(toy, toy->well_radius));
}

/* ln(d (1 + d K)): the density of one species, were there no repulsion. */
static double log_ideal_density(const bmci_toy *toy)
{
    const double log_d = log(toy->options.d);
    const double scaled = bmci_toy_integrate(toy, scaled_excess_weight, plane);
    if (!(scaled > 0))
        return log_d;
    const double log_bound = log_d + log(scaled) + toy->depth;
    return log_d + fmax(log_bound, 0) + log1p(exp(-fabs(log_bound)));
}

/* The excess chemical potential of hard discs, by scaled-particle theory. */
static double crowding(double packing)
{
    const double odds = packing / (1 - packing);
    return 3 * odds + odds * odds - log1p(-packing);
}

/* Treats each species as hard discs. At the states of the paper's Table 1 that comes out a little
 * too dense, which errs on the safe side. */
static void estimate_density(bmci_toy *toy)
{
    toy->diameter = sqrt(bmci_toy_integrate(toy, excluded, plane) / M_PI);
    const double disc = M_PI * toy->diameter * toy->diameter / 4;
    const double wanted = log_ideal_density(toy) + log(disc);
    double low = -800, high = 0;
    for (int round = 0; round < 60; round++) {
        const double log_packing = (low + high) / 2;
        if (log_packing + crowding(exp(log_packing)) < wanted)
            low = log_packing;
        else
            high = log_packing;
    }
    toy->packing = exp(low);
    toy->density = toy->packing / disc;
}

/* The odds for a cluster to gain a free particle at distance `r`: as a chain I-A-I-A, or as a
 * chequered lattice, whose second direction leaves a particle about a tenth of the room. */
static double growth_odds(const bmci_toy *toy, double r)
{
    /* The density of free particles is the activity, less half of a disc's crowding. */
    const double log_free = log(toy->options.d) - crowding(toy->packing) / 2;
    const double chain = bmci_toy_unlike(toy, r) + bmci_toy_like(toy, 2 * r);
    const double lattice = 2 * (chain + bmci_toy_like(toy, M_SQRT2 * r));
    const double uniform = exp(log_free);
    return fmax(0,
                fmax(exp(log_free - chain) - uniform, 0.1 * (exp(log_free - lattice) - uniform)));
}

void bmci_toy_survey(bmci_toy *toy)
{
    toy->quark = bmci_quark_make(toy->options.t, toy->options.flavours);
    toy->r0 = log(toy->options.t) / M_PI;
    toy->range = toy->options.alpha * toy->r0;
    toy->side = sqrt(toy->options.volume);
    find_well(toy);
    estimate_density(toy);
    toy->cluster_odds =
        bmci_toy_integrate(toy, growth_odds, (bmci_radii){0, sqrt(toy->quark.far_r2)});
}

/* Where the well's wall, between its bottom and `outside`, is a third as deep as the bottom. */
static double third_of_depth(const bmci_toy *toy, double outside)
{
    double inside = toy->well_radius;
    for (int round = 0; round < 64; round++) {
        const double middle = sqrt(inside * outside);
        if (bmci_toy_unlike(toy, middle) < -toy->depth / 3)
            inside = middle;
        else
            outside = middle;
    }
    return inside;
}

static bmci_radii small_radii(const bmci_toy *toy)
{
    return (bmci_radii){third_of_depth(toy, 1e-150), third_of_depth(toy, sqrt(toy->quark.far_r2))};
}

/* The paper's lower edge, where the action at short range, -2 ln(R) - flavours ln(R^2 t^2), equals
 * that at `max`. Where that gives no annulus around the well, the disc within the range of the
 * gauge core stands in. */
static bmci_radii radii_up_to(const bmci_toy *toy, double max)
{
    const double flavours = toy->quark.flavours;
    const double min =
        exp(-(bmci_toy_unlike(toy, max) + flavours * toy->quark.log_t2) / (2 * flavours + 2));
    if (min < max && (toy->depth == 0 || toy->well_radius < max))
        return (bmci_radii){min, max};
    return (bmci_radii){0, fmax(max, 1)};
}

bmci_radii bmci_toy_radii(const bmci_toy *toy)
{
    const bmc_toy_options *options = &toy->options;
    if (options->region == BMC_TOY_REGION_CUSTOM)
        return (bmci_radii){options->min_radius * toy->r0, options->max_radius * toy->r0};
    if (options->region == BMC_TOY_REGION_SMALL && toy->depth > 0)
        return small_radii(toy);
    return radii_up_to(toy, options->region == BMC_TOY_REGION_LARGE ? 2 * toy->r0 : toy->r0);
}

void bmci_toy_predict(const bmci_toy *toy, bmci_radii region, bmc_toy_info *info)
{
    const double d = toy->options.d, ideal = d * toy->options.volume;
    info->r0 = toy->r0;
    info->min_radius = region.min / toy->r0;
    info->max_radius = region.max / toy->r0;
    info->binding = bmci_toy_integrate(toy, excess_weight, plane);
    info->dilute_n = 2 * ideal * (1 + d * info->binding);
    info->dilute_q2 = 2 * ideal;
    info->dilute_pairs = d * ideal * bmci_toy_integrate(toy, boltzmann_factor, region);
    info->dilute_action = d * ideal * bmci_toy_integrate(toy, weighted_actions, plane);
    info->estimated_n = 2 * toy->density * toy->options.volume;
    info->packing = toy->packing;
    info->cluster_odds = toy->cluster_odds;
    if (toy->depth > 0) {
        const bmci_radii well = small_radii(toy);
        const double area = M_PI * (well.max * well.max - well.min * well.min);
        info->criterion = 2 * d * area * exp(toy->depth);
        info->pair_lifetime = fmax(info->estimated_n, 2) * exp(toy->depth);
    }
}
