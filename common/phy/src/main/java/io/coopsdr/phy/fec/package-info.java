/** The K=7 convolutional code with its Viterbi decoder, the scrambler, and bit packing. */
@NullMarked
package io.coopsdr.phy.fec;

import org.jspecify.annotations.NullMarked;
