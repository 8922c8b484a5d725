/** Follows each burst's channel from its preamble to its end. */
@NullMarked
package io.coopsdr.phy.air.internal.track;

import org.jspecify.annotations.NullMarked;
