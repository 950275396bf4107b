/* Splitting (R4). A conjunct is only ever chosen inside a rule that is in force and not yet satisfied, which
 * is what keeps answers free of needless assumptions: the rule with the most active literal, or else with the
 * fewest left. */
#ifndef CIFF_SEARCH_CHOOSE_H
#define CIFF_SEARCH_CHOOSE_H

#include "node/rule.h"
#include "search/search.h"

/* How far the search has come at one level. Backtracking restores it. */
typedef struct {
    uint32_t tiers[TIER_COUNT]; /* the rules before these are satisfied */
    uint32_t limits;            /* levels that assume one: see assume.c */
    uint32_t preferred;         /* see minimal.c */
    uint32_t guided;            /* atoms: see race.c */
    uint32_t parked;
} Cursors;

typedef struct Choices {
    Cursors cursors;
    VECTOR(Cursors) saved; /* by level */
    LiteralVector parked;  /* active variables that no open rule has */
    uint32_t free_level;   /* of the first choice that is no assumption; or NO_LEVEL */
} Choices;

void search_decide(Run *run, Literal literal, bool is_assumption);
/* Catches up with backtracking. */
void search_synchronise(Run *run);
/* Splitting (R4) of a rule of that tier. */
bool search_split(Run *run, Tier tier);
/* Appends the choices so far. */
void search_list_choices(Run *run, LiteralVector *choices);
/* Gives up the branch although nothing in it is false. */
void search_abandon(Run *run);
/* Decides what a part asks for: LITERAL_FALSE gives up the branch, and LITERAL_TRUE needs no choice. Returns
 * false for NO_LITERAL. */
bool search_take_step(Run *run, Literal step);

#endif
