/* Every built-in move, and every sensible route from parts, as cases for a loop test. */
#ifndef TESTS_CATALOGUE_H
#define TESTS_CATALOGUE_H

#include "fixture.h"

int move_case_count(void);

const char *move_case_name(int index);

/* Whether a graph has the second species or the attributes that a case needs. */
bool move_case_suits(int index, const bmc_bonds *bonds);

/* Whether a case leaves the number of each species as it is. */
bool move_case_is_canonical(int index);

/* Adds a case as one move of weight 1 on the fixture's graph, which joins species 0 to itself or to
 * species 1. Gives the move's index. */
int32_t add_move_case(fixture *f, int index, double step);

#endif
