/* The node: the conjuncts of a CIFF derivation, kept as literals and clauses of sat/.
 *
 * Each conjunct is a literal, and a conjunct is *in the node* while its literal is true. A proof rule that
 * has been applied to a conjunct leaves a *rule*: a clause that says what must follow whenever its *guards*
 * are in the node. Rules, literals and unknowns are true of every solution, so they are never taken back, a
 * proof rule is applied to a conjunct once, and nogoods over them stay valid. Backtracking undoes only which
 * are in force.
 *
 * Most literals work one way: true demands their formula, and false demands nothing. So a branch is finished
 * when each rule whose guards are true has a true literal, and whatever is then open is simply not there.
 * Only the *conditions* of a case analysis (R6, R12) work both ways.
 */
#ifndef CIFF_NODE_NODE_H
#define CIFF_NODE_NODE_H

#include "deduce/cost.h"
#include "deduce/deduce.h"
#include "node/options.h"

typedef struct Node Node;

/* Work that is due when all its guards are true. */
typedef enum {
    TRIGGER_RULE,
    TRIGGER_GOAL,
    TRIGGER_MORE,
    TRIGGER_REFUTATION,
    TRIGGER_WATCH,
    TRIGGER_CONSTRAINTS,
    TRIGGER_INEQUALITY,
    TRIGGER_COMPARISON,
    TRIGGER_FLOAT,
    TRIGGER_ARRIVAL,
    TRIGGER_JOIN,
    TRIGGER_WAITER,
    TRIGGER_RANGE,
    TRIGGER_KINDS
} TriggerKind;

/* The first member of a record of that kind. */
typedef struct Trigger {
    struct Trigger *next;
    const Literal *guards;
    uint32_t guard_count;
    uint32_t depth; /* of the derivation that made it */
    Literal guard;  /* where `guards` points if there is one */
    uint8_t kind;
    uint8_t distance;  /* how many steps that may go on for ever lie between it and the node */
    bool open : 1;     /* it mentions an unknown */
    bool retired : 1;  /* its work is done for good */
    uint8_t queue : 3; /* the one that it is being run from */
} Trigger;

typedef enum {
    OUTCOME_RETIRED,
    OUTCOME_ACTIVE,  /* done for as long as the present choices stand */
    OUTCOME_WAITING, /* for its unknowns to get values */
    OUTCOME_LATER,   /* once all that needs no choice, and the factoring, is done */
    OUTCOME_DEFERRED /* until no other choice is left */
} Outcome;

typedef enum {
    QUEUE_GROUND,
    QUEUE_OPEN,
    QUEUE_LATER,
    QUEUE_AFTER_FACTORING,
    QUEUE_DEFERRED,
    QUEUE_COUNT
} QueueName;

typedef struct {
    Trigger *first;
    Trigger *last;
} Queue;

/* Which rules the search splits first. A generative one unfolds a recursion that may have no end. */
typedef enum {
    TIER_FACTORING,
    TIER_PLAIN,
    TIER_GENERATIVE,
    TIER_TYPING,
    TIER_COUNT,
    TIER_NONE
} Tier;

typedef enum {
    RULE_DISJUNCTION, /* a condition or a head must be true */
    RULE_SPLIT,       /* or else the last condition must have a value, either one */
    RULE_CONJUNCTION  /* every head must be true */
} RuleKind;

/* The instance of a statement behind a rule, for proofs. */
typedef struct {
    uint32_t statement;
    Term values;
    Term facts;
} Origin;

typedef struct Rule {
    Trigger trigger;
    const Literal *literals; /* first the ways out that assume nothing, called conditions; then the heads */
    uint32_t condition_count;
    uint32_t count;
    Literal satisfier; /* one that was true when it was last looked at */
    Literal owner;     /* the goal, refutation or watch that it belongs to; or NO_LITERAL */
    uint8_t kind;
    uint8_t tier;
    bool typing; /* a condition holds only because some unknown is not known to be an integer */
    const Origin *origin;
} Rule;

typedef struct RuleLink {
    Rule *rule;
    struct RuleLink *next;
} RuleLink;

typedef enum {
    MEANING_NONE,
    MEANING_INTEGER, /* the unknown is an integer */
    MEANING_TEST,    /* a constraint holds, and its unknowns are integers */
    /* The rest need support: they are true because some rule calls for them. */
    MEANING_ATOM, /* an abducible is assumed */
    MEANING_GOAL,
    MEANING_BODY,       /* a disjunct of a goal, or all those still to be listed */
    MEANING_REFUTATION, /* a goal is false */
    MEANING_WATCH,      /* an implication wants to hear of the instances of a call */
    MEANING_DERIVED     /* such an instance is not false */
} Meaning;

/* What the node knows of a variable of sat/. */
typedef struct {
    Trigger *triggers[2]; /* that wait for it to be true, and false */
    RuleLink *rules;      /* that may choose it */
    Term term;
    void *record;
    uint8_t meaning;
    bool reuses; /* as a head, it may well need only what is assumed already */
    bool recurs; /* as a head, it calls its own recursion */
    bool binds;  /* as a condition, it gives meaning to new unknowns */
} Slot;

typedef struct Equality Equality;
typedef VECTOR(Equality *) EqualityVector;

typedef struct {
    Term value;      /* or NO_TERM */
    Literal reason;  /* the equality that gives the value */
    Literal integer; /* or 0 */
    uint32_t stamp;
    bool pooled;            /* see node/pool.h */
    EqualityVector one_way; /* the equalities that mention it */
    EqualityVector two_way;
} Unknown;

typedef struct {
    Trigger *trigger;
    uint32_t level;
} Activation;

#define UNSETTLED UINT32_MAX

/* Why a rule may need the literal `undefined`. */
typedef struct {
    const char *cause;
    uint32_t statement;
    uint32_t variable;
    Term goal;
    const Rule *rule;
} Doubt;

typedef struct {
    VECTOR(Trigger *) triggers;
    uint32_t next;
} Backlog;

/* The implication that the refuting machine is working on. */
typedef struct {
    struct Watch *watch; /* whose instances it derives; NULL if its head is false */
    Literal owner;
    bool marked; /* its negative literals are only checked (CIFF with negation as failure) */
} Implication;

struct Node {
    Job *job;
    TermStore *terms;
    Program *program;
    RunOptions options;
    Sat *sat;
    Arith *arith; /* NULL until there is a constraint */
    Joiner joiner;
    Machine *prover;
    Machine *refuter;

    VECTOR(Slot) slots;
    VECTOR(Unknown) unknowns;
    Map literals; /* from a term and a LiteralKey to the record or the literal */
    Map done;     /* pairs that have been dealt with */
    Map channels;
    Map buckets;

    /* The agenda. */
    uint32_t scanned;
    Queue queues[QUEUE_COUNT];
    VECTOR(Activation) active;
    VECTOR(Activation) waiting; /* the level at which it stopped waiting, or UNSETTLED */
    uint32_t depth;             /* of the trigger that is running */
    uint8_t distance;

    /* Looking ahead. */
    Backlog backlogs[2]; /* cheap and costly */
    bool speculating;
    bool skipped; /* some trigger will only run once it is due */
    uint64_t speculative_steps;

    /* Fair search. */
    uint32_t depth_limit;
    Literal within_limit;
    VECTOR(Trigger *) too_deep;

    struct {
        Literal literal;    /* that assumes them; or NO_LITERAL */
        uint32_t size;      /* 0 until they have been opened */
        uint32_t commonest; /* the most atoms of one shape so far */
        uint64_t deadline;  /* in conflicts */
    } pools;

    /* In force. */
    VECTOR(Rule *) tiers[TIER_COUNT];
    LiteralVector assumed;
    EqualityVector inequalities;

    /* Of the equality theory. */
    EqualityVector equalities;
    EqualityVector recheck;
    IndexVector bound; /* pairs of an unknown and the level of its binding */
    uint32_t unified;  /* of the trail */
    uint32_t stamp;

    bool keeps_rules; /* all of them, in `rules`, and not only those that leave a choice */
    VECTOR(Rule *) rules;
    LiteralVector atoms; /* every abducible that has a literal */
    bool has_open_atom;
    bool has_floats;
    Literal query;
    Literal undefined; /* or NO_LITERAL */
    VECTOR(Doubt) doubts;

    struct Loops *loops;
    struct Unfolding *unfolding;
    const struct Goal *unfolded; /* at present; or NULL */
    uint64_t unfoldings;
    uint64_t implications;

    Implication implication;
    LiteralVector guards; /* of the implication */
    LiteralVector conditions, heads, clause, reasons;
    TermVector leaves, pairs;
};

typedef enum {
    KEY_ATOM,
    KEY_GOAL,
    KEY_REFUTATION,
    KEY_CHECK,
    KEY_WATCH,
    KEY_MARKED_WATCH,
    KEY_EQUALITY,
    KEY_TWO_WAY_EQUALITY,
    KEY_TEST,
    KEY_TWO_WAY_TEST,
    KEY_COMPARISON,
    KEY_TWO_WAY_COMPARISON,
    KEY_DEFINITION,
    KEY_POOL,
    KEY_PLACE
} LiteralKey;

/* node.c */
Node *node_create(Program *layer, const RunOptions *options);
void node_start_query(Node *node);
/* Those that wait for no assumption. */
void node_start_constraints(Node *node);
Slot *node_grow_slots(Node *node, Literal literal);
/* The pointer is good until the next call that adds a literal. */
static inline Slot *node_slot(Node *node, Literal literal) {
    return literal_variable(literal) < node->slots.count ? &node->slots.items[literal_variable(literal)]
                                                         : node_grow_slots(node, literal);
}
Literal node_new_literal(Node *node, Meaning meaning, Term term, void *record);
Term node_new_unknown(Node *node);
static inline Unknown *node_unknown(const Node *node, Term unknown) {
    return &node->unknowns.items[term_number(unknown)];
}
static inline MapValue *node_entry(Node *node, Term term, LiteralKey key, uint32_t predicate) {
    return map_at(node->job, &node->literals, term, (uint64_t)key << 32U | predicate);
}
static inline MapValue node_lookup(const Node *node, Term term, LiteralKey key, uint32_t predicate) {
    return map_get(&node->literals, term, (uint64_t)key << 32U | predicate);
}
/* Whether the trigger has not been run before on this form of its term, under node->guards. */
bool node_is_new_case(Node *node, const Trigger *trigger, Term form);
void node_trace(Node *node, uint32_t level, const char *event, Term subject);
/* The formula of a literal, for the trace. */
Term node_formula(Node *node, Literal literal);
Effort node_effort(const Node *node);

/* agenda.c */
extern const Theory AGENDA_THEORY;
/* The guards are copied. */
void trigger_arm(Node *node, Trigger *trigger, TriggerKind kind, const Literal *guards, uint32_t count,
                 bool open);
/* Lets a ground trigger run before it is due. `endless` if it is a step in something that may not end. */
void trigger_offer(Node *node, Trigger *trigger, bool endless);
/* Each of these does some work and returns true, or finds none. */
bool agenda_run(Node *node, QueueName queue);
bool agenda_wake(Node *node);
bool agenda_look_ahead(Node *node);
/* Whether every rule that could ever come into force is known. */
bool agenda_is_complete(const Node *node);
/* Fair search: the literal that assumes the present depth limit, and the step to the next. */
Literal agenda_limit(Node *node);
void agenda_deepen(Node *node);

/* rule.c */
typedef struct {
    RuleKind kind;
    Tier tier;
    Literal owner;
    const Literal *guards;
    uint32_t guard_count;
    const Literal *conditions;
    uint32_t condition_count;
    const Literal *heads;
    uint32_t head_count;
    const Origin *origin;
    bool keep;
} RuleDraft;
/* Returns the rule, or NULL if it needs no record. */
const Rule *rule_add(Node *node, const RuleDraft *draft);
/* node->guards imply `head`. */
void rule_add_step(Node *node, Literal owner, Literal head);
/* Adds the rule with `undefined` as one more head. */
void rule_add_doubt(Node *node, RuleDraft draft, Doubt doubt);
/* The place of a conjunct, and the first of its variables that is not ground or, if `free`, not closed. */
Doubt doubt_at(Machine *machine, const Pending *pending, const char *cause, bool free);
void rule_activate(Node *node, Rule *rule);
void rule_deactivate(Node *node, const Rule *rule);
bool rule_is_in_force(const Node *node, const Rule *rule);
bool rule_is_satisfied(const Node *node, Rule *rule);
/* The machine's instance, with `close` giving terms for its free cells; NULL unless proofs are wanted. */
const Origin *origin_of(Node *node, Machine *machine, TermMapper close, void *context);

#endif
