/* Parses a page with libxml2. It opens no file and no connection, prints nothing, and mends nothing. */
#ifndef CIFF_XML_READER_H
#define CIFF_XML_READER_H

#include "xml/fault.h"
#include "xml/page.h"

/* Call once, before any thread reads a page. */
void reader_initialise(void);

/* The page is zeroed but for its source, which holds the file's bytes. Returns false at the first fault; the
 * page is then good only to be released. `carry_on` is called often, and false from it is the fault
 * `interrupted`. */
bool reader_parse(Page *page, bool (*carry_on)(void), PageFault *fault);

#endif
