/** Recorded channels, and how the emulator plays them back. */
@NullMarked
package io.coopsdr.node.scene.internal;

import org.jspecify.annotations.NullMarked;
