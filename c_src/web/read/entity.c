/* Declares, finds and prices entities. */
#include "web/read/entity.h"

#include <libxml/HTMLparser.h>
#include <libxml/entities.h>
#include <stdlib.h>
#include <string.h>

/* What is known of an entity. It hangs on the entity's `_private`. */
typedef struct {
    int type; /* as it was declared */
    Origin origin;
    bool loaded; /* its content is that of a local file */
    enum {
        UNPRICED,
        BEING_PRICED,
        PRICED
    } state;
    int height; /* how deep other entities are nested inside it */
    uint64_t cost;
} Record;

static bool is_parameter(int type) {
    return type == XML_INTERNAL_PARAMETER_ENTITY || type == XML_EXTERNAL_PARAMETER_ENTITY;
}

static bool is_internal(int type) {
    return type == XML_INTERNAL_PARAMETER_ENTITY || type == XML_INTERNAL_GENERAL_ENTITY;
}

void entities_set_doctype(Entities *entities, const xmlChar *root, const xmlChar *public_id,
                          const xmlChar *system_id) {
    entities->subset = system_id ? entities->subset : SUBSET_NONE;
    entities->html =
        xmlStrcasecmp(root, (const xmlChar *)"html") == 0 || xmlStrstr(public_id, (const xmlChar *)"XHTML");
    entities->declarations = xmlNewDoc(NULL);
    if (!entities->declarations || !xmlCreateIntSubset(entities->declarations, root, NULL, NULL)) {
        fault_set(entities->fault, "no_memory", "");
    }
}

static xmlEntity *find_declared(const Entities *entities, const xmlChar *name, bool parameter) {
    return parameter ? xmlGetParameterEntity(entities->declarations, name)
                     : xmlGetDocEntity(entities->declarations, name);
}

const xmlChar *entities_read_dtd(Entities *entities, const xmlChar *public_id, const xmlChar *system_id) {
    entities->dtd = local_read(&entities->files, (Origin){0}, (const char *)public_id,
                               (const char *)system_id, &entities->missing_dtd);
    return entities->dtd ? (const xmlChar *)entities->dtd->text.bytes : NULL;
}

/* libxml2 has deprecated what these two need, and offers nothing in its place. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static const xmlChar *entity_text(const xmlParserInput *input) {
#if LIBXML_VERSION < 21100
    return input->base;
#else
    return input->entity ? input->entity->content : input->base;
#endif
}

static const htmlEntityDesc *html_entity(const xmlChar *name) {
    return htmlEntityLookup(name);
}

#pragma GCC diagnostic pop

/* The innermost input that is a file. */
static Origin find_origin(const Entities *entities, const xmlParserCtxt *parser) {
    for (int i = parser->inputNr - 1; i > 0; i--) {
        for (const LocalFile *file = entities->files.files; file; file = file->next) {
            if (entity_text(parser->inputTab[i]) == (const xmlChar *)file->text.bytes) {
                return (Origin){file, i == parser->inputNr - 1};
            }
        }
    }
    return parser->inSubset == 2 && entities->dtd ? (Origin){entities->dtd, parser->inputNr == 1}
                                                  : (Origin){0};
}

/* An external entity is an empty internal one until it is loaded. */
static void add_entity(Entities *entities, Record known, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id, const xmlChar *content) {
    const int type = is_parameter(known.type) ? XML_INTERNAL_PARAMETER_ENTITY : XML_INTERNAL_GENERAL_ENTITY;
    Record *const record = malloc(sizeof *record);
    xmlEntity *const entity = record ? xmlAddDocEntity(entities->declarations, name, type, public_id,
                                                       system_id, content ? content : (const xmlChar *)"")
                                     : NULL;
    if (!entity) {
        free(record);
        fault_set(entities->fault, "no_memory", "");
        return;
    }
    *record = known;
    entity->_private = record;
}

void entities_declare(Entities *entities, const xmlParserCtxt *parser, const xmlChar *name, int type,
                      const xmlChar *public_id, const xmlChar *system_id, const xmlChar *content) {
    if (!find_declared(entities, name, is_parameter(type))) {
        const Record record = {.type = type,
                               .origin = is_internal(type) ? (Origin){0} : find_origin(entities, parser)};
        add_entity(entities, record, name, public_id, system_id, content);
    }
}

static void declare_html_entity(Entities *entities, const xmlChar *name) {
    const htmlEntityDesc *const description = html_entity(name);
    if (description) {
        char reference[sizeof "&#4294967295;"];
        (void)snprintf(reference, sizeof reference, "&#%u;", description->value);
        add_entity(entities, (Record){.type = XML_INTERNAL_GENERAL_ENTITY}, name, NULL, NULL,
                   (const xmlChar *)reference);
    }
}

/* The parser allows a parameter entity more if it is external and has a URI. */
static bool load(Entities *entities, xmlEntity *entity) {
    Record *const record = entity->_private;
    if (!entities->files.site || record->type == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY || !entity->SystemID) {
        fault_set(entities->fault, entities->files.site ? "unparsed_entity" : "external_entity",
                  (const char *)entity->name);
        return false;
    }
    const LocalFile *const file =
        local_read(&entities->files, record->origin, (const char *)entity->ExternalID,
                   (const char *)entity->SystemID, entities->fault);
    if (!file) {
        return false;
    }
    xmlFree(entity->content);
    entity->content = (xmlChar *)file->text.bytes;
    entity->length = (int)file->text.length;
    if (is_parameter(record->type)) {
        entity->etype = XML_EXTERNAL_PARAMETER_ENTITY;
        entity->URI = xmlStrdup(entity->name);
    }
    record->loaded = true;
    return true;
}

static void miss(Entities *entities, const xmlChar *name) {
    if (entities->missing_dtd.cause && !entities->html) {
        fault_set(entities->fault, entities->missing_dtd.cause, entities->missing_dtd.detail);
    }
    fault_set(entities->fault, entities->files.site ? "unknown_entity" : "undeclared_entity",
              (const char *)name);
}

static xmlEntity *find_usable(Entities *entities, const xmlChar *name, bool parameter) {
    if (!parameter && !find_declared(entities, name, false)) {
        if (entities->subset == SUBSET_PUT_OFF) {
            fault_set(entities->fault, "subset_wanted", "");
        } else if (entities->html) {
            declare_html_entity(entities, name);
        }
    }
    xmlEntity *const entity = find_declared(entities, name, parameter);
    if (!entity) {
        miss(entities, name);
        return NULL;
    }
    const Record *const record = entity->_private;
    return !record || is_internal(record->type) || record->loaded || load(entities, entity) ? entity : NULL;
}

static uint64_t count_characters(const char *from, const char *to) {
    uint64_t count = 0;
    for (; from < to; from++) {
        count += (*from & 0xC0) != 0x80;
    }
    return count;
}

/* The end of the comment, CDATA section or processing instruction that starts at `at`, or else at + 1. */
static const char *skip_literal_section(const char *at) {
    static const char *const SECTIONS[][2] = {{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}};
    for (size_t i = 0; i < sizeof SECTIONS / sizeof *SECTIONS; i++) {
        if (strncmp(at, SECTIONS[i][0], strlen(SECTIONS[i][0])) == 0) {
            const char *const end = strstr(at + strlen(SECTIONS[i][0]), SECTIONS[i][1]);
            return end ? end : at + strlen(at);
        }
    }
    return at + 1;
}

static uint64_t price_entity(Entities *entities, xmlEntity *entity, int depth);

static uint64_t price_reference(Entities *entities, const char *name, size_t length, int depth) {
    if (*name == '#') {
        return 1;
    }
    xmlChar *const copy = xmlStrndup((const xmlChar *)name, (int)length);
    if (!copy) {
        fault_set(entities->fault, "no_memory", "");
        return 0;
    }
    xmlEntity *const entity = find_usable(entities, copy, false);
    xmlFree(copy);
    return entity ? price_entity(entities, entity, depth) : 0;
}

static uint64_t price_content(Entities *entities, const char *at, int depth) {
    uint64_t cost = 0;
    while (*at && cost <= LIMIT_EXPANSION && !entities->fault->cause) {
        const size_t name_length = *at == '&' ? strcspn(at + 1, ";&< \t\r\n") : 0;
        if (name_length && at[name_length + 1] == ';') {
            cost += price_reference(entities, at + 1, name_length, depth);
            at += name_length + 2;
        } else {
            const char *const next = *at == '<' ? skip_literal_section(at) : at + 1;
            cost += count_characters(at, next);
            at = next;
        }
    }
    return cost;
}

/* The cost of one reference to it; any number above the limit stands for all of them. */
static uint64_t price_entity(Entities *entities, xmlEntity *entity, int depth) {
    if (entity->etype == XML_INTERNAL_PREDEFINED_ENTITY) {
        return 1;
    }
    Record *const record = entity->_private;
    if (record->state == BEING_PRICED) {
        fault_set(entities->fault, "entity_loop", (const char *)entity->name);
    }
    const int earlier_reach = entities->reach;
    if (record->state == UNPRICED && depth <= LIMIT_ENTITY_DEPTH) {
        record->state = BEING_PRICED;
        entities->reach = depth;
        record->cost = 1 + price_content(entities, (const char *)entity->content, depth + 1);
        record->height = entities->reach - depth;
        record->state = PRICED;
    }
    const int reach = depth + record->height;
    if (reach > LIMIT_ENTITY_DEPTH) {
        fault_set_limit(entities->fault, "entity_depth", LIMIT_ENTITY_DEPTH);
    }
    entities->reach = reach > earlier_reach ? reach : earlier_reach;
    return record->cost;
}

static bool spend(Entities *entities, uint64_t cost) {
    entities->spent += cost;
    if (entities->spent > LIMIT_EXPANSION) {
        fault_set_limit(entities->fault, "expansion", LIMIT_EXPANSION);
    }
    return !entities->fault->cause;
}

xmlEntity *entities_refer(Entities *entities, const xmlChar *name, bool charged) {
    xmlEntity *const entity = find_usable(entities, name, false);
    return entity && spend(entities, charged ? price_entity(entities, entity, 1) : 0) ? entity : NULL;
}

/* Each is paid for as it is met: what a parameter entity leads to depends on the declarations inside it. */
xmlEntity *entities_refer_to_parameter(Entities *entities, const xmlChar *name) {
    xmlEntity *const entity = find_usable(entities, name, true);
    return entity && spend(entities, 1 + (uint64_t)xmlUTF8Strlen(entity->content)) ? entity : NULL;
}

void entities_release(Entities *entities) {
    const xmlDtd *const subset = entities->declarations ? entities->declarations->intSubset : NULL;
    for (xmlNode *node = subset ? subset->children : NULL; node; node = node->next) {
        Record *const record = node->_private;
        if (record->loaded) {
            ((xmlEntity *)node)->content = NULL;
        }
        free(record);
    }
    xmlFreeDoc(entities->declarations);
    local_release(&entities->files);
}
