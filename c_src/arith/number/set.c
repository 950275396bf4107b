/* Set operations by walks along the cuts. */
#include "arith/number/set.h"

#include <stdlib.h>

typedef VECTOR(Interval) IntervalVector;

void *scratch_allocate(Scratch *scratch, size_t size) {
    Job *job = scratch->terms->job;
    const size_t room = size ? size : 1;
    VECTOR_PUSH(job, scratch->blocks, (ScratchBlock){job_resize(job, NULL, 0, room), room});
    return VECTOR_LAST(scratch->blocks).memory;
}

void scratch_rewind(Scratch *scratch, uint32_t count) {
    while (scratch->blocks.count > count) {
        const ScratchBlock block = VECTOR_POP(scratch->blocks);
        job_release(scratch->terms->job, block.memory, block.size);
    }
}

void scratch_release(Scratch *scratch) {
    scratch_rewind(scratch, 0);
    VECTOR_RELEASE(scratch->terms->job, scratch->blocks);
}

uint32_t set_locate(Set set, Number value) {
    uint32_t low = 0;
    uint32_t high = set.count;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        if (number_less(value, set.cuts[middle])) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

bool set_has(Set set, Number value) {
    return set_has_piece(set, set_locate(set, value));
}

bool set_equals(Set left, Set right) {
    bool same = left.count == right.count && left.starts_inside == right.starts_inside;
    for (uint32_t i = 0; same && i < left.count; i++) {
        same = left.cuts[i] == right.cuts[i];
    }
    return same;
}

bool set_is_point(TermStore *terms, Set set) {
    return set.count == 2 && !set.starts_inside && interval_is_point(set_piece(terms, set, 1));
}

Verdict set_judge_interval(Set set, Interval values) {
    const uint32_t piece = set_locate(set, values.low);
    if (piece < set.count && !number_less(values.high, set.cuts[piece])) {
        return VERDICT_OPEN;
    }
    return set_has_piece(set, piece) ? VERDICT_TRUE : VERDICT_FALSE;
}

Verdict set_judge_set(Set set, Set values) {
    Verdict verdict = VERDICT_OPEN;
    for (uint32_t i = !values.starts_inside; i <= values.count; i += 2) {
        const uint32_t piece = i > 0 ? set_locate(set, values.cuts[i - 1]) : 0;
        const bool is_cut =
            piece < set.count && (i == values.count || number_less(set.cuts[piece], values.cuts[i]));
        const Verdict here = set_has_piece(set, piece) ? VERDICT_TRUE : VERDICT_FALSE;
        if (is_cut || verdict == -here) {
            return VERDICT_OPEN;
        }
        verdict = here;
    }
    return verdict;
}

Set set_in_place(TermStore *terms, Interval interval, Number cuts[2]) {
    if (interval_is_empty(interval)) {
        return SET_EMPTY;
    }
    Set set = {cuts, 0, !number_is_finite(interval.low)};
    if (!set.starts_inside) {
        cuts[set.count++] = interval.low;
    }
    if (number_is_finite(interval.high)) {
        cuts[set.count++] = number_add(terms, interval.high, 1);
    }
    return set;
}

static Number *new_cuts(Scratch *scratch, size_t count) {
    job_step(scratch->terms->job, 1 + count / 8);
    return scratch_allocate(scratch, count * sizeof(Number));
}

Set set_of_interval(Scratch *scratch, Interval interval) {
    return set_in_place(scratch->terms, interval, new_cuts(scratch, 2));
}

Set set_intersection(Scratch *scratch, Set left, Set right) {
    if (set_is_all(left) || set_is_all(right)) {
        return set_is_all(left) ? right : left;
    }
    Number *cuts = new_cuts(scratch, (size_t)left.count + right.count);
    Set result = {cuts, 0, left.starts_inside && right.starts_inside};
    uint32_t i = 0;
    uint32_t j = 0;
    while (i < left.count || j < right.count) {
        const Number next_left = i < left.count ? left.cuts[i] : NUMBER_INFINITY;
        const Number next_right = j < right.count ? right.cuts[j] : NUMBER_INFINITY;
        const Number cut = number_min(next_left, next_right);
        i += next_left == cut;
        j += next_right == cut;
        if ((set_has_piece(left, i) && set_has_piece(right, j)) != set_has_piece(result, result.count)) {
            cuts[result.count++] = cut;
        }
    }
    return result;
}

Set set_union(Scratch *scratch, Set left, Set right) {
    return set_complement(set_intersection(scratch, set_complement(left), set_complement(right)));
}

Set set_preimage(Scratch *scratch, Set set, Number factor, Number offset) {
    if (factor == 1 && offset == 0) {
        return set;
    }
    TermStore *terms = scratch->terms;
    Number *cuts = new_cuts(scratch, set.count);
    Set result = {cuts, 0, set_has_piece(set, factor > 0 ? 0 : set.count)};
    for (uint32_t i = 0; i < set.count; i++) {
        const Number shifted = number_subtract(terms, set.cuts[factor > 0 ? i : set.count - 1 - i], offset);
        const Number cut = number_divide(terms, factor > 0 ? shifted : number_subtract(terms, 1, shifted),
                                         number_abs(factor), ROUND_UP);
        if (result.count > 0 && cuts[result.count - 1] == cut) {
            result.count--;
        } else {
            cuts[result.count++] = cut;
        }
    }
    return result;
}

static Number limit_of(TermStore *terms, Term limit) {
    if (term_is(limit, KEYWORD_INF, 0) || term_is(limit, KEYWORD_SUP, 0)) {
        return term_keyword(limit) == KEYWORD_INF ? -NUMBER_INFINITY : NUMBER_INFINITY;
    }
    Number value = 0;
    expression_value(terms, limit, &value);
    return value;
}

static void collect_intervals(TermStore *terms, Term domain, IntervalVector *intervals) {
    const uint32_t base = terms->built.count;
    VECTOR_PUSH(terms->job, terms->built, domain);
    while (terms->built.count > base) {
        const Term part = VECTOR_POP(terms->built);
        job_step(terms->job, 1);
        if (term_is(part, KEYWORD_UNION, 2)) {
            VECTOR_PUSH(terms->job, terms->built, term_argument(part, 1));
            VECTOR_PUSH(terms->job, terms->built, term_argument(part, 0));
            continue;
        }
        const bool is_range = term_is(part, KEYWORD_RANGE, 2);
        const Interval interval = {limit_of(terms, is_range ? term_argument(part, 0) : part),
                                   limit_of(terms, is_range ? term_argument(part, 1) : part)};
        if (!interval_is_empty(interval) && interval.low != NUMBER_INFINITY &&
            interval.high != -NUMBER_INFINITY) {
            VECTOR_PUSH(terms->job, *intervals, interval);
        }
    }
}

static int compare_lows(const void *left, const void *right) {
    return number_compare(((const Interval *)left)->low, ((const Interval *)right)->low);
}

Set set_of_domain(Scratch *scratch, Term domain) {
    TermStore *terms = scratch->terms;
    IntervalVector intervals = {0};
    collect_intervals(terms, domain, &intervals);
    if (intervals.count == 0) {
        return SET_EMPTY;
    }
    qsort(intervals.items, intervals.count, sizeof(Interval), compare_lows);
    Number *cuts = new_cuts(scratch, 2 * (size_t)intervals.count);
    uint32_t count = 0;
    VECTOR_EACH (interval, intervals) {
        const Number end = number_add(terms, interval->high, 1);
        if (count > 0 && !number_less(cuts[count - 1], interval->low)) {
            cuts[count - 1] = number_max(cuts[count - 1], end);
        } else {
            cuts[count++] = interval->low;
            cuts[count++] = end;
        }
    }
    VECTOR_RELEASE(terms->job, intervals);
    const bool starts_inside = !number_is_finite(cuts[0]);
    const bool ends_inside = !number_is_finite(cuts[count - 1]);
    return (Set){cuts + starts_inside, count - starts_inside - ends_inside, starts_inside};
}

static Term limit_term(TermStore *terms, Number limit) {
    return number_is_finite(limit) ? number_term(terms, limit)
                                   : term_of_keyword(terms, limit < 0 ? KEYWORD_INF : KEYWORD_SUP);
}

Term set_domain(TermStore *terms, Set set) {
    Term domain = NO_TERM;
    for (uint32_t i = !set.starts_inside; i <= set.count; i += 2) {
        const Interval piece = set_piece(terms, set, i);
        const Term low = limit_term(terms, piece.low);
        const Term part = interval_is_point(piece)
                              ? low
                              : term_binary(terms, KEYWORD_RANGE, low, limit_term(terms, piece.high));
        domain = domain == NO_TERM ? part : term_binary(terms, KEYWORD_UNION, domain, part);
    }
    return domain == NO_TERM ? term_binary(terms, KEYWORD_RANGE, term_small(1), term_small(0)) : domain;
}
