/* Writes nodes and values as Prolog text, which the engine reads faster than it takes terms.
 *
 * The identifier of a node is its index plus its page's first identifier. The functions append to `out`, and
 * return false if there is no memory.
 */
#ifndef CIFF_WEB_FACTS_H
#define CIFF_WEB_FACTS_H

#include "web/page/page.h"

/* With the arguments of their facts. */
typedef enum {
    SELECT_ELEMENTS,    /* Element, Parent, Page */
    SELECT_TEXTS,       /* Node, Value, Element */
    SELECT_HOLDERS,     /* Element, once for each of its texts */
    SELECT_ATTRIBUTES,  /* Element, Value, Page */
    SELECT_DESCENDANTS, /* Ancestor, Element */
    SELECT_COUNTS,      /* Element, the number of its children */
    SELECT_SEALED,      /* Element */
    SELECT_DATES,       /* Value, Instant, for each text or attribute that is one */
    SELECT_DECIMALS     /* Value, Numerator, Denominator, for each text or attribute of that kind */
} SelectionKind;

/* A name of `*` selects all, and `root()` the document. */
typedef struct {
    SelectionKind kind;
    const char *predicate;
    const char *element; /* the name of the element, or of the one that holds what is selected */
    const char *inner;   /* the name of the attribute or descendant */
    const char *having;  /* the name of an attribute that the selected element must have */
} Selection;

/* A batch of facts, for the selected nodes from the index `*done`, which moves on. It is empty only if no
 * such node is left. */
bool write_facts(Buffer *out, const Page *page, const Selection *selection, size_t *done);

/* A line for each node between two indexes: its depth, `<name`, `@name value` or `=text`. */
bool write_outline(Buffer *out, const Page *page, size_t from, size_t to);

/* A normalised value: an integer or a quoted atom. */
bool write_value(Buffer *out, const char *value);

/* `Numerator,Denominator`, for a value that is a number. */
bool write_fraction(Buffer *out, const char *value);

#endif
