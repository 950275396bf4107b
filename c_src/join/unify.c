/* Unification of values (R8 to R11), and the way back from a value to a term. */
#include "join/select.h"

const Binding *machine_binding(const Machine *machine, Term unknown) {
    const IndexVector *slots = &machine->joiner->slots;
    const uint32_t slot =
        term_number(unknown) < slots->count ? slots->items[term_number(unknown)] : UINT32_MAX;
    return slot < machine->bindings.count && machine->bindings.items[slot].unknown == unknown
               ? &machine->bindings.items[slot]
               : NULL;
}

static inline void bind_cell(Machine *machine, uint32_t cell, Value value) {
    machine->cells.items[cell] =
        (Value){value.term, value.base, machine->depended | (value.behind & KNOWN_GROUND)};
    VECTOR_PUSH(machine->joiner->job, machine->trail, cell << 2U | CELL_ENTRY);
}

void machine_bind(Machine *machine, Term leaf, Value value) {
    Joiner *joiner = machine->joiner;
    if (term_is_variable(leaf)) {
        bind_cell(machine, term_number(leaf), value);
        return;
    }
    while (joiner->slots.count <= term_number(leaf)) {
        VECTOR_PUSH(joiner->job, joiner->slots, UINT32_MAX);
    }
    joiner->slots.items[term_number(leaf)] = machine->bindings.count;
    VECTOR_PUSH(joiner->job, machine->bindings, (Binding){leaf, {value.term, value.base, machine->depended}});
}

static bool may_hold(const Machine *machine, Term term, Term leaf) {
    return !term_is_closed(term) ||
           (term_has_unknown(term) && (machine->bindings.count || term_is_unknown(leaf)));
}

/* A walk that has come to more compounds than the cells could hold meets shared parts, as in f(X, X) nested
 * many times. From then on it remembers where it has been. */
typedef struct {
    uint64_t visits;
    Map seen;
} Walk;

static bool remembers(const Machine *machine, const Walk *walk) {
    return walk->visits > SHARING_MARGIN * ((uint64_t)machine->cells.count + TALL_TERM);
}

static void leave(Machine *machine, Walk *walk, uint32_t bottom) {
    machine->stack.count = bottom;
    if (walk->seen.count) {
        map_release(machine->joiner->job, &walk->seen);
    }
}

static uint64_t exposure(const Machine *machine, Term cell) {
    return (uint64_t)1 << ((term_number(cell) - machine->fresh) & 63U);
}

/* A variable of a head that nothing older leads to cannot occur in the call, however large that is. */
static bool is_first_occurrence(const Machine *machine, Term leaf, Value value) {
    return term_is_variable(leaf) && term_number(leaf) >= machine->fresh && value.base < machine->fresh &&
           !(machine->exposed & exposure(machine, leaf));
}

/* Counts the free cells and unknowns in a value until it comes to `leaf`, or to any if that is NO_TERM; and
 * then gives UINT32_MAX. It marks the cells below which there is none, so that a long list is walked only
 * once. On the stack, an entry without a term stands for such a cell and the count before it. */
static uint32_t count_leaves(Machine *machine, Term leaf, Value value) {
    Job *job = machine->joiner->job;
    const uint32_t bottom = machine->stack.count;
    uint32_t count = 0;
    Walk walk = {0};
    VECTOR_PUSH(job, machine->stack, value);
    while (count != UINT32_MAX && machine->stack.count > bottom) {
        const Value next = VECTOR_POP(machine->stack);
        if (!next.term) {
            if (next.behind == count) {
                machine->cells.items[next.base].behind |= KNOWN_GROUND;
                VECTOR_PUSH(job, machine->grounded, next.base);
            }
            continue;
        }
        value = machine_value(machine, next);
        if (term_is_ground(value.term) || (value.behind & KNOWN_GROUND)) {
            continue;
        }
        if (!term_is_node(value.term) || (leaf ? !may_hold(machine, value.term, leaf)
                                               : term_has_unknown(value.term) && !machine->bindings.count)) {
            count = !leaf || value.term == leaf ? UINT32_MAX : count + 1;
            machine->exposed |= term_is_variable(value.term) && term_number(value.term) >= machine->fresh
                                    ? exposure(machine, value.term)
                                    : 0;
            continue;
        }
        job_step(job, 1);
        walk.visits++;
        if (remembers(machine, &walk) && !map_insert(job, &walk.seen, value.term, value.base)) {
            count += count > 0;
            continue;
        }
        const uint32_t cell = next.base + term_number(next.term);
        if (term_is_variable(next.term) && machine->cells.items[cell].term == value.term) {
            VECTOR_PUSH(job, machine->stack, (Value){NO_TERM, cell, count});
        }
        for (uint32_t i = term_arity(value.term); i-- > 0;) {
            VECTOR_PUSH(job, machine->stack, value_argument(value, i));
        }
    }
    leave(machine, &walk, bottom);
    return count;
}

/* Which of two terms to bind: a variable before an unknown, and the younger before the older. */
static uint64_t bindability(Term term) {
    if (term_is_variable(term)) {
        return (uint64_t)2 << 32U | term_number(term);
    }
    return term_is_unknown(term) ? (uint64_t)1 << 32U | term_number(term) : 0;
}

/* Unifies the tops of two values. If they are compounds that need a closer look, stacks them. */
static inline bool unify_top(Machine *machine, Value left, Value right) {
    left = machine_value(machine, left);
    right = machine_value(machine, right);
    if (term_is_variable(left.term) && term_is_small(right.term)) {
        bind_cell(machine, term_number(left.term), right);
        return true;
    }
    if (left.term == right.term && (left.base == right.base || term_is_closed(left.term))) {
        return true;
    }
    if (bindability(left.term) < bindability(right.term)) {
        const Value swapped = left;
        left = right;
        right = swapped;
    }
    if (bindability(left.term)) {
        if (!(right.behind & KNOWN_GROUND) && may_hold(machine, right.term, left.term) &&
            !is_first_occurrence(machine, left.term, right) &&
            count_leaves(machine, left.term, right) == UINT32_MAX) {
            return false;
        }
        machine_bind(machine, left.term, right);
        return true;
    }
    if (!term_is_compound(left.term) || !term_is_compound(right.term) ||
        term_name(left.term) != term_name(right.term) || term_arity(left.term) != term_arity(right.term) ||
        (term_is_ground(left.term) && term_is_ground(right.term))) {
        return false;
    }
    VECTOR_PUSH(machine->joiner->job, machine->stack, left);
    VECTOR_PUSH(machine->joiner->job, machine->stack, right);
    return true;
}

bool machine_unify(Machine *machine, Value left, Value right) {
    const uint32_t bottom = machine->stack.count;
    bool unified = unify_top(machine, left, right);
    while (unified && machine->stack.count > bottom) {
        right = VECTOR_POP(machine->stack);
        left = VECTOR_POP(machine->stack);
        job_step(machine->joiner->job, 1);
        for (uint32_t i = 0; unified && i < term_node(left.term)->size; i++) {
            unified = unify_top(machine, value_argument(left, i), value_argument(right, i));
        }
    }
    machine->stack.count = bottom;
    return unified;
}

/* The common cases of unifying a compound with one of a head, in short. A cell of the head needs no entry on
 * the trail, as no choice is younger. The recursion is bounded by QUICK_HEIGHT. */
static bool match_arguments(Machine *machine, Value call,
                            const TermNode *head) { /* NOLINT(misc-no-recursion) */
    const uint32_t fresh = machine->fresh;
    for (uint32_t i = 0; i < head->size; i++) {
        const Value given = machine_value(machine, value_argument(call, i));
        const Term wanted = head->arguments[i];
        if (term_is_variable(wanted)) {
            Value *cell = &machine->cells.items[fresh + term_number(wanted)];
            if (!cell->term && given.base < fresh &&
                !(machine->exposed >> (term_number(wanted) & 63U) & 1U)) {
                *cell = (Value){given.term, given.base, machine->depended | (given.behind & KNOWN_GROUND)};
                continue;
            }
        } else if (term_is_ground(wanted) && term_is_variable(given.term)) {
            bind_cell(machine, term_number(given.term), (Value){wanted, 0, 0});
            continue;
        } else if (wanted == given.term && term_is_closed(wanted)) {
            continue;
        } else if (term_is_ground(wanted) && term_is_ground(given.term)) {
            return false;
        } else if (term_height(wanted) <= QUICK_HEIGHT && terms_share_functor(given.term, wanted)) {
            job_step(machine->joiner->job, 1);
            if (!match_arguments(machine, given, term_node(wanted))) {
                return false;
            }
            continue;
        }
        if (!machine_unify(machine, given, (Value){wanted, fresh, 0})) {
            return false;
        }
    }
    return true;
}

bool machine_unify_head(Machine *machine, const Pending *pending, Term atom, uint32_t variable_count) {
    const Value call = value_of(pending);
    machine->fresh = machine_add_cells(machine, variable_count);
    machine->exposed = 0;
    job_step(machine->joiner->job, 1);
    const bool unified = terms_share_functor(call.term, atom)
                             ? match_arguments(machine, call, term_node(atom))
                             : machine_unify(machine, call, (Value){atom, machine->fresh, 0});
    machine->fresh = UINT32_MAX;
    return unified;
}

bool machine_is_ground(Machine *machine, Value value) {
    return count_leaves(machine, NO_TERM, value) == 0;
}

/* The term for a value, or NO_TERM for a compound that must be rebuilt. */
static inline Term resolve_top(Machine *machine, Term term, ResolveMode mode) {
    if (term_is_node(term)) {
        const TermNode *node = term_node(term);
        const bool substitutes =
            mode == RESOLVE_GENERAL || (machine->bindings.count && node->height <= TALL_TERM);
        return node->variables || (node->has_unknown && substitutes) ? NO_TERM : term;
    }
    if (term_is_variable(term) ? mode != RESOLVE_CELLS : term_is_unknown(term) && mode == RESOLVE_GENERAL) {
        return term_variable(numbering_of(machine->joiner->job, &machine->numbering, term));
    }
    return term;
}

Term machine_resolve(Machine *machine, Value value, ResolveMode mode) {
    numbering_reset(machine->joiner->job, &machine->numbering);
    machine->open_nodes = 0;
    return machine_resolve_more(machine, value, mode);
}

/* The common case, in short: a compound none of whose arguments must be rebuilt. Else NO_TERM. */
static Term resolve_flat(Machine *machine, Value value, ResolveMode mode) {
    const TermNode *node = term_node(value.term);
    Term arguments[QUICK_ARITY];
    if (node->size > QUICK_ARITY) {
        return NO_TERM;
    }
    for (uint32_t i = 0; i < node->size; i++) {
        arguments[i] = resolve_top(machine, machine_value(machine, value_argument(value, i)).term, mode);
        if (!arguments[i]) {
            return NO_TERM;
        }
    }
    job_step(machine->joiner->job, 1);
    const Term image = term_compound(machine->joiner->terms, node->name, node->size, arguments);
    machine->open_nodes += !term_is_closed(image);
    return image;
}

Term machine_resolve_more(Machine *machine, Value value, ResolveMode mode) {
    Job *job = machine->joiner->job;
    const uint32_t bottom = machine->stack.count;

    for (Walk walk = {0};;) {
        value = machine_value(machine, value);
        Term image = resolve_top(machine, value.term, mode);
        image = image || machine->stack.count > bottom ? image : resolve_flat(machine, value, mode);
        image = image || !walk.seen.count ? image : map_get(&walk.seen, value.term, value.base).number;
        if (!image) {
            VECTOR_PUSH(job, machine->stack,
                        (Value){value.term, value.base, 0}); /* `behind` counts arguments */
        }
        while (image && machine->stack.count > bottom) {
            Value *parent = &VECTOR_LAST(machine->stack);
            const TermNode *node = term_node(parent->term);
            VECTOR_PUSH(job, machine->built, image);
            image = NO_TERM;
            if (++parent->behind == node->size) {
                job_step(job, 1);
                machine->built.count -= node->size;
                machine->stack.count--;
                image = term_compound(machine->joiner->terms, node->name, node->size,
                                      machine->built.items + machine->built.count);
                machine->open_nodes += !term_is_closed(image);
                walk.visits++;
                if (remembers(machine, &walk)) {
                    map_at(job, &walk.seen, parent->term, parent->base)->number = image;
                }
            }
        }
        if (image) {
            leave(machine, &walk, bottom);
            return image;
        }
        value = value_argument(VECTOR_LAST(machine->stack), VECTOR_LAST(machine->stack).behind);
    }
}
