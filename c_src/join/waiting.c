#include "join/waiting.h"

#include <string.h>

typedef VECTOR(Clause) Facts;

static bool is_known(Term term, bool hopeful) {
    return !term_is_variable(term) && (hopeful || !term_is_unknown(term));
}

static bool is_ordered(Job *job, Term left, Term right, bool hopeful) {
    while (left != right && term_arity(left) == term_arity(right) && term_name(left) == term_name(right)) {
        uint32_t first = 0;
        while (term_argument(left, first) == term_argument(right, first)) {
            first++;
        }
        job_step(job, 1);
        left = term_argument(left, first);
        right = term_argument(right, first);
    }
    return left == right || (is_known(left, hopeful) && is_known(right, hopeful));
}

static bool is_whole_list(Job *job, Term list, bool hopeful) {
    for (; term_is(list, KEYWORD_CONS, 2) && !term_is_ground(list); list = term_argument(list, 1)) {
        job_step(job, 1);
    }
    return is_known(list, hopeful);
}

static bool fits(Job *job, char mode, const Term *argument, bool hopeful) {
    switch (mode) {
    case '?':
    case 'f': return true;
    case '+': return hopeful ? term_is_closed(*argument) : term_is_ground(*argument);
    case 'o': return is_ordered(job, argument[0], argument[1], hopeful);
    case 'g': return is_known(atom_core(*argument), hopeful);
    case 'p': return !is_whole_list(job, *argument, false);
    case 'l': return is_whole_list(job, *argument, hopeful);
    case 'u':
        return is_whole_list(job, *argument, hopeful) &&
               (!term_is_compound(*argument) || is_known(term_argument(*argument, 0), hopeful));
    default: return is_known(*argument, hopeful);
    }
}

/* The first that the call fits, or NULL. */
static const char *fitting_word(Job *job, const char *modes, Term call, bool hopeful) {
    for (const char *word = modes;; word += term_arity(call) + 1) {
        uint32_t i = 0;
        while (i < term_arity(call) && fits(job, word[i], &term_node(call)->arguments[i], hopeful)) {
            i++;
        }
        if (i == term_arity(call) || !word[term_arity(call)]) {
            return i == term_arity(call) ? word : NULL;
        }
    }
}

bool call_is_ready(Job *job, const char *modes, Term call, bool hopeful) {
    return fitting_word(job, modes, call, hopeful) != NULL;
}

bool call_is_last_resort(Job *job, const char *modes, Term call) {
    const char *bar = modes ? strchr(modes, '|') : NULL;
    return bar && fitting_word(job, modes, call, false) == bar + 1;
}

bool machine_is_last_resort(Machine *machine, const Pending *pending) {
    const char *modes = joiner_modes(machine->joiner, pending->conjunct->predicate);
    return modes && pending->clause && strchr(modes, '|') &&
           call_is_last_resort(machine->joiner->job, modes,
                               machine_resolve(machine, value_of(pending), RESOLVE_CELLS));
}

bool machine_waits(Machine *machine, const Pending *pending, bool hopeful) {
    const char *modes = pending->conjunct->kind == CONJUNCT_CALL
                            ? joiner_modes(machine->joiner, pending->conjunct->predicate)
                            : NULL;
    if (!modes) {
        return false;
    }
    Job *job = machine->joiner->job;
    const Term call = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
    return !call_is_ready(job, modes, call, hopeful) ||
           (!hopeful && pending->clause && call_is_last_resort(job, modes, call) &&
            (term_has_unknown(call) ||
             program_spellings(machine->joiner->program, pending->conjunct) & HOLDS_ATOM));
}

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
