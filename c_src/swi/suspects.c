/* A quick sieve for the statements that may hold a likely mistake. prolog/ciff/loading/mistakes.pl looks into
 * those. */
#include "program/code.h"
#include "swi/workspace.h"

#include <string.h>

/* Whether a variable occurs once, and has a name that does not begin with `_`. */
static bool has_singleton(Program *program, const Statement *statement) {
    VECTOR_LOCAL(program->job, TermVector, leaves);
    VECTOR_LOCAL(program->job, IndexVector, counts);
    VECTOR_RESERVE(program->job, counts, term_variable_limit(statement->term));
    memset(counts.items, 0, term_variable_limit(statement->term) * sizeof *counts.items);
    term_leaves(program->terms, statement->term, &leaves);
    VECTOR_EACH (leaf, leaves) {
        counts.items[term_number(*leaf)]++;
    }
    for (Term names = statement->names; term_is_compound(names); names = term_argument(names, 1)) {
        const Term pair = term_argument(names, 0);
        const Term variable = term_argument(pair, 1);
        if (term_is_variable(variable) && term_number(variable) < term_variable_limit(statement->term) &&
            counts.items[term_number(variable)] == 1 && term_text(term_argument(pair, 0))[0] != '_') {
            return true;
        }
    }
    return false;
}

static bool is_comparison(Term goal) {
    return term_keyword(goal) >= KEYWORD_EQ && term_keyword(goal) <= KEYWORD_IS && term_arity(goal) == 2;
}

static bool is_if_then(Term goal) {
    return term_is(goal, KEYWORD_THEN, 2) || term_is(goal, KEYWORD_SOFT_THEN, 2);
}

/* Whether it compares more than plain integers, or has an else-branch after a condition that could bind. */
static bool has_doubtful_goal(TermStore *terms, Term goal) {
    VECTOR_LOCAL(terms->job, TermVector, goals);
    for (; goal; goal = goals.count ? VECTOR_POP(goals) : NO_TERM) {
        const Term first = term_arity(goal) ? term_argument(goal, 0) : goal;
        if (is_comparison(goal)
                ? has_real_part(terms, first, true) || has_real_part(terms, term_argument(goal, 1), true)
                : term_is(goal, KEYWORD_OR, 2) && is_if_then(first) &&
                      !is_comparison(term_argument(first, 0)) && !term_is_closed(term_argument(first, 0))) {
            return true;
        }
        for (uint32_t i = 0;
             term_keyword(goal) <= KEYWORD_SOFT_THEN && term_keyword(goal) && i < term_arity(goal); i++) {
            job_step(terms->job, 1);
            VECTOR_PUSH(terms->job, goals, term_argument(goal, i));
        }
    }
    return false;
}

static bool has_two_heads(Term term) {
    const Term heads = term_argument(term, 1);
    return term_is_compound(heads) && term_is_compound(term_argument(heads, 1)) &&
           term_variable_limit(heads) > term_variable_limit(term_argument(term, 0));
}

static bool is_odd_fact(Term fact) {
    static const char *const names[] = {"==>", "|", "abducible_predicate", "abducibles"};
    const char *const name = term_text(term_name(fact));
    for (size_t i = 0; !term_keyword(fact) && i < sizeof names / sizeof *names; i++) {
        if (*name == *names[i] && strcmp(name, names[i]) == 0) {
            return true;
        }
    }
    for (uint32_t i = 0; i < term_arity(fact); i++) {
        if (term_is(term_argument(fact, i), KEYWORD_OR, 2) ||
            (term_arity(fact) == 1 && term_is(term_argument(fact, i), KEYWORD_RANGE, 2))) {
            return true;
        }
    }
    return false;
}

void workspace_screen(Workspace *workspace) {
    Program *const program = workspace->own;
    const Statement *const statement = &VECTOR_LAST(program->statements);
    const Term term = statement->term;
    const bool odd =
        (program->doubtful == program->statements.count && has_doubtful_goal(program->terms, term)) ||
        (term_is(term, KEYWORD_IMPLIES, 2) ? has_two_heads(term)
                                           : !term_is(term, KEYWORD_IF, 2) && is_odd_fact(term));
    if (odd || (statement->names && !term_is_closed(term) && has_singleton(program, statement))) {
        VECTOR_PUSH(program->job, workspace->suspects, program->statements.count - 1);
        VECTOR_PUSH(program->job, workspace->suspects, odd);
    }
}

/* native_suspects(+Workspace, -Suspects): Number-Odd for those of the statements that were read, and not
 * copied from a handle. Odd is false if singletons are all that is suspect. */
bool native_suspects(term_t arguments) {
    const Workspace *const workspace = workspace_of(arguments);
    const term_t tail = PL_copy_term_ref(arguments + 1);
    const term_t item = PL_new_term_ref();
    bool unified = workspace && tail && item;
    for (uint32_t i = 0; unified && i < workspace->suspects.count; i += 2) {
        unified =
            PL_unify_list(tail, item, tail) &&
            PL_unify_term(item, PL_FUNCTOR_CHARS, "-", 2, PL_INT64, (int64_t)workspace->suspects.items[i],
                          PL_BOOL, (int)workspace->suspects.items[i + 1]);
    }
    return unified && PL_unify_nil(tail);
}
