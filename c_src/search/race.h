/* The race for the first answer, between the node and the ground solver.
 *
 * A program that proves finite and ground is solved faster as a whole; one of which the answer needs little,
 * by the node. Neither is known in advance, so the two take turns of doubling length, until the grounding is
 * done or the node has an answer. If ranges had to be spelt out for it, the node stays in the race while both
 * search. The winner gives all the answers. Only the node has proofs, so if one is wanted the node is
 * *guided* to each answer of the ground solver.
 */
#ifndef CIFF_SEARCH_RACE_H
#define CIFF_SEARCH_RACE_H

#include "ground/grounder.h"
#include "search/search.h"
#include "solve/solver.h"

typedef struct Race {
    Grounder *grounder; /* NULL once it is out of the race */
    GroundSolver *solver;
    Grounding grounding;
    uint64_t conflicts; /* of the node, while it was not labeling */
    uint64_t turn;      /* steps */

    bool won;      /* by the ground solver */
    Literal guide; /* while true, nothing else may be assumed than these; or NO_LITERAL */
    TermVector chosen;
    Map is_chosen;
} Race;

void race_begin(Run *run);
/* The ground solver's turn. If it pauses, the node has its own until the step *deadline. */
SolverResult race_run(Run *run, uint64_t *deadline);
/* Guides the node to the answer at hand. */
void race_guide(Run *run);
/* Holds the node's atoms to that answer. Returns whether it has done something. */
bool race_follow(Run *run);
/* The node goes on alone. */
void race_end(Run *run);

#endif
