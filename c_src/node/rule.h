/* Rules: each is a clause of sat/, and a record too if the search may have to split it (R4). Backtracking
 * undoes only which are in force. */
#ifndef CIFF_NODE_RULE_H
#define CIFF_NODE_RULE_H

#include "node/agenda.h"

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
    Task task;
    const Literal *literals; /* first the ways out that assume nothing, called conditions; then the heads */
    uint32_t condition_count;
    uint32_t count;
    Literal satisfier; /* one that was true when it was last looked at */
    Literal owner;     /* the goal, refutation or producer that it belongs to; or NO_LITERAL */
    uint8_t kind;
    uint8_t tier;
    bool typing; /* a condition holds only because some unknown is not known to be an integer */
    const Origin *origin;
} Rule;

typedef struct RuleLink {
    Rule *rule;
    struct RuleLink *next;
} RuleLink;

typedef struct {
    Undecided why;
    const Rule *rule; /* whose last head is `undefined` */
} UndecidedRule;

typedef struct Rules {
    VECTOR(Rule *) tiers[TIER_COUNT]; /* those in force */
    bool keeps_all;                   /* and not only those that leave a choice, */
    VECTOR(Rule *) kept;              /* here */
    Literal undefined;                /* or NO_LITERAL */
    VECTOR(UndecidedRule) undecided;
    Map denials; /* of two literals */
} Rules;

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
/* Adds the plain rule that if the guard is true, then one of the conditions is. */
void rule_require_one(Node *node, Literal guard, const LiteralVector *conditions);
/* The guards imply `head`. */
void rule_add_step(Node *node, Literal owner, const LiteralVector *guards, Literal head);
/* One that a run has made, such as a part of a dual. It has the atoms of another, which need not be true with
 * them. */
static inline bool is_stand_in(const Node *node, uint32_t predicate) {
    return predicate >= node->program->first_predicate && program_predicate(node->program, predicate)->hidden;
}

Literal undefined_literal(Node *node);
/* Adds the rule with `undefined` as one more head. */
void rule_add_undecided(Node *node, RuleDraft draft, Undecided why);
/* The place of a conjunct, and the first of its variables that is not ground or, if `free`, not closed. */
Undecided undecided_at(Machine *machine, const Pending *pending, const char *cause, bool free);
void rule_activate(Node *node, Rule *rule);
void rule_deactivate(Node *node, const Rule *rule);
bool rule_is_in_force(const Node *node, const Rule *rule);
bool rule_is_satisfied(const Node *node, Rule *rule);
/* The machine's instance, with `close` giving terms for its free cells; NULL unless proofs are wanted. */
const Origin *origin_of(Node *node, Machine *machine, TermMapper close, void *context);

#endif
