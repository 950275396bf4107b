/* What an Arith is made of. */
#ifndef CIFF_ARITH_STATE_H
#define CIFF_ARITH_STATE_H

#include "arith/arith.h"
#include "arith/label/label.h"

struct Arith {
    Store store;
    Labeling labeling;
    Scratch scratch; /* for store_literal(); empty between calls */
};

#endif
