/* The problems of drive.h. */
#include "drive.h"

static const char LAMP[] = "[abducible([failure(A), empty(A)]), battery(b, c),"
                           " :-(faulty, ','(failure(A), not(backup(A)))),"
                           " :-(backup(A), ','(battery(A, B), not(empty(B))))]";

static const char COLOURS[] = "[abducible(paint(A, B)), node(1), node(2), node(3), node(4),"
                              " edge(1, 2), edge(2, 3), edge(3, 1), edge(3, 4), hue(r), hue(g), hue(b),"
                              " implies([node(A)], [','(hue(B), paint(A, B))]),"
                              " implies([edge(A, B), paint(A, C), paint(B, C)], [false])]";

static const char QUEENS[] = "[abducible(queen(A, B)),"
                             " implies([between(1, 6, A)], [','(queen(A, B), in(B, ..(1, 6)))]),"
                             " implies([queen(A, B), queen(C, D), #<(A, C)],"
                             "         [','(#\\=(B, D), #\\=(abs(-(B, D)), -(C, A)))])]";

static const char PATHS[] = "[abducible(link(A, B)), edge(1, 2), edge(2, 1), edge(3, 4),"
                            " :-(edge(2, 3), link(2, 3)), :-(path(A, B), edge(A, B)),"
                            " :-(path(A, C), ','(path(A, B), edge(B, C))),"
                            " :-(chain(A, B), link(A, B)), :-(chain(A, C), ','(chain(A, B), chain(B, C))),"
                            " implies([chain(A, A)], [false])]";

static const char SYMPTOMS[] = "[abducible([a, b, c, d]), :-(p, ;(a, b)), :-(q, ;(a, ;(c, d)))]";

static const char UNIVERSALS[] = "[abducible([m(A), n(A)]), :-(gap(A, B), ','(#<(A, C), #<(C, B))),"
                                 " implies([m(A), #>(B, A)], [n(B)])]";

static const char COUNTS[] = "[abducible(on(A)), lamp(1), lamp(2), lamp(3),"
                             " :-(lit(A), '$aggregate'(count, [B], ','(lamp(B), on(B)), A)), :-(any(A), "
                             "'$aggregate'(count, [B], on(B), A)),"
                             " :-(top(A), '$aggregate'(max(B), [], ','(lamp(B), on(B)), A)), :-(all(A), "
                             "'$aggregate'(set(B), [], ','(lamp(B), on(B)), A)),"
                             " sum([], 0), :-(sum([A|B], C), ','(on(A), ','(#=(C, +(D, A)), sum(B, D)))), "
                             ":-(sum([A|B], C), sum(B, C))]";

static const char ORDERS[] = "[abducible([a, b, c, order(A)]), cost(a, 3), cost(b, 1), cost(c, 1),"
                             " :-(cost(order(A), B), #=(B, *(2, A))), :-(p, ;(a, ','(b, c))),"
                             " :-(q, ','(order(A), ','(order(B), ins([A, B], ..(1, 2)))))]";

const Sample SAMPLES[] = {
    {LAMP, "[faulty]", .answers = 2},
    {LAMP, "[empty(A), empty(B), empty(C)]", .answers = 5},
    {LAMP, "[empty(A), not(empty(f(B))), \\==(A, g(B))]", .answers = 1},
    {COLOURS, "[]", .answers = 12},
    {QUEENS, "[]", .answers = 4, .label = LABEL_ALL},
    {PATHS, "[path(1, A)]", .answers = 4},
    {PATHS, "[link(2, 3), not(path(1, 4))]", .answers = 0},
    {PATHS, "[link(5, 6), link(6, 7), link(7, 5)]", .answers = 0},
    {SYMPTOMS, "[p, q]", .answers = 3, .minimal = MINIMAL_SUBSET},
    {SYMPTOMS, "[p, q]", .answers = 1, .minimal = MINIMAL_CARDINALITY},
    {UNIVERSALS, "[ins([A, B], ..(1, 3)), not(gap(A, B))]", .answers = 8, .label = LABEL_ALL},
    {UNIVERSALS, "[m(1)]", .undefined = true},
    {COUNTS, "[lit(A), #>(A, 1), top(3)]", .answers = 3},
    {COUNTS, "[any(2), top(3), not(on(1)), all([2, 3])]", .answers = 1},
    {COUNTS, "[any(2)]", .answers = 1},
    {COUNTS, "[sum([1, 2, 3], 3)]", .answers = 2},
    {"[]", "[#=(+(A, B), *(2, C)), #=(-(A, B), +(*(2, D), 1))]", .answers = 0},
    {"[]", "[#=(A, ^(7, 100)), #>(*(3, B), A), #<(+(B, C), 0)]", .answers = 1},
    {"[]", "[append(A, B, [x, y, z]), member(C, A), length(B, D)]", .answers = 6},
    {"[:-(p, not(q)), :-(q, not(p))]", "[p]", .undefined = true},
    {"[abducible([p, q]), implies([not(p)], [q]), implies([not(q)], [p])]", "[]", .answers = 2, .naf = true},
    {"[abducible(a), p, :-(-(p), a)]", "[not(p)]", .answers = 1},
    {ORDERS, "[p]", .answers = 2, .cheapest_first = true},
    {ORDERS, "[p, q]", .answers = 4, .minimal = MINIMAL_SUBSET, .cheapest_first = true},
};

const size_t SAMPLE_COUNT = sizeof SAMPLES / sizeof *SAMPLES;
