/* The entry of the shared object. */
#include <string.h>

#include "swi/handle.h"
#include "swi/workspace.h"

__attribute__((visibility("default"))) install_t install_ciff(void);
__attribute__((visibility("default"))) install_t uninstall_ciff(void);

#define X(name, arity)                                                                                       \
    static foreign_t call_##name(term_t arguments, int count, control_t control) {                           \
        (void)count;                                                                                         \
        (void)control;                                                                                       \
        return name(arguments);                                                                              \
    }
FOREIGN_PREDICATES(X)
#undef X

bool call_back(const char *name, int arity, term_t arguments) {
    return PL_call_predicate(NULL, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION,
                             PL_predicate(name, arity, FOREIGN_MODULE), arguments);
}

bool is_atom(term_t term, const char *name) {
    char *text = NULL;
    return PL_get_atom_chars(term, &text) && strcmp(text, name) == 0;
}

install_t install_ciff(void) {
    import_install();
    settings_install();
#define X(name, arity)                                                                                       \
    PL_register_foreign_in_module(FOREIGN_MODULE, #name, arity, __extension__(pl_function_t) call_##name,    \
                                  PL_FA_VARARGS);
    FOREIGN_PREDICATES(X)
#undef X
}

/* Blobs may outlive the library, and must then no longer point into it. */
install_t uninstall_ciff(void) {
    import_uninstall();
    handle_uninstall();
    workspace_uninstall();
}
