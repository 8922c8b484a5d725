/** The HackRF One as a radio, through libhackrf. */
@NullMarked
package io.coopsdr.radio.hackrf;

import org.jspecify.annotations.NullMarked;
