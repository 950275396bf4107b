#include "join/primitive.h"

typedef VECTOR(Clause) Facts;

/* The tests that stand in inner loops, where asking the host would take thirty times as long. */
static Verdict quick_test(Term call) {
    const Term first = term_argument(call, 0);
    const Keyword name = term_keyword(call);
    bool holds = false;
    if (name >= KEYWORD_BEFORE && name <= KEYWORD_NOT_BEFORE && term_is_closed(call)) {
        const int order = term_compare(first, term_argument(call, 1));
        holds = name == KEYWORD_BEFORE      ? order < 0
                : name == KEYWORD_AFTER     ? order > 0
                : name == KEYWORD_NOT_AFTER ? order <= 0
                                            : order >= 0;
    } else if (name >= KEYWORD_ATOM && name <= KEYWORD_LABEL) {
        holds = name == KEYWORD_ATOM     ? term_kind(first) == TERM_ATOM
                : name == KEYWORD_NUMBER ? term_kind(first) >= TERM_FLOAT
                : name == KEYWORD_ATOMIC ? !term_is_compound(first)
                                         : term_is_integer(first);
    } else {
        return VERDICT_OPEN;
    }
    return holds ? VERDICT_TRUE : VERDICT_FALSE;
}

/* Likewise the answer to '$goal'(Closure, Arguments, Own, Key, Goal) if it names a predicate of the program;
 * or NO_TERM. */
static Term quick_goal(const Joiner *joiner, Term call) {
    TermStore *terms = joiner->terms;
    const Term closure = term_argument(call, 0);
    VECTOR_LOCAL(joiner->job, TermVector, arguments);
    for (uint32_t i = 0; i < term_arity(closure); i++) {
        VECTOR_PUSH(joiner->job, arguments, term_argument(closure, i));
    }
    term_list_items(terms, term_argument(call, 1), &arguments);
    const Term name = term_name(closure);
    const uint32_t number = term_kind(name) == TERM_ATOM && term_keyword(name) != KEYWORD_MINUS
                                ? program_find(joiner->program, name, arguments.count, false)
                                : NO_PREDICATE;
    const Predicate *named = number == NO_PREDICATE ? NULL : program_predicate(joiner->program, number);
    if (!named || named->predefined || !(named->defined || named->declared_abducible)) {
        return NO_TERM;
    }
    const Term parts[] = {closure, term_argument(call, 1), term_argument(call, 2),
                          term_binary(terms, KEYWORD_SLASH, name, term_small(arguments.count)),
                          arguments.count ? term_compound(terms, name, arguments.count, arguments.items)
                                          : name};
    return term_compound(terms, term_name(call), sizeof parts / sizeof *parts, parts);
}

static Facts *ask_host(Joiner *joiner, Term call) {
    VECTOR_LOCAL(joiner->job, TermVector, solutions);
    const Term goal = term_keyword(call) == KEYWORD_GOAL ? quick_goal(joiner, call) : NO_TERM;
    if (goal) {
        VECTOR_PUSH(joiner->job, solutions, goal);
    } else {
        joiner->call_external(joiner->host, NO_EXTERNAL, call, &solutions);
    }
    Facts *facts = job_allocate(joiner->job, sizeof *facts);
    facts->items = job_allocate(joiner->job, solutions.count * sizeof(Clause));
    VECTOR_EACH (solution, solutions) {
        facts->items[facts->count++] = (Clause){*solution, NULL, NO_STATEMENT};
    }
    return facts;
}

void primitive_candidates(Machine *machine, const Pending *pending, Candidates *candidates) {
    Joiner *joiner = machine->joiner;
    const Term call = machine_resolve(machine, value_of(pending), RESOLVE_GENERAL);
    const Verdict verdict = quick_test(call);
    if (verdict != VERDICT_OPEN) {
        static const Clause ANYTHING = {.head = TAG_VARIABLE, .statement = NO_STATEMENT};
        *candidates = (Candidates){
            {{.clauses = &ANYTHING, .end = verdict == VERDICT_TRUE}}, verdict == VERDICT_TRUE, true};
        return;
    }
    Facts *facts = map_get(&joiner->primitives, call, 0).pointer;
    if (!facts) {
        facts = ask_host(joiner, call);
        map_at(joiner->job, &joiner->primitives, call, 0)->pointer = facts;
    }
    *candidates = (Candidates){{{.clauses = facts->items, .end = facts->count}}, facts->count, true};
}
