/* Drives iconv. */
#include "web/read/convert.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    SPARE_BYTES = 16 /* more than any character or shift takes */
};

bool converter_open(Converter *converter, const char *to, const char *from) {
    converter->descriptor = iconv_open(to, from);
    converter->unit = strstr(from, "UTF-32") ? 4 : strstr(from, "UTF-16") ? 2 : 1;
    return (intptr_t)converter->descriptor != -1;
}

/* With no input it ends the text. Returns 0 or an errno. */
static int convert(Converter *converter, char *input, size_t length) {
    Buffer *const output = &converter->output;
    if (!buffer_reserve(output, length + SPARE_BYTES)) {
        return ENOMEM;
    }
    char *target = output->bytes + output->length;
    size_t room = output->capacity - output->length - 1;
    size_t left = length;
    const size_t result = iconv(converter->descriptor, input ? &input : NULL, &left, &target, &room);
    converter->consumed += length - left;
    output->length = (size_t)(target - output->bytes);
    *target = '\0';
    return result == (size_t)-1 ? errno : 0;
}

static bool replace_unit(Converter *converter) {
    if (!converter->flawed) {
        converter->flawed = true;
        converter->flaw = converter->output.length;
    }
    converter->consumed += converter->unit;
    return buffer_append(&converter->output, "\xEF\xBF\xBD", 3);
}

bool converter_feed(Converter *converter, size_t end) {
    const bool whole = end == converter->input->length;
    converter->supplied = end;
    converter->previous = converter->consumed;
    while (converter->consumed < end) {
        const int error =
            convert(converter, converter->input->bytes + converter->consumed, end - converter->consumed);
        if (error == EINVAL && !whole) {
            break;
        }
        if (error == ENOMEM || (error && error != E2BIG && !replace_unit(converter))) {
            return false;
        }
    }
    return !whole || convert(converter, NULL, 0) == 0;
}

void converter_close(const Converter *converter) {
    (void)iconv_close(converter->descriptor);
}

/* An encoding with shifts must be in its first state there, so the place touches the ASCII character. */
size_t converter_locate(Converter *converter, const Buffer *decoded, size_t offset) {
    if (offset == decoded->length) {
        return converter->input->length;
    }
    const bool before_ascii = (unsigned char)decoded->bytes[offset] <= INT8_MAX;
    while (converter->output.length < offset + before_ascii &&
           converter->supplied < converter->input->length) {
        if (!converter_feed(converter, converter->supplied + 1)) {
            return SIZE_MAX;
        }
    }
    return before_ascii ? converter->previous : converter->consumed;
}

static bool convert_whole(Converter *converter, const char *to, const char *from) {
    if (!converter_open(converter, to, from)) {
        return false;
    }
    const bool converted = converter_feed(converter, converter->input->length);
    converter_close(converter);
    return converted && !converter->flawed;
}

/* Some versions of iconv put a similar character for one that the encoding lacks. */
bool encode_text(Buffer *out, const char *encoding, const Buffer *text) {
    Converter there = {.input = text};
    Converter back = {.input = &there.output};
    const bool encoded = convert_whole(&there, encoding, "UTF-8") &&
                         convert_whole(&back, "UTF-8", encoding) && buffer_equals(&back.output, text) &&
                         buffer_append(out, there.output.bytes, there.output.length);
    free(there.output.bytes);
    free(back.output.bytes);
    return encoded;
}
