package io.coopsdr.node.link.internal;

import io.coopsdr.phy.wifi.WifiRate;

/**
 * How a frame is sent.
 *
 * @param frameBytes the most that it holds, with its header and seal
 * @param speakers as in a {@link Route}
 */
record Setting(WifiRate rate, int mode, int frameBytes, int speakers) {
  Setting withBytes(int bytes) {
    return new Setting(rate, mode, bytes, speakers);
  }

  Setting withSpeakers(int mask) {
    return new Setting(rate, mode, frameBytes, mask);
  }
}
