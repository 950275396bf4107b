#include "node/equality.h"

#include "node/integer.h"
#include "node/tuning.h"

static Term dereference(Node *node, Term term, LiteralVector *reasons) {
    while (term_is_unknown(term) && node_unknown(node, term)->value) {
        job_step(node->job, 1);
        VECTOR_PUSH(node->job, *reasons, node_unknown(node, term)->reason);
        term = node_unknown(node, term)->value;
    }
    return term;
}

typedef struct {
    Node *node;
    LiteralVector *reasons;
    bool integers;
} Substitution;

static Term substitute(void *context, Term term) {
    const Substitution *substitution = context;
    Node *node = substitution->node;
    LiteralVector *reasons = substitution->reasons;
    Unknown *first = node_unknown(node, term);
    const uint32_t before = reasons->count;
    term = dereference(node, term, reasons);
    if (substitution->integers && node->arith && term_is_unknown(term) && is_integer(node, term)) {
        const Term value = arith_fixed_value(node->arith, term, reasons);
        if (value) {
            VECTOR_PUSH(node->job, *reasons, node_unknown(node, term)->integer);
            term = value;
        }
    }
    reasons->count = first->stamp == node->unifier->stamp ? before : reasons->count;
    first->stamp = node->unifier->stamp;
    return term;
}

Term normalise(Node *node, Term term, Normality how, LiteralVector *reasons) {
    VECTOR_LOCAL(node->job, LiteralVector, unwanted);
    Substitution substitution = {node, reasons ? reasons : &unwanted, how != NORMAL_BOUND};
    if (!term_has_unknown(term) || (node->unifier->bound.count == 0 && !node->arith)) {
        return term;
    }
    node->unifier->stamp++;
    if (how != NORMAL_QUICK || term_height(term) <= TALL_TERM || atom_core(term) != term) {
        return term_expand(node->terms, term, substitute, &substitution);
    }
    TermVector arguments = {0};
    for (uint32_t i = 0; i < term_arity(term); i++) {
        const Term argument = term_argument(term, i);
        const Term value = term_is_unknown(argument)
                               ? term_expand(node->terms, argument, substitute, &substitution)
                               : argument;
        VECTOR_PUSH(node->job, arguments, value);
    }
    term = term_compound(node->terms, term_name(term), arguments.count, arguments.items);
    VECTOR_RELEASE(node->job, arguments);
    return term;
}

/* Pairs of terms wait on their stack, each with the number of reasons on the way to it. */
static void push_pair(Node *node, Term left, Term right) {
    VECTOR_PUSH(node->job, node->unifier->pairs, left);
    VECTOR_PUSH(node->job, node->unifier->pairs, right);
    VECTOR_PUSH(node->job, node->unifier->pairs, node->unifier->reasons.count);
}

/* Takes a pair down to where one side is a leaf that is free, or where they clash. Returns false if no pair
 * above `bottom` is left. With `paths`, node->unifier->reasons ends with those of that pair alone. */
static bool next_difference(Node *node, uint32_t bottom, bool paths, Term *left, Term *right) {
    while (node->unifier->pairs.count > bottom) {
        const uint32_t reasons = (uint32_t)VECTOR_POP(node->unifier->pairs);
        node->unifier->reasons.count = paths ? reasons : node->unifier->reasons.count;
        job_step(node->job, 1);
        *right = VECTOR_POP(node->unifier->pairs);
        *left = VECTOR_POP(node->unifier->pairs);
        if (*left == *right) {
            continue;
        }
        *left = dereference(node, *left, &node->unifier->reasons);
        *right = dereference(node, *right, &node->unifier->reasons);
        if (*left == *right) {
            continue;
        }
        if (!term_is_compound(*left) || term_name(*left) != term_name(*right) ||
            term_arity(*left) != term_arity(*right) || !term_is_compound(*right) ||
            (term_is_ground(*left) && term_is_ground(*right))) {
            return true;
        }
        for (uint32_t i = term_arity(*left); i-- > 0;) {
            push_pair(node, term_argument(*left, i), term_argument(*right, i));
        }
    }
    return false;
}

static bool is_leaf(Term term) {
    return term_is_unknown(term) || term_is_variable(term);
}

/* Whether the bindings decide an equality, for the reasons then in node->unifier->reasons. */
static Verdict evaluate(Node *node, const Equality *equality) {
    const uint32_t bottom = node->unifier->pairs.count;
    Verdict verdict = VERDICT_TRUE;
    node->unifier->reasons.count = 0;
    push_pair(node, equality->left, equality->right);
    for (Term left, right; verdict != VERDICT_FALSE && next_difference(node, bottom, false, &left, &right);) {
        verdict = is_leaf(left) || is_leaf(right) ? VERDICT_OPEN : VERDICT_FALSE;
    }
    node->unifier->pairs.count = bottom;
    return verdict;
}

static Literal verdict_literal(const Equality *equality, Verdict verdict) {
    return verdict == VERDICT_TRUE ? equality->literal : literal_not(equality->literal);
}

static void enrol(Node *node, Equality *equality, Term side) {
    VECTOR_LOCAL(node->job, TermVector, leaves);
    if (equality->two_way || term_is_unknown(side)) {
        term_leaves(node->terms, side, &leaves);
    }
    VECTOR_EACH (leaf, leaves) {
        if (term_is_unknown(*leaf)) {
            EqualityVector *list =
                equality->two_way ? &node_unknown(node, *leaf)->two_way : &node_unknown(node, *leaf)->one_way;
            if (list->count == 0 || VECTOR_LAST(*list) != equality) {
                VECTOR_PUSH(node->job, *list, equality);
            }
        }
    }
}

static Term witness_for(void *context, Term leaf) {
    return term_is_variable(leaf) ? term_unknown(((const Equality *)context)->witness + term_number(leaf))
                                  : leaf;
}

/* Whether the right one of two terms is the unknown to bind: the younger, unless that is pooled. */
static bool binds_right(const Node *node, Term left, Term right) {
    if (!term_is_unknown(left) || !term_is_unknown(right)) {
        return term_is_unknown(right);
    }
    const bool pooled = node_unknown(node, left)->pooled;
    return pooled != node_unknown(node, right)->pooled ? pooled : term_number(left) < term_number(right);
}

static Equality *intern(Node *node, Term left, Term right, bool two_way, bool *is_new) {
    if (binds_right(node, left, right)) {
        const Term swapped = left;
        left = right;
        right = swapped;
    }
    const Term term = term_binary(node->terms, KEYWORD_UNIFY, left, right);
    MapValue *entry = node_entry(node, term, two_way ? KEY_TWO_WAY_EQUALITY : KEY_EQUALITY, 0);
    *is_new = !entry->pointer;
    if (entry->pointer) {
        return entry->pointer;
    }
    Equality *equality = entry->pointer = job_allocate(node->job, sizeof *equality);
    *equality = (Equality){
        .left = left, .right = right, .witness = node->unifier->unknowns.count, .two_way = two_way};
    equality->literal = sat_new_literal(node->sat, OWNER_EQUALITY, node->unifier->equalities.count);
    VECTOR_PUSH(node->job, node->unifier->equalities, equality);
    *node_slot(node, equality->literal) = (Slot){.term = term, .binds = !term_is_closed(right)};
    for (uint32_t i = 0; i < term_variable_limit(right); i++) {
        node_new_unknown(node);
    }
    equality->instance = term_is_closed(right) ? right : term_map(node->terms, right, witness_for, equality);
    enrol(node, equality, left);
    enrol(node, equality, right);
    if (two_way) {
        task_arm(node, &equality->task, TASK_INEQUALITY, &(Literal){literal_not(equality->literal)}, 1, true);
    }
    integer_link(node, equality);
    return equality;
}

Literal equality_literal(Node *node, Term left, Term right, bool two_way) {
    if (left == right || (term_is_ground(left) && term_is_ground(right))) {
        return left == right ? LITERAL_TRUE : LITERAL_FALSE;
    }
    bool is_new = false;
    const Equality *equality = intern(node, left, right, two_way, &is_new);
    const Verdict verdict = is_new ? evaluate(node, equality) : VERDICT_OPEN;
    if (verdict != VERDICT_OPEN) {
        VECTOR_EACH (reason, node->unifier->reasons) {
            *reason = literal_not(*reason);
        }
        VECTOR_PUSH(node->job, node->unifier->reasons, verdict_literal(equality, verdict));
        sat_add(node->sat, node->unifier->reasons.items, node->unifier->reasons.count, CLAUSE_LEMMA);
    }
    return equality->literal;
}

bool equality_is_denied(Node *node, Term unknown, Term value) {
    const Equality *equality =
        term_is_closed(value) ? node_lookup(node, term_binary(node->terms, KEYWORD_UNIFY, unknown, value),
                                            KEY_TWO_WAY_EQUALITY, 0)
                                    .pointer
                              : NULL;
    return equality && sat_is_false(node->sat, equality->literal);
}

static bool reconsider(Node *node, Equality *equality) {
    const bool denied = sat_is_false(node->sat, equality->literal);
    if (sat_is_true(node->sat, equality->literal) || (denied && !equality->two_way)) {
        return true;
    }
    const Verdict verdict = evaluate(node, equality);
    if (verdict != VERDICT_OPEN) {
        return sat_imply(node->sat, verdict_literal(equality, verdict), node->unifier->reasons.items,
                         node->unifier->reasons.count);
    }
    if (denied) {
        VECTOR_PUSH(node->job, node->unifier->touched, equality);
    }
    return true;
}

static bool announce_binding(Node *node, uint32_t number) {
    const Unknown *unknown = &node->unifier->unknowns.items[number];
    const uint32_t count = unknown->one_way.count;
    for (uint32_t i = count > CHECKED_EQUALITIES ? count - CHECKED_EQUALITIES : 0; i < count; i++) {
        if (!reconsider(node, unknown->one_way.items[i])) {
            return false;
        }
    }
    VECTOR_EACH (equality, unknown->two_way) {
        if (!reconsider(node, *equality)) {
            return false;
        }
    }
    return true;
}

static bool occurs(Node *node, Term unknown, Term term) {
    if (!term_is_node(term) || !term_has_unknown(term)) {
        return false;
    }
    const uint32_t before = node->unifier->reasons.count;
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, normalise(node, term, NORMAL_BOUND, &node->unifier->reasons), &leaves);
    VECTOR_EACH (leaf, leaves) {
        if (*leaf == unknown) {
            return true;
        }
    }
    node->unifier->reasons.count = before;
    return false;
}

static bool bind(Node *node, const Equality *source, Term unknown, Term value) {
    Literal reason = source->literal;
    if (!term_is_unknown(unknown) || occurs(node, unknown, value)) {
        return sat_imply(node->sat, LITERAL_FALSE, node->unifier->reasons.items,
                         node->unifier->reasons.count);
    }
    if (unknown != source->left || value != source->instance) {
        reason = intern(node, unknown, value, false, &(bool){false})->literal;
        if (!sat_imply(node->sat, reason, node->unifier->reasons.items, node->unifier->reasons.count)) {
            return false;
        }
    }
    node_unknown(node, unknown)->value = value;
    node_unknown(node, unknown)->reason = reason;
    VECTOR_PUSH(node->job, node->unifier->bound, term_number(unknown));
    VECTOR_PUSH(node->job, node->unifier->bound, sat_level(node->sat));
    return true;
}

static bool unify(Node *node, const Equality *equality) {
    const uint32_t first_new = node->unifier->bound.count;
    node->unifier->pairs.count = node->unifier->reasons.count = 0;
    VECTOR_PUSH(node->job, node->unifier->reasons, equality->literal);
    push_pair(node, equality->left, equality->instance);
    for (Term left, right; next_difference(node, 0, true, &left, &right);) {
        const bool swap = binds_right(node, left, right);
        if (!bind(node, equality, swap ? right : left, swap ? left : right)) {
            return false;
        }
    }
    for (uint32_t i = first_new; i < node->unifier->bound.count; i += 2) {
        if (!announce_binding(node, node->unifier->bound.items[i])) {
            return false;
        }
    }
    return true;
}

static bool propagate(void *self) {
    Node *node = self;
    while (node->unifier->equalities.count && node->unifier->unified < node->sat->trail.count) {
        const Literal literal = node->sat->trail.items[node->unifier->unified++];
        if (sat_state(node->sat, literal)->owner == OWNER_EQUALITY && !literal_is_negated(literal) &&
            !unify(node, equality_of(node, literal))) {
            return false;
        }
    }
    node->unifier->unified = node->sat->trail.count;
    return true;
}

static void backtrack(void *self, uint32_t level) {
    Node *node = self;
    while (node->unifier->bound.count && VECTOR_LAST(node->unifier->bound) > level) {
        node->unifier->bound.count--;
        node->unifier->unknowns.items[VECTOR_POP(node->unifier->bound)].value = NO_TERM;
    }
    node->unifier->unified =
        node->unifier->unified < node->sat->trail.count ? node->unifier->unified : node->sat->trail.count;
}

void unifier_create(Node *node) {
    node->unifier = job_allocate(node->job, sizeof *node->unifier);
    node->sat->theories[OWNER_EQUALITY] =
        (Theory){.self = node, .propagate = propagate, .backtrack = backtrack};
}

Term node_new_unknown(Node *node) {
    VECTOR_PUSH(node->job, node->unifier->unknowns, (Unknown){0});
    return term_unknown(node->unifier->unknowns.count - 1);
}
