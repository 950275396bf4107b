/* A ground program: atoms, each with the bodies that derive it. It only grows, and lives in the run's job. */
#ifndef CIFF_GROUND_PROGRAM_H
#define CIFF_GROUND_PROGRAM_H

#include "program/code.h"
#include "sat/sat.h"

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
    bool abducible : 1;
    bool alone : 1;   /* in its group, which therefore asks nothing */
    bool picks : 1;   /* it says that each item of a walk has its step; an abducible without a predicate picks
                         one */
    bool counted : 1; /* it is an element, and has its share */
    bool complete : 1; /* it has all its bodies, whatever is assumable */
} GroundAtom;

typedef struct {
    uint32_t previous; /* of the same atom, or 0 */
    uint32_t count;
    GroundLiteral literals[];
} GroundBody;

typedef struct {
    uint32_t number; /* of an atom, or of a quantity */
    int64_t weight;  /* less than 2^31 either way */
} Share;

typedef VECTOR(Share) ShareVector;

/* An integer that depends on assumptions. In the grounder's machine it is the unknown of its number. */
typedef struct {
    Term definition;    /* a linear expression over quantities that have none; or NO_TERM, and then it is */
    int64_t base;       /* this, */
    ShareVector shares; /* plus the weights of the atoms that hold */
} Quantity;

/* In place of the predicate of an atom that says that some quantities, by their weights, come to at least a
 * bound. Its term is the number of its Threshold. */
#define THRESHOLD (UINT32_MAX - 1)

typedef struct {
    Term form; /* the same for the same shares */
    ShareVector shares;
    int64_t bound;
} Threshold;

typedef struct {
    VECTOR(GroundAtom) atoms;
    IndexVector bodies;
    IndexVector assumable;      /* the abducibles that may be needed, in the order in which they were first */
    IndexVector goals;          /* the instances of the query, which may hold quantities */
    VECTOR(IndexVector) groups; /* of atoms of which at most one may hold */
    VECTOR(Quantity) quantities;
    VECTOR(Threshold) thresholds;
    Map comparisons; /* their literals, by term and bound */
} GroundProgram;

static inline uint32_t ground_add_atom(Job *job, GroundProgram *program, GroundAtom atom) {
    VECTOR_PUSH(job, program->atoms, atom);
    return program->atoms.count - 1;
}

static inline void ground_add_body(Job *job, GroundProgram *program, uint32_t atom,
                                   const GroundLiteral *literals, uint32_t count) {
    VECTOR_PUSH(job, program->bodies, program->atoms.items[atom].bodies);
    program->atoms.items[atom].bodies = program->bodies.count - 1;
    VECTOR_PUSH(job, program->bodies, count);
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(job, program->bodies, literals[i]);
    }
}

/* Whether an abducible tells no two answers apart. */
static inline bool ground_is_guess(const Program *layer, const GroundAtom *atom) {
    return atom->predicate == NO_PREDICATE || program_predicate(layer, atom->predicate)->guess;
}

static inline GroundBody *ground_body(const GroundProgram *program, uint32_t place) {
    return place ? (GroundBody *)(program->bodies.items + place) : NULL;
}

#define EACH_BODY(body, program, atom)                                                                       \
    for (GroundBody *body = ground_body(program, (program)->atoms.items[atom].bodies); body;                 \
         (body) = ground_body(program, (body)->previous))

#endif
