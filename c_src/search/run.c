/* The main loop. */
#include "search/run.h"

#include <math.h>

#include "answer/answer.h"
#include "node/lookahead.h"
#include "rewrite/implication.h"
#include "rewrite/loops.h"
#include "rewrite/pool.h"
#include "rewrite/start.h"
#include "rewrite/unfold.h"
#include "search/choose.h"
#include "search/label.h"
#include "search/minimal.h"
#include "search/optimum.h"
#include "search/race.h"
#include "search/waiting.h"

Run *run_create(Program *layer, const RunOptions *options) {
    Run *run = job_allocate(layer->job, sizeof *run);
    run->job = layer->job;
    run->node = node_create(layer, options);
    run->sat = run->node->sat;
    /* A price depends on which atoms are the same. */
    for (uint32_t i = 0; i < options->objective_count; i++) {
        run->node->options.factoring |= !options->objectives[i].expression;
    }
    run->choices = job_duplicate(run->job, &(Choices){.free_level = NO_LEVEL}, sizeof(Choices));
    run->labeling = job_duplicate(
        run->job, &(Labeling){.level = NO_LEVEL, .next_test = options->labeling_interval}, sizeof(Labeling));
    run->extractor =
        job_duplicate(run->job, &(Extractor){.job = run->job, .node = run->node}, sizeof(Extractor));
    run->race = job_duplicate(run->job, &(Race){.guide = NO_LITERAL}, sizeof(Race));
    run->optimum = job_duplicate(run->job, &(Optimum){.largest = INFINITY}, sizeof(Optimum));
    const bool denies_first =
        options->minimal == MINIMAL_SUBSET && !options->fair && !options->objective_count;
    run->minimality = job_duplicate(
        run->job, &(Minimality){.denies_first = denies_first, .shrinking = NO_LITERAL}, sizeof(Minimality));
    return run;
}

/* What was assumed for the sake of the circular proof must go with it. */
static bool reject_self_support(Run *run) {
    if (loops_check(run->node)) {
        return false;
    }
    sat_backtrack(run->sat, run->choices->free_level - 1);
    return true;
}

/* Applies one proof rule: the first of this list that applies. Those that need no choice come first. */
static bool rewrite(Run *run) {
    Node *node = run->node;
    const bool guided = run->race->guide != NO_LITERAL;
    return inequalities_recheck(node) ||     /* rewriting (R9) of an inequality after a binding */
           agenda_run(node, QUEUE_GROUND) || /* unfolding (R1, R2), propagation (R3) of ground atoms */
           agenda_run(node, QUEUE_OPEN) ||   /* the same with unknowns, and of new inequalities */
           agenda_wake(node) ||              /* what waited for a value */
           lookahead_run(node) ||            /* the same for conjuncts that may come */
           search_assume(run) ||             /* no `undefined`; the limits */
           (guided ? race_follow(run)
                   : minimal_choose(run) || optimum_choose(run)) || /* few or cheap assumptions */
           search_split(run, TIER_FACTORING) ||                     /* factoring (R5) */
           agenda_run(node, QUEUE_LATER) ||                         /* what had to wait for that */

           agenda_run(node, QUEUE_AFTER_FACTORING) || /* propagation (R3) of atoms with unknowns */
           labeling_start_test(run) ||                /* constraint solving (R7), now and then */
           search_split(run, TIER_PLAIN) ||           /* splitting (R4), case analysis (R6, R12) */
           search_spare_guess(run) ||                 /* values for a call that would give a list */
           search_split(run, TIER_GENERATIVE) ||      /* splitting (R4) of a recursion that may not end */
           search_close_aggregates(run, true) ||      /* a list has no more elements */
           agenda_run(node, QUEUE_DEFERRED) ||    /* unfolding (R1) of a goal that hoped for more bindings */
           search_close_aggregates(run, false) || /* nor has a sum, or it needs a witness */
           search_type_unknowns(run) ||           /* an open variable of a constraint is an integer */
           search_unblock(run) ||                 /* dynamic allowedness (R18) for what still waits */
           relations_substitute(node) ||          /* substitution (R10) in the assumptions */
           reject_self_support(run) ||            /* self-support is false */
           search_demand_support(run) ||          /* the NAF switch (R20 to R23) */
           search_demand_foundation(run) ||       /* a loop through negation is undefined */
           (!guided && (minimal_improve(run) || optimum_settle(run))) || /* is there a better answer? */
           labeling_choose_value(run);                                   /* label(all) */
}

static void learn(Run *run) {
    node_trace(run->node, 1, "failure", NO_TERM);
    run->labeling->values.count = 0;
    run->race->conflicts += run->labeling->level == NO_LEVEL;
    if (!sat_learn(run->sat)) {
        run->phase = PHASE_OVER;
    } else if (sat_wants_restart(run->sat)) {
        const bool labeling = run->labeling->level < sat_level(run->sat);
        sat_backtrack(run->sat, labeling ? run->labeling->level : run->choices->free_level - 1);
        if (!labeling) {
            minimal_reorder(run);
        }
    }
}

/* Returns true at a finished branch that has a solution, and false if there is none left or at the deadline.
 */
static bool find_branch(Run *run, uint64_t deadline) {
    while (run->phase != PHASE_OVER && run->job->steps <= deadline) {
        if (!sat_propagate(run->sat)) {
            learn(run);
            continue;
        }
        labeling_synchronise(run);
        search_synchronise(run);
        if (run->labeling->level != NO_LEVEL) {
            if (labeling_advance(run)) {
                return true;
            }
        } else if (!rewrite(run)) {
            run->labeling->level = sat_level(run->sat);
        }
    }
    return false;
}

/* No later answer may hold all the premises of this one. So no ground answer comes twice, nor does a
 * superset. */
static void block(Run *run) {
    VECTOR_LOCAL(run->job, LiteralVector, clause);
    VECTOR_EACH (premise, run->extractor->premises) {
        if (!sat_is_settled(run->sat, *premise)) {
            VECTOR_PUSH(run->job, clause, literal_not(*premise));
        }
    }
    sat_add(run->sat, clause.items, clause.count, CLAUSE_BLOCKING);
    run->phase = clause.count ? run->phase : PHASE_OVER;
}

/* RUN_EXHAUSTED also at the deadline. */
static RunResult search_node(Run *run, uint64_t deadline) {
    while (find_branch(run, deadline)) {
        const bool guided = run->race->guide != NO_LITERAL;
        const Verdict best = guided ? VERDICT_TRUE : optimum_judge(run);
        if (best == VERDICT_FALSE) {
            continue;
        }
        if (!guided) {
            race_end(run);
        }
        deadline = UINT64_MAX;
        if (run->phase == PHASE_UNDEFINED || best == VERDICT_OPEN) {
            if (best != VERDICT_OPEN) {
                search_explain_undefined(run);
            }
            run->phase = PHASE_OVER;
            run->extractor->answer.values.count = 0;
            return RUN_UNDEFINED;
        }
        if (!answer_extract(run->extractor, &run->labeling->values) || answer_overlaps(run->extractor)) {
            continue;
        }
        const bool wanted = !run->optimum->past && (run->answers == 0 || answer_record(run->extractor));
        if (wanted && run->node->options.proof) {
            proof_build(run->extractor);
        }
        answer_remember(run->extractor);
        if (!guided) {
            optimum_give(run, false);
        }
        block(run);
        labeling_ration(run);
        if (!guided) {
            minimal_after_answer(run);
        }
        pools_close(run->node);
        if (wanted) {
            run->answers++;
            node_trace(run->node, 1, "answer", NO_TERM);
            return RUN_ANSWER;
        }
    }
    return RUN_EXHAUSTED;
}

RunResult run_next(Run *run) {
    if (!run->begun) {
        run->begun = true;
        const RunOptions *options = &run->node->options;
        if (options->objective_count ||
            (options->minimal != MINIMAL_NONE && !run->minimality->denies_first)) {
            optimum_start(run);
        }
        deduced_begin(run);
    } else if (run->answers == 1 && run->phase != PHASE_OVER && !run->stream &&
               (!run->race->won || run->node->options.proof)) {
        answer_record(run->extractor); /* not before, as many callers want no second answer */
    }
    const Verdict deduced = run->stream ? deduced_next(run) : VERDICT_OPEN;
    if (deduced != VERDICT_OPEN) {
        run->answers += deduced == VERDICT_TRUE;
        return deduced == VERDICT_TRUE ? RUN_ANSWER : RUN_EXHAUSTED;
    }
    for (uint64_t deadline = 0;;) {
        const SolverResult ground = race_run(run, &deadline);
        if (ground == SOLVER_ANSWER) {
            optimum_give(run, true);
        }
        if (ground == SOLVER_ANSWER && run->node->options.proof) {
            race_guide(run);
            return search_node(run, UINT64_MAX);
        }
        if (ground != SOLVER_PAUSED) {
            run->answers += ground == SOLVER_ANSWER;
            return ground == SOLVER_ANSWER ? RUN_ANSWER : RUN_EXHAUSTED;
        }
        const RunResult result = search_node(run, deadline);
        if (result != RUN_EXHAUSTED || run->phase == PHASE_OVER) {
            race_end(run);
            return result;
        }
    }
}

const Answer *run_answer(const Run *run) {
    return &run->extractor->answer;
}

bool run_fall_back(Run *run) {
    const Answer *kept = run->optimum->best ? run->optimum->best->kept : NULL;
    if (kept) {
        run->extractor->answer = *kept;
        run->answers++;
    }
    return kept != NULL;
}

bool run_is_optimal(const Run *run) {
    return run->race->won || !(run->optimum->shallow || run->optimum->doubtful);
}

bool run_standing(const Run *run, Standing *standing) {
    const Best *best = run->optimum->best;
    const bool ordered =
        best && (run->node->options.objective_count || run->node->options.minimal == MINIMAL_CARDINALITY);
    if (ordered) {
        *standing = best_standing(best, best->ground && run->race->grounder);
    }
    return ordered;
}

const Undecided *run_undecided(const Run *run) {
    return &run->undecided;
}

bool run_is_finished(const Run *run) {
    if (run->race->won) {
        return solver_is_finished(run->race->solver);
    }
    return run->stream ? stream_is_finished(run->stream) : run->phase == PHASE_OVER;
}

RunCounters run_counters(const Run *run) {
    const SatCounters *sat =
        run->race->solver && run->race->grounder ? solver_counters(run->race->solver) : &run->sat->counters;
    return (RunCounters){.answers = run->answers,
                         .steps = run->job->steps,
                         .choices = sat->decisions,
                         .conflicts = sat->conflicts,
                         .propagations = sat->propagations,
                         .restarts = sat->restarts,
                         .nogoods = sat->nogoods,
                         .deleted_nogoods = sat->deleted_nogoods,
                         .unfoldings = run->node->unfolding->count,
                         .implications = run->node->refuter->count,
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
