/** Finds the relays' bursts, measures their preambles and sorts them into frames. */
@NullMarked
package io.coopsdr.phy.air.internal.acquire;

import org.jspecify.annotations.NullMarked;
