/* Where new nodes go in the source of a page, and how their neighbours are indented. */
#ifndef CIFF_WEB_LAYOUT_H
#define CIFF_WEB_LAYOUT_H

#include "web/page/page.h"

typedef struct {
    size_t attributes_end; /* offsets of the source: after the last attribute */
    size_t content_start;  /* after the start tag */
    size_t last;           /* where a child goes that shares its line */
    size_t end;            /* after the end tag, or after the content if there is none */
    size_t line_end;       /* where a child goes that has its own line */
    Buffer line_start;     /* the line break and indentation before that child; empty if it gets no line */
    uint32_t after_attributes; /* indexes of the nodes that will follow new attributes, and new children */
    uint32_t after_children;
} Layout;

/* The element is not sealed. Returns false if there is no memory. The caller frees `line_start`. */
bool layout_element(const Page *page, uint32_t element, Layout *layout);

#endif
