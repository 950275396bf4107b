/* The agenda: wakes each task when its guards become true.
 *
 * A task is always in one place: on the list of a guard that is not true, in a queue, or among the active
 * ones. Nothing is scanned. Tasks live as long as the run; backtracking undoes the active ones and puts them
 * back to sleep.
 */
#ifndef CIFF_NODE_AGENDA_H
#define CIFF_NODE_AGENDA_H

#include "node/node.h"

/* Work that is due when all its guards are true. */
typedef enum {
    TASK_RULE,
    TASK_GOAL,
    TASK_MORE,
    TASK_REFUTATION,
    TASK_PRODUCER,
    TASK_CONSTRAINTS,
    TASK_INEQUALITY,
    TASK_COMPARISON,
    TASK_FLOAT,
    TASK_ROW,
    TASK_JOIN,
    TASK_CONSUMER,
    TASK_RANGE,
    TASK_ELEMENT,
    TASK_KINDS
} TaskKind;

/* The first member of a record of that kind. */
typedef struct Task {
    struct Task *next;
    const Literal *guards;
    uint32_t guard_count;
    uint32_t depth; /* of the derivation that made it */
    Literal guard;  /* where `guards` points if there is one */
    uint8_t kind;
    uint8_t distance;  /* how many steps that may go on for ever lie between it and the node */
    bool open : 1;     /* it mentions an unknown */
    bool retired : 1;  /* its work is done for good */
    uint8_t queue : 3; /* the one that it is being run from */
} Task;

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

/* What the tasks of one kind do. */
typedef struct {
    /* `guards` begins as the task's own, and takes whatever else the work rests on. */
    Outcome (*run)(Node *node, Task *task, LiteralVector *guards);
    void (*undo)(Node *node, Task *task);   /* or NULL */
    uint32_t (*partners)(const Task *task); /* how many rows it would be joined with; or NULL */
} TaskType;

typedef struct {
    Task *first;
    Task *last;
} Queue;

typedef struct {
    Task *task;
    uint32_t level;
} Activation;

#define UNSETTLED UINT32_MAX

typedef struct Agenda {
    const TaskType *types; /* by kind */
    uint32_t scanned;      /* of the trail */
    Queue queues[QUEUE_COUNT];
    VECTOR(Activation) active;
    VECTOR(Activation) waiting; /* the level at which it stopped waiting, or UNSETTLED */
    LiteralVector assumed;      /* the abducibles in the node, in their order */
    Map cases;
} Agenda;

void agenda_create(Node *node, const TaskType *types);
/* The guards are copied. */
void task_arm(Node *node, Task *task, TaskKind kind, const Literal *guards, uint32_t count, bool open);
/* Queues it if it is due, and else puts it on a guard that is not true. */
void task_wake(Node *node, Task *task);
Outcome task_run(Node *node, Task *task);
/* Whether the task has not been run before on this form of its term, under these guards. */
bool task_is_new_case(Node *node, const Task *task, Term form, const LiteralVector *guards);

/* Each of these does some work and returns true, or finds none. */
bool agenda_run(Node *node, QueueName queue);
bool agenda_wake(Node *node);

#endif
