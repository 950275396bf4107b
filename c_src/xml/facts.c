/* Selects the nodes of a page and spells them. */
#include "xml/facts.h"

#include "xml/value.h"

#include <string.h>

#define ANY_NAME UINT32_MAX
#define ABSENT_NAME (UINT32_MAX - 1)

typedef struct {
    const Page *page;
    SelectionKind kind;
    uint32_t element;
    uint32_t attribute;
} Filter;

static bool write_text(Buffer *out, const char *text) {
    return buffer_append(out, text, strlen(text));
}

static bool write_number(Buffer *out, uint64_t number) {
    char digits[sizeof "18446744073709551615"];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    return buffer_append(out, digits + start, sizeof digits - start);
}

static bool write_atom(Buffer *out, const char *text) {
    if (!buffer_reserve(out, 2 * strlen(text) + 2)) {
        return false;
    }
    char *at = out->bytes + out->length;
    *at++ = '\'';
    for (; *text; text++) {
        if (*text == '\'' || *text == '\\') {
            *at++ = '\\';
        }
        *at++ = *text;
    }
    *at++ = '\'';
    out->length = (size_t)(at - out->bytes);
    return true;
}

bool write_value(Buffer *out, const char *value) {
    return value_kind(value) == VALUE_INTEGER ? write_text(out, value) : write_atom(out, value);
}

bool write_fraction(Buffer *out, const char *value) {
    const size_t whole = strcspn(value, ".");
    const char *const places = value[whole] ? value + whole + 1 : "";
    bool written = buffer_append(out, value, whole) && write_text(out, places) && write_text(out, ",1");
    for (const char *place = places; written && *place; place++) {
        written = write_text(out, "0");
    }
    return written;
}

static uint32_t find_name(const Page *page, const char *text) {
    return strcmp(text, "*") == 0 ? ANY_NAME : page_find_name(page, text, ABSENT_NAME);
}

static bool has_name(const Node *node, uint32_t name) {
    return name == ANY_NAME || node->name == name;
}

static bool passes(const Filter *filter, const Node *node) {
    const Page *const page = filter->page;
    const Node *const parent = &page->nodes[node->parent];
    switch (filter->kind) {
    case SELECT_ELEMENTS: return node->kind == NODE_ELEMENT && has_name(node, filter->element);
    case SELECT_TEXTS:
    case SELECT_HOLDERS: return node->kind == NODE_TEXT && has_name(parent, filter->element);
    case SELECT_ATTRIBUTES:
        return node->kind == NODE_ATTRIBUTE && has_name(node, filter->attribute) &&
               has_name(parent, filter->element);
    case SELECT_SEALED: return node->sealed;
    case SELECT_DECIMALS:
        return node->kind != NODE_ELEMENT && value_kind(page->values.bytes + node->value) == VALUE_DECIMAL;
    }
    return false;
}

static bool write_arguments(Buffer *out, const Filter *filter, uint32_t number, size_t index) {
    const Node *const node = &filter->page->nodes[index];
    const uint64_t self = (uint64_t)number << INDEX_BITS | index;
    const uint64_t parent = (uint64_t)number << INDEX_BITS | node->parent;
    const char *const value = node->kind == NODE_ELEMENT ? "" : filter->page->values.bytes + node->value;
    switch (filter->kind) {
    case SELECT_ELEMENTS:
        return write_number(out, self) && write_text(out, ",") && write_number(out, parent) &&
               write_text(out, ",") && write_number(out, number);
    case SELECT_TEXTS:
        return write_number(out, self) && write_text(out, ",") && write_value(out, value) &&
               write_text(out, ",") && write_number(out, parent);
    case SELECT_HOLDERS: return write_number(out, parent);
    case SELECT_ATTRIBUTES:
        return write_number(out, parent) && write_text(out, ",") && write_value(out, value);
    case SELECT_SEALED: return write_number(out, self);
    case SELECT_DECIMALS: return write_atom(out, value) && write_text(out, ",") && write_fraction(out, value);
    }
    return false;
}

bool write_facts(Buffer *out, const Page *page, uint32_t number, const Selection *selection, size_t from,
                 size_t to) {
    const Filter filter = {page, selection->kind, find_name(page, selection->element),
                           find_name(page, selection->attribute)};
    bool written = true;
    for (size_t index = from + 1; written && filter.element != ABSENT_NAME && index <= to; index++) {
        if (passes(&filter, &page->nodes[index])) {
            written = write_atom(out, selection->predicate) && write_text(out, "(") &&
                      write_arguments(out, &filter, number, index) && write_text(out, ").\n");
        }
    }
    return written;
}
