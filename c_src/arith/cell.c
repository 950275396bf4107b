/* Cells and forms for expressions. Equal expressions share them. */
#include "arith/store.h"

#include <stdlib.h>

enum {
    KEY_SHIFT = 32
};

static CellId cell_create(Arith *arith, Term unknown, CellId guard) {
    const Side side = {.upper = NUMBER_INFINITY};
    VECTOR_PUSH(arith->job, arith->cells, (Cell){.unknown = unknown, .guard = guard});
    VECTOR_PUSH(arith->job, arith->sides, side);
    VECTOR_PUSH(arith->job, arith->sides, side);
    return arith->cells.count - 1;
}

static CellId look_up(const Arith *arith, uint64_t first, uint64_t second) {
    return (CellId)map_get(&arith->cells_by_key, first, second).number - 1;
}

static CellId remember(Arith *arith, uint64_t first, uint64_t second, CellId cell) {
    map_at(arith->job, &arith->cells_by_key, first, second)->number = cell + UINT64_C(1);
    return cell;
}

CellId cell_find(const Arith *arith, Term leaf) {
    return look_up(arith, leaf, 0);
}

Form *form_create(Arith *arith, Shape shape, uint32_t count) {
    Form *form = job_allocate(arith->job, sizeof *form + count * sizeof(Part));
    form->set = SET_ALL;
    form->shape = shape;
    form->count = count;
    return form;
}

void form_watch(Arith *arith, Form *form) {
    for (uint32_t i = 0; i < form->count; i++) {
        VECTOR_PUSH(arith->job, cell_at(arith, form->parts[i].cell)->forms, form);
    }
}

static CellId define(Arith *arith, Form *definition, CellId guard) {
    const CellId cell = cell_create(arith, NO_TERM, guard);
    definition->parts[definition->count - 1] = (Part){-1, cell};
    cell_at(arith, cell)->definition = definition;
    form_watch(arith, definition);
    return cell;
}

/* Its guard is left to the caller. */
static CellId function_cell(Arith *arith, Operation operation, CellId left, CellId right) {
    const uint64_t key = (uint64_t)operation << KEY_SHIFT | left;
    const CellId known = look_up(arith, key, right + UINT64_C(1));
    if (known != NO_CELL) {
        return known;
    }
    Form *definition = form_create(arith, SHAPE_FUNCTION, 3);
    definition->operation = operation;
    definition->parts[0].cell = left;
    definition->parts[1].cell = right;
    return remember(arith, key, right + UINT64_C(1), define(arith, definition, NO_CELL));
}

static CellId both_guards(Arith *arith, CellId first, CellId second) {
    if (first == NO_CELL || second == NO_CELL || first == second) {
        return first == NO_CELL ? second : first;
    }
    return function_cell(arith, OPERATION_BOTH, first, second);
}

/* The leaves have cells. */
static CellId guard_of_leaves(Arith *arith, Sum sum) {
    CellId guard = NO_CELL;
    for (uint32_t i = 0; i < sum.count; i++) {
        guard = both_guards(arith, guard, cell_at(arith, cell_find(arith, sum.items[i].leaf))->guard);
    }
    return guard;
}

static int compare_parts(const void *left, const void *right) {
    return number_compare(((const Part *)left)->cell, ((const Part *)right)->cell);
}

/* Returns the number of parts. Leaves that share a cell, as X*Y and Y*X do, become one part or none. */
static uint32_t fill_parts(const Arith *arith, Sum sum, Part *parts) {
    for (uint32_t i = 0; i < sum.count; i++) {
        parts[i] = (Part){sum.items[i].factor, cell_find(arith, sum.items[i].leaf)};
    }
    qsort(parts, sum.count, sizeof *parts, compare_parts);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < sum.count;) {
        Part total = parts[i++];
        while (i < sum.count && parts[i].cell == total.cell) {
            total.factor = number_add(arith->terms, total.factor, parts[i++].factor);
        }
        parts[kept] = total;
        kept += total.factor != 0;
    }
    return kept;
}

/* The leaves have cells. */
static CellId sum_cell(Arith *arith, Sum sum) {
    if (sum.count == 1 && sum.items[0].factor == 1 && sum.constant == 0) {
        return cell_find(arith, sum.items[0].leaf);
    }
    const Term key = sum_key(arith->terms, sum);
    if (cell_find(arith, key) != NO_CELL) {
        return cell_find(arith, key);
    }
    Form *definition = form_create(arith, SHAPE_SUM, sum.count + 1);
    definition->count = fill_parts(arith, sum, definition->parts) + 1;
    definition->set = set_in_place(arith->terms, (Interval){-sum.constant, -sum.constant},
                                   job_allocate(arith->job, 2 * sizeof(Number)));
    const CellId cell = define(arith, definition, guard_of_leaves(arith, sum));
    if (definition->count == 1) {
        side_at(arith, view_of(cell, false))->upper = sum.constant;
        side_at(arith, view_of(cell, true))->upper = -sum.constant;
    }
    return remember(arith, key, 0, cell);
}

static CellId constant_cell(Arith *arith, Number value) {
    return sum_cell(arith, (Sum){NULL, 0, value});
}

/* A cell for an expression that never has a value. */
static CellId undefined_cell(Arith *arith) {
    const CellId zero = constant_cell(arith, 0);
    const CellId cell = function_cell(arith, OPERATION_DIV, zero, zero);
    cell_at(arith, cell)->guard = zero;
    return cell;
}

static bool is_constant(const Arith *arith, CellId cell) {
    const Form *definition = cell_at(arith, cell)->definition;
    return definition && definition->count == 1;
}

static CellId own_guard(Arith *arith, Operation operation, CellId left, CellId right) {
    const Number value = cell_bounds(arith, right).low;
    if (operation == OPERATION_POWER && !(is_constant(arith, right) && value >= 0)) {
        return function_cell(arith, OPERATION_HAS_POWER, left, right);
    }
    return operation_divides(operation) && !(is_constant(arith, right) && value != 0) ? right : NO_CELL;
}

static CellId operation_cell(Arith *arith, Operation operation, CellId left, CellId right) {
    const bool commutes = operation >= OPERATION_TIMES && operation <= OPERATION_MAX;
    CellId guard = both_guards(arith, cell_at(arith, left)->guard, cell_at(arith, right)->guard);
    guard = both_guards(arith, guard, own_guard(arith, operation, left, right));
    CellId cell = NO_CELL;
    if (operation == OPERATION_TIMES && left == right) {
        cell = function_cell(arith, OPERATION_POWER, left, constant_cell(arith, 2));
    } else if (commutes && right < left) {
        cell = function_cell(arith, operation, right, left);
    } else {
        cell = function_cell(arith, operation, left, right);
    }
    cell_at(arith, cell)->guard = guard;
    return cell;
}

/* Returns whether all leaves had cells, and stacks those that had none. */
static bool has_cells(Arith *arith, Sum sum, TermVector *missing) {
    const uint32_t before = missing->count;
    for (uint32_t i = 0; i < sum.count; i++) {
        if (cell_find(arith, sum.items[i].leaf) == NO_CELL) {
            VECTOR_PUSH(arith->job, *missing, sum.items[i].leaf);
        }
    }
    return missing->count == before;
}

/* The leaf's new cell, or NO_CELL after stacking the leaves that must come first. */
static CellId try_leaf(Arith *arith, Term leaf, TermVector *missing) {
    if (!term_is_compound(leaf)) {
        return cell_create(arith, leaf, NO_CELL);
    }
    Sum left;
    Sum right;
    if (!sum_parse(&arith->scratch, term_argument(leaf, 0), NO_TERM, &left) ||
        !sum_parse(&arith->scratch, term_argument(leaf, term_arity(leaf) - 1), NO_TERM, &right)) {
        return undefined_cell(arith);
    }
    if (!has_cells(arith, left, missing) || !has_cells(arith, right, missing)) {
        return NO_CELL;
    }
    const CellId first = sum_cell(arith, left);
    return operation_cell(arith, operation_of(leaf), first, sum_cell(arith, right));
}

static void make_cells(Arith *arith, Sum sum) {
    TermVector missing = {0};
    has_cells(arith, sum, &missing);
    while (missing.count > 0) {
        const Term leaf = VECTOR_LAST(missing);
        const uint32_t blocks = arith->scratch.blocks.count;
        CellId cell = cell_find(arith, leaf);
        cell = cell != NO_CELL ? cell : try_leaf(arith, leaf, &missing);
        scratch_rewind(&arith->scratch, blocks);
        if (cell != NO_CELL) {
            remember(arith, leaf, 0, cell);
            missing.count--;
        }
    }
    VECTOR_RELEASE(arith->job, missing);
}

CellId cell_of_expression(Arith *arith, Term expression) {
    Sum sum;
    if (!sum_parse(&arith->scratch, expression, NO_TERM, &sum)) {
        return undefined_cell(arith);
    }
    make_cells(arith, sum);
    return sum_cell(arith, sum);
}

CellId cell_guard_of_sum(Arith *arith, Sum sum) {
    /* Compound leaves come last. */
    if (sum.count == 0 || !term_is_node(sum.items[sum.count - 1].leaf)) {
        return NO_CELL;
    }
    TermVector conditions = {0};
    for (uint32_t i = 0; i < sum.count && conditions.count == 0; i++) {
        expression_conditions(arith->terms, sum.items[i].leaf, &conditions);
    }
    if (conditions.count == 0) {
        return NO_CELL;
    }
    VECTOR_RELEASE(arith->job, conditions);
    make_cells(arith, sum);
    return guard_of_leaves(arith, sum);
}

Form *form_of_cell(Arith *arith, CellId cell) {
    if (!cell_at(arith, cell)->alone) {
        Form *form = form_create(arith, SHAPE_CELL, 1);
        form->parts[0] = (Part){1, cell};
        cell_at(arith, cell)->alone = form;
    }
    return cell_at(arith, cell)->alone;
}

static Form *difference_form(Arith *arith, CellId left, CellId right) {
    MapValue *known = map_at(arith->job, &arith->forms_by_key, left + UINT64_C(1), right + UINT64_C(1));
    if (!known->pointer) {
        Form *form = known->pointer = form_create(arith, SHAPE_DIFFERENCE, 2);
        form->parts[0] = (Part){1, left};
        form->parts[1] = (Part){-1, right};
    }
    return known->pointer;
}

Form *form_of_sum(Arith *arith, Sum sum) {
    make_cells(arith, sum);
    if (sum.count == 1) {
        return form_of_cell(arith, cell_find(arith, sum.items[0].leaf));
    }
    if (sum_is_difference(sum)) {
        return difference_form(arith, cell_find(arith, sum.items[0].leaf),
                               cell_find(arith, sum.items[1].leaf));
    }
    MapValue *known = map_at(arith->job, &arith->forms_by_key, sum_key(arith->terms, sum), 0);
    if (known->pointer) {
        return known->pointer;
    }
    Form *form = known->pointer = form_create(arith, SHAPE_SUM, sum.count);
    form->count = fill_parts(arith, sum, form->parts);
    form_watch(arith, form);
    return form;
}

static void enlist(Arith *arith, CellId id, Role role) {
    Cell *cell = cell_at(arith, id);
    if (!cell->roles[role]) {
        cell->roles[role] = true;
        VECTOR_PUSH(arith->job, arith->roles[role], id);
    }
}

int cell_compare(const void *left, const void *right) {
    return number_compare(*(const CellId *)left, *(const CellId *)right);
}

void cell_give_role(Arith *arith, CellId cell, Role role) {
    IndexVector *cells = &arith->roles[role];
    const uint32_t start = cells->count;
    enlist(arith, cell, role);
    for (uint32_t next = start; next < cells->count; next++) {
        const Cell *reached = cell_at(arith, cells->items[next]);
        for (uint32_t i = 0; i < cell_argument_count(reached); i++) {
            enlist(arith, reached->definition->parts[i].cell, role);
        }
        if (reached->definition) {
            form_schedule(arith, reached->definition);
        }
    }
    if (cells->count > start + 1) {
        qsort(cells->items + start, cells->count - start, sizeof(CellId), cell_compare);
    }
}
