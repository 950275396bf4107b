/* Takes the place of this folder's other files where Gumbo is not installed. */
#include "web/html/html.h"

bool html_parse(Page *page, size_t start, bool (*carry_on)(void), PageFault *fault) {
    (void)page;
    (void)start;
    (void)carry_on;
    fault_set(fault, "no_gumbo", "");
    fault->line = 1;
    return false;
}
