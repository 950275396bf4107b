/* Encodings and line ends. */
#include "swi/text/decode.h"

#include <stdint.h>
#include <string.h>

#include "base/pages.h"

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    AFTER_SURROGATES = 0xE000,
    SUPPLEMENTARY = 0x10000,
    LAST_CODE = 0x10FFFF
};

static bool starts_with(const Text *text, const char *mark) {
    return text->length >= strlen(mark) && memcmp(text->bytes, mark, strlen(mark)) == 0;
}

static bool is_character(uint32_t code) {
    return code < HIGH_SURROGATES || (code >= AFTER_SURROGATES && code <= LAST_CODE);
}

static size_t utf8_length(uint32_t code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < SUPPLEMENTARY ? 3 : 4;
}

/* The length of the well-formed UTF-8 sequence that starts with a byte beyond ASCII, or 0. */
static size_t sequence_length(const unsigned char *bytes, size_t available) {
    const size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF7 || length > available) {
        return 0;
    }
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0U) != 0x80) {
            return 0;
        }
        code = code << 6U | (bytes[i] & 0x3FU);
    }
    return is_character(code) && utf8_length(code) == length ? length : 0;
}

/* The offset of the first byte that is not UTF-8, or the length. */
static size_t utf8_end(const Text *text) {
    size_t at = 0;
    while (at < text->length) {
        const size_t length =
            text->bytes[at] < 0x80 ? 1 : sequence_length(text->bytes + at, text->length - at);
        if (length == 0) {
            break;
        }
        at += length;
    }
    return at;
}

static void append_utf8(Text *text, uint32_t code) {
    const size_t length = utf8_length(code);
    unsigned char *const bytes = text->bytes + text->length;
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (unsigned char)(0x80U | (code & 0x3FU));
        code >>= 6U;
    }
    bytes[0] = (unsigned char)(length == 1 ? code : (0xFF00U >> length) | code);
    text->length += length;
}

/* Past the end it gives a lone surrogate, which is no character. */
static uint32_t next_unit(Text *text, bool big_endian) {
    if (text->length - text->position < 2) {
        return HIGH_SURROGATES;
    }
    const unsigned char *const bytes = text->bytes + text->position;
    text->position += 2;
    return (uint32_t)bytes[!big_endian] << 8U | bytes[big_endian];
}

/* On a fault the text ends before it. */
static const char *transcode_utf16(Text *text, bool big_endian) {
    Text source = *text;
    const size_t capacity = source.length / 2 * 3 + 1;
    unsigned char *const bytes = pages_resize(NULL, 0, capacity);
    if (!bytes) {
        return "no_memory";
    }
    *text = (Text){.bytes = bytes, .capacity = capacity};
    const char *fault = NULL;
    while (!fault && source.position < source.length) {
        uint32_t code = next_unit(&source, big_endian);
        if (code >= HIGH_SURROGATES && code < LOW_SURROGATES) {
            const uint32_t low = next_unit(&source, big_endian);
            if (low >= LOW_SURROGATES && low < AFTER_SURROGATES) {
                code = SUPPLEMENTARY + ((code - HIGH_SURROGATES) << 10U) + (low - LOW_SURROGATES);
            }
        }
        if (is_character(code)) {
            append_utf8(text, code);
        } else {
            fault = "not_utf16";
        }
    }
    pages_free(source.bytes, source.capacity);
    return fault;
}

void text_normalise(Text *text) {
    text->marked = starts_with(text, "\xEF\xBB\xBF");
    text->position = text->marked ? 3 : 0;
    const unsigned char *const first = memchr(text->bytes, '\r', text->length);
    if (!first) {
        return;
    }
    size_t kept = (size_t)(first - text->bytes);
    bool after_return = false;
    for (size_t at = kept; at < text->length; at++) {
        const unsigned char byte = text->bytes[at];
        if (byte != '\n' || !after_return) {
            text->bytes[kept++] = byte == '\r' ? '\n' : byte;
        }
        after_return = byte == '\r';
    }
    text->length = kept;
}

const char *text_decode(Text *text) {
    const bool big_endian = starts_with(text, "\xFE\xFF");
    const char *const fault =
        big_endian || starts_with(text, "\xFF\xFE") ? transcode_utf16(text, big_endian) : NULL;
    text_normalise(text);
    const unsigned char *const zero = memchr(text->bytes, 0, text->length);
    if (zero || fault) {
        text->position = zero ? (size_t)(zero - text->bytes) : text->length;
        return zero ? "not_text" : fault;
    }
    const size_t end = utf8_end(text);
    text->latin = end < text->length;
    if (text->latin && text->marked) {
        text->position = end;
        return "not_utf8";
    }
    return NULL;
}

size_t text_line(const Text *text) {
    size_t line = 1;
    for (size_t at = 0; at < text->position; at++) {
        line += text->bytes[at] == '\n';
    }
    return line;
}
