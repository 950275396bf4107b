/* The atoms that the engine knows by name. Every term store has them from the start. */
#ifndef CIFF_TERM_KEYWORD_H
#define CIFF_TERM_KEYWORD_H

/* clang-format off */
#define KEYWORDS(X) \
    X(CONS, "[|]") X(TUPLE, "$") X(AND, ",") X(OR, ";") X(NOT, "not") X(NOT_PROVABLE, "\\+") \
    X(TRUE, "true") X(FALSE, "false") X(FAIL, "fail") X(IF, ":-") X(IMPLIES, "implies") X(IC, "ic") \
    X(ABDUCIBLE, "abducible") X(DYNAMIC, "dynamic") X(FORALL, "forall") X(THEN, "->") X(SOFT_THEN, "*->") \
    X(AGGREGATE, "$aggregate") \
    X(UNIFY, "=") X(IDENTICAL, "==") X(NOT_IDENTICAL, "\\==") X(NOT_UNIFY, "\\=") X(DIF, "dif") \
    X(EQ, "#=") X(NE, "#\\=") X(LT, "#<") X(GT, "#>") X(LE, "#=<") X(GE, "#>=") \
    X(PLAIN_EQ, "=:=") X(PLAIN_NE, "=\\=") X(PLAIN_LT, "<") X(PLAIN_GT, ">") X(PLAIN_LE, "=<") \
    X(PLAIN_GE, ">=") X(IS, "is") \
    X(IN, "in") X(INS, "ins") X(RANGE, "..") X(UNION, "\\/") X(INF, "inf") X(SUP, "sup") \
    X(ALL_DIFFERENT, "all_different") X(CUMULATIVE, "cumulative") X(COMPLEMENT, "#\\") X(DISJOIN, "#\\/") X(CONJOIN, "#/\\") \
    X(BEFORE, "@<") X(AFTER, "@>") X(NOT_AFTER, "@=<") X(NOT_BEFORE, "@>=") X(ATOM, "atom") X(INTEGER, "integer") \
    X(NUMBER, "number") X(ATOMIC, "atomic") X(LABEL, "$label") X(GOAL, "$goal") \
    X(PLUS, "+") X(MINUS, "-") X(TIMES, "*") X(QUOTIENT, "//") X(DIV, "div") X(MOD, "mod") X(REM, "rem") \
    X(ABS, "abs") X(MIN, "min") X(MAX, "max") X(POWER, "^") X(SLASH, "/")

typedef enum {
    KEYWORD_NONE,
    KEYWORD_NIL,
#define X(name, text) KEYWORD_##name,
    KEYWORDS(X)
#undef X
    KEYWORD_COUNT
} Keyword;
/* clang-format on */

#endif
