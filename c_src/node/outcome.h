/* What a run gives its caller. */
#ifndef CIFF_NODE_OUTCOME_H
#define CIFF_NODE_OUTCOME_H

#include "node/options.h"
#include "program/program.h"

/* All terms are closed; their unknowns are the answer's variables. */
typedef struct {
    TermVector bindings;     /* the value of each variable of the query */
    TermVector abducibles;   /* in the order of their assumption */
    TermVector inequalities; /* A \== B, or forall(Unknowns, A \== B) */
    TermVector constraints;  /* goals of library(clpfd) */
    TermVector labels;       /* Unknown = Integer */
    TermVector values;       /* a number for each of the objectives */
    /* With options.proof, a tree in which a parent comes before its children. Each item is
     *   step(Number, Parent, What, Statement, Values, Facts)
     * Steps are numbered from 0, which is the query; its Parent is -1. What is one of
     *   query
     *   goal(G)        proved by the clause Statement
     *   not(G)         refuted
     *   constraint     an instance of the integrity constraint Statement whose body holds. Its parent is the
     *                  last assumption that it matched, or the query
     *   clause(G)      an instance of the clause Statement for G, met while refuting or matching G, that
     *                  calls for its children
     *   assumed(A)
     *   again(Number)  a goal or assumption that has its own step elsewhere
     * Statement is a statement's number, or -1. Values lists `Number = Value` for the variables of the
     * statement that have a value. Facts lists `Atom - Statement` for the atoms of its body that needed no
     * assumption (Statement is the fact or the clause that gave it, or -1), and `Atom - -1` for the
     * assumptions that it matched. Helper predicates of the compiler never appear. */
    TermVector proof;
} Answer;

/* Why a branch could not be decided. */
typedef struct {
    /* A cause of cause_text/2 in prolog/ciff/messages/search.pl, or universal_variable. */
    const char *cause;
    uint32_t statement; /* or NO_STATEMENT */
    uint32_t variable;  /* its number in the statement, or UINT32_MAX */
    Term goal;          /* may hold variables and unknowns; or NO_TERM */
} Undecided;

/* Where the search for the best stands. A value that is not known is NaN. */
typedef struct {
    ObjectiveKind objective; /* the one at hand */
    double best;
    double bound;
} Standing;

#endif
