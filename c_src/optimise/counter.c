/* Both recursions are as deep as the logarithm of the count. */
#include "optimise/counter.h"

Counter *counter_create(Job *job, const Literal *leaves, uint32_t count) { /* NOLINT(misc-no-recursion) */
    Counter *counter = job_duplicate(job, &(Counter){.size = count}, sizeof *counter);
    if (count == 1) {
        VECTOR_PUSH(job, counter->more_than, leaves[0]);
    } else {
        counter->halves[0] = counter_create(job, leaves, count / 2);
        counter->halves[1] = counter_create(job, leaves + count / 2, count - count / 2);
    }
    return counter;
}

Literal counter_at_least(Sat *sat, Counter *counter, uint32_t number) { /* NOLINT(misc-no-recursion) */
    if (number == 0 || number > counter->size) {
        return number == 0 ? LITERAL_TRUE : LITERAL_FALSE;
    }
    while (counter->more_than.count < number) {
        const uint32_t total = counter->more_than.count + 1;
        const Literal sum = sat_new_literal(sat, OWNER_NODE, 0);
        job_step(sat->job, total);
        for (uint32_t part = 0; part <= total; part++) {
            const Literal left = counter_at_least(sat, counter->halves[0], part);
            const Literal right = counter_at_least(sat, counter->halves[1], total - part);
            if (left != LITERAL_FALSE && right != LITERAL_FALSE) {
                SAT_ADD(sat, literal_not(left), literal_not(right), sum);
            }
        }
        VECTOR_PUSH(sat->job, counter->more_than, sum);
    }
    return counter->more_than.items[number - 1];
}
