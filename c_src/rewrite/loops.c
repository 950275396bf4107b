#include "rewrite/loops.h"

#include "base/components.h"
#include "node/rule.h"

typedef VECTOR(Support *) SupportVector;

typedef struct Recursion {
    SupportVector supports;
    SupportVector users;
    const Support *source;
    uint32_t number;
    uint32_t cycle; /* 0 if it is on none */
    bool listed;    /* among the unsourced */
    bool marked;
} Recursion;

typedef VECTOR(Goal *) GoalVector;

typedef struct Loops {
    Node *node;
    GoalVector goals;
    GoalVector cyclic;
    GoalVector unsourced;
    GoalVector work;
    uint32_t supports;
    uint32_t analysed; /* how many supports there were */
    uint32_t cycles;
    uint32_t scanned; /* of the trail */
    bool changed;
} Loops;

/* The source of a goal whose disjuncts are not known yet. */
static const Support NOT_UNFOLDED;

static bool propagate(void *self);
static void backtrack(void *self, uint32_t level);

void loops_add_goal(Node *node, Goal *goal) {
    if (!node->loops) {
        node->loops = job_allocate(node->job, sizeof(Loops));
        node->loops->node = node;
        node->sat->theories[OWNER_LOOPS] =
            (Theory){.self = node->loops, .propagate = propagate, .backtrack = backtrack};
    }
    goal->recursion = job_allocate(node->job, sizeof(Recursion));
    goal->recursion->number = node->loops->goals.count;
    VECTOR_PUSH(node->job, node->loops->goals, goal);
}

static Goal *recursive_goal(Node *node, Literal literal) {
    const Slot *slot = node_slot(node, literal);
    return slot->meaning == MEANING_GOAL && ((Goal *)slot->record)->recursion ? slot->record : NULL;
}

Support *loops_add_support(Node *node, Goal *goal, Literal literal, const Literal *parts, uint32_t count,
                           const LiteralVector *guards) {
    uint32_t recursive = 0;
    for (uint32_t i = 0; i < count; i++) {
        recursive += recursive_goal(node, parts[i]) != NULL;
    }
    Support *support = job_allocate(node->job, sizeof *support + recursive * sizeof(Goal *));
    *support = (Support){.goal = goal, .literal = literal};
    if (guards) {
        support->guards = job_duplicate(node->job, guards->items, guards->count * sizeof(Literal));
        support->guard_count = guards->count;
    }
    for (uint32_t i = 0; i < count; i++) {
        Goal *subgoal = recursive_goal(node, parts[i]);
        if (subgoal) {
            support->subgoals[support->count++] = subgoal;
            VECTOR_PUSH(node->job, subgoal->recursion->users, support);
        }
    }
    VECTOR_PUSH(node->job, goal->recursion->supports, support);
    node_slot(node, literal)->record = literal == LITERAL_TRUE ? NULL : support;
    node->loops->supports++;
    return support;
}

static void subgoals_of(void *context, uint32_t number, IndexVector *numbers) {
    const Loops *loops = context;
    VECTOR_EACH (support, loops->goals.items[number]->recursion->supports) {
        for (uint32_t i = 0; i < (*support)->count; i++) {
            VECTOR_PUSH(loops->node->job, *numbers, (*support)->subgoals[i]->recursion->number);
        }
    }
}

static void unsource(Loops *loops, Goal *goal) {
    goal->recursion->source = NULL;
    loops->changed = true;
    if (!goal->recursion->listed) {
        goal->recursion->listed = true;
        VECTOR_PUSH(loops->node->job, loops->unsourced, goal);
    }
}

static void note_component(void *context, const uint32_t *numbers, uint32_t count) {
    Loops *loops = context;
    const Goal *first = loops->goals.items[numbers[0]];
    bool cyclic = count > 1;
    VECTOR_EACH (user, first->recursion->users) {
        cyclic = cyclic || (*user)->goal == first;
    }
    loops->cycles += cyclic;
    for (uint32_t i = 0; cyclic && i < count; i++) {
        Goal *goal = loops->goals.items[numbers[i]];
        goal->recursion->cycle = loops->cycles;
        VECTOR_PUSH(loops->node->job, loops->cyclic, goal);
        unsource(loops, goal);
    }
}

static void find_cycles(Loops *loops) {
    loops->analysed = loops->supports;
    loops->cyclic.count = loops->cycles = 0;
    find_components(loops->node->job, &(Graph){loops->goals.count, loops, subgoals_of, note_component});
}

static bool on_cycle_of(const Goal *goal, const Goal *other) {
    return goal->recursion->cycle == other->recursion->cycle;
}

bool loops_is_source(const Support *support) {
    return support->goal->recursion->source == support;
}

void loops_lose(Node *node, const Support *support) {
    Loops *loops = node->loops;
    if (!loops_is_source(support)) {
        return;
    }
    unsource(loops, support->goal);
    VECTOR_PUSH(node->job, loops->work, support->goal);
    while (loops->work.count) {
        const Goal *goal = VECTOR_POP(loops->work);
        job_step(node->job, 1);
        VECTOR_EACH (user, goal->recursion->users) {
            if ((*user)->goal->recursion->source == *user && on_cycle_of(goal, (*user)->goal)) {
                unsource(loops, (*user)->goal);
                VECTOR_PUSH(node->job, loops->work, (*user)->goal);
            }
        }
    }
}

static void backtrack(void *self, uint32_t level) {
    (void)level;
    Loops *loops = self;
    const uint32_t length = loops->node->sat->trail.count;
    loops->scanned = loops->scanned < length ? loops->scanned : length;
    loops->changed = true;
}

/* Whether a support speaks for its goal: a disjunct once the goal is unfolded, a substitution until then. */
static bool counts(const Support *support) {
    return !support->spent && (support->guards == NULL) == support->goal->task.retired;
}

static bool can_be_source(const Node *node, const Support *support) {
    bool can = counts(support) && !sat_is_false(node->sat, support->literal);
    for (uint32_t i = 0; can && i < support->count; i++) {
        can = !on_cycle_of(support->goal, support->subgoals[i]) || support->subgoals[i]->recursion->source;
    }
    return can;
}

static void find_source(Loops *loops, Goal *goal) {
    Node *node = loops->node;
    goal->recursion->source = goal->task.retired ? NULL : &NOT_UNFOLDED;
    for (uint32_t i = 0; i < goal->recursion->supports.count && !goal->recursion->source; i++) {
        goal->recursion->source = can_be_source(node, goal->recursion->supports.items[i])
                                      ? goal->recursion->supports.items[i]
                                      : NULL;
    }
    if (goal->recursion->source) {
        VECTOR_PUSH(node->job, loops->work, goal);
    }
    while (loops->work.count) {
        const Goal *founded = VECTOR_POP(loops->work);
        job_step(node->job, 1);
        VECTOR_EACH (user, founded->recursion->users) {
            Recursion *above = (*user)->goal->recursion;
            if (above->cycle && !above->source && can_be_source(node, *user)) {
                above->source = *user;
                VECTOR_PUSH(node->job, loops->work, (*user)->goal);
            }
        }
    }
}

static Goal *subgoal_where(const Support *support, bool (*wanted)(const Node *, const Goal *),
                           const Node *node) {
    for (uint32_t i = 0; i < support->count; i++) {
        if (on_cycle_of(support->goal, support->subgoals[i]) && wanted(node, support->subgoals[i])) {
            return support->subgoals[i];
        }
    }
    return NULL;
}

static bool is_marked(const Node *node, const Goal *goal) {
    (void)node;
    return goal->recursion->marked;
}

static bool is_unsourced(const Node *node, const Goal *goal) {
    (void)node;
    return !goal->recursion->source;
}

static bool holds_under(const Node *node, const Support *support) {
    for (uint32_t i = 0; i < support->guard_count; i++) {
        if (!sat_is_true(node->sat, support->guards[i])) {
            return false;
        }
    }
    return true;
}

/* Grows in loops->work a set of unsourced goals around one, so that each of their disjuncts either needs one
 * of them or is ruled out: false, or if `at_end` just not true. Lists the latter in `bodies`, and in
 * `guards` the substitutions that the set rests on. */
static void close_unfounded(Loops *loops, Goal *first, bool at_end, LiteralVector *bodies,
                            LiteralVector *guards) {
    Node *node = loops->node;

    first->recursion->marked = true;
    VECTOR_PUSH(node->job, loops->work, first);
    for (uint32_t next = 0; next < loops->work.count; next++) {
        VECTOR_EACH (support, loops->work.items[next]->recursion->supports) {
            const bool live = at_end ? sat_is_true(node->sat, (*support)->literal)
                                     : !sat_is_false(node->sat, (*support)->literal);
            job_step(node->job, 1);
            if (live && counts(*support) && holds_under(node, *support) &&
                !subgoal_where(*support, is_marked, node)) {
                Goal *subgoal = subgoal_where(*support, is_unsourced, node);
                subgoal->recursion->marked = true;
                VECTOR_PUSH(node->job, loops->work, subgoal);
            }
        }
    }
    VECTOR_EACH (goal, loops->work) {
        VECTOR_EACH (support, (*goal)->recursion->supports) {
            if (!counts(*support) || !holds_under(node, *support)) {
                continue;
            }
            for (uint32_t i = 1; i < (*support)->guard_count; i++) { /* the first is the goal */
                VECTOR_PUSH(node->job, *guards, (*support)->guards[i]);
            }
            if (!subgoal_where(*support, is_marked, node)) {
                VECTOR_PUSH(node->job, *bodies, (*support)->literal);
            }
        }
    }
    VECTOR_EACH (goal, loops->work) {
        (*goal)->recursion->marked = false;
    }
}

static bool falsify(Loops *loops, Goal *goal) {
    Node *node = loops->node;
    bool consistent = true;
    VECTOR_LOCAL(node->job, LiteralVector, bodies);
    VECTOR_LOCAL(node->job, LiteralVector, guards);
    close_unfounded(loops, goal, false, &bodies, &guards);
    VECTOR_EACH (head, bodies) {
        *head = literal_not(*head);
    }
    while (loops->work.count) {
        const Literal literal = VECTOR_POP(loops->work)->task.guard;
        consistent = consistent && sat_imply(node->sat, literal_not(literal), bodies.items, bodies.count);
    }
    return consistent;
}

static bool propagate(void *self) {
    Loops *loops = self;
    Node *node = loops->node;
    while (loops->scanned < node->sat->trail.count) {
        const Literal literal = node->sat->trail.items[loops->scanned++];
        const Slot *slot = literal_is_negated(literal) ? node_slot(node, literal) : NULL;
        if (slot && slot->meaning == MEANING_BODY && slot->record) {
            loops_lose(node, slot->record);
        }
    }
    if (loops->supports > loops->analysed + loops->analysed / 2) {
        find_cycles(loops);
    }
    if (!loops->changed) {
        return true;
    }
    VECTOR_EACH (goal, loops->unsourced) {
        if (!(*goal)->recursion->source && !sat_is_false(node->sat, (*goal)->task.guard)) {
            find_source(loops, *goal);
        }
    }
    uint32_t kept = 0;
    Goal *unfounded = NULL;
    job_step(node->job, loops->unsourced.count / 8);
    VECTOR_EACH (goal, loops->unsourced) {
        const Literal literal = (*goal)->task.guard;
        (*goal)->recursion->listed =
            !(*goal)->recursion->source && !sat_is_settled(node->sat, literal_not(literal));
        if ((*goal)->recursion->listed) {
            loops->unsourced.items[kept++] = *goal;
            unfounded = unfounded || sat_is_false(node->sat, literal) ? unfounded : *goal;
        }
    }
    loops->unsourced.count = kept;
    loops->changed = unfounded != NULL;
    return !unfounded || falsify(loops, unfounded);
}

/* At the end of a branch only what is true can be a source. */
static void find_true_sources(Loops *loops) {
    Node *node = loops->node;
    VECTOR_EACH (goal, loops->cyclic) {
        unsource(loops, *goal);
    }
    VECTOR_EACH (goal, loops->cyclic) {
        VECTOR_PUSH(node->job, loops->work, *goal);
    }
    while (loops->work.count) {
        Goal *goal = VECTOR_POP(loops->work);
        Recursion *recursion = goal->recursion;
        job_step(node->job, 1);
        if (recursion->source || !recursion->cycle) {
            continue;
        }
        VECTOR_EACH (support, recursion->supports) {
            if (counts(*support) && sat_is_true(node->sat, (*support)->literal) &&
                holds_under(node, *support) && !subgoal_where(*support, is_unsourced, node)) {
                recursion->source = *support;
            }
        }
        for (uint32_t i = 0; recursion->source && i < recursion->users.count; i++) {
            VECTOR_PUSH(node->job, loops->work, recursion->users.items[i]->goal);
        }
    }
}

bool loops_check(Node *node) {
    Loops *loops = node->loops;
    if (loops && loops->supports > loops->analysed) {
        find_cycles(loops);
    }
    if (!loops || loops->cyclic.count == 0) {
        return true;
    }
    Goal *unfounded = NULL;
    find_true_sources(loops);
    VECTOR_EACH (goal, loops->cyclic) {
        const bool in_node = sat_is_true(node->sat, (*goal)->task.guard);
        unfounded = !unfounded && in_node && !(*goal)->recursion->source ? *goal : unfounded;
    }
    if (unfounded) {
        VECTOR_LOCAL(node->job, LiteralVector, bodies);
        VECTOR_LOCAL(node->job, LiteralVector, guards);
        close_unfounded(loops, unfounded, true, &bodies, &guards);
        loops->work.count = 0;
        VECTOR_PUSH(node->job, guards, unfounded->task.guard);
        rule_add(node, &(RuleDraft){.tier = TIER_PLAIN,
                                    .owner = NO_LITERAL,
                                    .guards = guards.items,
                                    .guard_count = guards.count,
                                    .conditions = bodies.items,
                                    .condition_count = bodies.count});
    }
    VECTOR_EACH (goal, loops->cyclic) {
        unsource(loops, *goal);
    }
    return !unfounded;
}
