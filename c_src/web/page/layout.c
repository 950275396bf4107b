/* Reads the white space around an element's children. */
#include "web/page/layout.h"

#include "web/page/value.h"

#include <string.h>
#include <strings.h>

static bool is_break(char byte) {
    return byte == '\n' || byte == '\r';
}

static size_t before_space(const char *source, size_t floor, size_t offset) {
    while (offset > floor && is_xml_space(source[offset - 1])) {
        offset--;
    }
    return offset;
}

/* If only blanks stand before the offset on its line, the start of the line break before them; else 0. */
static size_t own_line(const char *source, size_t offset) {
    while (offset > 0 && (source[offset - 1] == ' ' || source[offset - 1] == '\t')) {
        offset--;
    }
    if (offset < 2 || !is_break(source[offset - 1])) {
        return 0;
    }
    return source[offset - 1] == '\n' && source[offset - 2] == '\r' ? offset - 2 : offset - 1;
}

static bool copy_line_start(Layout *layout, const char *source, size_t offset) {
    const size_t start = own_line(source, offset);
    return buffer_append(&layout->line_start, source + start, offset - start);
}

/* The indentation of the page's first indented tag. */
static bool add_step(Layout *layout, const char *source) {
    for (const char *at = strpbrk(source, "\r\n"); at; at = strpbrk(at + 1, "\r\n")) {
        const size_t blanks = strspn(at + 1, " \t");
        if (blanks && at[blanks + 1] == '<') {
            return buffer_append(&layout->line_start, at + 1, blanks);
        }
    }
    return buffer_append(&layout->line_start, "  ", 2);
}

/* Also returns where the last child element starts, or 0. */
static size_t find_followers(const Page *page, uint32_t element, Layout *layout) {
    uint32_t index = element + 1;
    while (index < page->node_count && page->nodes[index].kind == NODE_ATTRIBUTE) {
        index++;
    }
    layout->after_attributes = index;
    size_t offset = 0;
    for (; index < page->node_count && page->nodes[index].parent >= element; index++) {
        const Node *const node = &page->nodes[index];
        if (node->parent == element && node->kind == NODE_ELEMENT && !node->sealed) {
            offset = node->tag_end;
        }
    }
    layout->after_children = index;
    while (offset > 0 && page->source.bytes[offset] != '<') {
        offset--;
    }
    return offset;
}

/* The children stand on lines of their own if two of these start a line: the first child, the last element,
 * and what follows the content. */
static bool find_line(const Page *page, const Node *node, size_t last_element, Layout *layout) {
    const char *const source = page->source.bytes;
    const size_t first = layout->content_start + strspn(source + layout->content_start, " \t\r\n");
    const size_t filled = before_space(source, layout->content_start, node->content_end);
    layout->line_end = filled + strspn(source + filled, " \t");
    const bool closes_line = layout->line_end < node->content_end;
    if (!closes_line) {
        layout->line_end = filled;
    }
    if (first >= node->content_end) {
        return !closes_line || layout->end <= node->content_end ||
               (copy_line_start(layout, source, node->content_end) && add_step(layout, source));
    }
    const bool first_alone = own_line(source, first) != 0;
    const bool last_alone = own_line(source, last_element) != 0;
    if (closes_line ? !first_alone && !last_alone : !first_alone || !last_alone || node->ends_in_text) {
        return true;
    }
    return copy_line_start(layout, source, last_alone ? last_element : first);
}

bool layout_element(const Page *page, uint32_t element, Layout *layout) {
    const Node *const node = &page->nodes[element];
    const char *const source = page->source.bytes;
    const char *const name = page->names[node->name]->text;
    *layout = (Layout){.attributes_end = before_space(source, 0, node->tag_end),
                       .content_start = node->tag_end + (source[node->tag_end] == '/' ? 2U : 1U)};
    const size_t last_element = find_followers(page, element, layout);
    if (node->content_end == node->tag_end) {
        layout->last = layout->end = layout->content_start;
        return true;
    }
    const char *const end_tag = source + node->content_end;
    if (strncmp(end_tag, "</", 2) == 0 && strncasecmp(end_tag + 2, name, strlen(name)) == 0) {
        const char *const end = strchr(end_tag, '>');
        layout->last = node->content_end;
        layout->end = end ? (size_t)(end + 1 - source) : page->source.length;
    } else {
        layout->last = layout->end = before_space(source, layout->content_start, node->content_end);
    }
    return find_line(page, node, last_element, layout);
}
