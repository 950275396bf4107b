/* Calls that need no table. A recursion that builds terms runs so or not by its Style. */
#include "deduce/evaluation.h"
#include "deduce/tuning.h"

static Style style_of(const Evaluation *evaluation, uint32_t rank) {
    return (Style)map_get(&evaluation->deduction->styles, rank, 0).number;
}

bool runs_depth_first(Evaluation *evaluation, const Pending *pending) {
    Machine *machine = evaluation->machine;
    const Predicate *predicate = callee(machine, pending);
    if (predicate->abductive || predicate->three_valued || predicate->all_different ||
        joiner_external(evaluation->joiner, pending->conjunct->predicate) != NO_EXTERNAL) {
        return false;
    }
    if (predicate->recursive) {
        return predicate->unbounded && style_of(evaluation, predicate->rank) != STYLE_TABLED &&
               style_of(evaluation, predicate->rank) != STYLE_LOOPING;
    }
    /* A table would hold back the first of very many answers; but a ground goal is solved once. */
    return predicate->shallow || (predicate->unbounded && !machine_operands(machine, pending).ground);
}

/* The same for the variants of a call. It stops where it can only be walking through shared parts again. */
static uint64_t hash_call(Machine *machine, Value call, uint64_t hash) {
    VECTOR_PUSH(machine->joiner->job, machine->stack, call);
    for (uint32_t left = SHARING_MARGIN * (2 * machine->cells.count + TALL_TERM);
         machine->stack.count && left; left--) {
        const Value next = machine_value(machine, VECTOR_POP(machine->stack));
        job_step(machine->joiner->job, 1);
        if (term_is_closed(next.term)) {
            hash = hash_mix(hash, term_hash(next.term));
        } else if (term_is_compound(next.term)) {
            hash = hash_mix(hash, term_hash(term_name(next.term)));
            for (uint32_t i = term_arity(next.term); i-- > 0;) {
                VECTOR_PUSH(machine->joiner->job, machine->stack, value_argument(next, i));
            }
        }
    }
    machine->stack.count = 0;
    return hash;
}

/* Whether this invocation of the recursion has made the call before: a loop, or work done twice. It looks at
 * a sample of the calls. */
static bool is_repeated(Evaluation *evaluation, const Pending *pending, Descent descent) {
    Deduction *deduction = evaluation->deduction;
    Job *job = evaluation->joiner->job;
    const uint64_t before = job->steps;
    if (before < evaluation->depth_first.next_sample ||
        (descent.depth <= DEEP && style_of(evaluation, descent.rank) == STYLE_GENERATOR)) {
        return false;
    }
    if (!deduction->calls) {
        deduction->calls = job_allocate(job, REMEMBERED_CALLS * sizeof *deduction->calls);
    }
    const uint64_t hash = hash_call(evaluation->machine, value_of(pending),
                                    (uint64_t)descent.invocation << 1U | evaluation->streams);
    evaluation->depth_first.sampled += job->steps - before;
    if (evaluation->depth_first.sampled > FREE_SAMPLING) {
        evaluation->depth_first.next_sample =
            job->steps + SAMPLING_SHARE * (job->steps - before) + hash % SAMPLING_SHARE;
    }
    uint64_t *known = &deduction->calls[(hash >> 32U) % REMEMBERED_CALLS];
    const bool repeated = *known == hash;
    /* The longer it runs, the fewer calls replace an older one, so that a long cycle is seen too. */
    const uint64_t rarity = 1 + ++evaluation->depth_first.samples / REMEMBERED_CALLS;
    *known = hash % (rarity < RAREST_SAMPLE ? rarity : RAREST_SAMPLE) == 0 ? hash : *known;
    return repeated;
}

/* A last call needs nothing but itself of all that the machine has made since its frame began, or since the
 * latest choice. Gives that back if it can, and returns the call's new index. */
static uint32_t compact(Evaluation *evaluation, uint32_t index) {
    Machine *machine = evaluation->machine;
    const Frame frame = *current_frame(evaluation);
    const Marks marks =
        frame.choices < machine->choices.count ? VECTOR_LAST(machine->choices).marks : frame.caller;
    const Pending pending = machine->pending.items[index];
    const Conjunct call = {.term = machine->cells.count < marks.cells + COMPACTED_CELLS / 2
                                       ? NO_TERM
                                       : machine_compact(machine, &marks, value_of(&pending)),
                           .predicate = pending.conjunct->predicate};
    if (!call.term) {
        evaluation->depth_first.next_compaction = 2 * machine->cells.count;
        return index;
    }
    evaluation->joiner->current_goal = call.term;
    push_frame(evaluation, frame);
    evaluation->depth_first.next_compaction = marks.cells + COMPACTED_CELLS;
    machine->depended = ALL_CHOICES;
    return machine_push(machine, (Pending){job_duplicate(evaluation->joiner->job, &call, sizeof call),
                                           pending.clause, 0, ALL_CHOICES, PENDING_NEW});
}

/* Whether what comes after a long range is of no use to the integer store: a call, or a test of a ground goal
 * that multiplies. */
static bool needs_values(const Evaluation *evaluation, uint32_t index) {
    const Machine *machine = evaluation->machine;
    const bool hidden = term_is_closed(VECTOR_LAST(evaluation->barriers).head.term) ||
                        current_frame(evaluation)->exit > EXIT_RETURN;
    for (uint32_t i = machine->first; i < machine_end(machine); i++) {
        const Pending *pending = &machine->pending.items[i];
        if (i != index && pending->state != PENDING_DONE &&
            (pending->conjunct->kind == CONJUNCT_CALL ? !callee(machine, pending)->shallow
                                                      : hidden && pending->conjunct->multiplies)) {
            return true;
        }
    }
    return false;
}

bool call_depth_first(Evaluation *evaluation, uint32_t index, Descent descent) {
    Machine *machine = evaluation->machine;
    const Pending *pending = &machine->pending.items[index];
    Frame *frame = current_frame(evaluation);
    const bool recurs = frame->descent.rank == descent.rank;
    if (recurs && is_repeated(evaluation, pending, descent)) {
        return restyle(evaluation, descent.rank,
                       style_of(evaluation, descent.rank) == STYLE_GENERATOR ? STYLE_LOOPING : STYLE_TABLED);
    }
    if (pending->conjunct->negated) {
        machine_add_barrier(machine, index);
        push_frame(evaluation, (Frame){machine_marks(machine), machine->choices.count, descent, EXIT_DENY,
                                       READING_EXACT, false});
    } else if (!recurs || frame->exit == EXIT_ANSWER || has_rest(machine, index)) {
        const Exit exit = !recurs && machine_operands(machine, pending).ground ? EXIT_ONCE : EXIT_RETURN;
        push_frame(evaluation,
                   (Frame){machine_marks(machine), machine->choices.count, descent, (uint8_t)exit,
                           frame->reading,
                           callee(machine, pending)->enumerates && needs_values(evaluation, index)});
    } else {
        if (machine->frame < VECTOR_LAST(machine->choices).marks.frames) { /* a choice still needs it */
            push_frame(evaluation, *frame);
        }
        current_frame(evaluation)->descent = descent;
        index = machine->cells.count > evaluation->depth_first.next_compaction ? compact(evaluation, index)
                                                                               : index;
    }
    machine->first = machine->pending.count;
    machine->end = UINT32_MAX;
    return machine_call(machine, index);
}

bool exit_depth_first(Evaluation *evaluation) {
    Machine *machine = evaluation->machine;
    const Frame *frame = current_frame(evaluation);
    if (frame->exit != EXIT_RETURN) {
        machine->choices.count = frame->choices - (frame->exit == EXIT_DENY);
    }
    machine->first = frame->caller.first;
    machine->end = frame->caller.end < frame->caller.pending ? frame->caller.end : frame->caller.pending;
    machine->frame = frame->caller.frame;
    return frame->exit != EXIT_DENY;
}
