#include "program/walk.h"

#include "arith/number/linear.h"
#include "program/build.h"

/* A clause that is being looked at. */
typedef struct {
    Program *program;
    Walk *walk;
    const Clause *clause;
    const Conjunct *call;
    bool early;  /* the walk may end before the list does */
    bool skips;  /* some step asks nothing and adds nothing */
    bool guards; /* some step tests a counter */
} Study;

static bool occurs_once(const Program *program, Term variable, Term term) {
    VECTOR_LOCAL(program->job, TermVector, leaves);
    uint32_t count = 0;
    term_leaves(program->terms, term, &leaves);
    VECTOR_EACH (leaf, leaves) {
        count += *leaf == variable;
    }
    return term_is_variable(variable) && count == 1;
}

/* The values that a constraint on this one variable allows: all from *bound on, or with `upper`, just those
 * up to it. Returns false if it is of another form. */
static bool is_bound(const Program *program, const Conjunct *test, bool upper, Number *bound) {
    Scratch scratch = {.terms = program->terms};
    Condition condition = {0};
    bool found = test->kind == CONJUNCT_CONSTRAINT && test->variable_count == 1 && !test->real &&
                 !test->open_end && constraint_parse(&scratch, test->term, &condition.sum, &condition.set);
    condition = found ? condition_of(&scratch, condition.sum, condition.set) : condition;
    const Set set = test->negated ? set_complement(condition.set) : condition.set;
    found = found && condition.sum.count == 1 && term_is_variable(condition.sum.items[0].leaf) &&
            set.count > 0 && (upper ? set.count == 1 && set.starts_inside : set_has_piece(set, set.count)) &&
            number_is_small(set.cuts[set.count - 1]);
    *bound = found ? set.cuts[set.count - 1] - upper : 0;
    scratch_release(&scratch);
    return found;
}

/* Whether an equation says that `outer` is `inner` plus something else. Sets *amount if that is a constant.
 */
static bool adds(const Program *program, const Conjunct *equation, Term outer, Term inner, Number *amount) {
    Scratch scratch = {.terms = program->terms};
    Sum sum = {0};
    const Term left = term_argument(equation->term, 0);
    const Term right = term_argument(equation->term, 1);
    bool found = equation->kind == CONJUNCT_EQUAL
                     ? term_is_variable(left) && term_is_variable(right)
                     : equation->kind == CONJUNCT_CONSTRAINT && term_keyword(equation->term) == KEYWORD_EQ &&
                           !equation->real;
    found = found && occurs_once(program, outer, equation->term) &&
            occurs_once(program, inner, equation->term) && sum_parse(&scratch, left, right, &sum) &&
            number_abs(sum_factor(sum, outer)) == 1 && sum_factor(sum, inner) == -sum_factor(sum, outer);
    *amount = found && sum.count == 2 ? sum_factor(sum, inner) * sum.constant : *amount;
    scratch_release(&scratch);
    return found;
}

/* Whether the conjunct does, or else each clause of its predicate has one that does and no other with the
 * two. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool links(const Program *program, const Conjunct *link, Term outer, Term inner, Number *amount,
                  uint32_t depth) {
    if (link->negated || link->kind != CONJUNCT_CALL) {
        return !link->negated && adds(program, link, outer, inner, amount);
    }
    const Predicate *helper = program_predicate(program, link->predicate);
    uint32_t places[] = {UINT32_MAX, UINT32_MAX};
    for (uint32_t i = 0; i < term_arity(link->term); i++) {
        places[0] = term_argument(link->term, i) == outer ? i : places[0];
        places[1] = term_argument(link->term, i) == inner ? i : places[1];
    }
    bool found = helper->has_rules && !helper->recursive && !helper->aggregate && !helper->modes &&
                 !helper->strongly_negated && depth < DEEPEST_CALL && (helper->hidden || helper->needs) &&
                 places[0] != UINT32_MAX && places[1] != UINT32_MAX &&
                 occurs_once(program, outer, link->term) && occurs_once(program, inner, link->term);
    for (uint32_t c = 0; found && c < helper->clauses.count; c++) {
        const Clause *clause = &helper->clauses.items[c];
        const Term own[] = {term_argument(clause->head, places[0]), term_argument(clause->head, places[1])};
        uint32_t count = 0;
        found = clause->body && occurs_once(program, own[0], clause->head) &&
                occurs_once(program, own[1], clause->head);
        for (uint32_t i = 0; found && i < clause->body->length; i++) {
            const Conjunct *conjunct = &clause->body->conjuncts[i];
            found = (!conjunct_mentions(conjunct, own[0]) && !conjunct_mentions(conjunct, own[1])) ||
                    (count++ == 0 && links(program, conjunct, own[0], own[1], &(Number){0}, depth + 1));
        }
        found = found && count == 1;
    }
    return found;
}

/* The one recursive call of a clause, or NULL. *others says whether there are any more, or negated ones. */
static const Conjunct *recursive_call(const Program *program, const Clause *clause, uint32_t number,
                                      bool *others) {
    const Conjunct *call = NULL;
    for (uint32_t i = 0; clause->body && i < clause->body->length; i++) {
        const Conjunct *conjunct = &clause->body->conjuncts[i];
        if (conjunct->kind == CONJUNCT_CALL && program_predicate(program, conjunct->predicate)->rank ==
                                                   program_predicate(program, number)->rank) {
            *others |= call || conjunct->negated || conjunct->predicate != number;
            call = conjunct;
        }
    }
    return call;
}

static bool is_guard(const Study *study, const Conjunct *conjunct) {
    for (uint32_t rest = study->walk->counters;
         rest && conjunct->kind == CONJUNCT_CONSTRAINT && conjunct->variable_count == 1; rest &= rest - 1) {
        const uint32_t place = (uint32_t)__builtin_ctz(rest);
        if (conjunct_mentions(conjunct, term_argument(study->clause->head, place)) ||
            conjunct_mentions(conjunct, term_argument(study->call->term, place))) {
            return true;
        }
    }
    return false;
}

/* Whether an argument is only handed on, or is a counter. A guard must let pass each value that the
 * counter can have with amounts that are not negative, but for its end where the walk could end there
 * instead. */
static bool is_handed_on(Study *study, uint32_t place, Term outer, Number *amount) {
    const Program *program = study->program;
    const Body *body = study->clause->body;
    const Term inner = term_argument(study->call->term, place);
    const Term end = term_argument(study->walk->ends, place);
    const bool counter = study->walk->counters >> place & 1U;
    bool fits =
        occurs_once(program, outer, study->clause->head) && occurs_once(program, inner, study->call->term) &&
        (inner == outer || (counter && term_variable_limit(study->clause->head) <= term_number(inner) &&
                            !conjunct_mentions(study->call, outer)));
    uint32_t count = 0;
    *amount = inner == outer ? 0 : NUMBER_INFINITY;
    for (int guards = 0; guards < 2; guards++) {
        for (const Conjunct *conjunct = body->conjuncts; fits && conjunct < body->conjuncts + body->length;
             conjunct++) {
            Number least = 0;
            if (conjunct == study->call || is_guard(study, conjunct) != guards ||
                (!conjunct_mentions(conjunct, outer) && !conjunct_mentions(conjunct, inner))) {
                continue;
            }
            const bool above = conjunct_mentions(conjunct, outer) &&
                               (study->early || (*amount > 0 && *amount != NUMBER_INFINITY));
            study->guards |= guards;
            fits = guards
                       ? term_is_small(end) && is_bound(program, conjunct, false, &least) &&
                             least <= term_small_value(end) + above
                       : inner != outer && count++ == 0 && links(program, conjunct, outer, inner, amount, 0);
        }
    }
    return fits && count == (inner != outer);
}

/* Whether the step asks nothing of its item and of the other arguments. */
static bool is_free(const Study *study) {
    const Term head = study->clause->head;
    bool free = true;
    for (uint32_t i = 0; i < term_arity(head); i++) {
        const Term argument =
            i == study->walk->list ? term_argument(term_argument(head, i), 0) : term_argument(head, i);
        free = free && occurs_once(study->program, argument, head);
    }
    for (const Conjunct *conjunct = study->clause->body->conjuncts;
         conjunct < study->clause->body->conjuncts + study->clause->body->length; conjunct++) {
        free = free && (conjunct == study->call || is_guard(study, conjunct));
    }
    return free;
}

static bool is_step(Study *study) {
    Walk *walk = study->walk;
    const Term head = study->clause->head;
    const Term list = term_argument(head, walk->list);
    Number amount = 0;
    bool fits =
        term_is(list, KEYWORD_CONS, 2) && is_handed_on(study, walk->list, term_argument(list, 1), &amount);
    for (uint32_t i = 0; fits && i < term_arity(head); i++) {
        if ((walk->counters | walk->results) >> i & 1U) {
            fits = is_handed_on(study, i, term_argument(head, i), &amount);
        }
    }
    const bool skips = fits && is_free(study);
    study->skips |= skips;
    walk->counts &= skips || amount == 1;
    return fits;
}

static bool is_end(Study *study, const Clause *clause) {
    const Program *program = study->program;
    Walk *walk = study->walk;
    const Term head = clause->head;
    const Term list = term_argument(head, walk->list);
    VECTOR_LOCAL(program->job, TermVector, ends);
    study->early = occurs_once(program, list, head);
    bool fits = study->early || term_kind(list) == TERM_NIL;
    for (uint32_t i = 0; i < term_arity(head); i++) {
        Term end = term_argument(head, i);
        Number most = 0;
        if (!(walk->counters >> i & 1U) && i != walk->list && !occurs_once(program, end, head)) {
            walk->results |= 1U << i;
        } else if (walk->counters >> i & 1U && clause->body && occurs_once(program, end, head) &&
                   conjunct_mentions(clause->body->conjuncts, end) &&
                   is_bound(program, clause->body->conjuncts, true, &most)) {
            walk->open_end = true;
            end = term_small(most);
        }
        VECTOR_PUSH(program->job, ends, end);
    }
    for (uint32_t i = 0; i < term_arity(head); i++) { /* each result is the end of one counter */
        uint32_t partners = 0;
        for (uint32_t k = 0; k < term_arity(head); k++) {
            partners += k != i && ends.items[k] == ends.items[i]
                            ? 2 - ((walk->counters >> i & walk->results >> k & 1U) |
                                   (walk->results >> i & walk->counters >> k & 1U))
                            : 0;
        }
        const bool paired = term_is_variable(ends.items[i]) && partners == 1;
        fits = fits && (walk->counters >> i & 1U ? paired || term_is_small(ends.items[i])
                                                 : paired || !(walk->results >> i & 1U));
    }
    walk->ends = term_tuple(program->terms, ends.count, ends.items);
    return fits && (clause->body ? clause->body->length : 0) == walk->open_end;
}

/* Fills in all but the steps. */
static bool recognise(Program *program, uint32_t number, Walk *walk) {
    const Predicate *predicate = program_predicate(program, number);
    const Clause *end = NULL;
    bool others =
        !predicate->descending || predicate->arity > INDEXED_ARGUMENTS || predicate->strongly_negated;
    *walk = (Walk){.list = others ? 0 : (uint32_t)__builtin_ctz(predicate->descending)};
    VECTOR_EACH (clause, predicate->clauses) {
        const Conjunct *call = others ? NULL : recursive_call(program, clause, number, &others);
        others |= !call && end;
        end = call ? end : clause;
        for (uint32_t i = 0; call && !others && i < predicate->arity; i++) {
            walk->counters |=
                (uint32_t)(i != walk->list && term_argument(call->term, i) != term_argument(clause->head, i))
                << i;
        }
    }
    Study study = {.program = program, .walk = walk};
    bool fits = !others && end && walk->counters && is_end(&study, end);
    const bool single = __builtin_popcount(walk->counters | walk->results) == 1;
    walk->counts = single;
    VECTOR_EACH (clause, predicate->clauses) {
        study.clause = clause;
        study.call = recursive_call(program, clause, number, &others);
        fits = fits && (!study.call || is_step(&study));
    }
    walk->rising = study.guards;
    walk->counts &= study.skips;
    return fits && (!study.early || (study.skips && single)) &&
           (!walk->open_end || (walk->counts && (study.early || !study.guards)));
}

bool is_walk(Program *program, uint32_t number) {
    return recognise(program, number, &(Walk){0});
}

/* The clause without its call and its guards, and with 0 for all that comes after. */
static void add_step(const Study *study) {
    Program *layer = study->program;
    const Walk *walk = study->walk;
    const Clause *clause = study->clause;
    VECTOR_LOCAL(layer->job, ConjunctVector, conjuncts);
    VECTOR_LOCAL(layer->job, TermVector, arguments);
    for (uint32_t i = 0; i < term_arity(clause->head); i++) {
        const Term argument = term_argument(clause->head, i);
        VECTOR_PUSH(layer->job, arguments, i == walk->list ? term_argument(argument, 0) : argument);
        if (walk->counters >> i & 1U) {
            const Conjunct zero = {.kind = CONJUNCT_EQUAL,
                                   .term = term_binary(layer->terms, KEYWORD_UNIFY,
                                                       term_argument(study->call->term, i), term_small(0))};
            const Conjunct listed = with_variables(layer, zero);
            VECTOR_PUSH(layer->job, conjuncts, listed);
        }
    }
    for (const Conjunct *conjunct = clause->body->conjuncts;
         conjunct < clause->body->conjuncts + clause->body->length; conjunct++) {
        if (conjunct != study->call && !is_guard(study, conjunct)) {
            VECTOR_PUSH(layer->job, conjuncts, *conjunct);
        }
    }
    const Term head = term_tuple(layer->terms, arguments.count, arguments.items);
    add_derived_clause(layer, walk->steps, (Clause){head, clause->body, clause->statement}, conjuncts.items,
                       conjuncts.count);
}

const Walk *program_walk(Program *layer, uint32_t number) {
    MapValue *entry = map_at(layer->job, &layer->derived, number + 1, DERIVED_WALK);
    if (entry->pointer) {
        return entry->pointer;
    }
    Walk *walk = entry->pointer = job_allocate(layer->job, sizeof *walk);
    const Predicate predicate = *program_predicate(layer, number);
    recognise(layer, number, walk);
    walk->steps = add_hidden_predicate(layer, term_of_keyword(layer->terms, KEYWORD_TUPLE), predicate.arity);
    VECTOR_EACH (clause, predicate.clauses) {
        const Study study = {.program = layer,
                             .walk = walk,
                             .clause = clause,
                             .call = recursive_call(layer, clause, number, &(bool){false})};
        if (study.call && !(walk->counts && is_free(&study))) {
            add_step(&study);
        }
    }
    analyse_calls(layer, walk->steps);
    return walk;
}
