/* The values of texts, attributes and the rules' constants: their normal form, and which are numbers or
 * dates. */
#ifndef CIFF_WEB_VALUE_H
#define CIFF_WEB_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    VALUE_WORDS,
    VALUE_INTEGER, /* as Prolog writes one */
    VALUE_DECIMAL  /* any other number, such as 007, -0 or 9.50 */
} ValueKind;

static inline bool is_xml_space(char byte) {
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

bool value_is_blank(const char *text, size_t length);

/* Writes the text, trimmed and with each run of white space as one space, and a NUL. Returns its length. */
size_t value_normalise(char *target, const char *text, size_t length);

ValueKind value_kind(const char *value);

/* Whether the value is an ISO 8601 date: `2024-05`, `2024-05-17`, or that with a time such as `T09:30`,
 * `T09:30:15.25Z` or ` 09:30+02:00`. The instant counts microseconds; what the value leaves out is 0, or UTC.
 */
bool value_date(const char *value, uint64_t *instant);

#endif
