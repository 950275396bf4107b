/* Building a program: the kinds of statement, and linking. */
#include "program/build.h"

#include <string.h>

static const char GUESS_PREFIX[] = "$guess";

enum {
    LARGEST_DECLARED_ARITY = 1 << 16
};

static Program *create(Job *job, const Program *base, StrongNegation reading) {
    Program *program = job_allocate(job, sizeof *program);
    program->job = job;
    program->base = base;
    program->reading = reading;
    program->terms = term_store_create(job, base ? base->terms : NULL);
    program->query = NO_PREDICATE;
    indexes_create(program);
    return program;
}

Program *program_create(Job *job, StrongNegation reading) {
    return create(job, NULL, reading);
}

Program *program_create_layer(Job *job, const Program *base) {
    Program *layer = create(job, base, base->reading);
    layer->first_statement = base->statements.count;
    layer->first_predicate = base->predicates.count;
    layer->ranks = base->ranks;
    layer->has_negative_loop = base->has_negative_loop;
    layer->counts_assumptions = base->counts_assumptions;
    return layer;
}

TermStore *program_terms(const Program *program) {
    return program->terms;
}

uint32_t program_statement_count(const Program *program) {
    return program->first_statement + program->statements.count;
}

const Statement *program_statement(const Program *program, uint32_t number) {
    return number < program->first_statement ? &program->base->statements.items[number]
                                             : &program->statements.items[number - program->first_statement];
}

/* A template, Name/Arity or -Name/Arity. Sets *atom if it is a template. */
static uint32_t declared_predicate(Program *program, Term specification, Term *atom) {
    const Term core = atom_core(specification);
    if (term_is(core, KEYWORD_SLASH, 2) && term_is_closed(core)) {
        const Term name = atom_core(term_argument(core, 0));
        const Term arity = term_argument(core, 1);
        if (term_kind(name) != TERM_ATOM || !term_is_small(arity) || term_small_value(arity) < 0 ||
            term_small_value(arity) > LARGEST_DECLARED_ARITY) {
            reject(program, "bad_declaration", specification);
        }
        const bool strongly_negated = (core != specification) != (name != term_argument(core, 0));
        const uint32_t number =
            intern_predicate(program, name, (uint32_t)term_small_value(arity), strongly_negated);
        if (term_keyword(name) && is_reserved(atom_core(general_atom(program, number)))) {
            reject(program, "reserved_head", specification);
        }
        return number;
    }
    if (term_kind(core) != TERM_ATOM && term_kind(core) != TERM_COMPOUND) {
        reject(program, "bad_declaration", specification);
    }
    const uint32_t number = predicate_of_atom(program, &specification);
    *atom = specification;
    return number;
}

static bool is_general(Term canonical) {
    bool general = term_variable_limit(canonical) == term_arity(atom_core(canonical));
    for (uint32_t i = 0; general && i < term_variable_limit(canonical); i++) {
        general = term_argument(atom_core(canonical), i) == term_variable(i);
    }
    return general;
}

/* `declaration` has the statement, the condition, and the atom if the specification is one. */
static void declare_abducible(Program *program, Declaration declaration) {
    if (declaration.condition == NO_PREDICATE && declaration.atom) {
        declaration.atom = term_canonical(program->terms, declaration.atom);
    }
    Predicate *predicate = own_predicate(program, declaration.predicate);
    predicate->declared_abducible = true;
    if (declaration.condition == NO_PREDICATE && (!declaration.atom || is_general(declaration.atom))) {
        predicate->abducible = true;
    } else {
        VECTOR_PUSH(program->job, program->declarations, declaration);
    }
}

/* With no `model`, as dynamic. */
static void declare(Program *program, Term specifications, const Declaration *model) {
    TermVector pending = {0};
    VECTOR_PUSH(program->job, pending, specifications);
    while (pending.count) {
        const Term next = VECTOR_POP(pending);
        job_step(program->job, 1);
        if (term_is(next, KEYWORD_CONS, 2) || term_is(next, KEYWORD_AND, 2)) {
            VECTOR_PUSH(program->job, pending, term_argument(next, 1));
            VECTOR_PUSH(program->job, pending, term_argument(next, 0));
        } else if (term_kind(next) != TERM_NIL) {
            Term atom = NO_TERM;
            const uint32_t number = declared_predicate(program, next, &atom);
            Predicate *predicate = own_predicate(program, number);
            if (model) {
                declare_abducible(program, (Declaration){atom, number, model->statement, model->condition});
            }
            predicate->guess = strncmp(term_text(predicate->name), GUESS_PREFIX, strlen(GUESS_PREFIX)) == 0;
            predicate->declared_dynamic |= !model;
        }
    }
    VECTOR_RELEASE(program->job, pending);
}

/* The predicate that holds a layer's facts for a predicate of its base. */
static uint32_t extension_of(Program *layer, uint32_t number) {
    MapValue *entry = map_at(layer->job, &layer->extensions, number + 1, 0);
    if (!entry->number) {
        const Predicate *predicate = program_predicate(layer, number);
        entry->number = add_hidden_predicate(layer, predicate->name, predicate->arity) + 1;
        VECTOR_PUSH(layer->job, layer->extended, number);
    }
    return (uint32_t)entry->number - 1;
}

static void add_fact(Program *program, Term fact, uint32_t statement) {
    const uint32_t number = predicate_of_atom(program, &fact);
    add_clause(program, number < program->first_predicate ? extension_of(program, number) : number,
               (Clause){fact, NULL, statement});
}

/* The variables of a head are the first of its statement. */
static uint32_t add_condition(Program *program, Term head, Term goals, uint32_t statement) {
    const uint32_t condition = add_hidden_predicate(program, term_of_keyword(program->terms, KEYWORD_TUPLE),
                                                    term_variable_limit(head));
    compile_clause(program, condition, general_atom(program, condition), goals, statement);
    return condition;
}

static void add_rule(Program *program, Term head, Term body, uint32_t statement) {
    const Term goals = term_list(program->terms, 1, &body);
    if (is_denial_head(head)) {
        compile_constraint(program, goals, term_of_keyword(program->terms, KEYWORD_NIL), statement);
    } else if (term_is(head, KEYWORD_ABDUCIBLE, 1)) {
        const uint32_t condition =
            term_is(body, KEYWORD_TRUE, 0) ? NO_PREDICATE : add_condition(program, head, goals, statement);
        declare(program, term_argument(head, 0),
                &(Declaration){.statement = statement, .condition = condition});
    } else if (term_is(head, KEYWORD_IMPLIES, 2)) {
        reject(program, "reserved_head", head);
    } else {
        const uint32_t predicate = predicate_of_atom(program, &head);
        compile_clause(program, predicate, head, goals, statement);
    }
}

static uint32_t record(Program *program, const Statement *statement) {
    job_step(program->job, 1);
    VECTOR_PUSH(program->job, program->statements, *statement);
    return program_statement_count(program) - 1;
}

static bool is_fact(Term term) {
    return !term_is(term, KEYWORD_IF, 2) && !term_is(term, KEYWORD_IF, 1) &&
           !term_is(term, KEYWORD_IMPLIES, 2) && !term_is(term, KEYWORD_ABDUCIBLE, 1) &&
           !is_denial_head(term);
}

void program_add(Program *program, const Statement *statement) {
    const uint32_t number = record(program, statement);
    const Term term = statement->term;
    if (is_fact(term)) {
        add_fact(program, term, number);
    } else if (term_is(term, KEYWORD_IF, 2)) {
        add_rule(program, term_argument(term, 0), term_argument(term, 1), number);
    } else if (term_is(term, KEYWORD_IMPLIES, 2)) {
        compile_constraint(program, term_argument(term, 0), term_argument(term, 1), number);
    } else if (!term_is(term, KEYWORD_IF, 1)) {
        add_rule(program, term, term_of_keyword(program->terms, KEYWORD_TRUE), number);
    } else if (term_is(term_argument(term, 0), KEYWORD_DYNAMIC, 1)) {
        declare(program, term_argument(term_argument(term, 0), 0), NULL);
    } else {
        reject(program, "bad_declaration", term);
    }
}

bool program_layer_accepts(const Program *layer, Term term) {
    const bool callable = term_kind(term) == TERM_ATOM || term_kind(term) == TERM_COMPOUND;
    if (!callable || !term_is_closed(term) || !is_fact(term) || atom_core(term) != term ||
        program_find(layer, term_name(term), term_arity(term), true) != NO_PREDICATE) {
        return false;
    }
    const uint32_t number = program_find(layer, term_name(term), term_arity(term), false);
    const Predicate *predicate = number == NO_PREDICATE ? NULL : program_predicate(layer, number);
    return !layer->base->calls_by_name &&
           (!predicate || !(predicate->needs || predicate->predefined || predicate->form));
}

void program_add_all(Program *program, const Program *other) {
    for (uint32_t i = 0; i < program_statement_count(other); i++) {
        const Statement *statement = program_statement(other, i);
        program_add(program, &(Statement){term_import(program->terms, statement->term),
                                          term_import(program->terms, statement->names),
                                          term_import(program->terms, statement->file), statement->line});
    }
}

void program_set_query(Program *layer, const Statement *query) {
    const uint32_t number = record(layer, query);
    layer->query = add_hidden_predicate(layer, term_of_keyword(layer->terms, KEYWORD_TUPLE),
                                        term_variable_limit(query->term));
    compile_clause(layer, layer->query, general_atom(layer, layer->query), query->term, number);
}

uint32_t program_define(Program *layer, Term head, Term goals) {
    const uint32_t number = add_hidden_predicate(layer, term_name(head), term_arity(head));
    compile_clause(layer, number, head, goals, NO_STATEMENT);
    analyse_calls(layer, number);
    return number;
}

static bool is_undefined(const Predicate *predicate) {
    return predicate->first_call != NO_STATEMENT && !predicate->defined && !predicate->hidden &&
           !predicate->modes && !predicate->declared_abducible && !predicate->declared_dynamic;
}

/* The list of the predicate that a constraint must wait for: one with no clause if it calls any, as that
 * gets atoms only from a layer or the host; else an abducible that it needs. */
static uint32_t *list_for(Program *program, const Body *body) {
    uint32_t *list = &program->unconditional;
    for (uint32_t i = body->length; i-- > 0;) {
        const Conjunct *conjunct = &body->conjuncts[i];
        if (conjunct->kind == CONJUNCT_CALL && !conjunct->negated) {
            Predicate *predicate = own_predicate(program, conjunct->predicate);
            if (predicate->needs) {
                list = &own_predicate(program, predicate->needs - 1)->constraints;
            } else if (predicate->clauses.count == 0 && !predicate->modes) {
                return &predicate->constraints;
            }
        }
    }
    return list;
}

void program_complete(Program *program) {
    uint32_t kept = 0;
    VECTOR_EACH (number, program->undefined) {
        program->undefined.items[kept] = *number;
        kept += is_undefined(own_predicate(program, *number));
    }
    program->undefined.count = kept;
    for (; program->completed < program->predicates.count; program->completed++) {
        const uint32_t number = program->first_predicate + program->completed;
        job_step(program->job, 1);
        if (is_undefined(own_predicate(program, number))) {
            define_if_predefined(program, number);
        }
        if (is_undefined(own_predicate(program, number))) {
            VECTOR_PUSH(program->job, program->undefined, number);
        }
    }
}

static void check_conditions(Program *program) {
    VECTOR_EACH (declaration, program->declarations) {
        if (declaration->condition != NO_PREDICATE &&
            own_predicate(program, declaration->condition)->abductive) {
            const Statement *statement = program_statement(program, declaration->statement);
            const Term nil = term_of_keyword(program->terms, KEYWORD_NIL);
            const Term parts[] = {statement->term, statement->names ? statement->names : nil,
                                  statement->file ? statement->file : nil, term_small(statement->line)};
            reject(program, "assumed_condition", term_tuple(program->terms, 4, parts));
        }
    }
    VECTOR_RELEASE(program->job, program->declarations);
}

void program_link(Program *program) {
    program_complete(program);
    if (!program->base) {
        restrict_assumptions(program);
        separate_assumptions(program);
        rewrite_strong_negation(program);
    }
    analyse_calls(program, program->first_predicate);
    check_conditions(program);
    for (uint32_t number = program->constraints.count; number > 0; number--) {
        Constraint *constraint = &program->constraints.items[number - 1];
        uint32_t *list = list_for(program, constraint->denial.body);
        job_step(program->job, 1);
        constraint->has_variables = constraint->denial.body->variable_count > 0;
        constraint->next = *list;
        *list = number;
    }
}

bool program_depends_on_reading(const Program *program) {
    return program->has_strong_pair;
}

const IndexVector *program_undefined(const Program *program) {
    return &program->undefined;
}
