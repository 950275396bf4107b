/* A loop through negation: a finished branch that is not established is undefined. */
#include "answer/foundation.h"
#include "rewrite/goal.h"
#include "search/search.h"

/* The rules that keep something from being established, as a nogood: one of their guards must go, or one of
 * their other literals come true. */
typedef struct {
    Foundation *foundation;
    IndexVector seen;
    LiteralVector guards;
    LiteralVector ways_out;
    Undecided why;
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
        (!circle->why.goal || term_keyword(circle->why.goal) == KEYWORD_TUPLE)) {
        const Predicate *predicate =
            program_predicate(node->program, ((const Goal *)slot->record)->predicate);
        if (predicate->negative_loop) {
            circle->why.goal = slot->term;
            circle->why.statement = predicate->clauses.items[0].statement;
        }
    }
}

static void enter_rule(Circle *circle, const Rule *rule) {
    Node *node = circle->foundation->node;
    for (uint32_t i = 0; i < rule->task.guard_count; i++) {
        if (!circle->seen.items[literal_variable(rule->task.guards[i])]) {
            VECTOR_PUSH(node->job, circle->guards, rule->task.guards[i]);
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

static bool give_up_circle(Run *run, Foundation *foundation) {
    Node *node = run->node;
    Circle circle = {.foundation = foundation,
                     .seen = zeros(run->job, foundation->lacking.count),
                     .why = {"negative_loop", NO_STATEMENT, UINT32_MAX, NO_TERM}};
    enter_owner(&circle, node->query);
    for (const IndexLink *link = index_first(&foundation->owned, LITERAL_TRUE); foundation->work.count == 0;
         link = index_link(&foundation->owned, link->next)) {
        if (foundation->missing.items[link->rule]) {
            enter_rule(&circle, node->rules->kept.items[link->rule]);
        }
    }
    while (foundation->work.count) {
        for (const IndexLink *link = index_first(&foundation->owned, VECTOR_POP(foundation->work)); link;
             link = index_link(&foundation->owned, link->next)) {
            if (foundation->missing.items[link->rule]) {
                enter_rule(&circle, node->rules->kept.items[link->rule]);
            }
        }
    }
    if (circle.why.goal && term_keyword(circle.why.goal) == KEYWORD_TUPLE) {
        circle.why.goal = NO_TERM;
    }
    const bool added = search_give_up(run, circle.why, &circle.guards, &circle.ways_out);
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
    const bool added = !founded && give_up_circle(run, &foundation);
    foundation_release(&foundation);
    return added;
}
