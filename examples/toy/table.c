/* The results as a table for people. */
#include "numbers.h"
#include "results.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static void print_heading(const simulation *run, const results *found)
{
    const options *given = &run->given;
    const bmc_toy_options *model = &given->model;
    const bmc_toy_info *info = &run->info;
    printf("Model   t = %s, d = %s, V = %.15g, alpha = %s, flavours = %" PRId32 ", cutoff = %s\n",
           exact_label(model->t).text, exact_label(model->d).text, model->volume,
           exact_label(model->alpha).text, model->flavours,
           isinf(info->cutoff) ? "none" : exact_label(info->cutoff).text);
    printf("Moves   %s, with pairs from %.6g to %.6g R0 (R0 = %.6g)\n", move_names[model->moves],
           info->min_radius, info->max_radius, info->r0);
    printf("Run     ");
    if (given->chains > 1)
        printf("%" PRId64 " chains of ", given->chains);
    printf("%" PRId64 " trials after %" PRId64 " of warm-up, %s start, seed %" PRIu64 "\n",
           found->trials, found->warmup, start_names[given->start], model->seed);
    if (run->timed_trials > 0)
        printf("Time    %.2f s, at %.3g million trials a second\n", run->seconds,
               1e-6 * run->timed_trials / run->seconds);
}

/* The mean and error as in 195.26(12), which has two digits of the error in the last two places. */
static label with_error(const bmc_estimate *estimate)
{
    if (!(estimate->error > 0 && isfinite(estimate->error) && isfinite(estimate->mean)))
        return isnan(estimate->mean) ? make_label("-") : make_label("%.6g(?)", estimate->mean);
    const double size = fmax(fabs(estimate->mean), estimate->error);
    const int power = size < 1e-3 || size >= 1e9 ? (int)floor(log10(size)) : 0;
    const double mean = estimate->mean / pow(10, power), error = estimate->error / pow(10, power);
    const int decimals = (int)fmax(0, 1 - floor(log10(error / 0.995)));
    const double digits = error * pow(10, decimals);
    if (power == 0)
        return make_label("%.*f(%.0f)", decimals, mean, digits);
    return make_label("%.*f(%.0f)e%d", decimals, mean, digits, power);
}

static label tau_label(double tau)
{
    return isfinite(tau) ? make_label("%.*f", tau < 10 ? 1 : 0, tau) : make_label("-");
}

static label r_hat_label(double r_hat)
{
    return isnan(r_hat) ? make_label("-") : make_label(r_hat < 100 ? "%.3f" : "%.2g", r_hat);
}

static void print_quantity(const quantity *row, const published_value *paper)
{
    printf("%-6s %17s%c %8s %7s", row->title, with_error(&row->estimate).text,
           row->estimate.reliable ? ' ' : '*', tau_label(row->estimate.tau).text,
           r_hat_label(row->r_hat).text);
    if (paper)
        printf(" %12s %7s", paper->text ? paper->text : "-",
               tau_label(paper->text ? paper->tau : NAN).text);
    if (isfinite(row->dilute))
        printf(" %14.6g", row->dilute);
    putchar('\n');
}

static void print_quantities(const results *found)
{
    bool reliable = true;
    printf("\n%-6s %17s  %8s %7s", "", "mean(error)", "tau", "R-hat");
    if (found->paper)
        printf(" %12s %7s", "paper", "tau");
    if (isfinite(found->quantities[BMC_OBSERVABLE_N].dilute))
        printf(" %14s", "dilute limit");
    putchar('\n');
    for (int i = 0; i < QUANTITIES; i++) {
        print_quantity(&found->quantities[i], found->paper ? &found->paper->values[i] : NULL);
        reliable = reliable && found->quantities[i].estimate.reliable;
    }
    printf("\nErrors are in the last digits, and tau is in trials.%s\n",
           reliable ? "" : " * Not to be trusted.");
    if (found->paper)
        printf("Paper: %s.\n", found->paper->source);
}

static label percent(int64_t part, double whole)
{
    const double value = 100 * (double)part / whole;
    if (!(whole > 0))
        return make_label("-");
    return make_label(value > 0 && value < 0.05 ? "%.1g%%" : "%.1f%%", value);
}

static void print_acceptance(const acceptance *counts, bool is_route, double all_trials)
{
    const label name = make_label("%s%s%s", is_route ? "  " : "", counts->name,
                                  counts->lifted && !is_route ? ", lifted" : "");
    printf("%-34s %8s %10s %17s\n", name.text, percent(counts->trials, all_trials).text,
           percent(counts->accepted, (double)counts->trials).text,
           percent(counts->empty, (double)counts->trials).text);
}

static void print_moves(const simulation *run, const results *found)
{
    const double all_trials = (double)found->trials * (double)run->given.chains;
    printf("\n%-34s %8s %10s %17s\n", "move and route", "share", "accepted", "nothing to pick");
    for (int32_t move = 0; move < move_count(run); move++) {
        const acceptance whole = count_acceptance(run, move, BMC_ALL);
        print_acceptance(&whole, false, all_trials);
        for (int32_t route = 0; whole.routes > 1 && route < whole.routes; route++) {
            const acceptance part = count_acceptance(run, move, route);
            print_acceptance(&part, true, all_trials);
        }
    }
}

void print_table(const simulation *run, const results *found)
{
    print_heading(run, found);
    if (found->trials == 0)
        return;
    print_moves(run, found);
    print_quantities(found);
}
