/* Giving a program's statements back to Prolog. The results must be unbound. */
#include "swi/statements.h"

#include "swi/workspace.h"

static bool is_constraint(Term term) {
    const Term head = term_is(term, KEYWORD_IF, 2) ? term_argument(term, 0) : term;
    return term_is(term, KEYWORD_IMPLIES, 2) || term_is(head, KEYWORD_FALSE, 0) ||
           term_is(head, KEYWORD_IC, 0);
}

bool is_ground_fact(const Statement *statement) {
    const Term term = statement->term;
    return term_is_ground(term) && !term_is(term, KEYWORD_IF, 1) && !term_is(term, KEYWORD_IF, 2) &&
           !term_is(term, KEYWORD_ABDUCIBLE, 1) && !is_constraint(term);
}

static void unify_statement(Job *job, const Statement *statement, term_t to) {
    Exporter exporter = {.job = job};
    require(job, PL_unify(to, export_statement(&exporter, statement)));
    exporter_release(&exporter);
}

static void give_statement(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->scratch_job;
    const Program *const program = workspace_program(workspace);
    size_t number = 0;
    require(job,
            PL_get_size_ex(arguments + 1, &number) && (number < program_statement_count(program) ||
                                                       PL_existence_error("ciff_statement", arguments + 1)));
    unify_statement(job, program_statement(program, (uint32_t)number), arguments + 2);
}

/* native_statement(+Workspace, +Number, -Statement) */
bool native_statement(term_t arguments) {
    return workspace_inspect(arguments, give_statement);
}

static void list_statements(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->scratch_job;
    const Program *const program = workspace_program(workspace);
    const bool facts = !is_atom(arguments + 1, "rules");
    const bool rules = !is_atom(arguments + 1, "facts");
    const term_t tail = PL_copy_term_ref(arguments + 2);
    const uint32_t count = program_statement_count(program);
    for (uint32_t i = 0; i < count; i++) {
        job_step(job, 1);
        const Statement *const statement = program_statement(program, i);
        if (is_ground_fact(statement) ? facts : rules) {
            const fid_t frame = open_frame(job);
            unify_statement(job, statement, next_item(job, tail));
            PL_close_foreign_frame(frame);
        }
    }
    require(job, PL_unify_nil(tail));
}

/* native_statements(+Workspace, +Which, -Statements): Which is `all`, `facts` or `rules`. */
bool native_statements(term_t arguments) {
    return workspace_inspect(arguments, list_statements);
}

static void list_fact_predicates(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->scratch_job;
    const Program *const program = workspace_program(workspace);
    const term_t tail = PL_copy_term_ref(arguments + 1);
    const uint32_t count = program_statement_count(program);
    Map seen = {0};
    for (uint32_t i = 0; i < count; i++) {
        job_step(job, 1);
        const Statement *const statement = program_statement(program, i);
        const bool negated = term_is(statement->term, KEYWORD_MINUS, 1);
        const Term atom = negated ? term_argument(statement->term, 0) : statement->term;
        if (is_ground_fact(statement) &&
            map_insert(job, &seen, term_name(atom), 2 * (uint64_t)term_arity(atom) + negated)) {
            const fid_t frame = open_frame(job);
            const term_t indicator = export_indicator(job, term_name(atom), term_arity(atom), negated);
            require(job, PL_unify(next_item(job, tail), indicator));
            PL_close_foreign_frame(frame);
        }
    }
    require(job, PL_unify_nil(tail));
    map_release(job, &seen);
}

/* native_fact_predicates(+Workspace, -Predicates): those that have a ground fact. */
bool native_fact_predicates(term_t arguments) {
    return workspace_inspect(arguments, list_fact_predicates);
}

static void list_constraints(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->scratch_job;
    const Program *const program = workspace_program(workspace);
    const term_t tail = PL_copy_term_ref(arguments + 1);
    const uint32_t count = program_statement_count(program);
    for (uint32_t i = 0; i < count; i++) {
        job_step(job, 1);
        if (is_constraint(program_statement(program, i)->term)) {
            require(job, PL_unify_uint64(next_item(job, tail), i));
        }
    }
    require(job, PL_unify_nil(tail));
}

/* native_constraints(+Workspace, -Numbers): the statements that are integrity constraints or denials. */
bool native_constraints(term_t arguments) {
    return workspace_inspect(arguments, list_constraints);
}
