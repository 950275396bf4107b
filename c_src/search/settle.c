/* What may be left at the end of a branch: unknowns that a constraint takes for integers, calls that still
 * wait, and the answer `undefined` (R18). */
#include "arith/symbolic.h"
#include "node/integer.h"
#include "rewrite/goal.h"
#include "rewrite/implication.h"
#include "search/choose.h"

/* For a constraint that is false: LITERAL_TRUE if it is so for good; else a literal that says that one of its
 * open unknowns is an integer. */
static Literal missing_type(Run *run, Term constraint) {
    Node *node = run->node;
    TermVector unknowns = {0};
    Literal missing = LITERAL_TRUE;
    bool ill_typed = false;
    term_leaves(node->terms, constraint, &unknowns);
    VECTOR_EACH (unknown, unknowns) {
        if (!term_is_unknown(*unknown) || is_integer(node, *unknown)) {
            continue;
        }
        const Term value = normalise(node, *unknown, NORMAL_BOUND, NULL);
        ill_typed = ill_typed ||
                    (!term_is_unknown(value) && !term_is_integer(value) && term_kind(value) != TERM_FLOAT);
        if (term_kind(value) != TERM_FLOAT || missing == LITERAL_TRUE) {
            missing = integer_literal(node, *unknown);
        }
    }
    VECTOR_RELEASE(run->job, unknowns);
    return ill_typed ? LITERAL_TRUE : missing;
}

/* LITERAL_TRUE if the rule is satisfied whatever its open unknowns are; else the best literal to get there.
 */
static Literal missing_type_of(Run *run, const Rule *rule) {
    Literal missing = LITERAL_FALSE;
    for (uint32_t i = 0; i < rule->count && missing != LITERAL_TRUE; i++) {
        const bool either_way = rule->kind == RULE_SPLIT && i + 1 == rule->count;
        const Literal literal = rule->literals[i] ^ (either_way && sat_is_false(run->sat, rule->literals[i]));
        if (sat_is_true(run->sat, literal)) {
            const Slot *slot = node_slot(run->node, literal);
            const bool untyped = literal_is_negated(literal) &&
                                 (slot->meaning == MEANING_TEST || slot->meaning == MEANING_INTEGER);
            const Literal own = untyped ? missing_type(run, slot->term) : LITERAL_TRUE;
            missing = own == LITERAL_TRUE || sat_is_false(run->sat, missing) ? own : missing;
        }
    }
    return missing;
}

/* An unknown that stays open can be no other term, so if it cannot be an integer the branch has no answer. */
static bool make_integer(Run *run, Literal integer) {
    if (sat_has_news(run->sat)) {
        return true;
    }
    if (sat_is_open(run->sat, integer)) {
        search_decide(run, integer, false);
    } else {
        search_abandon(run);
    }
    return true;
}

bool search_type_unknowns(Run *run) {
    for (uint32_t *next = &run->choices->cursors.tiers[TIER_TYPING];
         *next < run->node->rules->tiers[TIER_TYPING].count; ++*next) {
        const Literal missing = missing_type_of(run, run->node->rules->tiers[TIER_TYPING].items[*next]);
        if (missing != LITERAL_TRUE) {
            return make_integer(run, missing);
        }
    }
    return false;
}

bool search_give_up(Run *run, Undecided why, const LiteralVector *guards, const LiteralVector *ways_out) {
    if (run->phase == PHASE_UNDEFINED) {
        run->undecided = why;
        return false;
    }
    rule_add_undecided(run->node,
                       (RuleDraft){.owner = NO_LITERAL,
                                   .guards = guards->items,
                                   .guard_count = guards->count,
                                   .conditions = ways_out->items,
                                   .condition_count = ways_out->count},
                       why);
    return true;
}

static bool needs_undefined(const Run *run, const Rule *rule) {
    for (uint32_t i = 0; i + 1 < rule->count; i++) {
        if (sat_is_true(run->sat, rule->literals[i])) {
            return false;
        }
    }
    return rule_is_in_force(run->node, rule);
}

void search_explain_undefined(Run *run) {
    VECTOR_EACH (entry, run->node->rules->undecided) {
        if (entry->rule && needs_undefined(run, entry->rule)) {
            run->undecided = entry->why;
            return;
        }
    }
    if (!run->undecided.cause) {
        run->undecided = run->node->rules->undecided.items[0].why;
    }
}

/* The call of an external that waits, and the inputs that it waits for. */
static Undecided external_undecided(Run *run, const Task *task, TermVector *unknowns) {
    Node *node = run->node;
    const Slot *slot = node_slot(node, task->guard);
    const uint32_t number = task->kind == TASK_GOAL ? ((const Goal *)task)->predicate
                                                    : ((const Conjunct *)slot->record)->predicate;
    const Term call = normalise(node, slot->term, NORMAL_FULL, NULL);
    const External *external = &node->options.externals[joiner_external(&node->joiner, number)];
    for (uint32_t i = 0; i < external->arity; i++) {
        if (external->inputs[i]) {
            term_leaves(node->terms, term_argument(call, i), unknowns);
        }
    }
    return (Undecided){"waiting_external", program_predicate(node->program, number)->first_call, UINT32_MAX,
                       call};
}

static Term as_variable(void *context, Term unknown) {
    (void)context;
    return term_variable(term_number(unknown));
}

/* An open literal for a bound that the constraints give an integer together, though none does alone;
 * LITERAL_FALSE if they leave it no value; or NO_LITERAL. */
static Literal implied_bound(Run *run, Term unknown) {
    Node *node = run->node;
    TermVector goals = {0};
    uint32_t kept = 0;
    arith_residue(node->arith, &(TermVector){&unknown, 1, 1}, &goals);
    VECTOR_EACH (goal, goals) {
        const Keyword name = term_keyword(*goal);
        if ((name >= KEYWORD_EQ && name <= KEYWORD_GE) || name == KEYWORD_IN) {
            goals.items[kept++] = term_map(node->terms, *goal, as_variable, NULL);
        }
    }
    goals.count = kept;
    Term ends[2];
    Literal bound = NO_LITERAL;
    if (arith_range(node->terms, &goals, as_variable(NULL, unknown), &ends[0], &ends[1])) {
        bound = arith_literal(node->arith,
                              term_binary(node->terms, KEYWORD_IN, unknown,
                                          term_binary(node->terms, KEYWORD_RANGE, ends[0], ends[1])),
                              true);
    }
    VECTOR_RELEASE(run->job, goals);
    return bound;
}

/* An equation that gives the first unknown its least value, if all have finite domains; or NO_LITERAL. */
static Literal first_value(Run *run, const TermVector *unknowns) {
    Literal equation = NO_LITERAL;
    for (uint32_t i = unknowns->count; i-- > 0;) {
        equation = integer_least_value(run->node, unknowns->items[i], INT64_MAX);
        if (equation == NO_LITERAL) {
            return term_is_unknown(unknowns->items[i]) && is_integer(run->node, unknowns->items[i])
                       ? implied_bound(run, unknowns->items[i])
                       : NO_LITERAL;
        }
    }
    return equation;
}

static Undecided awaited(Run *run, const Task *task, TermVector *unknowns) {
    if (task->kind != TASK_RANGE) {
        return external_undecided(run, task, unknowns);
    }
    term_leaves(run->node->terms, normalise(run->node, range_unknowns(task), NORMAL_FULL, NULL), unknowns);
    return range_undecided(task);
}

static bool unblock(Run *run, const Task *task) {
    Node *node = run->node;
    if (task->kind == TASK_COMPARISON) {
        const Term comparison = normalise(node, comparison_operands(task), NORMAL_BOUND, NULL);
        return make_integer(run, missing_type(run, comparison));
    }
    TermVector unknowns = {0};
    awaited(run, task, &unknowns);
    const Literal equation = first_value(run, &unknowns);
    VECTOR_RELEASE(run->job, unknowns);
    if (!sat_has_news(run->sat) && equation != NO_LITERAL && sat_is_false(run->sat, equation)) {
        search_abandon(run);
    }
    if (sat_has_news(run->sat) || equation == NO_LITERAL || !sat_is_open(run->sat, equation)) {
        return sat_has_news(run->sat);
    }
    search_decide(run, equation, false);
    return true;
}

/* Tries everything else before it gives up on an external: another call may yet give that one its input. */
bool search_unblock(Run *run) {
    const Task *hopeless = NULL;
    for (uint32_t i = 0; i < run->node->agenda->waiting.count; i++) {
        const Activation *entry = &run->node->agenda->waiting.items[i];
        if (entry->level == UNSETTLED) {
            if (unblock(run, entry->task)) {
                return true;
            }
            hopeless = hopeless ? hopeless : entry->task;
        }
    }
    if (!hopeless) {
        return false;
    }
    TermVector unknowns = {0};
    const Undecided why = awaited(run, hopeless, &unknowns);
    VECTOR_RELEASE(run->job, unknowns);
    VECTOR_LOCAL(run->job, LiteralVector, choices);
    search_list_choices(run, &choices);
    return search_give_up(run, why, &choices, &(LiteralVector){0});
}
