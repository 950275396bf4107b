/* Arithmetic on terms, apart from any store: values, and the ways to be rid of a universal variable.
 *
 * Expressions and constraints are those of arith/arith.h, but where said they may also hold variables,
 * which range over the integers. An item of a conjunction may be `#\ Constraint`. A result that would not
 * fit the job's memory limit aborts with FAULT_MEMORY_LIMIT, cause "integer", before it is computed.
 */
#ifndef CIFF_ARITH_SYMBOLIC_H
#define CIFF_ARITH_SYMBOLIC_H

#include "term/term.h"

/* The value of a ground expression, or NO_TERM if it has none. */
Term arith_evaluate(TermStore *terms, Term expression);

/* Whether a ground constraint holds. */
bool arith_holds(TermStore *terms, Term constraint);

/* For an equation `L #= R` whose only variable is `variable`, and which is linear in it with a constant
 * coefficient other than 0: a closed expression that equals it whenever the equation holds. Else NO_TERM. */
Term arith_isolate(TermStore *terms, Term equation, Term variable);

/* Whether the conjunction, which holds variables, gives `variable` finite bounds whatever its unknowns are.
 * If so, sets them; they need not be tight, and *low > *high says that there is no solution. */
bool arith_range(TermStore *terms, const TermVector *conjunction, Term variable, Term *low, Term *high);

/* Eliminates all variables from a conjunction, read existentially. Appends lists of closed constraints
 * (items may be `#\ Constraint`), whose disjunction is equivalent to it. Returns false, appending nothing,
 * if it is not linear in its variables and cannot be settled otherwise. abs, min, max and division by a
 * constant count as linear. */
bool arith_eliminate(TermStore *terms, const TermVector *conjunction, TermVector *disjuncts);

#endif
