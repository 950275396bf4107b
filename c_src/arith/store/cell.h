/* What the store speaks about. A *cell* is an integer variable: an unknown, or a total function of earlier
 * cells. A *form* is a list of cells with factors, most often a linear sum. Equal expressions share them.
 *
 * Cells and forms last for the run. Backtracking undoes only the roles of cells.
 */
#ifndef CIFF_ARITH_STORE_CELL_H
#define CIFF_ARITH_STORE_CELL_H

#include "arith/number/linear.h"
#include "base/map.h"

typedef struct Store Store;
typedef struct Frame Frame;
typedef struct Atom Atom;
typedef VECTOR(Atom *) AtomVector;

typedef uint32_t CellId;
typedef uint32_t View;    /* 2 * cell, plus 1 for its negation: a lower bound is an upper bound of that */
typedef uint32_t EventId; /* 0 for what needs no reason */

#define NO_CELL UINT32_MAX
#define NO_VIEW UINT32_MAX

/* It selects the form's propagator. */
typedef enum {
    SHAPE_CELL,       /* one cell, with the factor 1 */
    SHAPE_DIFFERENCE, /* the factors 1 and -1 */
    SHAPE_SUM,
    SHAPE_FUNCTION,  /* the last cell is an operation on the first two */
    SHAPE_DISTINCT,  /* the cells of all_different/1; its set is SET_ALL while it is posted, else empty */
    SHAPE_CUMULATIVE /* likewise TASK_PARTS cells for each task of cumulative/2, and then its limit */
} Shape;

typedef struct {
    Number factor;
    CellId cell;
} Part;

/* The fields before `atoms` belong to propagator.h, and that one to atom.h. */
typedef struct {
    Set set;            /* what the posted atoms, or a definition, leave for the sum */
    EventId event;      /* why */
    uint32_t idle_runs; /* of a slow propagator, since it last pruned */
    uint32_t rest;      /* the calls that it still sits out */
    bool queued;
    bool gaps_watched;
    AtomVector atoms; /* those of a single cell are among its watches instead */
    Shape shape;
    Operation operation;
    uint32_t count;
    Part parts[];
} Form;

typedef VECTOR(Form *) FormVector;

typedef enum {
    ROLE_LIVE, /* an assigned literal constrains it */
    ROLE_HARD, /* and by more than a domain and edges, so that labeling may have to choose its value */
    ROLE_COUNT
} Role;

typedef struct {
    Form *definition; /* NULL for an unknown; otherwise this cell is its last part */
    Form *alone;      /* the form of this cell by itself, once needed */
    Term unknown;     /* or NO_TERM */
    CellId guard;     /* a cell that is not zero exactly if this one's expression has a value, or NO_CELL */
    bool roles[ROLE_COUNT];
} Cell;

typedef struct {
    VECTOR(Cell) all;
    Map by_key; /* (leaf or key of a sum, 0), (operation, arguments): the cell plus 1 */
    Map forms_by_key;
    IndexVector roles[ROLE_COUNT]; /* the cells in each role, each after its arguments */
} Cells;

static inline View view_of(CellId cell, bool negated) {
    return 2 * cell + negated;
}
/* The cells that a cell is defined from are the first so many parts of its definition. */
static inline uint32_t cell_argument_count(const Cell *cell) {
    return cell->definition ? cell->definition->count - 1 : 0;
}

int cell_compare(const void *left, const void *right); /* for sorting */
CellId cell_find(const Store *store, Term leaf);       /* or NO_CELL */
CellId cell_of_expression(Store *store, Scratch *scratch, Term expression);
CellId cell_guard_of_sum(Store *store, Scratch *scratch, Sum sum); /* or NO_CELL */
Form *form_create(Store *store, Shape shape, uint32_t count);
Form *form_of_cell(Store *store, CellId cell);
Form *form_of_sum(Store *store, Scratch *scratch, Sum sum);
/* Also to the cells that it is defined from. */
void cell_give_role(Store *store, CellId cell, Role role);
void cells_undo(Store *store, const Frame *frame);

#endif
