/* Streams of decoded text for Prolog's reader, and file names beyond the C locale. */
#include "swi/streams.h"

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#ifdef __APPLE__
#include <xlocale.h>
#define UTF8_LOCALE "UTF-8"
#else
#define UTF8_LOCALE "C.UTF-8"
#endif

#include "base/pages.h"
#include "swi/foreign.h"
#include "swi/text/decode.h"

static ssize_t read_text(void *handle, char *buffer, size_t size) {
    Text *const text = handle;
    const size_t left = text->length - text->position;
    const size_t count = size < left ? size : left;
    memcpy(buffer, text->bytes + text->position, count);
    text->position += count;
    return (ssize_t)count;
}

static int close_text(void *handle) {
    Text *const text = handle;
    pages_free(text->bytes, text->capacity);
    free(text);
    return 0;
}

static long seek_text(void *handle, long offset, int origin) {
    Text *const text = handle;
    const size_t base = origin == SIO_SEEK_SET ? 0 : origin == SIO_SEEK_CUR ? text->position : text->length;
    const size_t target = base + (size_t)offset;
    if (target > text->length) {
        return -1;
    }
    text->position = target;
    return (long)target;
}

static IOFUNCTIONS text_functions = {.read = read_text, .close = close_text, .seek = seek_text};

static IOSTREAM *acquire_text(term_t from) {
    IOSTREAM *stream = NULL;
    if (!PL_get_stream(from, &stream, SIO_INPUT)) {
        return NULL;
    }
    if (stream->functions != &text_functions) {
        (void)(PL_release_stream(stream) && PL_type_error("ciff_text_stream", from));
        return NULL;
    }
    return stream;
}

bool text_position(term_t stream, SkimPosition *position) {
    IOSTREAM *const in = acquire_text(stream);
    if (!in) {
        return false;
    }
    const Text *const text = in->handle;
    *position =
        (SkimPosition){text->bytes + text->position - (in->limitp - in->bufp), text->bytes + text->length,
                       (uint32_t)in->position->lineno, in->encoding == ENC_UTF8};
    return PL_release_stream(in);
}

bool text_advance(term_t stream, SkimPosition position) {
    IOSTREAM *const in = acquire_text(stream);
    if (!in) {
        return false;
    }
    Text *const text = in->handle;
    const int64_t offset = position.at - text->bytes;
    const int64_t passed = offset - in->position->byteno;
    int64_t column = 0;
    while (column < passed && position.at[-column - 1] != '\n') {
        column++;
    }
    *in->position = (IOPOS){.byteno = offset,
                            .charno = in->position->charno + passed,
                            .lineno = (int)position.line,
                            .linepos = (int)column + (column == passed ? in->position->linepos : 0)};
    text->position = (size_t)offset;
    in->bufp = in->limitp;
    return PL_release_stream(in);
}

/* Takes the text's bytes, whatever the result. */
static bool unify_stream(term_t to, Text text, int line) {
    Text *const kept = malloc(sizeof *kept);
    IOSTREAM *const stream =
        kept ? Snew(kept, SIO_INPUT | SIO_FBUF | SIO_TEXT | SIO_RECORDPOS, &text_functions) : NULL;
    if (!stream) {
        free(kept);
        pages_free(text.bytes, text.capacity);
        return PL_resource_error("memory");
    }
    *kept = text;
    stream->encoding = text.latin ? ENC_ISO_LATIN_1 : ENC_UTF8;
    stream->position->lineno = line;
    stream->position->byteno = (int64_t)text.position;
    if (!PL_unify_stream(to, stream)) {
        Sclose(stream);
        return false;
    }
    return true;
}

/* Stops early at four zero bytes in a row, which no text has, so that an endless device is refused. */
static bool read_bytes(IOSTREAM *stream, Text *text) {
    for (;;) {
        if (text->length == text->capacity) {
            const size_t capacity = text->capacity ? 2 * text->capacity : FIRST_BLOCK;
            unsigned char *const moved = pages_resize(text->bytes, text->capacity, capacity);
            if (!moved) {
                return PL_resource_error("memory");
            }
            text->bytes = moved;
            text->capacity = capacity;
        }
        const size_t room = text->capacity - text->length;
        const size_t wanted = room < LARGEST_READ ? room : LARGEST_READ;
        const size_t count = Sfread(text->bytes + text->length, 1, wanted, stream);
        text->length += count;
        if (count < wanted || memcmp(text->bytes + text->length - 4, "\0\0\0", 4) == 0) {
            return true;
        }
        if (PL_handle_signals() < 0) {
            return false;
        }
    }
}

/* native_decode(+Bytes, -Result): reads the binary stream Bytes to its end. Result is text(Stream, Marked)
 * or fault(Cause, Line). */
bool native_decode(term_t arguments) {
    IOSTREAM *bytes = NULL;
    const term_t stream = PL_new_term_ref();
    if (!stream || !PL_get_stream(arguments, &bytes, SIO_INPUT)) {
        return false;
    }
    Text text = {0};
    bytes->position = NULL; /* so that Sfread() copies whole buffers */
    const bool was_read = read_bytes(bytes, &text);
    if (!PL_release_stream(bytes) || !was_read || !text.bytes) {
        pages_free(text.bytes, text.capacity);
        return false;
    }
    const char *const fault = text_decode(&text);
    if (!fault) {
        return unify_stream(stream, text, 1) && PL_unify_term(arguments + 1, PL_FUNCTOR_CHARS, "text", 2,
                                                              PL_TERM, stream, PL_BOOL, text.marked);
    }
    const size_t line = text_line(&text);
    pages_free(text.bytes, text.capacity);
    return strcmp(fault, "no_memory") == 0 ? PL_resource_error("memory")
                                           : PL_unify_term(arguments + 1, PL_FUNCTOR_CHARS, "fault", 2,
                                                           PL_CHARS, fault, PL_INT64, (int64_t)line);
}

/* native_open_text(+Text, +Line, -Stream): Line is the number of the first line. */
bool native_open_text(term_t arguments) {
    Text text = {0};
    char *characters = NULL;
    int line = 0;
    if (!PL_get_integer_ex(arguments + 1, &line) ||
        !PL_get_nchars(arguments, &text.length, &characters,
                       CVT_ATOM | CVT_STRING | CVT_LIST | CVT_EXCEPTION | REP_UTF8)) {
        return false;
    }
    text.capacity = text.length + 1;
    text.bytes = pages_resize(NULL, 0, text.capacity);
    if (!text.bytes) {
        return PL_resource_error("memory");
    }
    memcpy(text.bytes, characters, text.length);
    text_normalise(&text);
    return unify_stream(arguments + 2, text, line);
}

static bool locale_is_ascii(void) {
    const char *const codeset = nl_langinfo(CODESET); /* NOLINT(concurrency-mt-unsafe): it only reads */
    return strcmp(codeset, "ANSI_X3.4-1968") == 0 || strcmp(codeset, "US-ASCII") == 0;
}

/* native_with_utf8_names(:Goal): calls Goal once. If this thread's locale has only ASCII, it has UTF-8
 * meanwhile. */
bool native_with_utf8_names(term_t arguments) {
    const locale_t utf8 =
        locale_is_ascii() ? newlocale(LC_CTYPE_MASK, UTF8_LOCALE, (locale_t)0) : (locale_t)0;
    const locale_t before = utf8 ? uselocale(utf8) : (locale_t)0;
    const bool succeeded =
        PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, PL_predicate("call", 1, "system"), arguments);
    if (utf8) {
        uselocale(before);
        freelocale(utf8);
    }
    return succeeded;
}
