/* The thresholds of the search. They trade time on one kind of problem against time on another, and change no
 * answer. */
#ifndef CIFF_SAT_TUNING_H
#define CIFF_SAT_TUNING_H

/* A checking build verifies each nogood, and restarts and deletes far too often, to shake faults out. */
#ifdef CIFF_CHECKING
enum {
    CHECKING = 1
};
#else
enum {
    CHECKING = 0
};
#endif

/* Activity. A faster decay follows the recent conflicts more closely. */
#define DECAY 0.95
#define RESCALE_ABOVE 1e100

/* The averages of the nogoods' glue, and by how much the recent must be worse for a restart in a calm turn.
 */
#define FAST_WEIGHT 0.03
#define SLOW_WEIGHT 1e-4
#define RESTART_MARGIN 1.1

enum {
    /* Restarts, in nogoods. Frequent ones find a colouring sooner, and rare ones refute pigeons in holes. */
    FIRST_TURN = 1000,
    FIRST_GAP = CHECKING ? 2 : 20,
    RESTLESS_GAP = CHECKING ? 2 : 100,
    CALM_GAP = 50,
    /* Conflicts without growth, after which a target is given up; then twice as many. At 100 a tour takes
     * half as long again, and with no limit a roster takes ten times as long. */
    TARGET_PATIENCE = CHECKING ? 4 : 400,

    /* Nogoods. More of them prune more, and slow each propagation. */
    FIRST_REDUCTION = CHECKING ? 3 : 500,
    REDUCTION_GROWTH = CHECKING ? 1 : 30,
    CORE_GLUE = 2,   /* with no more glue than this, one stays for good, */
    MIDDLE_GLUE = 4, /* and with this, for two reductions after its last use */
    KEPT_GLUE = CHECKING ? 0 : CORE_GLUE,
    MINIMISATION_DEPTH = 100 /* of the recursion in C */
};

#endif
