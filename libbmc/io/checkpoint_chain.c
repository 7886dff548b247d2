/* The generator, the tuning and the counts in a checkpoint. */
#include "io/checkpoint.h"

#include <float.h>

enum {
    NUMBERS_PER_BLOCK = BMCI_RNG_BUFFER / BMCI_RNG_BLOCKS
};

/* Far past any run, and far enough from overflow for any run to follow. */
static const int64_t largest_count = INT64_C(1) << 61;

/* The next number's block, and its place there: the buffer's size is no part of the format. */
static void save_generator(bmci_cursor *out, const bmc_rng *rng)
{
    const bool own = !rng->custom.uniform;
    const uint64_t block = rng->block - BMCI_RNG_BLOCKS + rng->next / NUMBERS_PER_BLOCK;
    bmci_put_integer(out, own ? (int64_t)block : 0);
    bmci_put_integer(out, own ? rng->next % NUMBERS_PER_BLOCK : 0);
}

static void load_generator(bmci_cursor *in, bmc_rng *rng, bool apply)
{
    const uint64_t block = (uint64_t)bmci_get_word(in);
    const int64_t place = bmci_get_integer(in, 0, NUMBERS_PER_BLOCK - 1, "a generator's place");
    if (!apply || rng->custom.uniform)
        return;
    rng->block = block - block % BMCI_RNG_BLOCKS;
    bmci_rng_refill(rng);
    rng->next = (int64_t)(block % BMCI_RNG_BLOCKS) * NUMBERS_PER_BLOCK + place;
}

bmc_status bmci_save_chain(bmci_cursor *out, bmc_sampler *sampler)
{
    bmci_put_integer(out, sampler->warm_up_trials);
    bmci_put_integer(out, sampler->trials);
    save_generator(out, sampler->rng);
    for (int32_t i = 0; i < sampler->registry->move_count; i++) {
        const bmci_move *move = &sampler->registry->moves[i];
        bmci_put_real(out, move->weight);
        bmci_put_integer(out, sampler->directions[i]);
        for (int32_t j = 0; j < move->route_count; j++) {
            const bmci_route_counts *counts = &sampler->counts[move->routes[j].index];
            bmci_put_real(out, move->routes[j].weight);
            bmci_put_real(out, move->routes[j].scale);
            bmci_put_integer(out, counts->trials);
            bmci_put_integer(out, counts->accepted);
            bmci_put_integer(out, counts->empty);
            bmci_put_integer(out, counts->impossible);
        }
    }
    return BMC_OK;
}

/* Tuning can take a weight to a part of the smallest share that a caller can give. */
static double get_weight(bmci_cursor *in)
{
    return bmci_get_real(in, 1e-220, 1e100, "a weight");
}

/* `left` is what the counts of the routes may still add up to. */
static void load_route(bmci_cursor *in, bmc_sampler *sampler, bmci_route *route, int64_t *left,
                       bool apply)
{
    const double weight = get_weight(in);
    const double scale = bmci_get_real(in, DBL_TRUE_MIN, DBL_MAX, "a scale");
    bmci_route_counts counts = {.trials = bmci_get_integer(in, 0, *left, "a count of trials")};
    counts.accepted = bmci_get_integer(in, 0, counts.trials, "a count of accepted trials");
    counts.empty =
        bmci_get_integer(in, 0, counts.trials - counts.accepted, "a count of empty trials");
    counts.impossible = bmci_get_integer(in, 0, largest_count, "a count of impossible trials");
    *left -= counts.trials;
    if (!apply)
        return;
    route->weight = weight;
    sampler->counts[route->index] = counts;
    /* A route that was never tuned is not told its scale in an unbroken run either. */
    if (route->vtable.set_scale && (scale != 1 || route->scale != 1))
        bmci_route_set_scale(route, scale);
}

bmc_status bmci_load_chain(bmci_cursor in, bmc_sampler *sampler, bool apply)
{
    const int64_t warm_up_trials = bmci_get_integer(&in, 0, largest_count, "a count of trials");
    const int64_t trials = bmci_get_integer(&in, 0, largest_count, "a count of trials");
    int64_t left = trials ? trials : largest_count;
    load_generator(&in, sampler->rng, apply);
    for (int32_t i = 0; i < sampler->registry->move_count; i++) {
        bmci_move *move = &sampler->registry->moves[i];
        const double weight = get_weight(&in);
        const int64_t direction = bmci_get_integer(&in, 0, move->lifted, "a direction");
        for (int32_t j = 0; j < move->route_count; j++)
            load_route(&in, sampler, &move->routes[j], &left, apply);
        if (apply) {
            move->weight = weight;
            sampler->directions[i] = (uint8_t)direction;
        }
    }
    if (apply) {
        sampler->warm_up_trials = warm_up_trials;
        sampler->trials = trials;
        bmci_registry_plan(sampler->registry);
    }
    return bmci_section_end(&in);
}

bmc_status bmci_save_tuner(bmci_cursor *out, bmc_sampler *sampler)
{
    bmci_put_integer(out, sampler->until_review);
    return bmc_archive_reals(&out->archive, sampler->tuner.state_size, sampler->tuner.state,
                             out->error);
}

bmc_status bmci_load_tuner(bmci_cursor in, bmc_sampler *sampler, bool apply)
{
    bmci_tuner *tuner = &sampler->tuner;
    if (bmci_words_left(&in) != 1 + tuner->state_size) {
        if (apply) {
            sampler->until_review = 0;
            bmci_tuner_clear(tuner);
        }
        return BMC_OK;
    }
    const int64_t until_review = bmci_get_integer(&in, 0, largest_count, "a count of trials");
    if (apply)
        sampler->until_review = until_review;
    for (int64_t i = 0; i < tuner->state_size; i++) {
        const double sum = bmci_get_real(&in, -DBL_MAX, DBL_MAX, "a sum");
        if (apply)
            tuner->state[i] = sum;
    }
    return bmci_section_end(&in);
}
