#include "search/choose.h"

#include "node/deepening.h"
#include "rewrite/loops.h"
#include "rewrite/pool.h"
#include "search/optimum.h"
#include "search/race.h"
#include "search/tuning.h"

void search_decide(Run *run, Literal literal, bool is_assumption) {
    run->choices->cursors.parked = run->choices->parked.count;
    VECTOR_PUSH(run->job, run->choices->saved, run->choices->cursors);
    sat_decide(run->sat, literal);
    if (!is_assumption && run->choices->free_level == NO_LEVEL) {
        run->choices->free_level = sat_level(run->sat);
    }
    if (run->node->options.debug && !is_assumption) {
        node_trace(run->node, 1, "choice", node_formula(run->node, literal));
    }
}

void search_synchronise(Run *run) {
    const uint32_t level = sat_level(run->sat);
    if (run->choices->saved.count <= level) {
        return;
    }
    run->choices->cursors = run->choices->saved.items[level];
    run->choices->saved.count = level;
    if (run->optimum->best) {
        optimiser_synchronise(run->optimum->best->optimiser);
    }
    while (run->choices->parked.count > run->choices->cursors.parked) {
        sat_offer(run->sat, VECTOR_POP(run->choices->parked));
    }
    run->choices->free_level = run->choices->free_level > level ? NO_LEVEL : run->choices->free_level;
}

static bool has_had_effect(Run *run, Literal choice) {
    LiteralVector reasons = {0};
    bool found = false;
    for (uint32_t i = sat_state(run->sat, choice)->position; i < run->sat->trail.count && !found; i++) {
        job_step(run->job, 1);
        reasons.count = 0;
        sat_reason(run->sat, run->sat->trail.items[i], &reasons);
        VECTOR_EACH (reason, reasons) {
            found = found || *reason == choice;
        }
    }
    VECTOR_RELEASE(run->job, reasons);
    return found;
}

/* A limit that has played no part is left out: else the search would raise it for ever. */
void search_list_choices(Run *run, LiteralVector *choices) {
    const Node *node = run->node;

    VECTOR_EACH (start, run->sat->level_starts) {
        const Literal choice = run->sat->trail.items[*start];
        const bool is_limit = choice == run->race->guide || choice == node->deepening->within ||
                              choice == node->pools->literal || literal_not(choice) == node->rules->undefined;
        if (!is_limit || has_had_effect(run, choice)) {
            VECTOR_PUSH(run->job, *choices, choice);
        }
    }
}

void search_abandon(Run *run) {
    VECTOR_LOCAL(run->job, LiteralVector, choices);
    search_list_choices(run, &choices);
    VECTOR_EACH (choice, choices) {
        *choice = literal_not(*choice);
    }
    sat_add(run->sat, choices.items, choices.count, CLAUSE_BLOCKING);
}

bool search_take_step(Run *run, Literal step) {
    if (step == LITERAL_FALSE) {
        search_abandon(run);
    } else if (step != NO_LITERAL && step != LITERAL_TRUE) {
        search_decide(run, step, false);
    }
    return step != NO_LITERAL;
}

/* A head that must go first, or NO_LITERAL. A derived instance assumes nothing, and whoever needs it false
 * will say so. The source of a recursive goal does not go in circles. */
static Literal safe_head(Run *run, const Rule *rule) {
    for (uint32_t i = rule->condition_count; i < rule->count; i++) {
        const Slot *slot = node_slot(run->node, rule->literals[i]);
        if (sat_is_open(run->sat, rule->literals[i]) &&
            (slot->meaning == MEANING_DERIVED ||
             (slot->meaning == MEANING_BODY && slot->record && loops_is_source(slot->record)))) {
            return rule->literals[i];
        }
    }
    return NO_LITERAL;
}

/* The first head that is open; before any other, one that may well assume nothing. */
static Literal first_head(Run *run, const Rule *rule) {
    Literal first = NO_LITERAL;
    for (uint32_t i = rule->condition_count; i < rule->count; i++) {
        const Literal head = rule->literals[i];
        const Slot *slot = node_slot(run->node, head);
        if (sat_is_open(run->sat, head) && (slot->meaning == MEANING_REFUTATION || slot->reuses)) {
            return head;
        }
        if (sat_is_open(run->sat, head) &&
            (first == NO_LITERAL || (node_slot(run->node, first)->recurs && !slot->recurs))) {
            first = head;
        }
    }
    /* Of two guesses, ruling one out settles all the pairs that it is in, and making it only this one. */
    const Slot *slot = node_slot(run->node, first);
    return rule->count == 2 && slot->meaning == MEANING_ATOM && row_is_guess(run->node, slot->record)
               ? literal_not(first)
               : first;
}

/* The value that an active variable had last; false if it has had none. */
static Literal as_before(const Run *run, Literal active) {
    return sat_state(run->sat, active)->phase > 0 ? active : literal_not(active);
}

/* The choice to make in an open rule. `active` is the positive literal of a variable of it, or NO_LITERAL.
 * Conditions go first, and the first case of an analysis is the one in which the implication asks for
 * nothing. */
static Literal choose_in(Run *run, const Rule *rule, Literal active) {
    Literal condition = NO_LITERAL;
    for (uint32_t i = 0; i < rule->condition_count; i++) {
        const Literal literal = rule->literals[i];
        if (sat_is_open(run->sat, literal) &&
            (condition == NO_LITERAL || literal_of(literal_variable(literal)) == active)) {
            condition = literal;
        }
    }
    if (condition != NO_LITERAL) {
        return node_slot(run->node, condition)->meaning == MEANING_INTEGER
                   ? literal_of(literal_variable(condition))
                   : condition;
    }
    const Literal safe = safe_head(run, rule);
    if (safe != NO_LITERAL) {
        return safe;
    }
    return active == NO_LITERAL ? first_head(run, rule) : as_before(run, active);
}

static Literal choose_active(Run *run) {
    for (Literal active; (active = sat_pop_active(run->sat)) != NO_LITERAL;) {
        const Slot *slot = node_slot(run->node, active);
        /* To keep a conjunct out of the node is never needless, so that choice needs no open rule. */
        if (slot->meaning >= MEANING_ATOM && slot->meaning < MEANING_PRODUCER &&
            literal_is_negated(as_before(run, active))) {
            return literal_not(active);
        }
        /* Nor is a choice on the costs: the optimiser sees to it that no assumption is. */
        if (run->optimum->best && slot->meaning == MEANING_NONE && !slot->term &&
            sat_state(run->sat, active)->owner == OWNER_NODE) {
            return as_before(run, active);
        }
        for (const RuleLink *link = slot->rules; link; link = link->next) {
            if (!rule_is_satisfied(run->node, link->rule) && rule_is_in_force(run->node, link->rule)) {
                const Literal choice = choose_in(run, link->rule, active);
                if (literal_variable(choice) != literal_variable(active)) {
                    sat_offer(run->sat, active);
                }
                return choice;
            }
        }
        if (slot->rules) {
            VECTOR_PUSH(run->job, run->choices->parked, active);
        }
    }
    return NO_LITERAL;
}

static uint32_t count_open(const Sat *sat, const Rule *rule) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < rule->count; i++) {
        count += sat_is_open(sat, rule->literals[i]);
    }
    return count;
}

/* The oldest rule of a tier that is not satisfied, or NULL. */
static const Rule *first_open(Run *run, Tier tier) {
    uint32_t *cursor = &run->choices->cursors.tiers[tier];
    for (; *cursor < run->node->rules->tiers[tier].count; ++*cursor) {
        if (!rule_is_satisfied(run->node, run->node->rules->tiers[tier].items[*cursor])) {
            return run->node->rules->tiers[tier].items[*cursor];
        }
    }
    return NULL;
}

static const Rule *most_constrained(Run *run) {
    Rule *const *rules = run->node->rules->tiers[TIER_PLAIN].items;
    const uint32_t count = run->node->rules->tiers[TIER_PLAIN].count;
    const uint32_t first = run->choices->cursors.tiers[TIER_PLAIN];
    const Rule *best = NULL;
    uint32_t fewest = UINT32_MAX;
    for (uint32_t i = first; i < count && i < first + COMPARED_RULES && fewest > 2; i++) {
        const uint32_t open =
            rule_is_satisfied(run->node, rules[i]) ? UINT32_MAX : count_open(run->sat, rules[i]);
        if (open < fewest) {
            best = rules[i];
            fewest = open;
        }
    }
    return best;
}

bool search_split(Run *run, Tier tier) {
    const Rule *oldest = first_open(run, tier);
    if (!oldest) {
        return false;
    }
    Literal choice = tier == TIER_PLAIN ? choose_active(run) : NO_LITERAL;
    if (choice == NO_LITERAL) {
        choice = choose_in(run, tier == TIER_PLAIN ? most_constrained(run) : oldest, NO_LITERAL);
    }
    search_decide(run, choice, false);
    return true;
}
