/* The integer store: a theory of sat/ over the unknowns of a run (R7, constraint solving).
 *
 * Here every unknown has an integer value. Whether the term that it stands for is an integer at all is the
 * business of node/, which guards what it posts. An unknown that no assigned literal constrains is free,
 * and costs nothing in propagation, labeling or answers: a long search leaves many such behind.
 *
 * An *expression* is an integer, an unknown, or one of + - * // div mod rem abs min max ^ (and unary + -)
 * on expressions. A *constraint* is `L op R` for #= #\= #< #> #=< #>=, or `E in Domain` with a ground,
 * well-formed domain, or all_different(List) on integers and unknowns, or the cumulative/2 of
 * number/tasks.h. It is false where it divides by
 * zero, or takes a negative power of an integer other than 1 and -1; its negation is then true.
 * Expressions may be 100,000 deep.
 */
#ifndef CIFF_ARITH_ARITH_H
#define CIFF_ARITH_ARITH_H

#include "arith/label/mode.h"
#include "sat/sat.h"
#include "term/term.h"

typedef struct Arith Arith;

/* Installs the theory OWNER_ARITHMETIC. */
Arith *arith_create(Sat *sat, TermStore *terms, LabelingMode mode);

/* The literal of a closed constraint: the same one each time, and perhaps LITERAL_TRUE or LITERAL_FALSE.
 * While it is true the constraint is in the store. While it is false the negation is, if `two_valued`;
 * otherwise false asks for nothing, so that a disjunct that was passed over leaves no trace in an answer.
 * The store makes it true or false when it sees the constraint entailed or refuted. May be called at any
 * level, also from another theory's propagate(), and assigns nothing itself. A global constraint is never
 * two-valued. */
Literal arith_literal(Arith *arith, Term constraint, bool two_valued);

/* Whether the store can take this cumulative/2 as things stand: labeling needs bounds on all its operands. */
bool arith_takes_cumulative(Arith *arith, Term constraint);

/* The unknown's one remaining value, or NO_TERM. With a value, appends the true literals that fix it. */
Term arith_fixed_value(Arith *arith, Term unknown, LiteralVector *because);

/* The least value left in the unknown's domain if its bounds are at most `span` apart, or NO_TERM. */
Term arith_finite_minimum(Arith *arith, Term unknown, int64_t span);

/* One step of the search for a solution, at a fixpoint of sat_propagate(). The caller's loop decides,
 * learns and backjumps, so labeling learns too. Exact for linear constraints and for finite domains. */
LabelStep arith_label(Arith *arith, Literal *choice, Term *culprit);

/* The unknown's value in the last solution. It survives backtracking. */
Term arith_witness(Arith *arith, Term unknown);

/* The store as library(clpfd) goals, at a fixpoint and with the labeling decisions undone. Their solutions,
 * projected on `visible` (distinct unknowns, none of them fixed), are those of the store. Entailed goals are
 * left out, and other unknowns are projected away where that is cheap; those that remain have a witness.
 * A visible unknown that nothing else mentions gets `X in inf..sup`. */
void arith_residue(Arith *arith, const TermVector *visible, TermVector *goals);

/* Appends true literals above level 0 that, with level 0, imply the whole store: those that the store did
 * not derive itself. */
void arith_premises(Arith *arith, LiteralVector *literals);

#endif
