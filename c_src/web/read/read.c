/* Chooses the parser of a page. */
#include "web/read/read.h"

#include "web/html/html.h"
#include "web/read/xml.h"

#include <string.h>

static uint32_t line_of(const Page *page, size_t offset) {
    LineCounter counter = {.source = &page->source, .line = 1};
    return line_at(&counter, offset);
}

static bool decode(Page *page, Dialect dialect, PageFault *fault) {
    const bool decoded = decode_source(page, dialect, fault);
    fault->line = !decoded ? 1 : fault->cause ? line_of(page, fault->offset) : 0;
    return decoded;
}

/* The parser may find a fault before the first wrong byte. It would take a NUL for the end of the page. */
static bool read_xml(Page *page, const Request *request, PageFault *fault) {
    PageFault decoding = {0};
    if (!decode(page, request->dialect == DIALECT_XML ? DIALECT_XML : DIALECT_XHTML, &decoding)) {
        *fault = decoding;
        return false;
    }
    const size_t text_length = strlen(page->source.bytes);
    if (text_length < (decoding.cause ? decoding.offset : page->source.length)) {
        fault_set(&decoding, "bad_bytes", page->encoding);
        decoding.line = line_of(page, text_length);
    }
    xml_parse(page, request, fault);
    if (decoding.cause &&
        (!fault->cause || (decoding.line <= fault->line && !fault_is(fault, "interrupted")))) {
        *fault = decoding;
    }
    return !fault->cause;
}

static bool read_html(Page *page, const Request *request, PageFault *fault) {
    PageFault decoding = {0};
    const bool decoded = decode(page, DIALECT_HTML, &decoding);
    *fault = (PageFault){0};
    page->html = true;
    if (decoded && !html_parse(page, decode_mark_length(&page->source), request->carry_on, fault)) {
        return false;
    }
    *fault = decoding;
    return decoded;
}

static bool is_no_xml(const PageFault *fault) {
    return fault_is(fault, "malformed") || fault_is(fault, "undeclared_entity") ||
           fault_is(fault, "unknown_entity") || fault_is(fault, "bad_bytes") ||
           fault_is(fault, "false_encoding") || fault_is(fault, "unknown_encoding") ||
           fault_is(fault, "element_depth");
}

bool read_page(Page *page, const Request *request, PageFault *fault) {
    return read_xml(page, request, fault) ||
           (request->dialect == DIALECT_HTML && is_no_xml(fault) && read_html(page, request, fault));
}
