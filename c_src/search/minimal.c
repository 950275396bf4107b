#include "search/minimal.h"

#include <stdlib.h>

#include "node/deepening.h"
#include "node/equality.h"
#include "rewrite/implication.h"
#include "search/choose.h"
#include "search/tuning.h"

static void rewind_preferred(Run *run) {
    sat_backtrack(run->sat, 0);
    search_synchronise(run);
    run->choices->cursors.preferred = 0;
}

static bool is_guess(Node *node, Literal atom) {
    return row_is_guess(node, node_slot(node, atom)->record);
}

/* A core that rests on a limit says nothing of the answers beyond it. */
static bool retract(void *host, Literal assumption) {
    Run *run = host;
    return (assumption != run->node->deepening->within || run->job->steps <= run->minimality->patience) &&
           search_raise_limit(run, assumption);
}

static void start_optimiser(Run *run) {
    Minimality *minimality = run->minimality;
    minimality->optimiser = optimiser_create(run->sat, retract, run);
    VECTOR_EACH (cost, minimality->costs) {
        optimiser_add(minimality->optimiser, *cost, 1);
    }
}

void minimal_begin(Run *run) {
    const RunOptions *options = &run->node->options;
    const Minimality minimality = {.patience = options->fair ? run->job->steps + FAIR_PATIENCE : UINT64_MAX,
                                   .denies_first = options->minimal == MINIMAL_SUBSET && !options->fair,
                                   .shrinking = NO_LITERAL,
                                   .largest = UINT64_MAX};
    run->minimality = job_duplicate(run->job, &minimality, sizeof minimality);
    if (options->minimal != MINIMAL_NONE && !minimality.denies_first) {
        start_optimiser(run);
    }
}

/* The literal that two atoms are the same assumption, and that the other is in the node; or NO_LITERAL. */
static Literal sameness(Node *node, Literal atom, Literal other) {
    Machine *machine = node->refuter->machine;
    machine_reset(machine);
    if (!machine_unify(machine, (Value){node_slot(node, atom)->term, 0, 0},
                       (Value){node_slot(node, other)->term, 0, 0})) {
        return NO_LITERAL;
    }
    const Literal same = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    SAT_ADD(node->sat, literal_not(same), other);
    VECTOR_EACH (binding, machine->bindings) {
        const Literal equal = equality_literal(node, binding->unknown, binding->value.term, true);
        SAT_ADD(node->sat, literal_not(same), equal);
    }
    return same;
}

static void count_atom(Run *run, Literal atom) {
    Node *node = run->node;
    Minimality *minimality = run->minimality;
    const Row *row = node_slot(node, atom)->record;
    MapValue *entry = map_at(run->job, &minimality->counted, (uintptr_t)row->relation, 0);
    entry->pointer = entry->pointer ? entry->pointer : job_allocate(run->job, 2 * sizeof(LiteralVector));
    LiteralVector *earlier = entry->pointer; /* the ground ones, and the others */
    VECTOR_LOCAL(run->job, LiteralVector, ways);
    for (unsigned open = !row->task.open; open < 2; open++) {
        VECTOR_EACH (other, earlier[open]) {
            const Literal same = sameness(node, atom, *other);
            if (same != NO_LITERAL) {
                VECTOR_PUSH(run->job, ways, same);
            }
        }
    }
    VECTOR_PUSH(run->job, earlier[row->task.open], atom);
    const Literal cost = ways.count ? node_new_literal(node, MEANING_NONE, NO_TERM, NULL) : atom;
    if (ways.count) {
        VECTOR_PUSH(run->job, ways, cost);
        rule_add(node, &(RuleDraft){.tier = TIER_PLAIN,
                                    .owner = NO_LITERAL,
                                    .guards = &atom,
                                    .guard_count = 1,
                                    .conditions = ways.items,
                                    .condition_count = ways.count});
    }
    VECTOR_PUSH(run->job, minimality->costs, cost);
    optimiser_add(minimality->optimiser, cost, 1);
}

static void take_new_atoms(Run *run) {
    Minimality *minimality = run->minimality;
    Node *node = run->node;
    while (minimality->known_atoms < node->relations->atoms.count) {
        const Literal atom = node->relations->atoms.items[minimality->known_atoms++];
        if (is_guess(node, atom) ||
            (minimality->denies_first && term_has_unknown(node_slot(node, atom)->term))) {
            continue;
        }
        if (!minimality->denies_first) {
            count_atom(run, atom);
        } else if (minimality->shrinking == NO_LITERAL) {
            VECTOR_PUSH(run->job, minimality->preferred, literal_not(atom));
        } else {
            SAT_ADD(run->sat, literal_not(minimality->shrinking), literal_not(atom));
        }
    }
}

static bool deny(Run *run) {
    const LiteralVector *preferred = &run->minimality->preferred;
    for (uint32_t *next = &run->choices->cursors.preferred; *next < preferred->count; ++*next) {
        if (sat_is_open(run->sat, preferred->items[*next])) {
            search_decide(run, preferred->items[*next], true);
            return true;
        }
    }
    return false;
}

bool minimal_choose(Run *run) {
    Minimality *minimality = run->minimality;
    const Node *node = run->node;
    if (minimality->denies_first &&
        (node->relations->has_open_atom || node->deepening->within != NO_LITERAL)) {
        minimality->denies_first = false;
        minimality->known_atoms = 0;
        rewind_preferred(run);
        start_optimiser(run);
        return true;
    }
    if (!minimality->denies_first && !minimality->optimiser) {
        return false;
    }
    take_new_atoms(run);
    if (sat_has_news(run->sat) || minimality->denies_first) {
        return sat_has_news(run->sat) || deny(run);
    }
    const Literal choice = optimiser_next(minimality->optimiser, run->choices->free_level);
    if (optimiser_bound(minimality->optimiser) > minimality->largest) {
        search_end_phase(run);
        return true;
    }
    if (choice != NO_LITERAL && choice != LITERAL_TRUE) {
        search_decide(run, choice, true);
    }
    return choice != NO_LITERAL;
}

static bool is_forced(Run *run) {
    VECTOR_EACH (atom, run->node->agenda->assumed) {
        if (sat_state(run->sat, *atom)->level >= run->choices->free_level && !is_guess(run->node, *atom)) {
            return false;
        }
    }
    return true;
}

static void stop_shrinking(Run *run) {
    if (run->minimality->shrinking != NO_LITERAL) {
        SAT_ADD(run->sat, literal_not(run->minimality->shrinking));
    }
    run->minimality->shrinking = NO_LITERAL;
    run->minimality->preferred.count = 0;
}

/* Some assumptions were not known when the preferred choices were made. Searches again with the same
 * bindings, among the subsets of these assumptions: that always ends, where trying every new abducible as
 * false might not. */
bool minimal_improve(Run *run) {
    Node *node = run->node;
    Minimality *minimality = run->minimality;
    if (!minimality->denies_first || is_forced(run)) {
        return false;
    }
    stop_shrinking(run);
    minimality->shrinking = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    VECTOR_PUSH(run->job, minimality->preferred, minimality->shrinking);
    for (uint32_t i = 0; i < program_predicate(node->program, node->program->query)->arity; i++) {
        const Term value = normalise(node, term_unknown(i), NORMAL_FULL, NULL);
        const Literal same =
            term_is_ground(value) ? equality_literal(node, term_unknown(i), value, false) : LITERAL_TRUE;
        VECTOR_PUSH(run->job, minimality->preferred, same);
    }
    for (int assumed = 0; assumed < 2; assumed++) {
        VECTOR_EACH (atom, node->relations->atoms) {
            if (sat_is_true(run->sat, *atom) == assumed && !is_guess(node, *atom) &&
                !term_has_unknown(node_slot(node, *atom)->term)) {
                VECTOR_PUSH(run->job, minimality->preferred, literal_not(*atom));
            }
        }
    }
    rewind_preferred(run);
    return true;
}

typedef struct {
    double activity;
    Literal denial;
} RankedDenial;

static int compare_denials(const void *left, const void *right) {
    const RankedDenial *a = left;
    const RankedDenial *b = right;
    const int order = (a->activity < b->activity) - (a->activity > b->activity);
    return order ? order : (a->denial > b->denial) - (a->denial < b->denial);
}

void minimal_reorder(Run *run) {
    Minimality *minimality = run->minimality;
    VECTOR(RankedDenial) ranked = {0};
    if (!minimality->denies_first || minimality->shrinking != NO_LITERAL ||
        minimality->preferred.count == 0) {
        return;
    }
    VECTOR_EACH (denial, minimality->preferred) {
        VECTOR_PUSH(run->job, ranked, (RankedDenial){sat_state(run->sat, *denial)->activity, *denial});
    }
    qsort(ranked.items, ranked.count, sizeof *ranked.items, compare_denials);
    for (uint32_t i = 0; i < ranked.count; i++) {
        minimality->preferred.items[i] = ranked.items[i].denial;
    }
    VECTOR_RELEASE(run->job, ranked);
    rewind_preferred(run);
}

void minimal_end_answers(Run *run) {
    Minimality *minimality = run->minimality;
    minimality->denies_first = false;
    minimality->optimiser = NULL;
    if (minimality->largest < UINT64_MAX) {
        start_optimiser(run);
    }
}

void minimal_after_answer(Run *run) {
    if (run->minimality->optimiser && run->node->options.minimal == MINIMAL_CARDINALITY) {
        run->minimality->largest = optimiser_bound(run->minimality->optimiser);
    }
    if (run->minimality->shrinking != NO_LITERAL) {
        stop_shrinking(run);
        run->minimality->known_atoms = 0;
        rewind_preferred(run);
    }
}
