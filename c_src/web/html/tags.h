/* Finds the tags of Gumbo's elements in the text that it has parsed. Offsets count from the start of that. */
#ifndef CIFF_WEB_TAGS_H
#define CIFF_WEB_TAGS_H

#include "web/page/buffer.h"

#include <gumbo.h>

typedef struct {
    uint32_t line;
    size_t end; /* the offset of its `>` or `/>` */
} StartTag;

/* False for an element that the parser only implies, or repeats. */
bool find_start_tag(const char *text, const GumboNode *node, StartTag *tag);

/* Where the content ends, which is not after the `limit` of its parent unless it starts there. The result
 * lies before the end of the start tag if the element can have no content. */
size_t find_content_end(const char *text, const GumboNode *node, size_t limit);

/* These put a name into the buffer, in lower case. False if there is no memory. */
bool spell_element(const GumboElement *element, Buffer *name);
bool spell_attribute(const GumboAttribute *attribute, Buffer *name);

#endif
