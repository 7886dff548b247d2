#include "rods.h"

#include "regions.h"

const rod_state WIDE_WELL = {0.05, 3, 0.5, 0.18957415, 0.08151104, 0.07952980};
const rod_state NARROW_WELL = {0.01, 8, 0.02, 0.09363824, 0.02566017, 0.05337441};

const char *const rod_form_names[] = {"two species", "Boltzmann region", "one species", "spins"};

static bmc_status spin_action(void *data, const bmc_particle *particle, int64_t count,
                              const bmc_particle *const *others, const double *separations,
                              double *actions, bmc_error *unused)
{
    (void)unused;
    const rod_state *state = data;
    for (int64_t i = 0; i < count; i++) {
        const bool unlike = spin_of(particle) != spin_of(others[i]);
        actions[i] = fabs(separations[4 * i]) < 1 ? INFINITY : -state->depth * unlike;
    }
    return BMC_OK;
}

static fixture make_spin_rods(const rod_state *state, double length)
{
    bmc_store *store = make_cube(1, length, 1, 2 * state->activity);
    add_uniform_attribute(store, "spin");
    fixture f = make_fixture(store);
    const bmc_potential_vtable vtable = {
        .size = sizeof vtable, .cutoff = 1 + state->width, .general = spin_action, .truncated = 1};
    bmc_potential *potential;
    ASSERT_OK(bmc_potential_create(&vtable, (void *)state, &potential, &error));
    add_potential(&f, 0, 0, potential);
    add_bonds(&f, 0, 0, make_test_region(SPIN_PAIRING, 1, 1, 1 + state->width));
    return f;
}

fixture make_rods(const rod_state *state, rod_form form, double length)
{
    const double range = 1 + state->width;
    if (form == RODS_SPINS)
        return make_spin_rods(state, length);
    if (form == RODS_DIMERISING) {
        fixture f = make_fixture(make_cube(1, length, 1, 2 * state->activity));
        add_potential(&f, 0, 0, make_well(1, range, log((1 + exp(state->depth)) / 2)));
        add_bonds(&f, 0, 0, make_shell(1, 1, range));
        return f;
    }
    fixture f = make_fixture(make_cube(1, length, 2, state->activity));
    bmc_potential *well = make_well(1, range, state->depth);
    bmc_region *region = NULL;
    if (form == RODS_BOLTZMANN)
        ASSERT_OK(bmc_region_create_boltzmann(1, well, 0.5, range, &region, &error));
    add_bonds(&f, 0, 1, region ? region : make_shell(1, 1, range));
    add_potential(&f, 0, 1, well);
    add_potential(&f, 0, 0, make_well(1, 1, 0));
    add_potential(&f, 1, 1, make_well(1, 1, 0));
    return f;
}

double rod_pairs(const rod_state *state, rod_form form)
{
    /* With one species, the close neighbours that were alike count as well. */
    return state->bonds * (form == RODS_DIMERISING ? 1 + exp(-state->depth) : 1);
}
