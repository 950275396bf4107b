/* Derived instances that hold only under tests on their variables, such as `p(X) :- X \== a`. The tests go
 * along, and whoever takes the instance takes them into its own body. */
#include "rewrite/rest.h"

/* '$'(Flags, Test) */
enum {
    FLAG_NEGATED = 1,
    FLAG_CONSTRAINT = 2,
    FLAG_COMPARISON = 4,
    FLAG_PLAIN = 8,
    FLAG_ASSIGNS = 16,
    FLAG_REAL = 32,
    FLAG_OPEN_END = 64 /* and the next bit */
};

static Term encode(Machine *machine, const Pending *pending) {
    const Conjunct *test = pending->conjunct;
    const int on_floats = test->comparison * FLAG_COMPARISON + test->plain * FLAG_PLAIN +
                          test->assigns * FLAG_ASSIGNS + test->real * FLAG_REAL;
    const int flags = test->negated * FLAG_NEGATED + (test->kind == CONJUNCT_CONSTRAINT) * FLAG_CONSTRAINT +
                      program_may_float(machine->joiner->program, test) * on_floats +
                      test->open_end * FLAG_OPEN_END;
    return term_binary(machine->joiner->terms, KEYWORD_TUPLE, term_small(flags),
                       machine_resolve_more(machine, value_of(pending), RESOLVE_CANONICAL));
}

static Conjunct decode(Program *program, Term code) {
    const uint64_t flags = (uint64_t)term_small_value(term_argument(code, 0));
    return with_variables(program,
                          (Conjunct){.term = term_argument(code, 1),
                                     .kind = flags & FLAG_CONSTRAINT ? CONJUNCT_CONSTRAINT : CONJUNCT_EQUAL,
                                     .negated = flags & FLAG_NEGATED,
                                     .comparison = flags & FLAG_COMPARISON,
                                     .plain = flags & FLAG_PLAIN,
                                     .assigns = flags & FLAG_ASSIGNS,
                                     .real = flags & FLAG_REAL,
                                     .open_end = flags / FLAG_OPEN_END & 3U});
}

/* Keeps the tests in one order and each once, so that a recursion comes back to the same instance. */
static void insert(Job *job, TermVector *tests, Term test) {
    VECTOR_EACH (known, *tests) {
        if (*known == test) {
            return;
        }
        if (term_hash(*known) > term_hash(test)) {
            const Term later = *known;
            *known = test;
            test = later;
        }
    }
    VECTOR_PUSH(job, *tests, test);
}

bool derive_with_tests(Node *node) {
    Machine *machine = node->refuter->machine;
    const Marks marks = machine_marks(machine);
    TermVector tests = {0};
    if (machine->head.term &&
        node->refuter->implication.producer->aggregate) { /* such could not be counted */
        return false;
    }
    for (uint32_t i = machine->first; machine->head.term && i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        const bool is_test =
            pending->conjunct->kind == CONJUNCT_CONSTRAINT || pending->conjunct->kind == CONJUNCT_EQUAL;
        const uint32_t exported =
            term_variable_limit(machine_resolve(machine, machine->head, RESOLVE_CANONICAL));
        const Term test = is_test && pending->state != PENDING_DONE ? encode(machine, pending) : NO_TERM;
        if (test && !term_is_closed(test) && term_variable_limit(test) <= exported) {
            insert(node->job, &tests, test);
            machine_mark(machine, i, PENDING_DONE);
        }
    }
    bool derived = false;
    if (tests.count) {
        Rest rest = rest_survey(node);
        derived = rest.impossible || rest_eliminate(&rest, term_list(node->terms, tests.count, tests.items));
        rest_release(&rest);
    }
    machine_undo(machine, &marks);
    VECTOR_RELEASE(node->job, tests);
    return derived;
}

bool match_derived(Machine *machine, uint32_t index, Term instance) {
    if (!term_is(instance, KEYWORD_IF, 2)) {
        return machine_match(machine, index, instance);
    }
    const uint32_t base = machine->cells.count;
    for (Term list = term_argument(instance, 1); term_is_compound(list); list = term_argument(list, 1)) {
        const Conjunct test = decode(machine->joiner->program, term_argument(list, 0));
        machine_push(machine, (Pending){.conjunct = job_duplicate(machine->joiner->job, &test, sizeof test),
                                        .base = base});
    }
    return machine_match(machine, index, term_argument(instance, 0));
}
