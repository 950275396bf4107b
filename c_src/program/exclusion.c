#include "program/exclusion.h"

#include "program/build.h"

enum {
    LONGEST_BODY = 32, /* and so many variables, as each has a bit; and so many levels of a term */
    NO_PARTNER = UINT8_MAX
};

/* The renaming from one half to the other. A variable that is its own partner is shared. */
typedef struct {
    uint8_t partners[LONGEST_BODY];
    uint32_t left; /* the variables of the half that is kept */
} Mirror;

/* Extends the renaming so that it takes one term to the other. The recursion is bounded by the test of the
 * height. */
static bool reflect(Mirror *mirror, Term left, Term right) { /* NOLINT(misc-no-recursion) */
    if (term_is_variable(left) && term_is_variable(right)) {
        const uint32_t a = term_number(left);
        const uint32_t b = term_number(right);
        if (mirror->partners[a] == NO_PARTNER && mirror->partners[b] == NO_PARTNER) {
            mirror->partners[a] = (uint8_t)b;
            mirror->partners[b] = (uint8_t)a;
            mirror->left |= (uint32_t)(a != b) << a;
        }
        return mirror->partners[a] == b && (a == b || (mirror->left >> a & 1U));
    }
    if (term_is_closed(left) || !term_is_compound(left) || term_height(left) > LONGEST_BODY) {
        return left == right && term_is_closed(left);
    }
    bool same = term_name(left) == term_name(right) && term_arity(left) == term_arity(right);
    for (uint32_t i = 0; same && i < term_arity(left); i++) {
        same = reflect(mirror, term_argument(left, i), term_argument(right, i));
    }
    return same;
}

static bool try_reflect(Mirror *mirror, Term left, Term right) {
    Mirror trial = *mirror;
    const bool same = reflect(&trial, left, right);
    *mirror = same ? trial : *mirror;
    return same;
}

static uint32_t variables_of(const Conjunct *conjunct) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < conjunct->variable_count; i++) {
        mask |= 1U << conjunct->variables[i];
    }
    return mask;
}

static bool is_distinction(const Conjunct *test) {
    const Keyword relation = term_keyword(test->term);
    const bool differs =
        test->kind == CONJUNCT_EQUAL
            ? test->negated
            : test->kind == CONJUNCT_CONSTRAINT && !test->negated &&
                  (relation == KEYWORD_NE || relation == KEYWORD_LT || relation == KEYWORD_GT);
    return differs && test->variable_count == 2 && term_is_variable(term_argument(test->term, 0)) &&
           term_is_variable(term_argument(test->term, 1));
}

static bool are_alike(const Conjunct *a, const Conjunct *b) {
    return a->kind == b->kind && a->negated == b->negated && a->comparison == b->comparison &&
           a->plain == b->plain && a->assigns == b->assigns && a->open_end == b->open_end &&
           (a->kind != CONJUNCT_CALL || a->predicate == b->predicate);
}

typedef struct {
    const Conjunct *test; /* that the halves differ */
    Mirror mirror;
    uint32_t kept;      /* conjuncts, a bit for each */
    uint32_t settled;   /* those, and the ones that go */
    TermVector keys;    /* expressions that the halves must agree on */
    int sign;           /* with which abs(A) = abs(B) is read as A = sign * B */
    uint32_t absolutes; /* how many such equations there are */
} Split;

/* Notes with which sign each variable comes in a sum of distinct ones. Returns false for any other term. The
 * recursion is bounded by the test of the height. */
static bool add_signs(Term sum, int sign, int *signs) { /* NOLINT(misc-no-recursion) */
    if (term_is_variable(sum)) {
        const bool is_new = signs[term_number(sum)] == 0;
        signs[term_number(sum)] = sign;
        return is_new;
    }
    const bool subtracts = term_is(sum, KEYWORD_MINUS, 2);
    return (subtracts || term_is(sum, KEYWORD_PLUS, 2)) && term_height(sum) <= LONGEST_BODY &&
           add_signs(term_argument(sum, 0), sign, signs) &&
           add_signs(term_argument(sum, 1), subtracts ? -sign : sign, signs);
}

/* The argument of an absolute value, or a difference that the test makes positive; else NO_TERM. */
static Term signed_part(Term term, const Conjunct *test) {
    const Keyword relation = term_keyword(test->term);
    const bool positive = (relation == KEYWORD_LT || relation == KEYWORD_GT) &&
                          term_is(term, KEYWORD_MINUS, 2) &&
                          term_argument(term, 0) == term_argument(test->term, relation == KEYWORD_LT) &&
                          term_argument(term, 1) == term_argument(test->term, relation != KEYWORD_LT);
    return positive ? term : term_is(term, KEYWORD_ABS, 1) ? term_argument(term, 0) : NO_TERM;
}

/* X - U = Y - V says that the halves agree on X - Y. Returns that, or NO_TERM. */
static Term separate(TermStore *terms, Term equation, Split *split) {
    const Term left = term_argument(equation, 0);
    const Term right = term_argument(equation, 1);
    const bool absolute = signed_part(left, split->test) && signed_part(right, split->test);
    int signs[LONGEST_BODY] = {0};
    if (!add_signs(absolute ? signed_part(left, split->test) : left, 1, signs) ||
        !add_signs(absolute ? signed_part(right, split->test) : right, absolute ? -split->sign : -1, signs) ||
        (absolute && ++split->absolutes > 1)) {
        return NO_TERM;
    }
    Term key = term_small(0);
    for (uint32_t i = 0; i < LONGEST_BODY; i++) {
        const uint32_t partner = split->mirror.partners[i];
        if (signs[i] && (partner == NO_PARTNER || signs[partner] != -signs[i])) {
            return NO_TERM;
        }
        if (signs[i] && (split->mirror.left >> i & 1U)) {
            key = term_binary(terms, signs[i] > 0 ? KEYWORD_PLUS : KEYWORD_MINUS, key, term_variable(i));
        }
    }
    return key;
}

/* Finds the conjunct's counterpart in the other half. An equation between the halves is its own. */
static bool pair_off(Program *layer, const Body *body, uint32_t index, Split *split) {
    const Conjunct *conjunct = &body->conjuncts[index];
    split->settled |= 1U << index;
    for (uint32_t k = 0; k < body->length; k++) {
        if (!(split->settled >> k & 1U) && are_alike(conjunct, &body->conjuncts[k]) &&
            try_reflect(&split->mirror, conjunct->term, body->conjuncts[k].term)) {
            split->kept |= 1U << index;
            split->settled |= 1U << k;
            return true;
        }
    }
    if (!term_is(conjunct->term, KEYWORD_EQ, 2) || conjunct->negated) {
        return false;
    }
    for (uint32_t side = 0; side < 2; side++) {
        if (try_reflect(&split->mirror, term_argument(conjunct->term, side),
                        term_argument(conjunct->term, 1 - side))) {
            VECTOR_PUSH(layer->job, split->keys, term_argument(conjunct->term, side));
            return true;
        }
    }
    const Term key =
        conjunct->kind == CONJUNCT_CONSTRAINT ? separate(layer->terms, conjunct->term, split) : NO_TERM;
    VECTOR_PUSH(layer->job, split->keys, key);
    return key != NO_TERM;
}

/* Pairs off each conjunct that has a variable of the kept half. The others must have only shared ones. */
static bool halve(Program *layer, const Body *body, Split *split) {
    for (uint32_t before = 0; before != split->settled;) {
        before = split->settled;
        for (uint32_t i = 0; i < body->length; i++) {
            if (!(split->settled >> i & 1U) && (variables_of(&body->conjuncts[i]) & split->mirror.left) &&
                !pair_off(layer, body, i, split)) {
                return false;
            }
        }
    }
    for (uint32_t i = 0; i < body->length; i++) {
        if (!(split->settled >> i & 1U) &&
            !reflect(&split->mirror, body->conjuncts[i].term, body->conjuncts[i].term)) {
            return false;
        }
    }
    split->kept |= ~split->settled;
    return true;
}

static Exclusion *build(Program *layer, const Clause *denial, const Conjunct *test, const Split *split) {
    Body body = *denial->body;
    VECTOR_LOCAL(layer->job, ConjunctVector, conjuncts);
    VECTOR_LOCAL(layer->job, TermVector, head);
    VECTOR_PUSH(layer->job, head, term_argument(test->term, 0));
    for (uint32_t i = 0; i < body.variable_count; i++) {
        if (split->mirror.partners[i] == i) {
            VECTOR_PUSH(layer->job, head, term_variable(i));
        }
    }
    for (uint32_t i = 0; i < body.length; i++) {
        if (split->kept >> i & 1U) {
            VECTOR_PUSH(layer->job, conjuncts, body.conjuncts[i]);
        }
    }
    VECTOR_EACH (key, split->keys) {
        VECTOR_PUSH(layer->job, head, term_variable(body.variable_count++));
        const Conjunct equation = with_variables(
            layer, (Conjunct){.kind = CONJUNCT_CONSTRAINT,
                              .term = term_binary(layer->terms, KEYWORD_EQ, VECTOR_LAST(head), *key)});
        VECTOR_PUSH(layer->job, conjuncts, equation);
    }
    body.conjuncts = job_duplicate(layer->job, conjuncts.items, conjuncts.count * sizeof(Conjunct));
    body.length = conjuncts.count;
    const Exclusion exclusion = {{term_tuple(layer->terms, head.count, head.items),
                                  job_duplicate(layer->job, &body, sizeof body), denial->statement},
                                 test->kind == CONJUNCT_CONSTRAINT,
                                 NULL};
    return job_duplicate(layer->job, &exclusion, sizeof exclusion);
}

/* Sets *absolute if the other sign says more. */
static Exclusion *split_at(Program *layer, const Clause *denial, uint32_t index, int sign, bool *absolute) {
    const Conjunct *test = &denial->body->conjuncts[index];
    Split split = {.test = test, .settled = 1U << index, .sign = sign};
    for (uint32_t v = 0; v < LONGEST_BODY; v++) {
        split.mirror.partners[v] = NO_PARTNER;
    }
    reflect(&split.mirror, term_argument(test->term, 0), term_argument(test->term, 1));
    const bool floats = layer->terms->has_float;
    Exclusion *exclusion = halve(layer, denial->body, &split) &&
                                   !(floats && (split.keys.count || test->kind == CONJUNCT_CONSTRAINT))
                               ? build(layer, denial, test, &split)
                               : NULL;
    *absolute = split.absolutes > 0;
    VECTOR_RELEASE(layer->job, split.keys);
    return exclusion;
}

const Exclusion *exclusion_of(Program *layer, const Clause *denial) {
    const Body *body = denial->body;
    for (uint32_t i = 0;
         i < body->length && body->length <= LONGEST_BODY && body->variable_count <= LONGEST_BODY; i++) {
        bool absolute = false;
        Exclusion *exclusion =
            is_distinction(&body->conjuncts[i]) ? split_at(layer, denial, i, 1, &absolute) : NULL;
        if (exclusion && absolute) {
            exclusion->next = split_at(layer, denial, i, -1, &(bool){false});
        }
        if (exclusion && (exclusion->next || !absolute)) {
            return exclusion;
        }
    }
    return NULL;
}
