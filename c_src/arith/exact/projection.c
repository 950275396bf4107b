/* Keeping a projection's domains and goals in normal form. */
#include "arith/exact/projection.h"

#include "arith/number/box.h"

static Job *job_of(const Projection *projection) {
    return projection->scratch.terms->job;
}

ProjectionLeaf *projection_leaf(Projection *projection, Term leaf) {
    MapValue *number = map_at(job_of(projection), &projection->numbers, leaf, 0);
    if (number->number == 0) {
        VECTOR_PUSH(job_of(projection), projection->leaves,
                    (ProjectionLeaf){.leaf = leaf, .domain = SET_ALL});
        number->number = projection->leaves.count;
    }
    return &projection->leaves.items[number->number - 1];
}

void projection_restrict(Projection *projection, Term leaf, Set set) {
    ProjectionLeaf *entry = projection_leaf(projection, leaf);
    entry->domain = set_intersection(&projection->scratch, entry->domain, set);
    projection->failed = projection->failed || set_is_empty(entry->domain);
}

void projection_goal_leaves(Projection *projection, const ProjectionGoal *goal, TermVector *leaves) {
    if (goal->opaque != NO_TERM) {
        term_leaves(projection->scratch.terms, goal->opaque, leaves);
    }
    for (uint32_t i = 0; i < goal->condition.sum.count; i++) {
        term_leaves(projection->scratch.terms, goal->condition.sum.items[i].leaf, leaves);
    }
}

static void add_goal(Projection *projection, ProjectionGoal goal) {
    Job *job = job_of(projection);
    const uint32_t number = projection->goals.count;
    TermVector leaves = {0};
    projection_goal_leaves(projection, &goal, &leaves);
    VECTOR_EACH (leaf, leaves) {
        IndexVector *goals = &projection_leaf(projection, *leaf)->goals;
        if (goals->count == 0 || VECTOR_LAST(*goals) != number) {
            VECTOR_PUSH(job, *goals, number);
        }
    }
    VECTOR_RELEASE(job, leaves);
    VECTOR_PUSH(job, projection->goals, goal);
}

void projection_add_condition(Projection *projection, Condition condition) {
    if (condition.set.count == 0) {
        projection->failed = projection->failed || set_is_empty(condition.set);
        return;
    }
    if (condition.sum.count == 1 && !term_is_node(condition.sum.items[0].leaf)) {
        projection_restrict(projection, condition.sum.items[0].leaf, condition.set);
        return;
    }
    const Sum sum = condition.sum;
    MapValue *number =
        sum_is_difference(sum)
            ? map_at(job_of(projection), &projection->numbers, sum.items[0].leaf, sum.items[1].leaf)
            : map_at(job_of(projection), &projection->numbers, sum_key(projection->scratch.terms, sum), 0);
    if (number->number && !projection->goals.items[number->number - 1].dropped) {
        ProjectionGoal *same = &projection->goals.items[number->number - 1];
        same->condition.set = set_intersection(&projection->scratch, same->condition.set, condition.set);
        projection->failed = projection->failed || set_is_empty(same->condition.set);
    } else {
        number->number = projection->goals.count + UINT64_C(1);
        add_goal(projection, (ProjectionGoal){.condition = condition});
    }
}

static Interval range_of_leaf(const void *context, Term leaf) {
    const Projection *projection = context;
    const uint64_t number = map_get(&projection->numbers, leaf, 0).number;
    return number ? set_hull(projection->scratch.terms, projection->leaves.items[number - 1].domain)
                  : INTERVAL_ALL;
}

Verdict projection_judge(Projection *projection, Condition condition) {
    TermStore *terms = projection->scratch.terms;
    if (projection->failed) {
        return VERDICT_OPEN;
    }
    if (condition.sum.count == 1 && !term_is_node(condition.sum.items[0].leaf)) {
        return set_judge_set(condition.set, projection_leaf(projection, condition.sum.items[0].leaf)->domain);
    }
    Box box = {.terms = terms, .range_of = range_of_leaf, .context = projection};
    Interval range = {0, 0};
    for (uint32_t i = 0; i < condition.sum.count; i++) {
        const Summand part = condition.sum.items[i];
        Interval values =
            term_is_node(part.leaf) ? *box_range(&box, part.leaf) : range_of_leaf(projection, part.leaf);
        values = part.factor < 0 ? interval_negated(values) : values;
        range.low = number_add(terms, range.low, number_multiply(terms, values.low, number_abs(part.factor)));
        range.high =
            number_add(terms, range.high, number_multiply(terms, values.high, number_abs(part.factor)));
    }
    box_release(&box);
    return set_judge_interval(condition.set, range);
}

static Condition condition_of_constraint(Projection *projection, Term constraint) {
    Sum sum;
    Set set;
    const bool defined = constraint_parse(&projection->scratch, constraint, &sum, &set);
    return condition_of(&projection->scratch, sum, defined ? set : SET_EMPTY);
}

static void add_negation(Projection *projection, Term negation, const TermVector *conditions) {
    const Term constraint = term_argument(negation, 0);
    bool is_total = true;
    VECTOR_EACH (condition, *conditions) {
        const Verdict verdict = projection_judge(projection, condition_of_constraint(projection, *condition));
        if (verdict == VERDICT_FALSE) {
            return;
        }
        is_total = is_total && verdict == VERDICT_TRUE;
    }
    Condition opposite = condition_of_constraint(projection, constraint);
    opposite.set = set_complement(opposite.set);
    if (is_total) {
        projection_add_condition(projection, opposite);
    } else if (projection_judge(projection, opposite) != VERDICT_TRUE) {
        add_goal(projection, (ProjectionGoal){.opaque = negation});
    }
}

void projection_add(Projection *projection, Term constraint) {
    TermStore *terms = projection->scratch.terms;
    const bool negated = term_keyword(constraint) == KEYWORD_COMPLEMENT;
    const Term inner = negated ? term_argument(constraint, 0) : constraint;
    if (term_is_ground(inner)) {
        projection->failed = projection->failed || constraint_holds(terms, inner) == negated;
        return;
    }
    if (is_global(inner)) {
        add_goal(projection, (ProjectionGoal){.opaque = constraint});
        return;
    }
    TermVector conditions = {0};
    constraint_conditions(terms, inner, &conditions);
    if (negated) {
        add_negation(projection, constraint, &conditions);
    } else {
        VECTOR_PUSH(terms->job, conditions, inner);
        VECTOR_EACH (condition, conditions) {
            projection_add_condition(projection, condition_of_constraint(projection, *condition));
        }
    }
    VECTOR_RELEASE(terms->job, conditions);
}

Term projection_constraint(Projection *projection, const ProjectionGoal *goal) {
    return goal->opaque != NO_TERM ? goal->opaque
                                   : condition_constraint(&projection->scratch, goal->condition);
}

void projection_release(Projection *projection) {
    Job *job = job_of(projection);
    VECTOR_EACH (leaf, projection->leaves) {
        VECTOR_RELEASE(job, leaf->goals);
    }
    VECTOR_RELEASE(job, projection->leaves);
    VECTOR_RELEASE(job, projection->goals);
    map_release(job, &projection->numbers);
    scratch_release(&projection->scratch);
}
