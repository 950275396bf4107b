/* The literals of constraints. Constraints with one normal form share an atom, and so do a two-valued
 * constraint and its negation. */
#include "arith/store.h"

#include <string.h>

enum {
    SHORT_HEIGHT = 2
};

static bool means_same(const Atom *atom, const Atom *wanted) {
    return atom->form == wanted->form && atom->guard == wanted->guard &&
           atom->two_valued == wanted->two_valued && set_equals(atom->set, wanted->set);
}

static const Atom *find_atom(const Arith *arith, const Atom *wanted) {
    if (wanted->form->shape != SHAPE_CELL) {
        VECTOR_EACH (atom, wanted->form->atoms) {
            if (means_same(*atom, wanted)) {
                return *atom;
            }
        }
        return NULL;
    }
    const Cell *cell = cell_at(arith, wanted->form->parts[0].cell);
    const Number cut = wanted->set.cuts[0];
    for (uint32_t i = cell_first_mark(cell, cut); i < cell->marks.count && cell->marks.items[i].cut == cut;
         i++) {
        const Atom *atom = atom_of(arith, cell->marks.items[i].literal);
        if (means_same(atom, wanted)) {
            return atom;
        }
    }
    return NULL;
}

static void add_mark(Arith *arith, CellId id, Mark mark) {
    Cell *cell = cell_at(arith, id);
    const uint32_t at = cell_first_mark(cell, number_add(arith->terms, mark.cut, 1));
    VECTOR_RESERVE(arith->job, cell->marks, (size_t)cell->marks.count + 1);
    memmove(cell->marks.items + at + 1, cell->marks.items + at, (cell->marks.count++ - at) * sizeof mark);
    cell->marks.items[at] = mark;
    job_step(arith->job, 1 + (cell->marks.count - at) / 64);
}

static const Atom *add_atom(Arith *arith, const Atom *wanted) {
    Atom *atom = job_duplicate(arith->job, wanted, sizeof *atom);
    atom->set.cuts = job_duplicate(arith->job, atom->set.cuts, atom->set.count * sizeof(Number));
    atom->literal = sat_new_literal(arith->sat, OWNER_ARITHMETIC, arith->atoms.count);
    VECTOR_PUSH(arith->job, arith->atoms, atom);
    VECTOR_PUSH(arith->job, arith->fresh, atom);
    if (atom->form->shape != SHAPE_CELL) {
        VECTOR_PUSH(arith->job, atom->form->atoms, atom);
    }
    for (uint32_t i = 0; atom->form->shape == SHAPE_CELL && i < atom->set.count; i++) {
        add_mark(arith, atom->form->parts[0].cell, (Mark){atom->set.cuts[i], atom->literal, false});
    }
    if (atom->guard != NO_CELL) {
        add_mark(arith, atom->guard, (Mark){0, atom->literal, true});
        add_mark(arith, atom->guard, (Mark){1, atom->literal, true});
    }
    return atom;
}

/* The set has a cut. */
static Literal literal_for(Arith *arith, Atom wanted) {
    if (wanted.two_valued && wanted.guard == NO_CELL && wanted.set.starts_inside) {
        wanted.set = set_complement(wanted.set);
        wanted.source_negated = true;
    }
    const Atom *atom = find_atom(arith, &wanted);
    atom = atom ? atom : add_atom(arith, &wanted);
    return wanted.source_negated ? literal_not(atom->literal) : atom->literal;
}

Literal cell_literal(Arith *arith, CellId cell, Interval values) {
    Number cuts[2];
    const Set set = set_in_place(arith->terms, values, cuts);
    return literal_for(
        arith, (Atom){.form = form_of_cell(arith, cell), .set = set, .guard = NO_CELL, .two_valued = true});
}

static Term cell_term(const Arith *arith, CellId cell) {
    const Term unknown = cell_at(arith, cell)->unknown;
    return unknown != NO_TERM ? unknown : number_term(arith->terms, cell_bounds(arith, cell).low);
}

Literal difference_literal(Arith *arith, CellId left, CellId right, Number most) {
    TermStore *terms = arith->terms;
    const Term difference =
        term_binary(terms, KEYWORD_MINUS, cell_term(arith, left), cell_term(arith, right));
    return arith_literal(arith, term_binary(terms, KEYWORD_LE, difference, number_term(terms, most)), true);
}

static Literal comparison_literal(Arith *arith, Term constraint, bool two_valued) {
    Sum sum;
    Set set;
    if (!constraint_parse(&arith->scratch, constraint, &sum, &set)) {
        return LITERAL_FALSE;
    }
    const CellId guard = cell_guard_of_sum(arith, sum);
    const Condition condition = condition_of(&arith->scratch, sum, set);
    if (condition.set.count == 0 && (guard == NO_CELL || set_is_empty(condition.set))) {
        return set_is_all(condition.set) ? LITERAL_TRUE : LITERAL_FALSE;
    }
    const bool only_guard = set_is_all(condition.set);
    return literal_for(
        arith, (Atom){.form = only_guard ? form_of_cell(arith, guard) : form_of_sum(arith, condition.sum),
                      .set = only_guard ? set_without_zero() : condition.set,
                      .guard = guard,
                      .source = constraint,
                      .two_valued = two_valued});
}

static Literal distinct_literal(Arith *arith, Term constraint) {
    TermVector items = {0};
    Map seen = {0};
    bool repeats = false;
    term_list_items(arith->terms, term_argument(constraint, 0), &items);
    VECTOR_EACH (item, items) {
        repeats = !map_insert(arith->job, &seen, *item, 0) || repeats;
    }
    map_release(arith->job, &seen);
    Literal literal = repeats ? LITERAL_FALSE : LITERAL_TRUE;
    if (!repeats && items.count > 1 && !term_is_ground(constraint)) {
        Form *form = form_create(arith, SHAPE_DISTINCT, items.count);
        form->set = SET_EMPTY;
        for (uint32_t i = 0; i < items.count; i++) {
            form->parts[i] = (Part){1, cell_of_expression(arith, items.items[i])};
        }
        form_watch(arith, form);
        literal = add_atom(arith, &(Atom){.form = form, .guard = NO_CELL, .source = constraint})->literal;
    }
    VECTOR_RELEASE(arith->job, items);
    return literal;
}

static Literal new_literal(Arith *arith, Term constraint, bool two_valued) {
    const uint32_t blocks = arith->scratch.blocks.count;
    const Literal literal = term_keyword(constraint) == KEYWORD_ALL_DIFFERENT
                                ? distinct_literal(arith, constraint)
                                : comparison_literal(arith, constraint, two_valued);
    scratch_rewind(&arith->scratch, blocks);
    return literal;
}

Literal arith_literal(Arith *arith, Term constraint, bool two_valued) {
    const Keyword name = term_keyword(constraint);
    /* A short comparison is found by its normal form about as fast as by its term. */
    if (name != KEYWORD_ALL_DIFFERENT && name != KEYWORD_IN && term_height(constraint) <= SHORT_HEIGHT) {
        return new_literal(arith, constraint, two_valued);
    }
    MapValue *known =
        map_at(arith->job, &arith->literals, constraint, two_valued && name != KEYWORD_ALL_DIFFERENT);
    if (known->number == 0) {
        known->number = new_literal(arith, constraint, two_valued) + UINT64_C(1);
    }
    return (Literal)(known->number - 1);
}
