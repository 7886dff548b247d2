/* A small system to test on, and short ways to set it up and read it. Each fails the test if the
 * library refuses. */
#ifndef TESTS_FIXTURE_H
#define TESTS_FIXTURE_H

#include "support.h"

#include <stdbool.h>

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

/* Assertions that cost nothing while they hold, for use inside loops. */
#define EXPECT(condition) expect_at(condition, #condition, __FILE__, __LINE__)
#define EXPECT_EQUAL(value, expected) EXPECT_NEAR((double)(value), (double)(expected), 0)
#define EXPECT_NEAR(value, expected, tolerance)                                                    \
    expect_near_at(value, expected, tolerance, #value, __FILE__, __LINE__)

#define expect_at(condition, text, file, line)                                                     \
    ((condition) ? (void)0 : fail_expectation(text, file, line))
_Noreturn void fail_expectation(const char *text, const char *file, int line);
void expect_near_at(double value, double expected, double tolerance, const char *text,
                    const char *file, int line);

/* Fails the test unless `call` gives BMC_ERROR_ARGUMENT and a message with `text`. */
#define ASSERT_REFUSED(call, text) ASSERT_FAILS(call, BMC_ERROR_ARGUMENT, text)

enum {
    FREEZE_ALL = BMC_FREEZE_STEPS | BMC_FREEZE_ROUTE_WEIGHTS | BMC_FREEZE_MOVE_WEIGHTS
};

/* Owns one reference to each handle that is not NULL. */
typedef struct {
    bmc_store *store;
    bmc_action *action;
    bmc_registry *registry;
    bmc_rng *rng;
    bmc_bonds *bonds; /* the graph that was added last */
    bmc_sampler *sampler;
} fixture;

/* 1, or $BMC_TEST_SEED. */
uint64_t test_seed(void);

bmc_rng *make_rng(uint64_t stream);

/* A box of species "a", "b" and so on, with charges +1, -1, +1 and so on. */
bmc_store *make_box(int32_t dimension, const double *sides, int32_t species, double activity);
bmc_store *make_cube(int32_t dimension, double side, int32_t species, double activity);

/* A prior on [0, 1) with a density proportional to value^`power`. */
bmc_prior *make_power_prior(double power);

/* Adds an attribute of one real, uniform in [0, 1). */
void add_uniform_attribute(bmc_store *store, const char *name);

/* An ideal gas with no moves and no sampler yet. It takes over `store`. */
fixture make_fixture(bmc_store *store);
void destroy_fixture(fixture *f);

bmc_potential *make_well(double core, double range, double depth);
bmc_potential *make_lennard_jones(double epsilon, double cutoff, uint32_t flags);
bmc_region *make_shell(int32_t dimension, double min_radius, double max_radius);

/* These two take over the caller's reference. */
void add_potential(fixture *f, int32_t first, int32_t second, bmc_potential *potential);
void add_bonds(fixture *f, int32_t first, int32_t second, bmc_region *region);

int32_t add_move(fixture *f, const char *name, double weight);

/* Adds an unbiased exchange move for each species; together they have this `weight`. */
void add_plain_exchanges(fixture *f, double weight);

/* Adds the paper's six kinds of move on the fixture's graph, each with weight 1. */
void add_paper_moves(fixture *f, double step);

void create_sampler(fixture *f, uint64_t freeze, int64_t measure_every);

int32_t add_observable(fixture *f, const char *name, double (*measure)(void *, const bmc_view *),
                       void *data);

/* Warms up for a tenth of `trials`, runs them, and verifies the state. */
void simulate(bmc_sampler *sampler, double trials);

/* Inserts a particle at (x, y, 0, 0), with any attributes at 0.5. */
bmc_id put(bmc_store *store, int32_t species, double x, double y);

/* Inserts particles at uniform places, with any attributes uniform in [0, 1). */
void scatter(bmc_store *store, bmc_rng *rng, int32_t species, int count);

bmc_action_sum sum_of(bmc_action *action);
int64_t pairs_of(bmc_bonds *bonds);
double value_of(bmc_sampler *sampler, int32_t observable);
bmc_estimate estimate_of(bmc_sampler *sampler, int32_t observable);
bmc_counts counts_of(const bmc_sampler *sampler, int32_t move, int32_t route);
bmc_move_info move_info_of(const bmc_registry *registry, int32_t move);
bmc_route_info route_info_of(const bmc_registry *registry, int32_t move, int32_t route);

/* Proposes a trial, which then awaits bmc_sampler_settle(). */
bmc_step propose(bmc_sampler *sampler, int32_t move, int32_t route);

/* A destructor that adds 1 to the int at `data`. */
void count_call(void *data);

/* The volume of a ball. */
double ball_volume(int32_t dimension, double radius);

#endif
