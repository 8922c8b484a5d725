package io.coopsdr.node.radio;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Receives on one radio and sends on another. The two streams count from different moments and at
 * slightly different rates, so their offset is measured on the host's clock; a thread of its own
 * keeps the sender's stream flowing.
 */
final class SplitRadio implements Radio {
  private static final int BLOCK_SAMPLES = 1 << 14;
  private static final int QUEUED_BURSTS = 64;

  /** How well two streams can be aligned by the times at which their blocks reach the host. */
  static final double ALIGNMENT_SECONDS = 0.01;

  private final Radio receiver;
  private final Radio sender;
  private final StreamClock receiverClock;
  private final StreamClock senderClock;
  private final BlockingQueue<Burst> bursts = new ArrayBlockingQueue<>(QUEUED_BURSTS);
  private final AtomicLong dropped = new AtomicLong();
  private volatile @Nullable IOException failure;

  private record Burst(IqBuffer samples, long atSample) {}

  SplitRadio(Radio receiver, Radio sender) {
    this.receiver = receiver;
    this.sender = sender;
    receiverClock = new StreamClock(receiver.sampleRateHz());
    senderClock = new StreamClock(sender.sampleRateHz());
    Thread thread = new Thread(this::runSender, "split-radio-sender");
    thread.setDaemon(true);
    thread.start();
  }

  private void runSender() {
    RxBlock block = new RxBlock(BLOCK_SAMPLES);
    long freeAt = 0;
    try {
      while (sender.receive(block)) {
        senderClock.observe(block);
        for (Burst burst = bursts.poll(); burst != null; burst = bursts.poll()) {
          double at = burst.atSample() + senderClock.origin - receiverClock.origin;
          if (Double.isFinite(at)) {
            long start = Math.max(freeAt, Math.round(at));
            sender.send(burst.samples(), burst.samples().length(), start);
            freeAt = start + burst.samples().length();
          } else {
            dropped.incrementAndGet();
          }
        }
      }
      failure = new IOException("the sending radio's stream has ended");
    } catch (IOException e) {
      failure = e;
    }
  }

  @Override
  public double sampleRateHz() {
    return receiver.sampleRateHz();
  }

  @Override
  public int antennas() {
    return receiver.antennas();
  }

  @Override
  public boolean onlyPauses() {
    return receiver.onlyPauses();
  }

  /** The receiver's lead is how far the air may be ahead of its latest block. */
  @Override
  public Timing timing() {
    long alignment = Math.round(ALIGNMENT_SECONDS * sampleRateHz());
    Timing own = sender.timing();
    long lead = receiver.timing().leadSamples() + own.leadSamples();
    return new Timing(lead + 2 * alignment, own.jitterSamples() + alignment);
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    boolean more = receiver.receive(block);
    receiverClock.observe(block);
    return more;
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    IOException cause = failure;
    if (cause != null) {
      throw cause;
    }
    IqBuffer copy = new IqBuffer(count);
    burst.copyTo(0, copy, 0, count);
    if (!bursts.offer(new Burst(copy, atSample))) {
      dropped.incrementAndGet();
    }
  }

  @Override
  public Counters counters() {
    Counters in = receiver.counters();
    Counters out = sender.counters();
    long lost = dropped.get();
    return new Counters(
        out.burstsSent() + lost,
        out.lateBursts() + lost,
        in.overruns(),
        in.samplesLost(),
        out.underruns());
  }

  @Override
  public void close() throws IOException {
    try (receiver) {
      sender.close();
    }
  }

  /** The index that a stream had at the host's time zero. Blocks come late but never early. */
  private static final class StreamClock {
    /** How fast the estimate may fall: above any crystal's error. */
    private static final double LEAK = 200e-6;

    private final double samplesPerNano;
    private volatile double origin = Double.NEGATIVE_INFINITY;
    private long lastEnd;

    StreamClock(double sampleRateHz) {
      samplesPerNano = sampleRateHz / 1e9;
    }

    void observe(RxBlock block) {
      if (block.count() > 0) {
        double seen = block.endSample() - System.nanoTime() * samplesPerNano;
        double aged = origin - LEAK * (block.endSample() - lastEnd);
        origin = Math.max(seen, aged);
        lastEnd = block.endSample();
      }
    }
  }
}
