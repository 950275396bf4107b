/* The inside of a program: predicates, clauses and integrity constraints, compiled to flat conjunctions.
 *
 * A disjunction, or a negation of more than an atom, becomes a call of a hidden predicate. So no variable
 * is local to a negated conjunct. An integrity constraint is the denial of its body and of its negated
 * heads. Nothing of a base changes after linking, save that indexes are added, atomically, on first use.
 */
#ifndef CIFF_PROGRAM_CODE_H
#define CIFF_PROGRAM_CODE_H

#include <stdatomic.h>

#include "base/map.h"
#include "program/program.h"
#include "program/tuning.h"

#define NO_PREDICATE UINT32_MAX

typedef enum {
    CONJUNCT_CALL,
    CONJUNCT_EQUAL,      /* Left = Right */
    CONJUNCT_CONSTRAINT, /* in the form of arith/arith.h, over variables */
    CONJUNCT_ENUMERATE   /* '$'(Low, High, X) tries each X of a small range; the other conjuncts imply it */
} ConjunctKind;

/* The atoms that satisfy an inequality `Low #=< High` between the bound of a range and its variable. */
typedef enum {
    OPEN_END_NONE,
    OPEN_END_LOW,    /* Low may be inf */
    OPEN_END_HIGH,   /* High may be sup */
    OPEN_END_BETWEEN /* High may be sup, inf or infinite; program/library.c has its number */
} OpenEnd;

typedef struct {
    Term term;
    const uint32_t *variables; /* each once */
    uint32_t variable_count;
    uint32_t predicate;
    uint8_t kind;
    bool negated : 1;
    bool is_head : 1;    /* of an integrity constraint, and hence negated */
    bool comparison : 1; /* of two operands with no operator, which may be floats */
    bool multiplies : 1; /* it has an operation other than + and -, and so may be non-linear */
    bool implied : 1;    /* by the other conjuncts; it only prunes */
    bool bound : 1;      /* of a range, and so never a comparison of floats */
    uint8_t open_end : 2;
    bool plain : 1;   /* written in Prolog's arithmetic, which is also on floats */
    bool assigns : 1; /* it is `is`, whose left side is the very value of its right */
    bool real : 1;    /* it is written with a float, or with a function that arith/ lacks */
    bool folds : 1; /* the one conjunct of an aggregate: the call of its elements, which counts as negated */
} Conjunct;

/* The library's `X in '$given'(Domain)`, for a domain that the call brings. */
static inline bool has_given_domain(const Conjunct *constraint) {
    return term_keyword(constraint->term) == KEYWORD_IN &&
           term_is_variable(term_argument(constraint->term, 1));
}

typedef struct {
    const Conjunct *conjuncts;
    const uint32_t *origins; /* each variable's number in the statement, or NULL if it is the same */
    uint32_t length;
    uint32_t variable_count;
} Body;

typedef struct {
    Term head;
    const Body *body; /* NULL for a fact */
    uint32_t statement;
} Clause;

typedef struct {
    Clause denial;      /* with no head */
    uint32_t next;      /* one more than the number of the next constraint in the same list, or 0 */
    bool has_variables; /* known here, which spares a large program a look at each body */
} Constraint;

/* A declaration that lets only the instances of an atom be assumed. */
typedef struct {
    Term atom;
    uint32_t predicate;
    uint32_t statement;
    uint32_t condition; /* a hidden predicate of one clause, which must hold too; or NO_PREDICATE */
} Declaration;

/* An aggregate is a hidden predicate of one clause, which no part of the engine unfolds:
 *
 *     '$aggregateN'(Global, ..., Result) :- not('$'(Global, ..., Element)).
 *     '$'(Global, ..., '$'(Value, Key, ...)) :- Goal.
 *
 * A count is a sum of ones, and a set is a bag whose elements have no key. */
typedef enum {
    AGGREGATE_NONE,
    AGGREGATE_SUM,
    AGGREGATE_MAX,
    AGGREGATE_MIN,
    AGGREGATE_BAG
} AggregateKind;

typedef struct Index Index;

typedef struct {
    Term name;
    VECTOR(Clause) clauses;
    _Atomic(Index *) indexes;
    const char *modes; /* what a call waits for, as in join/waiting.h; or NULL */
    uint32_t arity;
    uint32_t homonym; /* one more than the number of another predicate of that name, or 0 */
    uint32_t first_call;
    uint32_t constraints;      /* the list of those that cannot fire before this predicate has an atom */
    uint32_t rank;             /* above that of each callee that does not call back */
    uint32_t needs;            /* one more than an abducible that it cannot hold without, or 0 */
    uint32_t open_arguments;   /* a bit for each argument that is not ground in some head */
    uint32_t nested_arguments; /* that is compound or a variable in some head */
    uint32_t ground_arguments; /* and for each that is ground in some head */

    uint32_t float_arguments; /* that holds a float in some head */
    uint32_t descending;      /* and for each that every recursive call takes apart */
    uint32_t holds;           /* term_holds() of each argument over all heads, at holds_shift() */
    uint8_t aggregate;
    bool counted : 1;       /* its answers are the elements of an aggregate */
    bool walks : 1;         /* over assumptions, as in walk.h */
    bool leads_to_walk : 1; /* by calls that are not recursive */
    bool tallies : 1;       /* it may come back with the result of an aggregate over assumptions */
    bool strongly_negated : 1;
    bool declared_abducible : 1;
    bool declared_dynamic : 1;
    bool defined : 1;
    bool hidden : 1;
    bool predefined : 1;
    bool form : 1; /* its calls have been restated */
    bool all_different : 1;
    bool cumulative : 1;
    bool enumerates : 1; /* it is between/3 */
    bool guess : 1; /* an abducible named $guess...: a means to an answer, which tells no two answers apart */

    bool abducible : 1; /* it is assumed, and after linking has no clauses */
    bool has_rules : 1;
    bool abductive : 1; /* it reaches an abducible */
    bool recursive : 1;
    bool negative_loop : 1; /* it depends on its own negation */
    bool three_valued : 1;  /* it reaches such a predicate */
    bool constructs : 1;    /* it may build terms or numbers that it was not given */
    bool unbounded : 1;    /* it reaches a recursion that constructs, so a call may have no end of subgoals */
    bool shares_calls : 1; /* several of its clauses call it on a part of an argument */
    bool shallow : 1;      /* its bodies only test their arguments, against facts at most */
    bool spells : 1;       /* it reaches a primitive that gives a text */
    bool loose : 1;        /* an argument may come back without a value */
} Predicate;

struct Program {
    Job *job;
    TermStore *terms;
    const Program *base;
    StrongNegation reading;
    uint32_t first_statement; /* the counts of the base */
    uint32_t first_predicate;
    VECTOR(Statement) statements;
    VECTOR(Predicate) predicates;
    VECTOR(Constraint) constraints;
    uint32_t unconditional;           /* the list of the constraints that every run must start */
    VECTOR(Declaration) declarations; /* until linking */
    IndexVector undefined;
    uint32_t completed;   /* how many of its predicates have been looked at for that */
    Map names;            /* of a layer: from a name to one more than a predicate's number */
    Map extensions;       /* of a layer: from a predicate of the base to the one that holds its added facts */
    Map derived;          /* of a layer: what has been worked out for a predicate, on demand */
    IndexVector extended; /* of a layer: those predicates of the base */
    uint32_t query;       /* of a layer: a predicate with one clause, whose head lists the variables */
    Map float_sources;  /* of a layer: from one more than a predicate to the arguments that the host fills */
    Map *float_free;    /* of a layer: which constraints no float can reach, once that is asked */
    IndexVector late;   /* of a layer: program_late_arguments() of each predicate, once that is asked */
    bool mixes_numbers; /* of a layer: some plain constraint has been found that one can */
    uint32_t doubtful;  /* one more than the last statement with a forall/2, an `->`, or a comparison of what
                           is no number */
    uint32_t ranks;
    bool calls_by_name; /* it calls goals that are data, so a further fact may name a predicate for that */
    bool has_strong_pair;
    bool has_negative_loop;
    bool counts_assumptions; /* some aggregate reaches an abducible */
    struct Compiler *compiler;
    _Atomic(Index *) *all_indexes;
};

/* The pointer is good until a predicate is added. */
static inline const Predicate *program_predicate(const Program *program, uint32_t number) {
    return number < program->first_predicate ? &program->base->predicates.items[number]
                                             : &program->predicates.items[number - program->first_predicate];
}

/* It has no clauses: the host answers each call that is ready. */
static inline bool is_primitive(const Predicate *predicate) {
    return predicate->modes && !predicate->defined;
}

/* The facts that a layer adds to a predicate of its base, or NULL. */
static inline const Predicate *program_extension(const Program *layer, uint32_t number) {
    const uint64_t found = layer->extended.count ? map_get(&layer->extensions, number + 1, 0).number : 0;
    return found ? program_predicate(layer, (uint32_t)found - 1) : NULL;
}

/* An atom without its strong negation: the term that has its arguments. */
static inline Term atom_core(Term atom) {
    return term_is(atom, KEYWORD_MINUS, 1) ? term_argument(atom, 0) : atom;
}

static inline uint32_t clause_variable_count(const Clause *clause) {
    return clause->body ? clause->body->variable_count : term_variable_limit(clause->head);
}

/* Of an aggregate: the predicate of its elements. */
static inline uint32_t aggregate_elements(const Predicate *aggregate) {
    return aggregate->clauses.items[0].body->conjuncts[0].predicate;
}

/* The result of a call of an aggregate, or the element of a call of its elements. */
static inline Term last_argument(Term atom) {
    return term_argument(atom, term_arity(atom) - 1);
}

Term with_last_argument(TermStore *terms, Term atom, Term argument);

/* Fills in the conjunct's list of variables. */
Conjunct with_variables(Program *program, Conjunct conjunct);

/* The predicate that the user means by this name, or NO_PREDICATE. */
uint32_t program_find(const Program *program, Term name, uint32_t arity, bool strongly_negated);

/* A predicate that holds exactly where this one does not, added to the layer if it is new; or NO_PREDICATE.
 */
uint32_t program_dual(Program *layer, uint32_t number);

/* Likewise one that holds of all that an abducible's own constraints allow; `applies` is asked of each
 * statement. */
uint32_t program_allowed(Program *layer, uint32_t abducible, bool (*applies)(void *, uint32_t),
                         void *context);
/* A new predicate of the layer with one clause, which must be well-formed and call no predicate. */
uint32_t program_define(Program *layer, Term head, Term goals);
/* The arguments that a call leaves without variables if `given` have none, where an assumption has none
 * either. It is a guide to the order of calls, and may err. */
uint32_t program_mode(Program *layer, uint32_t number, uint32_t given);

/* floats.c */
bool program_floats_reach(Program *layer, const Conjunct *constraint);
/* Whether a constraint that allows floats may meet one in this run. If not, it is one on integers. */
static inline bool program_may_float(Program *layer, const Conjunct *constraint) {
    return (layer->terms->has_float || layer->float_sources.count) &&
           (constraint->plain || constraint->comparison) && program_floats_reach(layer, constraint);
}
/* Whether the term has a float; or, with `functions`, an operation that arith/ lacks. */
bool has_real_part(TermStore *terms, Term term, bool functions);

/* spelling.c: a bit for each argument that may get a text from a primitive, which gives only some of its
 * spellings, and get another spelling from another goal. */
enum {
    LATE_LIST = 16 /* so much higher is the bit that says that the argument is a whole list of texts */
};
uint32_t program_late_arguments(Program *layer, uint32_t number);
bool primitive_spells(const Predicate *predicate);
bool primitive_gives_number(const Predicate *predicate, uint32_t argument);
static inline uint32_t holds_shift(uint32_t argument) {
    return argument * HOLDS_BITS % 30;
}

/* Indexes (index.c). They see the first 32 arguments. */
enum {
    INDEXED_ARGUMENTS = 32
};

/* The clauses that may match, as two ascending lists of their numbers. */
typedef struct {
    const uint32_t *keyed;
    const uint32_t *open;
    uint32_t keyed_count;
    uint32_t open_count;
} Selection;

/* `arguments` holds the ground arguments that `mask` names. Returns false if no index helps. `owner` is the
 * program that has the predicate, and `job` is the caller's. */
bool index_select(Job *job, const Program *owner, const Predicate *predicate, uint32_t mask,
                  const Term *arguments, Selection *selection);

/* A bit for each. */
static inline uint32_t ground_arguments(Term atom) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < term_arity(atom_core(atom)) && i < INDEXED_ARGUMENTS; i++) {
        mask |= (uint32_t)term_is_ground(term_argument(atom_core(atom), i)) << i;
    }
    return mask;
}

static inline uint64_t hash_arguments(uint32_t mask, const Term *arguments) {
    uint64_t hash = 0;
    for (; mask; mask &= mask - 1) {
        hash = hash_mix(hash, term_hash(arguments[__builtin_ctz(mask)]));
    }
    return hash;
}

#endif
