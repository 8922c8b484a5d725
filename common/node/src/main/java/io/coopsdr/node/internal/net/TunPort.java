package io.coopsdr.node.internal.net;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.internal.PacketPort;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * IP packets through a TUN device. They are taken from the kernel at once, so that they wait in a
 * {@link FairQueue} and not in its long one.
 */
public final class TunPort implements PacketPort {
  /** A flood must not keep the node from its radio; the kernel drops the rest. */
  private static final int MAX_READS_AT_ONCE = 128;

  private final String name;
  private final TunDevice device;
  private final Consumer<String> say;
  private final FairQueue queue = new FairQueue();
  private boolean saidDown;
  private long packetsSent;
  private long packetsDelivered;
  private long packetsRefused;
  private long bytesDelivered;

  public TunPort(String name, Consumer<String> say) {
    this.name = name;
    this.say = say;
    device = TunDevice.open(name);
  }

  /** The senders' TCP runs on the wall clock, whatever the radio's does. */
  private static double seconds() {
    return System.nanoTime() * 1e-9;
  }

  @Override
  public Kind kind() {
    return Kind.IP;
  }

  @Override
  public void serve() throws IOException {
    try {
      byte[] packet;
      for (int n = 0; n < MAX_READS_AT_ONCE && (packet = device.read()) != null; n++) {
        queue.add(packet, seconds());
      }
    } catch (IOException e) {
      throw new IOException(
          "the TUN device " + name + " has been removed, or its network namespace has", e);
    }
  }

  @Override
  public byte @Nullable [] poll() {
    byte[] packet = queue.poll(seconds());
    packetsSent += packet == null ? 0 : 1;
    return packet;
  }

  @Override
  public long backlogBytes() {
    return queue.bytes();
  }

  @Override
  public void deliver(byte[] packet) {
    TunDevice.Outcome outcome = device.write(packet);
    if (outcome == TunDevice.Outcome.TAKEN) {
      packetsDelivered++;
      bytesDelivered += packet.length;
    } else {
      packetsRefused++;
    }
    boolean down = outcome == TunDevice.Outcome.DEVICE_DOWN;
    if (down && !saidDown) {
      say.accept("IP packets are dropped until 'ip link set " + name + " up'");
    }
    saidDown = down;
  }

  @Override
  public long bytesDelivered() {
    return bytesDelivered;
  }

  @Override
  public void report(ObjectNode status) {
    status.put("ip_packets_sent", packetsSent).put("ip_packets_delivered", packetsDelivered);
    status.put("ip_packets_dropped", queue.dropped()).put("ip_packets_refused", packetsRefused);
    status.put("ip_queue_bytes", queue.bytes());
  }

  @Override
  public void close() {
    device.close();
  }
}
