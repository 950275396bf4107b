/* The search for a solution. Each step tries the candidate values, and then works on a violated atom:
 *  - at first by choosing least values, which solves most stores without a failure;
 *  - a narrow domain by trying its values;
 *  - a gap between two wide cells by choosing its side, which makes the graph decide;
 *  - any other unbounded linear component by the solvers of exact/;
 *  - the rest by halving domains, inside ever larger boxes if they are unbounded.
 * In between the solvers have their turns, on what the choices leave and on the store without the choices.
 */
#include "arith/label/label.h"

#include "arith/label/implied.h"

void labeling_start(Labeling *labeling, Store *store, LabelingMode mode) {
    *labeling = (Labeling){.store = store,
                           .candidates = {.store = store},
                           .chooser = {.store = store, .candidates = &labeling->candidates, .mode = mode}};
}

static void limit_propagators(const Labeling *labeling) {
    const Round *round = &labeling->round;
    const PropagatorLimits limits = {round->box_level > 0 ? 0 : CHOSEN_POWER_BITS, round->restarts > 0};
    propagators_limit(labeling->store, round->first_level > 0 ? limits : NO_LIMITS);
}

static LabelStep decide(Labeling *labeling, Literal literal, Literal *choice) {
    Store *store = labeling->store;
    *choice = literal;
    labeling->round.choice_steps = store->job->steps;
    labeling->round.choice_level = sat_level(store->sat) + 1;
    if (labeling->round.whole.due == 0) {
        labeling->round.whole.due = store->job->steps + FIRST_EXACT_TURN;
    }
    if (labeling->round.first_level == 0) {
        labeling->round.first_level = labeling->round.choice_level;
    }
    limit_propagators(labeling);
    return LABEL_DECIDE;
}

/* Undoes all choices of labeling. There is at least one. */
static LabelStep start_over(Labeling *labeling) {
    sat_backtrack(labeling->store->sat, labeling->round.first_level - 1);
    return LABEL_PROPAGATE;
}

static bool follow_hint(Labeling *labeling, Literal *choice) {
    Store *store = labeling->store;
    while (labeling->hint.count > 0) {
        const Assignment next = VECTOR_POP(labeling->hint);
        if (!cell_at(store, next.cell)->roles[ROLE_LIVE] || !cell_has(store, next.cell, next.value)) {
            labeling->hint.count = 0;
        } else if (!cell_is_fixed(store, next.cell)) {
            decide(labeling, cell_literal(store, next.cell, (Interval){next.value, next.value}), choice);
            return true;
        }
    }
    return false;
}

static bool follow_batch(Labeling *labeling, Literal *choice) {
    Store *store = labeling->store;
    while (labeling->chooser.batch.count > 0) {
        const Pick pick = pick_cell(&labeling->chooser, VECTOR_POP(labeling->chooser.batch));
        if (pick.cell != NO_CELL && cell_at(store, pick.cell)->roles[ROLE_HARD]) {
            decide(labeling, pick_value(&labeling->chooser, pick), choice);
            return true;
        }
    }
    return false;
}

static Term cell_term(const Store *store, CellId cell) {
    const Term unknown = cell_at(store, cell)->unknown;
    return unknown != NO_TERM ? unknown : number_term(store->terms, cell_bounds(store, cell).low);
}

static Literal at_most_literal(Store *store, Term expression, Number most, bool two_valued) {
    Scratch scratch = {.terms = store->terms};
    const Term constraint =
        term_binary(store->terms, KEYWORD_LE, expression, number_term(store->terms, most));
    const Literal literal = store_literal(store, &scratch, constraint, two_valued);
    scratch_release(&scratch);
    return literal;
}

static LabelStep split_gap(Labeling *labeling, const Atom *atom, Clash clash, Literal *choice) {
    Store *store = labeling->store;
    const Term difference =
        term_binary(store->terms, KEYWORD_MINUS, cell_term(store, clash.left), cell_term(store, clash.right));
    const Literal below =
        at_most_literal(store, difference, number_add(store->terms, clash.gap.low, -1), true);
    const Literal above = literal_not(at_most_literal(store, difference, clash.gap.high, true));
    if (sat_is_open(store->sat, below) && sat_is_open(store->sat, above)) {
        return decide(labeling, below, choice);
    }
    const Literal clause[] = {literal_not(atom_assigned_literal(store, atom)), below, above};
    sat_add(store->sat, clause, 3, CLAUSE_LEMMA);
    return LABEL_PROPAGATE;
}

static LabelStep settle_clash(Labeling *labeling, const Atom *atom, Clash clash, Literal *choice) {
    Store *store = labeling->store;
    /* Among many cells that keep apart, a domain needs many more values before it is roomy: by NARROW alone,
     * 330 queens take 17 times the steps. */
    const Number widest = NARROW + 2 * (Number)store->cells.roles[ROLE_HARD].count;
    if (number_min(cell_size(store, clash.left), cell_size(store, clash.right)) <= widest) {
        const Pick best = pick_hard(&labeling->chooser, widest);
        if (best.cell != NO_CELL) {
            return decide(labeling, pick_value(&labeling->chooser, best), choice);
        }
    }
    return split_gap(labeling, atom, clash, choice);
}

static bool is_unbounded(const Store *store, const IndexVector *cells) {
    VECTOR_EACH (cell, *cells) {
        if (!cell_at(store, *cell)->definition && !interval_is_finite(cell_bounds(store, *cell))) {
            return true;
        }
    }
    return false;
}

/* The smallest box around zero, for the unbounded cells, that has not been refuted. A box that is passed
 * over asks for nothing. */
static Literal next_box(Store *store, const IndexVector *cells) {
    TermStore *terms = store->terms;
    Term norm = NO_TERM;
    VECTOR_EACH (cell, *cells) {
        if (!interval_is_finite(cell_bounds(store, *cell))) {
            const Term size = term_unary(terms, KEYWORD_ABS, cell_at(store, *cell)->unknown);
            norm = norm == NO_TERM ? size : term_binary(terms, KEYWORD_MAX, norm, size);
        }
    }
    for (Number radius = FIRST_RADIUS; bound_is_modest(radius);
         radius = number_multiply(terms, radius, radius < SLOW_RADIUS ? FIRST_RADIUS : radius)) {
        const Literal box = at_most_literal(store, norm, radius, false);
        if (sat_is_open(store->sat, box)) {
            return box;
        }
    }
    return NO_LITERAL;
}

/* Counts the work since the last choice, but not all of a long time that the caller spent elsewhere. */
static bool is_spent(Labeling *labeling) {
    Store *store = labeling->store;
    const uint64_t steps = store->job->steps - labeling->round.choice_steps;
    labeling->round.effort += steps < LONGEST_STEP ? steps : LONGEST_STEP;
    return labeling->round.effort > MOST_EFFORT;
}

/* Gives up, unless the linear part has no solution. */
static LabelStep give_up(Labeling *labeling, const Component *component) {
    return component_solve(component, LAST_EXACT_TURN, true, &labeling->hint) == EXACT_REFUTED
               ? LABEL_PROPAGATE
               : LABEL_UNKNOWN;
}

/* For a component without a narrow domain. Search alone would never end if it is linear and unbounded. */
static ExactOutcome solve_rest(Labeling *labeling, const Component *component, bool is_fixed) {
    Store *store = labeling->store;
    if (component->is_linear && (is_fixed || is_unbounded(store, &component->cells))) {
        return component_solve(component, NO_BUDGET, true, &labeling->hint);
    }
    const uint64_t budget = turn_budget(&labeling->round.rest, store);
    const ExactOutcome outcome =
        budget > 0 ? component_solve(component, budget, true, &labeling->hint) : EXACT_UNSETTLED;
    if (budget > 0 && (outcome == EXACT_UNSETTLED || !component->is_linear)) {
        turn_pass(&labeling->round.rest, store);
    }
    return outcome;
}

static LabelStep search_component(Labeling *labeling, const Component *component, Literal *choice) {
    Store *store = labeling->store;
    const IndexVector *cells = component->nonlinear.count > 0 ? &component->nonlinear : &component->cells;
    const Pick narrow = pick_best(&labeling->chooser, cells, NARROW);
    const Pick best = narrow.cell != NO_CELL ? narrow : pick_best(&labeling->chooser, cells, NUMBER_INFINITY);
    const bool needs_box = narrow.cell == NO_CELL && is_unbounded(store, &component->nonlinear);
    const bool is_endless = component->nonlinear.count > 0 && (needs_box || labeling->round.box_level > 0);
    if ((is_endless && is_spent(labeling)) || (!component->is_linear && component->nonlinear.count == 0)) {
        return give_up(labeling, component);
    }
    if (narrow.cell == NO_CELL && solve_rest(labeling, component, best.cell == NO_CELL) == EXACT_REFUTED) {
        return LABEL_PROPAGATE;
    }
    if (follow_hint(labeling, choice)) {
        return LABEL_DECIDE;
    }
    if (needs_box) {
        const Literal box = next_box(store, cells);
        labeling->round.box_level =
            labeling->round.box_level ? labeling->round.box_level : sat_level(store->sat) + 1;
        return box == NO_LITERAL ? give_up(labeling, component) : decide(labeling, box, choice);
    }
    const bool is_halved = narrow.cell == NO_CELL && number_is_finite(best.size);
    return decide(labeling, is_halved ? pick_half(store, best.cell) : pick_value(&labeling->chooser, best),
                  choice);
}

static LabelStep repair(Labeling *labeling, const Atom *atom, Clash clash, Map *abandoned, Literal *choice) {
    Store *store = labeling->store;
    const bool is_clash = clash.left != NO_CELL && atom->guard == NO_CELL;
    /* What failures teach about an unbounded cell would clutter the answer. */
    const IndexVector *hard = &store->cells.roles[ROLE_HARD];
    const bool is_open_ended = !is_clash && hard->count <= FEW_CELLS && is_unbounded(store, hard);
    const bool is_patient = labeling->round.failures < (is_open_ended ? 1 : PATIENCE);
    const bool is_plain_search = !is_clash && labeling->round.effort == 0;
    if (!is_patient && labeling->round.has_guessed) {
        return start_over(labeling); /* what the guesses leave can be far harder than the whole */
    }
    if (is_patient || is_plain_search) {
        const Pick best = pick_hard(&labeling->chooser, is_patient ? NUMBER_INFINITY : NARROW);
        if (best.cell != NO_CELL) {
            labeling->round.has_guessed = labeling->round.has_guessed || best.size > NARROW;
            return decide(labeling, pick_value(&labeling->chooser, best), choice);
        }
    }
    if (is_clash) {
        return settle_clash(labeling, atom, clash, choice);
    }
    Component component = component_find(&labeling->candidates, atom->form, atom->guard);
    const LabelStep step = search_component(labeling, &component, choice);
    for (uint32_t i = 0; step == LABEL_UNKNOWN && i < component.atoms.count; i++) {
        map_at(store->job, abandoned, component.atoms.items[i]->literal, 0)->number = 1;
    }
    component_release(store, &component);
    return step;
}

static LabelStep end_round(Labeling *labeling, LabelStep verdict) {
    if (verdict == LABEL_SOLVED) {
        candidates_accept(&labeling->candidates);
    }
    labeling->round = (Round){0};
    labeling->chooser.seed = 0;
    limit_propagators(labeling);
    return verdict;
}

/* An early choice can doom a search long before that shows, so the automatic mode starts over, ever more
 * rarely, and every other time tries arbitrary values in place of the least. */
static bool restarts(Labeling *labeling) {
    Store *store = labeling->store;
    if (labeling->chooser.mode != LABELING_AUTO || labeling->round.first_level == 0 ||
        labeling->round.box_level > 0 ||
        labeling->round.failures < labeling->round.restart_after + FIRST_RESTART) {
        return false;
    }
    labeling->round.restart_after = labeling->round.failures + labeling->round.failures / 4;
    labeling->chooser.seed = ++labeling->round.restarts % 2 ? labeling->round.restart_after : 0;
    start_over(labeling);
    if (labeling->round.restarts == IMPLIED_RESTART) {
        implied_add(store, &labeling->strengthened);
    }
    return true;
}

/* Undoes the choices when it is the solvers' turn, and then gives them the component that has failed most.
 * Returns whether it did either. */
static bool solves_whole(Labeling *labeling) {
    Store *store = labeling->store;
    Round *round = &labeling->round;
    const uint64_t budget = round->failures >= PATIENCE ? turn_budget(&round->whole, store) : 0;
    if (budget == 0) {
        return false;
    }
    if (round->first_level > 0) {
        start_over(labeling);
        return true;
    }
    const CellId cell = pick_most_failed(store);
    if (cell != NO_CELL) {
        Component component = component_find(&labeling->candidates, form_of_cell(store, cell), NO_CELL);
        bool is_wide = false;
        VECTOR_EACH (member, component.cells) {
            is_wide = is_wide || (!cell_at(store, *member)->definition && cell_size(store, *member) > NARROW);
        }
        component_solve(&component, budget, is_wide, &labeling->hint);
        component_release(store, &component);
    }
    turn_pass(&round->whole, store);
    return true;
}

LabelStep labeling_step(Labeling *labeling, Literal *choice, Term *culprit) {
    Store *store = labeling->store;
    if (follow_hint(labeling, choice) || follow_batch(labeling, choice)) {
        return LABEL_DECIDE;
    }
    candidates_compute(&labeling->candidates);
    if (solves_whole(labeling) || restarts(labeling)) {
        return LABEL_PROPAGATE;
    }
    Map abandoned = {0}; /* the literals of components that it has given up */
    LabelStep verdict = LABEL_SOLVED;
    for (uint32_t left = store->atoms.posted.count; left > 0; left--, labeling->round.scan++) {
        labeling->round.scan = labeling->round.scan < store->atoms.posted.count ? labeling->round.scan : 0;
        const Atom *atom = store->atoms.posted.items[labeling->round.scan];
        Clash clash = {.left = NO_CELL};
        job_step(store->job, 1);
        if (candidates_satisfy(&labeling->candidates, atom, &clash) ||
            map_get(&abandoned, atom->literal, 0).number) {
            continue;
        }
        verdict = repair(labeling, atom, clash, &abandoned, choice);
        if (verdict != LABEL_UNKNOWN) {
            break;
        }
        *culprit = atom->source;
    }
    map_release(store->job, &abandoned);
    return verdict == LABEL_SOLVED || verdict == LABEL_UNKNOWN ? end_round(labeling, verdict) : verdict;
}

void labeling_backtrack(Labeling *labeling, uint32_t level) {
    Round *round = &labeling->round;
    round->first_level = level < round->first_level ? 0 : round->first_level;
    round->has_guessed = round->has_guessed && round->first_level > 0;
    round->box_level = level < round->box_level ? 0 : round->box_level;
    limit_propagators(labeling);
    if (level < round->choice_level) {
        round->choice_level = 0;
        round->failures++;
        labeling->hint.count = labeling->chooser.batch.count = 0;
    }
}
