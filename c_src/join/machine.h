/* The join machine: finds the instances of a conjunction, by resolution in an order chosen by what is bound.
 *
 * It does what needs no assumption: equality rewriting and substitution (R8 to R11), ground arithmetic,
 * lookups of facts, and the logical simplifications (R14 to R16). A *strategy* says what to do with any other
 * call, and with the conjuncts that are left when none can run. Deduction, the unfolding of a goal and the
 * propagation of an implication are its three strategies.
 *
 * Terms are never copied: a value is a term and the place of its variables among the cells. The machine may
 * bind an unknown, but only for itself; the strategy turns that into an equality of the node. The machine's
 * own backtracking undoes cells, bindings and conjuncts, and has nothing to do with the trail of the search.
 */
#ifndef CIFF_JOIN_MACHINE_H
#define CIFF_JOIN_MACHINE_H

#include "join/external.h"
#include "join/tuning.h"
#include "program/code.h"

typedef struct Machine Machine;

/* What the machines of one run share. */
typedef struct {
    Job *job;
    TermStore *terms;
    Program *program;
    const External *externals;
    uint32_t external_count;
    ExternalCall call_external;
    void *host;
    const uint32_t
        *ignored; /* the statements of the integrity constraints to leave out, in ascending order */
    uint32_t ignored_count;
    IndexVector started; /* and those of the ones that have been used */
    bool records_uses;
    Map deduced; /* if so: from an answer and its predicate to one more than the statement that gave it */
    IndexVector slots; /* by unknown: its place among the running machine's bindings, if it is there */
    struct Deduction *deduction;
    uint64_t deadline; /* the step after which deduction stops short, to be tried again later */
    Term current_goal;
    uint32_t current_statement;
    uint64_t tables;
    Map primitives; /* from a call to the host's answers */
} Joiner;

/* A set of the machine's choices, a bit for each. The highest bit stands for all the later ones. Whatever
 * fails or is found knows the choices behind it, and backtracking passes over the others: they could only
 * lead to the same again. */
typedef uint32_t ChoiceSet;
enum {
    CHOICE_BITS = 30,
    ALL_CHOICES = (1 << CHOICE_BITS) - 1,
    KNOWN_GROUND = 1 << CHOICE_BITS /* beside them in a value: a walk has found no leaf in it */
};

typedef struct {
    Term term;        /* NO_TERM in a cell that is free */
    uint32_t base;    /* variable N of the term is cell base + N */
    ChoiceSet behind; /* in a cell */
} Value;

typedef enum {
    PENDING_NEW,
    PENDING_TRIED, /* the strategy has had one go at it */
    PENDING_DONE
} PendingState;

/* An entry of a machine's trail is an index and, in its two low bits, a conjunct's former state or this. */
enum {
    CELL_ENTRY = 3
};

typedef struct {
    const Conjunct *conjunct;
    const Clause *clause; /* NULL if the conjunct stands alone */
    uint32_t base;
    ChoiceSet behind : CHOICE_BITS;
    uint32_t state : 2;
} Pending;

typedef struct {
    Term unknown;
    Value value;
} Binding;

/* An atom that the instance rests on, for a proof. */
typedef struct {
    Value atom;
    uint32_t predicate;
    uint32_t statement;
} Use;

typedef struct {
    const Clause *clauses;
    Selection selection;
    uint32_t bits; /* or the candidates among a few clauses */
    uint32_t next; /* or a range of them */
    uint32_t end;
} CandidatePart;

/* The clauses that may match a call: those of the base, then those that a layer adds. */
typedef struct {
    CandidatePart parts[2];
    uint32_t count;
    bool keyed; /* of facts: some argument is ground */
} Candidates;

/* The lengths of a machine's stacks. */
typedef struct {
    uint32_t cells, pending, bindings, conditions, uses, trail, grounded, first, end, committed, frame,
        frames;
} Marks;

typedef enum {
    CHOICE_CLAUSES,
    CHOICE_ANSWERS,
    CHOICE_RANGE,
    CHOICE_BARRIER /* the strategy's; no backjump passes it */
} ChoiceKind;

typedef struct {
    ChoiceKind kind;
    uint32_t pending;
    uint32_t width; /* how many alternatives it began with */
    uint32_t tried;
    ChoiceSet behind; /* its conjunct and arguments */
    ChoiceSet blamed; /* for how its alternatives so far have ended */
    Marks marks;
    union {
        Candidates candidates;
        struct {
            const TermVector *answers; /* which may still grow, and so move */
            uint32_t next_answer, end_answer;
        };
        struct {
            Value target;
            Term low;
            int64_t next_offset, last_offset;
        };
    };
} Choice;

#define COST_NEVER UINT32_MAX

typedef struct {
    /* The cost of a call to a predicate of facts, or of a range, with `count` alternatives. */
    uint32_t (*rate_lookup)(Machine *machine, const Pending *pending, uint32_t count, bool keyed);
    /* The cost of any other conjunct that the machine cannot settle. The cheapest one runs first. */
    uint32_t (*rate)(Machine *machine, const Pending *pending);
    /* Runs a conjunct that rate() chose. Returns false to backtrack, as one does after adding a choice. */
    bool (*call)(Machine *machine, uint32_t index);
    /* No conjunct can run. Returns false to backtrack, or true if it has changed something. */
    bool (*finish)(Machine *machine);
    /* Backtracking has come to a barrier. Returns false to go on backtracking, with or without it. */
    bool (*resume)(Machine *machine);
    bool drops_spent_choices; /* a choice goes as its last clause is tried, so that `choices` is no history */
} Strategy;

struct Machine {
    Joiner *joiner;
    const Strategy *strategy;
    void *context;

    VECTOR(Value) cells;
    VECTOR(Pending) pending;
    VECTOR(Binding) bindings;
    IndexVector conditions; /* the strategy's */
    VECTOR(Use) uses;
    uint32_t first;         /* the conjuncts in view: from this one on, */
    uint32_t end;           /* and before this one, or UINT32_MAX */
    uint32_t frame, frames; /* the strategy's */
    uint32_t floor;         /* the choice that has the lowest bit of a ChoiceSet */
    bool records_uses;
    bool awaits_unknowns; /* its strategy also rates a call that waits, if unknowns are all that it waits for
                           */
    uint32_t committed;   /* the strategy's: the bindings before this are among the conditions */
    Value head;           /* the strategy's */
    const Clause *origin; /* the first clause of the instance, or NULL */
    uint32_t origin_base;

    VECTOR(Choice) choices;
    IndexVector trail;
    IndexVector grounded; /* the cells that have become KNOWN_GROUND since they were bound */
    ChoiceSet depended;   /* behind the conjunct at hand and the values read for it */
    ChoiceSet blame;      /* for the need to backtrack */
    uint32_t fresh;       /* while a head is unified: its first cell; else UINT32_MAX */
    uint64_t exposed;     /* and those of its cells that older ones now lead to, a bit for each, modulo 64 */
    uint32_t open_nodes;  /* how many compounds with variables the last machine_resolve() built */
    bool solved;          /* it has done so from the result of an expression */
    bool computed;        /* arithmetic has bound a variable */
    bool paused;
    bool uncut; /* a condition has rested on values that the instance may no longer show */

    VECTOR(Value) stack;
    TermVector built;
    Numbering numbering;
};

/* A machine's state without its choices, in one block. */
typedef struct Suspension Suspension;

/* The predicate of a call. */
static inline const Predicate *callee(const Machine *machine, const Pending *pending) {
    return program_predicate(machine->joiner->program, pending->conjunct->predicate);
}

static inline uint32_t machine_end(const Machine *machine) {
    return machine->end < machine->pending.count ? machine->end : machine->pending.count;
}

/* machine.c */
Machine *machine_create(Joiner *joiner, const Strategy *strategy, void *context);
void machine_reset(Machine *machine);
/* Begins with one conjunct, or with a body. The conjunct must outlive any suspension that has it to do. */
void machine_start(Machine *machine, const Conjunct *conjunct);
void machine_start_body(Machine *machine, const Clause *clause);
/* Finds all instances, unless a strategy sets `paused`. The second begins by backtracking: use it after
 * adding a choice, or to go on after a pause. */
void machine_run(Machine *machine);
void machine_retry(Machine *machine);
/* For finish(): says that the instance is made only of the values that it has read, the conjuncts that are
 * left and the bindings. Any other choice could only give the same instance again, or a weaker one. */
void machine_cut(Machine *machine);
/* Adds a condition that takes the place of a conjunct. From then on machine_cut() passes over no choice. */
void machine_add_condition(Machine *machine, uint32_t condition);
void machine_mark(Machine *machine, uint32_t index, PendingState state);
/* Each makes a conjunct done and adds a choice of how. */
void machine_choose_clause(Machine *machine, uint32_t index);
void machine_add_barrier(Machine *machine, uint32_t index);
void machine_choose_answer(Machine *machine, uint32_t index, const TermVector *answers, uint32_t first);
/* Like machine_choose_clause(), but takes an only clause at once. Returns as Strategy.call. */
bool machine_call(Machine *machine, uint32_t index);
/* Adds a conjunct after the others, and returns its index. */
uint32_t machine_push(Machine *machine, Pending pending);
/* Returns the first of these new, free cells. */
uint32_t machine_add_cells(Machine *machine, uint32_t count);
/* Like machine_choose_answer(), but the conjunct only takes its values from the answers, and is left to be
 * done. */
void machine_narrow(Machine *machine, uint32_t index, const TermVector *answers);
/* Makes a conjunct done, and adds another over the same variables. */
void machine_replace(Machine *machine, uint32_t index, const Conjunct *conjunct);
/* Makes a conjunct done by unifying it with an atom, whose variables are its own. */
bool machine_match(Machine *machine, uint32_t index, Term atom);
/* Unifies a conjunct with such an atom, and no more. */
bool machine_unify_atom(Machine *machine, const Pending *pending, Term atom);
static inline Marks machine_marks(const Machine *machine) {
    return (Marks){machine->cells.count,      machine->pending.count, machine->bindings.count,
                   machine->conditions.count, machine->uses.count,    machine->trail.count,
                   machine->grounded.count,   machine->first,         machine->end,
                   machine->committed,        machine->frame,         machine->frames};
}

/* Drops the cells and conjuncts that are younger than the marks, which no choice may be, and keeps the
 * bindings of the older. Returns the value as a term over those; or NO_TERM, with nothing dropped, if they
 * need a younger cell. */
Term machine_compact(Machine *machine, const Marks *marks, Value value);
void machine_undo(Machine *machine, const Marks *marks);

/* suspension.c */
Suspension *machine_suspend(Machine *machine);
/* The index that a conjunct will have once a suspension is restored. */
uint32_t machine_suspended_index(const Machine *machine, uint32_t index);
void machine_restore(Machine *machine, const Suspension *suspension);
void suspension_release(Job *job, Suspension *suspension);
bool machine_has_unknown(const Machine *machine);

/* unify.c */
static inline Value value_of(const Pending *pending) {
    return (Value){pending->conjunct->term, pending->base, 0};
}

static inline Value value_argument(Value value, uint32_t index) {
    return (Value){term_argument(value.term, index), value.base, 0};
}

const Binding *machine_binding(const Machine *machine, Term unknown);

/* A free cell comes back as the variable of its number, with base 0. */
static inline Value machine_value(Machine *machine, Value value) {
    for (;;) {
        if (term_is_variable(value.term)) {
            const uint32_t cell = value.base + term_number(value.term);
            if (!machine->cells.items[cell].term) {
                return (Value){term_variable(cell), 0, 0};
            }
            value = machine->cells.items[cell];
        } else {
            const Binding *binding = term_is_unknown(value.term) && machine->bindings.count
                                         ? machine_binding(machine, value.term)
                                         : NULL;
            if (!binding) {
                return value;
            }
            value = binding->value;
        }
        machine->depended |= value.behind & ALL_CHOICES;
    }
}

/* With the occurs check. After a failure some bindings may remain, until the machine backtracks. */
bool machine_unify(Machine *machine, Value left, Value right);
/* `leaf` is a free cell's variable or an unbound unknown. */
void machine_bind(Machine *machine, Term leaf, Value value);

/* Whether it has no free cell and no unbound unknown. */
bool machine_is_ground(Machine *machine, Value value);

typedef enum {
    RESOLVE_CELLS,     /* a free cell becomes the variable of its number */
    RESOLVE_CANONICAL, /* variables are numbered as they come, and listed in machine->numbering */
    RESOLVE_GENERAL    /* and so are unknowns, which become variables */
} ResolveMode;
Term machine_resolve(Machine *machine, Value value, ResolveMode mode);
/* Likewise, but goes on with the numbering of the last call. */
Term machine_resolve_more(Machine *machine, Value value, ResolveMode mode);

/* range.c */
/* Adds a choice of each value for a free cell, if the constraints give it bounds at most `longest` apart. */
bool machine_enumerate(Machine *machine, const TermVector *constraints, Term cell, int64_t longest);
/* Likewise by the constraints in view, for the first such variable of a call, or of any of them if that is
 * NULL. */
bool machine_label(Machine *machine, const Pending *call, int64_t longest);

/* How many values one more variable may take, if all that have been given theirs may have `most`
 * combinations. */
int64_t machine_values_left(const Machine *machine, int64_t most);

/* lookup.c */
void machine_candidates(Machine *machine, const Pending *pending, Candidates *candidates);
const Clause *candidates_next(Candidates *candidates);
/* The number of the external that a predicate is, or NO_EXTERNAL. */
uint32_t joiner_external(const Joiner *joiner, uint32_t number);

/* Whether the run has the integrity constraint of that statement. If so, notes that it is used. */
bool joiner_starts(void *joiner, uint32_t statement);

/* test.c */
typedef enum {
    VERDICT_FALSE,
    VERDICT_TRUE,
    VERDICT_OPEN
} Verdict;

/* What the variables of a conjunct are bound to. */
typedef struct {
    uint32_t free; /* 0, 1, or more for several distinct cells */
    Term cell;     /* one of them */
    bool unknown;  /* some value is or holds an unknown */
    bool ground;   /* each value is ground for all that a glance can tell */
    bool floating;
    bool other; /* some value is neither a number nor a leaf */
} Operands;
Operands machine_operands(Machine *machine, const Pending *pending);
/* The value of the side of an inequality that may be an open end. */
static inline Term machine_bound(Machine *machine, const Pending *pending) {
    return machine_value(machine,
                         value_argument(value_of(pending), pending->conjunct->open_end != OPEN_END_LOW))
        .term;
}
bool is_open_end(OpenEnd end, Term bound);
/* Decides an equality or a constraint if it can, negation included. May bind. */
Verdict machine_test(Machine *machine, const Pending *pending);

#endif
