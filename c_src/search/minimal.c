#include "search/minimal.h"

#include <stdlib.h>

#include "node/deepening.h"
#include "node/equality.h"
#include "rewrite/relation.h"
#include "search/choose.h"
#include "search/tuning.h"

/* Starts the soft literals anew. */
static void rewind_softs(Run *run) {
    sat_backtrack(run->sat, 0);
    search_synchronise(run);
    run->choices->cursors.softs = 0;
}

void minimal_count_from(Run *run, uint32_t bound) {
    Minimality *minimality = run->minimality;
    rewind_softs(run);
    if (minimality->within_bound != NO_LITERAL) {
        SAT_ADD(run->sat, literal_not(minimality->within_bound));
    }
    minimality->thrift = THRIFT_COUNT;
    minimality->softs.count = 0;
    minimality->bound = bound;
    minimality->within_bound = node_new_literal(run->node, MEANING_NONE, NO_TERM, NULL);
}

void minimal_begin(Run *run) {
    const RunOptions *options = &run->node->options;
    run->minimality = job_allocate(run->job, sizeof *run->minimality);
    run->minimality->within_bound = run->minimality->shrinking = NO_LITERAL;
    run->minimality->patience = options->fair ? run->job->steps + FAIR_PATIENCE : UINT64_MAX;
    if (options->minimal != MINIMAL_NONE && options->fair) {
        minimal_count_from(run, 0);
    } else if (options->minimal != MINIMAL_NONE) {
        run->minimality->thrift = options->minimal == MINIMAL_SUBSET ? THRIFT_SUBSET : THRIFT_CORES;
    }
}

bool minimal_update(Run *run) {
    Minimality *minimality = run->minimality;
    const Node *node = run->node;
    if (minimality->thrift != THRIFT_SUBSET && minimality->thrift != THRIFT_CORES) {
        return false;
    }
    if (node->relations->has_open_atom || node->deepening->within != NO_LITERAL) {
        minimal_count_from(run, minimality->bound);
        return true;
    }
    while (minimality->known_atoms < node->relations->atoms.count) {
        const Literal atom = node->relations->atoms.items[minimality->known_atoms++];
        if (term_has_unknown(node_slot(run->node, atom)->term)) {
            continue;
        }
        if (minimality->shrinking == NO_LITERAL) {
            VECTOR_PUSH(run->job, minimality->softs, literal_not(atom));
        } else {
            SAT_ADD(run->sat, literal_not(minimality->shrinking), literal_not(atom));
        }
    }
    return sat_has_news(run->sat);
}

/* One soft literal of the core must fail, which raises the bound by one. The softs that replace it say that
 * no second one does: none fails together with a later one. */
void minimal_relax(Run *run, const LiteralVector *core) {
    Minimality *minimality = run->minimality;
    const Literal failed = VECTOR_LAST(*core);
    Literal later = literal_not(failed);
    minimality->bound++;
    minimality->softs.items[run->choices->cursors.softs] = LITERAL_TRUE;
    if (core->count == 1) {
        return;
    }
    Map members = {0};
    VECTOR_EACH (soft, *core) {
        map_at(run->job, &members, 1, *soft)->number = 1;
    }
    for (uint32_t i = run->choices->cursors.softs; i-- > 0;) {
        const Literal soft = minimality->softs.items[i];
        if (!map_get(&members, 1, soft).number) {
            continue;
        }
        const Literal both = node_new_literal(run->node, MEANING_NONE, NO_TERM, NULL);
        const Literal either = node_new_literal(run->node, MEANING_NONE, NO_TERM, NULL);
        SAT_ADD(run->sat, soft, literal_not(later), both);
        SAT_ADD(run->sat, soft, either);
        SAT_ADD(run->sat, literal_not(later), either);
        later = either;
        minimality->softs.items[i] = LITERAL_TRUE;
        VECTOR_PUSH(run->job, minimality->softs, literal_not(both));
    }
    map_release(run->job, &members);
    rewind_softs(run);
}

static bool is_counted(Run *run, Literal atom) {
    const Row *row = node_slot(run->node, atom)->record;
    return row_is_factored(row) && !row_is_guess(run->node, row);
}

/* Every factoring has been decided, so atoms that look different are. */
bool minimal_enforce_bound(Run *run) {
    Node *node = run->node;
    const Minimality *minimality = run->minimality;
    if (minimality->thrift != THRIFT_COUNT || node->agenda->assumed.count <= minimality->bound) {
        return false;
    }
    VECTOR_LOCAL(run->job, LiteralVector, clause);
    LiteralVector *reasons = &clause;
    Map forms = {0};
    Map chosen = {0};

    for (uint32_t i = 0; i < node->agenda->assumed.count && forms.count <= minimality->bound; i++) {
        const Literal atom = node->agenda->assumed.items[i];
        const uint32_t before = reasons->count;
        job_step(run->job, 1);
        if (is_counted(run, atom) &&
            map_insert(run->job, &forms, normalise(node, node_slot(node, atom)->term, NORMAL_FULL, reasons),
                       0)) {
            map_at(run->job, &chosen, atom, 0)->number = 1;
            VECTOR_PUSH(run->job, *reasons, atom);
        } else {
            reasons->count = before;
        }
    }
    const bool exceeded = forms.count > minimality->bound;
    for (uint32_t i = 0; exceeded && i < node->rules->tiers[TIER_FACTORING].count; i++) {
        const Rule *rule = node->rules->tiers[TIER_FACTORING].items[i];
        if (rule->kind == RULE_SPLIT && map_get(&chosen, rule->task.guards[0], 0).number &&
            map_get(&chosen, rule->task.guards[1], 0).number) {
            const Literal same = rule->literals[rule->count - 1];
            if (sat_is_false(run->sat, same)) {
                VECTOR_PUSH(run->job, *reasons, literal_not(same));
            }
        }
    }
    if (exceeded) {
        VECTOR_PUSH(run->job, *reasons, minimality->within_bound);
        VECTOR_EACH (reason, *reasons) {
            *reason = literal_not(*reason);
        }
        sat_add(run->sat, reasons->items, reasons->count, CLAUSE_LEMMA);
    }
    map_release(run->job, &forms);
    map_release(run->job, &chosen);
    return exceeded;
}

static bool is_forced(Run *run) {
    VECTOR_EACH (atom, run->node->agenda->assumed) {
        if (sat_state(run->sat, *atom)->level >= run->choices->free_level && is_counted(run, *atom)) {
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
    run->minimality->softs.count = 0;
}

/* Some assumptions were not known when the soft literals were made. Searches again with the same bindings,
 * among the subsets of these assumptions: that always ends, where trying every new abducible as false might
 * not. */
bool minimal_improve(Run *run) {
    Node *node = run->node;
    Minimality *minimality = run->minimality;
    if (minimality->thrift != THRIFT_SUBSET || is_forced(run)) {
        return false;
    }
    stop_shrinking(run);
    minimality->shrinking = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    VECTOR_PUSH(run->job, minimality->softs, minimality->shrinking);
    for (uint32_t i = 0; i < program_predicate(node->program, node->program->query)->arity; i++) {
        const Term value = normalise(node, term_unknown(i), NORMAL_FULL, NULL);
        const Literal same =
            term_is_ground(value) ? equality_literal(node, term_unknown(i), value, false) : LITERAL_TRUE;
        VECTOR_PUSH(run->job, minimality->softs, same);
    }
    for (int assumed = 0; assumed < 2; assumed++) {
        VECTOR_EACH (atom, node->relations->atoms) {
            if (sat_is_true(run->sat, *atom) == assumed && !term_has_unknown(node_slot(node, *atom)->term)) {
                VECTOR_PUSH(run->job, minimality->softs, literal_not(*atom));
            }
        }
    }
    rewind_softs(run);
    return true;
}

typedef struct {
    double activity;
    Literal soft;
} RankedSoft;

static int compare_softs(const void *left, const void *right) {
    const RankedSoft *a = left;
    const RankedSoft *b = right;
    const int order = (a->activity < b->activity) - (a->activity > b->activity);
    return order ? order : (a->soft > b->soft) - (a->soft < b->soft);
}

void minimal_reorder(Run *run) {
    Minimality *minimality = run->minimality;
    VECTOR(RankedSoft) ranked = {0};
    if (minimality->thrift != THRIFT_SUBSET || minimality->shrinking != NO_LITERAL ||
        minimality->softs.count == 0) {
        return;
    }
    VECTOR_EACH (soft, minimality->softs) {
        VECTOR_PUSH(run->job, ranked, (RankedSoft){sat_state(run->sat, *soft)->activity, *soft});
    }
    qsort(ranked.items, ranked.count, sizeof *ranked.items, compare_softs);
    for (uint32_t i = 0; i < ranked.count; i++) {
        minimality->softs.items[i] = ranked.items[i].soft;
    }
    VECTOR_RELEASE(run->job, ranked);
    rewind_softs(run);
}

void minimal_after_answer(Run *run) {
    if (run->minimality->shrinking != NO_LITERAL) {
        stop_shrinking(run);
        run->minimality->known_atoms = 0;
        rewind_softs(run);
    }
}
