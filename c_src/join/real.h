/* Prolog's arithmetic where it leaves the integers. An expression is *real* if it has a float, or an
 * operation that arith/ lacks. The host evaluates it once it is ground, and it has no value where Prolog
 * raises an error. */
#ifndef CIFF_JOIN_REAL_H
#define CIFF_JOIN_REAL_H

#include "join/machine.h"

/* The value of a ground expression, or NO_TERM. */
Term real_value(Joiner *joiner, Term expression);

/* A constraint of arith/ that says the same as this one, if its leaves are integers: a float becomes a
 * rounded bound. NO_TERM if a real side is not ground, unless it only rises or falls with one unknown.
 * `assigns` is that of the conjunct. */
Term real_rounded(Joiner *joiner, Term constraint, bool assigns);

#endif
