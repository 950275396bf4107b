/* Integrity constraints that say "at most one": the body has two halves that differ only in the names of some
 * variables, and a test that one such pair differs, as in
 *
 *     [part(C, G), part(D, G), C \== D, value(C, V), value(D, V)] implies [false].
 *
 * Then for each key (G, V), one half holds for at most one value of C. That needs no instance for each pair.
 */
#ifndef CIFF_PROGRAM_EXCLUSION_H
#define CIFF_PROGRAM_EXCLUSION_H

#include "program/code.h"

typedef struct Exclusion {
    Clause half;  /* its head is '$'(Value, Key, ...) */
    bool numeric; /* the values differ as integers */
    const struct Exclusion
        *next; /* of the same denial: abs(X - U) = abs(Y - V) has the keys X - Y and X + Y */
} Exclusion;

/* Lives in the layer's job; NULL if the denial is of another form, is very long, or may compare floats. */
const Exclusion *exclusion_of(Program *layer, const Clause *denial);

#endif
