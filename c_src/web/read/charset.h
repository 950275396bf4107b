/* Finds what a file says about its encoding, and gives that the name that iconv knows. */
#ifndef CIFF_WEB_CHARSET_H
#define CIFF_WEB_CHARSET_H

#include "web/page/page.h"

/* Each returns false, and leaves the name alone, if the bytes do not tell it that way. */

/* A byte-order mark, or a `<` of two or four bytes. */
bool charset_from_mark(const Buffer *bytes, char name[ENCODING_NAME_SIZE]);

/* An XML declaration. The parser checks its syntax. */
bool charset_from_declaration(const Buffer *bytes, char name[ENCODING_NAME_SIZE]);

/* A `meta` element before the body, as browsers understand it. */
bool charset_from_meta(const Buffer *bytes, char name[ENCODING_NAME_SIZE]);

#endif
