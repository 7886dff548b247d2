/* Warnings about results that would mislead. */
#include "messages.h"
#include "numbers.h"
#include "results.h"

#include <inttypes.h>

/* Autocorrelation times, or lifetimes of a pair, that it takes to forget the start. */
static const double times_to_forget = 5;

static const double largest_r_hat = 1.01;

/* Whether the run is one of unbiased moves, and too short for them to make and break the pairs. */
static bool misses_pairs(const simulation *run)
{
    const double trials = (double)run->given.warmup + (double)run->given.trials;
    return run->given.model.moves == BMC_TOY_MOVES_UNBIASED &&
           trials < times_to_forget * run->info.pair_lifetime;
}

/* All pairs of the dilute limit, inside the region or not. */
static double bound_pairs(const simulation *run)
{
    return (run->info.dilute_n - run->info.dilute_q2) / 2;
}

void warn_before(const simulation *run)
{
    if (condenses(&run->info))
        warn("at --alpha %g the repulsion may be too weak to stop clusters from growing.\n"
             "  If they do, N soars and trials become slow.",
             run->given.model.alpha);
    if (run->given.model.moves != BMC_TOY_MOVES_UNBIASED && run->info.criterion > 1 &&
        run->info.dilute_pairs < 0.9 * bound_pairs(run))
        warn("--region holds only %.2g%% of the well's weight, so the moves may miss the pairs.",
             100 * run->info.dilute_pairs / bound_pairs(run));
    if (run->given.threads > run->given.chains)
        warn("a chain runs on one thread, so --threads above --chains gains nothing.");
    if (misses_pairs(run) && run->info.criterion > 1)
        warn("by the paper's criterion, unbiased moves will miss the pairs: a well\n"
             "  outweighs the volume per particle %.2g times, and a pair takes some %.1g trials\n"
             "  to form or break. Use --moves fast or --moves paper.",
             run->info.criterion, run->info.pair_lifetime);
}

/* The titles of the sampler's observables that fail a test. */
static label list_failing(const results *found, bool (*fails)(const quantity *))
{
    label list = {""};
    for (int i = 0; i <= BMC_OBSERVABLE_ACTION; i++)
        if (fails(&found->quantities[i]))
            list =
                make_label("%s%s%s", list.text, *list.text ? ", " : "", found->quantities[i].title);
    return list;
}

static bool is_unreliable(const quantity *row)
{
    return !row->estimate.reliable;
}

static bool disagrees(const quantity *row)
{
    return row->r_hat > largest_r_hat;
}

void warn_after(const simulation *run, const results *found)
{
    const bmc_estimate *n = &found->quantities[BMC_OBSERVABLE_N].estimate;
    const label unreliable = list_failing(found, is_unreliable);
    const label disagreeing = list_failing(found, disagrees);
    const double bound = 2 * bound_pairs(run);
    if (found->trials == 0)
        return;
    if (misses_pairs(run) && run->info.criterion <= 1 && bound > n->error)
        warn("unbiased moves may have missed the pairs, which add %.2g to N.", bound);
    if (*unreliable.text)
        warn("the run is too short to trust the error of %s.", unreliable.text);
    if (*disagreeing.text)
        warn("R-hat is above %g for %s: %s.", largest_r_hat, disagreeing.text,
             run->given.chains > 1 ? "the chains disagree" : "the halves of the run disagree");
    if (n->reliable && run->given.start != START_FILE &&
        (double)found->warmup < times_to_forget * n->tau)
        warn("%" PRId64 " trials of warm-up are few for a tau of %.0f: raise --warmup.",
             found->warmup, n->tau);
}
