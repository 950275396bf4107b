/* Runs isl so that it can be stopped, and leaks nothing when the job aborts.
 *
 * isl cannot poll, but another thread can abort it. So a task runs in a thread of its own, where it must not
 * touch the job, while the caller's thread goes on polling.
 */
#ifndef CIFF_ARITH_WORKER_H
#define CIFF_ARITH_WORKER_H

#include "arith/number.h"

#include <isl/val.h>

/* Frees all that it makes but its result, which is NULL after an error of isl. */
typedef isl_val_list *(*IslTask)(isl_ctx *context, const void *input);

/* Appends the task's integers. Returns false if it used up the budget of operations; 0 sets none. */
bool worker_run(TermStore *terms, IslTask task, const void *input, uint64_t budget, NumberVector *result);

#endif
