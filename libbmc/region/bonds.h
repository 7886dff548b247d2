#ifndef BMCI_BONDS_H
#define BMCI_BONDS_H

#include "region/region.h"
#include "store/store.h"

#include <bmc/bonds.h>

/* A particle's bonds form a list of half-edges. Half-edge 2 e + end is that end of edge e. */
typedef struct {
    int32_t first; /* half-edge; only meaningful with a degree above 0 */
    int32_t rank;  /* among the bonded; the same */
    int32_t degree[2];
} bmci_node;

typedef struct {
    int32_t slot[2]; /* in the order of the graph's species */
    int32_t next[2];
} bmci_edge;

/* A bond of an after of the pending trial, or one that the trial breaks. */
typedef struct {
    int32_t slot[2];
    bool is_new;
} bmci_link;

struct bmc_bonds {
    bmc_store *store;
    bmc_region *region;
    int32_t species[2];
    double min_r2, max_r2;
    double flat_density; /* 0 if the region has a density callback */
    bmci_node *nodes;    /* by slot */
    bmci_edge *edges;
    int32_t *bonded[2]; /* by end; within one species only the first is used */
    int64_t pair_count[2];
    int64_t bonded_count[2][2]; /* by end, then by BMCI_NOW or BMCI_NEXT */
    /* The pending trial */
    bmci_link *links, *broken;
    int32_t link_count, broken_count;
    bool differs; /* it makes or breaks a bond */

    int64_t node_capacity, edge_capacity, link_capacity, broken_capacity;
    int64_t revision; /* of the store, when the graph was built */
};

/* The list in `bonded` for an end of an edge. */
BMCI_INLINE int32_t bmci_bonded_list(const bmc_bonds *bonds, int32_t end)
{
    return end & (bonds->species[0] != bonds->species[1]);
}

/* Rebuilds the graph if a host's edits have outdated it. */
bmc_status bmci_bonds_sync(bmc_bonds *bonds, bmc_error *error);
bmc_status bmci_bonds_sync_all(const bmc_store *store, bmc_error *error);

/* Moves the graph to `old`, and leaves one that is yet to be built. */
void bmci_bonds_set_aside(bmc_bonds *bonds, bmc_bonds *old);

/* Keeps the new graph if `status` is BMC_OK, and else the old one, as that of the store as
 * it is. */
void bmci_bonds_settle(bmc_bonds *bonds, bmc_bonds *old, bmc_status status);

/* Holds the graph against a fresh search. */
bmc_status bmci_bonds_verify(const bmc_bonds *bonds, bmc_error *error);

/* Asks the region's `contains` about two particles: 1, 0, or negative on failure. */
int32_t bmci_bonds_ask_region(const bmc_bonds *bonds, const bmc_particle *anchor,
                              const bmc_particle *particle);

/* Makes room for the edges after the pending trial, and for all their ends among the bonded. */
bmc_status bmci_bonds_grow(bmc_bonds *bonds, bmc_error *error);

bmc_status bmci_bonds_blame(const bmc_bonds *bonds, bmc_error *error);

#endif
