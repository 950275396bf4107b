#include "search/label.h"

#include "node/deepening.h"
#include "node/integer.h"
#include "search/choose.h"

void labeling_synchronise(Run *run) {
    if (run->labeling->level != NO_LEVEL && run->labeling->level >= sat_level(run->sat) &&
        run->choices->saved.count > sat_level(run->sat)) {
        run->labeling->level = NO_LEVEL;
        run->labeling->testing = false;
    }
}

bool labeling_choose_value(Run *run) {
    while (run->labeling->values.count) {
        const Literal equation = VECTOR_POP(run->labeling->values);
        if (sat_is_open(run->sat, equation)) {
            search_decide(run, equation, false);
            return true;
        }
        run->labeling->values.count = sat_is_true(run->sat, equation) ? run->labeling->values.count : 0;
    }
    return false;
}

bool labeling_insist(Run *run) {
    if (!run->node->arith || run->sat->counters.decisions == run->labeling->tested_choices) {
        return false;
    }
    run->labeling->testing = true;
    run->labeling->level = sat_level(run->sat);
    return true;
}

bool labeling_start_test(Run *run) {
    return run->node->options.labeling_interval > 0 && run->job->steps >= run->labeling->next_test &&
           labeling_insist(run);
}

bool labeling_advance(Run *run) {
    Node *node = run->node;
    Literal choice = NO_LITERAL;
    Term culprit = NO_TERM;
    const bool wanted = node->arith && (node->options.label != LABEL_NONE || node->options.objective_count ||
                                        run->labeling->testing);
    const LabelStep step = wanted ? arith_label(node->arith, &choice, &culprit) : LABEL_SOLVED;
    if (step == LABEL_DECIDE) {
        search_decide(run, choice, false);
    }
    if (step == LABEL_DECIDE || step == LABEL_PROPAGATE) {
        return false;
    }
    const bool testing = run->labeling->testing;
    sat_backtrack(run->sat, run->labeling->level);
    run->labeling->level = NO_LEVEL;
    run->labeling->testing = false;
    run->labeling->next_test = run->job->steps + node->options.labeling_interval;
    run->labeling->tested_choices = run->sat->counters.decisions;
    search_synchronise(run);
    if (testing || step == LABEL_SOLVED) {
        return !testing;
    }
    VECTOR_LOCAL(run->job, LiteralVector, choices);
    search_list_choices(run, &choices);
    return !search_give_up(run, constraint_undecided(node, culprit), &choices, &(LiteralVector){0});
}

/* A branch may have no end of solutions. After some, a fair search sets it aside until the next depth limit.
 */
void labeling_ration(Run *run) {
    Node *node = run->node;
    if (!node->options.fair || node->options.label != LABEL_ALL ||
        ++run->labeling->solutions < node->deepening->limit) {
        return;
    }
    VECTOR_LOCAL(run->job, LiteralVector, clause);
    run->labeling->solutions = 0;
    VECTOR_PUSH(run->job, clause, literal_not(deepening_literal(node)));
    VECTOR_EACH (start, run->sat->level_starts) {
        const Literal choice = run->sat->trail.items[*start];
        if (sat_state(run->sat, choice)->owner != OWNER_ARITHMETIC) {
            VECTOR_PUSH(run->job, clause, literal_not(choice));
        }
    }
    sat_add(run->sat, clause.items, clause.count, CLAUSE_KEPT);
}
