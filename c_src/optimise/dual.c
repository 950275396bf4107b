#include "optimise/dual.h"

#include <math.h>

#include "base/map.h"
#include "optimise/tuning.h"

typedef struct {
    IndexVector members; /* places among the costs */
    Weight share;
    Weight best_share;
    Weight slope;
} Row;

typedef struct {
    Cost cost;
    Weight reduced; /* what the shares leave of it */
} Column;

struct Dual {
    Sat *sat;
    VECTOR(Column) columns;
    Map places; /* by literal: one more than that of its column */
    VECTOR(Row) rows;
    Map known; /* the rows, by a hash */
    Weight bound;
    double pace;
};

Dual *dual_create(Sat *sat, const CostVector *costs) {
    Dual *dual = job_duplicate(sat->job, &(Dual){.sat = sat}, sizeof *dual);
    VECTOR_EACH (cost, *costs) {
        if (!map_get(&dual->places, 1, cost->literal).number) {
            VECTOR_PUSH(sat->job, dual->columns, (Column){*cost, cost->weight});
            map_at(sat->job, &dual->places, 1, cost->literal)->number = dual->columns.count;
        }
    }
    return dual;
}

/* The cost is true because others are false. */
static void add_row(Dual *dual, Literal cost) {
    Job *job = dual->sat->job;
    Row row = {0};
    uint64_t hash = 0;
    sat_decisions_behind(dual->sat, cost, &row.members);
    VECTOR_PUSH(job, row.members, literal_not(cost));
    VECTOR_EACH (member, row.members) {
        *member = (uint32_t)map_get(&dual->places, 1, literal_not(*member)).number - 1;
        hash += hash_mix(hash_mix(1, *member), *member);
    }
    if (map_insert(job, &dual->known, 1, hash)) {
        VECTOR_PUSH(job, dual->rows, row);
    } else {
        VECTOR_RELEASE(job, row.members);
    }
}

/* Denies the costs, the dearest first, for as long as propagation lets it. Returns false if it shows that
 * there is no solution. */
static bool probe(Dual *dual) {
    Sat *sat = dual->sat;
    VECTOR_LOCAL(sat->job, CostVector, order);
    VECTOR_EACH (column, dual->columns) {
        VECTOR_PUSH(sat->job, order, (Cost){column->cost.literal, column->reduced});
    }
    job_step(sat->job, order.count);
    costs_sort(&order);
    for (uint32_t next = 0, conflicts = 0; next < order.count && conflicts < PROBE_CONFLICTS;) {
        if (!sat_propagate(sat)) {
            if (!sat_learn(sat)) {
                return false;
            }
            conflicts++;
            next = 0;
        } else if (sat_is_open(sat, order.items[next++].literal)) {
            sat_decide(sat, literal_not(order.items[next - 1].literal));
        }
    }
    while (!sat_propagate(sat)) {
        if (!sat_learn(sat)) {
            return false;
        }
    }
    VECTOR_EACH (cost, order) {
        if (sat_is_true(sat, cost->literal)) {
            add_row(dual, cost->literal);
        }
    }
    sat_backtrack(sat, 0);
    return true;
}

/* The Lagrangian bound of the shares. It gives each row its slope, and *norm their length squared. */
static Weight evaluate(Dual *dual, double *norm) {
    Column *columns = dual->columns.items;
    Weight bound = 0;
    VECTOR_EACH (column, dual->columns) {
        column->reduced = column->cost.weight;
    }
    VECTOR_EACH (row, dual->rows) {
        bound += row->share;
        for (uint32_t i = 0; row->share > 0 && i < row->members.count; i++) {
            columns[row->members.items[i]].reduced -= row->share;
        }
    }
    VECTOR_EACH (column, dual->columns) {
        bound += fmin(column->reduced, 0);
    }
    *norm = 0;
    VECTOR_EACH (row, dual->rows) {
        row->slope = 1;
        VECTOR_EACH (member, row->members) {
            row->slope -= columns[*member].reduced < 0;
        }
        row->slope = row->share > 0 ? row->slope : fmax(row->slope, 0);
        *norm += row->slope * row->slope;
        job_step(dual->sat->job, 1 + row->members.count / 16);
    }
    return bound;
}

/* Returns whether the bound has risen. */
static bool ascend(Dual *dual, Weight best) {
    const Weight before = dual->bound;
    for (uint32_t i = 0; i < ASCENT_STEPS; i++) {
        double norm = 0;
        const Weight bound = evaluate(dual, &norm);
        VECTOR_EACH (row, dual->rows) {
            row->best_share = bound > dual->bound ? row->share : row->best_share;
            row->share = fmax(0, row->share + dual->pace * (best - bound) * row->slope / fmax(norm, 1));
        }
        dual->bound = fmax(dual->bound, bound);
    }
    return dual->bound > before;
}

void dual_improve(Dual *dual, Weight best, uint64_t steps) {
    const uint64_t end = dual->sat->job->steps + steps;
    dual->pace = 1;
    while (dual->sat->job->steps < end && dual->pace > SLOWEST_PACE && probe(dual)) {
        dual->pace /= ascend(dual, best) ? 1 : 2;
    }
}

Weight dual_bound(const Dual *dual) {
    return dual->bound;
}

/* What the shares leave goes to the first cores that can take it. */
void dual_share(const Dual *dual, Cores *cores, bool whole) {
    Job *job = dual->sat->job;
    VECTOR_LOCAL(job, LiteralVector, members);
    for (int rest = 0; rest < 2; rest++) {
        VECTOR_EACH (row, dual->rows) {
            members.count = 0;
            VECTOR_EACH (member, row->members) {
                VECTOR_PUSH(job, members, dual->columns.items[*member].cost.literal);
            }
            job_step(job, members.count);
            cores_charge(cores, &members, rest ? INFINITY : whole ? round(row->best_share) : row->best_share);
        }
    }
}
