/* The thresholds of the search. */
#ifndef CIFF_SEARCH_TUNING_H
#define CIFF_SEARCH_TUNING_H

enum {
    /* With no conflict to go by, a split looks at this many rules for the one with the fewest ways out. More
     * of them help a colouring, and make a choice slower where there are many. */
    COMPARED_RULES = 128,
    /* A fair search cannot know that no deeper branch has a smaller answer. It looks for this many steps. */
    FAIR_PATIENCE = 2000000
};

#endif
