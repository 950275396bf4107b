/* A shortcut past Prolog's reader for the plain statements that make up large programs.
 *
 * It knows only this, with % comments and with ASCII outside quotes, and leaves all else to read_term/3,
 * errors included:
 *
 *   statement:  head .  |  head :- term , ... .  |  list implies list .
 *   term:       name  |  name(term, ...)  |  variable  |  integer  |  list
 *
 * Where it takes a statement, the result is the one that prolog/ciff/loading/reader.pl would give, under any
 * version of Prolog.
 */
#ifndef CIFF_SWI_TEXT_SKIM_H
#define CIFF_SWI_TEXT_SKIM_H

#include "base/map.h"
#include "program/program.h"

typedef struct {
    const unsigned char *at;
    const unsigned char *end;
    uint32_t line;
    bool is_utf8;
} SkimPosition;

typedef struct {
    Term name;      /* of the compound; NO_TERM for a list */
    uint32_t first; /* its first item in `built` */
    bool in_tail;   /* after the `|` */
} SkimBracket;

/* Set the store and the position, and zero the rest. */
typedef struct {
    TermStore *store;
    SkimPosition position;
    VECTOR(SkimBracket) brackets;
    TermVector built;
    VECTOR(char) spelling;
    TermVector names; /* Name = Variable */
    Map numbers;      /* from a variable's name to its number, plus one */
    uint32_t variable_count;
} Skimmer;

/* Sets all but the statement's file, and moves past it. If it is not plain, returns false and stays. */
bool skim_statement(Skimmer *skimmer, Statement *statement);

void skimmer_release(Skimmer *skimmer);

#endif
