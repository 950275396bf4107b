/* The private state of a run, and the steps of its loop (run.c).
 *
 * A step returns true if it has done something: made a choice, added a clause or backtracked. The loop then
 * starts again from propagation. */
#ifndef CIFF_SEARCH_SEARCH_H
#define CIFF_SEARCH_SEARCH_H

#include "node/node.h"
#include "search/run.h"

#define NO_LEVEL UINT32_MAX

/* How far the search has come at one level. Backtracking restores it. */
typedef struct {
    uint32_t tiers[TIER_COUNT]; /* the rules before these are satisfied */
    uint32_t wishes;
    uint32_t parked;
} Cursors;

typedef enum {
    PHASE_ANSWERS,   /* `undefined` is assumed false */
    PHASE_UNDEFINED, /* there is no more answer; is there a branch that needs it? */
    PHASE_OVER
} Phase;

typedef enum {
    THRIFT_NONE,
    THRIFT_SUBSET, /* each abducible is false unless that fails */
    THRIFT_CORES,  /* each is false, and each set that cannot all be false is relaxed */
    THRIFT_COUNT   /* at most `bound` distinct assumptions, for rising bounds */
} Thrift;

typedef struct {
    Thrift thrift;
    LiteralVector wishes; /* to make true before any other choice */
    uint32_t known_atoms;
    uint32_t bound;
    Literal within_bound;
    Literal shrinking; /* while true, no new abducible may be assumed */
    uint64_t patience; /* fair search: the step until which to look deeper for a smaller answer */
    struct Earlier *latest;
    Map groups; /* the answers so far, by their bindings */
} Minimality;

struct Run {
    Job *job;
    Sat *sat;
    Node *node;
    bool begun;
    Phase phase;
    uint64_t answers;

    Cursors cursors;
    VECTOR(Cursors) saved; /* by level */
    LiteralVector parked;  /* active variables that no open rule has */
    uint32_t free_level;   /* of the first choice that is no assumption; or NO_LEVEL */

    uint32_t labeling_level; /* above it, choices only look for a witness; or NO_LEVEL */
    bool testing;            /* the branch is not finished: this is a test of labeling_interval */
    uint64_t next_test;      /* the step at which it is due, */
    uint64_t tested_choices; /* if there has been a choice since these */
    LiteralVector values;    /* label(all): equations still to choose, the last first */

    uint32_t solutions; /* label(all) in a fair search: since a branch was last set aside */

    Evaluation *stream; /* while deduction alone gives the answers */
    Minimality minimality;
    Answer answer;
    LiteralVector assumptions; /* a literal for each of its abducibles */
    LiteralVector premises;    /* the true literals that the answer rests on */
    Map given;
    uint32_t spare_unknown; /* the next number for a variable of an answer that is no unknown of the node */
    Undecided undecided;
    LiteralVector scratch;
};

/* choose.c */
void search_decide(Run *run, Literal literal, bool is_assumption);
/* Catches up with backtracking. */
void search_synchronise(Run *run);
/* Splitting (R4) of a rule of that tier. */
bool search_split(Run *run, Tier tier);
/* Sets run->scratch to the choices so far. */
void search_list_choices(Run *run);
/* Gives up the branch although nothing in it is false. */
void search_abandon(Run *run);

/* assume.c */
bool search_assume(Run *run);

/* minimal.c */
void minimal_begin(Run *run);
/* Takes in new abducibles. Returns true if that changed the way of counting. */
bool minimal_update(Run *run);
void minimal_relax(Run *run, const LiteralVector *core);
void minimal_count_from(Run *run, uint32_t bound);
bool minimal_enforce_bound(Run *run);
/* At the end of a branch: starts a search for a smaller one, unless it is known that there is none. */
bool minimal_improve(Run *run);
/* After a restart: lets the conflicts say in which order to wish. */
void minimal_reorder(Run *run);
void minimal_after_answer(Run *run);

/* deduced.c */
void deduced_begin(Run *run);
/* VERDICT_TRUE with run->answer, VERDICT_FALSE at the end, or VERDICT_OPEN if the node has taken over. */
Verdict deduced_next(Run *run);

/* repeat.c */
/* Whether no variant of the answer has been recorded. Records it. */
bool answer_record(Run *run);

/* subsume.c */
/* Whether the answer may contain an earlier one in a way that the node has not ruled out yet. If so it does
 * now. */
bool answer_overlaps(Run *run);
void answer_remember(Run *run);

/* settle.c: what is left at the end of a branch. */
bool search_type_unknowns(Run *run);
bool search_unblock(Run *run);
/* The branch cannot be decided. Returns false if that is what the search is looking for. */
bool search_doubt(Run *run, Doubt doubt, const LiteralVector *guards, const LiteralVector *ways_out);
void search_explain_undefined(Run *run);

/* support.c */
bool search_demand_support(Run *run);

/* foundation.c */
bool search_demand_foundation(Run *run);

/* answer.c */
/* Fills run->answer and run->premises. Returns false if label(all) must first choose run->values. */
bool answer_extract(Run *run);

/* A term as the answer shows it: substituted, and with unknowns for its variables. */
Term answer_term(Run *run, Term term);

/* proof.c */
void proof_build(Run *run);

#endif
