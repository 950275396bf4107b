/* Turns the bytes of a file into a page. It opens no connection, and prints nothing. */
#ifndef CIFF_WEB_READ_H
#define CIFF_WEB_READ_H

#include "web/read/decode.h"

typedef struct {
    Dialect dialect; /* by the file's name. HTML that is well-formed is read as XHTML. */
    const char *path;
    const char *site;       /* the directory below which entities may be read, or NULL for none */
    bool (*carry_on)(void); /* is called often; false from it is the fault `interrupted` */
} Request;

/* The page is zeroed but for its source, which holds the file's bytes. Returns false at the first fault; the
 * page is then good only to be released. With true, a fault is a warning. */
bool read_page(Page *page, const Request *request, PageFault *fault);

#endif
