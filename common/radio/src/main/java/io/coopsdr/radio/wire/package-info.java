/** The IQ wire protocol between the nodes and the emulator; see docs/wire-protocol.md. */
@NullMarked
package io.coopsdr.radio.wire;

import org.jspecify.annotations.NullMarked;
