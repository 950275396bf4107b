/* Reads the dict of prolog/ciff/running/options.pl, which has checked its values. */
#ifndef CIFF_SWI_SETTINGS_H
#define CIFF_SWI_SETTINGS_H

#include "node/options.h"
#include "swi/terms/convert.h"

typedef struct {
    double seconds;
    double progress; /* seconds between status lines; 0 for none */
    uint64_t steps;
    size_t memory;         /* of the run */
    size_t program_memory; /* of a program that is built for it */
    StrongNegation reading;
} Limits;

void settings_install(void);

/* Returns false with an exception. */
bool settings_limits(term_t settings, Limits *limits);

/* Runs under the store's job, and leaves the callbacks unset. `modules` gets the module of each external. */
RunOptions settings_options(term_t settings, TermStore *store, TermVector *modules);

#endif
