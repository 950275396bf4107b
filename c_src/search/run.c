/* The main loop. */
#include "node/goal.h"
#include "node/integer.h"
#include "node/pool.h"
#include "search/search.h"

Run *run_create(Program *layer, const RunOptions *options) {
    Run *run = job_allocate(layer->job, sizeof *run);
    run->job = layer->job;
    run->node = node_create(layer, options);
    run->sat = run->node->sat;
    run->free_level = run->labeling_level = NO_LEVEL;
    run->next_test = options->labeling_interval;
    minimal_begin(run);
    return run;
}

static bool choose_value(Run *run) {
    while (run->values.count) {
        const Literal equation = VECTOR_POP(run->values);
        if (sat_is_open(run->sat, equation)) {
            search_decide(run, equation, false);
            return true;
        }
        run->values.count = sat_is_true(run->sat, equation) ? run->values.count : 0;
    }
    return false;
}

static bool start_test(Run *run) {
    const uint64_t interval = run->node->options.labeling_interval;
    if (interval == 0 || !run->node->arith || run->job->steps < run->next_test ||
        run->sat->counters.decisions == run->tested_choices) {
        return false;
    }
    run->testing = true;
    run->labeling_level = sat_level(run->sat);
    return true;
}

/* What was assumed for the sake of the circular proof must go with it. */
static bool reject_self_support(Run *run) {
    if (loops_check(run->node)) {
        return false;
    }
    sat_backtrack(run->sat, run->free_level - 1);
    return true;
}

/* Applies one proof rule: the first of this list that applies. Those that need no choice come first. */
static bool rewrite(Run *run) {
    Node *node = run->node;
    return agenda_run(node, QUEUE_GROUND) ||    /* unfolding (R1, R2), propagation (R3) of ground atoms */
           agenda_run(node, QUEUE_OPEN) ||      /* the same with unknowns; equality rewriting (R9) */
           agenda_wake(node) ||                 /* what waited for a value */
           agenda_look_ahead(node) ||           /* the same for conjuncts that may come */
           search_assume(run) ||                /* no `undefined`; the limits; few assumptions */
           search_split(run, TIER_FACTORING) || /* factoring (R5) */
           agenda_run(node, QUEUE_LATER) ||     /* what had to wait for that */
           minimal_enforce_bound(run) ||        /* too many distinct assumptions */
           agenda_run(node, QUEUE_AFTER_FACTORING) || /* propagation (R3) of atoms with unknowns */
           start_test(run) ||                         /* constraint solving (R7), now and then */
           search_split(run, TIER_PLAIN) ||           /* splitting (R4), case analysis (R6, R12) */
           search_split(run, TIER_GENERATIVE) ||      /* splitting (R4) of a recursion that may not end */
           agenda_run(node, QUEUE_DEFERRED) || /* unfolding (R1) of a goal that hoped for more bindings */
           search_type_unknowns(run) ||        /* an open variable of a constraint is an integer */
           search_unblock(run) ||              /* dynamic allowedness (R18) for what still waits */
           channels_substitute(node) ||        /* substitution (R10) in the assumptions */
           reject_self_support(run) ||         /* self-support is false */
           search_demand_support(run) ||       /* the NAF switch (R20 to R23) */
           search_demand_foundation(run) ||    /* a loop through negation is undefined */
           minimal_improve(run) ||             /* is there a smaller answer? */
           choose_value(run);                  /* label(all) */
}

/* One step of constraint solving (R7). Returns true when the branch is finished and has a solution. */
static bool label(Run *run) {
    Node *node = run->node;
    Literal choice = NO_LITERAL;
    Term culprit = NO_TERM;
    const bool wanted = node->arith && (node->options.label != LABEL_NONE || run->testing);
    const LabelStep step = wanted ? arith_label(node->arith, &choice, &culprit) : LABEL_SOLVED;
    if (step == LABEL_DECIDE) {
        search_decide(run, choice, false);
    }
    if (step == LABEL_DECIDE || step == LABEL_PROPAGATE) {
        return false;
    }
    const bool testing = run->testing;
    sat_backtrack(run->sat, run->labeling_level);
    run->labeling_level = NO_LEVEL;
    run->testing = false;
    run->next_test = run->job->steps + node->options.labeling_interval;
    run->tested_choices = run->sat->counters.decisions;
    search_synchronise(run);
    if (testing || step == LABEL_SOLVED) {
        return !testing;
    }
    search_list_choices(run);
    return !search_doubt(run, constraint_doubt(node, culprit), &run->scratch, &(LiteralVector){0});
}

static void learn(Run *run) {
    node_trace(run->node, 1, "failure", NO_TERM);
    run->values.count = 0;
    if (!sat_learn(run->sat)) {
        run->phase = PHASE_OVER;
    } else if (sat_wants_restart(run->sat)) {
        const bool labeling = run->labeling_level < sat_level(run->sat);
        sat_backtrack(run->sat, labeling ? run->labeling_level : run->free_level - 1);
        if (!labeling) {
            minimal_reorder(run);
        }
    }
}

/* Returns true at a finished branch that has a solution, and false if there is none left. */
static bool find_branch(Run *run) {
    while (run->phase != PHASE_OVER) {
        if (!sat_propagate(run->sat)) {
            learn(run);
            continue;
        }
        search_synchronise(run);
        if (run->labeling_level != NO_LEVEL) {
            if (label(run)) {
                return true;
            }
        } else if (!rewrite(run)) {
            run->labeling_level = sat_level(run->sat);
        }
    }
    return false;
}

/* No later answer may hold all the premises of this one. So no ground answer comes twice, nor does a
 * superset. */
static void block(Run *run) {
    LiteralVector *clause = &run->scratch;
    clause->count = 0;
    VECTOR_EACH (premise, run->premises) {
        if (!sat_is_settled(run->sat, *premise)) {
            VECTOR_PUSH(run->job, *clause, literal_not(*premise));
        }
    }
    sat_add(run->sat, clause->items, clause->count, CLAUSE_BLOCKING);
    run->phase = clause->count ? run->phase : PHASE_OVER;
}

/* A branch may have no end of solutions. After some, a fair search sets it aside until the next depth limit.
 */
static void ration_solutions(Run *run) {
    Node *node = run->node;
    if (!node->options.fair || node->options.label != LABEL_ALL || ++run->solutions < node->depth_limit) {
        return;
    }
    run->solutions = run->scratch.count = 0;
    VECTOR_PUSH(run->job, run->scratch, literal_not(agenda_limit(node)));
    VECTOR_EACH (start, run->sat->level_starts) {
        const Literal choice = run->sat->trail.items[*start];
        if (sat_state(run->sat, choice)->owner != OWNER_ARITHMETIC) {
            VECTOR_PUSH(run->job, run->scratch, literal_not(choice));
        }
    }
    sat_add(run->sat, run->scratch.items, run->scratch.count, CLAUSE_KEPT);
}

RunResult run_next(Run *run) {
    if (!run->begun) {
        run->begun = true;
        deduced_begin(run);
    } else if (run->answers == 1 && run->phase != PHASE_OVER && !run->stream) {
        answer_record(run); /* not before, as many callers want no second answer */
    }
    const Verdict deduced = run->stream ? deduced_next(run) : VERDICT_OPEN;
    if (deduced != VERDICT_OPEN) {
        run->answers += deduced == VERDICT_TRUE;
        return deduced == VERDICT_TRUE ? RUN_ANSWER : RUN_EXHAUSTED;
    }
    while (find_branch(run)) {
        if (run->phase == PHASE_UNDEFINED) {
            search_explain_undefined(run);
            run->phase = PHASE_OVER;
            return RUN_UNDEFINED;
        }
        if (!answer_extract(run) || answer_overlaps(run)) {
            continue;
        }
        const bool wanted = run->answers == 0 || answer_record(run);
        if (wanted && run->node->options.proof) {
            proof_build(run);
        }
        answer_remember(run);
        block(run);
        ration_solutions(run);
        minimal_after_answer(run);
        pools_close(run->node);
        if (wanted) {
            run->answers++;
            node_trace(run->node, 1, "answer", NO_TERM);
            return RUN_ANSWER;
        }
    }
    return RUN_EXHAUSTED;
}

const Answer *run_answer(const Run *run) {
    return &run->answer;
}

const Undecided *run_undecided(const Run *run) {
    return &run->undecided;
}

bool run_is_finished(const Run *run) {
    return run->stream ? stream_is_finished(run->stream) : run->phase == PHASE_OVER;
}

RunCounters run_counters(const Run *run) {
    const SatCounters *sat = &run->sat->counters;
    return (RunCounters){.answers = run->answers,
                         .steps = run->job->steps,
                         .choices = sat->decisions,
                         .conflicts = sat->conflicts,
                         .propagations = sat->propagations,
                         .restarts = sat->restarts,
                         .nogoods = sat->nogoods,
                         .deleted_nogoods = sat->deleted_nogoods,
                         .unfoldings = run->node->unfoldings,
                         .implications = run->node->implications,
                         .tables = run->node->joiner.tables,
                         .memory = run->job->memory_used};
}

Term run_current_goal(const Run *run) {
    const Term goal = run->node->joiner.current_goal;
    return goal && term_keyword(goal) != KEYWORD_TUPLE ? goal : NO_TERM;
}

uint32_t run_current_statement(const Run *run) {
    return run->node->joiner.current_statement;
}

const IndexVector *run_started_constraints(const Run *run) {
    return &run->node->joiner.started;
}
