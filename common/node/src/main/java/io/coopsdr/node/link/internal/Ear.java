package io.coopsdr.node.link.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.Copy;
import io.coopsdr.node.internal.ListeningPart;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.radio.RxBlock;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Gives an end's receivers the parts of the stream that may hold the other end's frames. */
final class Ear {
  private final boolean isSource;
  private final ListeningPart part;
  private final Ranges marked;
  private final @Nullable WifiReceiver reports;

  /**
   * @param marked where the source listens, or where the destination does not
   */
  Ear(
      NodeId end,
      AirTimes times,
      Ranges marked,
      Consumer<Copy> copies,
      ObjDoubleConsumer<byte[]> psdus) {
    this.marked = marked;
    isSource = end.equals(NodeId.SOURCE);
    part = new ListeningPart(settings(times), copies);
    Consumer<WifiFrame> good =
        frame -> {
          if (frame.fcsOk()) {
            psdus.accept(frame.psdu(), frame.snrDb());
          }
        };
    reports = (isSource && times.relays() > 0) || times.selects() ? new WifiReceiver(good) : null;
  }

  private Config settings(AirTimes times) {
    return isSource ? times.modems().with(TrafficKeys.ANTENNAS, 1) : times.modems();
  }

  void configure(AirTimes times) {
    part.configure(settings(times));
  }

  /** The source takes no time from what it hears, so it simply joins its stretches end to end. */
  void skip(long count) {
    if (!isSource) {
      part.skip(count);
    }
  }

  void hear(RxBlock block) {
    if (block.count() == 0) {
      flush();
    }
    for (long at = block.firstSample(); at < block.endSample(); ) {
      int offset = (int) (at - block.firstSample());
      int count = (int) (Math.min(marked.edgeAfter(at), block.endSample()) - at);
      if (marked.contains(at) != isSource) {
        skip(count);
      } else {
        part.hear(block, offset, count);
        if (reports != null) {
          reports.push(block.samples(), offset, count);
        }
      }
      at += count;
    }
    marked.removeBefore(block.endSample());
  }

  void flush() {
    part.flush();
    if (reports != null) {
      reports.flush();
    }
  }

  ListeningPart part() {
    return part;
  }
}
