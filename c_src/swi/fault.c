/* Describes a fault to prolog/ciff/messages/errors.pl, which throws the error. */
#include "swi/workspace.h"

typedef struct {
    const Workspace *workspace;
    const Job *failed;
    Job *job;
    term_t description;
} Report;

static const char *kind_of(const Report *report) {
    switch (report->failed->fault.kind) {
    case FAULT_NO_MEMORY: return "no_memory";
    case FAULT_MEMORY_LIMIT: return "memory_limit";
    case FAULT_STEP_LIMIT: return "step_limit";
    case FAULT_HOST: return report->workspace->timed_out ? "time_limit" : "refused";
    case FAULT_PROGRAM: return "program";
    case FAULT_TYPE: return "type";
    default: return "internal";
    }
}

static const Statement *current_statement(const Workspace *workspace) {
    if (workspace->adding.file) {
        return &workspace->adding;
    }
    const uint32_t number = workspace->run ? run_current_statement(workspace->run) : NO_STATEMENT;
    return number == NO_STATEMENT ? NULL : program_statement(workspace->layer, number);
}

static term_t passed_limit(const Report *report) {
    const Limits *const limits = &report->workspace->limits;
    const term_t limit = new_reference(report->job);
    switch (report->failed->fault.kind) {
    case FAULT_HOST: require(report->job, PL_put_float(limit, limits->seconds)); break;
    case FAULT_STEP_LIMIT: require(report->job, PL_put_uint64(limit, limits->steps)); break;
    default: require(report->job, PL_put_uint64(limit, report->failed->memory_limit));
    }
    return limit;
}

/* fault(Kind, Cause, Culprit, Statement, Goal, Limit). The culprit of an ill-formed statement shares its
 * variables. */
static void describe(void *argument) {
    const Report *const report = argument;
    const Workspace *const workspace = report->workspace;
    const Fault *const fault = &report->failed->fault;
    Job *const job = report->job;
    Exporter exporter = {.job = job};
    const term_t statement = export_statement(&exporter, current_statement(workspace));
    const term_t culprit = fault->kind == FAULT_HOST && fault->cause ? (term_t)fault->culprit
                           : fault->kind == FAULT_PROGRAM            ? export_term(&exporter, fault->culprit)
                                                                     : export_outline(job, fault->culprit);
    const term_t goal = export_outline(job, workspace->run ? run_current_goal(workspace->run) : NO_TERM);
    const term_t limit = passed_limit(report);
    require(job, PL_unify_term(report->description, PL_FUNCTOR_CHARS, "fault", 6, PL_CHARS, kind_of(report),
                               PL_CHARS, fault->cause ? fault->cause : "none", PL_TERM, culprit, PL_TERM,
                               statement, PL_TERM, goal, PL_TERM, limit));
}

void workspace_raise(Workspace *workspace, const Job *job) {
    if (PL_exception(0)) {
        return;
    }
    Report report = {workspace, job, job_create(), PL_new_term_ref()};
    if (report.job && report.description && job_protect(report.job, describe, &report)) {
        call_back("raise_fault", 1, report.description);
    }
    job_destroy(report.job);
    if (!PL_exception(0)) {
        (void)PL_resource_error("memory");
    }
}
