#include "ground/grounder.h"

uint32_t ground_atom(Grounder *grounder, uint32_t predicate, Term term) {
    GroundProgram *program = &grounder->program;
    MapValue *entry = map_at(grounder->joiner->job, &grounder->numbers, term, predicate);
    if (!entry->number) {
        entry->number = program->atoms.count;
        const bool abducible =
            predicate != NO_PREDICATE && program_predicate(grounder->joiner->program, predicate)->abducible;
        VECTOR_PUSH(grounder->joiner->job, program->atoms,
                    (GroundAtom){.term = term, .predicate = predicate, .abducible = abducible});
    }
    return (uint32_t)entry->number;
}

static void add_constraints(Grounder *grounder, uint32_t link) {
    Joiner *joiner = grounder->joiner;
    while (link) {
        const Constraint *constraint = &joiner->program->base->constraints.items[link - 1];
        link = constraint->next;
        job_step(joiner->job, 1);
        if (joiner_starts(joiner, constraint->denial.statement)) {
            const Exclusion *exclusion =
                constraint->has_variables ? exclusion_of(joiner->program, &constraint->denial) : NULL;
            do {
                const Work work = {
                    {exclusion ? AIM_EXCLUSION : AIM_BODY, DEMAND_FALSE, VIOLATION, {exclusion}},
                    .denial = exclusion ? &exclusion->half : &constraint->denial};
                VECTOR_PUSH(joiner->job, grounder->agenda, work);
            } while (exclusion && (exclusion = exclusion->next));
        }
    }
}

void ground_demand(Grounder *grounder, GroundLiteral literal, uint8_t wanted) {
    Job *job = grounder->joiner->job;
    GroundAtom *atom = &grounder->program.atoms.items[literal >> 1U];
    wanted = literal & 1U ? DEMAND_FALSE + DEMAND_TRUE - wanted : wanted;
    if (atom->demands & wanted) {
        return;
    }
    atom->demands |= wanted;
    if (!atom->abducible) {
        VECTOR_PUSH(job, grounder->goals, (literal & ~1U) | (wanted == DEMAND_TRUE));
    } else if (wanted == DEMAND_TRUE) {
        const Predicate *predicate = program_predicate(grounder->joiner->program, atom->predicate);
        VECTOR_PUSH(job, grounder->program.assumable, literal >> 1U);
        if (predicate->constraints &&
            (predicate->arity == 0 || map_insert(job, &grounder->constrained, atom->predicate + 1, 0))) {
            add_constraints(grounder, predicate->constraints);
        }
        add_row(grounder, NULL, atom->predicate, atom->term);
    }
}

/* The atom that stands for one value of an exclusion under one key. */
static uint32_t member_atom(Grounder *grounder, const Exclusion *exclusion, Term head) {
    Joiner *joiner = grounder->joiner;
    GroundProgram *program = &grounder->program;
    const Term key = term_tuple(joiner->terms, term_arity(head) - 1, term_node(head)->arguments + 1);
    MapValue *group = map_at(joiner->job, &grounder->groups, (uintptr_t)exclusion, key);
    if (!group->number) {
        VECTOR_PUSH(joiner->job, program->groups, (IndexVector){0});
        group->number = program->groups.count;
    }
    IndexVector *members = &program->groups.items[group->number - 1];
    MapValue *entry = map_at(joiner->job, &grounder->members, group->number, term_argument(head, 0));
    if (!entry->number) {
        entry->number = program->atoms.count;
        VECTOR_PUSH(joiner->job, *members, program->atoms.count);
        VECTOR_PUSH(joiner->job, program->atoms, (GroundAtom){.predicate = NO_PREDICATE});
    }
    return (uint32_t)entry->number;
}

static uint32_t query_atom(Grounder *grounder, Term head) {
    const uint32_t count = grounder->program.atoms.count;
    const uint32_t atom = ground_atom(grounder, grounder->joiner->program->query, head);
    if (atom == count) {
        VECTOR_PUSH(grounder->joiner->job, grounder->program.goals, atom);
    }
    return atom;
}

void add_instance(Grounder *grounder, const LiteralVector *literals, Term head) {
    Job *job = grounder->joiner->job;
    GroundProgram *program = &grounder->program;
    const Aim *aim = &grounder->work.aim;
    if (aim->kind == AIM_EXCLUSION && aim->exclusion->numeric && !term_is_integer(term_argument(head, 0))) {
        return;
    }
    uint32_t atom = aim->kind == AIM_QUERY       ? query_atom(grounder, head)
                    : aim->kind == AIM_EXCLUSION ? member_atom(grounder, aim->exclusion, head)
                                                 : aim->atom;
    if (aim->kind == AIM_ELEMENT && !add_element(grounder, aim->atom, head, &atom)) {
        grounder->state = GROUNDING_FAILED;
        return;
    }
    if (aim->kind == AIM_ELEMENT && program->atoms.items[atom].demands & DEMAND_TRUE) {
        ground_demand(grounder, atom << 1U, DEMAND_FALSE);
        return;
    }
    program->atoms.items[atom].demands |= aim->kind == AIM_ELEMENT ? DEMAND_FALSE : 0;
    ground_add_body(job, program, atom, literals->items, literals->count);
    VECTOR_EACH (literal, *literals) {
        ground_demand(grounder, *literal, aim->demand);
    }
}

static void begin(Grounder *grounder) {
    Joiner *joiner = grounder->joiner;
    const Program *layer = joiner->program;
    VECTOR_PUSH(joiner->job, grounder->program.atoms, (GroundAtom){.predicate = NO_PREDICATE});
    VECTOR_PUSH(joiner->job, grounder->program.bodies, 0);
    const Conjunct query = {.term = program_predicate(layer, layer->query)->clauses.items[0].head,
                            .predicate = layer->query};
    VECTOR_PUSH(joiner->job, grounder->agenda,
                (Work){{.kind = AIM_QUERY, .demand = DEMAND_TRUE}, .call = query});
    add_constraints(grounder, layer->base->unconditional);
    VECTOR_EACH (predicate, layer->extended) {
        add_constraints(grounder, program_predicate(layer, *predicate)->constraints);
    }
}

Grounder *grounder_create(Joiner *joiner) {
    Grounder *grounder = job_allocate(joiner->job, sizeof *grounder);
    grounder->joiner = joiner;
    grounder->machine = machine_create(joiner, &GROUNDING_STRATEGY, grounder);
    grounder->machine->records_uses = false;
    begin(grounder);
    return grounder;
}

/* A goal that may have to hold gets all its bodies, in place of any that it has. If it may also have to fail,
 * it comes once more, and then that is demanded of their literals. Returns whether there is work for the
 * machine. */
static bool take_goal(Grounder *grounder) {
    GroundProgram *program = &grounder->program;
    const uint32_t entry = grounder->goals.items[grounder->next_goal++];
    GroundAtom *atom = &program->atoms.items[entry >> 1U];
    const uint8_t wanted = entry & 1U ? DEMAND_TRUE : DEMAND_FALSE;
    if (atom->picks && wanted == DEMAND_FALSE) {
        *grounder = (Grounder){.joiner = grounder->joiner,
                               .machine = grounder->machine,
                               .labels = grounder->labels,
                               .never_picks = true,
                               .pause = grounder->pause};
        begin(grounder);
        return false;
    }
    if (atom->predicate == THRESHOLD) {
        const bool done =
            demand_threshold(grounder, &program->thresholds.items[term_small_value(atom->term)], wanted);
        grounder->next_goal -= !done;
        grounder->work = (Work){0};
        return !done;
    }
    if (atom->predicate != NO_PREDICATE && (wanted == DEMAND_TRUE || !(atom->demands & DEMAND_TRUE))) {
        atom->bodies = 0;
        atom->complete = wanted == DEMAND_TRUE;
        if (atom->demands == DEMAND_FALSE + DEMAND_TRUE) {
            VECTOR_PUSH(grounder->joiner->job, grounder->goals, entry - 1);
        }
        grounder->work = (Work){{AIM_BODY, wanted, entry >> 1U, {NULL}},
                                .call = {.term = atom->term, .predicate = atom->predicate}};
        return true;
    }
    EACH_BODY (body, program, entry >> 1U) {
        for (uint32_t i = 0; i < body->count; i++) {
            ground_demand(grounder, body->literals[i], wanted);
        }
    }
    return false;
}

static bool take_work(Grounder *grounder) {
    while (grounder->next_goal < grounder->goals.count) {
        job_step(grounder->joiner->job, 1);
        if (take_goal(grounder)) {
            return true;
        }
    }
    grounder->goals.count = grounder->next_goal = 0;
    while (grounder->next_work < grounder->agenda.count) {
        grounder->work = grounder->agenda.items[grounder->next_work++];
        /* The constraints of a large program lie far apart, so each step to their conjuncts is begun a turn
         * ahead. */
        const Work *next = &grounder->agenda.items[grounder->next_work];
        if (grounder->next_work + 2 < grounder->agenda.count && next[0].denial && next[1].denial) {
            __builtin_prefetch(next[0].denial->body->conjuncts);
            __builtin_prefetch(next[1].denial->body);
            __builtin_prefetch(next[2].denial);
        }
        const Aim *aim = &grounder->work.aim;
        if (aim->kind != AIM_BODY || !grounder->program.atoms.items[aim->atom].complete) {
            return true;
        }
    }
    return false;
}

static void start_work(Grounder *grounder, bool again) {
    Machine *machine = grounder->machine;
    Work *work = &grounder->work;
    if (work->wait) {
        take_rows(grounder, work->wait, again);
    } else if (work->denial) {
        machine_start_body(machine, work->denial);
        machine->head = (Value){work->denial->head, 0, 0};
        machine_run(machine);
        return;
    } else if (!work->call.term) { /* a threshold has to wait */
        return;
    } else {
        grounder->joiner->current_goal = work->call.term;
        machine_start(machine, &work->call);
        machine->head = (Value){work->aim.kind == AIM_BODY ? NO_TERM : work->call.term, 0, 0};
        if (callee(machine, machine->pending.items)->aggregate ||
            (work->aim.kind == AIM_BODY && call_walk(grounder, 0))) {
            machine_run(machine);
            return;
        }
        machine_choose_clause(machine, 0);
    }
    machine_retry(machine);
}

Grounding grounder_run(Grounder *grounder, uint64_t pause, uint64_t deadline) {
    Joiner *joiner = grounder->joiner;
    joiner->deadline = deadline;
    grounder->pause = pause;
    grounder->state = GROUNDING_PAUSED;
    while (grounder->state == GROUNDING_PAUSED && joiner->job->steps <= pause) {
        const bool again = grounder->progress == WORK_TO_START;
        const bool paused = grounder->progress == WORK_PAUSED;
        grounder->progress = WORK_NONE;
        job_step(joiner->job, 1);
        if (paused) {
            machine_retry(grounder->machine);
        } else if (again || take_work(grounder)) {
            start_work(grounder, again);
        } else {
            grounder->state = GROUNDING_DONE;
        }
    }
    joiner->deadline = UINT64_MAX;
    return grounder->state;
}
