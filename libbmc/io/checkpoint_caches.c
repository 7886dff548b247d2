/* Running sums and bond graphs in a checkpoint. Both are rebuilt from the particles, so what is
 * saved can change no more than their last digits and their order. */
#include "io/checkpoint.h"

#include "region/links.h"

/* Takes over a saved sum, unless bmc_sampler_verify() would object to it. */
static void get_sum(bmci_cursor *in, double *sum)
{
    const double saved = bmci_get_any_real(in);
    if (bmci_is_sound(in) && !bmci_has_drifted(saved, *sum))
        *sum = saved;
}

bmc_status bmci_save_sums(bmci_cursor *out, bmc_sampler *sampler)
{
    const bmc_action *action = sampler->action;
    bmci_put_real(out, action->running);
    for (int64_t slot = 0; slot < sampler->store->population.used; slot++)
        bmci_put_real(out, action->tallies[slot].action);
    return BMC_OK;
}

bmc_status bmci_load_sums(bmci_cursor *in, bmc_action *action)
{
    get_sum(in, &action->running);
    for (int64_t slot = 0; slot < action->store->population.used; slot++) {
        bmci_tally *tally = &action->tallies[slot];
        get_sum(in, tally->count ? &tally->action : &(double){0});
    }
    return bmci_section_end(in);
}

bmc_status bmci_save_term_sums(bmci_cursor *out, bmc_sampler *sampler)
{
    for (int32_t i = 0; i < sampler->action->term_count; i++)
        bmci_put_real(out, sampler->action->terms[i].running);
    return BMC_OK;
}

bmc_status bmci_load_term_sums(bmci_cursor *in, bmc_action *action)
{
    for (int32_t i = 0; i < action->term_count; i++)
        get_sum(in, &action->terms[i].running);
    return bmci_section_end(in);
}

/* The edges, then the half-edges of each bonded particle. */
static void save_graph(bmci_cursor *out, const bmc_bonds *bonds)
{
    bmci_put_integer(out, bonds->pair_count[BMCI_NOW]);
    for (int64_t i = 0; i < 2 * bonds->pair_count[BMCI_NOW]; i++)
        bmci_put_integer(out, bonds->edges[i / 2].slot[i % 2]);
    for (int32_t list = 0; list < 2; list++)
        for (int64_t rank = 0; rank < bonds->bonded_count[list][BMCI_NOW]; rank++) {
            const bmci_node *node = &bonds->nodes[bonds->bonded[list][rank]];
            int32_t half = node->first;
            for (int32_t left = node->degree[BMCI_NOW]; left > 0; left--) {
                bmci_put_integer(out, half);
                half = *bmci_next_half(bonds, half);
            }
        }
}

bmc_status bmci_save_bonds(bmci_cursor *out, bmc_sampler *sampler)
{
    for (int32_t i = 0; i < sampler->store->bonds_count; i++) {
        const int64_t start = bmci_block_open(out);
        save_graph(out, sampler->store->bonds[i]);
        bmci_block_close(out, start);
    }
    return BMC_OK;
}

/* Whether the saved edges are those of the graph, each once. */
static bool has_same_edges(bmci_cursor in, const bmc_bonds *bonds, bool *seen)
{
    const bmci_population *population = &bonds->store->population;
    for (int64_t i = 0; i < bonds->pair_count[BMCI_NOW]; i++) {
        const int32_t slot = (int32_t)bmci_get_integer(&in, 0, population->used - 1, "a slot");
        const int32_t other = (int32_t)bmci_get_integer(&in, 0, population->used - 1, "a slot");
        const int32_t half = bmci_find_half(bonds, slot, other);
        if (!bmci_is_sound(&in) || half == BMCI_NONE || seen[half / 2] ||
            population->records[slot].particle.species != bonds->species[0])
            return false;
        seen[half / 2] = true;
    }
    return true;
}

/* Reads all half-edges of one particle, which gets the place `rank` in a list of the bonded. */
static bmc_status load_node(bmci_cursor *in, bmc_bonds *bonds, int32_t list, int32_t rank,
                            bool *seen)
{
    const int64_t last = 2 * bonds->pair_count[BMCI_NOW] - 1;
    int32_t half = (int32_t)bmci_get_integer(in, 0, last, "a half-edge");
    const int32_t slot = bonds->edges[half / 2].slot[half % 2];
    bmci_node *node = &bonds->nodes[slot];
    node->first = half;
    node->rank = rank;
    bonds->bonded[list][rank] = slot;
    for (int32_t left = node->degree[BMCI_NOW]; left > 0; left--) {
        if (seen[half] || bonds->edges[half / 2].slot[half % 2] != slot ||
            bmci_bonded_list(bonds, half % 2) != list)
            return bmci_damaged(in, "a half-edge out of place");
        seen[half] = true;
        if (left > 1)
            half = *bmci_next_half(bonds, half) =
                (int32_t)bmci_get_integer(in, 0, last, "a half-edge");
    }
    return in->error->status;
}

/* `seen` has a flag for each half-edge, and then one for each edge. */
static bmc_status load_graph(bmci_cursor *in, bmc_bonds *bonds, bool *seen)
{
    const int64_t count = bonds->pair_count[BMCI_NOW];
    if (bmci_get_word(in) != count || !has_same_edges(*in, bonds, seen + 2 * count))
        return in->error->status;
    for (int64_t i = 0; i < 2 * count; i++)
        bonds->edges[i / 2].slot[i % 2] = (int32_t)bmci_get_word(in);
    for (int32_t list = 0; list < 2; list++)
        for (int32_t rank = 0; rank < bonds->bonded_count[list][BMCI_NOW]; rank++)
            BMCI_TRY(load_node(in, bonds, list, rank, seen));
    return bmci_section_end(in);
}

bmc_status bmci_load_bonds(bmci_cursor *in, bmc_store *store)
{
    for (int32_t i = 0; i < store->bonds_count && bmci_is_sound(in); i++) {
        bmci_cursor graph = bmci_get_block(in);
        bool *seen = calloc(3 * store->bonds[i]->pair_count[BMCI_NOW] + 1, sizeof *seen);
        if (!seen)
            return bmci_out_of_memory(in->error, "loading a checkpoint");
        load_graph(&graph, store->bonds[i], seen);
        free(seen);
    }
    return bmci_section_end(in);
}
