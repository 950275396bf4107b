/* The grounder: the ground instances of all that the query and the integrity constraints can need, from the
 * top down.
 *
 * A goal that may have to hold gets all its bodies, and the abducibles in them become *assumable*. A goal
 * that only has to fail, and an integrity constraint, get those whose abducibles are assumable: there the
 * machine waits in a *relation* for such atoms, or for the instances of an open call. It is an attempt, which
 * can be paused at any time.
 */
#ifndef CIFF_GROUND_GROUNDER_H
#define CIFF_GROUND_GROUNDER_H

#include "deduce/deduce.h"
#include "ground/program.h"
#include "program/exclusion.h"

typedef enum {
    GROUNDING_PAUSED,
    GROUNDING_DONE,
    GROUNDING_OPEN,  /* a variable is left that only a range might give its values: see `labels` */
    GROUNDING_FAILED /* the program has no finite grounding that this can find */
} Grounding;

/* What the machine's instances are for. */
typedef struct {
    enum {
        AIM_BODY, /* of the atom */
        AIM_QUERY,
        AIM_EXCLUSION, /* a member of a group */
        AIM_ELEMENT,   /* of the quantity whose number is `atom` */
        AIM_ROW        /* of the relation */
    } kind;
    uint8_t demand;
    uint32_t atom;
    union {
        const Exclusion *exclusion;
        struct GroundRelation *relation;
    };
} Aim;

/* One start of the machine: on a denial, on a call, or on the new rows of a bucket. */
typedef struct Work {
    Aim aim;
    const Clause *denial;
    Conjunct call;
    struct Wait *wait;
} Work;

/* What the grounder knows of a quantity. */
typedef struct {
    Conjunct call; /* of the elements */
    uint32_t predicate;
    GroundLiteral defined; /* of a maximum or minimum; else 0 */
    uint8_t demands;
    bool listed; /* it has all the elements that could hold */
} Tally;

typedef struct Grounder {
    Joiner *joiner;
    Machine *machine;
    GroundProgram program;
    Grounding state;
    bool labels;      /* a variable with a finite range takes each value */
    bool never_picks; /* see walk.c */
    uint64_t pause;
    Map numbers;     /* of the atoms */
    Map groups;      /* by exclusion and key */
    Map members;     /* by group and value */
    Map constrained; /* the abducibles whose integrity constraints have been added */

    IndexVector goals; /* to unfold: twice an atom's number, plus 1 if it may have to hold */
    uint32_t next_goal;
    VECTOR(Work) agenda; /* after those */
    uint32_t next_work;
    Work work; /* at hand */
    enum {
        WORK_NONE,
        WORK_TO_START,
        WORK_PAUSED
    } progress;

    VECTOR(Tally) tallies; /* aggregate.c */
    Map quantities;

    Map relations; /* relation.c */
    Map buckets;
    Map rows; /* of the open calls */
} Grounder;

/* grounder.c */
Grounder *grounder_create(Joiner *joiner);
/* Goes on until the job has come to the step `pause`. A deduction, which cannot pause, may go on until
 * `deadline`. */
Grounding grounder_run(Grounder *grounder, uint64_t pause, uint64_t deadline);
/* The number of an atom, which is added if it is new. */
uint32_t ground_atom(Grounder *grounder, uint32_t predicate, Term term);
void ground_demand(Grounder *grounder, GroundLiteral literal, uint8_t wanted);
/* Adds the machine's instance, all of whose conjuncts that are left are ground calls. */
void add_instance(Grounder *grounder, const LiteralVector *literals, Term head);

/* instance.c */
extern const Strategy GROUNDING_STRATEGY;
/* Cuts the work at hand short, to be started again. Returns false. */
bool grounder_stop(Grounder *grounder, Grounding state);
/* How long a range may be, if it is to take each value. */
int64_t labels_left(const Machine *machine);

/* aggregate.c. The first three return as the functions of a Strategy. */
bool call_aggregate(Grounder *grounder, uint32_t index);
/* For an equation with quantities and one variable. */
bool define_quantity(Grounder *grounder, uint32_t index);
/* Adds a choice of each value for the first quantity in a term. */
bool label_quantity(Grounder *grounder, Term term);
/* Each value of the quantities in an instance of the query is wanted. Returns as the next but one. */
bool show_quantities(Grounder *grounder, Term head);
/* Sets *atom to that of an instance of a quantity's elements. Returns false if its weight is too large. */
bool add_element(Grounder *grounder, uint32_t number, Term instance, uint32_t *atom);
/* Returns false, with the grounder's state set, if it must be tried again or cannot be done. */
bool demand_threshold(Grounder *grounder, const Threshold *threshold, uint8_t wanted);

/* A new quantity, as its unknown. */
Term listed_quantity(Grounder *grounder, ShareVector shares);
/* Whether it can be the weight of a share. */
bool is_light(Term weight);

/* walk.c. If the call is a walk that it can take, makes it done and returns true. */
bool call_walk(Grounder *grounder, uint32_t index);

/* relation.c */
/* How many rows the work on the agenda has to take. */
uint64_t grounder_backlog(const Grounder *grounder);
/* At most how many rows so far match a call of an abducible. */
uint32_t count_rows(Grounder *grounder, const Pending *pending);
/* Suspends the machine on a call of an abducible, or on an open one of a defined predicate. */
void wait_for_rows(Grounder *grounder, uint32_t index);
/* `relation` is NULL for that of an abducible. */
void add_row(Grounder *grounder, struct GroundRelation *relation, uint32_t predicate, Term atom);
/* Restores the machine with a choice of the rows that it has not had, and marks them as had; with `again`, of
 * those of its last turn, which was cut short. If they are far more than expected, runs it to choose its next
 * conjunct anew instead. */
void take_rows(Grounder *grounder, struct Wait *wait, bool again);

#endif
