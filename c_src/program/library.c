/* The predefined relations that the engine itself needs or knows, as pure clauses: each is a head and the
 * list of its goals. The host supplies the others. */
#include "program/build.h"

#include <string.h>

typedef struct {
    const char *name;
    uint32_t arity;
    const char *clauses;
} Definition;

static const Definition DEFINITIONS[] = {
    {"member", 2,
     "member(A, [A|B]) []"
     "member(A, [B|C]) [member(A, C)]"},
    {"append", 3,
     "append([], A, A) []"
     "append([A|B], C, [A|D]) [append(B, C, D)]"},
    {"select", 3,
     "select(A, [A|B], B) []"
     "select(A, [B|C], [B|D]) [select(A, C, D)]"},
    {"length", 2,
     "length([], 0) []"
     "length([A|B], C) ['$implied'(#<(0, +(C, 0))), #=(C, +(D, 1)), length(B, D)]"},
    {"nth1", 3, "nth1(A, B, C) ['$nth'(B, 1, A, C)]"},
    {"$nth", 4,
     "'$nth'([A|B], C, C, A) []"
     "'$nth'([A|B], C, D, E) [#=(F, +(C, 1)), '$implied'(#=<(+(C, 1), D)), '$nth'(B, F, D, E)]"},
    {"between", 3, "between(A, B, C) ['$enumerate'($(A, B, C)), #=<(+(A, 0), C), '$bound'(3, #=<(C, B))]"},
    {"all_different", 1,
     "all_different([]) []"
     "all_different([A|B]) ['$apart'(B, A), all_different(B)]"},
    {"all_distinct", 1,
     "all_distinct([]) []"
     "all_distinct([A|B]) ['$apart'(B, A), all_distinct(B)]"},
    {"$member", 2,
     "'$member'(A, [A|B]) []"
     "'$member'(A, [B|C]) ['$member'(A, C)]"},
    {"$apart", 2,
     "'$apart'([], A) []"
     "'$apart'([A|B], C) [dif(A, C), '$apart'(B, C)]"},
    {"$in", 2,
     "'$in'(A, ..(B, C)) [in(A, ..(B, C))]"
     "'$in'(A, \\/(B, C)) [;(in(A, B), in(A, C))]"
     "'$in'(A, [B|C]) ['$member'(A, [B|C])]"},
    {"$ins", 2,
     "'$ins'([], A) []"
     "'$ins'([A|B], C) [in(A, C), '$ins'(B, C)]"},
};

void mark_predefined(Program *program, uint32_t number) {
    Predicate *predicate = own_predicate(program, number);
    predicate->predefined = true;
    predicate->hidden = term_text(predicate->name)[0] == '$';
    predicate->cumulative = predicate->arity == 2 && strcmp(term_text(predicate->name), "$cumulative") == 0;
}

void compile_predefined(Program *program, uint32_t number, Term head, Term goals) {
    const uint32_t first_helper = program_predicate_count(program);
    compile_clause(program, number, head, goals, NO_STATEMENT);
    for (uint32_t helper = first_helper; helper < program_predicate_count(program); helper++) {
        Predicate *predicate = own_predicate(program, helper);
        predicate->first_call = own_predicate(program, number)->first_call;
        predicate->predefined = term_keyword(predicate->name) == KEYWORD_TUPLE;
    }
}

void define_if_predefined(Program *program, uint32_t number) {
    Predicate *predicate = own_predicate(program, number);
    const char *name = term_text(predicate->name);
    for (size_t i = 0; i < sizeof DEFINITIONS / sizeof *DEFINITIONS && !predicate->strongly_negated; i++) {
        if (DEFINITIONS[i].arity == predicate->arity && strcmp(DEFINITIONS[i].name, name) == 0) {
            mark_predefined(program, number);
            predicate->all_different = strncmp(name, "all_di", strlen("all_di")) == 0;
            predicate->enumerates = strcmp(name, "between") == 0;
            for (const char *text = DEFINITIONS[i].clauses; *text;) {
                const Term head = term_read(program->terms, &text);
                compile_predefined(program, number, head, term_read(program->terms, &text));
            }
            return;
        }
    }
}
