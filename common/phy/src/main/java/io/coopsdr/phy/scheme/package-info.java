/** What a phase II scheme gives the simulator and the on-air modem. */
@NullMarked
package io.coopsdr.phy.scheme;

import org.jspecify.annotations.NullMarked;
