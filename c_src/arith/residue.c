/* The store as goals of library(clpfd). */
#include "arith/projection.h"
#include "arith/store.h"
#include "arith/symbolic.h"

typedef struct {
    Arith *arith;
    Projection projection;
    Map visible;
    Map shown; /* the unknowns that are linked to a visible one, or to a goal that the witness violates */
    TermVector *goals;
} Residue;

static Term value_if_fixed(void *context, Term unknown) {
    const Term value = arith_fixed_value(context, unknown, NULL);
    return value != NO_TERM ? value : unknown;
}

static Term witness_of(void *context, Term unknown) {
    return arith_witness(context, unknown);
}

static bool is_hidden(const void *context, Term leaf) {
    return !map_get(&((const Residue *)context)->visible, leaf, 0).number;
}

/* Whether other edges imply a difference constraint that is a single edge. If so, it is not used again. */
static bool is_shortcut(Arith *arith, const Atom *atom, Map *dropped) {
    const Set set = atom_assigned_set(arith, atom);
    if (atom->form->shape != SHAPE_DIFFERENCE || atom->guard != NO_CELL || set.count != 1 ||
        set_has_gaps(atom->form->set)) {
        return false;
    }
    const View source = view_of(atom->form->parts[set.starts_inside].cell, false);
    const View target = view_of(atom->form->parts[!set.starts_inside].cell, false);
    const Interval hull = set_hull(arith->terms, atom->form->set);
    if (interval_is_point(hull) ||
        !graph_has_detour(arith, source, target, set.starts_inside ? hull.high : -hull.low, dropped)) {
        return false;
    }
    map_at(arith->job, dropped, source + UINT64_C(1), target)->number = 1;
    return true;
}

static void load_store(Residue *residue) {
    Arith *arith = residue->arith;
    Projection *projection = &residue->projection;
    Map dropped = {0};
    VECTOR_EACH (id, arith->roles[ROLE_LIVE]) {
        const Term unknown = cell_at(arith, *id)->unknown;
        if (unknown != NO_TERM && !cell_is_fixed(arith, *id)) {
            projection_restrict(projection, unknown, cell_domain(arith, &projection->scratch, *id));
        }
    }
    VECTOR_EACH (posted, arith->posted) {
        const Atom *atom = *posted;
        const bool is_plain = atom->form->shape == SHAPE_DIFFERENCE && atom->guard == NO_CELL;
        if (is_plain && (set_judge_interval(atom_assigned_set(arith, atom), form_range(arith, atom->form)) ==
                             VERDICT_TRUE ||
                         is_shortcut(arith, atom, &dropped))) {
            continue;
        }
        const Term constraint = term_map(arith->terms, atom->source, value_if_fixed, arith);
        const bool holds = sat_is_true(arith->sat, atom->literal) != atom->source_negated;
        projection_add(projection,
                       holds ? constraint : term_unary(arith->terms, KEYWORD_COMPLEMENT, constraint));
    }
    map_release(arith->job, &dropped);
}

static Set item_domain(Projection *projection, Term item) {
    if (term_is_unknown(item)) {
        return projection_leaf(projection, item)->domain;
    }
    const Number value = number_of_term(projection->scratch.terms, item);
    return set_of_interval(&projection->scratch, (Interval){value, value});
}

/* Whether two domains, the second one moved by the offset, have no value in common. */
static bool are_apart(Projection *projection, Term left, Term right, Number offset) {
    const uint32_t blocks = projection->scratch.blocks.count;
    const Set moved = set_preimage(&projection->scratch, item_domain(projection, right), 1, -offset);
    const bool apart = set_judge_set(moved, item_domain(projection, left)) == VERDICT_FALSE;
    scratch_rewind(&projection->scratch, blocks);
    return apart;
}

/* all_different/1 without the items that can meet no other; NO_TERM if none is left. */
static Term prune_list(Projection *projection, Term goal) {
    TermStore *terms = projection->scratch.terms;
    TermVector items = {0};
    TermVector kept = {0};
    term_list_items(terms, term_argument(goal, 0), &items);
    for (uint32_t i = 0; i < items.count; i++) {
        bool meets = false;
        for (uint32_t j = 0; !meets && j < items.count; j++) {
            meets = i != j && !are_apart(projection, items.items[i], items.items[j], 0);
            job_step(terms->job, 1);
        }
        if (meets) {
            VECTOR_PUSH(terms->job, kept, items.items[i]);
        }
    }
    goal = kept.count == 0 ? NO_TERM
           : kept.count == 2
               ? term_binary(terms, KEYWORD_NE, kept.items[0], kept.items[1])
               : term_unary(terms, KEYWORD_ALL_DIFFERENT, term_list(terms, kept.count, kept.items));
    VECTOR_RELEASE(terms->job, items);
    VECTOR_RELEASE(terms->job, kept);
    return goal;
}

static bool is_out_of_reach(Projection *projection, Sum sum, Set piece) {
    TermStore *terms = projection->scratch.terms;
    if (projection_judge(projection, (Condition){sum, piece}) == VERDICT_FALSE) {
        return true;
    }
    const bool is_difference = sum.count == 2 && sum.items[0].factor == 1 && sum.items[1].factor == -1 &&
                               term_is_unknown(sum.items[1].leaf);
    return is_difference && set_is_point(terms, piece) &&
           are_apart(projection, sum.items[0].leaf, sum.items[1].leaf, piece.cuts[0]);
}

/* Adds to the goal's set each piece that the domains rule out anyway. */
static void relax(Projection *projection, Condition *condition) {
    const Set set = condition->set;
    Number *cuts = scratch_allocate(&projection->scratch, set.count * sizeof(Number));
    Set relaxed = {cuts, 0, true};
    for (uint32_t i = set.starts_inside; i <= set.count; i += 2) {
        Number own[2];
        const Set piece =
            set_in_place(projection->scratch.terms, set_piece(projection->scratch.terms, set, i), own);
        if (!is_out_of_reach(projection, condition->sum, piece)) {
            relaxed.starts_inside = relaxed.starts_inside && i > 0;
            for (uint32_t j = 0; j < piece.count; j++) {
                cuts[relaxed.count++] = piece.cuts[j];
            }
        }
    }
    condition->set = set_is_all(relaxed) || !set_is_point(projection->scratch.terms, set) ? relaxed : set;
}

static void drop_entailed(Projection *projection) {
    for (uint32_t i = 0; i < projection->goals.count && !projection->failed; i++) {
        ProjectionGoal *goal = &projection->goals.items[i];
        if (goal->dropped) {
            continue;
        }
        if (goal->opaque == NO_TERM) {
            relax(projection, &goal->condition);
            goal->dropped = set_is_all(goal->condition.set);
        } else if (term_keyword(goal->opaque) == KEYWORD_ALL_DIFFERENT) {
            const Term pruned = prune_list(projection, goal->opaque);
            goal->dropped = pruned != goal->opaque;
            if (goal->dropped && pruned != NO_TERM) {
                projection_add(projection, pruned);
            }
        }
    }
}

static bool witness_satisfies(Residue *residue, Term constraint) {
    const bool negated = term_keyword(constraint) == KEYWORD_COMPLEMENT;
    const Term inner = negated ? term_argument(constraint, 0) : constraint;
    return arith_holds(residue->arith->terms,
                       term_map(residue->arith->terms, inner, witness_of, residue->arith)) != negated;
}

/* Marks the goals that are linked to the stacked leaves, and their leaves. */
static void show_linked(Residue *residue, TermVector *stack, bool *is_shown) {
    Projection *projection = &residue->projection;
    while (stack->count > 0) {
        const Term leaf = VECTOR_POP(*stack);
        MapValue *shown = map_at(residue->arith->job, &residue->shown, leaf, 0);
        const IndexVector goals = shown->number ? (IndexVector){0} : projection_leaf(projection, leaf)->goals;
        shown->number = 1;
        VECTOR_EACH (number, goals) {
            const ProjectionGoal *goal = &projection->goals.items[*number];
            if (!goal->dropped && !is_shown[*number]) {
                is_shown[*number] = true;
                term_leaves(residue->arith->terms, projection_constraint(projection, goal), stack);
            }
        }
    }
}

/* Goals that no visible unknown is linked to say nothing, if they are known to have a solution. */
static void drop_unlinked(Residue *residue, const TermVector *visible) {
    Projection *projection = &residue->projection;
    TermStore *terms = residue->arith->terms;
    bool *is_shown = scratch_allocate(&projection->scratch, projection->goals.count);
    TermVector stack = {0};
    for (uint32_t i = 0; i < projection->goals.count; i++) {
        is_shown[i] = false;
    }
    VECTOR_EACH (unknown, *visible) {
        VECTOR_PUSH(terms->job, stack, *unknown);
    }
    show_linked(residue, &stack, is_shown);
    for (uint32_t i = 0; i < projection->goals.count; i++) {
        if (projection->goals.items[i].dropped || is_shown[i]) {
            continue;
        }
        const Term constraint = projection_constraint(projection, &projection->goals.items[i]);
        bool holds = witness_satisfies(residue, constraint);
        term_leaves(terms, constraint, &stack);
        VECTOR_EACH (leaf, stack) {
            const Number value = number_of_term(terms, arith_witness(residue->arith, *leaf));
            holds = holds && set_has(projection_leaf(projection, *leaf)->domain, value);
        }
        stack.count = holds ? 0 : stack.count;
        show_linked(residue, &stack, is_shown);
    }
    for (uint32_t i = 0; i < projection->goals.count; i++) {
        projection->goals.items[i].dropped = !is_shown[i];
    }
    VECTOR_RELEASE(terms->job, stack);
}

static Term joined(TermStore *terms, Keyword connective, Term left, Term right) {
    return left == NO_TERM ? right : term_binary(terms, connective, left, right);
}

/* library(clpfd) fails on a negative power even inside a disjunction. With the exponent's magnitude a power
 * always has a value, and the same one wherever it had one. */
static Term with_total_powers(TermStore *terms, Term goal) {
    const uint32_t base = terms->visits.count;
    VECTOR_PUSH(terms->job, terms->visits, (TermVisit){goal, 0});
    while (terms->visits.count > base) {
        TermVisit *visit = &VECTOR_LAST(terms->visits);
        if (visit->next < term_arity(visit->term)) {
            const Term argument = term_argument(visit->term, visit->next++);
            VECTOR_PUSH(terms->job, terms->visits, (TermVisit){argument, 0});
            continue;
        }
        Term term = VECTOR_POP(terms->visits).term;
        if (term_arity(term) == 1) {
            term = term_unary(terms, term_keyword(term), VECTOR_POP(terms->built));
        } else if (term_arity(term) == 2) {
            Term right = VECTOR_POP(terms->built);
            if (operation_of(term) == OPERATION_POWER &&
                !(term_is_small(right) && term_small_value(right) >= 0)) {
                right = term_unary(terms, KEYWORD_ABS, right);
            }
            term = term_binary(terms, term_keyword(term), VECTOR_POP(terms->built), right);
        }
        VECTOR_PUSH(terms->job, terms->built, term);
    }
    return VECTOR_POP(terms->built);
}

/* The constraint as a conjunction that library(clpfd) can reify. */
static Term reifiable(Scratch *scratch, Term constraint) {
    TermVector goals = {0};
    Term all = NO_TERM;
    Sum sum;
    Set set;
    const bool defined = constraint_parse(scratch, constraint, &sum, &set);
    condition_goals(scratch, condition_of(scratch, sum, defined ? set : SET_EMPTY), &goals);
    VECTOR_EACH (goal, goals) {
        all = joined(scratch->terms, KEYWORD_CONJOIN, all, *goal);
    }
    VECTOR_RELEASE(scratch->terms->job, goals);
    return all != NO_TERM ? all : term_binary(scratch->terms, KEYWORD_EQ, term_small(0), term_small(0));
}

/* A negated partial constraint: one of its conditions fails, or its opposite holds. */
static Term negation_goal(Scratch *scratch, Term constraint) {
    TermVector parts = {0};
    Term any = NO_TERM;
    constraint_conditions(scratch->terms, constraint, &parts);
    VECTOR_PUSH(scratch->terms->job, parts, constraint);
    VECTOR_EACH (part, parts) {
        any = joined(scratch->terms, KEYWORD_DISJOIN, any,
                     reifiable(scratch, constraint_opposite(scratch, *part)));
    }
    VECTOR_RELEASE(scratch->terms->job, parts);
    return with_total_powers(scratch->terms, any);
}

static void write_domain(Residue *residue, const ProjectionLeaf *leaf) {
    TermStore *terms = residue->arith->terms;
    bool is_mentioned = false;
    VECTOR_EACH (number, leaf->goals) {
        is_mentioned = is_mentioned || !residue->projection.goals.items[*number].dropped;
    }
    if (map_get(&residue->shown, leaf->leaf, 0).number && !(is_mentioned && set_is_all(leaf->domain))) {
        VECTOR_PUSH(terms->job, *residue->goals,
                    term_binary(terms, KEYWORD_IN, leaf->leaf, set_domain(terms, leaf->domain)));
    }
}

static void write_goals(Residue *residue) {
    Scratch *scratch = &residue->projection.scratch;
    VECTOR_EACH (leaf, residue->projection.leaves) {
        write_domain(residue, leaf);
    }
    VECTOR_EACH (goal, residue->projection.goals) {
        if (!goal->dropped && goal->opaque == NO_TERM) {
            condition_goals(scratch, goal->condition, residue->goals);
        } else if (!goal->dropped) {
            const bool negated = term_keyword(goal->opaque) == KEYWORD_COMPLEMENT;
            VECTOR_PUSH(scratch->terms->job, *residue->goals,
                        negated ? negation_goal(scratch, term_argument(goal->opaque, 0)) : goal->opaque);
        }
    }
}

void arith_residue(Arith *arith, const TermVector *visible, TermVector *goals) {
    Residue residue = {arith, {.scratch = {.terms = arith->terms}, .aim = AIM_SHORT}, {0}, {0}, goals};
    VECTOR_EACH (unknown, *visible) {
        map_at(arith->job, &residue.visible, *unknown, 0)->number = 1;
        projection_leaf(&residue.projection, *unknown);
    }
    load_store(&residue);
    drop_entailed(&residue.projection);
    projection_eliminate(&residue.projection, is_hidden, &residue);
    drop_entailed(&residue.projection);
    if (residue.projection.failed) {
        VECTOR_PUSH(arith->job, *goals, term_binary(arith->terms, KEYWORD_EQ, term_small(0), term_small(1)));
    } else {
        drop_unlinked(&residue, visible);
        write_goals(&residue);
    }
    projection_release(&residue.projection);
    map_release(arith->job, &residue.visible);
    map_release(arith->job, &residue.shown);
}
