/* minimal(subset) with unknowns: whether an answer contains an instance of an earlier one. Answers come in
 * the order of their size, so no later one is smaller. The test may miss an entailed constraint, and then
 * keeps the answer. */
#include "arith/symbolic.h"
#include "search/search.h"

/* An earlier answer, with variables for its unknowns. */
typedef struct Earlier {
    struct Earlier *next;
    Term bindings;
    TermVector abducibles;
    TermVector conditions;
    uint32_t variables;
} Earlier;

typedef struct {
    Run *run;
    TermVector values; /* by variable */
    IndexVector trail;
    TermVector stack;
    Numbering numbering;
} Matcher;

static bool match(Matcher *matcher, Term pattern, Term term) {
    Job *job = matcher->run->job;
    matcher->stack.count = 0;
    for (;;) {
        job_step(job, 1);
        if (term_is_variable(pattern) && !matcher->values.items[term_number(pattern)]) {
            matcher->values.items[term_number(pattern)] = term;
            VECTOR_PUSH(job, matcher->trail, term_number(pattern));
        } else if (term_is_variable(pattern) || term_is_closed(pattern)) {
            if ((term_is_closed(pattern) ? pattern : matcher->values.items[term_number(pattern)]) != term) {
                return false;
            }
        } else if (term_name(pattern) != term_name(term) || term_arity(pattern) != term_arity(term)) {
            return false;
        } else {
            for (uint32_t i = 0; i < term_arity(term); i++) {
                VECTOR_PUSH(job, matcher->stack, term_argument(term, i));
                VECTOR_PUSH(job, matcher->stack, term_argument(pattern, i));
            }
        }
        if (matcher->stack.count == 0) {
            return true;
        }
        pattern = VECTOR_POP(matcher->stack);
        term = VECTOR_POP(matcher->stack);
    }
}

static void undo(Matcher *matcher, uint32_t length) {
    while (matcher->trail.count > length) {
        matcher->values.items[VECTOR_POP(matcher->trail)] = NO_TERM;
    }
}

static bool matches_any(Matcher *matcher, Term pattern, const TermVector *terms) {
    const uint32_t length = matcher->trail.count;
    VECTOR_EACH (term, *terms) {
        if (match(matcher, pattern, *term)) {
            return true;
        }
        undo(matcher, length);
    }
    return false;
}

static Term value_if_any(void *context, Term variable) {
    const Term value = ((const Matcher *)context)->values.items[term_number(variable)];
    return value ? value : variable;
}

static bool has_integer_values(Matcher *matcher, Term condition) {
    matcher->stack.count = 0;
    term_leaves(matcher->run->node->terms, condition, &matcher->stack);
    VECTOR_EACH (variable, matcher->stack) {
        const Term value = value_if_any(matcher, *variable);
        if (!term_is_integer(value)) {
            return false;
        }
    }
    return true;
}

static bool is_entailed(Matcher *matcher, Term condition) {
    const Answer *answer = &matcher->run->answer;
    TermStore *terms = matcher->run->node->terms;
    const Term instance = term_map(terms, condition, value_if_any, matcher);
    if (term_is(instance, KEYWORD_NOT_IDENTICAL, 2)) {
        const Term left = term_argument(instance, 0);
        const Term right = term_argument(instance, 1);
        return term_is_ground(instance)
                   ? left != right
                   : matches_any(matcher, instance, &answer->inequalities) ||
                         matches_any(matcher, term_binary(terms, KEYWORD_NOT_IDENTICAL, right, left),
                                     &answer->inequalities);
    }
    const bool plain = (term_keyword(instance) >= KEYWORD_EQ && term_keyword(instance) <= KEYWORD_GE) ||
                       term_keyword(instance) == KEYWORD_IN;
    if (plain && has_integer_values(matcher, condition)) {
        return arith_holds(terms, instance);
    }
    return matches_any(matcher, instance, &answer->inequalities) ||
           matches_any(matcher, instance, &answer->constraints);
}

static bool all_entailed(Matcher *matcher, const Earlier *earlier) {
    VECTOR_EACH (condition, earlier->conditions) {
        if (!is_entailed(matcher, *condition)) {
            return false;
        }
    }
    return true;
}

/* Tries each way to map the earlier abducibles to the answer's. */
static bool subsumes(Matcher *matcher, const Earlier *earlier, Term bindings) {
    Job *job = matcher->run->job;
    const TermVector *abducibles = &matcher->run->answer.abducibles;
    IndexVector choices = {0}; /* pairs of the next candidate and the length of the trail */
    undo(matcher, 0);
    while (matcher->values.count < earlier->variables) {
        VECTOR_PUSH(job, matcher->values, NO_TERM);
    }
    bool found = false;
    for (bool forward = match(matcher, earlier->bindings, bindings); !found && (forward || choices.count);) {
        if (forward && choices.count / 2 == earlier->abducibles.count) {
            found = all_entailed(matcher, earlier);
            forward = false;
            continue;
        }
        if (forward) {
            VECTOR_PUSH(job, choices, 0);
            VECTOR_PUSH(job, choices, matcher->trail.count);
        }
        uint32_t *choice = &choices.items[choices.count - 2];
        undo(matcher, choice[1]);
        forward =
            choice[0] < abducibles->count &&
            match(matcher, earlier->abducibles.items[choices.count / 2 - 1], abducibles->items[choice[0]]);
        choices.count -= choice[0]++ >= abducibles->count ? 2 : 0;
    }
    VECTOR_RELEASE(job, choices);
    return found;
}

static Term generalise(void *context, Term leaf) {
    Matcher *matcher = context;
    return term_variable(numbering_of(matcher->run->job, &matcher->numbering, leaf));
}

static void keep(Matcher *matcher, TermVector *kept, const TermVector *terms) {
    VECTOR_EACH (term, *terms) {
        const Term general = term_map(matcher->run->node->terms, *term, generalise, matcher);
        VECTOR_PUSH(matcher->run->job, *kept, general);
    }
}

static void remember(Matcher *matcher, Term bindings) {
    Run *run = matcher->run;
    Earlier *earlier = job_allocate(run->job, sizeof *earlier);
    earlier->bindings = term_map(run->node->terms, bindings, generalise, matcher);
    keep(matcher, &earlier->abducibles, &run->answer.abducibles);
    keep(matcher, &earlier->conditions, &run->answer.inequalities);
    keep(matcher, &earlier->conditions, &run->answer.constraints);
    earlier->variables = matcher->numbering.leaves.count;
    MapValue *group =
        map_at(run->job, &run->minimality.groups, 1, term_is_ground(bindings) ? bindings : NO_TERM);
    earlier->next = group->pointer;
    group->pointer = earlier;
}

bool answer_is_subsumed(Run *run) {
    if (run->node->options.minimal != MINIMAL_SUBSET) {
        return false;
    }
    Matcher matcher = {.run = run};
    const Term bindings =
        term_tuple(run->node->terms, run->answer.bindings.count, run->answer.bindings.items);
    const Term groups[] = {bindings, NO_TERM};
    bool subsumed = false;
    for (size_t i = 0; i < 2 && run->node->unknowns.count; i++) {
        for (const Earlier *earlier = map_get(&run->minimality.groups, 1, groups[i]).pointer;
             earlier && !subsumed; earlier = earlier->next) {
            subsumed = subsumes(&matcher, earlier, bindings);
        }
    }
    if (!subsumed) {
        remember(&matcher, bindings);
    }
    VECTOR_RELEASE(run->job, matcher.values);
    VECTOR_RELEASE(run->job, matcher.trail);
    VECTOR_RELEASE(run->job, matcher.stack);
    numbering_release(run->job, &matcher.numbering);
    return subsumed;
}
