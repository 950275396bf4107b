/* Different unknowns can lead to the same answer, which a blocking clause does not see. So each answer has a
 * key that is the same for its variants, and for most orders of its parts. */
#include <stdlib.h>

#include "answer/answer.h"
#include "node/equality.h"

typedef struct {
    uint64_t shape; /* the hash of the term, were all its unknowns the same */
    uint32_t place;
    Term term;
} Part;

typedef struct {
    Extractor *extractor;
    Numbering numbering;
    VECTOR(Part) parts;
    TermVector terms;
} Keying;

static Term renumber(void *context, Term unknown) {
    Keying *keying = context;
    return term_unknown(numbering_of(keying->extractor->job, &keying->numbering, unknown));
}

static int compare_parts(const void *left, const void *right) {
    const Part *a = left;
    const Part *b = right;
    return a->shape != b->shape ? (a->shape > b->shape) - (a->shape < b->shape)
                                : (a->place > b->place) - (a->place < b->place);
}

static int compare_words(const void *left, const void *right) {
    const Term a = *(const Term *)left;
    const Term b = *(const Term *)right;
    return (a > b) - (a < b);
}

/* With `numbers`, these terms give the unknowns their numbers. The final order is that of addresses, which no
 * answer shows. */
static Term set_key(Keying *keying, const TermVector *set, bool numbers) {
    Job *job = keying->extractor->job;
    TermStore *terms = keying->extractor->node->terms;
    keying->parts.count = keying->terms.count = 0;
    VECTOR_EACH (term, *set) {
        const Part part = {numbers ? term_hash(term_blur(terms, *term)) : 0, keying->parts.count, *term};
        VECTOR_PUSH(job, keying->parts, part);
    }
    if (numbers && set->count > 1) {
        qsort(keying->parts.items, set->count, sizeof(Part), compare_parts);
    }
    VECTOR_EACH (part, keying->parts) {
        const Term renumbered = term_map(terms, part->term, renumber, keying);
        VECTOR_PUSH(job, keying->terms, renumbered);
    }
    if (set->count > 1) {
        qsort(keying->terms.items, set->count, sizeof(Term), compare_words);
    }
    return term_tuple(terms, set->count, keying->terms.items);
}

static Term answer_key(Extractor *extractor) {
    TermStore *terms = extractor->node->terms;
    const Answer *answer = &extractor->answer;
    Keying keying = {.extractor = extractor};
    Term key[4];
    key[0] =
        term_map(terms, term_tuple(terms, answer->bindings.count, answer->bindings.items), renumber, &keying);
    key[1] = set_key(&keying, &answer->abducibles, true);
    key[2] = set_key(&keying, &answer->inequalities, false);
    key[3] = set_key(&keying, &answer->constraints, false);
    numbering_release(extractor->job, &keying.numbering);
    VECTOR_RELEASE(extractor->job, keying.parts);
    VECTOR_RELEASE(extractor->job, keying.terms);
    return term_tuple(terms, sizeof key / sizeof *key, key);
}

bool answer_is_new(Extractor *extractor) {
    return !extractor->given.count || !map_get(&extractor->given, answer_key(extractor), 0).number;
}

bool answer_record(Extractor *extractor) {
    return extractor->node->unifier->unknowns.count == 0 ||
           map_at(extractor->job, &extractor->given, answer_key(extractor), 0)->number++ == 0;
}
