/** The radio that a node uses to join the channel emulator. */
@NullMarked
package io.coopsdr.radio.emulator;

import org.jspecify.annotations.NullMarked;
