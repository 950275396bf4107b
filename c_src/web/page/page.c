/* Stores the nodes of a page, and numbers each element among its siblings of the same name. */
#include "web/page/page.h"

#include "web/page/value.h"

#include <libxml/hash.h>
#include <stdlib.h>
#include <string.h>

static Name *add_name(Page *page, const char *text) {
    void *names = (void *)page->names;
    if (!array_reserve(&names, &page->name_capacity, (size_t)page->name_count + 1, sizeof(Name *))) {
        return NULL;
    }
    page->names = names;
    Name *const name = malloc(sizeof *name);
    if (!name) {
        return NULL;
    }
    *name = (Name){.text = strdup(text), .index = page->name_count};
    page->names[page->name_count++] = name;
    return name->text && xmlHashAddEntry(page->name_table, (const xmlChar *)text, name) == 0 ? name : NULL;
}

static Name *intern_name(Page *page, const char *text) {
    if (!page->name_table) {
        page->name_table = xmlHashCreate(0);
    }
    Name *const name = xmlHashLookup(page->name_table, (const xmlChar *)text);
    return name ? name : add_name(page, text);
}

static bool reserve_nodes(Page *page, size_t count) {
    void *nodes = page->nodes;
    const bool reserved = array_reserve(&nodes, &page->node_capacity, count, sizeof(Node));
    page->nodes = nodes;
    return reserved;
}

static void drop_nodes(Page *page) {
    for (uint32_t i = 0; i < page->name_count; i++) {
        free(page->names[i]->text);
        free(page->names[i]);
    }
    xmlHashFree(page->name_table, NULL);
    page->name_table = NULL;
    page->name_count = page->node_count = 0;
    page->values.length = page->included.length = 0;
}

/* Most pages have no more nodes than tags. */
bool page_start_nodes(Page *page) {
    drop_nodes(page);
    size_t tags = 0;
    for (size_t i = 0; i < page->source.length; i++) {
        tags += page->source.bytes[i] == '<';
    }
    if (!reserve_nodes(page, tags + 2)) {
        return false;
    }
    page->nodes[page->node_count++] = (Node){.sealed = true, .name = DOCUMENT_NAME, .line = 1};
    return true;
}

static Node *add_node(Page *page, NodeKind kind, uint32_t parent) {
    if (!reserve_nodes(page, (size_t)page->node_count + 1)) {
        return NULL;
    }
    Node *const node = &page->nodes[page->node_count++];
    *node = (Node){.kind = kind & 3U, .parent = parent};
    if (kind != NODE_ATTRIBUTE && page->nodes[parent].children < MOST_CHILDREN) {
        page->nodes[parent].children++;
    }
    return node;
}

/* The elements of one name whose parents are still open form a stack, linked by `namesake`. */
static void number_element(const Page *page, Node *element, Name *name) {
    uint32_t latest = name->latest;
    while (latest && page->nodes[page->nodes[latest].parent].closed) {
        latest = page->nodes[latest].namesake;
    }
    const Node *const previous = &page->nodes[latest];
    const bool sibling = latest && previous->parent == element->parent;
    element->position = sibling ? previous->position + 1 : 1;
    element->namesake = sibling ? previous->namesake : latest;
    name->latest = page->node_count - 1;
}

Node *page_add_element(Page *page, uint32_t parent, const char *name) {
    Name *const interned = intern_name(page, name);
    Node *const element = interned ? add_node(page, NODE_ELEMENT, parent) : NULL;
    if (element) {
        element->name = interned->index;
        number_element(page, element, interned);
    }
    return element;
}

static Node *add_value(Page *page, NodeKind kind, uint32_t parent, const char *text, size_t length) {
    Node *const node = buffer_reserve(&page->values, length) ? add_node(page, kind, parent) : NULL;
    if (node) {
        node->value = (uint32_t)page->values.length;
        page->values.length += value_normalise(page->values.bytes + node->value, text, length) + 1;
    }
    return node;
}

bool page_add_attribute(Page *page, uint32_t element, const char *name, const char *value) {
    const Name *const interned = intern_name(page, name);
    Node *const node = interned ? add_value(page, NODE_ATTRIBUTE, element, value, strlen(value)) : NULL;
    if (node) {
        node->name = interned->index;
    }
    return node;
}

bool page_add_text(Page *page, uint32_t parent, const char *text, size_t length) {
    return add_value(page, NODE_TEXT, parent, text, length);
}

uint32_t page_find_name(const Page *page, const char *text, uint32_t otherwise) {
    const Name *const name = xmlHashLookup(page->name_table, (const xmlChar *)text);
    return name ? name->index : otherwise;
}

uint32_t page_depth(const Page *page, const Node *node) {
    uint32_t depth = 0;
    for (; node != page->nodes; node = &page->nodes[node->parent]) {
        depth++;
    }
    return depth;
}

bool page_index_anchors(Page *page) {
    const uint32_t id = page_find_name(page, "id", page->name_count);
    const uint32_t xml_id = page_find_name(page, "xml:id", page->name_count);
    const uint32_t name = page_find_name(page, "name", page->name_count);
    const uint32_t link = page_find_name(page, "a", page->name_count);
    page->anchors = xmlHashCreate(0);
    bool indexed = page->anchors;
    for (const Node *node = page->nodes; indexed && node < page->nodes + page->node_count; node++) {
        if (node->kind == NODE_ATTRIBUTE &&
            (node->name == id || node->name == xml_id ||
             (node->name == name && page->nodes[node->parent].name == link))) {
            xmlChar *const value = (xmlChar *)page->values.bytes + node->value;
            indexed =
                xmlHashLookup(page->anchors, value) || xmlHashAddEntry(page->anchors, value, value) == 0;
        }
    }
    return indexed;
}

void page_release(Page *page) {
    drop_nodes(page);
    xmlHashFree(page->anchors, NULL);
    free(page->original.bytes);
    free(page->included.bytes);
    free((void *)page->names);
    free(page->nodes);
    free(page->values.bytes);
    free(page->source.bytes);
    *page = (Page){0};
}
