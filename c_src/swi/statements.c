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

typedef struct {
    Job *job;
    term_t tail; /* of the result */
    bool facts;
    bool rules;
    Map seen;
} Listing;

typedef void (*Lister)(Listing *listing, const Statement *statement, uint32_t number);

static void list_each(const Workspace *workspace, Listing listing, Lister lister, term_t result) {
    const Program *const program = workspace_program(workspace);
    listing.job = workspace->scratch_job;
    listing.tail = PL_copy_term_ref(result);
    const uint32_t count = program_statement_count(program);
    for (uint32_t number = 0; number < count; number++) {
        job_step(listing.job, 1);
        const Statement *const statement = program_statement(program, number);
        if (is_ground_fact(statement) ? listing.facts : listing.rules) {
            const fid_t frame = open_frame(listing.job);
            lister(&listing, statement, number);
            PL_close_foreign_frame(frame);
        }
    }
    require(listing.job, PL_unify_nil(listing.tail));
    map_release(listing.job, &listing.seen);
}

static void list_statement(Listing *listing, const Statement *statement, uint32_t number) {
    (void)number;
    unify_statement(listing->job, statement, next_item(listing->job, listing->tail));
}

static void list_statements(Workspace *workspace, term_t arguments) {
    const Listing wanted = {.facts = !is_atom(arguments + 1, "rules"),
                            .rules = !is_atom(arguments + 1, "facts")};
    list_each(workspace, wanted, list_statement, arguments + 2);
}

/* native_statements(+Workspace, +Which, -Statements): Which is `all`, `facts` or `rules`. */
bool native_statements(term_t arguments) {
    return workspace_inspect(arguments, list_statements);
}

static void list_predicate(Listing *listing, const Statement *statement, uint32_t number) {
    (void)number;
    Job *const job = listing->job;
    const bool negated = term_is(statement->term, KEYWORD_MINUS, 1);
    const Term atom = negated ? term_argument(statement->term, 0) : statement->term;
    if (map_insert(job, &listing->seen, term_name(atom), 2 * (uint64_t)term_arity(atom) + negated)) {
        const term_t indicator = export_indicator(job, term_name(atom), term_arity(atom), negated);
        require(job, PL_unify(next_item(job, listing->tail), indicator));
    }
}

static void list_fact_predicates(Workspace *workspace, term_t arguments) {
    list_each(workspace, (Listing){.facts = true}, list_predicate, arguments + 1);
}

/* native_fact_predicates(+Workspace, -Predicates): those that have a ground fact. */
bool native_fact_predicates(term_t arguments) {
    return workspace_inspect(arguments, list_fact_predicates);
}

static void list_constraint(Listing *listing, const Statement *statement, uint32_t number) {
    if (is_constraint(statement->term)) {
        require(listing->job, PL_unify_uint64(next_item(listing->job, listing->tail), number));
    }
}

static void list_constraints(Workspace *workspace, term_t arguments) {
    list_each(workspace, (Listing){.rules = true}, list_constraint, arguments + 1);
}

/* native_constraints(+Workspace, -Numbers): the statements that are integrity constraints or denials. */
bool native_constraints(term_t arguments) {
    return workspace_inspect(arguments, list_constraints);
}
