/* What the files of program/ share while a program is being built. */
#ifndef CIFF_PROGRAM_BUILD_H
#define CIFF_PROGRAM_BUILD_H

#include "program/code.h"

typedef VECTOR(Conjunct) ConjunctVector;

/* The second keys of Program.derived. A mode has the mask of its ground arguments above this. */
enum {
    DERIVED_DUAL,
    DERIVED_ALLOWED,
    DERIVED_AGGREGATE,
    DERIVED_WALK,
    DERIVED_MODE
};

/* predicate.c */
static inline Predicate *own_predicate(const Program *program, uint32_t number) {
    return &program->predicates.items[number - program->first_predicate];
}
/* A predicate that no name leads to. */
uint32_t add_hidden_predicate(Program *program, Term name, uint32_t arity);
uint32_t intern_predicate(Program *program, Term name, uint32_t arity, bool strongly_negated);
/* Checks that the term is an atom of a predicate, and takes double strong negations off it. */
uint32_t predicate_of_atom(Program *program, Term *atom);
void add_clause(Program *program, uint32_t number, Clause clause);
/* Name(V0, V1, ...), under `-` if the predicate is strongly negated. */
Term general_atom(Program *program, uint32_t number);

/* A hidden predicate with the atoms of another. */
uint32_t add_namesake(Program *program, uint32_t number);

/* Adds a clause with the head, the variables and the statement of a model, and these conjuncts. */
void add_derived_clause(Program *program, uint32_t predicate, Clause model, const Conjunct *conjuncts,
                        uint32_t count);

/* compile.c. `goals` and `heads` are Prolog lists. */
void compile_clause(Program *program, uint32_t predicate, Term head, Term goals, uint32_t statement);
void compile_constraint(Program *program, Term goals, Term heads, uint32_t statement);

/* aggregate.c. Replaces each aggregate in a term of lists and connectives by the call of its predicate. The
 * variables of `context`, which may be NO_TERM, are not local to it. */
bool may_have_aggregate(Term goals); /* a quick test, which errs only on tall goals */
Term lift_aggregates(Program *program, Term goals, Term context, uint32_t statement);

/* Whether such a term calls aggregate_all or findall, which the host may yet make an aggregate. */
bool awaits_restatement(Program *program, Term goals);

/* syntax.c */
_Noreturn void reject(const Program *program, const char *cause, Term culprit);
/* Whether the language gives the term's functor a meaning of its own. */
bool is_reserved(Term term);
static inline bool is_denial_head(Term head) {
    return term_is(head, KEYWORD_FALSE, 0) || term_is(head, KEYWORD_IC, 0);
}
bool is_arithmetic(Term goal);
/* One that arith/ knows, or `/`. */
bool is_operation(Term term);
/* Rewrites an arithmetic goal one step. Returns a goal that stands for it, or NO_TERM with `conjunct` set. */
Term compile_arithmetic(Program *program, Term goal, Conjunct *conjunct);
/* The library's marks on a goal: sets them in `conjunct` and returns the goal. */
Term strip_marks(Term goal, Conjunct *conjunct);

/* library.c */
void define_if_predefined(Program *program, uint32_t number);
void mark_predefined(Program *program, uint32_t number);
/* As compile_clause(), for a clause of no statement. What it calls is called by the predicate's first caller.
 */
void compile_predefined(Program *program, uint32_t number, Term head, Term goals);

/* rewrite.c */
void restrict_assumptions(Program *program);
void rewrite_strong_negation(Program *program);
void separate_assumptions(Program *program);

/* walk.c */
bool is_walk(Program *program, uint32_t number);

/* analyse.c */
static inline bool conjunct_mentions(const Conjunct *conjunct, Term variable) {
    bool found = false;
    for (uint32_t i = 0; i < conjunct->variable_count; i++) {
        found |= term_variable(conjunct->variables[i]) == variable;
    }
    return found;
}

static inline uint32_t conjunct_needs(const Program *program, const Conjunct *conjunct) {
    return conjunct->kind == CONJUNCT_CALL && !conjunct->negated
               ? program_predicate(program, conjunct->predicate)->needs
               : 0;
}

/* Of the predicates from `first` on, which no earlier one calls. */
void analyse_calls(Program *program, uint32_t first);

/* index.c */
void indexes_create(Program *program);

#endif
