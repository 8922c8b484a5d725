/** Turns a frame's tracked bursts into its payload. */
@NullMarked
package io.coopsdr.phy.air.internal.decode;

import org.jspecify.annotations.NullMarked;
