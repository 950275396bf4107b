/* Decodes a source by what its file declares, or else by what its bytes allow. */
#include "web/read/decode.h"

#include "web/read/charset.h"
#include "web/read/convert.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

size_t decode_mark_length(const Buffer *source) {
    return strncmp(source->bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
}

static void undo_decoding(Page *page) {
    if (page->original.bytes) {
        free(page->source.bytes);
        page->source = page->original;
        page->original = (Buffer){0};
    }
}

static bool decode_as(Page *page, const char *encoding, PageFault *fault) {
    undo_decoding(page);
    *fault = (PageFault){0};
    (void)snprintf(page->encoding, sizeof page->encoding, "%s", encoding);
    if (strcasecmp(encoding, "UTF-8") == 0 && is_ascii(page->source.bytes, page->source.length)) {
        return true;
    }
    Converter converter = {.input = &page->source};
    if (!converter_open(&converter, "UTF-8", encoding)) {
        fault_set(fault, "unknown_encoding", encoding);
        return false;
    }
    const bool converted = converter_feed(&converter, page->source.length);
    converter_close(&converter);
    if (!converted) {
        fault_set(fault, "no_memory", "");
    } else if (converter.flawed) {
        fault_set(fault, "bad_bytes", encoding);
        fault->offset = converter.flaw;
    }
    if (converted && !buffer_equals(&converter.output, &page->source)) {
        page->original = page->source;
        page->source = converter.output;
    } else {
        free(converter.output.bytes);
    }
    return converted;
}

static bool is_utf8(Page *page, PageFault *fault) {
    return decode_as(page, "UTF-8", fault) && !fault->cause;
}

/* At most one in three of the bytes beyond ASCII is wrong. Each of those has grown to three. */
static bool is_mostly_utf8(Page *page, PageFault *fault) {
    if (!decode_as(page, "UTF-8", fault)) {
        return false;
    }
    size_t beyond_ascii = 0;
    for (size_t i = 0; i < page->original.length; i++) {
        beyond_ascii += (unsigned char)page->original.bytes[i] > INT8_MAX;
    }
    return !fault->cause || 3 * ((page->source.length - page->original.length) / 2) <= beyond_ascii;
}

/* Browsers pass over a name that they do not know. XML that is more than ASCII, and valid, is UTF-8. */
static bool decode_by_meta(Page *page, Dialect dialect, const char *name, PageFault *fault) {
    if (dialect == DIALECT_XHTML && !is_ascii(page->source.bytes, page->source.length) &&
        is_utf8(page, fault)) {
        return true;
    }
    return decode_as(page, name, fault) || is_utf8(page, fault) || decode_as(page, name, fault);
}

static bool decode_by_declaration(Page *page, const char *name, PageFault *fault) {
    if (!decode_as(page, name, fault)) {
        return false;
    }
    if (strncasecmp(page->source.bytes, "<?xml", strlen("<?xml")) != 0) {
        *fault = (PageFault){0};
        fault_set(fault, "false_encoding", name);
        return false;
    }
    return true;
}

/* A byte-order mark overrules a declaration, which editors do not update. */
bool decode_source(Page *page, Dialect dialect, PageFault *fault) {
    undo_decoding(page);
    char name[ENCODING_NAME_SIZE];
    char declared[ENCODING_NAME_SIZE];
    if (charset_from_mark(&page->source, name)) {
        return decode_as(page, name, fault);
    }
    const bool declares = charset_from_declaration(&page->source, declared);
    if ((dialect == DIALECT_HTML || (dialect == DIALECT_XHTML && !declares)) &&
        charset_from_meta(&page->source, name)) {
        return decode_by_meta(page, dialect, name, fault);
    }
    if (dialect != DIALECT_HTML) {
        return declares ? decode_by_declaration(page, declared, fault) : decode_as(page, "UTF-8", fault);
    }
    return (declares && decode_by_declaration(page, declared, fault)) || is_mostly_utf8(page, fault) ||
           decode_as(page, "windows-1252", fault);
}
