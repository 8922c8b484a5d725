/** Radios: a received stream of numbered samples, and bursts sent at a sample index. */
@NullMarked
package io.coopsdr.radio;

import org.jspecify.annotations.NullMarked;
