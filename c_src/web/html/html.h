/* Parses HTML5 as a browser does, but keeps only the elements that have a tag in the source. */
#ifndef CIFF_WEB_HTML_H
#define CIFF_WEB_HTML_H

#include "web/page/fault.h"
#include "web/page/page.h"

/* Parses the decoded source from the offset `start`. Returns false with a fault, which has its line. */
bool html_parse(Page *page, size_t start, bool (*carry_on)(void), PageFault *fault);

#endif
