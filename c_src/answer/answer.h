/* The answer of a finished branch (thesis, section 4.1.2), and what is kept of the earlier ones. Backtracking
 * undoes nothing here. */
#ifndef CIFF_ANSWER_ANSWER_H
#define CIFF_ANSWER_ANSWER_H

#include "node/node.h"

typedef struct Extractor {
    Job *job;
    Node *node;
    Answer answer;
    LiteralVector assumptions; /* a literal for each of its abducibles */
    LiteralVector premises;    /* the true literals that it rests on */
    struct {
        uint32_t abducibles, inequalities, integers;
    } telling; /* how many of each come first and tell answers apart; the others are there for the guesses */
    uint32_t spare_unknown; /* the next number for a variable of it that is no unknown of the node */
    Map given;              /* repeat.c */
    Map groups;             /* subsume.c: the earlier answers, by their bindings */
    struct Earlier *latest;
    Map refuted;
} Extractor;

/* answer.c */
/* Fills in the answer. Returns false if label(all) must first choose `values`, the last first. */
bool answer_extract(Extractor *extractor, LiteralVector *values);
/* A term as the answer shows it: substituted, and with unknowns for its variables. */
Term answer_term(Extractor *extractor, Term term);

/* proof.c */
void proof_build(Extractor *extractor);

/* repeat.c */
/* Whether no variant of the answer has been recorded. Records it. */
bool answer_record(Extractor *extractor);
bool answer_is_new(Extractor *extractor);

/* subsume.c */
/* Whether the answer may contain an earlier one in a way that the node has not ruled out yet. If so it does
 * now. */
bool answer_overlaps(Extractor *extractor);
void answer_remember(Extractor *extractor);

#endif
