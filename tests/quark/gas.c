#include "gas.h"

#include <complex.h>
#include <lapacke.h>

/* Neither even in the separation nor symmetric in the two particles. */
static double complex overlap_of(const gas *self, const bmc_particle *instanton,
                                 const bmc_particle *anti_instanton, const double *separation)
{
    const double x = separation[0], y = separation[1];
    const double a = instanton->attributes[0], b = anti_instanton->attributes[0];
    const double phase = self->model.rough ? 1000 * a * b * b : 0.5 * x + a - 0.7 * b;
    const double size = self->strength * exp(-0.5 * (x * x + y * y));
    return size * (self->model.is_complex ? cos(phase) + I * sin(phase) : cos(phase));
}

static bmc_status evaluate(void *data, int64_t count, const bmc_particle *const *instantons,
                           const bmc_particle *const *anti_instantons, const double *separations,
                           double *overlaps, bmc_error *failure)
{
    const gas *self = data;
    const int64_t width = self->model.is_complex ? 2 : 1;
    for (int64_t i = 0; i < count; i++) {
        if (instantons[i]->species != INSTANTON || anti_instantons[i]->species != ANTI_INSTANTON)
            return bmc_error_set(failure, BMC_ERROR_CHECK, "a pair has the wrong species");
        const double complex value =
            overlap_of(self, instantons[i], anti_instantons[i], separations + 4 * i);
        memcpy(overlaps + i * width, &value, width * sizeof(double));
    }
    return self->mischief ? self->mischief(overlaps, failure) : BMC_OK;
}

/* Anywhere, or nearly on top of another particle, which makes T nearly singular. */
static void place(const gas *self, const bmc_view *view, bmc_rng *rng, bmc_particle *draft)
{
    const bmc_particle *near =
        bmc_rng_uniform(rng) < 0.5 ? bmc_view_pick(view, BMC_ALL, rng) : NULL;
    const double reach = near ? pow(10, -4 * bmc_rng_uniform(rng)) : self->model.side;
    for (int axis = 0; axis < 2; axis++)
        draft->position[axis] = (near ? near->position[axis] : 0) + reach * bmc_rng_uniform(rng);
    draft->attributes[0] = bmc_rng_uniform(rng);
}

static bmc_status scramble(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                           bmc_error *failure)
{
    (void)failure;
    const gas *self = data;
    for (int64_t edits = 1 + bmc_rng_index(rng, self->model.max_edits); edits > 0; edits--) {
        const int32_t species = bmc_rng_uniform(rng) < 0.1 ? BYSTANDER : 1 + bmc_rng_index(rng, 2);
        const double fullness = (double)bmc_view_count(view, species) / self->model.population;
        const bmc_particle *particle = bmc_view_pick(view, species, rng);
        if (particle && bmc_trial_find(trial, particle) >= 0)
            continue;
        if (particle && bmc_rng_uniform(rng) < 0.5)
            place(self, view, rng, bmc_trial_change(trial, particle));
        else if (particle && bmc_rng_uniform(rng) < fullness / 2)
            bmc_trial_remove(trial, particle);
        else
            place(self, view, rng, bmc_trial_insert(trial, species));
    }
    return BMC_OK;
}

static double flat(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data, (void)view, (void)trial;
    return 1;
}

gas *gas_create(gas_model model)
{
    gas *self = calloc(1, sizeof *self);
    ck_assert(self);
    self->model = model;
    self->strength = 1;
    bmc_store *store = make_cube(2, model.side, SPECIES_COUNT, 1);
    add_uniform_attribute(store, "u");
    self->f = make_fixture(store);
    const bmc_overlap_vtable overlap = {sizeof overlap, "wave", model.is_complex, evaluate, NULL};
    const bmc_route_vtable route = {.size = sizeof route,
                                    .name = "scramble",
                                    .removes = BMC_ALL,
                                    .inserts = BMC_ALL,
                                    .changes = BMC_ALL,
                                    .kind = BMC_KIND_ALONE | BMC_KIND_DRAWS_ATTRIBUTES,
                                    .propose = scramble,
                                    .density = flat};
    bmc_quark_create(self->f.action, INSTANTON, ANTI_INSTANTON, model.flavours, model.masses,
                     &overlap, self, &self->quark, &error);
    bmc_registry_add_route(self->f.registry, add_move(&self->f, "scramble", 1), 1, &route, self,
                           &error);
    create_sampler(&self->f, FREEZE_ALL, 1);
    return self;
}

void gas_destroy(gas *self)
{
    destroy_fixture(&self->f);
    bmc_quark_destroy(self->quark);
    free(self);
}

void gas_fill(gas *self, int64_t instantons, int64_t anti_instantons)
{
    const int64_t counts[SPECIES_COUNT] = {3, anti_instantons, instantons};
    ASSERT_OK(bmc_sampler_start_hot(self->f.sampler, counts, &error));
}

double gas_trial(gas *self, int32_t accept)
{
    const bmc_step step = propose(self->f.sampler, 0, 0);
    ASSERT_OK(bmc_sampler_settle(self->f.sampler, accept, &error));
    return step.action_change;
}

double *gas_singular_values(const gas *self, int64_t *count)
{
    const int rows = (int)bmc_store_count(self->f.store, INSTANTON);
    const int columns = (int)bmc_store_count(self->f.store, ANTI_INSTANTON);
    *count = rows < columns ? rows : columns;
    double *values = calloc(*count + 1, sizeof *values);
    /* With a spare column, since OpenBLAS 0.3.21 reads a little past a complex matrix. */
    double complex *matrix = calloc((size_t)(rows + 1) * (columns + 1), sizeof *matrix);
    if (!values || !matrix)
        abort();
    for (int j = 0; j < columns; j++)
        for (int i = 0; i < rows; i++) {
            const bmc_particle *from = bmc_store_particle(self->f.store, INSTANTON, i);
            const bmc_particle *to = bmc_store_particle(self->f.store, ANTI_INSTANTON, j);
            double separation[BMC_MAX_DIMENSION];
            bmc_store_separation(self->f.store, from, to, separation);
            matrix[j * rows + i] = overlap_of(self, from, to, separation);
        }
    if (*count > 0 && LAPACKE_zgesdd(LAPACK_COL_MAJOR, 'N', rows, columns, matrix, rows, values,
                                     NULL, 1, NULL, 1) != 0)
        ck_abort_msg("the reference SVD failed");
    free(matrix);
    return values;
}

double gas_exact_action(const gas *self)
{
    int64_t count = 0;
    double *values = gas_singular_values(self, &count);
    long double action = 0;
    for (int64_t i = 0; i < count; i++)
        for (int32_t flavour = 0; flavour < self->model.flavours; flavour++)
            action -= log1p(pow(values[i] / self->model.masses[flavour], 2));
    free(values);
    return (double)action;
}

bmc_quark_info gas_info(const gas *self)
{
    bmc_quark_info info = {.size = sizeof info};
    ASSERT_OK(bmc_quark_describe(self->quark, &info, &error));
    return info;
}

double gas_worst_change(gas *self, int trials)
{
    double worst = 0, action = gas_exact_action(self);
    for (int trial = 0; trial < trials; trial++) {
        const int32_t accept = bmc_rng_uniform(self->f.rng) < 0.75;
        const double change = gas_trial(self, accept), before = action;
        if (!isfinite(change))
            ck_abort_msg("trial %d has the change %g", trial, change);
        if (accept) {
            action = gas_exact_action(self);
            worst = fmax(worst, fabs(change - (action - before)));
        }
    }
    return worst;
}
