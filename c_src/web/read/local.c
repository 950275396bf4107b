/* Finds, confines and decodes local files. */
#include "web/read/local.h"

#include "web/page/value.h"
#include "web/read/decode.h"

#include <fcntl.h>
#include <libxml/catalog.h>
#include <libxml/uri.h>
#include <libxml/xmlIO.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* NULL if the URI has a host, or a scheme other than `file`. */
static const char *path_part(const char *uri) {
    static const char *const STARTS[] = {"file://localhost/", "file:///", "file:/"};
    for (size_t i = 0; i < sizeof STARTS / sizeof *STARTS; i++) {
        if (strncmp(uri, STARTS[i], strlen(STARTS[i])) == 0) {
            uri += strlen(STARTS[i]) - 1;
            break;
        }
    }
    return uri[strcspn(uri, ":/")] == ':' || strncmp(uri, "//", 2) == 0 ? NULL : uri;
}

/* One catalogue may name another by any URI. */
static xmlParserInputBuffer *open_catalogue(const char *uri, xmlCharEncoding encoding) {
    return path_part(uri) ? __xmlParserInputBufferCreateFilename(uri, encoding) : NULL;
}

static char *unescaped_path(const char *uri) {
    const char *const path = uri ? path_part(uri) : NULL;
    return path ? xmlURIUnescapeString(path, 0, NULL) : NULL;
}

static bool leads_upwards(const char *path) {
    return strncmp(path, "../", 3) == 0 || strstr(path, "/../");
}

/* A catalogue may rewrite the start of an identifier, and keeps the rest as the page has it. */
static char *catalogued_path(const char *public_id, const char *system_id) {
    const xmlParserInputBufferCreateFilenameFunc usual =
        xmlParserInputBufferCreateFilenameDefault(open_catalogue);
    xmlChar *const uri = xmlCatalogResolve((const xmlChar *)public_id, (const xmlChar *)system_id);
    (void)xmlParserInputBufferCreateFilenameDefault(usual);
    char *const path = unescaped_path((const char *)uri);
    xmlFree(uri);
    if (path && leads_upwards(path)) {
        xmlFree(path);
        return NULL;
    }
    return path;
}

/* Sets the file's path, or leaves it empty. False if there is no memory. */
static bool find_path(const LocalFiles *files, Origin origin, const char *public_id, const char *system_id,
                      LocalFile *file) {
    char *path = catalogued_path(public_id, system_id);
    const char *const base = origin.file ? origin.file->path.bytes : files->page;
    size_t kept = 0;
    file->catalogued = path;
    path = path ? path : unescaped_path(system_id);
    if (path && *path != '/' && !file->catalogued) {
        const char *const slash = strrchr(base, '/');
        kept = slash ? (size_t)(slash + 1 - base) : 0;
        file->catalogued = origin.literal && origin.file->catalogued && !leads_upwards(path);
    }
    const bool stored =
        buffer_append(&file->path, base, kept) && (!path || buffer_append(&file->path, path, strlen(path)));
    xmlFree(path);
    return stored;
}

static bool is_below(const char *directory, const char *real_path) {
    char *const real = realpath(directory, NULL);
    const size_t length = real && strcmp(real, "/") != 0 ? strlen(real) : 0;
    const bool below = real && strncmp(real, real_path, length) == 0 && real_path[length] == '/';
    free(real);
    return below;
}

/* Opening a pipe must not wait. */
static int open_allowed(const LocalFiles *files, const LocalFile *file) {
    char *const real = realpath(file->path.bytes, NULL);
    const bool allowed = real && (file->catalogued || is_below(files->site, real));
    const int descriptor = allowed ? open(real, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC) : -1;
    free(real);
    return descriptor;
}

static void read_bytes(int descriptor, const char *system_id, Buffer *bytes, PageFault *fault) {
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        fault_set(fault, "not_local", system_id);
    } else if (status.st_size > LIMIT_ENTITY_BYTES) {
        fault_set_limit(fault, "expansion", LIMIT_EXPANSION);
    } else if (!buffer_reserve(bytes, (size_t)status.st_size)) {
        fault_set(fault, "no_memory", "");
    } else if (read(descriptor, bytes->bytes, (size_t)status.st_size) != status.st_size) {
        fault_set(fault, "not_local", system_id);
    } else {
        bytes->length = (size_t)status.st_size;
        bytes->bytes[bytes->length] = '\0';
    }
}

static void take_text(Page *scratch, const char *system_id, LocalFile *file, PageFault *fault) {
    PageFault decoding = {0};
    if (!decode_source(scratch, DIALECT_XML, &decoding) || decoding.cause ||
        strlen(scratch->source.bytes) < scratch->source.length) {
        fault_set(fault, "entity_encoding", system_id);
        return;
    }
    const char *text = scratch->source.bytes + decode_mark_length(&scratch->source);
    if (strncmp(text, "<?xml", strlen("<?xml")) == 0 && is_xml_space(text[strlen("<?xml")]) &&
        strstr(text, "?>")) {
        text = strstr(text, "?>") + 2;
        LineCounter lines = {.source = &scratch->source, .line = 1};
        file->lines_above = line_at(&lines, (size_t)(text - scratch->source.bytes)) - 1;
    }
    if (!buffer_append(&file->text, text, strlen(text))) {
        fault_set(fault, "no_memory", "");
    }
}

const LocalFile *local_read(LocalFiles *files, Origin origin, const char *public_id, const char *system_id,
                            PageFault *fault) {
    LocalFile *const file = calloc(1, sizeof *file);
    if (file) {
        file->next = files->files;
        files->files = file;
    }
    if (!file || !find_path(files, origin, public_id, system_id, file)) {
        fault_set(fault, "no_memory", "");
        return NULL;
    }
    Page scratch = {0};
    const int descriptor = open_allowed(files, file);
    read_bytes(descriptor, system_id, &scratch.source, fault);
    if (descriptor >= 0) {
        (void)close(descriptor);
    }
    if (!fault->cause) {
        take_text(&scratch, system_id, file, fault);
    }
    page_release(&scratch);
    return fault->cause ? NULL : file;
}

const LocalFile *local_find(const LocalFiles *files, size_t offset, const void *tail, size_t length) {
    for (const LocalFile *file = files->files; length && file; file = file->next) {
        if (file->text.length == offset + length && memcmp(file->text.bytes + offset, tail, length) == 0) {
            return file;
        }
    }
    return NULL;
}

bool local_list(const LocalFiles *files, Buffer *paths) {
    bool listed = true;
    for (const LocalFile *file = files->files; listed && file; file = file->next) {
        listed = file->catalogued || !file->text.bytes ||
                 buffer_append(paths, file->path.bytes, file->path.length + 1);
    }
    return listed;
}

void local_release(LocalFiles *files) {
    while (files->files) {
        LocalFile *const file = files->files;
        files->files = file->next;
        free(file->path.bytes);
        free(file->text.bytes);
        free(file);
    }
}
