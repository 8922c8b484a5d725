/** The phase I modem: the IEEE 802.11a/g/p OFDM physical layer, at any sample rate. */
@NullMarked
package io.coopsdr.phy.wifi;

import org.jspecify.annotations.NullMarked;
