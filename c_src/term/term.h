/* Terms: tagged 64-bit words. All are hash-consed, so two terms are the same exactly if their words are.
 *
 * A term may hold two kinds of leaf besides constants:
 *  - a *variable* is a numbered slot of a clause or a pattern, and means nothing outside it;
 *  - an *unknown* is an existential variable of a run's node. It names one value throughout the run.
 * A term without variables is *closed*; without unknowns too, it is *ground*.
 *
 * A store may lie over a parent, which has none itself, must outlive it and no longer changes; many threads
 * can then share the parent. Terms live as long as their store's job, and backtracking never frees one.
 * Nothing here recurses on a term's depth.
 */
#ifndef CIFF_TERM_TERM_H
#define CIFF_TERM_TERM_H

#include <gmp.h>

#include "base/map.h"
#include "base/vector.h"
#include "term/keyword.h"

typedef uint64_t Term;
typedef VECTOR(Term) TermVector;

#define NO_TERM ((Term)0)
#define TERM_SMALL_MAX ((INT64_C(1) << 61) - 1)
#define TERM_SMALL_MIN (-(INT64_C(1) << 61))

enum {
    TAG_NODE,
    TAG_SMALL,
    TAG_VARIABLE,
    TAG_UNKNOWN,
    TAG_MASK = 3,
    TAG_BITS = 2
};

typedef enum {
    TERM_COMPOUND,
    TERM_ATOM,
    TERM_NIL, /* `[]`, which is not the atom '[]' */
    TERM_STRING,
    TERM_FLOAT,
    TERM_BIG, /* an integer outside the small range */
    TERM_SMALL,
    TERM_VARIABLE,
    TERM_UNKNOWN
} TermKind;

enum {
    HOLDS_NUMBER = 1,
    HOLDS_STRING = 2,
    HOLDS_ATOM = 4,
    HOLDS_ANY = 7,
    HOLDS_BITS = 3
};

typedef struct {
    uint32_t hash;      /* independent of addresses */
    uint32_t size;      /* the arity, or the bytes of a constant */
    uint32_t height;    /* 0 for a constant */
    uint32_t variables; /* the highest variable number plus one */
    uint8_t kind;
    uint8_t keyword; /* of an atom, or of a compound's name */
    bool has_unknown;
    bool layered : 1;  /* it is in a store that has a parent */
    uint8_t holds : 3; /* of a compound: see term_holds() */
    uint32_t hint;     /* for the program that owns the store: see program/predicate.c */
    Term name;         /* of a compound; the sign of a big integer */
    Term arguments[];
} TermNode;

typedef struct {
    uint32_t hash;
    uint32_t number; /* of the node, from 1 */
} TermSlot;

typedef struct {
    Term term;
    uint32_t next;
} TermVisit;

typedef struct TermStore {
    Job *job;
    const struct TermStore *parent;
    const Term *keywords;
    TermSlot *slots;
    uint32_t capacity;
    VECTOR(TermNode *) nodes;
    VECTOR(TermVisit) visits; /* scratch stacks of the walks, which may nest */
    TermVector built;
    bool has_float; /* this store or its parent holds one */
} TermStore;

TermStore *term_store_create(Job *job, const TermStore *parent);

/* Construction. Text is UTF-8 and may hold NUL. */
Term term_atom(TermStore *store, const char *text, size_t length);
Term term_named(TermStore *store, const char *text); /* an atom, from a C string */
Term term_string(TermStore *store, const char *text, size_t length);
Term term_float(TermStore *store, double value);
Term term_integer(TermStore *store, int64_t value);
Term term_from_mpz(TermStore *store, const mpz_t value);
Term term_compound(TermStore *store, Term name, uint32_t arity, const Term *arguments);
Term term_unary(TermStore *store, Keyword name, Term argument);
Term term_binary(TermStore *store, Keyword name, Term left, Term right);
Term term_tuple(TermStore *store, uint32_t count, const Term *items); /* '$'(Item, ...) */
Term term_list(TermStore *store, uint32_t count, const Term *items);

static inline Term term_of_keyword(const TermStore *store, Keyword keyword) {
    return store->keywords[keyword];
}
static inline Term term_small(int64_t value) {
    return ((Term)value << TAG_BITS) | TAG_SMALL;
}
static inline Term term_variable(uint32_t number) {
    return ((Term)number << TAG_BITS) | TAG_VARIABLE;
}
static inline Term term_unknown(uint32_t number) {
    return ((Term)number << TAG_BITS) | TAG_UNKNOWN;
}

/* Inspection. */
static inline bool term_is_node(Term term) {
    return (term & TAG_MASK) == TAG_NODE;
}
static inline bool term_is_small(Term term) {
    return (term & TAG_MASK) == TAG_SMALL;
}
static inline bool term_is_variable(Term term) {
    return (term & TAG_MASK) == TAG_VARIABLE;
}
static inline bool term_is_unknown(Term term) {
    return (term & TAG_MASK) == TAG_UNKNOWN;
}
static inline const TermNode *term_node(Term term) {
    return (const TermNode *)(uintptr_t)term; /* NOLINT(performance-no-int-to-ptr) */
}
static inline TermKind term_kind(Term term) {
    return term_is_node(term) ? (TermKind)term_node(term)->kind : (TermKind)(TERM_BIG + (term & TAG_MASK));
}
static inline bool term_is_compound(Term term) {
    return term_is_node(term) && term_node(term)->kind == TERM_COMPOUND;
}
static inline bool term_is_integer(Term term) {
    return term_is_small(term) || term_kind(term) == TERM_BIG;
}
/* Which of a number, a string and an atom it is, or has inside. */
static inline unsigned term_holds(Term term) {
    const TermKind kind = term_kind(term);
    return kind == TERM_COMPOUND                      ? term_node(term)->holds
           : kind == TERM_ATOM                        ? HOLDS_ATOM
           : kind == TERM_STRING                      ? HOLDS_STRING
           : kind >= TERM_FLOAT && kind <= TERM_SMALL ? HOLDS_NUMBER
                                                      : 0;
}
static inline int64_t term_small_value(Term term) {
    return (int64_t)term >> TAG_BITS;
}
/* Of a variable or an unknown. */
static inline uint32_t term_number(Term term) {
    return (uint32_t)(term >> TAG_BITS);
}
static inline uint32_t term_arity(Term term) {
    return term_is_compound(term) ? term_node(term)->size : 0;
}
static inline bool terms_share_functor(Term left, Term right) {
    return term_is_compound(left) && term_is_compound(right) &&
           term_node(left)->name == term_node(right)->name && term_node(left)->size == term_node(right)->size;
}
/* Of a compound; any other term is its own name. */
static inline Term term_name(Term term) {
    return term_is_compound(term) ? term_node(term)->name : term;
}
/* Counts from 0. */
static inline Term term_argument(Term term, uint32_t index) {
    return term_node(term)->arguments[index];
}
static inline Keyword term_keyword(Term term) {
    return term_is_node(term) ? (Keyword)term_node(term)->keyword : KEYWORD_NONE;
}
static inline bool term_is(Term term, Keyword name, uint32_t arity) {
    return term_keyword(term) == name && term_arity(term) == arity;
}
static inline uint32_t term_height(Term term) {
    return term_is_node(term) ? term_node(term)->height : 0;
}
/* The highest variable number plus one. */
static inline uint32_t term_variable_limit(Term term) {
    return term_is_node(term)       ? term_node(term)->variables
           : term_is_variable(term) ? term_number(term) + 1
                                    : 0;
}
static inline bool term_is_closed(Term term) {
    return term_variable_limit(term) == 0;
}
static inline bool term_has_unknown(Term term) {
    return term_is_node(term) ? term_node(term)->has_unknown : term_is_unknown(term);
}
static inline bool term_is_ground(Term term) {
    return term_is_closed(term) && !term_has_unknown(term);
}
static inline uint64_t term_hash(Term term) {
    return term_is_node(term) ? term_node(term)->hash : term;
}
/* Of an atom or a string; a NUL follows it. */
static inline const char *term_text(Term term) {
    return (const char *)term_node(term)->arguments;
}
static inline size_t term_text_length(Term term) {
    return term_node(term)->size;
}
double term_float_value(Term term);

/* A read-only GMP view of any integer term. It allocates nothing and lives as long as `view`. */
typedef struct {
    mpz_t value;
    mp_limb_t limb;
} IntegerView;
mpz_srcptr term_mpz(Term term, IntegerView *view);

/* Walks. They skip ground subterms, and call back on each variable and unknown, left to right. */
typedef Term (*TermMapper)(void *context, Term leaf);
Term term_map(TermStore *store, Term term, TermMapper mapper, void *context);
/* Maps the unknowns only, and goes on into each compound that the mapper gives. */
Term term_expand(TermStore *store, Term term, TermMapper mapper, void *context);
/* Appends each occurrence of a variable or an unknown. */
void term_leaves(TermStore *store, Term term, TermVector *leaves);
/* Makes variables of its variables and unknowns, numbered in the order in which they come. */
Term term_canonical(TermStore *store, Term term);
/* Makes all its unknowns the same one. */
Term term_blur(TermStore *store, Term term);
/* Replaces variable N by values[N]. */
Term term_instantiate(TermStore *store, Term term, const Term *values);
/* The same term in `store`, for a term of an unrelated store. */
Term term_import(TermStore *store, Term term);
/* Appends the items of a list, and returns its tail, which is `[]` for a proper list. */
Term term_list_items(TermStore *store, Term list, TermVector *items);

/* The standard order of Prolog, on ground terms: negative if `left` comes first. */
int term_compare(Term left, Term right);
void term_sort(TermVector *terms);

/* Numbers leaves in the order in which they are first seen. A zeroed record has seen none. */
typedef struct {
    TermVector leaves;
    Map numbers; /* once there are too many to scan */
} Numbering;
uint32_t numbering_of(Job *job, Numbering *numbering, Term leaf);
bool numbering_has(const Numbering *numbering, Term leaf);
void numbering_reset(Job *job, Numbering *numbering);
void numbering_release(Job *job, Numbering *numbering);

/* Reads one term in canonical syntax, for the predefined relations and for tests: integers, atoms (plain,
 * symbolic or 'quoted'), f(A, B), [A, B|T] and the variables A to Z, which are numbers 0 to 25. `_N` is
 * unknown N. There are no operators. Moves *text past the term. The text is trusted to be well-formed. */
Term term_read(TermStore *store, const char **text);

#endif
