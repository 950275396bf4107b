#include "node/integer.h"

#include "arith/number/tasks.h"
#include "arith/symbolic.h"
#include "node/rule.h"

Arith *node_arith(Node *node) {
    if (!node->arith) {
        node->arith = arith_create(node->sat, node->terms, node->options.labeling_mode);
    }
    return node->arith;
}

static bool has_integer_literal(const Node *node, Term term) {
    return term_is_unknown(term) && node_unknown(node, term)->integer;
}

/* Gives the unknown its literal, and notes it in `fresh` if that is new. */
static Literal intern_integer(Node *node, Term unknown, TermVector *fresh) {
    if (!node_unknown(node, unknown)->integer) {
        node_unknown(node, unknown)->integer = node_new_literal(node, MEANING_INTEGER, unknown, NULL);
        VECTOR_PUSH(node->job, *fresh, unknown);
    }
    return node_unknown(node, unknown)->integer;
}

static void link(Node *node, Equality *equality, TermVector *fresh) {
    const Term right = equality->right;
    if (equality->linked || !term_is_unknown(equality->left) ||
        (!has_integer_literal(node, equality->left) && !has_integer_literal(node, right))) {
        return;
    }
    equality->linked = true;
    const Literal equal = equality->literal;
    const Literal left_integer = intern_integer(node, equality->left, fresh);
    if (term_kind(right) == TERM_FLOAT) {
        task_arm(node, job_allocate(node->job, sizeof(Task)), TASK_FLOAT,
                 (const Literal[]){left_integer, equal}, 2, false);
        return;
    }
    if (!term_is_unknown(right) && !term_is_integer(right)) {
        SAT_ADD(node->sat, literal_not(equal), literal_not(left_integer));
        return;
    }
    const Literal right_integer = term_is_unknown(right) ? intern_integer(node, right, fresh) : LITERAL_TRUE;
    const Literal same = arith_literal(
        node_arith(node), term_binary(node->terms, KEYWORD_EQ, equality->left, right), equality->two_way);
    SAT_ADD(node->sat, literal_not(equal), literal_not(left_integer), right_integer);
    SAT_ADD(node->sat, literal_not(equal), literal_not(right_integer), left_integer);
    SAT_ADD(node->sat, literal_not(equal), literal_not(left_integer), same);
    if (equality->two_way) {
        SAT_ADD(node->sat, equal, literal_not(left_integer), literal_not(right_integer), literal_not(same));
    }
}

static void link_fresh(Node *node, TermVector *fresh) {
    while (fresh->count) {
        const Unknown *unknown = node_unknown(node, VECTOR_POP(*fresh));
        job_step(node->job, 1 + unknown->one_way.count + unknown->two_way.count);
        VECTOR_EACH (equality, unknown->one_way) {
            link(node, *equality, fresh);
        }
        VECTOR_EACH (equality, unknown->two_way) {
            link(node, *equality, fresh);
        }
    }
    VECTOR_RELEASE(node->job, *fresh);
}

void integer_link(Node *node, Equality *equality) {
    TermVector fresh = {0};
    link(node, equality, &fresh);
    link_fresh(node, &fresh);
}

Literal integer_literal(Node *node, Term unknown) {
    if (!node_unknown(node, unknown)->integer) {
        TermVector fresh = {0};
        node_arith(node);
        intern_integer(node, unknown, &fresh);
        link_fresh(node, &fresh);
    }
    return node_unknown(node, unknown)->integer;
}

Literal integer_test_literal(Node *node, Term constraint, bool two_way) {
    if (!term_has_unknown(constraint)) {
        return arith_holds(node->terms, constraint) ? LITERAL_TRUE : LITERAL_FALSE;
    }
    LiteralVector parts = {0};
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, constraint, &leaves);
    VECTOR_EACH (leaf, leaves) {
        const Literal integer = integer_literal(node, *leaf);
        if (!sat_is_settled(node->sat, integer)) {
            VECTOR_PUSH(node->job, parts, literal_not(integer));
        }
    }
    Literal literal = arith_literal(node_arith(node), constraint, two_way);
    if (node->options.debug && literal_variable(literal) > 0 && !literal_is_negated(literal)) {
        node_slot(node, literal)->term = constraint;
    }
    if (parts.count > 0 && literal != LITERAL_FALSE) {
        MapValue *entry = node_entry(node, constraint, two_way ? KEY_TWO_WAY_TEST : KEY_TEST, 0);
        if (!entry->number) {
            const Literal test = node_new_literal(node, MEANING_TEST, constraint, NULL);
            entry->number = test;
            VECTOR_PUSH(node->job, parts, literal_not(literal));
            VECTOR_EACH (part, parts) {
                SAT_ADD(node->sat, literal_not(test), literal_not(*part));
            }
            VECTOR_PUSH(node->job, parts, test);
            sat_add(node->sat, parts.items, parts.count, CLAUSE_KEPT);
        }
        literal = (Literal)entry->number;
    }
    VECTOR_RELEASE(node->job, parts);
    return literal;
}

void constraint_note_place(Node *node, Machine *machine, const Pending *pending, Term constraint) {
    const Conjunct *conjunct = pending->conjunct;
    const bool may_wait =
        conjunct->kind == CONJUNCT_CALL ? callee(machine, pending)->modes != NULL : conjunct->real;
    if ((conjunct->multiplies || may_wait) && !node_lookup(node, constraint, KEY_PLACE, 0).pointer) {
        const Undecided why = undecided_at(machine, pending, "nonlinear", false);
        node_entry(node, constraint, KEY_PLACE, 0)->pointer = job_duplicate(node->job, &why, sizeof why);
    }
}

Undecided constraint_undecided(const Node *node, Term constraint) {
    const Undecided *known = constraint ? node_lookup(node, constraint, KEY_PLACE, 0).pointer : NULL;
    Undecided why = known ? *known : (Undecided){"nonlinear", NO_STATEMENT, UINT32_MAX, NO_TERM};
    why.goal = constraint;
    return why;
}

/* An unknown that must be an integer has met a float. Where plain arithmetic takes floats, that is a mere
 * clash. */
Outcome float_run(Node *node, Task *task, LiteralVector *guards) {
    if (!node->program->mixes_numbers) {
        job_abort(node->job, FAULT_TYPE, "float", node_slot(node, task->guard)->term);
    }
    rule_add_step(node, NO_LITERAL, guards, LITERAL_FALSE);
    return OUTCOME_RETIRED;
}

Literal integer_least_value(Node *node, Term unknown, int64_t span) {
    const Term least = term_is_unknown(unknown) && is_integer(node, unknown)
                           ? arith_finite_minimum(node->arith, unknown, span)
                           : NO_TERM;
    return least ? arith_literal(node->arith, term_binary(node->terms, KEYWORD_EQ, unknown, least), true)
                 : NO_LITERAL;
}

static Term all_different_of(Node *node, Term goal) {
    VECTOR_LOCAL(node->job, TermVector, items);
    bool flat = term_kind(term_list_items(node->terms, term_argument(goal, 0), &items)) == TERM_NIL;
    VECTOR_EACH (item, items) {
        flat = flat && (term_is_integer(*item) || term_is_unknown(*item));
    }
    return flat ? term_unary(node->terms, KEYWORD_ALL_DIFFERENT, term_argument(goal, 0)) : NO_TERM;
}

static Term cumulative_of(Node *node, Term goal) {
    VECTOR_LOCAL(node->job, TermVector, tasks);
    bool whole = term_kind(term_list_items(node->terms, term_argument(goal, 0), &tasks)) == TERM_NIL;
    VECTOR_EACH (task, tasks) {
        whole = whole && term_arity(*task) == TASK_PARTS + 1;
    }
    const Term limit =
        term_compound(node->terms, term_named(node->terms, "limit"), 1, &term_node(goal)->arguments[1]);
    const Term constraint = term_binary(node->terms, KEYWORD_CUMULATIVE, term_argument(goal, 0),
                                        term_list(node->terms, 1, &limit));
    return whole && arith_takes_cumulative(node_arith(node), constraint) ? constraint : NO_TERM;
}

Term integer_global(Node *node, Term goal, LiteralVector *guards) {
    const Term constraint = term_arity(goal) == 1 ? all_different_of(node, goal) : cumulative_of(node, goal);
    VECTOR_LOCAL(node->job, TermVector, unknowns);
    term_leaves(node->terms, goal, &unknowns);
    VECTOR_EACH (unknown, unknowns) {
        if (!constraint || !is_integer(node, *unknown)) {
            return NO_TERM;
        }
    }
    VECTOR_EACH (unknown, unknowns) {
        VECTOR_PUSH(node->job, *guards, node_unknown(node, *unknown)->integer);
    }
    return constraint;
}
