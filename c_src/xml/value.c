/* Normalises and classifies values. */
#include "xml/value.h"

bool value_is_blank(const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (!is_xml_space(text[i])) {
            return false;
        }
    }
    return true;
}

size_t value_normalise(char *target, const char *text, size_t length) {
    size_t written = 0;
    bool space_pending = false;
    for (size_t i = 0; i < length; i++) {
        if (is_xml_space(text[i])) {
            space_pending = written > 0;
            continue;
        }
        if (space_pending) {
            target[written++] = ' ';
            space_pending = false;
        }
        target[written++] = text[i];
    }
    target[written] = '\0';
    return written;
}

static const char *skip_digits(const char *text) {
    while (*text >= '0' && *text <= '9') {
        text++;
    }
    return text;
}

ValueKind value_kind(const char *value) {
    const char *const digits = *value == '-' ? value + 1 : value;
    const char *const point = skip_digits(digits);
    if (point == digits) {
        return VALUE_WORDS;
    }
    if (*point == '\0') {
        return *digits != '0' || point == value + 1 ? VALUE_INTEGER : VALUE_DECIMAL;
    }
    const char *const end = skip_digits(point + 1);
    return *point == '.' && end > point + 1 && *end == '\0' ? VALUE_DECIMAL : VALUE_WORDS;
}
