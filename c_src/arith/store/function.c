/* The propagator of a cell that is an operation on two others. */
#include "arith/store/store.h"

static bool narrow_cell(Store *store, CellId cell, Interval range, Reason reason) {
    if (interval_is_point(range)) {
        return view_bound(store, view_of(cell, false), range.high, reason) &&
               view_bound(store, view_of(cell, true), -range.low, reason);
    }
    return (!bound_is_modest(range.high) ||
            view_bound_warily(store, view_of(cell, false), range.high, reason)) &&
           (!bound_is_modest(range.low) || view_bound_warily(store, view_of(cell, true), -range.low, reason));
}

bool function_value(Store *store, const Form *form, Number left, Number right, Number *value) {
    const uint64_t bits =
        form->operation == OPERATION_POWER && right > 0 ? number_power_bits(left, right) : 0;
    if (bits <= MODEST_BITS) {
        *value = operation_apply(store->terms, form->operation, left, right);
        return true;
    }
    const bool is_fixed =
        cell_is_fixed(store, form->parts[0].cell) && cell_is_fixed(store, form->parts[1].cell);
    *value = (Number)map_get(&store->propagators.powers, (uint64_t)left, (uint64_t)right).number;
    if (*value == 0 && is_fixed && bits <= store->propagators.limits.power_bits) {
        *value = number_power(store->terms, left, right);
        map_at(store->job, &store->propagators.powers, (uint64_t)left, (uint64_t)right)->number =
            (uint64_t)*value;
    }
    return *value != 0;
}

bool function_propagate(Store *store, const Form *form) {
    const CellId left = form->parts[0].cell;
    const CellId right = form->parts[1].cell;
    const CellId result = form->parts[2].cell;
    Ranges ranges = {cell_bounds(store, left), cell_bounds(store, right), cell_bounds(store, result)};
    const EventList why = list_open(store);
    list_add_bounds(why, left);
    list_add_bounds(why, right);
    const bool is_known = interval_is_point(ranges.left) && interval_is_point(ranges.right);
    const Reason forward = list_reason(why, REASON_LIST);
    list_add_bounds(why, result);
    const Reason reason = list_reason(why, REASON_LIST);
    if (!operation_narrow(store->terms, form->operation, &ranges)) {
        return store_imply(store, LITERAL_FALSE, event_note(store, reason));
    }
    Number value = 0;
    if (is_known && cell_at(store, result)->roles[ROLE_LIVE] &&
        function_value(store, form, ranges.left.low, ranges.right.low, &value)) {
        return narrow_cell(store, result, (Interval){value, value}, forward);
    }
    return narrow_cell(store, result, ranges.result, reason) &&
           narrow_cell(store, left, ranges.left, reason) && narrow_cell(store, right, ranges.right, reason);
}
