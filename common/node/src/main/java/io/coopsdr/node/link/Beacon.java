package io.coopsdr.node.link;

import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a relay tells the others so that they can regroup: the body of a short phase I frame. It
 * starts like a {@link LinkFrame} of type 8, which nobody forwards or delivers.
 *
 * @param session that of the source's frame whose beacon slot this is
 * @param sequence that frame's number
 * @param ages for each relay, how many frames earlier it is last known to have been forwarding
 */
public record Beacon(int session, int sequence, List<Integer> ages) {
  public static final WifiRate RATE = WifiRate.ofMbps(6);

  /** The age of a relay that has not been heard of. */
  public static final int NEVER = 0xffff;

  private static final byte VERSION_AND_TYPE = 0x18;

  /** The length of the whole MAC frame on a link with this many relays. */
  public static int psduBytes(int relays) {
    return MacFrame.OVERHEAD_BYTES + LinkFrame.HEADER_BYTES + Short.BYTES * relays;
  }

  /** The beacon in a frame's body, if it is one. */
  public static Optional<Beacon> parse(byte[] body) {
    if (body.length < LinkFrame.HEADER_BYTES || body[0] != VERSION_AND_TYPE) {
      return Optional.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(body);
    List<Integer> ages = new ArrayList<>();
    for (int at = LinkFrame.HEADER_BYTES; at + Short.BYTES <= body.length; at += Short.BYTES) {
      ages.add(Short.toUnsignedInt(in.getShort(at)));
    }
    return Optional.of(new Beacon(in.getInt(1), in.getInt(5), ages));
  }

  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(LinkFrame.HEADER_BYTES + Short.BYTES * ages.size());
    out.put(VERSION_AND_TYPE).putInt(session).putInt(sequence);
    ages.forEach(age -> out.putShort(age.shortValue()));
    return out.array();
  }
}
