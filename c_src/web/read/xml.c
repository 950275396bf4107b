/* Turns the events of libxml2's parser into the nodes of a page.
 *
 * It uses the parser's first event interface, which gives names as they are written and leaves attribute
 * defaults out. The parser reads an entity in a context of its own or, from version 2.13 on, as a further
 * input of the page's context; places always come from the page's own input.
 */
#include "web/read/xml.h"

#include "web/page/value.h"
#include "web/read/entity.h"

#include <inttypes.h>
#include <libxml/SAX2.h>
#include <libxml/globals.h>
#include <libxml/parserInternals.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Page *page;
    PageFault *fault;
    bool (*carry_on)(void);
    xmlParserCtxt *parser;
    const xmlParserInput *input; /* the page's own */
    Entities entities;
    LineCounter lines;
    size_t start;         /* the offset of the first byte that the parser gets */
    size_t supplied;      /* the offset of the next one */
    size_t charged;       /* where the last reference ends that was paid for */
    uint32_t open;        /* the innermost open element, or 0 */
    uint32_t depth;       /* how many are open */
    Buffer text;          /* the characters since the last markup */
    bool after_declaring; /* the parser is about to look up the entity that it has just declared */
} Reader;

static size_t current_offset(const Reader *reader) {
    const xmlParserInput *const input = reader->input;
    const size_t offset = reader->start + input->consumed + (size_t)(input->cur - input->base);
    return offset < reader->page->source.length ? offset : reader->page->source.length;
}

/* Where the tag that the parser has just read starts. No other `<` can stand inside a tag. */
static size_t tag_start(const Reader *reader) {
    size_t offset = current_offset(reader) - 1;
    while (offset > 0 && reader->page->source.bytes[offset] != '<') {
        offset--;
    }
    return offset;
}

static Reader *reader_of(void *context) {
    return ((xmlParserCtxt *)context)->_private;
}

static void place_fault(Reader *reader) {
    if (reader->fault->cause && !reader->fault->line) {
        reader->fault->line = line_at(&reader->lines, current_offset(reader));
    }
}

/* Stops the parser if there has been a fault. */
static bool stopped(void *context) {
    Reader *const reader = reader_of(context);
    if (!reader->fault->cause) {
        return false;
    }
    place_fault(reader);
    ((xmlParserCtxt *)context)->wellFormed = 0;
    xmlStopParser(context);
    return true;
}

static void need_memory(Reader *reader, bool granted) {
    if (!granted) {
        fault_set(reader->fault, "no_memory", "");
    }
}

static void poll_host(Reader *reader) {
    if (!reader->fault->cause && !reader->carry_on()) {
        fault_set(reader->fault, "interrupted", "");
    }
}

static int supply_source(void *argument, char *target, int wanted) {
    Reader *const reader = argument;
    const Buffer *const source = &reader->page->source;
    poll_host(reader);
    const size_t left = reader->fault->cause ? 0 : source->length - reader->supplied;
    const size_t length = left < (size_t)wanted ? left : (size_t)wanted;
    memcpy(target, source->bytes + reader->supplied, length);
    reader->supplied += length;
    return (int)length;
}

/* Returns whether there was a text. */
static bool end_text(Reader *reader) {
    const size_t length = reader->text.length;
    reader->text.length = 0;
    if (value_is_blank(reader->text.bytes, length)) {
        return false;
    }
    need_memory(reader, page_add_text(reader->page, reader->open, reader->text.bytes, length));
    return true;
}

static void on_characters(void *context, const xmlChar *characters, int length) {
    Reader *const reader = reader_of(context);
    need_memory(reader, buffer_append(&reader->text, (const char *)characters, (size_t)length));
}

static void on_comment(void *context, const xmlChar *content) {
    (void)content;
    end_text(reader_of(context));
}

static void on_instruction(void *context, const xmlChar *target, const xmlChar *content) {
    (void)target;
    on_comment(context, content);
}

static void on_start_tag(void *context, const xmlChar *name, const xmlChar **attributes) {
    Reader *const reader = reader_of(context);
    const bool sealed = context != reader->parser || reader->parser->inputNr > 1;
    const uint32_t line = line_at(&reader->lines, sealed ? current_offset(reader) : tag_start(reader));
    end_text(reader);
    if (++reader->depth > LIMIT_ELEMENT_DEPTH && !reader->fault->cause) {
        fault_set_limit(reader->fault, "element_depth", LIMIT_ELEMENT_DEPTH);
        reader->fault->line = line;
    }
    Node *const element = page_add_element(reader->page, reader->open, (const char *)name);
    need_memory(reader, element);
    if (stopped(context) || !element) {
        return;
    }
    element->sealed = sealed;
    element->line = line;
    element->tag_end = (uint32_t)current_offset(reader);
    reader->open = reader->page->node_count - 1;
    for (; attributes && attributes[0]; attributes += 2) {
        need_memory(reader, page_add_attribute(reader->page, reader->open, (const char *)attributes[0],
                                               (const char *)attributes[1]));
    }
}

static void on_end_tag(void *context, const xmlChar *name) {
    (void)name;
    Reader *const reader = reader_of(context);
    const bool ends_in_text = end_text(reader);
    if (stopped(context)) {
        return;
    }
    Node *const element = &reader->page->nodes[reader->open];
    if (!element->sealed) {
        const bool empty = reader->page->source.bytes[element->tag_end] == '/';
        element->content_end = empty ? element->tag_end : (uint32_t)tag_start(reader);
    }
    element->closed = true;
    element->ends_in_text = ends_in_text;
    reader->open = element->parent;
    reader->depth--;
}

static void on_doctype(void *context, const xmlChar *root, const xmlChar *public_id,
                       const xmlChar *system_id) {
    entities_set_doctype(&reader_of(context)->entities, root, public_id, system_id);
    stopped(context);
}

static xmlParserInput *on_external_subset(void *context, const xmlChar *public_id, const xmlChar *system_id) {
    const xmlChar *const text = entities_read_dtd(&reader_of(context)->entities, public_id, system_id);
    return text ? xmlNewStringInputStream(context, text) : NULL;
}

static void on_entity_declaration(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                                  const xmlChar *system_id, xmlChar *content) {
    Reader *const reader = reader_of(context);
    entities_declare(&reader->entities, context, name, type, public_id, system_id, content);
    reader->after_declaring = type == XML_INTERNAL_GENERAL_ENTITY || type == XML_INTERNAL_PARAMETER_ENTITY;
    stopped(context);
}

static void on_unparsed_entity(void *context, const xmlChar *name, const xmlChar *public_id,
                               const xmlChar *system_id, const xmlChar *notation) {
    (void)notation;
    on_entity_declaration(context, name, XML_EXTERNAL_GENERAL_UNPARSED_ENTITY, public_id, system_id, NULL);
}

static xmlEntity *find_entity(void *context, const xmlChar *name, bool parameter) {
    Reader *const reader = reader_of(context);
    if (reader->after_declaring) {
        reader->after_declaring = false;
        return NULL;
    }
    poll_host(reader);
#if LIBXML_VERSION >= 21200
    xmlCtxtSetMaxAmplification(context, UINT_MAX); /* the context of an entity does not inherit it */
#endif
    /* The page's input stands still while an entity expands. Inside a DTD that proves nothing. */
    const bool outermost = reader->parser->inSubset || reader->charged != current_offset(reader);
    reader->charged = current_offset(reader);
    if (parameter && reader->parser->inputNr > LIMIT_ENTITY_DEPTH) {
        fault_set_limit(reader->fault, "entity_depth", LIMIT_ENTITY_DEPTH);
    }
    xmlEntity *const entity = parameter ? entities_refer_to_parameter(&reader->entities, name)
                                        : entities_refer(&reader->entities, name, outermost);
    return stopped(context) ? NULL : entity;
}

static xmlEntity *on_reference(void *context, const xmlChar *name) {
    return find_entity(context, name, false);
}

static xmlEntity *on_parameter_reference(void *context, const xmlChar *name) {
    return find_entity(context, name, true);
}

/* Writes `file:line: ` if the input is a local file. The parser may read a copy, so the bytes must tell. */
static bool name_place(const Reader *reader, const xmlParserInput *input, char place[FAULT_DETAIL_SIZE]) {
    const LocalFiles *const files = &reader->entities.files;
    const LocalFile *const file =
        input && input != reader->input
            ? local_find(files, input->consumed, input->base, (size_t)(input->end - input->base))
            : NULL;
    if (file) {
        const size_t length = strlen(files->site);
        const char *const path = file->path.bytes;
        const bool below = strncmp(path, files->site, length) == 0 && path[length] == '/';
        LineCounter lines = {.source = &file->text, .line = 1};
        (void)snprintf(place, FAULT_DETAIL_SIZE, "%s:%" PRIu32 ": ", below ? path + length + 1 : path,
                       file->lines_above +
                           line_at(&lines, input->consumed + (size_t)(input->cur - input->base)));
    }
    return file;
}

#if LIBXML_VERSION < 21200
typedef xmlError ReportedError;
#else
typedef const xmlError ReportedError;
#endif

/* Lesser errors leave a page well-formed. Those of other parsers are about the catalogue. */
static void on_error(void *argument, ReportedError *error) {
    Reader *const reader = argument;
    if (!reader->input || error->domain != XML_FROM_PARSER || !error->ctxt ||
        reader_of(error->ctxt) != reader || error->level != XML_ERR_FATAL) {
        return;
    }
    char detail[FAULT_DETAIL_SIZE] = "";
    const bool in_file = name_place(reader, ((const xmlParserCtxt *)error->ctxt)->input, detail);
    const size_t used = strlen(detail);
    if (reader->open &&
        (error->code == XML_ERR_TAG_NAME_MISMATCH || error->code == XML_ERR_TAG_NOT_FINISHED)) {
        /* The parser's own words for this would name a wrong line. In a file the start tag's is unknown. */
        const Node *const element = &reader->page->nodes[reader->open];
        (void)snprintf(detail + used, sizeof detail - used,
                       in_file ? "expected </%.200s>"
                               : "expected </%.200s>, for the start tag on line %" PRIu32,
                       reader->page->names[element->name]->text, element->line);
    } else {
        (void)snprintf(detail + used, sizeof detail - used, "%s", error->message ? error->message : "");
    }
    need_memory(reader, error->code != XML_ERR_NO_MEMORY);
    fault_set(reader->fault, "malformed", detail);
    place_fault(reader);
}

static void say_nothing(void *argument, const char *format, ...) {
    (void)argument;
    (void)format;
}

#if LIBXML_VERSION < 21300

static xmlParserCtxt *create_parser(Reader *reader, xmlSAXHandler *handler) {
    return xmlCreateIOParserCtxt(handler, NULL, supply_source, NULL, reader, XML_CHAR_ENCODING_NONE);
}

static bool run_parser(Reader *reader) {
    return xmlParseDocument(reader->parser) == 0;
}

#else /* Only a parser that is pushed goes deeper than 2,048 elements. */

static xmlParserCtxt *create_parser(Reader *reader, xmlSAXHandler *handler) {
    (void)reader;
    return xmlCreatePushParserCtxt(handler, NULL, NULL, 0, NULL);
}

static bool run_parser(Reader *reader) {
    char chunk[PUSHED_BYTES];
    int length = 0;
    do {
        length = supply_source(reader, chunk, PUSHED_BYTES);
        (void)xmlParseChunk(reader->parser, chunk, length, length == 0);
    } while (length > 0);
    return reader->parser->wellFormed;
}

#endif

static void parse(Reader *reader) {
    xmlSAXHandler handler = {.initialized = 1,
                             .startElement = on_start_tag,
                             .endElement = on_end_tag,
                             .characters = on_characters,
                             .ignorableWhitespace = on_characters,
                             .cdataBlock = on_characters,
                             .comment = on_comment,
                             .processingInstruction = on_instruction,
                             .internalSubset = on_doctype,
                             .entityDecl = on_entity_declaration,
                             .unparsedEntityDecl = on_unparsed_entity,
                             .getEntity = on_reference,
                             .getParameterEntity = on_parameter_reference,
                             .externalSubset = xmlSAX2ExternalSubset,
                             .resolveEntity = on_external_subset};
    xmlParserCtxt *const parser = create_parser(reader, &handler);
    /* Without a document the parser would keep the declarations in one of its own, the external ones too. */
    if (!parser || !(parser->myDoc = xmlNewDoc(NULL)) || !page_start_nodes(reader->page)) {
        need_memory(reader, false);
        xmlFreeDoc(parser ? parser->myDoc : NULL);
        xmlFreeParserCtxt(parser);
        return;
    }
    reader->parser = parser;
    reader->input = parser->input;
    parser->_private = reader;
    /* XML_PARSE_HUGE lifts the parser's own limits, in favour of those of tuning.h. */
    xmlCtxtUseOptions(parser, XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC |
                                  (reader->entities.subset == SUBSET_WANTED ? XML_PARSE_DTDLOAD : 0));
    if (!run_parser(reader)) {
        fault_set(reader->fault, "malformed", "");
    }
    place_fault(reader);
    xmlFreeDoc(parser->myDoc);
    xmlFreeParserCtxt(parser);
}

/* libxml2 has handlers of messages for each thread, and prints where there is none. */
static void parse_quietly(Reader *reader) {
    const xmlStructuredErrorFunc structured = xmlStructuredError;
    const xmlGenericErrorFunc generic = xmlGenericError;
    void *const structured_argument = xmlStructuredErrorContext;
    void *const generic_argument = xmlGenericErrorContext;
    xmlSetStructuredErrorFunc(reader, on_error);
    xmlSetGenericErrorFunc(NULL, say_nothing);
    parse(reader);
    xmlSetStructuredErrorFunc(structured_argument, structured);
    xmlSetGenericErrorFunc(generic_argument, generic);
}

static void parse_with(Page *page, const Request *request, Subset subset, PageFault *fault) {
    const size_t start = decode_mark_length(&page->source);
    *fault = (PageFault){0};
    Reader reader = {
        .page = page,
        .fault = fault,
        .carry_on = request->carry_on,
        .entities = {.fault = fault, .files = {request->site, request->path, NULL}, .subset = subset},
        .lines = {.source = &page->source, .line = 1},
        .start = start,
        .supplied = start};
    parse_quietly(&reader);
    need_memory(&reader, local_list(&reader.entities.files, &page->included));
    entities_release(&reader.entities);
    free(reader.text.bytes);
}

/* A DTD can only add entities, and that of DocBook takes far longer to read than a page. */
void xml_parse(Page *page, const Request *request, PageFault *fault) {
    parse_with(page, request, request->site ? SUBSET_PUT_OFF : SUBSET_NONE, fault);
    if (fault_is(fault, "subset_wanted")) {
        parse_with(page, request, SUBSET_WANTED, fault);
    }
}
