/* A host that owns the loop, the generator and the action. It keeps sticky rods in arrays indexed
 * by slot, and makes shifts of its own between the library's steps. */
#include "support/compare.h"
#include "support/rods.h"

enum {
    SLOTS = 64
};

static const double RING = 30;

typedef struct {
    bool present[SLOTS];
    int32_t species[SLOTS];
    double x[SLOTS];
} rods;

typedef struct {
    rods now, proposed;
    bool waiting; /* for the verdict on a trial */
    int64_t resets;
    uint64_t random; /* the state of a 64-bit linear congruential generator */
} host;

static double host_uniform(void *data)
{
    host *h = data;
    h->random = h->random * 6364136223846793005U + 1442695040888963407U;
    return (double)(h->random >> 11) * 0x1p-53;
}

static double action_of(const rods *r)
{
    int slots[SLOTS], count = 0;
    double action = 0;
    for (int slot = 0; slot < SLOTS; slot++)
        if (r->present[slot])
            slots[count++] = slot;
    for (const int *a = slots; a < slots + count; a++)
        for (const int *b = slots; b < a; b++) {
            const double direct = fabs(r->x[*a] - r->x[*b]);
            const double distance = direct > RING / 2 ? RING - direct : direct;
            if (distance < 1)
                return INFINITY;
            if (distance < 1 + WIDE_WELL.width && r->species[*a] != r->species[*b])
                action -= WIDE_WELL.depth;
        }
    return action;
}

static void enter(rods *r, const bmc_particle *particle)
{
    const int32_t slot = particle->slot;
    EXPECT(slot >= 0 && slot < SLOTS && !r->present[slot]);
    r->present[slot] = true;
    r->species[slot] = particle->species;
    r->x[slot] = particle->position[0];
}

static void leave(rods *r, const bmc_particle *particle)
{
    const int32_t slot = particle->slot;
    EXPECT(r->present[slot] && r->species[slot] == particle->species);
    EXPECT(r->x[slot] == particle->position[0]);
    r->present[slot] = false;
}

static rods read_rods(const bmc_store *store)
{
    rods r = {0};
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++)
        enter(&r, bmc_store_particle(store, BMC_ALL, i));
    return r;
}

static bmc_status term_total(void *data, const bmc_store *store, double *total, bmc_error *unused)
{
    (void)data, (void)unused;
    const rods fresh = read_rods(store);
    *total = action_of(&fresh);
    return BMC_OK;
}

static bmc_status term_propose(void *data, const bmc_trial *trial, double *change,
                               bmc_error *unused)
{
    (void)unused;
    host *h = data;
    EXPECT(!h->waiting);
    h->waiting = true;
    h->proposed = h->now;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        if (bmc_trial_before(trial, edit))
            leave(&h->proposed, bmc_trial_before(trial, edit));
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        if (bmc_trial_after(trial, edit))
            enter(&h->proposed, bmc_trial_after(trial, edit));
    *change = action_of(&h->proposed) - action_of(&h->now);
    return BMC_OK;
}

static bmc_status term_reject(void *data, const bmc_trial *trial, bmc_error *unused)
{
    (void)trial, (void)unused;
    host *h = data;
    EXPECT(h->waiting);
    h->waiting = false;
    return BMC_OK;
}

static bmc_status term_accept(void *data, const bmc_trial *trial, bmc_error *unused)
{
    host *h = data;
    h->now = h->proposed;
    return term_reject(data, trial, unused);
}

static bmc_status term_reset(void *data, const bmc_store *store, bmc_error *unused)
{
    (void)unused;
    host *h = data;
    h->now = read_rods(store);
    h->resets++;
    return BMC_OK;
}

/* A Metropolis shift that the library has no part in. Gives 1 if it edited the store. */
static int shift_as_host(host *h, bmc_store *store)
{
    const double n = (double)bmc_store_count(store, BMC_ALL);
    const bmc_particle *particle =
        bmc_store_particle(store, BMC_ALL, (int64_t)(host_uniform(h) * n));
    if (!particle)
        return 0;
    rods moved = h->now;
    double *x = &moved.x[particle->slot];
    *x = fmod(*x + RING + host_uniform(h) - 0.5, RING);
    if (host_uniform(h) >= exp(action_of(&h->now) - action_of(&moved)))
        return 0;
    ASSERT_OK(bmc_store_change(store, particle->id, x, NULL, &error));
    return 1;
}

/* Reads the particles out and loads them again, which gives them new slots. */
static void reload(bmc_store *store)
{
    int32_t species[SLOTS];
    double x[SLOTS];
    bmc_store_get_particles(store, SLOTS, species, x, NULL, NULL, &error);
    ASSERT_OK(
        bmc_store_set_particles(store, bmc_store_count(store, BMC_ALL), species, x, NULL, &error));
}

static fixture make_hosted_rods(host *h, bool lifted)
{
    const bmc_rng_vtable generator = {.size = sizeof generator, .uniform = host_uniform};
    const bmc_term_vtable term = {.size = sizeof term,
                                  .total = term_total,
                                  .propose = term_propose,
                                  .accept = term_accept,
                                  .reject = term_reject,
                                  .reset = term_reset};
    fixture f = make_fixture(make_cube(1, RING, 2, WIDE_WELL.activity));
    bmc_rng_destroy(f.rng);
    bmc_rng_create_custom(&generator, h, &f.rng, &error);
    ASSERT_OK(bmc_action_add_term(f.action, &term, h, NULL, &error));
    add_bonds(&f, 0, 1, make_shell(1, 1, 1 + WIDE_WELL.width));
    bmc_registry_add_exchange(f.registry, 1, 0, f.bonds, 0.5, NULL, &error);
    bmc_registry_add_exchange(f.registry, 1, 1, f.bonds, 0.5, NULL, &error);
    bmc_registry_add_pair_exchange(f.registry, 1, f.bonds, 0.9, NULL, &error);
    for (int32_t move = 0; lifted && move < 3; move++)
        bmc_registry_lift(f.registry, move, &error);
    bmc_registry_add_ub(f.registry, 0.5, 0, f.bonds, NULL, &error);
    bmc_registry_add_swap(f.registry, 0.2, 0, 1, NULL, &error);
    ASSERT_OK(bmc_registry_add_cluster_shift(f.registry, 0.3, f.bonds, 1, NULL, &error));
    create_sampler(&f, lifted ? 0 : FREEZE_ALL, 0);
    return f;
}

START_TEST(a_host_gets_the_exact_sticky_rods)
{
    host h = {.random = test_seed()};
    name_case("host%s", _i ? ", lifted and tuned" : "");
    fixture f = make_hosted_rods(&h, _i);
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 100000, &error));
    const int64_t resets_before = h.resets;
    int64_t edits = 0;
    for (int step = 0; step < 2000000; step++) {
        if (step % 1000 == 1) {
            reload(f.store);
            edits++;
        } else if (step % 10 == 0) {
            edits += shift_as_host(&h, f.store);
        }
        ASSERT_OK(bmc_sampler_step(f.sampler, NULL, &error));
    }
    ASSERT_OK(bmc_sampler_verify(f.sampler, &error));
    EXPECT(edits > 50000);
    EXPECT_EQUAL(h.resets - resets_before, edits);
    const rod_state *exact = &WIDE_WELL;
    expect_mean(f.sampler, BMC_OBSERVABLE_N, (reference){exact->n * RING, 0}, 0.05);
    expect_mean(f.sampler, BMC_OBSERVABLE_Q2, (reference){exact->q2 * RING, 0}, 0.03);
    expect_mean(f.sampler, BMC_OBSERVABLE_PAIRS, (reference){exact->bonds * RING, 0}, 0.035);
    expect_mean(f.sampler, BMC_OBSERVABLE_ACTION,
                (reference){-exact->depth * exact->bonds * RING, 0}, 0.1);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, a_host_gets_the_exact_sticky_rods, 0, 2);
}
