/* Finds the encoding of a page and turns its source into UTF-8, in a way that can be undone exactly. */
#ifndef CIFF_XML_DECODE_H
#define CIFF_XML_DECODE_H

#include "xml/fault.h"
#include "xml/page.h"

/* The page's source holds the file's bytes. Returns false, with a fault, if there is nothing to parse.
 * A byte that is wrong for the encoding is replaced and noted as a fault with its offset, and the result is
 * true: the parser may yet find an earlier fault. */
bool decode_source(Page *page, PageFault *fault);

/* The length of the byte-order mark of a decoded source, or 0. */
size_t decode_mark_length(const Buffer *source);

/* Writes the character as UTF-8, and returns how many bytes that took. */
int decode_put_character(unsigned char *target, int character);

#endif
