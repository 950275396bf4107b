/* What the caller of a run may choose, and the calls back to it. A zeroed record is not the default:
 * `factoring` and `ground_ics` are normally on. The limits are those of the run's job. */
#ifndef CIFF_NODE_OPTIONS_H
#define CIFF_NODE_OPTIONS_H

#include "arith/arith.h"
#include "join/external.h"

typedef enum {
    LABEL_WITNESS,
    LABEL_ALL,
    LABEL_NONE
} LabelOption;
typedef enum {
    MINIMAL_NONE,
    MINIMAL_SUBSET,
    MINIMAL_CARDINALITY
} MinimalOption;

typedef enum {
    OBJECTIVE_COUNT, /* of the assumptions; it is minimal/1's, and never among the options */
    OBJECTIVE_COST,
    OBJECTIVE_PROBABILITY,
    OBJECTIVE_MIN,
    OBJECTIVE_MAX
} ObjectiveKind;

typedef struct {
    ObjectiveKind kind;
    Term expression; /* of min and max, over the variables of the query; else NO_TERM */
} Objective;

typedef struct {
    bool naf;
    bool factoring;
    bool ground_ics;
    bool fair;
    bool proof;
    bool goals_only; /* the proof has no `constraint` and `clause` steps */
    LabelOption label;
    LabelingMode labeling_mode;
    uint64_t labeling_interval;
    MinimalOption minimal;
    uint32_t debug;

    const Objective *objectives;
    uint32_t objective_count;
    bool anytime; /* the best answer so far is kept: see run_fall_back() */

    const External *externals;
    uint32_t external_count;

    /* Statement numbers, in ascending order, of integrity constraints to leave out. */
    const uint32_t *ignored;
    uint32_t ignored_count;

    void *host;
    ExternalCall call_external;
    /* Called if debug > 0. At level 1 the events are `choice`, `failure` and `answer`; level 2 adds the
     * rules, by names such as `unfolding`, `propagation` and `factoring`. The subject may hold variables and
     * unknowns, or be NO_TERM. It may abort the job. */
    void (*trace)(void *host, const char *event, uint32_t level, Term subject);
} RunOptions;

#endif
