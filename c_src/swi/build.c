/* Filling a workspace with statements and handles.
 *
 * The first handle is shared, and ground facts go to a layer over it. Anything more makes the workspace copy
 * all that it has into a program of its own.
 */
#include "swi/handle.h"
#include "swi/statements.h"
#include "swi/streams.h"
#include "swi/workspace.h"

static void add(Workspace *workspace, Program *program, const Statement *statement) {
    workspace->adding = *statement;
    program_add(program, statement);
    workspace->adding.file = NO_TERM;
}

static void add_copy(Workspace *workspace, const Statement *statement) {
    TermStore *const store = program_terms(workspace->own);
    const Statement copy = {term_import(store, statement->term), term_import(store, statement->names),
                            term_import(store, statement->file), statement->line};
    job_step(workspace->own_job, 1);
    add(workspace, workspace->own, &copy);
}

static void create_own(Workspace *workspace, term_t arguments) {
    (void)arguments;
    workspace->own = program_create(workspace->own_job, workspace->limits.reading);
    if (workspace->shared) {
        program_add_all(workspace->own, workspace->shared);
        const Program *const top = workspace->layer ? workspace->layer : workspace->shared;
        for (uint32_t i = program_statement_count(workspace->shared); i < program_statement_count(top); i++) {
            add_copy(workspace, program_statement(top, i));
        }
        workspace_unshare(workspace);
    }
}

static bool on_own(Workspace *workspace, Action action, term_t arguments) {
    return (workspace->own || workspace_do(workspace, &workspace->own_job, create_own, arguments)) &&
           workspace_do(workspace, &workspace->own_job, action, arguments);
}

static void create_layer(Workspace *workspace, term_t arguments) {
    (void)arguments;
    workspace_forget_file(workspace);
    workspace->layer =
        program_create_layer(workspace->run_job, workspace->shared ? workspace->shared : workspace->own);
}

static bool has_layer(Workspace *workspace) {
    return workspace->layer || workspace_do(workspace, &workspace->run_job, create_layer, 0);
}

static Term import_file(Workspace *workspace, TermStore *store, term_t from) {
    atom_t file = 0;
    require(store->job, PL_get_atom_ex(from, &file));
    if (file != workspace->file) {
        workspace_forget_file(workspace);
        workspace->file_term = import_term(store, from);
        PL_register_atom(file);
        workspace->file = file;
    }
    return workspace->file_term;
}

/* From the arguments of native_add/5. */
static Statement import_statement(Workspace *workspace, TermStore *store, term_t arguments) {
    size_t line = 0;
    require(store->job, PL_get_size_ex(arguments + 4, &line));
    const Term file = import_file(workspace, store, arguments + 3);
    workspace->adding = (Statement){NO_TERM, NO_TERM, file, (uint32_t)line};
    job_step(store->job, 1);
    Term terms[2] = {NO_TERM, NO_TERM};
    import_terms(store, PL_get_nil(arguments + 2) ? 1 : 2, (const term_t[]){arguments + 1, arguments + 2},
                 terms);
    workspace->adding.file = NO_TERM;
    return (Statement){terms[0], terms[1], file, (uint32_t)line};
}

static void add_to_own(Workspace *workspace, term_t arguments) {
    const Statement statement = import_statement(workspace, program_terms(workspace->own), arguments);
    add(workspace, workspace->own, &statement);
    workspace_screen(workspace);
}

static void offer_to_layer(Workspace *workspace, term_t arguments) {
    const Statement statement = import_statement(workspace, program_terms(workspace->layer), arguments);
    if (program_layer_accepts(workspace->layer, statement.term)) {
        add(workspace, workspace->layer, &statement);
    }
}

/* native_add(+Workspace, +Term, +Names, +File, +Line) */
bool native_add(term_t arguments) {
    Workspace *const workspace = workspace_of(arguments);
    if (!workspace || (workspace->shared && !has_layer(workspace))) {
        return false;
    }
    if (workspace->shared) {
        const uint32_t before = program_statement_count(workspace->layer);
        if (!workspace_do(workspace, &workspace->run_job, offer_to_layer, arguments)) {
            return false;
        }
        if (program_statement_count(workspace->layer) > before) {
            return true;
        }
    }
    return on_own(workspace, add_to_own, arguments);
}

static void skim(Workspace *workspace, term_t arguments) {
    Skimmer skimmer = {.store = program_terms(workspace->own)};
    Statement statement = {.file = import_file(workspace, skimmer.store, arguments + 2)};
    require(workspace->own_job, text_position(arguments + 1, &skimmer.position));
    const unsigned char *const start = skimmer.position.at;
    while (skim_statement(&skimmer, &statement)) {
        add(workspace, workspace->own, &statement);
        workspace_screen(workspace);
    }
    skimmer_release(&skimmer);
    require(workspace->own_job,
            skimmer.position.at == start || text_advance(arguments + 1, skimmer.position));
}

/* native_skim(+Workspace, +Stream, +File): adds the plain statements that come next, unless the workspace
 * shares a handle. */
bool native_skim(term_t arguments) {
    Workspace *const workspace = workspace_of(arguments);
    return workspace && (workspace->shared || on_own(workspace, skim, arguments));
}

static void copy_all(Workspace *workspace, term_t arguments) {
    program_add_all(workspace->own, handle_program(arguments + 1));
}

static void copy_facts(Workspace *workspace, term_t arguments) {
    const Program *const other = handle_program(arguments + 1);
    for (uint32_t i = 0; i < program_statement_count(other); i++) {
        if (is_ground_fact(program_statement(other, i))) {
            add_copy(workspace, program_statement(other, i));
        }
    }
}

/* native_include(+Workspace, +Handle, +How): How is `share` (if possible), `copy`, or `facts` to copy only
 * the ground facts. */
bool native_include(term_t arguments) {
    Workspace *const workspace = workspace_of(arguments);
    const Program *const program = workspace ? handle_program(arguments + 1) : NULL;
    if (!program) {
        return false;
    }
    if (!workspace_program(workspace) && is_atom(arguments + 2, "share") &&
        PL_get_atom(arguments + 1, &workspace->handle)) {
        PL_register_atom(workspace->handle);
        workspace->shared = program;
        return true;
    }
    return on_own(workspace, is_atom(arguments + 2, "facts") ? copy_facts : copy_all, arguments);
}

/* native_unshare(+Workspace): if it shares a handle, copies that to a program of its own. */
bool native_unshare(term_t arguments) {
    Workspace *const workspace = workspace_of(arguments);
    return workspace &&
           (workspace->own || workspace_do(workspace, &workspace->own_job, create_own, arguments));
}

static void link_own(Workspace *workspace, term_t arguments) {
    (void)arguments;
    program_link(workspace->own);
}

static void set_query(Workspace *workspace, term_t arguments) {
    TermStore *const store = program_terms(workspace->layer);
    workspace->adding = (Statement){.file = term_named(store, "query")};
    workspace->adding.term = import_term(store, arguments + 1);
    program_set_query(workspace->layer, &workspace->adding);
    workspace->adding.file = NO_TERM;
}

/* native_query(+Workspace, +Goals): links the workspace's own program if it shares none, and gives the layer
 * its query. */
bool native_query(term_t arguments) {
    Workspace *const workspace = workspace_of(arguments);
    return workspace && (workspace->shared || on_own(workspace, link_own, 0)) && has_layer(workspace) &&
           workspace_do(workspace, &workspace->run_job, set_query, arguments);
}

/* native_link(+Workspace, -Undefined, -Bytes): links a program of the workspace's own. It calls Undefined
 * predicates that have no clauses, and takes Bytes. */
bool native_link(term_t arguments) {
    Workspace *const workspace = workspace_of(arguments);
    return workspace && on_own(workspace, link_own, arguments) &&
           PL_unify_uint64(arguments + 1, program_undefined(workspace->own)->count) &&
           PL_unify_uint64(arguments + 2, workspace->own_job->memory_used);
}

/* native_handle(+Workspace, -Handle): moves the program of native_link/3 to a new handle. */
bool native_handle(term_t arguments) {
    Workspace *const workspace = workspace_of(arguments);
    if (!workspace || !workspace->own) {
        return workspace && PL_existence_error("ciff_program", arguments);
    }
    Job *const job = workspace->own_job;
    const Program *const program = workspace->own;
    workspace->own_job = NULL;
    workspace->own = NULL;
    return handle_create(arguments + 1, job, program);
}
