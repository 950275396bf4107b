/* Builds and runs programs that are written as canonical terms, for the tests of the whole engine. */
#ifndef CIFF_TESTS_DRIVE_H
#define CIFF_TESTS_DRIVE_H

#include "search/run.h"

typedef struct {
    Fault fault; /* its culprit is not kept */
    uint32_t answers;
    bool undefined;
    uint64_t digest; /* of the answers and their order */
} Outcome;

typedef struct {
    const char *program; /* a list of statements */
    const char *query;   /* a list of goals */
    uint32_t answers;
    bool undefined;
    MinimalOption minimal;
    LabelOption label;
    bool naf;
    bool cheapest_first;
} Sample;

/* Small problems that between them reach each part of the engine, with the number of their answers. */
extern const Sample SAMPLES[];
extern const size_t SAMPLE_COUNT;

RunOptions sample_options(const Sample *sample);

/* A linked program in `job`, or NULL after a fault. */
Program *drive_compile(Job *job, const char *statements);

/* Runs the query in `job`, to the end or to a thousand answers. */
Outcome drive_query(Job *job, const Program *program, const char *query, const RunOptions *options);

/* Both steps, in one job. */
Outcome drive(Job *job, const char *statements, const char *query, const RunOptions *options);

#endif
