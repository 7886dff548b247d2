/** @file
 *  @defgroup toy The toy model
 *  The two-dimensional instanton model of the paper.
 *
 *  The paper is O. Wantz, arXiv:0907.4133. Species 0 is "I" with charge +1, and species 1 is "A"
 *  with charge -1. With R0 = ln(t) / pi:
 *
 *      gauge(R) = ln(1 + 1/R^2) - 1/(1 + R^2)
 *      like     = gauge(R) + (alpha R0 / R)^8
 *      unlike   = gauge(R) - flavours ln(1 + exp(-2 pi R) R^2 t^2)
 */
#ifndef BMC_TOY_H
#define BMC_TOY_H

#include <bmc/sampler.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @addtogroup toy
 *  @{ */

/** Move sets. */
enum {
    BMC_TOY_MOVES_FAST = 0,    /**< A Boltzmann region, lifted exchanges and tuned weights. */
    BMC_TOY_MOVES_PAPER = 1,   /**< The paper's six moves, equally likely, with p_b = p'_b = 1/2. */
    BMC_TOY_MOVES_UNBIASED = 2 /**< Plain shifts, insertions and deletions. */
};

/** Limits of the bonding region, inside which a pair is counted. The fast moves draw from it by the
 *  Boltzmann weight, and the paper's flat. Where the paper's formula gives no annulus around the
 *  well, as for t below 3.4, the region is the disc of radius 1, or up to its usual edge if that is
 *  further. */
enum {
    /** For the fast moves, the limits that bmc_region_create_boltzmann() chooses. For other moves,
     *  or with no well, the natural ones. Either way it is shrunk to fit a small box. */
    BMC_TOY_REGION_AUTO = 0,
    BMC_TOY_REGION_NATURAL = 1, /**< Up to R0, from the paper's formula for the lower edge. */
    BMC_TOY_REGION_SMALL = 2,   /**< Below a third of the well's depth; natural with no well. */
    BMC_TOY_REGION_LARGE = 3,   /**< Up to 2 R0, from the paper's formula for the lower edge. */
    BMC_TOY_REGION_CUSTOM = 4   /**< From `min_radius` to `max_radius`. */
};

/** Starting configurations. */
enum {
    BMC_TOY_START_HOT = 0,  /**< d V particles of each species at random, or as many as fit. */
    BMC_TOY_START_COLD = 1, /**< 2 d V bonded pairs and at least 200, or as many as fit. */
    BMC_TOY_START_EMPTY = 2 /**< No particles, for a caller who loads some. */
};

/** Parameters of the toy model. Since 0 is a valid value of several, fill them in with
 *  bmc_toy_defaults() first. An error's message starts with the name of the member at fault. */
typedef struct bmc_toy_options {
    uint64_t size;      /**< `sizeof(bmc_toy_options)`. */
    uint64_t defaulted; /**< Set by bmc_toy_defaults(); options without it are refused. */
    double t;           /**< Temperature over quark mass, above 1; 500. */
    double d;           /**< Activity of each species, 1e-100 to 1e100; 1e-7. */
    double volume;      /**< Area of the square box, 1e-6 to 1e24; 6.59e8. */
    double alpha;       /**< Range of the entropic repulsion in units of R0, 0 to 1e6; 2. */
    int32_t flavours;   /**< Number of quark flavours, 0 to 1000; 2. */
    int32_t moves;      /**< A `BMC_TOY_MOVES_` value; fast. */
    int32_t region;     /**< A `BMC_TOY_REGION_` value; auto. */
    int32_t start;      /**< A `BMC_TOY_START_` value; hot. */
    double min_radius;  /**< Lower limit of a custom region, in units of R0. */
    double max_radius;  /**< Upper limit of a custom region, in units of R0. */
    /** Cutoff of the potentials, which then have a tail correction; infinity counts all pairs at
     *  the nearest image. 0, the default, picks the shortest that keeps N within 1e-4 of the value
     *  for all pairs. That is infinity in a small box, and where the fluid condenses. */
    double cutoff;
    uint64_t seed;        /**< Seed of the generator; 1. */
    uint64_t stream;      /**< Stream of the generator; 0. */
    int64_t verify_every; /**< As in ::bmc_sampler_options; 0. */
} bmc_toy_options;

/** What follows from the parameters without a simulation. The formulas of the rough figures may
 *  change between releases. */
typedef struct bmc_toy_info {
    uint64_t size;        /**< `sizeof(bmc_toy_info)`. */
    double r0;            /**< R0 = ln(t) / pi. */
    double min_radius;    /**< Lower limit of the region in use, in units of R0. */
    double max_radius;    /**< Upper limit of the region in use, in units of R0. */
    double cutoff;        /**< The cutoff in use; infinity for none. */
    double binding;       /**< K, the integral of exp(-unlike) - 1 over the plane. */
    double dilute_n;      /**< N in the dilute limit: 2 d V (1 + d K). */
    double dilute_q2;     /**< Q^2 in the dilute limit: 2 d V. */
    double dilute_pairs;  /**< Pairs inside the region, in the dilute limit. */
    double dilute_action; /**< The total action in the dilute limit. */
    /** The two sides of the paper's criterion, as a ratio: the area of the well times the Boltzmann
     *  factor at its bottom, over the volume per ideal-gas particle. Well above 1, unbiased moves
     *  miss the pairs. */
    double criterion;
    /** Roughly how many unbiased trials a pair at the bottom of the well lasts: N times its
     *  Boltzmann factor. Unbiased moves converge only in runs that are many times as long. Like
     *  `criterion`, it is 0 where there is no well. */
    double pair_lifetime;
    /** A rough N at any density, from a fluid of hard discs. Too low where clusters form. */
    double estimated_n;
    /** The share of the area that those discs fill. The dilute limit needs it far below 1. */
    double packing;
    /** Rough odds for a bonded cluster to gain a particle. From about 0.5 on, as with too small an
     *  `alpha`, the fluid may condense or collapse. */
    double cluster_odds;
} bmc_toy_info;

/** Fills in the state of the paper's Table 2. Set `size` first. */
BMC_API bmc_status bmc_toy_defaults(bmc_toy_options *options, bmc_error *error);

/** Creates a sampler of the toy model, started and ready for warm-up. NULL takes the defaults. Its
 *  store has one bond graph, and a cap on N that leaves room for the state. A state of more than
 *  1e9 particles is refused. */
BMC_API bmc_status bmc_toy_create(const bmc_toy_options *options, bmc_sampler **sampler,
                                  bmc_error *error);

/** Checks the parameters and works out what follows from them, in milliseconds. */
BMC_API bmc_status bmc_toy_describe(const bmc_toy_options *options, bmc_toy_info *info,
                                    bmc_error *error);

/** Creates the gauge repulsion, ln(1 + 1/R^2) - 1/(1 + R^2), with no cutoff. */
BMC_API bmc_status bmc_potential_create_toy_gauge(bmc_potential **potential, bmc_error *error);

/** Creates the quark attraction, -`flavours` ln(1 + exp(-2 pi R) R^2 `t`^2), with no cutoff. */
BMC_API bmc_status bmc_potential_create_toy_quark(double t, int32_t flavours,
                                                  bmc_potential **potential, bmc_error *error);

/** Creates the entropic repulsion, (`range` / R)^8, with no cutoff. */
BMC_API bmc_status bmc_potential_create_toy_entropic(double range, bmc_potential **potential,
                                                     bmc_error *error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
