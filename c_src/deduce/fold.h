/* The elements of an aggregate, and its result where they are all known. */
#ifndef CIFF_DEDUCE_FOLD_H
#define CIFF_DEDUCE_FOLD_H

#include "deduce/deduce.h"

/* Whether the arguments before the last have no free cell and, unless `closed` is enough, no unknown. */
bool has_globals(Machine *machine, const Pending *pending, bool closed);
/* Whether an argument of a call is the result, still free, of an aggregate over assumptions beside it. */
bool awaits_result(Machine *machine, const Pending *pending);
/* The call of an aggregate's elements for a closed call of the aggregate; the element is variable 0. */
Conjunct elements_call(const Joiner *joiner, const Predicate *aggregate, Term call);
/* Its instances that hold, as deduce() gives them. The machine only gains a cell. */
const TermVector *certain_elements(Machine *machine, const Conjunct *call);
/* Likewise those that could hold; NULL if they seem to have no end, or one depends on the aggregate. */
const TermVector *possible_elements(Machine *machine, const Conjunct *call, bool labels);
/* Whether no element of these instances has a variable. */
bool are_listed(const TermVector *instances);
/* Whether a weight may be positive, and negative, by those instances or, if they are NULL, by the clause. */
void element_signs(const Joiner *joiner, uint32_t elements, const TermVector *instances, bool signs[2]);
/* The value of an element of a sum, a maximum or a minimum: an integer, or an expression with leaves. Any
 * other is an error. */
Term element_weight(Joiner *joiner, const Predicate *aggregate, Term element);
/* For listed instances that all hold. NO_TERM for the maximum or minimum of none. */
Term fold_elements(Joiner *joiner, const Predicate *aggregate, const TermVector *instances);

#endif
