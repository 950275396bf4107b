/* Sets of integers that are finite unions of intervals, and the scratch memory that they live in. */
#ifndef CIFF_ARITH_NUMBER_SET_H
#define CIFF_ARITH_NUMBER_SET_H

#include "arith/number/operation.h"

typedef struct {
    void *memory;
    size_t size;
} ScratchBlock;

/* Memory that is given back all at once, or down to an earlier count of its blocks. */
typedef struct {
    TermStore *terms;
    VECTOR(ScratchBlock) blocks;
} Scratch;

void *scratch_allocate(Scratch *scratch, size_t size);
void scratch_rewind(Scratch *scratch, uint32_t count);
void scratch_release(Scratch *scratch);

/* The ascending cuts divide the integers into count + 1 pieces, which lie in and out of the set by turns. A
 * cut is the least value of the piece after it. Sets never change, and may share their cuts. */
typedef struct {
    const Number *cuts;
    uint32_t count;
    bool starts_inside;
} Set;

#define SET_ALL ((Set){NULL, 0, true})
#define SET_EMPTY ((Set){NULL, 0, false})

typedef enum {
    VERDICT_FALSE = -1,
    VERDICT_OPEN,
    VERDICT_TRUE
} Verdict;

static inline Set set_without_zero(void) {
    static const Number cuts[] = {0, 1};
    return (Set){cuts, 2, true};
}
static inline Set set_complement(Set set) {
    return (Set){set.cuts, set.count, !set.starts_inside};
}
static inline bool set_has_piece(Set set, uint32_t piece) {
    return set.starts_inside != (piece & 1U);
}
static inline bool set_is_empty(Set set) {
    return set.count == 0 && !set.starts_inside;
}
static inline bool set_is_all(Set set) {
    return set.count == 0 && set.starts_inside;
}
/* A gap is a finite piece outside the set. They are every other piece, from this one to before `count`. */
static inline uint32_t set_first_gap(Set set) {
    return set.starts_inside ? 1 : 2;
}
static inline bool set_has_gaps(Set set) {
    return set_first_gap(set) < set.count;
}
static inline Interval set_piece(TermStore *terms, Set set, uint32_t piece) {
    return (Interval){piece > 0 ? set.cuts[piece - 1] : -NUMBER_INFINITY,
                      piece < set.count ? number_add(terms, set.cuts[piece], -1) : NUMBER_INFINITY};
}
/* Of a set that is not empty. */
static inline Interval set_hull(TermStore *terms, Set set) {
    return (Interval){set.starts_inside ? -NUMBER_INFINITY : set.cuts[0],
                      set_has_piece(set, set.count) ? NUMBER_INFINITY
                                                    : number_add(terms, set.cuts[set.count - 1], -1)};
}

/* The piece that holds the value, which may be infinite. */
uint32_t set_locate(Set set, Number value);
bool set_has(Set set, Number value);
bool set_equals(Set left, Set right);
bool set_is_point(TermStore *terms, Set set);
/* Whether all, or none, of the values lie in the set. There is at least one. */
Verdict set_judge_interval(Set set, Interval values);
Verdict set_judge_set(Set set, Set values);

/* The result uses the caller's `cuts`. */
Set set_in_place(TermStore *terms, Interval interval, Number cuts[2]);
Set set_of_interval(Scratch *scratch, Interval interval);
Set set_intersection(Scratch *scratch, Set left, Set right);
Set set_union(Scratch *scratch, Set left, Set right);
/* The values X for which factor * X + offset is in the set. The factor is not zero. */
Set set_preimage(Scratch *scratch, Set set, Number factor, Number offset);

/* To and from the domains of in/2. */
Set set_of_domain(Scratch *scratch, Term domain);
Term set_domain(TermStore *terms, Set set);

#endif
