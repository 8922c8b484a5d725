package io.coopsdr.node.internal.net;

import io.coopsdr.node.config.Key;
import io.coopsdr.node.link.internal.PacketPort;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drops the IP packets that reach an end without a TUN device, and says so once. */
public final class MissingTun implements PacketPort {
  private final Key<String> unset;
  private final Consumer<String> say;
  private boolean said;

  public MissingTun(Key<String> unset, Consumer<String> say) {
    this.unset = unset;
    this.say = say;
  }

  @Override
  public Kind kind() {
    return Kind.IP;
  }

  @Override
  public byte @Nullable [] poll() {
    return null;
  }

  @Override
  public long backlogBytes() {
    return 0;
  }

  @Override
  public void deliver(byte[] packet) {
    if (!said) {
      say.accept("the other end sends IP packets, which are dropped since " + unset + " is unset");
    }
    said = true;
  }

  @Override
  public long bytesDelivered() {
    return 0;
  }
}
