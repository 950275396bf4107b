/* The reader of plain statements. Its functions give NO_TERM for what they do not know. */
#include "swi/text/skim.h"

#include <string.h>

enum {
    MOST_DIGITS = 18
};

static bool is_lower(int byte) {
    return byte >= 'a' && byte <= 'z';
}

static bool is_digit(int byte) {
    return byte >= '0' && byte <= '9';
}

static bool starts_variable(int byte) {
    return (byte >= 'A' && byte <= 'Z') || byte == '_';
}

static bool is_layout(int byte) {
    return byte == ' ' || byte == '\n' || byte == '\t';
}

/* -1 at the end. */
static int peek(const SkimPosition *position) {
    return position->at < position->end ? *position->at : -1;
}

/* Whether all versions of Prolog take the next byte, in a comment or in quotes, as just text. They differ on
 * control characters, on U+2028 to U+202E and on U+2066 to U+2069, which end a line or turn the writing
 * round. */
static bool is_plain_text(const SkimPosition *position) {
    const int byte = peek(position);
    if (byte <= '~' || !position->is_utf8) {
        return (byte >= ' ' && byte <= '~') || byte == '\t';
    }
    const unsigned char *const at = position->at;
    const ptrdiff_t left = position->end - at;
    if (byte == 0xE2 && left >= 3) {
        const int code = 0x2000 | (at[1] & 0x3F) << 6 | (at[2] & 0x3F);
        return (code < 0x2028 || code > 0x202E) && (code < 0x2066 || code > 0x2069);
    }
    return byte != 0xC2 || (left >= 2 && at[1] >= 0xA0);
}

/* In a comment it stops at a byte that is no plain text, and no token starts with that. */
static int peek_token(SkimPosition *position) {
    for (bool in_comment = false;; position->at++) {
        const int byte = peek(position);
        in_comment = byte == '%' || (in_comment && is_plain_text(position));
        if (!in_comment && !is_layout(byte)) {
            return byte;
        }
        position->line += byte == '\n';
    }
}

static bool take(SkimPosition *position, const char *token) {
    const size_t length = strlen(token);
    if (peek_token(position) != *token || (size_t)(position->end - position->at) < length ||
        memcmp(position->at, token, length) != 0) {
        return false;
    }
    position->at += length;
    return true;
}

static Term read_word(Skimmer *skimmer) {
    SkimPosition *const position = &skimmer->position;
    const unsigned char *const start = position->at;
    while (is_lower(peek(position)) || is_digit(peek(position)) || starts_variable(peek(position))) {
        position->at++;
    }
    return term_atom(skimmer->store, (const char *)start, (size_t)(position->at - start));
}

/* The only escapes are those of the quote and of the backslash. */
static Term read_quoted(Skimmer *skimmer) {
    SkimPosition *const position = &skimmer->position;
    skimmer->spelling.count = 0;
    for (position->at++; peek(position) != '\''; position->at++) {
        const bool escaped = peek(position) == '\\';
        position->at += escaped;
        const int byte = peek(position);
        if (escaped ? byte != '\\' && byte != '\'' : !is_plain_text(position)) {
            return NO_TERM;
        }
        VECTOR_PUSH(skimmer->store->job, skimmer->spelling, (char)byte);
    }
    position->at++;
    return term_atom(skimmer->store, skimmer->spelling.count ? skimmer->spelling.items : "",
                     skimmer->spelling.count);
}

/* Prolog's reader would take quadratic time, and could not be interrupted. */
static Term big_integer(Skimmer *skimmer, const unsigned char *digits, size_t count, bool negative) {
    Job *const job = skimmer->store->job;
    const size_t size = (count / MOST_DIGITS + 2) * sizeof(uint64_t);
    VECTOR_RESERVE(job, skimmer->spelling, count);
    for (size_t i = 0; i < count; i++) {
        skimmer->spelling.items[i] = (char)(digits[i] - '0');
    }
    mp_limb_t *const limbs = job_resize(job, NULL, 0, size);
    const mp_size_t used = mpn_set_str(limbs, (const unsigned char *)skimmer->spelling.items, count, 10);
    mpz_t value;
    const Term integer = term_from_mpz(skimmer->store, mpz_roinit_n(value, limbs, negative ? -used : used));
    job_release(job, limbs, size);
    return integer;
}

/* Any other form of number goes on with something that cannot follow a term here. */
static Term read_integer(Skimmer *skimmer) {
    SkimPosition *const position = &skimmer->position;
    const bool negative = peek(position) == '-';
    const unsigned char *const digits = position->at += negative;
    uint64_t value = 0;
    while (is_digit(peek(position))) {
        value = 10 * value + (uint64_t)(*position->at++ - '0');
    }
    const size_t count = (size_t)(position->at - digits);
    if (count > MOST_DIGITS) {
        return big_integer(skimmer, digits, count, negative);
    }
    return count ? term_small(negative ? -(int64_t)value : (int64_t)value) : NO_TERM;
}

static Term read_variable(Skimmer *skimmer) {
    TermStore *const store = skimmer->store;
    const Term name = read_word(skimmer);
    if (strcmp(term_text(name), "_") == 0) {
        return term_variable(skimmer->variable_count++);
    }
    MapValue *const number = map_at(store->job, &skimmer->numbers, name, 0);
    if (!number->number) {
        const Term pair = term_binary(store, KEYWORD_UNIFY, name, term_variable(skimmer->variable_count));
        VECTOR_PUSH(store->job, skimmer->names, pair);
        number->number = ++skimmer->variable_count;
    }
    return term_variable((uint32_t)number->number - 1);
}

static void open_bracket(Skimmer *skimmer, Term name) {
    VECTOR_PUSH(skimmer->store->job, skimmer->brackets, (SkimBracket){name, skimmer->built.count, false});
}

/* Opens brackets up to the first term that has no arguments, and gives that. */
static Term descend(Skimmer *skimmer) {
    SkimPosition *const position = &skimmer->position;
    for (;;) {
        job_step(skimmer->store->job, 1);
        const int byte = peek_token(position);
        if (byte == '[') {
            position->at++;
            if (take(position, "]")) {
                return term_of_keyword(skimmer->store, KEYWORD_NIL);
            }
            open_bracket(skimmer, NO_TERM);
        } else if (is_lower(byte) || byte == '\'') {
            const Term name = byte == '\'' ? read_quoted(skimmer) : read_word(skimmer);
            if (!name || peek(position) != '(') {
                return name;
            }
            position->at++;
            open_bracket(skimmer, name);
        } else if (skimmer->brackets.count) {
            return starts_variable(byte) ? read_variable(skimmer) : read_integer(skimmer);
        } else {
            return NO_TERM;
        }
    }
}

/* Joins the items from `first` on, to the right, onto the term `last`. */
static Term join(Skimmer *skimmer, Keyword name, uint32_t first, Term last) {
    while (skimmer->built.count > first) {
        job_step(skimmer->store->job, 1);
        last = term_binary(skimmer->store, name, VECTOR_POP(skimmer->built), last);
    }
    return last;
}

static Term close_bracket(Skimmer *skimmer) {
    const SkimBracket bracket = VECTOR_POP(skimmer->brackets);
    if (!take(&skimmer->position, bracket.name ? ")" : "]")) {
        return NO_TERM;
    }
    if (!bracket.name) {
        return join(skimmer, KEYWORD_CONS, bracket.first,
                    bracket.in_tail ? VECTOR_POP(skimmer->built)
                                    : term_of_keyword(skimmer->store, KEYWORD_NIL));
    }
    const uint32_t arity = skimmer->built.count - bracket.first;
    skimmer->built.count = bracket.first;
    return term_compound(skimmer->store, bracket.name, arity, skimmer->built.items + bracket.first);
}

static Term read_term(Skimmer *skimmer) {
    Term term = descend(skimmer);
    while (term && skimmer->brackets.count) {
        VECTOR_PUSH(skimmer->store->job, skimmer->built, term);
        SkimBracket *const bracket = &VECTOR_LAST(skimmer->brackets);
        if (!bracket->in_tail && take(&skimmer->position, ",")) {
            term = descend(skimmer);
        } else if (!bracket->in_tail && !bracket->name && take(&skimmer->position, "|")) {
            bracket->in_tail = true;
            term = descend(skimmer);
        } else {
            term = close_bracket(skimmer);
        }
    }
    return term;
}

static Term read_body(Skimmer *skimmer) {
    Term goal = read_term(skimmer);
    while (goal && take(&skimmer->position, ",")) {
        VECTOR_PUSH(skimmer->store->job, skimmer->built, goal);
        goal = read_term(skimmer);
    }
    return goal ? join(skimmer, KEYWORD_AND, 0, goal) : NO_TERM;
}

static Term read_constraint(Skimmer *skimmer) {
    const Term body = read_term(skimmer);
    const Term head = body && take(&skimmer->position, "implies") && peek_token(&skimmer->position) == '['
                          ? read_term(skimmer)
                          : NO_TERM;
    return head ? term_binary(skimmer->store, KEYWORD_IMPLIES, body, head) : NO_TERM;
}

/* The names of special/1 in prolog/ciff/loading/reader.pl. */
static bool is_special(Term head) {
    static const char *const names[] = {"end_of_file", ":-",  "?-", "-->", "=>", "->",
                                        "==>",         "[|]", ".",  "#",   "{}"};
    const char *const name = term_text(term_name(head));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (*name == *names[i] && strcmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

static Term read_clause(Skimmer *skimmer) {
    const Term head = read_term(skimmer);
    if (!head || is_special(head)) {
        return NO_TERM;
    }
    if (!take(&skimmer->position, ":-")) {
        return head;
    }
    const Term body = read_body(skimmer);
    return body ? term_binary(skimmer->store, KEYWORD_IF, head, body) : NO_TERM;
}

static bool take_full_stop(SkimPosition *position) {
    return take(position, ".") &&
           (is_layout(peek(position)) || peek(position) == '%' || peek(position) == -1);
}

bool skim_statement(Skimmer *skimmer, Statement *statement) {
    const SkimPosition start = skimmer->position;
    skimmer->brackets.count = skimmer->built.count = skimmer->names.count = skimmer->variable_count = 0;
    map_release(skimmer->store->job, &skimmer->numbers);
    const bool is_constraint = peek_token(&skimmer->position) == '[';
    statement->line = skimmer->position.line;
    statement->term = is_constraint ? read_constraint(skimmer) : read_clause(skimmer);
    if (!statement->term || !take_full_stop(&skimmer->position)) {
        skimmer->position = start;
        return false;
    }
    statement->names = skimmer->names.count
                           ? term_list(skimmer->store, skimmer->names.count, skimmer->names.items)
                           : NO_TERM;
    return true;
}

void skimmer_release(Skimmer *skimmer) {
    Job *const job = skimmer->store->job;
    VECTOR_RELEASE(job, skimmer->brackets);
    VECTOR_RELEASE(job, skimmer->built);
    VECTOR_RELEASE(job, skimmer->names);
    VECTOR_RELEASE(job, skimmer->spelling);
    map_release(job, &skimmer->numbers);
}
