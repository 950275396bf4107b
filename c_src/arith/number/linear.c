/* From terms to sums and conditions. */
#include "arith/number/linear.h"

#include "base/map.h"

#include <stdlib.h>

typedef VECTOR(Summand) SummandVector;

static int compare_leaves(const void *first, const void *second) {
    const Term left = ((const Summand *)first)->leaf;
    const Term right = ((const Summand *)second)->leaf;
    if (term_is_node(left) != term_is_node(right)) {
        return term_is_node(left) ? 1 : -1;
    }
    if (term_hash(left) != term_hash(right)) {
        return term_hash(left) < term_hash(right) ? -1 : 1;
    }
    return (left > right) - (left < right);
}

/* Sorts the summands and adds up those of one leaf. */
static void collect(TermStore *terms, Sum *sum) {
    if (sum->count > 2) {
        qsort(sum->items, sum->count, sizeof(Summand), compare_leaves);
    } else if (sum->count == 2 && compare_leaves(sum->items, sum->items + 1) > 0) {
        const Summand first = sum->items[0];
        sum->items[0] = sum->items[1];
        sum->items[1] = first;
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < sum->count;) {
        Summand total = sum->items[i++];
        while (i < sum->count && sum->items[i].leaf == total.leaf) {
            total.factor = number_add(terms, total.factor, sum->items[i++].factor);
        }
        if (total.factor != 0 || term_is_node(total.leaf)) {
            sum->items[kept++] = total;
        }
    }
    sum->count = kept;
}

static void defer(TermStore *terms, Term part, Number factor) {
    VECTOR_PUSH(terms->job, terms->built, part);
    VECTOR_PUSH(terms->job, terms->built, (Term)factor);
}

static bool expand(TermStore *terms, Summand part, SummandVector *leaves, Number *constant) {
    Number value = 0;
    if (term_is_ground(part.leaf)) {
        const bool defined = expression_value(terms, part.leaf, &value);
        *constant = number_add(terms, *constant, number_multiply(terms, part.factor, value));
        return defined;
    }
    const Operation operation = operation_of(part.leaf);
    const Term first = operation != OPERATION_NONE ? term_argument(part.leaf, 0) : NO_TERM;
    const Term last =
        operation != OPERATION_NONE ? term_argument(part.leaf, term_arity(part.leaf) - 1) : NO_TERM;
    if (operation == OPERATION_IDENTITY || operation == OPERATION_NEGATE) {
        defer(terms, first, operation == OPERATION_NEGATE ? -part.factor : part.factor);
    } else if (operation == OPERATION_ADD || operation == OPERATION_SUBTRACT) {
        defer(terms, last, operation == OPERATION_SUBTRACT ? -part.factor : part.factor);
        defer(terms, first, part.factor);
    } else if (operation == OPERATION_TIMES && (term_is_ground(first) || term_is_ground(last))) {
        if (!expression_value(terms, term_is_ground(first) ? first : last, &value)) {
            return false;
        }
        defer(terms, term_is_ground(first) ? last : first, number_multiply(terms, part.factor, value));
    } else {
        VECTOR_PUSH(terms->job, *leaves, part);
    }
    return true;
}

bool sum_parse(Scratch *scratch, Term left, Term right, Sum *sum) {
    TermStore *terms = scratch->terms;
    const uint32_t base = terms->built.count;
    SummandVector leaves = {0};
    Number constant = 0;
    bool defined = true;
    if (right != NO_TERM) {
        defer(terms, right, -1);
    }
    defer(terms, left, 1);
    while (defined && terms->built.count > base) {
        const Number factor = (Number)VECTOR_POP(terms->built);
        defined = expand(terms, (Summand){VECTOR_POP(terms->built), factor}, &leaves, &constant);
        job_step(terms->job, 1);
    }
    terms->built.count = base;
    VECTOR_PUSH(terms->job, scratch->blocks, (ScratchBlock){leaves.items, leaves.capacity * sizeof(Summand)});
    *sum = (Sum){leaves.items, leaves.count, constant};
    collect(terms, sum);
    return defined;
}

static void add_multiple(TermStore *terms, Sum *total, Number factor, Sum sum) {
    for (uint32_t i = 0; i < sum.count; i++) {
        total->items[total->count++] =
            (Summand){sum.items[i].leaf, number_multiply(terms, factor, sum.items[i].factor)};
    }
    total->constant = number_add(terms, total->constant, number_multiply(terms, factor, sum.constant));
    job_step(terms->job, sum.count);
}

Sum sum_combine(Scratch *scratch, Number first_factor, Sum first, Number second_factor, Sum second) {
    Sum total = {scratch_allocate(scratch, ((size_t)first.count + second.count) * sizeof(Summand)), 0, 0};
    add_multiple(scratch->terms, &total, first_factor, first);
    add_multiple(scratch->terms, &total, second_factor, second);
    collect(scratch->terms, &total);
    return total;
}

Number sum_factor(Sum sum, Term leaf) {
    const Summand key = {leaf, 0};
    const Summand *found = sum.count ? bsearch(&key, sum.items, sum.count, sizeof key, compare_leaves) : NULL;
    return found ? found->factor : 0;
}

Term sum_key(TermStore *terms, Sum sum) {
    const size_t size = (2 * (size_t)sum.count + 1) * sizeof(Term);
    Term *words = job_resize(terms->job, NULL, 0, size);
    Term *next = words;
    for (uint32_t i = 0; i < sum.count; i++) {
        *next++ = sum.items[i].leaf;
        *next++ = number_term(terms, sum.items[i].factor);
    }
    *next = number_term(terms, sum.constant);
    const Term key = term_tuple(terms, 2 * sum.count + 1, words);
    job_release(terms->job, words, size);
    return key;
}

bool constraint_parse(Scratch *scratch, Term constraint, Sum *sum, Set *set) {
    const Number *cuts = set_without_zero().cuts;
    const Keyword name = term_keyword(constraint);
    const Term left = term_argument(constraint, 0);
    const Term right = term_argument(constraint, 1);
    switch (name) {
    case KEYWORD_IN: *set = set_of_domain(scratch, right); return sum_parse(scratch, left, NO_TERM, sum);
    case KEYWORD_LT:
    case KEYWORD_GE: *set = (Set){cuts, 1, name == KEYWORD_LT}; break;
    case KEYWORD_LE:
    case KEYWORD_GT: *set = (Set){cuts + 1, 1, name == KEYWORD_LE}; break;
    default: *set = (Set){cuts, 2, name == KEYWORD_NE};
    }
    return sum_parse(scratch, left, right, sum);
}

void constraint_conditions(TermStore *terms, Term constraint, TermVector *conditions) {
    expression_conditions(terms, term_argument(constraint, 0), conditions);
    if (term_keyword(constraint) != KEYWORD_IN) {
        expression_conditions(terms, term_argument(constraint, 1), conditions);
    }
}

Term constraint_opposite(Scratch *scratch, Term constraint) {
    static const Keyword opposites[KEYWORD_COUNT] = {
        [KEYWORD_EQ] = KEYWORD_NE, [KEYWORD_NE] = KEYWORD_EQ, [KEYWORD_LT] = KEYWORD_GE,
        [KEYWORD_GE] = KEYWORD_LT, [KEYWORD_GT] = KEYWORD_LE, [KEYWORD_LE] = KEYWORD_GT,
        [KEYWORD_IN] = KEYWORD_IN};
    Term right = term_argument(constraint, 1);
    if (term_keyword(constraint) == KEYWORD_IN) {
        right = set_domain(scratch->terms, set_complement(set_of_domain(scratch, right)));
    }
    return term_binary(scratch->terms, opposites[term_keyword(constraint)], term_argument(constraint, 0),
                       right);
}

static Sum without_zeros(Scratch *scratch, Sum sum) {
    Sum kept = {scratch_allocate(scratch, sum.count * sizeof(Summand)), 0, sum.constant};
    for (uint32_t i = 0; i < sum.count; i++) {
        if (sum.items[i].factor != 0) {
            kept.items[kept.count++] = sum.items[i];
        }
    }
    return kept;
}

/* Writes D * (E div D) as E - E mod D wherever that shortens the sum. */
static Sum with_residues(Scratch *scratch, Sum sum) {
    TermStore *terms = scratch->terms;
    const Sum given = sum;
    for (uint32_t i = 0; i < given.count && given.count <= SHORT_SUM; i++) {
        const Term leaf = given.items[i].leaf;
        if (operation_of(leaf) != OPERATION_DIV || !term_is_integer(term_argument(leaf, 1))) {
            continue;
        }
        const Term dividend = term_argument(leaf, 0);
        const Term divisor = term_argument(leaf, 1);
        const Term parts = term_binary(terms, KEYWORD_PLUS, term_binary(terms, KEYWORD_TIMES, divisor, leaf),
                                       term_binary(terms, KEYWORD_MOD, dividend, divisor));
        const Number times =
            number_divide(terms, sum_factor(sum, leaf), number_of_term(terms, divisor), ROUND_TO_ZERO);
        Sum zero;
        if (times != 0 && sum_parse(scratch, dividend, parts, &zero)) {
            const Sum other = without_zeros(scratch, sum_combine(scratch, 1, sum, times, zero));
            sum = other.count < sum.count ? other : sum;
        }
    }
    return sum;
}

static Condition normalise(Scratch *scratch, Sum sum, Set set) {
    sum = with_residues(scratch, without_zeros(scratch, sum));
    Sum reduced = sum;
    Number divisor = 0;
    reduced.constant = 0;
    for (uint32_t i = 0; i < reduced.count && divisor != 1; i++) {
        divisor = number_gcd(scratch->terms, reduced.items[i].factor, divisor);
    }
    if (reduced.count == 0) {
        return (Condition){reduced, set_has(set, sum.constant) ? SET_ALL : SET_EMPTY};
    }
    divisor = reduced.items[0].factor < 0 ? -divisor : divisor;
    for (uint32_t i = 0; i < reduced.count; i++) {
        reduced.items[i].factor =
            number_divide(scratch->terms, reduced.items[i].factor, divisor, ROUND_TO_ZERO);
    }
    return (Condition){reduced, set_preimage(scratch, set, divisor, sum.constant)};
}

Condition condition_of(Scratch *scratch, Sum sum, Set set) {
    Condition condition = normalise(scratch, sum, set);
    for (int folded = 0; folded < MOST_FOLDED && condition.sum.count == 1; folded++) {
        const Term leaf = condition.sum.items[0].leaf;
        if (operation_of(leaf) != OPERATION_ABS ||
            !sum_parse(scratch, term_argument(leaf, 0), NO_TERM, &sum)) {
            break;
        }
        const Set natural = set_of_interval(scratch, (Interval){0, NUMBER_INFINITY});
        const Set half = set_intersection(scratch, condition.set, natural);
        condition = normalise(scratch, sum, set_union(scratch, half, set_preimage(scratch, half, -1, 0)));
    }
    return condition;
}

static bool are_distinct(TermStore *terms, Term list) {
    Map seen = {0};
    bool distinct = true;
    for (; distinct && term_is(list, KEYWORD_CONS, 2); list = term_argument(list, 1)) {
        distinct = map_insert(terms->job, &seen, term_argument(list, 0), 0);
        job_step(terms->job, 1);
    }
    map_release(terms->job, &seen);
    return distinct;
}

static bool is_in_domain(TermStore *terms, Number value, Term domain) {
    Scratch scratch = {.terms = terms};
    const bool is_inside = set_has(set_of_domain(&scratch, domain), value);
    scratch_release(&scratch);
    return is_inside;
}

static bool comparison_holds(TermStore *terms, Term constraint) {
    const Keyword name = term_keyword(constraint);
    Number left = 0;
    Number right = 0;
    if (!expression_value(terms, term_argument(constraint, 0), &left)) {
        return false;
    }
    if (name == KEYWORD_IN) {
        return is_in_domain(terms, left, term_argument(constraint, 1));
    }
    if (!expression_value(terms, term_argument(constraint, 1), &right)) {
        return false;
    }
    switch (name) {
    case KEYWORD_LT: return number_less(left, right);
    case KEYWORD_GT: return number_less(right, left);
    case KEYWORD_LE: return !number_less(right, left);
    case KEYWORD_GE: return !number_less(left, right);
    default: return (left == right) == (name == KEYWORD_EQ);
    }
}

bool constraint_holds(TermStore *terms, Term constraint) {
    if (!is_global(constraint)) {
        return comparison_holds(terms, constraint);
    }
    if (term_keyword(constraint) == KEYWORD_ALL_DIFFERENT) {
        return are_distinct(terms, term_argument(constraint, 0));
    }
    VECTOR_LOCAL(terms->job, TermVector, loads);
    cumulative_loads(terms, constraint, &loads);
    VECTOR_EACH (load, loads) {
        if (!comparison_holds(terms, *load)) {
            return false;
        }
    }
    return true;
}
