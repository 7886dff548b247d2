#include "check/contrast.h"

#include <stdio.h>

enum {
    BINS = 8,
    ABSENT = BINS, /* the bin of a trait that does not apply */
    PILOT = 256,   /* points that set the bins */
    STAKES = 20    /* values of l that are tried */
};

/* Points join the pilot in proportion to their weight, and always from this weight up. */
static const double PILOT_WEIGHT = 0.25;

typedef struct {
    double first, second; /* the sides' weights */
    double squares;       /* the sum of X^2 */
} tally;

typedef struct {
    float edges[BINS - 1]; /* bin b holds edges[b - 1] < value <= edges[b] */
    double first[BINS + 1], second[BINS + 1], squares[BINS + 1];
    double products[BINS + 1][BINS + 1];
    float pilot[PILOT];
} histogram;

struct bmci_contrast {
    int32_t trait_count, pilot_count;
    const char *const *names;
    double threshold; /* on the logarithm of the supermartingale */
    double pilot_credit;
    tally whole;
    histogram traits[];
};

bmc_status bmci_contrast_create(int32_t trait_count, const char *const *names, double risk,
                                bmci_contrast **contrast, bmc_error *error)
{
    *contrast = calloc(1, sizeof **contrast + trait_count * sizeof(histogram));
    if (!*contrast)
        return bmci_out_of_memory(error, "a statistical test");
    const double sets = 1 + trait_count * BINS * (BINS + 1) / 2.0;
    (*contrast)->trait_count = trait_count;
    (*contrast)->names = names;
    (*contrast)->threshold = log(2 * STAKES * sets / risk);
    return BMC_OK;
}

void bmci_contrast_destroy(bmci_contrast *contrast)
{
    free(contrast);
}

static int compare_floats(const void *a, const void *b)
{
    const float x = *(const float *)a, y = *(const float *)b;
    return (x > y) - (x < y);
}

/* Each edge is a value of its own, so that a trait with few values gets a bin for each. */
static void set_edges(histogram *trait)
{
    static const double quantiles[BINS - 1] = {0.03, 0.12, 0.3, 0.5, 0.7, 0.88, 0.97};
    int count = 0;
    for (int i = 0; i < PILOT; i++)
        if (!isnan(trait->pilot[i]))
            trait->pilot[count++] = trait->pilot[i];
    qsort(trait->pilot, count, sizeof(float), compare_floats);
    int edges = 0;
    for (int i = 0; i < count && edges < BINS - 1; i++) {
        const bool last_of_value = i + 1 == count || trait->pilot[i + 1] > trait->pilot[i];
        const bool repeated = i > 0 && trait->pilot[i - 1] == trait->pilot[i];
        if (last_of_value && (i >= quantiles[edges] * count || (repeated && edges == 0)))
            trait->edges[edges++] = trait->pilot[i] + 0; /* -0 would print with its sign */
    }
    while (edges < BINS - 1)
        trait->edges[edges++] = INFINITY;
}

static void add_to_pilot(bmci_contrast *contrast, const bmci_point *point)
{
    contrast->pilot_credit += point->weight;
    if (contrast->pilot_credit < PILOT_WEIGHT || contrast->pilot_count == PILOT)
        return;
    contrast->pilot_credit = 0;
    for (int32_t t = 0; t < contrast->trait_count; t++)
        contrast->traits[t].pilot[contrast->pilot_count] = point->traits[t];
    if (++contrast->pilot_count == PILOT)
        for (int32_t t = 0; t < contrast->trait_count; t++)
            set_edges(&contrast->traits[t]);
}

static int find_bin(const histogram *trait, const bmci_point *point, int32_t index)
{
    if (point->weight == 0 || isnan(point->traits[index]))
        return ABSENT;
    int bin = 0;
    for (int edge = 0; edge < BINS - 1; edge++)
        bin += point->traits[index] > trait->edges[edge];
    return bin;
}

void bmci_contrast_add(bmci_contrast *contrast, const bmci_point *first, const bmci_point *second)
{
    const double a = first->weight, b = second->weight;
    if (a == 0 && b == 0)
        return;
    contrast->whole.first += a;
    contrast->whole.second += b;
    contrast->whole.squares += (a - b) * (a - b);
    if (contrast->pilot_count < PILOT) {
        add_to_pilot(contrast, first);
        add_to_pilot(contrast, second);
        return;
    }
    for (int32_t t = 0; t < contrast->trait_count; t++) {
        histogram *trait = &contrast->traits[t];
        const int i = find_bin(trait, first, t), j = find_bin(trait, second, t);
        if (i == ABSENT && j == ABSENT)
            continue;
        trait->first[i] += a;
        trait->second[j] += b;
        trait->squares[i] += a * a;
        trait->squares[j] += b * b;
        trait->products[i][j] += a * b;
    }
}

static tally tally_bins(const histogram *trait, int low, int high)
{
    tally sum = {0};
    for (int i = low; i <= high; i++) {
        sum.first += trait->first[i];
        sum.second += trait->second[i];
        sum.squares += trait->squares[i];
        for (int j = low; j <= high; j++)
            sum.squares -= 2 * trait->products[i][j];
    }
    return sum;
}

/* The smallest |sum X| that counts as a difference. */
static double critical_sum(const bmci_contrast *contrast, double squares)
{
    double least = INFINITY, stake = 0.9;
    for (int i = 0; i < STAKES; i++) {
        least = fmin(least, (contrast->threshold - (stake + log1p(-stake)) * squares) / stake);
        stake *= 0.6;
    }
    return least;
}

/* 0 for no difference, and above 1 for one. A set ties with its complement, and the one with the
 * starker ratio says more. */
static double evidence(const bmci_contrast *contrast, tally sum)
{
    const double gap = fabs(sum.first - sum.second);
    const double excess = gap > contrast->threshold ? gap / critical_sum(contrast, sum.squares) : 0;
    return excess > 1 ? excess * (1 + 0.05 * gap / (sum.first + sum.second)) : 0;
}

static void describe_bins(const bmci_contrast *contrast, int32_t index, int low, int high,
                          char *where)
{
    const char *name = contrast->names[index];
    const float *edges = contrast->traits[index].edges;
    const double above = low > 0 ? edges[low - 1] : -INFINITY;
    const double up_to = high < BINS - 1 ? edges[high] : INFINITY;
    if (isfinite(above) && isfinite(up_to))
        snprintf(where, BMCI_WHERE_SIZE, " where %s is above %.4g and at most %.4g", name, above,
                 up_to);
    else if (isfinite(above))
        snprintf(where, BMCI_WHERE_SIZE, " where %s is above %.4g", name, above);
    else if (isfinite(up_to))
        snprintf(where, BMCI_WHERE_SIZE, " where %s is at most %.4g", name, up_to);
    else
        snprintf(where, BMCI_WHERE_SIZE, " where %s is defined", name);
}

bool bmci_contrast_differs(const bmci_contrast *contrast, bmci_difference *difference)
{
    /* The whole, and then the earlier traits, are easier to read, so others must do
     * clearly better. */
    const double margin = 1.1;
    tally best = contrast->whole;
    double strongest = evidence(contrast, best);
    difference->where[0] = '\0';
    for (int32_t t = 0; t < contrast->trait_count; t++) {
        const double needed = strongest > 1 ? margin * strongest : 1;
        for (int low = 0; low < BINS; low++)
            for (int high = BINS - 1; high >= low; high--) {
                const tally sum = tally_bins(&contrast->traits[t], low, high);
                const double strength = evidence(contrast, sum);
                if (strength > needed && strength > strongest) {
                    strongest = strength;
                    best = sum;
                    describe_bins(contrast, t, low, high, difference->where);
                }
            }
    }
    difference->ratio = best.second > 0 ? best.first / best.second : INFINITY;
    return strongest > 1;
}

double bmci_contrast_resolution(const bmci_contrast *contrast)
{
    const tally whole = contrast->whole;
    /* Before the bins are set, no trait has been tested. */
    if (contrast->pilot_count < PILOT)
        return INFINITY;
    return 2 * critical_sum(contrast, whole.squares) / (whole.first + whole.second);
}

double bmci_contrast_flow_resolution(const bmci_contrast *contrast, double flow)
{
    return flow > 0 ? 2 * critical_sum(contrast, flow) / flow : INFINITY;
}
