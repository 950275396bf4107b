/* The reader of canonical terms. It recurses, so it is for the engine's own short texts only. */
#include "term/term.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    DECIMAL = 10
};

static bool accept(const char **text, char wanted) {
    *text += strspn(*text, " \n");
    if (**text != wanted) {
        return false;
    }
    ++*text;
    return true;
}

static Term read_atom(TermStore *store, const char **text) {
    const bool quoted = accept(text, '\'');
    const char *start = *text;
    size_t length = quoted ? strcspn(start, "'") : strspn(start, "+-*/\\^<>=:.#;$");
    if (length == 0 && !quoted) {
        length = strspn(start, "abcdefghijklmnopqrstuvwxyz0123456789_");
    }
    *text += length + quoted;
    return term_atom(store, start, length);
}

/* NOLINTBEGIN(misc-no-recursion) */
static Term read_list(TermStore *store, const char **text) {
    if (accept(text, ']')) {
        return term_of_keyword(store, KEYWORD_NIL);
    }
    const Term first = term_read(store, text);
    Term rest = NO_TERM;
    if (accept(text, '|')) {
        rest = term_read(store, text);
        accept(text, ']');
    } else {
        accept(text, ',');
        rest = read_list(store, text);
    }
    return term_binary(store, KEYWORD_CONS, first, rest);
}

static Term read_arguments(TermStore *store, Term name, const char **text) {
    TermVector arguments = {0};
    do {
        const Term argument = term_read(store, text);
        VECTOR_PUSH(store->job, arguments, argument);
    } while (accept(text, ','));
    accept(text, ')');
    const Term term = term_compound(store, name, arguments.count, arguments.items);
    VECTOR_RELEASE(store->job, arguments);
    return term;
}

Term term_read(TermStore *store, const char **text) {
    if (accept(text, '[')) {
        return read_list(store, text);
    }
    const bool unknown = accept(text, '_');
    const char *start = *text;
    if (isdigit((unsigned char)start[*start == '-'])) {
        char *end = NULL;
        const long long value = strtoll(start, &end, DECIMAL);
        *text = end;
        return unknown ? term_unknown((uint32_t)value) : term_integer(store, value);
    }
    if (*start >= 'A' && *start <= 'Z') {
        ++*text;
        return term_variable((uint32_t)(*start - 'A'));
    }
    const Term name = read_atom(store, text);
    return **text == '(' && accept(text, '(') ? read_arguments(store, name, text) : name;
}
/* NOLINTEND(misc-no-recursion) */
