/* Chooses the encoding of a file and turns it into UTF-8. The parsers get only that, so that their offsets
 * lead back to the original bytes. */
#ifndef CIFF_WEB_DECODE_H
#define CIFF_WEB_DECODE_H

#include "web/page/fault.h"
#include "web/page/page.h"

typedef enum {
    DIALECT_XML,
    DIALECT_XHTML, /* XML, which may name its encoding in a `meta` element */
    DIALECT_HTML
} Dialect;

/* The page's source holds the file's bytes, or an earlier decoding of them. Returns false, with a fault, if
 * there is nothing to parse. Bytes that are wrong for the encoding are replaced and noted as a fault with its
 * offset, and the result is true. */
bool decode_source(Page *page, Dialect dialect, PageFault *fault);

/* The length of the byte-order mark of a decoded source, or 0. */
size_t decode_mark_length(const Buffer *source);

#endif
