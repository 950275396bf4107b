/* Leaves out of a projection what its domains already say. */
#include "arith/exact/projection.h"

static Set item_domain(Projection *projection, Term item) {
    if (!term_is_integer(item)) {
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
    if (sum_is_difference(sum) && set_is_point(terms, piece)) {
        return are_apart(projection, sum.items[0].leaf, sum.items[1].leaf, piece.cuts[0]);
    }
    return projection_judge(projection, (Condition){sum, piece}) == VERDICT_FALSE;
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

void projection_drop_entailed(Projection *projection) {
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
