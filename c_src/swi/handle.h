/* A handle: a blob that owns a linked program, and a few Prolog terms that are remembered with it. */
#ifndef CIFF_SWI_HANDLE_H
#define CIFF_SWI_HANDLE_H

#include "swi/terms/convert.h"

/* Takes the program's job, whatever the result. Returns false with an exception. */
bool handle_create(term_t blob, Job *job, const Program *program);

/* NULL with an exception. */
const Program *handle_program(term_t blob);

void handle_uninstall(void);

#endif
