/* The table of predicates. A base keeps the first predicate of each name in the `hint` of that atom, which
 * spares a second hash table; a layer may not write to its base's atoms, and uses a map. */
#include "program/build.h"

static uint32_t find_among(const Program *program, uint32_t first, uint32_t arity, bool strongly_negated) {
    for (uint32_t link = first; link; link = program_predicate(program, link - 1)->homonym) {
        const Predicate *predicate = program_predicate(program, link - 1);
        if (predicate->arity == arity && predicate->strongly_negated == strongly_negated) {
            return link - 1;
        }
    }
    return NO_PREDICATE;
}

static uint32_t first_of_name(const Program *program, Term name) {
    const uint32_t added = (uint32_t)map_get(&program->names, name, 0).number;
    return added ? added : term_node(name)->hint;
}

uint32_t program_find(const Program *program, Term name, uint32_t arity, bool strongly_negated) {
    return find_among(program, first_of_name(program, name), arity, strongly_negated);
}

uint32_t add_hidden_predicate(Program *program, Term name, uint32_t arity) {
    VECTOR_PUSH(program->job, program->predicates,
                (Predicate){.name = name, .arity = arity, .first_call = NO_STATEMENT, .hidden = true});
    return program_predicate_count(program) - 1;
}

uint32_t intern_predicate(Program *program, Term name, uint32_t arity, bool strongly_negated) {
    const uint32_t first = first_of_name(program, name);
    uint32_t number = find_among(program, first, arity, strongly_negated);
    if (number != NO_PREDICATE &&
        (number >= program->first_predicate || !program_predicate(program, number)->form)) {
        return number;
    }
    number = add_hidden_predicate(program, name, arity);
    Predicate *predicate = own_predicate(program, number);
    predicate->hidden = false;
    predicate->strongly_negated = strongly_negated;
    predicate->homonym = first;
    if (program->base) {
        map_at(program->job, &program->names, name, 0)->number = number + 1;
    } else {
        ((TermNode *)term_node(name))->hint = number + 1;
    }
    return number;
}

uint32_t predicate_of_atom(Program *program, Term *atom) {
    while (atom_core(*atom) != atom_core(atom_core(*atom))) {
        *atom = atom_core(atom_core(*atom));
    }
    const Term core = atom_core(*atom);
    if (term_kind(core) != TERM_ATOM &&
        (term_kind(core) != TERM_COMPOUND || term_is(core, KEYWORD_CONS, 2))) {
        reject(program, "not_callable", *atom);
    }
    if (is_reserved(core)) {
        reject(program, "reserved_head", *atom);
    }
    return intern_predicate(program, term_name(core), term_arity(core), core != *atom);
}

void add_clause(Program *program, uint32_t number, Clause clause) {
    Predicate *predicate = own_predicate(program, number);
    const Term core = atom_core(clause.head);
    for (uint32_t i = 0; i < predicate->arity; i++) {
        const Term argument = term_argument(core, i);
        const uint32_t bit = i < INDEXED_ARGUMENTS ? 1U << i : 0;
        *(term_is_closed(argument) ? &predicate->ground_arguments : &predicate->open_arguments) |= bit;
        predicate->nested_arguments |= term_is_compound(argument) || term_is_variable(argument) ? bit : 0;
        predicate->constructs |= term_is_compound(argument) && !term_is_closed(argument);
        predicate->holds |= term_holds(argument) << holds_shift(i);
        if (program->terms->has_float && has_real_part(program->terms, argument, false)) {
            predicate->float_arguments |= bit ? bit : UINT32_MAX;
        }
    }
    predicate->loose |= !clause.body && !term_is_closed(core);
    predicate->has_rules |= clause.body != NULL;
    predicate->defined = true;
    VECTOR_PUSH(program->job, predicate->clauses, clause);
}

Term general_atom(Program *program, uint32_t number) {
    const Predicate *predicate = program_predicate(program, number);
    TermVector variables = {0};
    for (uint32_t i = 0; i < predicate->arity; i++) {
        VECTOR_PUSH(program->job, variables, term_variable(i));
    }
    const Term core = predicate->arity
                          ? term_compound(program->terms, predicate->name, predicate->arity, variables.items)
                          : predicate->name;
    VECTOR_RELEASE(program->job, variables);
    return predicate->strongly_negated ? term_unary(program->terms, KEYWORD_MINUS, core) : core;
}

uint32_t program_predicate_count(const Program *program) {
    return program->first_predicate + program->predicates.count;
}

PredicateSummary program_predicate_summary(const Program *program, uint32_t number) {
    const Predicate *predicate = program_predicate(program, number);
    return (PredicateSummary){.name = predicate->name,
                              .arity = predicate->arity,
                              .strongly_negated = predicate->strongly_negated,
                              .abducible = predicate->declared_abducible,
                              .dynamic = predicate->declared_dynamic,
                              .defined = predicate->defined || predicate->predefined ||
                                         program_extension(program, number),
                              .predefined = predicate->predefined,
                              .hidden = predicate->hidden,
                              .first_call = predicate->first_call};
}

uint32_t add_namesake(Program *program, uint32_t number) {
    const Predicate original = *program_predicate(program, number);
    const uint32_t namesake = add_hidden_predicate(program, original.name, original.arity);
    own_predicate(program, namesake)->strongly_negated = original.strongly_negated;
    return namesake;
}

Conjunct with_variables(Program *program, Conjunct conjunct) {
    TermVector leaves = {0};
    term_leaves(program->terms, conjunct.term, &leaves);
    uint32_t *variables = job_allocate(program->job, (leaves.count + 1) * sizeof *variables);
    conjunct.variable_count = 0;
    VECTOR_EACH (leaf, leaves) {
        if (term_is_variable(*leaf)) {
            variables[conjunct.variable_count++] = term_number(*leaf);
        }
    }
    conjunct.variables = variables;
    VECTOR_RELEASE(program->job, leaves);
    return conjunct;
}

void add_derived_clause(Program *program, uint32_t predicate, Clause model, const Conjunct *conjuncts,
                        uint32_t count) {
    const Body body = {job_duplicate(program->job, conjuncts, count * sizeof *conjuncts),
                       model.body ? model.body->origins : NULL, count, clause_variable_count(&model)};
    model.body = count ? job_duplicate(program->job, &body, sizeof body) : NULL;
    add_clause(program, predicate, model);
}

Term with_last_argument(TermStore *terms, Term atom, Term argument) {
    VECTOR_LOCAL(terms->job, TermVector, arguments);
    for (uint32_t i = 0; i < term_arity(atom); i++) {
        VECTOR_PUSH(terms->job, arguments, i + 1 < term_arity(atom) ? term_argument(atom, i) : argument);
    }
    return term_compound(terms, term_name(atom), arguments.count, arguments.items);
}
