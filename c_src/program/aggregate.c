/* From '$aggregate'(Spec, Keys, Goal, Result), where Keys is a list, to the hidden predicates that code.h
 * shows. Equal aggregates get the same one. */
#include <stdio.h>
#include <string.h>

#include "program/build.h"

enum {
    DEEPEST_NESTING = 200 /* of aggregates: each level takes some of the C stack */
};

typedef struct {
    Program *program;
    uint32_t statement;
    uint32_t depth;
    bool found;
    TermVector leaves; /* of the statement, once an aggregate is found */
    Numbering outside; /* the variables that occur outside all aggregates */
} Lifting;

typedef Term (*GoalMapper)(Lifting *lifting, Term goal);

static bool is_aggregate(Term goal) {
    return term_is(goal, KEYWORD_AGGREGATE, 4);
}

static bool is_connective(Term goal) {
    return term_is(goal, KEYWORD_AND, 2) || term_is(goal, KEYWORD_OR, 2) || term_is(goal, KEYWORD_CONS, 2) ||
           term_is(goal, KEYWORD_NOT, 1) || term_is(goal, KEYWORD_NOT_PROVABLE, 1);
}

static uint32_t occurrences(const Lifting *lifting, Term variable) {
    uint32_t count = 0;
    job_step(lifting->program->job, lifting->leaves.count / 8);
    VECTOR_EACH (leaf, lifting->leaves) {
        count += *leaf == variable;
    }
    return count;
}

/* A list that only goes to a length/2 right after it is a count, for which the search need not try each list.
 */
static Term as_count(const Lifting *lifting, Term goals) {
    TermStore *terms = lifting->program->terms;
    const Keyword connective = term_keyword(goals);
    if ((connective != KEYWORD_AND && connective != KEYWORD_CONS) || !is_aggregate(term_argument(goals, 0))) {
        return goals;
    }
    const Term aggregate = term_argument(goals, 0);
    const Term spec = term_argument(aggregate, 0);
    const Term rest = term_argument(goals, 1);
    const Term next = term_is(rest, connective, 2) ? term_argument(rest, 0) : rest;
    const bool bag = term_name(spec) == term_named(terms, "bag");
    if (term_name(next) != term_named(terms, "length") || term_arity(next) != 2 || term_arity(spec) != 1 ||
        !(bag || term_name(spec) == term_named(terms, "set")) ||
        term_argument(next, 0) != last_argument(aggregate) ||
        occurrences(lifting, last_argument(aggregate)) != 2) {
        return goals;
    }
    const uint32_t length = program_find(lifting->program, term_name(next), 2, false);
    const Predicate *own = length == NO_PREDICATE ? NULL : program_predicate(lifting->program, length);
    if (own && !own->predefined && (own->defined || own->declared_abducible || own->declared_dynamic)) {
        return goals;
    }
    const Term keys = term_binary(terms, KEYWORD_CONS, term_argument(spec, 0),
                                  bag ? term_argument(aggregate, 1) : term_of_keyword(terms, KEYWORD_NIL));
    const Term count = term_compound(
        terms, term_name(aggregate), 4,
        (const Term[]){term_named(terms, "count"), keys, term_argument(aggregate, 2), last_argument(next)});
    return next == rest ? count : term_binary(terms, connective, count, term_argument(rest, 1));
}

/* NOLINTNEXTLINE(misc-no-recursion) */
bool may_have_aggregate(Term goals) {
    for (; is_connective(goals); goals = last_argument(goals)) {
        const Term first = term_argument(goals, 0);
        if (term_arity(goals) == 2 && term_keyword(first) &&
            ((is_connective(first) && term_height(first) > SHARED_HEIGHT) || may_have_aggregate(first))) {
            return true;
        }
    }
    return is_aggregate(goals);
}

static Term map_goals(Lifting *lifting, Term goals, GoalMapper mapper) {
    Job *job = lifting->program->job;
    typedef VECTOR(TermVisit) VisitVector;
    VECTOR_LOCAL(job, VisitVector, visits);
    VECTOR_LOCAL(job, TermVector, built);
    VECTOR_PUSH(job, visits, (TermVisit){goals, 0});
    while (visits.count) {
        if (VECTOR_LAST(visits).next == 0 && is_connective(VECTOR_LAST(visits).term)) {
            VECTOR_LAST(visits).term = as_count(lifting, VECTOR_LAST(visits).term);
        }
        const TermVisit visit = VECTOR_LAST(visits);
        Term image = visit.term;
        job_step(job, 1);
        if (is_connective(image) && visit.next < term_arity(image)) {
            VECTOR_LAST(visits).next++;
            VECTOR_PUSH(job, visits, (TermVisit){term_argument(image, visit.next), 0});
            continue;
        }
        built.count -= visit.next;
        if (!visit.next) {
            image = mapper(lifting, image);
        } else if (memcmp(built.items + built.count, term_node(image)->arguments,
                          visit.next * sizeof(Term)) != 0) {
            image = term_compound(lifting->program->terms, term_name(image), visit.next,
                                  built.items + built.count);
        }
        visits.count--;
        VECTOR_PUSH(job, built, image);
    }
    return built.items[0];
}

static void add_variables(const Program *program, Numbering *set, Term term) {
    VECTOR_LOCAL(program->job, TermVector, leaves);
    term_leaves(program->terms, term, &leaves);
    VECTOR_EACH (leaf, leaves) {
        numbering_of(program->job, set, *leaf);
    }
}

static Term detect(Lifting *lifting, Term goal) {
    lifting->found |= is_aggregate(goal);
    return goal;
}

static Term detect_name(Lifting *lifting, Term goal) {
    lifting->found |= term_name(goal) == term_named(lifting->program->terms, "aggregate_all") ||
                      term_name(goal) == term_named(lifting->program->terms, "findall");
    return goal;
}

bool awaits_restatement(Program *program, Term goals) {
    Lifting lifting = {.program = program};
    map_goals(&lifting, goals, detect_name);
    return lifting.found;
}

static Term survey(Lifting *lifting, Term goal) {
    add_variables(lifting->program, &lifting->outside, is_aggregate(goal) ? last_argument(goal) : goal);
    return goal;
}

/* Returns '$'(Value, Key, ...). Keys that can tell no two elements apart are left out. */
static Term element_of(const Lifting *lifting, Term aggregate, AggregateKind *kind) {
    static const struct {
        const char *name;
        uint32_t arity;
        AggregateKind kind;
        bool keyed;
    } SPECS[] = {{"count", 0, AGGREGATE_SUM, true}, {"sum", 1, AGGREGATE_SUM, true},
                 {"max", 1, AGGREGATE_MAX, false},  {"min", 1, AGGREGATE_MIN, false},
                 {"bag", 1, AGGREGATE_BAG, true},   {"set", 1, AGGREGATE_BAG, false}};
    Program *program = lifting->program;
    const Term spec = term_argument(aggregate, 0);
    size_t i = 0;
    while (term_name(spec) != term_named(program->terms, SPECS[i].name) ||
           term_arity(spec) != SPECS[i].arity) {
        if (++i == sizeof SPECS / sizeof *SPECS) {
            reject(program, "bad_aggregate", spec);
        }
    }
    *kind = SPECS[i].kind;
    VECTOR_LOCAL(program->job, TermVector, parts);
    VECTOR_PUSH(program->job, parts, SPECS[i].arity ? term_argument(spec, 0) : term_small(1));
    for (Term keys = term_argument(aggregate, 1); SPECS[i].keyed && term_is(keys, KEYWORD_CONS, 2);
         keys = term_argument(keys, 1)) {
        const Term key = term_argument(keys, 0);
        if (key != parts.items[0] && !numbering_has(&lifting->outside, key)) {
            VECTOR_PUSH(program->job, parts, key);
        }
    }
    return term_tuple(program->terms, parts.count, parts.items);
}

static Term lift(Program *program, Term goals, Term context, uint32_t statement, uint32_t depth);

/* NOLINTNEXTLINE(misc-no-recursion) */
static uint32_t define(const Lifting *lifting, AggregateKind kind, Term head, Term goal) {
    Program *program = lifting->program;
    const uint32_t arity = term_arity(head);
    const uint32_t elements = add_hidden_predicate(program, term_name(head), arity);
    char name[sizeof "$aggregate" + sizeof "4294967295"];
    uint32_t suffix = elements;
    do {
        (void)snprintf(name, sizeof name, "$aggregate%u", suffix++);
    } while (program_find(program, term_named(program->terms, name), arity, false) != NO_PREDICATE);
    const uint32_t number = intern_predicate(program, term_named(program->terms, name), arity, false);
    const Term call = general_atom(program, elements);
    const Term own = general_atom(program, number);
    Conjunct fold = {.term = with_last_argument(program->terms, call, term_variable(arity)),
                     .predicate = elements,
                     .negated = true,
                     .folds = true};
    fold = with_variables(program, fold);
    add_derived_clause(program, number,
                       (Clause){own, &(Body){.variable_count = arity + 1}, lifting->statement}, &fold, 1);
    own_predicate(program, number)->aggregate = (uint8_t)kind;
    own_predicate(program, number)->hidden = true;
    goal = lift(program, term_list(program->terms, 1, &goal), head, lifting->statement, lifting->depth + 1);
    compile_clause(program, elements, head, goal, lifting->statement);
    own_predicate(program, elements)->has_rules = own_predicate(program, elements)->counted = true;
    return number;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static Term replace(Lifting *lifting, Term aggregate) {
    Program *program = lifting->program;
    if (!is_aggregate(aggregate)) {
        return aggregate;
    }
    if (lifting->depth == DEEPEST_NESTING) {
        reject(program, "deep_aggregate", term_small(DEEPEST_NESTING));
    }
    AggregateKind kind = AGGREGATE_NONE;
    const Term goal = term_argument(aggregate, 2);
    const Term element = element_of(lifting, aggregate, &kind);
    Numbering inside = {0};
    VECTOR_LOCAL(program->job, TermVector, arguments);
    add_variables(program, &inside, term_binary(program->terms, KEYWORD_IF, element, goal));
    VECTOR_EACH (variable, inside.leaves) {
        if (numbering_has(&lifting->outside, *variable)) {
            VECTOR_PUSH(program->job, arguments, *variable);
        }
    }
    numbering_release(program->job, &inside);
    VECTOR_PUSH(program->job, arguments, element);
    const Term head = term_tuple(program->terms, arguments.count, arguments.items);
    const Term key = term_canonical(
        program->terms, term_tuple(program->terms, 3, (const Term[]){term_small(kind), head, goal}));
    uint64_t known = map_get(&program->derived, key, DERIVED_AGGREGATE).number;
    known = known || !program->base ? known : map_get(&program->base->derived, key, DERIVED_AGGREGATE).number;
    if (!known) {
        known = define(lifting, kind, head, goal) + 1;
        map_at(program->job, &program->derived, key, DERIVED_AGGREGATE)->number = known;
    }
    VECTOR_LAST(arguments) = last_argument(aggregate);
    return term_compound(program->terms, program_predicate(program, (uint32_t)known - 1)->name,
                         arguments.count, arguments.items);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static Term lift(Program *program, Term goals, Term context, uint32_t statement, uint32_t depth) {
    Lifting lifting = {.program = program, .statement = statement, .depth = depth};
    if (may_have_aggregate(goals)) {
        map_goals(&lifting, goals, detect);
    }
    if (!lifting.found) {
        return goals;
    }
    term_leaves(program->terms, goals, &lifting.leaves);
    if (context) {
        add_variables(program, &lifting.outside, context);
        term_leaves(program->terms, context, &lifting.leaves);
    }
    lifting.leaves.count = program->base && statement != NO_STATEMENT && !depth
                               ? 0
                               : lifting.leaves.count; /* a query shows its lists */
    map_goals(&lifting, goals, survey);
    goals = map_goals(&lifting, goals, replace);
    numbering_release(program->job, &lifting.outside);
    VECTOR_RELEASE(program->job, lifting.leaves);
    return goals;
}

Term lift_aggregates(Program *program, Term goals, Term context, uint32_t statement) {
    return lift(program, goals, context, statement, 0);
}
