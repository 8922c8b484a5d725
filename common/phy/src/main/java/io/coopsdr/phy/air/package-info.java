/** The phase II modem: the frame that all schemes share, its transmitter and its receiver. */
@NullMarked
package io.coopsdr.phy.air;

import org.jspecify.annotations.NullMarked;
