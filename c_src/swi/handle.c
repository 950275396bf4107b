/* Handles. Their programs never change, and their memos are only added to, so threads need no lock. */
#include "swi/handle.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "swi/foreign.h"

typedef struct Memo {
    struct Memo *next;
    atom_t key;
    record_t value;
} Memo;

typedef struct {
    Job *job;
    const Program *program;
    _Atomic(Memo *) memos;
} Handle;

static void destroy_memo(Memo *memo) {
    PL_unregister_atom(memo->key);
    PL_erase(memo->value);
    free(memo);
}

static int release_handle(atom_t blob) {
    Handle *const handle = PL_blob_data(blob, NULL, NULL);
    for (Memo *memo = handle->memos, *next = NULL; memo; memo = next) {
        next = memo->next;
        destroy_memo(memo);
    }
    job_destroy(handle->job);
    return TRUE;
}

static int compare_handles(atom_t first, atom_t second) {
    return (first > second) - (first < second);
}

static int write_handle(IOSTREAM *stream, atom_t blob, int flags) {
    (void)flags;
    return Sfprintf(stream, "<ciff_program>(%p)", PL_blob_data(blob, NULL, NULL)) >= 0;
}

/* In a saved state a handle becomes an atom that is no source. */
static int save_handle(atom_t blob, IOSTREAM *stream) {
    (void)blob;
    (void)stream;
    return TRUE;
}

static atom_t load_handle(IOSTREAM *stream) {
    (void)stream;
    return PL_new_atom("<saved ciff_program>");
}

static PL_blob_t handle_type = {.magic = PL_BLOB_MAGIC,
                                .name = "ciff_program",
                                .release = release_handle,
                                .compare = compare_handles,
                                .write = write_handle,
                                .save = save_handle,
                                .load = load_handle};

void handle_uninstall(void) {
    (void)PL_unregister_blob_type(&handle_type);
}

bool handle_create(term_t blob, Job *job, const Program *program) {
    job->poll = NULL;
    job->host = NULL;
    return PL_unify_blob(blob, &(Handle){job, program, NULL}, sizeof(Handle), &handle_type);
}

static Handle *handle_of(term_t blob) {
    void *data = NULL;
    PL_blob_t *type = NULL;
    if (PL_get_blob(blob, &data, NULL, &type) && type == &handle_type) {
        return data;
    }
    (void)PL_type_error("ciff_program", blob);
    return NULL;
}

const Program *handle_program(term_t blob) {
    const Handle *const handle = handle_of(blob);
    return handle ? handle->program : NULL;
}

/* native_depends_on_reading(+Handle): the other reading of strong negation gives another program. */
bool native_depends_on_reading(term_t arguments) {
    const Program *const program = handle_program(arguments);
    return program && program_depends_on_reading(program);
}

static const Memo *find(const Memo *memo, atom_t key) {
    while (memo && memo->key != key) {
        memo = memo->next;
    }
    return memo;
}

/* native_recall(+Handle, +Key, -Value): fails if nothing is remembered under Key. */
bool native_recall(term_t arguments) {
    Handle *const handle = handle_of(arguments);
    atom_t key = 0;
    if (!handle || !PL_get_atom_ex(arguments + 1, &key)) {
        return false;
    }
    const Memo *const memo = find(atomic_load(&handle->memos), key);
    const term_t value = PL_new_term_ref();
    return memo && value && PL_recorded(memo->value, value) && PL_unify(arguments + 2, value);
}

/* native_remember(+Handle, +Key, +Value): the first value for a key stays. */
bool native_remember(term_t arguments) {
    Handle *const handle = handle_of(arguments);
    atom_t key = 0;
    if (!handle || !PL_get_atom_ex(arguments + 1, &key)) {
        return false;
    }
    Memo *const memo = malloc(sizeof *memo);
    const record_t value = memo ? PL_record(arguments + 2) : NULL;
    if (!value) {
        free(memo);
        return PL_resource_error("memory");
    }
    PL_register_atom(key);
    *memo = (Memo){atomic_load(&handle->memos), key, value};
    while (!find(memo->next, key)) {
        if (atomic_compare_exchange_weak(&handle->memos, &memo->next, memo)) {
            return true; /* NOLINT(clang-analyzer-unix.Malloc): the handle has it now */
        }
    }
    destroy_memo(memo);
    return true;
}
