/* The answer of a finished branch (thesis, section 4.1.2), and the literals that it rests on. */

#include "node/channel.h"
#include "node/equality.h"
#include "node/integer.h"
#include "search/search.h"

static Term spare_unknown(void *context, Term leaf) {
    const Run *run = context;
    return term_is_variable(leaf) ? term_unknown(run->spare_unknown + term_number(leaf)) : leaf;
}

static Term close_term(Run *run, Term term) {
    const Term closed = term_is_closed(term) ? term : term_map(run->node->terms, term, spare_unknown, run);
    run->spare_unknown += term_variable_limit(term);
    return closed;
}

static Term witness(void *context, Term leaf) {
    Node *node = context;
    return term_is_unknown(leaf) && term_number(leaf) < node->unknowns.count && is_integer(node, leaf)
               ? arith_witness(node->arith, leaf)
               : leaf;
}

Term answer_term(Run *run, Term term) {
    Node *node = run->node;
    run->scratch.count = 0;
    term = normalise(node, term, NORMAL_FULL, &run->scratch);
    return close_term(run,
                      node->options.label == LABEL_ALL ? term_map(node->terms, term, witness, node) : term);
}

typedef struct {
    Run *run;
    Node *node;
    Numbering visible;
    TermVector integers; /* those of them that are */
    Map shown;
} Extraction;

static void reveal(Extraction *extraction, Term term) {
    Node *node = extraction->node;
    if (!term_has_unknown(term)) {
        return;
    }
    node->leaves.count = 0;
    term_leaves(node->terms, term, &node->leaves);
    VECTOR_EACH (leaf, node->leaves) {
        const uint32_t count = extraction->visible.leaves.count;
        if (term_is_unknown(*leaf) && numbering_of(node->job, &extraction->visible, *leaf) == count) {

            if (is_integer(node, *leaf)) {
                VECTOR_PUSH(node->job, extraction->integers, *leaf);
                VECTOR_PUSH(node->job, extraction->run->premises, node_unknown(node, *leaf)->integer);
            }
        }
    }
}

static void extract_abducibles(Extraction *extraction) {
    Run *run = extraction->run;
    Node *node = run->node;
    VECTOR_EACH (literal, node->assumed) {
        const Arrival *arrival = node_slot(node, *literal)->record;
        const uint32_t before = run->premises.count;
        const Term atom = normalise(node, arrival->atom, NORMAL_FULL, &run->premises);
        const bool is_new = node->unknowns.count == 0 || map_insert(run->job, &extraction->shown, atom, 1);
        job_step(run->job, 1);
        if (is_new) {
            VECTOR_PUSH(run->job, run->answer.abducibles, atom);
            VECTOR_PUSH(run->job, run->assumptions, *literal);
            reveal(extraction, atom);
        }
        const Arrival *known = atom == arrival->atom
                                   ? NULL
                                   : node_lookup(node, atom, KEY_ATOM, arrival->channel->predicate).pointer;
        const bool covered = known && !known->joining && sat_is_true(run->sat, known->trigger.guard);
        if (covered || !arrival_is_factored(arrival) || arrival_is_guess(node, arrival)) {
            run->premises.count = term_has_unknown(atom) ? run->premises.count : before;
        } else {
            VECTOR_PUSH(run->job, run->premises, *literal);
        }
    }
}

static bool is_numeric(const Node *node, Term term) {
    return term_is_integer(term) || (term_is_unknown(term) && is_integer(node, term));
}

/* An inequality holds anyway if it has an unknown that the answer does not show, as that one can be any term.
 */
static bool has_hidden_term(Extraction *extraction, Term term) {
    Node *node = extraction->node;
    node->leaves.count = 0;
    term_leaves(node->terms, term, &node->leaves);
    VECTOR_EACH (leaf, node->leaves) {
        if (term_is_unknown(*leaf) && !is_integer(node, *leaf) &&
            !numbering_has(&extraction->visible, *leaf)) {
            return true;
        }
    }
    return false;
}

static void extract_inequality(Extraction *extraction, const Equality *equality) {
    Run *run = extraction->run;
    Node *node = run->node;
    const uint32_t before = run->premises.count;
    const Term stated = node_slot(node, equality->literal)->term;
    const bool current =
        normalise(node, stated, NORMAL_BOUND, &run->premises) == stated; /* else it has been rewritten */
    const Term term = normalise(node, stated, NORMAL_FULL, &run->premises);
    Term left = term_argument(term, 0);
    Term right = term_argument(term, 1);
    if (term_is_unknown(right) && !is_integer(node, right)) { /* the older one first */
        right = left;
        left = term_argument(term, 1);
    }
    /* Between integers it is a constraint, and an integer differs from any other term. */
    if (!current || is_numeric(node, left) || has_hidden_term(extraction, term) ||
        !map_insert(run->job, &extraction->shown,
                    term_binary(node->terms, KEYWORD_NOT_IDENTICAL, left, right), 2)) {
        run->premises.count = before;
        return;
    }
    reveal(extraction, right);
    VECTOR_PUSH(run->job, run->premises, literal_not(equality->literal));
    Term inequality = term_binary(node->terms, KEYWORD_NOT_IDENTICAL, left, right);
    if (!term_is_closed(right)) {
        node->leaves.count = 0;
        for (uint32_t i = 0; i < term_variable_limit(right); i++) {
            VECTOR_PUSH(run->job, node->leaves, term_variable(i));
        }
        inequality = term_binary(node->terms, KEYWORD_FORALL,
                                 term_list(node->terms, node->leaves.count, node->leaves.items), inequality);
    }
    VECTOR_PUSH(run->job, run->answer.inequalities, inequality);
}

static void extract_constraints(Extraction *extraction) {
    Run *run = extraction->run;
    Node *node = run->node;
    Answer *answer = &run->answer;
    arith_residue(node->arith, &extraction->integers, &answer->constraints);
    arith_premises(node->arith, &run->premises);
    if (node->options.label == LABEL_NONE) {
        return;
    }
    Numbering labelled = {0};
    VECTOR_EACH (unknown, extraction->integers) {
        numbering_of(run->job, &labelled, *unknown);
    }
    VECTOR_EACH (constraint, answer->constraints) {
        node->leaves.count = 0;
        term_leaves(node->terms, *constraint, &node->leaves);
        VECTOR_EACH (leaf, node->leaves) {
            numbering_of(run->job, &labelled, *leaf);
        }
    }
    VECTOR_EACH (unknown, labelled.leaves) {
        const Term label =
            term_binary(node->terms, KEYWORD_UNIFY, *unknown, arith_witness(node->arith, *unknown));
        VECTOR_PUSH(run->job, answer->labels, label);
    }
    numbering_release(run->job, &labelled);
}

/* label(all): the answer is this one solution, once the search has chosen it. */
static bool extract_solution(Extraction *extraction) {
    Run *run = extraction->run;
    Node *node = run->node;
    run->values.count = 0;
    for (uint32_t i = extraction->integers.count; i-- > 0;) {
        const Term unknown = extraction->integers.items[i];
        const Literal equation = arith_literal(
            node->arith, term_binary(node->terms, KEYWORD_EQ, unknown, witness(node, unknown)), true);
        LiteralVector *list = sat_is_true(run->sat, equation) ? &run->premises : &run->values;
        VECTOR_PUSH(run->job, *list, equation);
    }
    TermVector *const parts[] = {&run->answer.bindings, &run->answer.abducibles, &run->answer.inequalities};
    for (size_t i = 0; i < sizeof parts / sizeof(TermVector *); i++) {
        VECTOR_EACH (term, *parts[i]) {
            *term = term_map(node->terms, *term, witness, node);
        }
    }
    return run->values.count == 0;
}

bool answer_extract(Run *run) {
    Node *node = run->node;
    Answer *answer = &run->answer;
    Extraction extraction = {.run = run, .node = node};
    run->assumptions.count = answer->bindings.count = answer->abducibles.count = answer->inequalities.count =
        0;
    answer->constraints.count = answer->labels.count = answer->proof.count = run->premises.count = 0;
    for (uint32_t i = 0; i < program_predicate(node->program, node->program->query)->arity; i++) {
        const Term value = normalise(node, term_unknown(i), NORMAL_FULL, &run->premises);
        VECTOR_PUSH(run->job, answer->bindings, value);
        reveal(&extraction, value);
    }
    extract_abducibles(&extraction);
    for (uint32_t i = 0; extraction.visible.leaves.count && i < node->inequalities.count; i++) {
        extract_inequality(&extraction, node->inequalities.items[i]);
    }
    bool ready = true;
    if (extraction.integers.count && node->options.label == LABEL_ALL) {
        ready = extract_solution(&extraction);
    } else if (extraction.integers.count) {
        extract_constraints(&extraction);
    }
    run->spare_unknown = node->unknowns.count;
    VECTOR_EACH (inequality, answer->inequalities) {
        *inequality = close_term(run, *inequality);
    }
    numbering_release(run->job, &extraction.visible);
    VECTOR_RELEASE(run->job, extraction.integers);
    map_release(run->job, &extraction.shown);
    return ready;
}
