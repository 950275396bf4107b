/* The values of an answer, and of the search so far. */
#include <math.h>

#include "arith/symbolic.h"
#include "best/best.h"

static Term binding(void *context, Term unknown) {
    return ((const Answer *)context)->bindings.items[term_number(unknown)];
}

static Term total_price(Ledger *ledger, const Answer *answer, bool ground) {
    Node *node = ledger->prices.node;
    VECTOR_LOCAL(node->job, TermVector, prices);
    if (!ground) {
        ledger_list(ledger, &prices);
        VECTOR_EACH (price, prices) {
            *price = term_witness(node, *price);
        }
    }
    for (uint32_t i = 0; ground && i < answer->abducibles.count; i++) {
        const Term price = map_get(&ledger->known, answer->abducibles.items[i], 0).number;
        if (price) {
            VECTOR_PUSH(node->job, prices, price);
        }
    }
    return prices_total(&ledger->prices, &prices);
}

void best_evaluate(Best *best, Answer *answer, bool ground) {
    Node *node = best->node;
    answer->values.count = 0;
    VECTOR_EACH (criterion, best->criteria) {
        Term value = criterion->ledger ? total_price(criterion->ledger, answer, ground) : NO_TERM;
        if (criterion->descent && !value) {
            const Term own = criterion->descent->expression;
            value = criterion->kind == OBJECTIVE_MAX ? term_argument(own, 0) : own;
            value = arith_evaluate(node->terms, ground ? term_map(node->terms, value, binding, answer)
                                                       : term_witness(node, value));
        }
        if (value) {
            VECTOR_PUSH(node->job, answer->values, value);
        }
    }
}

static bool is_highest_first(ObjectiveKind kind) {
    return kind == OBJECTIVE_MAX || kind == OBJECTIVE_PROBABILITY;
}

static bool is_worse(const Best *best, const Answer *answer, const Answer *other) {
    uint32_t next = 0;
    VECTOR_EACH (criterion, best->criteria) {
        const bool counts = criterion->kind == OBJECTIVE_COUNT;
        const double ours = counts ? answer->abducibles.count : number_as_double(answer->values.items[next]);
        const double theirs =
            counts ? other->abducibles.count : number_as_double(other->values.items[next++]);
        if (ours != theirs) {
            return (ours > theirs) != is_highest_first(criterion->kind);
        }
    }
    return false;
}

/* A limit may strike at any time, so the copy is complete before it takes the place of the last. */
void best_keep(Best *best, const Answer *answer) {
    Job *job = best->node->job;
    if (best->kept && is_worse(best, answer, best->kept)) {
        return;
    }
    Answer *copy = best->kept == best->copies ? best->copies + 1 : best->copies;
    const TermVector *const from[] = {&answer->bindings,    &answer->abducibles, &answer->inequalities,
                                      &answer->constraints, &answer->labels,     &answer->proof,
                                      &answer->values};
    TermVector *const to[] = {&copy->bindings, &copy->abducibles, &copy->inequalities, &copy->constraints,
                              &copy->labels,   &copy->proof,      &copy->values};
    for (size_t i = 0; i < sizeof to / sizeof(TermVector *); i++) {
        to[i]->count = 0;
        VECTOR_EACH (term, *from[i]) {
            VECTOR_PUSH(job, *to[i], *term);
        }
    }
    best->kept = copy;
}

static double from_number(Number number) {
    IntegerView view;
    return number_is_finite(number) ? mpz_get_d(number_mpz(number, &view)) : NAN;
}

static double from_weight(const Criterion *criterion, Weight weight) {
    if (weight == INFINITY || (criterion->ranks.count && weight >= criterion->ranks.count)) {
        return NAN;
    }
    return criterion->ranks.count ? number_as_double(criterion->ranks.items[(uint32_t)weight])
           : criterion->kind == OBJECTIVE_PROBABILITY ? exp2(-weight)
                                                      : weight + criterion->offset;
}

Standing best_standing(const Best *best, bool ground) {
    const Optimiser *optimiser = ground ? best->ground : best->optimiser;
    const uint32_t number = optimiser_objective(optimiser);
    const Criterion *criterion = &best->criteria.items[number];
    Standing standing = {criterion->kind, from_weight(criterion, optimiser_best(optimiser, number)),
                         from_weight(criterion, optimiser_bound(optimiser, number))};
    if (!ground && criterion->descent && criterion->descent->expression) {
        const int scale = criterion->ledger ? criterion->ledger->scale : 0;
        standing.best = ldexp(from_number(criterion->descent->best), -scale);
        standing.bound = ldexp(from_number(criterion->descent->least), -scale);
    }
    if (criterion->kind == OBJECTIVE_MAX) {
        standing = (Standing){OBJECTIVE_MAX, -standing.best, -standing.bound};
    }
    return standing;
}
