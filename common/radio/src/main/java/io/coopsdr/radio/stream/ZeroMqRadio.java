package io.coopsdr.radio.stream;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.SampleFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/**
 * A radio made of a GNU Radio flow graph's stock ZeroMQ stream blocks, which carry bare complex
 * floats. It connects to a sink to receive, and listens for a PULL Source to send.
 *
 * <p>The streams have no timestamps, so both are counted from 0 and the sent one never stops: it is
 * kept a fixed lead ahead of the received one. A radio that only sends is paced by the flow graph's
 * back-pressure.
 */
public final class ZeroMqRadio implements Radio {
  static final int MESSAGE_SAMPLES = 4096;
  static final int QUEUED_MESSAGES = 16;
  static final int TIMEOUT_MILLIS = 100;
  private static final int LINGER_MILLIS = 2000;
  private static final double TAIL_SECONDS = 0.5;
  private static final SampleFormat FORMAT = SampleFormat.CF32_LE;

  /** The kinds of sink block. PUB drops samples without notice when the receiver lags. */
  public enum Sink {
    PUSH,
    PUB,
    REP
  }

  /**
   * Where the flow graph is.
   *
   * @param receiveAddress the address of its sink block; null for a radio that only sends
   * @param sendAddress the address of its PULL Source; null for a radio that only receives
   */
  public record Settings(
      double sampleRateHz,
      @Nullable String receiveAddress,
      Sink sink,
      @Nullable String sendAddress,
      Timing timing) {}

  private final Settings settings;
  private final ZContext context = new ZContext();
  private final @Nullable SinkConnection in;
  private final ZMQ.@Nullable Socket out;
  private final BurstTimeline timeline = new BurstTimeline();
  private final RxBlock outgoing = new RxBlock(MESSAGE_SAMPLES);

  /** ZeroMQ sockets belong to one thread at a time; fairness lets {@link #close} have a turn. */
  private final ReentrantLock lock = new ReentrantLock(true);

  private ByteBuffer incoming = ByteBuffer.allocate(0);
  private byte @Nullable [] unsent;
  private long position;
  private boolean flowing;
  private boolean closed;

  /** Returns at once; the flow graph may start before or after. */
  public ZeroMqRadio(Settings settings) throws IOException {
    this.settings = settings;
    String address = settings.receiveAddress();
    try {
      in = address == null ? null : new SinkConnection(context, address, settings.sink());
      address = settings.sendAddress();
      out = address == null ? null : bind(address);
    } catch (ZMQException | IllegalArgumentException e) {
      context.close();
      throw new IOException(
          "cannot use "
              + address
              + "; check the host's name, and that no other program has the port",
          e);
    }
  }

  private ZMQ.Socket bind(String address) {
    ZMQ.Socket socket = context.createSocket(SocketType.PUSH);
    // A flow graph may need a received sample before it takes the next sent one, so the whole lead
    // must fit in the queue, in messages as short as the received ones.
    socket.setSndHWM(QUEUED_MESSAGES + (int) (settings.timing().leadSamples() / 256));
    socket.setSendTimeOut(TIMEOUT_MILLIS);
    socket.bind(address);
    return socket;
  }

  @Override
  public double sampleRateHz() {
    return settings.sampleRateHz();
  }

  @Override
  public Timing timing() {
    return settings.timing();
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    lock.lock();
    try {
      if (closed) {
        return false;
      }
      int count = 0;
      if (out == null || sendUntil(out, position + timing().leadSamples())) {
        count = in == null ? silence(block.samples()) : read(in, block.samples());
      }
      if (count == 0 && in != null) {
        in.redialIfUnpolled();
      }
      block.filled(position, count);
      position += count;
      return true;
    } catch (ZMQException e) {
      throw new IOException("the ZeroMQ stream failed: " + e.getMessage(), e);
    } finally {
      lock.unlock();
    }
  }

  /** Returns false if the flow graph took nothing for a while. */
  private boolean sendUntil(ZMQ.Socket socket, long sample) {
    while (unsent != null || timeline.render(sample, outgoing)) {
      if (unsent == null) {
        unsent = new byte[outgoing.count() * FORMAT.bytesPerSample()];
        FORMAT.encode(outgoing.samples(), 0, outgoing.count(), ByteBuffer.wrap(unsent));
      }
      if (!socket.send(unsent)) {
        return false;
      }
      unsent = null;
      flowing = true;
    }
    return true;
  }

  private static int silence(IqBuffer samples) {
    int count = Math.min(samples.length(), MESSAGE_SAMPLES);
    samples.clear(0, count);
    return count;
  }

  private int read(SinkConnection sink, IqBuffer samples) throws IOException {
    if (!incoming.hasRemaining()) {
      incoming = ByteBuffer.wrap(nextMessage(sink));
    }
    int count = Math.min(samples.length(), incoming.remaining() / FORMAT.bytesPerSample());
    FORMAT.decode(incoming, incoming.position(), samples, 0, count);
    incoming.position(incoming.position() + count * FORMAT.bytesPerSample());
    return count;
  }

  private byte[] nextMessage(SinkConnection sink) throws IOException {
    byte[] message = sink.nextMessage();
    if (message.length % FORMAT.bytesPerSample() != 0) {
      throw new IOException(
          settings.receiveAddress()
              + " sent "
              + message.length
              + " bytes, which are not whole samples; set the sink's type to complex and Pass Tags to No");
    }
    return message;
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    if (out == null) {
      throw new IOException("this ZeroMQ radio has no address to send on");
    }
    timeline.add(burst, count, atSample);
  }

  @Override
  public Counters counters() {
    return timeline.counters(0, 0);
  }

  /**
   * Sends no more bursts. The nodes downstream take their clock from this stream, so a radio that
   * only sends ends it with enough silence for them to finish.
   */
  @Override
  public void close() {
    lock.lock();
    try {
      if (!closed) {
        closed = true;
        if (flowing && in == null && out != null) {
          timeline.clear();
          out.setSendTimeOut(LINGER_MILLIS);
          sendUntil(out, timeline.end() + Math.round(TAIL_SECONDS * sampleRateHz()));
        }
        context.setLinger(flowing ? LINGER_MILLIS : 0);
        context.close();
      }
    } finally {
      lock.unlock();
    }
  }
}
