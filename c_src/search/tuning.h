/* The thresholds of the search. */
#ifndef CIFF_SEARCH_TUNING_H
#define CIFF_SEARCH_TUNING_H

enum {
    /* With no conflict to go by, a split looks at this many rules for the one with the fewest ways out. More
     * of them help a colouring, and make a choice slower where there are many. */
    COMPARED_RULES = 128,
    /* A fair search cannot know that no deeper branch has a smaller answer. It looks for this many steps. */
    FAIR_PATIENCE = 2000000,

    /* The race. The first turn grounds a textbook program, or a few instances for each fact of a database. */
    FIRST_RACE_TURN = 20000,
    TURN_PER_STATEMENT = 32,
    /* The node's turn is this much shorter, as it loses planning and diagnosis. But it is longer where the
     * grounder has more joins before it than a turn holds, as for many queens. */
    NODE_SHARE = 4,
    NODE_LEAD = 2,
    GROUNDING_SHARE = 3, /* of the memory limit, past which the grounder drops out */
    STEPS_BETWEEN_WEIGHINGS = 20000,
    /* Until the node has met this many, answers keep their open variables: no range is spelt out. */
    CONFLICTS_BEFORE_LABELS = 1000
};

#endif
