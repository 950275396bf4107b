/* Walks over terms, on the store's explicit stacks. */
#include "term/term.h"

/* Rebuilds a term from the bottom up. `shortcut` gives a subterm's image, or NO_TERM to enter a compound,
 * which it may first replace;
 * `join` gives a compound's image from those of its arguments. */
static inline Term rebuild(TermStore *store, Term term, Term (*shortcut)(void *, Term *),
                           Term (*join)(void *, Term, const Term *), void *context) {
    const uint32_t bottom = store->visits.count;
    Term image = shortcut(context, &term);
    if (image) {
        return image;
    }
    VECTOR_PUSH(store->job, store->visits, (TermVisit){term, 0});
    while (store->visits.count > bottom) {
        job_step(store->job, 1);
        const TermVisit visit = VECTOR_LAST(store->visits);
        const uint32_t arity = term_node(visit.term)->size;
        if (visit.next == arity) {
            store->visits.count--;
            image = join(context, visit.term, arity ? store->built.items + store->built.count - arity : NULL);
            store->built.count -= arity;
        } else {
            VECTOR_LAST(store->visits).next++;
            Term argument = term_argument(visit.term, visit.next);
            image = shortcut(context, &argument);
            if (!image) {
                VECTOR_PUSH(store->job, store->visits, (TermVisit){argument, 0});
                continue;
            }
        }
        VECTOR_PUSH(store->job, store->built, image);
    }
    return VECTOR_POP(store->built);
}

typedef struct {
    TermStore *store;
    TermMapper mapper;
    void *context;
} Mapping;

static Term map_leaf(void *context, Term *term) { /* NOLINT(readability-non-const-parameter) */
    const Mapping *mapping = context;
    if (term_is_ground(*term)) {
        return *term;
    }
    return term_is_node(*term) ? NO_TERM : mapping->mapper(mapping->context, *term);
}

static Term expand_leaf(void *context, Term *term) {
    const Mapping *mapping = context;
    if (term_is_unknown(*term)) {
        *term = mapping->mapper(mapping->context, *term);
    }
    return term_is_node(*term) && term_has_unknown(*term) ? NO_TERM : *term;
}

static Term map_compound(void *context, Term term, const Term *arguments) {
    const Mapping *mapping = context;
    const TermNode *node = term_node(term);
    for (uint32_t i = 0; i < node->size; i++) {
        if (arguments[i] != node->arguments[i]) {
            return term_compound(mapping->store, node->name, node->size, arguments);
        }
    }
    return term;
}

Term term_map(TermStore *store, Term term, TermMapper mapper, void *context) {
    return rebuild(store, term, map_leaf, map_compound, &(Mapping){store, mapper, context});
}

Term term_expand(TermStore *store, Term term, TermMapper mapper, void *context) {
    return rebuild(store, term, expand_leaf, map_compound, &(Mapping){store, mapper, context});
}

void term_leaves(TermStore *store, Term term, TermVector *leaves) {
    const uint32_t bottom = store->visits.count;
    TermVisit visit = {term, 0};
    if (!term_is_node(term) && !term_is_small(term)) {
        VECTOR_PUSH(store->job, *leaves, term);
    }
    for (uint32_t arity = term_is_ground(term) ? 0 : term_arity(term);
         visit.next < arity || store->visits.count > bottom;) {
        if (visit.next == arity) {
            visit = VECTOR_POP(store->visits);
            arity = term_node(visit.term)->size;
        }
        const Term argument = term_argument(visit.term, visit.next++);
        if (term_is_ground(argument)) {
            continue;
        }
        if (!term_is_node(argument)) {
            VECTOR_PUSH(store->job, *leaves, argument);
            continue;
        }
        job_step(store->job, 1);
        if (visit.next < arity) {
            VECTOR_PUSH(store->job, store->visits, visit);
        }
        visit = (TermVisit){argument, 0};
        arity = term_node(argument)->size;
    }
}

static Term first_unknown(void *context, Term leaf) {
    (void)context;
    return term_is_unknown(leaf) ? term_unknown(0) : leaf;
}

Term term_blur(TermStore *store, Term term) {
    return term_map(store, term, first_unknown, NULL);
}

static Term value_of(void *context, Term leaf) {
    const Term *const *values = context;
    return term_is_variable(leaf) ? (*values)[term_number(leaf)] : leaf;
}

Term term_instantiate(TermStore *store, Term term, const Term *values) {
    return term_is_closed(term) ? term : term_map(store, term, value_of, (void *)&values);
}

typedef struct {
    TermStore *store;
    Map images; /* of the tall compounds, so that shared subterms are copied once */
} Import;

enum {
    TALL = 4
};

static Term import_constant(void *context, Term *subterm) { /* NOLINT(readability-non-const-parameter) */
    const Import *import = context;
    const Term term = *subterm;
    IntegerView view;
    switch (term_kind(term)) {
    case TERM_COMPOUND: return term_height(term) < TALL ? NO_TERM : map_get(&import->images, term, 0).number;
    case TERM_ATOM: return term_atom(import->store, term_text(term), term_text_length(term));
    case TERM_NIL: return term_of_keyword(import->store, KEYWORD_NIL);
    case TERM_STRING: return term_string(import->store, term_text(term), term_text_length(term));
    case TERM_FLOAT: return term_float(import->store, term_float_value(term));
    case TERM_BIG: return term_from_mpz(import->store, term_mpz(term, &view));
    default: return term;
    }
}

static Term import_compound(void *context, Term term, const Term *arguments) {
    Import *import = context;
    const Term name = import_constant(context, &(Term){term_name(term)});
    const Term image = term_compound(import->store, name, term_arity(term), arguments);
    if (term_height(term) >= TALL) {
        map_at(import->store->job, &import->images, term, 0)->number = image;
    }
    return image;
}

Term term_import(TermStore *store, Term term) {
    Import import = {store, {0}};
    const Term image = term ? rebuild(store, term, import_constant, import_compound, &import) : NO_TERM;
    map_release(store->job, &import.images);
    return image;
}

Term term_list_items(TermStore *store, Term list, TermVector *items) {
    for (; term_is(list, KEYWORD_CONS, 2); list = term_argument(list, 1)) {
        job_step(store->job, 1);
        VECTOR_PUSH(store->job, *items, term_argument(list, 0));
    }
    return list;
}

enum {
    SCANNED_LEAVES = 16 /* more are found faster in a map */
};

uint32_t numbering_of(Job *job, Numbering *numbering, Term leaf) {
    const uint32_t count = numbering->leaves.count;
    for (uint32_t i = 0; i < count && i < SCANNED_LEAVES; i++) {
        if (numbering->leaves.items[i] == leaf) {
            return i;
        }
    }
    if (count >= SCANNED_LEAVES) {
        MapValue *number = map_at(job, &numbering->numbers, leaf, 0);
        if (number->number) {
            return (uint32_t)number->number;
        }
        number->number = count;
    }
    VECTOR_PUSH(job, numbering->leaves, leaf);
    return count;
}

bool numbering_has(const Numbering *numbering, Term leaf) {
    for (uint32_t i = 0; i < numbering->leaves.count && i < SCANNED_LEAVES; i++) {
        if (numbering->leaves.items[i] == leaf) {
            return true;
        }
    }
    return map_get(&numbering->numbers, leaf, 0).number != 0;
}

void numbering_reset(Job *job, Numbering *numbering) {
    numbering->leaves.count = 0;
    if (numbering->numbers.count) {
        map_release(job, &numbering->numbers);
    }
}

void numbering_release(Job *job, Numbering *numbering) {
    numbering_reset(job, numbering);
    VECTOR_RELEASE(job, numbering->leaves);
}

typedef struct {
    Job *job;
    Numbering numbering;
} Renaming;

static Term rename_leaf(void *context, Term leaf) {
    Renaming *renaming = context;
    return term_variable(numbering_of(renaming->job, &renaming->numbering, leaf));
}

Term term_canonical(TermStore *store, Term term) {
    Renaming renaming = {.job = store->job};
    term = term_map(store, term, rename_leaf, &renaming);
    numbering_release(store->job, &renaming.numbering);
    return term;
}
