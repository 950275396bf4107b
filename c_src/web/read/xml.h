/* Parses XML with libxml2. It mends nothing. */
#ifndef CIFF_WEB_XML_H
#define CIFF_WEB_XML_H

#include "web/read/read.h"

/* The source is decoded. Stops at the first fault, and gives that its line. */
void xml_parse(Page *page, const Request *request, PageFault *fault);

#endif
