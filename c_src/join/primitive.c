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

static uint32_t joiner_spellings(const Joiner *joiner, const Conjunct *call) {
    const uint64_t noted = call->variables ? 0 : map_get(&joiner->spellings, call->term, 0).number;
    return noted ? (uint32_t)noted : program_spellings(joiner->program, call);
}

void joiner_note_spellings(Joiner *joiner, Term goal, const Conjunct *call) {
    const uint64_t noted = UINT64_C(1) << 32U | joiner_spellings(joiner, call);
    map_at(joiner->job, &joiner->spellings, goal, 0)->number |= noted;
}

/* The atoms among the arguments of the solutions, and in their lists, that the run also has as strings. */
static Term with_string_twins(TermStore *terms, const TermVector *solutions) {
    VECTOR_LOCAL(terms->job, TermVector, texts);
    VECTOR_EACH (solution, *solutions) {
        for (uint32_t i = 0; i < term_arity(*solution); i++) {
            VECTOR_PUSH(terms->job, texts, term_argument(*solution, i));
            term_list_items(terms, term_argument(*solution, i), &texts);
        }
    }
    Term twins = term_of_keyword(terms, KEYWORD_NIL);
    VECTOR_EACH (text, texts) {
        if (term_kind(*text) == TERM_ATOM &&
            term_has_string(terms, term_text(*text), term_text_length(*text))) {
            twins = term_binary(terms, KEYWORD_CONS, *text, twins);
        }
    }
    return twins;
}

/* Asks again, as '$'(Spellings, Twins, Call), for the solutions that have numbers or strings for texts. No
 * goal can give a string that the run does not have. */
static void respell(Joiner *joiner, Term call, uint32_t spellings, TermVector *solutions) {
    const Term parts[] = {term_small(spellings), with_string_twins(joiner->terms, solutions), call};
    solutions->count = 0;
    joiner->call_external(joiner->host, NO_EXTERNAL, term_tuple(joiner->terms, 3, parts), solutions);
    VECTOR_EACH (solution, *solutions) {
        *solution = term_argument(*solution, 2);
    }
}

static Facts *ask_host(Joiner *joiner, Term call, uint32_t spellings) {
    VECTOR_LOCAL(joiner->job, TermVector, solutions);
    const Term goal = term_keyword(call) == KEYWORD_GOAL ? quick_goal(joiner, call) : NO_TERM;
    if (goal) {
        VECTOR_PUSH(joiner->job, solutions, goal);
    } else {
        joiner->call_external(joiner->host, NO_EXTERNAL, call, &solutions);
    }
    if (spellings && solutions.count) {
        respell(joiner, call, spellings, &solutions);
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
    const uint32_t spellings = term_is_closed(call) ? 0 : joiner_spellings(joiner, pending->conjunct);
    Facts *facts = map_get(&joiner->primitives, call, spellings).pointer;
    if (!facts) {
        facts = ask_host(joiner, call, spellings);
        map_at(joiner->job, &joiner->primitives, call, spellings)->pointer = facts;
    }
    *candidates = (Candidates){{{.clauses = facts->items, .end = facts->count}}, facts->count, true};
}
