/* An *atom* gives a literal the meaning "this form lies in this set". An assigned literal posts its atom, and
 * an atom that the store entails or refutes assigns its literal.
 *
 * Atoms and their watches last for the run. Backtracking shortens the list of posted atoms.
 */
#ifndef CIFF_ARITH_STORE_ATOM_H
#define CIFF_ARITH_STORE_ATOM_H

#include "arith/store/event.h"

struct Atom {
    Form *form;
    Set set;
    Literal literal;
    CellId guard; /* if there is one, the literal also says that this cell is not zero */
    Term source;  /* the constraint that the literal, or its negation, first stood for; or NO_TERM */
    bool source_negated;
    bool two_valued;
    bool queued;
    bool watched;
};

/* The literal's atom may be decided once this cut is no longer inside the cell's domain. An atom that is one
 * value has a single watch instead, at that value. */
typedef struct {
    Number cut;
    Literal literal;
    bool is_of_guard; /* then it matters even if the literal is assigned */
} CutWatch;

typedef VECTOR(CutWatch) CutWatches; /* ascending */

typedef struct {
    CutWatches cuts;
    CutWatches values;
} CellWatches;

/* The literal's atom may be decided once upper(this view) + upper(other) =< threshold. */
typedef struct {
    Number threshold;
    View other;
    Literal literal;
} PairWatch;

typedef struct {
    VECTOR(PairWatch) active;
    VECTOR(PairWatch) parked; /* those of other views, which wait here until this one has a bound */
} PairWatches;

typedef struct {
    AtomVector all;                   /* by the data of their literals */
    Map literals;                     /* (constraint, two_valued): the literal plus 1 */
    VECTOR(CellWatches) cell_watches; /* by cell */
    VECTOR(PairWatches) pair_watches; /* by view */
    AtomVector posted;                /* the assigned atoms, less entailed ones and the domains of unknowns */
    AtomVector queue;                 /* to be judged */
    AtomVector fresh;                 /* to be watched, and judged a first time */
    AtomVector late;                  /* decided at that time, so perhaps decided at lower levels too */
} Atoms;

/* atom.c makes literals. The first is arith_literal(), and the second is two-valued. */
Literal store_literal(Store *store, Scratch *scratch, Term constraint, bool two_valued);
Literal cell_literal(Store *store, CellId cell, Interval values);

/* reify.c keeps literals and atoms in step. */
uint32_t watches_first_cut(const CutWatches *watches, Number cut); /* that is not before the cut */
void atom_schedule(Store *store, Atom *atom);
void atoms_wake_hole(Store *store, CellId cell, Interval values, EventId event);
void atoms_wake_bound(Store *store, View view, Number old_upper);
bool atoms_judge_next(Store *store);
bool atoms_judge_fresh(Store *store);
/* Whether its literal is assigned, asks for something, and was not found by the store itself. */
bool atom_asks(const Store *store, const Atom *atom);
bool atom_post(Store *store, Atom *atom);
void atoms_undo(Store *store, const Frame *frame);

#endif
