/* The exact ways to eliminate one leaf of a projection without isl. */
#include "arith/exact/projection.h"

#include "arith/exact/tuning.h"

typedef struct {
    Term leaf;
    Term value;
} Replacement;

typedef VECTOR(Sum) SumVector;

/* The goals that hold the leaf. */
typedef struct {
    Projection *projection;
    Scratch *scratch;
    Term leaf;
    Set domain;
    IndexVector goals;
    bool is_linear;     /* each is a condition that holds the leaf only as a summand */
    bool has_list;      /* one is a global constraint, which takes no expression */
    bool can_run_to[2]; /* all of them hold once the leaf is low, or high, enough */
    bool has_gaps;
    Number excluded; /* the most values that they rule out together; perhaps infinite */
    const Condition *equation;
} Occurrences;

static Term replace_leaf(void *context, Term leaf) {
    const Replacement *replacement = context;
    return leaf == replacement->leaf ? replacement->value : leaf;
}

Term expression_replace(TermStore *terms, Term expression, Term leaf, Term value) {
    return term_map(terms, expression, replace_leaf, &(Replacement){leaf, value});
}

static bool is_only_summand(TermStore *terms, Sum sum, Term leaf) {
    for (uint32_t i = sum.count; i-- > 0 && term_is_node(sum.items[i].leaf);) {
        if (expression_replace(terms, sum.items[i].leaf, leaf, term_small(0)) != sum.items[i].leaf) {
            return false;
        }
    }
    return true;
}

static bool is_linear_goal(const Occurrences *found, const ProjectionGoal *goal) {
    return goal->opaque == NO_TERM &&
           is_only_summand(found->scratch->terms, goal->condition.sum, found->leaf);
}

static void note_goal(Occurrences *found, const ProjectionGoal *goal) {
    TermStore *terms = found->scratch->terms;
    const Condition *condition = &goal->condition;
    found->has_list = found->has_list || is_global(goal->opaque ? goal->opaque : found->leaf);
    if (!is_linear_goal(found, goal)) {
        found->is_linear = false;
        return;
    }
    const Set set = condition->set;
    const Number factor = sum_factor(condition->sum, found->leaf);
    found->can_run_to[factor < 0] = found->can_run_to[factor < 0] && set_has_piece(set, 0);
    found->can_run_to[factor > 0] = found->can_run_to[factor > 0] && set_has_piece(set, set.count);
    found->has_gaps = found->has_gaps || set_has_gaps(set);
    for (uint32_t i = set.starts_inside; i <= set.count; i += 2) {
        const Interval piece = set_piece(terms, set, i);
        found->excluded = number_add(terms, found->excluded,
                                     number_add(terms, number_subtract(terms, piece.high, piece.low), 1));
    }
    if (number_abs(factor) == 1 && set_is_point(terms, set) &&
        (!found->equation || condition->sum.count < found->equation->sum.count)) {
        found->equation = condition;
    }
}

static Occurrences occurrences_of(Projection *projection, const ProjectionLeaf *leaf) {
    const Set domain = leaf->domain;
    Occurrences found = {.projection = projection,
                         .scratch = &projection->scratch,
                         .leaf = leaf->leaf,
                         .domain = domain,
                         .is_linear = true,
                         .has_gaps = set_has_gaps(domain),
                         .can_run_to = {set_has_piece(domain, 0), set_has_piece(domain, domain.count)}};
    job_step(found.scratch->terms->job, 1 + leaf->goals.count);
    VECTOR_EACH (number, leaf->goals) {
        if (!projection->goals.items[*number].dropped) {
            VECTOR_PUSH(found.scratch->terms->job, found.goals, *number);
            note_goal(&found, &projection->goals.items[*number]);
        }
    }
    return found;
}

static void drop_goals(const Occurrences *found) {
    VECTOR_EACH (number, found->goals) {
        found->projection->goals.items[*number].dropped = true;
    }
}

static void add_unless_entailed(Projection *projection, Sum sum, Set set) {
    const Condition condition = condition_of(&projection->scratch, sum, set);
    if (projection_judge(projection, condition) != VERDICT_TRUE) {
        projection_add_condition(projection, condition);
    }
}

static void substitute(const Occurrences *found, Sum value) {
    Projection *projection = found->projection;
    TermStore *terms = found->scratch->terms;
    const Term value_term = sum_term(terms, value);
    drop_goals(found);
    add_unless_entailed(projection, value, found->domain);
    VECTOR_EACH (number, found->goals) {
        const ProjectionGoal goal = projection->goals.items[*number];
        const Term old = goal.opaque != NO_TERM ? goal.opaque : sum_term(terms, goal.condition.sum);
        const Term new = expression_replace(terms, old, found->leaf, value_term);
        Sum sum;
        if (goal.opaque != NO_TERM) {
            projection_add(projection, new);
        } else if (sum_parse(found->scratch, new, NO_TERM, &sum)) {
            add_unless_entailed(projection, sum, goal.condition.set);
        } else {
            projection->failed = true;
        }
    }
}

static Sum leaf_alone(const Occurrences *found) {
    Summand *summand = scratch_allocate(found->scratch, sizeof *summand);
    *summand = (Summand){found->leaf, 1};
    return (Sum){summand, 1, 0};
}

static bool try_equation(const Occurrences *found) {
    if (!found->equation) {
        return false;
    }
    Sum zero = found->equation->sum;
    zero.constant = -found->equation->set.cuts[0];
    const Sum value = sum_combine(found->scratch, 1, leaf_alone(found), -sum_factor(zero, found->leaf), zero);
    const bool is_plain = term_arity(sum_term(found->scratch->terms, value)) == 0;
    const bool is_bulky = value.count > SHORT_WIDTH && found->goals.count > 1;
    const bool is_curved = value.count > 0 && term_is_node(value.items[value.count - 1].leaf);
    const ProjectionAim aim = found->projection->aim;
    if ((found->has_list && !is_plain) || (aim == AIM_SHORT && is_bulky) ||
        (aim == AIM_BOUNDS && is_curved)) {
        return false;
    }
    substitute(found, value);
    return true;
}

/* Whether the domain has a value to spare, whatever the other leaves are. */
static bool can_dodge(const Occurrences *found) {
    TermStore *terms = found->scratch->terms;
    Number size = 0;
    for (uint32_t i = !found->domain.starts_inside; i <= found->domain.count; i += 2) {
        const Interval piece = set_piece(terms, found->domain, i);
        size = number_add(terms, size, number_add(terms, number_subtract(terms, piece.high, piece.low), 1));
    }
    return found->can_run_to[0] || found->can_run_to[1] || number_less(found->excluded, size);
}

/* Files `sum in set` as sums that are not negative, by the sign of the leaf's factor in them. */
static void add_limits(const Occurrences *found, Sum sum, Set set, SumVector limits[2]) {
    const Interval hull = set_hull(found->scratch->terms, set);
    for (Number sign = 1; sign >= -1; sign -= 2) {
        const Number bound = sign > 0 ? hull.low : hull.high;
        if (number_is_finite(bound)) {
            const Sum limit = sum_combine(found->scratch, sign, sum, -sign, (Sum){NULL, 0, bound});
            SumVector *side = &limits[sum_factor(limit, found->leaf) < 0];
            VECTOR_PUSH(found->scratch->terms->job, *side, limit);
        }
    }
}

static bool has_unit_factors(const SumVector *limits, Term leaf) {
    VECTOR_EACH (limit, *limits) {
        if (number_abs(sum_factor(*limit, leaf)) != 1) {
            return false;
        }
    }
    return true;
}

/* Fourier-Motzkin elimination, which is exact over the integers if one side's factors are all 1. */
static bool try_pairing(const Occurrences *found) {
    Scratch *scratch = found->scratch;
    SumVector limits[2] = {{0}, {0}};
    VECTOR_EACH (number, found->goals) {
        const ProjectionGoal *goal = &found->projection->goals.items[*number];
        if (found->is_linear || is_linear_goal(found, goal)) {
            add_limits(found, goal->condition.sum, goal->condition.set, limits);
        }
    }
    const uint64_t pairs = (uint64_t)limits[0].count * limits[1].count;
    const uint64_t allowed =
        limits[0].count + limits[1].count + (found->projection->aim == AIM_SHORT ? 0 : SPARE_PAIRS);
    add_limits(found, leaf_alone(found), found->domain, limits);
    const bool is_exact =
        found->is_linear && !found->has_gaps &&
        (has_unit_factors(&limits[0], found->leaf) || has_unit_factors(&limits[1], found->leaf));
    const bool works = pairs <= allowed && (is_exact || found->projection->aim == AIM_BOUNDS);
    if (works) {
        const Set natural = set_of_interval(scratch, (Interval){0, NUMBER_INFINITY});
        drop_goals(found);
        /* The domain's limits come last, and go first here, since they narrow what judges the others. */
        for (uint32_t i = limits[0].count; i-- > 0;) {
            for (uint32_t j = limits[1].count; j-- > 0;) {
                const Sum lower = limits[0].items[i];
                const Sum upper = limits[1].items[j];
                add_unless_entailed(found->projection,
                                    sum_combine(scratch, -sum_factor(upper, found->leaf), lower,
                                                sum_factor(lower, found->leaf), upper),
                                    natural);
            }
        }
    }
    VECTOR_RELEASE(scratch->terms->job, limits[0]);
    VECTOR_RELEASE(scratch->terms->job, limits[1]);
    return works;
}

static bool eliminate(const Occurrences *found, bool by_equation) {
    if (set_is_point(found->scratch->terms, found->domain)) {
        substitute(found, (Sum){NULL, 0, found->domain.cuts[0]});
        return true;
    }
    if (found->is_linear && can_dodge(found)) {
        drop_goals(found);
        return true;
    }
    return try_equation(found) || (!by_equation && try_pairing(found));
}

void projection_eliminate(Projection *projection, bool (*is_hidden)(const void *context, Term leaf),
                          const void *context) {
    /* Equations go first, since they add nothing. */
    bool by_equation = true;
    for (bool progress = true; progress && !projection->failed;) {
        progress = by_equation;
        for (uint32_t i = 0; i < projection->leaves.count && !projection->failed; i++) {
            if (projection->leaves.items[i].eliminated ||
                !is_hidden(context, projection->leaves.items[i].leaf)) {
                continue;
            }
            Occurrences found = occurrences_of(projection, &projection->leaves.items[i]);
            if (eliminate(&found, by_equation)) {
                progress = projection->leaves.items[i].eliminated = true;
            }
            VECTOR_RELEASE(projection->scratch.terms->job, found.goals);
        }
        by_equation = false;
    }
}
