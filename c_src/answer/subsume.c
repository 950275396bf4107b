/* minimal(subset) with unknowns: no instance of an answer may contain an instance of an earlier one.
 *
 * Each earlier answer is a predicate of one clause, `'$'(Bindings, Abducible, ...) :- Inequalities,
 * Constraints`. Wherever some of a new answer's assumptions unify with that head, the call is refuted like
 * any other negated goal, which leaves of the answer just what is not covered. No later answer is smaller. */
#include "answer/answer.h"
#include "arith/number/tasks.h"
#include "node/integer.h"
#include "node/lookahead.h"
#include "rewrite/implication.h"

typedef struct Earlier {
    struct Earlier *next;     /* with the same ground bindings, or likewise with open ones */
    struct Earlier *previous; /* of all */
    Term clause;              /* '$'(Head, Goals, Constraints) */
    uint32_t predicate;       /* once it has been needed; else NO_PREDICATE */
} Earlier;

static Term loads_goal(TermStore *terms, Term cumulative) {
    VECTOR_LOCAL(terms->job, TermVector, loads);
    Term goal = term_of_keyword(terms, KEYWORD_TRUE);
    cumulative_loads(terms, cumulative, &loads);
    VECTOR_EACH (load, loads) {
        goal = term_binary(terms, KEYWORD_AND, *load, goal);
    }
    return goal;
}

/* A goal of the language for a part of an answer. It recurses only through the few connectives of a residue.
 */
static Term goal_for(TermStore *terms, Term part) { /* NOLINT(misc-no-recursion) */
    switch (term_keyword(part)) {
    case KEYWORD_FORALL: return term_argument(part, 1);
    case KEYWORD_COMPLEMENT: return term_unary(terms, KEYWORD_NOT, goal_for(terms, term_argument(part, 0)));
    case KEYWORD_DISJOIN:
    case KEYWORD_CONJOIN:
        return term_binary(terms, term_keyword(part) == KEYWORD_DISJOIN ? KEYWORD_OR : KEYWORD_AND,
                           goal_for(terms, term_argument(part, 0)), goal_for(terms, term_argument(part, 1)));
    case KEYWORD_CUMULATIVE: return loads_goal(terms, part);
    case KEYWORD_ALL_DIFFERENT: break;
    default: return part;
    }
    Term goal = term_of_keyword(terms, KEYWORD_TRUE);
    for (Term list = term_argument(part, 0); term_is_compound(list); list = term_argument(list, 1)) {
        for (Term rest = term_argument(list, 1); term_is_compound(rest); rest = term_argument(rest, 1)) {
            goal = term_binary(terms, KEYWORD_AND,
                               term_binary(terms, KEYWORD_NE, term_argument(list, 0), term_argument(rest, 0)),
                               goal);
        }
    }
    return goal;
}

static MapValue *group_of(Extractor *extractor, Term bindings) {
    return map_at(extractor->job, &extractor->groups, 1, term_is_ground(bindings) ? bindings : NO_TERM);
}

static Term bindings_of(const Extractor *extractor) {
    return term_tuple(extractor->node->terms, extractor->answer.bindings.count,
                      extractor->answer.bindings.items);
}

/* Blocking clauses are enough as long as there can be no unknown. An aggregate could always take one more
 * element, so there this is wanted under any option. */
static bool is_wanted(const Extractor *extractor) {
    const Node *node = extractor->node;
    return node->aggregates || (node->options.minimal == MINIMAL_SUBSET &&
                                (node->unifier->unknowns.count || !lookahead_is_complete(node)));
}

void answer_remember(Extractor *extractor) {
    TermStore *terms = extractor->node->terms;
    const Answer *answer = &extractor->answer;
    if (!is_wanted(extractor)) {
        return;
    }
    const Term bindings = bindings_of(extractor);
    TermVector parts = {0};
    VECTOR_PUSH(extractor->job, parts, bindings);
    for (uint32_t i = 0; i < extractor->telling.abducibles; i++) {
        VECTOR_PUSH(extractor->job, parts, answer->abducibles.items[i]);
    }
    const Term head = term_tuple(terms, parts.count, parts.items);
    Term goals = term_of_keyword(terms, KEYWORD_NIL);
    const uint32_t inequalities = extractor->telling.inequalities;
    for (uint32_t i = 0; i < inequalities + answer->constraints.count; i++) {
        const Term part =
            i < inequalities ? answer->inequalities.items[i] : answer->constraints.items[i - inequalities];
        goals = term_binary(terms, KEYWORD_CONS, goal_for(terms, part), goals);
    }
    VECTOR_RELEASE(extractor->job, parts);
    MapValue *group = group_of(extractor, bindings);
    const Earlier earlier = {
        group->pointer, extractor->latest,
        term_canonical(terms, term_tuple(terms, 3,
                                         (const Term[]){head, goals,
                                                        term_tuple(terms, answer->constraints.count,
                                                                   answer->constraints.items)})),
        NO_PREDICATE};
    extractor->latest = group->pointer = job_duplicate(extractor->job, &earlier, sizeof earlier);
}

/* `chosen` has one more than the place of the assumption for each abducible. The call is on their literals'
 * own terms, so that its rules hold in every branch. Returns false if it has been refuted before. */
static bool refute_overlap(Extractor *extractor, Earlier *earlier, const IndexVector *chosen) {
    Node *node = extractor->node;
    TermVector arguments = {0};
    VECTOR_LOCAL(node->job, LiteralVector, guards);
    const Term query = node_slot(node, node->query)->term;
    VECTOR_PUSH(extractor->job, arguments, term_arity(query) ? query : bindings_of(extractor));
    VECTOR_EACH (place, *chosen) {
        VECTOR_PUSH(extractor->job, guards, extractor->assumptions.items[*place - 1]);
        VECTOR_PUSH(extractor->job, arguments, node_slot(node, VECTOR_LAST(guards))->term);
    }
    const Term call = term_tuple(node->terms, arguments.count, arguments.items);
    VECTOR_RELEASE(extractor->job, arguments);
    if (!map_insert(extractor->job, &extractor->refuted, (uintptr_t)earlier, call)) {
        return false;
    }
    if (earlier->predicate == NO_PREDICATE) {
        earlier->predicate = program_define(node->program, term_argument(earlier->clause, 0),
                                            term_argument(earlier->clause, 1));
    }
    refute(node,
           job_duplicate(extractor->job, &(Conjunct){.term = call, .predicate = earlier->predicate},
                         sizeof(Conjunct)),
           (Implication){.owner = NO_LITERAL}, &guards);
    return true;
}

/* Whether they unify without making two unknowns one that the branch keeps apart. */
static bool may_be_same(Node *node, Machine *machine, Term pattern, Term term) {
    const uint32_t before = machine->bindings.count;
    bool same = machine_unify(machine, (Value){pattern, 0, 0}, (Value){term, 0, 0});
    for (uint32_t i = before; same && i < machine->bindings.count; i++) {
        same = !equality_is_denied(node, machine->bindings.items[i].unknown,
                                   machine->bindings.items[i].value.term);
    }
    return same;
}

/* An answer cannot say that a term is no integer. So one that may be any term keeps the integers that are
 * covered. */
static bool constrains_only_integers(Node *node, Machine *machine, const Earlier *earlier) {
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms,
                machine_resolve(machine, (Value){term_argument(earlier->clause, 2), 0, 0}, RESOLVE_CELLS),
                &leaves);
    VECTOR_EACH (leaf, leaves) {
        if (term_is_unknown(*leaf) && !is_integer(node, *leaf)) {
            return false;
        }
    }
    return true;
}

static bool is_chosen(const IndexVector *chosen) {
    for (uint32_t i = 0; i + 1 < chosen->count; i++) {
        if (chosen->items[i] == VECTOR_LAST(*chosen)) {
            return true;
        }
    }
    return false;
}

/* Tries each way to give the earlier abducibles distinct assumptions of the answer, until one is new. */
static bool refute_next_overlap(Extractor *extractor, Earlier *earlier, Term bindings) {
    Machine *machine = extractor->node->refuter->machine;
    const TermVector *abducibles = &extractor->answer.abducibles;
    const Term head = term_argument(earlier->clause, 0);
    IndexVector chosen = {0};
    VECTOR(Marks) marks = {0};
    bool found = false;
    machine_reset(machine);
    machine_add_cells(machine, term_variable_limit(earlier->clause));
    bool forward = term_arity(head) <= abducibles->count + 1 &&
                   may_be_same(extractor->node, machine, term_argument(head, 0), bindings);
    while (!found && (forward || chosen.count)) {
        job_step(extractor->job, 1);
        if (forward && chosen.count + 1 == term_arity(head)) {
            found = constrains_only_integers(extractor->node, machine, earlier) &&
                    refute_overlap(extractor, earlier, &chosen);
            forward = false;
            continue;
        }
        if (forward) {
            VECTOR_PUSH(extractor->job, chosen, 0);
            VECTOR_PUSH(extractor->job, marks, machine_marks(machine));
        }
        machine_undo(machine, &VECTOR_LAST(marks));
        const uint32_t next = VECTOR_LAST(chosen)++;
        forward = next < abducibles->count &&
                  may_be_same(extractor->node, machine, term_argument(head, chosen.count),
                              abducibles->items[next]) &&
                  !is_chosen(&chosen);
        marks.count = chosen.count -= next == abducibles->count;
    }
    VECTOR_RELEASE(extractor->job, chosen);
    VECTOR_RELEASE(extractor->job, marks);
    return found;
}

bool answer_overlaps(Extractor *extractor) {
    if (!is_wanted(extractor) || !extractor->node->unifier->unknowns.count) {
        return false;
    }
    const Term bindings = bindings_of(extractor);
    const bool ground = term_is_ground(bindings);
    Earlier *const lists[] = {ground ? group_of(extractor, bindings)->pointer : extractor->latest,
                              ground ? map_get(&extractor->groups, 1, NO_TERM).pointer : NULL};
    for (size_t i = 0; i < 2; i++) {
        for (Earlier *earlier = lists[i]; earlier; earlier = ground ? earlier->next : earlier->previous) {
            if (refute_next_overlap(extractor, earlier, bindings)) {
                return true;
            }
        }
    }
    return false;
}
