#include "ground/threshold.h"

#include "arith/number/linear.h"

#define HEAVIEST INT32_MAX
#define LARGEST_BASE (INT64_C(1) << 56) /* so that a few of them add up to a small integer */

static Term definition_of(void *context, Term unknown) {
    const Term definition =
        ((const GroundProgram *)context)->quantities.items[term_number(unknown)].definition;
    return definition ? definition : unknown;
}

static bool list_shares(Job *job, Sum sum, ShareVector *shares) {
    for (uint32_t i = 0; i < sum.count; i++) {
        if (!term_is_unknown(sum.items[i].leaf) || number_abs(sum.items[i].factor) > HEAVIEST) {
            return false;
        }
        VECTOR_PUSH(job, *shares, (Share){term_number(sum.items[i].leaf), sum.items[i].factor});
    }
    return number_abs(sum.constant) <= LARGEST_BASE;
}

bool quantity_shares(TermStore *terms, const GroundProgram *program, Term expression, ShareVector *shares,
                     int64_t *base) {
    Scratch scratch = {.terms = terms};
    Sum sum = {0};
    const bool linear =
        sum_parse(&scratch, term_map(terms, expression, definition_of, (void *)program), NO_TERM, &sum) &&
        list_shares(terms->job, sum, shares);
    *base = sum.constant;
    scratch_release(&scratch);
    return linear;
}

static GroundLiteral at_least(TermStore *terms, GroundProgram *program, Sum sum, Number bound) {
    const Term form = sum_key(terms, sum);
    MapValue *entry = map_at(terms->job, &program->comparisons, form, term_small(bound));
    if (!entry->number) {
        Threshold threshold = {.form = form, .bound = bound};
        list_shares(terms->job, sum, &threshold.shares);
        entry->number = ground_add_atom(
            terms->job, program,
            (GroundAtom){.term = term_small(program->thresholds.count), .predicate = THRESHOLD});
        VECTOR_PUSH(terms->job, program->thresholds, threshold);
    }
    return (GroundLiteral)entry->number << 1U;
}

/* An atom with a body for each interval of the set. */
static GroundLiteral within(TermStore *terms, GroundProgram *program, Condition condition) {
    const Set set = condition.set;
    if (set.count == 1) {
        return at_least(terms, program, condition.sum, set.cuts[0]) | set.starts_inside;
    }
    const uint32_t atom = ground_add_atom(terms->job, program, (GroundAtom){.predicate = NO_PREDICATE});
    for (uint32_t piece = !set.starts_inside; piece <= set.count; piece += 2) {
        GroundLiteral ends[2];
        uint32_t count = 0;
        if (piece > 0) {
            ends[count++] = at_least(terms, program, condition.sum, set.cuts[piece - 1]);
        }
        if (piece < set.count) {
            ends[count++] = at_least(terms, program, condition.sum, set.cuts[piece]) | 1U;
        }
        ground_add_body(terms->job, program, atom, ends, count);
    }
    return atom << 1U;
}

GroundLiteral comparison_literal(TermStore *terms, GroundProgram *program, Term constraint) {
    const uint64_t known = map_get(&program->comparisons, constraint, 0).number;
    if (known) {
        return (GroundLiteral)known;
    }
    Scratch scratch = {.terms = terms};
    VECTOR_LOCAL(terms->job, ShareVector, shares);
    Condition condition = {0};
    bool plain = constraint_parse(&scratch, term_map(terms, constraint, definition_of, program),
                                  &condition.sum, &condition.set) &&
                 list_shares(terms->job, condition.sum, &shares);
    condition = plain ? condition_of(&scratch, condition.sum, condition.set) : condition;
    for (uint32_t i = 0; plain && i < condition.set.count; i++) {
        plain = number_is_small(condition.set.cuts[i]);
    }
    const GroundLiteral literal = plain ? within(terms, program, condition) : NO_LITERAL;
    scratch_release(&scratch);
    map_at(terms->job, &program->comparisons, constraint, 0)->number = literal;
    return literal;
}

int64_t weigh_quantities(Job *job, const GroundProgram *program, const ShareVector *shares,
                         WeightedVector *costs) {
    VECTOR_LOCAL(job, ShareVector, variables);
    Map places = {0};
    int64_t base = 0;
    int64_t total = 0;
    bool overflows = false;
    VECTOR_EACH (outer, *shares) {
        const Quantity *quantity = &program->quantities.items[outer->number];
        overflows |= __builtin_add_overflow(base, outer->weight * quantity->base, &base);
        job_step(job, quantity->shares.count);
        VECTOR_EACH (share, quantity->shares) {
            const Literal literal = program->atoms.items[share->number].literal;
            const int64_t weight = outer->weight * share->weight;
            MapValue *place = map_at(job, &places, 1, literal_variable(literal));
            if (!place->number) {
                VECTOR_PUSH(job, variables, (Share){literal_variable(literal), 0});
                place->number = variables.count;
            }
            int64_t *own = &variables.items[place->number - 1].weight;
            overflows |= __builtin_add_overflow(*own, literal_is_negated(literal) ? -weight : weight, own);
            overflows |= __builtin_add_overflow(base, literal_is_negated(literal) ? weight : 0, &base);
        }
    }
    map_release(job, &places);
    VECTOR_EACH (share, variables) {
        const bool constant = literal_of(share->number) == LITERAL_TRUE;
        overflows |= __builtin_add_overflow(base, constant || share->weight < 0 ? share->weight : 0, &base) ||
                     (!constant && (share->weight > HEAVIEST || share->weight < -HEAVIEST));
        if (!constant && share->weight && !overflows) {
            total += number_abs(share->weight);
            VECTOR_PUSH(job, *costs,
                        (Weighted){literal_of(share->number) | (share->weight < 0),
                                   (uint32_t)number_abs(share->weight)});
        }
    }
    return overflows || total > UINT32_MAX || base > LARGEST_BASE || base < -LARGEST_BASE ? INT64_MAX : base;
}

typedef struct Known {
    int64_t bound;
    Literal literal;
    const struct Known *next;
} Known;

static void add_order(Sat *sat, const Threshold *threshold, Literal literal, Map *others) {
    MapValue *entry = map_at(sat->job, others, threshold->form, 0);
    Known below = {INT64_MIN, LITERAL_TRUE, NULL};
    Known above = {INT64_MAX, LITERAL_FALSE, NULL};
    for (const Known *other = entry->pointer; other; other = other->next) {
        job_step(sat->job, 1);
        below = other->bound < threshold->bound && other->bound > below.bound ? *other : below;
        above = other->bound > threshold->bound && other->bound < above.bound ? *other : above;
    }
    SAT_ADD(sat, literal_not(literal), below.literal);
    SAT_ADD(sat, literal_not(above.literal), literal);
    entry->pointer =
        job_duplicate(sat->job, &(Known){threshold->bound, literal, entry->pointer}, sizeof(Known));
}

Literal threshold_literal(Sat *sat, const GroundProgram *program, const Threshold *threshold, Map *others) {
    VECTOR_LOCAL(sat->job, WeightedVector, items);
    const int64_t base = weigh_quantities(sat->job, program, &threshold->shares, &items);
    const int64_t bound = base == INT64_MAX ? 0 : threshold->bound - base;
    int64_t total = 0;
    VECTOR_EACH (item, items) {
        total += item->weight;
    }
    if (base == INT64_MAX) {
        return NO_LITERAL;
    }
    if (bound <= 0 || bound > total) {
        return bound <= 0 ? LITERAL_TRUE : LITERAL_FALSE;
    }
    /* If it is false, the true ones weigh less than the bound; if it is true, the false ones leave enough. */
    const Literal reached = sat_new_literal(sat, OWNER_NODE, 0);
    VECTOR_PUSH(sat->job, items, (Weighted){literal_not(reached), (uint32_t)(total - bound + 1)});
    sat_add_at_most(sat, items.items, items.count, total);
    VECTOR_EACH (item, items) {
        item->literal = literal_not(item->literal);
    }
    VECTOR_LAST(items).weight = (uint32_t)bound;
    sat_add_at_most(sat, items.items, items.count, total);
    add_order(sat, threshold, reached, others);
    return reached;
}
