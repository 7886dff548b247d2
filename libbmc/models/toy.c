/* The toy model, assembled from public parts. Calls share one error, and so skip after
 * a failure. */
#include "models/toy.h"

#include <bmc/checkpoint.h>

/* The sum of the gauge repulsion and the other potential of like or of unlike particles. */
static bmc_status create_pair_potential(const bmci_toy *toy, bool like, double tail,
                                        bmc_potential **potential, bmc_error *error)
{
    bmc_potential *parts[2] = {NULL, NULL};
    bmci_toy_create_gauge(tail, &parts[0], error);
    if (like)
        bmc_potential_create_toy_entropic(toy->range, &parts[1], error);
    else
        bmc_potential_create_toy_quark(toy->options.t, toy->options.flavours, &parts[1], error);
    bmc_potential_create_sum(2, parts, potential, error);
    bmc_potential_destroy(parts[0]);
    bmc_potential_destroy(parts[1]);
    return error->status;
}

/* A table of the sum is several times as fast as its logarithms, and as good as the rounding of the
 * positions allows. NULL for parameters so extreme that no table meets that. */
static bmc_potential *tabulate(const bmci_toy *toy, bmc_potential *potential, bmc_error *error)
{
    if (!potential)
        return NULL;
    const double far = fmin(fmin(bmc_potential_cutoff(potential), toy->side), 1e3);
    bmc_potential *table = NULL;
    if (bmc_potential_create_tabulated(potential, fmin(0.01, far / 2), far, 1e-13, &table, error) ==
        BMC_ERROR_LIMIT)
        bmc_error_clear(error);
    return table;
}

static bmc_status add_potentials(const bmci_toy *toy, bmc_action *action, bmc_error *error)
{
    const double cutoff = bmci_toy_cutoff(toy);
    const double in_range = 2 * toy->density * fmin(toy->options.volume, M_PI * cutoff * cutoff);
    if (in_range > 5000) /* the cap that ends a collapse starts at 20000 */
        bmc_action_set_max_neighbours(action, llround(fmin(4 * in_range, 1e9)), error);
    for (int like = 0; like < 2; like++) {
        bmc_potential *whole = NULL, *cut = NULL;
        /* A cut's tail covers the plane, and the model's nearest images cover only the box. In a
         * dense box of 200 particles, the difference would use up most of the allowed bias. */
        const double tail = cutoff < INFINITY ? -bmci_toy_beyond_box(toy, like) : 0;
        create_pair_potential(toy, like, tail, &whole, error);
        if (cutoff < INFINITY)
            bmc_potential_create_cut(whole, cutoff, BMC_CUT_TAIL, &cut, error);
        bmc_potential *exact = cut ? cut : whole, *table = tabulate(toy, exact, error);
        bmc_potential *potential = table ? table : exact;
        bmc_action_add_potential(action, like, BMCI_ANTI_INSTANTON, potential, error);
        if (like)
            bmc_action_add_potential(action, BMCI_INSTANTON, BMCI_INSTANTON, potential, error);
        bmc_potential_destroy(table);
        bmc_potential_destroy(cut);
        bmc_potential_destroy(whole);
    }
    return error->status;
}

static bmc_status create_boltzmann_region(const bmci_toy *toy, bmci_radii radii,
                                          bmc_region **region, bmc_error *error)
{
    bmc_potential *unlike = NULL;
    create_pair_potential(toy, false, 0, &unlike, error);
    bmc_region_create_boltzmann(2, unlike, radii.min, radii.max, region, error);
    bmc_potential_destroy(unlike);
    return error->status;
}

static bmci_radii radii_of(const bmc_region *region)
{
    bmc_region_info info = {.size = sizeof info};
    bmc_region_describe(region, &info, NULL);
    return (bmci_radii){info.min_radius, info.max_radius};
}

static bmc_status create_region(const bmci_toy *toy, bmc_region **region, bmc_error *error)
{
    const bool fast = toy->options.moves == BMC_TOY_MOVES_FAST;
    const bool automatic = toy->options.region == BMC_TOY_REGION_AUTO;
    const double half = toy->side / 2;
    bmci_radii radii = bmci_toy_radii(toy);
    /* A well that barely exists may slip through the Boltzmann region's search. */
    if (automatic && fast && toy->depth > 0.01) {
        BMCI_TRY(create_boltzmann_region(toy, (bmci_radii){0, 0}, region, error));
        radii = radii_of(*region);
        if (radii.max <= half)
            return BMC_OK;
        bmc_region_destroy(*region);
        *region = NULL;
    }
    if (automatic && radii.max > half)
        radii = (bmci_radii){radii.min < half / 2 ? radii.min : 0, half};
    BMCI_REQUIRE(radii.max <= half, error,
                 "region reaches to %g (%g R0), which is more than half the box's side, %g",
                 radii.max, radii.max / toy->r0, half);
    /* Rounding would push most draws out of a region that is finer than the positions. */
    BMCI_REQUIRE(radii.max - radii.min >= 1e-13 * toy->side, error,
                 "region is %g wide, which is too narrow for positions in a box of side %g",
                 radii.max - radii.min, toy->side);
    return fast ? create_boltzmann_region(toy, radii, region, error)
                : bmc_region_create_shell(2, radii.min, radii.max, region, error);
}

static bmc_status create_store(const bmci_toy *toy, bmc_store **store, bmc_error *error)
{
    const double sides[] = {toy->side, toy->side};
    const double cap = fmin(10 * 2 * toy->density * toy->options.volume, BMCI_TOY_MAX_PARTICLES);
    bmc_store_create(2, sides, store, error);
    bmc_store_add_species(*store, "I", 1, toy->options.d, NULL, error);
    bmc_store_add_species(*store, "A", -1, toy->options.d, NULL, error);
    return bmc_store_set_max_particles(*store, (int64_t)fmax(cap, 1e7), error);
}

static bmc_status start(const bmci_toy *toy, bmc_sampler *sampler, const bmc_bonds *bonds,
                        bmc_error *error)
{
    const double ideal = toy->options.d * toy->options.volume;
    /* Per species: as many discs as have the area of the box, or as the state has if that
     * is more. */
    const double fit =
        toy->options.volume * fmax(toy->density, 4 / (M_PI * toy->diameter * toy->diameter));
    const int64_t each = llround(fmin(ideal, fit)), counts[] = {each, each};
    if (toy->options.start == BMC_TOY_START_HOT)
        return bmc_sampler_start_hot(sampler, counts, error);
    if (toy->options.start == BMC_TOY_START_COLD)
        return bmc_sampler_start_cold(sampler, bonds, llround(fmin(fmax(2 * ideal, 200), fit)),
                                      error);
    return error->status;
}

/* A checkpoint of another model is then refused in the caller's own terms. */
static bmc_status persist_parameters(void *data, bmc_archive *archive, bmc_error *error)
{
    const bmc_toy_options *options = data;
    BMCI_TRY(bmc_archive_parameter(archive, "t", options->t, error));
    BMCI_TRY(bmc_archive_parameter(archive, "d", options->d, error));
    BMCI_TRY(bmc_archive_parameter(archive, "volume", options->volume, error));
    BMCI_TRY(bmc_archive_parameter(archive, "alpha", options->alpha, error));
    BMCI_TRY(bmc_archive_parameter(archive, "flavours", options->flavours, error));
    return bmc_archive_parameter(archive, "moves (0 fast, 1 paper, 2 unbiased)", options->moves,
                                 error);
}

static bmc_status add_parameters(const bmci_toy *toy, bmc_sampler *sampler, bmc_error *error)
{
    const bmc_state_vtable vtable = {
        .size = sizeof vtable, .name = "toy model", .persist = persist_parameters, .destroy = free};
    bmc_toy_options *copy = bmci_duplicate(&toy->options, sizeof toy->options);
    return copy ? bmc_sampler_add_state(sampler, &vtable, copy, error)
                : bmci_out_of_memory(error, "the toy model's parameters");
}

static bmc_status assemble(const bmci_toy *toy, bmc_sampler **sampler, bmc_error *error)
{
    bmc_sampler_options options = {.size = sizeof options,
                                   .verify_every = toy->options.verify_every};
    bmc_region *region = NULL;
    bmc_store *store = NULL;
    bmc_action *action = NULL;
    bmc_bonds *bonds = NULL;
    bmc_registry *registry = NULL;
    bmc_rng *rng = NULL;
    create_region(toy, &region, error);
    create_store(toy, &store, error);
    bmc_action_create(store, &action, error);
    add_potentials(toy, action, error);
    bmc_bonds_create(store, BMCI_INSTANTON, BMCI_ANTI_INSTANTON, region, &bonds, error);
    bmc_registry_create(store, &registry, error);
    bmci_toy_add_moves(toy, registry, bonds, &options.freeze, error);
    bmc_rng_create(toy->options.seed, toy->options.stream, &rng, error);
    bmc_sampler_create(action, registry, rng, &options, sampler, error);
    add_parameters(toy, *sampler, error);
    start(toy, *sampler, bonds, error);
    bmc_rng_destroy(rng);
    bmc_registry_destroy(registry);
    bmc_bonds_destroy(bonds);
    bmc_action_destroy(action);
    bmc_store_destroy(store);
    bmc_region_destroy(region);
    return error->status;
}

bmc_status bmc_toy_create(const bmc_toy_options *options, bmc_sampler **sampler, bmc_error *error)
{
    BMCI_ENTER_CREATE(sampler, error);
    bmc_error own = {0};
    bmci_toy toy;
    BMCI_TRY(bmci_toy_read(options, &toy, error));
    const bmc_status status = assemble(&toy, sampler, error ? error : &own);
    if (status != BMC_OK) {
        bmc_sampler_destroy(*sampler);
        *sampler = NULL;
    }
    return status;
}

bmc_status bmc_toy_describe(const bmc_toy_options *options, bmc_toy_info *info, bmc_error *error)
{
    BMCI_ENTER(info, error);
    bmc_error own = {0};
    bmci_toy toy;
    bmc_region *region = NULL;
    BMCI_TRY(bmci_toy_read(options, &toy, error));
    BMCI_TRY(create_region(&toy, &region, error ? error : &own));
    bmc_toy_info ours = {.cutoff = bmci_toy_cutoff(&toy)};
    bmci_toy_predict(&toy, radii_of(region), &ours);
    bmc_region_destroy(region);
    return BMCI_COPY_OUT(info, &ours, error);
}
