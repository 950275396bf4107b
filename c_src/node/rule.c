/* Rules: each is a clause of sat/, and a record too if the search may have to split it (R4). */
#include "node/node.h"

enum {
    SHORT_DENIAL = 2
};

static bool needs_typing(Node *node, Literal condition, bool either_way) {
    const uint8_t meaning = node_slot(node, condition)->meaning;
    return (meaning == MEANING_TEST || meaning == MEANING_INTEGER) &&
           (either_way || literal_is_negated(condition));
}

/* Appends the literals that can still be true to node->clause. Returns false if one always is. */
static bool collect(Node *node, const Literal *literals, uint32_t count, bool keep_settled) {
    for (uint32_t i = 0; i < count; i++) {
        if (sat_is_settled(node->sat, literals[i]) && !keep_settled) {
            return false;
        }
        if (!sat_is_settled(node->sat, literal_not(literals[i]))) {
            VECTOR_PUSH(node->job, node->clause, literals[i]);
        }
    }
    return true;
}

static Rule *record(Node *node, const RuleDraft *draft, const Literal *literals, uint32_t conditions,
                    uint32_t count, bool typing) {
    const bool choice = draft->kind == RULE_SPLIT || (draft->kind == RULE_DISJUNCTION && count > 1);
    const bool kept = node->keeps_rules && (count > conditions || draft->origin);
    if (!choice && !typing && !kept && !draft->keep) {
        return NULL;
    }
    Rule *rule = job_allocate(node->job, sizeof *rule);
    *rule = (Rule){.literals = job_duplicate(node->job, literals, count * sizeof *literals),
                   .condition_count = conditions,
                   .count = count,
                   .satisfier = LITERAL_FALSE,
                   .owner = draft->owner,
                   .kind = (uint8_t)draft->kind,
                   .tier = (uint8_t)(choice ? draft->tier : TIER_NONE),
                   .typing = typing,
                   .origin = draft->origin};
    if (kept) {
        VECTOR_PUSH(node->job, node->rules, rule);
    }
    for (uint32_t i = 0; rule->tier == TIER_PLAIN && i < count; i++) {
        RuleLink *link = job_allocate(node->job, sizeof *link);
        Slot *slot = node_slot(node, literals[i]);
        *link = (RuleLink){rule, slot->rules};
        slot->rules = link;
    }
    if (choice || typing) {
        trigger_arm(node, &rule->trigger, TRIGGER_RULE, draft->guards, draft->guard_count, false);
    } else {
        rule->trigger.guards = job_duplicate(node->job, draft->guards, draft->guard_count * sizeof(Literal));
        rule->trigger.guard_count = draft->guard_count;
    }
    return rule;
}

static void add_clause(Node *node, const RuleDraft *draft) {
    for (uint32_t i = 0; i < draft->guard_count; i++) {
        if (!sat_is_settled(node->sat, draft->guards[i])) {
            VECTOR_PUSH(node->job, node->clause, literal_not(draft->guards[i]));
        }
    }
    /* A symmetric integrity constraint finds each of its pairs twice. */
    if (node->clause.count == SHORT_DENIAL && draft->guard_count >= SHORT_DENIAL) {
        const uint64_t a = node->clause.items[0];
        const uint64_t b = node->clause.items[1];
        if (!map_insert(node->job, &node->done, 1, a < b ? a << 32U | b : b << 32U | a)) {
            return;
        }
    }
    sat_add(node->sat, node->clause.items, node->clause.count, CLAUSE_KEPT);
}

const Rule *rule_add(Node *node, const RuleDraft *draft) {
    LiteralVector *clause = &node->clause;
    if (draft->kind == RULE_CONJUNCTION) {
        for (uint32_t i = 0; i < draft->head_count; i++) {
            clause->count = 0;
            VECTOR_PUSH(node->job, *clause, draft->heads[i]);
            add_clause(node, draft);
        }
        return record(node, draft, draft->heads, 0, draft->head_count, false);
    }
    bool typing = false;
    for (uint32_t i = 0; i < draft->condition_count; i++) {
        typing |= needs_typing(node, draft->conditions[i], draft->kind == RULE_SPLIT);
    }
    if (draft->kind == RULE_SPLIT) {
        return record(node, draft, draft->conditions, draft->condition_count, draft->condition_count, typing);
    }
    clause->count = 0;
    const bool needed = collect(node, draft->conditions, draft->condition_count, typing);
    const uint32_t conditions = clause->count;
    if (!needed || !collect(node, draft->heads, draft->head_count, node->keeps_rules)) {
        return NULL;
    }
    const Rule *rule = record(node, draft, clause->items, conditions, clause->count, typing);
    add_clause(node, draft);
    return rule;
}

void rule_add_step(Node *node, Literal owner, Literal head) {
    rule_add(node, &(RuleDraft){.owner = owner,
                                .guards = node->guards.items,
                                .guard_count = node->guards.count,
                                .heads = &head,
                                .head_count = 1});
}

void rule_add_doubt(Node *node, RuleDraft draft, Doubt doubt) {
    if (node->undefined == NO_LITERAL) {
        node->undefined = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    }
    LiteralVector heads = {0};
    for (uint32_t i = 0; i < draft.head_count; i++) {
        VECTOR_PUSH(node->job, heads, draft.heads[i]);
    }
    VECTOR_PUSH(node->job, heads, node->undefined);
    draft.heads = heads.items;
    draft.head_count = heads.count;
    draft.tier = TIER_PLAIN;
    draft.keep = true;
    node_trace(node, 2, "dynamic_allowedness", doubt.goal);
    doubt.rule = rule_add(node, &draft);
    VECTOR_PUSH(node->job, node->doubts, doubt);
    VECTOR_RELEASE(node->job, heads);
}

Doubt doubt_at(Machine *machine, const Pending *pending, const char *cause, bool free) {
    const Conjunct *conjunct = pending->conjunct;
    Doubt doubt = {cause, pending->clause ? pending->clause->statement : NO_STATEMENT, UINT32_MAX, NO_TERM,
                   NULL};
    for (uint32_t i = conjunct->variable_count; doubt.statement != NO_STATEMENT && i-- > 0;) {
        const uint32_t variable = conjunct->variables[i];
        const Term value =
            machine_resolve(machine, (Value){term_variable(variable), pending->base, 0}, RESOLVE_CELLS);
        if (free ? !term_is_closed(value) : !term_is_ground(value)) {
            doubt.variable =
                pending->clause->body->origins ? pending->clause->body->origins[variable] : variable;
        }
    }
    doubt.statement = doubt.statement == NO_STATEMENT ? machine->joiner->current_statement : doubt.statement;
    return doubt;
}

void rule_activate(Node *node, Rule *rule) {
    if (rule->tier != TIER_NONE) {
        VECTOR_PUSH(node->job, node->tiers[rule->tier], rule);
    }
    if (rule->typing) {
        VECTOR_PUSH(node->job, node->tiers[TIER_TYPING], rule);
    }
    for (uint32_t i = 0; rule->tier == TIER_PLAIN && i < rule->count; i++) {
        if (sat_is_open(node->sat, rule->literals[i])) {
            sat_offer(node->sat, rule->literals[i]);
        }
    }
}

void rule_deactivate(Node *node, const Rule *rule) {
    if (rule->tier != TIER_NONE) {
        node->tiers[rule->tier].count--;
    }
    node->tiers[TIER_TYPING].count -= rule->typing;
}

bool rule_is_in_force(const Node *node, const Rule *rule) {
    for (uint32_t i = 0; i < rule->trigger.guard_count; i++) {
        if (!sat_is_true(node->sat, rule->trigger.guards[i])) {
            return false;
        }
    }
    return true;
}

/* With negation as failure a rule supports its heads only once its conditions are known to fail, so a true
 * head does not spare the case analysis. */
bool rule_is_satisfied(const Node *node, Rule *rule) {
    const Sat *sat = node->sat;
    if (sat_is_true(sat, rule->satisfier)) {
        return true;
    }
    bool undecided = false;
    for (uint32_t i = 0; i < rule->count; i++) {
        const bool strict = node->options.naf && i >= rule->condition_count && rule->condition_count > 0;
        if (sat_is_true(sat, rule->literals[i])) {
            rule->satisfier = strict ? LITERAL_FALSE : rule->literals[i];
            return !(strict && undecided);
        }
        undecided |= i < rule->condition_count && sat_is_open(sat, rule->literals[i]);
    }
    return rule->kind == RULE_SPLIT && !sat_is_open(sat, rule->literals[rule->count - 1]);
}

const Origin *origin_of(Node *node, Machine *machine, TermMapper close, void *context) {
    if (!node->options.proof) {
        return NULL;
    }
    const Clause *clause = machine->origin;
    TermVector items = {0};
    Origin origin = {.statement = clause ? clause->statement : NO_STATEMENT};
    for (uint32_t i = 0; clause && i < clause_variable_count(clause); i++) {
        const Term value =
            machine_resolve(machine, (Value){term_variable(i), machine->origin_base, 0}, RESOLVE_CELLS);
        const Term closed = term_map(node->terms, value, close, context);
        const uint32_t number = clause->body && clause->body->origins ? clause->body->origins[i] : i;
        if (term_is_closed(closed)) {
            const Term pair = term_binary(node->terms, KEYWORD_UNIFY, term_small(number), closed);
            VECTOR_PUSH(node->job, items, pair);
        }
    }
    origin.values = term_list(node->terms, items.count, items.items);
    items.count = 0;
    VECTOR_EACH (use, machine->uses) {
        const Term atom =
            term_map(node->terms, machine_resolve(machine, use->atom, RESOLVE_CELLS), close, context);
        if (term_text(term_name(atom))[0] != '$' ||
            !program_predicate(node->program, use->predicate)->hidden) {
            const Term pair =
                term_binary(node->terms, KEYWORD_MINUS, atom,
                            term_small(use->statement == NO_STATEMENT ? -1 : (int64_t)use->statement));
            VECTOR_PUSH(node->job, items, pair);
        }
    }
    origin.facts = term_list(node->terms, items.count, items.items);
    VECTOR_RELEASE(node->job, items);
    return job_duplicate(node->job, &origin, sizeof origin);
}
