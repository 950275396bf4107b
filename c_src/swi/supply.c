/* What prolog/ciff/forms/supply.pl does to a program before it is linked: to the layer if there is one, and
 * else to the workspace's own. */
#include "program/code.h"
#include "swi/workspace.h"

static Program *unlinked(const Workspace *workspace) {
    return workspace->layer ? workspace->layer : workspace->own;
}

static bool on_unlinked(term_t arguments, Action action) {
    Workspace *const workspace = workspace_of(arguments);
    if (workspace && !unlinked(workspace)) {
        return PL_existence_error("ciff_program", arguments);
    }
    return workspace && workspace_do(workspace, workspace->layer ? &workspace->run_job : &workspace->own_job,
                                     action, arguments);
}

static uint32_t number_below(Job *job, term_t from, uint32_t first, uint32_t end) {
    size_t number = 0;
    require(job, PL_get_size_ex(from, &number) &&
                     ((number >= first && number < end) || PL_domain_error("ciff_number", from)));
    return (uint32_t)number;
}

static uint32_t statement_number(const Program *program, term_t from) {
    return number_below(program->job, from, 0, program_statement_count(program));
}

static void complete(Workspace *workspace, term_t arguments) {
    (void)arguments;
    program_complete(unlinked(workspace));
}

static uint64_t undefined_count(const Workspace *workspace) {
    return (uint64_t)(workspace->own ? program_undefined(workspace->own)->count : 0) +
           (workspace->layer ? program_undefined(workspace->layer)->count : 0);
}

/* native_complete(+Workspace, -New, -All): adds the engine's predefined relations. Then All predicates
 * without clauses are called, of which New are in the part that is not linked yet. */
bool native_complete(term_t arguments) {
    const Workspace *const workspace = workspace_of(arguments);
    return workspace && (!unlinked(workspace) || on_unlinked(arguments, complete)) &&
           PL_unify_uint64(arguments + 1,
                           unlinked(workspace) ? program_undefined(unlinked(workspace))->count : 0) &&
           PL_unify_uint64(arguments + 2, undefined_count(workspace));
}

/* native_is_whole(+Workspace): after the same, no such predicate is called, and no suspect is still to be
 * looked at. */
bool native_is_whole(term_t arguments) {
    const Workspace *const workspace = workspace_of(arguments);
    return workspace && (workspace->layer || !workspace->suspects.count) &&
           (!unlinked(workspace) || on_unlinked(arguments, complete)) && undefined_count(workspace) == 0;
}

static bool is_own(const PredicateSummary *summary) {
    return !summary->hidden &&
           ((summary->defined && !summary->predefined) || summary->abducible || summary->dynamic);
}

static void list_own(Workspace *workspace, term_t arguments) {
    const Program *const program = unlinked(workspace);
    const term_t item = new_reference(program->job);
    const term_t tail = PL_copy_term_ref(arguments + 2);
    for (const term_t rest = PL_copy_term_ref(arguments + 1); PL_get_list(rest, item, rest);) {
        const Term indicator = import_term(program->terms, item);
        const uint32_t number = program_find(program, term_argument(indicator, 0),
                                             (uint32_t)term_small_value(term_argument(indicator, 1)), false);
        const PredicateSummary summary =
            number == NO_PREDICATE ? (PredicateSummary){0} : program_predicate_summary(program, number);
        require(program->job, !is_own(&summary) || PL_unify(next_item(program->job, tail), item));
    }
    require(program->job, PL_unify_nil(tail));
}

/* native_own(+Workspace, +Predicates, -Own): those of a list of Name/Arity that the program defines or
 * declares. */
bool native_own(term_t arguments) {
    return on_unlinked(arguments, list_own);
}

static void list_predicates(Workspace *workspace, term_t arguments) {
    const Program *const program = unlinked(workspace);
    const term_t tail = PL_copy_term_ref(arguments + 1);
    for (uint32_t number = 0; number < program_predicate_count(program); number++) {
        const PredicateSummary summary = program_predicate_summary(program, number);
        job_step(program->job, 1);
        if (is_own(&summary)) {
            const term_t indicator =
                export_indicator(program->job, summary.name, summary.arity, summary.strongly_negated);
            require(program->job, PL_unify(next_item(program->job, tail), indicator));
        }
    }
    require(program->job, PL_unify_nil(tail));
}

/* native_predicates(+Workspace, -Predicates): all that it defines or declares. */
bool native_predicates(term_t arguments) {
    return on_unlinked(arguments, list_predicates);
}

static void retire(Workspace *workspace, term_t arguments) {
    Program *const program = unlinked(workspace);
    VECTOR_LOCAL(program->job, IndexVector, predicates);
    VECTOR_LOCAL(program->job, IndexVector, statements);
    const term_t item = new_reference(program->job);
    for (const term_t rest = PL_copy_term_ref(arguments + 1); PL_get_list(rest, item, rest);) {
        const uint32_t number =
            number_below(program->job, item, program->first_predicate, program_predicate_count(program));
        VECTOR_PUSH(program->job, predicates, number);
    }
    program_retire(program, &predicates, &statements);
    const term_t tail = PL_copy_term_ref(arguments + 2);
    VECTOR_EACH (number, statements) {
        require(program->job, PL_unify_uint64(next_item(program->job, tail), *number));
    }
    require(program->job, PL_unify_nil(tail));
}

/* native_retire(+Workspace, +PredicateNumbers, -StatementNumbers): these statements call those predicates,
 * and must be restated without them. */
bool native_retire(term_t arguments) {
    return on_unlinked(arguments, retire);
}

static void restate(Workspace *workspace, term_t arguments) {
    Program *const program = unlinked(workspace);
    const uint32_t number = statement_number(program, arguments + 1);
    Term terms[2] = {NO_TERM, NO_TERM};
    import_terms(program->terms, 2, (const term_t[]){arguments + 2, arguments + 3}, terms);
    workspace->adding = *program_statement(program, number);
    program_restate(program, number, terms[1]);
    workspace->adding.file = NO_TERM;
}

/* native_restate(+Workspace, +Number, +Term, +Plain): the statement, whose term is Term, now means Plain. */
bool native_restate(term_t arguments) {
    return on_unlinked(arguments, restate);
}

static void supply(Workspace *workspace, term_t arguments) {
    Program *const program = unlinked(workspace);
    const uint32_t caller = statement_number(program, arguments + 1);
    const Term name = import_term(program->terms, arguments + 2);
    const uint32_t arity = number_below(program->job, arguments + 3, 0, UINT32_MAX);
    const Term modes = import_term(program->terms, arguments + 4);
    const Term clauses = import_term(program->terms, arguments + 5);
    workspace->adding = *program_statement(program, caller);
    program_supply(program, name, arity, clauses, term_kind(modes) == TERM_STRING ? term_text(modes) : NULL,
                   caller);
    workspace->adding.file = NO_TERM;
}

/* native_supply(+Workspace, +Caller, +Name, +Arity, +Modes, +Clauses): defines a predicate that the statement
 * with the number Caller needs. Modes is `none`, or a string as in join/waiting.h. */
bool native_supply(term_t arguments) {
    return on_unlinked(arguments, supply);
}
