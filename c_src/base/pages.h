/* Memory from the system, for jobs and for the text of a program. */
#ifndef CIFF_BASE_PAGES_H
#define CIFF_BASE_PAGES_H

#include <stddef.h>

/* As realloc(), where `block` may be NULL if `old_size` is 0. */
void *pages_resize(void *block, size_t old_size, size_t new_size);
void pages_free(void *block, size_t size);

#endif
