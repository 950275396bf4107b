/* Directions to branch on, by lattice basis reduction (Lenstra, Lenstra and Lovasz, 1982).
 *
 * Equations with large factors leave a region that is thin, but not along any axis, so that fixing one column
 * after another hardly prunes. In a reduced basis the same region is crossed by few integer planes.
 */
#ifndef CIFF_ARITH_EXACT_LATTICE_H
#define CIFF_ARITH_EXACT_LATTICE_H

#include "arith/exact/relaxation.h"

/* Sets a square matrix of integers, with the thinnest direction in its last row. The columns of the
 * relaxation are integers exactly if all these sums of them are. Leaves it empty if the axes will do, or the
 * deadline comes. */
void lattice_directions(const Relaxation *relaxation, uint64_t deadline, RealVector *directions);

#endif
