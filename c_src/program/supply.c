/* What the host does about undefined predicates before linking: it restates their callers, or defines them.
 */
#include "program/build.h"

#include <string.h>

static void note_caller(Program *program, const Clause *clause, Map *callers) {
    job_step(program->job, 1);
    for (uint32_t i = 0; clause->body && i < clause->body->length; i++) {
        const Conjunct *call = &clause->body->conjuncts[i];
        if (call->kind == CONJUNCT_CALL && program_predicate(program, call->predicate)->form) {
            map_at(program->job, callers, 1, clause->statement)->number = 1;
        }
    }
}

void program_retire(Program *program, const IndexVector *predicates, IndexVector *statements) {
    Map callers = {0};
    VECTOR_EACH (number, *predicates) {
        own_predicate(program, *number)->form = true;
        own_predicate(program, *number)->first_call = NO_STATEMENT;
    }
    VECTOR_EACH (predicate, program->predicates) {
        for (uint32_t i = 0; predicate->has_rules && i < predicate->clauses.count; i++) {
            note_caller(program, &predicate->clauses.items[i], &callers);
        }
    }
    VECTOR_EACH (constraint, program->constraints) {
        note_caller(program, &constraint->denial, &callers);
    }
    for (uint32_t number = program->first_statement; number < program_statement_count(program); number++) {
        if (map_get(&callers, 1, number).number) {
            VECTOR_PUSH(program->job, *statements, number);
        }
    }
    map_release(program->job, &callers);
}

/* Of records that stand in the order of their statements, the first one from that statement on. `first` is
 * the number in the first record. */
static uint32_t find_statement(const uint32_t *first, size_t record_size, uint32_t count,
                               uint32_t statement) {
    uint32_t low = 0;
    while (low < count) {
        const uint32_t middle = low + (count - low) / 2;
        if (first[middle * (record_size / sizeof *first)] < statement) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

#define FIND_STATEMENT(vector, field, number)                                                                \
    find_statement(&(vector).items->field, VECTOR_ITEM_SIZE(vector), (vector).count, number)

/* The new clause takes the place of the old, whose hidden predicates stay unused. */
static void replace_clause(Program *program, uint32_t number, Term goals, uint32_t statement) {
    const uint32_t place = FIND_STATEMENT(own_predicate(program, number)->clauses, statement, statement);
    compile_clause(program, number, own_predicate(program, number)->clauses.items[place].head, goals,
                   statement);
    Predicate *predicate = own_predicate(program, number);
    predicate->clauses.items[place] = VECTOR_POP(predicate->clauses);
}

static void replace_constraint(Program *program, Term goals, Term heads, uint32_t statement) {
    const uint32_t place = FIND_STATEMENT(program->constraints, denial.statement, statement);
    compile_constraint(program, goals, heads, statement);
    program->constraints.items[place] = VECTOR_POP(program->constraints);
}

/* The head of the query, with `[]` for each variable that was local to a form or an aggregate. */
static Term without_locals(Program *layer, Term goals) {
    VECTOR_LOCAL(layer->job, TermVector, arguments);
    VECTOR_LOCAL(layer->job, TermVector, leaves);
    while (arguments.count < program_predicate(layer, layer->query)->arity) {
        VECTOR_PUSH(layer->job, arguments, term_of_keyword(layer->terms, KEYWORD_NIL));
    }
    term_leaves(layer->terms, goals, &leaves);
    VECTOR_EACH (leaf, leaves) {
        if (term_number(*leaf) < arguments.count) { /* else a form has brought it in */
            arguments.items[term_number(*leaf)] = *leaf;
        }
    }
    return term_instantiate(layer->terms, general_atom(layer, layer->query), arguments.items);
}

void program_restate(Program *program, uint32_t statement, Term term) {
    if (program->base) {
        const Term goals = lift_aggregates(program, term, NO_TERM, statement);
        own_predicate(program, program->query)->clauses.items[0].head = without_locals(program, goals);
        replace_clause(program, program->query, goals, statement);
        return;
    }
    Term head = term_argument(term, 0);
    const Term body = term_argument(term, 1);
    const Term goals = term_list(program->terms, 1, &body);
    if (term_is(term, KEYWORD_IMPLIES, 2)) {
        replace_constraint(program, head, body, statement);
    } else if (is_denial_head(head)) {
        replace_constraint(program, goals, term_of_keyword(program->terms, KEYWORD_NIL), statement);
    } else if (!term_is(head, KEYWORD_ABDUCIBLE, 1)) {
        replace_clause(program, predicate_of_atom(program, &head), goals, statement);
    } else if (program->declarations.count) {
        const uint32_t place = FIND_STATEMENT(program->declarations, statement, statement);
        if (place < program->declarations.count &&
            program->declarations.items[place].statement == statement) {
            replace_clause(program, program->declarations.items[place].condition, goals, statement);
        }
    }
}

void program_supply(Program *program, Term name, uint32_t arity, Term clauses, const char *modes,
                    uint32_t caller) {
    const uint32_t number = intern_predicate(program, name, arity, false);
    if (number < program->first_predicate || own_predicate(program, number)->predefined) {
        return;
    }
    Predicate *predicate = own_predicate(program, number);
    mark_predefined(program, number);
    predicate->modes = modes;
    predicate->first_call = caller;
    if (term_kind(clauses) == TERM_NIL) {
        predicate->loose = true;
        predicate->spells = primitive_spells(predicate);
        predicate->constructs = modes && strpbrk(modes, "?f") && *modes != 'o';
        program->terms->has_float |= modes && strchr(modes, 'f');
    } else {
        program->calls_by_name |= strcmp(term_text(name), "$call") == 0;
    }
    for (; term_is_compound(clauses); clauses = term_argument(clauses, 1)) {
        const Term clause = term_canonical(program->terms, term_argument(clauses, 0));
        compile_predefined(program, number, term_argument(clause, 0),
                           term_list(program->terms, 1, &term_node(clause)->arguments[1]));
    }
}
