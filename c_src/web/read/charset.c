/* Looks at the start of a file that has not been decoded yet. */
#include "web/read/charset.h"

#include "web/page/value.h"
#include "web/read/convert.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SPACE " \t\r\n\f"
#define NAME "%63[A-Za-z0-9._:-]" /* with no slash, which would start an option of iconv */

enum {
    DECLARATION_BYTES = 200
};

typedef struct {
    const char *start;
    size_t length;
} Span;

static bool set_name(char name[ENCODING_NAME_SIZE], const char *text) {
    (void)snprintf(name, ENCODING_NAME_SIZE, "%s", text);
    return true;
}

bool charset_from_mark(const Buffer *bytes, char name[ENCODING_NAME_SIZE]) {
    static const struct {
        Span mark;
        const char *name;
    } MARKS[] = {
        {{"\xFF\xFE\0\0", 4}, "UTF-32LE"}, {{"<\0\0\0", 4}, "UTF-32LE"},  {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
        {{"\0\0\0<", 4}, "UTF-32BE"},      {{"\xFF\xFE", 2}, "UTF-16LE"}, {{"<\0", 2}, "UTF-16LE"},
        {{"\xFE\xFF", 2}, "UTF-16BE"},     {{"\0<", 2}, "UTF-16BE"},      {{"\xEF\xBB\xBF", 3}, "UTF-8"}};
    for (size_t i = 0; i < sizeof MARKS / sizeof *MARKS; i++) {
        const Span mark = MARKS[i].mark;
        if (bytes->length >= mark.length && memcmp(bytes->bytes, mark.start, mark.length) == 0) {
            return set_name(name, MARKS[i].name);
        }
    }
    return false;
}

static bool starts_with(const char *text, const char *word) {
    return strncasecmp(text, word, strlen(word)) == 0;
}

static const char *find_word(const char *at, const char *end, const char *word) {
    while (at < end && !starts_with(at, word)) {
        at++;
    }
    return at < end ? at + strlen(word) : end;
}

/* Reads `= "NAME`, where the quote may be missing. */
static bool read_assigned(const char *at, const char *end, char name[ENCODING_NAME_SIZE]) {
    char text[DECLARATION_BYTES];
    (void)snprintf(text, sizeof text, "%.*s", (int)(end - at), at);
    const char *const sign = text + strspn(text, SPACE);
    return *sign == '=' && sscanf(sign + strspn(sign, SPACE "='\""), NAME, name) == 1;
}

static bool declared_in_ebcdic(const Buffer *bytes, char name[ENCODING_NAME_SIZE]) {
    Converter converter = {.input = bytes};
    if (!converter_open(&converter, "UTF-8", "IBM037")) {
        return false;
    }
    const bool found =
        converter_feed(&converter, bytes->length < DECLARATION_BYTES ? bytes->length : DECLARATION_BYTES) &&
        charset_from_declaration(&converter.output, name);
    converter_close(&converter);
    free(converter.output.bytes);
    return found;
}

bool charset_from_declaration(const Buffer *bytes, char name[ENCODING_NAME_SIZE]) {
    if (strncmp(bytes->bytes, "\x4C\x6F\xA7\x94", 4) == 0) {
        return declared_in_ebcdic(bytes, name);
    }
    if (!starts_with(bytes->bytes, "<?xml") || !is_xml_space(bytes->bytes[strlen("<?xml")])) {
        return false;
    }
    const char *const end = bytes->bytes + strcspn(bytes->bytes, ">");
    return read_assigned(find_word(bytes->bytes, end, "encoding"), end, name) &&
           (strcasecmp(name, "Latin-1") != 0 || set_name(name, "ISO-8859-1"));
}

/* Returns where the next attribute may start. */
static const char *read_attribute(const char *at, Span *name, Span *value) {
    *name = (Span){at, strcspn(at, SPACE "=/>")};
    at += name->length;
    at += strspn(at, SPACE);
    *value = (Span){at, 0};
    if (*at == '=') {
        at += 1 + strspn(at + 1, SPACE);
        const char *const quote = *at == '"' ? "\"" : *at == '\'' ? "'" : "";
        at += strlen(quote);
        *value = (Span){at, strcspn(at, *quote ? quote : SPACE ">")};
        at += value->length;
        at += *quote && *at;
    }
    return at + strspn(at, SPACE "/");
}

static bool is_word(Span span, const char *word) {
    return span.length == strlen(word) && starts_with(span.start, word);
}

/* Moves to the end of the tag. */
static bool read_meta(const char **at, char name[ENCODING_NAME_SIZE]) {
    Span content = {*at, 0};
    bool content_type = false;
    while (**at && **at != '>') {
        Span key;
        Span value;
        *at = read_attribute(*at, &key, &value);
        if (is_word(key, "charset")) {
            return read_assigned(key.start + key.length, value.start + value.length, name);
        }
        content = is_word(key, "content") ? value : content;
        content_type |= is_word(key, "http-equiv") && is_word(value, "content-type");
    }
    const char *const end = content.start + content.length;
    return content_type && read_assigned(find_word(content.start, end, "charset"), end, name);
}

/* Browsers take these labels for a larger encoding. A page that could be searched for `meta` is not UTF-16.
 */
static bool widen(char name[ENCODING_NAME_SIZE]) {
    static const char *const WIDER[][2] = {{"iso-8859-1", "windows-1252"},
                                           {"iso8859-1", "windows-1252"},
                                           {"iso_8859-1", "windows-1252"},
                                           {"latin1", "windows-1252"},
                                           {"latin-1", "windows-1252"},
                                           {"us-ascii", "windows-1252"},
                                           {"ascii", "windows-1252"},
                                           {"iso-8859-9", "windows-1254"},
                                           {"tis-620", "CP874"},
                                           {"iso-8859-8-i", "ISO-8859-8"},
                                           {"shift_jis", "CP932"},
                                           {"shift-jis", "CP932"},
                                           {"sjis", "CP932"},
                                           {"x-sjis", "CP932"},
                                           {"gb2312", "GB18030"},
                                           {"gbk", "GB18030"},
                                           {"euc-kr", "CP949"},
                                           {"ks_c_5601-1987", "CP949"},
                                           {"utf-16", "UTF-8"},
                                           {"utf-16le", "UTF-8"},
                                           {"utf-16be", "UTF-8"},
                                           {"unicode", "UTF-8"},
                                           {"utf8", "UTF-8"}};
    for (size_t i = 0; i < sizeof WIDER / sizeof *WIDER; i++) {
        if (strcasecmp(name, WIDER[i][0]) == 0) {
            return set_name(name, WIDER[i][1]);
        }
    }
    return true;
}

bool charset_from_meta(const Buffer *bytes, char name[ENCODING_NAME_SIZE]) {
    const char *const end = bytes->bytes + bytes->length;
    for (const char *at = strchr(bytes->bytes, '<'); at && !starts_with(at, "<body"); at = strchr(at, '<')) {
        at++;
        if (starts_with(at, "!--") || starts_with(at, "script")) {
            at = find_word(at, end, *at == '!' ? "-->" : "</script");
        } else if (starts_with(at, "meta") && strspn(at + strlen("meta"), SPACE "/") &&
                   read_meta(&at, name)) {
            return widen(name);
        }
    }
    return false;
}
