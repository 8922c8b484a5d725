/** The space-time-frequency block code of Mohammadian, Shahabinejad and Talebi, for two relays. */
@NullMarked
package io.coopsdr.phy.stfbc;

import org.jspecify.annotations.NullMarked;
