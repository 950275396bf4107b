/* A query that needs no assumption has no node to search, unless an integrity constraint calls for one: each
 * ground answer is given as deduction finds it. If deduction gives up, the node takes over and skips those.
 */
#include "answer/answer.h"
#include "node/agenda.h"
#include "rewrite/start.h"
#include "search/race.h"

static void start_search(Run *run) {
    node_start_query(run->node);
    if (run->answers == 0) {
        race_begin(run);
    }
}

/* Applies the integrity constraints that wait for no assumption. Whether that leaves the node empty. */
static bool constraints_are_idle(Run *run) {
    while (sat_propagate(run->sat)) {
        if (run->sat->variables.count > 1 || !agenda_run(run->node, QUEUE_GROUND)) {
            return run->sat->variables.count == 1;
        }
    }
    return sat_learn(run->sat);
}

void deduced_begin(Run *run) {
    Node *node = run->node;
    const RunOptions *options = &node->options;
    if (!is_deducible(program_predicate(node->program, node->program->query)) || options->proof ||
        options->debug || options->objective_count) {
        start_search(run);
        node_start_constraints(node);
        return;
    }
    node_start_constraints(node);
    if (constraints_are_idle(run)) {
        run->stream = stream_open(&node->joiner, options->fair);
    } else if (run->sat->exhausted) {
        run->phase = PHASE_OVER;
    } else {
        start_search(run);
    }
}

static void take_bindings(Run *run, Term answer) {
    run->extractor->answer.bindings.count = 0;
    for (uint32_t i = 0; i < term_arity(answer); i++) {
        VECTOR_PUSH(run->job, run->extractor->answer.bindings, term_argument(answer, i));
    }
}

Verdict deduced_next(Run *run) {
    Term answer = NO_TERM;
    const Verdict verdict = stream_next(run->stream, &answer);
    if (verdict == VERDICT_FALSE) {
        return verdict;
    }
    if (verdict == VERDICT_TRUE && term_is_closed(answer)) {
        take_bindings(run, answer);
        return verdict;
    }
    const TermVector *given = stream_close(run->stream);
    for (uint32_t i = 0; i < run->answers; i++) {
        take_bindings(run, given->items[i]);
        answer_record(run->extractor);
        answer_remember(run->extractor);
    }
    run->stream = NULL;
    start_search(run);
    return VERDICT_OPEN;
}
