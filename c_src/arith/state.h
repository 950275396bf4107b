/* The state of the integer store.
 *
 * A *cell* is an integer variable: an unknown, or a total function of earlier cells. A *form* is a linear
 * sum of cells. An *atom* gives a literal the meaning "this form lies in this set". Cells, forms and atoms
 * last for the run.
 *
 * Domains change without literals. Each change above level 0 is an *event* that names the events and literals
 * behind it, and explain.c follows these when sat/ asks for a reason. Backtracking undoes events, the sets of
 * forms, edges and the lists of posted atoms and live cells.
 *
 * Propagation may stop short of a fixpoint: only arith_label() vouches for a solution, by evaluating it.
 */
#ifndef CIFF_ARITH_STATE_H
#define CIFF_ARITH_STATE_H

#include "arith/arith.h"
#include "arith/number/linear.h"
#include "base/map.h"

typedef uint32_t CellId;
typedef uint32_t View;    /* 2 * cell, plus 1 for its negation: a lower bound is an upper bound of that */
typedef uint32_t EventId; /* 0 for what needs no reason */

#define NO_CELL UINT32_MAX
#define NO_VIEW UINT32_MAX

typedef enum {
    REASON_LITERAL, /* the literal `first` and the event `second` */
    REASON_PAIR,    /* two events */
    REASON_EDGE,    /* the bound `first`, moved by a constant that rests on `second` */
    REASON_SUM,     /* two bounds, which together may be weakened by the event's value */
    REASON_LIST,    /* the `second` events in arith->lists from `first` */
    REASON_OTHERS   /* likewise, less the opposite bound of the event's own cell */
} ReasonKind;

typedef struct {
    ReasonKind kind;
    uint32_t first;
    uint32_t second;
} Reason;

/* A new upper bound of a view, or with NO_VIEW a mere *note* of a reason. */
typedef struct {
    Number value;
    Number old_value;
    View view;
    EventId previous; /* of the view */
    Reason reason;
    uint32_t visit;  /* the last explanation that took it in, */
    Number weakened; /* and by how much that weakened it */
} Event;

typedef struct {
    Interval values;
    EventId event;
} Hole;

typedef enum {
    SHAPE_CELL,       /* one cell, with the factor 1 */
    SHAPE_DIFFERENCE, /* the factors 1 and -1 */
    SHAPE_SUM,
    SHAPE_FUNCTION, /* the last cell is an operation on the first two */
    SHAPE_DISTINCT  /* the cells of all_different/1; its set is SET_ALL while it is posted, else empty */
} Shape;

typedef struct {
    Number factor;
    CellId cell;
} Part;

typedef struct Atom Atom;
typedef VECTOR(Atom *) AtomVector;

typedef struct {
    Set set;       /* what the posted atoms, or a definition, leave for the sum */
    EventId event; /* why */
    Shape shape;
    Operation operation;
    bool queued;
    bool gaps_watched;
    AtomVector atoms; /* those of a single cell are among its marks instead */
    uint32_t count;
    Part parts[];
} Form;

typedef VECTOR(Form *) FormVector;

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
    uint32_t abandoned; /* the labeling step that gave it up */
};

/* The literal's atom may be decided once this cut is no longer inside the cell's domain. */
typedef struct {
    Number cut;
    Literal literal;
    bool is_of_guard; /* then it matters even if the literal is assigned */
} Mark;

typedef enum {
    ROLE_LIVE, /* an assigned literal constrains it */
    ROLE_HARD, /* and by more than a domain and edges, so that labeling may have to choose its value */
    ROLE_COUNT
} Role;

typedef struct {
    Form *definition;   /* NULL for an unknown; otherwise this cell is its last part */
    Form *alone;        /* the form of this cell by itself, once needed */
    CellId guard;       /* a cell that is not zero exactly if this one's expression has a value, or NO_CELL */
    Term unknown;       /* or NO_TERM */
    VECTOR(Hole) holes; /* disjoint and ascending; no bound lies in one */
    VECTOR(Mark) marks; /* ascending */
    FormVector forms;   /* the sums, functions and all_different that hold it */
    FormVector gapped;  /* the differences that hold it and now have gaps */
    bool roles[ROLE_COUNT];
    bool chosen;       /* labeling has tried a value for it */
    uint32_t failures; /* how often its domain has been wiped out */
    Number candidate;
    bool is_vague; /* the candidate is missing, for a power too large to try */
    Number witness;
    uint32_t witness_round;
} Cell;

/* upper(target) =< upper(source) + weight */
typedef struct {
    Number weight;
    View target;
    EventId event;
} Edge;

/* The atom of the literal may be decided once upper(this view) + upper(other) =< threshold. */
typedef struct {
    Number threshold;
    View other;
    Literal literal;
} Trigger;

typedef struct {
    Number upper;
    EventId event;
    bool changed;     /* its watchers are still to be told */
    bool has_news;    /* its edges are still to be followed */
    Number seen;      /* while `changed`: the bound that its watchers last saw */
    Number potential; /* a solution of all edges; opposite views have opposite potentials */
    VECTOR(Edge) edges;
    VECTOR(Trigger) triggers;
    VECTOR(Trigger) parked; /* those of other views, which wait here until this one has a bound */
    uint32_t round;         /* the last propagation in which a sum or function moved the bound, */
    uint32_t updates;       /* and how often */
    uint32_t visit;         /* these four belong to a search of the graph */
    View parent;
    EventId parent_event;
    Number distance;
} Side;

typedef struct {
    Number key;
    View view;
} HeapEntry;

typedef VECTOR(HeapEntry) Heap;

typedef struct {
    Form *form;
    Set set;
    EventId event;
    bool gaps_watched;
} FormChange;

typedef struct {
    CellId cell;
    Number low;
} HoleChange;

/* The lengths of the stacks when a level began. */
typedef struct {
    uint32_t head;
    uint32_t events;
    uint32_t lists;
    uint32_t hole_changes;
    uint32_t form_changes;
    uint32_t sets;
    uint32_t edge_sources;
    uint32_t posted;
    uint32_t roles[ROLE_COUNT];
    uint32_t late;
} Frame;

typedef struct {
    CellId cell;
    Number value;
} Assignment;

/* A round of labeling ends with each verdict. */
typedef struct {
    LabelingMode mode;
    uint32_t round;
    uint32_t solved_round;
    uint32_t step;         /* counts the calls of arith_label() */
    uint32_t scan;         /* where the last violated atom was among the posted ones */
    uint32_t first_level;  /* the level that the first choice opened, or 0 */
    uint32_t choice_level; /* the level that the last choice opened, or 0 */
    uint32_t box_level;    /* the level of a choice that made an unbounded search finite, or 0 */
    uint64_t choice_steps; /* the job's, at the last choice */
    uint64_t failures;
    uint64_t restart_after;   /* failures; 0 before the first restart */
    uint64_t effort;          /* steps spent on non-linear constraints over unbounded ranges */
    uint64_t retry_after;     /* the failures after which isl is asked again, having used up its budget */
    uint64_t probe_after;     /* likewise for a component that search could settle by itself */
    uint32_t probes;          /* since `probe_after` was raised */
    IndexVector batch;        /* cells to be chosen next without a new look at the store, the best last */
    VECTOR(Assignment) guide; /* a solution from isl, still to be chosen */
} Labeling;

struct Arith {
    Job *job;
    Sat *sat;
    TermStore *terms;

    VECTOR(Cell) cells;
    VECTOR(Side) sides; /* by view */
    AtomVector atoms;   /* by the data of their literals */
    Map literals;       /* (constraint, two_valued): the literal plus 1 */
    Map cells_by_key;   /* (leaf or key of a sum, 0), (operation, arguments): the cell plus 1 */
    Map forms_by_key;
    Map powers; /* the huge ones that have been computed */
    Scratch scratch;

    VECTOR(Frame) frames;
    uint32_t head; /* how much of the trail has been read */
    VECTOR(Event) events;
    IndexVector lists;
    VECTOR(HoleChange) hole_changes;
    VECTOR(FormChange) form_changes;
    Scratch sets;
    IndexVector edge_sources;
    AtomVector posted;             /* the assigned atoms, less entailed ones and the domains of unknowns */
    IndexVector roles[ROLE_COUNT]; /* the cells in each role, each after its arguments */
    AtomVector late;               /* decided at their first check, so perhaps decided at lower levels too */

    AtomVector fresh;
    uint32_t cells_started;
    uint32_t round;
    Heap sources; /* views whose edges are to be followed */
    IndexVector changed;
    AtomVector doubtful;
    FormVector queue;
    uint32_t queue_head;
    FormVector slow_queue;

    uint32_t visit;
    IndexVector stack;
    IndexVector reached;
    Heap frontier;
    Labeling labeling;
};

static inline View view_of(CellId cell, bool negated) {
    return 2 * cell + negated;
}
static inline Cell *cell_at(const Arith *arith, CellId cell) {
    return &arith->cells.items[cell];
}
static inline Side *side_at(const Arith *arith, View view) {
    return &arith->sides.items[view];
}
static inline Interval cell_bounds(const Arith *arith, CellId cell) {
    return (Interval){-side_at(arith, view_of(cell, true))->upper,
                      side_at(arith, view_of(cell, false))->upper};
}
static inline bool cell_is_fixed(const Arith *arith, CellId cell) {
    return interval_is_point(cell_bounds(arith, cell));
}
static inline Atom *atom_of(const Arith *arith, Literal literal) {
    return arith->atoms.items[sat_state(arith->sat, literal)->data];
}
/* These two are for an assigned atom. */
static inline Literal atom_assigned_literal(const Arith *arith, const Atom *atom) {
    return sat_is_true(arith->sat, atom->literal) ? atom->literal : literal_not(atom->literal);
}
static inline Set atom_assigned_set(const Arith *arith, const Atom *atom) {
    return sat_is_true(arith->sat, atom->literal) ? atom->set : set_complement(atom->set);
}
static inline bool atom_is_domain(const Arith *arith, const Atom *atom) {
    return atom->form->shape == SHAPE_CELL && atom->guard == NO_CELL &&
           !cell_at(arith, atom->form->parts[0].cell)->definition;
}
/* The cells that a cell is defined from are the first so many parts of its definition. */
static inline uint32_t cell_argument_count(const Cell *cell) {
    return cell->definition ? cell->definition->count - 1 : 0;
}

#endif
