#include "answer/foundation.h"

static Literal owner_of(const Rule *rule) {
    return rule->owner == NO_LITERAL ? LITERAL_TRUE : rule->owner;
}

static bool needs_all_rules(Node *node, Literal owner) {
    const uint8_t meaning = node_slot(node, owner)->meaning;
    return owner == LITERAL_TRUE || meaning == MEANING_REFUTATION || meaning == MEANING_PRODUCER;
}

static void meet_rule(Foundation *foundation, uint32_t number) {
    const Literal owner = owner_of(foundation->node->rules->kept.items[number]);
    uint32_t *lacking = &foundation->lacking.items[literal_variable(owner)];
    if (*lacking > 0 && --*lacking == 0) {
        foundation->by.items[literal_variable(owner)] = number;
        VECTOR_PUSH(foundation->node->job, foundation->work, owner);
    }
}

static void count_head(Foundation *foundation, uint32_t number, Literal head) {
    if (foundation->missing.items[number] > 0 && --foundation->missing.items[number] == 0) {
        foundation->chosen.items[number] = head;
        meet_rule(foundation, number);
    }
}

static void spread(Foundation *foundation) {
    for (uint32_t next = 0; next < foundation->work.count; next++) {
        const Literal literal = foundation->work.items[next];
        job_step(foundation->node->job, 1);
        for (const IndexLink *link = index_first(&foundation->users, literal); link;
             link = index_link(&foundation->users, link->next)) {
            count_head(foundation, link->rule, literal);
        }
    }
    foundation->work.count = 0;
}

static bool only_producers(Node *node, const Rule *rule) {
    return rule->count == rule->condition_count + 1 &&
           node_slot(node, rule->literals[rule->count - 1])->meaning == MEANING_PRODUCER;
}

/* Establishes the producers that wait for nothing but each other. Returns whether there were any. */
static bool establish_producer_loops(Foundation *foundation) {
    Node *node = foundation->node;
    IndexVector blocked = zeros(node->job, foundation->lacking.count);
    LiteralVector work = {0};
    for (uint32_t number = 0; number < node->rules->kept.count; number++) {
        if (foundation->missing.items[number] && !only_producers(node, node->rules->kept.items[number])) {
            VECTOR_PUSH(node->job, work, owner_of(node->rules->kept.items[number]));
        }
    }
    while (work.count) {
        const Literal owner = VECTOR_POP(work);
        job_step(node->job, 1);
        const bool is_new =
            !blocked.items[literal_variable(owner)] && node_slot(node, owner)->meaning == MEANING_PRODUCER;
        blocked.items[literal_variable(owner)] = true;
        for (const IndexLink *link = is_new ? index_first(&foundation->users, owner) : NULL; link;
             link = index_link(&foundation->users, link->next)) {
            VECTOR_PUSH(node->job, work, owner_of(node->rules->kept.items[link->rule]));
        }
    }
    for (Variable variable = 1; variable < blocked.count; variable++) {
        if (foundation->lacking.items[variable] && !blocked.items[variable] &&
            node_slot(node, literal_of(variable))->meaning == MEANING_PRODUCER) {
            foundation->lacking.items[variable] = 0;
            VECTOR_PUSH(node->job, foundation->work, literal_of(variable));
        }
    }
    VECTOR_RELEASE(node->job, blocked);
    VECTOR_RELEASE(node->job, work);
    return foundation->work.count > 0;
}

static void enter_rules(Foundation *foundation) {
    Node *node = foundation->node;
    for (uint32_t number = node->rules->kept.count; number-- > 0;) {
        const Rule *rule = node->rules->kept.items[number];
        if (rule_demands_head(node, rule)) {
            uint32_t *lacking = &foundation->lacking.items[literal_variable(owner_of(rule))];
            *lacking = needs_all_rules(node, owner_of(rule)) ? *lacking + 1 : 1;
            foundation->missing.items[number] = rule->kind == RULE_CONJUNCTION ? rule->count + 1 : 1;
            index_add(node, &foundation->owned, owner_of(rule), number);
        }
    }
}

Foundation foundation_compute(Node *node) {
    const uint32_t variables = node->sat->variables.count;
    const uint32_t rules = node->rules->kept.count;
    Foundation foundation = {node,
                             index_create(node),
                             index_create(node),
                             zeros(node->job, variables),
                             zeros(node->job, rules),
                             zeros(node->job, rules),
                             zeros(node->job, variables),
                             {0}};
    enter_rules(&foundation);
    IndexVector given = {0}; /* pairs of a rule and a head that needs nothing */
    VECTOR_EACH (link, foundation.owned.links) {
        const Rule *rule = node->rules->kept.items[link->rule];
        for (uint32_t i = rule->condition_count; i < rule->count + (rule->kind == RULE_CONJUNCTION); i++) {
            const Literal head = i < rule->count ? rule->literals[i] : LITERAL_TRUE;
            if (sat_is_true(node->sat, head) && is_established(&foundation, head)) {
                VECTOR_PUSH(node->job, given, link->rule);
                VECTOR_PUSH(node->job, given, head);
            } else if (sat_is_true(node->sat, head)) {
                index_add(node, &foundation.users, head, link->rule);
            }
        }
    }
    for (uint32_t i = 0; i < given.count; i += 2) {
        count_head(&foundation, given.items[i], given.items[i + 1]);
    }
    VECTOR_RELEASE(node->job, given);
    do {
        spread(&foundation);
    } while (establish_producer_loops(&foundation));
    return foundation;
}

void foundation_release(Foundation *foundation) {
    Job *job = foundation->node->job;
    index_release(foundation->node, &foundation->owned);
    index_release(foundation->node, &foundation->users);
    VECTOR_RELEASE(job, foundation->lacking);
    VECTOR_RELEASE(job, foundation->missing);
    VECTOR_RELEASE(job, foundation->chosen);
    VECTOR_RELEASE(job, foundation->by);
    VECTOR_RELEASE(job, foundation->work);
}
