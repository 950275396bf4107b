/* The completion of a ground program, as clauses of sat/: each atom holds exactly if one of its bodies does.
 * Atoms that are constant, or the same as another, get no variable. */
#ifndef CIFF_SOLVE_COMPLETION_H
#define CIFF_SOLVE_COMPLETION_H

#include "ground/program.h"

/* Gives each atom its literal, and adds the constraints. Returns false if an atom depends on its own
 * negation. */
bool complete_program(Sat *sat, GroundProgram *program);

#endif
