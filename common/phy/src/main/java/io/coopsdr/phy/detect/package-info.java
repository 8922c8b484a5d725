/** Constellations, rotations, small complex matrices and exact maximum-likelihood block search. */
@NullMarked
package io.coopsdr.phy.detect;

import org.jspecify.annotations.NullMarked;
