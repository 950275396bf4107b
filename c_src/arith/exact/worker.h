/* Runs isl so that the job can stop at any moment, and leaks nothing.
 *
 * isl cannot poll, but another thread can tell it to abort. So a task runs in a thread of its own while the
 * caller's thread goes on polling. A few of isl's loops notice an abort only when they end; the thread
 * therefore works on a copy of the problem, and can be left behind to finish and to free it.
 */
#ifndef CIFF_ARITH_EXACT_WORKER_H
#define CIFF_ARITH_EXACT_WORKER_H

#include "arith/exact/problem.h"

#include <isl/val.h>

/* Frees all that it makes but its result, which is NULL after an error of isl. */
typedef isl_val_list *(*IslTask)(isl_ctx *context, const Problem *problem);

/* Appends the task's integers. Returns false if it used up the budget. */
bool worker_run(IslTask task, const Problem *problem, uint64_t budget, NumberVector *result);

#endif
