/* The literal of a goal, and the rules that tie it to its disjuncts.
 *
 * Besides "a goal needs a disjunct" and "a disjunct needs its parts" there are the converse clauses. They
 * demand nothing new, but they make a goal true once the node holds all that it needs, so that it is not
 * split. */
#include "node/goal.h"

#include "node/channel.h"
#include "node/equality.h"
#include "node/implication.h"
#include "node/integer.h"

enum {
    COMPARED_ANCESTORS = 32,
    COMPARED_ATOMS = 32,
    FEW_VALUES = 1000
};

/* The disjuncts of a goal that are still to be listed. */
typedef struct {
    Trigger trigger;
    Goal *goal;
    Machine *machine;
    Support *support;
} More;

Literal goal_literal(Node *node, uint32_t number, Term atom) {
    const Predicate *predicate = program_predicate(node->program, number);
    if (predicate->abducible) {
        return atom_literal(node, number, atom);
    }
    MapValue *entry = node_entry(node, atom, KEY_GOAL, number);
    if (entry->pointer) {
        return ((const Goal *)entry->pointer)->trigger.guard;
    }
    Goal *goal = entry->pointer = job_allocate(node->job, sizeof *goal);
    const Literal literal = node_new_literal(node, MEANING_GOAL, atom, goal);
    goal->atom = atom;
    goal->predicate = number;
    goal->parent = node->unfolded;
    trigger_arm(node, &goal->trigger, TRIGGER_GOAL, &literal, 1, term_has_unknown(atom));
    trigger_offer(node, &goal->trigger, predicate->unbounded && predicate->recursive);
    if (predicate->recursive) {
        loops_add_goal(node, goal);
    }
    exclude_opposites(node, number, atom);
    return literal;
}

/* `whole` holds exactly if all parts do. */
static void add_conjunction(Node *node, Literal whole, const Literal *parts, uint32_t count,
                            const Origin *origin) {
    rule_add(node, &(RuleDraft){.kind = RULE_CONJUNCTION,
                                .owner = whole,
                                .guards = &whole,
                                .guard_count = 1,
                                .heads = parts,
                                .head_count = count,
                                .origin = origin});
    if (!sat_is_settled(node->sat, whole)) {
        node->clause.count = 0;
        VECTOR_PUSH(node->job, node->clause, whole);
        for (uint32_t i = 0; i < count; i++) {
            VECTOR_PUSH(node->job, node->clause, literal_not(parts[i]));
        }
        sat_add(node->sat, node->clause.items, node->clause.count, CLAUSE_KEPT);
    }
}

static Term conjunction_formula(Node *node, const Literal *parts, uint32_t count) {
    Term formula = NO_TERM;
    while (node->options.debug && count > 0) {
        const Term part = node_formula(node, parts[--count]);
        formula = formula && part ? term_binary(node->terms, KEYWORD_AND, part, formula) : formula | part;
    }
    return formula;
}

static bool may_be_assumed(Node *node, Term atom) {
    const Term core = atom_core(atom);
    for (uint32_t i = node->assumed.count; i-- > 0 && i + COMPARED_ATOMS >= node->assumed.count;) {
        const Term other = node_slot(node, node->assumed.items[i])->term;
        bool same = term_is_ground(other) && term_name(core) == term_name(atom_core(other)) &&
                    term_arity(core) == term_arity(atom_core(other));
        for (uint32_t k = 0; same && k < term_arity(core); k++) {
            same = term_has_unknown(term_argument(core, k)) ||
                   term_argument(core, k) == term_argument(atom_core(other), k);
        }
        if (same) {
            return true;
        }
    }
    return false;
}

/* Notes a disjunct that factoring may make true for nothing. The converse clauses cannot see that, so the
 * search tries it first, and its answer then blocks the needless ones. */
static void note_reuse(Node *node, Literal literal, const Disjunct *disjunct, const Goal *goal) {
    bool reuses = false;
    for (uint32_t i = 0; i < disjunct->count; i++) {
        const Literal part = node->unfolding->parts.items[disjunct->first + i];
        const Slot *slot = node_slot(node, part);
        if ((slot->meaning == MEANING_ATOM || slot->meaning == MEANING_GOAL) &&
            !sat_is_true(node->sat, part)) {
            if (slot->meaning == MEANING_GOAL || !term_has_unknown(slot->term) ||
                !may_be_assumed(node, slot->term)) {
                return;
            }
            reuses = true;
        }
    }
    node_slot(node, literal)->reuses |= reuses;
    node_slot(node, goal->trigger.guard)->reuses |= reuses;
}

static Literal disjunct_literal(Node *node, Goal *goal, const Disjunct *disjunct) {
    const Literal *parts = disjunct->count ? node->unfolding->parts.items + disjunct->first : NULL;
    if (disjunct->count <= 1 && !goal->recursion && !node->keeps_rules) {
        return disjunct->count ? parts[0] : LITERAL_TRUE;
    }
    const Literal body =
        node_new_literal(node, MEANING_BODY, conjunction_formula(node, parts, disjunct->count), NULL);
    add_conjunction(node, body, parts, disjunct->count, disjunct->origin);
    if (goal->recursion) {
        loops_add_support(node, goal, body, parts, disjunct->count, false);
    }
    return body;
}

static Literal more_literal(Node *node, Goal *goal, Machine *machine) {
    More *more = job_allocate(node->job, sizeof *more);
    const Literal literal = node_new_literal(node, MEANING_BODY, goal->atom, NULL);
    more->goal = goal;
    more->machine = machine;
    more->support = goal->recursion ? loops_add_support(node, goal, literal, NULL, 0, false) : NULL;
    trigger_arm(node, &more->trigger, TRIGGER_MORE, &literal, 1, goal->trigger.open);
    trigger_offer(node, &more->trigger, true);
    return literal;
}

/* Adds the rule that `whole`, a goal or the rest of one, needs one of the disjuncts. */
static void add_disjunction(Node *node, Goal *goal, Literal whole, Machine *paused) {
    node->unfoldings++;
    node->joiner.current_goal = goal->atom;
    node_trace(node, 2, "unfolding", goal->predicate == node->program->query ? NO_TERM : goal->atom);

    node->unfolded = goal;
    Machine *rest = unfold(node, goal, paused);
    node->unfolded = NULL;
    const Unfolding *unfolding = node->unfolding;
    if (!rest && unfolding->disjuncts.count == 1 && !(goal->recursion && paused)) {
        if (goal->recursion) {
            loops_add_support(node, goal, LITERAL_TRUE, unfolding->parts.items, unfolding->parts.count,
                              false);
        }
        add_conjunction(node, whole, unfolding->parts.items, unfolding->parts.count,
                        unfolding->disjuncts.items[0].origin);
        note_reuse(node, whole, unfolding->disjuncts.items, goal);
        return;
    }
    node->heads.count = 0;
    for (uint32_t i = 0; i < unfolding->disjuncts.count + (rest != NULL); i++) {
        const Literal head = i < unfolding->disjuncts.count
                                 ? disjunct_literal(node, goal, &unfolding->disjuncts.items[i])
                                 : more_literal(node, goal, rest);
        VECTOR_PUSH(node->job, node->heads, head);
        if (i < unfolding->disjuncts.count) {
            note_reuse(node, head, &unfolding->disjuncts.items[i], goal);
            node_slot(node, head)->recurs = goal->trigger.open && unfolding->disjuncts.items[i].recurs;
        }
        if (!sat_is_settled(node->sat, whole)) {
            SAT_ADD(node->sat, literal_not(head), whole);
        }
    }
    const bool generative =
        unfolding->recursive_parts && program_predicate(node->program, goal->predicate)->unbounded;
    rule_add(node, &(RuleDraft){.tier = generative ? TIER_GENERATIVE : TIER_PLAIN,
                                .owner = whole,
                                .guards = &whole,
                                .guard_count = 1,
                                .heads = node->heads.items,
                                .head_count = node->heads.count});
}

/* Under node->guards, the goal comes to `other`. */
static Outcome redirect(Node *node, Goal *goal, Literal other) {
    if (goal->recursion) {
        const Literal body = node_new_literal(node, MEANING_BODY, NO_TERM, NULL);
        add_conjunction(node, body, &other, 1, NULL);
        loops_add_support(node, goal, body, &other, 1, true);
        other = body;
    }
    rule_add_step(node, goal->trigger.guard, other);
    return OUTCOME_ACTIVE;
}

static Outcome substitute(Node *node, Goal *goal, Term atom) {
    if (!node_is_new_case(node, &goal->trigger, atom)) {
        return OUTCOME_ACTIVE;
    }
    node->unfolded = goal->parent;
    const Literal instance = goal_literal(node, goal->predicate, atom);
    node->unfolded = NULL;
    return redirect(node, goal, instance);
}

static bool repeats_ancestor(Node *node, const Goal *goal) {
    const Goal *ancestor = goal->parent;
    for (uint32_t i = 0; ancestor && i < COMPARED_ANCESTORS; i++, ancestor = ancestor->parent) {
        if (ancestor->predicate == goal->predicate &&
            term_height(ancestor->atom) == term_height(goal->atom) &&
            term_blur(node->terms, ancestor->atom) == term_blur(node->terms, goal->atom)) {
            return true;
        }
    }
    return false;
}

/* A recursion that comes back with new unknowns would never meet the same goal again. If one of them has few
 * values, adds a split on its least one, after which the goal has its turn again. */
static bool split_on_value(Node *node, const Goal *goal) {
    if (!node->arith || !repeats_ancestor(node, goal)) {
        return false;
    }
    Literal equation = NO_LITERAL;
    node->leaves.count = 0;
    term_leaves(node->terms, goal->atom, &node->leaves);
    for (uint32_t i = 0; i < node->leaves.count && equation == NO_LITERAL; i++) {
        equation = integer_least_value(node, node->leaves.items[i], FEW_VALUES);
    }
    if (equation == NO_LITERAL || !sat_is_open(node->sat, equation)) {
        return false;
    }
    rule_add(node, &(RuleDraft){.kind = RULE_SPLIT,
                                .tier = TIER_PLAIN,
                                .owner = NO_LITERAL,
                                .guards = &goal->trigger.guard,
                                .guard_count = 1,
                                .conditions = &equation,
                                .condition_count = 1});
    return true;
}

Outcome goal_run(Node *node, Trigger *trigger) {
    Goal *goal = (Goal *)trigger;
    if (trigger->open) {
        const uint32_t external = joiner_external(&node->joiner, goal->predicate);
        const Term atom =
            normalise(node, goal->atom, external == NO_EXTERNAL ? NORMAL_QUICK : NORMAL_FULL, &node->guards);
        if (atom != goal->atom) {
            return substitute(node, goal, atom);
        }
        if (external != NO_EXTERNAL && !external_has_inputs(node, external, atom)) {
            return OUTCOME_WAITING;
        }
        if (program_predicate(node->program, goal->predicate)->all_different) {
            if (integers_all_different(node, atom)) {
                return node_is_new_case(node, trigger, atom)
                           ? redirect(node, goal, arith_literal(node_arith(node), atom, false))
                           : OUTCOME_ACTIVE;
            }
            if (trigger->queue < QUEUE_LATER) {
                return OUTCOME_LATER;
            }
        }
        if (trigger->queue == QUEUE_DEFERRED ? split_on_value(node, goal)
                                             : external == NO_EXTERNAL && unfolding_should_wait(node, goal)) {
            return OUTCOME_DEFERRED;
        }
        /* A recursion that guesses may go on for ever, and must not keep the other branches from their turn.
         */
        node->depth += trigger->queue == QUEUE_DEFERRED && goal->recursion;
    }
    add_disjunction(node, goal, trigger->guard, NULL);
    return OUTCOME_RETIRED;
}

Outcome goal_run_more(Node *node, Trigger *trigger) {
    const More *more = (More *)trigger;
    add_disjunction(node, more->goal, trigger->guard, more->machine);
    if (more->support) {
        more->support->spent = true;
        loops_lose(node, more->support);
    }
    return OUTCOME_RETIRED;
}
