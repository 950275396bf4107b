/* Hash-consing: the construction of terms. */
#include "term/term.h"

#include <string.h>

#include "base/map.h"

/* What a node is made of, before it is known whether it exists. */
typedef struct {
    uint32_t hash;
    uint32_t size;
    TermKind kind;
    Term name;
    const void *bytes;
    size_t length;
    bool layered; /* it has a part that the parent store cannot have */
} Recipe;

static bool is_made_of(const TermNode *node, const Recipe *recipe) {
    return node->size == recipe->size && node->kind == recipe->kind && node->name == recipe->name &&
           (recipe->length == 0 || memcmp(node->arguments, recipe->bytes, recipe->length) == 0);
}

static TermSlot *find_slot(const TermStore *store, const Recipe *recipe) {
    const uint32_t mask = store->capacity - 1;
    for (uint32_t at = recipe->hash & mask;; at = (at + 1) & mask) {
        TermSlot *slot = &store->slots[at];
        if (!slot->number ||
            (slot->hash == recipe->hash && is_made_of(store->nodes.items[slot->number - 1], recipe))) {
            return slot;
        }
    }
}

static void grow(TermStore *store) {
    if (store->capacity > UINT32_MAX / 4) {
        job_abort(store->job, FAULT_MEMORY_LIMIT, NULL, 0);
    }
    const uint32_t capacity = store->capacity ? 2 * store->capacity : 64;
    const size_t size = capacity * sizeof(TermSlot);
    TermSlot *slots = memset(job_resize(store->job, NULL, 0, size), 0, size);
    for (uint32_t i = 0; i < store->capacity; i++) {
        if (store->slots[i].number) {
            uint32_t at = store->slots[i].hash & (capacity - 1);
            while (slots[at].number) {
                at = (at + 1) & (capacity - 1);
            }
            slots[at] = store->slots[i];
        }
    }
    job_release(store->job, store->slots, store->capacity * sizeof(TermSlot));
    store->slots = slots;
    store->capacity = capacity;
}

static void summarise_arguments(TermNode *node) {
    unsigned holds = 0;
    node->keyword = (uint8_t)term_keyword(node->name);
    for (uint32_t i = 0; i < node->size; i++) {
        const Term argument = node->arguments[i];
        const uint32_t height = term_height(argument);
        const uint32_t variables = term_variable_limit(argument);
        node->height = height > node->height ? height : node->height;
        node->variables = variables > node->variables ? variables : node->variables;
        node->has_unknown |= term_has_unknown(argument);
        holds |= term_holds(argument);
    }
    node->holds = holds & HOLDS_ANY;
    node->height++;
}

static TermNode *intern(TermStore *store, const Recipe *recipe) {
    if (store->parent && !recipe->layered) {
        const TermSlot *slot = find_slot(store->parent, recipe);
        if (slot->number) {
            return store->parent->nodes.items[slot->number - 1];
        }
    }
    if (store->nodes.count >= store->capacity / 8 * 5) {
        grow(store);
    }
    TermSlot *slot = find_slot(store, recipe);
    if (slot->number) {
        return store->nodes.items[slot->number - 1];
    }
    const bool is_text = recipe->kind == TERM_ATOM || recipe->kind == TERM_STRING || recipe->kind == TERM_NIL;
    TermNode *node = job_allocate(store->job, sizeof *node + recipe->length + is_text);
    node->hash = recipe->hash;
    node->size = recipe->size;
    node->kind = (uint8_t)recipe->kind;
    node->name = recipe->name;
    node->layered = store->parent != NULL;
    if (recipe->length) {
        memcpy(node->arguments, recipe->bytes, recipe->length);
    }
    if (recipe->kind == TERM_COMPOUND) {
        summarise_arguments(node);
    }
    VECTOR_PUSH(store->job, store->nodes, node);
    *slot = (TermSlot){recipe->hash, store->nodes.count};
    return node;
}

static TermNode *constant(TermStore *store, TermKind kind, Term sign, const void *bytes, size_t length) {
    if (length > UINT32_MAX) {
        job_abort(store->job, FAULT_MEMORY_LIMIT, NULL, 0);
    }
    const unsigned char *const data = bytes;
    store->job->steps += length / 64; /* without a poll, as the caller may hold memory of GMP */
    uint64_t hash = hash_mix(kind + sign, length);
    uint64_t word = 0;
    size_t at = 0;
    for (; at + sizeof word <= length; at += sizeof word) {
        memcpy(&word, data + at, sizeof word);
        hash = hash_mix(hash, word);
    }
    for (word = 0; at < length; at++) {
        word = word << 8U | data[at];
    }
    hash = hash_mix(hash, word);
    return intern(store,
                  &(Recipe){(uint32_t)(hash >> 24U), (uint32_t)length, kind, sign, bytes, length, false});
}

TermStore *term_store_create(Job *job, const TermStore *parent) {
    static const char *const texts[KEYWORD_COUNT] = {"", "[]",
#define X(name, text) text,
                                                     KEYWORDS(X)
#undef X
    };
    TermStore *store = job_allocate(job, sizeof *store);
    store->job = job;
    store->parent = parent;
    grow(store);
    if (parent) {
        store->keywords = parent->keywords;
        store->has_float = parent->has_float;
        return store;
    }
    Term *keywords = job_allocate(job, KEYWORD_COUNT * sizeof(Term));
    for (unsigned i = KEYWORD_NIL; i < KEYWORD_COUNT; i++) {
        TermNode *node =
            constant(store, i == KEYWORD_NIL ? TERM_NIL : TERM_ATOM, NO_TERM, texts[i], strlen(texts[i]));
        node->keyword = (uint8_t)i;
        keywords[i] = (Term)node;
    }
    store->keywords = keywords;
    return store;
}

Term term_atom(TermStore *store, const char *text, size_t length) {
    return (Term)constant(store, TERM_ATOM, NO_TERM, text, length);
}

Term term_named(TermStore *store, const char *text) {
    return term_atom(store, text, strlen(text));
}

Term term_string(TermStore *store, const char *text, size_t length) {
    return (Term)constant(store, TERM_STRING, NO_TERM, text, length);
}

Term term_float(TermStore *store, double value) {
    store->has_float = true;
    return (Term)constant(store, TERM_FLOAT, NO_TERM, &value, sizeof value);
}

double term_float_value(Term term) {
    double value = 0;
    memcpy(&value, term_node(term)->arguments, sizeof value);
    return value;
}

static Term big(TermStore *store, int sign, const mp_limb_t *limbs, size_t count) {
    return (Term)constant(store, TERM_BIG, term_small(sign), limbs, count * sizeof *limbs);
}

_Static_assert(GMP_NUMB_BITS == 64, "a small integer must fit one limb");

static mp_limb_t magnitude(int64_t value) {
    return value < 0 ? -(mp_limb_t)value : (mp_limb_t)value;
}

Term term_integer(TermStore *store, int64_t value) {
    if (value >= TERM_SMALL_MIN && value <= TERM_SMALL_MAX) {
        return term_small(value);
    }
    const mp_limb_t limb = magnitude(value);
    return big(store, value < 0 ? -1 : 1, &limb, 1);
}

Term term_from_mpz(TermStore *store, const mpz_t value) {
    if (mpz_fits_slong_p(value)) {
        return term_integer(store, mpz_get_si(value));
    }
    return big(store, mpz_sgn(value), mpz_limbs_read(value), mpz_size(value));
}

mpz_srcptr term_mpz(Term term, IntegerView *view) {
    if (term_is_small(term)) {
        const int64_t value = term_small_value(term);
        view->limb = magnitude(value);
        return mpz_roinit_n(view->value, &view->limb, value < 0 ? -1 : 1);
    }
    const TermNode *node = term_node(term);
    const mp_size_t count = (mp_size_t)(node->size / sizeof(mp_limb_t));
    return mpz_roinit_n(view->value, (const mp_limb_t *)node->arguments,
                        term_small_value(node->name) * count);
}

Term term_compound(TermStore *store, Term name, uint32_t arity, const Term *arguments) {
    uint64_t hash = hash_mix(arity, term_hash(name));
    bool layered = false;
    for (uint32_t i = 0; i < arity; i++) {
        /* Without the height, the hashes of s(s(...)) would soon run in a circle. */
        hash = hash_mix(hash, term_hash(arguments[i]) + ((uint64_t)term_height(arguments[i]) << 32U));
        layered |=
            term_is_node(arguments[i]) ? term_node(arguments[i])->layered : term_is_unknown(arguments[i]);
    }
    const Recipe recipe = {(uint32_t)(hash >> 24U), arity,  TERM_COMPOUND, name, arguments,
                           arity * sizeof(Term),    layered};
    return (Term)intern(store, &recipe);
}

Term term_unary(TermStore *store, Keyword name, Term argument) {
    return term_compound(store, term_of_keyword(store, name), 1, &argument);
}

Term term_binary(TermStore *store, Keyword name, Term left, Term right) {
    return term_compound(store, term_of_keyword(store, name), 2, (const Term[]){left, right});
}

Term term_tuple(TermStore *store, uint32_t count, const Term *items) {
    return term_compound(store, term_of_keyword(store, KEYWORD_TUPLE), count, items);
}

Term term_list(TermStore *store, uint32_t count, const Term *items) {
    Term list = term_of_keyword(store, KEYWORD_NIL);
    while (count > 0) {
        job_step(store->job, 1);
        list = term_binary(store, KEYWORD_CONS, items[--count], list);
    }
    return list;
}
