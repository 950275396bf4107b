/* Starting a run, taking its answers, and serving its calls back to Prolog. */
#include "program/code.h"
#include "swi/workspace.h"

/* A primitive has 0 for its module. Prolog gives a list of solutions, or an atom if the time limit has
 * passed. */
static void call_external(void *host, uint32_t external, Term goal, TermVector *solutions) {
    Workspace *const workspace = host;
    Job *const job = workspace->run_job;
    const fid_t frame = open_frame(job);
    Exporter exporter = {.job = job};
    const term_t module =
        export_term(&exporter, external == NO_EXTERNAL ? term_small(0) : workspace->modules.items[external]);
    const term_t called = export_term(&exporter, goal);
    exporter_release(&exporter);
    const term_t arguments = PL_new_term_refs(4);
    require(job, arguments && PL_put_term(arguments, module) && PL_put_term(arguments + 1, called) &&
                     PL_put_float(arguments + 2, workspace->limits.seconds - workspace_seconds(workspace)) &&
                     call_back("on_external", 4, arguments));
    const term_t solution = new_reference(job);
    while (PL_get_list(arguments + 3, solution, arguments + 3)) {
        const Term term = import_term(program_terms(workspace->layer), solution);
        VECTOR_PUSH(job, *solutions, term);
    }
    const bool in_time = PL_get_nil(arguments + 3);
    PL_discard_foreign_frame(frame);
    if (!in_time) {
        workspace->timed_out = true;
        job_abort(job, FAULT_HOST, NULL, 0);
    }
}

static void trace(void *host, const char *event, uint32_t level, Term subject) {
    Job *const job = ((const Workspace *)host)->run_job;
    const fid_t frame = open_frame(job);
    const term_t outline = export_outline(job, subject);
    const term_t message = new_reference(job);
    require(job, PL_unify_term(message, PL_FUNCTOR_CHARS, "trace", 3, PL_CHARS, event, PL_INT, (int)level,
                               PL_TERM, outline) &&
                     call_back("inform", 1, message));
    PL_discard_foreign_frame(frame);
}

static bool unify_counter(term_t tail, const char *name, uint64_t value) {
    const term_t pair = PL_new_term_ref();
    return pair && PL_unify_list(tail, pair, tail) &&
           PL_unify_term(pair, PL_FUNCTOR_CHARS, "-", 2, PL_CHARS, name, PL_INT64, (int64_t)value);
}

/* Leaves the list open at `tail`. */
static bool unify_counters(const Workspace *workspace, term_t tail) {
    const RunCounters counters = run_counters(workspace->run);
    bool unified = tail != 0;
#define X(name) unified = unified && unify_counter(tail, #name, counters.name);
    RUN_COUNTERS(X)
#undef X
    const term_t pair = unified ? PL_new_term_ref() : 0;
    return pair && PL_unify_list(tail, pair, tail) &&
           PL_unify_term(pair, PL_FUNCTOR_CHARS, "-", 2, PL_CHARS, "time", PL_DOUBLE,
                         workspace_seconds(workspace));
}

/* Tells of the event Name(Subject, Standing). */
static bool report(const Workspace *workspace, const char *name, term_t subject) {
    static const char *const OBJECTIVES[] = {[OBJECTIVE_COUNT] = "assumptions",
                                             [OBJECTIVE_COST] = "cost",
                                             [OBJECTIVE_PROBABILITY] = "probability",
                                             [OBJECTIVE_MIN] = "min",
                                             [OBJECTIVE_MAX] = "max"};
    const term_t event = PL_new_term_refs(2);
    Standing standing;
    return event &&
           (run_standing(workspace->run, &standing)
                ? PL_unify_term(event + 1, PL_FUNCTOR_CHARS, "standing", 3, PL_CHARS,
                                OBJECTIVES[standing.objective], PL_DOUBLE, standing.best, PL_DOUBLE,
                                standing.bound)
                : PL_unify_atom_chars(event + 1, "none")) &&
           PL_unify_term(event, PL_FUNCTOR_CHARS, name, 2, PL_TERM, subject, PL_TERM, event + 1) &&
           call_back("inform", 1, event);
}

bool workspace_report_progress(const Workspace *workspace) {
    const fid_t frame = PL_open_foreign_frame();
    const term_t counters = frame ? PL_new_term_ref() : 0;
    const term_t tail = counters ? PL_copy_term_ref(counters) : 0;
    if (!unify_counters(workspace, tail) || !PL_unify_nil(tail) || !report(workspace, "progress", counters)) {
        return false;
    }
    PL_discard_foreign_frame(frame);
    return true;
}

/* It only lowers the limit. */
static void allow_steps(Job *job, uint64_t steps) {
    if (job->steps <= job->step_limit && steps < job->step_limit - job->steps) {
        job->step_limit = job->steps + steps;
    }
    job->next_poll = job->step_limit < job->next_poll ? job->step_limit : job->next_poll;
}

/* The steps that it took to load the layer do not count. */
static void start(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->run_job;
    program_link(workspace->layer);
    RunOptions options =
        settings_options(arguments + 1, program_terms(workspace->layer), &workspace->modules);
    options.host = workspace;
    options.call_external = call_external;
    options.trace = trace;
    job->memory_limit = workspace->limits.memory;
    allow_steps(job, workspace->limits.steps);
    workspace->run = run_create(workspace->layer, &options);
}

/* native_start(+Workspace, +Settings): links the layer, which has its query, and makes the run. */
bool native_start(term_t arguments) {
    Workspace *const workspace = workspace_of(arguments);
    return workspace && workspace_do(workspace, &workspace->run_job, start, arguments);
}

/* A variable that is local to a form or an aggregate has a placeholder, and stays unbound. */
static term_t export_bindings(Exporter *exporter, const Program *layer, const TermVector *bindings) {
    const Term head = program_predicate(layer, layer->query)->clauses.items[0].head;
    VECTOR_LOCAL(exporter->job, TermVector, values);
    for (uint32_t i = 0; i < bindings->count; i++) {
        VECTOR_PUSH(exporter->job, values,
                    term_is_variable(term_argument(head, i)) ? bindings->items[i] : term_variable(i));
    }
    return export_list(exporter, &values);
}

/* For messages: why the answer at hand may not be the best; or NULL. */
static const char *doubt(const Workspace *workspace) {
    switch (workspace->run_job->fault.kind) {
    case FAULT_NONE: return run_is_optimal(workspace->run) ? NULL : "undecided";
    case FAULT_MEMORY_LIMIT: return "memory_limit";
    case FAULT_STEP_LIMIT: return "step_limit";
    default: return workspace->timed_out ? "time_limit" : NULL;
    }
}

/* After a limit, the job is another than the run's. */
static void give_answer(Workspace *workspace, Job *job, term_t arguments) {
    const Answer *const answer = run_answer(workspace->run);
    const bool more = job == workspace->run_job && !run_is_finished(workspace->run);
    if (doubt(workspace) && (answer->values.count || job != workspace->run_job)) {
        const term_t cause = new_reference(job);
        require(job, PL_put_atom_chars(cause, doubt(workspace)) && report(workspace, "unproved", cause));
    }
    Exporter *const exporter = &workspace->exporter;
    if (exporter->job != job) {
        *exporter = (Exporter){.job = job};
    }
    const term_t bindings = export_bindings(exporter, workspace->layer, &answer->bindings);
    const term_t abducibles =
        job == workspace->run_job
            ? export_list_sharing(exporter, &answer->abducibles, &workspace->given, arguments + 1)
            : export_list(exporter, &answer->abducibles);
    const term_t inequalities = export_list(exporter, &answer->inequalities);
    const term_t constraints = export_list(exporter, &answer->constraints);
    const term_t labels = export_list(exporter, &answer->labels);
    const term_t proof = export_list(exporter, &answer->proof);
    const term_t result = new_reference(job);
    exporter_release(exporter);
    if (!workspace->answer) {
        const atom_t name = PL_new_atom("answer");
        workspace->answer = PL_new_functor(name, 7);
        PL_unregister_atom(name);
    }
    require(job, PL_put_bool(result, more) &&
                     PL_cons_functor(result, workspace->answer, result, bindings, abducibles, inequalities,
                                     constraints, labels, proof) &&
                     PL_unify(arguments + 2, result));
}

static void give_undecided(const Workspace *workspace, term_t result) {
    const Undecided *const why = run_undecided(workspace->run);
    Exporter exporter = {.job = workspace->run_job};
    const term_t statement = export_statement(
        &exporter,
        why->statement == NO_STATEMENT ? NULL : program_statement(workspace->layer, why->statement));
    const term_t variable =
        export_term(&exporter, why->variable == UINT32_MAX ? NO_TERM : term_variable(why->variable));
    exporter_release(&exporter);
    const term_t goal = export_outline(exporter.job, why->goal);
    require(exporter.job, PL_unify_term(result, PL_FUNCTOR_CHARS, "undecided", 4, PL_CHARS, why->cause,
                                        PL_TERM, statement, PL_TERM, variable, PL_TERM, goal));
}

typedef struct {
    Run *run;
    RunResult result;
} Search;

static void search(void *argument) {
    Search *const state = argument;
    state->result = run_next(state->run);
}

/* A job without limits, for what is left to do after one has been met. */
static Job **spare_job(Workspace *workspace) {
    job_destroy(workspace->scratch_job);
    workspace->scratch_job = job_create();
    return &workspace->scratch_job;
}

static void give_fallback(Workspace *workspace, term_t arguments) {
    give_answer(workspace, workspace->scratch_job, arguments);
}

static void advance(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->run_job;
    Search state = {workspace->run, RUN_EXHAUSTED};
    if (!job_protect(job, search, &state)) {
        if (PL_exception(0) || !doubt(workspace) || !run_fall_back(workspace->run)) {
            job_abort(job, job->fault.kind, job->fault.cause, job->fault.culprit);
        }
        require(job, workspace_do(workspace, spare_job(workspace), give_fallback, arguments));
    } else if (state.result == RUN_ANSWER) {
        give_answer(workspace, job, arguments);
    } else if (state.result == RUN_UNDEFINED) {
        give_undecided(workspace, arguments + 2);
    }
}

static Workspace *running_workspace(term_t blob) {
    Workspace *const workspace = workspace_of(blob);
    if (workspace && !workspace->run) {
        (void)PL_existence_error("ciff_run", blob);
        return NULL;
    }
    return workspace;
}

/* native_next(+Workspace, +Before, -Result): fails when the search is over. Result, which must be unbound, is
 *   answer(MayHaveMore, Bindings, Abducibles, Inequalities, Constraints, Labels, ProofSteps), or
 *   undecided(Cause, Statement, Variable, Goal), where Variable is one of Statement.
 * Before is [] or the Abducibles of the last answer, whose end the new ones may share. */
bool native_next(term_t arguments) {
    Workspace *const workspace = running_workspace(arguments);
    if (!workspace) {
        return false;
    }
    workspace_resume(workspace);
    const bool advanced = workspace_do(workspace, &workspace->run_job, advance, arguments);
    workspace_pause(workspace);
    return advanced && !PL_is_variable(arguments + 2);
}

/* native_allow_steps(+Workspace, +Steps): the run may take no more than this many further steps. */
bool native_allow_steps(term_t arguments) {
    const Workspace *const workspace = running_workspace(arguments);
    size_t steps = 0;
    if (!workspace || !PL_get_size_ex(arguments + 1, &steps)) {
        return false;
    }
    allow_steps(workspace->run_job, steps);
    return true;
}

static void list_counters(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->scratch_job;
    const TermVector *values = &run_answer(workspace->run)->values;
    const term_t tail = PL_copy_term_ref(arguments + 1);
    require(job, unify_counters(workspace, tail));
    if (run_standing(workspace->run, &(Standing){0})) {
        require(job, PL_unify_term(next_item(job, tail), PL_FUNCTOR_CHARS, "-", 2, PL_CHARS, "optimal",
                                   PL_BOOL, !doubt(workspace)));
    }
    if (values->count) {
        Exporter exporter = {.job = job};
        const term_t list = export_list(&exporter, values);
        exporter_release(&exporter);
        require(job, PL_unify_term(next_item(job, tail), PL_FUNCTOR_CHARS, "-", 2, PL_CHARS, "values",
                                   PL_TERM, list));
    }
    require(job, PL_unify_nil(tail));
}

/* native_counters(+Workspace, -Pairs): Name-Value for each counter of the run, and for `time`; if it has an
 * objective, for `optimal` and for the `values` of the answer at hand too. */
bool native_counters(term_t arguments) {
    return running_workspace(arguments) && workspace_inspect(arguments, list_counters);
}

static void list_started(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->scratch_job;
    const term_t tail = PL_copy_term_ref(arguments + 1);
    IndexVector started = *run_started_constraints(workspace->run);
    VECTOR_EACH (number, started) {
        require(job, PL_unify_uint64(next_item(job, tail), *number));
    }
    require(job, PL_unify_nil(tail));
}

/* native_started(+Workspace, -Numbers): the integrity constraints that the run has used. */
bool native_started(term_t arguments) {
    return running_workspace(arguments) && workspace_inspect(arguments, list_started);
}
