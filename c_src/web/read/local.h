/* Reads the DTDs and external entities of one page. No other code opens a file on a page's behalf.
 *
 * A file is read only if it is a regular one, and
 *   - lies below the site's directory when all links are resolved; or
 *   - is what the system's XML catalogue gives for its identifiers; or
 *   - is named by a file of the catalogue itself, by a path that does not lead upwards.
 */
#ifndef CIFF_WEB_LOCAL_H
#define CIFF_WEB_LOCAL_H

#include "web/page/fault.h"
#include "web/page/page.h"

typedef struct LocalFile {
    struct LocalFile *next;
    Buffer path;
    bool catalogued;
    Buffer text;          /* UTF-8, with no byte-order mark or text declaration */
    uint32_t lines_above; /* the line ends inside that declaration */
} LocalFile;

/* The owner sets the two paths. */
typedef struct {
    const char *site; /* NULL if nothing may be read */
    const char *page;
    LocalFile *files;
} LocalFiles;

/* Where an identifier was declared. */
typedef struct {
    const LocalFile *file; /* NULL for the page */
    bool literal;          /* in the file's own text, not in that of an entity, which a page could set */
} Origin;

/* Returns NULL with a fault. The file lasts until the release. */
const LocalFile *local_read(LocalFiles *files, Origin origin, const char *public_id, const char *system_id,
                            PageFault *fault);

/* The file of which the `length` bytes at `tail` are all from `offset` on, or NULL. */
const LocalFile *local_find(const LocalFiles *files, size_t offset, const void *tail, size_t length);

/* Appends the path of each file of the site that was read, and a NUL. False if there is no memory. */
bool local_list(const LocalFiles *files, Buffer *paths);

void local_release(LocalFiles *files);

#endif
