/* Minimal answers, by pruning.
 *
 * While every assumption is ground, `subset` makes each abducible false before any other choice, so those
 * that are true in an answer are forced; and `cardinality` relaxes unsatisfiable cores, by MaxSAT resolution.
 * Once an assumption holds an unknown, two literals may be one assumption, so both count the distinct ones
 * under a rising bound instead. */
#include <stdlib.h>

#include "node/channel.h"
#include "node/equality.h"
#include "search/search.h"

/* A fair search cannot know that no deeper branch has a smaller answer. It looks for this many steps. */
enum {
    FAIR_PATIENCE = 2000000
};

/* Starts the wishes anew. */
static void rewind_wishes(Run *run) {
    sat_backtrack(run->sat, 0);
    search_synchronise(run);
    run->cursors.wishes = 0;
}

void minimal_count_from(Run *run, uint32_t bound) {
    Minimality *minimality = &run->minimality;
    rewind_wishes(run);
    if (minimality->within_bound != NO_LITERAL) {
        SAT_ADD(run->sat, literal_not(minimality->within_bound));
    }
    minimality->thrift = THRIFT_COUNT;
    minimality->wishes.count = 0;
    minimality->bound = bound;
    minimality->within_bound = node_new_literal(run->node, MEANING_NONE, NO_TERM, NULL);
}

void minimal_begin(Run *run) {
    const RunOptions *options = &run->node->options;
    run->minimality.within_bound = run->minimality.shrinking = NO_LITERAL;
    run->minimality.patience = options->fair ? run->job->steps + FAIR_PATIENCE : UINT64_MAX;
    if (options->minimal != MINIMAL_NONE && options->fair) {
        minimal_count_from(run, 0);
    } else if (options->minimal != MINIMAL_NONE) {
        run->minimality.thrift = options->minimal == MINIMAL_SUBSET ? THRIFT_SUBSET : THRIFT_CORES;
    }
}

bool minimal_update(Run *run) {
    Minimality *minimality = &run->minimality;
    const Node *node = run->node;
    if (minimality->thrift != THRIFT_SUBSET && minimality->thrift != THRIFT_CORES) {
        return false;
    }
    if (node->has_open_atom || node->within_limit != NO_LITERAL) {
        minimal_count_from(run, minimality->bound);
        return true;
    }
    while (minimality->known_atoms < node->atoms.count) {
        const Literal atom = node->atoms.items[minimality->known_atoms++];
        if (term_has_unknown(node_slot(run->node, atom)->term)) {
            continue;
        }
        if (minimality->shrinking == NO_LITERAL) {
            VECTOR_PUSH(run->job, minimality->wishes, literal_not(atom));
        } else {
            SAT_ADD(run->sat, literal_not(minimality->shrinking), literal_not(atom));
        }
    }
    return sat_has_news(run->sat);
}

/* One wish of the core must fail, which raises the bound by one. The wishes that replace it say that no
 * second one does: none fails together with a later one. */
void minimal_relax(Run *run, const LiteralVector *core) {
    Minimality *minimality = &run->minimality;
    const Literal failed = VECTOR_LAST(*core);
    Literal later = literal_not(failed);
    minimality->bound++;
    minimality->wishes.items[run->cursors.wishes] = LITERAL_TRUE;
    if (core->count == 1) {
        return;
    }
    Map members = {0};
    VECTOR_EACH (wish, *core) {
        map_at(run->job, &members, 1, *wish)->number = 1;
    }
    for (uint32_t i = run->cursors.wishes; i-- > 0;) {
        const Literal wish = minimality->wishes.items[i];
        if (!map_get(&members, 1, wish).number) {
            continue;
        }
        const Literal both = node_new_literal(run->node, MEANING_NONE, NO_TERM, NULL);
        const Literal either = node_new_literal(run->node, MEANING_NONE, NO_TERM, NULL);
        SAT_ADD(run->sat, wish, literal_not(later), both);
        SAT_ADD(run->sat, wish, either);
        SAT_ADD(run->sat, literal_not(later), either);
        later = either;
        minimality->wishes.items[i] = LITERAL_TRUE;
        VECTOR_PUSH(run->job, minimality->wishes, literal_not(both));
    }
    map_release(run->job, &members);
    rewind_wishes(run);
}

static bool is_counted(Run *run, Literal atom) {
    const Arrival *arrival = node_slot(run->node, atom)->record;
    return arrival_is_factored(arrival) && !arrival_is_guess(run->node, arrival);
}

/* Every factoring has been decided, so atoms that look different are. */
bool minimal_enforce_bound(Run *run) {
    Node *node = run->node;
    const Minimality *minimality = &run->minimality;
    if (minimality->thrift != THRIFT_COUNT || node->assumed.count <= minimality->bound) {
        return false;
    }
    LiteralVector *reasons = &run->scratch;
    Map forms = {0};
    Map chosen = {0};
    reasons->count = 0;
    for (uint32_t i = 0; i < node->assumed.count && forms.count <= minimality->bound; i++) {
        const Literal atom = node->assumed.items[i];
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
    for (uint32_t i = 0; exceeded && i < node->tiers[TIER_FACTORING].count; i++) {
        const Rule *rule = node->tiers[TIER_FACTORING].items[i];
        if (rule->kind == RULE_SPLIT && map_get(&chosen, rule->trigger.guards[0], 0).number &&
            map_get(&chosen, rule->trigger.guards[1], 0).number) {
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
    VECTOR_EACH (atom, run->node->assumed) {
        if (sat_state(run->sat, *atom)->level >= run->free_level && is_counted(run, *atom)) {
            return false;
        }
    }
    return true;
}

static void stop_shrinking(Run *run) {
    if (run->minimality.shrinking != NO_LITERAL) {
        SAT_ADD(run->sat, literal_not(run->minimality.shrinking));
    }
    run->minimality.shrinking = NO_LITERAL;
    run->minimality.wishes.count = 0;
}

/* Some assumptions were not known when the wishes were made. Searches again with the same bindings, among the
 * subsets of these assumptions: that always ends, where trying every new abducible as false might not. */
bool minimal_improve(Run *run) {
    Node *node = run->node;
    Minimality *minimality = &run->minimality;
    if (minimality->thrift != THRIFT_SUBSET || is_forced(run)) {
        return false;
    }
    stop_shrinking(run);
    minimality->shrinking = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    VECTOR_PUSH(run->job, minimality->wishes, minimality->shrinking);
    for (uint32_t i = 0; i < program_predicate(node->program, node->program->query)->arity; i++) {
        const Term value = normalise(node, term_unknown(i), NORMAL_FULL, &run->scratch);
        const Literal same =
            term_is_ground(value) ? equality_literal(node, term_unknown(i), value, false) : LITERAL_TRUE;
        VECTOR_PUSH(run->job, minimality->wishes, same);
    }
    for (int assumed = 0; assumed < 2; assumed++) {
        VECTOR_EACH (atom, node->atoms) {
            if (sat_is_true(run->sat, *atom) == assumed && !term_has_unknown(node_slot(node, *atom)->term)) {
                VECTOR_PUSH(run->job, minimality->wishes, literal_not(*atom));
            }
        }
    }
    rewind_wishes(run);
    return true;
}

typedef struct {
    double activity;
    Literal wish;
} RankedWish;

static int compare_wishes(const void *left, const void *right) {
    const RankedWish *a = left;
    const RankedWish *b = right;
    const int order = (a->activity < b->activity) - (a->activity > b->activity);
    return order ? order : (a->wish > b->wish) - (a->wish < b->wish);
}

void minimal_reorder(Run *run) {
    Minimality *minimality = &run->minimality;
    VECTOR(RankedWish) ranked = {0};
    if (minimality->thrift != THRIFT_SUBSET || minimality->shrinking != NO_LITERAL ||
        minimality->wishes.count == 0) {
        return;
    }
    VECTOR_EACH (wish, minimality->wishes) {
        VECTOR_PUSH(run->job, ranked, (RankedWish){sat_state(run->sat, *wish)->activity, *wish});
    }
    qsort(ranked.items, ranked.count, sizeof *ranked.items, compare_wishes);
    for (uint32_t i = 0; i < ranked.count; i++) {
        minimality->wishes.items[i] = ranked.items[i].wish;
    }
    VECTOR_RELEASE(run->job, ranked);
    rewind_wishes(run);
}

void minimal_after_answer(Run *run) {
    if (run->minimality.shrinking != NO_LITERAL) {
        stop_shrinking(run);
        run->minimality.known_atoms = 0;
        rewind_wishes(run);
    }
}
