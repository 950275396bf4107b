/* Decodes pages. libxml2 could, but then its offsets would not lead back to the original bytes. */
#include "xml/decode.h"

#include "xml/value.h"

#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    STAND_IN = '?',
    LONGEST_CHARACTER = 4,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_MASK = 0xFC00,
    SURROGATE_BITS = 10,
    FIRST_SUPPLEMENTARY = 0x10000
};

static const char *const ENCODING_NAMES[] = {[ENCODING_UTF8] = "UTF-8",
                                             [ENCODING_UTF16_LITTLE] = "UTF-16",
                                             [ENCODING_UTF16_BIG] = "UTF-16",
                                             [ENCODING_LATIN1] = "ISO-8859-1",
                                             [ENCODING_ASCII] = "US-ASCII"};

static const struct {
    const char *name;
    Encoding encoding;
} DECLARABLE[] = {{"", ENCODING_UTF8},
                  {"UTF-8", ENCODING_UTF8},
                  {"UTF8", ENCODING_UTF8},
                  {"ISO-8859-1", ENCODING_LATIN1},
                  {"ISO_8859-1", ENCODING_LATIN1},
                  {"ISO8859-1", ENCODING_LATIN1},
                  {"Latin1", ENCODING_LATIN1},
                  {"Latin-1", ENCODING_LATIN1},
                  {"US-ASCII", ENCODING_ASCII},
                  {"ASCII", ENCODING_ASCII}};

#define STARTS_WITH(source, literal)                                                                         \
    ((source)->length >= sizeof(literal) - 1 && memcmp((source)->bytes, literal, sizeof(literal) - 1) == 0)

size_t decode_mark_length(const Buffer *source) {
    return STARTS_WITH(source, "\xEF\xBB\xBF") ? 3 : 0;
}

/* Leaves `name` alone if the source, which ends in NUL, declares none. The parser checks the syntax. */
static void find_declared_name(const Buffer *source, char name[FAULT_DETAIL_SIZE]) {
    if (!STARTS_WITH(source, "<?xml") || !is_xml_space(source->bytes[strlen("<?xml")])) {
        return;
    }
    for (const char *at = source->bytes; *at && *at != '>'; at++) {
        if (strncmp(at, "encoding", strlen("encoding")) == 0) {
            (void)sscanf(at, "encoding = %*1[\"']%100[A-Za-z0-9._-]", name);
            return;
        }
    }
}

static bool choose_declared_encoding(Page *page, PageFault *fault) {
    char name[FAULT_DETAIL_SIZE] = "";
    find_declared_name(&page->source, name);
    for (size_t i = 0; i < sizeof DECLARABLE / sizeof *DECLARABLE; i++) {
        if (strcasecmp(name, DECLARABLE[i].name) == 0) {
            page->encoding = DECLARABLE[i].encoding;
            return true;
        }
    }
    fault_set(fault, strncasecmp(name, "UTF-16", strlen("UTF-16")) ? "unknown_encoding" : "false_encoding",
              name);
    return false;
}

/* A byte-order mark overrules the declaration, which editors do not update. */
static bool choose_encoding(Page *page, PageFault *fault) {
    const Buffer *const source = &page->source;
    if (STARTS_WITH(source, "\xFF\xFE\0\0") || STARTS_WITH(source, "\0\0\xFE\xFF")) {
        fault_set(fault, "unknown_encoding", "UTF-32");
        return false;
    }
    if (STARTS_WITH(source, "\xFF\xFE") || STARTS_WITH(source, "<\0")) {
        page->encoding = ENCODING_UTF16_LITTLE;
        return true;
    }
    if (STARTS_WITH(source, "\xFE\xFF") || STARTS_WITH(source, "\0<")) {
        page->encoding = ENCODING_UTF16_BIG;
        return true;
    }
    return choose_declared_encoding(page, fault);
}

static int read_unit(const Page *page, size_t offset) {
    if (offset + 2 > page->source.length) {
        return 0;
    }
    const unsigned char *const bytes = (const unsigned char *)page->source.bytes + offset;
    return page->encoding == ENCODING_UTF16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static int read_utf16(const Page *page, size_t *offset) {
    const int first = read_unit(page, *offset);
    *offset += 2;
    if ((first & SURROGATE_MASK) != HIGH_SURROGATE) {
        return (first & SURROGATE_MASK) == LOW_SURROGATE ? 0 : first;
    }
    const int second = read_unit(page, *offset);
    if ((second & SURROGATE_MASK) != LOW_SURROGATE) {
        return 0;
    }
    *offset += 2;
    return FIRST_SUPPLEMENTARY + ((first - HIGH_SURROGATE) << SURROGATE_BITS) + (second - LOW_SURROGATE);
}

/* Returns 0 for what is no character. */
static int read_character(const Page *page, size_t *offset) {
    if (page->encoding == ENCODING_UTF16_LITTLE || page->encoding == ENCODING_UTF16_BIG) {
        return read_utf16(page, offset);
    }
    const int byte = (unsigned char)page->source.bytes[(*offset)++];
    return page->encoding == ENCODING_ASCII && byte > INT8_MAX ? 0 : byte;
}

static void note_bad_bytes(const Page *page, size_t offset, PageFault *fault) {
    if (!fault->cause) {
        fault_set(fault, "bad_bytes", ENCODING_NAMES[page->encoding]);
        fault->offset = offset;
    }
}

int decode_put_character(unsigned char *target, int character) {
    const int length = 1 + (character >= 0x80) + (character >= 0x800) + (character >= FIRST_SUPPLEMENTARY);
    for (int i = length - 1; i > 0; i--, character >>= 6) {
        target[i] = (unsigned char)(0x80 | (character & 0x3F));
    }
    target[0] = (unsigned char)(length > 1 ? 0xFF00 >> length | character : character);
    return length;
}

static bool transcode(Page *page, PageFault *fault) {
    Buffer decoded = {0};
    for (size_t offset = 0; offset < page->source.length;) {
        if (!buffer_reserve(&decoded, LONGEST_CHARACTER)) {
            free(decoded.bytes);
            *fault = (PageFault){.cause = "no_memory"};
            return false;
        }
        const int character = read_character(page, &offset);
        if (!character) {
            note_bad_bytes(page, decoded.length, fault);
        }
        xmlChar *const target = (xmlChar *)decoded.bytes + decoded.length;
        decoded.length += (size_t)decode_put_character(target, character ? character : STAND_IN);
    }
    free(page->source.bytes);
    page->source = decoded;
    return true;
}

/* Returns 0 unless the bytes start with the shortest form of a character beyond ASCII. */
static size_t sequence_length(const char *bytes, size_t available) {
    xmlChar shortest[LONGEST_CHARACTER];
    int length = available < LONGEST_CHARACTER ? (int)available : LONGEST_CHARACTER;
    const int character = xmlGetUTF8Char((const unsigned char *)bytes, &length);
    const bool valid = character > INT8_MAX && IS_CHAR(character) &&
                       decode_put_character(shortest, character) == length &&
                       memcmp(shortest, bytes, (size_t)length) == 0;
    return valid ? (size_t)length : 0;
}

static void check_utf8(Page *page, PageFault *fault) {
    char *const bytes = page->source.bytes;
    const size_t end = page->source.length;
    for (size_t offset = 0; offset < end; offset++) {
        if ((signed char)bytes[offset] > 0) {
            continue;
        }
        const size_t length = sequence_length(bytes + offset, end - offset);
        if (length) {
            offset += length - 1;
        } else {
            note_bad_bytes(page, offset, fault);
            bytes[offset] = STAND_IN;
        }
    }
}

bool decode_source(Page *page, PageFault *fault) {
    if (!buffer_reserve(&page->source, 0)) {
        fault_set(fault, "no_memory", "");
        return false;
    }
    page->source.bytes[page->source.length] = '\0';
    if (!choose_encoding(page, fault)) {
        return false;
    }
    if (page->encoding != ENCODING_UTF8) {
        return transcode(page, fault);
    }
    check_utf8(page, fault);
    return true;
}
