/* A workspace holds the C memory of one call, and turns the engine's faults into Prolog's errors.
 *
 * It has a program of its own, or shares a handle's, but never both. Over either lies the layer of the run.
 * Prolog closes the workspace when the call ends, and uses it no further after an exception.
 */
#ifndef CIFF_SWI_WORKSPACE_H
#define CIFF_SWI_WORKSPACE_H

#include "search/run.h"
#include "swi/foreign.h"
#include "swi/settings.h"

typedef struct {
    Limits limits;

    Job *own_job;
    Program *own;
    atom_t handle; /* registered while it is shared */
    const Program *shared;

    Job *run_job;
    Program *layer;
    Run *run;
    TermVector modules; /* of the externals */
    TermVector given;   /* the abducibles of the last answer */
    Exporter exporter;  /* of the answers, for its functors */
    functor_t answer;   /* once there has been one */

    Job *scratch_job;
    Statement adding; /* what the compiler works on; its file is NO_TERM at other times */
    atom_t file;      /* the last statement's, registered; and the same in the store being filled */
    Term file_term;
    IndexVector suspects; /* of the program of its own: pairs, as in native_suspects() */

    double started; /* moved forward by each pause between two answers */
    double paused;  /* since when, or 0 */
    double next_progress;
    bool timed_out;
} Workspace;

/* What a foreign predicate does under a job. Its arguments start with the workspace. */
typedef void (*Action)(Workspace *workspace, term_t arguments);

void workspace_uninstall(void);

/* NULL with an exception. */
Workspace *workspace_of(term_t blob);

/* Does the action under one of the workspace's jobs, which is made if it is NULL. Returns false with an
 * exception if it aborts. */
bool workspace_do(Workspace *workspace, Job **job, Action action, term_t arguments);

/* For a foreign predicate that only reads: does the action under the scratch job. */
bool workspace_inspect(term_t arguments, Action action);

/* The program that has all statements so far, or NULL. */
const Program *workspace_program(const Workspace *workspace);

/* Lets go of the handle and of the layer over it. */
void workspace_unshare(Workspace *workspace);
void workspace_forget_file(Workspace *workspace);

/* The time limit counts only the time inside the call. */
void workspace_pause(Workspace *workspace);
void workspace_resume(Workspace *workspace);
double workspace_seconds(const Workspace *workspace);

/* suspects.c: notes the program's last statement, if it may hold a mistake. */
void workspace_screen(Workspace *workspace);

/* fault.c: raises the error for the job's fault, unless an exception is pending. */
void workspace_raise(Workspace *workspace, const Job *job);

/* query.c: prints the status line. Returns false with an exception. */
bool workspace_report_progress(const Workspace *workspace);

#endif
