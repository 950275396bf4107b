/* CIFF with negation as failure (R19 to R23).
 *
 * A negative literal of an integrity constraint is a condition, and proving it may make abducibles true that
 * nothing has called for: they "must be true". At the end of a branch, where the paper makes its NAF switch,
 * each of them needs *support*: a chain of rules from the query or an integrity constraint, or to be equal to
 * one that has it. */
#include "answer/index.h"
#include "node/equality.h"
#include "node/lookahead.h"
#include "search/choose.h"

enum {
    UNSUPPORTED,
    SUPPORTED,
    SUSPECT
};

typedef struct {
    Node *node;
    IndexVector state;   /* by variable */
    IndexVector missing; /* by rule: its guards that lack support */
    RuleIndex index;
    LiteralVector work;
} Check;

static bool needs_support(Check *check, Literal literal) {
    return !literal_is_negated(literal) && node_slot(check->node, literal)->meaning >= MEANING_ATOM;
}

static void support(Check *check, Literal literal) {
    uint32_t *state = &check->state.items[literal_variable(literal)];
    if (*state != SUPPORTED && sat_is_true(check->node->sat, literal) && needs_support(check, literal)) {
        *state = SUPPORTED;
        VECTOR_PUSH(check->node->job, check->work, literal);
    }
}

static void fire(Check *check, const Rule *rule) {
    for (uint32_t i = rule->condition_count; i < rule->count; i++) {
        support(check, rule->literals[i]);
    }
}

static void spread(Check *check) {
    while (check->work.count) {
        for (const IndexLink *link = index_first(&check->index, VECTOR_POP(check->work)); link;
             link = index_link(&check->index, link->next)) {
            if (--check->missing.items[link->rule] == 0) {
                fire(check, check->node->rules->kept.items[link->rule]);
            }
        }
    }
}

/* NAF factoring (R22, R23). Returns an assumption that is still without support, or NO_LITERAL. */
static Literal support_equals(Check *check) {
    Node *node = check->node;
    Map forms = {0};
    Literal lacking = NO_LITERAL;
    for (uint32_t supported = SUPPORTED + 1; supported-- > 0;) {
        VECTOR_EACH (atom, node->agenda->assumed) {
            if (check->state.items[literal_variable(*atom)] != supported ||
                (supported && node->unifier->unknowns.count == 0)) {
                continue;
            }
            const Term form = normalise(node, node_slot(node, *atom)->term, NORMAL_FULL, NULL);
            if (supported) {
                map_at(node->job, &forms, form, 0)->number = 1;
            } else if (map_get(&forms, form, 0).number) {
                support(check, *atom);
            } else if (lacking == NO_LITERAL) {
                lacking = *atom;
            }
        }
    }
    map_release(node->job, &forms);
    return lacking;
}

static Literal find_unsupported(Check *check) {
    const Node *node = check->node;
    Literal lacking = NO_LITERAL;
    support(check, node->query);
    for (uint32_t number = 0; number < node->rules->kept.count; number++) {
        const Rule *rule = node->rules->kept.items[number];
        if (!rule_demands_head(node, rule)) {
            continue;
        }
        for (uint32_t i = 0; i < rule->task.guard_count; i++) {
            if (needs_support(check, rule->task.guards[i])) {
                check->missing.items[number]++;
                index_add(node, &check->index, rule->task.guards[i], number);
            }
        }
        if (check->missing.items[number] == 0) {
            fire(check, rule);
        }
    }
    do {
        spread(check);
        lacking = support_equals(check);
    } while (check->work.count);
    return lacking;
}

/* What would have to change for a rule to support its heads. NO_LITERAL if it only lacks the support of a
 * guard, which then joins the suspects. */
static Literal obstacle(Check *check, const Rule *rule) {
    const Sat *sat = check->node->sat;
    Literal lacking = NO_LITERAL;
    for (uint32_t i = 0; i < rule->task.guard_count; i++) {
        const Literal guard = rule->task.guards[i];
        if (!sat_is_true(sat, guard)) {
            return guard;
        }
        lacking = needs_support(check, guard) && check->state.items[literal_variable(guard)] != SUPPORTED
                      ? guard
                      : lacking;
    }
    for (uint32_t i = 0; i < rule->condition_count; i++) {
        if (sat_is_true(sat, rule->literals[i])) {
            return literal_not(rule->literals[i]);
        }
    }
    if (check->state.items[literal_variable(lacking)] == UNSUPPORTED) {
        check->state.items[literal_variable(lacking)] = SUSPECT;
        VECTOR_PUSH(check->node->job, check->work, lacking);
    }
    return NO_LITERAL;
}

/* Where every rule is known, the atom needs one of the obstacles removed: its loop formula. */
static void add_loop_formula(Check *check, Literal atom) {
    Node *node = check->node;
    VECTOR_LOCAL(node->job, LiteralVector, ways);
    RuleIndex heads = index_create(node);
    for (uint32_t number = 0; number < node->rules->kept.count; number++) {
        const Rule *rule = node->rules->kept.items[number];
        for (uint32_t i = rule->condition_count; i < rule->count; i++) {
            index_add(node, &heads, rule->literals[i], number);
        }
    }

    check->state.items[literal_variable(atom)] = SUSPECT;
    VECTOR_PUSH(node->job, check->work, atom);
    while (check->work.count) {
        for (const IndexLink *link = index_first(&heads, VECTOR_POP(check->work)); link;
             link = index_link(&heads, link->next)) {
            const Literal way = obstacle(check, node->rules->kept.items[link->rule]);
            if (way != NO_LITERAL) {
                VECTOR_PUSH(node->job, ways, way);
            }
        }
    }
    rule_require_one(node, atom, &ways);
    index_release(node, &heads);
}

bool search_demand_support(Run *run) {
    Node *node = run->node;
    if (!node->options.naf) {
        return false;
    }
    Check check = {node,
                   zeros(run->job, run->sat->variables.count),
                   zeros(run->job, node->rules->kept.count),
                   index_create(node),
                   {0}};
    node_trace(node, 2, "naf_switch", NO_TERM);
    const Literal lacking = find_unsupported(&check);
    if (lacking != NO_LITERAL && node->unifier->unknowns.count == 0 && lookahead_is_complete(node)) {
        add_loop_formula(&check, lacking);
    } else if (lacking != NO_LITERAL) {
        search_abandon(run);
    }
    VECTOR_RELEASE(run->job, check.state);
    VECTOR_RELEASE(run->job, check.missing);
    VECTOR_RELEASE(run->job, check.work);
    index_release(node, &check.index);
    return lacking != NO_LITERAL;
}
