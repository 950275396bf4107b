/* The literal of a goal, and the rules that tie it to its disjuncts.
 *
 * Besides "a goal needs a disjunct" and "a disjunct needs its parts" there are the converse clauses. They
 * demand nothing new, but they make a goal true once the node holds all that it needs, so that it is not
 * split. */
#include "rewrite/goal.h"

#include "deduce/fold.h"
#include "node/deepening.h"
#include "node/integer.h"
#include "node/lookahead.h"
#include "rewrite/aggregate.h"
#include "rewrite/implication.h"
#include "rewrite/late.h"
#include "rewrite/loops.h"
#include "rewrite/tuning.h"
#include "rewrite/unfold.h"

/* The disjuncts of a goal that are still to be listed. */
typedef struct {
    Task task;
    Goal *goal;
    Machine *machine;
    Support *support;
} More;

Literal goal_literal(Node *node, uint32_t number, Term atom) {
    const Predicate *predicate = program_predicate(node->program, number);
    if (predicate->abducible) {
        return atom_literal(node, number, atom);
    }
    const Aggregate *known =
        predicate->aggregate
            ? node_lookup(node, elements_call(&node->joiner, predicate, atom).term, KEY_AGGREGATE, number)
                  .pointer
            : NULL;
    if (known && known->defined == LITERAL_TRUE && known->result == last_argument(atom) &&
        term_is_unknown(known->result)) {
        return known->active;
    }
    MapValue *entry = node_entry(node, atom, KEY_GOAL, number);
    if (entry->pointer) {
        return ((const Goal *)entry->pointer)->task.guard;
    }
    Goal *goal = entry->pointer = job_allocate(node->job, sizeof *goal);
    const Literal literal = node_new_literal(node, MEANING_GOAL, atom, goal);
    goal->atom = atom;
    goal->predicate = number;
    goal->parent = node->unfolding->parent;
    task_arm(node, &goal->task, TASK_GOAL, &literal, 1, term_has_unknown(atom));
    lookahead_offer(node, &goal->task, predicate->unbounded && predicate->recursive);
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
        VECTOR_LOCAL(node->job, LiteralVector, clause);
        VECTOR_PUSH(node->job, clause, whole);
        for (uint32_t i = 0; i < count; i++) {
            VECTOR_PUSH(node->job, clause, literal_not(parts[i]));
        }
        sat_add(node->sat, clause.items, clause.count, CLAUSE_KEPT);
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
    for (uint32_t i = node->agenda->assumed.count; i-- > 0 && i + LOOK_BACK >= node->agenda->assumed.count;) {
        const Term other = node_slot(node, node->agenda->assumed.items[i])->term;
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
    node_slot(node, goal->task.guard)->reuses |= reuses;
}

static Literal disjunct_literal(Node *node, Goal *goal, const Disjunct *disjunct) {
    const Literal *parts = disjunct->count ? node->unfolding->parts.items + disjunct->first : NULL;
    if (disjunct->count <= 1 && !goal->recursion && !node->rules->keeps_all) {
        return disjunct->count ? parts[0] : LITERAL_TRUE;
    }
    const Literal body =
        node_new_literal(node, MEANING_BODY, conjunction_formula(node, parts, disjunct->count), NULL);
    add_conjunction(node, body, parts, disjunct->count, disjunct->origin);
    if (goal->recursion) {
        loops_add_support(node, goal, body, parts, disjunct->count, NULL);
    }
    return body;
}

static Literal more_literal(Node *node, Goal *goal, Machine *machine) {
    More *more = job_allocate(node->job, sizeof *more);
    const Literal literal = node_new_literal(node, MEANING_BODY, goal->atom, NULL);
    more->goal = goal;
    more->machine = machine;
    more->support = goal->recursion ? loops_add_support(node, goal, literal, NULL, 0, NULL) : NULL;
    task_arm(node, &more->task, TASK_MORE, &literal, 1, goal->task.open);
    lookahead_offer(node, &more->task, true);
    return literal;
}

/* Adds the rule that `whole`, a goal or the rest of one, needs one of the disjuncts. */
static void add_disjunction(Node *node, Goal *goal, Literal whole, Machine *paused) {
    node->unfolding->count++;
    node->joiner.current_goal = goal->atom;
    node_trace(node, 2, "unfolding", goal->predicate == node->program->query ? NO_TERM : goal->atom);

    node->unfolding->parent = goal;
    Machine *rest = unfold(node, goal, paused);
    node->unfolding->parent = NULL;
    const Unfolding *unfolding = node->unfolding;
    if (!rest && unfolding->disjuncts.count == 1 && !(goal->recursion && paused)) {
        if (goal->recursion) {
            loops_add_support(node, goal, LITERAL_TRUE, unfolding->parts.items, unfolding->parts.count, NULL);
        }
        add_conjunction(node, whole, unfolding->parts.items, unfolding->parts.count,
                        unfolding->disjuncts.items[0].origin);
        note_reuse(node, whole, unfolding->disjuncts.items, goal);
        return;
    }
    VECTOR_LOCAL(node->job, LiteralVector, heads);
    for (uint32_t i = 0; i < unfolding->disjuncts.count + (rest != NULL); i++) {
        const Literal head = i < unfolding->disjuncts.count
                                 ? disjunct_literal(node, goal, &unfolding->disjuncts.items[i])
                                 : more_literal(node, goal, rest);
        VECTOR_PUSH(node->job, heads, head);
        if (i < unfolding->disjuncts.count) {
            note_reuse(node, head, &unfolding->disjuncts.items[i], goal);
            node_slot(node, head)->recurs = goal->task.open && unfolding->disjuncts.items[i].recurs;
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
                                .heads = heads.items,
                                .head_count = heads.count});
}

/* Under the guards, the goal comes to `other`. */
static Outcome redirect(Node *node, Goal *goal, Literal other, const LiteralVector *guards) {
    if (goal->recursion) {
        const Literal body = node_new_literal(node, MEANING_BODY, NO_TERM, NULL);
        add_conjunction(node, body, &other, 1, NULL);
        loops_add_support(node, goal, body, &other, 1, guards);
        other = body;
    }
    rule_add_step(node, goal->task.guard, guards, other);
    return OUTCOME_ACTIVE;
}

static Outcome substitute(Node *node, Goal *goal, Term atom, const LiteralVector *guards) {
    if (!task_is_new_case(node, &goal->task, atom, guards)) {
        return OUTCOME_ACTIVE;
    }
    if (program_predicate(node->program, goal->predicate)->modes) {
        const MapValue place = node_lookup(node, goal->atom, KEY_PLACE, 0);
        *node_entry(node, atom, KEY_PLACE, 0) = place;
    }
    node->unfolding->parent = goal->parent;
    const Literal instance = goal_literal(node, goal->predicate, atom);
    node->unfolding->parent = NULL;
    return redirect(node, goal, instance, guards);
}

static bool repeats_ancestor(Node *node, const Goal *goal) {
    const Goal *ancestor = goal->parent;
    for (uint32_t i = 0; ancestor && i < LOOK_BACK; i++, ancestor = ancestor->parent) {
        if (ancestor->predicate == goal->predicate &&
            term_height(ancestor->atom) == term_height(goal->atom) &&
            term_blur(node->terms, ancestor->atom) == term_blur(node->terms, goal->atom)) {
            return true;
        }
    }
    return false;
}

/* A recursion that comes back with new unknowns would never meet the same goal again, and a list with
 * unknowns has no order. If one of them has few values, adds a split on its least one, after which the goal
 * has its turn again. */
static bool split_on_value(Node *node, const Goal *goal) {
    const Predicate *predicate = program_predicate(node->program, goal->predicate);
    const bool list = predicate->aggregate == AGGREGATE_BAG;
    if (!node->arith || !(list || repeats_ancestor(node, goal))) {
        return false;
    }
    Literal equation = NO_LITERAL;
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, list ? elements_call(&node->joiner, predicate, goal->atom).term : goal->atom,
                &leaves);
    for (uint32_t i = 0; i < leaves.count && equation == NO_LITERAL; i++) {
        equation = integer_least_value(node, leaves.items[i], SHORT_RANGE);
    }
    if (equation == NO_LITERAL || !sat_is_open(node->sat, equation)) {
        return false;
    }
    rule_add(node, &(RuleDraft){.kind = RULE_SPLIT,
                                .tier = TIER_PLAIN,
                                .owner = NO_LITERAL,
                                .guards = &goal->task.guard,
                                .guard_count = 1,
                                .conditions = &equation,
                                .condition_count = 1});
    return true;
}

/* One that needs no assumption is best left to deduction, so it waits for its globals as long as it can. */
static Outcome run_aggregate(Node *node, const Goal *goal) {
    const Predicate *predicate = program_predicate(node->program, goal->predicate);
    if (is_deducible(predicate) && goal->task.queue != QUEUE_DEFERRED &&
        term_has_unknown(elements_call(&node->joiner, predicate, goal->atom).term)) {
        return OUTCOME_DEFERRED;
    }
    machine_reset(node->refuter->machine);
    const Aggregate *aggregate =
        aggregate_of(node, node->refuter->machine, goal->predicate, goal->atom, false);
    const Literal parts[] = {aggregate->active, aggregate->defined,
                             equality_literal(node, last_argument(goal->atom), aggregate->result, false)};
    add_conjunction(node, goal->task.guard, parts, 3, origin_of(node, node->refuter->machine, NULL, NULL));
    return OUTCOME_RETIRED;
}

Outcome goal_run(Node *node, Task *task, LiteralVector *guards) {
    Goal *goal = (Goal *)task;
    if (task->open) {
        const uint32_t external = joiner_external(&node->joiner, goal->predicate);
        const Term atom = call_if_ready(node, goal->predicate, goal->atom, guards);
        if (!atom) {
            return OUTCOME_WAITING;
        }
        const bool renamed = atom != goal->atom &&
                             program_predicate(node->program, goal->predicate)->shares_calls &&
                             term_canonical(node->terms, atom) == term_canonical(node->terms, goal->atom);
        if (atom != goal->atom && !renamed) {
            return substitute(node, goal, atom, guards);
        }
        const Predicate *predicate = program_predicate(node->program, goal->predicate);
        const Outcome late = late_outcome(node, task, goal->predicate, atom);
        if (late != OUTCOME_ACTIVE) {
            return late;
        }
        if (predicate->all_different || predicate->cumulative) {
            const Term constraint = integer_global(node, atom, guards);
            if (constraint) {
                return task_is_new_case(node, task, atom, guards)
                           ? redirect(node, goal, arith_literal(node_arith(node), constraint, false), guards)
                           : OUTCOME_ACTIVE;
            }
            if (task->queue < (predicate->cumulative ? QUEUE_DEFERRED : QUEUE_LATER)) {
                return task->queue < QUEUE_LATER ? OUTCOME_LATER : OUTCOME_DEFERRED;
            }
        }
        if (task->queue == QUEUE_DEFERRED ? split_on_value(node, goal)
                                          : external == NO_EXTERNAL && unfolding_should_wait(node, goal)) {
            return OUTCOME_DEFERRED;
        }
        /* A recursion that guesses may go on for ever, and must not keep the other branches from their turn.
         */
        node->deepening->depth += task->queue == QUEUE_DEFERRED && goal->recursion;
    }
    if (program_predicate(node->program, goal->predicate)->aggregate) {
        return run_aggregate(node, goal);
    }
    add_disjunction(node, goal, task->guard, NULL);
    return OUTCOME_RETIRED;
}

Outcome goal_run_more(Node *node, Task *task, LiteralVector *guards) {
    (void)guards;
    const More *more = (More *)task;
    add_disjunction(node, more->goal, task->guard, more->machine);
    if (more->support) {
        more->support->spent = true;
        loops_lose(node, more->support);
    }
    return OUTCOME_RETIRED;
}
