package io.coopsdr.node.link.internal;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.wifi.MacFrame;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A link frame of version 2, without its seal. The source's has a grant, the other feedback. */
record Frame(Route route, @Nullable Grant grant, @Nullable Feedback feedback, Cargo cargo) {
  /** The frame in these bytes, or null if they hold none. */
  static @Nullable Frame parse(byte[] bytes, int relays) {
    Route route = Route.parse(bytes);
    if (route == null) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(Route.BYTES);
    try {
      Frame frame =
          route.forward()
              ? new Frame(route, Grant.read(in), null, Cargo.read(in))
              : new Frame(route, null, Feedback.read(in, relays), Cargo.read(in));
      return frame.cargo().session() == 0 ? null : frame;
    } catch (BufferUnderflowException | BadInputException malformed) {
      return null;
    }
  }

  byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(MacFrame.MAX_BODY_BYTES);
    route.write(out);
    if (grant != null) {
      grant.write(out);
    }
    if (feedback != null) {
      feedback.write(out);
    }
    cargo.write(out);
    return Arrays.copyOf(out.array(), out.position());
  }
}
