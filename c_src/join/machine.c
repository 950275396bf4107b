/* The machine's stacks, its choices and its backtracking. */
#include "join/select.h"

#include "arith/symbolic.h"

Machine *machine_create(Joiner *joiner, const Strategy *strategy, void *context) {
    Machine *machine = job_allocate(joiner->job, sizeof *machine);
    machine->joiner = joiner;
    machine->strategy = strategy;
    machine->context = context;
    machine->records_uses = joiner->records_uses;
    machine->fresh = UINT32_MAX;
    return machine;
}

uint32_t machine_add_cells(Machine *machine, uint32_t count) {
    const uint32_t base = machine->cells.count;
    VECTOR_RESERVE(machine->joiner->job, machine->cells, (size_t)base + count);
    machine->cells.count += count;
    for (uint32_t i = 0; i < count; i++) {
        machine->cells.items[(size_t)base + i].term = NO_TERM;
    }
    return base;
}

static void add_body(Machine *machine, const Clause *clause, uint32_t base) {
    const Body *body = clause->body;
    VECTOR_RESERVE(machine->joiner->job, machine->pending, (size_t)machine->pending.count + body->length);
    Pending *next = machine->pending.items + machine->pending.count;
    Pending model = {body->conjuncts, clause, base, machine->depended & ALL_CHOICES, PENDING_NEW};
    machine->pending.count += body->length;
    for (uint32_t left = body->length; left > 0; left--, model.conjunct++) {
        *next++ = model;
    }
    if (clause->statement != NO_STATEMENT) {
        machine->joiner->current_statement = clause->statement;
    }
}

void machine_reset(Machine *machine) {
    machine->cells.count = machine->pending.count = machine->bindings.count = machine->conditions.count = 0;
    machine->uses.count = machine->choices.count = machine->trail.count = machine->first =
        machine->committed = 0;
    machine->end = UINT32_MAX;
    machine->frame = machine->frames = machine->floor = 0;
    machine->head = (Value){0};
    machine->origin = NULL;
    machine->origin_base = machine->depended = 0;
    machine->blame = ALL_CHOICES;
    machine->computed = machine->solved = machine->paused = machine->uncut = false;
    machine->grounded.count = 0;
}

void machine_start(Machine *machine, const Conjunct *conjunct) {
    machine_reset(machine);
    machine_add_cells(machine, term_variable_limit(conjunct->term));
    VECTOR_PUSH(machine->joiner->job, machine->pending, (Pending){.conjunct = conjunct});
}

void machine_start_body(Machine *machine, const Clause *clause) {
    machine_reset(machine);
    machine->origin = clause;
    add_body(machine, clause, machine_add_cells(machine, clause->body->variable_count));
}

uint32_t machine_push(Machine *machine, Pending pending) {
    VECTOR_PUSH(machine->joiner->job, machine->pending, pending);
    return machine->pending.count - 1;
}

static void forget_ground(Machine *machine, uint32_t count) {
    while (machine->grounded.count > count) {
        machine->cells.items[VECTOR_POP(machine->grounded)].behind &= ALL_CHOICES;
    }
}

void machine_undo(Machine *machine, const Marks *marks) {
    forget_ground(machine, marks->grounded);
    for (uint32_t i = machine->trail.count; i > marks->trail; i--) {
        const uint32_t entry = machine->trail.items[i - 1];
        if ((entry & 3U) == CELL_ENTRY) {
            machine->cells.items[entry >> 2U].term = NO_TERM;
        } else {
            machine->pending.items[entry >> 2U].state = entry & 3U;
        }
    }
    machine->trail.count = marks->trail < machine->trail.count ? marks->trail : machine->trail.count;
    machine->cells.count = marks->cells;
    machine->pending.count = marks->pending;
    machine->bindings.count = marks->bindings;
    machine->conditions.count = marks->conditions;
    machine->uses.count = marks->uses;
    machine->first = marks->first;
    machine->end = marks->end;
    machine->frame = marks->frame;
    machine->frames = marks->frames;
    machine->committed = marks->committed;
}

void machine_mark(Machine *machine, uint32_t index, PendingState state) {
    VECTOR_PUSH(machine->joiner->job, machine->trail, index << 2U | machine->pending.items[index].state);
    machine->pending.items[index].state = state & 3U;
}

void machine_replace(Machine *machine, uint32_t index, const Conjunct *conjunct) {
    const Pending old = machine->pending.items[index];
    machine_mark(machine, index, PENDING_DONE);
    VECTOR_PUSH(machine->joiner->job, machine->pending,
                (Pending){conjunct, old.clause, old.base, ALL_CHOICES, PENDING_NEW});
}

static void record_use(Machine *machine, uint32_t index, uint32_t statement) {
    const Pending *pending = &machine->pending.items[index];
    if (machine->records_uses && pending->clause && pending->state == PENDING_DONE) {
        VECTOR_PUSH(machine->joiner->job, machine->uses,
                    (Use){value_of(pending), pending->conjunct->predicate, statement});
    }
}

static void record_answer(Machine *machine, uint32_t index, Term answer) {
    if (machine->records_uses) {
        const uint32_t predicate = machine->pending.items[index].conjunct->predicate;
        record_use(machine, index,
                   (uint32_t)map_get(&machine->joiner->deduced, answer, predicate).number - 1);
    }
}

bool machine_unify_atom(Machine *machine, const Pending *pending, Term atom) {
    return machine_unify_head(machine, pending, atom, term_variable_limit(atom));
}

bool machine_match(Machine *machine, uint32_t index, Term atom) {
    machine_mark(machine, index, PENDING_DONE);
    record_answer(machine, index, atom);
    return machine_unify_atom(machine, &machine->pending.items[index], atom);
}

/* Unfolding (R1, R2), one disjunct at a time. */
bool machine_try_clause(Machine *machine, uint32_t index, const Clause *clause) {
    const uint32_t base = machine->cells.count;
    if (!machine_unify_head(machine, &machine->pending.items[index], clause->head,
                            clause_variable_count(clause))) {
        return false;
    }
    if (!machine->pending.items[index].clause) {
        machine->origin = clause;
        machine->origin_base = base;
    }
    record_use(machine, index, clause->statement);
    if (clause->body) {
        add_body(machine, clause, base);
    }
    return true;
}

/* Of the latest choice. */
static ChoiceSet choice_bit(const Machine *machine) {
    const uint32_t number = machine->choices.count - 1 - machine->floor;
    return 1U << (number < CHOICE_BITS ? number : CHOICE_BITS - 1);
}

static Choice *add_choice(Machine *machine, uint32_t index, ChoiceKind kind, uint32_t width) {
    machine_mark(machine, index, PENDING_DONE);
    VECTOR_RESERVE(machine->joiner->job, machine->choices, (size_t)machine->choices.count + 1);
    Choice *choice = &machine->choices.items[machine->choices.count++];
    choice->kind = kind;
    choice->pending = index;
    choice->width = width;
    choice->tried = 0;
    choice->behind = choice->blamed = machine->depended;
    machine->blame = choice_bit(machine);
    choice->marks = machine_marks(machine);
    return choice;
}

void machine_choose(Machine *machine, uint32_t index, const Choice *planned) {
    Choice *choice = add_choice(machine, index, planned->kind, planned->width);
    const Marks marks = choice->marks;
    *choice = *planned;
    choice->pending = index;
    choice->tried = 0;
    choice->marks = marks;
}

void machine_choose_clause(Machine *machine, uint32_t index) {
    Candidates candidates;
    machine_candidates(machine, &machine->pending.items[index], &candidates);
    add_choice(machine, index, CHOICE_CLAUSES, candidates.count)->candidates = candidates;
}

bool machine_call(Machine *machine, uint32_t index) {
    Candidates candidates;
    machine_candidates(machine, &machine->pending.items[index], &candidates);
    if (candidates.count > 1) {
        add_choice(machine, index, CHOICE_CLAUSES, candidates.count)->candidates = candidates;
        return false;
    }
    machine_mark(machine, index, PENDING_DONE);
    const bool matched = candidates.count && machine_try_clause(machine, index, candidates_next(&candidates));
    machine->blame = machine->depended;
    return matched;
}

void machine_add_barrier(Machine *machine, uint32_t index) {
    add_choice(machine, index, CHOICE_BARRIER, 1);
}

void machine_choose_answer(Machine *machine, uint32_t index, const TermVector *answers, uint32_t first) {
    Choice *choice = add_choice(machine, index, CHOICE_ANSWERS, answers->count - first);
    choice->answers = answers;
    choice->next_answer = first;
    choice->end_answer = answers->count;
}

void machine_narrow(Machine *machine, uint32_t index, const TermVector *answers) {
    machine_choose_answer(machine, index, answers, 0);
    machine->pending.items[index].state = PENDING_TRIED;
}

static Term next_value(Machine *machine, Choice *choice) {
    TermStore *terms = machine->joiner->terms;
    const int64_t offset = choice->next_offset++;
    machine->computed = true;
    return term_is_small(choice->low)
               ? term_integer(terms, term_small_value(choice->low) + offset)
               : arith_evaluate(terms, term_binary(terms, KEYWORD_PLUS, choice->low, term_small(offset)));
}

/* VERDICT_OPEN if there is no alternative left. */
static Verdict try_next(Machine *machine, Choice *choice) {
    const Pending *pending = &machine->pending.items[choice->pending];
    bool matched = false;
    if (choice->kind == CHOICE_CLAUSES) {
        const Clause *clause = candidates_next(&choice->candidates);
        if (!clause) {
            return VERDICT_OPEN;
        }
        if (++choice->tried == choice->width && machine->strategy->drops_spent_choices) {
            machine->depended = choice->blamed; /* this clause is taken because the others have ended */
            machine->choices.count--;
        }
        matched = machine_try_clause(machine, choice->pending, clause);
    } else if (choice->kind == CHOICE_ANSWERS) {
        if (choice->next_answer == choice->end_answer) {
            return VERDICT_OPEN;
        }
        const Term answer = choice->answers->items[choice->next_answer++];
        record_answer(machine, choice->pending, answer);
        matched = machine_unify_atom(machine, pending, answer);
    } else {
        if (choice->next_offset > choice->last_offset) {
            return VERDICT_OPEN;
        }
        matched = machine_unify(machine, choice->target, (Value){next_value(machine, choice), 0, 0});
    }
    return matched ? VERDICT_TRUE : VERDICT_FALSE;
}

static bool backtrack(Machine *machine) {
    while (machine->choices.count && !machine->paused) {
        Choice *choice = &VECTOR_LAST(machine->choices);
        const ChoiceSet own = choice_bit(machine);
        job_step(machine->joiner->job, 1);
        if (choice->kind == CHOICE_BARRIER) {
            machine_undo(machine, &choice->marks);
            machine->blame = machine->depended = ALL_CHOICES;
            if (machine->strategy->resume(machine)) {
                return true;
            }
            continue;
        }
        if (!(machine->blame & own)) {
            machine->choices.count--;
            continue;
        }
        choice->blamed |=
            machine->choices.count - machine->floor <= CHOICE_BITS ? machine->blame & ~own : machine->blame;
        machine_undo(machine, &choice->marks);
        machine->depended = choice->behind | own;
        const Verdict verdict = try_next(machine, choice);
        if (verdict == VERDICT_TRUE) {
            return true;
        }
        machine->blame = verdict == VERDICT_OPEN ? choice->blamed : machine->depended;
        machine->choices.count -= verdict == VERDICT_OPEN;
    }
    return false;
}

void machine_add_condition(Machine *machine, uint32_t condition) {
    VECTOR_PUSH(machine->joiner->job, machine->conditions, condition);
    machine->uncut = true;
}

void machine_cut(Machine *machine) {
    machine->blame = machine->uncut ? ALL_CHOICES : machine->depended;
    for (uint32_t i = machine->first; i < machine_end(machine); i++) {
        machine->blame |=
            machine->pending.items[i].state == PENDING_DONE ? 0 : machine->pending.items[i].behind;
    }
    VECTOR_EACH (binding, machine->bindings) {
        machine->blame |= binding->value.behind & ALL_CHOICES;
    }
}

void machine_retry(Machine *machine) {
    machine->paused = false;
    for (uint32_t i = 0; i < machine->bindings.count; i++) {
        machine->joiner->slots.items[term_number(machine->bindings.items[i].unknown)] = i;
    }
    while (backtrack(machine)) {
        machine_advance(machine);
    }
}

void machine_run(Machine *machine) {
    machine_advance(machine);
    while (backtrack(machine)) {
        machine_advance(machine);
    }
}

Term machine_compact(Machine *machine, const Marks *marks, Value value) {
    for (uint32_t i = marks->trail; i < machine->trail.count; i++) {
        const uint32_t cell = machine->trail.items[i] >> 2U;
        if ((machine->trail.items[i] & 3U) == CELL_ENTRY && cell < marks->cells) {
            const Term detached = machine_resolve(machine, machine->cells.items[cell], RESOLVE_CELLS);
            if (term_variable_limit(detached) > marks->cells) {
                return NO_TERM;
            }
            machine->cells.items[cell] = (Value){detached, 0, ALL_CHOICES};
        }
    }
    const Term term = machine_resolve(machine, value, RESOLVE_CELLS);
    if (term_variable_limit(term) > marks->cells) {
        return NO_TERM;
    }
    uint32_t kept = marks->trail;
    for (uint32_t i = marks->trail; i < machine->trail.count; i++) {
        const uint32_t entry = machine->trail.items[i];
        machine->trail.items[kept] = entry;
        kept += entry >> 2U < ((entry & 3U) == CELL_ENTRY ? marks->cells : marks->pending);
    }
    forget_ground(machine, marks->grounded);
    machine->trail.count = kept;
    machine->cells.count = marks->cells;
    machine->pending.count = marks->pending;
    machine->frames = marks->frames;
    return term;
}
