/* A bond graph's part in a trial, and the edits of the graph. */
#ifndef BMCI_LINKS_H
#define BMCI_LINKS_H

#include "region/bonds.h"
#include "store/near.h"

BMCI_INLINE int32_t *bmci_next_half(const bmc_bonds *bonds, int32_t half)
{
    return &bonds->edges[half >> 1].next[half & 1];
}

BMCI_INLINE int32_t bmci_far_slot(const bmc_bonds *bonds, int32_t half)
{
    return bonds->edges[half >> 1].slot[~half & 1];
}

/* The half-edge at `slot` that leads to `other`, or BMCI_NONE. */
BMCI_INLINE int32_t bmci_find_half(const bmc_bonds *bonds, int32_t slot, int32_t other)
{
    int32_t half = bonds->nodes[slot].first;
    for (int32_t left = bonds->nodes[slot].degree[BMCI_NOW]; left > 0; left--) {
        if (bmci_far_slot(bonds, half) == other)
            return half;
        half = *bmci_next_half(bonds, half);
    }
    return BMCI_NONE;
}

BMCI_INLINE bool bmci_has_link(const bmc_bonds *bonds, int32_t slot, int32_t other)
{
    for (int32_t i = 0; i < bonds->link_count; i++) {
        const int32_t *ends = bonds->links[i].slot;
        if (((ends[0] == slot) & (ends[1] == other)) | ((ends[0] == other) & (ends[1] == slot)))
            return true;
    }
    return false;
}

/* Counts a bond more or less in the state after the trial. */
BMCI_INLINE void bmci_count_link(bmc_bonds *bonds, const int32_t *slots, int32_t change)
{
    bonds->differs = true;
    bonds->pair_count[BMCI_NEXT] += change;
    for (int32_t end = 0; end < 2; end++) {
        int32_t *degree = &bonds->nodes[slots[end]].degree[BMCI_NEXT];
        bonds->bonded_count[bmci_bonded_list(bonds, end)][BMCI_NEXT] +=
            (*degree + change > 0) - (*degree > 0);
        *degree += change;
    }
}

/* Appends the bonds among one run of hits to the links. For each that exists already, it takes the
 * ends that the trial touches off `unmatched`. */
BMCI_INLINE bmc_status bmci_link_run(bmc_bonds *bonds, const bmci_hits *hits, const bmci_run *run,
                                     int32_t *unmatched, bmc_error *error)
{
    const int32_t end = run->centre->species != bonds->species[0];
    if ((run->centre->species != bonds->species[end]) | (run->species != bonds->species[!end]))
        return BMC_OK;
    for (int32_t hit = run->begin; hit < run->end; hit++) {
        if (!((hits->r2[hit] < bonds->max_r2) & (hits->r2[hit] >= bonds->min_r2)))
            continue;
        if (bonds->region->vtable.contains) {
            const int32_t inside = bmci_bonds_ask_region(
                bonds, bmci_hit_particle(bonds->store, run, hits->slot[hit]), run->centre);
            if (BMCI_UNLIKELY(inside < 0))
                return bmci_bonds_blame(bonds, error);
            if (!inside)
                continue;
        }
        BMCI_TRY(BMCI_RESERVE(bonds->links, bonds->link_capacity, bonds->link_count + 1, error));
        bmci_link *link = &bonds->links[bonds->link_count++];
        link->slot[end] = run->centre->slot;
        link->slot[!end] = hits->slot[hit];
        link->is_new = bmci_find_half(bonds, run->centre->slot, hits->slot[hit]) == BMCI_NONE;
        if (link->is_new)
            bmci_count_link(bonds, link->slot, 1);
        else
            *unmatched -= 1 + run->inside;
    }
    return BMC_OK;
}

/* Lists the bonds of an edit's before that its after lacks. Of two edits, the later has
 * the bond. */
BMCI_INLINE bmc_status bmci_list_broken(bmc_bonds *bonds, bmci_outline outline, int32_t edit,
                                        bmc_error *error)
{
    const int32_t slot = bonds->store->pending.edits[edit].slot;
    int32_t half = bonds->nodes[slot].first;
    for (int32_t left = bonds->nodes[slot].degree[BMCI_NOW]; left > 0; left--) {
        const int32_t other = bmci_far_slot(bonds, half);
        if ((outline.count == 1 || bonds->store->population.records[other].edit < edit) &&
            ((outline.count && !outline.has_after) || !bmci_has_link(bonds, slot, other))) {
            BMCI_TRY(BMCI_RESERVE(bonds->broken, bonds->broken_capacity, bonds->broken_count + 1,
                                  error));
            bmci_link *link = &bonds->broken[bonds->broken_count++];
            memcpy(link->slot, bonds->edges[half >> 1].slot, sizeof link->slot);
            bmci_count_link(bonds, link->slot, -1);
        }
        half = *bmci_next_half(bonds, half);
    }
    return BMC_OK;
}

/* Works out the graph after the pending trial, from its hits. */
BMCI_INLINE bmc_status bmci_bonds_weigh(bmc_bonds *bonds, bmci_outline outline, bmc_error *error)
{
    const bmci_pending *pending = &bonds->store->pending;
    int32_t unmatched = 0; /* ends of the befores' bonds */
    for (int32_t edit = 0; edit < bmci_edit_count(outline, pending); edit++)
        if (bmci_has_before(outline, &pending->edits[edit]))
            unmatched += bonds->nodes[pending->edits[edit].slot].degree[BMCI_NOW];
    for (int32_t i = 0; (outline.has_after || !outline.count) && i < pending->hits.run_count; i++)
        BMCI_TRY(bmci_link_run(bonds, &pending->hits, &pending->hits.runs[i], &unmatched, error));
    for (int32_t edit = 0; unmatched && edit < bmci_edit_count(outline, pending); edit++)
        if (bmci_has_before(outline, &pending->edits[edit]))
            BMCI_TRY(bmci_list_broken(bonds, outline, edit, error));
    return BMC_OK;
}

BMCI_INLINE void bmci_forget_links(bmc_bonds *bonds, const bmci_link *links, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        for (int32_t end = 0; end < 2; end++) {
            bmci_node *node = &bonds->nodes[links[i].slot[end]];
            node->degree[BMCI_NEXT] = node->degree[BMCI_NOW];
        }
}

BMCI_INLINE void bmci_bonds_discard(bmc_bonds *bonds)
{
    if (bonds->differs) {
        bmci_forget_links(bonds, bonds->links, bonds->link_count);
        bmci_forget_links(bonds, bonds->broken, bonds->broken_count);
        bonds->pair_count[BMCI_NEXT] = bonds->pair_count[BMCI_NOW];
        for (int32_t list = 0; list < 2; list++)
            bonds->bonded_count[list][BMCI_NEXT] = bonds->bonded_count[list][BMCI_NOW];
    }
    bonds->differs = false;
    bonds->link_count = bonds->broken_count = 0;
}

/* Does all that could fail in applying the pending trial. */
BMCI_INLINE bmc_status bmci_bonds_prepare(bmc_bonds *bonds, bmc_error *error)
{
    if (BMCI_UNLIKELY(bonds->pair_count[BMCI_NEXT] > bonds->edge_capacity))
        return bmci_bonds_grow(bonds, error);
    return BMC_OK;
}

BMCI_INLINE void bmci_add_edge(bmc_bonds *bonds, const int32_t *slots)
{
    const int32_t index = (int32_t)bonds->pair_count[BMCI_NOW]++;
    for (int32_t end = 0; end < 2; end++) {
        bmci_node *node = &bonds->nodes[slots[end]];
        bonds->edges[index].slot[end] = slots[end];
        bonds->edges[index].next[end] = node->first;
        node->first = 2 * index + end;
        if (node->degree[BMCI_NOW]++ == 0) {
            const int32_t list = bmci_bonded_list(bonds, end);
            node->rank = (int32_t)bonds->bonded_count[list][BMCI_NOW]++;
            bonds->bonded[list][node->rank] = slots[end];
        }
    }
}

/* The place in its particle's list that points to a half-edge. */
BMCI_INLINE int32_t *bmci_pointer_to(const bmc_bonds *bonds, int32_t half)
{
    int32_t *pointer = &bonds->nodes[bonds->edges[half >> 1].slot[half & 1]].first;
    while (*pointer != half)
        pointer = bmci_next_half(bonds, *pointer);
    return pointer;
}

BMCI_INLINE void bmci_remove_edge(bmc_bonds *bonds, const int32_t *slots)
{
    const int32_t index = bmci_find_half(bonds, slots[0], slots[1]) >> 1;
    for (int32_t end = 0; end < 2; end++) {
        bmci_node *node = &bonds->nodes[slots[end]];
        *bmci_pointer_to(bonds, 2 * index + end) = bonds->edges[index].next[end];
        if (--node->degree[BMCI_NOW] == 0) {
            const int32_t list = bmci_bonded_list(bonds, end);
            const int32_t last = bonds->bonded[list][--bonds->bonded_count[list][BMCI_NOW]];
            bonds->bonded[list][node->rank] = last;
            bonds->nodes[last].rank = node->rank;
        }
    }
    const int32_t last = (int32_t)--bonds->pair_count[BMCI_NOW];
    if (last == index)
        return;
    for (int32_t end = 0; end < 2; end++)
        *bmci_pointer_to(bonds, 2 * last + end) = 2 * index + end;
    bonds->edges[index] = bonds->edges[last];
}

/* Brings the BMCI_NOW counts to where the BMCI_NEXT ones are. */
BMCI_INLINE void bmci_bonds_commit(bmc_bonds *bonds)
{
    if (bonds->differs) {
        for (int32_t i = 0; i < bonds->broken_count; i++)
            bmci_remove_edge(bonds, bonds->broken[i].slot);
        for (int32_t i = 0; i < bonds->link_count; i++)
            if (bonds->links[i].is_new)
                bmci_add_edge(bonds, bonds->links[i].slot);
    }
    bonds->differs = false;
    bonds->link_count = bonds->broken_count = 0;
}

#endif
