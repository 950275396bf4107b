/* Growing arrays, and texts in them. */
#ifndef CIFF_WEB_BUFFER_H
#define CIFF_WEB_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* A NUL follows the bytes once anything was appended. */
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} Buffer;

/* Start it with the source and line 1. */
typedef struct {
    const Buffer *source;
    size_t offset;
    uint32_t line;
} LineCounter;

/* Fast if the offsets ascend. */
uint32_t line_at(LineCounter *counter, size_t offset);

bool is_ascii(const char *bytes, size_t length);
bool buffer_equals(const Buffer *one, const Buffer *other);

/* The rest return false if there is no memory. */

/* Makes room for `wanted` items in the array that `*items` points to. */
bool array_reserve(void **items, size_t *capacity, size_t wanted, size_t item_size);

bool buffer_reserve(Buffer *buffer, size_t extra);

static inline bool buffer_append(Buffer *buffer, const char *bytes, size_t length) {
    if (length >= buffer->capacity - buffer->length && !buffer_reserve(buffer, length)) {
        return false;
    }
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
    return true;
}

#endif
