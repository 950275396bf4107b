/* Runs Gumbo so that it cannot end the process or hold it up.
 *
 * Gumbo does not check for a lack of memory, cannot be told to stop, and fails an assertion on a few tangles
 * of tags. So all its memory comes from blocks that are freed together, and a fault jumps out of it.
 */
#ifndef CIFF_WEB_GUARD_H
#define CIFF_WEB_GUARD_H

#include "web/page/fault.h"

#include <gumbo.h>
#include <setjmp.h>

/* The owner sets the first two and zeroes the rest. */
typedef struct {
    bool (*carry_on)(void);
    PageFault *fault;
    struct Block *blocks;
    char *next; /* the free part of the latest block */
    size_t room;
    size_t allowance;
    sigjmp_buf escape;
} Guard;

/* Returns the document, which lasts until the release, or NULL with a fault. */
const GumboNode *guard_parse(Guard *guard, const char *text, size_t length);

void guard_release(Guard *guard);

#endif
