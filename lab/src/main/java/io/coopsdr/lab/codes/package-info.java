/** Checks the generators of a distributed trellis code, and searches for the best. */
@NullMarked
package io.coopsdr.lab.codes;

import org.jspecify.annotations.NullMarked;
