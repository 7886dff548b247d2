/* The cost of a trial with the quark determinant, against working the determinant out afresh.
 *
 * A trial is timed as users meet it, in bmc_sampler_run(): the proposal, the new overlaps, the
 * update if it is accepted, and its share of checks and rebuilds. The other side gets T for free.
 * It forms 1 + T T^+ / m^2 (syrk or herk) and factorises that (potrf). All is on one thread. */
#include <bmc/bmc.h>
#include <bmc/quark.h>
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    ROUNDS = 7,
    TARGET_RATIO = 20
};

static const double ROUND_SECONDS = 0.04;

typedef enum {
    SHIFT,
    PAIR_SHIFT,
    PAPER /* the paper's six kinds of move, at an activity that holds N near its value */
} move_set;

static const char *const MOVE_NAMES[] = {"shift", "pair shift", "paper"};

typedef struct {
    int count; /* N: half are instantons */
    int width; /* 2 for complex overlaps */
    double mass;
    move_set moves;
} workload;

typedef struct {
    workload load;
    bmc_store *store;
    bmc_sampler *sampler;
    int rows, columns; /* of `overlaps`, which is T or its transpose: no more rows than columns */
    double *overlaps, *gram;
} bench;

static bmc_error error;

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "bench-quark: %s\n", message);
        exit(EXIT_FAILURE);
    }
}

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* 1 / (1 + r^2)^2, times 1 + i t if complex: at most 1, and never 0, so that T is dense. */
static bmc_status evaluate(void *data, int64_t count, const bmc_particle *const *instantons,
                           const bmc_particle *const *anti_instantons, const double *separations,
                           double *overlaps, bmc_error *failure)
{
    (void)instantons, (void)anti_instantons, (void)failure;
    const int width = ((const bench *)data)->load.width;
    for (int64_t i = 0; i < count; i++) {
        const double *r = separations + 4 * i;
        const double spread = 1 + r[0] * r[0] + r[1] * r[1] + r[2] * r[2] + r[3] * r[3];
        overlaps[i * width] = 1 / (spread * spread);
        if (width == 2)
            overlaps[i * width + 1] = r[3] * overlaps[i * width];
    }
    return BMC_OK;
}

static void add_moves(const bench *self, bmc_registry *registry)
{
    const move_set moves = self->load.moves;
    if (moves != PAIR_SHIFT)
        bmc_registry_add_shift(registry, 1, BMC_ALL, 0.5, NULL, &error);
    if (moves == SHIFT)
        return;
    bmc_region *region;
    bmc_bonds *bonds;
    bmc_region_create_shell(4, 0, 1.2, &region, &error);
    bmc_bonds_create(self->store, 0, 1, region, &bonds, &error);
    bmc_registry_add_pair_shift(registry, 1, bonds, 0.5, NULL, &error);
    if (moves == PAPER) {
        bmc_registry_add_internal_shift(registry, 1, bonds, 0.5, NULL, &error);
        bmc_registry_add_pair_exchange(registry, 1, bonds, 0.5, NULL, &error);
        for (int32_t species = 0; species < 2; species++) {
            bmc_registry_add_ub(registry, 0.5, species, bonds, NULL, &error);
            bmc_registry_add_exchange(registry, 0.5, species, bonds, 0.5, NULL, &error);
        }
    }
    bmc_bonds_destroy(bonds);
    bmc_region_destroy(region);
}

static void warm_up(const bench *self)
{
    double activity = 0.05;
    for (int stage = 0; stage < (self->load.moves == PAPER ? 20 : 4); stage++) {
        activity *= pow(self->load.count / (double)bmc_store_count(self->store, BMC_ALL), 0.3);
        for (int32_t species = 0; species < 2; species++)
            bmc_store_set_activity(self->store, species, activity, &error);
        require(bmc_sampler_warm_up(self->sampler, 5000, &error) == BMC_OK, error.message);
    }
}

/* A four-dimensional liquid of density 1/4, with steps as warm-up tunes them. */
static void set_up(bench *self)
{
    const int64_t n = self->load.count / 2, width = self->load.width;
    const double side = pow(4.0 * self->load.count, 0.25);
    const bmc_overlap_vtable overlap = {sizeof overlap, "power law", width == 2, evaluate, NULL};
    bmc_action *action;
    bmc_quark *quark;
    bmc_registry *registry;
    bmc_rng *rng;
    bmc_store_create(4, (const double[]){side, side, side, side}, &self->store, &error);
    bmc_store_add_species(self->store, "I", 1, 1, NULL, &error);
    bmc_store_add_species(self->store, "A", -1, 1, NULL, &error);
    bmc_action_create(self->store, &action, &error);
    bmc_quark_create(action, 0, 1, 1, &self->load.mass, &overlap, self, &quark, &error);
    bmc_registry_create(self->store, &registry, &error);
    add_moves(self, registry);
    bmc_rng_create(1, 0, &rng, &error);
    const bmc_sampler_options options = {
        .size = sizeof options, .freeze = BMC_FREEZE_MOVE_WEIGHTS | BMC_FREEZE_ROUTE_WEIGHTS};
    bmc_sampler_create(action, registry, rng, &options, &self->sampler, &error);
    bmc_sampler_start_hot(self->sampler, (const int64_t[]){n, n}, &error);
    bmc_rng_destroy(rng);
    bmc_registry_destroy(registry);
    bmc_quark_destroy(quark);
    bmc_action_destroy(action);
    require(error.status == BMC_OK, error.message);
    warm_up(self);
}

static void tear_down(bench *self)
{
    bmc_sampler_destroy(self->sampler);
    bmc_store_destroy(self->store);
    free(self->overlaps);
    free(self->gram);
}

static void fill_overlaps(bench *self)
{
    const int64_t width = self->load.width;
    const int64_t counts[] = {bmc_store_count(self->store, 0), bmc_store_count(self->store, 1)};
    const int transposed = counts[0] > counts[1];
    const int64_t rows = counts[transposed], columns = counts[!transposed];
    self->rows = (int)rows;
    self->columns = (int)columns;
    self->overlaps = realloc(self->overlaps, rows * columns * width * sizeof(double));
    self->gram = realloc(self->gram, rows * rows * width * sizeof(double));
    require(self->overlaps && self->gram, "out of memory");
    for (int64_t k = 0; k < rows * columns; k++) {
        const int64_t indices[] = {k % rows, k / rows};
        const bmc_particle *from = bmc_store_particle(self->store, 0, indices[transposed]);
        const bmc_particle *to = bmc_store_particle(self->store, 1, indices[!transposed]);
        double separation[BMC_MAX_DIMENSION];
        bmc_store_separation(self->store, from, to, separation);
        evaluate(self, 1, &from, &to, separation, self->overlaps + k * width, NULL);
    }
}

/* Gives the action, and adds the time of the factorisation alone to `seconds`. */
static double fresh_action(bench *self, double *seconds)
{
    const int n = self->rows, k = self->columns;
    const int64_t diagonal_step = (int64_t)(n + 1) * self->load.width;
    const double scale = 1 / (self->load.mass * self->load.mass);
    double *gram = self->gram;
    if (self->load.width == 1)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, n, k, scale, self->overlaps, n, 0,
                    gram, n);
    else
        cblas_zherk(CblasColMajor, CblasLower, CblasNoTrans, n, k, scale, self->overlaps, n, 0,
                    gram, n);
    for (int i = 0; i < n; i++)
        gram[i * diagonal_step] += 1;
    const double start = cpu_seconds();
    const int info = self->load.width == 1
                         ? LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, gram, n)
                         : LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'L', n, (void *)gram, n);
    *seconds += cpu_seconds() - start;
    require(info == 0, "the Cholesky factorisation failed");
    double action = 0;
    for (int i = 0; i < n; i++)
        action -= 2 * log(gram[i * diagonal_step]);
    return action;
}

/* The largest gap between the two sides, in the running total and in single changes. */
static double disagreement(bench *self)
{
    double running = 0, unused = 0;
    bmc_sampler_measure(self->sampler, BMC_OBSERVABLE_ACTION, &running, &error);
    fill_overlaps(self);
    double fresh = fresh_action(self, &unused), worst = fabs(running - fresh);
    for (int trial = 0; trial < 10; trial++) {
        bmc_step step = {.size = sizeof step};
        bmc_sampler_step(self->sampler, &step, &error);
        fill_overlaps(self);
        const double before = fresh;
        fresh = fresh_action(self, &unused);
        worst = fmax(worst, fabs(step.accepted * step.action_change - (fresh - before)));
    }
    require(error.status == BMC_OK, error.message);
    return worst;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

typedef struct {
    double trial, whole, factorisation; /* seconds for one */
} timing;

static timing time_round(bench *self)
{
    timing time = {0};
    int trials = 0, repeats = 0;
    double start = cpu_seconds();
    for (; (time.trial = cpu_seconds() - start) < ROUND_SECONDS; trials += 200)
        require(bmc_sampler_run(self->sampler, 200, &error) == BMC_OK, error.message);
    fill_overlaps(self);
    start = cpu_seconds();
    for (; (time.whole = cpu_seconds() - start) < ROUND_SECONDS; repeats++)
        fresh_action(self, &time.factorisation);
    return (timing){time.trial / trials, time.whole / repeats, time.factorisation / repeats};
}

/* Prints a row, and gives times in the median ratios. The two sides take turns. */
static timing measure(workload load)
{
    enum {
        TRIAL,
        WHOLE,
        ALONE,
        WHOLE_RATIO,
        ALONE_RATIO,
        FIGURES
    };
    bench self = {.load = load};
    set_up(&self);
    double figures[FIGURES][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        const timing time = time_round(&self);
        figures[TRIAL][round] = time.trial;
        figures[WHOLE][round] = time.whole;
        figures[ALONE][round] = time.factorisation;
        figures[WHOLE_RATIO][round] = time.whole / time.trial;
        figures[ALONE_RATIO][round] = time.factorisation / time.trial;
    }
    for (int figure = 0; figure < FIGURES; figure++)
        qsort(figures[figure], ROUNDS, sizeof(double), ascending);
    const double trial = figures[TRIAL][ROUNDS / 2];
    const timing median = {trial, trial * figures[WHOLE_RATIO][ROUNDS / 2],
                           trial * figures[ALONE_RATIO][ROUNDS / 2]};

    bmc_counts counts = {.size = sizeof counts};
    bmc_sampler_counts(self.sampler, BMC_ALL, BMC_ALL, &counts, &error);
    bmc_estimate n = {.size = sizeof n};
    bmc_sampler_estimate(self.sampler, BMC_OBSERVABLE_N, &n, &error);
    const double gap = disagreement(&self);
    printf("%5.0f %-7s %5.0f %-10s %7.0f%% %7.1f", n.mean, load.width == 2 ? "complex" : "real",
           1 / load.mass, MOVE_NAMES[load.moves],
           100.0 * (double)counts.accepted / (double)counts.trials, 1e6 * median.trial);
    for (int side = 0; side < 2; side++) {
        const double *ratios = figures[WHOLE_RATIO + side];
        printf(" %7.0f %5.1f (%5.1f-%5.1f)", 1e6 * figures[WHOLE + side][ROUNDS / 2],
               ratios[ROUNDS / 2], ratios[0], ratios[ROUNDS - 1]);
    }
    printf(" %8.0e\n", gap);
    fflush(stdout);
    /* The Cholesky side squares the condition number, and is the less accurate. */
    require(gap <= 1e-9 + 1e-13 / (load.mass * load.mass), "the two sides disagree");
    tear_down(&self);
    return median;
}

static void print_verdict(const char *reading, double ratio)
{
    printf("Shifts at N = 400, against %s: %.1f times faster (target %d: %s)\n", reading, ratio,
           TARGET_RATIO, ratio >= TARGET_RATIO ? "met" : "missed");
}

int main(void)
{
    openblas_set_num_threads(1);
    printf("Quark determinant: CPU microseconds, and ratios to a trial; median (range) of %d "
           "rounds\nKernels: %s in libbmc, %s in OpenBLAS\n\n",
           ROUNDS, bmc_kernel(), openblas_get_corename());
    printf("%5s %-7s %5s %-10s %8s %7s %27s %27s %8s\n", "N", "T", "T/m", "moves", "accepted",
           "trial", "product and factorisation", "factorisation alone", "differ");
    const int counts[] = {100, 200, 400, 800, 1000};
    timing growth[5];
    for (int i = 0; i < 5; i++)
        growth[i] = measure((workload){counts[i], 1, 0.05, SHIFT});
    printf("\n");
    const workload others[] = {{400, 1, 0.05, PAPER},
                               {400, 1, 0.05, PAIR_SHIFT},
                               {400, 2, 0.05, SHIFT},
                               {400, 1, 1e-4, SHIFT},
                               {400, 2, 1e-4, SHIFT}};
    for (int i = 0; i < 5; i++)
        measure(others[i]);

    printf("\nFrom N = 100 to 1000 a trial grows as N^%.2f, and a fresh determinant as N^%.2f\n",
           log10(growth[4].trial / growth[0].trial), log10(growth[4].whole / growth[0].whole));
    print_verdict("product and factorisation", growth[2].whole / growth[2].trial);
    print_verdict("the factorisation alone", growth[2].factorisation / growth[2].trial);
    return EXIT_SUCCESS;
}
