/* A ground program: atoms, each with the bodies that derive it. It only grows, and lives in the run's job. */
#ifndef CIFF_GROUND_PROGRAM_H
#define CIFF_GROUND_PROGRAM_H

#include "sat/sat.h"
#include "term/term.h"

/* Twice an atom's number, plus 1 if it is negated. */
typedef uint32_t GroundLiteral;

enum {
    VIOLATION /* the atom whose bodies are the instances of the integrity constraints */
};

/* What some rule may need of an atom. An abducible that none needs true is false. */
enum {
    DEMAND_FALSE = 1,
    DEMAND_TRUE = 2
};

typedef struct {
    Term term;
    uint32_t predicate;
    uint32_t bodies; /* the place of the latest, or 0 */
    Literal literal; /* once it is translated */
    uint8_t demands;
    bool abducible;
    bool alone;    /* in its group, which therefore asks nothing */
    bool complete; /* it has all its bodies, whatever is assumable */
} GroundAtom;

typedef struct {
    uint32_t previous; /* of the same atom, or 0 */
    uint32_t count;
    GroundLiteral literals[];
} GroundBody;

typedef struct {
    VECTOR(GroundAtom) atoms;
    IndexVector bodies;
    IndexVector assumable;      /* the abducibles that may be needed, in the order in which they were first */
    IndexVector goals;          /* the instances of the query */
    VECTOR(IndexVector) groups; /* of atoms of which at most one may hold */
} GroundProgram;

static inline GroundBody *ground_body(const GroundProgram *program, uint32_t place) {
    return place ? (GroundBody *)(program->bodies.items + place) : NULL;
}

#define EACH_BODY(body, program, atom)                                                                       \
    for (GroundBody *body = ground_body(program, (program)->atoms.items[atom].bodies); body;                 \
         (body) = ground_body(program, (body)->previous))

#endif
