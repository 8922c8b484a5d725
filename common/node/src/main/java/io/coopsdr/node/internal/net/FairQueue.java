package io.coopsdr.node.internal.net;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * IP packets that wait for the link, after FQ-CoDel (RFC 8290). Each flow has a queue and an equal
 * share, and one that has been quiet goes first, so a keystroke passes a download. A flow whose
 * queue stands loses packets ever faster, which makes TCP slow down.
 */
final class FairQueue {
  /** The link takes packets in turns of tens of milliseconds, so the RFC's 5 ms would starve it. */
  static final double TARGET_SECONDS = 0.05;

  private static final double INTERVAL_SECONDS = 0.25;

  /** After an outage, what is older than this has been sent again or given up. */
  static final double STALE_SECONDS = 2;

  static final int LIMIT_BYTES = 128 * 1024;
  private static final int QUANTUM_BYTES = 1500;

  /** Flows share this many queues by their hash, which bounds the memory. */
  private static final int QUEUES = 1021;

  private final Map<Integer, Flow> flows = new HashMap<>();
  private final Deque<Flow> fresh = new ArrayDeque<>();
  private final Deque<Flow> busy = new ArrayDeque<>();
  private int bytes;
  private long dropped;

  @SuppressWarnings("ArrayRecordComponent") // The packet is handed over, not shared.
  private record Waiting(byte[] packet, double sinceSeconds) {}

  private final class Flow {
    final Deque<Waiting> packets = new ArrayDeque<>();
    boolean listed;
    int flowBytes;
    int deficitBytes;
    int drops;
    double nextDropSeconds = Double.POSITIVE_INFINITY;
    double lastDropSeconds = Double.NEGATIVE_INFINITY;

    Waiting removeOldest() {
      Waiting oldest = packets.remove();
      forget(oldest);
      return oldest;
    }

    void forget(Waiting removed) {
      flowBytes -= removed.packet().length;
      bytes -= removed.packet().length;
    }

    byte @Nullable [] poll(double seconds) {
      while (!packets.isEmpty()) {
        Waiting oldest = removeOldest();
        double waitedSeconds = seconds - oldest.sinceSeconds();
        if (waitedSeconds <= STALE_SECONDS && !isDropDue(waitedSeconds, seconds)) {
          return oldest.packet();
        }
        dropped++;
      }
      return null;
    }

    /** CoDel: while the wait stays over the target, drop n comes interval / sqrt(n) after n - 1. */
    private boolean isDropDue(double waitedSeconds, double seconds) {
      if (waitedSeconds < TARGET_SECONDS || flowBytes <= 2 * QUANTUM_BYTES) {
        nextDropSeconds = Double.POSITIVE_INFINITY;
        return false;
      } else if (Double.isInfinite(nextDropSeconds)) {
        // A queue that is back at once needs about the rate of drops that it had.
        drops = seconds - lastDropSeconds < 4 * INTERVAL_SECONDS ? drops / 2 : 0;
        nextDropSeconds = seconds + INTERVAL_SECONDS;
      }
      if (seconds < nextDropSeconds) {
        return false;
      }
      // An outage must not run up a debt of drops.
      nextDropSeconds = Math.max(nextDropSeconds, seconds - TARGET_SECONDS);
      nextDropSeconds += INTERVAL_SECONDS / Math.sqrt(++drops);
      lastDropSeconds = seconds;
      return true;
    }
  }

  /** Takes a packet. When all is full, the longest queue loses its oldest. */
  void add(byte[] packet, double seconds) {
    int queue = Math.floorMod(FlowId.of(packet).hashCode(), QUEUES);
    Flow flow = flows.computeIfAbsent(queue, unused -> new Flow());
    Waiting newest = flow.packets.peekLast();
    if (newest != null && TcpAcks.supersedes(packet, newest.packet())) {
      flow.forget(flow.packets.removeLast());
    }
    flow.packets.add(new Waiting(packet, seconds));
    flow.flowBytes += packet.length;
    bytes += packet.length;
    if (!flow.listed) {
      flow.listed = true;
      flow.deficitBytes = QUANTUM_BYTES;
      fresh.add(flow);
    }
    while (bytes > LIMIT_BYTES) {
      Collections.max(flows.values(), Comparator.comparingInt(each -> each.flowBytes))
          .removeOldest();
      dropped++;
    }
  }

  /** The packet whose turn it is, or null if none waits. */
  byte @Nullable [] poll(double seconds) {
    while (!fresh.isEmpty() || !busy.isEmpty()) {
      boolean isFresh = !fresh.isEmpty();
      Deque<Flow> list = isFresh ? fresh : busy;
      Flow flow = list.element();
      if (flow.deficitBytes <= 0) {
        flow.deficitBytes += QUANTUM_BYTES;
        busy.add(list.remove());
        continue;
      }
      byte[] packet = flow.poll(seconds);
      if (packet != null) {
        flow.deficitBytes -= packet.length;
        return packet;
      }
      list.remove();
      // A flow passes through the busy list once, or it could be fresh for ever and starve those.
      if (isFresh) {
        busy.add(flow);
      } else {
        flow.listed = false;
      }
    }
    return null;
  }

  int bytes() {
    return bytes;
  }

  long dropped() {
    return dropped;
  }
}
