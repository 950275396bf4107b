/* Quantifier elimination. A stack of conjunctions, read as a disjunction, is worked off by these rules:
 *  1. split a negation that has several ways to hold;
 *  2. eliminate variables by substitution and pairing;
 *  3. hand what is piecewise linear to isl;
 *  4. try each value of a variable with a small range;
 *  5. without unknowns, one solution settles it: try the values near zero.
 */
#include "arith/exact/problem.h"
#include "arith/exact/projection.h"
#include "arith/number/box.h"
#include "arith/symbolic.h"
#include "arith/tuning.h"

typedef struct {
    TermStore *terms;
    Scratch scratch;
    TermVector pending; /* lists */
    TermVector *disjuncts;
    Map seen;
    Number values_left;
    bool is_valid; /* a disjunct is empty */
} Elimination;

typedef struct {
    Problem problem;
    Scratch *scratch;
    Map columns;     /* of a leaf, plus 1 */
    TermVector open; /* compound leaves with variables, still to be defined */
} Translation;

typedef struct {
    Map places; /* of the variables */
    uint32_t number;
} Guess;

static void push_with(Elimination *work, Term rest, Term item) {
    const Term list = term_binary(work->terms, KEYWORD_CONS, item, rest);
    VECTOR_PUSH(work->terms->job, work->pending, list);
}

/* Appends `A NAME B` for each pair of the list. */
static void compare_pairs(TermStore *terms, Term list, Keyword name, TermVector *pairs) {
    for (; term_is(list, KEYWORD_CONS, 2); list = term_argument(list, 1)) {
        for (Term rest = term_argument(list, 1); term_is(rest, KEYWORD_CONS, 2);
             rest = term_argument(rest, 1)) {
            VECTOR_PUSH(terms->job, *pairs,
                        term_binary(terms, name, term_argument(list, 0), term_argument(rest, 0)));
            job_step(terms->job, 1);
        }
    }
}

/* Stacks `rest` with each way for an opaque goal to hold. */
static void split_opaque(Elimination *work, Term rest, Term goal) {
    TermStore *terms = work->terms;
    const bool negated = term_keyword(goal) == KEYWORD_COMPLEMENT;
    const Term inner = negated ? term_argument(goal, 0) : goal;
    TermVector parts = {0};
    if (term_keyword(inner) == KEYWORD_ALL_DIFFERENT) {
        compare_pairs(terms, term_argument(inner, 0), KEYWORD_NE, &parts);
    } else {
        constraint_conditions(terms, inner, &parts);
        VECTOR_PUSH(terms->job, parts, inner);
    }
    VECTOR_EACH (part, parts) {
        if (negated) {
            push_with(work, rest, constraint_opposite(&work->scratch, *part));
        } else {
            rest = term_binary(terms, KEYWORD_CONS, *part, rest);
        }
    }
    if (!negated) {
        VECTOR_PUSH(terms->job, work->pending, rest);
    }
    VECTOR_RELEASE(terms->job, parts);
}

static uint32_t column_of(Translation *translation, Term leaf) {
    Job *job = translation->problem.terms->job;
    MapValue *column = map_at(job, &translation->columns, leaf, 0);
    if (column->number == 0) {
        column->number =
            problem_column(&translation->problem, term_is_closed(leaf) ? leaf : NO_TERM) + UINT64_C(1);
        if (term_is_compound(leaf) && !term_is_closed(leaf)) {
            VECTOR_PUSH(job, translation->open, leaf);
        }
    }
    return (uint32_t)column->number - 1;
}

/* Requires that the sum's leaves, and the extra entry, add up to a member of the set. */
static void require(Translation *translation, Sum sum, const Entry *extra, Set set) {
    Entry *entries = scratch_allocate(translation->scratch, (sum.count + (size_t)1) * sizeof *entries);
    for (uint32_t i = 0; i < sum.count; i++) {
        entries[i] = (Entry){column_of(translation, sum.items[i].leaf), sum.items[i].factor};
    }
    if (extra) {
        entries[sum.count] = *extra;
    }
    problem_require(&translation->problem, entries, sum.count + (extra != NULL), set);
}

/* The expression has a value: the projection has seen to that. */
static Operand operand_of(Translation *translation, Term expression) {
    Sum sum;
    sum_parse(translation->scratch, expression, NO_TERM, &sum);
    const Entry own = {problem_column(&translation->problem, NO_TERM), -1};
    require(translation, sum, &own,
            set_of_interval(translation->scratch, (Interval){-sum.constant, -sum.constant}));
    return (Operand){own.column, sum.count == 0, sum.constant};
}

/* Returns false if a constraint is not piecewise linear in its variables. */
static bool translate(Translation *translation, const TermVector *constraints) {
    VECTOR_EACH (constraint, *constraints) {
        Sum sum;
        Set set;
        constraint_parse(translation->scratch, *constraint, &sum, &set);
        require(translation, sum, NULL, set_preimage(translation->scratch, set, 1, sum.constant));
    }
    while (translation->open.count > 0) {
        const Term leaf = VECTOR_POP(translation->open);
        const Operand left = operand_of(translation, term_argument(leaf, 0));
        const Operand right = term_arity(leaf) == 2 ? operand_of(translation, term_argument(leaf, 1)) : left;
        if (!operation_is_piecewise(operation_of(leaf), left, right)) {
            return false;
        }
        problem_define(&translation->problem, operation_of(leaf), left, right, column_of(translation, leaf));
    }
    return true;
}

static Term prepend(TermStore *terms, const TermVector *items, Term rest) {
    for (uint32_t i = items->count; i-- > 0;) {
        rest = term_binary(terms, KEYWORD_CONS, items->items[i], rest);
    }
    return rest;
}

static bool project_piecewise(Elimination *work, const TermVector *open, const TermVector *closed) {
    Job *job = work->terms->job;
    Translation translation = {.problem = {.terms = work->terms}, .scratch = &work->scratch};
    const bool is_linear = translate(&translation, open);
    if (is_linear) {
        const uint32_t first = work->pending.count;
        problem_project(&translation.problem, &work->pending);
        for (uint32_t i = first; i < work->pending.count; i++) {
            work->pending.items[i] = prepend(work->terms, closed, work->pending.items[i]);
        }
    }
    problem_release(&translation.problem);
    map_release(job, &translation.columns);
    VECTOR_RELEASE(job, translation.open);
    return is_linear;
}

/* Stacks the whole conjunction for each value of the variable with the smallest range. */
static bool enumerate(Elimination *work, const Projection *projection, Term whole) {
    TermStore *terms = work->terms;
    TermVector items = {0};
    term_list_items(terms, whole, &items);
    Term best = NO_TERM;
    Number first = 0;
    Number fewest = work->values_left;
    VECTOR_EACH (leaf, projection->leaves) {
        Term low = NO_TERM;
        Term high = NO_TERM;
        if (term_is_variable(leaf->leaf) && !leaf->eliminated &&
            arith_range(terms, &items, leaf->leaf, &low, &high)) {
            const Number width =
                number_subtract(terms, number_of_term(terms, high), number_of_term(terms, low));
            if (width < fewest) {
                best = leaf->leaf;
                first = number_of_term(terms, low);
                fewest = width < 0 ? 0 : width + 1;
            }
        }
    }
    for (Number i = fewest; best != NO_TERM && i-- > 0; work->values_left--) {
        const Term instance =
            expression_replace(terms, whole, best, number_term(terms, number_add(terms, first, i)));
        VECTOR_PUSH(terms->job, work->pending, instance);
    }
    VECTOR_RELEASE(terms->job, items);
    return best != NO_TERM;
}

/* The digits of the guess's number give the variables, in turn, their bits; 0, -1, 1, -2 ... come in order.
 */
static Term guess_value(void *context, Term leaf) {
    const Guess *guess = context;
    const uint64_t place = map_get(&guess->places, leaf, 0).number;
    Number code = 0;
    for (uint64_t bit = place, weight = 1; bit < 32; bit += guess->places.count, weight *= 2) {
        code += (Number)((guess->number >> bit & 1U) * weight);
    }
    return term_small(code % 2 ? -(code + 1) / 2 : code / 2);
}

/* False also where a power is too large to be worth computing. */
static bool holds_cheaply(TermStore *terms, Term constraint) {
    Box box = {.terms = terms};
    bool is_cheap = interval_is_point(*box_range(&box, term_argument(constraint, 0)));
    if (term_keyword(constraint) != KEYWORD_IN) {
        is_cheap = is_cheap && interval_is_point(*box_range(&box, term_argument(constraint, 1)));
    }
    box_release(&box);
    return is_cheap && arith_holds(terms, constraint);
}

static bool has_small_solution(Elimination *work, const TermVector *open) {
    TermStore *terms = work->terms;
    const Term list = term_list(terms, open->count, open->items);
    if (term_has_unknown(list)) {
        return false;
    }
    Guess guess = {0};
    TermVector leaves = {0};
    term_leaves(terms, list, &leaves);
    VECTOR_EACH (leaf, leaves) {
        const uint32_t place = guess.places.count;
        if (map_insert(terms->job, &guess.places, *leaf, 0)) {
            map_at(terms->job, &guess.places, *leaf, 0)->number = place;
        }
    }
    bool holds = false;
    for (; !holds && guess.number < MOST_GUESSES; guess.number++) {
        holds = true;
        for (uint32_t i = 0; holds && i < open->count; i++) {
            holds = holds_cheaply(terms, term_map(terms, open->items[i], guess_value, &guess));
        }
    }
    VECTOR_RELEASE(terms->job, leaves);
    map_release(terms->job, &guess.places);
    return holds;
}

static bool is_variable(const void *context, Term leaf) {
    (void)context;
    return term_is_variable(leaf);
}

/* Sorts the constraints that are left into those with and without variables, and sets one opaque one apart.
 */
static Term sort_constraints(Projection *projection, TermVector *open, TermVector *closed) {
    TermStore *terms = projection->scratch.terms;
    Term opaque = NO_TERM;
    VECTOR_EACH (leaf, projection->leaves) {
        if (!leaf->eliminated && !set_is_all(leaf->domain)) {
            const Condition condition = {{&(Summand){leaf->leaf, 1}, 1, 0}, leaf->domain};
            TermVector *side = term_is_variable(leaf->leaf) ? open : closed;
            VECTOR_PUSH(terms->job, *side, condition_constraint(&projection->scratch, condition));
        }
    }
    VECTOR_EACH (goal, projection->goals) {
        if (goal->dropped ||
            (goal->opaque == NO_TERM && projection_judge(projection, goal->condition) == VERDICT_TRUE)) {
            continue;
        }
        const Term constraint = projection_constraint(projection, goal);
        TermVector *side = term_is_closed(constraint) ? closed : open;
        if (side == open && goal->opaque != NO_TERM && opaque == NO_TERM) {
            opaque = constraint;
        } else {
            VECTOR_PUSH(terms->job, *side, constraint);
        }
    }
    return opaque;
}

static bool finish(Elimination *work, Projection *projection, Term whole) {
    TermStore *terms = work->terms;
    TermVector open = {0};
    TermVector closed = {0};
    const Term opaque = sort_constraints(projection, &open, &closed);
    const Term settled = term_list(terms, closed.count, closed.items);
    bool is_done = true;
    if (opaque != NO_TERM) {
        split_opaque(work, prepend(terms, &open, settled), opaque);
    } else if (open.count == 0 ||
               (!project_piecewise(work, &open, &closed) && !enumerate(work, projection, whole))) {
        is_done = open.count == 0 || has_small_solution(work, &open);
        work->is_valid = is_done && closed.count == 0;
        if (is_done && map_insert(terms->job, &work->seen, settled, 0)) {
            VECTOR_PUSH(terms->job, *work->disjuncts, settled);
        }
    }
    VECTOR_RELEASE(terms->job, open);
    VECTOR_RELEASE(terms->job, closed);
    return is_done;
}

static bool has_open_opaque(const Projection *projection) {
    VECTOR_EACH (goal, projection->goals) {
        if (goal->opaque != NO_TERM && !term_is_closed(goal->opaque)) {
            return true;
        }
    }
    return false;
}

static bool work_off(Elimination *work, Term whole) {
    Projection projection = {.scratch = {.terms = work->terms}};
    for (Term list = whole; term_is(list, KEYWORD_CONS, 2); list = term_argument(list, 1)) {
        projection_add(&projection, term_argument(list, 0));
    }
    if (!has_open_opaque(&projection)) {
        projection_eliminate(&projection, is_variable, NULL);
    }
    const bool is_done = projection.failed || finish(work, &projection, whole);
    projection_release(&projection);
    scratch_rewind(&work->scratch, 0);
    return is_done;
}

bool arith_eliminate(TermStore *terms, const TermVector *conjunction, TermVector *disjuncts) {
    const uint32_t before = disjuncts->count;
    Elimination work = {
        .terms = terms, .scratch = {.terms = terms}, .disjuncts = disjuncts, .values_left = MOST_VALUES};
    bool is_done = work_off(&work, term_list(terms, conjunction->count, conjunction->items));
    while (is_done && !work.is_valid && work.pending.count > 0) {
        is_done = work_off(&work, VECTOR_POP(work.pending));
    }
    if (!is_done || work.is_valid) {
        disjuncts->count = before;
    }
    if (work.is_valid) {
        VECTOR_PUSH(terms->job, *disjuncts, term_of_keyword(terms, KEYWORD_NIL));
    }
    VECTOR_RELEASE(terms->job, work.pending);
    map_release(terms->job, &work.seen);
    scratch_release(&work.scratch);
    return is_done;
}
