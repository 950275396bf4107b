/* The limits and tuned numbers of reading pages. docs/ciffweb.md states the limits. */
#ifndef CIFF_WEB_TUNING_H
#define CIFF_WEB_TUNING_H

#include <libxml/xmlversion.h>

/* A higher limit admits more pages, and lets a bad one take more memory or time before it is refused. */
enum {
    LIMIT_PAGE_BYTES = 1000000000, /* decoded, a page must still fit offsets of 32 bits */
    LIMIT_ELEMENT_DEPTH = 10000,
    LIMIT_ENTITY_DEPTH = LIBXML_VERSION < 21100 ? 100 : 32, /* later versions stop at 40 inputs */
    LIMIT_EXPANSION = 10000000,                             /* characters and references of a page */
    LIMIT_ENTITY_BYTES = 4 * LIMIT_EXPANSION,               /* a larger file cannot be within that */

    /* Gumbo's memory: this many bytes for each of the page, and some to spare. A page of nothing but `<p>`
     * takes
     * 90. Only formatting tags that are left open, and that each paragraph repeats, take more. */
    LIMIT_HTML_GROWTH = 200,
    LIMIT_HTML_SPARE = 1 << 26
};

/* Larger pieces save calls. Smaller ones stay in the cache, and let Ctrl-C act sooner. */
enum {
    READ_BYTES = 1 << 16,       /* from a file */
    PUSHED_BYTES = 1 << 14,     /* to libxml2, through the stack */
    BATCH_BYTES = 1 << 16,      /* of facts, to the engine */
    HTML_BLOCK_BYTES = 1 << 16, /* of memory, to Gumbo */
};

#endif
