/* A *shelf* is a blob that owns pages, numbered from 1. One thread uses it. The identifiers of their nodes
 * ascend from page to page.
 *
 * Here, and in the other files of this folder, a function that fails has raised a Prolog exception.
 * prolog/ciff/web/site/pages.pl documents the foreign predicates.
 */
#ifndef CIFF_WEB_SHELF_H
#define CIFF_WEB_SHELF_H

#include "web/page/page.h"

#include <SWI-Prolog.h>

/* SWI-Prolog 10 takes the function as a `void *`. */
#define REGISTER(name, arity) (void)(__extension__ PL_register_foreign(#name, arity, name, 0))

/* By its number. */
Page *get_page(term_t shelf_term, term_t term);

/* By its identifier. The document counts as an element. */
const Node *get_element(term_t shelf_term, term_t term, const Page **page);

/* The arguments of a term, which are atoms. They last until the foreign predicate returns. */
bool get_words(term_t term, size_t count, char **words);

/* Unifies the term with the UTF-8 text of `out`, and frees that. If it was not `written`, memory is lacking.
 */
bool unify_written(term_t term, Buffer *out, bool written);

void install_shelf(void);
void uninstall_shelf(void);
void install_copies(void);

#endif
