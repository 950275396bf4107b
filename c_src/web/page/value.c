/* Normalises and classifies values. */
#include "web/page/value.h"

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

/* Moves past the text if it has the shape of the pattern, where `9` stands for a digit. */
static bool read_field(const char **text, const char *pattern, int64_t *number) {
    const char *at = *text;
    int64_t read = 0;
    for (; *pattern; pattern++, at++) {
        if (*pattern == '9' ? *at < '0' || *at > '9' : *at != *pattern) {
            return false;
        }
        read = *pattern == '9' ? read * 10 + *at - '0' : read;
    }
    *text = at;
    *number = read;
    return true;
}

/* Counts from long before the year 0, in years that start in March, so that a leap day comes last. */
static int64_t day_number(int64_t year, int64_t month, int64_t day) {
    const int64_t years = year + 400 - (month < 3);
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day;
}

static bool read_time(const char **text, int64_t *microseconds) {
    int64_t clock = 0; /* as HHMM */
    int64_t seconds = 0;
    int64_t zone = 0;
    if (!read_field(text, "T99:99", &clock) && !read_field(text, " 99:99", &clock)) {
        return false;
    }
    if (read_field(text, ":99", &seconds) && (**text == '.' || **text == ',')) {
        ++*text;
        for (int64_t digit = 0, weight = 100000; read_field(text, "9", &digit); weight /= 10) {
            *microseconds += digit * weight;
        }
    }
    const char sign = **text;
    *text += sign == 'Z' || sign == '+' || sign == '-';
    if ((sign == '+' || sign == '-') && !read_field(text, "99:99", &zone) &&
        !read_field(text, "9999", &zone)) {
        if (!read_field(text, "99", &zone)) {
            return false;
        }
        zone *= 100;
    }
    const int64_t minutes =
        clock / 100 * 60 + clock % 100 - (sign == '-' ? -1 : 1) * (zone / 100 * 60 + zone % 100);
    *microseconds += (minutes * 60 + seconds) * 1000000;
    return clock <= 2400 && clock % 100 < 60 && seconds <= 60 && zone < 2400 && zone % 100 < 60;
}

bool value_date(const char *value, uint64_t *instant) {
    int64_t year = 0;
    int64_t month = 0;
    int64_t day = 1;
    int64_t microseconds = 0;
    if (!read_field(&value, "9999", &year) || !read_field(&value, "-99", &month) ||
        (read_field(&value, "-99", &day) && *value && !read_time(&value, &microseconds)) || *value) {
        return false;
    }
    const int64_t days = day_number(year, month, day);
    *instant = (uint64_t)(days * 86400 * 1000000 + microseconds);
    return month >= 1 && month <= 12 && day >= 1 && days < day_number(year + month / 12, month % 12 + 1, 1);
}
