/* The proof of an answer, read off the rules that establish it. node/outcome.h has its form. */
#include "answer/answer.h"
#include "answer/foundation.h"
#include "rewrite/goal.h"

/* A literal to show, or else a rule of an implication. */
typedef struct {
    Literal literal;
    uint32_t rule;
    int64_t parent;
} Visit;

typedef struct {
    Extractor *extractor;
    Node *node;
    Foundation foundation;
    RuleIndex anchored; /* the rules of implications, by the literal that they are shown under */
    IndexVector seen;   /* by variable: one more than the number of its step */
    Map assumed;        /* likewise, by the atom as it is shown */
    VECTOR(Visit) visits;
} Proof;

static int64_t add_step(Proof *proof, int64_t parent, const char *name, Term subject, const Origin *origin) {
    Extractor *extractor = proof->extractor;
    TermStore *terms = proof->node->terms;
    const Term nil = term_of_keyword(terms, KEYWORD_NIL);
    const int64_t number = extractor->answer.proof.count;
    const Term parts[] = {
        term_small(number),
        term_small(parent),
        subject ? term_compound(terms, term_named(terms, name), 1,
                                (const Term[]){answer_term(extractor, subject)})
                : term_named(terms, name),
        term_small(origin && origin->statement != NO_STATEMENT ? (int64_t)origin->statement : -1),
        origin ? answer_term(extractor, origin->values) : nil,
        origin ? answer_term(extractor, origin->facts) : nil};
    const Term step = term_compound(terms, term_named(terms, "step"), sizeof parts / sizeof *parts, parts);
    VECTOR_PUSH(extractor->job, extractor->answer.proof, step);
    return number;
}

static bool is_helper(Term atom) {
    return term_text(term_name(atom))[0] == '$';
}

static void push_literal(Proof *proof, Literal literal, int64_t parent) {
    if (!literal_is_negated(literal) && node_slot(proof->node, literal)->meaning >= MEANING_ATOM) {
        VECTOR_PUSH(proof->extractor->job, proof->visits, (Visit){literal, 0, parent});
    }
}

/* Links come latest first, and the visits are a stack. */
static void push_anchored(Proof *proof, Literal anchor, int64_t parent) {
    for (const IndexLink *link = index_first(&proof->anchored, anchor); link;
         link = index_link(&proof->anchored, link->next)) {
        VECTOR_PUSH(proof->extractor->job, proof->visits, (Visit){NO_LITERAL, link->rule, parent});
    }
}

static void show_rule(Proof *proof, uint32_t number, int64_t parent) {
    const Rule *rule = proof->node->rules->kept.items[number];
    const Literal head = proof->foundation.chosen.items[number];
    const uint8_t meaning = node_slot(proof->node, head)->meaning;
    const Term call = rule->owner == NO_LITERAL ? NO_TERM : node_slot(proof->node, rule->owner)->term;
    if (meaning != MEANING_PRODUCER && meaning != MEANING_DERIVED && rule->origin &&
        rule->origin->statement != NO_STATEMENT && !(call && is_helper(call))) {
        parent = add_step(proof, parent, call ? "clause" : "constraint", call, rule->origin);
    }
    push_literal(proof, head, parent);
}

/* Follows a goal through its substitutions and disjunctions to the conjunction that proves it. Gives NULL if
 * it comes to something that is no goal, which *literal then is. */
static const Rule *proving_rule(Proof *proof, Literal *literal) {
    while (index_first(&proof->foundation.owned, *literal) && *literal != LITERAL_TRUE) {
        const uint32_t number = proof->foundation.by.items[literal_variable(*literal)];
        const Rule *rule = proof->node->rules->kept.items[number];
        if (rule->kind == RULE_CONJUNCTION && rule->origin) {
            return rule;
        }
        *literal =
            rule->kind == RULE_CONJUNCTION ? rule->literals[0] : proof->foundation.chosen.items[number];
    }
    return NULL;
}

static void show_goal(Proof *proof, Literal literal, int64_t parent) {
    const Term atom = node_slot(proof->node, literal)->term;
    const bool is_query = literal == proof->node->query;
    const Goal *goal = node_slot(proof->node, literal)->record;
    const Rule *rule = proving_rule(proof, &literal);
    const Origin *origin = rule ? rule->origin : NULL;
    const bool forwards = origin && origin->statement == NO_STATEMENT &&
                          term_kind(origin->facts) == TERM_NIL && rule->count > 0;
    if (is_query || !(is_helper(atom) || forwards || is_stand_in(proof->node, goal->predicate))) {
        parent = add_step(proof, parent, is_query ? "query" : "goal", is_query ? NO_TERM : atom, origin);
    }
    if (is_query) {
        push_anchored(proof, LITERAL_TRUE, parent);
    }
    for (uint32_t i = rule ? rule->count : 0; i-- > 0;) {
        push_literal(proof, rule->literals[i], parent);
    }
}

static int64_t show_assumption(Proof *proof, Term atom, int64_t parent) {
    MapValue *entry = map_at(proof->extractor->job, &proof->assumed, answer_term(proof->extractor, atom), 0);
    if (!entry->number) {
        entry->number = (uint64_t)add_step(proof, parent, "assumed", atom, NULL) + 1;
    } else if ((int64_t)entry->number - 1 != parent) {
        add_step(proof, parent, "again", term_small((int64_t)entry->number - 1), NULL);
    }
    return (int64_t)entry->number - 1;
}

static void show_literal(Proof *proof, Literal literal, int64_t parent) {
    const Slot slot = *node_slot(proof->node, literal);
    const TermVector *steps = &proof->extractor->answer.proof;
    const uint32_t seen = proof->seen.items[literal_variable(literal)];
    const uint32_t first = steps->count;
    if (slot.meaning == MEANING_ATOM) {
        parent = show_assumption(proof, slot.term, parent);
    } else if (seen && seen != UINT32_MAX) {
        add_step(proof, parent, "again", term_small(seen - 1), NULL);
    } else if (!seen && slot.meaning == MEANING_GOAL) {
        show_goal(proof, literal, parent);
    } else if (!seen && slot.meaning == MEANING_REFUTATION && slot.record && !is_helper(slot.term) &&
               !is_stand_in(proof->node, ((const Conjunct *)slot.record)->predicate)) {
        parent = add_step(proof, parent, "not", slot.term, NULL);
    }
    if (!seen) {
        proof->seen.items[literal_variable(literal)] = steps->count > first ? first + 1 : UINT32_MAX;
        push_anchored(proof, literal, parent);
    }
}

/* The last assumption that the rule matched, or else its owner. An integrity constraint may have neither. */
static Literal anchor_of(Proof *proof, const Rule *rule) {
    const Sat *sat = proof->extractor->node->sat;
    Literal anchor = rule->owner == NO_LITERAL ? LITERAL_TRUE : rule->owner;
    for (uint32_t i = 0; i < rule->task.guard_count && rule->owner == NO_LITERAL; i++) {
        const Literal guard = rule->task.guards[i];
        if (node_slot(proof->node, guard)->meaning == MEANING_ATOM &&
            sat_state(sat, guard)->position > sat_state(sat, anchor)->position) {
            anchor = guard;
        }
    }
    return anchor;
}

void proof_build(Extractor *extractor) {
    Node *node = extractor->node;
    Proof proof = {extractor,
                   node,
                   foundation_compute(node),
                   index_create(node),
                   zeros(extractor->job, extractor->node->sat->variables.count),
                   {0},
                   {0}};
    for (uint32_t number = 0; number < node->rules->kept.count; number++) {
        const Rule *rule = node->rules->kept.items[number];
        const uint8_t owner =
            rule->owner == NO_LITERAL ? MEANING_NONE : node_slot(node, rule->owner)->meaning;
        if (owner != MEANING_GOAL && owner != MEANING_BODY && rule_demands_head(node, rule)) {
            index_add(node, &proof.anchored, anchor_of(&proof, rule), number);
        }
    }
    push_literal(&proof, node->query, -1);
    while (proof.visits.count) {
        const Visit visit = VECTOR_POP(proof.visits);
        job_step(extractor->job, 1);
        if (visit.literal == NO_LITERAL) {
            show_rule(&proof, visit.rule, visit.parent);
        } else {
            show_literal(&proof, visit.literal, visit.parent);
        }
    }
    VECTOR_EACH (atom, extractor->answer.abducibles) { /* those that only a nogood called for */
        if (!map_get(&proof.assumed, *atom, 0).number) {
            show_assumption(&proof, *atom, 0);
        }
    }
    foundation_release(&proof.foundation);
    index_release(node, &proof.anchored);
    VECTOR_RELEASE(extractor->job, proof.seen);
    VECTOR_RELEASE(extractor->job, proof.visits);
    map_release(extractor->job, &proof.assumed);
}
