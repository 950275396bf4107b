#include "answer/answer.h"

#include "node/integer.h"
#include "rewrite/relation.h"

static Term spare_unknown(void *context, Term leaf) {
    const Extractor *extractor = context;
    return term_is_variable(leaf) ? term_unknown(extractor->spare_unknown + term_number(leaf)) : leaf;
}

static Term close_term(Extractor *extractor, Term term) {
    const Term closed =
        term_is_closed(term) ? term : term_map(extractor->node->terms, term, spare_unknown, extractor);
    extractor->spare_unknown += term_variable_limit(term);
    return closed;
}

static Term witness(void *context, Term leaf) {
    Node *node = context;
    return term_is_unknown(leaf) && term_number(leaf) < node->unifier->unknowns.count &&
                   is_integer(node, leaf)
               ? arith_witness(node->arith, leaf)
               : leaf;
}

Term answer_term(Extractor *extractor, Term term) {
    Node *node = extractor->node;
    term = normalise(node, term, NORMAL_FULL, NULL);
    return close_term(extractor,
                      node->options.label == LABEL_ALL ? term_map(node->terms, term, witness, node) : term);
}

typedef struct {
    Extractor *extractor;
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
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, term, &leaves);
    VECTOR_EACH (leaf, leaves) {
        const uint32_t count = extraction->visible.leaves.count;
        if (term_is_unknown(*leaf) && numbering_of(node->job, &extraction->visible, *leaf) == count) {

            if (is_integer(node, *leaf)) {
                VECTOR_PUSH(node->job, extraction->integers, *leaf);
                VECTOR_PUSH(node->job, extraction->extractor->premises, node_unknown(node, *leaf)->integer);
            }
        }
    }
}

static void extract_abducibles(Extraction *extraction, bool guesses) {
    Extractor *extractor = extraction->extractor;
    Node *node = extractor->node;
    VECTOR_EACH (literal, node->agenda->assumed) {
        const Row *row = node_slot(node, *literal)->record;
        if (row_is_guess(node, row) != guesses) {
            continue;
        }
        const uint32_t before = extractor->premises.count;
        const Term atom = normalise(node, row->atom, NORMAL_FULL, &extractor->premises);
        const bool is_new =
            node->unifier->unknowns.count == 0 || map_insert(extractor->job, &extraction->shown, atom, 1);
        job_step(extractor->job, 1);
        if (is_new) {
            VECTOR_PUSH(extractor->job, extractor->answer.abducibles, atom);
            VECTOR_PUSH(extractor->job, extractor->assumptions, *literal);
            reveal(extraction, atom);
        }
        const Row *known =
            atom == row->atom ? NULL : node_lookup(node, atom, KEY_ATOM, row->relation->predicate).pointer;
        const bool covered = known && !known->joining && sat_is_true(extractor->node->sat, known->task.guard);
        if (covered || !row_is_factored(row)) {
            extractor->premises.count = term_has_unknown(atom) ? extractor->premises.count : before;
        } else {
            VECTOR_PUSH(extractor->job, extractor->premises, *literal);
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
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, term, &leaves);
    VECTOR_EACH (leaf, leaves) {
        if (term_is_unknown(*leaf) && !is_integer(node, *leaf) &&
            !numbering_has(&extraction->visible, *leaf)) {
            return true;
        }
    }
    return false;
}

static void extract_inequality(Extraction *extraction, const Equality *equality) {
    Extractor *extractor = extraction->extractor;
    Node *node = extractor->node;
    const uint32_t before = extractor->premises.count;
    const Term stated = node_slot(node, equality->literal)->term;
    const bool current = normalise(node, stated, NORMAL_BOUND, &extractor->premises) ==
                         stated; /* else it has been rewritten */
    const Term term = normalise(node, stated, NORMAL_FULL, &extractor->premises);
    Term left = term_argument(term, 0);
    Term right = term_argument(term, 1);
    if (term_is_unknown(right) && !is_integer(node, right)) { /* the older one first */
        right = left;
        left = term_argument(term, 1);
    }
    /* Between integers it is a constraint, and an integer differs from any other term. */
    if (!current || is_numeric(node, left) || has_hidden_term(extraction, term) ||
        !map_insert(extractor->job, &extraction->shown,
                    term_binary(node->terms, KEYWORD_NOT_IDENTICAL, left, right), 2)) {
        extractor->premises.count = before;
        return;
    }
    reveal(extraction, right);
    VECTOR_PUSH(extractor->job, extractor->premises, literal_not(equality->literal));
    Term inequality = term_binary(node->terms, KEYWORD_NOT_IDENTICAL, left, right);
    if (!term_is_closed(right)) {
        VECTOR_LOCAL(node->job, TermVector, leaves);
        for (uint32_t i = 0; i < term_variable_limit(right); i++) {
            VECTOR_PUSH(extractor->job, leaves, term_variable(i));
        }
        inequality = term_binary(node->terms, KEYWORD_FORALL,
                                 term_list(node->terms, leaves.count, leaves.items), inequality);
    }
    VECTOR_PUSH(extractor->job, extractor->answer.inequalities, inequality);
}

static void extract_assumptions(Extraction *extraction, bool guesses) {
    const Unifier *unifier = extraction->node->unifier;
    const uint32_t visible = guesses ? extraction->visible.leaves.count : 0;
    extract_abducibles(extraction, guesses);
    for (uint32_t i = 0; extraction->visible.leaves.count > visible && i < unifier->inequalities.count; i++) {
        extract_inequality(extraction, unifier->inequalities.items[i]);
    }
}

static void extract_constraints(Extraction *extraction) {
    Extractor *extractor = extraction->extractor;
    Node *node = extractor->node;
    Answer *answer = &extractor->answer;
    arith_residue(node->arith, &extraction->integers, &answer->constraints);
    if (extractor->telling.integers) {
        arith_premises(node->arith, &extractor->premises);
    }
    if (node->options.label == LABEL_NONE) {
        return;
    }
    Numbering labelled = {0};
    VECTOR_EACH (unknown, extraction->integers) {
        numbering_of(extractor->job, &labelled, *unknown);
    }
    VECTOR_EACH (constraint, answer->constraints) {
        VECTOR_LOCAL(node->job, TermVector, leaves);
        term_leaves(node->terms, *constraint, &leaves);
        VECTOR_EACH (leaf, leaves) {
            numbering_of(extractor->job, &labelled, *leaf);
        }
    }
    VECTOR_EACH (unknown, labelled.leaves) {
        const Term label =
            term_binary(node->terms, KEYWORD_UNIFY, *unknown, arith_witness(node->arith, *unknown));
        VECTOR_PUSH(extractor->job, answer->labels, label);
    }
    numbering_release(extractor->job, &labelled);
}

/* label(all): the answer is this one solution, once the search has chosen it. */
static bool extract_solution(Extraction *extraction, LiteralVector *values) {
    Extractor *extractor = extraction->extractor;
    Node *node = extractor->node;
    values->count = 0;
    for (uint32_t i = extractor->telling.integers; i-- > 0;) {
        const Term unknown = extraction->integers.items[i];
        const Literal equation = arith_literal(
            node->arith, term_binary(node->terms, KEYWORD_EQ, unknown, witness(node, unknown)), true);
        LiteralVector *list = sat_is_true(extractor->node->sat, equation) ? &extractor->premises : values;
        VECTOR_PUSH(extractor->job, *list, equation);
    }
    TermVector *const parts[] = {&extractor->answer.bindings, &extractor->answer.abducibles,
                                 &extractor->answer.inequalities};
    for (size_t i = 0; i < sizeof parts / sizeof(TermVector *); i++) {
        VECTOR_EACH (term, *parts[i]) {
            *term = term_map(node->terms, *term, witness, node);
        }
    }
    return values->count == 0;
}

bool answer_extract(Extractor *extractor, LiteralVector *values) {
    Node *node = extractor->node;
    Answer *answer = &extractor->answer;
    Extraction extraction = {.extractor = extractor, .node = node};
    extractor->assumptions.count = answer->bindings.count = answer->abducibles.count =
        answer->inequalities.count = 0;
    answer->constraints.count = answer->labels.count = answer->proof.count = extractor->premises.count = 0;
    for (uint32_t i = 0; i < program_predicate(node->program, node->program->query)->arity; i++) {
        const Term value = normalise(node, term_unknown(i), NORMAL_FULL, &extractor->premises);
        VECTOR_PUSH(extractor->job, answer->bindings, value);
        reveal(&extraction, value);
    }
    extract_assumptions(&extraction, false);
    extractor->telling.abducibles = answer->abducibles.count;
    extractor->telling.inequalities = answer->inequalities.count;
    extractor->telling.integers = extraction.integers.count;
    const uint32_t premises = extractor->premises.count;
    extract_assumptions(&extraction, true);
    extractor->premises.count = premises;
    bool ready = true;
    if (extraction.integers.count && node->options.label == LABEL_ALL) {
        ready = extract_solution(&extraction, values);
    } else if (extraction.integers.count) {
        extract_constraints(&extraction);
    }
    extractor->spare_unknown = node->unifier->unknowns.count;
    VECTOR_EACH (inequality, answer->inequalities) {
        *inequality = close_term(extractor, *inequality);
    }
    numbering_release(extractor->job, &extraction.visible);
    VECTOR_RELEASE(extractor->job, extraction.integers);
    map_release(extractor->job, &extraction.shown);
    return ready;
}
