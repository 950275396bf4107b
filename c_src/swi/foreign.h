/* The foreign predicates, which prolog/ciff/native.pl exports. Each is described where it is defined. */
#ifndef CIFF_SWI_FOREIGN_H
#define CIFF_SWI_FOREIGN_H

#include "swi/terms/convert.h"

#define FOREIGN_MODULE "ciff_native"

/* clang-format off */
#define FOREIGN_PREDICATES(X) \
    X(native_open, 2) X(native_close, 1)                                            /* workspace.c */ \
    X(native_add, 5) X(native_include, 3) X(native_link, 3) X(native_handle, 2)     /* build.c */ \
    X(native_skim, 3) X(native_query, 2) X(native_unshare, 1)                       /* build.c */ \
    X(native_complete, 3) X(native_own, 3) X(native_predicates, 2)                  /* supply.c */ \
    X(native_is_whole, 1)                                                           /* supply.c */ \
    X(native_retire, 3) X(native_restate, 4) X(native_supply, 6)                    /* supply.c */ \
    X(native_names, 3)                                                              /* names.c */ \
    X(native_suspects, 2)                                                           /* suspects.c */ \
    X(native_start, 2) X(native_next, 3) X(native_counters, 2) X(native_started, 2) /* query.c */ \
    X(native_allow_steps, 2)                                                        /* query.c */ \
    X(native_statement, 3) X(native_statements, 3) X(native_fact_predicates, 2)     /* statements.c */ \
    X(native_constraints, 2)                                                        /* statements.c */ \
    X(native_undefined, 5) X(native_near_names, 3)                                  /* missing.c */ \
    X(native_depends_on_reading, 1) X(native_recall, 3) X(native_remember, 3)       /* handle.c */ \
    X(native_decode, 2) X(native_open_text, 3) X(native_with_utf8_names, 1)         /* streams.c */
/* clang-format on */

/* The arguments are the references `arguments`, `arguments + 1` and so on. */
#define X(name, arity) bool name(term_t arguments);
FOREIGN_PREDICATES(X)
#undef X

/* Calls a predicate of FOREIGN_MODULE once. Its exception stays pending. */
bool call_back(const char *name, int arity, term_t arguments);

/* Whether the term is this atom. */
bool is_atom(term_t term, const char *name);

#endif
