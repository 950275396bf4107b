/* The search for a solution. Each step tries the candidate values, and then works on a violated atom:
 *  - at first by choosing least values, which solves most stores without a failure;
 *  - a narrow domain by trying its values;
 *  - a gap between two wide cells by choosing its side, which makes the graph decide;
 *  - any other linear component by isl;
 *  - a non-linear component by halving domains, inside ever larger boxes if they are unbounded.
 */
#include "arith/label.h"

enum {
    PATIENCE = 12, /* failures */
    NARROW = 256,  /* values */
    FIRST_PROBE = 256,
    PROBES_IN_A_ROW = 16,
    BASE_BUDGET = 100000, /* operations of isl */
    BUDGET_PER_FAILURE = 100,
    MOST_EFFORT = 30000, /* steps */
    FIRST_RADIUS = 4,
    SLOW_RADIUS = 1 << 20
};

typedef struct {
    CellId cell;
    Number size;
    double score; /* the least is best */
} Pick;

static double score_of(const Arith *arith, CellId id, Number size) {
    const Cell *cell = cell_at(arith, id);
    switch (arith->labeling.mode) {
    case LABELING_FF: return (double)size;
    case LABELING_LEFTMOST: return term_number(cell->unknown);
    case LABELING_MIN: return (double)cell_bounds(arith, id).low;
    case LABELING_MAX: return -(double)cell_bounds(arith, id).high;
    default: return (double)size / (1.0 + cell->failures);
    }
}

/* The best open unknown with at most `widest` values. Sizes that are not small count as equal. */
static Pick pick(Arith *arith, const IndexVector *cells, Number widest) {
    Pick best = {NO_CELL, 0, 0};
    job_step(arith->job, 1 + cells->count);
    VECTOR_EACH (id, *cells) {
        Cell *cell = cell_at(arith, *id);
        if (cell->definition || cell_is_fixed(arith, *id)) {
            continue;
        }
        const Number exact = cell_size(arith, *id);
        const Number size = number_is_small(exact) || !number_is_finite(exact) ? exact : TERM_SMALL_MAX;
        const double score = score_of(arith, *id, size);
        cell->chosen = cell->chosen || size <= NARROW;
        if (size <= widest && (best.cell == NO_CELL || score < best.score)) {
            best = (Pick){*id, size, score};
        }
    }
    return best;
}

static Literal least_value(Arith *arith, Pick pick) {
    const Cell *cell = cell_at(arith, pick.cell);
    const Number low = cell_bounds(arith, pick.cell).low;
    if (!number_is_finite(low)) {
        return cell_literal(arith, pick.cell, (Interval){cell->candidate, NUMBER_INFINITY});
    }
    return cell_literal(arith, pick.cell, (Interval){pick.size <= NARROW ? low : -NUMBER_INFINITY, low});
}

/* The half of a finite domain that is nearer to zero. */
static Literal nearer_half(Arith *arith, CellId cell) {
    const Interval bounds = cell_bounds(arith, cell);
    const Number middle =
        number_divide(arith->terms, number_add(arith->terms, bounds.low, bounds.high), 2, ROUND_DOWN);
    if (bounds.low < 0 && bounds.high > 0) {
        return cell_literal(arith, cell, (Interval){0, NUMBER_INFINITY});
    }
    const Literal lower = cell_literal(arith, cell, (Interval){-NUMBER_INFINITY, middle});
    return bounds.low >= 0 ? lower : literal_not(lower);
}

static LabelStep decide(Arith *arith, Literal literal, Literal *choice) {
    *choice = literal;
    arith->labeling.choice_level = sat_level(arith->sat) + 1;
    return LABEL_DECIDE;
}

static bool follow_guide(Arith *arith, Literal *choice) {
    Labeling *labeling = &arith->labeling;
    while (labeling->guide.count > 0) {
        const Assignment next = VECTOR_POP(labeling->guide);
        if (!cell_at(arith, next.cell)->roles[ROLE_LIVE] || !cell_has(arith, next.cell, next.value)) {
            labeling->guide.count = 0;
        } else if (!cell_is_fixed(arith, next.cell)) {
            decide(arith, cell_literal(arith, next.cell, (Interval){next.value, next.value}), choice);
            return true;
        }
    }
    return false;
}

static LabelStep split_gap(Arith *arith, const Atom *atom, Clash clash, Literal *choice) {
    const Literal below =
        difference_literal(arith, clash.left, clash.right, number_add(arith->terms, clash.gap.low, -1));
    const Literal above = literal_not(difference_literal(arith, clash.left, clash.right, clash.gap.high));
    if (sat_is_open(arith->sat, below) && sat_is_open(arith->sat, above)) {
        return decide(arith, below, choice);
    }
    const Literal clause[] = {literal_not(atom_assigned_literal(arith, atom)), below, above};
    sat_add(arith->sat, clause, 3, CLAUSE_LEMMA);
    return LABEL_PROPAGATE;
}

static LabelStep settle_clash(Arith *arith, const Atom *atom, Clash clash, Literal *choice) {
    /* Among many cells that keep apart, a domain needs many more values before it is roomy. */
    const Number widest = NARROW + 2 * (Number)arith->roles[ROLE_HARD].count;
    if (number_min(cell_size(arith, clash.left), cell_size(arith, clash.right)) <= widest) {
        const Pick best = pick(arith, &arith->roles[ROLE_HARD], widest);
        if (best.cell != NO_CELL) {
            return decide(arith, least_value(arith, best), choice);
        }
    }
    return split_gap(arith, atom, clash, choice);
}

static bool is_unbounded(const Arith *arith, const IndexVector *cells) {
    VECTOR_EACH (cell, *cells) {
        if (!cell_at(arith, *cell)->definition && !interval_is_finite(cell_bounds(arith, *cell))) {
            return true;
        }
    }
    return false;
}

/* Asks isl if it is the only way or its turn has come. Its budget and its pauses grow with the failures. */
static ExactOutcome consult(Arith *arith, const Component *component, bool is_wide) {
    Labeling *labeling = &arith->labeling;
    const uint64_t budget = BASE_BUDGET + BUDGET_PER_FAILURE * labeling->failures;
    if (component->is_linear && is_wide) {
        if (is_unbounded(arith, &component->cells)) {
            return component_solve(arith, component, NO_BUDGET);
        }
        if (labeling->failures < labeling->retry_after) {
            return EXACT_UNSETTLED;
        }
        const ExactOutcome outcome = component_solve(arith, component, budget);
        labeling->retry_after = outcome == EXACT_UNSETTLED ? 2 * labeling->failures + FIRST_PROBE : 0;
        return outcome;
    }
    if (labeling->failures < labeling->probe_after + (is_wide ? 0 : FIRST_PROBE)) {
        return EXACT_UNSETTLED;
    }
    const ExactOutcome outcome = component_solve(arith, component, budget);
    if (outcome != EXACT_REFUTED || ++labeling->probes >= PROBES_IN_A_ROW) {
        labeling->probe_after = 4 * labeling->failures + PATIENCE;
        labeling->probes = 0;
    }
    return outcome;
}

/* The smallest box around zero, for the unbounded cells, that has not been refuted. A box that is passed
 * over asks for nothing. */
static Literal next_box(Arith *arith, const IndexVector *cells) {
    TermStore *terms = arith->terms;
    Term norm = NO_TERM;
    VECTOR_EACH (cell, *cells) {
        if (!interval_is_finite(cell_bounds(arith, *cell))) {
            const Term size = term_unary(terms, KEYWORD_ABS, cell_at(arith, *cell)->unknown);
            norm = norm == NO_TERM ? size : term_binary(terms, KEYWORD_MAX, norm, size);
        }
    }
    for (Number radius = FIRST_RADIUS; bound_is_modest(radius);
         radius = number_multiply(terms, radius, radius < SLOW_RADIUS ? FIRST_RADIUS : radius)) {
        const Literal box =
            arith_literal(arith, term_binary(terms, KEYWORD_LE, norm, number_term(terms, radius)), false);
        if (sat_is_open(arith->sat, box)) {
            return box;
        }
    }
    return NO_LITERAL;
}

static LabelStep search_component(Arith *arith, const Component *component, Literal *choice) {
    Labeling *labeling = &arith->labeling;
    const IndexVector *cells = component->curved.count > 0 ? &component->curved : &component->cells;
    const Pick narrow = pick(arith, cells, NARROW);
    const Pick best = narrow.cell != NO_CELL ? narrow : pick(arith, cells, NUMBER_INFINITY);
    const bool needs_box = narrow.cell == NO_CELL && is_unbounded(arith, &component->curved);
    const bool is_endless = component->curved.count > 0 && (needs_box || labeling->box_level > 0);
    if (is_endless && ++labeling->effort > MOST_EFFORT) {
        return LABEL_UNKNOWN;
    }
    if (best.cell == NO_CELL || consult(arith, component, narrow.cell == NO_CELL) == EXACT_REFUTED) {
        component_refute(arith, component);
        return LABEL_PROPAGATE;
    }
    if (follow_guide(arith, choice)) {
        return LABEL_DECIDE;
    }
    if (needs_box) {
        const Literal box = next_box(arith, cells);
        labeling->box_level = labeling->box_level ? labeling->box_level : sat_level(arith->sat) + 1;
        return box == NO_LITERAL ? LABEL_UNKNOWN : decide(arith, box, choice);
    }
    const bool is_halved = narrow.cell == NO_CELL && number_is_finite(best.size);
    return decide(arith, is_halved ? nearer_half(arith, best.cell) : least_value(arith, best), choice);
}

static LabelStep repair(Arith *arith, const Atom *atom, Clash clash, Literal *choice) {
    if (arith->labeling.failures < PATIENCE) {
        const Pick best = pick(arith, &arith->roles[ROLE_HARD], NUMBER_INFINITY);
        if (best.cell != NO_CELL) {
            return decide(arith, least_value(arith, best), choice);
        }
    }
    if (clash.left != NO_CELL && atom->guard == NO_CELL) {
        return settle_clash(arith, atom, clash, choice);
    }
    Component component = {0};
    component_find(arith, atom, &component);
    const LabelStep step = search_component(arith, &component, choice);
    for (uint32_t i = 0; step == LABEL_UNKNOWN && i < component.atoms.count; i++) {
        component.atoms.items[i]->abandoned = arith->labeling.step;
    }
    component_release(arith, &component);
    return step;
}

static LabelStep end_round(Arith *arith, LabelStep verdict) {
    Labeling *labeling = &arith->labeling;
    if (verdict == LABEL_SOLVED) {
        labeling->solved_round = labeling->round;
        VECTOR_EACH (id, arith->roles[ROLE_LIVE]) {
            cell_at(arith, *id)->witness = cell_at(arith, *id)->candidate;
            cell_at(arith, *id)->witness_round = labeling->round;
        }
    }
    *labeling = (Labeling){.mode = labeling->mode,
                           .round = labeling->round + 1,
                           .solved_round = labeling->solved_round,
                           .step = labeling->step,
                           .guide = labeling->guide};
    return verdict;
}

LabelStep arith_label(Arith *arith, Literal *choice, Term *culprit) {
    Labeling *labeling = &arith->labeling;
    if (follow_guide(arith, choice)) {
        return LABEL_DECIDE;
    }
    candidate_compute(arith);
    labeling->step += labeling->step == UINT32_MAX ? 2 : 1;
    LabelStep verdict = LABEL_SOLVED;
    for (uint32_t left = arith->posted.count; left > 0; left--, labeling->scan++) {
        labeling->scan = labeling->scan < arith->posted.count ? labeling->scan : 0;
        const Atom *atom = arith->posted.items[labeling->scan];
        Clash clash = {.left = NO_CELL};
        job_step(arith->job, 1);
        if (atom->abandoned == labeling->step || candidate_satisfies(arith, atom, &clash)) {
            continue;
        }
        verdict = repair(arith, atom, clash, choice);
        if (verdict != LABEL_UNKNOWN) {
            return verdict;
        }
        *culprit = atom->source;
    }
    return end_round(arith, verdict);
}

Term arith_witness(Arith *arith, Term unknown) {
    const CellId id = cell_find(arith, unknown);
    const bool is_free = id == NO_CELL || cell_at(arith, id)->witness_round != arith->labeling.solved_round;
    return number_term(arith->terms, is_free ? 0 : cell_at(arith, id)->witness);
}
