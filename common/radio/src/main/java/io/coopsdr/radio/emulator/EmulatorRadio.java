package io.coopsdr.radio.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.wire.Message;
import io.coopsdr.radio.wire.PackedSamples;
import io.coopsdr.radio.wire.Wire;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.Selector;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's seat in the channel emulator. It connects during {@link #receive}, so a node that warms
 * up first never holds up a running clock, and it reconnects whenever the connection breaks. The
 * indices only rise, even if the emulator restarts; what was missed shows as a gap.
 *
 * <p>A running lockstep stream has no empty blocks, since they would let the wall clock into a run.
 */
public final class EmulatorRadio implements Radio {
  private static final Logger LOG = LoggerFactory.getLogger(EmulatorRadio.class);
  private static final long IDLE_MILLIS = 100;
  private static final int FAILURES_BEFORE_NOTICE = 10;

  private final Settings settings;
  private final InetSocketAddress server;
  private final Selector selector;
  private final ByteBuffer inbound = ByteBuffer.allocate(4 + Wire.MAX_BLOCK_BYTES);
  private final AtomicLong burstsSent = new AtomicLong();
  private final AtomicLong lateBursts = new AtomicLong();
  private final AtomicLong overruns = new AtomicLong();
  private final AtomicLong samplesLost = new AtomicLong();

  /** The latest block of each antenna but the last, whose block stays in {@link #inbound}. */
  private final List<IqBuffer> earlierAntennas;

  private byte[] outbound = new byte[0];
  private volatile @Nullable Connection connection;
  private int failures;

  // The state of the present connection.
  private boolean greeted;
  private Message.@Nullable Welcome welcome;
  private Message.@Nullable Block current;
  private int taken;

  /** Of how many antennas the next block has come. */
  private int antennasIn;

  /** This stream's index minus the emulator's. */
  private long indexOffset;

  private long endSample = -1;

  /**
   * Where the emulator is and who joins it.
   *
   * @param token empty for none
   * @param node {@code source}, {@code relay1} and so on, or {@code destination}
   * @param clockOnly the node ignores the received values, so the emulator need not make them
   * @param timing what the node plans with; the emulator drops only what in fact comes late
   */
  public record Settings(
      String host,
      int port,
      String token,
      String node,
      double sampleRateHz,
      boolean clockOnly,
      Timing timing) {}

  public EmulatorRadio(Settings settings) throws IOException {
    this(settings, 1);
  }

  /** A seat whose receiver has so many antennas. */
  public EmulatorRadio(Settings settings, int antennas) throws IOException {
    this.settings = settings;
    earlierAntennas =
        Stream.generate(() -> new IqBuffer(Wire.MAX_BLOCK_SAMPLES)).limit(antennas - 1L).toList();
    server = new InetSocketAddress(settings.host(), settings.port());
    if (server.isUnresolved()) {
      throw new BadInputException("unknown host '" + settings.host() + "'; check emulator.host");
    }
    if (settings.token().getBytes(UTF_8).length > Wire.MAX_TEXT_BYTES) {
      throw new BadInputException("shorten emulator.token to " + Wire.MAX_TEXT_BYTES + " bytes");
    }
    selector = Selector.open();
  }

  @Override
  public double sampleRateHz() {
    return settings.sampleRateHz();
  }

  @Override
  public int antennas() {
    return earlierAntennas.size() + 1;
  }

  @Override
  public Timing timing() {
    return settings.timing();
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    try {
      Message.Block source = current;
      if (source == null || taken == source.samples().count()) {
        source = nextBlock();
      }
      if (source == null) {
        block.filled(Math.max(endSample, 0), 0);
      } else {
        int count = Math.min(block.samples().length(), source.samples().count() - taken);
        for (int a = 0; a < Math.min(block.antennas(), antennas()); a++) {
          if (a < earlierAntennas.size()) {
            earlierAntennas.get(a).copyTo(taken, block.samples(a), 0, count);
          } else {
            source.samples().unpack(taken, block.samples(a), count);
          }
        }
        block.filled(endSample, count);
        taken += count;
        endSample += count;
      }
      return selector.isOpen();
    } catch (ClosedSelectorException | CancelledKeyException closed) {
      disconnect();
      return false;
    }
  }

  private Message.@Nullable Block nextBlock() throws IOException {
    Message.Block previous = current;
    boolean lockstep = previous != null && welcome != null && welcome.lockstep();
    if (lockstep) {
      write(new Message.Done(endSample - indexOffset));
    }
    long deadline = System.nanoTime() + IDLE_MILLIS * 1_000_000;
    long millis = IDLE_MILLIS;
    while (millis > 0) {
      Message message = poll(millis);
      if (message instanceof Message.Refusal refusal) {
        disconnect();
        throw new BadInputException(
            where() + " refused " + settings.node() + ": " + printable(refusal.reason()));
      } else if (message instanceof Message.Welcome accepted && welcome == null) {
        welcome = accepted;
        if (failures >= FAILURES_BEFORE_NOTICE) {
          LOG.info("{} has joined {}", settings.node(), where());
        }
        failures = 0;
      } else if (message instanceof Message.Block block && welcome != null) {
        if (antennasIn == earlierAntennas.size()) {
          antennasIn = 0;
          accept(block);
          return block;
        }
        block.samples().unpack(0, earlierAntennas.get(antennasIn++), block.samples().count());
      } else if (message != null) {
        fail(new ProtocolException("a message out of turn"));
      }
      if (!lockstep || current == null) {
        millis = (deadline - System.nanoTime()) / 1_000_000;
      }
    }
    return null;
  }

  /** Takes one step towards the next message: connects, greets or reads. */
  private @Nullable Message poll(long millis) throws IOException {
    try {
      Connection open = connection;
      if (open == null) {
        open = new Connection(server, selector, inbound);
        connection = open;
      }
      if (!greeted && open.establish(millis)) {
        open.write(
            new Message.Hello(
                settings.node(),
                settings.token(),
                sampleRateHz(),
                settings.clockOnly(),
                antennas()));
        greeted = true;
      }
      return greeted ? open.read(millis) : null;
    } catch (IOException e) {
      fail(e);
      selector.select(millis);
      return null;
    }
  }

  private void accept(Message.Block block) {
    Message.Block previous = current;
    lateBursts.addAndGet(block.lateBursts() - (previous == null ? 0 : previous.lateBursts()));
    if (block.firstSample() + indexOffset < endSample) {
      // A new emulator counts from zero. Bursts planned on the old count must fall in the past.
      indexOffset = endSample + Math.round(sampleRateHz()) - block.firstSample();
    }
    long first = block.firstSample() + indexOffset;
    if (endSample >= 0 && first > endSample) {
      overruns.incrementAndGet();
      samplesLost.addAndGet(first - endSample);
    }
    endSample = first;
    current = block;
    taken = 0;
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    if (count > Wire.MAX_BURST_SAMPLES) {
      throw new BadInputException(
          "a burst of %d samples exceeds the emulator's %d; use shorter frames"
              .formatted(count, Wire.MAX_BURST_SAMPLES));
    }
    if (count == 0) {
      return;
    }
    burstsSent.incrementAndGet();
    Message.Welcome terms = welcome;
    if (terms == null || current == null || atSample < endSample) {
      lateBursts.incrementAndGet();
      return;
    }
    if (outbound.length < terms.encoding().bytesFor(count)) {
      outbound = new byte[terms.encoding().bytesFor(count)];
    }
    PackedSamples packed = PackedSamples.pack(terms.encoding(), burst, count, outbound);
    if (!write(new Message.Burst(atSample - indexOffset, packed))) {
      lateBursts.incrementAndGet();
    }
  }

  private boolean write(Message message) throws IOException {
    try {
      Connection open = connection;
      if (open != null) {
        open.write(message);
      }
      return open != null;
    } catch (InterruptedIOException e) {
      disconnect();
      throw e;
    } catch (IOException | ClosedSelectorException | CancelledKeyException e) {
      // The next read meets the same fault, after any refusal that explains it.
      return false;
    }
  }

  /** Drops the connection, and throws if trying again cannot help. */
  private void fail(IOException cause) throws IOException {
    boolean joined = welcome != null;
    disconnect();
    if (cause instanceof InterruptedIOException || Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("interrupted while waiting for " + where());
    } else if (!selector.isOpen()) {
      return;
    } else if (joined) {
      LOG.warn("{} lost {} ({}); reconnecting", settings.node(), where(), cause.getMessage());
      failures = FAILURES_BEFORE_NOTICE;
    } else if (cause instanceof ProtocolException) {
      throw new BadInputException(
          where() + " sent " + cause.getMessage() + "; check emulator.host and emulator.port");
    } else if (++failures == FAILURES_BEFORE_NOTICE) {
      LOG.info("{} is waiting for {}; start it with 'coopsdr emulator'", settings.node(), where());
    }
  }

  private void disconnect() throws IOException {
    Connection open = connection;
    connection = null;
    greeted = false;
    antennasIn = 0;
    welcome = null;
    current = null;
    if (open != null) {
      open.close();
    }
  }

  private String where() {
    return "the emulator at " + settings.host() + ":" + settings.port();
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  @Override
  public Counters counters() {
    return new Counters(burstsSent.get(), lateBursts.get(), overruns.get(), samplesLost.get(), 0);
  }

  @Override
  public void close() throws IOException {
    selector.close();
    Connection open = connection;
    if (open != null) {
      open.close();
    }
  }
}
