/* A page that has been read: its source, and its nodes in document order.
 *
 * Node 0 is the document; it is the parent of the root element, and in HTML maybe of several nodes. An
 * element's attributes follow it directly. Offsets count bytes of the source, which is UTF-8 whatever the
 * file was. A page owns all its memory, and a zeroed page may be released.
 */
#ifndef CIFF_WEB_PAGE_H
#define CIFF_WEB_PAGE_H

#include "web/page/buffer.h"

typedef enum {
    NODE_ELEMENT,
    NODE_TEXT,
    NODE_ATTRIBUTE
} NodeKind;

enum {
    MOST_CHILDREN = (1 << 27) - 1,
    ENCODING_NAME_SIZE = 64
};

#define DOCUMENT_NAME UINT32_MAX

typedef struct {
    uint32_t kind : 2;
    uint32_t sealed : 1;       /* the document, or an element from an entity: it has no offsets */
    uint32_t closed : 1;       /* its end tag has been read */
    uint32_t ends_in_text : 1; /* a text stands directly before its end tag */
    uint32_t children : 27;    /* texts and elements, counted up to MOST_CHILDREN */
    uint32_t parent;
    uint32_t name; /* an index into the page's names, or DOCUMENT_NAME */
    union {
        uint32_t value;    /* of a text or attribute: where it starts in the page's values */
        uint32_t namesake; /* of an element: the latest one of that name under an outer parent, or 0 */
    };
    uint32_t line;
    uint32_t position;    /* among its parent's elements of that name, from 1 */
    uint32_t tag_end;     /* the offset of the `>` or `/>` of its start tag */
    uint32_t content_end; /* the offset of its end tag, written or not; tag_end for `<a/>` */
} Node;

typedef struct {
    char *text;
    uint32_t index;
    uint32_t latest; /* the last element of this name, or 0 */
} Name;

typedef struct {
    Buffer source;   /* with its byte-order mark and its own line ends */
    Buffer original; /* the bytes of the file, if they are not the source */
    char encoding[ENCODING_NAME_SIZE];
    bool html;       /* it was not well-formed, and has been parsed as HTML5 */
    Buffer included; /* the paths of the site's files that it read as entities, each ended by NUL */
    uint32_t number; /* these two are the owner's */
    uint64_t first_identifier;
    Buffer values; /* normalised, each ended by NUL */
    Node *nodes;
    uint32_t node_count;
    size_t node_capacity;
    Name **names;
    uint32_t name_count;
    size_t name_capacity;
    void *name_table;
    void *anchors; /* made when it is first needed */
} Page;

/* The functions that return bool or a pointer give false or NULL if there is no memory. */

/* Drops what an earlier parser has found, and adds the document. */
bool page_start_nodes(Page *page);

/* The result is good until the next node is added. */
Node *page_add_element(Page *page, uint32_t parent, const char *name);
bool page_add_attribute(Page *page, uint32_t element, const char *name, const char *value);
/* The text is not blank. */
bool page_add_text(Page *page, uint32_t parent, const char *text, size_t length);

/* The index of a name, or `otherwise` if no node has it. */
uint32_t page_find_name(const Page *page, const char *text, uint32_t otherwise);

/* 1 for a root element. */
uint32_t page_depth(const Page *page, const Node *node);

/* Fills `anchors`, a hash table of libxml2, with each `id` and each `name` of an `a`. */
bool page_index_anchors(Page *page);

void page_release(Page *page);

#endif
