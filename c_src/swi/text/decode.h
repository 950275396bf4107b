/* From the bytes of a file to text with plain line ends. */
#ifndef CIFF_SWI_TEXT_DECODE_H
#define CIFF_SWI_TEXT_DECODE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    unsigned char *bytes; /* from pages_resize() */
    size_t capacity;
    size_t length;
    size_t position; /* where the text starts, or where its fault is */
    bool marked;     /* it had a byte-order mark */
    bool latin;      /* it is Latin-1, and not UTF-8 */
} Text;

/* Finds the encoding, turns UTF-16 into UTF-8, and does text_normalise(). Returns NULL, or a fault:
 * no_memory, not_utf8, not_utf16 or not_text. */
const char *text_decode(Text *text);

/* Skips the byte-order mark of UTF-8, and turns CR and CRLF into LF. */
void text_normalise(Text *text);

/* The number of the line at the text's position. */
size_t text_line(const Text *text);

#endif
