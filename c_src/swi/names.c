/* The names that a program or a query holds as data, which are all that a call of an unknown goal can come
 * to. */
#include "program/code.h"
#include "swi/workspace.h"

typedef struct {
    Job *job;
    Map seen;
    TermVector stack;
    term_t tail;
} Names;

static void add_name(Names *names, Term name) {
    if (term_kind(name) == TERM_ATOM && map_insert(names->job, &names->seen, name, 0)) {
        const fid_t frame = open_frame(names->job);
        require(names->job, PL_unify(next_item(names->job, names->tail), export_outline(names->job, name)));
        PL_close_foreign_frame(frame);
    }
}

static void add_argument_names(Names *names, Term term) {
    for (; term; term = names->stack.count ? VECTOR_POP(names->stack) : NO_TERM) {
        for (uint32_t i = 0; i < term_arity(term); i++) {
            const Term argument = term_argument(term, i);
            job_step(names->job, 1);
            add_name(names, term_name(argument));
            if (term_is_compound(argument) && map_insert(names->job, &names->seen, argument, 0)) {
                VECTOR_PUSH(names->job, names->stack, argument);
            }
        }
    }
}

static void add_clause_names(Names *names, const Program *program, const Clause *clause) {
    add_argument_names(names, clause->head ? atom_core(clause->head) : NO_TERM);
    for (uint32_t i = 0; clause->body && i < clause->body->length; i++) {
        const Conjunct *conjunct = &clause->body->conjuncts[i];
        const Predicate *callee =
            conjunct->kind == CONJUNCT_CALL ? program_predicate(program, conjunct->predicate) : NULL;
        if (callee && !callee->form && !callee->defined) {
            add_name(names, callee->name);
        }
        if (callee ? !callee->form : conjunct->kind == CONJUNCT_EQUAL) {
            add_argument_names(names, atom_core(conjunct->term));
        }
    }
}

static void list_names(Workspace *workspace, term_t arguments) {
    Names names = {.job = workspace->scratch_job, .tail = PL_copy_term_ref(arguments + 2)};
    const Program *const program = workspace_program(workspace);
    const Program *const base = program->base ? program->base : program;
    if (is_atom(arguments + 1, "program")) {
        for (uint32_t number = 0; number < program_predicate_count(program); number++) {
            VECTOR_EACH (clause, program_predicate(program, number)->clauses) {
                add_clause_names(&names, program, clause);
            }
        }
        VECTOR_EACH (constraint, base->constraints) {
            add_clause_names(&names, program, &constraint->denial);
        }
        VECTOR_EACH (declaration, base->declarations) {
            add_argument_names(&names, declaration->atom);
        }
    } else {
        add_argument_names(&names, import_term(term_store_create(names.job, NULL), arguments + 1));
    }
    require(names.job, PL_unify_nil(names.tail));
    map_release(names.job, &names.seen);
}

/* native_names(+Workspace, +Where, -Names): the atoms and the names of compounds in the arguments of the term
 * Where. If that is `program`, those in the arguments of its atoms and equations, and the names that it calls
 * and has no clauses for. */
bool native_names(term_t arguments) {
    return workspace_inspect(arguments, list_names);
}
