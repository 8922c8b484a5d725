package io.coopsdr.node.internal;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.Workers;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiReceiver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A listening part's receivers: phase II, phase I, or both. With both, the soft bits of a direct
 * frame that failed wait for the relays' answer to it, and are then combined with that.
 */
final class Receivers implements StreamReceiver {
  private final Schedule schedule;
  private final Consumer<Copy> listener;
  private final @Nullable WifiReceiver direct;
  private final @Nullable DestinationReceiver relayed;
  private final List<StreamReceiver> all = new ArrayList<>();
  private final Queue<SoftCopy> waiting = new ArrayDeque<>();
  private long position;

  @SuppressWarnings("ArrayRecordComponent") // The values are handed over, not shared.
  private record SoftCopy(long dueSample, float[] llrs) {}

  Receivers(Config config, int antennas, WorkerThreads workers, Consumer<Copy> listener) {
    this.listener = listener;
    schedule = new Schedule(config);
    relayed =
        hearsRelays(config)
            ? new DestinationReceiver(
                schedule.air(), antennas, workers, frame -> listener.accept(Copy.relayed(frame)))
            : null;
    // Soft bits must be there before the answer is, so they cannot wait for a worker.
    Workers forDirect = relayed == null ? workers : workers.onCaller();
    direct = hearsSource(config) ? new WifiReceiver(antennas, forDirect, this::onDirect) : null;
    if (direct != null) {
      direct.keepSoftBits(relayed != null);
      direct.keepConstellation(relayed == null);
      all.add(direct);
    }
    if (relayed != null) {
      all.add(relayed);
    }
  }

  static boolean hearsRelays(Config config) {
    return config.get(LinkKeys.RELAYS) > 0;
  }

  static boolean hearsSource(Config config) {
    return !hearsRelays(config) || config.get(TrafficKeys.DIRECT_PATH);
  }

  Optional<String> foreignLink() {
    return relayed == null ? Optional.empty() : relayed.foreignLink();
  }

  private void onDirect(WifiFrame frame) {
    int from = MacFrame.HEADER_BYTES;
    int to = from + frame.psdu().length - MacFrame.OVERHEAD_BYTES;
    if (frame.fcsOk()) {
      MacFrame.body(frame.psdu()).ifPresent(body -> listener.accept(Copy.direct(frame, body)));
    } else if (to > from && relayed == null) {
      listener.accept(Copy.direct(frame, Arrays.copyOfRange(frame.psdu(), from, to)));
    } else if (to > from) {
      long due = frame.startSample() + schedule.earliestAnswerSamples() - schedule.guardSamples();
      waiting.add(new SoftCopy(due, MacFrame.bodyLlrs(frame.codedLlrs())));
    }
  }

  @Override
  public int antennas() {
    return all.get(0).antennas();
  }

  @Override
  public void push(IqBuffer samples, int offset, int count) {
    push(List.of(samples), offset, count);
  }

  @Override
  public void push(List<IqBuffer> streams, int offset, int count) {
    position += count;
    if (direct != null) {
      direct.push(streams, offset, count);
    }
    if (relayed != null) {
      while (!waiting.isEmpty() && waiting.element().dueSample() <= position) {
        SoftCopy copy = waiting.remove();
        relayed.addDirectCopy(copy.dueSample(), copy.llrs());
      }
      relayed.push(streams, offset, count);
    }
  }

  @Override
  public void skip(long count) {
    position += count;
    all.forEach(receiver -> receiver.skip(count));
  }

  @Override
  public List<Interference> takeInterference() {
    // Both hear the same stream, and both must start a new reading.
    return all.stream().map(StreamReceiver::takeInterference).toList().get(0);
  }

  @Override
  public void awaitWorkers() {
    all.forEach(StreamReceiver::awaitWorkers);
  }

  @Override
  public void flush() {
    all.forEach(StreamReceiver::flush);
  }
}
