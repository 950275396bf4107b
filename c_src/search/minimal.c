#include "search/minimal.h"

#include <stdlib.h>

#include "node/deepening.h"
#include "node/equality.h"
#include "rewrite/implication.h"
#include "search/choose.h"
#include "search/optimum.h"

static void rewind_preferred(Run *run) {
    sat_backtrack(run->sat, 0);
    search_synchronise(run);
    run->choices->cursors.preferred = 0;
}

static bool is_guess(Node *node, Literal atom) {
    return row_is_guess(node, node_slot(node, atom)->record);
}

static void take_new_atoms(Run *run) {
    Minimality *minimality = run->minimality;
    Node *node = run->node;
    while (minimality->known_atoms < node->relations->atoms.count) {
        const Literal atom = node->relations->atoms.items[minimality->known_atoms++];
        if (is_guess(node, atom) || term_has_unknown(node_slot(node, atom)->term)) {
            continue;
        }
        if (minimality->shrinking == NO_LITERAL) {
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
    const Node *node = run->node;
    if (!run->minimality->denies_first) {
        return false;
    }
    if (node->relations->has_open_atom || node->deepening->within != NO_LITERAL) {
        run->minimality->denies_first = false;
        rewind_preferred(run);
        optimum_start(run);
        return true;
    }
    take_new_atoms(run);
    return sat_has_news(run->sat) || deny(run);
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

void minimal_after_answer(Run *run) {
    if (run->minimality->shrinking != NO_LITERAL) {
        stop_shrinking(run);
        run->minimality->known_atoms = 0;
        rewind_preferred(run);
    }
}
