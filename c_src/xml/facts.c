/* Selects the nodes of a page and spells them. */
#include "xml/facts.h"

#include "xml/value.h"

#include <string.h>

enum {
    BATCH_BYTES = 1 << 16
};

#define ANY_NAME UINT32_MAX
#define ABSENT_NAME (UINT32_MAX - 1)

typedef struct {
    const Page *page;
    SelectionKind kind;
    const char *predicate;
    uint32_t element;
    uint32_t inner;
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

static bool write_leading(Buffer *out, uint64_t number) {
    return write_number(out, number) && write_text(out, ",");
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

/* `holder` is the node's parent, or for a descendant any ancestor. */
static bool passes(const Filter *filter, const Node *node, const Node *holder) {
    switch (filter->kind) {
    case SELECT_ELEMENTS:
    case SELECT_COUNTS: return node->kind == NODE_ELEMENT && has_name(node, filter->element);
    case SELECT_TEXTS:
    case SELECT_HOLDERS: return node->kind == NODE_TEXT && has_name(holder, filter->element);
    case SELECT_ATTRIBUTES:
        return node->kind == NODE_ATTRIBUTE && has_name(node, filter->inner) &&
               has_name(holder, filter->element);
    case SELECT_DESCENDANTS: return has_name(holder, filter->element);
    case SELECT_SEALED: return node->sealed;
    case SELECT_DECIMALS:
        return node->kind != NODE_ELEMENT &&
               value_kind(filter->page->values.bytes + node->value) == VALUE_DECIMAL;
    }
    return false;
}

static bool write_arguments(Buffer *out, const Filter *filter, size_t index, uint32_t holder_index) {
    const Node *const node = &filter->page->nodes[index];
    const uint64_t self = filter->page->first_identifier + index;
    const uint64_t holder = filter->page->first_identifier + holder_index;
    const char *const value = node->kind == NODE_ELEMENT ? "" : filter->page->values.bytes + node->value;
    switch (filter->kind) {
    case SELECT_ELEMENTS:
        return write_leading(out, self) && write_leading(out, holder) &&
               write_number(out, filter->page->number);
    case SELECT_TEXTS:
        return write_leading(out, self) && write_value(out, value) && write_text(out, ",") &&
               write_number(out, holder);
    case SELECT_HOLDERS: return write_number(out, holder);
    case SELECT_ATTRIBUTES: return write_leading(out, holder) && write_value(out, value);
    case SELECT_DESCENDANTS: return write_leading(out, holder) && write_number(out, self);
    case SELECT_COUNTS: return write_leading(out, self) && write_number(out, node->children);
    case SELECT_SEALED: return write_number(out, self);
    case SELECT_DECIMALS: return write_atom(out, value) && write_text(out, ",") && write_fraction(out, value);
    }
    return false;
}

static bool write_fact(Buffer *out, const Filter *filter, size_t index, uint32_t holder) {
    const Node *const nodes = filter->page->nodes;
    return !passes(filter, &nodes[index], &nodes[holder]) ||
           (write_atom(out, filter->predicate) && write_text(out, "(") &&
            write_arguments(out, filter, index, holder) && write_text(out, ").\n"));
}

static bool write_node(Buffer *out, const Filter *filter, size_t index) {
    const Node *const nodes = filter->page->nodes;
    if (filter->kind != SELECT_DESCENDANTS) {
        return write_fact(out, filter, index, nodes[index].parent);
    }
    const bool wanted = nodes[index].kind == NODE_ELEMENT && has_name(&nodes[index], filter->inner);
    bool written = true;
    for (uint32_t above = wanted ? nodes[index].parent : 0; written && above; above = nodes[above].parent) {
        written = write_fact(out, filter, index, above);
    }
    return written;
}

bool write_facts(Buffer *out, const Page *page, const Selection *selection, size_t *done) {
    const Filter filter = {.page = page,
                           .kind = selection->kind,
                           .predicate = selection->predicate,
                           .element = find_name(page, selection->element),
                           .inner = find_name(page, selection->inner)};
    const size_t last = page->node_count - 1;
    if (filter.element == ABSENT_NAME || filter.inner == ABSENT_NAME) {
        *done = last;
    }
    bool written = true;
    while (written && *done < last && out->length < BATCH_BYTES) {
        written = write_node(out, &filter, ++*done);
    }
    return written;
}
