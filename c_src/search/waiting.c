/* Calls and constraints that still wait when nothing else is left. Integers with a finite range get their
 * values, then other unknowns are taken for integers, and what waits even then makes the branch `undefined`
 * (R18). */
#include "search/waiting.h"

#include "arith/symbolic.h"
#include "join/waiting.h"
#include "node/integer.h"
#include "rewrite/goal.h"
#include "rewrite/implication.h"
#include "search/choose.h"
#include "search/label.h"

/* What a task waits for: that an unknown is an integer, or else the values of some. */
typedef struct {
    Literal integer;
    TermVector unknowns;
    bool any;    /* the value of any one may help */
    bool labels; /* they are to be labeled */
} Need;

static uint32_t called_predicate(Node *node, const Task *task) {
    return task->kind == TASK_GOAL ? ((const Goal *)task)->predicate
                                   : ((const Conjunct *)node_slot(node, task->guard)->record)->predicate;
}

static void add_inputs(Node *node, const Task *task, Need *need) {
    const uint32_t number = called_predicate(node, task);
    const Term call = normalise(node, node_slot(node, task->guard)->term, NORMAL_FULL, NULL);
    const char *modes = joiner_modes(&node->joiner, number);
    need->any = modes != NULL;
    need->labels = modes && *modes == 'v';
    for (uint32_t i = 0; i < term_arity(call); i++) {
        if (modes || node->options.externals[joiner_external(&node->joiner, number)].inputs[i]) {
            term_leaves(node->terms, term_argument(call, i), &need->unknowns);
        }
    }
}

/* The caller releases the unknowns. */
static Need need_of(Node *node, const Task *task) {
    Need need = {.integer = NO_LITERAL};
    if (task->kind == TASK_COMPARISON) {
        need.integer = comparison_awaited(node, task, &need.unknowns);
    } else if (task->kind == TASK_RANGE) {
        term_leaves(node->terms, normalise(node, range_unknowns(task), NORMAL_FULL, NULL), &need.unknowns);
    } else {
        add_inputs(node, task, &need);
    }
    return need;
}

static Undecided undecided_by(Node *node, const Task *task) {
    if (task->kind == TASK_COMPARISON || task->kind == TASK_RANGE) {
        return task->kind == TASK_RANGE ? range_undecided(task) : comparison_undecided(node, task);
    }
    const uint32_t number = called_predicate(node, task);
    const Term call = node_slot(node, task->guard)->term;
    Undecided why = constraint_undecided(node, call);
    why.statement =
        why.statement == NO_STATEMENT ? program_predicate(node->program, number)->first_call : why.statement;
    why.cause = joiner_modes(&node->joiner, number) ? "waiting_goal" : "waiting_external";
    why.goal = normalise(node, call, NORMAL_FULL, NULL);
    return why;
}

/* Whether the task could give an unknown its value, if it ever stopped waiting. */
static bool may_bind(Node *node, const Task *task) {
    if (task->kind != TASK_GOAL) {
        return task->kind == TASK_COMPARISON || task->kind == TASK_PRODUCER;
    }
    const Predicate *predicate = program_predicate(node->program, called_predicate(node, task));
    return !is_primitive(predicate) || predicate->constructs;
}

static Term as_variable(void *context, Term unknown) {
    (void)context;
    return term_variable(term_number(unknown));
}

/* An open literal for a bound that the constraints give an integer together, though none does alone;
 * LITERAL_FALSE if they leave it no value; or NO_LITERAL. */
static Literal implied_bound(Run *run, Term unknown) {
    Node *node = run->node;
    TermVector goals = {0};
    uint32_t kept = 0;
    arith_residue(node->arith, &(TermVector){&unknown, 1, 1}, &goals);
    VECTOR_EACH (goal, goals) {
        const Keyword name = term_keyword(*goal);
        if ((name >= KEYWORD_EQ && name <= KEYWORD_GE) || name == KEYWORD_IN) {
            goals.items[kept++] = term_map(node->terms, *goal, as_variable, NULL);
        }
    }
    goals.count = kept;
    Term ends[2];
    Literal bound = NO_LITERAL;
    if (arith_range(node->terms, &goals, as_variable(NULL, unknown), &ends[0], &ends[1])) {
        bound = arith_literal(node->arith,
                              term_binary(node->terms, KEYWORD_IN, unknown,
                                          term_binary(node->terms, KEYWORD_RANGE, ends[0], ends[1])),
                              true);
    }
    VECTOR_RELEASE(run->job, goals);
    return bound;
}

/* An equation that gives the first unknown its least value, if all have finite domains; or NO_LITERAL. */
static Literal first_value(Run *run, const TermVector *unknowns) {
    Literal equation = NO_LITERAL;
    for (uint32_t i = unknowns->count; i-- > 0;) {
        equation = integer_least_value(run->node, unknowns->items[i], INT64_MAX);
        if (equation == NO_LITERAL) {
            return term_is_unknown(unknowns->items[i]) && is_integer(run->node, unknowns->items[i])
                       ? implied_bound(run, unknowns->items[i])
                       : NO_LITERAL;
        }
    }
    return equation;
}

static Literal next_value(Run *run, const Need *need) {
    Literal equation = need->any ? NO_LITERAL : first_value(run, &need->unknowns);
    for (uint32_t i = 0; need->any && equation == NO_LITERAL && i < need->unknowns.count; i++) {
        equation = first_value(run, &(TermVector){&need->unknowns.items[i], 1, 1});
    }
    return equation;
}

/* Labeling is far better at finding a solution than a walk through the least values. So it goes first, and
 * all unknowns that are to be labeled then take the values that it has found. */
static bool follow_solution(Run *run) {
    Node *node = run->node;
    Labeling *labeling = run->labeling;
    if (labeling_choose_value(run)) {
        return true;
    }
    if (!labeling->next_test || labeling->tested_choices != run->sat->counters.decisions) {
        labeling->testing = true;
        labeling->level = sat_level(run->sat);
        return true;
    }
    for (uint32_t i = node->agenda->waiting.count; i-- > 0;) {
        const Activation entry = node->agenda->waiting.items[i];
        Need need = entry.level == UNSETTLED ? need_of(node, entry.task) : (Need){0};
        if (need.labels && integer_least_value(node, need.unknowns.items[0], INT64_MAX) != NO_LITERAL) {
            const Term unknown = need.unknowns.items[0];
            const Literal equation = arith_literal(
                node->arith,
                term_binary(node->terms, KEYWORD_EQ, unknown, arith_witness(node->arith, unknown)), true);
            VECTOR_PUSH(run->job, labeling->values, equation);
        }
        VECTOR_RELEASE(run->job, need.unknowns);
    }
    return sat_has_news(run->sat) || labeling_choose_value(run);
}

static bool give_value(Run *run, const Need *need) {
    const Literal equation = next_value(run, need);
    if (sat_has_news(run->sat) || equation == NO_LITERAL || sat_is_true(run->sat, equation)) {
        return sat_has_news(run->sat);
    }
    if (sat_is_false(run->sat, equation)) {
        search_abandon(run);
    } else if (!need->labels || !follow_solution(run)) {
        search_decide(run, equation, false);
    }
    return true;
}

/* Whether it is ready, and so a late goal as in rewrite/late.h. If no number comes, it fails. */
static bool awaits_number(Node *node, const Task *task) {
    const char *modes =
        task->kind == TASK_GOAL ? joiner_modes(&node->joiner, called_predicate(node, task)) : NULL;
    return modes &&
           call_is_ready(node->job, modes,
                         normalise(node, node_slot(node, task->guard)->term, NORMAL_FULL, NULL), false);
}

/* `doomed` says that some open unknown cannot be the integer that it is taken for. */
static bool unblock(Run *run, bool doomed) {
    Node *node = run->node;
    const Task *hopeless = NULL;
    const Task *binder = NULL; /* a hopeless one that could bind an unknown */
    Literal integer = NO_LITERAL;
    for (uint32_t i = 0; i < node->agenda->waiting.count; i++) {
        const Activation entry = node->agenda->waiting.items[i];
        if (entry.level != UNSETTLED) {
            continue;
        }
        Need need = need_of(node, entry.task);
        const bool moved = give_value(run, &need);
        VECTOR_RELEASE(run->job, need.unknowns);
        if (moved) {
            return true;
        }
        if (awaits_number(node, entry.task)) {
            doomed = true;
        } else if (need.integer == NO_LITERAL) {
            hopeless = hopeless ? hopeless : entry.task;
            binder = may_bind(node, entry.task) ? entry.task : binder;
        } else if (!sat_is_open(run->sat, need.integer)) {
            doomed = true;
        } else if (integer == NO_LITERAL) {
            integer = need.integer;
        }
    }
    if (integer != NO_LITERAL) {
        search_decide(run, integer, false);
        return true;
    }
    if (doomed && !binder) {
        search_abandon(run);
        return true;
    }
    if (!hopeless) {
        return false;
    }
    VECTOR_LOCAL(run->job, LiteralVector, choices);
    search_list_choices(run, &choices);
    return search_give_up(run, undecided_by(node, doomed ? binder : hopeless), &choices, &(LiteralVector){0});
}

bool search_make_integer(Run *run, Literal integer) {
    if (sat_has_news(run->sat)) {
        return true;
    }
    if (!sat_is_open(run->sat, integer)) {
        return unblock(run, true);
    }
    search_decide(run, integer, false);
    return true;
}

bool search_unblock(Run *run) {
    return unblock(run, false);
}

/* Whether it is a primitive whose answer some recursion has begun to guess. */
static bool is_guessed_at(Node *node, const Task *task) {
    if (task->kind != TASK_GOAL ||
        !is_primitive(program_predicate(node->program, called_predicate(node, task))) ||
        !may_bind(node, task)) {
        return false;
    }
    const Term call = normalise(node, node_slot(node, task->guard)->term, NORMAL_FULL, NULL);
    for (uint32_t i = 0; i < term_arity(call); i++) {
        const Term argument = term_argument(call, i);
        if (term_is(argument, KEYWORD_CONS, 2) && !is_whole_list(node->job, argument, false)) {
            return true;
        }
    }
    return false;
}

bool search_spare_guess(Run *run) {
    bool moved = false;
    for (uint32_t i = 0; !moved && i < run->node->agenda->waiting.count; i++) {
        const Activation entry = run->node->agenda->waiting.items[i];
        if (entry.level == UNSETTLED && is_guessed_at(run->node, entry.task)) {
            Need need = need_of(run->node, entry.task);
            moved = give_value(run, &need);
            VECTOR_RELEASE(run->job, need.unknowns);
        }
    }
    for (const Task *task = run->node->agenda->queues[QUEUE_DEFERRED].first;
         task && !moved && run->node->program->late.count; task = task->next) {
        if (!task->retired && is_guessed_at(run->node, task) && sat_is_true(run->sat, task->guard)) {
            return agenda_run(run->node, QUEUE_DEFERRED);
        }
    }
    return moved;
}
