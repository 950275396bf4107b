#include "node/channel.h"

#include "node/equality.h"
#include "node/implication.h"
#include "node/pool.h"

/* An index of a channel, on one set of arguments. */
typedef struct Pattern {
    struct Pattern *next;
    uint32_t mask;
    Bucket rest; /* the arrivals that are not ground in them, and every waiter of the pattern */
} Pattern;

struct Waiter {
    Trigger trigger;
    Pattern *pattern; /* or NULL */
    Bucket *bucket;
    const Suspension *suspension; /* NULL if it is an atom that waits to be factored */
    Implication implication;
    uint32_t index;
};

/* An atom with unknowns is joined only after it has been factored, which often makes it one of the others. */
typedef struct Joining {
    Trigger trigger;
    Arrival *arrival;
    Waiter factor;
    bool noted;
    bool inserted;
    bool joined;
} Joining;

Channel *channel_of(Node *node, uint32_t predicate) {
    MapValue *entry = map_at(node->job, &node->channels, predicate + 1, 0);
    if (!entry->pointer) {
        entry->pointer =
            job_duplicate(node->job, &(Channel){.predicate = predicate, .abducible = true}, sizeof(Channel));
    }
    return entry->pointer;
}

static uint32_t ground_arguments(Term atom) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < term_arity(atom_core(atom)) && i < INDEXED_ARGUMENTS; i++) {
        mask |= (uint32_t)term_is_ground(term_argument(atom_core(atom), i)) << i;
    }
    return mask;
}

static Bucket *bucket_for(Node *node, Pattern *pattern, Term atom) {
    if (!term_is_ground(atom) && (pattern->mask & ~ground_arguments(atom))) {
        return &pattern->rest;
    }
    MapValue *entry = map_at(node->job, &node->buckets, (uintptr_t)pattern,
                             hash_arguments(pattern->mask, term_node(atom_core(atom))->arguments));
    if (!entry->pointer) {
        entry->pointer = job_allocate(node->job, sizeof(Bucket));
    }
    return entry->pointer;
}

static Pattern *pattern_for(Node *node, Channel *channel, uint32_t mask) {
    Pattern *pattern = channel->patterns;
    while (pattern && pattern->mask != mask) {
        pattern = pattern->next;
    }
    if (pattern) {
        return pattern;
    }
    pattern = channel->patterns =
        job_duplicate(node->job, &(Pattern){.next = channel->patterns, .mask = mask}, sizeof *pattern);
    for (unsigned open = 0; open < 2; open++) {
        VECTOR_EACH (arrival, channel->all.arrivals[open]) {
            Bucket *bucket = bucket_for(node, pattern, (*arrival)->atom);
            job_step(node->job, 1);
            VECTOR_PUSH(node->job, bucket->arrivals[open], *arrival);
        }
    }
    return pattern;
}

static void place_waiter(Node *node, Waiter *waiter, Channel *channel, Term atom) {
    const uint32_t mask = channel->abducible && node->options.ground_ics ? ground_arguments(atom) : 0;
    waiter->pattern = mask ? pattern_for(node, channel, mask) : NULL;
    waiter->bucket = mask ? bucket_for(node, waiter->pattern, atom) : &channel->all;
}

static Literal arrival_literal(Node *node, MapValue *entry, Channel *channel, Term atom) {
    Arrival *arrival = entry->pointer = job_allocate(node->job, sizeof *arrival);
    const Literal literal =
        node_new_literal(node, channel->abducible ? MEANING_ATOM : MEANING_DERIVED, atom, arrival);
    arrival->atom = atom;
    arrival->channel = channel;
    trigger_arm(node, &arrival->trigger, TRIGGER_ARRIVAL, &literal, 1, term_has_unknown(atom));
    trigger_offer(node, &arrival->trigger, false);
    if (arrival->trigger.open) {
        Joining *joining = arrival->joining = job_allocate(node->job, sizeof *joining);
        joining->arrival = arrival;
        joining->factor.trigger = arrival->trigger;
        trigger_arm(node, &joining->trigger, TRIGGER_JOIN, &literal, 1, true);
    }
    return literal;
}

Literal atom_literal(Node *node, uint32_t predicate, Term atom) {
    MapValue *entry = node_entry(node, atom, KEY_ATOM, predicate);
    if (entry->pointer) {
        return ((const Arrival *)entry->pointer)->trigger.guard;
    }
    const Literal literal = arrival_literal(node, entry, channel_of(node, predicate), atom);
    if (!program_predicate(node->program, predicate)->guess) {
        VECTOR_PUSH(node->job, node->atoms, literal);
    }
    return literal;
}

Literal derived_literal(Node *node, Channel *channel, Term atom) {
    MapValue *entry = map_at(node->job, &node->buckets, (uintptr_t)channel, atom);
    return entry->pointer ? ((const Arrival *)entry->pointer)->trigger.guard
                          : arrival_literal(node, entry, channel, atom);
}

void channel_wait(Node *node, Channel *channel, uint32_t index) {
    Machine *machine = node->refuter;
    Waiter *waiter = job_allocate(node->job, sizeof *waiter);
    place_waiter(node, waiter, channel,
                 machine_resolve(machine, value_of(&machine->pending.items[index]), RESOLVE_CELLS));
    waiter->suspension = machine_suspend(machine);
    waiter->index = machine_suspended_index(machine, index);
    waiter->implication = node->implication;
    trigger_arm(node, &waiter->trigger, TRIGGER_WAITER, node->guards.items, node->guards.count,
                machine_has_unknown(machine));
    trigger_offer(node, &waiter->trigger, machine->computed);
}

/* Factoring (R5): two assumptions that unify are the same one, or they differ. The split is on one unknown
 * after another, as other pairs of atoms often have some of the same equalities. */
static void factor(Node *node, Literal first, Literal second) {
    const uint64_t pair = first < second ? (uint64_t)first << 32U | second : (uint64_t)second << 32U | first;
    if (first == second || !map_insert(node->job, &node->done, 2, pair)) {
        return;
    }
    Machine *machine = refuter_of(node);
    const Term atom = node_slot(node, first)->term;
    machine_reset(machine);
    if (!machine_unify(machine, (Value){atom, 0, 0}, (Value){node_slot(node, second)->term, 0, 0})) {
        return;
    }
    node_trace(node, 2, "factoring", atom);
    node->conditions.count = 0;
    VECTOR_EACH (binding, machine->bindings) {
        const Literal same = equality_literal(node, binding->unknown, binding->value.term, true);
        VECTOR_PUSH(node->job, node->conditions, same);
        rule_add(node, &(RuleDraft){.kind = RULE_SPLIT,
                                    .tier = TIER_FACTORING,
                                    .owner = NO_LITERAL,
                                    .guards = (const Literal[]){first, second},
                                    .guard_count = 2,
                                    .conditions = node->conditions.items,
                                    .condition_count = node->conditions.count});
        VECTOR_LAST(node->conditions) = literal_not(same);
    }
}

/* Propagation (R3): the implication goes on with the atom for its conjunct. */
static void meet(Node *node, const Waiter *waiter, const Arrival *arrival) {
    job_step(node->job, 1);
    if (!waiter->suspension) {
        factor(node, waiter->trigger.guard, arrival->trigger.guard);
        return;
    }
    if ((arrival->joining && !arrival->joining->joined) ||
        ((arrival->joining || waiter->trigger.open) &&
         !map_insert(node->job, &node->done, (uintptr_t)waiter, (uintptr_t)arrival))) {
        return;
    }
    Machine *machine = refuter_of(node);
    machine_restore(machine, waiter->suspension);
    if (!(arrival->channel->abducible ? machine_match : match_derived)(machine, waiter->index,
                                                                       arrival->atom)) {
        return;
    }
    node->guards.count = 0;
    for (uint32_t i = 0; i < waiter->trigger.guard_count; i++) {
        VECTOR_PUSH(node->job, node->guards, waiter->trigger.guards[i]);
    }
    VECTOR_PUSH(node->job, node->guards, arrival->trigger.guard);
    node->implication = waiter->implication;
    node->depth =
        waiter->trigger.depth > arrival->trigger.depth ? waiter->trigger.depth : arrival->trigger.depth;
    node->joiner.current_goal = arrival->atom;
    node->implications++;
    node_trace(node, 2, "propagation", arrival->atom);
    machine_run(machine);
}

/* A meeting adds no arrival and no waiter to a bucket: it only puts them on the agenda. */
static void meet_arrivals(Node *node, const Waiter *waiter, const Bucket *bucket) {
    for (unsigned open = 0; open < 2; open++) {
        VECTOR_EACH (arrival, bucket->arrivals[open]) {
            meet(node, waiter, *arrival);
        }
    }
}

static void meet_waiters(Node *node, const Arrival *arrival, const Bucket *bucket) {
    for (unsigned open = 0; open < 2; open++) {
        VECTOR_EACH (waiter, bucket->waiters[open]) {
            if ((*waiter)->suspension || !arrival->joining) {
                meet(node, *waiter, arrival);
            }
        }
    }
}

static void admit_waiter(Node *node, Waiter *waiter) {
    VECTOR_PUSH(node->job, waiter->bucket->waiters[waiter->trigger.open], waiter);
    meet_arrivals(node, waiter, waiter->bucket);
    if (waiter->pattern) {
        VECTOR_PUSH(node->job, waiter->pattern->rest.waiters[waiter->trigger.open], waiter);
        meet_arrivals(node, waiter, &waiter->pattern->rest);
    }
}

static void dismiss_waiter(const Waiter *waiter) {
    waiter->bucket->waiters[1].count--;
    if (waiter->pattern) {
        waiter->pattern->rest.waiters[1].count--;
    }
}

Outcome waiter_run(Node *node, Trigger *trigger) {
    admit_waiter(node, (Waiter *)trigger);
    return trigger->open ? OUTCOME_ACTIVE : OUTCOME_RETIRED;
}

bool arrival_is_factored(const Arrival *arrival) {
    return !arrival->joining || arrival->joining->inserted;
}

uint32_t waiter_partners(const Trigger *trigger) {
    return ((const Waiter *)trigger)->bucket->arrivals[0].count;
}

static void meet_all(Node *node, const Arrival *arrival) {
    meet_waiters(node, arrival, &arrival->channel->all);
    for (Pattern *pattern = arrival->channel->patterns; pattern; pattern = pattern->next) {
        meet_waiters(node, arrival, bucket_for(node, pattern, arrival->atom));
    }
}

/* Substitution in an atom (R10): if its unknowns have values, that instance is assumed in its place. */
static bool is_superseded(Node *node, const Arrival *arrival) {
    const Term atom = arrival->channel->abducible
                          ? normalise(node, arrival->atom, NORMAL_QUICK, &node->guards)
                          : arrival->atom;
    if (atom != arrival->atom && node_is_new_case(node, &arrival->trigger, atom)) {
        rule_add_step(node, arrival->trigger.guard, atom_literal(node, arrival->channel->predicate, atom));
    }
    return atom != arrival->atom;
}

bool channels_substitute(Node *node) {
    for (uint32_t i = 0; node->bound.count && i < node->assumed.count; i++) {
        const Arrival *arrival = node_slot(node, node->assumed.items[i])->record;
        node->guards.count = 0;
        VECTOR_PUSH(node->job, node->guards, arrival->trigger.guard);
        const Term atom = normalise(node, arrival->atom, NORMAL_BOUND, &node->guards);
        const Arrival *known = atom == arrival->atom
                                   ? NULL
                                   : node_lookup(node, atom, KEY_ATOM, arrival->channel->predicate).pointer;
        if (known && !known->joining && !sat_is_true(node->sat, known->trigger.guard)) {
            rule_add_step(node, arrival->trigger.guard, known->trigger.guard);
        }
    }
    return sat_has_news(node->sat);
}

static void insert(Node *node, Arrival *arrival) {
    Channel *channel = arrival->channel;
    const bool open = arrival->trigger.open;
    VECTOR_PUSH(node->job, channel->all.arrivals[open], arrival);
    for (Pattern *pattern = channel->patterns; pattern; pattern = pattern->next) {
        Bucket *bucket = bucket_for(node, pattern, arrival->atom);
        VECTOR_PUSH(node->job, bucket->arrivals[open], arrival);
    }
}

static void start_constraints(Node *node, const Arrival *first) {
    Channel *channel = first->channel;
    if (channel->abducible && !channel->started) {
        channel->started = true;
        constraints_start(node, channel->predicate, term_arity(atom_core(first->atom)) == 0 ? first : NULL);
    }
}

static bool is_factored(const Node *node, const Arrival *arrival) {
    return node->options.factoring && arrival->channel->abducible;
}

Outcome arrival_run(Node *node, Trigger *trigger) {
    Arrival *arrival = (Arrival *)trigger;
    Joining *joining = arrival->joining;
    if (!joining) {
        insert(node, arrival);
        meet_all(node, arrival);
        start_constraints(node, arrival);
        return OUTCOME_RETIRED;
    }
    if (is_superseded(node, arrival)) {
        return OUTCOME_ACTIVE;
    }
    if (is_factored(node, arrival) && node->pools.literal != NO_LITERAL && trigger->queue != QUEUE_LATER &&
        pools_place(node, arrival)) {
        return OUTCOME_LATER;
    }
    joining->inserted = true;
    node->has_open_atom |= arrival->channel->abducible;
    insert(node, arrival);
    if (is_factored(node, arrival)) {
        if (!joining->noted) {
            joining->noted = true;
            pools_note(node, arrival);
        }
        place_waiter(node, &joining->factor, arrival->channel, arrival->atom);
        admit_waiter(node, &joining->factor);
    }
    start_constraints(node, arrival);
    return OUTCOME_ACTIVE;
}

Outcome arrival_join(Node *node, Trigger *trigger) {
    Joining *joining = (Joining *)trigger;
    joining->joined = joining->inserted && !is_superseded(node, joining->arrival);
    if (joining->joined) {
        meet_all(node, joining->arrival);
    }
    return OUTCOME_ACTIVE;
}

static void withdraw(Node *node, const Arrival *arrival) {
    arrival->joining->inserted = false;
    arrival->channel->all.arrivals[1].count--;
    for (Pattern *pattern = arrival->channel->patterns; pattern; pattern = pattern->next) {
        bucket_for(node, pattern, arrival->atom)->arrivals[1].count--;
    }
    if (is_factored(node, arrival)) {
        dismiss_waiter(&arrival->joining->factor);
    }
}

void channel_undo(Node *node, Trigger *trigger) {
    if (trigger->kind == TRIGGER_WAITER) {
        dismiss_waiter((Waiter *)trigger);
    } else if (trigger->kind == TRIGGER_JOIN) {
        ((Joining *)trigger)->joined = false;
    } else if (((Arrival *)trigger)->joining->inserted) {
        withdraw(node, (Arrival *)trigger);
    }
}
