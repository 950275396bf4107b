/* What the files of the integer store call in each other. A function that changes the store returns false
 * after a conflict. */
#ifndef CIFF_ARITH_STORE_H
#define CIFF_ARITH_STORE_H

#include "arith/state.h"

/* cell.c */
int cell_compare(const void *left, const void *right); /* for sorting */
CellId cell_find(const Arith *arith, Term leaf);       /* or NO_CELL */
CellId cell_of_expression(Arith *arith, Term expression);
CellId cell_guard_of_sum(Arith *arith, Sum sum);
Form *form_create(Arith *arith, Shape shape, uint32_t count);
void form_watch(Arith *arith, Form *form);
Form *form_of_cell(Arith *arith, CellId cell);
Form *form_of_sum(Arith *arith, Sum sum);
void cell_give_role(Arith *arith, CellId cell, Role role);

/* atom.c: two-valued literals for the store's own use. */
Literal cell_literal(Arith *arith, CellId cell, Interval values);
Literal difference_literal(Arith *arith, CellId left, CellId right, Number most); /* unknowns or constants */

/* explain.c */
EventId event_push(Arith *arith, Event event);
EventId event_note(Arith *arith, Reason reason);
EventId event_of_literal(Arith *arith, Literal literal, EventId also);
EventId event_of_pair(Arith *arith, EventId first, EventId second);
EventId event_of_bounds(Arith *arith, CellId cell);
EventId event_of_sum(Arith *arith, View first, View second, Number slack);
/* To make a list: note arith->lists.count, add events, and close it. */
void list_add(Arith *arith, EventId event);
void list_add_bounds(Arith *arith, CellId cell);
Reason list_close(const Arith *arith, uint32_t start, ReasonKind kind);
void store_start_visit(Arith *arith); /* makes arith->visit a number that no event or view has */
void event_explain(Arith *arith, EventId event, LiteralVector *because);
bool store_imply(Arith *arith, Literal literal, EventId event);

/* domain.c */
bool view_bound(Arith *arith, View view, Number upper, Reason reason);
/* Likewise, but it lets a bound be once that has crept for long. */
bool view_bound_warily(Arith *arith, View view, Number upper, Reason reason);
bool cell_remove(Arith *arith, CellId cell, Interval values, Reason reason);
bool cell_restrict(Arith *arith, CellId cell, Set set, EventId event);
uint32_t cell_first_hole(const Cell *cell, Number value); /* that does not end before the value */
uint32_t cell_first_mark(const Cell *cell, Number cut);   /* that is not before the cut */
void cell_wake_marks(Arith *arith, const Cell *cell, Interval cuts);
bool cell_has(const Arith *arith, CellId cell, Number value);
/* Whether none of the values is left. If so, adds the reasons to the open list. */
bool cell_lacks(Arith *arith, CellId id, Interval values);
Number cell_size(const Arith *arith, CellId id); /* holes count only between small bounds */
Set cell_domain(const Arith *arith, Scratch *scratch, CellId id);
void domains_undo(Arith *arith, const Frame *frame);

/* graph.c */
void heap_push(Job *job, Heap *heap, HeapEntry entry);
HeapEntry heap_pop(Heap *heap);
void graph_schedule(Arith *arith, View view);
bool graph_add_edge(Arith *arith, View source, Edge edge);
bool graph_follow_edges(Arith *arith);
/* Whether a short search finds a path of at most this weight, without the direct edges and without those for
 * which (source + 1, target) has a value in `dropped`. */
bool graph_has_detour(Arith *arith, View source, View target, Number weight, const Map *dropped);

/* form.c */
void form_schedule(Arith *arith, Form *form);
Interval form_range(const Arith *arith, const Form *form);
/* Adds to the open list the bounds behind one end of the range. */
void form_list_bounds(Arith *arith, const Form *form, bool high);
void form_change(Arith *arith, Form *form, Set set, EventId event); /* until backtracking */
bool form_restrict(Arith *arith, Form *form, Set set, EventId event);
/* Returns false for a huge power that only a guess, or a choice of labeling, asks for. */
bool function_value(Arith *arith, const Form *form, Number left, Number right, Number *value);
bool form_propagate(Arith *arith, Form *form);
bool form_pass_gaps(Arith *arith, const Form *form, CellId fixed, EventId why_fixed);
void forms_undo(Arith *arith, const Frame *frame);

/* judge.c */
void atom_schedule(Arith *arith, Atom *atom);
void atom_watch(Arith *arith, Atom *atom);
void triggers_pull(Arith *arith, View view); /* after its bound has moved */
bool atom_judge(Arith *arith, const Atom *atom);
/* Whether its literal is assigned, asks for something, and was not found by the store itself. */
bool atom_asks(const Arith *arith, const Atom *atom);
bool atom_post(Arith *arith, Atom *atom);

/* distinct.c */
bool distinct_pass_value(Arith *arith, const Form *form, CellId fixed, EventId why_fixed);
bool distinct_post(Arith *arith, Form *form, EventId event);
bool distinct_propagate(Arith *arith, const Form *form);

#endif
