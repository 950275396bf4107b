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

    FEW_CELLS = 16,
    FIRST_RESTART = 32,
    FIRST_PROBE = 256,
    PROBES_IN_A_ROW = 16,
    PROBE_SHARE = 10,     /* a probe gets this fraction of the budget */
    BASE_BUDGET = 100000, /* operations of isl */
    BUDGET_PER_FAILURE = 100,
    MOST_EFFORT = 10000000, /* steps of the job */
    LONGEST_STEP = 100000,
    FIRST_RADIUS = 4,
    SLOW_RADIUS = 1 << 20
};

static LabelStep decide(Arith *arith, Literal literal, Literal *choice) {
    *choice = literal;
    arith->labeling.choice_steps = arith->job->steps;
    arith->labeling.choice_level = sat_level(arith->sat) + 1;
    if (arith->labeling.first_level == 0) {
        arith->labeling.first_level = arith->labeling.choice_level;
    }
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

static bool follow_batch(Arith *arith, Literal *choice) {
    while (arith->labeling.batch.count > 0) {
        const Pick pick = pick_cell(arith, VECTOR_POP(arith->labeling.batch));
        if (pick.cell != NO_CELL && cell_at(arith, pick.cell)->roles[ROLE_HARD]) {
            decide(arith, pick_value(arith, pick), choice);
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
        const Pick best = pick_hard(arith, widest);
        if (best.cell != NO_CELL) {
            return decide(arith, pick_value(arith, best), choice);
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
    const ExactOutcome outcome = component_solve(arith, component, budget / PROBE_SHARE);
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

/* Counts the work since the last choice, but not all of a long time that the caller spent elsewhere. */
static bool is_spent(Arith *arith) {
    Labeling *labeling = &arith->labeling;
    const uint64_t steps = arith->job->steps - labeling->choice_steps;
    labeling->effort += steps < LONGEST_STEP ? steps : LONGEST_STEP;
    return labeling->effort > MOST_EFFORT;
}

/* Gives up, unless the linear part has no solution. */
static LabelStep give_up(Arith *arith, const Component *component) {
    if (component_solve(arith, component, BASE_BUDGET) != EXACT_REFUTED) {
        return LABEL_UNKNOWN;
    }
    component_refute(arith, component);
    return LABEL_PROPAGATE;
}

static LabelStep search_component(Arith *arith, const Component *component, Literal *choice) {
    Labeling *labeling = &arith->labeling;
    const IndexVector *cells = component->curved.count > 0 ? &component->curved : &component->cells;
    const Pick narrow = pick_best(arith, cells, NARROW);
    const Pick best = narrow.cell != NO_CELL ? narrow : pick_best(arith, cells, NUMBER_INFINITY);
    const bool needs_box = narrow.cell == NO_CELL && is_unbounded(arith, &component->curved);
    const bool is_endless = component->curved.count > 0 && (needs_box || labeling->box_level > 0);
    if ((is_endless && is_spent(arith)) || (!component->is_linear && component->curved.count == 0)) {
        return give_up(arith, component);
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
        return box == NO_LITERAL ? give_up(arith, component) : decide(arith, box, choice);
    }
    const bool is_halved = narrow.cell == NO_CELL && number_is_finite(best.size);
    return decide(arith, is_halved ? pick_half(arith, best.cell) : pick_value(arith, best), choice);
}

static LabelStep repair(Arith *arith, const Atom *atom, Clash clash, Literal *choice) {
    const Labeling *labeling = &arith->labeling;
    const bool is_clash = clash.left != NO_CELL && atom->guard == NO_CELL;
    /* What failures teach about an unbounded cell would clutter the answer, and isl is quick on few cells. */
    const IndexVector *hard = &arith->roles[ROLE_HARD];
    const bool is_open_ended = !is_clash && hard->count <= FEW_CELLS && is_unbounded(arith, hard);
    const bool is_patient = labeling->failures < (is_open_ended ? 1 : PATIENCE);
    const bool is_plain_search =
        !is_clash && labeling->effort == 0 && labeling->failures < labeling->probe_after + FIRST_PROBE;
    if (is_patient || is_plain_search) {
        const Pick best = pick_hard(arith, is_patient ? NUMBER_INFINITY : NARROW);
        if (best.cell != NO_CELL) {
            return decide(arith, pick_value(arith, best), choice);
        }
    }
    if (is_clash) {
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
                           .batch = labeling->batch,
                           .guide = labeling->guide};
    return verdict;
}

/* An early choice can doom a search long before that shows, so the automatic mode starts over, ever more
 * rarely, and from then on tries other values than the least. */
static bool restarts(Arith *arith) {
    Labeling *labeling = &arith->labeling;
    if (labeling->mode != LABELING_AUTO || labeling->first_level == 0 || labeling->box_level > 0 ||
        labeling->failures < labeling->restart_after + FIRST_RESTART) {
        return false;
    }
    labeling->restart_after = labeling->failures + labeling->failures / 4;
    sat_backtrack(arith->sat, labeling->first_level - 1);
    return true;
}

LabelStep arith_label(Arith *arith, Literal *choice, Term *culprit) {
    Labeling *labeling = &arith->labeling;
    if (follow_guide(arith, choice) || follow_batch(arith, choice)) {
        return LABEL_DECIDE;
    }
    if (restarts(arith)) {
        return LABEL_PROPAGATE;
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
