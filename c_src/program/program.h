/* A compiled program: what the host builds, and what it may ask about it. program/code.h has the inside.
 *
 * Build one under job_protect(): create, add each statement, link. A linked program no longer changes, and
 * many threads may run queries on it. It lives in its job.
 *
 * A run has a *layer*: a small program, in the run's own job, over a linked base. It holds the query and
 * any ground facts that the caller adds, so it costs nothing for the size of the base.
 *
 * An ill-formed statement aborts with FAULT_PROGRAM, the subterm at fault, and one of these causes:
 *   not_callable       a head is a variable, or a goal or head a number or a string
 *   reserved_head      a clause or declaration for a connective, an equality or a constraint
 *   not_a_list         a side of `implies`
 *   bad_declaration    the argument of abducible/1 or dynamic/1
 *   bad_domain         the right side of `in` or `ins`
 *   float_arithmetic   a float under an operator of a # constraint
 *   unknown_function   a function there that is not one of integers, such as sqrt/1; or random/1 anywhere
 *   assumed_condition  the body of `abducible(Atom) :- Body` reaches an abducible; linking finds it, and
 *                      gives '$'(Term, Names, File, Line) for the subterm
 *   bad_aggregate      the first argument of aggregate_all
 *   deep_aggregate     more levels of aggregates in each other than this number
 *   shared_local       a variable that occurs in two negations and nowhere else
 *
 * Cut, `->` and Prolog's built-ins are predicates like any other here: the host finds them among the
 * undefined ones. Before linking it may define some of them, or restate the statements that call them.
 */
#ifndef CIFF_PROGRAM_PROGRAM_H
#define CIFF_PROGRAM_PROGRAM_H

#include "term/term.h"

typedef struct Program Program;

typedef struct {
    /* A clause, a fact, `Body implies Head`, a denial, abducible(Specs), or `:- dynamic(Specs)`. Its
     * variables are numbered from 0 without gaps. */
    Term term;
    Term names;    /* the host's, for the variables' names; or NO_TERM */
    Term file;     /* the host's */
    uint32_t line; /* the host's */
} Statement;

#define NO_STATEMENT UINT32_MAX

typedef enum {
    STRONG_CONSERVATIVE,
    STRONG_CONSISTENT
} StrongNegation;

Program *program_create(Job *job, StrongNegation reading);
Program *program_create_layer(Job *job, const Program *base);
TermStore *program_terms(const Program *program);

/* The statement's terms must be in the program's store. A layer takes only what it accepts. */
void program_add(Program *program, const Statement *statement);
/* Whether the term is a ground fact that the layer can take. If not, build one program from both sources. */
bool program_layer_accepts(const Program *layer, Term term);
/* Adds all statements of another program, which need not outlive this one. */
void program_add_all(Program *program, const Program *other);

/* Gives a layer its query, a list of goals whose variables are numbered from 0 without gaps. It becomes
 * the layer's last statement. */
void program_set_query(Program *layer, const Statement *query);

/* Adds the predefined relations that are called, and lists the predicates that are still undefined. */
void program_complete(Program *program);

/* Appends, in order, the statements that call these predicates of the program. They no longer count as
 * called. */
void program_retire(Program *program, const IndexVector *predicates, IndexVector *statements);
/* Compiles a statement with a body anew, from a term that differs only in its goals. */
void program_restate(Program *program, uint32_t statement, Term term);
/* Defines a predicate for the statement `caller`, unless it is so already. `clauses` is a list of `Head :-
 * Body`. `modes` is NULL, or as in join/waiting.h and in the program's memory. */
void program_supply(Program *program, Term name, uint32_t arity, Term clauses, const char *modes,
                    uint32_t caller);

/* Completes the program, rewrites strong negation, and analyses the calls. */
void program_link(Program *program);

/* Whether the other reading of strong negation would give a different program. */
bool program_depends_on_reading(const Program *program);

/* Statements are numbered from 0 in the order of their addition; a layer's follow those of its base. */
uint32_t program_statement_count(const Program *program);
const Statement *program_statement(const Program *program, uint32_t number);

typedef struct {
    Term name;
    uint32_t arity;
    bool strongly_negated; /* it is -name/arity */
    bool abducible;
    bool dynamic;
    bool defined; /* it has a clause, or is predefined */
    bool predefined;
    bool hidden;         /* a helper that the compiler made */
    uint32_t first_call; /* the first statement that calls it, or NO_STATEMENT */
} PredicateSummary;

/* Predicates are numbered like statements. */
uint32_t program_predicate_count(const Program *program);
PredicateSummary program_predicate_summary(const Program *program, uint32_t number);

/* After completion: the predicates that this program, or this layer without its base, calls, and that are not
 * defined, abducible or dynamic. */
const IndexVector *program_undefined(const Program *program);

#endif
