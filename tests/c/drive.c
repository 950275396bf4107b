#include "drive.h"

#include "base/map.h"

enum {
    MOST_ANSWERS = 1000
};

typedef struct {
    Job *job;
    const char *text;
    const Program *base;
    const RunOptions *options;
    Program *program;
    Outcome outcome;
} Request;

typedef struct {
    Job *job;
    Numbering numbering;
} Renumbering;

static Term renumber(void *context, Term leaf) {
    Renumbering *renumbering = context;
    return term_variable(numbering_of(renumbering->job, &renumbering->numbering, leaf));
}

static Statement statement_of(TermStore *store, Term term, uint32_t line) {
    Renumbering renumbering = {.job = store->job};
    return (Statement){term_map(store, term, renumber, &renumbering), NO_TERM, term_named(store, "test"),
                       line};
}

static void compile(void *argument) {
    Request *request = argument;
    request->program = program_create(request->job, STRONG_CONSERVATIVE);
    TermStore *store = program_terms(request->program);
    TermVector terms = {0};
    term_list_items(store, term_read(store, &request->text), &terms);
    for (uint32_t index = 0; index < terms.count; index++) {
        const Statement statement = statement_of(store, terms.items[index], index + 1);
        program_add(request->program, &statement);
    }
    program_link(request->program);
}

Program *drive_compile(Job *job, const char *statements) {
    Request request = {.job = job, .text = statements};
    return job_protect(job, compile, &request) ? request.program : NULL;
}

static uint64_t digest_of(uint64_t digest, const Answer *answer) {
    const TermVector *parts[] = {&answer->bindings, &answer->abducibles, &answer->inequalities,
                                 &answer->constraints, &answer->labels};
    for (size_t index = 0; index < sizeof parts / sizeof *parts; index++) {
        for (uint32_t item = 0; item < parts[index]->count; item++) {
            digest = hash_mix(digest + index, term_hash(parts[index]->items[item]));
        }
    }
    return digest;
}

static void ask(void *argument) {
    Request *request = argument;
    Outcome *outcome = &request->outcome;
    Program *layer = program_create_layer(request->job, request->base);
    TermStore *store = program_terms(layer);
    const Statement query = statement_of(store, term_read(store, &request->text), 0);
    program_set_query(layer, &query);
    program_link(layer);
    Run *run = run_create(layer, request->options);
    RunResult result = RUN_ANSWER;
    while (outcome->answers < MOST_ANSWERS && (result = run_next(run)) != RUN_EXHAUSTED) {
        if (outcome->undefined) {
            job_abort(request->job, FAULT_INTERNAL, "undefined_was_not_last", 0);
        }
        outcome->undefined = result == RUN_UNDEFINED;
        if (result == RUN_ANSWER) {
            outcome->answers++;
            outcome->digest = digest_of(outcome->digest, run_answer(run));
        }
    }
}

static Fault fault_of(const Job *job) {
    return (Fault){job->fault.kind, job->fault.cause, 0};
}

Outcome drive_query(Job *job, const Program *program, const char *query, const RunOptions *options) {
    Request request = {.job = job, .text = query, .base = program, .options = options};
    if (!job_protect(job, ask, &request)) {
        request.outcome.fault = fault_of(job);
    }
    return request.outcome;
}

Outcome drive(Job *job, const char *statements, const char *query, const RunOptions *options) {
    const Program *program = drive_compile(job, statements);
    return program ? drive_query(job, program, query, options) : (Outcome){.fault = fault_of(job)};
}

RunOptions sample_options(const Sample *sample) {
    static const Objective COST = {.kind = OBJECTIVE_COST};
    return (RunOptions){.factoring = true,
                        .ground_ics = true,
                        .minimal = sample->minimal,
                        .label = sample->label,
                        .objectives = &COST,
                        .objective_count = sample->cheapest_first,
                        .naf = sample->naf};
}
