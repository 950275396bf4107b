/* The entities of one page, and the budget of their expansion.
 *
 * The parser gets each entity with its text, so it never opens a file. A reference is priced, with all that
 * it leads to, before the parser expands it: an entity bomb costs no more than its declarations.
 */
#ifndef CIFF_WEB_ENTITY_H
#define CIFF_WEB_ENTITY_H

#include "web/read/local.h"

#include <libxml/parser.h>

typedef enum {
    SUBSET_NONE,
    SUBSET_PUT_OFF, /* an entity that the page does not declare is the fault `subset_wanted` */
    SUBSET_WANTED
} Subset;

/* The owner sets the first three and zeroes the rest. */
typedef struct {
    PageFault *fault;
    LocalFiles files;
    Subset subset;         /* the external one */
    const LocalFile *dtd;  /* its file */
    PageFault missing_dtd; /* or why there is none */
    xmlDoc *declarations;
    bool html;      /* the doctype supplies the entities of HTML 4 */
    int reach;      /* the greatest depth that the pricing has come to */
    uint64_t spent; /* characters and references */
} Entities;

void entities_set_doctype(Entities *entities, const xmlChar *root, const xmlChar *public_id,
                          const xmlChar *system_id);

/* Returns the text of the external subset. A page that needs nothing from it can do without. */
const xmlChar *entities_read_dtd(Entities *entities, const xmlChar *public_id, const xmlChar *system_id);

/* The parser has just read the declaration. `type` is an xmlEntityType. The first one of a name counts. */
void entities_declare(Entities *entities, const xmlParserCtxt *parser, const xmlChar *name, int type,
                      const xmlChar *public_id, const xmlChar *system_id, const xmlChar *content);

/* These return NULL, with a fault, for a reference that must not be expanded. A reference is `charged`
 * unless it is part of an entity that has been paid for. */
xmlEntity *entities_refer(Entities *entities, const xmlChar *name, bool charged);
xmlEntity *entities_refer_to_parameter(Entities *entities, const xmlChar *name);

void entities_release(Entities *entities);

#endif
