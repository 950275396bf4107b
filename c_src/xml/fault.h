/* Why a page was refused. */
#ifndef CIFF_XML_FAULT_H
#define CIFF_XML_FAULT_H

#include <libxml/xmlversion.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum {
    FAULT_DETAIL_SIZE = 256,
    PUSHED_BYTES = 1 << 14,
    LIMIT_PAGE_BYTES = 1000000000,
    LIMIT_ELEMENT_DEPTH = 10000,
    LIMIT_ENTITY_DEPTH = LIBXML_VERSION < 21100 ? 100 : 32, /* later versions stop at 40 inputs */
    LIMIT_EXPANSION = 10000000                              /* characters and references of a page */
};

/* A zeroed fault is none. prolog/ciff/web/messages.pl has a message for each cause. */
typedef struct {
    const char *cause; /* a static lower-case name, or NULL */
    char detail[FAULT_DETAIL_SIZE];
    size_t offset; /* in the page's source */
    uint32_t line;
} PageFault;

/* The first fault counts. */
static inline void fault_set(PageFault *fault, const char *cause, const char *detail) {
    if (!fault->cause) {
        fault->cause = cause;
        (void)snprintf(fault->detail, sizeof fault->detail, "%s", detail);
    }
}

static inline void fault_set_limit(PageFault *fault, const char *cause, int limit) {
    char detail[FAULT_DETAIL_SIZE];
    (void)snprintf(detail, sizeof detail, "%d", limit);
    fault_set(fault, cause, detail);
}

#endif
