/* Converts between UTF-8 and a page's encoding, with iconv. */
#ifndef CIFF_WEB_CONVERT_H
#define CIFF_WEB_CONVERT_H

#include "web/page/buffer.h"

#include <iconv.h>

/* The caller sets `input` and zeroes the rest. Bytes that are no character become U+FFFD. */
typedef struct {
    const Buffer *input;
    iconv_t descriptor;
    size_t unit;     /* how many bytes to skip when they are wrong */
    size_t supplied; /* bytes of the input that iconv has seen, */
    size_t consumed; /* that it has taken, */
    size_t previous; /* and that it had taken before the last call */
    bool flawed;     /* some bytes were wrong */
    size_t flaw;     /* the offset of the first in the output */
    Buffer output;
} Converter;

/* False if iconv does not know an encoding; there is then nothing to close. */
bool converter_open(Converter *converter, const char *to, const char *from);

/* Converts the input up to the offset `end`. False if there is no memory. */
bool converter_feed(Converter *converter, size_t end);

/* Leaves the output to the caller. */
void converter_close(const Converter *converter);

/* The offset in the input at which to insert what belongs at this offset of `decoded`, the whole output.
 * Offsets must not descend, and each has an ASCII character beside it. SIZE_MAX if there is no memory. */
size_t converter_locate(Converter *converter, const Buffer *decoded, size_t offset);

/* Appends the UTF-8 text in that encoding. False if it would not read back the same. */
bool encode_text(Buffer *out, const char *encoding, const Buffer *text);

#endif
