/* The thresholds of the whole binding, kept in its lowest folder. None of them changes an answer. */
#ifndef CIFF_SWI_TERMS_TUNING_H
#define CIFF_SWI_TERMS_TUNING_H

enum {
    /* A compound from Prolog is remembered once it has cost this many visits, so no shared one costs more
     * again. Fewer spend a reference on more cells of a long list; more walk a shared term further. At 1, a
     * list of a million numbers takes a third longer to load. */
    WORTH_REMEMBERING = 64,
    /* The functors that an exporter keeps, each saving a look-up in Prolog's table of atoms. More help an
     * answer with many names, and must be cleared for each small term. At 1, a list of nested compounds takes
     * an eighth more instructions. */
    RECENT_FUNCTORS = 8,
    /* A term for a message is cut at this depth, so that a huge goal costs nothing to name. */
    OUTLINE_DEPTH = 24,
    /* The buffer for a file starts with this many bytes, and doubles. */
    FIRST_BLOCK = 1 << 12,
    /* Bytes that are read between two looks for Ctrl-C. More make a slow device slower to interrupt. */
    LARGEST_READ = 1 << 20
};

#endif
