/* What the host needs to know about the form of a statement. */
#ifndef CIFF_SWI_STATEMENTS_H
#define CIFF_SWI_STATEMENTS_H

#include "program/program.h"

bool is_ground_fact(const Statement *statement);

#endif
