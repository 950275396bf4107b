/* The life of a workspace, its jobs and its clock. */
#include "swi/workspace.h"

#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void workspace_pause(Workspace *workspace) {
    workspace->paused = now();
}

void workspace_resume(Workspace *workspace) {
    if (workspace->paused > 0) {
        workspace->started += now() - workspace->paused;
        workspace->paused = 0;
    }
}

double workspace_seconds(const Workspace *workspace) {
    return (workspace->paused > 0 ? workspace->paused : now()) - workspace->started;
}

static bool poll_host(void *host) {
    Workspace *const workspace = host;
    if (PL_handle_signals() < 0) {
        return false;
    }
    const double seconds = workspace_seconds(workspace);
    if (seconds > workspace->limits.seconds) {
        workspace->timed_out = true;
        return false;
    }
    if (workspace->run && workspace->limits.progress > 0 && seconds >= workspace->next_progress) {
        workspace->next_progress = seconds + workspace->limits.progress;
        return workspace_report_progress(workspace);
    }
    return true;
}

typedef struct {
    Workspace *workspace;
    Action action;
    term_t arguments;
} Call;

static void perform(void *argument) {
    const Call *call = argument;
    call->action(call->workspace, call->arguments);
}

bool workspace_do(Workspace *workspace, Job **job, Action action, term_t arguments) {
    if (!*job) {
        *job = job_create();
        if (!*job) {
            return PL_resource_error("memory");
        }
        (*job)->poll = poll_host;
        (*job)->host = workspace;
        (*job)->memory_limit = workspace->limits.program_memory;
    }
    if (job_protect(*job, perform, &(Call){workspace, action, arguments})) {
        return true;
    }
    workspace_raise(workspace, *job);
    return false;
}

bool workspace_inspect(term_t arguments, Action action) {
    Workspace *const workspace = workspace_of(arguments);
    if (workspace && !workspace_program(workspace)) {
        return PL_existence_error("ciff_program", arguments);
    }
    return workspace && workspace_do(workspace, &workspace->scratch_job, action, arguments);
}

const Program *workspace_program(const Workspace *workspace) {
    return workspace->layer ? workspace->layer : workspace->own ? workspace->own : workspace->shared;
}

void workspace_forget_file(Workspace *workspace) {
    if (workspace->file) {
        PL_unregister_atom(workspace->file);
        workspace->file = 0;
    }
}

void workspace_unshare(Workspace *workspace) {
    workspace_forget_file(workspace);
    job_destroy(workspace->run_job);
    workspace->run_job = NULL;
    workspace->layer = NULL;
    workspace->shared = NULL;
    if (workspace->handle) {
        PL_unregister_atom(workspace->handle);
        workspace->handle = 0;
    }
}

/* The blob holds a pointer, which is NULL once the workspace is closed. */
static void destroy(Workspace **slot) {
    Workspace *const workspace = *slot;
    if (workspace) {
        *slot = NULL;
        workspace_unshare(workspace);
        job_destroy(workspace->own_job);
        job_destroy(workspace->scratch_job);
        free(workspace);
    }
}

static int release_workspace(atom_t blob) {
    destroy(PL_blob_data(blob, NULL, NULL));
    return TRUE;
}

static int write_workspace(IOSTREAM *stream, atom_t blob, int flags) {
    (void)flags;
    return Sfprintf(stream, "<ciff_workspace>(%p)", PL_blob_data(blob, NULL, NULL)) >= 0;
}

static PL_blob_t workspace_type = {
    .magic = PL_BLOB_MAGIC, .name = "ciff_workspace", .release = release_workspace, .write = write_workspace};

void workspace_uninstall(void) {
    (void)PL_unregister_blob_type(&workspace_type);
}

static Workspace **slot_of(term_t blob) {
    void *data = NULL;
    PL_blob_t *type = NULL;
    if (PL_get_blob(blob, &data, NULL, &type) && type == &workspace_type && *(Workspace **)data) {
        return data;
    }
    (void)PL_type_error("ciff_workspace", blob);
    return NULL;
}

Workspace *workspace_of(term_t blob) {
    Workspace *const *slot = slot_of(blob);
    return slot ? *slot : NULL;
}

/* native_open(+Settings, -Workspace) */
bool native_open(term_t arguments) {
    Limits limits = {0};
    if (!settings_limits(arguments, &limits)) {
        return false;
    }
    Workspace *workspace = malloc(sizeof *workspace);
    if (!workspace) {
        return PL_resource_error("memory");
    }
    *workspace = (Workspace){.limits = limits, .started = now(), .next_progress = limits.progress};
    return PL_unify_blob(arguments + 1, (void *)&workspace, sizeof workspace, &workspace_type);
}

/* native_close(+Workspace) */
bool native_close(term_t arguments) {
    Workspace **const slot = slot_of(arguments);
    if (slot) {
        destroy(slot);
    }
    return slot != NULL;
}
