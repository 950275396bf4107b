/* Selects the nodes of a page and spells them. */
#include "web/page/facts.h"

#include "web/page/tuning.h"
#include "web/page/value.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ANY_NAME (DOCUMENT_NAME - 1)
#define ABSENT_NAME (DOCUMENT_NAME - 2)

typedef struct {
    const Page *page;
    SelectionKind kind;
    Buffer head; /* what each fact starts with */
    uint32_t element;
    uint32_t inner;
    uint32_t having;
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

/* The marks that reorder text, U+202A to U+202E and U+2066 to U+2069, which Prolog may refuse; else 0. */
static unsigned reordering_mark(const unsigned char *text) {
    const bool wide = text[0] == 0xE2 && text[1];
    const unsigned code = wide ? 0x2000U | (text[1] & 0x3FU) << 6 | (text[2] & 0x3FU) : 0;
    return (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ? code : 0;
}

static bool write_atom(Buffer *out, const char *text) {
    if (!buffer_reserve(out, 2 * strlen(text) + 2)) {
        return false;
    }
    char *at = out->bytes + out->length;
    *at++ = '\'';
    for (; *text; text++) {
        const unsigned mark = reordering_mark((const unsigned char *)text);
        if (mark) {
            at += snprintf(at, sizeof "\\u202A", "\\u%04X", mark);
            text += 2;
            continue;
        }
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
    return strcmp(text, "*") == 0        ? ANY_NAME
           : strcmp(text, "root()") == 0 ? DOCUMENT_NAME
                                         : page_find_name(page, text, ABSENT_NAME);
}

static bool has_name(const Node *node, uint32_t name) {
    return name == ANY_NAME ? node->name != DOCUMENT_NAME : node->name == name;
}

static inline bool is_wanted_element(const Filter *filter, const Node *node, uint32_t name) {
    if (node->kind != NODE_ELEMENT || !has_name(node, name)) {
        return false;
    }
    const Node *const end = filter->page->nodes + filter->page->node_count;
    bool found = filter->having == ANY_NAME;
    while (!found && ++node < end && node->kind == NODE_ATTRIBUTE) {
        found = node->name == filter->having;
    }
    return found;
}

/* `holder` is the node's parent, or for a descendant any ancestor. */
static inline bool passes(const Filter *filter, const Node *node, const Node *holder) {
    uint64_t instant = 0;
    switch (filter->kind) {
    case SELECT_ELEMENTS:
    case SELECT_COUNTS: return is_wanted_element(filter, node, filter->element);
    case SELECT_TEXTS:
    case SELECT_HOLDERS: return node->kind == NODE_TEXT && has_name(holder, filter->element);
    case SELECT_ATTRIBUTES:
        return node->kind == NODE_ATTRIBUTE && has_name(node, filter->inner) &&
               has_name(holder, filter->element);
    case SELECT_DESCENDANTS: return has_name(holder, filter->element);
    case SELECT_SEALED: return node->sealed;
    case SELECT_DATES:
        return node->kind != NODE_ELEMENT && value_date(filter->page->values.bytes + node->value, &instant);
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
    uint64_t instant = 0;
    switch (filter->kind) {
    case SELECT_ELEMENTS:
        return write_leading(out, self) && write_leading(out, holder) &&
               write_number(out, filter->page->number);
    case SELECT_TEXTS:
        return write_leading(out, self) && write_value(out, value) && write_text(out, ",") &&
               write_number(out, holder);
    case SELECT_HOLDERS: return write_number(out, holder);
    case SELECT_ATTRIBUTES:
        return write_leading(out, holder) && write_value(out, value) && write_text(out, ",") &&
               write_number(out, filter->page->number);
    case SELECT_DESCENDANTS: return write_leading(out, holder) && write_number(out, self);
    case SELECT_COUNTS: return write_leading(out, self) && write_number(out, node->children);
    case SELECT_SEALED: return write_number(out, self);
    case SELECT_DATES:
        return value_date(value, &instant) && write_atom(out, value) && write_text(out, ",") &&
               write_number(out, instant);
    case SELECT_DECIMALS: return write_atom(out, value) && write_text(out, ",") && write_fraction(out, value);
    }
    return false;
}

static bool write_fact(Buffer *out, const Filter *filter, size_t index, uint32_t holder) {
    return buffer_append(out, filter->head.bytes, filter->head.length) &&
           write_arguments(out, filter, index, holder) && write_text(out, ").\n");
}

static bool write_node(Buffer *out, const Filter *filter, size_t index) {
    const Node *const nodes = filter->page->nodes;
    if (filter->kind != SELECT_DESCENDANTS) {
        return !passes(filter, &nodes[index], &nodes[nodes[index].parent]) ||
               write_fact(out, filter, index, nodes[index].parent);
    }
    bool written = true;
    for (size_t below = is_wanted_element(filter, &nodes[index], filter->inner) ? index : 0; written && below;
         below = nodes[below].parent) {
        const uint32_t above = nodes[below].parent;
        written = !passes(filter, &nodes[index], &nodes[above]) || write_fact(out, filter, index, above);
    }
    return written;
}

bool write_facts(Buffer *out, const Page *page, const Selection *selection, size_t *done) {
    Filter filter = {.page = page,
                     .kind = selection->kind,

                     .element = find_name(page, selection->element),
                     .inner = find_name(page, selection->inner),
                     .having = find_name(page, selection->having)};
    if (filter.element == ABSENT_NAME || filter.inner == ABSENT_NAME || filter.having == ABSENT_NAME) {
        *done = page->node_count;
    }
    bool written = write_atom(&filter.head, selection->predicate) && write_text(&filter.head, "(");
    while (written && *done < page->node_count && out->length < BATCH_BYTES) {
        written = write_node(out, &filter, (*done)++);
    }
    free(filter.head.bytes);
    return written;
}

bool write_outline(Buffer *out, const Page *page, size_t from, size_t to) {
    static const char *const SIGNS[] = {[NODE_ELEMENT] = "<", [NODE_TEXT] = "=", [NODE_ATTRIBUTE] = "@"};
    bool written = true;
    for (size_t index = from; written && index < to && index < page->node_count; index++) {
        const Node *const node = &page->nodes[index];
        written = write_number(out, page_depth(page, node)) && write_text(out, SIGNS[node->kind]) &&
                  (node->kind == NODE_TEXT || write_text(out, page->names[node->name]->text)) &&
                  (node->kind != NODE_ATTRIBUTE || write_text(out, " ")) &&
                  (node->kind == NODE_ELEMENT || write_text(out, page->values.bytes + node->value)) &&
                  write_text(out, "\n");
    }
    return written;
}
