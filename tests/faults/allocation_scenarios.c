/* Between them, these reach every allocation of the library. */
#include "allocation.h"

#include "io/checkpoints.h"

/* The checksum of a checkpoint stands for a sampler's whole state. */
static double digest_of(bmc_sampler *sampler)
{
    const image saved = image_of(sampler);
    const uint64_t checksum = get_word(saved.bytes, saved.length / 8 - 1);
    free(saved.bytes);
    return (double)checksum;
}

static bmc_store *build_store(void)
{
    bmc_store *store;
    bmc_prior *priors[4];
    RETRY(bmc_store_create(2, (double[]){6, 6}, &store, failure));
    RETRY(bmc_store_add_species(store, "a", 1, 0.3, NULL, failure));
    RETRY(bmc_prior_create_size(0.5, 1, 0, &priors[0], failure));
    RETRY(bmc_prior_create_size(0.5, 1, 2, &priors[1], failure));
    RETRY(bmc_prior_create_unit_vector(3, &priors[2], failure));
    RETRY(bmc_prior_create_quaternion(&priors[3], failure));
    RETRY(bmc_store_add_attribute(store, "size", priors[0], NULL, failure));
    RETRY(bmc_store_add_species(store, "b", -1, 0.3, NULL, failure));
    RETRY(bmc_store_add_attribute(store, "axis", priors[2], NULL, failure));
    RETRY(bmc_store_add_attribute(store, "colour", priors[3], NULL, failure));
    RETRY(bmc_store_set_prior(store, 1, 0, priors[1], failure));
    for (int i = 0; i < 4; i++)
        bmc_prior_destroy(priors[i]);
    return store;
}

static void build_action(fixture *f, mixture *data)
{
    bmc_potential *potentials[4];
    RETRY(bmc_action_create(f->store, &f->action, failure));
    RETRY(bmc_potential_create_square_well(0.1, 0.5, 1, &potentials[0], failure));
    RETRY(bmc_potential_create_lennard_jones(1, 0.2, &potentials[1], failure));
    RETRY(bmc_potential_create_cut(potentials[1], 1, BMC_CUT_SHIFT, &potentials[2], failure));
    RETRY(bmc_potential_create_sum(2, (bmc_potential *[]){potentials[0], potentials[2]},
                                   &potentials[3], failure));
    RETRY(bmc_action_add_potential(f->action, BMC_ALL, BMC_ALL, potentials[0], failure));
    RETRY(bmc_action_add_potential(f->action, 0, 1, potentials[3], failure));
    for (int i = 0; i < 4; i++)
        bmc_potential_destroy(potentials[i]);
    RETRY(bmc_action_add_field(f->action, MIXTURE_VTABLE(bmc_field_vtable, .action = ripple), data,
                               NULL, failure));
    RETRY(bmc_action_add_term(f->action, &moment_term, data, NULL, failure));
}

static void build_moves(fixture *f)
{
    bmc_region *region;
    const bmc_shell_options shell = {
        .size = sizeof shell, .max_radius = 1.5, .scale = BMC_SCALE_ARITHMETIC, .max_size = 1};
    RETRY(bmc_region_create_general_shell(f->store, &shell, &region, failure));
    RETRY(bmc_bonds_create(f->store, 0, 1, region, &f->bonds, failure));
    bmc_region_destroy(region);
    RETRY(bmc_registry_create(f->store, &f->registry, failure));
    RETRY(bmc_registry_add_shift(f->registry, 1, BMC_ALL, 0.3, NULL, failure));
    RETRY(bmc_registry_add_perturbation(f->registry, 1, BMC_ALL, 0.3, NULL, failure));
    RETRY(bmc_registry_add_exchange(f->registry, 1, 0, f->bonds, 0.5, NULL, failure));
    RETRY(bmc_registry_lift(f->registry, 2, failure));
    RETRY(bmc_registry_add_ub(f->registry, 1, 0, f->bonds, NULL, failure));
    RETRY(bmc_registry_add_avb(f->registry, 1, 0, f->bonds, NULL, failure));
    RETRY(bmc_registry_add_avb_transfer(f->registry, 1, 1, f->bonds, NULL, failure));
    RETRY(bmc_registry_add_pair_shift(f->registry, 1, f->bonds, 0.3, NULL, failure));
    RETRY(bmc_registry_add_internal_shift(f->registry, 1, f->bonds, 0.3, NULL, failure));
    RETRY(bmc_registry_add_pair_exchange(f->registry, 1, f->bonds, 0.5, NULL, failure));
    RETRY(bmc_registry_add_cluster_shift(f->registry, 1, f->bonds, 0.3, NULL, failure));
    RETRY(bmc_registry_add_swap(f->registry, 1, 0, 1, NULL, failure));
    RETRY(bmc_registry_add_parts(
        f->registry, 0, 1,
        MIXTURE_VTABLE(bmc_parts, .pick = bmc_pick_any(), .place = bmc_place_anywhere()), failure));
}

static double set_up(void)
{
    mixture data = {.generator = 1};
    fixture f = {.store = build_store()};
    build_action(&f, &data);
    build_moves(&f);
    RETRY(bmc_rng_create_custom(MIXTURE_VTABLE(bmc_rng_vtable, .uniform = host_uniform), &data,
                                &f.rng, failure));
    RETRY(bmc_sampler_create(f.action, f.registry, f.rng, NULL, &f.sampler, failure));
    watched = f.sampler;
    RETRY(bmc_sampler_add_observable(
        f.sampler, MIXTURE_VTABLE(bmc_observable_vtable, .name = "m", .measure = measure_moment),
        &data, NULL, failure));
    RETRY(bmc_sampler_add_state(
        f.sampler, MIXTURE_VTABLE(bmc_state_vtable, .name = "diary", .persist = diary_persist),
        &data, failure));
    simulate(f.sampler, 200);
    const double digest = digest_of(f.sampler);
    destroy_fixture(&f);
    return digest;
}

static double tabulate(void)
{
    bmc_potential *whole = make_lennard_jones(3, 2.5, BMC_CUT_TAIL), *table, *points;
    bmc_region *regions[2];
    RETRY(bmc_potential_create_tabulated(whole, 0.8, 0, 1e-4, &table, failure));
    RETRY(bmc_potential_create_from_points(3, (double[]){1, 1.2, 1.5}, (double[]){1, -4, 0},
                                           &points, failure));
    RETRY(bmc_region_create_boltzmann(3, points, 0, 0, &regions[0], failure));
    RETRY(bmc_region_create_shell(3, 0, 1, &regions[1], failure));
    double actions[2];
    bmc_region_info info = {.size = sizeof info};
    ASSERT_OK(bmc_potential_evaluate(table, 1, &(double){1.3}, &actions[0], &error));
    ASSERT_OK(bmc_potential_evaluate(points, 1, &(double){1.3}, &actions[1], &error));
    ASSERT_OK(bmc_region_describe(regions[0], &info, &error));
    bmc_region_destroy(regions[0]);
    bmc_region_destroy(regions[1]);
    bmc_potential_destroy(whole);
    bmc_potential_destroy(table);
    bmc_potential_destroy(points);
    return actions[0] + actions[1] + info.max_radius;
}

static void watch_mixture(mixture *m, recipe wanted, int droplet)
{
    ASSERT_OK(build_mixture(m, wanted, &error));
    ASSERT_OK(add_droplet(m, droplet, &error));
    watched = m->sampler;
}

/* A failed trial is dropped, so the chain takes another course, and there is no digest. */
static double grow(void)
{
    mixture m;
    watch_mixture(&m, (recipe){.side = 8, .activity = 0.5}, 0);
    RETRY(bmc_sampler_warm_up(m.sampler, 600, failure));
    RETRY(bmc_sampler_run(m.sampler, 300, failure));
    EXPECT(bmc_store_count(m.store, BMC_ALL) > 30);
    RETRY(bmc_sampler_verify(m.sampler, failure));
    destroy_mixture(&m);
    return 0;
}

static double start(void)
{
    mixture m;
    bmc_step step = {.size = sizeof step};
    watch_mixture(&m, small_mixture(AS_USUAL), 0);
    RETRY(bmc_sampler_start_hot(m.sampler, (int64_t[]){9, 9, 9}, failure));
    RETRY(bmc_sampler_step(m.sampler, &step, failure));
    RETRY(bmc_sampler_start_cold(m.sampler, m.bonds, 12, failure));
    EXPECT_EQUAL(bmc_store_count(m.store, BMC_ALL), 24);
    RETRY(bmc_sampler_propose(m.sampler, 6, 0, &step, failure));
    ASSERT_OK(bmc_sampler_settle(m.sampler, 1, &error));
    destroy_mixture(&m);
    return 0;
}

static double edit_in(recipe wanted)
{
    enum {
        COUNT = 24
    };
    mixture m;
    bmc_id id = 0;
    int32_t species[COUNT];
    double positions[2 * COUNT], sizes[COUNT], action = 0;
    bmc_action_sum sum = {.size = sizeof sum};
    int64_t pairs = 0;
    watch_mixture(&m, wanted, 0);
    for (int i = 0; i < COUNT; i++)
        RETRY(bmc_store_insert(m.store, i % 3, (double[]){0.13 * i, 0.4 * (i % 5)}, &(double){1},
                               &id, failure));
    RETRY(bmc_store_change(m.store, id, (double[]){3.5, 3.5}, NULL, failure));
    RETRY(bmc_store_get_particles(m.store, COUNT, species, positions, sizes, NULL, failure));
    RETRY(bmc_store_set_particles(m.store, COUNT, species, positions, sizes, failure));
    RETRY(bmc_bonds_get_pairs(m.bonds, 0, NULL, &pairs, failure));
    RETRY(bmc_action_compute(bmc_sampler_action(m.sampler), &sum, failure));
    RETRY(bmc_sampler_measure(m.sampler, BMC_OBSERVABLE_ACTION, &action, failure));
    destroy_mixture(&m);
    return sum.total + action + (double)pairs;
}

static double edit(void)
{
    return edit_in(small_mixture(AS_USUAL)) + edit_in(wide_mixture());
}

static double analyse(void)
{
    enum {
        ROWS = 400
    };
    double rows[2 * ROWS], r_hat = 0, digest = 0;
    int64_t warm_up = 0;
    bmc_series *series, *other;
    bmc_estimate estimates[6];
    for (int i = 0; i < 6; i++)
        estimates[i] = (bmc_estimate){.size = sizeof *estimates};
    for (int i = 0; i < 2 * ROWS; i++)
        rows[i] = 2 + sin(0.01 * i * i);
    RETRY(bmc_series_create(2, &series, failure));
    RETRY(bmc_series_add(series, ROWS, rows, failure));
    RETRY(bmc_series_create(2, &other, failure));
    RETRY(bmc_series_add(other, ROWS - 1, rows + 1, failure));
    const bmc_series *both[] = {series, other};
    RETRY(bmc_series_estimate(series, 0, &estimates[0], failure));
    RETRY(bmc_series_ratio(series, 0, 1, &estimates[1], failure));
    RETRY(bmc_series_pooled_estimate(2, both, 0, &estimates[2], failure));
    RETRY(bmc_series_pooled_ratio(2, both, 0, 1, &estimates[3], failure));
    RETRY(bmc_series_r_hat(2, both, 0, &r_hat, failure));
    RETRY(bmc_history_estimate(ROWS, rows, 2, &estimates[4], failure));
    RETRY(bmc_history_ratio(ROWS, rows, rows + 1, 2, &estimates[5], failure));
    RETRY(bmc_history_warm_up_rows(ROWS, rows, 2, &warm_up, failure));
    bmc_series_destroy(series);
    bmc_series_destroy(other);
    for (int i = 0; i < 6; i++)
        digest += estimates[i].mean + estimates[i].error;
    return digest + r_hat + (double)warm_up;
}

static double count_in_bins(void)
{
    mixture m;
    bmc_histogram *histograms[5];
    bmc_estimate estimate = {.size = sizeof estimate};
    double digest = 0;
    watch_mixture(&m, small_mixture(AS_USUAL), 12);
    RETRY(bmc_histogram_create(0, 1, &histograms[0], failure));
    RETRY(bmc_histogram_create_number(m.store, 0, &histograms[1], failure));
    RETRY(bmc_histogram_create_charge(m.store, 1, &histograms[2], failure));
    RETRY(bmc_histogram_create_clusters(m.bonds, &histograms[3], failure));
    RETRY(bmc_histogram_create_pair_correlation(m.store, 0, 1, 2, 4, &histograms[4], failure));
    RETRY(bmc_sampler_add_histogram(m.sampler, histograms[1], 10, failure));
    for (int round = 0; round < 3; round++) {
        RETRY(bmc_histogram_add(histograms[0], 3, (double[]){1, -40 * round, 90 * round}, failure));
        for (int i = 1; i < 5; i++)
            RETRY(bmc_histogram_measure(histograms[i], failure));
        put(m.store, 0, 3, round);
    }
    for (int i = 0; i < 5; i++) {
        const bmc_histogram *pool = histograms[i];
        for (int64_t bin = 0; bin < 4; bin++) {
            RETRY(bmc_histogram_estimate(histograms[i], bin, &estimate, failure));
            digest += estimate.mean;
        }
        RETRY(bmc_histogram_pooled_estimate(1, &pool, 1, &estimate, failure));
        bmc_histogram_destroy(histograms[i]);
    }
    destroy_mixture(&m);
    return digest;
}

static double read_and_write_xyz(void)
{
    static char text[1 << 14];
    const bmc_xyz_options options = {.size = sizeof options, .elements = "H He Li"};
    bmc_xyz_info info = {.size = sizeof info};
    int64_t length = 0;
    mixture m;
    watch_mixture(&m, small_mixture(AS_USUAL), 20);
    RETRY(bmc_xyz_write_memory(m.store, &options, sizeof text, text, &length, failure));
    RETRY(bmc_xyz_write(m.store, "state.xyz", NULL, failure));
    RETRY(bmc_xyz_describe("state.xyz", 0, &info, failure));
    RETRY(bmc_xyz_read(m.store, "state.xyz", BMC_XYZ_LAST, NULL, failure));
    RETRY(bmc_xyz_read_memory(m.store, length, text, 0, &options, failure));
    const double digest = sum_of(bmc_sampler_action(m.sampler)).total + (double)info.particles;
    destroy_mixture(&m);
    return digest;
}

static double write_files(void)
{
    mixture m;
    bmc_writer *writers[2];
    watch_mixture(&m, small_mixture(AS_USUAL), 9);
    RETRY(bmc_writer_create_trajectory(m.sampler, "run.xyz", 2, NULL, &writers[0], failure));
    RETRY(bmc_writer_create_csv(m.sampler, "run.csv", 1, &writers[1], failure));
    RETRY(bmc_sampler_run(m.sampler, 6, failure));
    for (int i = 0; i < 2; i++) {
        RETRY(bmc_writer_flush(writers[i], failure));
        bmc_writer_destroy(writers[i]);
    }
    bmc_xyz_info info = {.size = sizeof info};
    ASSERT_OK(bmc_xyz_describe("run.xyz", BMC_XYZ_LAST, &info, &error));
    destroy_mixture(&m);
    EXPECT(remove("run.xyz") == 0 && remove("run.csv") == 0);
    return 0;
}

static double save_and_load(void)
{
    mixture m;
    watch_mixture(&m, small_mixture(AS_USUAL), 12);
    ASSERT_OK(bmc_sampler_run(m.sampler, 100, &error));
    RETRY(bmc_sampler_save(m.sampler, "run", 0, failure));
    put(m.store, 2, 3, 3);
    RETRY(bmc_sampler_load(m.sampler, "run", 0, failure));
    const double digest = digest_of(m.sampler);
    destroy_mixture(&m);
    return digest;
}

static bmc_status build_chain(void *data, int32_t chain, bmc_sampler **sampler, bmc_error *cause)
{
    (void)data;
    bmc_error own = {0};
    fixture f = {0};
    bmc_store_create(1, &(double){5}, &f.store, &own);
    bmc_store_add_species(f.store, "a", 1, 1, NULL, &own);
    bmc_action_create(f.store, &f.action, &own);
    bmc_registry_create(f.store, &f.registry, &own);
    bmc_registry_add_exchange(f.registry, 1, 0, NULL, 0, NULL, &own);
    bmc_rng_create(1, chain, &f.rng, &own);
    bmc_sampler_create(f.action, f.registry, f.rng, NULL, sampler, &own);
    destroy_fixture(&f);
    return bmc_error_set(cause, own.status, own.message);
}

static double run_chains(void)
{
    bmc_chains *chains;
    bmc_estimate estimate = {.size = sizeof estimate};
    static unsigned char bytes[1 << 16];
    int64_t length = 0;
    RETRY(bmc_chains_build(2, build_chain, NULL, NULL, &chains, failure));
    watched = bmc_chains_sampler(chains, 0);
    RETRY(bmc_chains_run(chains, 100, failure));
    RETRY(bmc_chains_estimate(chains, BMC_OBSERVABLE_N, &estimate, failure));
    RETRY(bmc_chains_r_hat(chains, BMC_OBSERVABLE_N, &(double){0}, failure));
    RETRY(bmc_chains_save_memory(chains, sizeof bytes, bytes, &length, failure));
    RETRY(bmc_chains_load_memory(chains, length, bytes, 0, failure));
    bmc_chains_destroy(chains);
    return 0;
}

static double check(void)
{
    mixture data = {0};
    bmc_store *store = make_cube(2, 3, 2, 0.3);
    bmc_report *report;
    add_uniform_attribute(store, "u");
    fixture f = make_fixture(store);
    add_potential(&f, 0, 1, make_well(0.1, 0.5, 1));
    add_bonds(&f, 0, 1, make_shell(2, 0.1, 0.5));
    ASSERT_OK(bmc_action_add_field(f.action, MIXTURE_VTABLE(bmc_field_vtable, .action = ripple),
                                   &data, NULL, &error));
    ASSERT_OK(bmc_action_add_term(f.action, &moment_term, &data, NULL, &error));
    ASSERT_OK(bmc_registry_add_pair_exchange(f.registry, 1, f.bonds, 1, NULL, &error));
    create_sampler(&f, 0, 1);
    put(f.store, 0, 1, 1);
    put(f.store, 1, 1, 1.3);
    watched = f.sampler;
    RETRY(bmc_check(f.action, f.registry, MIXTURE_VTABLE(bmc_check_options, .effort = 0.01),
                    &report, failure));
    const double digest = sum_of(f.action).total + (double)strlen(bmc_report_text(report));
    bmc_report_destroy(report);
    destroy_fixture(&f);
    return digest;
}

static double build_the_toy(void)
{
    bmc_toy_options options = {.size = sizeof options};
    bmc_toy_info info = {.size = sizeof info};
    bmc_sampler *sampler;
    ASSERT_OK(bmc_toy_defaults(&options, &error));
    options.start = BMC_TOY_START_COLD;
    RETRY(bmc_toy_describe(&options, &info, failure));
    RETRY(bmc_toy_create(&options, &sampler, failure));
    const double digest = digest_of(sampler) + info.max_radius;
    bmc_sampler_destroy(sampler);
    return digest;
}

const scenario scenarios[SCENARIOS] = {
    {"set-up", set_up, false},
    {"tables", tabulate, true},
    {"growth", grow, false},
    {"starts", start, false},
    {"edits", edit, false},
    {"statistics", analyse, false},
    {"histograms", count_in_bins, false},
    {"XYZ", read_and_write_xyz, false},
    {"writers", write_files, false},
    {"checkpoint", save_and_load, false},
    {"chains", run_chains, false},
    {"checker", check, true},
    {"toy model", build_the_toy, true},
};
