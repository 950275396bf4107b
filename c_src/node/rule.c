#include "node/rule.h"

enum {
    SHORT_DENIAL = 2
};

static bool needs_typing(Node *node, Literal condition, bool either_way) {
    const uint8_t meaning = node_slot(node, condition)->meaning;
    return (meaning == MEANING_TEST || meaning == MEANING_INTEGER) &&
           (either_way || literal_is_negated(condition));
}

/* Appends the literals that can still be true to the clause. Returns false if one always is. */
static bool collect(Node *node, LiteralVector *clause, const Literal *literals, uint32_t count,
                    bool keep_settled) {
    for (uint32_t i = 0; i < count; i++) {
        if (sat_is_settled(node->sat, literals[i]) && !keep_settled) {
            return false;
        }
        if (!sat_is_settled(node->sat, literal_not(literals[i]))) {
            VECTOR_PUSH(node->job, *clause, literals[i]);
        }
    }
    return true;
}

static Rule *record(Node *node, const RuleDraft *draft, const Literal *literals, uint32_t conditions,
                    uint32_t count, bool typing) {
    const bool choice = draft->kind == RULE_SPLIT || (draft->kind == RULE_DISJUNCTION && count > 1);
    const bool kept = node->rules->keeps_all && (count > conditions || draft->origin);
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
        VECTOR_PUSH(node->job, node->rules->kept, rule);
    }
    for (uint32_t i = 0; rule->tier == TIER_PLAIN && i < count; i++) {
        RuleLink *link = job_allocate(node->job, sizeof *link);
        Slot *slot = node_slot(node, literals[i]);
        *link = (RuleLink){rule, slot->rules};
        slot->rules = link;
    }
    if (choice || typing) {
        task_arm(node, &rule->task, TASK_RULE, draft->guards, draft->guard_count, false);
    } else {
        rule->task.guards = job_duplicate(node->job, draft->guards, draft->guard_count * sizeof(Literal));
        rule->task.guard_count = draft->guard_count;
    }
    return rule;
}

static void add_clause(Node *node, LiteralVector *clause, const RuleDraft *draft) {
    for (uint32_t i = 0; i < draft->guard_count; i++) {
        if (!sat_is_settled(node->sat, draft->guards[i])) {
            VECTOR_PUSH(node->job, *clause, literal_not(draft->guards[i]));
        }
    }
    /* A symmetric integrity constraint finds each of its pairs twice. */
    if (clause->count == SHORT_DENIAL && draft->guard_count >= SHORT_DENIAL) {
        const uint64_t a = clause->items[0];
        const uint64_t b = clause->items[1];
        if (!map_insert(node->job, &node->rules->denials, 1, a < b ? a << 32U | b : b << 32U | a)) {
            return;
        }
    }
    sat_add(node->sat, clause->items, clause->count, CLAUSE_KEPT);
}

const Rule *rule_add(Node *node, const RuleDraft *draft) {
    VECTOR_LOCAL(node->job, LiteralVector, clause);
    if (draft->kind == RULE_CONJUNCTION) {
        for (uint32_t i = 0; i < draft->head_count; i++) {
            clause.count = 0;
            VECTOR_PUSH(node->job, clause, draft->heads[i]);
            add_clause(node, &clause, draft);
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
    clause.count = 0;
    const bool needed = collect(node, &clause, draft->conditions, draft->condition_count, typing);
    const uint32_t conditions = clause.count;
    if (!needed || !collect(node, &clause, draft->heads, draft->head_count, node->rules->keeps_all)) {
        return NULL;
    }
    const Rule *rule = record(node, draft, clause.items, conditions, clause.count, typing);
    add_clause(node, &clause, draft);
    return rule;
}

void rule_require_one(Node *node, Literal guard, const LiteralVector *conditions) {
    rule_add(node, &(RuleDraft){.tier = TIER_PLAIN,
                                .owner = NO_LITERAL,
                                .guards = &guard,
                                .guard_count = 1,
                                .conditions = conditions->items,
                                .condition_count = conditions->count});
}

void rule_add_step(Node *node, Literal owner, const LiteralVector *guards, Literal head) {
    rule_add(node, &(RuleDraft){.owner = owner,
                                .guards = guards->items,
                                .guard_count = guards->count,
                                .heads = &head,
                                .head_count = 1});
}

Literal undefined_literal(Node *node) {
    if (node->rules->undefined == NO_LITERAL) {
        node->rules->undefined = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    }
    return node->rules->undefined;
}

void rule_add_undecided(Node *node, RuleDraft draft, Undecided why) {
    const Literal undefined = undefined_literal(node);
    LiteralVector heads = {0};
    for (uint32_t i = 0; i < draft.head_count; i++) {
        VECTOR_PUSH(node->job, heads, draft.heads[i]);
    }
    VECTOR_PUSH(node->job, heads, undefined);
    draft.heads = heads.items;
    draft.head_count = heads.count;
    draft.tier = TIER_PLAIN;
    draft.keep = true;
    node_trace(node, 2, "dynamic_allowedness", why.goal);
    const UndecidedRule undecided = {why, rule_add(node, &draft)};
    VECTOR_PUSH(node->job, node->rules->undecided, undecided);
    VECTOR_RELEASE(node->job, heads);
}

Undecided undecided_at(Machine *machine, const Pending *pending, const char *cause, bool free) {
    const Conjunct *conjunct = pending->conjunct;
    Undecided why = {cause, pending->clause ? pending->clause->statement : NO_STATEMENT, UINT32_MAX, NO_TERM};
    for (uint32_t i = conjunct->variable_count; why.statement != NO_STATEMENT && i-- > 0;) {
        const uint32_t variable = conjunct->variables[i];
        const Term value =
            machine_resolve(machine, (Value){term_variable(variable), pending->base, 0}, RESOLVE_CELLS);
        if (free ? !term_is_closed(value) : !term_is_ground(value)) {
            why.variable =
                pending->clause->body->origins ? pending->clause->body->origins[variable] : variable;
        }
    }
    why.statement = why.statement == NO_STATEMENT ? machine->joiner->current_statement : why.statement;
    return why;
}

void rule_activate(Node *node, Rule *rule) {
    if (rule->tier != TIER_NONE) {
        VECTOR_PUSH(node->job, node->rules->tiers[rule->tier], rule);
    }
    if (rule->typing) {
        VECTOR_PUSH(node->job, node->rules->tiers[TIER_TYPING], rule);
    }
    for (uint32_t i = 0; rule->tier == TIER_PLAIN && i < rule->count; i++) {
        if (sat_is_open(node->sat, rule->literals[i])) {
            sat_offer(node->sat, rule->literals[i]);
        }
    }
}

void rule_deactivate(Node *node, const Rule *rule) {
    if (rule->tier != TIER_NONE) {
        node->rules->tiers[rule->tier].count--;
    }
    node->rules->tiers[TIER_TYPING].count -= rule->typing;
}

bool rule_is_in_force(const Node *node, const Rule *rule) {
    for (uint32_t i = 0; i < rule->task.guard_count; i++) {
        if (!sat_is_true(node->sat, rule->task.guards[i])) {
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
        if ((term_text(term_name(atom))[0] != '$' ||
             !program_predicate(node->program, use->predicate)->hidden) &&
            !is_stand_in(node, use->predicate)) {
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
