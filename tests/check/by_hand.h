/* Moves written by hand, as a user would. They are right, unless `slip` plants a fault. */
#ifndef TESTS_BY_HAND_H
#define TESTS_BY_HAND_H

#include "support/fixture.h"

typedef enum {
    NO_SLIP,
    N_FOR_N_PLUS_1,
    N_PLUS_1_FOR_N,
    REDRAWS_UNTIL_IT_FITS,
    FIRST_SIDE_FOR_ALL,
    NEVER_PICKS_THE_LAST,
    NO_DELETION,
    DELETES_ANOTHER_SPECIES,
    WRONG_COUNTS,
    ONLY_THE_CHOSEN_PARTNER,
    AT_MOST_SIX_PARTNERS,
    BONDED_FROM_THE_WRONG_STATE,
    REDRAWS_UNTIL_BONDED,
    NO_PAIR_COUNT,
    NO_PAIR_COUNT_ALONE,
    DRIFTS,
    NOT_RIGID,
    NO_FACTOR_2,
    TRUSTS_THE_ORDER,
    NEAR_BY_A_CUBE
} route_slip;

extern route_slip slip;

/* Each adds one move of species 0 to a fixture in two dimensions, with a graph from 0 to 0 or 1. */
void add_exchange_by_hand(fixture *f);
void add_lifted_exchange_by_hand(fixture *f);
void add_ub_by_hand(fixture *f);
void add_pair_shift_by_hand(fixture *f);
void add_pair_exchange_by_hand(fixture *f);
/* It inserts within 1 of any particle, and has no use for the graph. */
void add_near_exchange_by_hand(fixture *f);

#endif
