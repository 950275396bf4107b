/* Constraints whose meaning depends on what an operand turns out to be: a float, or the open end of a range.
 * Each waits until its operands are known, or known to be integers, and then comes to a constraint on
 * integers. */
#include "join/real.h"
#include "node/integer.h"
#include "node/rule.h"
#include "node/tuning.h"

typedef struct {
    Task task;
    Term operands; /* that it waits for */
    uint32_t statement;
    OpenEnd open_end;
    bool assigns;
} Comparison;

static bool is_always_integer(const Node *node, Term operand) {
    return term_is_integer(operand) || (term_is_unknown(operand) && node_unknown(node, operand)->integer &&
                                        sat_is_settled(node->sat, node_unknown(node, operand)->integer));
}

static bool is_on_integers(Node *node, Term constraint) {
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, constraint, &leaves);
    VECTOR_EACH (leaf, leaves) {
        if (!is_always_integer(node, *leaf)) {
            return false;
        }
    }
    return !has_real_part(node->terms, term_argument(constraint, 0), true) &&
           !has_real_part(node->terms, term_argument(constraint, 1), true);
}

/* Those operands, or NO_TERM. */
static Term undecided_operands(Node *node, const Conjunct *conjunct, Term constraint) {
    if (conjunct->open_end) {
        const Term bound = term_argument(constraint, conjunct->open_end != OPEN_END_LOW);
        return is_always_integer(node, bound) ? NO_TERM : bound;
    }
    return program_may_float(node->program, conjunct) && !is_on_integers(node, constraint) ? constraint
                                                                                           : NO_TERM;
}

Literal constraint_literal(Node *node, const Conjunct *conjunct, Term constraint, bool two_way) {
    const Term operands = conjunct ? undecided_operands(node, conjunct, constraint) : NO_TERM;
    if (!operands) {
        return integer_test_literal(node, constraint, two_way);
    }
    MapValue *entry = node_entry(node, constraint, two_way ? KEY_TWO_WAY_COMPARISON : KEY_COMPARISON,
                                 2U * conjunct->open_end + conjunct->assigns);
    if (!entry->number) {
        entry->number = node_new_literal(node, MEANING_NONE, constraint, NULL);
        for (Literal sign = 0; sign <= two_way; sign++) {
            Comparison *comparison = job_allocate(node->job, sizeof *comparison);
            *comparison = (Comparison){.operands = operands,
                                       .statement = node->joiner.current_statement,
                                       .open_end = conjunct->open_end,
                                       .assigns = conjunct->assigns};
            task_arm(node, &comparison->task, TASK_COMPARISON, &(Literal){(Literal)entry->number | sign}, 1,
                     true);
        }
    }
    return (Literal)entry->number;
}

Term constraint_definition(Node *node, const Conjunct *equation, Term expression, Literal *defined) {
    const bool real = equation != NULL;
    *defined = constraint_literal(node, real ? &(Conjunct){.plain = true} : NULL,
                                  term_binary(node->terms, KEYWORD_EQ, expression, expression), true);
    if (term_is_unknown(expression)) {
        return expression;
    }
    Term unknown = node_lookup(node, expression, KEY_DEFINITION, real).number;
    if (!unknown) {
        unknown = node_entry(node, expression, KEY_DEFINITION, real)->number = node_new_unknown(node);
        const Literal equal = constraint_literal(
            node, equation, term_binary(node->terms, KEYWORD_EQ, unknown, expression), true);
        SAT_ADD(node->sat, literal_not(*defined), equal);
    }
    node_slot(node, *defined)->binds = true;
    return unknown;
}

/* What the unknowns of an expression are by now. */
typedef struct {
    Term untyped; /* one that may yet be any term, or NO_TERM */
    bool other;   /* one is no number */
} Survey;

static Survey survey(Node *node, Term expression, LiteralVector *guards) {
    Survey found = {0};
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, expression, &leaves);
    VECTOR_EACH (leaf, leaves) {
        const Term value = normalise(node, *leaf, NORMAL_BOUND, NULL);
        found.other |= term_kind(value) < TERM_FLOAT;
        if (term_is_unknown(value) && !is_integer(node, value)) {
            found.untyped = found.untyped ? found.untyped : value;
        } else if (term_is_unknown(value) && guards) {
            VECTOR_PUSH(node->job, *guards, node_unknown(node, value)->integer);
        }
    }
    return found;
}

static bool is_polynomial(Job *job, Term term) { /* NOLINT(misc-no-recursion) */
    job_step(job, 1);
    const Keyword name = term_keyword(term);
    return term_arity(term) == 2 && (name == KEYWORD_PLUS || name == KEYWORD_MINUS || name == KEYWORD_TIMES)
               ? is_polynomial(job, term_argument(term, 0)) && is_polynomial(job, term_argument(term, 1))
               : term_is_integer(term) || term_is_unknown(term);
}

/* An unknown for each polynomial in the integers of an expression. So `(A + B + C) / 3` waits for the value
 * of the sum, of which there are far fewer than of the three. */
static Term name_sums(Node *node, Term term, const LiteralVector *guards) { /* NOLINT(misc-no-recursion) */
    if (!term_is_compound(term) || !term_has_unknown(term) || term_arity(term) > 2) {
        return term;
    }
    if (is_polynomial(node->job, term)) {
        Literal defined = NO_LITERAL;
        const Term sum = constraint_definition(node, NULL, term, &defined);
        rule_add_step(node, NO_LITERAL, guards, defined);
        return sum;
    }
    Term parts[2];
    for (uint32_t i = 0; i < term_arity(term); i++) {
        parts[i] = name_sums(node, term_argument(term, i), guards);
    }
    return term_compound(node->terms, term_name(term), term_arity(term), parts);
}

/* The literal of the same comparison with those unknowns, or NO_LITERAL if it has none. */
static Literal with_sums_named(Node *node, const Comparison *comparison, Term term,
                               const LiteralVector *guards) {
    Term sides[] = {term_argument(term, 0), term_argument(term, 1)};
    for (size_t i = comparison->assigns; i < 2; i++) {
        if (term_height(sides[i]) <= NAMED_HEIGHT && has_real_part(node->terms, sides[i], true)) {
            sides[i] = name_sums(node, sides[i], guards);
        }
    }
    const Term named = term_compound(node->terms, term_name(term), 2, sides);
    return named == term
               ? NO_LITERAL
               : constraint_literal(node,
                                    &(Conjunct){.plain = true, .real = true, .assigns = comparison->assigns},
                                    named, literal_is_negated(comparison->task.guard));
}

/* The literal that the comparison comes to, with its form in *term; or NO_LITERAL if it must wait. */
static Literal settle(Node *node, const Comparison *comparison, Term *term, LiteralVector *guards) {
    const bool denied = literal_is_negated(comparison->task.guard);
    const Term stated = node_slot(node, comparison->task.guard)->term;
    const Survey operands = survey(node, comparison->operands, guards);
    *term = normalise(node, comparison->operands, NORMAL_BOUND, guards);
    if (comparison->open_end) {
        return operands.untyped                           ? NO_LITERAL
               : is_open_end(comparison->open_end, *term) ? LITERAL_TRUE
                                                          : integer_test_literal(node, stated, denied);
    }
    if (operands.other) {
        return LITERAL_FALSE;
    }
    if (operands.untyped && (!comparison->assigns || survey(node, term_argument(stated, 1), NULL).untyped)) {
        return NO_LITERAL;
    }
    const Literal named = with_sums_named(node, comparison, *term, guards);
    if (named != NO_LITERAL) {
        return named;
    }
    if (has_real_part(node->terms, term_argument(*term, 1), true) && comparison->assigns) {
        const Term expression = normalise(node, term_argument(*term, 1), NORMAL_FULL, guards);
        *term = term_binary(node->terms, KEYWORD_EQ, term_argument(*term, 0), expression);
        if (!term_is_ground(expression)) {
            return NO_LITERAL;
        }
        const Term value = real_value(&node->joiner, expression);
        return value ? equality_literal(node, term_argument(*term, 0), value, denied) : LITERAL_FALSE;
    }
    Term rounded = real_rounded(&node->joiner, *term, comparison->assigns);
    if (!rounded) {
        *term = normalise(node, *term, NORMAL_FULL, guards);
        rounded = real_rounded(&node->joiner, *term, comparison->assigns);
    }
    return rounded ? integer_test_literal(node, rounded, denied) : NO_LITERAL;
}

Outcome comparison_run(Node *node, Task *task, LiteralVector *guards) {
    Term term = NO_TERM;
    const Literal holds = settle(node, (const Comparison *)task, &term, guards);
    if (holds == NO_LITERAL) {
        return OUTCOME_WAITING;
    }
    if (task_is_new_case(node, task, term, guards)) {
        rule_add_step(node, NO_LITERAL, guards, holds ^ literal_is_negated(task->guard));
    }
    return OUTCOME_ACTIVE;
}

Literal comparison_awaited(Node *node, const Task *task, TermVector *unknowns) {
    const Comparison *comparison = (const Comparison *)task;
    const Term operands = comparison->assigns ? term_argument(comparison->operands, 1) : comparison->operands;
    const Term untyped = survey(node, operands, NULL).untyped;
    if (untyped) {
        return integer_literal(node, untyped);
    }
    const Term term = normalise(node, comparison->operands, NORMAL_FULL, NULL);
    for (uint32_t side = 0; side < term_arity(term); side++) {
        if (has_real_part(node->terms, term_argument(term, side), true)) {
            term_leaves(node->terms, term_argument(term, side), unknowns);
        }
    }
    return NO_LITERAL;
}

Undecided comparison_undecided(Node *node, const Task *task) {
    const Comparison *comparison = (const Comparison *)task;
    const Term term = normalise(node, comparison->operands, NORMAL_FULL, NULL);
    const Keyword relation =
        comparison->assigns ? KEYWORD_IS : (Keyword)(term_keyword(term) - KEYWORD_EQ + KEYWORD_PLAIN_EQ);
    Undecided why = constraint_undecided(node, comparison->operands);
    why.statement = why.statement == NO_STATEMENT ? comparison->statement : why.statement;
    why.cause = "waiting_goal";
    why.goal = term_argument(term, 0) == term_argument(term, 1)
                   ? term_argument(term, 0)
                   : term_binary(node->terms, relation, term_argument(term, 0), term_argument(term, 1));
    return why;
}
