/* The literals of constraints. Constraints with one normal form share an atom, and so do a two-valued
 * constraint and its negation. */
#include "arith/store/store.h"

#include "arith/store/tuning.h"

#include <string.h>

static bool means_same(const Atom *atom, const Atom *wanted) {
    return atom->form == wanted->form && atom->guard == wanted->guard &&
           atom->two_valued == wanted->two_valued && set_equals(atom->set, wanted->set);
}

static bool is_value(const Store *store, const Atom *atom) {
    return atom->form->shape == SHAPE_CELL && atom->guard == NO_CELL && set_is_point(store->terms, atom->set);
}

/* Where an atom on a single cell is filed. */
static CutWatches *watches_of(const Store *store, const Atom *atom) {
    CellWatches *watches = &store->atoms.cell_watches.items[atom->form->parts[0].cell];
    return is_value(store, atom) ? &watches->values : &watches->cuts;
}

static const Atom *find_atom(const Store *store, const Atom *wanted) {
    if (wanted->form->shape != SHAPE_CELL) {
        VECTOR_EACH (atom, wanted->form->atoms) {
            if (means_same(*atom, wanted)) {
                return *atom;
            }
        }
        return NULL;
    }
    const CutWatches *watches = watches_of(store, wanted);
    const Number cut = wanted->set.cuts[0];
    for (uint32_t i = watches_first_cut(watches, cut); i < watches->count && watches->items[i].cut == cut;
         i++) {
        const Atom *atom = atom_of(store, watches->items[i].literal);
        if (means_same(atom, wanted)) {
            return atom;
        }
    }
    return NULL;
}

static void add_watch(Store *store, CutWatches *watches, CutWatch watch) {
    const uint32_t at = watches_first_cut(watches, number_add(store->terms, watch.cut, 1));
    VECTOR_RESERVE(store->job, *watches, (size_t)watches->count + 1);
    memmove(watches->items + at + 1, watches->items + at, (watches->count++ - at) * sizeof watch);
    watches->items[at] = watch;
    job_step(store->job, 1 + (watches->count - at) / 64);
}

static const Atom *add_atom(Store *store, const Atom *wanted) {
    Atom *atom = job_duplicate(store->job, wanted, sizeof *atom);
    atom->set.cuts = job_duplicate(store->job, atom->set.cuts, atom->set.count * sizeof(Number));
    atom->literal = sat_new_literal(store->sat, OWNER_ARITHMETIC, store->atoms.all.count);
    VECTOR_PUSH(store->job, store->atoms.all, atom);
    VECTOR_PUSH(store->job, store->atoms.fresh, atom);
    if (atom->form->shape != SHAPE_CELL) {
        VECTOR_PUSH(store->job, atom->form->atoms, atom);
    }
    for (uint32_t i = 0; atom->form->shape == SHAPE_CELL && i < atom->set.count - is_value(store, atom);
         i++) {
        add_watch(store, watches_of(store, atom), (CutWatch){atom->set.cuts[i], atom->literal, false});
    }
    if (atom->guard != NO_CELL) {
        add_watch(store, &store->atoms.cell_watches.items[atom->guard].cuts,
                  (CutWatch){0, atom->literal, true});
        add_watch(store, &store->atoms.cell_watches.items[atom->guard].cuts,
                  (CutWatch){1, atom->literal, true});
    }
    return atom;
}

/* The set has a cut. */
static Literal literal_for(Store *store, Atom wanted) {
    if (wanted.two_valued && wanted.guard == NO_CELL && wanted.set.starts_inside) {
        wanted.set = set_complement(wanted.set);
        wanted.source_negated = true;
    }
    const Atom *atom = find_atom(store, &wanted);
    atom = atom ? atom : add_atom(store, &wanted);
    return wanted.source_negated ? literal_not(atom->literal) : atom->literal;
}

Literal cell_literal(Store *store, CellId cell, Interval values) {
    Number cuts[2];
    const Set set = set_in_place(store->terms, values, cuts);
    return literal_for(
        store, (Atom){.form = form_of_cell(store, cell), .set = set, .guard = NO_CELL, .two_valued = true});
}

static Literal comparison_literal(Store *store, Scratch *scratch, Term constraint, bool two_valued) {
    Sum sum;
    Set set;
    if (!constraint_parse(scratch, constraint, &sum, &set)) {
        return LITERAL_FALSE;
    }
    const CellId guard = cell_guard_of_sum(store, scratch, sum);
    const Condition condition = condition_of(scratch, sum, set);
    if (condition.set.count == 0 && (guard == NO_CELL || set_is_empty(condition.set))) {
        return set_is_all(condition.set) ? LITERAL_TRUE : LITERAL_FALSE;
    }
    const bool only_guard = set_is_all(condition.set);
    return literal_for(store, (Atom){.form = only_guard ? form_of_cell(store, guard)
                                                        : form_of_sum(store, scratch, condition.sum),
                                     .set = only_guard ? set_without_zero() : condition.set,
                                     .guard = guard,
                                     .source = constraint,
                                     .two_valued = two_valued});
}

static Literal distinct_literal(Store *store, Scratch *scratch, Term constraint) {
    TermVector items = {0};
    Map seen = {0};
    bool repeats = false;
    term_list_items(store->terms, term_argument(constraint, 0), &items);
    VECTOR_EACH (item, items) {
        repeats = !map_insert(store->job, &seen, *item, 0) || repeats;
    }
    map_release(store->job, &seen);
    Literal literal = repeats ? LITERAL_FALSE : LITERAL_TRUE;
    if (!repeats && items.count > 1 && !term_is_ground(constraint)) {
        Form *form = form_create(store, SHAPE_DISTINCT, items.count);
        form->set = SET_EMPTY;
        for (uint32_t i = 0; i < items.count; i++) {
            form->parts[i] = (Part){1, cell_of_expression(store, scratch, items.items[i])};
        }
        form_subscribe(store, form);
        literal = add_atom(store, &(Atom){.form = form, .guard = NO_CELL, .source = constraint})->literal;
    }
    VECTOR_RELEASE(store->job, items);
    return literal;
}

static Literal cumulative_literal(Store *store, Scratch *scratch, Term constraint) {
    VECTOR_LOCAL(store->job, TermVector, operands);
    cumulative_operands(store->terms, constraint, &operands);
    Form *form = form_create(store, SHAPE_CUMULATIVE, operands.count);
    form->set = SET_EMPTY;
    for (uint32_t i = 0; i < operands.count; i++) {
        form->parts[i] = (Part){1, cell_of_expression(store, scratch, operands.items[i])};
    }
    form_subscribe(store, form);
    return add_atom(store, &(Atom){.form = form, .guard = NO_CELL, .source = constraint})->literal;
}

static Literal new_literal(Store *store, Scratch *scratch, Term constraint, bool two_valued) {
    const uint32_t blocks = scratch->blocks.count;
    const Literal literal = term_keyword(constraint) == KEYWORD_ALL_DIFFERENT
                                ? distinct_literal(store, scratch, constraint)
                            : term_keyword(constraint) == KEYWORD_CUMULATIVE
                                ? cumulative_literal(store, scratch, constraint)
                                : comparison_literal(store, scratch, constraint, two_valued);
    scratch_rewind(scratch, blocks);
    return literal;
}

Literal store_literal(Store *store, Scratch *scratch, Term constraint, bool two_valued) {
    const Keyword name = term_keyword(constraint);
    /* A short comparison is found by its normal form about as fast as by its term. */
    if (!is_global(constraint) && name != KEYWORD_IN && term_height(constraint) <= SHORT_HEIGHT) {
        return new_literal(store, scratch, constraint, two_valued);
    }
    MapValue *known =
        map_at(store->job, &store->atoms.literals, constraint, two_valued && !is_global(constraint));
    if (known->number == 0) {
        known->number = new_literal(store, scratch, constraint, two_valued) + UINT64_C(1);
    }
    return (Literal)(known->number - 1);
}
