/* Why a page was refused. */
#ifndef CIFF_WEB_FAULT_H
#define CIFF_WEB_FAULT_H

#include "web/page/tuning.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum {
    FAULT_DETAIL_SIZE = 256
};

/* A zeroed fault is none. prolog/ciff/web/messages.pl has a message for each cause. */
typedef struct {
    const char *cause; /* a static lower-case name, or NULL */
    char detail[FAULT_DETAIL_SIZE];
    size_t offset; /* in the page's source */
    uint32_t line;
} PageFault;

static inline bool fault_is(const PageFault *fault, const char *cause) {
    return fault->cause && strcmp(fault->cause, cause) == 0;
}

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
