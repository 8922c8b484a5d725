/** Zero-padded multi-band OFDM with grouped relays (Xu, van Leuken, Lu and Nikookar). */
@NullMarked
package io.coopsdr.phy.zp;

import org.jspecify.annotations.NullMarked;
