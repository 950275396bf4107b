#include "search/foundation.h"

#include "node/goal.h"
#include "search/search.h"

static Literal owner_of(const Rule *rule) {
    return rule->owner == NO_LITERAL ? LITERAL_TRUE : rule->owner;
}

static bool needs_all_rules(Node *node, Literal owner) {
    const uint8_t meaning = node_slot(node, owner)->meaning;
    return owner == LITERAL_TRUE || meaning == MEANING_REFUTATION || meaning == MEANING_WATCH;
}

static bool is_established(const Foundation *foundation, Literal literal) {
    return literal == LITERAL_TRUE || foundation->lacking.items[literal_variable(literal)] == 0;
}

static void meet_rule(Foundation *foundation, uint32_t number) {
    const Literal owner = owner_of(foundation->node->rules.items[number]);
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

static bool only_watches(Node *node, const Rule *rule) {
    return rule->count == rule->condition_count + 1 &&
           node_slot(node, rule->literals[rule->count - 1])->meaning == MEANING_WATCH;
}

/* Establishes the watches that wait for nothing but each other. Returns whether there were any. */
static bool establish_watch_loops(Foundation *foundation) {
    Node *node = foundation->node;
    IndexVector blocked = zeros(node->job, foundation->lacking.count);
    LiteralVector work = {0};
    for (uint32_t number = 0; number < node->rules.count; number++) {
        if (foundation->missing.items[number] && !only_watches(node, node->rules.items[number])) {
            VECTOR_PUSH(node->job, work, owner_of(node->rules.items[number]));
        }
    }
    while (work.count) {
        const Literal owner = VECTOR_POP(work);
        job_step(node->job, 1);
        const bool is_new =
            !blocked.items[literal_variable(owner)] && node_slot(node, owner)->meaning == MEANING_WATCH;
        blocked.items[literal_variable(owner)] = true;
        for (const IndexLink *link = is_new ? index_first(&foundation->users, owner) : NULL; link;
             link = index_link(&foundation->users, link->next)) {
            VECTOR_PUSH(node->job, work, owner_of(node->rules.items[link->rule]));
        }
    }
    for (Variable variable = 1; variable < blocked.count; variable++) {
        if (foundation->lacking.items[variable] && !blocked.items[variable] &&
            node_slot(node, literal_of(variable))->meaning == MEANING_WATCH) {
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
    for (uint32_t number = node->rules.count; number-- > 0;) {
        const Rule *rule = node->rules.items[number];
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
    const uint32_t rules = node->rules.count;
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
        const Rule *rule = node->rules.items[link->rule];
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
    } while (establish_watch_loops(&foundation));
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

/* The rules that keep something from being established, as a nogood: one of their guards must go, or one of
 * their other literals come true. */
typedef struct {
    Foundation *foundation;
    IndexVector seen;
    LiteralVector guards;
    LiteralVector ways_out;
    Doubt doubt;
} Circle;

static void enter_owner(Circle *circle, Literal owner) {
    Node *node = circle->foundation->node;
    if (is_established(circle->foundation, owner) || circle->seen.items[literal_variable(owner)]) {
        return;
    }
    circle->seen.items[literal_variable(owner)] = true;
    VECTOR_PUSH(node->job, circle->foundation->work, owner);
    const Slot *slot = node_slot(node, owner);
    if (slot->meaning == MEANING_GOAL &&
        (!circle->doubt.goal || term_keyword(circle->doubt.goal) == KEYWORD_TUPLE)) {
        const Predicate *predicate =
            program_predicate(node->program, ((const Goal *)slot->record)->predicate);
        if (predicate->negative_loop) {
            circle->doubt.goal = slot->term;
            circle->doubt.statement = predicate->clauses.items[0].statement;
        }
    }
}

static void enter_rule(Circle *circle, const Rule *rule) {
    Node *node = circle->foundation->node;
    for (uint32_t i = 0; i < rule->trigger.guard_count; i++) {
        if (!circle->seen.items[literal_variable(rule->trigger.guards[i])]) {
            VECTOR_PUSH(node->job, circle->guards, rule->trigger.guards[i]);
        }
    }
    for (uint32_t i = 0; i < rule->count; i++) {
        if (!sat_is_true(node->sat, rule->literals[i])) {
            VECTOR_PUSH(node->job, circle->ways_out, rule->literals[i]);
        } else if (!is_established(circle->foundation, rule->literals[i])) {
            enter_owner(circle, rule->literals[i]);
            if (rule->kind == RULE_CONJUNCTION) {
                return;
            }
        }
    }
}

static bool doubt_circle(Run *run, Foundation *foundation) {
    Node *node = run->node;
    Circle circle = {.foundation = foundation,
                     .seen = zeros(run->job, foundation->lacking.count),
                     .doubt = {"negative_loop", NO_STATEMENT, UINT32_MAX, NO_TERM, NULL}};
    enter_owner(&circle, node->query);
    for (const IndexLink *link = index_first(&foundation->owned, LITERAL_TRUE); foundation->work.count == 0;
         link = index_link(&foundation->owned, link->next)) {
        if (foundation->missing.items[link->rule]) {
            enter_rule(&circle, node->rules.items[link->rule]);
        }
    }
    while (foundation->work.count) {
        for (const IndexLink *link = index_first(&foundation->owned, VECTOR_POP(foundation->work)); link;
             link = index_link(&foundation->owned, link->next)) {
            if (foundation->missing.items[link->rule]) {
                enter_rule(&circle, node->rules.items[link->rule]);
            }
        }
    }
    if (circle.doubt.goal && term_keyword(circle.doubt.goal) == KEYWORD_TUPLE) {
        circle.doubt.goal = NO_TERM;
    }
    const bool added = search_doubt(run, circle.doubt, &circle.guards, &circle.ways_out);
    VECTOR_RELEASE(run->job, circle.seen);
    VECTOR_RELEASE(run->job, circle.guards);
    VECTOR_RELEASE(run->job, circle.ways_out);
    return added;
}

bool search_demand_foundation(Run *run) {
    Node *node = run->node;
    if (!node->program->has_negative_loop) {
        return false;
    }
    Foundation foundation = foundation_compute(node);
    const bool founded = is_established(&foundation, node->query) && foundation.lacking.items[0] == 0;
    const bool added = !founded && doubt_circle(run, &foundation);
    foundation_release(&foundation);
    return added;
}
