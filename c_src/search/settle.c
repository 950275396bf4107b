/* What may be left at the end of a branch: open elements of aggregates, unknowns that a constraint takes for
 * integers, and the answer `undefined` (R18). */
#include "node/integer.h"
#include "rewrite/aggregate.h"
#include "search/choose.h"
#include "search/label.h"
#include "search/waiting.h"

bool search_close_aggregates(Run *run, bool lists) {
    const Literal choice = aggregates_close(run->node, lists);
    /* Without that test there could be no end of witnesses that cannot differ. */
    if (choice == LITERAL_TRUE && !labeling_insist(run)) {
        aggregates_demand_witness(run->node);
        run->labeling->tested_choices = UINT64_MAX;
    }
    return search_take_step(run, choice);
}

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
        ill_typed = ill_typed || (!term_is_unknown(value) && !term_is_integer(value) &&
                                  (term_kind(value) != TERM_FLOAT || node->program->mixes_numbers));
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

bool search_type_unknowns(Run *run) {
    for (uint32_t *next = &run->choices->cursors.tiers[TIER_TYPING];
         *next < run->node->rules->tiers[TIER_TYPING].count; ++*next) {
        const Literal missing = missing_type_of(run, run->node->rules->tiers[TIER_TYPING].items[*next]);
        if (missing != LITERAL_TRUE) {
            return search_make_integer(run, missing);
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
