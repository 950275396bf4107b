/* Grows arrays, and counts lines. */
#include "web/page/buffer.h"

#include <stdlib.h>
#include <string.h>

bool array_reserve(void **items, size_t *capacity, size_t wanted, size_t item_size) {
    if (wanted <= *capacity) {
        return true;
    }
    const size_t grown = wanted > 2 * *capacity ? wanted : 2 * *capacity;
    void *const moved = grown <= SIZE_MAX / item_size ? realloc(*items, grown * item_size) : NULL;
    if (!moved) {
        return false;
    }
    *items = moved;
    *capacity = grown;
    return true;
}

bool buffer_reserve(Buffer *buffer, size_t extra) {
    void *bytes = buffer->bytes;
    const bool reserved =
        extra < PTRDIFF_MAX && array_reserve(&bytes, &buffer->capacity, buffer->length + extra + 1, 1);
    buffer->bytes = bytes;
    return reserved;
}

bool buffer_equals(const Buffer *one, const Buffer *other) {
    return one->length == other->length &&
           (!one->length || memcmp(one->bytes, other->bytes, one->length) == 0);
}

bool is_ascii(const char *bytes, size_t length) {
    unsigned char bits = 0;
    for (size_t i = 0; i < length; i++) {
        bits |= (unsigned char)bytes[i];
    }
    return bits <= INT8_MAX;
}

static bool is_lone_return(const Buffer *source, size_t offset) {
    return source->bytes[offset] == '\r' &&
           (offset + 1 == source->length || source->bytes[offset + 1] != '\n');
}

uint32_t line_at(LineCounter *counter, size_t offset) {
    if (offset < counter->offset) {
        *counter = (LineCounter){.source = counter->source, .line = 1};
    }
    uint32_t line = counter->line;
    for (size_t at = counter->offset; at < offset; at++) {
        line += counter->source->bytes[at] == '\n' || is_lone_return(counter->source, at);
    }
    counter->offset = offset;
    counter->line = line;
    return line;
}
