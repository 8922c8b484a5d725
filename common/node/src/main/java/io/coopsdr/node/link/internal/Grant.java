package io.coopsdr.node.link.internal;

import io.coopsdr.phy.wifi.WifiRate;
import java.nio.ByteBuffer;

/**
 * The destination's slots in the next turn.
 *
 * @param startSamples to the first slot, from the start of the answer that brought the grant, or of
 *     the frame itself on a direct link
 * @param answerSamples from the first slot to the relays' first answer; the next two times, which
 *     the destination passes on in its {@link Route}, count from that slot too
 * @param leadSamples how early the destination should fill a slot
 */
record Grant(
    int startSamples,
    int frames,
    Setting setting,
    int answerSamples,
    int reportSamples,
    int handOverSamples,
    int leadSamples) {
  static final int BYTES = 26;

  static Grant read(ByteBuffer in) {
    return new Grant(
        in.getInt(),
        in.get() & 255,
        new Setting(
            WifiRate.ofMbps(in.get()), in.get() & 255, in.getShort() & 0xffff, in.get() & 255),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt());
  }

  void write(ByteBuffer out) {
    out.putInt(startSamples).put((byte) frames);
    out.put((byte) setting.rate().mbps()).put((byte) setting.mode());
    out.putShort((short) setting.frameBytes()).put((byte) setting.speakers());
    out.putInt(answerSamples).putInt(reportSamples).putInt(handOverSamples).putInt(leadSamples);
  }
}
